"""What goes on inside one model: the tables behind Figures 10-14."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import root

from paper_lib import checks
from paper_lib.locomotion import courses, currents, keywords
from paper_lib.rakowski2017 import model, reference
from paper_lib.rakowski2017.setting import Setting, checked, of_row

UNITS = courses.Units(time="ms", current="µA/cm²")
_TOLERANCE = 1e-6
_FINE = 1e-9  # for a time course: errors shift an oscillation's phase, which a drawing shows


@dataclass(frozen=True, eq=False)
class Activity:
    """Stationary values, or time averages where a circuit has not `settled`."""

    settled: pd.Series  # by ablation
    voltage: pd.DataFrame  # mV, by ablation and cell
    calcium: pd.DataFrame  # µM
    currents: pd.DataFrame  # µA/cm², inward, a row for each ablation and cell
    flows: pd.DataFrame  # µA/cm²: ablation, pre, post, kind, count, and the inward current of post


def activity(**setting: Any) -> Activity:
    """The `voltage`, `calcium` and `currents` of each cell, under each of the 18 ablations.

    Args:
        **setting: the keywords of `sed`.
    """
    s = checked(setting)
    circuit, index = s.problem.circuit, pd.Index(list(s.problem.ablations), name="ablation")
    (states,), _, (settled,) = s.problem.settle(s.candidate[None])
    currents, flows = {}, {}
    for place, (ablation, gone) in enumerate(s.problem.ablations.items()):
        eq, a = _circuit(s, ablation)
        # Currents are not linear, so an oscillation's mean state does not give their mean.
        if settled[place]:
            path = np.nan_to_num(states[[place]])
        else:
            path = reference.trajectory(eq, a, reference.LATE, tolerance=_TOLERANCE)
        terms = {name: _mean(term) for name, term in model.currents(eq, a, path).items()}
        currents[ablation] = pd.DataFrame(terms, circuit.cells)[a.cells > 0]
        edges = circuit.wiring.edges()
        edges = edges[~edges.pre.isin(gone) & ~edges.post.isin(gone)]
        flows[ablation] = edges.assign(current=_flows(circuit, eq, a, path, edges))
    voltage, calcium = np.split(states, [len(circuit.cells)], axis=1)
    return Activity(
        pd.Series(settled, index),
        pd.DataFrame(voltage, index, circuit.cells),
        pd.DataFrame(calcium, index, circuit.driven),
        pd.concat(currents, names=["ablation", "cell"]),
        pd.concat(flows, names=["ablation", None]).droplevel(1),
    )


def time_course(
    ablation: str = "WT",
    duration: float = 1500.0,
    *,
    inject: currents.Currents | None = None,
    from_steady_state: bool = False,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    dataset: Any = None,
    row: pd.Series | None = None,
    **setting: Any,
) -> pd.DataFrame:
    """The voltages over time. `plot` draws them.

    Args:
        ablation: one label, such as "WT" (intact) or "PVC+DVA".
        duration: in ms.
        inject: what to add to some cells' input, in µA/cm². Each is a number, a Series or a
            function of the time in ms. In a Series such as pd.Series({500: 2, 700: 0}), each value
            holds from its time until the next, and is followed exactly. Use one for noise, and for
            a pulse shorter than 1 ms, which a function could lose.
        from_steady_state: whether to start where the circuit settles with nothing injected. If
            not, every cell starts at 2 mV, as in the authors' program.
        block: contacts to remove, as in `predict`.
        contacts: other counts for some contacts, as in `predict`.
        dataset: another connectome, as in `predict`.
        row: a row of `fit`, as in `predict`.
        **setting: the keywords of `motor_drive`.

    Returns:
        Voltages in mV, with a column for each cell that is left, but for ASH. They are NaN once a
        voltage has run away. What is injected has columns too, such as `inject_AVB`. There is a
        row for each ms, and for each time at which a Series changes.

    Examples:
        >>> import pandas as pd
        >>> from paper_lib import rakowski2017
        >>> pulse = pd.Series({500: 2.0, 700: 0.0})
        >>> v = rakowski2017.time_course("WT", inject={"AVB": pulse}, from_steady_state=True)
        >>> v.AVB[[0, 700, 1500]].round().tolist()
        [-47.0, -43.0, -47.0]
    """
    if keywords.is_row(ablation, "excitatory"):
        raise checks.InputError("give a row of fit by name, as in time_course(row=table.iloc[0])")
    setting |= keywords.given(block=block, contacts=contacts, dataset=dataset)
    setting.setdefault("data", None)  # Nothing is scored, so a row does not need its data again.
    s = of_row(row, setting)
    worm = keywords.ablations([ablation])
    s.warn_of_idle_edits(worm)
    (removed,) = worm.values()
    cells = s.problem.circuit.cells
    duration = checks.number("duration", duration, 1, 1e5, UNITS.time)
    current = currents.injection(inject, cells, removed, UNITS.current, in_time=True)

    eq, a = _circuit(s, ablation)
    start = np.full(len(cells) + len(s.problem.circuit.driven), model.START)
    if checks.flag("from_steady_state", from_steady_state):
        start, settled = reference.steady_state(eq, a)
        courses.check_steady(start, settled)
    times = current.with_changes(np.arange(duration + 1))

    def integrate(
        state: np.ndarray, times: np.ndarray, injected: Callable[[float], np.ndarray]
    ) -> np.ndarray:
        now, since = times[0], times - times[0]
        if current.functions:
            return reference.trajectory(eq, a, since, state, _FINE, lambda t: injected(now + t))
        return reference.trajectory(eq._replace(x=eq.x + injected(now)), a, since, state, _FINE)

    path = current.follow(integrate, start, times, reference.LONGEST_STEP)
    voltages = pd.DataFrame(path[:, : len(cells)], times, cells).loc[:, a.cells > 0]
    return courses.table(voltages, current.table(times), UNITS)


def point_of_rest(ablation: str, **setting: Any) -> pd.Series:
    """What a root finder returns for a circuit, from the first point of its path that leads to one.

    Gives the `motor_drive` in mV, and the largest real part of an eigenvalue as `growth` in 1/s.

    Args:
        ablation: a label such as "DVA+PVC".
        **setting: the keywords of `sed`.
    """
    eq, a = _circuit(checked(setting), ablation)
    gone, answer = np.r_[a.cells, a.cells[:-2]] == 0, [np.nan, np.nan]
    for guess in reference.trajectory(eq, a, np.arange(100, 1001, 10), tolerance=_TOLERANCE):
        found = root(lambda y: model.velocity(eq, a, y) - gone * y, np.nan_to_num(guess))
        if found.success:
            forward, backward = found.x[len(a.cells) - 2 : len(a.cells)]
            answer = [forward - backward, 1000 * reference.eigenvalues(eq, a, found.x).real.max()]
            break
    return pd.Series(answer, ["motor_drive", "growth"])


def _circuit(s: Setting, ablation: str) -> tuple[model.Equations, model.Lesions]:
    gone = list(keywords.ablations([ablation]).values())
    return reference.one(s.eq, model.lesions(s.problem.circuit, gone), 0, 0)


def _mean(values: np.ndarray) -> np.ndarray:
    return values[0] if len(values) == 1 else reference.time_average(values)


def _flows(
    circuit: model.Circuit,
    eq: model.Equations,
    a: model.Lesions,
    path: np.ndarray,
    edges: pd.DataFrame,
) -> list[float]:
    v = path[:, : len(a.cells)]
    synaptic, gap = map(_mean, model.pair_currents(eq, a, v))
    from_sensor = eq.w_sensor * (_mean(v) - eq.reversal_sensor)
    outward = {
        "chemical": pd.DataFrame(
            np.c_[synaptic, from_sensor], circuit.cells, [*circuit.cells, circuit.sensor]
        ),
        "gap": pd.DataFrame(gap, circuit.cells, circuit.cells),
    }
    return [-outward[edge.kind].at[edge.post, edge.pre] for edge in edges.itertuples()]
