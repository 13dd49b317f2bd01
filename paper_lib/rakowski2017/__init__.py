"""Rakowski and Karbowski (2017): a sign for each connection of the locomotion circuit."""

from paper_lib.rakowski2017.fit import motor_drive, predict, sed

__all__ = ["motor_drive", "predict", "sed"]
