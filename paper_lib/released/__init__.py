"""Keeps programs working that were written against an earlier release.

Importing a module by a path that it once had gives the module that does its job now. The other
modules here hold what only the copies of released notebooks call. A module that once had such a
name finds it here through `lazy.retired`.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "ablations.doubts": "ablations.ambiguities",
    "batch": "command.batch",
    "ccep": "connectome.ccep",
    "checkpoints": "jobs.checkpoints",
    "circuit_fit.evidence": "circuit_fit.best_fits",
    "circuit_fit.explore": "released.explore",
    "circuit_fit.fit": "released.vote",
    "circuit_fit.setting": "circuit_fit.parameters",
    "cli": "command.cli",
    "cluster": "jobs.cluster",
    "connectome.doubts": "connectome.ambiguities",
    "connectome.scorecard": "connectome.scoring",
    "connectome.setting": "connectome.parameters",
    "consensus.cases": "released.cases",
    "consensus.refit2013": "released.refit2013",
    "consensus.refit2017": "released.refit2017",
    "consensus.refits": "released.refits",
    "consensus.scorecard": "consensus.scoring",
    "consensus.setting": "consensus.parameters",
    "consensus.verdicts": "released.verdicts",
    "course": "command.course",
    "diagram": "drawing.diagram",
    "dunn2007.scorecard": "dunn2007.scoring",
    "dunn2007.setting": "dunn2007.parameters",
    "executor": "jobs.executor",
    "files.spoilt": "files.excel_cells",
    "iwasaki2004.count_plots": "iwasaki2004.plots.counts",
    "iwasaki2004.scorecard": "iwasaki2004.scoring",
    "lanes": "solver.lanes",
    "live": "drawing.live",
    "locomotion_plots": "locomotion.plots",
    "notebook.values": "notebook.history",
    "notebook.watch": "notebook.history",
    "outputs": "files.outputs",
    "parallel": "jobs.parallel",
    "rakowski2013.dynamics_plots": "rakowski2013.plots.dynamics",
    "rakowski2013.journal_scorecard": "rakowski2013.scoring.journal",
    "rakowski2013.landscape_plots": "rakowski2013.plots.landscape",
    "rakowski2013.scorecard": "rakowski2013.scoring.shared",
    "rakowski2013.search": "rakowski2013.experiments",
    "rakowski2017.figure_scorecard": "rakowski2017.scoring.figures",
    "rakowski2017.polish": "inference.polish",
    "rakowski2017.scorecard": "rakowski2017.scoring.fits",
    "rakowski2017.search": "inference.evolution",
    "rakowski2017.sed_plots": "rakowski2017.plots.fits",
    "resources": "files.resources",
    "runner": "command.runner",
    "stored": "files.stored",
    "style": "drawing.style",
    "textfile": "files.textfile",
    "workbook": "files.workbook",
}
# These paths now name public functions, to which `lazy.also_a_module` gives the old members.
NOW_FUNCTIONS = ("dunn2007.anneal", "rakowski2013.fit", "rakowski2017.fit")


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, *_: object, **__: object) -> ModuleSpec | None:
        package, _dot, old = fullname.partition(".")
        is_ours = package == "paper_lib" and (old in MOVED or old in NOW_FUNCTIONS)
        return ModuleSpec(fullname, self) if is_ours else None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.partition(".")[2]
        if old in NOW_FUNCTIONS:
            # Python sets what it imports on the package, where a module would hide the function.
            package, _, name = module.__name__.rpartition(".")
            sys.modules[module.__name__] = getattr(import_module(package), name)
        else:
            # The very same module, so that its classes and its state exist only once.
            sys.modules[module.__name__] = import_module(f"paper_lib.{MOVED[old]}")


def install() -> None:
    # First, since an upgrade may leave an old path's file behind.
    sys.meta_path.insert(0, _OldPaths())
