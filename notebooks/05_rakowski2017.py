# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A sign for every connection (Rakowski and Karbowski 2017)
#
# F. Rakowski and J. Karbowski (2017), *Optimal synaptic signaling connectome for locomotory
# behavior in Caenorhabditis elegans: Design minimizing energy cost*, PLoS Comput. Biol.
# 13(11):e1005834, [doi:10.1371/journal.pcbi.1005834](https://doi.org/10.1371/journal.pcbi.1005834).
# We rebuild Tables 1–4 and Figures 1–14.
#
# One neuron can excite one partner and inhibit another, since the receiver's **receptor** for the
# transmitter decides. So this paper gives each *connection* of the locomotion circuit its own sign.
# That makes too many circuits to try, and the authors bred them on 1024 threads of a cluster. Their
# winner has **every connection inhibitory**. We will find that fit again. **Is it really the
# best?**
#
# **You will learn to**
#
# - read a model in which a synapse is a conductance, and see what inhibition means there;
# - search a space that is too big to list, with differential evolution;
# - tell a local optimum from a global one;
# - measure how firmly the data fix a sign.
#
# You need the [2013 notebook](04_rakowski2013.ipynb), whose wiring and ablations are the same.
# Allow 120 minutes.

# %% [markdown]
# **On Colab or another hosted service**, install the package first, unless your lecturer has.
# Upload the project's zip file as `paper-lib.zip`, and run `%pip install ./paper-lib.zip` in a new
# cell.

# %% [markdown]
# ## Parameters
#
# The defaults are the published optimum (Tables 2 and 3), and the text describes the outputs there.
# Figures 3–14 follow every model parameter. The long searches follow `variant`, `cutoff` and
# `seed`.

# %% tags=["parameters"]
variant = "as_run"  # whose data and error bars: as_run or corrected
q_s = 0.039  # mS/cm², conductance of one synapse
q_e = 0.042  # mS/cm², conductance of one gap junction
x0 = 3.5  # µA/cm², size of the upstream input
c_ash = 0.5  # voltage of ASH, as a share of its threshold
f_ash = -0.8  # effect of ASH on the upstream input
eta = 2.0  # mV, noise in the choice of direction
excitatory = "none"  # connections such as AVA->Eb+PVC->Ef, or none, or all
inhibited_inputs = "AVA"  # interneurons with a negative input, or none
cutoff = 0.75  # connections of this many synapses or fewer are removed
seed = 0  # for the searches and the random circuits
scale = "quick"  # quick loads the long searches; paper redoes them (6 minutes on two fast cores)
workers = 0  # threads; 0 is one for each core
scheduler = ""  # address of a Dask scheduler for the long searches; empty is this machine
out = "runs"  # folder for figures, tables and claims
figure_width = 0  # mm, such as 85 for a journal's column; 0 is for a screen
figure_formats = "png+pdf"  # any of png, pdf and svg

# %%
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.special import expit

from paper_lib import exercises, notebook, rakowski2017
from paper_lib.rakowski2017 import study

run = notebook.Run("05_rakowski2017", globals(), study.CLAIMS)
setting, p = run.setting, SimpleNamespace(**run.setting)

# %% [markdown]
# ## 1. The data
#
# ### Figure 1: the wiring
#
# It is the wiring of 2013, with PVC → Ef. The seven neurons make 38 connections. The authors remove
# the dashed ones, whose counts are at or below a **cut-off**. That leaves 26 signs to find. The
# motor pools' own synapses are taken to excite.

# %%
run.figure("fig1", study.plots.wiring(study.wiring(), p.cutoff))

# %% [markdown]
# ### Figure 2: counts and their spread
#
# A class such as AVA is a left and a right cell, so a connection between two classes has four
# counts (two with DVA, which is single). We take them from the cell-level wiring of Varshney et al.
# (2011). The appendix says how we treat the motor pools.

# %%
counts, signs = run.table("connections", study.connections()), study.signs(**setting)
run.figure("fig2", study.plots.signed_matrix(counts, signs))

# %% [markdown]
# The colours are this run's signs, so by default the published ones.

# %% [markdown]
# ### The error bars
#
# The score, **SED**, is new. It measures each miss in units of that ablation's error bar (Eq. 10):
#
# $$\mathrm{SED} = \sqrt{\sum_\text{ablations}
#   \left(\frac{R_\text{model}-R_\text{worms}}{\text{error}}\right)^2}.$$
#
# So the error bars now matter, and the paper does not print them. The authors' public program has
# them. Beside those that follow from the 2013 data, its last nine are nearly the same numbers **in
# another order**.

# %% [markdown]
# Hence two variants, with one and the same circuit:
#
# | variant | forward fractions | error bars |
# |---|---|---|
# | `as_run` | the program's | the program's, in its order |
# | `corrected` | Table 2 of 2013 | each with its own ablation |
#
# `as_run` is our best guess at the published run.
#
# For a sense of scale, a model that missed every point by exactly one error bar would have
# SED $= \sqrt{18} = 4.24$.

