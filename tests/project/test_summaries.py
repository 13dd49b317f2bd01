"""The README's headlines and the notebooks' conclusions say what the stored results show.

The words are free. Each statement below is checked against the results, and each number that a
summary quotes has to stand in it.
"""

import re
from dataclasses import fields
from functools import cache

import nbformat
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from paper_lib import catalog, claims
from paper_lib.claims import patterns
from paper_lib.files.resources import FIGURES, RESULTS
from paper_lib.rakowski2013.variants import Variant
from paper_lib.rakowski2017 import setting

README = (ROOT / "README.md").read_text(encoding="utf-8")
CARDS = claims.read_all(FIGURES)
PAPERS = {"iwasaki2004": 2004, "dunn2007": 2007, "rakowski2013": 2013, "rakowski2017": 2017}


@cache
def table(name):
    return pd.read_csv(FIGURES / f"{name}.csv")


def ours(paper, id):
    return CARDS[paper].set_index("id").ours[id]


def passes(paper, *ids):
    return (CARDS[paper].set_index("id").status[list(ids)] == "reproduced").all()


def summaries():
    """By source: the README's section without its tables, and each cell tagged `conclusion`."""
    section = README[README.index("## What we found") : README.index("## Notebooks")]
    texts = {"README": re.sub(r"^\|.*$", "", section, flags=re.MULTILINE)}
    for notebook in catalog.notebooks():
        cells = nbformat.read(notebook.path, 4).cells
        tagged = [cell.source for cell in cells if "conclusion" in cell.metadata.get("tags", [])]
        if tagged:
            texts[catalog.number(notebook.name)] = "\n".join(tagged)
    return {source: " ".join(text.split()) for source, text in texts.items()}


def numbers_in(text):
    return set(re.findall(r"\d+(?:\.\d+)?", text))


def of_2004():
    counts = CARDS["iwasaki2004"].query(r"id.str.fullmatch('table1.*[.][123]')")
    swaps = table("iwasaki2004/swaps").set_index(["swapped", "into"]).count_123["AVB--VA+DA+AS"]
    from_varshney = pd.read_csv(ROOT / "data/connectomes/varshney2011.csv").query("kind == 'gap'")
    ends = from_varshney.pre + " " + from_varshney.post
    junctions = from_varshney["count"][
        ends.str.contains("AVB") & ends.str.contains(r"(?:VA|DA|AS)\d")
    ]
    seven = junctions.sum() == 7 and swaps.ccep < 1 < swaps.varshney
    signs = (
        passes("iwasaki2004", "fig1.signs") and ours("iwasaki2004", "fig1.signs").count(",") == 3
    )
    without = table("iwasaki2004/lesion_criteria").set_index("criterion_2").loc["no lesions"]
    leanings = without[["sign_ALM+AVM", "sign_PVC", "sign_AVB", "sign_AVD"]].abs()
    return {
        "same four signs": signs,
        "two of them rest on the lesions": (leanings < 0.5).tolist() == [True, True, False, False],
        "none of its twelve counts": len(counts) == 12 and (counts.status != "reproduced").all(),
        "seven gap junctions": seven,
    }


def of_2007():
    methods = table("dunn2007/methods")
    schedules = methods[methods.k == 30]
    rate = [
        patterns.share_error(59, 528, r.goal_solutions, r.goal_runs) for r in schedules.itertuples()
    ]
    gives = [
        abs(schedules.self_size - 7.4) < 1.3,
        abs(schedules.dual_id - 19 / 59) < 0.1,
        abs(schedules.goal_per_528 - 59) < 2 * 528 * np.array(rate),
    ]
    return {
        "same three motifs": (table("dunn2007/hill_climbing")["count"][:3] > 0).all(),
        "none of the six schedules": len(schedules) == 6 and schedules.matches.max() < 3,
        "some schedule comes within chance of each": all(rows.any() for rows in gives),
    }


def of_2013():
    card = CARDS["rakowski2013"].query(r"id.str.fullmatch('table[3-6][.](ed|corr)[1-8]')")
    gaps = (card.ours.astype(float) - card.paper.astype(float)).abs()
    refit, wide, corrected = (
        table(f"rakowski2013/{name}") for name in ("refit", "search_wide", "search_corrected")
    )
    return {
        "All 64 distances and correlations come out within 0.001": len(gaps) == 64
        and gaps.max() < 0.001,
        "three departures": len(fields(Variant)) == 3,
        "all-inhibitory is best after the refit": refit.combination[0] == 1,
        "the published 0.3625": "0.3625" in {*card.paper},
        "with or without the repair, a strong input to DVA alone": wide.strong_input[0]
        == corrected.strong_input[0]
        == "DVA",
    }


