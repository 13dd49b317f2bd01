# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # From a membrane to a decision (Rakowski et al., preprint)
#
# F. Rakowski, J. Srinivasan, P. W. Sternberg and J. Karbowski, *Synaptic polarity of the
# interneuron circuit controlling C. elegans locomotion*. This is the undated preprint of
# [doi:10.3389/fncom.2013.00128](https://doi.org/10.3389/fncom.2013.00128). We rebuild its Tables
# 1–6 and Figures 1–4, under its own numbering.
#
# A worm crawls forward, backs up, and crawls on. A few interneurons make that choice. **Can we read
# their signs from how worms move after some of them are destroyed?**
#
# That takes a model that leads from synapses to behaviour. The preprint builds one step by step,
# with equations that the journal article leaves out of its text, so we start here.
#
# **You will learn to**
#
# - reduce a conductance-based membrane to a simple network equation, and measure what that costs;
# - integrate the network, and see why gap junctions limit the time step;
# - turn two voltages into the odds of moving forward;
# - test a printed parameter against the results printed beside it.
#
# You need first-order differential equations and a little NumPy. Allow 60 minutes.

# %% [markdown]
# **On Colab or another hosted service**, install the package first, unless your lecturer has.
# Upload the project's zip file as `paper-lib.zip`, and run `%pip install ./paper-lib.zip` in a new
# cell.

# %% [markdown]
# ## Parameters
#
# The text describes the outputs at these defaults. Two of them depart from the preprint's text:
# `theta`, which section 7 explains, and `variant`, which the next notebook does.

# %% tags=["parameters"]
variant = "as_run"  # as_run, as_printed or corrected
sigma = 8.0  # mV, extra drive of a strong input
kappa = 0.6  # voltage of ASH, as a share of theta
q_s = 0.1  # nS, conductance of one synapse
q_e = 0.1  # nS, conductance of one gap junction
eta = 1.05  # mV, noise in the choice of direction
strong_input = "AVB+PVC"  # interneurons with a strong input, or none
theta = 45.0  # mV above rest, half opens a synapse (the preprint prints 40)
seed = 0  # for the simulated choices
scale = "quick"  # quick or paper; the same here, as there is no long search
workers = 0  # threads; 0 is one for each core
scheduler = ""  # address of a Dask scheduler for the long searches; empty is this machine
out = "runs"  # folder for figures, tables and claims
figure_width = 0  # mm, such as 85 for a journal's column; 0 is for a screen
figure_formats = "png+pdf"  # any of png, pdf and svg

# %%
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd

from paper_lib import exercises, notebook, rakowski2013
from paper_lib.rakowski2013 import study

run = notebook.Run("03_rakowski2013_preprint", globals(), study.PREPRINT_CLAIMS)
setting, p = run.setting, SimpleNamespace(**run.setting)

# %% [markdown]
# ## 1. The experiment: Table 1
#
# The authors **ablated** neurons, destroying them with a laser in young larvae, and later filmed
# the animals. The table has the mean length in seconds of a forward run, a backward run and a stop,
# and the **reversals** (switches to backward) per minute, each with its standard error. `WT`, for
# wild type, is the control.
#
# The model has to explain one number in each row, the **forward fraction** $T_f/(T_f+T_b)$.

# %%
data = run.table("table1", study.ablations())
data.round(3)

# %% [markdown]
# The textbook says that AVB and PVC drive forward motion, and AVA, AVD and AVE backward motion. Yet
# losing PVC makes forward runs *longer*, and losing AVA cuts them from 9 s to 0.7 s. One cell, one
# job will not do. The preprint calls that drop tenfold, and it is nearer 13.

# %% [markdown]
# ## 2. The circuit: Table 6 and Figure 1
#
# This is the locomotion circuit of the [first lesson](00_connectome.ipynb), as the preprint prints
# it. Each entry is the mean number of synapses from the column's cell onto the row's, with gap
# junctions in brackets.

