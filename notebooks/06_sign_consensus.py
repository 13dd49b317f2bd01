# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Which signs can we trust?
#
# Three studies have read signs off the worm's behaviour, and they disagree. PVC excites in Iwasaki
# and Gomi (2004), and inhibits in Rakowski et al. (2013). No paper puts all the answers side by
# side, so we will. Then we shake the two Rakowski fits, with other wirings and other data, and see
# which signs stay put.
#
# **You will learn to**
#
# - compare predictions that rest on different kinds of evidence;
# - judge a fit against a constant and against shuffled wiring;
# - test a model on data that it has not seen;
# - fix a rule before you look at the results.
#
# You need the notebooks for [2004](01_iwasaki2004.ipynb), [2013](04_rakowski2013.ipynb) and
# [2017](05_rakowski2017.ipynb). Allow 60 minutes.

# %% [markdown]
# **On Colab or another hosted service**, install the package first, unless your lecturer has.
# Upload the project's zip file as `paper-lib.zip`, and run `%pip install ./paper-lib.zip` in a new
# cell.

# %% [markdown]
# ## Parameters
#
# The models' own parameters are fitted, so there are none to set. The text describes the outputs at
# the defaults.

# %% tags=["parameters"]
seed = 0  # for the resamples, the shuffles and the searches
scale = "quick"  # quick loads the refits; paper redoes them (about an hour)
workers = 0  # threads; 0 is one for each core
scheduler = ""  # address of a Dask scheduler for the long searches; empty is this machine
out = "runs"  # folder for figures, tables and claims

# %%
from dataclasses import asdict, replace
from functools import partial

import numpy as np
import pandas as pd

from paper_lib import circuit_fit, connectome, exercises, locomotion, notebook
from paper_lib.consensus import (
    cases,
    plots,
    predictions,
    refit2013,
    refit2017,
    refits,
    scorecard,
    shuffles,
    verdicts,
    wirings,
)

run = notebook.Run("06_sign_consensus", globals())
data = locomotion.ablations()

# %% [markdown]
# ## 1. Who says what
#
# ### The models
#
# We put every answer on one scale, the **mean sign**, from −1 to +1. The 2004 and 2013 models give
# a sign to a neuron, and its connections inherit it. The 2017 model gives one to a connection, and
# we average over a neuron's synapses. For the touch circuit, `Ef` and `Eb` are its motor nodes.

# %%
touch, vote = predictions.touch_model(run.workers), predictions.vote_2013()
models = {
    "2004, functional circuits": touch,
    "2013, the tables' top eights": vote,
    "2013, best as_run": predictions.best_2013("as_run"),
    "2013, best corrected": predictions.best_2013("corrected"),
    "2017, held inhibitory": predictions.best_2017("as_run", "all inhibitory"),
    "2017, best as_run": predictions.best_2017("as_run"),
    "2017, best corrected": predictions.best_2017("corrected"),
}

# %% [markdown]
# The first two are computed afresh. The others come from the stored searches of the earlier
# notebooks. "Held inhibitory" is the 2017 paper's answer, and there the signs are imposed.
#
# ### Gene expression
#
# Fenyves et al. (2020, [doi:10.1371/journal.pcbi.1007974](https://doi.org/10.1371/journal.pcbi.1007974))
# need no behaviour. They match the sender's transmitter with the receptor channels that the
# receiver expresses. If it has both exciting and inhibiting ones, the call is *complex*, which we
# count as 0. If it has neither, there is no call. This too is a prediction: a cell may express a
# receptor and not put it at that synapse.
#
# ### Experiments
#
# This is the evidence on signs that the three papers cite. **We cite it at second hand**, and have
# not checked the originals. Which connections a finding bears on, and how directly, is
# model-labelled: a language model read it from the three papers.

# %%
evidence = run.table("evidence", predictions.evidence())
evidence[["finding", "source", "cited_by", "model_labelled_bearing"]]

