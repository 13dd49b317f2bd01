import os
import signal
import time

import psutil
import pytest
from conftest import posix_only, snapshot

from paper_lib import catalog
from paper_lib.command import batch, cli, runner
from paper_lib.files import outputs

NAME, PREPRINT = "04_rakowski2013", "03_rakowski2013_preprint"
WRITE_A_TABLE = "import pandas as pd\nrun.table('table1', pd.DataFrame([run.setting]))"
BOTH = ("paper_lib", "reproduce", "--workers", 2, NAME, PREPRINT)


@pytest.fixture
def started(monkeypatch, tmp_path):
    """What the command would have run."""
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(batch, "side_by_side", lambda jobs, _: batch.in_turn(jobs))
    monkeypatch.setattr(
        runner, "reproduce", lambda n, p, out, _: calls.append((n.name, p, str(out)))
    )
    return calls


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("reproduse", "did you mean 'reproduce'"),
        ("reproduce rakowski2013 rakowsky2013", "did you mean '04_rakowski2013'"),
        ("reproduce preprint", "did you mean '03_rakowski2013_preprint'"),
        ("reproduce -p sigam 6", "did you mean 'sigma'"),
        ("reproduce -p variant corected", "did you mean 'corrected'"),
        ("reproduce -p eta -1", "nearest valid value is 0.001"),
        ("reproduce -p q_s -1e-3", "nearest valid value is 0"),
        ("reproduce -p sigma six", "must be a number from 0 to 100 mV"),
        ("reproduce -p strong_input AVB+PCV", "did you mean 'PVC'"),
        ("reproduce -p excitatory AVA-Eb", "did you mean 'AVA->Eb'"),
        ("reproduce rakowski2017 -p sigma 6", "unknown parameter 'sigma'"),
        ("reproduce -p g 5/0", "the bottom of g must be from 0.001"),
        ("reproduce -p wiring varshny", "did you mean 'varshney'"),
        ("reproduce -p lesions nowhere.csv", "nowhere.csv: No such file"),
        ("reproduce -p lesions a-file", "one column each for removed, touch, response"),
        ("reproduce -p seed 1.5", "whole number"),
        ("reproduce -p sigma 4 -p sigma 6", "given twice"),
        ("reproduce -p sigma", "expected 2 arguments"),
        ("reproduce --scale papr", "did you mean 'paper'"),
        ("reproduce --workers -2", "nearest valid value is 0"),
        ("reproduce --worker 2", "did you mean '--workers'"),
        ("reproduce --out a-file/below", "a-file is not a folder"),
        ("claims --out nowhere", "run `paper-lib reproduce --out nowhere`"),
        ("course a-file", "a-file is not a folder; choose another place"),
        ("course", "required: DIR"),
        ("course one two", "unexpected argument 'two'"),
        ("list extra", "unexpected argument"),
        ("", "required"),
    ],
)
def test_bad_input_stops_before_any_work_with_one_line(words, message, started, tmp_path, capsys):
    (tmp_path / "a-file").touch()
    assert cli.main(words.split()) == 2
    line, *example = capsys.readouterr().err.splitlines()
    assert message in line
    assert bool(example) == ("lesions a-file" in words)  # An empty table gets the plain format.
    assert started == []
    assert [path.name for path in tmp_path.iterdir()] == ["a-file"]


def test_names_and_options_come_in_any_order(started):
    words = (
        "reproduce rakowski2013 -p sigma 6 03_rakowski2013_preprint --scale paper 04_rakowski2013"
    )
    assert cli.main(words.split()) == 0
    parameters = {"sigma": 6.0, "scale": "paper"}
    assert started == [(NAME, parameters, "runs"), ("03_rakowski2013_preprint", parameters, "runs")]


@pytest.mark.parametrize("words", ["variant as_printed", "q_s 2", "q_e 2", "eta 0.001", "eta 100"])
def test_a_value_that_suits_the_2013_notebooks_still_runs_them_all(words, started):
    assert cli.main(["reproduce", "-p", *words.split()]) == 0
    assert len(started) == len(catalog.notebooks())


