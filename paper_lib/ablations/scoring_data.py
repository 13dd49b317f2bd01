"""The keyword `data`: a reader's own results, for either Rakowski model to be scored against."""

from paper_lib import checks
from paper_lib.ablations import reader
from paper_lib.checks import InputError
from paper_lib.files import textfile
from paper_lib.files.faults import ASSUMED, OPTION, printable
from paper_lib.locomotion import NEURONS
from paper_lib.locomotion.keywords import Measured

FEWEST_ABLATIONS = 3  # for any fit


def measured(data: textfile.Source) -> Measured:
    """Read `data`. What the reader had to assume becomes a warning."""
    try:
        table = reader.read(data, NEURONS)
    except InputError as error:
        message = f"check `data`: {error}"
        if OPTION.search(message):
            neurons = "+".join(NEURONS)
            message += f"\nTo use that option, give data=ablations.read(table, {neurons!r}, ...)."
        raise InputError(message) from error
    for note in table.attrs["notes"]:
        if ASSUMED in note:
            checks.warn(f"in `data`: {printable(note)}")
    return Measured.of(table)


def check_enough(results: Measured) -> None:
    """Refuse to search where nearly any circuit would fit."""
    if len(results.ablations) < FEWEST_ABLATIONS:
        raise InputError(
            f"a fit takes at least {FEWEST_ABLATIONS} ablations, and data has "
            f"{len(results.ablations)}; add some"
        )