# %% [markdown]
# ## 2. The model
#
# Voltages are now absolute, and each interneuron has two more currents. Calcium (Ca) flows in when
# the voltage is high, and raises it further. The calcium that builds up opens potassium (K)
# channels, which lower it again (Eqs. 1–4):
#
# $$C\frac{dV_i}{dt} = -g_L(V_i-V_L) - g_{Ca}m_i^2(V_i-V_{Ca})
#   - g_{KCa}\frac{[Ca]_i}{K_D+[Ca]_i}(V_i-V_K)$$
#
# $$\qquad - \sum_j q_e N^e_{ij}(V_i-V_j) - \sum_j q_s N^s_{ij}H(V_j)(V_i-E_{ij}) + X_i,$$
#
# $$\frac{d[Ca]_i}{dt} = -\frac{[Ca]_i}{\tau_{Ca}} - \frac{2 g_{Ca}m_i^2}{dF}(V_i-V_{Ca}), \qquad
#   X_i = \pm X_0\,(1 + f_\text{ash}H_\text{ash}).$$
#
# The sign of a connection is its reversal potential $E_{ij}$: 0 mV if it excites, and −50 mV if it
# inhibits. A synapse *pulls towards* that voltage. ASH is held at a fixed voltage, and the two
# pools have no calcium and no input. Six calcium levels and eight voltages make 14 equations. In
# plain NumPy, for the intact worm:

# %%
wiring = study.wiring().above(p.cutoff)
cells, w, g = np.array(wiring.names), p.q_s * wiring.synapses, p.q_e * wiring.gaps
excites = np.array([[signs.get(f"{pre}->{post}", 0) > 0 for pre in cells] for post in cells])
reversal = np.where(excites, 0, -50)
H_ash = expit(0.03 * (-90 * p.c_ash + 90))
X = p.x0 * np.where(np.isin(cells[1:7], p.inhibited_inputs), -1, 1) * (1 + p.f_ash * H_ash)


def velocity(t, state):
    V, Ca = np.r_[0, state[:8]], state[8:]  # ASH has no gap junctions, so it needs only its H.
    H = np.r_[H_ash, expit(0.08 * (V[1:] + 40))]
    dV = -0.0067 * (V + 60) + g @ V - g.sum(axis=1) * V - (w * (V[:, None] - reversal)) @ H
    I_Ca = -0.043 * expit((V[1:7] + 20) / 9) ** 2 * (V[1:7] - 120)
    dV[1:7] += I_Ca - 0.057 * Ca / (30 + Ca) * (V[1:7] + 90) + X
    return np.r_[dV[1:], -Ca / 150 + 2 * I_Ca / (0.5 * 9.648)]


# %% [markdown]
# Like the authors' program, we start every variable at 2 and wait 3000 ms. Compare the motor drive,
# `Ef` − `Eb`, with the package's fast solver.

# %%
prediction = study.predict(**setting)
if np.isnan(prediction.motor_drive.WT):
    print("A voltage runs away at these parameters, and SciPy would never finish.")
else:
    end = solve_ivp(velocity, (0, 3000), np.full(14, 2.0), "LSODA", rtol=1e-8, atol=1e-8).y[:, -1]
    print(f"SciPy {end[6] - end[7]:.3f} mV, fast solver {prediction.motor_drive.WT:.3f} mV")

# %% [markdown]
# ### Exercise 1: predict, then run
#
# Set `f_ash=0`, so that ASH no longer scales the input. Which ablations' motor drives will stay
# exactly as they are, and which way will the others go? Write your guess down, and check it with
# `study.motor_drive`.

# %%
# Your code here.

# %% tags=["solution"]
pd.DataFrame({"published": study.motor_drive(), "f_ash = 0": study.motor_drive(f_ash=0)}).round(1)

# %% [markdown] tags=["solution"]
# **Solution.** The four without ASH stay, because there $H_\text{ash} = 0$ and the factor
# $1 + f_\text{ash}H_\text{ash}$ is 1 already. In the other fourteen it rises from 0.36 to 1. Their
# inputs nearly triple, and each drive grows in the direction that it had.

# %% [markdown]
# ### From motor drive to behaviour
#
# The worm hops at random between forward, stopped and backward, and has to stop before it turns
# round. The rates depend on the motor drive $D$, a threshold $\Delta$ and the noise $\eta$ (Eqs. 5
# and 6).


# %%
def rates(D, delta, eta):
    """dP/dt = rates @ P for P = (forward, stopped, backward), in units of the basal rate."""
    go_forward, go_backward = np.exp((np.array([D, -D]) - delta) / (4 * eta))
    W = np.array([[0, go_forward, 0], [1 / go_forward, 0, 1 / go_backward], [0, go_backward, 0]])
    return W - np.diag(W.sum(axis=0))


def closed_form(D, delta, eta):
    """Eqs. 7 and 8."""
    weights = np.exp(np.array([D, delta, -D]) / (2 * eta))
    return weights / weights.sum()


# %% [markdown]
# Let a stopped worm run for a long time, at 100 random settings. It should end at the paper's
# closed form, and its forward fraction should be $R = 1/(1+e^{-D/\eta})$ (Eq. 9), whatever $\Delta$
# is.

# %%
gaps = []
for D, delta, noise in np.random.default_rng(run.seed).uniform((-8, 0, 1), (8, 5, 10), (100, 3)):
    P = expm(1000 * rates(D, delta, noise)) @ [0, 1, 0]
    gaps.append([abs(P - closed_form(D, delta, noise)).max(), P[0] / (1 - P[1]) - expit(D / noise)])
