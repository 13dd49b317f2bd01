import runpy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from paper_lib import circuit_fit, connectome, locomotion
from paper_lib.circuit_fit import models, task
from paper_lib.connectome import sections
from paper_lib.consensus import (
    answers,
    later,
    mean_signs,
    plots,
    power,
    predictions,
    questions,
    results,
    study,
    wirings,
)
from paper_lib.consensus.questions import BY_CONNECTION, BY_NEURON, FREE, HIDDEN, MAIN, NO_SIGNAL
from paper_lib.drawing import style
from paper_lib.files import stored
from paper_lib.inference import posterior, tempering
from paper_lib.inference.belief import Doubts
from paper_lib.inference.posterior import Effort
from paper_lib.jobs.executor import Executor


def test_varshney_gives_the_papers_table_but_for_one_entry():
    ours, table = wirings.rescaled("varshney2011"), locomotion.wiring()
    different = ours.edges().merge(table.edges(), "outer", indicator=True).query("_merge != 'both'")
    assert set(different.pre + "->" + different.post) == {"DVA->Ef"}


def test_the_whole_animal_sets_are_those_with_the_motor_pools():
    whole = {name for name in connectome.DATASETS if "VA" in connectome.load(name)}
    assert whole == set(wirings.WHOLE_ANIMAL)


def test_cook_is_rescaled_to_varshneys_totals_and_keeps_its_proportions():
    raw, cook = sections.locomotion_circuit("cook2019"), wirings.rescaled("cook2019")
    for kind in ("synapses", "gaps"):
        before, after = getattr(raw, kind), getattr(cook, kind)
        assert after.sum() == pytest.approx(getattr(wirings.rescaled("varshney2011"), kind).sum())
        assert after / after.sum() == pytest.approx(before / before.sum())


@pytest.mark.parametrize("seed", range(3))
def test_a_shuffle_moves_contacts_and_keeps_their_sizes(seed):
    real = wirings.rescaled("varshney2011")
    dealt = wirings.shuffled(real, np.random.default_rng(seed))
    for kind, axis in (("synapses", 0), ("gaps", None)):
        before, after = getattr(real, kind), getattr(dealt, kind)
        assert (before != after).any()
        assert (np.sort(before, axis) == np.sort(after, axis)).all()
        for forbidden in (after.diagonal(), after[0], after[-2:, 0], after[-2:, -2:]):
            assert not forbidden.any()
    assert (dealt.gaps == dealt.gaps.T).all()
    assert len(wirings.circuit_2017(dealt).connections) == 26


def stored_answers(test):
    return stored.load(f"consensus_{test}", questions.PAPER[test].identity(0))


@pytest.mark.slow
def test_both_notebooks_give_the_locomotion_circuit_the_same_probabilities():
    """Notebook 07's route from the files, at its default effort, against 06's stored posterior."""
    circuit = "varshney2011", locomotion.NEURONS, "VB+DB", "VA+DA", "rakowski2013"
    live = circuit_fit.rank_signs(*circuit, sensor="ASH").signs
    kept = results.probabilities({MAIN: stored_answers(MAIN)}).loc[BY_NEURON]
    for column in ("prior", "p_excitatory"):
        assert live[column].to_dict() == pytest.approx(kept[column].to_dict(), abs=0.06)


def test_data_with_no_signal_decide_no_sign():
    table = results.without_signal({NO_SIGNAL: stored_answers(NO_SIGNAL)})
    flat, noise = (table.xs(kind, level="data") for kind in (questions.FLAT, questions.NOISE))
    assert (flat.decided == 0).all()
    assert (flat["shift"] < 0.1).all()
    assert (noise.tables == 50).all()
    assert (noise.decided <= 0.05 * noise.signs).all()


@pytest.mark.slow
def test_flat_data_move_a_sign_only_under_the_papers_readout():
    def shifts(doubts):
        belief = questions.belief(BY_NEURON, FREE, NO_SIGNAL, "flat 4")
        found = posterior.sample(replace(belief, doubts=doubts), Effort(2, 80, 6, 12), [0])
        return np.abs(found.p_excitatory - found.p_prior), np.abs(found.p_or_prior - found.p_prior)

    assert shifts(Doubts(free_level=False))[0].max() > 0.25
    assert shifts(Doubts())[1].max() < 0.1


