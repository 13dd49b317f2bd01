"""The vector type, held to NumPy."""

import numpy as np
from numba import njit

from paper_lib.solver import lanes


@njit
def calculate(block):
    s = lanes.packed(block[0])
    for i in range(len(s.x)):
        a, b = s.x[i], s.y[i]
        s.out[0, i] = lanes.exp(a)
        s.out[1, i] = (a + 1) * (2.5 - b) / b
        s.out[2, i] = lanes.sqrt(lanes.magnitude(a))
        s.out[3, i] = lanes.if_less(a, b, lanes.larger(a, lanes.every(0)), lanes.smaller(b, 0 - a))
        s.out[4, i] = i
        s.out[4, i] -= a


def test_every_operation_matches_numpy_lane_by_lane():
    block = lanes.block(x=(500,), y=(500,), out=(5, 500))
    a, b = np.random.default_rng(0).uniform(-250, 250, (2, 500, lanes.WIDTH))
    block["x"], block["y"] = a, b
    calculate(block)
    exp, *exact = block["out"][0]
    np.testing.assert_allclose(exp, np.exp(a.clip(-200, 200)), rtol=1e-9)
    chosen = np.where(a < b, np.maximum(a, 0), np.minimum(b, -a))
    expected = [(a + 1) * (2.5 - b) / b, abs(a) ** 0.5, chosen, np.arange(500)[:, None] - a]
    np.testing.assert_allclose(exact, expected, rtol=1e-14)


def test_blocks_are_aligned_for_vector_instructions():
    blocks = [lanes.block(x=(size,)) for size in range(1, 40)]
    assert {block.ctypes.data % 64 for block in blocks} == {0}
