"""Print the verdicts on the findings, and the scorecards behind them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.claims import findings, rows
from paper_lib.claims.rows import Row
from paper_lib.files import outputs
from paper_lib.files.resources import FIGURES

# What each value of a claim's `evidence` column means.
_EVIDENCE = {
    "independent": "computed without using the paper's value",
    "used": "we used the paper's value to infer or choose something",
    "derived": "follows from other claims",
    "repeat": "says again what another claim says",
    "arithmetic": "follows from published inputs, with no model",
}


def show(out: str | None, brief: bool) -> None:
    folder = Path(out or "runs").expanduser()
    for run in (*folder.glob("*/"), *folder.glob("partial/*/"), *folder.glob("edited/*/")):
        outputs.mend(run)
    cards = rows.read_all(folder)
    if not cards and not out:
        folder, cards = FIGURES, rows.read_all(FIGURES)
    if not cards:
        raise InputError(f"no claims.csv under {folder}; run `paper-lib reproduce --out {folder}`")
    for name, card in cards.items():
        _print_edit(folder / name)
        _print_findings(name, card)
    independent = {}
    for name, card in cards.items():
        if findings.is_labelled(card):
            independent[name] = findings.independent(card)
    if independent:
        print("Independent results, which we computed without using the paper's value")
        print(f"{_counts(independent)}\n")
    if not brief:
        for name, card in cards.items():
            _print_claims(name, card)
        print(f"Scorecard from {folder}, counting all claims, independent or not\n{_counts(cards)}")


def _print_edit(run: Path) -> None:
    with suppress(InputError):  # A scorecard may stand without its record.
        if edit := outputs.read_record(run / outputs.RECORD).get("edit"):
            print(f"The run in {run} is marked as edited, because {edit}.\n")


def _print_findings(name: str, card: Sequence[Row]) -> None:
    if verdicts := findings.verdicts(name, card):
        print(f"Findings of {name}\n")
        for one in verdicts:
            print(f"{one.verdict:<16}{one.says}\n{'':<16}{one.why}")
        print()
    elif findings.of(name) and card:
        print(f"The run of {name} is from a release without verdicts. Run it again to get them.\n")


def _print_claims(name: str, card: Sequence[Row]) -> None:
    print(f"Claims of {name}\n")
    if not card:
        print("This run has none.")
    indent = " " * 15
    for row in card:
        print("{status:<15}{source}: {claim} [paper: {paper}; ours: {ours}]".format_map(row))
        if row["evidence"]:
            meaning = _EVIDENCE.get(row["evidence"], "a label of your own")
            print(
                f"{indent}({row['evidence']}: {meaning}; "
                f"we chose the test {row['fixed']} we saw the result)"
            )
        if row["note"] and row["status"] != "not_comparable":
            print(indent + row["note"])
    print()


def _counts(cards: Mapping[str, Sequence[Row]]) -> str:
    """A table with a row for each notebook and a column for each status."""
    name_width = max(len(name) for name in cards)
    lines = [" " * name_width + "".join(f"  {status}" for status in rows.STATUSES)]
    for name, card in cards.items():
        line = name.ljust(name_width)
        for status, count in zip(rows.STATUSES, rows.counts(card), strict=True):
            line += f"  {count:>{len(status)}}"
        lines.append(line)
    return "\n".join(lines)
