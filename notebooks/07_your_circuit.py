# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The signs of your own circuit
#
# Both Rakowski papers say that their method would suit other small circuits. **What can it say of
# yours?** Give a wiring and some ablation results. You get the likeliest signs, how sure each one
# is, and the experiment to do next.
#
# **You will learn to**
#
# - fit either model to a circuit of your choice;
# - tell a sign that the data fix from one that merely won;
# - choose the ablation that best separates rival circuits;
# - test a method on data whose answer you know.
#
# You need the notebooks for [2013](04_rakowski2013.ipynb) and [2017](05_rakowski2017.ipynb), and
# the one on [robust signs](06_sign_consensus.ipynb). Allow 45 minutes.

# %% [markdown]
# **On Colab or another hosted service**, install the package first, unless your lecturer has.
# Upload the project's zip file as `paper-lib.zip`, and run `%pip install ./paper-lib.zip` in a new
# cell.

# %% [markdown]
# ## Parameters
#
# The defaults are a **made-up circuit with simulated results**, and the text describes their
# outputs. Its two files are templates for your own. They are in `data/templates`, or in
# `templates` beside the course's notebooks. For a real circuit, try this in a terminal:
#
# ```sh
# paper-lib reproduce your_circuit -p dataset varshney2011 -p ablations rakowski2013 \
#     -p neurons ASH+AVA+AVB+AVD+AVE+DVA+PVC -p sensor ASH -p forward VB+DB -p backward VA+DA
# ```

# %% tags=["parameters"]
dataset = "example"  # a connectome file, a shipped one such as varshney2011, or example
neurons = "ANT+BEE+CAT+DOG+ELK"  # the circuit's classes or cells, at most 12
forward = "FORE"  # classes or cells of the forward pool, such as VB+DB
backward = "BACK"  # classes or cells of the backward pool, such as VA+DA
ablations = "example"  # a file of ablation results, rakowski2013, or example
sensor = "none"  # the neuron whose voltage is fixed, as ASH's is, or none
signs = "neuron"  # one for each neuron (2013 model) or each connection (2017 model)
cutoff = 0.0  # connections of this many synapses or fewer are removed
seed = 0  # for the search and the resamples
scale = "quick"  # quick, or paper for a more thorough search
workers = 0  # threads; 0 is one for each core
scheduler = ""  # address of a Dask scheduler for the long searches; empty is this machine
out = "runs"  # folder for figures, tables and claims

# %%
from dataclasses import replace

import numpy as np

from paper_lib import exercises, notebook
from paper_lib.circuit_fit import study

run = notebook.Run("07_your_circuit", globals())
yours = study.read(run.setting)

# %% [markdown]
# ## 1. What went in
#
# First, what was converted, assumed or left out when your files were read. In a terminal,
# `paper-lib check FILE` shows the same without a fit.

# %%
print("\n".join(yours.notes) or "Both files were read as they stand.")

# %% [markdown]
# Look before you fit: a missing arrow is easier to see now. Whatever you call the two pools, they
# are `Ef` and `Eb` from here on. As in the papers, contacts between them are left out.

# %%
run.table("wiring", yours.wiring.edges())
run.figure("circuit", study.plots.circuit(yours.wiring))

# %% [markdown]
# ANT, BEE and CAT reach the pools. DOG acts only through CAT, and ELK sends nothing at all.
# **Predict** which signs these experiments will fix.

# %%
yours.data.round(3)

# %% [markdown]
# ### Exercise 1: an open question
#
# Choose a behaviour with two outcomes, and the circuit that is thought to decide it. What would be
# your two pools and your forward fraction? Which assumption of the models would you trust least?

# %% [markdown] tags=["solution"]
# **Solution.** There is no one answer. A worm that turns dorsally or ventrally will do, with the
# motor neurons of the two sides as pools and the share of dorsal turns as the fraction. Both models
# take the choice from a steady state, so they suit a lasting bias better than a rhythm or a brief
# response. They also assume that an ablation removes a cell and changes nothing else, though a
# growing animal may make up for the loss.

