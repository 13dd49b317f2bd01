"""Each check accepts the right answers, refuses the wrong ones, and gives the hint that fits."""

import re
from functools import cache
from textwrap import dedent

import masters
import pytest
from answers import BY_LESSON

from paper_lib import exercises

each_exercise = pytest.mark.parametrize(
    ("lesson", "name"), [(lesson, name) for lesson in BY_LESSON for name in BY_LESSON[lesson]]
)
ORDINARY_NAMES = ["p", "data", "run", "lesson", "study", "v", "x", "i", "n", "dt", "rng", "model"]
ORDINARY_NAMES += ["signs", "weights", "errors", "measured", "inputs", "slope", "times", "seed"]
definitions = cache(masters.definitions)


@pytest.fixture
def verdict(lesson, name, tmp_path, monkeypatch, capsys):
    """What the check prints after some code has run, if the earlier exercises are solved."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(exercises, "_passed", set(BY_LESSON[lesson]))
    space = definitions(lesson)

    def of(source):
        before = dict(space)
        capsys.readouterr()
        try:
            exec(dedent(source), space)
            exec(masters.exercises_of(lesson)[name].check, space)
        finally:
            space.clear()
            space.update(before)
        return capsys.readouterr().out.strip()

    return of


@pytest.fixture
def exercise(lesson, name):
    return masters.exercises_of(lesson)[name]


@pytest.mark.parametrize("lesson", BY_LESSON)
def test_every_exercise_has_answers_and_part_1_has_three_or_more(lesson):
    assert list(masters.exercises_of(lesson)) == list(BY_LESSON[lesson])
    in_part_1 = masters.code_cells(lesson, part_1_only=True)
    assert sum("exercises.check(" in cell.source for cell in in_part_1) >= 3


@each_exercise
def test_the_solution_passes_and_so_does_one_in_another_style(lesson, name, exercise, verdict):
    assert verdict(exercise.solution) == exercises.CORRECT
    assert verdict(BY_LESSON[lesson][name].other) == exercises.CORRECT


@each_exercise
def test_a_students_own_variables_do_not_spoil_a_right_answer(exercise, verdict):
    clutter = " = ".join(ORDINARY_NAMES) + " = 'mine'"
    assert verdict(f"{exercise.solution}\n{clutter}") == exercises.CORRECT


@each_exercise
def test_the_stub_is_not_written_yet(name, exercise, verdict):
    assert verdict(exercise.stub).startswith(exercises.UNWRITTEN)
    assert not exercises.solved(name)


@each_exercise
def test_any_one_blank_that_is_left_is_noticed(exercise, verdict):
    for variable in re.findall(r"(?m)^ +(\w+) = \.\.\.", exercise.stub):
        nearly_done, _ = re.subn(rf"(?m)^( +{variable} =) .*[^([]$", r"\1 ...", exercise.solution)
        if nearly_done != exercise.solution:
            assert verdict(nearly_done).startswith(exercises.UNWRITTEN), variable


@pytest.mark.parametrize(
    ("lesson", "name", "right", "wrong"),
    [
        ("00_connectome", "to_matrix", "cells.index(receiver)", "receiver"),
        ("01_iwasaki2004", "update", "(x @ gaps.T", "(sent @ gaps.T"),
        ("02_dunn2007", "search", "score(candidates, rng)", "[score(c, rng) for c in candidates]"),
    ],
)
def test_a_finished_but_wrong_answer_is_called_wrong(exercise, verdict, right, wrong):
    assert right in exercise.solution
    assert verdict(exercise.solution.replace(right, wrong)).startswith(("Not yet", "Your code"))


@each_exercise
def test_a_missing_return_has_a_hint_of_its_own(exercise, verdict):
    said = verdict(re.sub(r"(?m)^    return ", "    ", exercise.solution))
    assert "`return`" in said
    assert exercises.UNWRITTEN not in said


@each_exercise
def test_each_slip_gets_its_own_hint(lesson, name, exercise, verdict, monkeypatch):
    said = []
    for right, wrong in BY_LESSON[lesson][name].slips:
        assert right in exercise.solution
        said.append(verdict(exercise.solution.replace(right, wrong)))
    assert all(one.startswith("Not yet.") for one in said), said

    hints = []
    monkeypatch.setattr(exercises, "check", lambda *_, mistakes, **__: hints.extend(mistakes))
    verdict(exercise.solution)
    assert [one.partition("Hint: ")[2] for one in said] == hints


@pytest.mark.parametrize(
    ("lesson", "name", "right", "wrong"),
    [
        ("03_rakowski2013_preprint", "midpoint", "new_v = v +", "new_v = v; new_v +="),
        ("04_rakowski2013", "distance", "= predicted -", "= predicted; misses -="),
        ("04_rakowski2013", "resample", "= measured +", "= measured; new_measured +="),
        ("05_rakowski2017", "weighted_distance", "    sed =", "    measured /= errors; sed ="),
        ("01_iwasaki2004", "sample", "return kept", "return list(kept)"),
        ("06_sign_consensus", "log_likelihood", "return totals", "return list(totals)"),
        ("06_sign_consensus", "posterior", "return probabilities", "return list(probabilities)"),
        ("07_your_circuit", "run_experiment", "return n_forward", "return list(n_forward)"),
        ("primer_2_two_cells", "synaptic_current", "opening(", "(lambda v: opening(float(v)))("),
    ],
)
def test_an_answer_that_would_break_a_later_cell_is_refused(exercise, verdict, right, wrong):
    assert right in exercise.solution
    assert "array" in verdict(exercise.solution.replace(right, wrong))


def test_a_function_counts_as_solved_only_while_its_last_check_passed(monkeypatch, capsys):
    monkeypatch.setattr(exercises, "_passed", set())
    assert not exercises.solved("first")
    assert "`first`" in capsys.readouterr().out
    exercises.check(lambda: 1, 1, "a hint", name="first")
    assert exercises.solved("first")
    assert not exercises.solved("first", "second")
    exercises.check(lambda: 2, 1, "a hint", name="first")
    assert not exercises.solved("first")


def test_a_check_waits_for_the_function_that_it_builds_on(monkeypatch, capsys):
    monkeypatch.setattr(exercises, "_passed", set())
    exercises.check(lambda: 1, 1, "a hint", name="second", needs=["first"])
    assert "`first`" in capsys.readouterr().out
    assert not exercises.solved("second")
    exercises.check(lambda: 1, 1, "a hint", name="first")
    exercises.check(lambda: 1, 1, "a hint", name="second", needs=["first"])
    assert exercises.solved("first", "second")