# %%
run.table("table6", study.wiring_beside_printed())
study.wiring(as_printed=True).matrix()

# %% [markdown]
# The preprint also writes out every cell's equation, term by term (Eqs. 6–13), so the same wiring
# stands in it twice. Does each term have a count in the table?

# %%
study.missing_terms(study.wiring(as_printed=True))

# %% [markdown]
# One does not. It is PVC → Ef, the missing 12 that we found from the single cells. We put it back.

# %%
wiring = study.wiring()
run.figure("fig1", study.plots.circuits(wiring, removed=("ASH", "AVB")))

# %% [markdown]
# Note the two thick dashed lines: gap junctions tie AVA to `Eb` and AVB to `Ef`. They pull each
# pool towards its interneuron's voltage whatever the signs of the synapses, so even a circuit with
# no excitatory synapse can drive the muscles.

# %% [markdown]
# ## 3. From the membrane equation to Eq. 4
#
# A neuron's membrane stores charge like a capacitor of area $S$, and leaks it. Current also flows
# through synapses and gap junctions. Each current is a **conductance** $g$ (one over a resistance)
# times a difference of voltages. So a synapse pulls the cell towards its **reversal potential**
# $V_s$ (Eq. 1):
#
# $$CS\frac{dV_i}{dt} = -g_LS\,(V_i-V_r) - \sum_j g_{s,ij}H_0(V_j)\,(V_i-V_{s,j})
#   - \sum_j g_{e,ij}\,(V_i-V_j).$$
#
# **Step 1: measure voltage from rest,** $v = V - V_r$ with $V_r = -40$ mV. A synapse opens
# gradually as its sender's voltage rises (Eqs. 2 and 5), with steepness $\gamma = 0.15$/mV. The
# value of $\gamma$ is in the journal version only.
#
# $$H(v) = \frac{1}{1+e^{-\gamma(v-\theta)}}$$


# %%
def H(v):
    return 1 / (1 + np.exp(-0.15 * (v - p.theta)))


H(np.array([0, 10, p.kappa * p.theta, p.theta])).round(4)

# %% [markdown]
# At rest a synapse is about a thousandth open. ASH is held at $\kappa\theta$ = 27 mV, and opens 6%.
#
# **Step 2: use a symmetry.** Excitatory synapses reverse at 0 mV and inhibitory ones at −80 mV,
# both $A$ = 40 mV from rest. So the driving force is $\epsilon_j A - v_i$, where the sign
# $\epsilon_j$ is +1 if neuron $j$ excites and −1 if it inhibits. These signs are the unknowns of
# the whole study.
#
# **Step 3: divide by the leak** $g_LS$. With $\tau = C/g_L$ this is Eq. 3:
#
# $$\tau\frac{dv_i}{dt} =
#   -\Big[1 + \underbrace{\sum_j \frac{w_{ij}}{A} H(v_j)}_{\text{shunt}}\Big]v_i
#   + \sum_j \epsilon_j w_{ij}H(v_j) - \sum_j g_{ij}(v_i-v_j).$$
#
# Conductances are contact counts $N$ times the conductance $q$ of one contact, so
# $w_{ij} = A\,q_sN_{s,ij}/g_LS$ and $g_{ij} = q_eN_{e,ij}/g_LS$. The preprint takes a membrane
# resistance of 150 kΩ cm² and an area of 15 × 10⁻⁶ cm².

# %%
A, leak = 40, 15e-6 / 150e3 * 1e9  # mV, nS
print(f"Leak {leak:g} nS. Each nS of contact gives w = {A / leak:g} mV, or g = {1 / leak:g}.")

# %% [markdown]
# Those are the preprint's 0.1, 400 and 10.
#
# **Step 4: drop the shunt.** Open synapses also make the membrane leakier. The authors argue that
# this is small because $H$ is, and what remains is Eq. 4.
#
# Try that on a toy: one cell with three inhibitory synapses from ASH. Its steady voltage is $-wH$
# without the shunt, and $-wH/(1 + wH/A)$ with it.

