"""Students run cells as they please. `make any-order` does so with the whole notebooks."""

import json

import kernel
import pandas as pd
import pytest
from conftest import each_notebook, snapshot, tables_in

from paper_lib import catalog, notebook
from paper_lib.files import outputs
from paper_lib.files.resources import FIGURES
from paper_lib.notebook import cells, delivery

NAME = "04_rakowski2013"
CELLS = catalog.find(NAME).code
PARAMETERS, SET_UP, *_, FINISH = CELLS
PART_2 = next(cell for cell in CELLS if "scored_by(" in cell)
EDITED = PARAMETERS.replace("sigma = 8.0", "sigma = 6.0")
TABLE_3 = next(cell for cell in CELLS if cell.startswith("ranked = "))


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with kernel.started(tmp_path_factory.mktemp("kernel")) as running:
        yield running


@pytest.fixture
def student(shared, tmp_path):
    """A notebook that has been run as far as Table 3, in `tmp_path`."""
    shared.run(f"__import__('os').chdir({str(tmp_path)!r})", "%reset -f")
    shared.run(PARAMETERS, SET_UP, PART_2, TABLE_3)
    return shared


def finished_run(out, name=NAME):
    committed = FIGURES / catalog.short_name(name)
    files = {path.name: path.read_bytes() for path in committed.iterdir()}
    files.pop(outputs.RECORD, None)
    outputs.publish(out / committed.name, files, {"notebook": name, "parameters": {"sigma": 8}})
    return out / committed.name


def test_no_cell_is_refused_and_a_changed_parameter_is_mentioned_once(student):
    old = student.run("ranked.ed[0]").text
    assert student.run(EDITED).notes == "", "the set-up cell may come next"
    (line,) = student.run(TABLE_3).notes.splitlines()
    assert line.startswith("This run still uses sigma = 8.0.")
    reply = student.run("ranked.ed[0]")
    assert (reply.text, reply.notes) == (old, "")
    assert (
        student.run(SET_UP).notes == student.run(PART_2).notes == student.run(TABLE_3).notes == ""
    )
    student.run("assert ranked.equals(study.rank_polarities(sigma=6))")


def test_a_second_run_all_with_a_new_value_gets_no_note(student):
    assert {student.run(cell).notes for cell in (EDITED, SET_UP, PART_2, TABLE_3)} == {""}


def test_the_set_up_cell_run_first_asks_for_the_parameters_cell(shared):
    shared.run("%reset -f")
    (line,) = shared.attempt(SET_UP).error
    assert "run the parameters cell first" in line
    assert "None" not in line


def test_watch_is_still_accepted(student):
    student.run(SET_UP.replace("globals())", "globals(), watch=False)"), PART_2, TABLE_3)


def test_a_fault_in_a_users_file_has_no_traceback(shared, tmp_path):
    parameters, set_up, *rest = catalog.find("your_circuit").code
    (reading,) = [cell for cell in rest if "study.read(" in cell]
    (tmp_path / "mine.csv").write_bytes(b"ablation,forward fraction,sem\nWT,often,0.1\n")
    shared.run("%reset -f", f"{parameters}\nablations = {str(tmp_path / 'mine.csv')!r}")
    line, _, *plain_format = shared.attempt(f"{set_up}\n{reading}").error
    assert len(plain_format) == 3
    assert "line 2" in line


def test_a_users_own_cells_that_reuse_a_parameter_run_on_with_one_note(student):
    said = student.run("for sigma in (4, 6):\n    pass").notes
    assert said.startswith("This run still uses sigma = 8.0.")
    assert student.run(TABLE_3).notes == ""
    student.run("run = notebook.Run('04_rakowski2013', globals())", "run.table('t', ranked)")
    assert student.run("run.setting['sigma']").text == "6.0"


def test_outside_a_kernel_a_changed_parameter_is_mentioned(tmp_path, capsys):
    space = catalog.find(NAME).defaults | {"out": tmp_path}
    run, space["sigma"] = notebook.Run(NAME, space), 6
    run.table("t", pd.DataFrame())
    assert "This run still uses sigma = 8.0" in capsys.readouterr().err


@pytest.mark.parametrize("parameters", [PARAMETERS, EDITED], ids=["same", "edited"])
def test_a_partial_pass_leaves_a_finished_run_and_says_what_it_lacks(student, parameters, tmp_path):
    before = snapshot(folder := finished_run(tmp_path / "runs"))
    said = student.run(parameters, SET_UP, PART_2, TABLE_3, FINISH).text
    assert snapshot(folder) == before
    assert all(name in said for name in ("fig3.png", "table4.csv", "of the claims", "unchanged"))
    assert "table3.csv" not in said
    assert (tmp_path / "runs/partial/rakowski2013/table3.csv").exists()


