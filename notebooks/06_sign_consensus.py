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
# side, so we will. Then we shake the two Rakowski fits, with other wirings and other data, and ask:
# **which signs stay put?**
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
from dataclasses import replace

import numpy as np
import pandas as pd

from paper_lib import exercises, notebook
from paper_lib.consensus import study

run = notebook.Run("06_sign_consensus", globals(), study.CLAIMS)
data = study.ablations()

# %% [markdown]
# ## 1. Who says what
#
# ### The models
#
# We put every answer on one scale, the **mean sign**, from −1 to +1. The 2004 and 2013 models give
# a sign to a neuron, and its connections inherit it. The 2017 model gives one to a connection, and
# we average over a neuron's synapses. For the touch circuit, `Ef` and `Eb` are its motor nodes.

# %%
models = study.models(run)

# %% [markdown]
# Each answer is the best of an earlier notebook's search, or a vote among its good fits. "Held
# inhibitory" is the 2017 paper's answer, and there the signs are imposed.

# %% [markdown]
# ### Gene expression
#
# Fenyves et al. (2020,
# [doi:10.1371/journal.pcbi.1007974](https://doi.org/10.1371/journal.pcbi.1007974)) need no
# behaviour. They match the sender's transmitter with the receptor channels that the receiver
# **expresses**, which means that their genes are active in it. If it has both exciting and
# inhibiting ones, the call is *complex*, which we count as 0. If it has neither, there is no call.
# This too is a prediction: a cell may express a receptor and not put it at that synapse.

# %% [markdown]
# ### Experiments
#
# This is the evidence on signs that the three papers cite. **We cite it at second hand**, and have
# not checked the originals. Which connections a finding bears on, and how directly, is
# model-labelled: a language model read it from the three papers.

# %%
evidence = run.table("evidence", study.cited_evidence())
evidence[["finding", "source", "cited_by", "model_labelled_bearing"]]

# %% [markdown]
# It is little, and only two findings are about one connection. All six point to inhibition, but
# each is cited in support of an inhibitory sign, so they are no fair sample.

# %% [markdown]
# ### All in one figure
#
# The connections are the 26 of the 2017 paper, and the one of the touch circuit that has evidence.
# A tile is marked + or − if nine tenths of its vote agree. White is no prediction.

# %%
others = study.other_sources()
said = run.table("predictions", study.side_by_side(models | others), digits=3)
run.figure("predictions", study.plots.tiles(said.T))

# %% [markdown]
# Read down the columns. PVC excites in 2004, inhibits in 2013, and mostly excites in the best fits
# of 2017. ASH inhibits throughout 2013, though expression says that all its synapses excite. Even
# AVM → AVB, where the touch model agrees with the cited work, has expression against it.
#
# Of the connections on which both take a side, how often does each model agree with expression?

# %%
run.table("agreement", study.agreement(models, others["Gene expression"]))

# %% [markdown]
# Expression finds mostly excitation here, so the inhibitory circuits do badly. Give the others
# little credit: to say "excitatory" every time would score as well as any of them.

# %% [markdown]
# ### Exercise 1: an open question
#
# You may record from one pair of cells. Which pair would settle the most, and which result would
# count against which model?

# %% [markdown] tags=["solution"]
# **Solution.** There is no one answer. PVC → AVB is a good choice: the 2004 and 2013 models take
# opposite sides, and expression says that it excites. AVB → AVA would test one thing on which
# all three agree. A recording can also test the equations. Liu et al. (2017,
# [doi:10.1038/ncomms14818](https://doi.org/10.1038/ncomms14818)) report in their abstract that the
# junctions between AVA and the A-type motor neurons conduct one way only. All three models let them
# conduct both ways.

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

# %% [markdown]
# ### The connectomes
#
# Three of the [five](00_connectome.ipynb) reach the motor pools. Cook's weights count sections of
# micrograph and not contacts, so we rescale them: one factor for synapses and one for gap
# junctions, to give this circuit Varshney's totals. The conductances then keep their ranges, and
# the 2017 cut-off its meaning.

# %%
run.table("connectomes", study.connectomes(run), digits=2)

# %% [markdown]
# **Three connectomes are really two.** In this circuit, our copy of White's is Varshney's, count
# for count, so it tests only the luck of the search. Cook's differs, but reuses many of the same
# micrographs. So this is a weaker test than a fresh worm would be.
#
# The last column is for the 2004 model. Its result vanished on Varshney's wiring, and Cook's does
# not bring it back. So there is nothing of it to refit, and its signs rest on CCeP alone.

