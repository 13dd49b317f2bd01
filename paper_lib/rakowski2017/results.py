"""One model against the ablation data."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from paper_lib.inference.problem import ETA
from paper_lib.rakowski2017 import model
from paper_lib.rakowski2017.setting import checked


def motor_drive(
    q_s: float = 0.039,
    q_e: float = 0.042,
    x0: float = 3.5,
    c_ash: float = 0.5,
    f_ash: float = -0.8,
    excitatory: Sequence[str] | str = (),
    inhibited_inputs: Sequence[str] | str = ("AVA",),
    cutoff: float = 0.75,
) -> pd.Series:
    """Ef - Eb in mV, by ablation. The defaults are the published optimum.

    Args:
        q_s: conductance of one synapse, in mS/cm².
        q_e: conductance of one gap junction, in mS/cm².
        x0: size of the upstream input, in µA/cm².
        c_ash: ASH's voltage as a share of its synaptic threshold.
        f_ash: how strongly ASH scales the upstream input.
        excitatory: connections that excite, such as "AVA->Eb". The others inhibit.
        inhibited_inputs: interneurons whose upstream input is negative.
        cutoff: connections of this many synapses or fewer are removed, whatever their sign.

    Returns:
        The stationary value, or the time average for the ablations in `attrs["unsettled"]`. It is
        NaN where the equations have no solution, because a voltage runs away.
    """
    prediction = predict(**locals())
    drive = prediction.motor_drive
    drive.attrs["unsettled"] = tuple(prediction.index[~prediction.settled])
    return drive


def predict(**setting: Any) -> pd.DataFrame:
    """By ablation: `motor_drive`, the forward fractions `theory` and `data`, `error`, `settled`.

    `setting` is any keywords of `motor_drive`, `eta` (noise in mV, 2 by default), and `variant`
    ("as_run" by default, or "corrected"), which chooses the data and their errors.
    """
    s = checked(setting)
    _, (drive,), (settled,) = s.problem.settle(s.candidate[None])
    columns = {
        "motor_drive": drive,
        "theory": model.forward_fraction(drive, s.candidate[ETA]),
        "data": s.problem.targets,
        "error": s.problem.errors,
        "settled": settled,
    }
    return pd.DataFrame(columns, pd.Index(list(s.problem.ablations), name="ablation"))


def sed(**setting: Any) -> float:
    """The distance from `predict`'s theory to the data, in error bars. Infinite if any is NaN."""
    s = checked(setting)
    return float(s.problem.sed(s.candidate[None])[0])
