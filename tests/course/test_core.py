"""The core edition is a course by itself, and in it a student's own code finds each result."""

import re
from textwrap import dedent

import kernel
import masters
import nbformat
import numpy as np
import pytest
from answers import BY_LESSON

from paper_lib import catalog, exercises, notebook, rakowski2013
from paper_lib.command import cli, course

each_lesson = pytest.mark.parametrize("lesson", BY_LESSON)
FEWER_PARAMETERS = {
    "00_connectome": set(),
    "01_iwasaki2004": {"g", "wiring"},
    "07_your_circuit": set(),
}


def core_cells(lesson):
    edition = course.student_edition(catalog.find(lesson).path, core=True)
    book = nbformat.reads(edition.decode(), 4)
    nbformat.validate(book)
    return book.cells


def core_code(lesson):
    return [cell.source for cell in core_cells(lesson) if cell.cell_type == "code"]


def test_every_notebook_has_its_answers():
    assert list(BY_LESSON) == [one.name for one in catalog.notebooks()]


def test_the_command_writes_the_core_only_if_it_is_asked_to(tmp_path):
    assert cli.main(["course", str(tmp_path / "core"), "--core"]) == 0
    assert cli.main(["course", str(tmp_path / "whole")]) == 0
    for lesson in BY_LESSON:
        core, whole = (tmp_path / folder / f"{lesson}.ipynb" for folder in ("core", "whole"))
        assert kernel.code(core) == core_code(lesson)
        assert ".finish()" in kernel.code(whole)[-1]


@each_lesson
def test_it_has_the_models_own_parameters_and_none_of_the_audit(lesson):
    cells = core_cells(lesson)
    shown = [c.source for c in cells if course.has_tag(c, "parameters")]
    names = {*catalog.assignments("\n".join(shown))}
    of_the_model = catalog.find(lesson).defaults.keys() - {"variant", *catalog.RUN_CHECKS}
    assert names == FEWER_PARAMETERS.get(lesson, of_the_model)
    assert not re.search(r"\brun\.|CLAIMS|as_run|as_printed|\.finish\(", "".join(core_code(lesson)))
    assert re.match("#+ What you have learnt", cells[-1].source)


@pytest.mark.slow
@each_lesson
def test_it_runs_from_a_fresh_kernel_before_any_exercise_is_done(lesson, tmp_path):
    with kernel.started(tmp_path) as student:
        replies = [student.run(source) for source in core_code(lesson)]
    assert [reply.notes for reply in replies if reply.notes] == []
    assert not any(exercises.CORRECT in reply.text for reply in replies)
    assert list(tmp_path.iterdir()) == []


# What the last experiments print, if each function is written in the other style.
FINDINGS = {
    "primer_1_one_cell": r"With 2 pA it is half way after 104 ms",
    "primer_2_two_cells": r"From near \[-31\. -61\.\] mV it ends at \[-31\. -61\.\]",
    "00_connectome": r"(?s)package has: True\nThe same gap junctions: True.*connections is 0\.66",
    "01_iwasaki2004": r"(?s)give 0\.215\. Your sampler gave 0\.2[012].*finds (1\d|2[0-3]) ±",
    "02_dunn2007": r"Search 0: 0\.\d cm, BT",
    "03_rakowski2013_preprint": r"largest difference of all 18 is 0\.000",
    "04_rakowski2013": r"ED = 0\.437: all inhibitory\nED = 0\.447",
    "05_rakowski2017": r"yours (\S+) mV, fast solver \1 mV",
    "06_sign_consensus": r"(?s)DVA excitatory, with 17%.*random circuits is 0\.139",
    "07_your_circuit": r"signs were settled correctly, and [12]?\d wrongly",
}


@pytest.mark.slow
@each_lesson
def test_a_students_own_answers_lead_to_the_result(lesson, tmp_path):
    written = {}
    for name, exercise in masters.exercises_of(lesson).items():
        written[exercise.stub] = dedent(BY_LESSON[lesson][name].other)
    clutter = "p = data = run = scale = out = variant = 'mine'"
    with kernel.started(tmp_path) as student:
        said = ""
        for source in core_code(lesson):
            said += student.run(clutter, written.get(source, source)).text
        if lesson == "primer_2_two_cells":
            prose = "".join(cell.source for cell in core_cells(lesson))
            (own_film,) = re.findall(r"```python\n(.*?)```", prose, re.DOTALL)
            assert student.run(own_film).shown
    assert "Hint: " not in said
    assert "Nothing to show" not in said
    assert re.search(FINDINGS[lesson], said)


