"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import lazy
from paper_lib.iwasaki2004 import (
    criteria,
    exact,
    experiments,
    model,
    noise,
    partition,
    per_connection,
    plots,
    published,
    results,
    touch,
    widgets,
)
from paper_lib.iwasaki2004.criteria import describe
from paper_lib.iwasaki2004.published import beside as beside_printed
from paper_lib.iwasaki2004.results import averages, counts, example
from paper_lib.iwasaki2004.scoring import CLAIMS, FIXED_SIGNS
from paper_lib.iwasaki2004.setting import RATIOS, Setting, checked
from paper_lib.lesson import Lesson
from paper_lib.wiring import Wiring

__all__ = [
    "CLAIMS",
    "activity",
    "averages",
    "beside_printed",
    "conventions",
    "counts",
    "describe",
    "example",
    "inside_contacts",
    "integrate",
    "lua_as_sensor",
    "one_more_class",
    "other_lesions",
    "outside_contacts",
    "plots",
    "sample",
    "sample_for_long",
    "setting",
    "signs_by_convention",
    "swaps",
    "toss_coins",
    "widgets",
    "without_noise_by_connection",
    "without_noise_by_neuron",
]
__getattr__ = lazy.retired(__name__)


def setting(run: Lesson) -> Setting:
    """The run's parameters, with their `lesions` and the `model()` that they give."""
    return checked(run.setting)


def inside_contacts(nodes: Sequence[str]) -> Wiring:
    """The `synapses` and `gaps` among some nodes, summed over their cells, by Varshney et al.

    Each is a matrix with a row for each receiver and a column for each sender.

    Args:
        nodes: classes, such as ["ASH", "AVA"]. A plus sign merges classes, as in "VB+DB".
    """
    inside, _ = _split(nodes)
    return inside