largest = pd.DataFrame({"largest_gap": np.abs(gaps).max(axis=0)}, pd.Index([7, 9], name="equation"))
run.table("master", largest.round(9))

# %% [markdown]
# So the *share of time* spent going forward is the sigmoid of 2013, now derived from rates of
# hopping. But the worms' $T_f$ and $T_b$ are not shares of time. Each is a **dwell time**, the mean
# length of one run. The paper takes the two to be in proportion. Are they, in its own model? A
# state's dwell time is one over the rate of leaving it.

# %%
example = {"D": 2.0, "delta": 1.0, "eta": 2.0}  # mV
leave_forward, _, leave_backward = -np.diag(rates(**example))
share_forward, _, share_backward = closed_form(**example)
print(f"A forward run lasts {leave_backward / leave_forward:.2f} times as long as a backward one.")
print(f"The worm spends {share_forward / share_backward:.2f} times as long going forward in all.")

# %% [markdown]
# They are not: the second ratio is the square of the first, $e^{D/\eta}$ against $e^{D/2\eta}$.
# Forward runs are both longer and more frequent. This does no harm to the fit, since to halve
# $\eta$ makes up for it exactly. It does change what the fitted $\eta$ means.
# [The next notebook](06_sign_consensus.ipynb) tests these rates against the worms' stops and
# reversals.

# %% [markdown]
# ### Not every circuit comes to rest
#
# The paper speaks of stationary states throughout. At the values that it prints, two of the 18
# circuits are still swinging after 3000 ms.

# %%
restless = ("DVA+PVC", "AVB+DVA+PVC")
courses = {f"Without {n}": study.time_course(n, 3000, **setting).iloc[::10] for n in restless}
run.figure("oscillation", study.plots.time_courses(courses))

# %% [markdown]
# DVA and PVC are AVE's main inhibitors. Without them, AVE's calcium current drives it up, the
# calcium opens potassium channels, and those pull it down again. What would a root finder say?
# `growth` is the rate at which a small disturbance grows, per second.

# %%
roots = pd.DataFrame({name: study.point_of_rest(name, **setting) for name in restless}).T
roots.assign(time_average=prediction.motor_drive).round(3)

# %% [markdown]
# The first circuit would settle, given half a minute or so. The second never does: its point of
# rest is unstable, and a root finder returns it without a word. We flag both, and score their time
# averages. Here that hardly changes the motor drive, since the pools feel little of AVE's swing.

# %% [markdown]
# ## 3. The published optimum
#
# ### Figure 3: theory against data

# %%
run.table("fit", prediction)
here = study.sed(**setting)
run.figure("fig3", study.plots.fit(prediction, here))

# %% [markdown]
# The pattern is right, but most triangles are too far forward, and only 5 of the 18 lie within
# their error bars, where the paper says that most do. SED is 6.88 where the paper has 5.36. Table 2
# is rounded. Could that be all? We will draw the figure again once we have a better guess.

# %% [markdown]
# ### Exercise 2: write a few lines
#
# Is an SED of 5.36 good? Compare it with a model that knows no biology, and predicts one and the
# same forward fraction for every ablation. Write `best_constant`, which finds the fraction with the
# lowest SED.
#
# Then try it on `prediction.data` and `prediction.error`. How much of the way from its SED to zero
# does the published fit get?


# %%
def best_constant(data, errors):
    """The one number that has the lowest SED from the array `data`."""
    ...


# %% tags=["solution"]
def best_constant(data, errors):  # noqa: F811
    return np.average(data, weights=1 / errors**2)


# %%
# Two made-up ablations. The first was measured twice as precisely.
exercises.check(
    lambda: best_constant(np.array([0.2, 0.8]), np.array([0.1, 0.2])),
    0.32,
    "Set the derivative of SED² to zero. You will get a weighted mean.",
    mistakes={
        "The plain mean ignores the error bars.": 0.5,
        "SED squares each error bar, so the weights must too.": 0.4,
        "A large error bar should give a small weight.": 0.68,
    },
    tolerance=0.005,
)

# %% tags=["solution"]
constant = best_constant(prediction.data, prediction.error)
baseline = np.linalg.norm((prediction.data - constant) / prediction.error)
gain = 1 - 5.36 / baseline
print(f"A constant {constant:.2f} has SED {baseline:.2f}. The paper gets {gain:.0%} of the way.")

# %% [markdown] tags=["solution"]
# **Solution.** The best constant is 0.76, with SED 12.46, and the published fit gets 57% of the way
# from there to zero. Zero is too much to ask, though: even the true model would miss each point by
# about one error bar, and score near 4.24. So the fit is a large gain on these data. But it takes
# 38 unknowns where the constant takes one, and a fit that free can follow noise.
# [The next notebook](06_sign_consensus.ipynb) predicts ablations that the fit has not seen, and
# there the gain is nearly all gone.

# %% [markdown]
# ### Tables 2–4: the six numbers
#
# Keep the signs, and let the six numbers slide downhill: first within the rounding of Table 2, and
# then anywhere in the ranges of Table 4.


