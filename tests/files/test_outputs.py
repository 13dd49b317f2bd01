import errno
import json
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest
from conftest import posix_only, snapshot

from paper_lib.checks import InputError
from paper_lib.command import cli
from paper_lib.files import locking, outputs, stored


def contents(folder):
    return {p.name: p.read_bytes() for p in folder.iterdir() if p.name != outputs.RECORD}


def test_a_run_replaces_the_last_one_and_leaves_other_files(tmp_path):
    outputs.publish(tmp_path, {"a.csv": b"1", "stale.csv": b"1"}, {})
    (tmp_path / "notes.txt").write_bytes(b"mine")
    assert outputs.publish(tmp_path, {"a.csv": b"2"}, {}) == []
    assert contents(tmp_path) == {"a.csv": b"2", "notes.txt": b"mine"}


def test_edited_and_foreign_files_are_kept(tmp_path):
    outputs.publish(tmp_path, {"a.csv": b"1", "stale.csv": b"1"}, {})
    mine = {"a.csv": b"edited", "a.kept-1.csv": b"older", "b.csv": b"mine", "stale.csv": b"edited"}
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    kept = outputs.publish(tmp_path, {"a.csv": b"2", "b.csv": b"2"}, {})
    assert {p.name: p.read_bytes() for p in kept} == {
        "a.kept-2.csv": b"edited",
        "b.kept-1.csv": b"mine",
    }
    assert sorted(contents(tmp_path).values()) == sorted([b"2", b"2", *mine.values()])


def test_files_in_subfolders_are_replaced_kept_and_removed_like_any_other(tmp_path):
    outputs.publish(tmp_path, dict.fromkeys(["in/a/gone.csv", "in/b/edited.csv"], b"1"), {})
    (tmp_path / "in/b/edited.csv").write_bytes(b"mine")
    (kept,) = outputs.publish(tmp_path, {"in/b/edited.csv": b"2"}, {})
    assert (kept, kept.read_bytes()) == (tmp_path / "in/b/edited.kept-1.csv", b"mine")
    assert outputs.untouched_files(tmp_path) == {"in/b/edited.csv", outputs.RECORD}
    assert not (tmp_path / "in/a").exists()


def test_a_failed_write_into_subfolders_is_undone(tmp_path, monkeypatch):
    outputs.publish(tmp_path, {"in/a/x.csv": b"1", "in/b/y.csv": b"1"}, {})
    before, replace = (snapshot(tmp_path), {*tmp_path.rglob("*")}), os.replace

    def fail_at_the_record(source, target):
        if Path(source).parent.name == "new" and Path(source).name == outputs.RECORD:
            raise KeyboardInterrupt
        replace(source, target)

    monkeypatch.setattr(os, "replace", fail_at_the_record)
    with pytest.raises(KeyboardInterrupt):
        outputs.publish(tmp_path, {"in/a/x.csv": b"2", "in/c/z.csv": b"2"}, {})
    assert (snapshot(tmp_path), {*tmp_path.rglob("*")}) == before


def test_a_record_has_no_say_over_files_outside_its_folder(tmp_path):
    (tmp_path / "mine.csv").write_bytes(b"1")
    (folder := tmp_path / "run").mkdir()
    record = {"format": 1, "files": {"../mine.csv": outputs.checksum(b"1")}}
    (folder / outputs.RECORD).write_bytes(json.dumps(record).encode())
    outputs.publish(folder, {"a.csv": b"2"}, {})
    assert (tmp_path / "mine.csv").read_bytes() == b"1"


def test_overwrite_keeps_no_copy(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"mine")
    outputs.publish(tmp_path, {"a.csv": b"2"}, {}, overwrite=True)
    assert contents(tmp_path) == {"a.csv": b"2"}


@pytest.mark.parametrize(
    "record", [b"", b"{", b"[]", b'{"format": 1}', b'{"format": 2, "files": {}}']
)
def test_with_an_unreadable_record_everything_counts_as_the_users(tmp_path, record):
    (tmp_path / outputs.RECORD).write_bytes(record)
    (tmp_path / "a.csv").write_bytes(b"1")
    kept = outputs.publish(tmp_path, {"a.csv": b"2"}, {})
    assert [path.read_bytes() for path in kept] == [b"1", record]


