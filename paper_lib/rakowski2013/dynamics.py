"""How the voltages get to their steady state, and whether they do.

`**setting` stands for the keywords of `rank_polarities`.
"""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks, locomotion
from paper_lib.rakowski2013 import model, reference, simulate, variants
from paper_lib.rakowski2013.results import POLARITIES
from paper_lib.rakowski2013.setting import checked, signs_of

CELLS = list(locomotion.NEURONS + locomotion.POOLS)


def time_course(
    combination: int = 1,
    ablation: str = "WT",
    duration: float = 6.0,
    dt: float | None = None,
    shunting: bool = False,
    **setting: Any,
) -> pd.DataFrame:
    """The remaining cells' voltages in mV on the way from rest, by second-order Runge-Kutta.

    `duration` and the step `dt` are in membrane time constants; the default step is a stable one.
    `shunting` keeps the term that Eq. 4 drops.
    """
    s, removed = checked(setting), locomotion.removed(ablation)
    eq = model.equations(s.circuit, s.p)
    epsilon = model.epsilon(s.circuit, signs_of(combination), removed)
    duration = checks.number("duration", duration, 0.01, 1000)
    dt = stable_step(eq) if dt is None else checks.number("dt", dt, duration / 1e6, duration)
    steps = math.ceil(duration / dt)
    x, v = model.inputs(s.circuit, s.p, s.z), model.starting_voltages(s.circuit, s.p)
    velocity = partial(model.velocity, eq, epsilon, x, shunting=shunting)
    path = reference.runge_kutta_2(velocity, v, dt, steps)
    time = pd.Index(dt * np.arange(steps + 1), name="time")
    return pd.DataFrame(path, time, CELLS).drop(columns=list(removed))


def stable_step(eq: model.Equations) -> float:
    """Half of RK2's stability limit, 2 / rate, for the fastest passive decay with synapses open."""
    conductance = eq.leak + eq.g.sum(axis=1) + eq.w.sum(axis=1) / model.DRIVING_FORCE
    return float(1 / np.linalg.eigvals(np.diag(conductance) - eq.g).real.max())


def steady_voltages(combination: int = 1, **setting: Any) -> pd.DataFrame:
    """Steady voltages in mV, with a row for each ablation. A removed cell is NaN."""
    s = checked(setting)
    eq, epsilon, x = s.circuits(signs_of(combination))
    v, _ = simulate.settle(eq, epsilon, x, model.starting_voltages(s.circuit, s.p))
    return _by_ablation(v, epsilon)


def shunts(combination: int = 1, **setting: Any) -> pd.DataFrame:
    """The term that Eq. 4 drops, as a share of the leak, for each ablation and cell."""
    eq, epsilon, _ = checked(setting).circuits(signs_of(combination))
    v = steady_voltages(combination, **setting).fillna(0).to_numpy()
    return _by_ablation(model.shunt(eq, epsilon, v), epsilon).drop(columns="ASH")


def ed_with_shunting(combination: int = 1, **setting: Any) -> float:
    """ED under Eq. 3, with nothing dropped."""
    s = checked(setting)
    eq, epsilon, x = s.circuits(signs_of(combination))
    epsilon, x, rest = np.broadcast_arrays(epsilon, x, model.starting_voltages(s.circuit, s.p))
    v, _ = reference.steady_states(eq, epsilon, x, rest, shunting=True)
    return float(model.distance(model.forward_fraction(v[:, -2] - v[:, -1], s.p.eta), s.targets))


def start_dependence(spread: float, trials: int, seed: int, **setting: Any) -> pd.Series:
    """For each combination, the furthest in mV that a random start moves any steady voltage.

    Each of the 128 x 18 circuits starts `trials` times, uniformly within `spread` mV of rest.
    """
    s, rng = checked(setting), np.random.default_rng(seed)
    eq, epsilon, x = s.circuits(POLARITIES)
    epsilon = epsilon.reshape(-1, len(CELLS))

    def ends(offset: np.ndarray | float) -> np.ndarray:
        v, _ = simulate.settle(eq, epsilon, x, model.starting_voltages(s.circuit, s.p, offset))
        return (v * epsilon**2).reshape(len(POLARITIES), -1)

    from_rest = ends(0.0)
    moved = [
        abs(ends(rng.uniform(-spread, spread, epsilon.shape)) - from_rest).max(axis=1)
        for _ in range(trials)
    ]
    return pd.Series(
        np.max(moved, axis=0), pd.RangeIndex(1, len(POLARITIES) + 1, name="combination")
    )


def _by_ablation(values: np.ndarray, epsilon: np.ndarray) -> pd.DataFrame:
    index = pd.Index(variants.ABLATIONS, name="ablation")
    return pd.DataFrame(np.where(epsilon == 0, np.nan, values), index, CELLS)
