"""How the voltages get to their steady state, and whether they do.

`**setting` stands for the keywords of `rank_polarities`.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks, locomotion
from paper_lib.locomotion import courses, currents, keywords
from paper_lib.rakowski2013 import model, reference, simulate
from paper_lib.rakowski2013.results import POLARITIES
from paper_lib.rakowski2013.setting import Combination, Setting, checked, signs_of, with_signs

CELLS = list(locomotion.NEURONS + locomotion.POOLS)
UNITS = courses.Units(time="membrane time constants", voltage="voltage from rest", current="mV")
_LONGEST_STEP = 0.005  # time constants: half the shortest pulse


def time_course(
    combination: Combination = 1,
    ablation: str = "WT",
    duration: float = 6.0,
    dt: float | None = None,
    shunting: bool = False,
    *,
    inject: currents.Currents | None = None,
    from_steady_state: bool = False,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    dataset: Any = None,
    **setting: Any,
) -> pd.DataFrame:
    """The voltages over time. `plot` draws them.

    The method is the paper's, second-order Runge-Kutta. With an input that varies in time it is
    SciPy's LSODA.

    Args:
        combination: the signs, their number or a row of `fit`, as in `predict`.
        ablation: one label, such as "WT" (intact) or "PVC+DVA".
        duration: in membrane time constants.
        dt: the time between rows, in the same unit, which is also Runge-Kutta's step. None chooses
            one. An unstable step gets a warning, which gives a stable one.
        shunting: whether to keep the term that Eq. 4 drops.
        inject: what to add to some cells' input, in mV. Each is a number, a Series or a function
            of time. In a Series such as pd.Series({2: 40, 4: 0}), each value holds from its time
            until the next, and is followed exactly. Use one for noise, and for a pulse shorter
            than 0.01 time constants, which a function could lose.
        from_steady_state: whether to start where the circuit settles with nothing injected. If
            not, every cell starts at rest.
        block: contacts to remove, as in `predict`.
        contacts: other counts for some contacts, as in `predict`.
        dataset: another connectome, as in `predict`.
        **setting: the keywords of `rank_polarities`.

    Returns:
        Voltages in mV from rest, with a column for each cell that is left. What is injected has
        columns too, such as `inject_AVA`. There is a row for each step, and for each time at which
        a Series changes.

    Examples:
        >>> import pandas as pd
        >>> from paper_lib import rakowski2013
        >>> pulse = pd.Series({2: 40.0, 4: 0.0})
        >>> v = rakowski2013.time_course(inject={"AVA": pulse}, from_steady_state=True)
        >>> (v.Ef - v.Eb).asof([0, 4, 6]).round(1).tolist()
        [0.7, -1.2, 0.7]
    """
    setting |= keywords.given(block=block, contacts=contacts, dataset=dataset)
    setting.setdefault("data", None)  # Nothing is scored, so a row does not need its data again.
    s, signs = with_signs(combination, setting)
    worm = keywords.ablations([ablation])
    s.warn_of_idle_edits(worm)
    (removed,) = worm.values()
    shunting = checks.flag("shunting", shunting)
    duration = checks.number("duration", duration, 0.01, 1000, "time constants")
    current = currents.injection(inject, CELLS, removed, UNITS.current, in_time=True)

    eq = model.equations(s.circuit, s.p)
    epsilon = model.epsilon(s.circuit, signs, removed)
    x = model.inputs(s.circuit, s.p, s.z)
    start = model.starting_voltages(s.circuit, s.p)
    if checks.flag("from_steady_state", from_steady_state):
        (start,), (settled,) = reference.steady_states(
            eq, epsilon[None], x[None], start[None], shunting
        )
        courses.check_steady(start, settled)
    step_was_given = dt is not None
    if dt is None:
        dt = min(stable_step(eq), _LONGEST_STEP) if current.varies else stable_step(eq)
    else:
        dt = checks.number("dt", dt, duration / 1e6, duration)
    times = current.with_changes(dt * np.arange(math.ceil(duration / dt) + 1))

    def integrate(
        v: np.ndarray, times: np.ndarray, injected: Callable[[float], np.ndarray]
    ) -> np.ndarray:
        def velocity(v: np.ndarray, since: float) -> np.ndarray:
            return model.velocity(eq, epsilon, x + injected(times[0] + since), v, shunting)

        longest_step = _LONGEST_STEP if current.functions else np.inf
        return reference.driven_trajectory(velocity, v, times - times[0], longest_step)

    if current.varies:
        path = current.follow(integrate, start, times, _LONGEST_STEP)
    else:
        velocity = partial(model.velocity, eq, epsilon, x + current.steady, shunting=shunting)
        if step_was_given:
            _warn_if_unstable(velocity, start, duration, dt)
        path = reference.runge_kutta_2(velocity, start, dt, len(times) - 1)
    voltages = pd.DataFrame(path, times, CELLS).drop(columns=list(removed))
    return courses.table(voltages, current.table(times), UNITS)


def _warn_if_unstable(
    velocity: Callable[[np.ndarray], np.ndarray], start: np.ndarray, duration: float, dt: float
) -> None:
    """Runge-Kutta is stable while the step times the circuit's fastest rate is below 2."""
    nudges = 1e-6 * np.eye(len(start))  # mV
    rate = 1.0
    for v in reference.trajectory(velocity, start, np.linspace(0, duration, 200)):
        jacobian = (velocity(v + nudges) - velocity(v - nudges)) / 2e-6
        rate = max(rate, abs(np.linalg.eigvals(jacobian)).max())
    if dt * rate > 2:
        checks.warn(
            f"dt={dt:g} is too long a step for this circuit, so the voltages may be far wrong, "
            f"however plausible they look; the method is stable only below dt={2 / rate:.3g}, "
            f"and accurate at about dt={0.5 / rate:.1g}"
        )


