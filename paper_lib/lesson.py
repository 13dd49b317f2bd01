"""What a study may ask of the notebook's run that it serves."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import pandas as pd

from paper_lib.claims import Scorecard
from paper_lib.jobs.executor import Executor


class NotKept(LookupError):
    """The run has no result under this name, which is the error's only argument.

    Its cell has not run, or these parameters have no such result, or the name is mistyped.
    """


class Kept(dict[str, Any]):
    """A run's tables and searches, and the data behind its figures, by name and unrounded."""

    def __missing__(self, name: str) -> Any:
        raise NotKept(name)


class Lesson(Protocol):
    """`notebook.Run` is one, and describes these."""

    seed: int
    scale: str
    workers: int
    setting: dict[str, Any]
    here: Executor
    kept: Kept
    stand_ins: set[str]

    def keep(self, name: str, data: Any) -> None: ...

    def executor(self, name: str, parameters: Mapping[str, Any]) -> Executor: ...

    def long_search(
        self,
        name: str,
        parameters: Mapping[str, Any],
        search: Callable[..., pd.DataFrame],
        stand_in: Callable[[], pd.DataFrame] | None = None,
    ) -> Any: ...


# It puts some of a paper's claims on a card. One that asks for what was not kept is skipped.
# After a whole run of today's notebook, `Run.finish` raises an error if no cell gave that name.
Scorer = Callable[[Scorecard, Lesson], None]
