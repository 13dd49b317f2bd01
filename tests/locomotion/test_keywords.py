"""The keywords that both Rakowski models share, each held to SciPy on a circuit edited by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from paper_lib import connectome, locomotion, rakowski2013, rakowski2017
from paper_lib.checks import InputError
from paper_lib.consensus import wirings
from paper_lib.rakowski2013 import kernel as kernel13
from paper_lib.rakowski2013 import model as model13
from paper_lib.rakowski2017 import kernel as kernel17
from paper_lib.rakowski2017 import model as model17
from paper_lib.rakowski2017 import reference, setting

NAMES = locomotion.NEURONS + locomotion.POOLS
both_models = pytest.mark.parametrize("study", [rakowski2013, rakowski2017], ids=["2013", "2017"])
CASES = {
    "ablation": {"ablation": "AVE+AVD+AVA"},
    "inject": {"inject": {"AVB": 1.5, "Eb": -0.5}},
    "inject without ASH": {"ablation": "ASH", "inject": {"AVA": 2.0}},
    "synapse": {"block": ["AVA->Eb"]},
    "junction": {"block": ["PVC--AVA"]},
    "dataset": {"dataset": "cook2019"},
    "all": {
        "ablation": "AVE",
        "inject": {"PVC": -1.0},
        "block": ["AVD->AVA", "AVB--Ef"],
        "dataset": "cook2019",
    },
}


def by_hand(study, ablation="WT", inject=None, block=(), dataset=None):
    """The velocity of the state, its start, and the places of Ef and Eb."""
    wiring = wirings.rescaled(dataset) if dataset else locomotion.wiring()
    for contact in block:
        a, b = NAMES.index(contact[:3]), NAMES.index(contact[5:])
        if "->" in contact:
            wiring.synapses[b, a] = 0
        else:
            wiring.gaps[b, a] = wiring.gaps[a, b] = 0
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
def test_any_label_is_kept_and_finds_its_measurement(study):
    found, usual = study.predict(ablations=["pvc + dva", "AVE", "WT"]), study.predict()
    assert found.index.tolist() == ["pvc + dva", "AVE", "WT"]
    assert (
        found.iloc[[0, 2]].to_numpy().tolist() == usual.loc[["DVA+PVC", "WT"]].to_numpy().tolist()
    )
    assert np.isnan(found.data["AVE"])
    assert 0 < found.theory["AVE"] < 1


@both_models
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
        ({"block": ["AVA-PVC"]}, "A--B"),
        ({"block": ["AVD--DVA"]}, "no AVD--DVA"),
        ({"dataset": "witvliet2021_7"}, "lacks .*VB"),
        ({"ablation": "AVA"}, "unknown keyword"),
    ],
)
def test_a_bad_keyword_is_refused_with_its_cause(study, keywords, cause):
    with pytest.raises(InputError, match=cause):
        study.predict(**keywords)
