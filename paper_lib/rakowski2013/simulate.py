"""Run a circuit under many signs, input patterns and ablations."""

from collections.abc import Collection, Sequence

import numpy as np

from paper_lib.jobs.parallel import map_units
from paper_lib.rakowski2013 import kernel, model

_CHUNK = 1024  # circuits in one unit of work


def settle(
    eq: model.Equations, epsilon: np.ndarray, x: np.ndarray, start: np.ndarray, workers: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """Steady voltages (circuit, cell) and a flag for each circuit that settled.

    A circuit that does not settle gets its time average. The arrays broadcast over circuits.
    """
    rows = [
        np.array(array, float, order="C", ndmin=2)
        for array in np.broadcast_arrays(epsilon, x, start)
    ]
    parts = map_units(
        lambda first: kernel.steady_states(*eq, *(row[first : first + _CHUNK] for row in rows)),
        range(0, len(rows[0]), _CHUNK),
        workers,
    )
    voltages, settled = zip(*parts, strict=True)
    return np.concatenate(voltages), np.concatenate(settled)


def motor_drives(
    circuit: model.Circuit,
    p: model.Parameters,
    signs: np.ndarray,
    z: np.ndarray,
    ablations: Sequence[Collection[str]],
    workers: int = 1,
) -> tuple[np.ndarray, np.ndarray]:
    """Ef - Eb in mV reached from rest, and the settled flags, as (signs, z, ablation) arrays."""
    intact, inputs = model.epsilon(circuit, signs), model.inputs(circuit, p, z)
    epsilons, xs, count = [], [], 0
    circuit_of = np.empty((len(signs), len(z), len(ablations)), int)
    for a, removed in enumerate(ablations):
        # A removed cell's sign and input cannot matter, so most ablated circuits are duplicates.
        gone = circuit.mask(removed)
        epsilon, sign_row = _distinct(np.where(gone, 0.0, intact))
        x, input_row = _distinct(np.where(gone, 0.0, inputs))
        epsilons.append(np.repeat(epsilon, len(x), axis=0))
        xs.append(np.tile(x, (len(epsilon), 1)))
        circuit_of[:, :, a] = count + sign_row[:, None] * len(x) + input_row
        count += len(epsilon) * len(x)
    eq, rest = model.equations(circuit, p), model.starting_voltages(circuit, p)
    v, settled = settle(eq, np.concatenate(epsilons), np.concatenate(xs), rest, workers)
    return (v[:, -2] - v[:, -1])[circuit_of], settled[circuit_of]


def _distinct(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows, and each row's place among them. np.unique is slow on a few rows."""
    places: dict[tuple[float, ...], int] = {}
    place_of_row = [places.setdefault(tuple(row), len(places)) for row in rows.tolist()]
    return np.array(list(places)), np.array(place_of_row)
