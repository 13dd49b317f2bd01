"""The model's equations and Jacobian, for the vector stepper. `reference` has the SciPy twin.

Time is in membrane time constants, and voltages are in mV.
"""

from typing import NamedTuple

import numpy as np

from paper_lib.rakowski2013 import model
from paper_lib.solver import lanes, stepper
from paper_lib.solver.lanes import Block, Grid, Lanes
from paper_lib.solver.settling import Kernels, Solver

RULES = stepper.Rules(
    tolerance=1e-3,
    scale=5.0,  # about the width of the synaptic sigmoid
    at_rest=1e-6,
    horizon=100.0,
    creeping=1e-2,
    long_horizon=1000.0,
    first_step=0.02,
    shortest_step=1e-12,
    longest_step=2.5,
    typical_rate=5.0,
    hann_window=True,
    sixth_root=True,
    keeps_last_step=False,
    may_relapse=False,
)
_STRICT_RULES = RULES._replace(tolerance=1e-9)


class Circuits(NamedTuple):
    """A batch on one wiring. Cells are on the last axis, with the clamped ones last."""

    w: np.ndarray  # [post, pre]
    g: np.ndarray
    grounded: np.ndarray
    gap_scale: np.ndarray  # by candidate, like the next four
    efficacy: np.ndarray  # a cell's sign, times the factor on `w`
    x: np.ndarray
    held: np.ndarray  # the clamped cells' voltages
    release: np.ndarray  # and their H
    present: np.ndarray  # by ablation


class GradedCells(NamedTuple):
    """A lane obeys dv/dt = drive - leak v + present (w (efficacy H) + g (coupling v)).

    All lanes share w and g, so a new job costs only a few numbers for each cell.
    """

    gamma: float
    theta: float

    def load(self, circuits: Circuits, candidate: int, ablation: int, s: Block, lane: int) -> None:
        b, n, gap_scale = circuits, len(s.y), circuits.gap_scale[candidate]
        for i in range(n):
            present, gaps, drive = b.present[ablation, i], b.grounded[i], b.x[candidate, i]
            for j in range(n):
                gaps += b.g[i, j] * b.present[ablation, j]
            for j in range(n, len(b.g)):
                synapse = b.w[i, j] * b.efficacy[candidate, j] * b.release[candidate, j - n]
                gap = gap_scale * b.g[i, j] * b.held[candidate, j - n]
                drive += b.present[ablation, j] * (synapse + gap)
                gaps += b.g[i, j] * b.present[ablation, j]
            s.present[i, lane], s.drive[i, lane] = present, present * drive
            s.leak[i, lane] = 1.0 + gap_scale * gaps
            s.efficacy[i, lane] = present * b.efficacy[candidate, i]
            s.coupling[i, lane] = present * gap_scale

    def velocity(self, s: Block, y: Grid, out: Grid) -> None:
        n = len(y)
        for j in range(n):
            s.release[j] = 1.0 / (1.0 + lanes.exp((self.theta - y[j]) * self.gamma))
            s.sent[j], s.shared[j] = s.efficacy[j] * s.release[j], s.coupling[j] * y[j]
        for i in range(n):
            synaptic, gap = lanes.every(0.0), lanes.every(0.0)
            for j in range(n):
                synaptic += s.w[i, j] * s.sent[j]
                gap += s.g[i, j] * s.shared[j]
            out[i] = s.drive[i] - s.leak[i] * y[i] + s.present[i] * (synaptic + gap)

    def jacobian(self, s: Block, shift: Lanes) -> None:
        for j in range(len(s.y)):
            slope, coupling = s.sent[j] * (s.release[j] - 1.0) * self.gamma, s.coupling[j]
            for i in range(len(s.y)):
                s.lu[i, j] = s.present[i] * (s.w[i, j] * slope - s.g[i, j] * coupling)
            s.lu[j, j] += s.leak[j] + shift


_KERNELS = Kernels(GradedCells)


def solver(
    eq: model.Equations,
    epsilon: np.ndarray,
    x: np.ndarray,
    start: np.ndarray,
    present: np.ndarray,
    w_scale: np.ndarray | float = 1.0,
    g_scale: np.ndarray | float = 1.0,
) -> Solver:
    """Its states hold the cells that are not clamped.

    Each candidate has a row of `epsilon`, `x` and `start`, and may have its own factors on the
    synapses and on the gap junctions. Each ablation has a row of `present`.
    """
    order, n = np.argsort(eq.clamped, kind="stable"), int((~eq.clamped).sum())

    def ordered(array: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(array.take(order, axis=-1), float)

    held = ordered(start)[:, n:].copy()
    circuits = Circuits(
        w=ordered(eq.w[order]),
        g=ordered(eq.g[order]),
        grounded=ordered(eq.leak - 1),
        gap_scale=np.full(len(epsilon), g_scale, float),
        efficacy=ordered(epsilon) * np.reshape(w_scale, (-1, 1)),
        x=ordered(x),
        held=held,
        release=model.release(held, eq.gamma, eq.theta),
        present=ordered(present),
    )
    shapes = {"w g": (n, n), "drive leak efficacy coupling release sent shared": (n,)}
    space = stepper.workspace(n, 0, shapes)
    space["w"], space["g"] = circuits.w[:n, :n, None], circuits.g[:n, :n, None]
    cells = GradedCells(float(eq.gamma), float(eq.theta))
    return Solver(_KERNELS, cells, circuits, space, RULES, _STRICT_RULES)