# %% [markdown]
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
fits = study.refit(run)

# %% [markdown]
# ## 3. Do the fits mean anything?
#
# ### Against a constant, and against shuffled wiring
#
# The simplest rival predicts one forward fraction for every ablation. A tougher one is the same
# model on a wrong wiring. In a shuffle, each cell deals its synapse counts to random targets, and
# the gap junctions go to random pairs. ASH stays a sensor, and the two pools stay apart.
# **Predict:** how many of the shuffles will fit as well as the real wiring?

# %%
shuffled, power = study.shuffle(run, fits)
controls = study.against_shuffles(shuffled)
run.figure("controls", study.plots.controls(shuffled, controls.constant, study.UNITS))
run.table("controls", controls, digits=2)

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
run.table("power", power, digits=2)

# %% [markdown]
# With all signs inhibitory the test is strong: it finds the real wiring in 9 sets of 10. So its
# failure on the worms' data counts against that model. For the other two models it finds the real
# wiring only about half the time, even when they are exactly right. There, "no better than
# shuffled" says little.

# %% [markdown]
# ### Leave one ablation out
#
# A model can fit by memorising, which is called **overfitting**. To catch that, hide one point, fit
# the rest, and predict the hidden one. Try it on a toy: eight noisy points from a straight line,
# and curves of rising degree.

# %%
x = np.linspace(0, 1, 8)
y = x + np.random.default_rng(run.seed).normal(0, 0.1, 8)
for degree in (1, 3, 5):
    fitted = np.polyval(np.polyfit(x, y, degree), x)
    unseen = [np.polyval(np.polyfit(x[x != at], y[x != at], degree), at) for at in x]
    seen, hidden = np.linalg.norm([fitted - y, unseen - y], axis=1)
    print(f"Degree {degree}: misses by {seen:.2f} as fitted, and by {hidden:.2f} when hidden")

# %% [markdown]
# The most flexible curve fits best and predicts worst. Now hide each of the 18 ablations in turn.
# **Predict** which of our models will do best.

# %%
predicted = study.held_out(fits)
run.table("held_out", pd.DataFrame({"worms": data.forward_fraction} | predicted).round(3))
run.figure("held_out", study.plots.held_out(predicted, data))

# %% [markdown]
# The constant has to play by the same rules: it is fitted to the other 17 too.


# %%
run.table("left_out", study.against_a_constant(fits), digits=2)

# %% [markdown]
# On hidden ablations the 2013 model keeps only a thin lead. It is nearer than the constant for 11
# of the 18, which a coin would manage one time in four. The free 2017 model, so much the better
# fit, **predicts worse than the constant**. Held inhibitory it fits worse and predicts better,
# about as well as the constant. That is overfitting, and a warning against our own best circuits of
# the last notebook.

# %% [markdown]
# ### Exercise 2: write a few lines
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
fractions = data.forward_fraction.to_numpy()
in_view = np.linalg.norm(fractions - fractions.mean())
expected = in_view * 18 / 17  # Hiding a value moves the mean away from it by a seventeenth.
exercises.check(
    lambda: hidden_ed(fractions),
    expected,
    "Take each value from the total, and divide by one less than the count.",
    mistakes={
        "Your mean includes the value that it predicts.": in_view,
        "Take the square root.": expected**2,
    },
)

# %% [markdown]
# ## 4. Which signs stay put?
#
# Now apply the rule. For the 2013 model, here is each neuron's sign on Varshney's wiring, and the
# share of the other fits that agree. `stable` is 0 if the sign fails.

# %%
signs = study.signs(fits)
stability = run.table("stability", study.stability(signs), digits=3)
stability.loc["2013"].head(7).round(2)

# %% [markdown]
# All-inhibitory wins again, and four of its signs are stable. ASH, the firmest sign of the 2013
# paper, is not. It turns excitatory on Cook's wiring, and when the ASH or the AVA ablation is
# hidden. Here are both models. In a 2017 fit, a neuron has the sign of most of its synapses.

# %%
run.figure("refits", study.plots.tiles(study.signs_by_test(signs)))

# %% [markdown]
# The 2017 half is a patchwork. Even its first two rows differ, and they are the same problem. Only
# AVB's two connections hold throughout. Nor are these circuits all plausible:

# %%
lowest = study.lowest_voltages(fits)
print(f"{(lowest < -200).sum()} of {len(lowest)} resampled and left-out fits go below -200 mV.")

