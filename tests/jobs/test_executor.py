"""Long runs: checkpoints, interruptions, twin runs and a real Dask cluster on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest
from conftest import posix_only

from paper_lib import notebook
from paper_lib.checks import InputError
from paper_lib.dunn2007 import experiments
from paper_lib.files import outputs
from paper_lib.jobs import checkpoints, cluster
from paper_lib.jobs.executor import Executor


def draws(unit):
    return {"unit": np.int64(unit), "x": np.random.default_rng(unit).random(2), "gap": np.inf}


def refuse(unit):
    raise AssertionError(f"unit {unit} was redone")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_restored_results_are_the_fresh_ones_to_the_last_bit(tmp_path, capsys):
    fresh = Executor(2, folder=tmp_path).map(draws, range(5), "Drawing")
    assert fresh[3]["x"] == draws(3)["x"].tolist()
    assert "Drawing: 5/5" in capsys.readouterr().err
    assert Executor(1, folder=tmp_path).map(refuse, range(5), "Drawing") == fresh
    assert "5 of 5 units are done" in capsys.readouterr().err


def test_each_round_of_a_search_has_its_own_checkpoints(tmp_path):
    for work in (abs, refuse):
        executor = Executor(folder=tmp_path)
        assert [executor.map(work, [-n], "Round") for n in (1, 2)] == [[1], [2]]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text, _: text[:-9],
        lambda text, _: "",
        lambda text, _: "[]",
        lambda text, _: text.replace('"unit": 0', '"unit": 7'),
        lambda _, neighbour: neighbour,
    ],
)
def test_a_damaged_checkpoint_is_reported_and_redone(damage, tmp_path, capsys):
    whole, redone = Executor(folder=tmp_path).map(draws, range(3), "Drawing"), []
    first, second, _ = sorted(tmp_path.iterdir())
    first.write_text(damage(first.read_text(), second.read_text()))
    again = Executor(folder=tmp_path).map(
        lambda n: redone.append(n) or draws(n), range(3), "Drawing"
    )
    assert (again, redone) == (whole, [0])
    assert f"{first} is damaged" in capsys.readouterr().err


def test_checkpoints_of_format_1_open_and_later_ones_are_refused(tmp_path):
    digest = "8892fd7f5bf722225907ded9a08473263b26f49c8f3b4df3dae0c3cd0e97c6cf"
    record = {"format": 1, "key": "a/b/c.json", "sha256": digest, "result": [1.5, {"x": None}]}
    (path := tmp_path / "c.json").write_text(json.dumps(record))
    assert checkpoints.load(path, "a/b/c.json") == [1.5, {"x": None}]
    path.write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="upgrade"):
        checkpoints.load(path, "a/b/c.json")


def test_runs_that_publish_together_leave_one_whole_set_of_files(tmp_path):
    def publish(n):
        for _ in range(15):
            kept.extend(outputs.publish(tmp_path, {f"{k}.csv": bytes([n]) for k in range(9)}, {}))

    kept, threads = [], [threading.Thread(target=publish, args=[n]) for n in range(3)]
    for step in ("start", "join"):
        for thread in threads:
            getattr(thread, step)()
    assert not kept
    assert len({path.read_bytes() for path in tmp_path.glob("*.csv")}) == 1


# Units from the fourth on wait at a gate, so that a test can stop the run half way.
SEARCH = """
import pathlib, time, numpy as np, pandas as pd
root = pathlib.Path({root!r})
def work(unit):
    while unit > 2 and not (root / "gate").exists():
        time.sleep(0.02)
    with open(root / "log", "a") as log:
        print(unit, file=log)
    return np.random.default_rng([seed, unit]).random()
def search(executor):
    return pd.DataFrame({{"x": executor.map(work, range(6), "Drawing")}})
