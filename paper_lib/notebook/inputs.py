"""A user's input files, which a run copies into its own folder."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from paper_lib.checks import InputError
from paper_lib.connectome import ccep
from paper_lib.files import outputs


@dataclass(frozen=True)
class Input:
    """The file, or the folder of CCeP's files, that one parameter names."""

    copy: str  # where it goes in the run's folder, such as inputs/dataset/mine.csv
    files: dict[str, bytes]  # by their place in the run's folder

    def record(self) -> dict[str, Any]:
        """Its entry under `inputs` in run.json."""
        checksums = {name: outputs.checksum(content) for name, content in self.files.items()}
        return {"copy": self.copy, "sha256": checksums}


def read(parameters: Mapping[str, Any]) -> dict[str, Input]:
    """By parameter. The checks have made each path absolute, which tells it from a shipped name."""
    found = {}
    for key, value in parameters.items():
        if isinstance(value, pd.DataFrame):
            raise InputError(
                f"a run cannot record a DataFrame as {key}; save it with "
                f'.to_csv("mine.csv", index=False), and set {key} = "mine.csv"'
            )
        if isinstance(value, str) and os.path.isabs(value):
            found[key] = _read_one(key, Path(value))
    return found


def _read_one(key: str, path: Path) -> Input:
    copy = f"{outputs.INPUTS}/{key}/{path.name}"  # It keeps its name, which tables may show.
    if path.is_dir():
        places = {f"{copy}/{name}": path / name for name in ccep.FILES}
    else:
        places = {copy: path}
    return Input(copy, {name: file.read_bytes() for name, file in places.items() if file.is_file()})