# %% [markdown]
# It is little, and only two findings are about one connection. All six point to inhibition, but
# each is cited in support of an inhibitory sign, so they are no fair sample.
#
# ### All in one figure
#
# The connections are the 26 of the 2017 paper, and the one of the touch circuit that has evidence.
# A tile is marked + or − if nine tenths of its vote agree. White is no prediction.

# %%
others = {
    "Gene expression": predictions.expression(),
    "Cited, direct": predictions.cited("direct"),
    "Cited, indirect": predictions.cited("indirect"),
}
connections = refit2017.circuit(locomotion.wiring()).connections
names = [*locomotion.NEURONS, *predictions.TOUCH_ONLY, *connections, "ALM+AVM->AVB"]
said = pd.DataFrame(models | others).reindex(pd.Index(names, name="sign_of"))
run.table("predictions", said.round(3))
run.figure("predictions", plots.tiles(said.T))

# %% [markdown]
# Read down the columns. PVC excites in 2004, inhibits in 2013, and mostly excites in the best fits
# of 2017. ASH inhibits throughout 2013, though expression says that all its synapses excite. Even
# AVM → AVB, where the touch model agrees with the cited work, has expression against it.
#
# Of the connections on which both take a side, how often does each model agree with expression?

# %%
sides = said.loc[list(connections)].apply(verdicts.firm).replace(0, np.nan)
product = sides[list(models)].mul(sides["Gene expression"], axis=0)
run.table(
    "agreement",
    pd.DataFrame({"agree": (product > 0).sum(), "of": product.count()}).rename_axis("model"),
)

# %% [markdown]
# Expression finds mostly excitation here, so the inhibitory circuits do badly. Give the others
# little credit: to say "excitatory" every time would score as well as any of them.
#
# The papers make a few such comparisons themselves. Those of 2017 hold for its published circuit,
# but they are said of the optimum, and so we test them on the best fit.

# %%
scorecard.touch(run.card, touch)
scorecard.by_neuron(run.card, vote)
inhibited = predictions.fit_2017("as_run").inhibited_inputs
scorecard.by_connection(run.card, models["2017, best as_run"], inhibited)
run.card.show("20").drop(columns="tolerance")

# %% [markdown]
# ## 2. A rule, before the results
#
# We refit the 2013 and the 2017 model in four ways:
#
# | test | what changes | 2013 | 2017 |
# |---|---|---|---|
# | connectome | each whole-animal wiring in turn | 3 fits | 3, each the best of 3 searches |
# | resampled | each mean time is drawn again, with its standard error | 100 | 20 |
# | left out | one ablation is hidden | 18 | 18 |
# | shuffled | the contacts go to random partners | 59 | 39, and 99 with all inhibitory |
#
# The last three start from Varshney's wiring. All use the **`corrected` variants**, since the slips
# of `as_run` have no meaning for another wiring or other data.
#
# With so many fits, we could find a rule to flatter any sign. So we fixed this one before running
# them, though we knew the results of the earlier notebooks:
#
# > A sign is **stable** in a model if the best fit has it on every connectome, in at least 90% of
# > the resamples, and in at least 90% of the left-out fits. It is **robust** if it is stable in
# > both models, the same way, and the touch model does not fix the opposite sign.
#
# A connectome that lacks a connection has no vote on it. Expression and experiments have none
# either, so that they can serve as a check.
#
# ### The connectomes
#
# Which of the [five](00_connectome.ipynb) reach the motor pools?

# %%
{
    name: all(pool in connectome.load(name) for pool in ("VB", "DB", "VA", "DA"))
    for name in connectome.DATASETS
}

# %% [markdown]
# Witvliet's two are heads only. Cook's weights count sections of micrograph and not contacts, so we
# rescale them: one factor for synapses and one for gap junctions, to give this circuit Varshney's
# totals. The conductances then keep their ranges, and the 2017 cut-off its meaning.

# %%
varshney = wirings.rescaled("varshney2011")


