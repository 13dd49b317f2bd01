from dataclasses import replace

import calibrated
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from paper_lib import catalog, circuit_fit, connectome
from paper_lib.checks import InputError
from paper_lib.circuit_fit import (
    advice,
    calibration,
    models,
    parameters,
    plots,
    results,
    study,
    synthetic,
    task,
    verdicts,
)
from paper_lib.drawing import style
from paper_lib.files import outputs
from paper_lib.files.faults import POINTER
from paper_lib.inference import posterior
from paper_lib.inference.belief import Belief
from paper_lib.inference.posterior import Effort
from paper_lib.jobs import checkpoints
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2013 import model, simulate

EFFORT = Effort(3, 100, 8, 12)
EXAMPLE = {key: catalog.find("your_circuit").defaults[key] for key in parameters.CHECKS}
LOCOMOTION = {
    "dataset": "varshney2011",
    "neurons": "ASH+AVA+AVB+AVD+AVE+DVA+PVC",
    "forward": "VB+DB",
    "backward": "VA+DA",
    "ablations": "rakowski2013",
    "sensor": "ASH",
}


def solve(experiment, seed=0):
    return results.solve(experiment, EFFORT, seed, Executor(1))


def small(signs, seed=0, **keywords):
    return synthetic.experiment(signs, seed, synthetic.WITHOUT_DOG, error=0.01, **keywords)


def determined(result):
    return result.signs.verdict.map({"excitatory": 1, "inhibitory": -1}).dropna().to_dict()


@pytest.fixture(scope="module")
def example():
    return solve(task.read(EXAMPLE))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_signs_planted_in_neurons_come_back(seed):
    drawn = np.random.default_rng(seed).choice([-1, 1], 4)
    planted = dict(zip(synthetic.WITHOUT_DOG, drawn, strict=True))
    result = solve(small("neuron", seed, planted=planted), seed)
    assert result.method == "enumerated"
    assert determined(result) == {name: planted[name] for name in ("ANT", "BEE", "CAT")}
    assert result.signs.loc["ELK"].tolist() == ["undetermined", "neither", 0.5, 0.5, 0, 0.5]
    assert result.cautions == ()


@pytest.mark.slow
def test_signs_planted_in_connections_come_back():
    experiment = synthetic.experiment("connection", 0, synthetic.WITHOUT_DOG, error=0.03)
    result = results.solve(experiment, Effort(4, 120, 10, 24, rounds=3), 0, Executor(1))
    assert result.method == "searched"
    assert determined(result).items() <= synthetic.PLANTED.items()
    assert {"BEE->Eb", "CAT->Ef"} <= determined(result).keys()
    assert result.signs.loc["CAT->ELK"].tolist() == ["undetermined", "neither", 0.5, 0.5, 0, 0.5]
    assert (result.candidates["CAT->ELK"] == 0).all()


def test_a_neuron_that_is_never_there_keeps_its_prior():
    always_without_ant = [name for name in synthetic.ABLATIONS if "ANT" in name]
    found = solve(small("neuron", ablations=always_without_ant)).signs
    assert found.p_excitatory.tolist() == pytest.approx([0.5, 0, 0, 0.5], abs=0.02)


@pytest.mark.slow
def test_the_last_bits_of_the_arithmetic_change_no_table(example):
    """Processors differ by about this much, and a chain that turns once never comes back."""
    usual = task.read(EXAMPLE)
    nudged = replace(usual.wiring, synapses=usual.wiring.synapses * (1 + 1e-14))
    again = solve(replace(usual, wiring=nudged))
    for table in ("signs", "candidates", "next_ablations"):
        pd.testing.assert_frame_equal(getattr(again, table), getattr(example, table))


def test_a_caution_that_disowns_the_signs_leaves_them_undetermined():
    belief = Belief(models.problem(small("neuron")))

    def judged(log_evidence, *shares):
        each = {"log_evidence": log_evidence, "p_prior": [0.5, 0.01, 0.01, 0.5]}
        runs = [each | {"p_excitatory": [p, 0, 0, 0.5]} for p in shares]
        found = posterior.Posterior(belief, runs)
        return "".join(verdicts.disowned(found)), {*verdicts.table(found).verdict}

    assert judged(20, 0.48, 0.5, 0.52) == ("", {"undetermined", "inhibitory"})
    for case, cause in (
        ((20, 0.2, 0.5, 0.6), "has not converged"),
        ((belief.constant_log_evidence, 0.5, 0.5), "no better than a constant"),
    ):
        said, given = judged(*case)
        assert cause in said
        assert given == {"undetermined"}


