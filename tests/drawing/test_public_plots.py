"""Each package's `plot` draws any part of a result, and several together, in the right units."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from paper_lib import dunn2007, iwasaki2004, rakowski2013, rakowski2017
from paper_lib.checks import InputError
from paper_lib.drawing import style

PULSE = pd.Series({10: 20.0, 10.3: 0.0})
RESULTS = {
    "raster": (iwasaki2004, iwasaki2004.raster),
    "tracks": (dunn2007, lambda: dunn2007.crawl("ID", np.hypot, worms=2, duration=8)),
    "networks": (dunn2007, dunn2007.networks),
    "2013 prediction": (rakowski2013, rakowski2013.predict),
    "ranking": (rakowski2013, rakowski2013.rank_polarities),
    "sweep": (rakowski2013, rakowski2013.sweep),
    "fit": (rakowski2013, lambda: rakowski2013.fit(sigma=8, kappa=0.6, q_s=0.1, q_e=0.1)),
    "2013 course": (rakowski2013, lambda: rakowski2013.time_course(duration=1, inject={"Ef": 1})),
    "2017 prediction": (rakowski2017, rakowski2017.predict),
    "2017 course": (
        rakowski2017,
        lambda: rakowski2017.time_course("WT", 20, inject={"AVA": PULSE}),
    ),
}


@cache
def result(name):
    return RESULTS[name][1]()


def labels(figure):
    return " | ".join(f"{ax.get_xlabel()} | {ax.get_ylabel()}" for ax in figure.axes)


def curves(figure):
    return [line.get_xydata() for ax in figure.axes for line in ax.lines]


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_any_rows_or_columns_draw(name):
    plot, table, rng = RESULTS[name][0].plot, result(name), np.random.default_rng(0)
    numbers = table.select_dtypes(["number", "bool"]).columns
    parts = [table.head(3), table.iloc[::-2], table.iloc[[2]], table.iloc[2]]
    parts += [table[column] for column in numbers]
    parts += [table[rng.choice(numbers, 3, replace=False)].tail(5) for _ in range(4)]
    for part in parts:
        assert any(ax.has_data() for ax in plot(part).axes)
    with pytest.raises(InputError, match="empty"):
        plot(table.head(0))


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_a_dictionary_is_drawn_together_and_its_titles_stay_text(name):
    table, titles = result(name), ["first", r"$\notmaths$"]
    figure = RESULTS[name][0].plot(dict(zip(titles, [table.head(3), table.tail(2)], strict=True)))
    style.pixels(figure)
    shown = " ".join(text.get_text() for text in figure.findobj(lambda a: hasattr(a, "get_text")))
    assert all(title in shown for title in titles)


def test_counts_are_drawn_together():
    counts = {"a": np.array([3.0, 2, 1]), "b": np.array([6.0, 5, 4])}
    assert [bar.get_width() for bar in iwasaki2004.plot(counts).axes[0].patches] == [
        3,
        2,
        1,
        6,
        5,
        4,
    ]


@pytest.mark.parametrize("plot", [rakowski2013.plot, rakowski2017.plot])
def test_a_time_course_brings_its_own_units(plot):
    graded, conducting = result("2013 course"), result("2017 course")
    for part in (conducting, conducting.AVB, conducting.iloc[::2], conducting.reset_index()):
        assert "(ms)" in labels(plot(part))
        assert "constants" not in labels(plot(part))
    assert "time constants" in labels(plot(graded))
    both = labels(plot({"2013": graded, "2017": conducting}))
    assert "(ms)" in both
    assert "time constants" in both
    stripped = pd.DataFrame(conducting.to_numpy(), conducting.index, conducting.columns)
    assert plot(stripped).axes[-1].get_xlabel() == "time"


def test_a_time_course_shows_the_motor_drive_and_the_whole_pulse():
    v = result("2017 course")
    *_, drive, stimulus = curves(rakowski2017.plot(v))
    assert drive[:, 1] == pytest.approx((v.Ef - v.Eb).to_numpy(), abs=1e-3)
    assert stimulus[stimulus[:, 1] > 0].tolist() == [[10, 20]]
    assert [10.3, 0] in stimulus.tolist()


def test_a_prediction_is_drawn_with_its_own_data_and_errors():
    mine = pd.DataFrame({"ablation": ["WT"], "forward_fraction": [0.4], "error": [0.2]})
    figure = rakowski2013.plot(
        {"paper": rakowski2013.predict(), "mine": rakowski2013.predict(data=mine)}
    )
    _, own = figure.axes[0].containers
    assert own[2][0].get_segments()[0][:, 0] == pytest.approx([0.2, 0.6])


def test_results_of_different_kinds_are_refused():
    with pytest.raises(InputError, match="different kinds"):
        rakowski2013.plot({"a": result("2013 prediction"), "b": result("2013 course")})
    with pytest.raises(InputError, match="dictionary"):
        rakowski2013.plot(pd.concat([result("2013 prediction")] * 2, axis=1))


def test_what_a_reader_worked_out_is_not_drawn_as_the_result_itself():
    difference = result("2013 prediction").theory - result("2017 prediction").theory
    assert rakowski2013.plot(difference).axes[0].get_ylim()[0] < difference.min() < 0
    means = result("raster").mean()
    assert curves(iwasaki2004.plot(means))[0][:, 1].tolist() == means.tolist()
