"""The package's imports point one way, and its light commands load little."""

import ast
import sys
from graphlib import TopologicalSorter

import pytest
from conftest import ROOT, run

from paper_lib import iwasaki2004, rakowski2013, rakowski2017

PACKAGE = ROOT / "paper_lib"
STUDIES = "iwasaki2004 dunn2007 rakowski2013 rakowski2017"
# Each may import only what is on a later line. docs/layout.md says what they do.
LAYERS = [
    "__init__ __main__",
    "released command",
    "notebook",
    "catalog",
    "consensus mysteries",
    "circuit_fit",
    STUDIES,
    "ablations",
    "connectome",
    "locomotion lesson",
    "inference claims figures",
    "solver jobs",
    "files drawing",
    "wiring exercises lazy shares",
    "checks",
]
LEVEL = {part: level for level, line in enumerate(LAYERS) for part in line.split()}


def parts_used(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = "paper_lib" if getattr(node, "level", 0) else getattr(node, "module", "")
            paths = (f"{start}.{alias.name}".strip(".").split(".") for alias in node.names)
            yield from (path[1] for path in paths if path[0] == "paper_lib" and path[1:])


def wrong_way(part, source):
    """An old module path has no level, and so counts too."""
    return {p for p in parts_used(source) if p != part and LEVEL.get(p, -1) <= LEVEL[part]}


def test_every_part_has_its_layer():
    assert {p.stem for p in PACKAGE.iterdir() if p.name != "__pycache__"} == LEVEL.keys()


def test_imports_point_one_way():
    found = {
        path: wrong_way(path.relative_to(PACKAGE).parts[0].removesuffix(".py"), source)
        for path in PACKAGE.rglob("*.py")
        for source in [path.read_text(encoding="utf-8")]
    }
    assert {path: parts for path, parts in found.items() if parts} == {}


@pytest.mark.parametrize(
    "line",
    [
        "from paper_lib import notebook",
        "import paper_lib.rakowski2013.model",
        "def late():\n    from paper_lib.consensus.cases import Case",
        "from paper_lib import style",
    ],
)
def test_an_import_the_wrong_way_is_noticed(line):
    assert wrong_way("dunn2007", line)


def test_no_modules_import_each_other_in_a_circle():
    paths = {".".join(p.relative_to(ROOT).with_suffix("").parts): p for p in PACKAGE.rglob("*.py")}
    uses = {
        module: {
            name
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom)
            for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
            if name in paths
        }
        for module, path in paths.items()
    }
    order = [*TopologicalSorter(uses).static_order()]  # It raises CycleError.
    assert order.index("paper_lib.connectome.files") < order.index(
        "paper_lib.connectome.parameters"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "--version",
        "--help",
        "list",
        "claims",
        "reproduce -p eta -1",
        "reproduce -p excitatory AVA->X",
        "reproduce -p wiring other",
        "reproduce -p dataset missing.csv",
        "reproduce -p lesions missing.csv",
        "reproduce your_circuit -p ablations missing.csv",
    ],
)
def test_the_command_answers_without_loading_a_large_library(words, tmp_path):
    script = f"""
import contextlib, sys
from paper_lib.command import cli
with contextlib.suppress(SystemExit):
    assert cli.main({words.split()}) == {2 * words.startswith("reproduce")}
print("loaded:", *{{"numpy", "pandas", "numba", "matplotlib", "IPython"}} & {{*sys.modules}})
"""
    assert run(sys.executable, "-c", script, cwd=tmp_path).splitlines()[-1] == "loaded:"


@pytest.mark.slow
def test_a_package_lists_its_public_names_and_still_reaches_its_inner_modules():
    script = """
import paper_lib
assert paper_lib.rakowski2013.parameters.CHECKS
assert paper_lib.outputs is paper_lib.files.outputs  # an old path
assert not hasattr(paper_lib.rakowski2013, "nothing")
for package in (paper_lib, paper_lib.rakowski2013, paper_lib.connectome, paper_lib.locomotion):
    assert dir(package) == sorted(package.__all__)
"""
    run(sys.executable, "-c", script)


def test_the_choices_that_are_known_without_a_model_are_the_models_own():
    assert {*iwasaki2004.parameters.WIRINGS} == {*iwasaki2004.touch.READINGS, "varshney"}
    assert {*rakowski2013.parameters.VARIANTS} == {*rakowski2013.variants.VARIANTS}
    uncut = rakowski2017.setting.problem(cutoff=0).circuit
    assert uncut.connections == rakowski2017.parameters.CONNECTIONS
