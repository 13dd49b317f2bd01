"""The seed, the drawing of cases, and the reading of answers. None of this needs nbgrader."""

import os
from itertools import combinations

import numpy as np
import pytest

from paper_lib.checks import InputError
from paper_lib.iwasaki2004 import model
from paper_lib.mysteries import answers, case, key, lesion, motifs, seed, signs

SECRET = bytes(32)


def test_a_seed_is_new_each_time_and_is_never_replaced(tmp_path):
    for name in "ab":
        seed.make(tmp_path / name)
    first = seed.read(tmp_path / "a")
    seed.make(tmp_path / "a")
    assert seed.read(tmp_path / "a") == first != seed.read(tmp_path / "b")
    assert os.name == "nt" or (tmp_path / "a").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("2026", "could guess"),
        (seed.text(SECRET).replace("000", "001", 1), "has been altered"),
        (seed.text(SECRET).replace("seed-1", "seed-2"), "newer paper-lib"),
    ],
)
def test_a_bad_seed_is_refused_without_being_quoted(text, complaint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path.relative_to(tmp_path) / "seed").write_text(text, encoding="utf-16")
    with pytest.raises(InputError, match=complaint) as raised:
        seed.read(path)
    assert text[-20:] not in str(raised.value)


def test_a_newer_or_damaged_record_is_refused(tmp_path):
    for text, complaint in (('{"format": 2}', "newer"), ("[]", "damaged"), ("{", "damaged")):
        (tmp_path / "key.json").write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=complaint):
            key.read(tmp_path / "key.json")


def test_a_draw_that_cannot_be_solved_is_made_again_from_other_numbers():
    seen = []

    def third_time(hidden, shown):
        seen.extend([hidden.random(), shown.random()])
        return "solved" if len(seen) == 6 else None

    assert case.solvable(third_time, SECRET, "x") == "solved"
    assert len(set(seen)) == 6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mystery", "noise", "level"),
    [(lesion, "MISREAD", 0.5), (motifs, "NOISE", 1), (signs, "NOISE", 9)],
)
def test_data_that_noise_has_drowned_are_never_handed_out(mystery, noise, level, monkeypatch):
    monkeypatch.setattr(case, "MOST_DRAWS", 10)
    assert case.solvable(mystery.draw, SECRET)
    monkeypatch.setattr(mystery, noise, level)
    with pytest.raises(RuntimeError, match="can be solved"):
        case.solvable(mystery.draw, SECRET)


def test_the_truth_has_to_lead_by_the_margin():
    def verdict(*costs):
        return case.clear_winner(np.array(costs), 1, 2, "abc".__getitem__, "cost")

    assert verdict(9, 1, 3) == "cost 1; next best is c with 3"
    assert not any([verdict(9, 1, 2.9), verdict(0, 1, 9), verdict(9, np.nan, 9)])


def test_all_cuts_at_once_are_the_models_own_rasters():
    rng = np.random.default_rng(0)
    w, outside = lesion._healthy(rng)
    together, pairs = lesion._after_cuts(2, w, outside), [*combinations(lesion._contacts(), 2)]
    for i in rng.choice(len(pairs), 60):
        cut = lesion._without(pairs[i])
        alone = [model.raster(cut, w, outside[:, None], t)[1:, 2:, 0] for t in lesion.TOUCHES]
        assert (together[i] == alone).all()


@pytest.mark.parametrize(
    ("answer", "truth", "right"),
    [
        (("avb -> eb", "B--A"), ["A--B", "AVB->Eb"], True),
        (["B->A"], ["A->B"], False),
        (["A", "B", "C"], ["A", "B"], False),
        (["A", "A"], ["A", "B"], False),
        ("AB", ["A", "B"], False),
        ({"wt": 0.509, "A": 1}, {"A": 1, "WT": 0.5}, True),
        ({"WT": 0.511}, {"WT": 0.5}, False),
        ({"WT": "0.5"}, {"WT": 0.5}, False),
        ({"WT": 10**400}, {"WT": 0.5}, False),
        ({}, {"WT": 0.5}, False),
        ([0.5], {"WT": 0.5}, False),
    ],
)
def test_which_answers_count_as_right(answer, truth, right):
    assert answers.agrees(answer, truth, 0.01) is right


@pytest.mark.parametrize(
    ("cells", "form", "message"),
    [
        (["x = 1", "%time f()\nx = {'A': np.float64(-0.5)}", "x = ("], {"keys": "A"}, "right form"),
        (["x = ['A', 'b']"], {"count": 2, "choices": "ABC"}, "right form"),
        (["x = {'A': 5}", "x['A'] = -1"], {"keys": "A", "choices": [1, -1]}, "right form"),
        (
            ["x = dict(A=1)", "x.update(B=1)", "x |= {'C': 2}", "del x['A']"],
            {"keys": "BC"},
            "right form",
        ),
        (
            ["x: list = ['A']", "x.append('B')\nprint(x[0])", "x = ..."],
            {"count": 2, "choices": "AB"},
            "right form",
        ),
        (["x = {'A': 1}", "for k in x:\n    x[k] = f(k)"], {"keys": "A"}, "is computed"),
        (["x = best", "x['A'] = 1"], {"keys": "A"}, "is computed"),
        (["x = ['A', 'B']", "x = best"], {"count": 2}, "is computed"),
        (["x = ...", "y = 1"], {"count": 2}, "not answered"),
        (["x = ['A', 'a']"], {"count": 2}, "2 different names"),
        (["x = ['AVA-Eb']"], {"count": 1, "choices": ["AVA->Eb", "B"]}, "mean 'AVA->Eb'"),
        (["x = {'A': 0}"], {"keys": "A", "choices": [1, -1]}, "not one of the choices"),
        (["x = {'A': 1}"], {"keys": "AB"}, "{'A': ..., 'B': ...}"),
        (["x = {'A': '1'}"], {"keys": "A"}, "not a number"),
    ],
)
def test_a_student_is_told_what_could_not_be_marked(cells, form, message, capsys):
    answers.check_form(cells, "x", **form)
    assert message in capsys.readouterr().out
