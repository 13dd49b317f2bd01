"""The reader, on a made-up database in CCeP's layout. CCEP_FOLDER names a real copy."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from paper_lib import connectome
from paper_lib.checks import InputError
from paper_lib.connectome import ccep, names
from paper_lib.iwasaki2004 import touch

CELLS = {"AVA": "AVAL AVAR", "PVC": "PVCL PVCR", "SAB": "SABD SABVL SABVR", "VA": "VA1 VA2"}
FILES = {
    ccep.NEURONS: "".join(f"{c} {k} in\n" for k, cells in CELLS.items() for c in cells.split()),
    ccep.FIGURES: """
        AVAL A 1 1 S PVCR - -
        AVAL A 2 2 S PVCR - -
        PVCR A 1 1 R AVAL * -
        VA1  A 1 1 G AVAL - -
        VA1  A 2 2 S NMJ  - -
        VA1  A 3 3 - VA2  - x
    """,
    ccep.TABLES: """
        AVA PVC  - - - 2 - - -
        AVA PVC  - - - - 2 VA1 -
        PVC AVA  - 1 5 - - - -
        AVA VA1  4 - - - - - -
        AVA SABV 2 - - - - - -
        AVA AVA  - - 2 - - - -
    """,
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def counts(folder, **reading):
    edges = ccep.read(folder).edges(**reading)
    return {f"{a}{'-' if k == 'gap' else '>'}{b}": n for a, b, k, n in edges.to_numpy()}


def test_each_contact_counts_once_and_class_counts_are_shared(folder):
    assert counts(folder) == {
        "AVAL>PVCR": 2,
        "AVAL>PVCL": 3,
        "AVAR>PVCR": 3,
        "AVAL-VA1": 2,
        "AVAR-VA1": 2,
        "AVAL-SABVL": 1,
        "AVAR-SABVR": 1,
        "AVAL>AVAR": 1,
        "AVAR>AVAL": 1,
    }
    assert ccep.read(folder).left_out == {"partner NMJ": 1, "no type of contact": 1}


def test_a_folder_is_a_connectome(folder):
    found = connectome.read(folder)
    assert found.edges.to_numpy().tolist() == ccep.read(folder).edges().to_numpy().tolist()
    assert "partner NMJ (1)" in repr(found)
    with pytest.raises(InputError, match="name its folder"):
        connectome.read(folder / ccep.FIGURES)


def test_the_readings_differ_as_they_say(folder):
    default = counts(folder, **touch.READINGS["ccep"])
    assert default["AVAL-VA1"] == 3
    assert "AVAL-SABVL" not in default
    assert counts(folder, **touch.READINGS["ccep_mean"])["AVAL>PVCR"] == 1.5
    assert counts(folder, **touch.READINGS["ccep_doubled"])["AVAL-VA1"] == 5
    assert counts(folder, **touch.READINGS["ccep_figures"]) == {"AVAL>PVCR": 2, "AVAL-VA1": 1}


def test_files_saved_again_on_windows_read_the_same(folder):
    before = counts(folder)
    for name, text in FILES.items():
        (folder / name).write_bytes(text.lower().replace("\n", "\r\n").encode("utf-16"))
    assert counts(folder) == before


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        (ccep.FIGURES, "AVAL A 1 1 S PVCX - -", "line 1: unknown neuron 'PVCX'"),
        (ccep.FIGURES, "AVAL A 1 1 X PVCR - -", "line 1: unknown type 'X'"),
        (ccep.FIGURES, "AVAL A 1 1 S PVCR", "line 1: found 6 fields, not 8"),
        (ccep.TABLES, "AVA PVC -2 - - - - - -", "line 1: a count must be from 0"),
        (ccep.TABLES, "AVX PVC 2 - - - - - -", "line 1: unknown class 'AVX'"),
        (ccep.TABLES, "", "found 0 fields"),
        (ccep.NEURONS, None, "No such file"),
    ],
)
def test_a_bad_file_is_named_with_its_line(name, line, message, folder):
    (folder / name).unlink()
    if line is not None:
        (folder / name).write_text(line)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        ccep.read(folder)


def rebuild(root, *arguments):
    command = [sys.executable, root / "scripts/count_ccep.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_script_leaves_an_existing_file_alone(root, folder):
    (folder / "mine.csv").write_text("mine")
    assert "add --overwrite" in rebuild(root, folder, folder / "mine.csv").stderr
    assert "no cell of class" in rebuild(root, folder, folder / "mine.csv", "--overwrite").stderr
    assert (folder / "mine.csv").read_text() == "mine"


needs_ccep = pytest.mark.skipif(
    "CCEP_FOLDER" not in os.environ, reason="CCEP_FOLDER names no copy of CCeP"
)


@needs_ccep
def test_our_classes_are_those_of_the_database():
    lines = Path(os.environ["CCEP_FOLDER"], ccep.NEURONS).read_text().splitlines()
    assert dict(line.split()[:2] for line in lines if line.strip()) == names.HERMAPHRODITE
    assert connectome.read(os.environ["CCEP_FOLDER"]).members("AVA") == ("AVAL", "AVAR")


@needs_ccep
def test_the_committed_counts_come_from_the_database(root, tmp_path):
    done = rebuild(root, Path(os.environ["CCEP_FOLDER"]), tmp_path / "counts.csv")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "counts.csv").read_bytes() == touch.COUNTS.read_bytes()
