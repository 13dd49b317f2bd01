"""The `paper-lib` command."""

import argparse
import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from paper_lib import catalog, checks, mysteries
from paper_lib.checks import InputError
from paper_lib.command import batch, course, report
from paper_lib.files import outputs
from paper_lib.files.choices import Choices
from paper_lib.files.resources import VERSION
from paper_lib.jobs import cluster, parallel

Values = dict[str, Any]
_DIFFERENT = 3  # the exit status
MOST_AT_ONCE = 2  # notebooks; each has threads and memory of its own
# So that neither core waits at the end. Neighbours need different kernels, and none compiles twice.
_LONGEST_FIRST = ("05_rakowski2017", "04_rakowski2013", "07_your_circuit", "02_dunn2007")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 a notebook or a write failed, 2 bad input, 3 a run that was redone
    came out differently, 130 interrupted.
    """
    # A scheduler's SIGTERM gets the same clean-up as Ctrl-C.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal can show "r²".
    status = 0
    try:
        arguments = _parse(sys.argv[1:] if argv is None else list(argv))
        status = arguments.command(arguments) or 0
        sys.stdout.flush()
    except BrokenPipeError:  # As in `paper-lib claims | head`.
        _stop_printing()
    except batch.EXPECTED_ERRORS as error:
        print(f"paper-lib: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print(
            "paper-lib: interrupted; earlier outputs are whole, and the same command resumes",
            file=sys.stderr,
        )
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
    return status


def _stop_printing() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _list(_: argparse.Namespace) -> None:
    for notebook in catalog.notebooks():
        print(f"{notebook.name}: {notebook.title}")
        for name, default in notebook.defaults.items():
            print(f"  {name:<16} {default!s:<8} {notebook.descriptions[name]}")
        print()


def _reproduce(arguments: argparse.Namespace) -> int:
    if any(name.lower().endswith(".json") for name in arguments.names):
        return _redo(arguments)
    _run_notebooks(arguments)
    return 0


def _redo(arguments: argparse.Namespace) -> int:
    if not all(name.lower().endswith(".json") for name in arguments.names):
        raise InputError("give either notebooks to run or records to redo, and not both at once")
    if arguments.parameters or arguments.scale:
        raise InputError(
            "a run is redone with its own parameters; leave out -p and --scale, "
            "or name the notebook to run it with others"
        )
    if arguments.out is None:
        raise InputError("to redo a run, name a folder for the new one, as in --out redone")
    given = {flag: getattr(arguments, flag) for flag in ("workers", "scheduler", "out")}
    options = {k: catalog.RUN_CHECKS[k](value) for k, value in given.items() if value is not None}
    out = Path(options.pop("out")).expanduser()

    from paper_lib.command import redo  # It loads papermill.

    records = [Path(name).expanduser() for name in arguments.names]
    try:
        all_same = redo.check(records, out, options, arguments.overwrite)
    except BrokenPipeError:  # The comparison was cut short, so it must not pass.
        _stop_printing()
        return 1
    return 0 if all_same else _DIFFERENT


def _run_notebooks(arguments: argparse.Namespace) -> None:
    notebooks = _chosen(arguments.names)
    known = dict.fromkeys(name for notebook in notebooks for name in catalog.rules(notebook.name))
    flags = [(flag, getattr(arguments, flag)) for flag in ("scale", "workers", "scheduler", "out")]
    given: Values = {}
    for name, value in [*arguments.parameters, *(flag for flag in flags if flag[1] is not None)]:
        if given.setdefault(checks.choice("parameter", name, known), value) != value:
            raise InputError(f"{name} is given twice, as {given[name]!r} and {value!r}; keep one")
    for notebook in notebooks:  # What was typed comes first, since a default may load a reader.
        _passed(notebook, given)
    plans = [(notebook, *_plan(notebook, given)) for notebook in notebooks]
    for notebook, _, values in plans:
        outputs.check_folder(values["out"] / catalog.short_name(notebook.name))
    addresses = {values.get("scheduler", "") for *_, values in plans} - {""}
    for address in addresses:
        with cluster.connected(address) as client:
            print(f"Long searches go to {address}, which has {len(client.nthreads())} workers")

    from paper_lib.command import runner  # Loading papermill would delay every refusal.

    jobs = {
        n.name if n.shipped else str(n.path): partial(
            runner.reproduce, n, passed, values["out"], arguments.overwrite
        )
        for n, passed, values in plans
    }
    threads = min(parallel.thread_count(values.get("workers", 0)) for *_, values in plans)
    at_once = min(MOST_AT_ONCE, len(jobs), threads)
    # A long search fills every core by itself. Dask's threads would not survive a fork.
    if at_once == 1 or addresses or any(values.get("scale") == "paper" for *_, values in plans):
        batch.in_turn(jobs)
    else:
        first = {name: jobs[name] for name in _LONGEST_FIRST if name in jobs}
        batch.side_by_side(first | jobs, at_once)


def _chosen(words: Sequence[str]) -> list[catalog.Notebook]:
    chosen: dict[str, catalog.Notebook] = {}
    for notebook in map(catalog.named, words):
        if (other := chosen.setdefault(notebook.name, notebook)).path != notebook.path:
            raise InputError(
                f"{other.path} and {notebook.path} would write the same folder; "
                "run them one at a time, each with its own --out"
            )
    return list(chosen.values()) or catalog.notebooks()


def _passed(notebook: catalog.Notebook, given: Values) -> Values:
    rules = catalog.rules(notebook.name)
    return catalog.checked(notebook.name, {k: v for k, v in given.items() if k in rules})


def _plan(notebook: catalog.Notebook, given: Values) -> tuple[Values, Values]:
    """The parameters to pass to a notebook, and all that it will run with, checked."""
    rules = catalog.rules(notebook.name)
    passed = _passed(notebook, given)
    own = {k: v for k, v in notebook.defaults.items() if k in rules} | notebook.injected
    try:
        with chdir(notebook.path.parent):  # A path in a notebook starts from the notebook.
            own = catalog.checked(notebook.name, {k: v for k, v in own.items() if k not in passed})
    except InputError as error:
        raise InputError(f"{notebook.path}: {error}") from error
    out = Path(passed.get("out", "runs")).expanduser()
    if own.get("out", "runs") != "runs":
        out = notebook.path.parent / Path(own["out"]).expanduser()
    # papermill replaces a cell that it added before, so that cell's values are passed again.
    carried = {key: own[key] for key in notebook.injected if key in own}
    return carried | passed, own | passed | {"out": out}


def _course(arguments: argparse.Namespace) -> None:
    if not arguments.folder.strip():
        raise InputError("DIR must name a folder, such as 'course'")
    print(course.write(Path(arguments.folder).expanduser(), arguments.core))


def _assign(arguments: argparse.Namespace) -> None:
    from paper_lib.command import assign

    assign.write(
        arguments.roster, arguments.folder, arguments.seed, arguments.only, arguments.columns
    )


def _claims(arguments: argparse.Namespace) -> None:
    report.show(arguments.out, arguments.brief)


def _check(arguments: argparse.Namespace) -> None:
    from paper_lib.command import check  # It loads pandas.

    choices = Choices.of(arguments.where, ";".join(arguments.ignore), arguments.columns)
    check.show(arguments.names, arguments.neurons, arguments.kind, arguments.senders, choices)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # Abbreviations are off because a later flag could make one ambiguous and break a script.
        super().__init__(allow_abbrev=False, **options)
        # Otherwise a value such as -1e-3 is taken for an option, and gets the wrong message.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf)")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = _Parser(prog="paper-lib", description="Rerun the papers.")
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(
        required=True, metavar="list|reproduce|check|claims|course|assign"
    )
    for name, command, summary in (
        ("list", _list, "show the notebooks and their parameters"),
        ("reproduce", _reproduce, "run notebooks and write their figures, tables and claims"),
        ("check", _check, "show how your files are read, and what is wrong with them"),
        ("claims", _claims, "print the verdict on each finding, and then the scorecard"),
        ("course", _course, "write the notebooks for students, without solutions"),
        ("assign", _assign, "write graded work for each student or group, and its key"),
    ):
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(command=command)

    add = commands.choices["reproduce"].add_argument
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help="a name, the path of your own copy, or a run.json to redo and compare (default: all)",
    )
    flags = [
        add(
            "-p",
            nargs=2,
            action="append",
            default=[],
            dest="parameters",
            metavar=("KEY", "VALUE"),
            help="set a parameter in each chosen notebook that has it",
        ),
        add("--scale", metavar="quick|paper", help="paper redoes the long searches"),
        add("--out", metavar="DIR", help="where to write (default: runs)"),
        add("--workers", metavar="N", help="threads (default: one for each core)"),
        add("--scheduler", metavar="ADDRESS", help="a Dask scheduler for the long searches"),
        add("--overwrite", action="store_true", help="keep no copy of output files you edited"),
    ]
    add = commands.choices["check"].add_argument
    add(
        "names",
        nargs="+",
        metavar="FILE",
        help="a connectome, ablation or lesion results, or a handout",
    )
    check_flags = [
        add("--neurons", metavar="AVA+AVB", help="the circuit, to check the ablations' names"),
        add("--kind", metavar="chemical|gap", help="for a connectome that does not say"),
        add("--senders", metavar="rows|columns", help="for a matrix that does not say"),
        add("--where", action="append", metavar="laser=yes", help="read only such rows"),
        add(
            "--ignore",
            action="append",
            default=[],
            metavar="HEADING",
            help="a column that does not matter",
        ),
        add("--columns", action="append", metavar="count=HEADING", help="what a column holds"),
    ]
    options = {_reproduce: flags, _check: check_flags}

    commands.choices["claims"].add_argument(
        "--out", metavar="DIR", help="where to read (default: runs, or else this release's results)"
    )
    commands.choices["claims"].add_argument(
        "--brief", action="store_true", help="only the findings, without the claims behind them"
    )

    add = commands.choices["course"].add_argument
    add("folder", metavar="DIR", help="where to write; files that are there already are kept")
    add("--core", action="store_true", help="only the primers and Part 1 of each lesson")

    add = commands.choices["assign"].add_argument
    add("roster", metavar="ROSTER", help="a CSV file or workbook with id, name and maybe group")
    add("folder", metavar="DIR", help="the course folder; files that are there already are kept")
    add("--seed", metavar="FILE", required=True, help="your secret, which is made if it is missing")
    add("--only", metavar="A+B", help=f"some of {', '.join(mysteries.NAMES)} (default: all)")
    add(
        "--columns",
        action="append",
        metavar="id=HEADING",
        help="a column of the roster whose heading we do not know",
    )

    if argv and not argv[0].startswith("-"):
        checks.choice("command", argv[0], commands.choices)
    arguments, extra = parser.parse_known_args(argv)
    for word in extra:
        if arguments.command not in options:
            commands.choices[argv[0]].error(f"unexpected argument {word!r}")
        if word.startswith("-"):
            checks.choice("option", word, [f.option_strings[0] for f in options[arguments.command]])
        arguments.names.append(word)  # argparse misses a name that follows an option.
    return arguments