def test_a_full_disk_leaves_the_last_run_whole(tmp_path, monkeypatch):
    before = {"a.csv": b"1", "b.csv": b"1"}
    outputs.publish(tmp_path, before, {})
    write = Path.write_bytes

    def fail_at_b(path, content):
        if path.name == "b.csv":
            raise OSError("No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fail_at_b)
    with pytest.raises(OSError, match="No space"):
        outputs.publish(tmp_path, {"a.csv": b"2", "b.csv": b"2"}, {})
    assert contents(tmp_path) == before


def test_text_in_a_csv_cannot_become_a_formula():
    table = pd.DataFrame({"=name": ["=1+1", "--+", "-1", "AVB+PVC"], "x": [-1e-9, -2.5, 1 / 3, 4]})
    lines = outputs.csv_bytes(table).decode().splitlines()
    assert lines == ["'=name,x", "'=1+1,0.0", "'--+,-2.5", "-1,0.33333", "AVB+PVC,4.0"]


# Format 1, byte for byte. Every later release has to read it.
FORMAT_1 = {
    "s.csv": b"sigma,ed\n8,0.5\n",
    "s.json": json.dumps(
        {
            "format": 1,
            "command": "paper-lib reproduce x",
            "seed": 0,
            "parameters": {"grid": [8]},
            "sha256": "d028eee37c23cd4049e1205f4a0a29bba57905bdee7c80099033ef1bb940b419",
        },
        indent=1,
    ).encode()
    + b"\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, content in FORMAT_1.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def test_a_stored_result_is_loaded_only_for_its_own_parameters(folder):
    table = stored.load("s", {"grid": (8,)}, folder)
    assert table.to_dict("records") == [{"sigma": 8, "ed": 0.5}]
    assert stored.encode("s", table, "paper-lib reproduce x", 0, {"grid": [8]}) == FORMAT_1
    assert stored.load("s", {"grid": (6,)}, folder) is None
    assert stored.load("other", {"grid": (8,)}, folder) is None


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("s.csv", b"sigma,ed\n8,0.4\n", "has changed"),
        ("s.json", b"{", "cannot read"),
        ("s.json", b'{"format": 2}', "upgrade"),
    ],
)
def test_a_damaged_stored_result_is_reported(folder, name, content, message):
    (folder / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        stored.load("s", {"grid": [8]}, folder)


KILLED = """
import os, sys
from pathlib import Path
from paper_lib.files import outputs

left = int(sys.argv[2])
def dying(change):
    def counted(*paths, **options):
        global left
        if (left := left - 1) < 0:
            os._exit(9)
        return change(*paths, **options)
    return counted
os.replace, os.rename, os.unlink = map(dying, (os.replace, os.rename, os.unlink))
outputs.publish(Path(sys.argv[1]), {"a.csv": b"2", "mine.csv": b"2", "new.csv": b"2"}, {"run": 2})
"""


@pytest.mark.slow
@pytest.mark.parametrize("by_claims", [False, True])
def test_a_kill_at_any_step_leaves_one_whole_run_to_the_next_command(tmp_path, by_claims):
    seen = []
    for step in range(12):
        folder = tmp_path / str(step) / "study"
        outputs.publish(folder, {"a.csv": b"1", "gone.csv": b"1"}, {"run": 1})
        (folder / "mine.csv").write_bytes(b"mine")
        subprocess.run([sys.executable, "-c", KILLED, folder, str(step)], check=False)
        if by_claims:
            cli.main(["claims", "--out", str(folder.parent)])
        else:
            outputs.publish(folder, {"a.csv": b"3"}, {"run": 3})
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
        seen.append(run := json.loads(files.pop(outputs.RECORD))["run"])
        assert [*files.values()].count(b"mine") == 1
        assert {content for content in files.values() if content != b"mine"} == {b"%d" % run}
        assert len(outputs.untouched_files(folder)) == len(files)
    assert {*seen} == ({1, 2} if by_claims else {3})


def test_a_full_disk_names_the_folder_and_leaves_it_as_it_was(tmp_path, monkeypatch):
    outputs.publish(tmp_path, {"a.csv": b"1"}, {})

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(OSError, match=re.escape(f"cannot write to {tmp_path}: No space")):
        outputs.publish(tmp_path, {"a.csv": b"2"}, {})
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", outputs.RECORD}


def half_written(folder):
    """Leave a write as a kill does, after it has replaced one file and renamed a user's."""
    outputs.publish(folder, {"a.csv": b"1"}, {"run": 1})
    (folder / "mine.csv").write_bytes(b"mine")
    subprocess.run([sys.executable, "-c", KILLED, folder, "4"], check=False)
    assert (folder / "a.csv").read_bytes() == (folder / "mine.csv").read_bytes() == b"2"
    (plan,) = folder.glob(".writing-*/undo.json")
    return plan


@pytest.mark.parametrize(
    "damaged", [b"", b'{"format": 1, "steps": {"a.c', bytes(99), b'{"format": 1, "steps": [1]}']
)
def test_a_damaged_plan_stops_no_write_and_loses_no_file(damaged, tmp_path, capsys):
    half_written(tmp_path).write_bytes(damaged)

    outputs.publish(tmp_path, {"a.csv": b"3"}, {"run": 3})

    assert (tmp_path / "a.csv").read_bytes() == b"3"
    assert not [*tmp_path.glob(".writing*")]
    places = {content: path for path, content in snapshot(tmp_path).items()}
    assert b"mine" in places
    assert str(places[b"1"].parent) in capsys.readouterr().err


def test_a_plan_of_a_later_release_is_left_alone(tmp_path):
    half_written(tmp_path).write_bytes(b'{"format": 2}')
    before = snapshot(tmp_path)
    with pytest.raises(InputError, match="upgrade"):
        outputs.mend(tmp_path)
    assert snapshot(tmp_path) == before


@pytest.fixture
def flushed(monkeypatch):
    """The file numbers of all that has been flushed. They stay the same in a rename."""
    numbers = set()
    monkeypatch.setattr(os, "fsync", lambda descriptor: numbers.add(os.fstat(descriptor).st_ino))
    return numbers


@posix_only
def test_the_plan_and_all_that_it_needs_are_on_the_drive_before_any_step(
    tmp_path, monkeypatch, flushed
):
    outputs.publish(tmp_path, {"a.csv": b"1"}, {})
    flushed.clear()
    replace, unflushed = os.replace, []

    def watched(source, target):
        (plan,) = tmp_path.glob(".writing-*/undo.json")
        needed = [tmp_path, plan.parent, *plan.parent.rglob("*")]
        unflushed.append([path for path in needed if path.stat().st_ino not in flushed])
        replace(source, target)

    monkeypatch.setattr(os, "replace", watched)
    outputs.publish(tmp_path, {"a.csv": b"2"}, {})
    assert unflushed == [[], []]


@pytest.mark.parametrize("write", [outputs.replace, outputs.create])
def test_a_single_file_is_flushed_too(write, tmp_path, flushed):
    write(tmp_path / "reading.json", b"{}")
    assert (tmp_path / "reading.json").stat().st_ino in flushed


def test_a_drive_that_cannot_flush_is_still_written_to(tmp_path, monkeypatch):
    def refuse(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", refuse)
    outputs.publish(tmp_path, {"a.csv": b"1"}, {})
    assert contents(tmp_path) == {"a.csv": b"1"}


@pytest.fixture
def no_locks(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)


@pytest.mark.usefixtures("no_locks")
def test_without_locks_a_second_run_waits_for_a_write_in_progress(tmp_path, monkeypatch):
    outputs.publish(tmp_path, {"a.csv": b"1", "b.csv": b"1"}, {})
    replace, has_looked = os.replace, threading.Event()
    second = threading.Thread(target=lambda: (outputs.mend(tmp_path), has_looked.set()))

    def start_the_second_half_way(source, target):
        if Path(target).name == "b.csv" and not second.ident:
            second.start()
            has_looked.wait()  # until it has either ended or begun to wait
        replace(source, target)

    monkeypatch.setattr(os, "replace", start_the_second_half_way)
    monkeypatch.setattr("time.sleep", lambda _: has_looked.set())
    outputs.publish(tmp_path, {"a.csv": b"2", "b.csv": b"2"}, {})
    second.join()
    assert contents(tmp_path) == {"a.csv": b"2", "b.csv": b"2"}


@pytest.mark.usefixtures("no_locks")
def test_without_locks_a_killed_run_does_not_keep_its_turn(tmp_path, monkeypatch):
    half_written(tmp_path)
    (tmp_path / locking.LOCK_FILE).write_bytes(b"a killed run")
    monkeypatch.setattr(locking, "_LONGEST_TURN", 0)
    outputs.mend(tmp_path)
    assert contents(tmp_path) == {"a.csv": b"1", "mine.csv": b"mine"}
