"""The keywords that both Rakowski models share, each held to SciPy on a circuit edited by hand."""

import re
import warnings
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from paper_lib import connectome, iwasaki2004, locomotion, rakowski2013, rakowski2017
from paper_lib.checks import InputError
from paper_lib.consensus import wirings
from paper_lib.rakowski2013 import kernel as kernel13
from paper_lib.rakowski2013 import model as model13
from paper_lib.rakowski2017 import kernel as kernel17
from paper_lib.rakowski2017 import model as model17
from paper_lib.rakowski2017 import reference, setting

NAMES = locomotion.NEURONS + locomotion.POOLS
BOTH = [rakowski2013, rakowski2017]
both_models = pytest.mark.parametrize("study", BOTH, ids=["2013", "2017"])
CASES = {
    "ablation": {"ablation": "AVE+AVD+AVA"},
    "inject": {"inject": {"AVB": 1.5, "Eb": -0.5}},
    "inject without ASH": {"ablation": "ASH", "inject": {"AVA": 2.0}},
    "synapse": {"block": ["AVA->Eb"]},
    "junction": {"block": ["PVC--AVA"]},
    "dataset": {"dataset": "cook2019"},
    "doubled": {"contacts": {"AVB->AVA": 13.5, "AVA--PVC": 0}},
    "new": {"contacts": {"DVA->AVD": 9, "AVD--Ef": 4}},
    "onto itself": {"contacts": {"AVB->AVB": 30}},
    "junction of the pools": {"contacts": {"Ef--Eb": 5}},
    "synapse of the pools": {"contacts": {"Ef->Eb": 80}},
    "from ASH": {"contacts": {"ASH--AVB": 3, "ASH->Eb": 2}},
    "all": {
        "ablation": "AVE",
        "inject": {"PVC": -1.0},
        "block": ["AVD->AVA", "AVB--Ef"],
        "contacts": {"PVC->Ef": 30},
        "dataset": "cook2019",
    },
}


def by_hand(study, ablation="WT", inject=None, block=(), contacts=None, dataset=None):
    """The velocity of the state, its start, and the places of Ef and Eb."""
    wiring = wirings.rescaled(dataset) if dataset else locomotion.wiring()
    for contact, count in (dict.fromkeys(block, 0) | (contacts or {})).items():
        a, b = map(NAMES.index, re.split("->|--", contact))
        if "->" in contact:
            wiring.synapses[b, a] = count
        else:
            wiring.gaps[b, a] = wiring.gaps[a, b] = count
    gone, extra = ablation.split("+"), np.array([(inject or {}).get(n, 0.0) for n in NAMES])
    if study is rakowski2013:
        circuit, p = model13.Circuit(wiring, ("ASH",)), model13.Parameters()
        eq, epsilon = model13.equations(circuit, p), model13.epsilon(circuit, -np.ones(7), gone)
        x = model13.inputs(circuit, p, np.array([0, 1, 0, 0, 0, 1])) + extra
        start = model13.starting_voltages(circuit, p)
        return lambda v: model13.velocity(eq, epsilon, x, v), start, (7, 8)
    circuit = setting.circuit(wiring.above(0.75))
    eq = model17.equations(circuit, setting.candidate(circuit, setting.PUBLISHED)[None])
    eq, a = reference.one(eq, model17.lesions(circuit, [gone]), 0, 0)
    push = np.r_[extra[1:] * a.cells, np.zeros(6)]  # straight onto dV/dt, so ASH cannot scale it
    return lambda y: model17.velocity(eq, a, y) + push, np.full(14, model17.START), (6, 7)


def follow(velocity, start, duration):
    return solve_ivp(
        lambda _, y: velocity(y), (0, duration), start, "Radau", rtol=1e-8, atol=1e-8
    ).y[:, -1]


