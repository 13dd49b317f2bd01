"""Time `paper-lib assign` for a class of 100, and count what copied answers would earn.

Give it a new folder to keep the course in. Otherwise it is deleted.
"""

import sys
import tempfile
import time
from itertools import permutations
from pathlib import Path

from paper_lib.command import cli
from paper_lib.mysteries import NAMES, answers, key, seed

IDS = [f"student-{number:03}" for number in range(100)]

with tempfile.TemporaryDirectory() as scratch:
    roster, secret = Path(scratch, "roster.csv"), Path(scratch, "seed.txt")
    course = key.Folder(Path(sys.argv[1] if sys.argv[1:] else Path(scratch, "course")))
    roster.write_text("\n".join(["id", *IDS]), encoding="utf-8")
    secret.write_text(seed.text(bytes(32)), encoding="utf-8")
    wall, processor = time.monotonic(), time.process_time()
    if status := cli.main(["assign", str(roster), str(course.root), "--seed", str(secret)]):
        sys.exit(status)
    print(f"{time.monotonic() - wall:.0f} s, with {time.process_time() - processor:.0f} s of CPU")

    for mystery in NAMES:
        pairs = list(permutations([key.read(course.key(mystery, name)) for name in IDS], 2))
        finding = sum(answers.agrees(a["finding"], b["finding"]) for a, b in pairs)
        prediction = sum(
            answers.agrees(a["prediction"], b["prediction"], b["tolerance"]) for a, b in pairs
        )
        print(
            f"{mystery}: of {len(pairs)} copies, {finding} findings, {prediction} predictions pass"
        )