# %%
ash = pd.Series([0, 15, 27, 45, 60], name="ASH (mV)")
wH = 3 * A * p.q_s / leak * H(ash.set_axis(ash))
pd.DataFrame({"shunt": wH / A, "Eq. 3": -wH / (1 + wH / A), "Eq. 4": -wH}).round(2)

# %% [markdown]
# The two agree while ASH is well below threshold. Above it, Eq. 3 levels off short of the reversal
# potential, as a real cell must, while Eq. 4 runs straight past −40 mV. We will measure the shunt
# in the full circuit once we can solve it.

# %% [markdown]
# ## 4. The network: Eqs. 6–13
#
# The preprint's eight equations are Eq. 4 written out for six interneurons and two pools, with two
# additions:
#
# $$\tau\frac{dv_i}{dt} = -v_i + \sum_j \epsilon_j w_{ij}H(v_j)
#   + \sum_j \epsilon_i^2\epsilon_j^2\,g_{ij}(v_j-v_i) + X_i.$$
#
# - Each interneuron gets a steady input from the rest of the worm, $X_i = x_0 + \sigma z_i$, with
#   $x_0$ = 2 mV. It is strong if $z_i = 1$ and weak if $z_i = 0$.
# - To ablate a cell, set its $\epsilon$ to 0. That silences its synapses and, through $\epsilon^2$,
#   cuts its gap junctions.
#
# The pools have no input $X$ and their synapses excite. ASH has no equation, as it is held fixed.

# %%
cells = np.array(wiring.names)
w, g = A * p.q_s / leak * wiring.synapses, p.q_e / leak * wiring.gaps
X = 2.0 * np.isin(cells, study.INTERNEURONS) + p.sigma * np.isin(cells, p.strong_input)
rest = np.where(cells == "ASH", p.kappa * p.theta, 0)


def velocity(v, epsilon):
    gap = g * np.outer(epsilon**2, epsilon**2)
    change = -v + w @ (epsilon * H(v)) + gap @ v - gap.sum(axis=1) * v + X
    return np.where(cells == "ASH", 0, change)


# %% [markdown]
# The authors integrate with a second-order Runge–Kutta method. We assume the midpoint rule: take
# half a step, read the slope there, and use it for the whole step. The preprint gives no value for
# $\tau$, and steady states do not depend on it, so time is in units of $\tau$.


# %%
def integrate(epsilon, dt=0.001, duration=20):
    v = rest
    for _ in range(round(duration / dt)):
        v = v + dt * velocity(v + dt / 2 * velocity(v, epsilon), epsilon)
    return pd.Series(v, cells)


# %% [markdown]
# Let all seven neurons inhibit, and compare the end point, the **steady state**, with the package's
# fast solver. The equations exactly as written above are its `corrected` variant.

# %%
by_hand = integrate(epsilon=np.array([-1, -1, -1, -1, -1, -1, -1, 1, 1]))
fast = study.steady_voltages(1, **setting | {"variant": "corrected"}).loc["WT"]
pd.DataFrame({"our RK2": by_hand, "fast solver": fast}).T.round(4)

# %% [markdown]
# They agree. From here on we use the `variant` of the parameters cell. By default that is `as_run`,
# which gives the published numbers and differs from these equations in one term for AVA.
#
# Seven neurons have $2^7 = 128$ sign **combinations**. To number one, write ASH, AVA, AVB, AVD,
# AVE, DVA, PVC as a binary number with 1 for excitatory, and add 1. So combination 1 is all
# inhibitory, and in combination 17 only AVB excites.
#
# Here is the whole path of combination 1 from rest, in the intact circuit and without ASH.

# %%
intact, without_ash = (study.time_course(1, name, **setting).iloc[::2] for name in ("WT", "ASH"))
run.figure("time_courses", study.plots.time_courses({"Intact": intact, "No ASH": without_ash}))