@pytest.mark.parametrize(
    ("log_evidence", "sure", "shares", "expected"),
    [
        (20, 0, (0.2, 0.5, 0.6), True),
        (20, 0, (0.48, 0.5, 0.52), False),
        (20, 0.3, (0.2, 0.5, 0.6), False),
        (-20, 0, (0.2, 0.5, 0.6), False),
    ],
)
def test_a_verdict_is_pending_if_it_lacks_only_convergence(log_evidence, sure, shares, expected):
    each = {"log_evidence": log_evidence, "p_prior": [0.5, 0.01, 0.01, 0.5]}
    runs = [each | {"p_excitatory": [p, sure, sure, 0.5]} for p in shares]
    found = posterior.Posterior(Belief(models.problem(small("neuron"))), runs)
    assert verdicts.pending(found) == expected


@pytest.mark.parametrize("level", [0.1, 0.64])
def test_flat_data_leave_each_sign_at_its_prior(level):
    real = small("neuron")
    signs = solve(replace(real, data=real.data.assign(forward_fraction=level))).signs
    assert (signs.verdict == "undetermined").all()
    assert (signs.p_excitatory - signs.prior).abs().max() < 0.1


@pytest.mark.slow
def test_a_bias_of_the_whole_animal_changes_no_verdict():
    real = small("neuron", 1)
    biased = real.data.assign(forward_fraction=expit(logit(real.data.forward_fraction) + 0.8))
    assert determined(solve(replace(real, data=biased))) == determined(solve(real)) != {}


def test_a_prior_moves_an_open_sign_by_its_odds(example):
    told = solve(task.read(EXAMPLE | {"prior": {"dog": 0.9, "ELK": 0.2, "ANT": 1}})).signs
    p = example.signs.p_excitatory.DOG
    expected, found = 0.9 * p / (0.9 * p + 0.1 * (1 - p)), told.loc["DOG"]
    assert found.p_excitatory == pytest.approx(expected, abs=2 * found.p_error)
    assert found.p_excitatory > p + 0.1
    assert told.prior[["DOG", "ELK", "ANT"]].tolist() == pytest.approx([0.9, 0.2, 1], abs=0.05)
    assert told.p_excitatory[["ELK", "ANT"]].tolist() == [0.2, 1]


def test_samples_and_predictions_agree_with_the_signs_and_the_data(example):
    excites = (example.samples[example.signs.index] > 0).mean()
    assert excites.to_dict() == pytest.approx(example.signs.p_excitatory.to_dict(), abs=0.12)
    data = example.prediction.data
    found = example.predict([*data.index, "cat+dog+ant"])
    assert (found.low[data.index] - 0.03 < data).all()
    assert (data < found.high[data.index] + 0.03).all()
    assert (found.high - found.low)[data.index].median() < 0.15
    assert found.loc[["ANT+CAT+DOG"]].equals(example.predict([("ANT", "CAT", "DOG")]))
    for asked, message in (("ANT+CAR", "did you mean 'CAT'"), ("ANT, BEE", "several"), ([], "one")):
        with pytest.raises(InputError, match=message):
            example.predict(asked)


def test_a_result_that_gives_one_sign_away_is_worth_one_bit():
    excites = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    sharp, weights = np.full(4, 0.01), np.full(4, 0.25)
    for predicted, bits in ((0.2 + 0.6 * excites[:, 0], 1), (np.full(4, 0.3), 0)):
        chances = advice.binned(predicted, sharp, weights)
        assert advice.information(chances, excites) == pytest.approx(bits, abs=1e-6)


@pytest.mark.slow
def test_the_stored_calibration_is_that_of_these_circuits_and_this_sampler():
    calibrated.assert_as_stored(circuit=2)


def boldness(trials):
    """In the worst band: by how many standard errors the confidence exceeds the share right."""
    bands = calibration.reliability(trials)
    errors = np.sqrt(bands.confidence * (1 - bands.confidence) / bands["count"])
    return ((bands.confidence - bands.right) / errors).max()


