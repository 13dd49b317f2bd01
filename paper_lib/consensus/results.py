"""The stored answers as plain tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from paper_lib import locomotion
from paper_lib.circuit_fit import verdicts
from paper_lib.consensus import later, mean_signs, questions, wirings
from paper_lib.consensus.answers import BOTH_SEEDS, pick
from paper_lib.consensus.questions import (
    BY_CONNECTION,
    BY_NEURON,
    CHOICES,
    COOK,
    DOUBTS,
    FREE,
    HIDDEN,
    MAIN,
    MODELS,
    SEEDS,
    SHUFFLED,
)

Answers = Mapping[str, pd.DataFrame]  # by test; all but MAIN may be missing
CONSTANT, USUAL = "a constant", "usual"
CONNECTIONS = wirings.circuit_2017(locomotion.wiring()).connections


def wide(table: pd.DataFrame, quantity: str, rows: str, field: str = "value") -> pd.DataFrame:
    """One quantity, with a column for each hypothesis. `rows` is "of" or "label"."""
    found = pick(table, quantity)
    names = found.model + ", " + found.signs.replace(FREE, "free signs")
    return pd.DataFrame(
        {n: part.set_index(rows)[field] for n, part in found.groupby(names, sort=False)}
    )


def p_excitatory(table: pd.DataFrame, label: str = BOTH_SEEDS, field: str = "value") -> pd.Series:
    found = pick(table, "p_excitatory", label=label).rename(columns={"of": "sign_of"})
    return found.set_index(["model", "sign_of"])[field]


def probabilities(found: Answers) -> pd.DataFrame:
    """By model and sign."""
    main = found[MAIN]
    p, (first, second) = p_excitatory(main), (p_excitatory(main, seed) for seed in SEEDS)
    columns = {
        "prior": pick(main, "p_prior").value.to_numpy(),
        "p_excitatory": p,
        "p_error": p_excitatory(main, field="error"),
        "between_seeds": (first - second).abs(),
        "verdict": verdicts.judged(
            list(p.index.get_level_values("sign_of")), p.to_numpy()
        ).verdict.to_numpy(),
    }
    return pd.DataFrame(columns, p.index)


def by_choice(found: Answers, field: str = "value") -> pd.DataFrame:
    """Each sign's probability, or its error, with one thing changed."""
    columns = {USUAL: p_excitatory(found[MAIN], field=field)}
    if CHOICES in found:
        columns |= {label: p_excitatory(found[CHOICES], label, field) for label in (*DOUBTS, COOK)}
    return pd.DataFrame(columns, columns[USUAL].index)


def evidence(found: Answers, field: str = "value") -> pd.DataFrame:
    """The log evidence, or its error, by hypothesis and choice."""
    tables = [wide(found[t], "log_evidence", "label", field) for t in (MAIN, CHOICES) if t in found]
    table = pd.concat(tables).drop(list(SEEDS)).rename({BOTH_SEEDS: USUAL})
    beliefs = (questions.belief(BY_NEURON, FREE, CHOICES, label) for label in table.index)
    table[CONSTANT] = [belief.constant_log_evidence * (field == "value") for belief in beliefs]
    return table.T.rename_axis(index="hypothesis", columns=None)


def hypotheses(found: Answers) -> pd.DataFrame:
    """Each one's evidence and fitted error, and how it does on the hidden ablations."""
    table = pd.DataFrame(
        {
            "log_evidence": evidence(found)[USUAL],
            "error": evidence(found, "error")[USUAL],
            "model_error": wide(found[MAIN], "model_error", "label").loc[BOTH_SEEDS],
        },
        evidence(found).index,
    )
    if HIDDEN not in found:
        return table
    measured, scores = (
        locomotion.ablations().forward_fraction,
        wide(found[HIDDEN], "log_predictive", "of"),
    )
    without = (questions.belief(BY_NEURON, FREE, HIDDEN, name) for name in scores.index)
    scores[CONSTANT] = [table.log_evidence[CONSTANT] - b.constant_log_evidence for b in without]
    predicted = wide(found[HIDDEN], "predicted", "of")
    predicted[CONSTANT] = (measured.sum() - measured) / (len(measured) - 1)
    leads = scores.sub(scores[CONSTANT], axis=0)
    return table.assign(
        hidden_lead=leads.sum(),
        lead_error=leads.std() * np.sqrt(len(leads)),
        hidden_rms=np.sqrt((predicted.sub(measured, axis=0) ** 2).mean()),
    )


def against_shuffles(found: Answers) -> pd.DataFrame:
    """The real wiring's evidence beside that of its shuffles."""
    shuffled = wide(found[SHUFFLED], "log_evidence", "label")
    real = evidence(found)[USUAL][shuffled.columns]
    columns = {
        "real": real,
        "median_shuffle": shuffled.median(),
        "as_good": (shuffled >= real).sum(),
        "of": len(shuffled),
        "p": ((shuffled >= real).sum() + 1) / (len(shuffled) + 1),
        "log_bayes_factor": real - np.log(np.exp(shuffled).mean()),
    }
    return pd.DataFrame(columns).rename_axis("hypothesis")


def by_connection(found: Answers) -> pd.DataFrame:
    """P(excitatory) in each model. By neuron, a connection has its sender's."""
    p = p_excitatory(found[MAIN])
    inherited = mean_signs.from_neurons(locomotion.wiring(), p[BY_NEURON].to_dict())
    table = pd.DataFrame({BY_NEURON: inherited, BY_CONNECTION: p[BY_CONNECTION]})
    return table.reindex(pd.Index([*CONNECTIONS, "AVA->AVB"], name="connection"))


def predicted_changes(found: Answers) -> pd.DataFrame:
    return wide(found[MAIN], "change", "of").loc[later.changes().index]


def information(found: Answers) -> pd.DataFrame:
    """In bits, for each untried ablation and model. The best by connection is first."""
    parts = {m: pick(found[MAIN], "information", model=m).set_index("of").value for m in MODELS}
    table = pd.DataFrame(parts).fillna(0).rename_axis("ablation").sort_index()
    return table.sort_values(BY_CONNECTION, ascending=False, kind="stable")
