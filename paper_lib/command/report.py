"""Print the verdicts on the findings, and the scorecards behind them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.claims import findings, rows
from paper_lib.claims.rows import Row
from paper_lib.files import outputs
from paper_lib.files.resources import FIGURES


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
    if separate := {
        n: findings.independent(c) for n, c in cards.items() if findings.is_labelled(c)
    }:
        print(f"Independent results\n{_counts(separate)}\n")
    if not brief:
        for name, card in cards.items():
            _print_claims(name, card)
        print(f"Scorecard from {folder}, with every row\n{_counts(cards)}")


def _print_edit(run: Path) -> None:
    with suppress(InputError):  # A scorecard may stand without its record.
        if edit := outputs.read_record(run / outputs.RECORD).get("edit"):
            print(f"The run in {run} is marked as edited: {edit}\n")


def _print_findings(name: str, card: Sequence[Row]) -> None:
    if verdicts := findings.verdicts(name, card):
        print(f"Findings of {name}\n")
        for one in verdicts:
            print(f"{one.verdict:<16}{one.says}\n{'':<16}{one.why}")
        print()
    elif findings.of(name) and card:
        print(f"The claims of {name} are from before the findings; rerun it for their verdicts\n")


def _print_claims(name: str, card: Sequence[Row]) -> None:
    print(f"{name}\n")
    for row in card:
        print("{status:<15}{source}: {claim} [paper: {paper}; ours: {ours}]".format_map(row))
        if row["evidence"]:
            print(
                " " * 15
                + "({evidence}; the test was fixed {fixed} we saw the result)".format_map(row)
            )
        if row["note"] and row["status"] != "not_comparable":
            print(" " * 15 + row["note"])
    print()


def _counts(cards: Mapping[str, Sequence[Row]]) -> str:
    lines = {"": rows.STATUSES} | {n: [*map(str, rows.counts(c))] for n, c in cards.items()}
    widths = [len(status) + 2 for status in rows.STATUSES]
    return "\n".join(
        name.ljust(max(map(len, cards))) + "".join(map(str.rjust, cells, widths))
        for name, cells in lines.items()
    )
