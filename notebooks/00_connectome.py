# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A map without signs: the worm's connectome
#
# The nematode *Caenorhabditis elegans* is a millimetre long, and the adult hermaphrodite has 302
# neurons. They are the same in every animal, so each has a name. White et al. (1986) cut worms into
# thousands of thin sections, followed every neuron through the electron micrographs, and listed
# its contacts. Such a list is a **connectome**.
#
# **If we have the wiring, why can we not just run the worm?** This lesson shows what the list
# holds, what it leaves out, and how far to trust it. The papers in the rest of the course all try
# to fill its largest hole.
#
# **You will learn to**
#
# - find your way around the worm, and say what a reversal and an ablation are;
# - read a connectome as a table of cells, classes, synapses and gap junctions;
# - explain why it does not tell us what a circuit does;
# - cut a small circuit out of it, and rebuild a published wiring table;
# - judge how well two connectomes agree.
#
# You need a little pandas, and no biology: the [glossary](glossary.md) explains the course's terms
# and symbols. The primers on [one cell](primer_1_one_cell.ipynb) and [two
# cells](primer_2_two_cells.ipynb) say how neurons and synapses work. Allow 45 minutes.

# %% [markdown]
# **On Colab or another hosted service**, install the package first, unless your lecturer has.
# Upload the project's zip file as `paper-lib.zip`, and run `%pip install ./paper-lib.zip` in a new
# cell.

# %% [markdown]
# ## Parameters
#
# The text describes the outputs at the defaults. `dataset` can also be your own file; see
# `docs/your-data.md`. The small worked examples and the exercises use `varshney2011` anyway.

# %% tags=["parameters"]
dataset = "varshney2011"  # or white1986, cook2019, witvliet2021_7, witvliet2021_8, or your own file
seed = 0  # not used here, as nothing is random
scale = "quick"  # quick or paper; the same here, as there is no long search
workers = 0  # threads; 0 is one for each core
scheduler = ""  # address of a Dask scheduler for the long searches; empty is this machine
out = "runs"  # folder for figures, tables and claims
figure_width = 0  # mm, such as 85 for a journal's column; 0 is for a screen
figure_formats = "png+pdf"  # any of png, pdf and svg

# %%
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd

from paper_lib import exercises, notebook
from paper_lib.connectome import study

run = notebook.Run("00_connectome", globals(), study.CLAIMS)

# %% [markdown]
# ## The animal
#
# The worm lies on its side, and crawls by sending waves of bending along its body. A **neuron** is
# a cell that signals with its voltage. Three groups of them take the worm from a touch to a
# movement.

# %%
run.figure("animal", study.draw_the_worm())

# %% [markdown]
# - The **touch cells** feel a gentle stroke: ALM and AVM on the front half, and PLM on the back.
# - The **command interneurons** collect such news, and set the direction. Four of their five kinds
#   lie in the head, and PVC in the tail.
# - The **motor neurons** lie in a row along the belly, and make the muscles contract. One set
#   serves forward movement, and another backward.
#
# Left alone, the worm mostly goes **forward**, head first. Now and then it switches to backward,
# which is a **reversal**, and a touch at the front brings one on. To learn what a neuron is for,
# experimenters kill it with a laser and see what the worm does without it. That is an **ablation**.
#
# The marks are cell bodies, and one may hide its twin on the other side. Each cell also grows a
# long thin fibre, which is how one in the tail can contact one in the head. Positions along the
# body are from WormAtlas's table of neurons (Chen, Hall and Chklovskii 2006; Varshney et al. 2011).
# The outline, and the heights of the marks, are schematic.

# %% [markdown]
# ## 1. Cells, classes and contacts
#
# We start with the wiring of Varshney et al. (2011), who corrected and completed White's. It leaves
# out the pharynx, the worm's throat, which has a small nervous system of its own.

# %%
worm, varshney = study.load(run.setting["dataset"]), study.load("varshney2011")
worm

# %% [markdown]
# Neurons make two kinds of contact.
#
# - A chemical **synapse** has a direction. The sending (*pre*synaptic) cell releases a chemical,
#   its transmitter, and the receiving (*post*synaptic) cell responds.
# - A **gap junction** is a channel between two cells. Current flows through it either way, and
#   pulls their voltages together. The table lists such a pair once.
#
# All the synapses from one cell onto another make a **connection**. Here are the largest rows of
# each kind:

