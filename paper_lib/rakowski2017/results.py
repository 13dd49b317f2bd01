"""One model against the ablation data."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from paper_lib.checks import InputError
from paper_lib.inference.problem import ETA
from paper_lib.locomotion import currents, keywords
from paper_lib.rakowski2017 import model, simulate
from paper_lib.rakowski2017.setting import of_row


def motor_drive(
    q_s: float = 0.039,
    q_e: float = 0.042,
    x0: float = 3.5,
    c_ash: float = 0.5,
    f_ash: float = -0.8,
    excitatory: Sequence[str] | str = (),
    inhibited_inputs: Sequence[str] | str = ("AVA",),
    cutoff: float = 0.75,
    **others: Any,
) -> pd.Series:
    """Ef - Eb in mV, by ablation. The defaults are the published optimum. `plot` draws it.

    Args:
        q_s: conductance of one synapse, in mS/cm².
        q_e: conductance of one gap junction, in mS/cm².
        x0: size of the upstream input, in µA/cm².
        c_ash: ASH's voltage as a share of its synaptic threshold.
        f_ash: how strongly ASH scales the upstream input.
        excitatory: connections that excite, such as ["AVA->Eb"], or some with their signs, as
            {"AVA->Eb": +1, "PVC->Ef": -1}. The others inhibit.
        inhibited_inputs: interneurons whose upstream input is negative.
        cutoff: connections of this many synapses or fewer are removed, whatever their sign.
        **others: `ablations`, `inject`, `block`, `contacts`, `dataset` and `data`, as in `predict`.

    Returns:
        The stationary value, or the time average for the ablations in `attrs["unsettled"]`. It is
        NaN where the equations have no solution, because a voltage runs away.

    Examples:
        >>> from paper_lib import rakowski2017
        >>> drive = rakowski2017.motor_drive(q_s=0.03, excitatory=["AVA->Eb"])
        >>> drive[["WT", "AVB"]].round(1).tolist()
        [-18.8, -20.9]
    """
    if "row" in others or keywords.is_row(q_s, "excitatory"):  # The defaults would hide its values.
        raise InputError("motor_drive takes no row of fit; use predict(row).motor_drive")
    prediction = predict(
        q_s=q_s,
        q_e=q_e,
        x0=x0,
        c_ash=c_ash,
        f_ash=f_ash,
        excitatory=excitatory,
        inhibited_inputs=inhibited_inputs,
        cutoff=cutoff,
        **others,
    )
    drive = prediction.motor_drive
    drive.attrs["unsettled"] = tuple(prediction.index[~prediction.settled])
    return drive


def predict(
    row: pd.Series | None = None,
    *,
    ablations: Iterable[str] | None = None,
    inject: Mapping[str, float] | None = None,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    dataset: Any = None,
    data: Any = None,
    **setting: Any,
) -> pd.DataFrame:
    """The share of moving time that goes forward. `plot` draws it.

    Args:
        row: a row of `fit`, in place of the published optimum. It sets the keywords that you
            leave out, but for `block`, `contacts`, `dataset` and `data`.
        ablations: labels such as "WT" (intact) or "PVC+DVA". None is all that were measured.
        inject: what to add to some cells' input, in µA/cm², such as {"AVB": 1.0}. ASH takes none,
            and does not scale it.
        block: contacts to remove: synapses as "AVD->AVA", and gap junctions as "AVA--PVC".
        contacts: other counts for some of them, such as {"AVB->AVA": 13.5, "AVA--PVC": 0}. They
            may be new ones, and between the pools too. A new connection inhibits unless it is in
            `excitatory`, but a pool's own synapses excite. The cut-off applies to these counts.
        dataset: whatever `connectome.load` takes, in place of the paper's wiring. It must have the
            motor pools. EM sections are rescaled to count as contacts, before the cut-off.
        data: your own ablation results, in place of the paper's 18. It is a file or a DataFrame,
            as for `ablations.read`.
        **setting: the keywords of `motor_drive`; `eta`, the noise in mV (2 by default); and
            `variant`, "as_run" (the default) or "corrected", which chooses the data and errors.

    Returns:
        By ablation: `motor_drive` (Ef - Eb in mV), the forward fractions `theory` and `data`, the
        data's `error`, and whether the circuit `settled` or counts with its time average. `theory`
        is NaN if a voltage runs away. `data` is NaN for an ablation that was not measured. The
        paper's worms had no injected current and no edited contact.

    Examples:
        >>> from paper_lib import rakowski2017
        >>> cut = ["AVA--PVC", "AVD->AVA"]
        >>> rakowski2017.predict(ablations=["WT"], inject={"AVB": 1.0}, block=cut).round(2)
                  motor_drive  theory  data  error  settled
        ablation
        WT               2.86    0.81  0.76   0.03     True
    """
    setting |= keywords.given(block=block, contacts=contacts, dataset=dataset, data=data)
    s = of_row(row, setting)
    circuit, eq = s.problem.circuit, s.eq
    gone = s.measured.ablations if ablations is None else keywords.ablations(ablations)
    s.warn_of_idle_edits(gone)
    absent = keywords.always_removed(gone)
    current = currents.injection(inject, circuit.cells, absent, "µA/cm²", in_time=False)
    _, (drive,), (settled,) = simulate.settle(
        eq._replace(x=eq.x + current.steady), model.lesions(circuit, list(gone.values()))
    )
    fractions, errors = s.measured.beside(gone)
    columns = {
        "motor_drive": drive,
        "theory": model.forward_fraction(drive, s.candidate[ETA]),
        "data": fractions,
        "error": errors,
        "settled": settled,
    }
    return pd.DataFrame(columns, pd.Index(list(gone), name="ablation"))


def sed(row: pd.Series | None = None, **setting: Any) -> float:
    """The distance from theory to data over the measured ablations, in error bars.

    It is infinite if a voltage runs away.

    Args:
        row: a row of `fit`, as in `predict`.
        **setting: the keywords of `predict`, but for `ablations` and `inject`.

    Examples:
        >>> from paper_lib import rakowski2017
        >>> round(rakowski2017.sed(), 2), round(rakowski2017.sed(block=["AVA--PVC"]), 2)
        (6.88, 7.14)
    """
    s = of_row(row, setting)
    s.warn_of_idle_edits(s.measured.ablations)
    return float(s.problem.sed(s.candidate[None])[0])
