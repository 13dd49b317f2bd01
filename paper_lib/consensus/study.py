"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import partial

import numpy as np
import pandas as pd

from paper_lib import circuit_fit, locomotion
from paper_lib.consensus import (
    cases,
    plots,
    predictions,
    refit2013,
    refit2017,
    refits,
    shuffles,
    wirings,
)
from paper_lib.consensus import verdicts as rule
from paper_lib.consensus.predictions import evidence as cited_evidence
from paper_lib.consensus.scoring import CLAIMS
from paper_lib.consensus.wirings import rescaled as wiring
from paper_lib.lesson import Lesson
from paper_lib.locomotion import NEURONS, ablations
from paper_lib.wiring import Wiring

__all__ = [
    "CLAIMS",
    "UNITS",
    "ablations",
    "against_a_constant",
    "against_shuffles",
    "agreement",
    "cited_evidence",
    "connectomes",
    "flip_costs",
    "held_out",
    "lowest_voltages",
    "models",
    "other_method",
    "other_sources",
    "outdone",
    "plots",
    "predict_2013",
    "refit",
    "shuffle",
    "side_by_side",
    "signs",
    "signs_by_test",
    "stability",
    "verdicts",
    "wiring",
]

Sources = dict[str, pd.Series]  # the mean signs that each gives
UNITS = dict(zip(shuffles.MODELS, ["ED", "SED", "SED"], strict=True))
_GRADED, _FREE, _INHIBITORY = shuffles.MODELS
_YEARS = {"2013": (_GRADED, refit2013), "2017": (_FREE, refit2017)}
_CONNECTIONS = refit2017.circuit(locomotion.wiring()).connections
_NAMES = [*NEURONS, *predictions.TOUCH_ONLY, *_CONNECTIONS, "ALM+AVM->AVB"]


@dataclass(frozen=True)
class Fits:
    tables: dict[str, pd.DataFrame]  # by model
    cases: dict[str, list[cases.Case]]  # by year


def models(run: Lesson) -> Sources:
    found = {
        predictions.TOUCH: predictions.touch_model(run.workers),
        predictions.VOTE: predictions.vote_2013(),
        "2013, best as_run": predictions.best_2013("as_run"),
        "2013, best corrected": predictions.best_2013("corrected"),
        "2017, held inhibitory": predictions.best_2017("as_run", "all inhibitory"),
        "2017, best as_run": predictions.best_2017("as_run"),
        "2017, best corrected": predictions.best_2017("corrected"),
    }
    run.keep("models", found)
    return found


def other_sources() -> Sources:
    cited = {f"Cited, {way}": predictions.cited(way) for way in ("direct", "indirect")}
    return {"Gene expression": predictions.expression()} | cited


def side_by_side(sources: Sources) -> pd.DataFrame:
    return pd.DataFrame(sources).reindex(pd.Index(_NAMES, name="sign_of"))


def agreement(sources: Sources, other: pd.Series) -> pd.DataFrame:
    """On how many connections each source and the `other` take a side, and on how many the same."""
    sides = pd.DataFrame(sources).reindex(list(_CONNECTIONS)).apply(rule.firm)
    product = sides.mul(rule.firm(other), axis=0).replace(0, np.nan)
    return pd.DataFrame({"agree": (product > 0).sum(), "of": product.count()}).rename_axis("model")