# %%
table4 = run.table("table4", study.ranges())
run.table("table2", study.refits_beside_printed(run)).join(table4).fillna("")

# %% [markdown]
# Rounding explains only part of the gap. Set free, the numbers drift along a flat valley to SED
# 5.30, just under the published value.

# %% [markdown]
# Perhaps just one entry of Table 2 is off. Refit each number alone.

# %%
alone = run.table("one_refitted", study.refit_each_alone(**setting), digits=3)
mended = setting | {"f_ash": round(alone.refitted.f_ash, 2)}
alone

# %% [markdown]
# Refitting $f_\text{ash}$ alone, to −0.97, gives the published 5.36, and $c_\text{ash}$ alone does
# nearly as well. Both act through the factor $1 + f_\text{ash}H_\text{ash}$, which they lower from
# 0.36 to about 0.24. So we **infer** that the authors ran with a factor near that, and that Table 2
# misstates one of the two. Section 4 and the appendix put the guess to a test. We call this setting
# `mended`. Here is Figure 3 again, as we think that the authors saw it.

# %%
mended_fit = study.plots.fit(
    study.predict(**mended), study.sed(**mended), f"f_ash = {mended['f_ash']}"
)
run.figure("fig3_mended", mended_fit)

# %% [markdown]
# Now most predictions lie within their error bars, as the caption says. Since `mended` is only our
# guess, we go on at the printed values.
#
# With the error bars in their right order, these signs come nowhere near 5.36. So we infer too that
# the published value rests on the program's order.

# %%
corrected = setting | {"variant": "corrected"}
before, after = study.sed(**corrected), study.refit(**corrected).sed
print(f"corrected: SED {before:.2f}, and {after:.2f} after a refit")

# %% [markdown]
# ## 4. Around the optimum
#
# Each figure of this section changes one thing and holds the rest at this run's values.

# %% [markdown]
# ### Figure 4 and Table 3: the inputs

# %%
patterns = run.table("input_patterns", study.input_patterns(**setting))
run.figure("fig4", study.plots.input_patterns(patterns))

# %%
run.table("table3", study.inputs_beside_printed(patterns)).T

# %% [markdown]
# The best pattern is the paper's: every input excites but AVA's. Inhibiting AVE too is almost as
# good. The big steps in the figure come from AVB and DVA.

# %% [markdown]
# ### Figure 5: the cut-off
#
# Put all 38 connections back. Those above a cut-off inhibit, and the rest get random signs, 100
# times.

# %%
rng = np.random.default_rng(run.seed)
ensembles = run.table("cutoffs", study.cutoff_ensembles(rng, 100, run.workers, **setting))
run.figure("fig5", study.plots.cutoff_ensembles(ensembles))

# %% [markdown]
# The trend is as published. The paper takes the left end to be flat, and so drops the weakest
# twelve. But giving them random signs raises SED from 6.6 to about 10, so they are not harmless.
# Section 7 keeps them.

# %% [markdown]
# ### Figure 6: one sign at a time
#
# **Predict:** which does more harm, to make one connection excitatory, or all 26?

# %%
flips = run.table("flips", study.single_flips(**setting))
all_excitatory = study.sed(**setting | {"excitatory": "all"})
run.figure("fig6", study.plots.single_flips(flips, here, all_excitatory))

# %% [markdown]
# Three connections onto `Eb` stand out, and the paper concludes that AVA → Eb cannot be excitatory.
# Remember that, and notice a clue: making *all 26* excitatory does far less harm than flipping one
# of those three.

# %% [markdown]
# **Try it** (in a running notebook). Tick a box to make that connection excitatory. Start with AVA
# → Eb, and then see which other ticks undo the damage.

# %% tags=["nbval-ignore-output"]
study.widgets.connection_explorer(**setting)

# %% [markdown]
# ### Figures 7–9: input and conductances
#
# We had only the captions, so the ranges are our choice. Around a true optimum, each plot's lowest
# point has to be that optimum. The four maps share one colour scale.

# %%
settings = {"This run": setting, f"With f_ash = {mended['f_ash']}": mended}
by_input = {
    label: study.sed_over({"x0": np.linspace(0, 6, 61)}, run.workers, **s)
    for label, s in settings.items()
}
run.figure("fig7", study.plots.over_one(by_input, p.x0), by_input["This run"])

# %%
q = np.linspace(0, 0.07, 29)
by_conductance = {
    label: study.sed_over({"q_s": q, "q_e": q}, run.workers, **s) for label, s in settings.items()
}
run.figure("fig8", study.plots.over_two(by_conductance, (p.q_s, p.q_e)), by_conductance["This run"])

# %%
spans = {"A  Wide": np.linspace(0, 0.5, 21), "B  Near": np.linspace(0, 0.1, 21)}
by_calcium = {
    label: study.sed_over({"g_ca": g, "g_kca": g}, run.workers, **setting)
    for label, g in spans.items()
}
run.figure("fig9", study.plots.over_two(by_calcium, (0.043, 0.057)), by_calcium["A  Wide"])

# %% [markdown]
# At the printed values the lowest points lie well away. With the mended $f_\text{ash}$ they fall
# next to the published $X_0$, $q_s$ and $q_e$, though we fitted none of those. In Figure 9, the fit
# falls off a cliff once the calcium conductance passes the potassium one.


