"""The search, the motif rule and the stored networks."""

import os
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import run
from numpy._core._multiarray_umath import __cpu_dispatch__ as NUMPY_TARGETS

from paper_lib.dunn2007 import (
    arenas,
    designed,
    experiments,
    generalise,
    measures,
    model,
    motifs,
    results,
    simulate,
    trap,
    trials,
    widgets,
)
from paper_lib.dunn2007.annealing import Schedule, anneal
from paper_lib.dunn2007.arenas import HILL, SEEK
from paper_lib.dunn2007.designed import NETWORKS, network
from paper_lib.dunn2007.measures import DOWN, UP
from paper_lib.files.resources import RESULTS
from paper_lib.jobs.executor import Executor


def motif(networks, direction=UP):
    return motifs.identify(np.array(networks), direction, 2.5, 0).motif.tolist()


@pytest.mark.parametrize("name", NETWORKS)
def test_a_designed_network_gets_its_motif_however_it_is_written(name):
    original = NETWORKS[name]
    swapped = original[[1, 0, 3, 2, 4, 6, 5, 8, 7, 9, 11, 10, 12, 14, 13, 15]]
    jittered = original * np.random.default_rng(0).normal(1, 0.01, (10, 16))
    assert set(motif([original, swapped, *jittered])) == {name}
    assert motif([designed.mirrored(original)], DOWN) == [name]


def test_what_fits_no_motif_is_left_unclassified():
    backwards = NETWORKS["SND"].copy()
    backwards[[13, 14]] = backwards[[14, 13]]
    bounce_alone = network(gain0=30, b0=1, w03=10, b2=30, w23=-4)
    assert set(motif([network(), backwards, bounce_alone])) == {motifs.NONE}
    assert motif([NETWORKS["BT"]], DOWN) == [motifs.NONE]


@pytest.mark.parametrize(("tau", "self_weight"), [(3, 0), (12, 0), (12, -8), (5, 2)])
def test_white_noise_finds_the_linearised_time_constant(tau, self_weight):
    balanced = network(gain0=1, w00=self_weight, b0=-self_weight / 2, tau0=tau)
    u, state = np.zeros((1, 3)), np.full((1, 3, 3), 0.5)
    found = [
        measures.time_constants(balanced[None], u, state, np.random.default_rng(seed))[0]
        for seed in range(6)
    ]
    assert np.mean(found, axis=0)[0] == pytest.approx(tau / (1 - self_weight / 4), rel=0.2)
    assert np.isnan(found)[:, 1:].all()


def test_the_active_range_is_where_the_sigmoid_is_between_its_limits():
    one = network(gain0=30, b0=-7.5, w03=-1)[None]
    m = measures.measure(one, UP, *measures.approach(one, UP, 2.5), 0)
    assert m.width[0, 0] == pytest.approx(2 * np.log(99) / 30 / 0.5, abs=0.03)
    assert m.centre[0, 0] == pytest.approx(0.5, abs=0.04)
    assert m.pathway[0, 0] == pytest.approx(-model.K, rel=0.01)


def test_the_folds_are_where_a_slow_sweep_switches():
    n, a, states = model.unpack(NETWORKS["BT"]), np.zeros((3, 1)), []
    up = np.linspace(13, 15.2, 4000)
    xs = np.r_[up, up[::-1]]
    for x in xs:
        a = model.advance(n, a, 0.5 + 0.2 * (x - 15))
        states.append(a[1, 0] > 0.5)
    switches = xs[np.flatnonzero(np.diff(states))]
    np.testing.assert_allclose(switches, trap.folds(NETWORKS["BT"], 1)[:, 0], atol=0.04)
    assert not len(trap.folds(NETWORKS["BT"], 0))


def test_the_generalisation_test_fails_a_worm_that_only_turns():
    pair = np.array([NETWORKS["SND"], network(w03=-30)])
    climber, spinner = generalise.reached(pair, HILL, 2.5, np.random.default_rng(0))
    assert climber >= generalise.NEEDED > spinner


def test_annealing_improves_within_its_bounds_and_holds_what_it_is_told_to():
    schedule = Schedule(temperatures=60, held={"gain1": 0})
    best, history = anneal(HILL, 2.5, np.random.default_rng(0), schedule)
    assert history[-10:].mean() < history[0]
    assert best[1] == 0
    np.testing.assert_array_equal(best, best.clip(model.LOW, model.HIGH))


