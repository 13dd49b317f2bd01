"""What the papers say of their agreement with experiments and with other studies.

The other side of each comparison is as the papers report it. Ours is recomputed.
"""

import pandas as pd

from paper_lib.claims import Scorecard
from paper_lib.consensus import mean_signs, predictions
from paper_lib.lesson import Lesson

_WORDS = {-1: "inhibitory", 0: "open", 1: "excitatory"}
_OTHER_OPTIMUM = "The paper's circuit agrees, but a search of its own problem finds a better fit."


def touch(card: Scorecard, signs: pd.Series) -> None:
    source, said = "Iwasaki and Gomi 2004", mean_signs.firm(signs).map(_WORDS)
    claim = "AVM->AVB has the sign that Dent et al. and Lee et al. propose"
    card.same("2004.avm", f"{source}, Section 3.2", claim, _WORDS[-1], said["ALM+AVM->AVB"])
    for name in ("PVC", "AVD"):
        claim = f"{name} has the sign of Wicks et al. (as Rakowski et al. 2013 report it)"
        card.same(f"2004.wicks.{name}", f"{source}, Section 4", claim, _WORDS[1], said[name])


def by_neuron(card: Scorecard, vote: pd.Series) -> None:
    claim, ours = "PVC probably inhibits, unlike in Wicks et al.", f"mean sign {vote.PVC:.2f}"
    test = "most of the rankings' top eights inhibit"
    source = "Rakowski et al. 2013, Discussion"
    card.statement("2013.wicks.PVC", source, claim, ours, test, vote.PVC < 0)


def by_connection(card: Scorecard, signs: pd.Series, inhibited_inputs: str) -> None:
    """`signs` and `inhibited_inputs` are those of the best fit to the paper's own problem."""
    source = "Rakowski and Karbowski 2017, Discussion"
    claim, ours = "The best AVA->Eb has the sign inferred from LGC-46", _WORDS[signs["AVA->Eb"]]
    card.same("2017.lgc46", source, claim, _WORDS[-1], ours, _OTHER_OPTIMUM)
    claim = "AVA's best input has the sign inferred from ACC-1"
    ours = _WORDS[-1 if "AVA" in inhibited_inputs.split("+") else 1]
    card.same("2017.acc1", source, claim, _WORDS[-1], ours, _OTHER_OPTIMUM)
    inhibits = signs.filter(like="->") < 0
    claim, ours = (
        "The best fit confirms the inhibitory circuit of 2013",
        f"{inhibits.sum()} inhibit",
    )
    test = f"most of the {len(inhibits)} connections inhibit"
    card.statement(
        "2017.confirms", source, claim, ours, test, inhibits.mean() > 0.5, _OTHER_OPTIMUM
    )


def _comparisons(card: Scorecard, run: Lesson) -> None:
    models = run.kept["models"]
    touch(card, models[predictions.TOUCH])
    by_neuron(card, models[predictions.VOTE])
    by_connection(
        card, models["2017, best as_run"], predictions.fit_2017("as_run").inhibited_inputs
    )


CLAIMS = (_comparisons,)