def outside_contacts(nodes: Sequence[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The synapses and gap junctions onto each node from each other cell, by Varshney et al.

    Args:
        nodes: classes, such as ["ASH", "AIB"].
    """
    _, outside = _split(nodes)
    return outside.synapses, outside.gaps


def toss_coins(run: Lesson, nodes: Sequence[str]) -> tuple[dict[str, Any], pd.Series, pd.Series]:
    """Draws of the nodes' outside input in two ways, and the Gaussian's mean and SD.

    Args:
        nodes: some of the touch circuit's.
    """
    this = setting(run)
    _, outside = _split(touch.NODES)
    rng = np.random.default_rng(run.seed)
    toss = partial(noise.true_inputs, outside, g=this.g, odds=this.odds, draws=40_000, rng=rng)
    coins = {"a coin for each term": False, "a state for each cell": True}
    draws = {}
    for node in nodes:
        draws[node] = {way: toss(node, one_state=shared) for way, shared in coins.items()}
    bell = noise.gaussian(outside, this.g, refined=False, **this.odds)
    return draws, pd.Series(bell.mean, touch.NODES), pd.Series(bell.sd, touch.NODES)


def integrate(run: Lesson, **changes: Any) -> exact.Outcome:
    """The functional boxes, at the run's parameters but for `changes`.

    Args:
        **changes: keywords of `functional_counts`, such as g=1 or contacts={"AVA--VB+DB": 0}.
    """
    this = checked(run.setting | changes)
    return exact.integrate(this.model(), this.criteria, workers=run.workers)


def activity(outcome: exact.Outcome) -> pd.DataFrame:
    """By touch and interneuron: the share of functional configurations with it on, flickering or
    off.

    Args:
        outcome: from `integrate`.
    """
    return results.activity(outcome, {name: criteria.trial(name) for name in criteria.STIMULI})


def without_noise_by_neuron(run: Lesson) -> pd.Series:
    """At each g of Table 1, how many patterns meet criteria (1) and (2)."""
    found = {g: exact.integrate(*_closed(run, g=g), workers=run.workers) for g in RATIOS.values()}
    patterns = pd.Series({g: round(one.probability[:, -1].sum()) for g, one in found.items()})
    run.keep("by_neuron", patterns)
    return patterns.rename_axis("g")


def without_noise_by_connection(
    run: Lesson, ratios: Sequence[float], **changes: Any
) -> pd.DataFrame:
    """At each g, whether any signs of single connections meet criteria (1) and (2).

    Args:
        ratios: the values of g, in synapses.
        **changes: as in `integrate`.
    """
    works = [any(per_connection.functional(*_closed(run, **changes | {"g": g}))) for g in ratios]
    return pd.DataFrame({"works": works}, pd.Index(ratios, name="g"))


def lua_as_sensor(run: Lesson, usual: exact.Outcome) -> pd.DataFrame:
    """The mean signs with LUA in either role.

    Args:
        usual: from `integrate`.
    """
    other = exact.integrate(*experiments.lua_as_sensor(setting(run)), workers=run.workers)
    both = pd.DataFrame({"interneuron": averages(usual).sign, "sensor": averages(other).sign})
    return both.loc[list(usual.model.signed)]


def other_lesions(run: Lesson) -> pd.DataFrame:
    """The counts and averages with rows of criterion (2) dropped or added."""
    this = setting(run)
    cases = {"as assumed": this.lesions, "no lesions": ()}
    for lesion in this.lesions:
        cases[f"drop: {describe(lesion)}"] = tuple(t for t in this.lesions if t != lesion)
    for stimulus, node in (("anterior", "AVD"), ("anterior", "AVA"), ("posterior", "AVB")):
        lesion = criteria.trial(stimulus, (node,), lost=True)
        cases[f"add: {describe(lesion)}"] = (*this.lesions, lesion)
    summary = partial(experiments.summary, this.model(), workers=run.workers)
    table = pd.DataFrame({name: summary(criteria.three(rows)) for name, rows in cases.items()})
    return table.T.rename_axis("criterion_2")


def sample(run: Lesson, table1: pd.DataFrame) -> pd.DataFrame:
    """Two million draws at g = 1, beside the exact counts.

    Args:
        table1: the exact counts, by g and criteria.
    """
    found = experiments.sampled(setting(run).but(g=1), 16_000, run.seed, run.here)
    return found.set_index("criteria").assign(exact=table1["count"]["1"])


def sample_for_long(run: Lesson, table1: pd.DataFrame) -> pd.DataFrame | None:
    """256 million draws at g = 5/0.6, beside the exact counts. None if none are stored.

    Args:
        table1: the exact counts, by g and criteria.
    """
    this, draws = setting(run).but(g=RATIOS["5/0.6"]), 2_000_000
    identity = this.identity() | {"draws": draws, "seed": run.seed}
    search = partial(experiments.sampled, this, draws, run.seed)
    if (found := run.long_search("iwasaki2004_sampled", identity, search)) is None:
        return None
    return found.set_index("criteria").assign(exact=table1["count"]["5/0.6"])


def one_more_class(run: Lesson) -> pd.DataFrame:
    """Table 3: the mean signs with each of six classes added to the circuit."""
    return _survey(run, "added", experiments.added, classes=["PHB"]).set_index(["added", "node"])


def conventions(run: Lesson) -> pd.DataFrame:
    """The counts, signs and thresholds under each way to count contacts and to score."""
    part = {"names": ["ccep_once"], "ratios": ["5/0.6"]}
    table = _survey(run, "conventions", experiments.conventions, **part)
    return table.set_index(["convention", "g"])


def signs_by_convention(table: pd.DataFrame) -> pd.DataFrame:
    """The four fixed signs under each convention, at g = 5/0.6.

    Args:
        table: from `conventions`.
    """
    column = table.xs("5/0.6", level="g")
    signs = experiments.part(column, "sign")[list(FIXED_SIGNS)].astype(float).round(2)
    miss = published.threshold_miss(experiments.part(column, "threshold"), "5/0.6")
    return signs.assign(functional=column.count_123.round(), threshold_miss_in_sd=miss.round(2))


def swaps(run: Lesson) -> pd.DataFrame:
    """The counts when one connection, or the noise, is taken from the other connectome."""
    return _survey(run, "swaps", experiments.swaps, only=["AVB--VA+DA+AS"])


def _split(nodes: Sequence[str]) -> tuple[Wiring, partition.Outside]:
    return partition.split(partition.tally(touch.varshney(), nodes), nodes)


def _closed(run: Lesson, **changes: Any) -> tuple[model.Model, model.Criteria]:
    this = checked(run.setting | changes)
    return this.model().without_noise(), this.criteria[:2]


def _survey(
    run: Lesson, name: str, compute: Callable[..., pd.DataFrame], **part: Any
) -> pd.DataFrame:
    """The stored result, checked by doing `part` of it again. If none is stored, we do it all."""
    this, name = setting(run), f"iwasaki2004_{name}"
    table = run.long_search(name, this.identity(), partial(compute, this))
    if table is None:
        table = compute(this, run.executor(name, this.identity()))
        run.keep(name, table)
    else:
        again = compute(this, run.here, **part)
        same = table.merge(again.select_dtypes(exclude="number"))[again.columns]
        pd.testing.assert_frame_equal(same, again, check_dtype=False, atol=1e-5, rtol=1e-4)
        print(f"We redid {len(again)} of its {len(table)} rows, and got the same.")
    return table
