"""How much longer each reader takes on ten times the usual size. CPU time, the lesser of two.

Given the path of a workbook, it also compares the two libraries that could read it.
"""

import json
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import networkx
import openpyxl
import pandas as pd

from paper_lib import ablations, connectome

EDGES, ANIMALS = 7400, 250  # Cook's edge list, and the worms of the 2013 paper


def readings(factor: int, folder: Path) -> dict[str, partial]:
    side = round((EDGES * factor) ** 0.5)
    rows = [(f"A{a}X", f"A{b}X", "chemical", 2) for a in range(side) for b in range(side)]
    edges = pd.DataFrame(rows, columns=["pre", "post", "kind", "count"])
    graph = connectome.read(edges).to_networkx()
    edges.to_csv(folder / "edge list", index=False)
    matrix = networkx.to_pandas_adjacency(graph).to_csv(index_label="pre\\post")
    (folder / "matrix").write_text("Chemical synapses\n" + matrix)
    networkx.write_graphml(graph, folder / "GraphML")
    networkx.write_gml(graph, folder / "GML")
    entries = [{"pre": pre, "post": post, "typ": 0, "syn": [1, 1]} for pre, post, *_ in rows]
    (folder / "JSON").write_text(json.dumps(entries, indent=1))
    sources = {path.name: path for path in sorted(folder.iterdir())}
    sources |= {"DataFrame": edges, "NetworkX graph": graph}
    animals = [(n, "WT", 1 + n % 7, 1 + n % 3) for n in range(ANIMALS * factor)]
    times = pd.DataFrame(animals, columns=["worm", "ablation", "t_f (s)", "t_b (s)"])
    found = {name: partial(connectome.read, source) for name, source in sources.items()}
    return found | {"a row for each animal": partial(ablations.read, times, ["AVA"])}


def compare_libraries(workbook: str) -> None:
    def seconds(read) -> float:
        return min(timeit.repeat(read, timer=time.process_time, number=1, repeat=2))

    ours = seconds(partial(connectome.read, workbook))
    # Its faster, read-only mode does not tell which cells are merged.
    theirs = seconds(partial(openpyxl.load_workbook, workbook, data_only=True))
    print(f"workbook: {ours:.1f} s; openpyxl takes {theirs / ours:.1f} times as long to open it")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        usual, larger = readings(1, Path(small)), readings(10, Path(large))
        for name in usual:
            short, long = (
                min(timeit.repeat(r[name], timer=time.process_time, number=1, repeat=2))
                for r in (usual, larger)
            )
            print(
                f"{name}: {short:.3f} s; ten times the size takes {long / short:.1f} times as long"
            )
    for path in sys.argv[1:]:
        compare_libraries(path)
