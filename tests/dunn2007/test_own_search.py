"""`anneal` and `motif`, on the paper's tasks and on a reader's own."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

from paper_lib import dunn2007
from paper_lib.checks import InputError
from paper_lib.dunn2007 import annealing, arenas, designed, dishes, model

NUMBERS = list(model.PARAMETERS)


def cone(x, y):
    return 0.5 - 0.2 * np.hypot(x - 1, y + 1)


@pytest.mark.parametrize("task", arenas.TASKS)
def test_a_papers_task_is_the_lessons_own_search(task):
    network = dunn2007.anneal(task, seed=3, rounds=8, tries=20, start_distance=2)
    best, history = annealing.anneal(task, 2, np.random.default_rng(3), annealing.Schedule(8, 20))
    assert network[NUMBERS].tolist() == best.tolist()
    assert network.attrs["history"] == history.tolist()
    assert not network.equals(dunn2007.anneal(task, seed=4, rounds=8, tries=20, start_distance=2))
    assert dunn2007.motif(network).count("/") == (task == arenas.SEEK)
    assert dunn2007.motif(network.to_dict()) == dunn2007.motif(network)


@pytest.mark.slow
def test_a_search_in_ones_own_gradient_gives_worms_that_find_the_target():
    # A search of this length succeeds from about half of all seeds, and 0 is one of them.
    network = dunn2007.anneal(cone, target=(1, -1), start=(3, 0), radius=4.5, rounds=150)
    tracks = dunn2007.crawl(network, cone, (3, 0), radius=4.5, worms=100, seed=1)
    distances = np.hypot(tracks.x - 1, tracks.y + 1).groupby(tracks.worm).mean()
    assert network.fitness == pytest.approx(distances.mean(), abs=4 * distances.sem())
    # A worm that only spins stays 2.2 cm away.
    assert network.fitness < 1.25


@pytest.mark.slow
def test_a_flat_gradient_teaches_nothing():
    network = dunn2007.anneal(lambda x, y: 0.5, target=(0, 0), rounds=10, tries=30)
    assert network.fitness > 2.4


def test_a_target_that_is_an_input_is_scored_in_units_of_input():
    both_sides = {"start": [(-1, 0), (3, 0)], "radius": 4, "rounds": 1, "tries": 5}
    network = dunn2007.anneal(lambda x, y: 100 * x, target=100, **both_sides)
    assert network[["goal", "below", "above"]].tolist() == [100, 200, 200]
    assert 10 < network.fitness < 500
    assert dunn2007.motif(network).count("/") == 1


@pytest.mark.parametrize("radius", [None, 3.0])
def test_the_map_of_a_gradient_is_the_gradient(radius):
    def ramp(x, y):
        assert radius is None or np.hypot(x, y) < radius + 1e-9
        return 0.2 * x - 0.1 * y + 0.01 * x * y

    starts, rng = np.array([2 + 1j]), np.random.default_rng(0)
    dish = dishes.checked(ramp, radius, starts)
    around = dishes.random_headings(rng, 200) * np.r_[1, rng.random(199)]
    places = starts + dishes.REACH * around if radius is None else (radius - 0.1) * around
    assert dishes.mapped(dish, starts).input(places) == pytest.approx(dish.input(places))


@pytest.mark.parametrize(
    ("task", "keywords", "cause"),
    [
        ("hill", {}, "did you mean 'hill_climbing'"),
        ("hill_climbing", {"target": (0, 0)}, "target has no meaning"),
        (cone, {}, "needs a target"),
        (cone, {"target": (0, 0), "start_distance": 2}, "start_distance has no meaning"),
        (cone, {"target": (9, 0), "radius": 4}, "outside the dish"),
        (cone, {"target": (0, 0), "start": [(0, 0), (99, 0)]}, "closer together"),
        (lambda x, y: np.nan, {"target": 0.5}, "gradient at"),
    ],
)
def test_a_bad_task_is_refused(task, keywords, cause):
    with pytest.raises(InputError, match=cause):
        dunn2007.anneal(task, **keywords)


@pytest.mark.slow
def test_motif_gives_each_shipped_network_its_name():
    table = dunn2007.networks()
    assert [dunn2007.motif(row) for _, row in table.iterrows()] == table.motif.tolist()


@pytest.mark.parametrize("name", designed.NETWORKS)
def test_a_motif_is_found_whatever_the_scale_of_the_input(name):
    assert dunn2007.motif(designed.NETWORKS[name]) == name
    # The same network, for an input that is 7 + 10 u.
    network = dunn2007.networks().loc[name, NUMBERS].astype(float)
    for gain, bias in (("gain0", "b0"), ("gain1", "b1")):
        network[gain] /= 10
        network[bias] -= 7 * network[gain]
    about = pd.Series({"task": "own", "goal": 12.0, "below": 5.0, "above": np.nan})
    assert dunn2007.motif(pd.concat([about, network])) == name
    assert dunn2007.motif(network) == "unclassified"


def test_a_network_that_senses_nothing_fits_no_motif():
    assert dunn2007.motif({"b2": 30, "w23": 1}, "goal_seeking") == "unclassified/unclassified"


@pytest.mark.parametrize(
    "start",
    [
        pd.DataFrame({"y": [1], "x": [2]}),
        pd.DataFrame({"Y (cm)": [1], "note": ["a"], "X (cm)": [2]}),
        pd.DataFrame({"startY": [1], "startX": [2]}),
        [pd.Series({"y": 1, "x": 2})],
        pd.DataFrame([[2, 1]]),
        pd.Series({"y": 1, "x": 2}),
        {"y": 1, "x": 2},
    ],
)
def test_x_and_y_go_by_their_names(start):
    tracks = dunn2007.crawl("SND", cone, start, duration=1)
    assert tracks.loc[0, ["x", "y"]].tolist() == [2, 1]


def test_names_that_are_not_x_and_y_in_cm_are_not_passed_over():
    with pytest.warns(UserWarning, match="worm and x are taken"):
        dunn2007.crawl("SND", cone, pd.DataFrame({"worm": [1], "x": [2]}), duration=1)
    with pytest.raises(InputError, match="must be in cm"):
        dunn2007.crawl("SND", cone, {"x_mm": 1, "y_mm": 2})


def test_an_input_that_no_worm_can_reach_is_warned_of():
    with pytest.warns(UserWarning, match="no worm can reach"):
        dunn2007.anneal(cone, target=5, radius=3, rounds=1, tries=5)


@pytest.mark.parametrize(("worms", "duration"), [(1, 10**7), (10_000, 1200)])
def test_too_long_a_crawl_is_refused_with_both_numbers(worms, duration):
    with pytest.raises(InputError, match=f"worms={worms:,} with duration={duration:,}"):
        dunn2007.crawl("SND", cone, worms=worms, duration=duration)


@pytest.mark.parametrize(("worms", "duration"), [(1, 3000), (200, 100)])
def test_a_crawl_takes_under_170_bytes_a_row(worms, duration):
    """At the limit of ten million rows, that keeps it under 2 GB."""
    network = designed.NETWORKS["SND"]
    dunn2007.crawl(network, cone, duration=2)
    tracemalloc.start()
    tracks = dunn2007.crawl(network, cone, worms=worms, duration=duration)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak / len(tracks) < 170
