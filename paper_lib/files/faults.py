"""What a reader tells its user: all of a file's faults at once, and notes on what it did."""

import os
import re
from collections.abc import Generator, Iterable, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from paper_lib.checks import InputError

MOST = 20
ASSUMED = "Assumed: "  # starts a note on something that the file left open
POINTER = " [`paper-lib check FILE` shows how a file is read]"
OPTION = re.compile(r"\b(?:where|ignore|columns|kind|senders)=")  # as a message suggests one


class PlainFormat(NamedTuple):
    """The first `lines` of a table that is always read, and `what` it holds."""

    what: str
    lines: Sequence[str]


class NoHeader(InputError):
    """No row names all the columns that are needed. The nearest named `share` of them."""

    share = 0.0
    lacks: Sequence[str] = ()


class Unreadable(InputError):
    """A line for each fault. `understood` is what the rest of the file gave, if anything."""

    understood: object = None


class Faults:
    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, fault: str) -> None:
        if len(self.found) == MOST:  # Reading on would only delay the refusal.
            raise Unreadable("\n".join([*self.found, f"Stopped after the first {MOST} faults."]))
        self.found.append(printable(fault))

    @contextmanager
    def at(self, place: str) -> Generator[None]:
        """Keep a complaint, with the file and row in front of it, and carry on."""
        try:
            yield
        except Unreadable:
            raise
        except InputError as error:
            self.add(f"{place}: {error}")

    def refuse_any(self, understood: object = None) -> None:
        if self.found:
            error = Unreadable("\n".join(self.found))
            error.understood = understood
            raise error


@contextmanager
def explaining(source: object, plain_format: PlainFormat) -> Generator[None]:
    """Point a refusal of a file to `paper-lib check`, and show the format that is always read."""
    try:
        yield
    except InputError as error:
        message, example = str(error), way_out(error, plain_format)
        if isinstance(source, str | os.PathLike):
            message += POINTER
            if not os.path.exists(os.path.expanduser(source)):
                example = []
        error.args = ("\n".join([message, *example]),)
        raise


def way_out(error: InputError, plain_format: PlainFormat) -> list[str]:
    """The lines that show the plain format, unless each fault has an option."""
    if all(map(OPTION.search, str(error).split("\n"))) and not isinstance(error, NoHeader):
        return []
    what, lines = plain_format
    return [f"This is the plain format for {what}:", *(f"    {line}" for line in lines)]


def printable(text: str) -> str:
    """With escapes for whatever would steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def some(items: Iterable[str], most: int = 12) -> str:
    listed = list(items)
    return ", ".join(listed[:most]) + (f" and {len(listed) - most} more" * (len(listed) > most))
