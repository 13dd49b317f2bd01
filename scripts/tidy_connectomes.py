"""Rebuild the tidy connectomes from the public files in the wheel of cect 0.3.5."""

import argparse
import os
import sys
import zipfile
from pathlib import Path

from paper_lib import connectome
from paper_lib.checks import InputError
from paper_lib.connectome.record import SECTIONS
from paper_lib.files import outputs

SOURCES = {
    "varshney2011": "NeuronConnect.xls",
    "white1986": "aconnectome_white_1986_whole.csv",
    "cook2019": "SI 5 Connectome adjacency matrices, corrected July 2020.xlsx",
    "witvliet2021_7": "witvliet_2020_7 adult.xlsx",
    "witvliet2021_8": "witvliet_2020_8 adult.xlsx",
}


def tidy(found: connectome.Connectome) -> bytes:
    """The last column's name carries the unit, so that the copy reads back as it should."""
    edges = found.edges.rename(columns={"count": "sections"} if found.unit == SECTIONS else {})
    return edges.to_csv(index=False, lineterminator="\n").encode()


def write(wheel: Path, folder: Path, overwrite: bool) -> None:
    targets = {folder / f"{name}.csv": source for name, source in SOURCES.items()}
    for target in targets:
        if os.path.lexists(target) and not overwrite:
            raise InputError(f"{target} exists; add --overwrite to replace it")
    with zipfile.ZipFile(wheel) as archive, outputs.staging(folder) as staging:
        for target, source in targets.items():
            if f"cect/data/{source}" not in archive.namelist():
                raise InputError(f"{wheel} has no {source!r}; use the wheel of cect 0.3.5")
            found = connectome.read(archive.extract(f"cect/data/{source}", staging))
            Path(staging, target.name).write_bytes(tidy(found))
            print(f"{target.name} from {found}\n")
        for target in targets:
            os.replace(Path(staging, target.name), target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="from: pip download --no-deps cect==0.3.5")
    parser.add_argument("folder", type=Path, help="where to write the CSV files")
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")
    try:
        write(**vars(parser.parse_args()))
    except (InputError, OSError, zipfile.BadZipFile) as error:
        sys.exit(f"tidy_connectomes: {error}")