@pytest.mark.slow
def test_a_search_depends_on_its_seed_and_not_on_its_threads(monkeypatch):
    monkeypatch.setattr(experiments, "Schedule", lambda: Schedule(temperatures=20))
    jobs = experiments.SMALL.main_jobs(2.5)[8:12]
    one, two, other = (
        experiments.search(jobs, s, Executor(n)) for s, n in [(0, 1), (0, 2), (1, 2)]
    )
    pd.testing.assert_frame_equal(one, two)
    assert len({*one.fitness, *other.fitness}) == 8


@pytest.fixture(scope="module")
def found():
    return pd.read_csv(RESULTS / "dunn2007_networks.csv")


@pytest.mark.parametrize(("task", "least"), [(HILL, 45), (SEEK, 50)])
def test_the_stored_solutions_are_solutions_in_plain_numpy(found, task, least):
    rows = found[found.task == task]
    assert len(rows) >= least
    worst = rows.nlargest(4, "fitness")
    luck = model.draw_luck(np.random.default_rng(0), 400)
    again = simulate.plain_distances(experiments.networks(worst), task, 2.5, luck)
    error = again.std(axis=1) / 20
    assert (abs(again.mean(axis=1) - worst.fitness) < 4 * error).all()
    assert (worst.fitness <= experiments.LIMIT).all()


def test_a_changed_model_is_noticed_in_the_stored_runs(found, monkeypatch):
    assert experiments.changed(found[:30], 0) == 0
    monkeypatch.setattr(model, "RUN_SPEED", 0.008)
    assert experiments.changed(found[:30], 0) > 20


def test_every_solution_is_counted_once(found):
    for task in arenas.TASKS:
        table = results.counts(found, task)
        assert table["count"].sum() == (found.task == task).sum()
        assert table.share.between(table.low, table.high).all()
    assert results.counts(found, SEEK).paper_count.sum() == 59


def test_the_widget_follows_every_control():
    panel = widgets.track_explorer(NETWORKS, 2.5, 0)
    (which, where), _, sliders = (row.children for row in panel.children[:3])
    moves = [(which, "ID"), (where, "ring"), (where, "bowl"), (sliders[0], -20), (sliders[-1], 20)]
    for control, value in moves:
        before = bytes(panel.children[-1].value)
        control.value = value
        assert bytes(panel.children[-1].value) != before
    assert "Mean distance" in panel.children[-2].value


@pytest.mark.parametrize(
    ("figure", "rapid", "slow"), [("fig3", 0.93, 0.45), ("fig4", 1.00, 0.78), ("fig5", 0, 0)]
)
def test_the_examples_answer_a_falling_input_as_the_notebook_says(figure, rapid, slow, root):
    drawn = pd.read_csv(root / f"figures/dunn2007/{figure}.data.csv")
    p_turn = drawn[(drawn.panel == drawn.panel.max()) & (drawn.mark == "line")].y.to_numpy()
    rates = np.concatenate([[rate] * seconds for rate, seconds in trials.PROBE])
    peaks = [p_turn[rates == rate].max() for rate in (trials.RAPID, trials.SLOW)]
    assert peaks == pytest.approx([rapid, slow], abs=0.01)


# With this seed, three places for the first letter of Figure 4 are equally far from the track.
LETTERS = """
import pandas as pd
from paper_lib.dunn2007 import arenas, model, portraits

weights = [-15.1219, -26.2516, -25.2333, -29.0153, 29.6228, -8.8546, -30, -29.787, 17.6498, -0.2965]
network = [*weights, 5.5178, 12.5444, -5.8573, 3.7762, 28.4065, 3]
row = pd.Series({"task": arenas.HILL, "start": 2.5, **dict(zip(model.PARAMETERS, network))})
for letter in portraits.example(row, seed=41).axes[1].texts:
    print("{:.5f} {:.5f}".format(*letter.get_position()))
"""


@pytest.mark.slow
def test_the_letters_of_a_track_are_in_the_same_places_on_an_older_processor():
    older = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(NUMPY_TARGETS)}
    here = run(sys.executable, "-c", LETTERS)
    assert here
    assert run(sys.executable, "-c", LETTERS, env=older) == here