run.long_search("toy", {{"seed": seed}}, search)
run.finish()
"""


@pytest.fixture
def toy(checkout):
    checkout.shorten("02_dunn2007", SEARCH.format(root=str(checkout.root)))
    processes = []

    def start(*more):
        words = "paper_lib", "reproduce", "dunn2007", "--scale", "paper", *more
        processes.append(checkout.start(*words))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()


def finished(process, root, seed=0):
    output, _ = process.communicate(timeout=120)
    assert process.returncode == 0, output
    unbroken = [np.random.default_rng([seed, unit]).random() for unit in range(6)]
    np.testing.assert_allclose(pd.read_csv(root / "runs/dunn2007/toy.csv").x, unbroken, 1e-5)
    return output


@pytest.mark.parametrize("stop", [pytest.param("interrupt", marks=posix_only), "kill"])
def test_the_same_command_resumes_and_another_does_not(stop, toy, checkout):
    root, process = checkout.root, toy()
    wait_for(lambda: len([*root.glob("runs/.checkpoints/*/*/*.json")]) == 3)
    process.send_signal(signal.SIGINT) if stop == "interrupt" else process.kill()
    process.communicate(timeout=120)  # The kernel shares this pipe, so it has gone too.
    (root / "gate").touch()
    if stop == "interrupt":
        assert "Resuming" not in finished(toy("-p", "seed", 1), root, seed=1)
    (root / "log").unlink()
    output = finished(toy("--workers", 1), root)
    assert "Resuming: 3 of 6" in output
    assert "left]" in output
    assert (root / "log").read_text().split() == ["3", "4", "5"]
    assert not (root / "runs/.checkpoints").exists()


def test_two_runs_at_once_both_finish(toy, checkout):
    (checkout.root / "gate").touch()
    for process in [toy(), toy()]:
        finished(process, checkout.root)
    assert not [*checkout.root.glob("runs/**/*.kept-*")]


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture
def dask(tmp_path, monkeypatch):
    """A scheduler's address, and its two worker processes."""
    # Dask then gives a unit up at the first death of a worker, and not only at the fourth.
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    address, file, processes = free_address(), tmp_path / "scheduler.json", []

    def start(*words):
        local = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--host", "127.0.0.1"]
        command = [sys.executable, "-m", "dask", *words, *local]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", address.rpartition(":")[2], "--scheduler-file", file)
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
        wait_for(file.exists)
        with cluster.connected(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_result(dask, toy, checkout, tmp_path):
    (address, workers), jobs = dask, experiments.PAPER.main_jobs(2.5)[:4]
    victim, begun = workers[0].pid, tmp_path / "begun"

    def work(job):
        if os.getpid() == victim:
            begun.touch()
            time.sleep(600)
        return experiments.one_run(job, 0)

    killer = threading.Thread(target=lambda: (wait_for(begun.exists), workers[0].kill()))
    killer.start()
    remote = Executor(scheduler=address).map(work, jobs, "Annealing")
    killer.join()
    assert workers[0].wait() == (1 if os.name == "nt" else -signal.SIGKILL)
    assert remote == Executor().map(work, jobs, "Annealing")

    (checkout.root / "gate").touch()
    assert "1 worker" in finished(toy("--scheduler", address), checkout.root)


@pytest.mark.slow
def test_a_unit_that_kills_its_workers_is_given_up_when_the_rest_are_saved(
    dask, tmp_path, monkeypatch
):
    (address, _), folder = dask, tmp_path / "checkpoints"
    monkeypatch.setattr(cluster, "_MOST_SENDINGS", 1)
    killed = tmp_path / "killed"

    def work(unit):
        if unit == 0:
            killed.touch()
            os._exit(1)
        while not killed.exists():
            time.sleep(0.02)
        return unit

    with pytest.raises(RuntimeError, match="1 of the units"):
        Executor(scheduler=address, folder=folder).map(work, range(2), "Work")
    assert len([*folder.iterdir()]) == 1


def test_an_absent_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "_PATIENCE", 0.2)
    with pytest.raises(InputError, match="no Dask scheduler answers"):
        Executor(scheduler=free_address()).map(abs, [1], "Work")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"):
        Executor(scheduler=free_address()).map(abs, [1], "Work")


@pytest.mark.parametrize("address", ["localhost", "http://localhost:8787", "localhost:99999", 8786])
def test_a_malformed_address_is_refused_unused(address):
    with pytest.raises(InputError, match="a host and a port"):
        cluster.check_address(address)


def test_a_long_search_may_do_without_an_executor(tmp_path):
    parameters = {"start_distance": 2.5, "seed": 0, "scale": "paper", "workers": 1, "out": tmp_path}
    run = notebook.Run("02_dunn2007", parameters)
    assert run.long_search("plain", {}, lambda x=3: pd.DataFrame({"x": [x]})).x[0] == 3
    given = run.long_search("shared", {}, lambda e: pd.DataFrame({"x": e.map(abs, [-2], "Work")}))
    assert given.x[0] == 2
    assert len([*tmp_path.glob(".checkpoints/*/shared-*/*.json")]) == 1
