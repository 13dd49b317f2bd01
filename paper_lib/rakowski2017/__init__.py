"""Rakowski and Karbowski (2017): a sign for each connection of the locomotion circuit."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.rakowski2017.dynamics import time_course
    from paper_lib.rakowski2017.fitting import fit
    from paper_lib.rakowski2017.plots import plot
    from paper_lib.rakowski2017.results import motor_drive, predict, sed

__all__ = ["fit", "motor_drive", "plot", "predict", "sed", "time_course"]
__getattr__, __dir__ = lazy.attach(
    __name__,
    results=["motor_drive", "predict", "sed"],
    dynamics=["time_course"],
    fitting=["fit"],
    plots=["plot"],
)
