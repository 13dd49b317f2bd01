"""The paper's differential evolution, for any wiring and any ablation results."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks, lazy
from paper_lib.ablations import scoring_data
from paper_lib.inference import evolution
from paper_lib.inference.evolution import Effort
from paper_lib.jobs import parallel
from paper_lib.locomotion import fits, keywords
from paper_lib.rakowski2017 import experiments, model, results
from paper_lib.rakowski2017.parameters import CHECKS
from paper_lib.rakowski2017.setting import PUBLISHED, Setting, checked

# The authors ran an island on each of 1024 threads.
EFFORTS = {"quick": Effort(islands=16), "paper": Effort(islands=1024)}


def fit(
    *,
    dataset: Any = None,
    data: Any = None,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    signs: str | Mapping[str, int] = "free",
    seed: int = 0,
    scale: str = "quick",
    workers: int = 0,
    **held: Any,
) -> pd.DataFrame:
    """Search for the signs, inputs and parameters that fit some ablation results best.

    This is the paper's differential evolution, within the ranges of its Table 4. Separate
    populations (islands) of 35 circuits breed, and now and then pass on their best. We then polish
    each island's winner, which the paper did not. The search may miss the best fit, so compare
    seeds. It prints the best fit's distance beside that of a constant. A best fit does not say how
    sure its signs are: `circuit_fit.rank_signs` does.

    Args:
        dataset: another connectome, as in `predict`.
        data: your own ablation results, as in `predict`. None is the paper's.
        block: contacts to remove, as in `predict`.
        contacts: other counts for some contacts, as in `predict`.
        signs: of the connections. "free", or "inhibitory" or "excitatory" to hold them all, or
            some to hold by name, such as {"AVA->Eb": +1}.
        seed: for all that is random in the search.
        scale: "quick" has 16 islands, and takes under a minute. "paper" has the paper's 1024, and
            takes about 20 minutes on two cores.
        workers: threads, or 0 for one on each core. The result does not depend on it.
        **held: keywords of `predict`, such as eta=2 or inhibited_inputs=["AVA"]. What you give is
            not searched for. For the paper's own data, variant="corrected" mends the slips that
            are in the authors' program.

    Returns:
        A row for each pattern of signs that won on an island, best first. It has the fit's `sed`,
        the `constant_sed` if every ablation had the same forward fraction, and the keywords of
        `predict` that give the fit. `n_excitatory` counts its excitatory connections, and
        `unsettled` the ablations in which it never comes to rest. Look at `lowest_mV` and
        `highest_mV` too, since nothing holds the search to voltages that a cell could have.
        `plot` draws the table. `predict` and `sed` take a row, and so does `time_course`,
        as `row=`.

    Examples:
        >>> from paper_lib import rakowski2017
        >>> table = rakowski2017.fit(signs="inhibitory", seed=1)  # doctest: +ELLIPSIS
        The best fit has an SED of 5.226. A constant, ... has 12.463. ...
        >>> best = table.iloc[0]
        >>> best.inhibited_inputs, round(rakowski2017.sed(best), 1)
        ('AVA+AVE', 5.2)
    """
    subject = keywords.given(dataset=dataset, data=data, block=block, contacts=contacts)
    effort = EFFORTS[checks.choice("scale", scale, EFFORTS)]
    rng = np.random.default_rng(checks.integer("seed", seed, 0, 2**32 - 1))
    s = checked(subject | held)
    s.warn_of_idle_edits(s.measured.ablations)
    scoring_data.check_enough(s.measured)
    problem = s.problem.holding(_held_values(s, held, signs))
    problem = replace(problem, workers=parallel.check_workers(workers))

    found = evolution.search(problem, rng, effort, show_progress=True)
    table = experiments.describe(problem, found.optima)
    table = table.drop_duplicates(["inhibited_inputs", "excitatory"])  # Each keeps its best.
    if not np.isfinite(table.sed).any():
        raise checks.InputError(
            "a voltage runs away in every circuit that the search ended on; hold fewer values"
        )
    for name in ("cutoff", "variant"):
        table[name] = CHECKS[name](held.get(name, PUBLISHED[name]))
    return fits.reported(table, "sed", problem.constant_sed, subject)


def _held_values(s: Setting, held: Mapping[str, Any], signs: object) -> dict[str, float]:
    """By unknown, the values that the search may not change."""
    circuit = s.problem.circuit
    names = [name for name in model.RANGES if name in held]
    if "inhibited_inputs" in held:
        names += circuit.driven
    if "excitatory" in held:
        names += circuit.connections
    values = {name: s.values[name] for name in names}

    is_by_name = isinstance(signs, Mapping | pd.Series)
    chosen = fits.held_signs(signs, s.nameable if is_by_name else circuit.connections)
    if chosen and "excitatory" in held:
        raise checks.InputError(
            "excitatory holds every sign, so signs has none left to hold; give one of the two"
        )
    s.warn_of_idle_signs(chosen)
    return values | {name: sign for name, sign in chosen.items() if name in circuit.connections}


lazy.also_a_module(fit, results)