@pytest.mark.parametrize(("dataset", "label"), [("varshney2011", ""), ("cook2019", questions.COOK)])
@pytest.mark.parametrize(
    ("model", "signs", "cutoff"), [(BY_NEURON, "neuron", 0), (BY_CONNECTION, "connection", 0.75)]
)
def test_both_notebooks_pose_the_same_problem(model, signs, cutoff, dataset, label):
    names = {
        "neurons": locomotion.NEURONS,
        "forward": "VB+DB",
        "backward": "VA+DA",
        "sensor": "ASH",
    }
    given = {
        "dataset": dataset,
        "ablations": "rakowski2013",
        "signs": signs,
        "cutoff": cutoff,
    }
    theirs, ours = (
        models.problem(task.read(names | given)),
        questions.belief(model, FREE, label=label),
    )
    # Synapses onto ASH do nothing, and only notebook 06 leaves them out.
    places = [
        ours.problem.circuit.unknowns.index(n) if "->ASH" not in n else 6
        for n in theirs.circuit.unknowns
    ]
    states = ours.draw(np.random.default_rng(0), 10)[:, : ours.first_score]
    assert theirs.sed(states[:, places]) == pytest.approx(ours.problem.sed(states), rel=1e-3)
    assert ours.doubts == Doubts()


def test_a_stored_answer_is_checked_against_todays_model():
    table = stored_answers(MAIN)
    assert answers.changed(table) == 0
    spoilt = (table.quantity == "motor_drive") & (table.model == BY_NEURON)
    assert answers.changed(table.assign(value=table.value + 0.1 * spoilt)) == 4


def test_a_hidden_ablation_cannot_reach_its_prediction(monkeypatch):
    def predicted():
        plan = questions.Plan((None, Effort(2, 10, 1), *[None] * 6))
        table = answers.search(HIDDEN, plan, 0, Executor(1))
        return answers.pick(table, "predicted").set_index("of").value

    data = locomotion.ablations().head(3)
    monkeypatch.setattr(locomotion, "ablations", lambda: data)
    before = predicted()
    data = data.assign(forward_fraction=[*data.forward_fraction[:2], 0.01])
    assert (predicted() == before).tolist() == [False, False, True]


def test_made_up_results_go_to_the_real_wiring_and_to_its_shuffles_alike(monkeypatch):
    jobs, sample_each = [], posterior.sample_each
    monkeypatch.setattr(
        posterior, "sample_each", lambda given, *rest: jobs.extend(given) or sample_each(given)
    )
    table = power.search(power.Plan(2, 1, Effort(2, 10, 1)), 0, Executor(1))
    problems = [job.belief.problem for job in jobs]
    assert table.wiring.tolist() == ["real", "0", "real", "1"] * 2
    assert len({tuple(problem.targets) for problem in problems}) == 4
    for real, dealt in zip(problems[::2], problems[1::2], strict=True):
        assert (real.targets == dealt.targets).all()
        assert (real.targets != locomotion.ablations().forward_fraction).all()
        assert (real.circuit.wiring.gaps != dealt.circuit.wiring.gaps).any()


def test_the_power_counts_the_experiments_that_the_real_wiring_wins():
    table = pd.DataFrame(
        {
            "model": "toy",
            "experiment": [0, 0, 1, 1],
            "wiring": ["real", "0", "real", "1"],
            "log_evidence": [2, 1, 3, 4],
        }
    )
    limits = 1 - 0.975**0.5, 0.975**0.5
    assert power.summary(table).loc["toy"].tolist() == pytest.approx([1, 2, *limits])


@pytest.mark.slow
def test_every_question_has_a_random_stream_of_its_own():
    asked = [q for test, plan in questions.PAPER.items() for q in questions.asked(test, plan, 0)]
    assert len({tuple(q.stream) for q in asked}) == len(asked)


@pytest.mark.slow
def test_a_run_with_only_a_token_search_still_has_its_tables_and_figures():
    found = {MAIN: answers.search(MAIN, questions.TOKEN, 1, Executor(1))}
    assert list(study.evidence(found)) == list(study.by_choice(found)) == ["usual"]
    assert len(study.hypotheses(found)) == 9
    assert len(study.probabilities(found)) == 7 + 26
    assert study.held_out(found) is study.against_shuffles(found) is plots.shuffles(found) is None
    assert study.without_signal(found) is study.against_permutations(found) is None
    assert len(study.score_ablations(found)) == 2 * (8 + 3)
    style.pixels(plots.choices(found))
    style.pixels(plots.what_next(study.beside_experiments(found), study.information(found)))


