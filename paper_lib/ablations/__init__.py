"""Read ablation results: the share of its moving time that each group of worms goes forward."""

from paper_lib.ablations.labels import INTACT
from paper_lib.ablations.reader import read

__all__ = ["INTACT", "read"]
