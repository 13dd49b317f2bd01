"""The smallest model for the stepper: a point that spirals into a centre, or away from it."""

from typing import NamedTuple

import numpy as np

from paper_lib.solver import stepper
from paper_lib.solver.settling import Kernels, Solver

CENTRE = np.array([3.0, -2.0])
RULES = stepper.Rules(1e-5, 1.0, 1e-6, 100.0, 1e-2, 1000.0, 0.01, 1e-9, 2.0, 1.0, *[False] * 4)


class Spiral(NamedTuple):
    a: float
    b: float

    def load(self, circuits, candidate, ablation, s, lane):
        for i in range(2):
            s.rates[i, lane], s.present[i, lane] = circuits[i, candidate], 1.0

    def velocity(self, s, y, out):
        decay, turn, u, v = s.rates[0], s.rates[1], y[0] - self.a, y[1] - self.b
        out[0], out[1] = turn * v - decay * u, 0.0 - turn * u - decay * v

    def jacobian(self, s, shift):
        s.lu[0, 0] = s.lu[1, 1] = shift + s.rates[0]
        s.lu[0, 1], s.lu[1, 0] = 0.0 - s.rates[1], s.rates[1]


KERNELS = Kernels(Spiral)


def settle(decay, turn, starts, rules=RULES):
    space, rates = stepper.workspace(2, 0, {"rates": (2,)}), np.array([decay, turn], float)
    solver = Solver(KERNELS, Spiral(*CENTRE), rates, space, rules, rules)
    return solver.settle(np.c_[range(len(decay)), [0] * len(decay)], starts)