# %% [markdown]
# Everything settles within a few time constants. Each pool (black) rides just below its interneuron
# (purple). Removing ASH releases the cells that it inhibited, and the forward pool's lead widens.
#
# The curves look slow, but the step has to be short. Gap junctions pull AVA and `Eb` together more
# than 50 times faster than the leak acts, and the midpoint rule is stable only while the step times
# that rate is below 2. Here is `Eb` at time 2, at the published conductances:

# %%
for dt in (0.01, 0.02, 0.04):
    # time_course warns of a step that is too long. Here we take one on purpose.
    with warnings.catch_warnings(action="ignore"):
        path = study.time_course(duration=2, dt=dt)
    print(f"step {dt}: {path.Eb.iloc[-1]:.3g} mV")

# %% [markdown]
# Such equations are called *stiff*. The fast solver uses an implicit method, which has no such
# limit.

# %% [markdown]
# ### How big is the shunt?
#
# Now we can measure the dropped term, at the steady state of every cell in all 18 circuits.

# %%
shunts = run.table("shunting", study.shunts(1, **setting))
run.figure("shunting", study.plots.shunts(shunts))

# %% [markdown]
# It is usually a few per cent of the leak, but reaches 20% in the cells that ASH inhibits most. We
# will see below whether that changes the fit.

# %% [markdown]
# ### Exercise 1: write a few lines
#
# Write `shunt(v)`, the term that is marked in Eq. 3, for all nine cells at once. You have `w`, `H`
# and `A`.
#
# Then compare the last rows of `study.time_course(duration=12, variant="corrected")` with and
# without `shunting=True`. How far does AVD move, and how far the motor drive? Why are the two so
# different?


# %%
def shunt(v):
    """Each cell's open synaptic conductance as a share of its leak, at the nine voltages v."""
    ...


# %% tags=["solution"]
def shunt(v):  # noqa: F811
    return w @ H(v) / A


# %%
shares = study.shunts(1, **setting | {"variant": "corrected"}).loc["WT"]
shares = shares.reindex(cells, fill_value=0)  # Nothing synapses onto ASH.
exercises.check(
    lambda: shunt(fast.to_numpy()),
    shares,
    "Row i of w holds the synapses onto cell i. Signs play no part: any open synapse leaks.",
    mistakes={
        "w is in mV, and a share has no unit. Divide by the driving force.": shares * A,
        "Return the share alone, before it multiplies the voltage.": shares * fast,
        "Return the marked term alone, without the 1.": shares + 1,
    },
)


# %% tags=["solution"]
def end_points(**choices):
    paths = (study.time_course(duration=12, shunting=s, **choices) for s in (False, True))
    return pd.DataFrame([path.iloc[-1] for path in paths], ["Eq. 4", "Eq. 3"])


last = end_points(variant="corrected")
last[["AVD", "Ef", "Eb"]].assign(motor_drive=last.Ef - last.Eb).round(3)

# %% [markdown] tags=["solution"]
# **Solution.** AVD moves by about a millivolt, and the motor drive by less than 0.01. The shunt
# shrinks a voltage towards rest in proportion to its size, and AVD is the interneuron furthest from
# rest. The pools are near rest and fall by almost the same amount, so their difference stays.