# %% [markdown]
# A sign can also win every time, and each time by a hair. Reverse one sign of the best 2013 fit,
# let the five numbers slide again, and see how much ED rises. We added this check after seeing the
# results, so it is no part of the rule.

# %%
run.table("flip_costs", study.flip_costs(fits), digits=3).T

# %% [markdown]
# AVA's sign is worth the most. AVB's is stable, yet worth the least: under 0.01, in an ED of 0.39.

# %% [markdown]
# ### Exercise 3: break the model
#
# `study.predict_2013(varshney, fits)` gives the best 2013 fit's forward fractions. Cut the
# steadiest connection, AVB → AVA, from a copy of the wiring, and find the ED. Then cut AVB's gap
# junctions with `Ef` instead. Which matters more?

# %%
varshney = study.wiring("varshney2011")
AVA, AVB, Ef = (varshney.names.index(name) for name in ("AVA", "AVB", "Ef"))
synapses, gaps = varshney.synapses.copy(), varshney.gaps.copy()  # [onto, from]
# Your code here. `replace(varshney, gaps=gaps)` makes a new wiring.

# %% tags=["solution"]
synapses[AVA, AVB] = gaps[AVB, Ef] = gaps[Ef, AVB] = 0
cuts = {"nothing": {}, "AVB → AVA": {"synapses": synapses}, "the junctions": {"gaps": gaps}}
for name, cut in cuts.items():
    theory = study.predict_2013(replace(varshney, **cut), fits)
    print(f"Cut {name}: ED {np.linalg.norm(theory - data.forward_fraction):.3f}")

# %% [markdown] tags=["solution"]
# **Solution.** The junctions. AVB stays far below the voltage that opens its synapses, so the model
# hardly uses the connection whose sign is the steadiest.

# %% [markdown]
# ### A second method, on the same data
#
# The [next notebook](07_your_circuit.ipynb) fits the 2013 model too, but scores it by SED and not
# by ED, and judges a sign by its best rival. Here are its verdicts on this circuit.


# %%
run.table("other_method", study.other_method(run, signs))

# %% [markdown]
# **The two methods disagree about which signs are firm.** That one leans to inhibition throughout,
# but is sure only of ASH and AVD. Ours leaves those two open, and settles AVA, AVB, DVA and PVC. So
# a verdict here depends on the score and the rule, as well as on the worms.

# %% [markdown]
# ## 5. The verdict
#
# A model's column shows a sign only if it is stable, or fixed in the touch model. A blank means
# that the source has nothing to say. `partly supported` means that some model holds the sign and
# none opposes it, which falls short of the rule.

# %%
run.table("verdicts", study.verdicts(run, models, others, signs))

# %% [markdown]
# ### Exercise 4: predict, then run
#
# The bar of 90% was our choice. Which signs would be robust at 95%? And at 50%? Predict from the
# figure of the refits, and check with `study.verdicts(run, models, others, signs, needed=...)`.

# %%
# Your code here.

# %% tags=["solution"]
for needed in (0.95, 0.5):
    found = study.verdicts(run, models, others, signs, needed)
    print(needed, list(found.index[found.filter(like="verdict").squeeze() == "robust"]))

# %% [markdown] tags=["solution"]
# **Solution.** At 95% nothing is left. At 50% nothing is gained, because most signs fail on a
# connectome, or are opposite in the two models. Our one robust sign sits just above the bar, which
# is why the bar had to be set first.

# %% [markdown]
# ## Appendix: the searches and the papers' own comparisons
#
# The lesson is over, and you may skip to the last section. This part is for readers who want to
# check us.

# %% [markdown]
# ### How good are the searches?
#
# The fit to all the real data was open to every resampled and left-out search. So count those that
# ended over 1% worse than it, on their own data.

# %%
study.outdone(fits)

# %% [markdown]
# That is 1 of 118, and 9 of 38. The 2013 search is dependable. The 2017 search often ends in a
# poorer valley, so some of the instability that we find there is the search's own.

# %% [markdown]
# ### Where we differ
#
# The papers compare a few of their signs with experiments and with each other. Those of 2017 hold
# for its published circuit, but they are said of the optimum, and so we test them on the best fit.
# These are the claims that miss:

# %%
run.misses()

# %% [markdown] tags=["conclusion"]
# ## What we found
#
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
# The last cell writes the figures and tables, and counts the papers' claims that we tested here.

# %%
run.finish()
