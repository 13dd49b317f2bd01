"""The public functions, the search and the data of the 2017 study."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares

from paper_lib import locomotion, rakowski2017
from paper_lib.files import stored
from paper_lib.inference import evolution, polish
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2017 import (
    dynamics,
    experiments,
    model,
    published,
    reference,
    reshuffle,
    sensitivity,
    setting,
)
from paper_lib.wiring import Wiring

PAPER, OPTIMUM = setting.problem(), setting.checked({}).candidate
ABLATIONS = list(PAPER.ablations)


def test_motor_drive_meets_every_value_of_the_authors_program():
    cases = published.program_motor_drives()
    assert cases[ABLATIONS].count().sum() == 502
    for _, case in cases.iterrows():
        theirs = case[ABLATIONS].dropna().astype(float)
        names = {key: tuple(case[key].split()) for key in ("excitatory", "inhibited_inputs")}
        ours = rakowski2017.motor_drive(**case.drop(ABLATIONS).to_dict() | names)
        np.testing.assert_allclose(ours[theirs.index], theirs, rtol=0, atol=0.05)


def test_the_defaults_are_the_published_optimum_and_flag_its_oscillations():
    drive = rakowski2017.motor_drive()
    assert list(drive.index) == list(locomotion.ablations().index)
    assert drive.attrs["unsettled"] == ("DVA+PVC", "AVB+DVA+PVC")
    assert drive.equals(rakowski2017.predict().motor_drive)
    table2 = published.parameters().astype({"value": float, "low": float, "high": float})
    assert list(table2.value) == list(OPTIMUM[:6])
    assert list(zip(table2.low, table2.high, strict=True)) == list(model.RANGES.values())


@pytest.mark.parametrize(("variant", "expected"), [("as_run", 6.88), ("corrected", 8.98)])
def test_sed_is_eq_10_of_the_prediction(variant, expected):
    p = rakowski2017.predict(variant=variant)
    by_hand = np.sqrt((((1 / (1 + np.exp(-p.motor_drive / 2)) - p.data) / p.error) ** 2).sum())
    assert rakowski2017.sed(variant=variant) == pytest.approx(by_hand, abs=1e-6)
    assert by_hand == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    "spelling",
    ["AVA->Eb+PVC->Ef", "pvc -> ef, ava→EB", "['AVA->Eb', 'PVC->Ef']", {"PVC->Ef", "AVA->Eb"}],
)
def test_connections_can_be_spelt_as_people_type_them(spelling):
    assert setting.CHECKS["excitatory"](spelling) == ("AVA->Eb", "PVC->Ef")


def test_a_weak_connections_sign_counts_only_below_the_cutoff():
    with pytest.warns(UserWarning, match="cut-off"):
        assert rakowski2017.sed(excitatory="AVB->Ef") == rakowski2017.sed()
    assert rakowski2017.sed(excitatory="AVB->Ef", cutoff=0) != rakowski2017.sed(cutoff=0)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"excitatory": ["AVA->Ec"]}, "unknown connection 'AVA->EC'; did you mean 'AVA->E"),
        ({"excitatory": "Eb->PVC"}, "own synapses always excite"),
        ({"inhibited_inputs": "ASH"}, "unknown inhibited_inputs neuron"),
        ({"q_s": -1}, "nearest valid value is 0"),
        ({"x0": float("nan")}, "must be a number"),
        ({"qs": 0.01}, "did you mean 'q_s'"),
        ({"variant": "as-run"}, "did you mean 'as_run'"),
    ],
)
def test_bad_keywords_say_how_to_mend_them(keywords, message):
    with pytest.raises(ValueError, match=message):
        rakowski2017.predict(**keywords)


def test_keywords_and_candidates_convert_both_ways():
    for x in evolution.decode(PAPER, np.random.default_rng(0).random((20, len(OPTIMUM)))):
        assert (setting.checked(setting.keywords(PAPER.circuit, x)).candidate == x).all()


def test_the_sensitivity_tables_agree_with_single_evaluations():
    sed = rakowski2017.sed
    assert sensitivity.single_flips().sed["AVD->Eb"] == sed(excitatory="AVD->Eb")
    row = sensitivity.input_patterns(eta=3).loc[20]
    assert row.sed == pytest.approx(sed(eta=3, inhibited_inputs=row.inhibited_inputs), abs=1e-6)
    grid = sensitivity.over({"g_kca": [model.G_KCA, 0.1], "q_e": [0.01]})
    assert grid.sed[0] == pytest.approx(sed(q_e=0.01), abs=1e-6) != grid.sed[1]
    ensembles = sensitivity.cutoff_ensembles(np.random.default_rng(0), 4)
    assert ensembles.loc[0].tolist() == pytest.approx([38, sed(cutoff=0), 0, 0])
    assert ensembles.inhibitory[0.75] == 26


def test_the_flows_add_up_to_each_cells_currents():
    activity = dynamics.activity(f_ash=-1, excitatory="ASH->AVD")
    for ablation in ("WT", "ASH+AVB"):
        flows, currents = activity.flows.loc[ablation], activity.currents.loc[ablation]
        synapses, gaps = (flows[flows.kind == kind] for kind in ("chemical", "gap"))

        def total(edges, end, cells=currents.index):
            return edges.groupby(end).current.sum().reindex(cells, fill_value=0)

        np.testing.assert_allclose(total(synapses, "post"), currents.synapses, atol=1e-12)
        net = total(gaps, "post") - total(gaps, "pre")
        np.testing.assert_allclose(net, currents["gap junctions"], atol=1e-12)


def test_the_cell_level_means_are_the_printed_counts_but_one():
    ours = reshuffle.statistics().set_index(["pre", "post"])
    printed = locomotion.wiring().edges().query("kind == 'chemical'").set_index(["pre", "post"])
    assert set(ours.index) == set(printed.index)
    gap = ours["mean"] - printed["count"]
    assert gap[gap != 0].to_dict() == {("DVA", "Ef"): -0.5}
    # One synapse among four pairs of cells.
    assert ours.sd["AVD", "AVB"] == pytest.approx(np.std([1, 0, 0, 0], ddof=1))


def test_reshuffled_connectomes_are_the_nearest_of_the_draws():
    table = reshuffle.statistics().query("mean > 0.75")
    kept, every = (reshuffle.draw(np.random.default_rng(0), 0.75, kept=n) for n in (30, 100))

    def distances(wirings):
        return [abs(wiring.synapses.sum() - table["mean"].sum()) for wiring in wirings]

    np.testing.assert_allclose(distances(kept), sorted(distances(every))[:30])
    for wiring in kept:
        edges = wiring.edges().query("kind == 'chemical'").drop(columns="kind")
        edges = edges.merge(table, how="outer").fillna({"count": 0})
        allowed = (edges[["mean"]].to_numpy() + np.outer(edges.sd, [-1, 0, 1])).clip(0)
        assert np.isclose(allowed, edges[["count"]].to_numpy()).any(axis=1).all()
        assert (wiring.gaps == locomotion.wiring().gaps).all()


def test_offspring_take_a_fifth_of_their_genes_from_their_own_island():
    rng = np.random.default_rng(0)
    genomes = rng.random((4, evolution.POOL, 40))
    genomes[0] = genomes[0, 0]
    trials = evolution.offspring(genomes, rng)
    assert ((trials >= 0) & (trials <= 1)).all()
    assert (trials[0] == genomes[0]).all()
    assert ((trials != genomes)[1:].sum(axis=-1) == 8).all()


def test_refit_does_as_well_as_scipy_and_keeps_to_its_limits():
    problem = PAPER.holding({"c_ash": 0.5, "x0": 3.5, "eta": 2})

    def residuals(free):
        x = OPTIMUM.copy()
        x[[0, 1, 4]] = free
        return problem.residuals(x[None])[0]

    bounds = problem.bounds[:, [0, 1, 4]]
    twin = least_squares(residuals, OPTIMUM[[0, 1, 4]], bounds=bounds, diff_step=1e-4)
    (x,), (sed,) = polish.refit(problem, OPTIMUM[None])
    assert sed == pytest.approx(model.sed(twin.fun), abs=1e-3)
    assert sed == PAPER.sed(x[None])[0] < 5.36
    assert (x[[2, 3, 5]] == OPTIMUM[[2, 3, 5]]).all()
    assert (x[6:] == OPTIMUM[6:]).all()


@pytest.fixture(scope="module")
def planted():
    """Exact data from a known model of a small circuit, in which C->A cannot matter."""
    names = ("A", "B", "C", "Ef", "Eb")
    rows = [("A", "Ef", 6), ("B", "Eb", 8), ("C", "Ef", 3), ("A", "B", 5), ("C", "A", 1e-9)]
    edges = pd.DataFrame(rows, columns=["pre", "post", "count"]).assign(kind="chemical")
    circuit = model.Circuit(Wiring.from_edges(edges, names))
    removed = ["", "A", "B", "C", "AB", "AC", "BC"]
    problem = replace(PAPER, circuit=circuit, ablations={name: tuple(name) for name in removed})
    problem = replace(problem, targets=np.zeros(7), errors=np.ones(7)).holding({"eta": 10})
    truth = {"q_s": 0.002, "q_e": 0, "x0": 0.3, "c_ash": 0, "f_ash": 0, "eta": 10}
    x = setting.candidate(circuit, truth | {"inhibited_inputs": (), "excitatory": "A->Ef+B->Eb"})
    return replace(problem, targets=problem.residuals(x[None])[0], errors=np.full(7, 0.002))


def test_forcing_tells_planted_signs_from_one_that_cannot_matter(planted):
    plan = replace(
        experiments.SMALL, effort=evolution.Effort(2, most_migrations=2), forced_starts=3
    )
    table = experiments.forced(planted, [], 0, plan, Executor())
    costs = experiments.sign_costs(table)
    assert table.sed.min() < 0.05
    assert costs.cost["C->A"] < 0.05
    fixed = costs.drop("C->A")
    assert fixed.cost.min() > 1
    assert fixed.best_sign.to_dict() == {"A->B": -1, "A->Ef": 1, "B->Eb": 1, "C->Ef": -1}
    assert all((row.connection in row.excitatory) == (row.sign > 0) for row in table.itertuples())


def test_a_search_depends_on_its_seed_and_not_on_the_workers(planted):
    def run(seed, workers):
        return experiments.repeated(planted, seed, experiments.SMALL, Executor(workers))

    first = run(0, 1)
    pd.testing.assert_frame_equal(first, run(0, 3))
    assert first.sed_unpolished[0] != first.sed_unpolished[1]
    assert (first.query("signs == 'all inhibitory'").n_excitatory == 0).all()


def test_evolution_never_loses_its_best_and_stops_when_it_stalls(planted):
    effort = evolution.Effort(islands=2, most_migrations=50)
    _, history = evolution.evolve(planted, np.random.default_rng(0), effort)
    gains = -np.diff(history, axis=0)
    assert (gains >= 0).all()
    assert gains[-1].mean() < effort.stall <= gains[:-1].mean(axis=1).min()


def stored_search(name, variant, cutoff=0.75):
    identity = experiments.PAPER.identity(variant, cutoff, seed=0)
    return stored.load(f"rakowski2017_{name}_{variant}", identity)


def test_the_stored_searches_reach_the_published_sed_from_at_least_four_seeds():
    free = stored_search("search", "as_run").query("signs == 'free'")
    assert len(free) == 5
    assert (experiments.rescore(free, [PAPER] * 5) <= 5.36).sum() >= 4


@pytest.mark.slow
def test_scipy_confirms_the_fit_that_beats_the_published_one():
    fits = stored_search("search", "as_run")
    best = fits.loc[fits.sed.idxmin()]
    x = setting.candidate(PAPER.circuit, best)
    eq = model.equations(PAPER.circuit, x[None])
    ends = [reference.steady_state(*reference.one(eq, PAPER.lesions, 0, a)) for a in range(18)]
    drive = np.array([state[6] - state[7] for state, _ in ends])
    sed = model.sed(model.residuals(drive, best.eta, PAPER.targets, PAPER.errors))
    assert sed == pytest.approx(best.sed, abs=1e-3)