# %% [markdown]
# ## 5. From voltages to behaviour
#
# ### Three states: Eqs. 14–20
#
# The worm goes forward, goes backward or stands still. The preprint borrows the form of a Boltzmann
# distribution, with the **motor drive** $D = E_f - E_b$ as the energy, a threshold $\Delta$ for
# moving at all, and a noise $\eta_0$ as the temperature:
#
# $$P_f = Z e^{(D-\Delta)/\eta_0}, \qquad P_b = Z e^{(-D-\Delta)/\eta_0}, \qquad
#   P_s = Z\,S_s(D/\Delta).$$
#
# $Z$ makes them sum to 1 (Eqs. 17–19). The function $S_s$ is left open; it only has to be even,
# large near zero and small far from it. For our pictures we assume $S_s(x) = S(0)\,e^{-x^2}$.
#
# Now divide $P_f$ by $P_b$. $Z$, $\Delta$ and the unknown $S_s$ all cancel. If the times spent in
# each state are in proportion to the probabilities, then with $\eta = \eta_0/2$ (Eq. 20)
#
# $$\frac{T_f}{T_b} = e^{D/\eta}, \qquad\text{so}\qquad
#   \frac{T_f}{T_f+T_b} = \frac{1}{1+e^{-D/\eta}}.$$


# %%
def forward_fraction(drive):
    return (1 + np.tanh(drive / p.eta / 2)) / 2  # the same curve, and it cannot overflow


drive = np.arange(-80, 81) / 10
states = study.state_probabilities(drive, p.eta, delta=2, stop_weight=5)
run.figure("three_states", study.plots.three_states(states, forward_fraction(drive)), states)

# %% [markdown]
# Check the cancellation by experiment. Three imaginary worms have the same drive of 1 mV but very
# different thresholds, and each chooses a state 100,000 times. **Predict** which columns will
# differ between them.

# %%
rng, choices = np.random.default_rng(run.seed), {}
for delta in (0.5, 2, 4):
    chances = study.state_probabilities(np.array([1.0]), p.eta, delta, stop_weight=5).iloc[0]
    choices[f"Δ = {delta} mV"] = pd.Series(rng.multinomial(100_000, chances), chances.index)
choices = pd.DataFrame(choices).T
choices["fraction"] = choices.forward / (choices.forward + choices.backward)
choices.assign(eq_20=forward_fraction(1.0)).round(3)

# %% [markdown]
# They stop for very different shares of the time, yet divide their *moving* time alike, to within
# sampling error. That is why the study fits the forward fraction and ignores the stops.

# %% [markdown]
# **Try it** (in a running notebook). Which of the three sliders can move the right-hand curve?

# %% tags=["nbval-ignore-output"]
study.widgets.three_state_explorer(p.eta)

# %% [markdown]
# ### Exercise 2: an open question
#
# $T_f$ and $T_b$ are mean lengths of runs, but Eq. 20 treats them as shares of the total time. When
# are the two in proportion? What would you have to measure to find out?

# %% [markdown] tags=["solution"]
# **Solution.** The total time in a state is the number of runs times their mean length. So the two
# are in proportion if forward and backward runs are equally many, as when they strictly alternate.
# A worm that often stops and then goes on forward breaks that. You would count the runs of each
# kind in the films, for each ablation, since a lesion may change how often the worm stops.
# [A later notebook](06_sign_consensus.ipynb) estimates those counts from the reversal rates.

# %% [markdown]
# ### The score: Eq. 21
#
# Choose signs, solve the 18 circuits, and turn each motor drive into a forward fraction. The score
# is the Euclidean distance **ED** between those 18 numbers and the measured ones. Lower is better.


# %%
def ED(theory, measured):
    return np.sqrt(((theory - measured) ** 2).sum())


prediction = study.predict(1, **setting)
print(f"All inhibitory: ED = {ED(forward_fraction(prediction.motor_drive), prediction.data):.4f}")

# %% [markdown]
# ### Exercise 3: predict, then run
#
# Let ASH excite and the rest inhibit, which is combination 65. Will removing ASH raise or lower the
# forward fraction? Write your guess down, check it with `study.predict(65)`, and compare with the
# worms.

# %%
# Your code here.

# %% tags=["solution"]
study.predict(65).loc[["WT", "ASH"], ["theory", "data"]].round(2)

# %% [markdown] tags=["solution"]
# **Solution.** It lowers it, from 0.84 to 0.75, while the worms' fraction rises from 0.76 to 0.93.
# Once ASH is gone its sign cannot matter, so the second row is that of combination 1. An inhibitory
# ASH puts the intact worm below that value, and an excitatory one above it. The data ask for the
# first.