# On the animal that departs from the model the probabilities are too bold, as the manual warns.
@pytest.mark.parametrize(
    ("signs", "departs", "most_wrong", "boldest"),
    [
        ("neuron", False, 0.01, 1.5),
        ("connection", False, 0.025, 1.0),
        ("neuron", True, 0.03, 3.5),
        ("connection", True, 0.02, 2.6),
    ],
)
def test_each_animal_is_as_well_calibrated_as_the_manual_says(signs, departs, most_wrong, boldest):
    trials = calibration.load().query("signs == @signs and (spread > 0) == @departs")
    assert calibration.summary(trials).wrong.item() < most_wrong
    assert boldness(trials) < boldest
    assert (boldness(trials) > 2) == departs

    p = trials.p_excitatory  # Cubed odds are the control: the test must find them too bold.
    assert boldness(trials.assign(p_excitatory=p**3 / (p**3 + (1 - p) ** 3))) > boldest


def test_the_manual_quotes_the_stored_calibration(root):
    page, trials = (root / "docs/posterior.md").read_text(encoding="utf-8"), calibration.load()
    bands = calibration.reliability(trials).xs(0.85, level="band").rename(columns={"count": "of"})
    for row in calibration.summary(trials).join(bands).reset_index().itertuples():
        animal = f"{row.spread:g} | {row.bias:g} | {row.model_error:g}"
        shares = f"{row.decided:.0%} | {row.wrong:.1%} | {row.right:.0%} of {row.of}"
        assert f"| By {row.signs} | {animal} | {row.circuits} | {shares} |" in page
    every_band = calibration.reliability(trials)
    worst = every_band.iloc[(every_band.confidence - every_band.right).argmax()]
    assert f"given {worst.confidence:.2f} are right {worst.right:.0%}" in page
    given = calibration.outcomes(trials).query("decided")
    assert f"{(given.right == 0).sum()} of the {len(given)} verdicts" in page


def test_a_planted_animal_has_its_own_counts_and_the_task_has_the_files():
    animals = (calibration.Animal(), calibration.Animal(0.7), calibration.Animal(0.7, 1))
    exact, scattered, biased = (calibration.planted("neuron", a, 0)[0] for a in animals)
    assert (exact.wiring.synapses == scattered.wiring.synapses).all()
    assert len(exact.data) == 11
    assert not exact.data.equals(scattered.data)
    assert not biased.data.equals(scattered.data)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, ["ELK"]),
        ({"sensor": "CAT"}, ["DOG", "ELK"]),
        ({"sensor": "BEE", "signs": "connection"}, ["CAT->BEE", "CAT->ELK"]),
    ],
)
def test_a_path_ends_at_the_sensor_or_at_a_cell_that_sends_nothing(given, expected):
    problem = models.problem(task.read(EXAMPLE | given))
    assert np.array(models.sign_names(problem))[models.dead_ends(problem)].tolist() == expected


def test_the_advised_ablation_settles_the_open_sign(example):
    assert example.signs.verdict["DOG"] == "undetermined"
    assert example.candidates.DOG.head(2).sum() == 0
    assert not set(example.next_ablations.index) & set(synthetic.ABLATIONS)
    assert not example.next_ablations.index.str.contains("ELK").any()
    done = [*synthetic.ABLATIONS, example.next_ablations.index[0]]
    assert determined(solve(synthetic.experiment("neuron", 0, ablations=done)))["DOG"] == 1


def test_nothing_is_advised_when_everything_has_been_tried():
    names = ["WT", "ANT", "BEE", "ANT+BEE"]
    problem = models.problem(synthetic.experiment("neuron", 0, ("ANT", "BEE"), names))
    assert advice.next_ablations(posterior.sample(Belief(problem), Effort(2, 20, 2, 2), [0])).empty


def test_a_bad_fit_and_a_flat_one_get_cautions():
    real = small("neuron")
    mixed = solve(replace(real, data=real.data[::-1].set_axis(real.data.index)))
    assert "far outside the error bars" in str(mixed)
    flat = solve(replace(real, data=real.data.assign(forward_fraction=0.5, error=0.3)))
    assert "no better than a constant" in str(flat)
    assert "far outside" not in str(flat)
    assert determined(flat) == {}


