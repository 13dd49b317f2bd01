"""One look for every line of progress."""

from collections.abc import Iterable
from typing import Any

from tqdm import tqdm

_FORMAT = "{desc}: {n}/{total} [{elapsed} gone, {remaining} left]"
_PATIENCE = 5  # s


def bar(steps: Iterable[Any] | None, label: str, **options: Any) -> tqdm:
    """A line that counts `steps` as they are taken. The `options` are tqdm's."""
    return tqdm(steps, label, mininterval=1, smoothing=0, bar_format=_FORMAT, **options)


def if_slow(steps: Iterable[Any], label: str, **options: Any) -> tqdm:
    """The same for work that is mostly quick. It appears only after some seconds."""
    return bar(steps, label, delay=_PATIENCE, leave=False, **options)
