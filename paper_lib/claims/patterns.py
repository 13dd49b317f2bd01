"""Ways of scoring that several papers need."""

import math

from paper_lib.claims.card import Scorecard


def share_error(k: int, n: int, other_k: int, other_n: int) -> float:
    """The standard error of the difference between the shares k of n and other_k of other_n."""
    pooled = (k + other_k) / (n + other_n)
    return math.sqrt(pooled * (1 - pooled) * (1 / n + 1 / other_n))


def count(
    card: Scorecard,
    id: str,
    source: str,
    claim: str,
    paper: tuple[int, int],
    ours: tuple[int, int],
    why: str,
) -> None:
    """Our share as a count of the paper's total, within two standard errors of the difference."""
    (k, n), (our_k, our_n) = paper, (ours[0], max(ours[1], 1))
    error = n * share_error(k, n, our_k, our_n)
    card.number(id, source, claim, str(k), n * our_k / our_n, 2 * error, why=why)


def statements(card: Scorecard, group: str, source: str, *rows: tuple, why: str = "") -> None:
    """Each row has an id within `group`, a claim, ours, the test, whether it holds, and perhaps a
    `why` of its own.
    """
    for id, claim, ours, test, holds, *own in rows:
        card.statement(f"{group}.{id}", source, claim, ours, test, holds, own[0] if own else why)