# %%
worm.edges.sort_values("count", ascending=False, kind="stable").groupby("kind").head(3)

# %% [markdown]
# These are exceptions. Nearly half of all connections have a single synapse:

# %%
run.figure("counts", study.plots.counts(worm))

# %% [markdown]
# Cells of the same shape and partners form a **class**. Most classes are a left and right pair.
# The motor neurons along the body are numbered instead.

# %%
for name in ("AVA", "DVA", "RMD", "VB", "AS", "ASH"):
    print(f"{name:4}", *varshney.members(name))

# %% [markdown]
# Note that ASH is no member of AS. You cannot tell a class from the first letters of a name.

# %% [markdown]
# ### Exercise 1: break the model
#
# A common shortcut finds a class by its first letters, with `edges.pre.str.startswith("AS")`. Count
# the synapses that the motor neurons AS send to AVA, with the shortcut and with `members`. Where
# does the difference come from?

# %%
# Your code here.

# %% tags=["solution"]
ava = varshney.members("AVA")
onto_ava = varshney.edges.query("kind == 'chemical' and post in @ava")
shortcut = onto_ava[onto_ava.pre.str.startswith("AS")]
shortcut.groupby(shortcut.pre.map(varshney.classes))["count"].sum().to_dict()

# %% [markdown] tags=["solution"]
# **Solution.** The shortcut also takes ASH, so it books a sensory input from the nose as feedback
# from the motor neurons. Nothing fails, and the total looks plausible. That is what makes such
# mistakes last.

# %% [markdown]
# ### From sense to muscle
#
# By their job, neurons are of three sorts. **Sensory neurons** such as ASH detect something,
# **motor neurons** such as VB drive muscle, and **interneurons** such as AVA lie between. The way
# from one end to the other is short. As a NetworkX graph:

# %%
graph = varshney.to_networkx()
min(nx.all_shortest_paths(graph, "ASHL", "VA8"))

# %% [markdown]
# ### Exercise 2: predict, then run
#
# A signal starts in ASHL and can cross any synapse or gap junction. How many steps does it need to
# reach nine in ten of the 279 neurons? Guess, and then count with
# `nx.single_source_shortest_path_length(graph, "ASHL")`.

# %%
# Your code here.

# %% tags=["solution"]
steps = pd.Series(nx.single_source_shortest_path_length(graph, "ASHL"))
(steps.value_counts().sort_index().cumsum() / len(graph)).round(2).to_dict()

# %% [markdown] tags=["solution"]
# **Solution.** Three. Almost everything is close to everything else, so no small circuit is really
# cut off from the rest. The next notebook takes up that problem.

# %% [markdown]
# ## 2. What the map leaves out
#
# A synapse is **excitatory** if it raises the receiver's voltage, and **inhibitory** if it lowers
# it. We call that its **sign**, +1 or −1; the papers also say *polarity*. A micrograph does not
# show it. Even knowing the transmitter is not enough, since the sign depends on how the receiver
# responds to it. The transmitter glutamate, for one, excites some of this worm's cells and inhibits
# others.
#
# Does it matter? ASH senses harmful things at the nose, and AVA is active when the worm backs away.
# ASH reaches AVA directly, and also through AVD. These are the synapses from each column onto each
# row, averaged over left and right:

# %%
trio = varshney.wiring({name: [name] for name in ("ASH", "AVD", "AVA")})
trio = replace(trio, synapses=np.tril(trio.synapses))  # Leave out the way back, from AVA to AVD.
trio.matrix()

# %% [markdown]
# **Predict:** if ASH excites, must AVA rise?
#
# Take the simplest model there is. Each synapse passes on a tenth of its sender's activity, times
# the sender's sign. The tenth is made up: the map does not give strengths either.


# %%
def response(sign_ash, sign_avd, strength=0.1):
    """The change in AVA when the activity of ASH rises by 1."""
    n = trio.synapses  # n[receiver, sender], in the order ASH, AVD, AVA
    avd = strength * n[1, 0] * sign_ash
    return strength * (n[2, 0] * sign_ash + n[2, 1] * sign_avd * avd)


choices = {
    f"AVA changes by {response(ash, avd):+.2f}": {"ASH": ash, "AVD": avd}
    for ash, avd in product((1, -1), repeat=2)
}
run.figure("signs", study.plots.sign_choices(trio, choices))