def summary(name):
    wiring = wirings.rescaled(name)
    changed = (wiring.synapses != varshney.synapses).sum() + np.triu(
        wiring.gaps != varshney.gaps
    ).sum()
    return {f"{kind} factor": factor for kind, factor in wirings.factors(name).items()} | {
        "counts unlike Varshney's": changed,
        "connections above the cut-off": len(refit2017.circuit(wiring).connections),
        "functional touch circuits": predictions.touch_count(name, run.workers),
    }


table = pd.DataFrame(map(summary, wirings.WHOLE_ANIMAL), wirings.WHOLE_ANIMAL)
run.table("connectomes", table.round(2).rename_axis("connectome"))

# %% [markdown]
# **Three connectomes are really two.** In this circuit, our copy of White's is Varshney's, count
# for count, so it tests only the luck of the search. Cook's differs, but reuses many of the same
# micrographs. So this is a weaker test than a fresh worm would be.
#
# The last column is for the 2004 model. Its result vanished on Varshney's wiring, and Cook's does
# not bring it back. So there is nothing of it to refit, and its signs rest on CCeP alone.
#
# ### The refits
#
# A control is fair only if it gets the same effort, and a hidden ablation is hidden only if nothing
# tuned on it is reused. So no search starts from a known fit.
#
# - **2013:** we score all 8192 configurations at 16 points spread evenly over the paper's ranges.
#   The eight leading combinations then slide to their nearest minima.
# - **2017:** differential evolution on 12 islands, with polishing. We also fit the paper's own
#   hypothesis, with every connection held inhibitory, which needs only 2 islands.
#
# We set these efforts by their cost, after a trial on the 2013 paper's table and on one shuffle.
# One leak remains. The authors chose the equations, the ranges, the cut-off and that hypothesis
# with all 18 ablations and the real wiring in view. If anything, that favours the models.


# %%
def long_search(year, model, weighted):
    """The refits, their cases, and whether they are full size. `weighted` is SED, and not ED."""
    plan = model.PAPER
    identity = {"seed": run.seed, "plan": asdict(plan)}
    found = run.long_search(f"consensus_{year}", identity, partial(model.refit, plan, run.seed))
    if found is None:
        print("A token search stands in. Its results, and the verdicts below, mean little.")
        plan = model.SMALL
        found = model.refit(plan, run.seed, run.here)
    drawn = plan.draw(run.seed)
    found, changed = refits.rescored(found, drawn, model.predict, weighted)
    print(f"Scored again with the fast solver, {changed} of {len(found)} fits change.")
    return found, drawn, plan is model.PAPER


fits_2013, cases_2013, full_2013 = long_search(2013, refit2013, weighted=False)
fits_2017, cases_2017, full_2017 = long_search(2017, refit2017, weighted=True)

# %%
free = fits_2017.query("signs == 'free'")
fits = {
    "2013": fits_2013,
    "2017, free signs": free,
    "2017, all inhibitory": fits_2017.drop(free.index),
}
units = dict(zip(fits, ["ED", "SED", "SED"], strict=True))
weighted = {name: unit == "SED" for name, unit in units.items()}

# %% [markdown]
# How good are these searches? The fit to all the real data was open to every resampled and left-out
# search. So count those that ended over 1% worse than it, on their own data.

# %%
print("2013:", refits.outdone(fits_2013, cases_2013, refit2013.predict, weighted=False))
print("2017:", refits.outdone(free, cases_2017, refit2017.predict, weighted=True))

# %% [markdown]
# That is 1 of 118, and 9 of 38. The 2013 search is dependable. The 2017 search often ends in a
# poorer valley, so some of the instability that we find there is the search's own.
#
# ## 3. Do the fits mean anything?
#
# ### Against a constant, and against shuffled wiring
#
# The simplest rival predicts one forward fraction for every ablation. A tougher one is the same
# model on a wrong wiring. In a shuffle, each cell deals its synapse counts to random targets, and
# the gap junctions go to random pairs. ASH stays a sensor, and the two pools stay apart. The refits
# above hold 19 shuffles, and a second search adds the rest.

# %%
more = run.long_search(
    "consensus_shuffles",
    shuffles.PAPER.identity(run.seed),
    partial(shuffles.search, shuffles.PAPER, fits, run.seed),
)
tested = fits if more is None else shuffles.added(fits, more, run.seed)

