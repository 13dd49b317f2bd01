"""Ctrl-C at awkward moments. Each test makes its moment, so none depends on a delay."""

import re
import signal
import sys
import time
import weakref
from contextlib import suppress

import psutil
import pytest
from conftest import posix_only

from paper_lib.command import cli

INTERRUPTED = 130


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def long_work():
    for _ in range(3000):
        time.sleep(0.01)
    raise SystemExit("the interrupt was lost")


def swallowed():
    with suppress(KeyboardInterrupt):
        ctrl_c()
    long_work()


def in_a_callback():
    """Python can only print an error there. Matplotlib and Numba have many such callbacks."""
    weakref.finalize(set(), ctrl_c)
    long_work()


def turned_into_another_error():
    try:
        ctrl_c()
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None


@pytest.fixture
def status_of(monkeypatch):
    def run_as_the_command(work):
        monkeypatch.setattr(cli, "_list", lambda _: work())
        return cli.main(["list"])

    return run_as_the_command


@pytest.mark.parametrize("work", [swallowed, in_a_callback, turned_into_another_error])
def test_an_interrupt_ends_the_command_whatever_a_library_does_with_it(
    work, status_of, monkeypatch, capsys
):
    monkeypatch.setattr(sys, "unraisablehook", sys.__unraisablehook__)
    assert status_of(work) == INTERRUPTED
    assert "Traceback" not in capsys.readouterr().err
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_interrupt_does_not_cut_the_clean_up_short(status_of):
    cleaned = []

    def work():
        try:
            ctrl_c()
        finally:
            ctrl_c()
            cleaned.append(True)

    assert status_of(work) == INTERRUPTED
    assert cleaned


def test_a_clean_up_that_hangs_can_be_interrupted_in_the_end(status_of, monkeypatch):
    ran_on = []

    def work():
        try:
            ctrl_c()
        finally:
            monkeypatch.setattr("paper_lib.command.interrupts._PATIENCE", -1)
            ctrl_c()
            ran_on.append(True)

    assert status_of(work) == INTERRUPTED
    assert not ran_on


# Each runs before the command, and arranges for Ctrl-C to reach it at one moment.
AS_THE_KERNEL_STARTS = """
from jupyter_client.provisioning import local_provisioner
launch = local_provisioner.launch_kernel

def launch_and_interrupt(*arguments, **options):
    kernel = launch(*arguments, **options)
    with open("kernels", "a") as file:
        print(kernel.pid, file=file)
    ctrl_c()
    return kernel

local_provisioner.launch_kernel = launch_and_interrupt
"""
AS_A_PROCESS_STARTS = "os.register_at_fork(after_in_child=ctrl_c)"
AS_PYTHON_ENDS = "import atexit; atexit.register(ctrl_c)"
PROGRAM = """
import os, signal
from paper_lib.__main__ import main

def ctrl_c():
    os.killpg(0, signal.SIGINT)

{moment}
raise SystemExit(main())
"""


@posix_only
@pytest.mark.parametrize(
    ("moment", "words"),
    [
        pytest.param(AS_THE_KERNEL_STARTS, "reproduce connectome", id="kernel"),
        pytest.param(
            AS_A_PROCESS_STARTS,
            "reproduce connectome iwasaki2004 --workers 2",
            id="fork",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks"),
        ),
        pytest.param(AS_PYTHON_ENDS, "--version", id="exit"),
    ],
)
def test_an_interrupt_leaves_no_traceback_and_no_kernel(moment, words, checkout):
    (checkout.root / "program.py").write_text(PROGRAM.format(moment=moment))
    (kernels := checkout.root / "kernels").touch()
    status, output = checkout.run("program", *words.split())
    assert status == INTERRUPTED, output
    # The interrupt may come between such a line and its end.
    others = re.sub(r"Running \w+\n?", "", output).splitlines()
    assert len(others) == 1, output
    assert not any(psutil.pid_exists(int(pid)) for pid in kernels.read_text().split())