@pytest.mark.slow
@both_models
@pytest.mark.parametrize("case", CASES)
def test_each_keyword_gives_what_scipy_does(study, case):
    keywords = dict(CASES[case])
    velocity, start, (ef, eb) = by_hand(study, **keywords)
    label, soon, late = (
        keywords.pop("ablation", "WT"),
        *{rakowski2013: (1, 100), rakowski2017: (50, 6000)}[study],
    )
    end = follow(velocity, start, late)
    found = study.predict(ablations=[label], variant="corrected", **keywords)
    assert found.settled[label]
    assert found.motor_drive[label] == pytest.approx(end[ef] - end[eb], abs=2e-3)
    assert abs(found.motor_drive[label] - study.predict(variant="corrected").motor_drive.WT) > 0.01

    course = study.time_course(ablation=label, duration=soon, variant="corrected", **keywords)
    then = follow(velocity, start, course.index[-1])
    assert course[["Ef", "Eb"]].iloc[-1].tolist() == pytest.approx(then[[ef, eb]], abs=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "begin", "width"),
    [
        (rakowski2013, 3.0, 0.01),
        (rakowski2013, 4.4321, 0.01),
        (rakowski2017, 1000, 1),
        (rakowski2017, 1234.56, 1),
    ],
)
def test_a_short_pulse_is_not_stepped_over(study, begin, width):
    def pulse(t):
        return 50.0 * (begin < t < begin + width)

    course = study.time_course(inject={"AVB": pulse}, variant="corrected")
    after = course[course.index > begin + width]
    (quiet, start, (ef, _)), (pushed, *_) = by_hand(study), by_hand(study, inject={"AVB": 50.0})
    before = follow(quiet, start, begin)
    expected = follow(quiet, follow(pushed, before, width), after.index[0] - begin - width)
    assert abs(expected[ef] - before[ef]) > 0.02
    assert after.Ef.iloc[0] == pytest.approx(expected[ef], abs=1e-3)


@both_models
@pytest.mark.parametrize("seed", range(2))
def test_a_series_is_followed_exactly(study, seed):
    """A very short pulse and then noise, against SciPy from each change to the next."""
    rng = np.random.default_rng(seed)
    unit, duration = {rakowski2013: (0.01, 0.2), rakowski2017: (1.0, 20)}[study]
    times = unit * (5 + np.cumsum([0, 0.3, *rng.uniform(0.01, 2, 6)]))
    levels = [80.0, 0.0, *rng.normal(0, 20, 6)]
    course = study.time_course(
        duration=duration, inject={"AVB": pd.Series(levels, times)}, variant="corrected"
    )
    _, state, (ef, eb) = by_hand(study)
    borders = [0, *times, course.index[-1]]
    for level, (begin, end) in zip([0.0, *levels], pairwise(borders), strict=True):
        state = follow(by_hand(study, inject={"AVB": level})[0], state, end - begin)
        assert course.loc[end, ["Ef", "Eb"]].tolist() == pytest.approx(state[[ef, eb]], abs=1e-5)
        assert course.inject_AVB[begin] == level


@both_models
def test_a_series_a_function_and_a_number_add_up(study):
    duration = {rakowski2013: 0.2, rakowski2017: 20}[study]
    half = duration / 2
    mixed = {"AVB": pd.Series({half: 5.0}), "AVA": lambda t: t / duration, "PVC": 2}
    functions = {"AVB": lambda t: 5.0 * (t >= half), "AVA": mixed["AVA"], "PVC": lambda t: 2}
    one, other = (study.time_course(duration=duration, inject=i) for i in (mixed, functions))
    pd.testing.assert_frame_equal(one, other, atol=1e-5)


@both_models
def test_a_function_that_cannot_be_followed_is_not_trusted(study):
    unit = {rakowski2013: 0.01, rakowski2017: 1.0}[study]
    rng, calls = np.random.default_rng(0), []

    def noise(t):
        calls.append(t)
        return rng.normal()

    with pytest.raises(InputError, match=r"two values.*Series"):
        study.time_course(inject={"AVB": noise})
    assert len(calls) == 2
    with pytest.warns(UserWarning, match=r"step over.*Series"):
        study.time_course(duration=20 * unit, inject={"AVB": lambda t: 5 < t / unit < 5.3})