# %% [markdown]
# One wiring gives four answers. In the second panel ASH excites AVA and yet turns it *down*, since
# the longer path is the stronger. In the last, two inhibitions make an excitation.
#
# The colours stay the same throughout the course: **orange-red excites, blue inhibits**, grey is a
# synapse with no sign given, and a dashed green line is a gap junction, which has no sign.

# %% [markdown]
# ## 3. Two circuits
#
# No paper here models the whole worm. Each picks a few classes and merges each class, or a group of
# them, into one **node**. Two such circuits will keep coming back.
#
# - The **touch circuit** (notebook 01). ALM and AVM feel a touch at the front, and PLM one at the
#   back. The worm moves away from it.
# - The **locomotion circuit** (notebooks 03–05), which chooses between forward and backward. It
#   ends in two **pools** of motor neurons: `Ef` drives the worm forward, and `Eb` backward.

# %%
run.figure("circuits", study.plots.circuits(worm, study.CIRCUITS))

# %% [markdown]
# The two share their core: AVA, AVB, AVD and PVC. With AVE, these are the command interneurons.
# Follow the thickest lines. AVA reaches the backward motor neurons by both kinds of contact. AVB
# reaches the forward ones almost only by gap junctions.
#
# Every arrow is grey. With one sign for each of its seven neurons, the locomotion circuit could be
# any of $2^7 = 128$ machines. The papers choose among them by ablation: they ask which signs make
# a model that lacks some neurons behave like a worm that lacks them.

# %% [markdown]
# ## 4. The maps disagree
#
# Five connectomes come with this package. `data/README.md` gives their sources.

# %%
sets = {name: study.load(name) for name in study.DATASETS} | {worm.name: worm}
run.table("datasets", study.overview(sets))

# %% [markdown]
# They are not five views of the same thing.
#
# - `white1986` is White's wiring as Varshney et al. revised it, with the pharynx put back. It is
#   no second opinion.
# - `cook2019` (Cook et al. 2019) scores old and new micrographs, and fills gaps by extrapolation.
#   It counts the **sections** that contacts span, so a large synapse counts several times.
# - The two sets of Witvliet et al. (2021) are two further adults, and cover only the brain. They
#   lack the motor pools, and any synapse that a cell makes elsewhere in the body.
#
# Take only the neurons that two sets share. What part of one's connections does the other have?
# **Predict** it for Witvliet's two adults, whose neurons have the same names and jobs.

# %%
run.table("found_again", study.found_again(sets)).round(2)

# %% [markdown]
# Cook et al. keep nine in ten of Varshney's connections, and add many. The sharpest test is
# Witvliet's pair, since one team traced both by one method. Even there, a third of each animal's
# connections are missing from the other. Which ones? A larger dot stands for more connections.

# %%
pairs = [
    ("witvliet2021_7", "witvliet2021_8"),
    ("varshney2011", "witvliet2021_8"),
    ("varshney2011", "cook2019"),
]
run.figure("agreement", study.plots.agreement(sets, pairs))

# %%
both = study.paired(sets["witvliet2021_7"], sets["witvliet2021_8"]).query("first > 0")
size = pd.cut(both["first"], [0, 1, 2, 4, np.inf], labels=["1", "2", "3–4", "5 or more"])
by_size = (both.second > 0).groupby(size.rename("synapses in animal 7"), observed=True)
by_size.agg(connections="size", also_in_animal_8="mean").round(2)

# %% [markdown]
# Mostly the weak ones. A connection of one synapse is more often missing from the next animal
# than not. One of five or more is nearly always there, though its count can differ twofold.
# So a conclusion that needs an exact count, or one weak connection, is a conclusion about one worm.
#
# Here is the same lesson for one class. The shading is each partner's share within its column.

# %%
run.figure("partners", study.plots.partners(sets, "ASH", "sends to"))

# %% [markdown]
# The main partners of ASH are the same everywhere, but not their order. ASH → AVA has 7 synapses in
# Varshney's wiring, and 14 and 36 in the two newer animals.
#
# **Try it** (in a running notebook). Choose a class. Do the connectomes agree on its strongest
# partner?

# %% tags=["nbval-ignore-output"]
study.widgets.partner_browser(sets)