def test_the_set_up_cell_run_again_forgets_nothing(student, tmp_path):
    student.run(FINISH)
    table = tmp_path / "runs/rakowski2013/table3.csv"
    once = table.read_bytes()
    table.unlink()
    student.run(PARAMETERS, SET_UP, PART_2, FINISH)
    assert table.read_bytes() == once


def passed(folder, *without):
    """The files of a pass that lacks some files or claims of the run in `folder`."""
    files = {p.name: p.read_bytes() for p in folder.iterdir() if not p.name.startswith(without)}
    rows = files["claims.csv"].decode().splitlines(keepends=True)
    files["claims.csv"] = "".join(row for row in rows if not row.startswith(without)).encode()
    return {name: content for name, content in files.items() if name != outputs.RECORD}


@pytest.mark.parametrize(
    ("without", "tried", "replaces"),
    [("fig6", True, True), ("fig6", False, False), ("fig2", True, False), ("goal.", True, False)],
)
def test_only_an_output_that_other_parameters_can_remove_may_be_absent(
    without, tried, replaces, tmp_path
):
    folder = finished_run(tmp_path, "02_dunn2007")
    about, before = {"notebook": "02_dunn2007", "parameters": {"seed": 1}}, snapshot(folder)
    said = delivery.deliver(tmp_path, passed(folder, without), about, tried=lambda _: tried)
    assert ("partial" in said, snapshot(folder) == before) == (not replaces, not replaces)
    assert (folder / "fig6.pdf").exists() != replaces


def test_a_copy_from_before_an_output_was_added_is_whole_but_spares_it(tmp_path):
    files, about = passed(finished_run(tmp_path), "ava.", "repaired"), {"notebook": NAME}
    about["parameters"] = {}
    assert delivery.deliver(tmp_path / "empty", files, about).startswith("Wrote ")
    assert "unchanged" in delivery.deliver(tmp_path, files, about)


def test_a_users_own_earlier_output_stays(tmp_path):
    folder, about = finished_run(tmp_path), {"notebook": NAME, "parameters": {}}
    files = passed(folder)
    delivery.deliver(tmp_path, files | {"mine.csv": b"1", "executed.ipynb": b"{}"}, about)
    assert delivery.deliver(tmp_path, files, about).endswith("from an earlier run: mine.csv")
    assert {path.name for path in folder.iterdir()} == {*files, "mine.csv", outputs.RECORD}
    assert "mine.csv" not in json.loads((folder / outputs.RECORD).read_bytes())["files"]


def test_a_partial_pass_keeps_the_checkpoints_of_a_broken_search(tmp_path):
    run = notebook.Run(NAME, catalog.find(NAME).defaults | {"out": tmp_path})
    run.executor("search", {}).map(abs, [1], "Work")
    run.finish()
    assert len([*tmp_path.glob(".checkpoints/*/*/*.json")]) == 1


@each_notebook
def test_the_listed_outputs_are_the_committed_ones(notebook):
    listed, folder = delivery.listing(notebook.name), FIGURES / catalog.short_name(notebook.name)
    assert {*listed["figures"]} == {path.stem for path in folder.glob("*.png")}
    assert {*listed["tables"], "claims"} == {path.stem for path in tables_in(folder)}
    assert {*listed["figures"]} == {p.name.split(".")[0] for p in folder.glob("*.data.csv")}
    assert all(f'"{name}"' in "".join(notebook.code) for name in listed["some_runs"])


@each_notebook
def test_a_variable_that_cells_share_is_set_by_one_earlier_cell(notebook):
    """Otherwise its value would depend on which ran last. A solution may replace its stub."""
    effects = [cells.effects(source) for source in notebook.code]
    for name in {name for cell in effects for name in cell.reads}:
        setters = [i for i, cell in enumerate(effects) if name in cell.sets]
        setters = [i for i in setters if f"def {name}(" not in notebook.code[i - 1]]
        first_use = next(i for i, cell in enumerate(effects) if name in cell.reads)
        assert len(setters) <= 1, name
        assert all(i < first_use for i in setters), name


@each_notebook
def test_only_the_set_up_cell_reads_a_parameter(notebook):
    """So a value that is changed after it cannot reach a result."""
    for source in notebook.code[2:]:
        effects = cells.effects(source)
        assert (effects.reads | effects.sets).isdisjoint(notebook.defaults), source


@pytest.mark.parametrize(
    ("source", "reads", "sets"),
    [
        ("a = b\nc = a", "b", "a c"),
        ("a += 1", "a", "a"),
        ("import x.y as z\nfrom p import q\nz, q", "", ""),
        ("def f(a):\n    b = a\n    return b + c + d\nd = 1", "c", "f d"),
        ("[a + b for a in c]", "b c", ""),
        ("await a", "a", ""),
        ("not python!", "", ""),
    ],
)
def test_effects(source, reads, sets):
    effects = cells.effects(source)
    assert (effects.reads, effects.sets) == ({*reads.split()}, {*sets.split()})
