"""Off the lessons' path: a public function refuses a bad value clearly, and its result draws."""

import inspect
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from paper_lib import ablations, connectome, dunn2007, iwasaki2004, rakowski2013, rakowski2017
from paper_lib.checks import InputError
from paper_lib.dunn2007 import arenas, designed, model
from paper_lib.files.resources import TEMPLATES
from paper_lib.iwasaki2004 import criteria, exact, results, setting
from paper_lib.rakowski2017 import study

ODD = [
    None,
    -5,
    "x",
    "",
    float("nan"),
    [],
    {},
    [None],
    {"x": 1},
    True,
    object(),
    1e99,
    [[1, 2], [3]],
]


def hill(x, y):
    return 0.5 - 0.2 * abs(x)


CALLS = {
    ablations.read: {"path": TEMPLATES / "ablations.csv", "neurons": "ANT+BEE+CAT+DOG+ELK"},
    connectome.load: {"name_or_path": "varshney2011"},
    connectome.read: {"path": TEMPLATES / "connectome.csv"},
    dunn2007.anneal: {"rounds": 1, "tries": 5},
    dunn2007.motif: {"network": "SND"},
    dunn2007.crawl: {"network": "SND", "gradient": hill, "duration": 5},
    dunn2007.plot: {"tracks": dunn2007.crawl("SND", hill, duration=5)},
    iwasaki2004.functional_counts: {},
    iwasaki2004.movement: {},
    iwasaki2004.plot: {},
    iwasaki2004.raster: {},
    rakowski2013.fit: {"sigma": 8, "kappa": 0.6, "q_s": 0.1, "q_e": 0.1, "signs": "inhibitory"},
    rakowski2013.plot: {},
    rakowski2013.predict: {},
    rakowski2013.rank_polarities: {},
    rakowski2013.sweep: {},
    rakowski2013.time_course: {"duration": 0.1},
    rakowski2017.motor_drive: {},
    rakowski2017.plot: {},
    rakowski2017.predict: {},
    rakowski2017.sed: {},
    rakowski2017.time_course: {"duration": 2},
    study.sed_over: {"values": {"x0": [1]}},
    study.signs: {},
    study.point_of_rest: {"ablation": "WT"},
}


@pytest.mark.parametrize("function", CALLS, ids=lambda f: f"{f.__module__[10:]}.{f.__name__}")
def test_an_odd_value_works_or_is_refused_clearly(function):
    refused = 0
    for name, parameter in inspect.signature(function).parameters.items():
        for value in [1] if parameter.kind == parameter.VAR_KEYWORD else ODD:
            refused += 1
            with suppress(InputError):
                function(**CALLS[function] | {name: value})
                assert parameter.kind != parameter.VAR_KEYWORD, "an unknown keyword was ignored"
                assert type(value) is not object, f"{name} was ignored"
                refused -= 1
    assert refused


def test_a_function_with_the_wrong_arguments_is_refused():
    with pytest.raises(InputError, match="lambda x, y"):
        dunn2007.crawl("ID", lambda x: x)
    with pytest.raises(InputError, match="lambda t"):
        rakowski2017.time_course("WT", inject={"AVB": lambda: 1.0})
    assert len(dunn2007.crawl("ID", np.hypot, duration=5))


def test_every_axis_of_a_grid_acts_or_is_refused():
    grid = study.sed_over({"cutoff": [0, 2], "q_s": [0.03, 0.04]})
    alone = [rakowski2017.sed(cutoff=row.cutoff, q_s=row.q_s) for row in grid.itertuples()]
    assert grid.sed.tolist() == pytest.approx(alone, abs=1e-5)
    assert study.sed_over({"cutoff": [2]}).sed[0] == pytest.approx(
        rakowski2017.sed(cutoff=2), abs=1e-5
    )
    with pytest.raises(InputError, match="did you mean 'g_ca'"):
        study.sed_over({"g_Ca": [0, 1]})
    assert study.signs() == study.signs(cutoff=0.75)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("package", "result"),
    [
        (iwasaki2004, iwasaki2004.functional_counts),
        (iwasaki2004, iwasaki2004.raster),
        (dunn2007, lambda: dunn2007.crawl("ID", hill, duration=50)),
        (rakowski2013, lambda: rakowski2013.predict(ablations=["AVE", "WT"])),
        (rakowski2013, rakowski2013.rank_polarities),
        (rakowski2013, rakowski2013.sweep),
        (rakowski2013, rakowski2013.time_course),
        (rakowski2017, lambda: rakowski2017.predict(ablations=["AVE"])),
        (rakowski2017, rakowski2017.motor_drive),
        (rakowski2017, rakowski2017.time_course),
    ],
)
def test_each_result_draws_and_shows_itself(package, result):
    figure = package.plot(result())
    assert figure.axes[0].has_data()
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_the_default_raster_meets_the_papers_criteria():
    this = setting.checked({})
    touch_of = {cells: name for name, (cells, _) in criteria.STIMULI.items()}
    for trial in (trial for stage in this.criteria for trial in stage):
        x = iwasaki2004.raster(touch=touch_of[trial.touched], removed=trial.removed)
        assert (iwasaki2004.movement(x) == trial.movement) != trial.lost
        assert not x[list(trial.removed)].any(axis=None)