def connectomes(run: Lesson) -> pd.DataFrame:
    """How the circuit differs between the whole-animal connectomes."""
    usual, rows = wiring(wirings.REFERENCE), {}
    for name in wirings.WHOLE_ANIMAL:
        one = wiring(name)
        changed = (one.synapses != usual.synapses).sum() + np.triu(one.gaps != usual.gaps).sum()
        rows[name] = {f"{kind} factor": x for kind, x in wirings.factors(name).items()} | {
            "counts unlike Varshney's": changed,
            "connections above the cut-off": len(refit2017.circuit(one).connections),
            "functional touch circuits": predictions.touch_count(name, run.workers),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("connectome")


def refit(run: Lesson) -> Fits:
    (graded, drawn_2013), (others, drawn_2017) = (_refit(run, year) for year in _YEARS)
    free = others.signs == "free"
    tables = {_GRADED: graded, _FREE: others[free], _INHIBITORY: others[~free]}
    return Fits(tables, {"2013": drawn_2013, "2017": drawn_2017})


def outdone(fits: Fits) -> dict[str, int]:
    return {
        year: refits.outdone(fits.tables[name], fits.cases[year], model.predict, _weighted(name))
        for year, (name, model) in _YEARS.items()
    }


def shuffle(run: Lesson, fits: Fits) -> tuple[dict[str, pd.DataFrame], pd.DataFrame | None]:
    """Each model's fits with more shuffles, and the test's power, where that search is at hand."""
    search = partial(shuffles.search, shuffles.PAPER, fits.tables, run.seed)
    more = run.long_search("consensus_shuffles", shuffles.PAPER.identity(run.seed), search)
    if more is None:
        return fits.tables, None
    return shuffles.added(fits.tables, more, run.seed), shuffles.power(more)


def against_shuffles(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    table = pd.DataFrame({name: refits.against_shuffles(one) for name, one in tables.items()}).T
    data = ablations()
    constants = [cases.distance(refits.constant(data, w), data, w) for w in map(_weighted, tables)]
    table.insert(0, "constant", constants)
    return table.astype({"as_good": int, "of": int}).rename_axis("model")


def held_out(fits: Fits) -> dict[str, pd.Series]:
    return {name: refits.held_out(table) for name, table in fits.tables.items()}


def against_a_constant(fits: Fits) -> pd.DataFrame:
    """Each model's score on the hidden ablations, beside a constant's."""
    data, rows = ablations(), {}
    for name, predicted in held_out(fits).items():
        flat = refits.held_out_constant(_weighted(name))
        nearer = abs(predicted - data.forward_fraction) < abs(flat - data.forward_fraction)
        rows[name] = {
            "measure": UNITS[name],
            "fitted": refits.against_shuffles(fits.tables[name])["real"],
            "hidden": cases.distance(predicted, data, _weighted(name)),
            "constant_hidden": cases.distance(flat, data, _weighted(name)),
            "model_nearer": nearer.sum(),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")


def signs(fits: Fits) -> dict[str, pd.DataFrame]:
    """By year, a row for each fit and a column for each neuron and connection."""
    return {
        year: refits.signs(fits.tables[name], fits.cases[year], model.signs)
        for year, (name, model) in _YEARS.items()
    }


def stability(signs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    tables = {year: rule.stability(table) for year, table in signs.items()}
    return pd.concat(tables, names=["model", "sign_of"])


def signs_by_test(signs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    rows = {}
    for year, table in signs.items():
        for name in wirings.WHOLE_ANIMAL:
            rows[f"{year}, {name}"] = np.sign(table.loc[cases.CONNECTOME, name])
        for test in (cases.RESAMPLED, cases.LEFT_OUT):
            rows[f"{year}, {test}"] = np.sign(table.loc[test]).mean()
    return pd.DataFrame(rows).loc[[*NEURONS, *_CONNECTIONS]].T


def lowest_voltages(fits: Fits) -> np.ndarray:
    """Of each resampled and left-out 2017 fit, in mV."""
    free, usual = fits.tables[_FREE], wiring(wirings.REFERENCE)
    varied = free[free.test.isin([cases.RESAMPLED, cases.LEFT_OUT])].to_dict("records")
    return np.array([refit2017.lowest_voltage(usual, fit) for fit in varied])


def flip_costs(fits: Fits) -> pd.DataFrame:
    costs = refit2013.flip_costs(fits.cases["2013"][0], fits.tables[_GRADED].iloc[0])
    return costs.rename_axis("neuron").to_frame("rise_in_ed")


def predict_2013(circuit: Wiring, fits: Fits) -> pd.Series:
    """The forward fractions of the best 2013 fit, on any wiring."""
    return refit2013.predict(circuit, fits.tables[_GRADED].iloc[0])


def other_method(run: Lesson, signs: Mapping[str, pd.DataFrame]) -> pd.DataFrame | None:
    """What `circuit_fit` makes of the same data, beside the 2013 signs that are stable here."""

    def search() -> pd.DataFrame:
        circuit = wirings.REFERENCE, NEURONS, "VB+DB", "VA+DA", "rakowski2013"
        found = circuit_fit.rank_signs(*circuit, sensor="ASH", seed=run.seed, workers=run.workers)
        return found.signs.rename_axis("neuron").reset_index()

    if (other := run.long_search("consensus_other_method", {"seed": run.seed}, search)) is None:
        return None
    here = rule.spelt(rule.stability(signs["2013"])[["stable"]], "open").stable
    return other.set_index("neuron").join(here.rename("here"))


def verdicts(
    run: Lesson,
    models: Sources,
    others: Sources,
    signs: Mapping[str, pd.DataFrame],
    needed: float = rule.NEEDED,
) -> pd.DataFrame:
    """The rule's outcome in words, beside what the `others` say."""
    held = rule.table(models[predictions.TOUCH], signs["2013"], signs["2017"], needed).loc[_NAMES]
    table = rule.spelt(held.drop(columns="verdict"), "open").assign(verdict=held.verdict)
    table = table.join(rule.spelt(side_by_side(others).apply(rule.firm), "mixed"))
    table = table.sort_values("verdict", kind="stable").rename_axis("sign_of")
    token = run.stand_ins & {f"consensus_{year}" for year in _YEARS}
    return table.rename(columns={"verdict": "verdict of a token search"}) if token else table


def _weighted(model: str) -> bool:
    return UNITS[model] == "SED"


def _refit(run: Lesson, year: str) -> tuple[pd.DataFrame, list[cases.Case]]:
    name, (label, model) = f"consensus_{year}", _YEARS[year]
    search = partial(model.refit, model.PAPER, run.seed)
    token = partial(model.refit, model.SMALL, run.seed, run.here)
    found = run.long_search(name, {"seed": run.seed, "plan": asdict(model.PAPER)}, search, token)
    drawn = (model.SMALL if name in run.stand_ins else model.PAPER).draw(run.seed)
    found, changed = refits.rescored(found, drawn, model.predict, _weighted(label))
    print(f"Scored again with the fast solver, {changed} of {len(found)} fits change.")
    return found, drawn