# %%
constant = {name: cases.distance(refits.constant(data, w), data, w) for name, w in weighted.items()}
run.figure("controls", plots.controls(tested, constant, units))

# %%
controls = pd.DataFrame({name: refits.against_shuffles(table) for name, table in tested.items()}).T
controls = controls.astype({"as_good": int, "of": int})
controls.insert(0, "constant", pd.Series(constant))
run.table("controls", controls.round(2).rename_axis("model"))

# %% [markdown]
# On a real wiring, every model beats the constant. But **none shows that the real wiring is
# special**. The column `as_good` counts the shuffles that fit as well as Varshney's wiring, and `p`
# is its rank among them, as a share. None reaches 0.05. To be fair to the shuffles, the real wiring
# counts with its first search only.
#
# That might only show a weak test. So give it a case where the answer is known: make up data from a
# model's own best fit on the real wiring, with noise of the error bars' size. How often does the
# real wiring then beat all of 19 shuffles? That share is the test's **power**, and `low` and `high`
# are its 95% limits.

# %%
None if more is None else run.table("power", shuffles.power(more).round(2))

# %% [markdown]
# With all signs inhibitory the test is strong: it finds the real wiring in 9 sets of 10. So its
# failure on the worms' data counts against that model. For the other two models it finds the real
# wiring only about half the time, even when they are exactly right. There, "no better than
# shuffled" says little.
#
# ### Leave one ablation out
#
# A model can fit by memorising. So hide one ablation, fit the other 17, and predict the hidden one.
# Do that for each in turn.

# %%
predicted = {name: refits.held_out(table) for name, table in fits.items()}
run.table("held_out", pd.DataFrame({"worms": data.forward_fraction} | predicted).round(3))
run.figure("held_out", plots.held_out(predicted, data))

# %% [markdown]
# The constant has to play by the same rules: it is fitted to the other 17 too.


# %%
def hidden(name):
    model, flat = predicted[name], refits.held_out_constant(weighted[name])
    nearer = abs(model - data.forward_fraction) < abs(flat - data.forward_fraction)
    return {
        "measure": units[name],
        "fitted": controls.real[name],
        "hidden": cases.distance(model, data, weighted[name]),
        "constant_hidden": cases.distance(flat, data, weighted[name]),
        "model_nearer": nearer.sum(),
    }


run.table("left_out", pd.DataFrame(map(hidden, fits), list(fits)).round(2).rename_axis("model"))

# %% [markdown]
# On hidden ablations the 2013 model keeps only a thin lead. It is nearer than the constant for 11
# of the 18, which a coin would manage one time in four. The free 2017 model, so much the better
# fit, **predicts worse than the constant**. Held inhibitory it fits worse and predicts better,
# about as well as the constant. That is overfitting, and a warning against our own best circuits of
# the last notebook.
#
# ## 4. Which signs stay put?
#
# Now apply the rule. For the 2013 model, here is each neuron's sign on Varshney's wiring, and the
# share of the other fits that agree. `stable` is 0 if the sign fails.

# %%
signs_2013 = refits.signs(fits_2013, cases_2013, refit2013.signs)
signs_2017 = refits.signs(free, cases_2017, refit2017.signs)
stability = {"2013": verdicts.stability(signs_2013), "2017": verdicts.stability(signs_2017)}
run.table("stability", pd.concat(stability, names=["model", "sign_of"]).round(3))
stability["2013"].loc[list(locomotion.NEURONS)].round(2)

# %% [markdown]
# All-inhibitory wins again, and four of its signs are stable. ASH, the firmest sign of the 2013
# paper, is not. It turns excitatory on Cook's wiring, and when the ASH or the AVA ablation is
# hidden. Here are both models. In a 2017 fit, a neuron has the sign of most of its synapses.