@both_models
@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (pd.Series([1.0, 0.0], [2, 2]), "twice"),
        (np.zeros(10), "no times"),
        (pd.Series({-1: 1.0}), "a time"),
        (pd.Series({"AVB": 1.0}), "a time"),
        (pd.Series([1.0], pd.to_timedelta([1], "ms")), "a time"),
        (pd.Series({1: np.nan}), "at time 1"),
        (pd.Series([], dtype=float), "0 values"),
        (pd.Series(np.zeros(100_001)), "100,001 values"),
    ],
)
def test_a_bad_series_is_refused(study, series, cause):
    with pytest.raises(InputError, match=cause):
        study.time_course(inject={"AVB": series})


@both_models
def test_from_the_steady_state_nothing_moves_until_the_current_does(study):
    duration = {rakowski2013: 1, rakowski2017: 50}[study]
    step = {"AVA": pd.Series({duration / 2: 10.0})}
    v = study.time_course(ablation="AVD", duration=duration, inject=step, from_steady_state=True)
    drive = v.Ef - v.Eb
    steady = study.predict(ablations=["AVD"]).motor_drive["AVD"]
    assert drive.loc[: duration / 2].to_numpy() == pytest.approx(steady, abs=1e-4)
    assert drive.iloc[-1] < steady - 0.1


@both_models
def test_a_pulse_after_the_end_is_warned_of(study):
    with pytest.warns(UserWarning, match="begins at time 500"):
        study.time_course(duration=1, inject={"AVA": pd.Series({0: 0, 500: 1, 700: 0})})


@pytest.mark.slow
def test_an_oscillation_has_no_steady_state_to_start_from():
    with pytest.warns(UserWarning, match="never comes to rest"):
        rakowski2017.time_course("DVA+PVC", 5, from_steady_state=True)


@pytest.mark.filterwarnings("error")
def test_the_step_that_a_warning_gives_is_where_runge_kutta_fails():
    with pytest.warns(UserWarning, match="stable only below") as caught:
        wrong = rakowski2013.time_course(dt=0.04)
    assert caught[0].filename == __file__
    limit = float(re.search(r"below dt=([\d.]+\d)", str(caught[0].message))[1])
    end = rakowski2013.time_course().iloc[-1]
    assert abs(wrong.iloc[-1] - end).max() > 10
    assert abs(rakowski2013.time_course(dt=0.97 * limit).iloc[-1] - end).max() < 0.01
    with pytest.warns(UserWarning, match="stable only below"):
        assert abs(rakowski2013.time_course(dt=1.05 * limit).iloc[-1] - end).max() > 1


@pytest.mark.parametrize(
    ("studies", "request_", "context", "why"),
    [
        ([rakowski2017], {"contacts": {"AVD->DVA": 0.5}}, {}, "cut-off"),
        ([rakowski2017], {"block": ["AVB->Ef"]}, {}, "cut-off"),
        ([rakowski2017], {"excitatory": ["AVB->Ef"]}, {}, "cut-off"),
        ([rakowski2017], {"excitatory": ["AVA->Eb"]}, {"block": ["AVA->Eb"]}, "no such"),
        (BOTH, {"inject": {"AVB": 5}}, {"ablations": ["AVB", "AVA+AVB"]}, "AVB is removed"),
        (BOTH, {"contacts": {"AVB->AVA": 20}}, {"ablations": ["AVB"]}, "AVB is removed"),
        (BOTH, {"contacts": {"AVB->ASH": 20}}, {}, "fixed voltage"),
        (BOTH, {"contacts": {"AVB--AVB": 20}}, {}, "to itself"),
        (BOTH, {"contacts": {"AVD--DVA": 0}}, {}, "no such contact"),
        (BOTH, {"block": ["Ef--Eb"]}, {"dataset": "varshney2011"}, "already leaves out"),
    ],
)
def test_a_request_that_changes_nothing_says_why(studies, request_, context, why):
    for study in studies:
        with pytest.warns(UserWarning, match=why):
            found = study.predict(**request_, **context)
        pd.testing.assert_frame_equal(found, study.predict(**context))