# %% [markdown]
# ## 2. The fit
#
# Nobody knows the conductances, the noise or the inputs of a new circuit. So we fit them too,
# within the papers' ranges. Both models are scored by SED, since you have error bars.
#
# 1. **Explore.** Up to 8192 configurations of signs and inputs, we score every one, at a dozen or
#    two settings of the numbers. Beyond that, differential evolution searches them.
# 2. **Refit.** The leading patterns of signs get their numbers and inputs polished.
# 3. **Challenge.** Each sign in turn is held to its opposite, while all else moves to make up for
#    it. A sign means little until its best rival has been heard.
#
# `scale="paper"` does more of each.

# %%
result = study.fit(run, yours)
run.table("summary", study.summary(result))
result

# %%
run.table("prediction", result.prediction.round(2))
run.figure("fit", study.plots.fit(result.prediction, result.parameters))

# %% [markdown]
# The fit is within the error bars, and far better than a constant. If yours is not, a line above
# starts with "Caution". Take it seriously, since a wrong model has a best fit too. The numbers in
# the title have the units of their model's notebook. Do not quote them: the simulation used
# sigma = 9 and q_s = 0.15, and a weak input through strong synapses does just as well.

# %% [markdown]
# ### The candidates
#
# Here are the leading patterns, with −1 for inhibitory and +1 for excitatory. A 0 marks a sign
# whose reversal changes none of that candidate's predictions.

# %%
run.table("candidates", result.candidates)

# %% [markdown]
# Two candidates are neck and neck, and differ only in DOG. The rest are far behind.

# %% [markdown]
# ## 3. How sure is each sign?
#
# We make 1000 resamples, each with every forward fraction moved at random by its error bar. In each
# we take the best of our fits with the sign +, and the best with −. The resample then splits its
# vote between them by their likelihoods:
#
# $$\text{vote for } + \;=\; \frac{e^{-\mathrm{SED}_+^2/2}}
# {e^{-\mathrm{SED}_+^2/2} + e^{-\mathrm{SED}_-^2/2}}$$
#
# Why not give the whole vote to the winner? Then a sign that always won by a hair would look
# certain. This way a tie gives half to each. The **confidence** is the larger side's share of all
# votes, and below 95% the sign is **undetermined**.

# %%
run.figure("signs", study.plots.confidence(yours.wiring, result.signs))
run.table("signs", result.signs)

# %% [markdown]
# Three signs are fixed, and two are not, for different reasons. ELK has no synapse, so no
# experiment could help. DOG does matter, but a change in the other unknowns can mimic its sign.

# %% [markdown]
# ### Exercise 2: write a few lines
#
# Write that vote yourself. You get two arrays, with the SED of the best + fit and of the best −
# fit in each resample. Return the share of all votes that goes to +.


# %%
def share_for_plus(sed_plus, sed_minus):
    """The mean vote for +, from 0 to 1."""
    ...


# %% tags=["solution"]
def share_for_plus(sed_plus, sed_minus):  # noqa: F811
    """The mean vote for +, from 0 to 1."""
    plus, minus = np.exp(-(sed_plus**2) / 2), np.exp(-(sed_minus**2) / 2)
    return np.mean(plus / (plus + minus))


# %%
sed_plus, sed_minus = np.array([2.0, 3.0, 1.0, 2.5]), np.array([2.1, 3.1, 3.0, 2.4])
exercises.check(
    lambda: share_for_plus(sed_plus, sed_minus),
    np.mean(1 / (1 + np.exp((sed_plus**2 - sed_minus**2) / 2))),
    "Turn each SED into a likelihood, divide that of + by the sum of the two, and take the mean.",
    mistakes={"You gave each whole vote to the winner. Split it.": np.mean(sed_plus < sed_minus)},
)

# %% [markdown]
# ## 4. Which ablation next?
#
# A good experiment is one on which the rivals disagree. So each candidate predicts every untried
# ablation of up to three neurons. The **separation** is the mean gap between two candidates'
# predictions, in typical error bars. Pairs that fit well count the most.

# %%
run.table("next_ablations", result.next_ablations).head()

