"""The model and criteria that the study's parameters give."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from paper_lib import checks
from paper_lib.iwasaki2004 import criteria, noise, partition, touch
from paper_lib.iwasaki2004.model import Criteria, Model, Trial
from paper_lib.iwasaki2004.parameters import ASSUMED, CHECKS

RATIOS = {"1": 1.0, "2.5/0.6": 2.5 / 0.6, "5/0.6": 5 / 0.6, "10/0.6": 10 / 0.6}  # g in Table 1


@dataclass(frozen=True)
class Setting:
    """The defaults are the paper's, as far as we know them."""

    lesions: tuple[Trial, ...]
    g: float = RATIOS["5/0.6"]
    wiring: str = "ccep"
    p_excitatory: float = 0.5
    q_active: float = 0.5
    r_active: float = 0.5
    gap_term: str = "simple"
    contacts: tuple[tuple[str, float], ...] = ()  # in place of the wiring's counts

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)

    @property
    def criteria(self) -> Criteria:
        return criteria.three(self.lesions)

    @property
    def odds(self) -> dict[str, float]:
        return {"p": self.p_excitatory, "q": self.q_active, "r": self.r_active}

    def model(self, sensors: tuple[str, ...] = touch.SENSORS, added: tuple[str, ...] = ()) -> Model:
        inner = tuple(node for node in touch.INTERNEURONS + added if node not in sensors)
        inside, outside = partition.split(touch.tally(self.wiring), sensors + inner + touch.MOTORS)
        refined = self.gap_term == "refined"
        rest = noise.gaussian(outside, self.g, **self.odds, refined=refined)
        return Model(inside.with_counts(dict(self.contacts)), len(sensors), self.g, rest)

    def identity(self) -> dict[str, Any]:
        """What a stored result depends on. Those results set g themselves."""
        about = {name: getattr(self, name) for name in CHECKS if name != "g"}
        return about | {"lesions": sorted(map(criteria.describe, self.lesions))}


def checked(keywords: Mapping[str, Any]) -> Setting:
    rules: dict[str, Any] = CHECKS | {"contacts": _contacts}
    values = {k: rules[checks.choice("keyword", k, rules)](v) for k, v in keywords.items()}
    file = values.pop("lesions", ASSUMED)
    lesions = criteria.read_lesions(criteria.LESIONS if file is ASSUMED else file)
    return Setting(lesions, **values)


def _contacts(counts: object) -> tuple[tuple[str, float], ...]:
    return tuple(checks.counts(counts, "{'AVB--VB+DB': 30}").items())