def of_2017():
    searches, table1 = table("rakowski2017/searches"), table("rakowski2017/table1")
    best = searches.groupby(["variant", "signs"]).sed.min().unstack()
    forced = pd.read_csv(RESULTS / "rakowski2017_forced_as_run.csv")
    return {
        "with either set of error bars": (best.free < best["all inhibitory"]).all(),
        "on any reshuffled connectome": (table1.sed < table1.all_inhibitory_sed).all(),
        "without the cut-off": forced.n_excitatory[forced.sed.idxmin()] > 0,
    }


def of_the_consensus():
    signs = table("sign_consensus/probabilities")
    log = table("sign_consensus/hypotheses").set_index("hypothesis").log_evidence
    leaders = [log.filter(like=model).idxmax() for model in ("by neuron", "by connection")]
    misses = table("sign_consensus/later_scores").query("measure == 'dwell times'")
    misses = misses.set_index("hypothesis").rms_miss
    responses = table("sign_consensus/responses").set_index("model").mean_probability
    shuffles = table("sign_consensus/controls")
    return {
        "settle no sign": (signs.verdict == "undetermined").all(),
        "the most evidence in both models": all("inhibitory" in name for name in leaders),
        "not clearly ahead of the constant": (log[leaders] - log["a constant"] < np.log(3)).all(),
        "both models beat as many shuffles": shuffles.as_good.nunique() == 1,
        "than on permuted ones": (table("sign_consensus/permuted").p > 0.05).all(),
        "about as well as a baseline": misses["half the changes of 2013"] - misses.min() < 0.01,
        "seven of eight do worse": (responses < responses["the base rate"]).sum() == 7
        and len(responses) == 8 + 1,
        "by neuron, all-excitatory does best": responses.idxmax() == "by neuron, all excitatory",
        "and all-inhibitory worst": responses.idxmin() == "by neuron, all inhibitory",
    }


def of_the_misfit():
    draws, summary = table("sign_consensus/planted"), table("sign_consensus/planted_summary")
    worms = table("sign_consensus/more_worms")
    as_measured, with_more = worms.iloc[:2], worms.iloc[2:]
    lowest_real_error = as_measured.filter(like="model_error").min(axis=None)
    gain = with_more.filter(like="lead").to_numpy() - as_measured.filter(like="lead").to_numpy()
    readout = table("sign_consensus/readout")
    invariants = readout[["stop_ratio", "run_product"]]
    return {
        "in none as large an error": draws.model_error.max() < lowest_real_error,
        "smaller error bars hardly help": gain.max() < 0.5 and not with_more.signs_found.any(),
        "most signs open": (summary.mean_right < summary.signs / 2).all(),
        "one of those wrongly": draws.signs_wrong.sum() == 1,
        "the rule fails": (invariants.max() > 30 * invariants.min()).all(),
    }


def of_the_one_way_junction():
    drive = table("rakowski2013/one_way").set_index("junctions").motor_drive
    fast = float(re.search(r"-?[\d.]+(?= mV)", ours("rakowski2013", "ava.backward"))[0])
    return {
        "both ways is the package's model": drive["both ways"] == fast,
        "the drive changes sign": drive["both ways"] < 0 < drive["only into AVA"],
    }


@pytest.mark.parametrize(
    "statements",
    [of_2004, of_2007, of_2013, of_2017, of_the_consensus, of_the_misfit, of_the_one_way_junction],
)
def test_the_results_bear_out_each_statement(statements):
    assert [statement for statement, holds in statements().items() if not holds] == []