@both_models
@pytest.mark.filterwarnings("error")
def test_a_request_that_acts_gets_no_warning(study):
    study.predict(dataset="cook2019", contacts={"Ef--Eb": 2}, block=["AVA->Eb"])
    study.predict(ablations=["AVB", "WT"], inject={"AVB": 1}, contacts={"AVB->AVA": 13.5})
    unit = {rakowski2013: 0.01, rakowski2017: 1.0}[study]
    for shape in (np.sin, lambda t: t > 0, lambda t: 5 < t < 6, lambda t: (t > 5) * np.exp(5 - t)):
        study.time_course(duration=12 * unit, inject={"AVB": lambda t, f=shape: float(f(t / unit))})


@both_models
def test_a_contact_that_a_dataset_loses_is_named_and_can_be_put_back(study):
    edges = connectome.load("varshney2011").edges[["pre", "post", "kind", "count"]]
    with pytest.warns(UserWarning, match=r"Ef--Eb \(3.75\).*contacts="):
        without = study.predict(dataset=edges)
    pools = {"Ef--Eb": 3.75, "Ef->Eb": 5.5, "Eb->Ef": 5.5}
    with warnings.catch_warnings(action="error"):
        assert study.predict(dataset=edges, contacts=pools).theory.WT != without.theory.WT


def test_a_new_connection_can_excite():
    new = {"contacts": {"DVA->AVD": 9}}
    assert rakowski2017.sed(excitatory=["DVA->AVD"], **new) != rakowski2017.sed(**new)
    with pytest.raises(InputError, match="unknown connection"):
        rakowski2017.sed(excitatory=["DVA->AVD"])


@pytest.mark.parametrize(
    ("function", "keyword", "mapping", "meant"),
    [
        (rakowski2017.predict, "excitatory", {"AVA->Eb": -1, "PVC->Ef": +1}, ["PVC->Ef"]),
        (rakowski2017.predict, "excitatory", {"AVA->Eb": False, "PVC->Ef": True}, ["PVC->Ef"]),
        (rakowski2017.predict, "excitatory", {"AVA->Eb": "-", "PVC->Ef": "+"}, ["PVC->Ef"]),
        (rakowski2017.predict, "excitatory", pd.Series({"AVA->Eb": -1, "PVC->Ef": 1}), ["PVC->Ef"]),
        (rakowski2013.predict, "strong_input", pd.Series({"AVB": True, "AVA": False}), ["AVB"]),
        (rakowski2017.predict, "inhibited_inputs", {"AVA": 1, "AVE": -1}, ["AVE"]),
        (rakowski2017.predict, "inhibited_inputs", {"AVA": False, "AVE": True}, ["AVE"]),
        (rakowski2013.predict, "strong_input", {"AVB": 1, "AVA": 0}, ["AVB"]),
        (rakowski2013.predict, "ablations", {"AVB": np.True_, "AVA": False}, ["AVB"]),
        (iwasaki2004.raster, "removed", {"AVD": False}, []),
        (iwasaki2004.raster, "removed", {"PVC": True, "AVD": False}, ["PVC"]),
    ],
)
def test_the_values_of_a_mapping_of_names_count(function, keyword, mapping, meant):
    found = function(**{keyword: mapping})
    assert found.equals(function(**{keyword: meant}))
    assert not found.equals(function(**{keyword: list(dict(mapping))}))


@pytest.mark.parametrize(
    ("function", "keywords"),
    [
        (rakowski2017.predict, {"excitatory": {"AVA->Eb": 0.3}}),
        (rakowski2017.predict, {"excitatory": {"AVA->Ex": -1}}),
        (rakowski2017.predict, {"inhibited_inputs": {"AVA": 1}}),
        (rakowski2013.predict, {"strong_input": {"AVB": 8}}),
        (iwasaki2004.raster, {"removed": {"AVD": "no"}}),
    ],
)
def test_a_mapping_whose_values_could_mean_something_else_is_refused(function, keywords):
    with pytest.raises(InputError):
        function(**keywords)


@both_models
def test_any_label_is_kept_and_finds_its_measurement(study):
    found, usual = study.predict(ablations=["pvc + dva", "AVE", "WT"]), study.predict()
    assert found.index.tolist() == ["pvc + dva", "AVE", "WT"]
    assert (
        found.iloc[[0, 2]].to_numpy().tolist() == usual.loc[["DVA+PVC", "WT"]].to_numpy().tolist()
    )
    assert np.isnan(found.data["AVE"])
    assert 0 < found.theory["AVE"] < 1


