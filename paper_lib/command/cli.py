"""The `paper-lib` command."""

import argparse
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from paper_lib import catalog, checks, mysteries
from paper_lib.checks import InputError
from paper_lib.command import batch, course, interrupts, report
from paper_lib.files import outputs
from paper_lib.files.choices import Choices, headings
from paper_lib.files.resources import VERSION
from paper_lib.jobs import cluster, parallel

Values = dict[str, Any]
_DIFFERENT = 3  # the exit status
MOST_AT_ONCE = 2  # notebooks; each has threads and memory of its own
# So that neither core waits at the end. Neighbours need different kernels, and none compiles twice.
_LONGEST_FIRST = (
    "05_rakowski2017",
    "04_rakowski2013",
    "07_your_circuit",
    "02_dunn2007",
    "01_iwasaki2004",
    "03_rakowski2013_preprint",
    "06_sign_consensus",
    "00_connectome",
)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 a notebook or a write failed, 2 bad input, 3 a run that was redone
    came out differently, 130 interrupted.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal can show "r²".
    status = 0
    try:
        with interrupts.handled():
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
            "paper-lib: interrupted. Files from earlier runs are unharmed. "
            "To continue, run the same command again.",
            file=sys.stderr,
        )
        return 130
    return status


def _stop_printing() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _list(_: argparse.Namespace) -> None:
    print("Under each notebook are its parameters: the name, the default value and the meaning.")
    print("To change one: paper-lib reproduce NOTEBOOK -p NAME VALUE\n")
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
    if arguments.only:
        raise InputError("a run is redone whole; leave out --only, or name the notebook")
    if arguments.parameters or arguments.scale:
        raise InputError(
            "a run is redone with its own parameters; leave out -p and --scale, "
            "or name the notebook to run it with others"
        )
    if arguments.out is None:
        raise InputError("to redo a run, name a folder for the new one, as in --out redone")
    options = {}
    for flag, value in _given_flags(arguments, "workers", "scheduler", "out"):
        options[flag] = catalog.RUN_CHECKS[flag](value)
    out = Path(options.pop("out")).expanduser()

    from paper_lib.command import redo  # It loads papermill.

    records = [Path(name).expanduser() for name in arguments.names]
    try:
        all_same = redo.check(records, out, options, arguments.overwrite)
    except BrokenPipeError:  # The comparison was cut short, so it must not pass.
        _stop_printing()
        return 1
    return 0 if all_same else _DIFFERENT


def _given_flags(arguments: argparse.Namespace, *flags: str) -> list[tuple[str, Any]]:
    """Those of `flags` that the user typed, each with its value."""
    values = vars(arguments)
    return [(flag, values[flag]) for flag in flags if values[flag] is not None]


def _run_notebooks(arguments: argparse.Namespace) -> None:
    wanted = _wanted_outputs(arguments)
    notebooks = _chosen(arguments.names)
    known = dict.fromkeys(name for notebook in notebooks for name in catalog.rules(notebook.name))
    flags = _given_flags(arguments, "scale", "workers", "scheduler", "out")
    given: Values = {}
    for name, value in [*arguments.parameters, *flags]:
        checks.choice("parameter", name, known)
        if name in given and given[name] != value:
            raise InputError(f"{name} is given twice, as {given[name]!r} and {value!r}; keep one")
        given[name] = value
    for notebook in notebooks:  # What was typed comes first, since a default may load a reader.
        _passed(notebook, given)
    plans = [(notebook, *_plan(notebook, given)) for notebook in notebooks]
    for notebook, _, values in plans:
        outputs.check_folder(values["out"] / catalog.short_name(notebook.name))
    addresses = {values.get("scheduler", "") for *_, values in plans} - {""}
    for address in addresses:
        with cluster.connected(address) as client:
            print(f"Long searches go to {address}, which has {len(client.nthreads())} workers")

    if wanted:
        _run_only(plans, wanted, arguments.overwrite)
        return

    from paper_lib.command import runner  # Loading papermill would delay every refusal.

    jobs = {}
    for notebook, passed, values in plans:
        label = notebook.name if notebook.shipped else str(notebook.path)
        out = values["out"]
        jobs[label] = partial(runner.reproduce, notebook, passed, out, arguments.overwrite)
    threads = min(parallel.thread_count(values.get("workers", 0)) for *_, values in plans)
    at_once = min(MOST_AT_ONCE, len(jobs), threads)
    # A long search fills every core by itself. Dask's threads would not survive a fork.
    if at_once == 1 or addresses or any(values.get("scale") == "paper" for *_, values in plans):
        batch.in_turn(jobs)
    else:
        first = {name: jobs[name] for name in _LONGEST_FIRST if name in jobs}
        batch.side_by_side(first | jobs, at_once)


