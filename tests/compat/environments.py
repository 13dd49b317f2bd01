"""Virtual environments with other versions than ours, made by uv."""

import json
import os
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from conftest import PROJECT, ROOT, run
from packaging.requirements import Requirement
from packaging.version import Version

COLAB = Path(__file__).with_name("colab.txt")
PACKAGE = ("paper_lib", "notebooks", "data", "figures", "pyproject.toml", "README.md", "LICENSE")


def uv(*words):
    """It may use pyenv's interpreters too, and downloads none."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")).glob("versions/*/bin")
    path = os.pathsep.join(map(str, [*pyenv, os.environ["PATH"]]))
    env = os.environ | {"PATH": path, "UV_PYTHON_DOWNLOADS": "never"}
    return run(sys.executable, "-m", "uv", *words, env=env)


def python(minor=None, choose=max):
    """The newest or oldest installed interpreter that we support, of one minor version or any."""
    listed = json.loads(uv("python", "list", "--only-installed", "--output-format", "json"))
    found = {
        Version(one["version"]): one["path"]
        for one in listed
        if (one["implementation"], one["variant"]) == ("cpython", "default")
    }
    usable = [v for v in found if v >= Version("3.11") and minor in (None, v.minor)]
    usable = [version for version in usable if not version.is_prerelease]
    if not usable:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"Python 3.{minor} is not installed; `uv python install 3.{minor}` adds it")
    return found[choose(usable)]


def lower_bounds(*extras):
    """As pins. Where two extras name one package, the later one counts."""
    optional = PROJECT["optional-dependencies"]
    lines = PROJECT["dependencies"] + [line for extra in extras for line in optional[extra]]
    return [*{Requirement(line).name: line.replace(">=", "==") for line in lines}.values()]


@dataclass
class Environment:
    folder: Path

    @classmethod
    def of(cls, folder, interpreter, *requirements):
        uv("venv", "--python", interpreter, folder / "venv")
        self = cls(folder)
        with zipfile.ZipFile(self.zip, "w") as archive:
            for path in (p for top in PACKAGE for p in [ROOT / top, *(ROOT / top).rglob("*")]):
                if path.is_file() and not {"__pycache__", "runs"} & {*path.relative_to(ROOT).parts}:
                    archive.write(path, "paper-lib" / path.relative_to(ROOT))
        self.install(*requirements)
        return self

    @property
    def zip(self):
        """The project, as a hosted user uploads it."""
        return self.folder / "paper-lib.zip"

    @property
    def python(self):
        return self.folder / ("venv/Scripts/python" if os.name == "nt" else "venv/bin/python")

    def install(self, *words):
        uv("pip", "install", "--python", self.python, "--only-binary", ":all:", *words)

    def versions(self):
        listed = json.loads(run(self.python, "-c", VERSIONS))
        return {name.lower().replace("_", "-"): Version(v) for name, v in listed.items()}

    def module(self, *words, cwd=None):
        env = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
        return run(self.python, "-m", *words, cwd=cwd or self.folder, env=env)


VERSIONS = """
import importlib.metadata, json
print(json.dumps({one.name: one.version for one in importlib.metadata.distributions()}))
"""
