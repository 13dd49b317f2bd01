"""What a notebook needs besides its science: checked parameters, and a place for its outputs."""

import base64
import hashlib
import inspect
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure
from PIL.Image import Image as Picture

from paper_lib import (
    catalog,
    cells,
    checkpoints,
    claims,
    delivery,
    findings,
    outputs,
    stored,
    style,
    watch,
)
from paper_lib.executor import Executor


class Run:
    """One pass through a notebook. Outputs stay in memory until `finish`, so that a run that
    fails or is interrupted leaves the last one's files whole.
    """

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        """Check the parameters of notebook `name`, whose `globals()` are `namespace`."""
        self._name, self._short_name, self._namespace = name, catalog.short_name(name), namespace
        keys = [*catalog.rules(name), *_injected_names(namespace)]
        self._parameters = catalog.checked(name, {key: namespace.get(key) for key in keys})
        self._typed = self._mentioned = self._as_typed()
        self._inputs = {key: _contents(self._parameters[key]) for key in catalog.MODEL_CHECKS[name]}
        self._out = Path(os.environ.get(outputs.OUT_VARIABLE, self._parameters["out"])).expanduser()
        self._checkpoints = checkpoints.run_folder(self._out, name, self._parameters)
        outputs.check_folder(self._out / self._short_name)
        self.seed: int = self._parameters["seed"]
        self.workers: int = self._parameters["workers"]
        self.here = Executor(self.workers)  # for searches that are too short to keep or send away
        self.setting = {k: v for k, v in self._parameters.items() if k not in catalog.RUN_CHECKS}
        self._files: dict[str, bytes] = {}
        self.card = claims.Scorecard()
        earlier = namespace.get("run")
        if isinstance(earlier, Run) and earlier._name == name and not earlier._changed():
            self._files, self.card = earlier._files, earlier.card  # The cell is running again.
        self._watch = self._start_watch()
        style.use()
        pd.set_option("display.max_colwidth", None, "display.max_columns", 30)
        pd.set_option("display.width", 120, "display.precision", 4)

    def figure(self, name: str, fig: Figure) -> None:
        """Show a figure, and keep it as NAME.png and NAME.pdf."""
        self._keep({f"{name}.png": style.png(fig), f"{name}.pdf": style.pdf(fig)})
        self._show(name)

    def animation(self, name: str, frames: Iterable[Picture]) -> None:
        """Show pictures one after another, and keep them as an animated NAME.png."""
        self._keep({f"{name}.png": style.animated_png(frames)})
        self._show(name)

    def table(self, name: str, table: pd.DataFrame) -> pd.DataFrame:
        """Keep a table as NAME.csv, and return it."""
        self._keep({f"{name}.csv": outputs.csv_bytes(table)})
        return table

    def executor(self, name: str, parameters: Mapping[str, Any]) -> Executor:
        """For one search, which `parameters` describe in full. It resumes a broken run."""
        folder = self._checkpoints / f"{name}-{checkpoints.digest(parameters)[:16]}"
        return Executor(self.workers, self._parameters["scheduler"], folder)

    def long_search(
        self, name: str, parameters: Mapping[str, Any], search: Callable[..., pd.DataFrame]
    ) -> pd.DataFrame | None:
        """Call `search` at paper scale. Otherwise load its stored result for these `parameters`,
        or return None if there is none. A `search` that needs an argument gets an `executor`.
        """
        if self._parameters["scale"] == "paper":
            needs = any(p.default is p.empty for p in inspect.signature(search).parameters.values())
            command = self._command()
            table = search(self.executor(name, parameters)) if needs else search()
            self._keep(stored.encode(name, table, command, self.seed, parameters))
            return table
        loaded = stored.load(name, parameters)
        if loaded is None:
            print("No stored search has these parameters. scale='paper' runs the full search.")
        else:
            print(f"Loaded the stored search {name}. scale='paper' redoes it.")
        return loaded

    def findings(self) -> pd.DataFrame:
        """The verdict on each of the paper's findings, from the claims so far."""
        table = self._scorecard()
        counts = findings.independent({"": table}).iloc[0]
        print(
            f"{counts.sum()} of the {len(table)} claims are independent results: "
            + ", ".join(f"{n} {status}" for status, n in counts.items() if n)
        )
        return findings.verdicts(self._short_name, table).set_index("says")[["verdict", "why"]]

    def finish(self) -> pd.DataFrame:
        """Write every output, and return the count of claims by status."""
        scorecard = self.table("claims", self._scorecard())
        parameters = {k: v for k, v in self._parameters.items() if k not in ("out", "scheduler")}
        about = {"notebook": self._name, "parameters": parameters}
        if handover := os.environ.get(outputs.HANDOVER_VARIABLE):
            outputs.publish(Path(handover), self._files, about)
            folder = Path(self._parameters["out"], self._short_name)
            print(outputs.describe(folder, len(self._files), []))
        else:
            print(delivery.deliver(self._out, self._files, about, tried=self._tried))
        return claims.summary({self._short_name: scorecard})

    def _scorecard(self) -> pd.DataFrame:
        table = self.card.table()
        place = {id: number for number, id in enumerate(delivery.shipped_claims(self._name))}
        if table.id.isin(place).all():  # The order of the cells must not matter.
            table = table.sort_values("id", key=lambda ids: ids.map(place))
        return findings.labelled(self._short_name, table)

    def _keep(self, files: Mapping[str, bytes]) -> None:
        self._mention_changes()
        self._files |= files

    def _show(self, name: str) -> None:
        # Not as an IPython Image, which takes no alternative text before version 8.
        png, alt = base64.b64encode(self._files[f"{name}.png"]), f"{self._short_name}: {name}"
        data = {"image/png": png.decode(), "text/plain": f"<{alt}>"}
        display(data, raw=True, metadata={"image/png": {"alt": alt}})

    def _start_watch(self) -> watch.Watch | None:
        shell = get_ipython()
        if shell is None or shell.user_ns is not self._namespace:
            return None
        sources = catalog.find(self._name).code
        names = {name for source in sources for name in cells.effects(source).sets}
        variables, marks = names - {"_", *self._parameters}, ("seed", "scale", "workers", "out")
        subject = watch.Subject(variables, marks, self._changed, self._mention_changes)
        watch.of(shell).follow(subject)
        return watch.of(shell)

    def _tried(self, output: str) -> bool:
        """Whether a cell that names this output has run to its end."""
        return not self._watch or any(output in cell for cell in self._watch.finished_cells)

    def _as_typed(self) -> dict[str, str]:
        return {key: repr(self._namespace.get(key)) for key in self._parameters}

    def _changed(self) -> list[str]:
        """The parameters that have another value now, or whose file has been edited."""
        typed = [key for key, text in self._as_typed().items() if text != self._typed[key]]
        edited = [k for k, was in self._inputs.items() if was != _contents(self._parameters[k])]
        return typed or [f"the file of {key}" for key in edited]

    def _mention_changes(self) -> None:
        """Outside the parameters cell, a user may only be borrowing the name, so we go on."""
        before, self._mentioned = self._mentioned, self._as_typed()
        for key, text in self._mentioned.items():
            if text not in (before[key], self._typed[key]):
                print(
                    f"This run keeps {key} = {self._typed[key]}. To use the new value, "
                    f"run {watch.SET_UP} and the cells below it.",
                    file=sys.stderr,
                )

    def _command(self) -> str:
        words = ["paper-lib", "reproduce", self._name, "--scale", "paper"]
        for key, default in catalog.checked(self._name, catalog.find(self._name).defaults).items():
            if self._parameters[key] != default and (key == "seed" or key in self.setting):
                words += ["-p", key, str(self._parameters[key])]
        return shlex.join(words)


def _contents(parameter: Any) -> bytes:
    """A digest of the file, or folder of files, that a checked parameter names. Else a constant."""
    digest = hashlib.sha256()
    if isinstance(parameter, str) and os.path.isabs(parameter):
        path = Path(parameter)
        for file in sorted(path.glob("*.txt")) if path.is_dir() else [path]:
            with suppress(OSError):
                digest.update(file.read_bytes())
    return digest.digest()


def _injected_names(namespace: Mapping[str, Any]) -> list[str]:
    """The parameters that papermill passed. It only warns of a misspelt one; we stop."""
    previous = "".join(namespace.get("In", [])[-2:-1])
    return list(catalog.assignments(previous)) if previous.startswith(watch.INJECTED) else []
