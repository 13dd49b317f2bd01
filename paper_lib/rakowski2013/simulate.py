"""Run a circuit under many signs, input patterns and ablations."""

from collections.abc import Collection, Sequence

import numpy as np

from paper_lib.jobs.parallel import map_units, thread_count
from paper_lib.rakowski2013 import kernel, model
from paper_lib.solver.settling import Solver

# Circuits in one unit of work. Lanes stand idle while a unit's last oscillation runs on, so a lone
# thread takes units as long as a prompt answer to Ctrl-C allows. Several need short ones to share.
_LONE_CHUNK, _SHARED_CHUNK = 32768, 2048


def settle(
    eq: model.Equations, epsilon: np.ndarray, x: np.ndarray, start: np.ndarray, workers: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """Steady voltages (circuit, cell) and a flag for each circuit that settled.

    A circuit that does not settle gets its time average. Clamped and ablated cells stay at their
    start. The arrays broadcast over circuits.
    """
    epsilon, x, start = np.atleast_2d(*np.broadcast_arrays(epsilon, x, start))
    solver = kernel.solver(eq, epsilon, x, start, present=epsilon != 0)
    jobs = np.arange(len(epsilon)).repeat(2).reshape(-1, 2)  # Each circuit has its own ablation.
    v, moving = start.astype(float, order="C"), np.flatnonzero(~eq.clamped)
    v[:, moving], settled = _in_chunks(solver, jobs, v.take(moving, axis=1), workers)
    np.copyto(v, start, where=epsilon == 0)
    return v, settled


def motor_drives(
    circuit: model.Circuit,
    p: model.Parameters,
    signs: np.ndarray,
    z: np.ndarray,
    ablations: Sequence[Collection[str]],
    workers: int = 1,
) -> tuple[np.ndarray, np.ndarray]:
    """Ef - Eb in mV reached from rest, and the settled flags, as (signs, z, ablation) arrays."""
    drive, settled, place = distinct_motor_drives(circuit, p, signs, z, ablations, workers)
    return drive[place], settled[place]


def distinct_motor_drives(
    circuit: model.Circuit,
    p: model.Parameters,
    signs: np.ndarray,
    z: np.ndarray,
    ablations: Sequence[Collection[str]],
    workers: int = 1,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same for the distinct circuits, and the place of each (signs, z, ablation) among them."""
    present = ~np.array([circuit.mask(removed) for removed in ablations])
    epsilon, x = model.epsilon(circuit, signs), model.inputs(circuit, p, z)
    jobs, place = distinct_jobs(epsilon, x, present)
    eq, rest = model.equations(circuit, p), model.starting_voltages(circuit, p)
    epsilon, x = epsilon.repeat(len(z), axis=0), np.tile(x, (len(signs), 1))
    solver = kernel.solver(eq, epsilon, x, np.broadcast_to(rest, x.shape), present)
    starts = np.broadcast_to(rest[~eq.clamped], (len(jobs), solver.cells))
    v, settled = _in_chunks(solver, jobs, starts, workers)
    return v[:, -2] - v[:, -1], settled, place


def distinct_jobs(
    epsilon: np.ndarray, x: np.ndarray, present: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A job for each distinct circuit, and the place of each (epsilon, x, ablation) among them.

    A removed cell's sign and input cannot matter, so most ablated circuits are duplicates. Row i of
    `epsilon` with row j of `x` is candidate i * len(x) + j.
    """
    (sign_leads, sign_place), (input_leads, input_place) = (
        _alike(rows, present) for rows in (epsilon, x)
    )
    leads = sign_leads[:, :, None] & input_leads[:, None]
    ablation, candidate = leads.reshape(len(present), -1).nonzero()
    counts = leads.sum(axis=(1, 2))
    first = (counts.cumsum() - counts)[:, None] + sign_place * input_leads.sum(axis=1)[:, None]
    place = first.T.copy()[:, None] + input_place.T.copy()
    return np.stack([candidate, ablation], axis=1), place


def _alike(rows: np.ndarray, present: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """By (ablation, row): whether the row is the first of its kind, and that kind's number."""
    kept = np.ascontiguousarray(np.where(present[:, None], rows, 0.0))
    leader = np.empty(kept.shape[:2], int)
    # As bytes in a dictionary, because np.unique is slow on a few rows.
    for a, keys in enumerate(kept.view(f"V{kept[0, 0].nbytes}")[..., 0].tolist()):
        seen: dict[bytes, int] = {}
        leader[a] = [seen.setdefault(key, row) for row, key in enumerate(keys)]
    leads = leader == np.arange(len(rows))
    return leads, np.take_along_axis(leads.cumsum(axis=1) - 1, leader, axis=1)


def _in_chunks(
    solver: Solver, jobs: np.ndarray, starts: np.ndarray, workers: int
) -> tuple[np.ndarray, np.ndarray]:
    size = _LONE_CHUNK if thread_count(workers) == 1 else _SHARED_CHUNK

    def work(first: int) -> tuple[np.ndarray, np.ndarray]:
        chunk = slice(first, first + size)
        return solver.for_another_thread().settle(jobs[chunk], starts[chunk])

    voltages, settled = zip(*map_units(work, range(0, len(jobs), size), workers), strict=True)
    return np.concatenate(voltages), np.concatenate(settled)