# %% [markdown]
# ### Exercise 3: break the model
#
# Remove the calcium and potassium currents, with `study.sed_over({"g_ca": [0], "g_kca": [0]})`. How
# much worse is the fit? Add a list of values for `"x0"`, and see whether the input can make up for
# the loss.

# %%
# Your code here.

# %% tags=["solution"]
inputs = {"x0": np.arange(1.5, 4.1, 0.5)}
passive = study.sed_over(inputs | {"g_ca": [0], "g_kca": [0]}).set_index("x0").sed
pd.DataFrame({"with": study.sed_over(inputs).set_index("x0").sed, "without": passive}).T.round(2)

# %% [markdown] tags=["solution"]
# **Solution.** At the published input of 3.5, SED rises from 6.88 to 8.29. At 2.5 it is back to
# 6.69, where the full model has 6.21. So the two currents add little to the fit: a passive circuit
# with a weaker input does nearly as well.

# %% [markdown]
# ## 5. Inside the circuit
#
# ### Figures 10 and 11: voltage and calcium
#
# A cell has the same mark in both. Calcium spans several powers of ten, so its axis is logarithmic.

# %%
activity = study.activity(**setting)
run.table("voltages", activity.voltage)
run.figure(
    "fig10",
    study.plots.by_ablation(activity.voltage, activity.settled, "voltage (mV)", "linear"),
    activity,
)

# %%
run.table("calcium", activity.calcium)
run.figure(
    "fig11", study.plots.by_ablation(activity.calcium, activity.settled, "calcium (µM)", "log")
)

# %% [markdown]
# Calcium follows voltage, and losing ASH spreads the cells out, as the paper says. Look at AVA and
# `Eb`: they stay within 2 mV of −50 mV, the reversal potential of inhibition. Their many synapses
# clamp them there. The motor drive is then just how far AVB and PVC can lift `Ef`.
#
# A real AVA can sit much higher. Roberts et al. (2016,
# [doi:10.7554/eLife.12572](https://doi.org/10.7554/eLife.12572), Figure 2B) show one that dwells at
# −17 and −32 mV when no current is injected. Nothing in the fit asks for the right voltages.

# %% [markdown]
# ### Figure 12: the balance of currents
#
# At rest the currents into a cell must cancel, which is a check on the solver too.

# %%
imbalance = activity.currents.sum(axis=1).abs().groupby("ablation").max()
assert (imbalance[activity.settled] < 1e-5).all()
run.table("currents", activity.currents.round(3))  # An oscillation blurs the later digits.
run.figure("fig12", study.plots.current_balance(activity))

# %% [markdown]
# In the intact worm (top left), the two large positive currents that are not inputs flow into AVA
# and `Ef`. The paper calls them synaptic. We find that they come through gap junctions, and `Ef`'s
# could not be otherwise: it is above −50 mV, where an inhibitory synapse can only pull it down.

# %% [markdown]
# ### Figures 13 and 14: where the currents flow
#
# The captions do not name the ablated circuits, so these are our choice. First the gap junctions,
# with arrows the way that positive charge moves:

# %%
run.figure("fig13", study.plots.gap_currents(activity, ["WT", "ASH", "AVA", "AVB+PVC"]))

# %%
run.figure("fig14", study.plots.synaptic_currents(activity, ["WT", "ASH+AVB"], p.excitatory))

# %% [markdown]
# The strongest gap junction currents are the paper's, AVB to `Ef` and PVC to AVA. The synaptic ones
# are not. The paper names AVA → Eb and AVD → AVA, the thickest arrows among the counts, but their
# currents are thin. A current is a conductance times a distance from the reversal potential, and
# those two targets sit on it. Inhibition that holds a cell still, while passing next to no current,
# is called *shunting*.

# %% [markdown]
# ### Do rival cells take turns?
#
# In moving worms, AVB's calcium falls when that of AVA or AVE rises, and the paper sees its mutual
# inhibition in that. Let each input vary by itself, by 10%, and correlate the steady voltages.

# %%
study.vary_inputs(run).corr().loc[["AVB"], ["AVA", "AVE"]].round(2)

# %% [markdown]
# They do not take turns. Inhibition cannot lower an AVA that already sits at its reversal
# potential, and gap junctions pull it along with AVB. Inputs that took turns could still make the
# cells do so. The paper does not say what moves them, so this test is ours, and gives no verdict.

# %% [markdown]
# ## 6. The search
#
# There are six numbers, six input signs and 26 connection signs to find. Write each as a **gene**
# from 0 to 1, where above ½ means a sign of +. **Differential evolution** keeps a pool of 35
# candidates. Each meets a rival, which is a copy of itself with 20% of its genes taken from $a +
# F\,(b - c)$, where $a$, $b$ and $c$ are others in the pool. The better of the two stays.


# %%
def generation(pool, score, rng):
    """The next `pool[candidate, gene]`. `score` gives a number for each row, and less is better."""
    size, genes = pool.shape
    three_others = np.arange(size) + 1 + rng.random((size, size - 1)).argsort()[:, :3].T
    a, b, c = pool[three_others % size]
    mutant = a + rng.uniform(0.4, 0.9, (size, 1)) * (b - c)
    mutant = np.where((mutant < 0) | (mutant > 1), (pool + (mutant > 1)) / 2, mutant)
    rivals = np.where(rng.random(pool.shape).argsort() < round(0.2 * genes), mutant, pool)
    return np.where((score(rivals) <= score(pool))[:, None], rivals, pool)


