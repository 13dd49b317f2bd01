"""Circuits drawn from a posterior, as a table and as predictions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.ablations import INTACT
from paper_lib.circuit_fit import models
from paper_lib.connectome.names import tidy
from paper_lib.inference.belief import LEVEL
from paper_lib.inference.posterior import Posterior
from paper_lib.solver import portable

_LIMITS = (0.025, 0.975)


def table(drawn: Posterior) -> pd.DataFrame:
    """A row for each state: its signs, its numbers and inputs, its `level` and `model_error`."""
    problem, states = drawn.belief.problem, drawn.states
    signs = states[:, drawn.belief.sign_columns].astype(int)
    return (
        pd.DataFrame(signs, columns=models.sign_names(problem))
        .join(models.parameters(problem, states))
        .assign(level=states[:, LEVEL], model_error=drawn.model_errors)
    )


def predicted(drawn: Posterior, ablations: str | Sequence[str | Sequence[str]]) -> pd.DataFrame:
    """As `Result.predict` describes. The states must be of equal weight."""
    neurons = drawn.belief.problem.circuit.wiring.names[:-2]
    ablations = checks.ticked("ablations", ablations)
    asked = [ablations] if isinstance(ablations, str) else list(ablations)
    if not asked:
        raise checks.InputError("give at least one ablation, such as ['WT', 'AVA+AVB']")
    gone = {"+".join(cells) or INTACT: cells for cells in (_cells(a, neurons) for a in asked)}
    theory = drawn.predict(gone)
    # Always the same draws, so that an answer does not depend on what else is asked.
    blur = drawn.model_errors * portable.normal(np.random.default_rng(0), len(theory))
    low, high = np.quantile((theory + blur[:, None]).clip(0, 1), _LIMITS, axis=0)
    columns = {"forward_fraction": theory.mean(axis=0), "low": low, "high": high}
    return pd.DataFrame(columns, pd.Index(gone, name="ablation")).round(3)


def _cells(ablation: str | Sequence[str], neurons: Sequence[str]) -> list[str]:
    if isinstance(ablation, str) and "," in ablation:
        raise checks.InputError(
            f"{ablation!r} could be one ablation or several; join the neurons of one with +, and "
            "put several in a list"
        )
    ablation = checks.ticked("ablation", ablation)
    names = [*map(tidy, checks.words(ablation) if isinstance(ablation, str) else ablation)]
    known = {checks.choice("neuron", name, neurons) for name in names if names != [INTACT]}
    return [name for name in neurons if name in known]