def test_the_model_by_neuron_is_the_2013_model():
    problem = models.problem(task.read(EXAMPLE | LOCOMOTION))
    rng = np.random.default_rng(0)
    z, signs = rng.integers(0, 2, (1, 6)), rng.choice([-1, 1], (1, 7))
    p = model.Parameters(sigma=6, kappa=0.4, q_s=0.2, q_e=0.3, eta=0.7)
    circuit = model.Circuit(problem.circuit.wiring, clamped=("ASH",))
    drive, _ = simulate.motor_drives(circuit, p, signs, z, [*problem.ablations.values()])
    candidate = np.hstack([[[6, 0.4, 0.2, 0.3, p.x0, 0.7]], 2 * z - 1, signs])
    assert models.fractions(problem, candidate) == pytest.approx(
        model.forward_fraction(drive[0], p.eta)
    )
    assert not circuit.wiring.synapses[-2:, -2:].any()
    assert not circuit.wiring.gaps[-2:, -2:].any()


def test_the_template_is_what_its_command_rebuilds():
    shipped = parameters.SHIPPED_ABLATIONS["example"].read_text(encoding="utf-8")
    assert shipped == synthetic.template()


@pytest.mark.slow
def test_own_files_by_relative_path_with_names_that_look_like_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wiring, results = tmp_path / "wiring.csv", tmp_path / "results.csv"
    wiring.write_text("pre,post,type,count\n=$\\A$,GO,chemical,6\n@B,STOP,chemical,3\n")
    results.write_text("ablation,fraction,sem\nWT,0.8,0.02\n=$\\A$,0.6,0.02\n@B,0.67,0.02\n")
    given = {"dataset": wiring.name, "neurons": ["=$\\a$", "@b"], "ablations": results.name}
    given |= {"forward": "go", "backward": ["stop"]}
    result = circuit_fit.rank_signs(**given, workers=1)
    assert result.signs.leans.to_dict() == {"=$\\A$": "excitatory", "@B": "inhibitory"}
    assert b"\n'=$" in outputs.csv_bytes(result.signs)
    own = task.read(EXAMPLE | given)
    style.pixels(plots.confidence(own.wiring, result.signs))  # Read as maths, the name would fail.
    style.pixels(plots.fit(result.prediction, result.parameters))

    digests = {checkpoints.digest(own.identity())}
    for path, old, new in ((wiring, "6", "7"), (results, "0.8", "0.7")):
        path.write_text(path.read_text().replace(old, new))
        digests.add(checkpoints.digest(task.read(EXAMPLE | given).identity()))
    assert len(digests) == 3


def test_threads_and_checkpoints_change_nothing(tmp_path):
    pair = synthetic.experiment("neuron", 0, ("ANT", "BEE"), ["WT", "ANT", "BEE"])
    alone = solve(pair)
    for _ in range(2):
        again = results.solve(pair, EFFORT, 0, Executor(2, folder=tmp_path))
        pd.testing.assert_frame_equal(again.signs, alone.signs)
        pd.testing.assert_series_equal(again.parameters, alone.parameters)