# %% [markdown]
# The range of $F$, and what happens to a gene that leaves its range, are our assumptions. Try it on
# a toy, whose best candidate has every gene at 0.3, and run the package's step beside it.


# %%
def toy_score(pool):
    return np.linalg.norm(pool - 0.3, axis=1)


for name, step in {"ours": generation, "package": study.generation}.items():
    rng = np.random.default_rng(run.seed)
    first = pool = rng.random((35, 38))
    for _ in range(300):
        pool = step(pool, toy_score, rng)
    print(f"{name}: from {toy_score(first).min():.3f} to {toy_score(pool).min():.3f}")

# %% [markdown]
# The paper evolves several pools apart. These **islands** pass on their best every 30 generations,
# until they stall. We add two things. Our islands start with different shares of excitatory signs,
# all drawn at random. And we **polish** each island's winner: flip a sign, refit the six numbers,
# and keep the flip if it helps.
#
# Here is a small search of the real problem, live. **Predict:** how near will three islands get to
# the cluster's 5.36?

# %%
run.figure("evolution", study.plots.progress(*study.small_search(run)))

# %% [markdown]
# These few seconds beat the published fit, with quite other signs.
#
# A full search has 16 islands. From each of five seeds there is one with free signs, and one in
# which all 26 have to inhibit.


# %%
both = run.table("searches", study.five_seeds(run))
study.in_brief(both.loc[p.variant]).set_index("signs").drop(columns=["lowest_mV", "highest_mV"])

# %% [markdown]
# Held inhibitory, the searches end a little below the published 5.36. They get there by inhibiting
# AVE's input too, as a third of the paper's Table 1 does.
#
# Set free, **all five seeds find the same circuit, with SED 3.62 and 20 of its 26
# connections excitatory**. The evolution beats 5.36 every time, even
# before polishing. So all-inhibitory is at best a **local optimum** of the authors' own problem:
# better than its neighbours, but not the best. Three of the winner's numbers are at the edge of
# their range, so do not read them as measurements. Now with the error bars in their right order:

# %%
study.in_brief(both.loc["corrected"]).set_index("signs").drop(columns="sed_unpolished")

# %%
free = both.query("signs == 'free'")
labels = free.index + ", seed " + free.seed.astype(str)
run.figure("signs_found", study.plots.signs_found(free.set_axis(labels), flips.index))

# %% [markdown]
# Under `corrected` too, every free search beats every all-inhibitory one. But the seeds disagree,
# and four drive a cell below −200 mV, which the model allows and no neuron could bear. Without
# those, the best SED is 5.53, against 6.83 for all-inhibitory. That is seed 4, which finds the
# winner of `as_run`, with voltages between −68 and 17 mV. How does that circuit work?

# %%
winner = setting | study.best_setting(both.loc[p.variant])
case = f"Best free fit of {p.variant}"
run.figure("best_fit", study.plots.fit(study.predict(**winner), study.sed(**winner), case))
study.activity(**winner).voltage.loc[["WT"]].round(0)

# %% [markdown]
# It is the published circuit in a mirror. There, inhibition clamped `Eb` at −50 mV. Here excitation
# clamps it near 0 mV, and `Ef` again floats a little above. Behaviour depends only on `Ef` − `Eb`,
# so it can hardly tell the two apart. One flipped sign breaks the clamp, which explains Figure 6:
# it maps the walls of one valley, and cannot see the next.

# %% [markdown]
# ### Exercise 4: an open question
#
# The published circuit and ours predict much the same behaviour, but not the same voltages. Which
# one recording would tell them apart best?

# %% [markdown] tags=["solution"]
# **Solution.** Record the voltage of a backward motor neuron in an intact worm. The published
# circuit clamps `Eb` near −50 mV and ours near 0 mV, a gap far larger than any between their motor
# drives. A sharper test is to stimulate AVA meanwhile, and find the voltage at which the synaptic
# current reverses. That measures the sign itself, but the gap junctions between the two cells would
# have to be blocked first.

# %% [markdown]
# ### Table 1: reshuffled connectomes
#
# Does the result depend on the exact counts? Give each connection one of its three values in Figure
# 2 at random, do that 100 times, and keep the 30 connectomes whose total is nearest the original's.
# We assume that the cut-off applies to the means, so the same 26 signs are sought in each.

# %%
shuffled = study.reshuffled(run)
table1 = run.table("table1", study.reshuffled_beside_printed(shuffled))
run.figure("reshuffled", study.plots.reshuffled(table1))

# %% [markdown]
# The draws are random, so we compare sorted lists, and `table1.csv` has the rows. Held inhibitory,
# our fits lie just below the paper's better ones, and lack its tail of runs that got stuck. Set
# free, every connectome has a better fit and none is all-inhibitory: from 4 to 19 connections
# excite. So the winner does depend on the exact counts.

