"""Rakowski and Karbowski (2017): a sign for each connection of the locomotion circuit."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.rakowski2017.results import motor_drive, predict, sed

__all__ = ["motor_drive", "predict", "sed"]
__getattr__ = lazy.attributes(__name__, results="motor_drive predict sed")
