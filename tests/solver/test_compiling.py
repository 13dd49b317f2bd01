"""Numba's cache of the kernels, after a power cut."""

import importlib.util
import sys

import numba
import pytest

SOURCE = """
from paper_lib.solver import compiling

@compiling.kernel()
def double(x):
    return 2 * x
"""
DAMAGE = {
    "empty": lambda whole: b"",
    "cut off": lambda whole: whole[: len(whole) // 2],
    "zeros": lambda whole: bytes(len(whole)),
    "ends in zeros": lambda whole: whole[: len(whole) // 2].ljust(len(whole), b"\0"),
}


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Gives the kernel as a new process has it, with nothing compiled in memory."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    path = tmp_path / "doubling.py"
    path.write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location(path.stem, path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, path.stem, module)
        spec.loader.exec_module(module)
        return module.double

    return load


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
def test_a_damaged_file_of_the_cache_is_written_again(suffix, damage, fresh_kernel, tmp_path):
    fresh_kernel()(1)
    (file,) = tmp_path.rglob(f"*{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))

    assert fresh_kernel()(2) == 4

    later = fresh_kernel()
    assert later(3) == 6
    assert later.stats.cache_hits
    assert not later.stats.cache_misses