def quoted_numbers():
    """By summary, what the stored results give for the numbers that it quotes."""
    searches = table("rakowski2017/searches")
    likely = searches.query("variant == 'corrected' and lowest_mV > -150 and highest_mV < 50")
    best = likely.groupby("signs").sed.min()
    rivals = re.search(r"(\d+) of (\d+)", ours("rakowski2017", "energy.rivals")).groups()
    shuffles = table("sign_consensus/controls")
    draws, truths = table("sign_consensus/planted"), table("sign_consensus/planted_summary")
    wins = [draws.beats_constant.sum(), len(draws)]
    settled = [(draws.signs_right + draws.signs_wrong).sum(), (truths.signs * truths.draws).sum()]
    settled.append((draws.signs_right + draws.signs_wrong)[draws.p_error > 0.05].sum())
    hidden = table("sign_consensus/hypotheses").set_index("hypothesis").hidden_rms
    return {
        "README": [
            *wins,
            table("dunn2007/runs").runs.sum(),
            64,  # of_2013 holds these two, and 0.3625 below, to the scorecard.
            0.001,
            f"{best['free']:.2f}",
            f"{best['all inhibitory']:.2f}",
            *rivals,
        ],
        "04": [
            f"{table('rakowski2013/refit').ed.min():.3f}",
            0.3625,
            *hidden[["by neuron, all inhibitory", "a constant"]],
        ],
        "05": [len(setting.problem().circuit.unknowns), len(table("rakowski2017/fit")), *rivals],
        "06": [(shuffles.of - shuffles.as_good).min(), shuffles.of[0], *wins, *settled],
    }


def test_each_summary_quotes_the_stored_numbers():
    for source, numbers in quoted_numbers().items():
        assert {*map(str, numbers)} <= numbers_in(summaries()[source]), source


def test_the_lesson_on_the_rivals_of_2017_quotes_the_stored_runs():
    cells = nbformat.read(catalog.find("rakowski2017").path, 4).cells
    paragraphs = [cell.source for cell in cells if cell.cell_type == "markdown"]
    ends = table("rakowski2017/encoding").set_index(["bits", "counts", "run"]).sed
    worse = ends["relabelled"] > ends["plain"]
    unsettled = ~table("rakowski2017/energy").query("fits == 'many'").settled
    for subject, numbers in {
        "pair": [worse.sum(), len(worse)],
        "settle": [unsettled.sum()],
    }.items():
        about_it = " ".join(text for text in paragraphs if subject in text)
        assert {*map(str, numbers)} <= numbers_in(about_it), subject


def test_the_lesson_on_known_truths_quotes_the_stored_draws():
    cells = nbformat.read(catalog.find("sign_consensus").path, 4).cells
    prose = " ".join(cell.source for cell in cells if "shown itself.** It" in cell.source)
    draws, summary = table("sign_consensus/planted"), table("sign_consensus/planted_summary")
    numbers = [
        draws.beats_constant.sum(),
        table("sign_consensus/permuted").beat_constant.max(),
        summary.lead_as_low_as_worms.sum(),
        summary.beats_constant.min(),
        (draws.free_lead > np.log(3)).sum(),
        f"{draws.spread[draws.truth != '2013'].mean():.2f}",
        f"{draws.model_error.median():.2f}",
        f"{draws.model_error.max():.2f}",
        (draws.query("truth == 'mixed'").inhibitory_lead > np.log(3)).sum(),
    ]
    assert {*map(str, numbers)} <= numbers_in(prose)


def test_the_manual_has_the_computed_verdicts():
    rows = [
        f"| {year} | {row.says} | **{row.verdict}** | {row.why} |".replace("->", " → ")
        for paper, year in PAPERS.items()
        for row in claims.verdicts(paper, CARDS[paper]).itertuples()
    ]
    page = (ROOT / "docs/scorecard.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| 20\d\d \|.*", page, re.MULTILINE) == rows, "\n".join(rows)
    assert str(len(rows)) in numbers_in(summaries()["README"])


def test_the_readme_counts_independent_results_alone():
    rows = re.findall(r"^\| \[\d\d_(\w+)\].* \| (\d+) \| (\d+) \| (\d+) \|$", README, re.MULTILINE)
    counts = claims.independent(CARDS)
    expected = counts[counts.any(axis=1)].T.to_dict("list")
    assert {name: [*map(int, row), 0] for name, *row in rows} == expected
    every = pd.concat(CARDS.values())
    misses = every[(every.evidence == "independent") & (every.status == "differs")]
    prose = README[README.index("## Notebooks") : README.index("| notebook |")]
    totals = counts.sum().sum(), len(every), len(misses), (misses.cause == "unknown").sum()
    assert {*map(str, totals)} <= numbers_in(prose)