# %% [markdown]
# ### How an encoding can steer the search
#
# Why did the authors' search end all-inhibitory, time after time? Their public optimiser packs the
# 26 signs into the bits of **one whole number**, with 0 for inhibitory. Evolution then does
# arithmetic on that number, and a result outside its range is clamped to the nearest end.
# **Predict:** how often will it land on 0, one value in 67 million?

# %%
a, b, c = np.random.default_rng(run.seed).integers(2**26, size=(3, 100_000))
packed = np.clip(a + 0.9 * (b - c), 0, 2**26 - 1).astype(int)
print(f"{np.mean(packed == 0):.0%} of mutants have every connection inhibitory")

# %% [markdown]
# So that one circuit is tried again and again, with ever new values of the other genes. So is the
# all-excitatory one, at the other end. Any other pattern of signs is scrambled by the next
# subtraction before its numbers can be tuned.
#
# Is that what decides? Relabel the bits: reverse a random half of them before they are read. The
# circuits and their scores stay the same, but the ends of the range now mean two arbitrary
# circuits. We run the scheme both ways from the same first genes, from 20 seeds and on 10
# reshuffled connectomes. Each run has 12 islands and 90 generations, and no polishing.


# %%
ends = run.table("encoding", study.both_encodings(run))
run.figure("encoding", study.plots.encodings(study.first_trials(run), ends))
ends.assign(all_inhibitory=ends.n_excitatory == 0).groupby(["counts", "bits"]).agg(
    runs=("run", "size"), all_inhibitory=("all_inhibitory", "sum"), lowest_sed=("sed", "min")
).round(2)

# %% [markdown]
# With plain bits **all 30 runs end all-inhibitory**, and those on the mean counts end next to the
# published 5.36. Relabelled, **none does**. The encoding is a prior that nobody wrote down. To
# catch one, change what should not matter, and see whether the answer follows.
#
# But the encoding does not choose alone. It offers all-excitatory just as often, and the data turn
# that down. And the relabelled run ends worse than the plain one in 29 of 30 pairs. So we **infer**
# only that the encoding led the authors to a good circuit, and hid the better ones. We wrote the
# scheme from a description of their program, and do not know that the published runs used it.

# %% [markdown]
# ### Does inhibition save energy?
#
# The paper's title says so, but it computes no cost. By Joule's law, a channel with conductance
# $g$ and reversal potential $E$ turns the power $g\,(V-E)^2$ into heat, and the cell's ion pumps
# must make that good. We add it up over every channel and gap junction of the intact circuit. The
# SPM toolbox takes the same sum as a model neuron's energy (`spm_gx_hh`), though other measures are
# in use. We fixed this one before computing anything.
#
# Two or three winners would be a poor sample. So we gather **many** fits of the run's problem, with
# different signs, that rest between −150 and +50 mV. They are the optima of new islands, and
# circuits a few flips away from the two best, refitted.


# %%
heat = study.heat(run, both, shuffled)
run.table("energy", heat, digits=3)
panels = {"A  Many fits": "many", "B  Corrected": "corrected", "C  Reshuffled": "reshuffled"}
run.figure("energy", study.plots.costs({title: heat.loc[k] for title, k in panels.items()}))

# %% [markdown]
# **Heat buys fit.** In panel A, the best circuit gives off some 60 times as much as the
# all-inhibitory one, whose cells sit near the reversal potential of their synapses, and below the
# voltages that open the calcium channels. Of the 61 mixed circuits that fit about as well or
# better, 60 cost more. So the paper is right about the trend. But all-inhibitory is no special
# point on it: a sign or two can be flipped at little cost, and 6 of all 115 mixed circuits are
# cheaper. The authors' own numbers give 0.15 µW/cm², nearly twice what our refit of their signs
# does.
#
# Of the many fits, 8 do not settle. They count with their mean state, so their costs are rough. The
# model leaves out the cost of the inputs and of making transmitter, and our fits are no random
# sample of the good ones.

# %% [markdown]
# ## 7. Beyond the paper: all 38 connections
#
# The authors judged this search infeasible. We run it, and then ask of each connection: how much
# worse is the best fit if its sign is forced the other way **and everything else is refitted**?
# That is the question that Figure 6 seems to answer, but there nothing else could adapt. We start
# from four new searches and from the fits above.


# %%
winners, costs = study.forced_signs(run, both)
study.in_brief(winners)

# %%
run.table("sign_costs", pd.concat(costs, names=["variant"]))
run.figure("sign_costs", study.plots.sign_costs(costs))

# %% [markdown]
# With the weak connections back, the winner changes again. It is now mostly inhibitory, with 7 or
# 12 of the 38 excitatory, and under `as_run` two thirds of its circuits never settle.
#
# No sign is worth much. AVA → Eb raised SED by 47 in Figure 6, and here by 0.2. Bars of equal
# length share one rival circuit, in which all those signs are reversed together. No bar passes 1,
# and the two variants do not agree on the firmest. Each bar rests on the best fits that we *found*:
# a longer search could shorten it, or find a new winner. We know that there is one under `as_run`,
# since our first release found an SED of 3.20. So do not lean on the order.

# %% [markdown]
# ## Appendix: the page against the program
#
# The lesson is over, and you may skip to the last section. This part is for readers who want to
# check us.