# %%
rows = {}
for year, signs in {"2013": signs_2013, "2017": signs_2017}.items():
    rows |= {
        f"{year}, {name}": np.sign(signs.loc["connectome", name]) for name in wirings.WHOLE_ANIMAL
    }
    rows |= {
        f"{year}, {test}": np.sign(signs.loc[test]).mean() for test in ("resampled", "left out")
    }
run.figure("refits", plots.tiles(pd.DataFrame(rows).loc[[*locomotion.NEURONS, *connections]].T))

# %% [markdown]
# The 2017 half is a patchwork. Even its first two rows differ, and they are the same problem. Only
# AVB's two connections hold throughout. Nor are these circuits all plausible:

# %%
on_varshney = free[free.test.isin(["resampled", "left out"])].to_dict("records")
lowest = np.array([refit2017.lowest_voltage(varshney, fit) for fit in on_varshney])
print(f"{(lowest < -200).sum()} of {len(lowest)} resampled and left-out fits go below -200 mV.")

# %% [markdown]
# A sign can also win every time, and each time by a hair. Reverse one sign of the best 2013 fit,
# let the five numbers slide again, and see how much ED rises. We added this check after seeing the
# results, so it is no part of the rule.

# %%
best = fits_2013.iloc[0]
costs = refit2013.flip_costs(cases_2013[0], best).round(3)
run.table("flip_costs", costs.rename_axis("neuron").to_frame("rise_in_ed")).T

# %% [markdown]
# AVA's sign is worth the most. AVB's is stable, yet worth the least: under 0.01, in an ED of 0.39.
#
# ### A second method, on the same data
#
# The [next notebook](07_your_circuit.ipynb) fits the 2013 model too, but scores it by SED and not
# by ED, and judges a sign by its best rival. Here are its verdicts on this circuit.


# %%
def other_method():
    circuit = "varshney2011", locomotion.NEURONS, "VB+DB", "VA+DA", "rakowski2013"
    found = circuit_fit.rank_signs(*circuit, sensor="ASH", seed=run.seed, workers=run.workers)
    return found.signs.rename_axis("neuron").reset_index()


other = run.long_search("consensus_other_method", {"seed": run.seed}, other_method)
if other is not None:
    here = verdicts.spelt(stability["2013"][["stable"]], "open").stable.rename("here")
    other = run.table("other_method", other.set_index("neuron").join(here))
other

# %% [markdown]
# **The two methods disagree about which signs are firm.** That one leans to inhibition throughout,
# but is sure only of ASH and AVD. Ours leaves those two open, and settles AVA, AVB, DVA and PVC. So
# a verdict here depends on the score and the rule, as well as on the worms.
#
# ## 5. The verdict
#
# A model's column shows a sign only if it is stable, or fixed in the touch model. A blank means
# that the source has nothing to say. `partly supported` means that some model holds the sign and
# none opposes it, which falls short of the rule.

# %%
held = verdicts.table(touch, signs_2013, signs_2017).loc[said.index]
checks = said[list(others)].apply(verdicts.firm)
plain = verdicts.spelt(held.drop(columns="verdict"), "open").assign(verdict=held.verdict)
plain = plain.join(verdicts.spelt(checks, "mixed")).sort_values("verdict", kind="stable")
if not (full_2013 and full_2017):
    plain = plain.rename(columns={"verdict": "verdict of a token search"})
run.table("verdicts", plain.rename_axis("sign_of"))

# %% [markdown] tags=["conclusion"]
# - **Only "AVB inhibits AVA" passes our rule, and narrowly.** It is excitatory in 11 of the 156
#   resampled and left-out refits, and on Cook's wiring the 2017 model fits about as well with
#   either sign. The touch model has AVB inhibit, but leans the other way once AVE joins its
#   circuit. Its authors also report that Majewska and Yuste (2001) found the opposite sign. The
#   next notebook's method leaves AVB undetermined. The row for AVB is the same finding again, since
#   most of its synapses in this circuit go to AVA. It is the best bet here, and no more.
# - **In conflict: PVC.** The touch model needs it to excite, and the 2013 model steadily prefers it
#   to inhibit. Expression leans to the touch model. AVB → Eb is in conflict too.
# - **Not robust: the rest**, and with it the claim that the whole circuit inhibits. That is no
#   evidence that it excites. Eighteen forward fractions are too few to tell.
#
# The rule measures steadiness, and not truth. The Rakowski models share their data and their
# wiring, and neither fits the real wiring clearly better than shuffled ones.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ### 1. Predict, then run
#
# The bar of 90% was our choice. Which signs would be robust at 95%? And at 50%? Predict from the
# figure of the refits, and check with `verdicts.table(touch, signs_2013, signs_2017, needed=...)`.