def stable_step(eq: model.Equations) -> float:
    """Half of RK2's stability limit, 2 / rate, for the fastest passive decay with synapses open."""
    conductance = eq.leak + eq.g.sum(axis=1) + eq.w.sum(axis=1) / model.DRIVING_FORCE
    return float(1 / np.linalg.eigvals(np.diag(conductance) - eq.g).real.max())


def steady_voltages(combination: int = 1, **setting: Any) -> pd.DataFrame:
    """Steady voltages in mV, with a row for each ablation. A removed cell is NaN.

    Args:
        combination: the signs or their number, as in `predict`.
        **setting: the keywords of `rank_polarities`.
    """
    s = checked(setting)
    eq, epsilon, x = s.circuits(signs_of(combination))
    v, _ = simulate.settle(eq, epsilon, x, model.starting_voltages(s.circuit, s.p))
    return _by_ablation(s, v, epsilon)


def shunts(combination: int = 1, **setting: Any) -> pd.DataFrame:
    """The term that Eq. 4 drops, as a share of the leak, for each ablation and cell.

    Args:
        combination: the signs or their number, as in `predict`.
        **setting: the keywords of `rank_polarities`.
    """
    s = checked(setting)
    eq, epsilon, _ = s.circuits(signs_of(combination))
    v = steady_voltages(combination, **setting).fillna(0).to_numpy()
    return _by_ablation(s, model.shunt(eq, epsilon, v), epsilon).drop(columns="ASH")


def ed_with_shunting(combination: int = 1, **setting: Any) -> float:
    """ED under Eq. 3, with nothing dropped.

    Args:
        combination: the signs or their number, as in `predict`.
        **setting: the keywords of `rank_polarities`.
    """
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


def _by_ablation(s: Setting, values: np.ndarray, epsilon: np.ndarray) -> pd.DataFrame:
    index = pd.Index(list(s.measured.ablations), name="ablation")
    return pd.DataFrame(np.where(epsilon == 0, np.nan, values), index, CELLS)
