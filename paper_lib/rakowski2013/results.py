"""Score signs against the ablation data. Every function returns a plain table.

`**setting` stands for the keywords of `rank_polarities`, with the same defaults.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import betainc

from paper_lib.jobs import parallel
from paper_lib.locomotion import INTERNEURONS, NEURONS, currents, keywords
from paper_lib.rakowski2013 import model, simulate
from paper_lib.rakowski2013.setting import (
    Combination,
    Setting,
    checked,
    input_label,
    signs_of,
    with_signs,
)

POLARITIES = model.polarities(len(NEURONS))
INPUT_PATTERNS = model.binary_patterns(len(INTERNEURONS))
_SPELT = pd.Series(["".join(signs) for signs in np.where(POLARITIES > 0, "+", "-")])


def rank_polarities(
    variant: str = "as_run",
    sigma: float = 8.0,
    kappa: float = 0.6,
    q_s: float = 0.1,
    q_e: float = 0.1,
    eta: float = 1.05,
    strong_input: Sequence[str] | str = ("AVB", "PVC"),
    theta: float = 45.0,
    **others: Any,
) -> pd.DataFrame:
    """All 128 sign combinations at one input pattern, best first.

    Args:
        variant: "as_run" (gives the published tables), "as_printed" or "corrected".
        sigma: extra input to the neurons in `strong_input`, in mV.
        kappa: ASH's voltage as a share of `theta`.
        q_s: conductance of one synapse, in nS.
        q_e: conductance of one gap junction, in nS.
        eta: noise in the choice of direction, in mV.
        strong_input: interneurons with a strong input, as names or as text like "AVB+PVC".
        theta: half-activation of a synapse, in mV above rest.
        **others: `data`, `dataset`, `block` and `contacts`, as in `predict`.

    Returns:
        Columns `combination`, `ed`, `corr`, `signs` (text such as "--+----"), the same signs as -1
        or +1 under each neuron's name, and `unsettled`: in how many ablations the circuit never
        came to rest, and counts with its time average. `ed` is the distance to the data, and
        `corr` is NaN if the model predicts the same for every ablation.

    Examples:
        >>> from paper_lib import rakowski2013
        >>> rakowski2013.rank_polarities().loc[:1, ["combination", "signs", "ed"]].round(3)
           combination    signs     ed
        0            1  -------  0.363
        1           17  --+----  0.365
    """
    numbers = {"sigma": sigma, "kappa": kappa, "q_s": q_s, "q_e": q_e, "eta": eta, "theta": theta}
    s = checked({"variant": variant, "strong_input": strong_input, **numbers, **others})
    s.warn_of_idle_edits(s.measured.ablations)
    return ranking(s)


def ranking(setting: Setting) -> pd.DataFrame:
    drive, settled = setting.motor_drives(POLARITIES)
    rows = np.arange(len(POLARITIES))
    table = scores(setting, rows, model.forward_fraction(drive, setting.p.eta), settled)
    return table.sort_values("ed", kind="stable", ignore_index=True)


def predict(
    combination: Combination = 1,
    *,
    ablations: Iterable[str] | None = None,
    inject: Mapping[str, float] | None = None,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    dataset: Any = None,
    data: Any = None,
    **setting: Any,
) -> pd.DataFrame:
    """The share of moving time that goes forward, for one choice of signs. `plot` draws it.

    Args:
        combination: the signs of ASH, AVA, AVB, AVD, AVE, DVA and PVC, as text like "--+----", as a
            list of -1 and +1, or by name. Or the paper's number for them, which is 1 plus the
            binary number that has 1 for excitatory. Or a row of `fit`, which also sets the keywords
            that you leave out, but for `block`, `contacts`, `dataset` and `data`.
        ablations: labels such as "WT" (intact) or "PVC+DVA". None is all that were measured.
        inject: what to add to some cells' input, in mV, such as {"AVB": 5}. ASH takes none.
        block: contacts to remove: synapses as "AVD->AVA", and gap junctions as "AVA--PVC".
        contacts: other counts for some of them, such as {"AVB->AVA": 13.5, "AVA--PVC": 0}. They
            may be new ones, and between the pools too. A pool's own synapses excite.
        dataset: whatever `connectome.load` takes, in place of the paper's Table 7. It must have the
            motor pools. EM sections are rescaled to count as contacts.
        data: your own ablation results, in place of the paper's 18. It is a file or a DataFrame,
            as for `ablations.read`.
        **setting: the keywords of `rank_polarities`.

    Returns:
        By ablation: `motor_drive` (Ef - Eb in mV), the forward fractions `theory` and `data`,
        whether the circuit `settled` or counts with its time average, and the data's `error`.
        `data` is NaN for an ablation that was not measured. The paper's worms had no injected
        current and no edited contact.

    Examples:
        >>> from paper_lib import rakowski2013
        >>> asked = ["PVC+DVA", "AVA+AVD+AVE"]
        >>> rakowski2013.predict("--+----", ablations=asked, dataset="cook2019").round(2)
                     motor_drive  theory  data  settled  error
        ablation
        PVC+DVA             4.48    0.99  0.62     True   0.04
        AVA+AVD+AVE        -0.50    0.38   NaN     True    NaN
    """
    setting |= keywords.given(block=block, contacts=contacts, dataset=dataset, data=data)
    s, signs = with_signs(combination, setting)
    circuit = s.circuit
    gone = s.measured.ablations if ablations is None else keywords.ablations(ablations)
    s.warn_of_idle_edits(gone)
    absent = keywords.always_removed(gone)
    current = currents.injection(inject, circuit.wiring.names, absent, "mV", in_time=False)
    v, settled = simulate.settle(
        model.equations(circuit, s.p),
        np.array([model.epsilon(circuit, signs, removed) for removed in gone.values()]),
        model.inputs(circuit, s.p, s.z) + current.steady,
        model.starting_voltages(circuit, s.p),
    )
    drive = v[:, -2] - v[:, -1]
    fractions, errors = s.measured.beside(gone)
    columns = {
        "motor_drive": drive,
        "theory": model.forward_fraction(drive, s.p.eta),
        "data": fractions,
        "settled": settled,
        "error": errors,
    }
    return pd.DataFrame(columns, pd.Index(list(gone), name="ablation"))


def sweep(*, workers: int = 0, **setting: Any) -> pd.DataFrame:
    """All 8192 configurations of signs and inputs, best first. `plot` draws them.

    Args:
        workers: threads, or 0 for one on each core.
        **setting: the keywords of `rank_polarities`, such as `data` or `contacts`. Every input
            pattern is tried, so `strong_input` has no effect.

    Returns:
        The columns of `rank_polarities`, and `strong_input`.

    Examples:
        >>> from paper_lib import rakowski2013
        >>> rakowski2013.sweep(q_e=0.3).loc[0, ["signs", "strong_input"]].tolist()
        ['------+', 'AVB+PVC']
    """
    s = checked(setting)
    s.warn_of_idle_edits(s.measured.ablations)
    drive, settled, place = simulate.distinct_motor_drives(
        s.circuit,
        s.p,
        POLARITIES,
        INPUT_PATTERNS,
        s.removed,
        parallel.check_workers(workers),
    )
    rows = np.arange(len(POLARITIES)).repeat(len(INPUT_PATTERNS))
    table = scores(s, rows, model.forward_fraction(drive, s.p.eta)[place], settled[place])
    labels = pd.Series([input_label(z) for z in INPUT_PATTERNS]).array
    table.insert(1, "strong_input", labels[np.arange(len(table)) % len(labels)])
    return table.sort_values("ed", kind="stable", ignore_index=True)


def ed(combination: int = 1, **setting: Any) -> float:
    """The distance between one combination's prediction and the data."""
    s = checked(setting)
    (drive,), _ = s.motor_drives(signs_of(combination)[None])
    return float(model.distance(model.forward_fraction(drive, s.p.eta), s.targets))


