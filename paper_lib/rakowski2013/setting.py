"""The circuit, inputs and targets that the study's parameters give."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from paper_lib import checks, locomotion
from paper_lib.ablations import scoring_data
from paper_lib.connectome import sections
from paper_lib.locomotion import edits
from paper_lib.locomotion.keywords import Measured, always_removed, check_known, is_row, with_row
from paper_lib.rakowski2013 import model, simulate, variants
from paper_lib.rakowski2013.parameters import CHECKS, NO_STRONG_INPUT
from paper_lib.wiring import Wiring

Combination: TypeAlias = int | str | Sequence[int] | Mapping[str, int] | pd.Series


@dataclass(frozen=True)
class Setting:
    """Everything that fixes a prediction, apart from the signs."""

    variant: variants.Variant
    p: model.Parameters
    strong_input: tuple[str, ...]
    wiring: Wiring | None = None  # in place of the variant's
    data: Measured | None = None  # likewise
    edited: tuple[str, ...] = ()  # the contacts that a reader has changed

    @property
    def circuit(self) -> model.Circuit:
        if self.wiring is None:
            return variants.circuit(self.variant)
        return variants.circuit_on(self.wiring, self.variant)

    @property
    def measured(self) -> Measured:
        return self.data or variants.measured(self.variant)

    @property
    def targets(self) -> np.ndarray:
        return self.measured.fractions

    @property
    def removed(self) -> list[Collection[str]]:
        """The neurons that each measured ablation removes."""
        return list(self.measured.ablations.values())

    def warn_of_idle_edits(self, worms: Mapping[str, Collection[str]]) -> None:
        edits.warn_of_removed_cells(self.edited, always_removed(worms))

    @property
    def z(self) -> np.ndarray:
        return np.array([name in self.strong_input for name in self.circuit.driven], int)

    def motor_drives(self, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Ef - Eb in mV and the settled flags, as (signs, ablation) arrays."""
        drive, settled = simulate.motor_drives(
            self.circuit, self.p, signs, self.z[None], self.removed
        )
        return drive[:, 0], settled[:, 0]

    def circuits(self, signs: np.ndarray) -> tuple[model.Equations, np.ndarray, np.ndarray]:
        """The equations, epsilon as (signs, ablation, cell), and the inputs X."""
        epsilon = [model.epsilon(self.circuit, signs, removed) for removed in self.removed]
        return (
            model.equations(self.circuit, self.p),
            np.stack(epsilon, axis=-2),
            model.inputs(self.circuit, self.p, self.z),
        )


def checked(keywords: Mapping[str, Any]) -> Setting:
    """The setting that `keywords` describe. What they leave out is at the published optimum."""
    check_known(keywords, CHECKS)
    values = {name: check(keywords[name]) for name, check in CHECKS.items() if name in keywords}
    variant = variants.VARIANTS[values.pop("variant", "as_run")]
    strong_input = values.pop("strong_input", ("AVB", "PVC"))
    setting = Setting(variant, model.Parameters(**values), strong_input)
    if any(keywords.get(name) is not None for name in ("dataset", "block", "contacts")):
        wiring, counts = sections.chosen(keywords, variants.wiring(variant))
        setting = replace(setting, wiring=wiring, edited=tuple(counts))
    if keywords.get("data") is not None:
        setting = replace(setting, data=scoring_data.measured(keywords["data"]))
    return setting


def with_signs(combination: Any, keywords: Mapping[str, Any]) -> tuple[Setting, np.ndarray]:
    """The setting and the signs, where `combination` may be a row of `fit` that has both."""
    if is_row(combination, "combination"):
        keywords = with_row(combination, ["combination", *CHECKS], keywords)
        combination = keywords.pop("combination")
    return checked(keywords), signs_of(combination)


def signs_of(combination: object) -> np.ndarray:
    """The seven signs of the paper's combination number, 1 to 128, or of the signs themselves."""
    spelt = isinstance(combination, str) and not re.search(r"\d", combination)
    if not spelt and (isinstance(combination, str) or not isinstance(combination, Iterable)):
        polarities = model.polarities(len(locomotion.NEURONS))
        return polarities[checks.integer("combination", combination, 1, len(polarities)) - 1]
    signs = checks.signs("combination", combination, locomotion.NEURONS)
    if lacking := [name for name in locomotion.NEURONS if name not in signs]:
        raise checks.InputError(f"combination lacks {', '.join(lacking)}; give each neuron a sign")
    return np.array([*signs.values()])


def input_label(z: np.ndarray) -> str:
    """An input pattern as `strong_input` spells it, such as "AVB+PVC"."""
    return "+".join(np.array(locomotion.INTERNEURONS)[z == 1]) or NO_STRONG_INPUT
