"""What a reader tells its user: all of a file's faults at once, and notes on what it did."""

from collections.abc import Generator, Iterable
from contextlib import contextmanager

from paper_lib.checks import InputError

MOST = 20
ASSUMED = "Assumed: "  # starts a note on something that the file left open
POINTER = " [`paper-lib check FILE` shows how a file is read]"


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
def pointing_to_check(source: object) -> Generator[None]:
    """The command takes files, so it is no help with a table that is in memory."""
    try:
        yield
    except InputError as error:
        if isinstance(source, str) or hasattr(type(source), "__fspath__"):
            error.args = (f"{error}{POINTER}",)
        raise


def printable(text: str) -> str:
    """With escapes for whatever would steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def some(items: Iterable[str], most: int = 12) -> str:
    listed = list(items)
    return ", ".join(listed[:most]) + (f" and {len(listed) - most} more" * (len(listed) > most))