# %% [markdown]
# All of them remove DOG, as you might guess. But the obvious experiment, DOG alone, is not the
# best. A separation below about 2 would be lost in the noise. Treat the number as a hope and not a
# promise, for the loser may fit the new result with other conductances.

# %% [markdown]
# ## 5. Does the method work?
#
# Real data have no answer sheet, so we plant signs, simulate an experiment and try to get them
# back. This section does not depend on your circuit. We use the made-up one without DOG, with error
# bars of 0.01. We chose its numbers by trial, to show both success and failure.


# %%
def recovery(experiment):
    """The verdicts beside the planted signs."""
    found = study.quick_fit(run, experiment).signs
    planted = found.index.map(study.PLANTED).map({-1: "inhibitory", 1: "excitatory"})
    return found.assign(planted=planted)


by_neuron = study.planted_experiment("neuron", run.seed, error=0.01)
run.table("planted_by_neuron", recovery(by_neuron)[["planted", "verdict"]])

# %% [markdown]
# All three signs that act come back, and the method does not guess at ELK.

# %% [markdown]
# ### Exercise 3: predict, then run
#
# Suppose that you had tested far fewer worms, and the error bars were 0.15. Which of the three
# signs would you lose? Make such an experiment with `study.planted_experiment`, as above, and
# pass it to `recovery`.

# %%
# Your code here.

# %% tags=["solution"]
recovery(study.planted_experiment("neuron", 0, error=0.15))[["planted", "verdict"]]

# %% [markdown] tags=["solution"]
# **Solution.** With this seed's noise, BEE's. Each ablation moves the forward fraction by only one
# or two such error bars. Poor data cost you verdicts, but here they bring no wrong one.

# %% [markdown]
# ### A sign for each connection
#
# Now the 2017 model. CAT → ELK leads nowhere, so it must stay undetermined.

# %%
by_connection = study.planted_experiment("connection", run.seed, error=0.01)
found = recovery(by_connection)
run.figure("planted_by_connection", study.plots.confidence(by_connection.wiring, found))
called = found[found.verdict != "undetermined"]
print("Planted as excitatory:", ", ".join(found.index[found.planted == "excitatory"]))
print("Wrong verdicts:", (called.verdict != called.planted).sum())
print("CAT->ELK:", found.verdict["CAT->ELK"])

# %% [markdown]
# No verdict is wrong, and BEE → Eb and CAT → Ef come back. But eight results have to pay for six
# signs, four inputs and four numbers, so the indirect signs stay open. ANT → Ef is a lesson in
# itself. Its opposite fits nearly as well, in one narrow valley that about half of our trial
# searches found. A search that misses the valley calls the sign certain, and is right only by luck.
#
# And this test is kind, since the data came from the very model that we fitted. Real neurons obey
# neither model. A confidence allows for noise, and not for wrong equations, a missing neuron or a
# valley that the search never found. So repeat a fit with another `seed` and another connectome.
# On the locomotion circuit, this method and that of the [last notebook](06_sign_consensus.ipynb)
# settle different signs.

# %% [markdown]
# ### Exercise 4: break the model
#
# Mix up the lab book: give each result of `by_neuron` to the wrong ablation. Does the method still
# name signs? Does it warn you? `study.quick_fit(run, mixed)` fits it.

# %%
backwards = by_neuron.data[::-1].set_axis(by_neuron.data.index)
mixed = replace(by_neuron, data=backwards)
# Your code here.

# %% tags=["solution"]
broken = study.quick_fit(run, mixed)
print(broken)
broken.signs[["verdict"]]

# %% [markdown] tags=["solution"]
# **Solution.** It gives two cautions, and rightly. It also calls CAT excitatory, which is false. A
# confidence compares two fits with each other, and both can be bad. Read the cautions first.

# %% [markdown] tags=["conclusion"]
# ## What we found
#
# Ablations can fix the signs of a small circuit, but seldom the whole set. A sign may lead nowhere,
# or the other unknowns may mimic it. So read the cautions first and the confidence next, and let
# the open signs choose your next experiment.

# %% [markdown]
# The last cell writes the figures and tables. There is no paper to compare with, so it counts no
# claims.

# %%
run.finish()
