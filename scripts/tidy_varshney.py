"""Print Varshney et al.'s NeuronConnect.xls as a tidy CSV file. data/README.md has the command."""

import sys

import pandas as pd

# A synapse is also listed by its receiver (R, Rp), and NMJ rows end on muscle.
KINDS = {"S": "chemical", "Sp": "chemical", "EJ": "gap"}


def tidy(path: str) -> pd.DataFrame:
    rows = pd.read_excel(path, engine="calamine", names=["pre", "post", "kind", "count"])
    cells = rows[["pre", "post"]].map(str.upper).replace(r"(?<=\D)0(?=\d$)", "", regex=True)
    rows = rows.assign(**cells, kind=rows.kind.map(KINDS)).dropna()
    once = (rows.kind == "chemical") | (rows.pre <= rows.post)  # Both cells list a gap junction.
    return rows[once & (rows["count"] > 0)].groupby(["pre", "post", "kind"]).sum().reset_index()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python scripts/tidy_varshney.py NeuronConnect.xls")
    print(tidy(sys.argv[1]).to_csv(index=False, lineterminator="\n"), end="")
