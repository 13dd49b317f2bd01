"""Results of long searches: NAME.csv, with NAME.json recording how it was made."""

import hashlib
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from paper_lib.checks import InputError
from paper_lib.files.resources import RESULTS

FORMAT = 1


def encode(
    name: str, table: pd.DataFrame, command: str, seed: int, parameters: Mapping[str, Any]
) -> dict[str, bytes]:
    """The two files, by file name."""
    csv = table.to_csv(index=False, float_format="%.6g", lineterminator="\n").encode()
    record = {
        "format": FORMAT,
        "command": command,
        "seed": seed,
        "parameters": parameters,
        "sha256": hashlib.sha256(csv).hexdigest(),
    }
    return {f"{name}.csv": csv, f"{name}.json": (json.dumps(record, indent=1) + "\n").encode()}


def load(name: str, parameters: Mapping[str, Any], folder: Path = RESULTS) -> pd.DataFrame | None:
    """The stored table, or None if there is none for exactly these parameters."""
    record_path, table_path = folder / f"{name}.json", folder / f"{name}.csv"
    if not record_path.exists():
        return None
    remedy = "restore the file, or redo the search with --scale paper"
    try:
        record = json.loads(record_path.read_bytes())
        newer = record["format"] > FORMAT
        if not newer:
            made_with, checksum = record["parameters"], record["sha256"]
            csv = table_path.read_bytes()
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"cannot read the result {record_path} ({error!r}); {remedy}") from error
    if newer:
        raise InputError(f"{record_path} has format {record['format']}; upgrade paper-lib")
    if hashlib.sha256(csv).hexdigest() != checksum:
        raise InputError(f"{table_path} has changed since the search wrote it; {remedy}")
    if made_with != json.loads(json.dumps(parameters)):
        return None
    return pd.read_csv(io.BytesIO(csv))