# %%
# Your code here.

# %% tags=["solution"]
for needed in (0.95, 0.5):
    found = verdicts.table(touch, signs_2013, signs_2017, needed).loc[names]
    print(needed, list(found.index[found.verdict == "robust"]))

# %% [markdown] tags=["solution"]
# **Solution.** At 95% nothing is left. At 50% nothing is gained, because most signs fail on a
# connectome, or are opposite in the two models. Our one robust sign sits just above the bar, which
# is why the bar had to be set first.

# %% [markdown]
# ### 2. Write a few lines
#
# Write the constant rival of the 2013 model. For each ablation, predict the mean of all the
# *other* forward fractions. Return the ED of those predictions.


# %%
def hidden_ed(fractions):
    """The ED of a constant that never sees the value it predicts. `fractions` is an array."""
    ...


# %% tags=["solution"]
def hidden_ed(fractions):  # noqa: F811
    """The ED of a constant that never sees the value it predicts. `fractions` is an array."""
    mean_of_others = (fractions.sum() - fractions) / (len(fractions) - 1)
    return np.linalg.norm(mean_of_others - fractions)


# %%
expected = cases.distance(refits.held_out_constant(False), data, False)
exercises.check(
    lambda: hidden_ed(data.forward_fraction.to_numpy()),
    expected,
    "Take each value from the total, and divide by one less than the count.",
    mistakes={
        "Your mean includes the value that it predicts.": constant["2013"],
        "Take the square root.": expected**2,
    },
)

# %% [markdown]
# ### 3. Break the model
#
# `refit2013.predict(varshney, best)` gives the best 2013 fit's forward fractions. Cut the robust
# connection, AVB → AVA, from a copy of the wiring, and find the ED with `cases.distance`. Then cut
# AVB's gap junctions with `Ef` instead. Which matters more?

# %%
AVA, AVB, Ef = (varshney.names.index(name) for name in ("AVA", "AVB", "Ef"))
synapses, gaps = varshney.synapses.copy(), varshney.gaps.copy()  # [onto, from]
# Your code here. `replace(varshney, gaps=gaps)` makes a new wiring.

# %% tags=["solution"]
synapses[AVA, AVB] = gaps[AVB, Ef] = gaps[Ef, AVB] = 0
cuts = {"nothing": {}, "AVB → AVA": {"synapses": synapses}, "the junctions": {"gaps": gaps}}
for name, cut in cuts.items():
    theory = refit2013.predict(replace(varshney, **cut), best)
    print(f"Cut {name}: ED {cases.distance(theory, data, weighted=False):.3f}")

# %% [markdown] tags=["solution"]
# **Solution.** The junctions. AVB stays far below the voltage that opens its synapses, so the model
# hardly uses the one connection whose sign is robust.

# %% [markdown]
# ### 4. An open question
#
# You may record from one pair of cells. Which pair would settle the most, and which result would
# count against which model?

# %% [markdown] tags=["solution"]
# **Solution.** There is no one answer. PVC → AVB is a good choice: the 2004 and 2013 models take
# opposite sides, and expression says that it excites. AVB → AVA would test the one thing on which
# all three agree. A recording can also test the equations. Liu et al. (2017,
# [doi:10.1038/ncomms14818](https://doi.org/10.1038/ncomms14818)) report in their abstract that the
# junctions between AVA and the A-type motor neurons conduct one way only. All three models let them
# conduct both ways.

# %% [markdown]
# ## Scorecard

# %%
run.finish()
