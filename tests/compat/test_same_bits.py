"""One seed gives the same bits on this processor and on imitations of older ones."""

import os
import platform
import sys
from pathlib import Path

import pytest
from conftest import run
from numpy._core._multiarray_umath import __cpu_dispatch__ as NUMPY_TARGETS

from paper_lib.files.resources import FIGURES

SCRIPT = Path(__file__).with_name("short_searches.py")
EXPECTED = SCRIPT.with_suffix(".txt").read_text(encoding="utf-8").splitlines()
SSE = {
    "NUMBA_CPU_NAME": "nehalem",
    "NUMBA_CPU_FEATURES": "",
    "NPY_DISABLE_CPU_FEATURES": " ".join(NUMPY_TARGETS),
    "OPENBLAS_CORETYPE": "Nehalem",
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX,-AVX2,-FMA,-FMA4,-AVX512F",
}
AVX2 = {
    "NUMBA_CPU_NAME": "haswell",
    "NUMBA_CPU_FEATURES": "+avx2,+fma",
    "NPY_DISABLE_CPU_FEATURES": " ".join(t for t in NUMPY_TARGETS if "512" in t or "V4" in t),
    "OPENBLAS_CORETYPE": "Haswell",
}
x86 = pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="Not an x86")


def searched(processor, workers):
    return run(sys.executable, SCRIPT, workers, env=os.environ | processor).splitlines()


def test_this_processor_gives_the_recorded_bits():
    assert searched({}, 3)[1:] == EXPECTED, "if it should change, see docs/development.md"


@x86
@pytest.mark.xdist_group("sse")
def test_so_does_one_without_avx():
    assert searched(SSE, 1) == ["lanes 4", *EXPECTED]


@x86
def test_so_does_one_with_avx2():
    from paper_lib.solver import lanes

    if lanes.WIDTH != 16:
        pytest.skip("This processor has no wider vectors to switch off")
    assert searched(AVX2, 2) == ["lanes 8", *EXPECTED]


@x86
def test_the_imitation_changes_numpys_own_bits():
    program = (
        "import numpy as n; x = n.linspace(0.1, 9, 9999); "
        "print(n.exp(x).tobytes().hex(), n.sin(x.astype('f')).tobytes().hex(), x @ x)"
    )
    here, older = (run(sys.executable, "-c", program, env=os.environ | e) for e in ({}, SSE))
    assert here != older


@x86
@pytest.mark.xdist_group("sse")
def test_without_avx_every_file_of_a_run_is_the_committed_one(tmp_path):
    command = "-m", "paper_lib", "reproduce", "--workers", 1, "--out", tmp_path
    run(sys.executable, *command, env=os.environ | SSE)
    committed = [path.relative_to(FIGURES) for path in FIGURES.glob("*/*")]
    committed = [path for path in committed if path.suffix in (".csv", ".png", ".pdf")]
    assert len(committed) > 100
    assert [p for p in committed if (tmp_path / p).read_bytes() != (FIGURES / p).read_bytes()] == []