MANY = "AVA AVB AVD AVE PVC DVA RIM AIB RIB AVJ AVH ASH"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"neurons": ""}, "neurons must name"),
        ({"neurons": "ANT+ant"}, "ANT twice"),
        ({"neurons": "ANT+BEE+CAR"}, "did you mean 'CAT'"),
        ({"neurons": "ANT+BEE"}, r"ablations.csv.*unknown neuron 'CAT'"),
        ({"neurons": "ANT+Ef"}, "cannot be called Ef"),
        ({"neurons": "ELK"}, "no sign to find"),
        ({"neurons": "ANT", "sensor": "ANT"}, "only neuron is the sensor"),
        ({"neurons": "DOG+CAT", "forward": "BACK1", "backward": "BACK2"}, "either pool"),
        ({"sensor": "ASH"}, "not among the neurons"),
        ({"sensor": "ANT+BEE"}, "keep one"),
        ({"backward": "FORE"}, "in both Ef and Eb"),
        ({"forward": "ANT"}, "in both ANT and Ef"),
        ({"signs": "neurons"}, "did you mean 'neuron'"),
        ({"cutoff": 10}, "lower cutoff"),
        ({"ablations": "missing.csv"}, "missing.csv"),
        ({"ablations": 3}, "must be a file"),
        ({"prior": {"CAR": 0.2}}, "did you mean 'CAT'"),
        ({"prior": {"ANT": 20}}, "prior of ANT"),
        ({"prior": "ANT"}, "chance to excite"),
        ({"prior": {"ANT": 0.2}, "signs": "connection"}, "connection in `prior`"),
        ({"scale": "huge"}, "unknown scale"),
        ({"dataset": "varshney2011"}, "check `neurons` and `dataset`"),
        (LOCOMOTION | {"dataset": "witvliet2021_8"}, "`forward`.*covers it"),
        (LOCOMOTION | {"neurons": MANY + " FLP"}, "limit is 12"),
        (LOCOMOTION | {"neurons": MANY, "signs": "connection"}, "limit is 60"),
    ],
)
def test_wrong_input_is_refused_before_any_work(given, message, monkeypatch):
    monkeypatch.delattr(results, "solve")
    with pytest.raises(InputError, match=message) as caught:
        circuit_fit.rank_signs(**EXAMPLE | given)
    faults, _, _ = str(caught.value).partition(POINTER)
    assert all(".csv, line" in fault for fault in faults.split("\n")[1:])


def test_tables_in_memory_give_the_task_of_their_files():
    from_files = task.read(EXAMPLE)
    worm = connectome.read(parameters.EXAMPLE_CONNECTOME)
    for dataset in (worm, worm.edges, worm.to_networkx()):
        same = task.read(EXAMPLE | {"dataset": dataset, "ablations": from_files.data})
        assert checkpoints.digest(same.identity()) == checkpoints.digest(from_files.identity())


def test_what_the_readers_did_goes_with_the_result_and_an_assumption_is_a_caution():
    rows = {"ablation": ["sham", "ANT", "BEE"], "forward": ["74 ± 2%", "38 ± 2%", "61 ± 2%"]}
    result = solve(task.read(EXAMPLE | {"neurons": "ANT+BEE", "ablations": pd.DataFrame(rows)}))
    for part in ("names of your own", "divided by 100", "'sham' as WT"):
        assert part in study.summary(result).notes[0]
    assert "Assumed: the errors in 'forward' are standard errors" in str(result)


def test_too_few_ablations_are_refused(tmp_path):
    (path := tmp_path / "few.csv").write_text("ablation,fraction,sem\nWT,0.8,0.02\n")
    with pytest.raises(InputError, match="has 1; add some"):
        task.read(EXAMPLE | {"ablations": path})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("signs", "fixed"),
    [
        ("neuron", {"CAT": 1, "ELK": 0}),
        ("neuron", {"CAT": 1, "ANT": 1, "BEE": 0}),
        ("connection", {"CAT->Ef": 1}),
    ],
)
def test_a_fixed_sign_holds_in_every_member(signs, fixed):
    experiment = task.read(EXAMPLE | {"signs": signs, "prior": fixed})
    result = solve(experiment)
    for name, chance in fixed.items():
        sign = 2 * chance - 1
        assert {*result.candidates[name]} == {*result.samples[name]} == {sign}
        assert result.signs.p_excitatory[name] == chance
        assert determined(result)[name] == sign
    misses = (result.prediction.theory - result.prediction.data) / result.prediction.error
    assert np.linalg.norm(misses) == pytest.approx(result.candidates.sed.min(), abs=0.051)


@pytest.mark.slow
def test_any_table_of_a_result_draws(example):
    tables = example.signs, example.candidates, example.next_ablations, example.prediction
    parts = [part for table in tables for part in (table.head(2), table.iloc[:, -1])]
    others = (
        example.parameters,
        example.samples,
        example.predict("WT"),
        {"a": example, "b": example},
    )
    for part in (*parts, *others):
        assert circuit_fit.plot(part).axes[0].has_data()


def test_names_in_a_mapping_count_by_their_values():
    ticked = EXAMPLE | {"forward": {"FORE": True, "BACK": False}}
    assert task.read(ticked).wiring.matrix().equals(task.read(EXAMPLE).wiring.matrix())