def test_list_shows_every_parameter_with_its_default_and_unit(capsys):
    assert cli.main(["list"]) == 0
    heading, _, listing = capsys.readouterr().out.partition("\n\n")
    assert "-p NAME VALUE" in heading
    lines = [" ".join(line.split()) for line in listing.splitlines()]
    assert lines.count("sigma 8.0 mV, extra drive of a strong input") == 2
    assert sum(bool(line) for line in lines) == sum(
        len(n.defaults) + 1 for n in catalog.notebooks()
    )


def test_claims_prefers_the_users_run_to_the_releases(started, tmp_path, capsys):
    assert cli.main(["claims"]) == 0
    assert "rakowski2013_preprint" in capsys.readouterr().out
    (tmp_path / "runs/mine").mkdir(parents=True)
    header = "id,source,claim,paper,ours,tolerance,status,note\n"
    (tmp_path / "runs/mine/claims.csv").write_text(header + "a,Fig. 1,x,1,2,exact,differs,why\n")
    assert cli.main(["claims"]) == 0
    assert capsys.readouterr().out.splitlines()[-1].split() == ["mine", "0", "0", "1", "0"]


def meet(mine, other):
    """A cell that writes its kernel's process number to one file, and waits for another file."""
    return (
        f"import os, pathlib, time\npathlib.Path({str(mine)!r}).write_text(str(os.getpid()))\n"
        f"end = time.monotonic() + 120\nwhile not os.path.exists({str(other)!r}):\n"
        "    assert time.monotonic() < end\n    time.sleep(0.1)"
    )


def test_failed_runs_are_all_reported_and_leave_the_last_outputs_whole(checkout):
    """The two notebooks of each run can end only if they run at the same time."""
    runs = checkout.root / "runs"
    progress = "import sys\nfor n in 1, 2: print(f'\\rsearch: {n}/2', end='', file=sys.stderr)"
    for name, other in ((NAME, PREPRINT), (PREPRINT, NAME)):
        meeting = meet(checkout.root / name, checkout.root / other)
        checkout.shorten(name, WRITE_A_TABLE, meeting, progress, "run.finish()")
    status, output = checkout.run(*BOTH, "-p", "sigma", "6", "-p", "strong_input", "none")
    assert status == 0, output
    assert "as_run,6.0,0.6,0.1,0.1,1.05,()," in (runs / "rakowski2013/table1.csv").read_text()
    assert {f"{NAME}: search: 2/2", f"{PREPRINT}: search: 2/2"} <= set(output.splitlines())
    before = snapshot(runs)

    checkout.shorten(NAME, WRITE_A_TABLE, "1 / 0", "run.finish()")
    checkout.shorten(PREPRINT, WRITE_A_TABLE, "import os; os._exit(1)", "run.finish()")
    status, output = checkout.run(*BOTH, "connectome")
    assert status == 1
    assert sorted(output.splitlines()[-2:]) == [
        f"paper-lib: {PREPRINT} failed: its Python process died, perhaps for lack of memory",
        f"paper-lib: {NAME} failed in cell [5] (1 / 0): ZeroDivisionError: division by zero",
    ]
    assert "Running 00" not in output
    assert snapshot(runs) == before


@posix_only
@pytest.mark.parametrize(
    ("names", "send", "interrupt"),
    [([NAME, PREPRINT], "killpg", signal.SIGINT), ([NAME], "kill", signal.SIGTERM)],
)
def test_an_interrupt_ends_every_kernel_and_changes_no_output(names, send, interrupt, checkout):
    runs = checkout.root / "runs"
    outputs.publish(runs / "rakowski2013", {"table1.csv": b"earlier"}, {})
    before, marks = snapshot(runs), [checkout.root / name for name in names]
    for mark in marks:
        checkout.shorten(mark.name, WRITE_A_TABLE, meet(mark, checkout.root / "never"))
    process = checkout.start("paper_lib", "reproduce", *names, "--workers", 2)
    while not all(m.exists() and m.read_text() for m in marks) and process.poll() is None:
        time.sleep(0.1)
    getattr(os, send)(process.pid, interrupt)
    output, _ = process.communicate(timeout=60)
    assert process.returncode == 130, output
    assert "Traceback" not in output
    assert snapshot(runs) == before
    for mark in marks:
        assert not psutil.pid_exists(int(mark.read_text()))
