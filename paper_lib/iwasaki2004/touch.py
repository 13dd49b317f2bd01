"""The touch circuit: its nodes, and its contact counts in each connectome."""

from functools import cache
from typing import Any

import pandas as pd

from paper_lib.connectome import ccep
from paper_lib.files.resources import CONNECTOMES
from paper_lib.iwasaki2004 import partition

SENSORS = ("ALM+AVM", "PLM")
INTERNEURONS = ("PVC", "AVA", "AVB", "AVD", "LUA")
MOTORS = ("VB+DB", "VA+DA+AS")
NODES = SENSORS + INTERNEURONS + MOTORS
ADDED = ("FLP", "AVE", "PHB", "SAB", "AVJ", "SDQ")  # in Table 3

COUNTS = CONNECTOMES / "ccep_touch.csv"

# Ways to count the database's contacts, as keywords of `ccep.Database.edges`.
READINGS: dict[str, dict[str, Any]] = {
    "ccep": {"by_file": True, "weights": {ccep.SUBCLASSES: 0}},
    "ccep_all_rows": {"by_file": True},
    "ccep_once": {},
    "ccep_mean": {"chemical": "mean", "gap": "mean"},
    "ccep_gap_mean": {"gap": "mean", "by_file": True},
    "ccep_doubled": {"by_file": True, "weights": {ccep.TABLES: 2, ccep.SUBCLASSES: 2}},
    "ccep_figures": {"weights": {ccep.TABLES: 0, ccep.SUBCLASSES: 0}},
}


def derive(database: ccep.Database) -> pd.DataFrame:
    """The table in `COUNTS`. It has classes only, with all other cells pooled."""
    tallies = {
        name: partition.tally(database.edges(**reading), NODES + ADDED, pooled=True)
        for name, reading in READINGS.items()
    }
    return pd.concat(tallies, names=["reading"]).reset_index(0).reset_index(drop=True).round(6)


def varshney() -> pd.DataFrame:
    return pd.read_csv(CONNECTOMES / "varshney2011.csv")


@cache
def tally(wiring: str) -> pd.DataFrame:
    """One of `parameters.WIRINGS`, for `partition.split`."""
    if wiring == "varshney":
        return partition.tally(varshney(), NODES + ADDED, pooled=True)
    table = pd.read_csv(COUNTS)
    return table[table.reading == wiring].drop(columns="reading")