@both_models
@pytest.mark.filterwarnings("ignore:your dataset has")
def test_a_dataset_is_whatever_load_takes_and_an_edited_file_is_read_again(study, tmp_path):
    worm, path = connectome.load("varshney2011"), tmp_path / "mine.csv"
    worm.edges.to_csv(path, index=False)
    named = study.predict(dataset="varshney2011")
    for same in (worm, worm.edges, path):
        pd.testing.assert_frame_equal(study.predict(dataset=same), named)
    worm.edges.query("kind == 'chemical'").to_csv(path, index=False)
    assert study.predict(dataset=path).theory.WT != named.theory.WT
    in_sections = study.predict(dataset=replace(worm, unit="EM sections"))
    assert in_sections.theory.WT != named.theory.WT


def test_a_connection_that_only_another_dataset_has_can_excite():
    usual = setting.checked({}).problem.circuit.connections
    cook = setting.checked({"dataset": "cook2019"}).problem.circuit.connections
    new = next(name for name in cook if name not in usual)
    assert rakowski2017.sed(dataset="cook2019", excitatory=[new]) != rakowski2017.sed(
        dataset="cook2019"
    )


def test_blocking_avas_junction_with_ef_removes_the_inferred_leak_too():
    as_run, corrected = (
        rakowski2013.predict(block="AVA--Ef", variant=v) for v in ("as_run", "corrected")
    )
    assert as_run.theory.tolist() == corrected.theory.tolist()


@pytest.mark.parametrize(
    "signs",
    [
        "--+----",
        "− − + − − − −",
        "17",
        [-1, -1, 1, -1, -1, -1, -1],
        np.array([-1.0, -1, 1, -1, -1, -1, -1]),
        dict.fromkeys(reversed(locomotion.NEURONS), -1) | {"AVB": 1},
    ],
)
def test_a_combination_is_its_number_or_its_signs(signs):
    pd.testing.assert_frame_equal(rakowski2013.predict(signs), rakowski2013.predict(17))


@pytest.mark.parametrize(("study", "kernel"), [(rakowski2013, kernel13), (rakowski2017, kernel17)])
def test_no_keyword_compiles_a_new_kernel(study, kernel):
    def compiled():
        return sum(len(f.signatures) for pair in kernel._KERNELS._by_size.values() for f in pair)

    study.predict()
    before = compiled()
    study.predict(ablations=["AVE"], inject={"Ef": 1}, block="AVA--PVC", dataset="cook2019")
    assert compiled() == before > 0


@both_models
@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"ablations": ["AVX"]}, "AVX"),
        ({"ablations": "AVA, AVB"}, "list"),
        ({"ablations": ["AVA", "AVA"]}, "twice"),
        ({"ablations": [""]}, "blank"),
        ({"inject": {"ASH": 1}}, "fixed voltage"),
        ({"inject": {"AVB": lambda t: 1}}, "time_course"),
        ({"inject": {"AVB": 1, "avb": 2}}, "twice"),
        ({"inject": {"AVB": pd.Series({1: 2.0})}}, "time_course"),
        ({"contacts": ["AVB->AVA"]}, "contacts must be like"),
        ({"contacts": {"AVB->AVA": -1}}, "count of AVB->AVA"),
        ({"contacts": {"AVB->AVX": 1}}, "AVX"),
        ({"contacts": {"AVA--PVC": 1, "PVC--AVA": 2}}, "two counts"),
        ({"contacts": {"AVA--PVC": 1}, "block": ["AVA--PVC"]}, "two counts"),
        ({"ablations": {"AVA": 0.57}}, "neither True nor False"),
        ({"data": "missing.csv"}, "check `data`"),
        ({"block": ["AVA-PVC"]}, "A--B"),
        ({"block": ["AVD--DVA"]}, "no AVD--DVA"),
        ({"dataset": "witvliet2021_7"}, "lacks .*VB"),
        ({"ablation": "AVA"}, "unknown keyword"),
    ],
)
def test_a_bad_keyword_is_refused_with_its_cause(study, keywords, cause):
    with pytest.raises(InputError, match=cause):
        study.predict(**keywords)