def _wanted_outputs(arguments: argparse.Namespace) -> list[str]:
    """The figures and tables that --only names, each once. Without that option, none."""
    wanted = [name for value in arguments.only for name in checks.words(value)]
    if arguments.only and not (wanted and arguments.names):
        raise InputError(
            "--only needs a notebook and its figures or tables, "
            "as in `paper-lib reproduce rakowski2013 --only fig2+table3`"
        )
    for word in arguments.names:
        if wanted and re.fullmatch(r"(fig|table)\d+", word):
            raise InputError(f"join the names with +, as in --only {'+'.join([*wanted, word])}")
    return list(dict.fromkeys(wanted))


def _run_only(
    plans: Sequence[tuple[catalog.Notebook, Values, Values]], names: list[str], overwrite: bool
) -> None:
    gc.set_threshold(*batch.COLLECT_SELDOM)
    from paper_lib.notebook import excerpts

    for notebook, _, _ in plans:
        excerpts.check_names(notebook, names)

    from paper_lib.command import only  # It loads Matplotlib and pandas.

    jobs = {}
    for notebook, passed, values in plans:
        out = values["out"]
        for name in names:
            outputs.check_folder(only.folder_of(out, notebook, name))
        label = f"{notebook.name}, for {', '.join(names)}"
        jobs[label] = partial(only.reproduce, notebook, names, passed, out, overwrite)
    batch.in_turn(jobs)


def _chosen(words: Sequence[str]) -> list[catalog.Notebook]:
    chosen: dict[str, catalog.Notebook] = {}
    for notebook in map(catalog.named, words):
        other = chosen.setdefault(notebook.name, notebook)
        if other.path != notebook.path:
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
    if arguments.use == "masters" and (arguments.core or arguments.source is not None):
        raise InputError("--masters writes our whole lessons, so it takes no --core or --from")
    source = None
    if arguments.source is not None:
        if not arguments.source.strip():
            raise InputError("--from must name a folder of notebooks, such as 'masters'")
        source = Path(arguments.source).expanduser()
    folder = Path(arguments.folder).expanduser()
    print(course.write(folder, arguments.core, arguments.use, source))


def _assign(arguments: argparse.Namespace) -> None:
    from paper_lib.command import assign

    assign.write(
        arguments.roster, arguments.folder, arguments.seed, arguments.only, arguments.columns
    )


def _claims(arguments: argparse.Namespace) -> None:
    report.show(arguments.out, arguments.brief)


