"""Each release's programs and stored files still work. scripts/record_release.py records them."""

import importlib
import inspect
import json
import pkgutil
import re
import sys

import pandas as pd
import pytest
from conftest import each_release, releases_with, run, unpack
from packaging.version import Version

from paper_lib import catalog, claims, notebook, released
from paper_lib.command import cli
from paper_lib.dunn2007 import experiments
from paper_lib.files import outputs, stored
from paper_lib.jobs import checkpoints


@pytest.fixture
def surface(release):
    return json.loads(release.with_suffix(".json").read_bytes())


@pytest.fixture
def files(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return unpack(release, tmp_path)


def fault(name, signature):
    """Why a program could no longer use `name`, or None if it can."""
    module, _, path = name.partition(":")
    *owners, last = path.split(".")
    try:
        owner = pkgutil.resolve_name(f"{module}:{'.'.join(owners)}")
    except (ImportError, AttributeError) as error:
        return str(error)
    if not signature:
        set_by_init = getattr(getattr(owner.__init__, "__code__", None), "co_names", ())
        fields = [*getattr(owner, "__dataclass_fields__", ()), *set_by_init]
        return None if hasattr(owner, last) or last in fields else "it is gone"
    if not hasattr(owner, last):
        return "it is gone"

    today, words = inspect.signature(getattr(owner, last)), signature[1:-1].split()
    named = [word for word in words if "*" not in word]
    in_order = words[: next((i for i, word in enumerate(words) if "*" in word), len(words))]
    in_order = [word.rstrip("=") for word in in_order]
    if list(today.parameters)[: len(in_order)] != in_order:
        return f"its arguments were {signature}"
    extra = [0] * ("*args" in words)
    later = [word.rstrip("=") for word in named[len(in_order) :]] + ["other"] * ("**" in words)
    try:
        today.bind(**{word: 0 for word in named if "=" not in word})
        today.bind(*in_order, *extra, **dict.fromkeys(later))
    except TypeError as error:
        return str(error)
    return None


@each_release
def test_every_module_imports(surface):
    assert len(surface["modules"]) > 100
    for module in surface["modules"]:
        pkgutil.resolve_name(f"{module}:")


@each_release
def test_every_name_of_its_notebooks_and_manual_takes_the_same_arguments(surface):
    assert {"read", "Run.seed"} <= {name.partition(":")[2] for name in surface["names"]}
    faults = {name: fault(name, signature) for name, signature in surface["names"].items()}
    assert {name: why for name, why in faults.items() if why} == {}


@pytest.mark.parametrize(
    ("name", "signature"),
    [
        ("paper_lib.gone:read", "(path)"),
        ("paper_lib.connectome:gone", ""),
        ("paper_lib.notebook:Run.gone", ""),
        ("paper_lib.connectome:read", "(file)"),
        ("paper_lib.connectome:read", "(path=)"),
        ("paper_lib.connectome:read", "()"),
        ("paper_lib.connectome:read", "(path * sheet=)"),
        ("paper_lib.connectome:read", "(path **)"),
    ],
)
def test_the_guard_sees_a_break(name, signature):
    assert fault(name, signature)


@each_release
def test_every_command_keeps_its_flags(surface, capsys):
    for command, flags in surface["flags"].items():
        with pytest.raises(SystemExit):
            cli.main([*command.split(), "--help"])
        assert set(flags) <= set(re.findall(r"-[\w-]+", capsys.readouterr().out))


@each_release
def test_its_notebooks_parameters_are_accepted_and_keep_their_defaults(files):
    for path in files.glob("notebooks/*.ipynb"):
        old = catalog.named(str(path))
        assert old.defaults.items() <= catalog.find(old.name).defaults.items()
        notebook.Run(old.name, old.defaults)


@each_release
def test_its_runs_open_and_are_replaced_as_our_own(files):
    records = list(files.glob("runs/*/run.json"))
    assert len(records) == len(claims.read_all(files / "runs")) >= 8
    for path in records:
        record, folder = json.loads(path.read_bytes()), path.parent
        assert outputs.untouched_files(folder) == {file.name for file in folder.iterdir()}
        assert catalog.checked(record["notebook"], record["parameters"])
        assert len(claims.read(folder / "claims.csv")) == len(pd.read_csv(folder / "claims.csv"))
        assert outputs.publish(folder, {"claims.csv": b"new"}, {}) == []


@each_release
def test_a_run_of_today_records_a_later_version(files):
    folder = files / "runs/your_circuit"
    # The first two releases called themselves 0.1.0, and did not record it.
    then = json.loads((folder / outputs.RECORD).read_bytes()).get("version", "0.1.0")
    outputs.publish(folder, {}, {})
    assert Version(json.loads((folder / outputs.RECORD).read_bytes())["version"]) > Version(then)


@each_release
def test_its_search_records_open_whole(files):
    records = list(files.glob("data/results/*.json"))
    assert records
    for path in records:
        table = stored.load(path.stem, json.loads(path.read_bytes())["parameters"], path.parent)
        pd.testing.assert_frame_equal(table, pd.read_csv(path.with_suffix(".csv")))


@each_release
def test_a_search_that_it_began_resumes(files, capsys):
    """The record has the checkpoints of `reproduce dunn2007 --scale paper -p seed 3`."""
    saved = sorted(files.glob("runs/.checkpoints/*/*/*.json"))
    given = catalog.find("dunn2007").defaults | {"scale": "paper", "seed": 3}
    jobs = experiments.PAPER.main_jobs(given["start_distance"])
    executor = notebook.Run("02_dunn2007", given).executor(
        "dunn2007_runs", experiments.identity(jobs, 3)
    )
    restored = [unit for unit in executor.map(lambda _: None, jobs, "Annealing") if unit]
    assert restored == [json.loads(path.read_bytes())["result"] for path in saved] != []
    arithmetic = json.loads(saved[0].read_bytes()).get("arithmetic", 1)
    warned = f"Warning: {len(saved)} of them" in capsys.readouterr().err
    assert warned == (arithmetic != checkpoints.ARITHMETIC)
    assert all(json.loads(path.read_bytes())["format"] <= checkpoints.FORMAT for path in saved)


@pytest.mark.parametrize("release", releases_with("cut_off/run.json"), ids=lambda path: path.stem)
def test_a_write_that_it_left_half_done_is_undone(files):
    folder = files / "cut_off"
    assert (folder / "a.csv").read_bytes() == b"later"
    outputs.mend(folder)
    assert (folder / "a.csv").read_bytes() == (folder / "b.csv").read_bytes() == b"earlier"
    assert outputs.untouched_files(folder) == {file.name for file in folder.iterdir()}


@pytest.mark.parametrize("old", released.MOVED)
def test_an_old_path_gives_the_same_module_as_the_new(old):
    new = importlib.import_module(f"paper_lib.{released.MOVED[old]}")
    assert importlib.import_module(f"paper_lib.{old}") is new
    assert new.__spec__.name == new.__name__


@pytest.mark.parametrize(
    ("old", "member", "home"),
    [
        ("dunn2007.anneal", "Schedule", "dunn2007.annealing"),
        ("dunn2007.anneal", "anneal", "dunn2007.annealing"),
        ("rakowski2013.fit", "ed_over_eta", "rakowski2013.results"),
        ("rakowski2017.fit", "predict", "rakowski2017.results"),
    ],
)
def test_a_module_that_became_a_function_is_both(old, member, home):
    package, _, name = f"paper_lib.{old}".rpartition(".")
    imported = importlib.import_module(f"paper_lib.{old}")
    assert getattr(imported, member) is pkgutil.resolve_name(f"paper_lib.{home}:{member}")
    assert getattr(sys.modules[package], name) is imported
    assert inspect.isfunction(imported)


@pytest.mark.slow
def test_an_old_path_needs_no_import_of_its_own():
    """A module used to come with the package that imported it."""
    script = (
        "import paper_lib as p, paper_lib.rakowski2013\nprint(p.rakowski2013.fit.ed(1), p.style)"
    )
    assert run(sys.executable, "-c", script).startswith("0.362")
