"""Derive the touch circuit's class-level counts from your own copy of the CCeP database."""

import argparse
import os
import sys
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.connectome import ccep
from paper_lib.files import outputs
from paper_lib.iwasaki2004 import touch


def write(folder: Path, target: Path, overwrite: bool) -> None:
    if os.path.lexists(target) and not overwrite:
        raise InputError(f"{target} exists; add --overwrite to replace it")
    database = ccep.read(folder)
    text = touch.derive(database).to_csv(index=False, float_format="%.10g", lineterminator="\n")
    outputs.replace(target, text.encode())
    print(f"Wrote {target}. Rows that are no contact between two neurons:")
    for reason, rows in database.left_out.most_common():
        print(f"{rows:6}  {reason}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds {ccep.NEURONS} and the synapse files")
    parser.add_argument("target", type=Path, help="the CSV file to write")
    parser.add_argument("--overwrite", action="store_true", help="replace that file if it exists")
    try:
        write(**vars(parser.parse_args()))
    except (InputError, OSError) as error:
        sys.exit(f"count_ccep: {error}")
