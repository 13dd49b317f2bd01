"""The graded-potential model of Rakowski et al. (2013), for a circuit of any size.

Voltages are in mV from rest, and time is in membrane time constants. Equation numbers are the
journal's.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from paper_lib.solver.portable import expit
from paper_lib.wiring import Wiring

LEAK_CONDUCTANCE = 0.1  # nS, g_L S
RESTING = -40.0  # mV, the membrane potential at rest
DRIVING_FORCE = 40.0  # mV, A: from rest to either synaptic reversal potential
GAMMA = 0.15  # 1/mV
X0 = 2.0  # mV


@dataclass(frozen=True)
class Parameters:
    """The paper's Table 1. Defaults are the published optimum."""

    sigma: float = 8.0  # mV, added to the input of a strongly driven neuron
    kappa: float = 0.6  # voltage of a clamped cell, as a share of theta
    q_s: float = 0.1  # nS, one synapse
    q_e: float = 0.1  # nS, one gap junction
    eta: float = 1.05  # mV, noise in the choice of direction
    theta: float = 45.0  # mV, half-activation of a synapse
    gamma: float = GAMMA  # 1/mV, steepness of that activation
    x0: float = X0  # mV, input that every interneuron gets


@dataclass(frozen=True, eq=False)
class Circuit:
    """A wiring whose last two cells are the forward and the backward motor pool.

    `clamped` cells are held at kappa * theta. `grounded` gives a cell extra gap junctions whose far
    end stays at rest, which amounts to a leak.
    """

    wiring: Wiring
    clamped: tuple[str, ...] = ()
    grounded: Mapping[str, float] = field(default_factory=dict)

    @property
    def neurons(self) -> tuple[str, ...]:
        """The cells whose sign is unknown."""
        return self.wiring.names[:-2]

    @property
    def driven(self) -> tuple[str, ...]:
        """The cells that take an upstream input."""
        return tuple(name for name in self.neurons if name not in self.clamped)

    def mask(self, names: Collection[str]) -> np.ndarray:
        return np.array([name in names for name in self.wiring.names])


class Equations(NamedTuple):
    """The coefficients of Eq. 6 that do not depend on signs, inputs or ablations."""

    w: np.ndarray  # mV, [post, pre]
    g: np.ndarray  # relative to the leak
    leak: np.ndarray
    clamped: np.ndarray
    gamma: float
    theta: float


def equations(circuit: Circuit, p: Parameters) -> Equations:
    wiring, per_gap = circuit.wiring, p.q_e / LEAK_CONDUCTANCE
    return Equations(
        w=DRIVING_FORCE * p.q_s / LEAK_CONDUCTANCE * wiring.synapses,
        g=per_gap * wiring.gaps,
        leak=1 + per_gap * np.array([circuit.grounded.get(name, 0.0) for name in wiring.names]),
        clamped=circuit.mask(circuit.clamped),
        gamma=float(p.gamma),
        theta=float(p.theta),
    )


def epsilon(circuit: Circuit, signs: np.ndarray, removed: Collection[str] = ()) -> np.ndarray:
    """Every cell's sign: `signs` for the neurons, +1 for the pools, and 0 if ablated."""
    pools = np.ones((*signs.shape[:-1], 2))
    return np.where(circuit.mask(removed), 0.0, np.concatenate([signs, pools], axis=-1))


def inputs(circuit: Circuit, p: Parameters, z: np.ndarray) -> np.ndarray:
    """Eq. 7: every cell's input X in mV, given z (1 for strong) for each driven neuron."""
    x = np.zeros((*z.shape[:-1], len(circuit.wiring.names)))
    x[..., circuit.mask(circuit.driven)] = p.x0 + p.sigma * z
    return x


def starting_voltages(
    circuit: Circuit, p: Parameters, offset: np.ndarray | float = 0.0
) -> np.ndarray:
    """Rest, or `offset` mV from it, with the clamped cells at their fixed voltage."""
    return np.where(circuit.mask(circuit.clamped), p.kappa * p.theta, offset)


def release(v: np.ndarray, gamma: float, theta: float) -> np.ndarray:
    """Eq. 5: H, the share of a synapse's conductance that presynaptic voltage v opens."""
    return expit(gamma * (v - theta))


def shunt(eq: Equations, epsilon: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Open synaptic conductance relative to the leak: the term that Eq. 4 drops from Eq. 3."""
    return (epsilon**2 * release(v, eq.gamma, eq.theta)) @ eq.w.T / DRIVING_FORCE


def velocity(
    eq: Equations, epsilon: np.ndarray, x: np.ndarray, v: np.ndarray, shunting: bool = False
) -> np.ndarray:
    """Eq. 6: tau dv/dt in mV, or Eq. 3 if `shunting`. Cells are on the last axis."""
    present = epsilon**2
    leak = eq.leak + shunt(eq, epsilon, v) if shunting else eq.leak
    synaptic = (epsilon * release(v, eq.gamma, eq.theta)) @ eq.w.T
    gap = (present * v) @ eq.g.T - v * (present @ eq.g.T)
    return present * ~eq.clamped * (-leak * v + synaptic + gap + x)


def forward_fraction(motor_drive: np.ndarray, eta: np.ndarray | float) -> np.ndarray:
    """Eq. 8: T_f / (T_f + T_b), from Ef - Eb."""
    return expit(motor_drive / eta)


def distance(theory: np.ndarray, data: np.ndarray | float) -> np.ndarray:
    """Eq. 9: ED. Ablations are on the last axis."""
    return np.sqrt(((theory - data) ** 2).sum(axis=-1))


def correlation(theory: np.ndarray, data: np.ndarray) -> np.ndarray:
    """Pearson's r along the last axis. It is NaN where the theory or the data do not vary."""
    theory, data = theory - theory.mean(axis=-1, keepdims=True), data - data.mean()
    spread = distance(theory, 0)
    varied = (spread > 1e-12) & (distance(data, 0) > 1e-12)
    return (theory * data).sum(-1) / (np.where(varied, spread, np.nan) * distance(data, 0))


def binary_patterns(width: int) -> np.ndarray:
    """All 2**width rows of 0 and 1, counting upwards with the first column as the highest digit."""
    return (np.arange(2**width)[:, None] >> np.arange(width)[::-1]) & 1


def polarities(neurons: int) -> np.ndarray:
    """Row k holds the signs of the paper's combination k + 1."""
    return 2 * binary_patterns(neurons) - 1