def test_robertss_changes_are_from_each_cohorts_own_sham():
    changes = later.changes()
    assert changes.loc["AVB"].tolist() == pytest.approx(
        [2.642 / 4.323 - 7.289 / 9.416, 0.745 / 0.865 - 0.818 / 0.947]
    )
    seen = changes["dwell times"]
    scores = later.score_changes(pd.DataFrame({"right": seen, "wrong": -seen})).loc["dwell times"]
    assert scores.directions_right.tolist()[:3] == [5, 0, 0]
    assert scores.passes[["right", "wrong", later.NO_CHANGE]].tolist() == [True, False, False]
    assert scores.passes[later.HALF]
    assert scores.index[scores.beats_baselines].tolist() == ["right"]


def test_responses_are_scored_against_the_base_rate():
    signs, base_rate = later.responses()
    seen = signs[signs != 0]
    scores = later.score_responses(pd.DataFrame({"right": (1 + seen) / 2, "coin": 0.5}))
    assert base_rate == pytest.approx(0.87, abs=0.005)
    assert scores.mean_probability[["right", "coin"]].tolist() == pytest.approx([1, 0.5])
    assert scores.leans_right.tolist() == [len(seen), 0, (seen > 0).sum()]
    assert scores.passes.tolist() == [True, False, False]


def test_a_simulated_response_is_that_of_the_whole_network():
    def rises(signs, model=questions.BY_NEURON):
        belief = questions.belief(model, signs)
        states = tempering.from_prior(belief, np.random.default_rng(0), 40).states
        run = {"states": states, "log_evidence": 0}
        return later.simulated_responses(posterior.Posterior(belief, [run]))

    assert rises(questions.NO_SYNAPSES).to_numpy() == pytest.approx(0.5), "no junction joins them"
    assert rises(questions.EXCITATORY).min() > 0.9
    inhibited = rises(questions.INHIBITORY)
    assert inhibited["AVA->AVE"] < 0.1
    assert inhibited["AVD->AVE"] > 0.9, "AVD inhibits AVA, which lets go of AVE"
    assert rises(questions.INHIBITORY, questions.BY_CONNECTION)["AVA->AVE"] < 0.45


def test_the_randi_script_reads_responders_down_and_stimuli_across(root):
    by_class = runpy.run_path(str(root / "scripts" / "tidy_randi.py"))["by_class"]
    q = np.array(
        [
            [0.01, 0.5, 0.01, np.nan],
            [np.nan] * 2 + [0.9, np.nan],
            [np.nan] * 4,
            [0.01] + [np.nan] * 3,
        ]
    )
    table = by_class(
        ["AVAL", "AVAR", "ASHL", "RIML"], np.array([[1, 1, -2, 0], *np.ones((3, 4))]), q
    )
    assert table.to_numpy().tolist() == [["ASH", "AVA", 2, 1, 0, -2], ["any", "any", 4, 2, 1, -0.5]]


def test_a_neurons_mean_sign_weighs_its_synapses():
    names = ["AVA->Eb", "AVA->PVC"]
    signs = mean_signs.from_connections(pd.Series([1, -1], names), pd.Series([3, 1], names))
    assert signs.AVA == 0.5


def test_expression_signs_pool_classes_and_keep_complex_apart_from_unknown():
    signs = predictions.expression()
    assert signs[["ASH->AVA", "DVA->AVE", "AVA->Eb", "AVD->Eb"]].tolist() == [1, -1, 0, 1]
    assert "PVC->AVD" not in signs
    assert signs["DVA"] == pytest.approx((23 - 36) / 67)


def test_cited_evidence_names_real_cells():
    named = [*predictions.cited("direct").index, *predictions.cited("indirect").index]
    cells = {cell for name in named for cell in name.split("->")}
    assert {"ALM+AVM", "Eb"} < cells <= {*sections.NODES, *predictions.TOUCH_ONLY}


def test_the_fenyves_script_sums_cells_into_classes(root):
    by_class = runpy.run_path(str(root / "scripts" / "tidy_fenyves.py"))["by_class"]
    rows = [
        *[("header", "", "", "", "", "")] * 2,
        ("AVAL", "ACh", "GABA", "VA01", 3, "complex"),
        ("AVAR", "ACh", "GABA", "VA12", 4, "complex"),
        ("AVAR", "ACh", "GABA", "VA02", 1, "-"),
        ("AVAL", "ACh", "GABA", "AVAR", 9, "+"),
        ("ASEL", "Glu", 0, "AVAR", 9, "+"),
        ("AVM", "Glu", 0, "AS10", 2, "no pred"),
    ]
    assert by_class(pd.DataFrame(rows, columns=[0, 1, 2, 3, 4, 16])).to_numpy().tolist() == [
        ["AVA", "VA", "ACh+GABA", 0, 1, 7, 0],
        ["AVM", "AS", "Glu", 0, 0, 0, 2],
    ]