# %% [markdown]
# ### Exercise 3: an open question
#
# The models ahead take a connection's strength to be proportional to its count. After this section,
# how would you find out whether a model's conclusion is about *C. elegans*, or about the few
# animals that were sectioned?

# %% [markdown] tags=["solution"]
# **Solution.** There is no single answer. One can refit the model on each connectome, or on counts
# redrawn with the scatter seen between Witvliet's two adults, and keep only the conclusions that
# survive. One can also drop the weak connections. Notebook 06 tries the first. None of this tests
# whether count means strength at all, or finds signals that need no synapse, such as neuropeptides.
# That takes recordings from living worms.

# %% [markdown]
# ## 5. Rebuilding a published table
#
# Rakowski et al. (2013) print the locomotion circuit as their Table 7, and notebooks 03–05 rest on
# it. Can we get it from the cells? Their rule is to average over left and right. For PVC → AVB:

# %%
synapses = varshney.edges.query("kind == 'chemical'")
from_pvc = synapses[synapses.pre.isin(varshney.members("PVC"))]
from_pvc[from_pvc.post.isin(varshney.members("AVB"))]

# %% [markdown]
# That is 31 synapses over 2 × 2 pairs of cells, or 7.75. So a sum is halved once for each end that
# has two sides. DVA is a single cell, and is not halved. The paper does not say how it treats a
# pool of many cells; we infer from its numbers that a pool too is halved once. `wiring` applies
# this rule, and leaves out contacts within a node. Gap junctions are in brackets.

# %%
rebuilt = study.locomotion_wiring(worm)
rebuilt.matrix() if rebuilt.names else print("This data set has none of these neurons.")

# %% [markdown]
# The paper has no contacts between the two pools, so we set those aside, and compare each other
# entry. `->` is a connection, and `--` a gap junction.

# %%
table7 = run.table("table7", study.beside_printed(rebuilt))
printed = table7[table7.paper > 0]
print(f"{(printed.paper == printed.ours).sum()} of the {len(printed)} printed entries match.")
table7[table7.paper != table7.ours]

# %% [markdown]
# Two entries differ. DVA → Ef is off by one synapse, 13 against 12, and we do not know why. The
# paper credits an earlier release of these data (Chen et al. 2006), which we could not check.
#
# The other is no small matter. **PVC → Ef is missing from the printed table**, though it is the
# largest chemical input to the forward pool:

# %%
forward_pool = varshney.members("VB") + varshney.members("DB")
total = from_pvc["count"][from_pvc.post.isin(forward_pool)].sum()
print(f"{total} synapses / 4 = {total / 4:g}")

# %% [markdown]
# We infer a slip in the table, and not in the model: the preprint's equations have the term, and
# the authors' later program has the same 12. Notebook 04 shows that the paper's results need it.

# %% [markdown]
# ### Exercise 4: write a few lines
#
# Write the rule of Table 7 yourself, for synapses. Use `varshney.edges` and `varshney.members`. The
# check tries DVA → AVE.


# %%
def mean_synapses(sender, receiver):
    """The entry of Table 7 for the synapses from one class onto another."""
    ...


# %% tags=["solution"]
def mean_synapses(sender, receiver):  # noqa: F811
    pre, post = varshney.members(sender), varshney.members(receiver)
    rows = varshney.edges.query("kind == 'chemical' and pre in @pre and post in @post")
    return rows["count"].sum() / min(len(pre), 2) / min(len(post), 2)


# %%
entry = table7.paper["DVA->AVE"]
exercises.check(
    lambda: mean_synapses("DVA", "AVE"),
    entry,
    "Add up the chemical rows whose pre is in the first class and whose post is in the second.",
    mistakes={
        "That is the sum. Halve it for each end that has more than one cell.": 2 * entry,
        "DVA is a single cell, so only one end is halved.": entry / 2,
        "Have you swapped pre and post?": 0,
    },
)

# %% [markdown] tags=["conclusion"]
# ## What we found
#
# A connectome says who contacts whom, and how often. It does not give the signs, and a small
# circuit can respond in opposite ways with the same wiring. Its weak connections also differ from
# animal to animal. From single cells we rebuilt the wiring table that later lessons use, and found
# that it omits PVC → Ef.

# %% [markdown]
# The last cell writes the figures and tables. It also counts the paper's **claims**, here the
# entries of its table, by how well we reproduce them.

# %%
run.finish()
