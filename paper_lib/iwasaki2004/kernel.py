"""The exact integral over the noise, for one pattern of signs. `sampling` is its plain twin.

The noise matters only through comparisons with a few levels, which cut each node's axis into cells.
A box is a range of cells on every axis. We run the trials on the whole space at once, and cut a box
in two only where a comparison has different outcomes within it. Both halves then go on from that
step. The motor nodes never feed back, so their ranges are narrowed just once, after each trial.
"""

import numpy as np
from numba import njit

from paper_lib.solver import compiling


@njit(inline="always")
def _put_aside(
    box: np.ndarray,
    resume: np.ndarray,
    waiting: int,
    low: np.ndarray,
    high: np.ndarray,
    place: tuple[int, int, int, int, int],
) -> int:
    for i in range(len(low)):
        box[waiting, 0, i], box[waiting, 1, i] = low[i], high[i]
    for i in range(len(place)):
        resume[waiting, i] = place[i]
    return waiting + 1


@compiling.kernel()
def integrate(
    cut: np.ndarray,
    below: np.ndarray,
    start: np.ndarray,
    trials: np.ndarray,
    skipped: int,
    steps: int,
    needed: int,
) -> tuple[np.ndarray, np.ndarray, int]:
    """The probability of passing each trial and all before it, the boxes that pass them all, and
    the number of boxes that finished a trial.

    A node fires if its noise is in cell `cut[trial, state, node]` or above. `below[node, k]` is
    the probability of the cells below k. A box, such as `start`, has each node's first cell and the
    one past its last. A row of `trials` says whether it is about backward movement, and whether
    that is lost.
    """
    nodes = cut.shape[2]
    inner, length, spare = nodes - 2, skipped + steps, steps - needed
    probability, passed, boxes = np.zeros(len(trials)), [np.int32(n) for n in range(0)], 0

    depth = len(trials) * (length * inner + 1) + 1
    box = np.empty((depth, 2, nodes), np.int32)
    # trial, step, state, and the wrong steps so far of the motor nodes that must be on and off
    resume = np.empty((depth, 5), np.int64)
    # Depth first, so the earlier steps of a waiting box are still here when it resumes.
    path = np.empty((len(trials), length), np.int32)
    low, high = np.empty(nodes, np.int32), np.empty(nodes, np.int32)
    extremes = np.empty((2, spare + 1), np.int32)
    waiting = _put_aside(box, resume, 0, start[0], start[1], (0, 0, 0, 0, 0))

    while waiting:
        waiting -= 1
        for i in range(nodes):
            low[i], high[i] = box[waiting, 0, i], box[waiting, 1, i]
        trial, step, state = resume[waiting, 0], resume[waiting, 1], resume[waiting, 2]
        wrong_on, wrong_off = resume[waiting, 3], resume[waiting, 4]

        while trial < len(trials):
            on, off = inner + trials[trial, 0], inner + 1 - trials[trial, 0]
            lost, steady, following = trials[trial, 1], False, state
            while step < length and (lost or (wrong_on <= spare and wrong_off <= spare)):
                path[trial, step] = state
                # Nothing reads the interneurons' last states, so they need no cut.
                if not steady and step < length - 1:
                    following = 0
                    for i in range(inner):
                        level = cut[trial, state, i]
                        if low[i] < level < high[i]:
                            place = trial, step, state, wrong_on, wrong_off
                            waiting = _put_aside(box, resume, waiting, low, high, place)
                            box[waiting - 1, 0, i] = high[i] = level
                        following |= (low[i] >= level) << i
                    steady = following == state
                if step >= skipped:
                    wrong_on += high[on] <= cut[trial, state, on]
                    wrong_off += low[off] >= cut[trial, state, off]
                state, step = following, step + 1
            boxes += 1
            fails = wrong_on > spare or wrong_off > spare
            if fails and not lost:
                break

            if not fails:
                # All but `spare` steps must be right, so an order statistic sets each limit.
                for k in range(spare + 1):
                    extremes[0, k], extremes[1, k] = low[on], high[off]
                for earlier in range(skipped, length):
                    level_on = cut[trial, path[trial, earlier], on]
                    level_off = cut[trial, path[trial, earlier], off]
                    for k in range(spare + 1):
                        top, bottom = extremes[0, k], extremes[1, k]
                        extremes[0, k], level_on = max(top, level_on), min(top, level_on)
                        extremes[1, k], level_off = min(bottom, level_off), max(bottom, level_off)
                least_on, most_off = extremes[0, spare], extremes[1, spare]
                if not lost:
                    low[on], high[off] = least_on, most_off
                else:
                    # Either one node is too quiet, or it is not and the other is too lively.
                    if most_off < high[off]:
                        place = trial, length, 0, steps, 0
                        waiting = _put_aside(box, resume, waiting, low, high, place)
                        box[waiting - 1, 0, on], box[waiting - 1, 0, off] = least_on, most_off
                    if least_on == low[on]:
                        break
                    high[on] = least_on

            mass = 1.0
            for i in range(nodes):
                mass *= below[i, high[i]] - below[i, low[i]]
            probability[trial] += mass
            trial, step, state, wrong_on, wrong_off = trial + 1, 0, 0, 0, 0

        if trial == len(trials):
            for i in range(2 * nodes):
                passed.append(low[i] if i < nodes else high[i - nodes])
    return probability, np.array(passed), boxes