@pytest.mark.parametrize("seed", range(5))
def test_a_raster_follows_eq_18_for_any_signs(seed):
    rng, circuit = np.random.default_rng(seed), setting.checked({"g": 1}).model()
    w, outside = rng.choice([-1, 1], 7), rng.normal(0, 20, 7)
    chemical, gaps = circuit.wiring.synapses, circuit.wiring.gaps
    x = iwasaki2004.raster(w, "both", outside=outside, g=1).to_numpy()
    now = x[:-1] * np.r_[np.ones(7), 0, 0]
    inputs = (now * np.r_[w, 0, 0]) @ chemical.T + now @ gaps - now * gaps.sum(axis=1)
    assert (x[1:, 2:] == (inputs[:, 2:] + outside > 0)).all()


def test_signs_by_name_change_the_example_in_those_alone():
    this = setting.checked({})
    w, outside = results.example(exact.integrate(this.model(), this.criteria))
    flipped = np.where(np.array(this.model().signed) == "AVB", 1, w)
    by_name = iwasaki2004.raster({"avb": "+"}, "none")
    assert by_name.equals(iwasaki2004.raster(flipped, "none", outside=outside))
    assert not by_name.equals(iwasaki2004.raster(touch="none"))


def test_worms_in_a_function_crawl_as_in_the_searchs_own_arena():
    tracks = dunn2007.crawl(
        "BT", hill, [(-2.5, 0), (2.5, 0)], heading=[180, 0], duration=300, seed=3
    )
    rng = np.random.default_rng(3)
    rng.random(2)
    begin = (array.astype(complex) for array in arenas.facing_away(2, 2.5))
    moments = model.crawl(
        designed.NETWORKS["BT"], arenas.PLANAR[arenas.HILL], *begin, model.draw_luck(rng, 2, 300)
    )
    path, wide = model.record(moments), tracks.pivot(index="time", columns="worm")
    assert wide.x[1:].to_numpy() == pytest.approx(path.position.real)
    assert wide.A1[1:].to_numpy() == pytest.approx(path.activation[:, 1])
    assert wide.turned.sum().sum() == path.turned.sum() > 0
    assert tracks.u.tolist() == pytest.approx(hill(tracks.x, tracks.y).tolist())


def test_any_spelling_of_a_network_gives_the_same_worms():
    row = dunn2007.networks().loc["hill_climbing 3"]
    numbers = row[list(model.PARAMETERS)]
    first, *others = (
        dunn2007.crawl(one, hill, duration=40)
        for one in ("hill_climbing 3", row, numbers.to_numpy(float), numbers[::-1].to_dict())
    )
    assert all(first.equals(other) for other in others)
    assert not first.equals(dunn2007.crawl(row, hill, duration=40, seed=1))


def test_a_gradient_sees_one_worm_at_a_time_and_a_wall_holds():
    def cone(x, y):
        return 0.5 - 0.2 * np.linalg.norm([x, y]) if x < 10 else 0

    tracks = dunn2007.crawl({"b2": 30, "w23": 1}, cone, (0, 0), radius=1, duration=200)
    distance = np.hypot(tracks.x, tracks.y)
    assert distance.max() == pytest.approx(1)
    pd.testing.assert_series_equal(tracks.u, 0.5 - 0.2 * distance, check_names=False)
    with pytest.raises(InputError, match="gradient at"):
        dunn2007.crawl("SND", lambda x, y: np.nan)
