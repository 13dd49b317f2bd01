"""The stepper on a model of its own whose answers are known, and its cache."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import spiral
from conftest import ROOT
from numba import njit

from paper_lib.rakowski2013 import kernel as kernel2013
from paper_lib.rakowski2017 import kernel as kernel2017
from paper_lib.solver import compiling, lanes, linear, stepper


@pytest.mark.parametrize("either", [False, True])
def test_tells_rest_from_creeping_from_circling_from_balance(either):
    choices = ("hann_window", "sixth_root", "keeps_last_step", "may_relapse")
    rules = spiral.RULES._replace(**dict.fromkeys(choices, either))
    # Quick decay; slow enough to need the long horizon; too slow for that; a circle; a summit.
    decay, turn = [1, 0.06, 1e-3, 0, -1], [3, 0, 0, 2, 0]
    starts = np.array([[0, 0]] * 4 + [spiral.CENTRE], float)
    states, settled = spiral.settle(decay, turn, starts, rules)
    assert list(settled) == [True, True, False, False, False]
    np.testing.assert_allclose(states[[0, 1, 4]], [spiral.CENTRE] * 3, atol=2e-5)
    # The window is centred on three quarters of the horizon.
    np.testing.assert_allclose(states[2], spiral.CENTRE * (1 - np.exp(-1e-3 * 75)), rtol=1e-3)
    np.testing.assert_allclose(states[3], spiral.CENTRE, atol=1e-3)


@njit
def shapes(block, rules):
    s = lanes.packed(block[0])
    for i in range(len(s.phase)):
        s.phase[i], s.error[i] = (
            stepper._window(s.phase[i], rules),
            stepper._growth(s.error[i], rules),
        )


@pytest.mark.parametrize("rules", [kernel2013.RULES, kernel2017.rules()], ids=["2013", "2017"])
def test_the_window_and_the_step_control_match_numpy(rules):
    block, rng = lanes.block(phase=(50,), error=(50,)), np.random.default_rng(0)
    phase, error = (
        rng.uniform(-1, 2, (50, lanes.WIDTH)),
        10 ** rng.uniform(-12, 4, (50, lanes.WIDTH)),
    )
    block["phase"], block["error"] = phase, error
    shapes(block, rules)
    inside = phase.clip(0, 1)
    window = np.sin(np.pi * inside) if rules.hann_window else inside * (1 - inside)
    growth = 0.9 * error ** (-1 / 6 if rules.sixth_root else -3 / 16)
    np.testing.assert_allclose(block["phase"][0], window, atol=1e-9)
    np.testing.assert_allclose(block["error"][0], growth.clip(max=5), rtol=1e-6)


@njit
def divide(space):
    s = lanes.packed(space[0])
    linear.factorise(s)
    linear.solve(s, s.y)


def test_a_solution_with_inner_variables_matches_numpy():
    rng, space = np.random.default_rng(0), stepper.workspace(3, 2, {})
    reach = np.block([[np.ones((3, 3)), np.eye(3, 2)], [np.eye(2, 3), np.eye(2)]])
    y = rng.normal(size=(lanes.WIDTH, 5))
    matrix = reach * rng.normal(size=(lanes.WIDTH, 5, 5)) + 6 * np.eye(5)
    s, cell, inner = space[0], [0, 1], [3, 4]
    s["y"], s["lu"] = y.T, matrix[:, :3, :3].transpose(1, 2, 0)
    s["inner_pivot"], s["inner_by_v"] = 1 / matrix[:, inner, inner].T, -matrix[:, inner, cell].T
    s["v_by_inner"] = -matrix[:, cell, inner].T * s["inner_pivot"]
    s["lu"][cell, cell] -= s["v_by_inner"] * s["inner_by_v"]
    divide(space)
    np.testing.assert_allclose(s["y"].T, np.linalg.solve(matrix, y[..., None])[..., 0])


@pytest.fixture
def copy(tmp_path):
    """A folder with the solver and the spiral, to be edited."""
    solver = tmp_path / "paper_lib/solver"
    shutil.copytree(ROOT / "paper_lib/solver", solver, ignore=shutil.ignore_patterns("__pycache__"))
    (solver.parent / "__init__.py").touch()
    shutil.copy(spiral.__file__, tmp_path)
    return tmp_path


def run(folder, program):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-B", "-c", f"import numpy, spiral\n{program}"]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.slow
def test_an_edit_to_the_solver_or_a_model_leaves_no_stale_kernel(copy):
    # It prints the first voltage, and whether the kernel came from the cache.
    program = (
        "(state,), _ = spiral.settle([1], [0], numpy.zeros((1, 2)))\n"
        "print(round(state[0]), len(spiral.KERNELS[2][0].stats.cache_hits))"
    )
    assert [run(copy, program), run(copy, program)] == [["3", "0"], ["3", "1"]]
    edit(copy / "spiral.py", "y[0] - self.a", "y[0] - 2 * self.a")
    assert run(copy, program) == ["6", "0"]
    # Every speed becomes 0.
    edit(copy / "paper_lib/solver/lanes.py", "return if_less(b, a, a, b)", "return a")
    assert run(copy, program) == ["0", "0"]


@pytest.mark.slow
def test_kernels_of_two_sizes_that_two_processes_cached_work_in_a_third(tmp_path):
    def fractions(*sizes):
        program = (
            "from paper_lib.circuit_fit import synthetic\n"
            f"for size in {sizes}:\n"
            "    one = synthetic.experiment('neuron', 0, synthetic.NEURONS[:size], ['WT', 'ANT'])\n"
            "    print(*one.data.forward_fraction)"
        )
        return run(tmp_path, program)

    shutil.copy(spiral.__file__, tmp_path)
    alone = fractions(3) + fractions(5)
    assert fractions(3, 5) == alone


def test_the_stamp_follows_the_file_that_holds_a_models_constants(monkeypatch):
    before, read = compiling.stamp(kernel2017.ConductanceCells), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda p: read(p) + b"#" * (p.name == "model.py"))
    assert compiling.stamp(kernel2017.ConductanceCells) != before


@pytest.mark.slow
def test_the_other_number_of_lanes_gives_the_same_bits(copy):
    other = {4: 8, 8: 16, 16: 4}[lanes.WIDTH]
    edit(copy / "paper_lib/solver/lanes.py", "\nSINGLE_WIDTH,", f"\nWIDTH = {other}\nSINGLE_WIDTH,")
    decay, turn = np.random.default_rng(0).uniform(0, 0.5, (2, 30)).tolist()
    states, settled = spiral.settle(decay, turn, np.zeros((30, 2)))
    assert 0 < settled.sum() < 30
    program = (
        f"states, _ = spiral.settle({decay}, {turn}, numpy.zeros((30, 2)))\n"
        "print(spiral.stepper.lanes.WIDTH, states.tobytes().hex())"
    )
    assert run(copy, program) == [str(other), states.tobytes().hex()]