def test_a_core_run_takes_the_models_parameters_and_no_other_variable(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "04_rakowski2013"
    defaults = catalog.find(name).defaults
    space = {key: defaults[key] for key in catalog.own_parameters(name)}
    space |= {"sigma": 6, "scale": 2.5, "seed": "mine"}
    lesson = notebook.Run(name, space, core=True)
    assert (lesson.setting["sigma"], lesson.scale, lesson.seed) == (6, "quick", 0)


@pytest.mark.slow
def test_the_plain_model_of_lesson_04_differs_from_the_solver_in_three_bad_patterns(
    tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    space = masters.definitions("04_rakowski2013")
    measured, distance = space["MEASURED"], space["distance"]
    differing = []
    for ed, pattern in space["search"](space["predict"], measured, 7):
        solved = rakowski2013.predict(pattern, **space["MODEL"]).theory.to_numpy()
        if np.abs(space["predict"](pattern) - solved).max() > 0.01:
            differing.append(min(ed, distance(solved, measured)))
    assert len(differing) == 3
    assert min(differing) > distance(space["CONSTANT"], measured)


@pytest.mark.slow
def test_in_lesson_05_only_the_packed_encoding_ends_all_inhibitory(tmp_path, monkeypatch):
    """The solution of its exercise 6 quotes these ten seeds."""
    monkeypatch.chdir(tmp_path)
    space = masters.definitions("05_rakowski2017")

    def ends(score, n_genes, unpack):
        for seed in range(10):
            best, history, _ = space["evolve"](score, n_genes, np.random.default_rng(seed))
            yield space["count_exciting"](unpack(best)), round(history[-1].min(), 1)

    packed = ends(space["packed_score"], space["N_PACKED_GENES"], space["unpack"])
    inhibitory = [sed for exciting, sed in packed if exciting == 0]
    assert (len(inhibitory), min(inhibitory), max(inhibitory)) == (5, 7.0, 8.4)
    exciting, seds = zip(*ends(space["score"], space["N_GENES"], np.array), strict=True)
    assert min(exciting) > 0
    assert (min(seds), max(seds)) == (7.8, 8.8)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_random_circuits_of_lesson_06_find_a_signal_only_if_there_is_one(
    seed, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    space = masters.definitions("06_sign_consensus")
    patterns, predictions = space["study"].random_circuits(6000, seed)

    def lead_over_the_constant(measured):
        misses = [
            space["typical_miss"](space["cross_validate"](candidates, measured), measured)
            for candidates in (space["CONSTANTS"], predictions)
        ]
        return misses[0] - misses[1]

    chances = space["compare_real_and_flat"](patterns, predictions)
    assert ((chances > 0.05) & (chances < 0.95)).all(axis=None)
    assert lead_over_the_constant(space["MEASURED"]) < 0.02

    # The all-inhibitory circuit, with effects as large as those in the worms.
    effects = space["PREDICTIONS"][0] - space["PREDICTIONS"][0].mean()
    planted = space["MEASURED"].mean() + effects * space["MEASURED"].std() / effects.std()
    assert lead_over_the_constant(planted) > 0.03


@pytest.mark.slow
def test_in_lesson_07_a_neuron_that_drives_both_pools_equally_hides_its_sign(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    space = masters.definitions("07_your_circuit")
    ant = space["NEURONS"].index("ANT")

    def chance_that_ant_excites():
        predictions = space["predict"](space["PATTERNS"], space["OPTIONS"])
        truth = space["predict"]([space["PLANTED"]], space["OPTIONS"])[0]
        return space["chance_to_excite"](space["analyse"](predictions, 1000 * truth, 1000))[ant]

    assert chance_that_ant_excites() > 0.99
    space["SYNAPSES"][-1, ant] = space["SYNAPSES"][-2, ant]
    assert chance_that_ant_excites() == pytest.approx(0.5)
