"""The study's figures."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from paper_lib.drawing import results, style
from paper_lib.locomotion import result_plots
from paper_lib.rakowski2017.plots.activity import (
    by_ablation,
    current_balance,
    gap_currents,
    signed_matrix,
    synaptic_currents,
    time_courses,
    wiring,
)
from paper_lib.rakowski2017.plots.fits import (
    cutoff_ensembles,
    fit,
    input_patterns,
    over_one,
    over_two,
    progress,
    ranked_seds,
    reshuffled,
    sign_costs,
    signs_found,
    single_flips,
)
from paper_lib.rakowski2017.plots.rivals import costs, encodings

__all__ = [
    "by_ablation",
    "costs",
    "current_balance",
    "cutoff_ensembles",
    "encodings",
    "fit",
    "gap_currents",
    "input_patterns",
    "over_one",
    "over_two",
    "plot",
    "progress",
    "ranked_seds",
    "reshuffled",
    "sign_costs",
    "signed_matrix",
    "signs_found",
    "single_flips",
    "synaptic_currents",
    "time_courses",
    "wiring",
]


@style.applied()
def plot(result: pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame | pd.Series]) -> Figure:
    """Draw a result. A notebook shows the figure, and its `savefig` writes a file.

    A time course shows the voltages, the motor drive Ef - Eb, and whatever was injected. It carries
    its own units. One that has lost them, as in a CSV file, is drawn without.

    Args:
        result: from `predict`, `time_course`, `motor_drive` or `fit`.
            Any of its rows or columns will do. A dictionary of results of one kind, by title, is
            drawn together.

    Examples:
        >>> from paper_lib import rakowski2017
        >>> courses = {name: rakowski2017.time_course(name, 300) for name in ("WT", "AVA")}
        >>> figure = rakowski2017.plot(courses)
    """
    return result_plots.draw(results.tables(result, "predict, time_course, motor_drive or fit"))