# %% [markdown]
# ## 6. The results
#
# ### Table 2: the best signs
#
# Rank all 128 combinations by ED. `corr` is the correlation of model and data, and the preprint's
# values are in the `paper_` columns. **Predict:** how many of the winner's seven neurons will
# excite?

# %%
ranked = study.rank_polarities(**setting)
run.table("table2", study.beside_printed(ranked, 3)).round(4)

# %% [markdown]
# None. All-inhibitory wins, by a hair, and the values match the printed ones to the last digit or
# one unit of it. We find one combination, 51, that the preprint's list passes over.

# %% [markdown]
# ### Figure 2: the best fit

# %%
winner = ranked.combination[0]
run.figure("fig2", study.plots.fit(study.predict(winner, **setting), data.error, winner))

# %% [markdown]
# The model gets the trends: a rise without ASH or PVC, and a fall towards a half without AVB. But
# it understates the highest fractions, and it misses DVA, whose loss changes the worms a lot and
# the model hardly at all. (Five of the dots are up to 0.04 from Table 1. They are the values that
# the authors seem to have fitted, as the next notebook shows.)

# %% [markdown]
# ### Figure 3: the top twenty

# %%
run.figure("fig3", study.plots.top_polarities(ranked), ranked)

# %% [markdown]
# ASH inhibits in all twenty, and every other neuron excites in some. The input pattern is unknown
# too: six interneurons give 64 patterns, and 8192 **configurations** with the signs. The next
# notebook maps them all. The preprint's winner has strong inputs to AVB and PVC, and here are our
# best three:

# %%
study.configurations(run)[["combination", "strong_input", "ed"]].head(3).round(4)

# %% [markdown]
# ### Figure 4: the best noise

# %%
curves = study.ed_over_eta(ranked.combination[:3], **setting)
run.figure("fig4", study.plots.ed_over_eta(curves), curves)

# %% [markdown]
# With little noise the model worm always obeys the stronger pool, and with a lot it tosses a coin.
# Real worms lie between, near 1 mV.

# %% [markdown]
# ## 7. Two choices of the preprint's
#
# ### Did dropping the shunt matter?
#
# Solve the leading combinations again with the full Eq. 3.

# %%
leaders = ranked.set_index("combination").head(4)
full = [study.ed_with_shunting(combination, **setting) for combination in leaders.index]
run.table("shunting_ed", pd.DataFrame({"eq_4": leaders.ed, "eq_3": full})).round(4)

# %% [markdown]
# No. ED moves by 0.002 at most, and the order holds. These circuits stay near rest, and the shunt
# multiplies their small voltages.

# %% [markdown]
# ### Exercise 4: break the model
#
# Make every neuron excite, and triple the synapses: `study.time_course(128, q_s=0.3)`. Run it
# with and without `shunting=True`. Which voltages could a real cell have?

# %%
# Your code here.

# %% tags=["solution"]
end_points(combination=128, q_s=0.3).round()

# %% [markdown] tags=["solution"]
# **Solution.** Only those of Eq. 3. They stop at 29 to 37 mV above rest, short of the reversal
# potential at 40 mV. Under Eq. 4 a synapse pushes just as hard at any voltage, and the cells end at
# up to two *volts*. Dropping the shunt is safe near rest, where the best fits lie, and nowhere
# else.

# %% [markdown]
# ### 40 mV or 45 mV?
#
# The preprint sets $\theta$ to 40 mV and the journal version to 45 mV, yet they print the same four
# tables. Both cannot be right. Compute all 64 values of ED and correlation each way, at the
# published parameters, and subtract the printed ones.


# %%
gaps = {f"θ = {theta} mV": study.gaps_from_printed(theta=theta) for theta in (45, 40)}
run.figure("threshold", study.plots.gaps(gaps), gaps)

