"""The pinned install needs no compiler on any of a class's machines."""

import pytest
from conftest import ROOT
from environments import uv

PLATFORMS = {
    "debian": "x86_64-manylinux_2_36",
    "arm-linux": "aarch64-manylinux_2_36",
    "windows": "x86_64-pc-windows-msvc",
    "apple-silicon": "aarch64-apple-darwin",
    "intel-mac": "x86_64-apple-darwin",
}
PYTHONS = ("3.11.2", "3.11.9", "3.12", "3.13", "3.14", "3.15")
NO_NUMBA = {("intel-mac", "3.14"), ("intel-mac", "3.15")}


def resolved(*options):
    words = ("--no-header", "--no-annotate", "-c", ROOT / "constraints.txt", *options)
    return uv("pip", "compile", "--only-binary", ":all:", *words, ROOT / "pyproject.toml").split()


@pytest.mark.parametrize(
    ("platform", "version"), [(p, v) for p in PLATFORMS for v in PYTHONS if (p, v) not in NO_NUMBA]
)
def test_every_package_is_pinned_and_has_a_wheel(platform, version):
    where = ("--python-platform", PLATFORMS[platform], "--python-version", version)
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").lower().replace("_", "-")
    packages = resolved("--all-extras", *where)
    assert len(packages) > 100
    assert set(packages) - set(pins.replace(";", "").split()) == set()


def test_only_those_who_ask_get_jupyterlab():
    for extras, wanted in (((), False), (("--extra", "lab"), True), (("--extra", "test"), True)):
        assert any(pin.startswith("jupyterlab==") for pin in resolved(*extras)) == wanted
