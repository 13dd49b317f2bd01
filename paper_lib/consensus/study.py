"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from functools import partial

import numpy as np
import pandas as pd

from paper_lib import lazy
from paper_lib.consensus import (
    answers,
    later,
    mean_signs,
    planted,
    plots,
    power,
    predictions,
    questions,
    results,
    wirings,
)
from paper_lib.consensus.predictions import evidence as cited_evidence
from paper_lib.consensus.questions import HIDDEN, MAIN, PERMUTED, SHUFFLED
from paper_lib.consensus.results import (
    CONNECTIONS,
    Answers,
    by_choice,
    evidence,
    hypotheses,
    information,
    probabilities,
    without_signal,
)
from paper_lib.consensus.scoring import CLAIMS
from paper_lib.consensus.toy import random_circuits
from paper_lib.consensus.toy import sampled as sampled_toy
from paper_lib.lesson import Lesson
from paper_lib.locomotion import NEURONS, ablations

__all__ = [
    "CLAIMS",
    "ablations",
    "against_permutations",
    "against_shuffles",
    "agreement",
    "beside_experiments",
    "by_choice",
    "cited_evidence",
    "connectomes",
    "evidence",
    "held_out",
    "hypotheses",
    "information",
    "known_truths",
    "later_ablations",
    "models",
    "other_sources",
    "plots",
    "posteriors",
    "probabilities",
    "random_circuits",
    "sampled_toy",
    "score_ablations",
    "score_responses",
    "shuffle_power",
    "side_by_side",
    "without_signal",
]
__getattr__ = lazy.retired(__name__)

Sources = dict[str, pd.Series]  # the mean signs that each gives
_NAMES = [*NEURONS, *predictions.TOUCH_ONLY, *CONNECTIONS, "ALM+AVM->AVB"]


def models(run: Lesson) -> Sources:
    """By answer of the earlier notebooks: the mean sign, from -1 to +1, of each neuron and
    connection.
    """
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
    """The mean signs from gene expression, and from the experiments that the papers cite."""
    cited = {f"Cited, {way}": predictions.cited(way) for way in ("direct", "indirect")}
    return {"Gene expression": predictions.expression()} | cited


def side_by_side(sources: Sources) -> pd.DataFrame:
    """A table of mean signs, with a row for each neuron and connection.

    Args:
        sources: from `models` and `other_sources`. Each makes a column.
    """
    return pd.DataFrame(sources).reindex(pd.Index(_NAMES, name="sign_of"))


def agreement(sources: Sources, other: pd.Series) -> pd.DataFrame:
    """On how many connections each source and the `other` take a side, and on how many the same.

    Args:
        sources: from `models`.
        other: one of `other_sources`.
    """
    sides = pd.DataFrame(sources).reindex(list(CONNECTIONS)).apply(mean_signs.firm)
    product = sides.mul(mean_signs.firm(other), axis=0).replace(0, np.nan)
    return pd.DataFrame({"agree": (product > 0).sum(), "of": product.count()}).rename_axis("model")


def connectomes(run: Lesson) -> pd.DataFrame:
    """How the circuit differs between the whole-animal connectomes."""
    usual, rows = wirings.rescaled(wirings.REFERENCE), {}
    for name in wirings.WHOLE_ANIMAL:
        one = wirings.rescaled(name)
        changed = (one.synapses != usual.synapses).sum() + np.triu(one.gaps != usual.gaps).sum()
        rows[name] = {f"{kind} factor": x for kind, x in wirings.factors(name).items()} | {
            "counts unlike Varshney's": changed,
            "connections above the cut-off": len(wirings.circuit_2017(one).connections),
            "functional touch circuits": predictions.touch_count(name, run.workers),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("connectome")


def posteriors(run: Lesson) -> Answers:
    """Every long search that this run has. A token one stands in for the main one alone."""
    found = {}
    for test, plan in questions.PAPER.items():
        search = partial(answers.search, test, plan, run.seed)
        token = partial(answers.search, test, questions.TOKEN, run.seed, run.here)
        name, identity = f"consensus_{test}", plan.identity(run.seed)
        table = run.long_search(name, identity, search, token if test == MAIN else None)
        if table is not None:
            found[test] = table
    changed, checked = answers.changed(found[MAIN]), len(questions.HYPOTHESES)
    print(f"Solved again with the fast solver, {changed} of {checked} sample circuits change.")
    return found


def held_out(found: Answers) -> pd.DataFrame | None:
    """Each ablation's forward fraction, as predicted by a posterior that did not see it.

    Args:
        found: from `posteriors`.
    """
    if HIDDEN not in found:
        return None
    predicted = results.wide(found[HIDDEN], "predicted", "of")
    return ablations().forward_fraction.rename("worms").to_frame().join(predicted)


def against_shuffles(found: Answers) -> pd.DataFrame | None:
    """The real wiring's log evidence beside that of its shuffles.

    Args:
        found: from `posteriors`.
    """
    return results.against(found, SHUFFLED)


def against_permutations(found: Answers) -> pd.DataFrame | None:
    """Each hypothesis's log evidence, beside what it has when the results change ablations.

    Args:
        found: from `posteriors`.
    """
    return results.against(found, PERMUTED)


def shuffle_power(run: Lesson) -> pd.DataFrame | None:
    """How often the real wiring beats its shuffles, on results that were made up on it."""
    plan = power.Plan()
    search = partial(power.search, plan, run.seed)
    table = run.long_search(power.NAME, plan.identity(run.seed), search)
    return None if table is None else power.summary(table)


def known_truths(run: Lesson) -> planted.Tables:
    """What the method finds in results that were made up from known circuits, on the real wiring.

    Its `draws` have a row for each made-up experiment, and its `summary` one for each truth. Its
    `worms` are the real results, fitted in the same way.
    """
    plan = planted.Plan()
    search = partial(planted.search, plan, run.seed)
    found = run.long_search(planted.NAME, plan.identity(run.seed), search)
    return planted.Tables() if found is None else planted.tables(found, plan)


def later_ablations(found: Answers) -> pd.DataFrame:
    """Changes in forward fraction: Roberts's by both measures, Rakowski's, and those predicted.

    Args:
        found: from `posteriors`.
    """
    earlier = later.earlier_changes().rename("measured in 2013")
    return later.changes().join(earlier).join(results.predicted_changes(found))


def score_ablations(found: Answers) -> pd.DataFrame:
    """How well each hypothesis, and each rival with no model, predicts Roberts's changes.

    Args:
        found: from `posteriors`.
    """
    return later.score_changes(results.predicted_changes(found))


def beside_experiments(found: Answers) -> pd.DataFrame:
    """By connection: each model's P(excitatory), and the sign that each other source gives it.

    Args:
        found: from `posteriors`.
    """
    table = results.by_connection(found)
    error = results.by_choice(found, "error")[results.USUAL][questions.BY_CONNECTION]
    others = {
        "error": error,
        "recorded": pd.Series(later.RECORDED),
        "response": later.responses()[0],
        "expression": mean_signs.firm(predictions.expression()),
    }
    return table.assign(**others)


def score_responses(found: Answers) -> pd.DataFrame:
    """How much probability each hypothesis gave to the signs of Randi's responses.

    Args:
        found: from `posteriors`.
    """
    return later.score_responses(results.wide(found[MAIN], "p_response", "of"))