def _check(arguments: argparse.Namespace) -> None:
    from paper_lib.command import check  # It loads pandas.

    ignore = [*headings(";".join(arguments.ignore))]
    if "" in arguments.ignore:  # a column with no heading
        ignore.append("")
    choices = Choices.of(arguments.where, ignore, arguments.columns)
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
    parser = _Parser(
        prog="paper-lib",
        description="Reproduce four modelling studies of C. elegans circuits, or teach with them.",
        epilog="To start, try `paper-lib reproduce rakowski2013`. For the options of a command, "
        "use `paper-lib COMMAND --help`.",
    )
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(
        required=True, metavar="list|reproduce|check|claims|course|assign"
    )
    for name, command, summary in (
        ("list", _list, "show the notebooks and their parameters"),
        ("reproduce", _reproduce, "run notebooks and write their figures, tables and claims"),
        ("check", _check, "show how your own data files are read, and any faults in them"),
        ("claims", _claims, "show how each paper's findings and numbers compare with ours"),
        ("course", _course, "write the lessons for students, for slides, for print, or to edit"),
        ("assign", _assign, "write graded work for each student or group, and the answer key"),
    ):
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(command=command)

    add = commands.choices["reproduce"].add_argument
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help="a notebook's name or number, as `paper-lib list` shows it, or the path of your own "
        "copy (default: all notebooks). Give the path of a run.json to repeat that run and "
        "compare the results",
    )
    flags = [
        add(
            "-p",
            nargs=2,
            action="append",
            default=[],
            dest="parameters",
            metavar=("KEY", "VALUE"),
            help="set a parameter, as in -p sigma 6, in each chosen notebook that has it; "
            "`paper-lib list` shows the parameters",
        ),
        add(
            "--only",
            action="append",
            default=[],
            metavar="fig2+table3",
            help="make just these figures or tables of a notebook, in the folder runs/only",
        ),
        add(
            "--scale",
            metavar="quick|paper",
            help="quick (the default) loads stored results of the long searches; "
            "paper runs those searches in full",
        ),
        add("--out", metavar="DIR", help="the folder for the results (default: runs)"),
        add("--workers", metavar="N", help="the number of threads (default: one for each core)"),
        add(
            "--scheduler",
            metavar="ADDRESS",
            help="run the long searches on the Dask cluster at this address",
        ),
        add(
            "--overwrite",
            action="store_true",
            help="replace output files that you have edited (by default they are renamed and kept)",
        ),
    ]
    add = commands.choices["check"].add_argument
    add(
        "names",
        nargs="+",
        metavar="FILE",
        help="a connectome, a table of ablation or lesion results, or a notebook of graded work",
    )
    check_flags = [
        add(
            "--neurons",
            metavar="AVA+AVB",
            help="the circuit's neurons; each ablated neuron must be one of them",
        ),
        add(
            "--kind",
            metavar="chemical|gap",
            help="the kind of connection in a connectome file, if the file does not say",
        ),
        add(
            "--senders",
            metavar="rows|columns",
            help="whether the rows or the columns of a matrix are the presynaptic neurons, "
            "if the file does not say",
        ),
        add(
            "--where",
            action="append",
            metavar="laser=yes",
            help="read only the rows that have this value in this column",
        ),
        add(
            "--ignore",
            action="append",
            default=[],
            metavar="HEADING",
            help="ignore the column with this heading",
        ),
        add(
            "--columns",
            action="append",
            metavar="count=HEADING",
            help="say what a column holds, if its heading is not recognised; "
            "for example, count=Weight reads the counts from the column Weight",
        ),
    ]
    options = {_reproduce: flags, _check: check_flags}

    commands.choices["claims"].add_argument(
        "--out",
        metavar="DIR",
        help="the folder of results to read (default: runs, or if that has none, "
        "the results that come with paper-lib)",
    )
    commands.choices["claims"].add_argument(
        "--brief",
        action="store_true",
        help="show only the verdict on each main finding, and not the claims that it rests on",
    )

    add = commands.choices["course"].add_argument
    add(
        "folder",
        metavar="DIR",
        help="the folder to write to. A lesson that is there already is kept, "
        "and any new version is put beside it",
    )
    add(
        "--core",
        action="store_true",
        help="write the shorter edition, which leaves out Part 2 of each lesson "
        "(the reproduction of the paper, or the full analysis)",
    )
    add(
        "--from",
        dest="source",
        metavar="FOLDER",
        help="make the edition from the notebooks in this folder, in place of ours",
    )
    uses = commands.choices["course"].add_mutually_exclusive_group()
    for use, summary in (
        ("masters", "write the lessons with their solutions, for you to edit"),
        ("slides", "write Part 1 of each lesson to DIR/slides, for nbconvert to make a deck"),
        ("print", "write the lessons with their results to DIR/print, for nbconvert to print"),
    ):
        uses.add_argument(
            f"--{use}", dest="use", action="store_const", const=use, default="", help=summary
        )

    add = commands.choices["assign"].add_argument
    add(
        "roster",
        metavar="ROSTER",
        help="the class list: a CSV file or workbook with the columns id, name and, "
        "optionally, group",
    )
    add("folder", metavar="DIR", help="the course folder; files that are there already are kept")
    add(
        "--seed",
        metavar="FILE",
        required=True,
        help="the file with the secret seed from which all handouts and answers are generated; "
        "it is created if it does not exist",
    )
    add(
        "--only",
        metavar="A+B",
        help=f"which assignments to write, of {', '.join(mysteries.NAMES)} (default: all)",
    )
    add(
        "--columns",
        action="append",
        metavar="id=HEADING",
        help="say what a column of the roster holds, if its heading is not recognised; "
        "for example, id=Number reads the ids from the column Number",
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