def ed_over_eta(combinations: Iterable[int], **setting: Any) -> pd.DataFrame:
    """ED at each eta from 0.1 to 3 mV, with a column for each combination.

    Args:
        combinations: their numbers, from 1 to 128.
        **setting: the keywords of `rank_polarities`.
    """
    s, numbers, eta = checked(setting), list(combinations), np.arange(10, 301) / 100
    # The noise acts after the circuit, so one solution serves every eta.
    drive, _ = s.motor_drives(np.array([signs_of(number) for number in numbers]))
    theory = model.forward_fraction(drive, eta[:, None, None])
    return pd.DataFrame(model.distance(theory, s.targets), pd.Index(eta, name="eta"), numbers)


def significance(prediction: pd.DataFrame) -> tuple[float, float]:
    """Pearson's r between theory and data, and its two-sided p. NaN for a constant prediction.

    Args:
        prediction: from `predict`.
    """
    theory, data = prediction.dropna(subset="data")[["theory", "data"]].to_numpy().T
    if len(data) < 3:
        return np.nan, np.nan
    r = float(np.clip(model.correlation(theory, data), -1, 1))
    return r, float(betainc(len(data) / 2 - 1, 0.5, 1 - r * r))  # Student's t test


def inhibitory_likelihood(ranked: pd.DataFrame, top: int = 8) -> pd.Series:
    """For each neuron, the share of the `top` combinations in which it inhibits."""
    return (ranked.head(top)[list(NEURONS)] == -1).mean()


def scores(s: Setting, row: np.ndarray, theory: np.ndarray, settled: np.ndarray) -> pd.DataFrame:
    """The columns of `rank_polarities`. `row` has each prediction's row of `POLARITIES`."""
    theory = theory.reshape(len(row), len(s.targets))
    return pd.DataFrame(
        {
            "combination": row + 1,
            "ed": model.distance(theory, s.targets),
            "corr": model.correlation(theory, s.targets),
            "signs": _SPELT.array[row],
            **dict(zip(NEURONS, POLARITIES[row].T, strict=True)),
            "unsettled": (~settled).sum(axis=-1).ravel(),
        }
    )