# %% [markdown]
# Only 45 mV gives the tables, so we infer that the preprint's 40 is a slip that the journal mended.
# Five millivolts matter because the cells sit far down the sigmoid's exponential tail: lowering
# $\theta$ by 5 mV multiplies the interneurons' $H$ by $e^{0.75}$, which doubles their synapses.

# %% [markdown]
# ## Appendix: the other tables
#
# The lesson is over, and you may skip to the last section. This part is for readers who want to
# check us.

# %% [markdown]
# ### Tables 3–5: other input strengths
#
# These use the values in their own footnotes, with $\sigma$ = 6, 4 and 12 mV. The package numbers
# the tables as the journal does, which is one higher.

# %%
rankings = study.rankings(run)
run.table("table3", study.beside_printed(rankings[4], 4)).round(4)

# %%
run.table("table4", study.beside_printed(rankings[5], 5)).round(4)

# %%
run.table("table5", study.beside_printed(rankings[6], 6)).round(4)

# %% [markdown]
# All-inhibitory wins at 4, 6 and 8 mV, but falls to seventh at 12 mV. The tables' last column, the
# **inhibitory likelihood**, is the share of the top eight in which a neuron inhibits.

# %%
run.table("likelihoods", study.likelihoods(rankings)).round(3)

# %% [markdown]
# ### Where we differ
#
# Besides the threshold and the missing synapse, the tables need two more departures from the text.
# The [next notebook](04_rakowski2013.ipynb) gives the evidence for them, and runs the search behind
# the parameters in the tables' footnotes. These are all the claims that we do not reproduce:

# %%
run.misses()

# %% [markdown] tags=["conclusion"]
# ## What we found
#
# A short chain leads from membranes to behaviour. The circuit that fits the ablations best is one
# whose interneurons inhibit, and its gap junctions carry the drive to the motor neurons. Dropping
# the shunt does little harm near rest, and the preprint's tables need the journal's threshold.
#
# A best fit is not yet evidence. The lead over other signs is thin, and the
# [next notebook](04_rakowski2013.ipynb) asks how firm it is. The circuit was also scored on the
# same ablations that chose it. [A later notebook](06_sign_consensus.ipynb) hides each ablation in
# turn. All-inhibitory circuits, fitted to the rest, then predict it hardly better than the average
# of the rest does.

# %% [markdown]
# Each verdict below is computed from the paper's **claims**: its numbers and statements, set beside
# ours. A claim is *independent* unless we used it to infer something, or it follows from others
# or repeats them.
#
# The preprint's claims repeat the journal version's, so here are two of that paper's findings.

# %%
run.findings()

# %% [markdown]
# ## A question that the paper did not ask
#
# A laser removes a whole cell, but a mutation can remove one kind of contact. **Which contacts with
# the motor pools carry the worm's forward bias?** Block each in turn, in the intact worm with all
# signs inhibitory.

# %%
blocks = {"none": [], **{c: [c] for c in ("AVB--Ef", "AVB->Ef", "AVA--Eb", "AVA->Eb")}}
fractions = {
    name: rakowski2013.predict(1, block=b, **setting).theory.WT for name, b in blocks.items()
}
pd.DataFrame([fractions], ["forward fraction"]).round(2)

# %% [markdown]
# `--` is a gap junction, and `->` a connection of synapses. Without AVB's junctions with the
# forward pool, most of the bias goes. Its synapses onto that pool hardly matter, because they are
# all but closed at AVB's voltage. AVA's two contacts pull opposite ways: the junctions drive the
# backward pool, and the synapses hold it down.

# %% [markdown]
# Ask your own next: `help(rakowski2013)` lists what you can change. The equations are in
# `paper_lib/rakowski2013/model.py`, and the fast kernel is in `kernel.py` beside it. `reference.py`
# has its SciPy twin.

# %% [markdown]
# The last cell writes the figures, the tables and `claims.csv`, and counts every claim.

# %%
run.finish()