# %% [markdown]
# ### The counts of Figure 2
#
# A motor pool has many cells, and the paper does not say how it treats them. We let the pool's
# ventral and dorsal class stand for the two cells (VB and DB for `Ef`, VA and DA for `Eb`), because
# that gives the published means. We assume the sample standard deviation, and stop at zero. All the
# means but one are those of the 2013 table. The model keeps that table's value, as the authors'
# program does.

# %%
counts.merge(study.wiring().edges()).query("kind == 'chemical' and mean != count")

# %% [markdown]
# ### The two orders of the error bars

# %%
pd.DataFrame({name: study.predict(variant=name).error for name in ("as_run", "corrected")}).round(3)

# %% [markdown]
# ### The authors' program
#
# `as_run` is not that program as it stands. The program divides by each error and not its square,
# holds $\eta$ to whole numbers, and ships other synaptic thresholds and slopes. In those three
# things we follow the paper.
#
# We have its motor drives for 30 parameter sets and all 18 ablations, run with the paper's
# thresholds and slopes, except where a circuit did not settle or depended on the start. Here they
# test our solver.

# %%
gaps_in_mV = study.gaps_to_program(run)
print(f"{gaps_in_mV.count().sum()} values, and the largest gap is {gaps_in_mV.max().max():.3f} mV")

# %% [markdown]
# ### Was it the mended setting?
#
# Here are five things that the paper says of its optimum, beside what each setting gives.


# %%
def evidence(s):
    fit, base = study.predict(**s), study.sed(**s)
    return {
        "SED": base,
        "predictions within their error bar": (abs(fit.theory - fit.data) <= fit.error).sum(),
        "circuits that do not settle": (~fit.settled).sum(),
        "SED grows by, if AVA->Eb excites": study.sed(**s | {"excitatory": "AVA->Eb"}) / base,
        "SED grows by, if all excite": study.sed(**s | {"excitatory": "all"}) / base,
    }


said = ["5.36", "most", "none mentioned", "about 10", "about 3"]
table = pd.DataFrame({label: evidence(s) for label, s in settings.items()})
table.map("{:.3g}".format).assign(paper=said)

# %% [markdown]
# The mended setting gives what the paper says, though the last line only roughly. The authors' own
# circuit probably did not oscillate.

# %% [markdown]
# ### Where we differ
#
# Here is every claim that we do not reproduce. The tests of worded statements, and the `close`
# bands, are our own reading of the paper. `claims.csv` says of each whether we fixed it before or
# after we saw its result.

# %%
run.misses()

# %% [markdown] tags=["conclusion"]
# ## What we found
#
# **We have the authors' circuit.** With the paper's thresholds their program gives our motor
# drives, and their signs give their SED after a refit. We infer that the order of the error bars,
# and an entry of Table 2, stand between the page and the published SED.
#
# **The main conclusion does not follow from the fit.** All-inhibitory is not the best circuit, with
# either set of error bars, on any reshuffled connectome, or without the cut-off. We infer that the
# authors' encoding of the signs helped their search to it. Nor do we claim that our circuits are
# the truth. With 38 unknowns for 18 data points, very different circuits fit about as well as the
# error bars allow. The next notebook asks what such freedom is worth.
#
# **Inhibition is cheap.** Under `as_run`, 60 of the 61 mixed circuits that fit as well give off
# more heat. The paper computes no cost, so that measure and that sample of circuits are ours. The
# heat, and the chloride receptors that the paper cites, are reasons to prefer inhibition that the
# fit does not touch. We have not checked those sources.

# %% [markdown]
# Each verdict below is computed from the paper's **claims**: its numbers and statements, set beside
# ours. A claim is *independent* unless we used it to infer something, or it follows from others
# or repeats them.

# %%
run.findings()

# %% [markdown]
# ## A question that the paper did not ask
#
# A real worm that has been startled goes on backing for seconds. **Can a brief push flip this
# circuit into reverse, and leave it there?** Inject 20 µA/cm² into AVA for a fifth of a second, as
# light would in an optogenetic experiment. The circuit starts from its steady state. The figure
# shows each cell's voltage, then the motor drive $E_f - E_b$ (the forward pool's voltage less the
# backward pool's), and last the current.

# %%
pulse = pd.Series({500: 20.0, 700: 0.0})  # from each time (ms) on, the current (µA/cm²)
pushed = rakowski2017.time_course("WT", inject={"AVA": pulse}, from_steady_state=True, **setting)
run.figure("pulse", rakowski2017.plot(pushed.iloc[::5]))
(pushed.Ef - pushed.Eb)[[499, 699, 720, 1500]].to_frame("Ef − Eb (mV)").T.round(1)

# %% [markdown]
# The motor drive reverses while the current flows, and is back within 20 ms of its end. Although
# the cells inhibit each other, this circuit does not remember the push. The length of a run has to
# come from elsewhere, which in this model is the noise $\eta$.

# %% [markdown]
# Ask your own next: `help(rakowski2017)` lists what you can change. The equations are in
# `paper_lib/rakowski2017/model.py`, and the fast kernel is in `kernel.py` beside it. `reference.py`
# has its SciPy twin.

# %% [markdown]
# The last cell writes the figures, the tables and `claims.csv`, and counts every claim.

# %%
run.finish()
