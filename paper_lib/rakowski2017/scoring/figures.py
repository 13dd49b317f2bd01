"""The paper's claims about Figures 4-14, which all show the published optimum."""

from functools import partial

import pandas as pd

from paper_lib.claims import Scorecard
from paper_lib.claims.patterns import statements
from paper_lib.locomotion import INTERNEURONS, POOLS
from paper_lib.rakowski2017.dynamics import Activity
from paper_lib.rakowski2017.model import G_CA, G_KCA
from paper_lib.rakowski2017.scoring.fits import OFF_OPTIMUM
from paper_lib.rakowski2017.setting import PUBLISHED

_SWAPPED = (
    "That is true of the gap junction currents. We infer that the two kinds were exchanged in the "
    "paper's reading of its figure."
)
_CONDUCTANCE = (
    "These are the two largest open conductances. But AVA and Eb sit at the chloride reversal "
    "potential, so they pass almost no current."
)
_ALL_EXCITATORY = (
    "It depends steeply on f_ash, which Table 2 may misstate: 2.0 at -0.8, and 3.6 at -0.97."
)
_NOT_FITTED = "The paper took these two from cortex and did not fit them, and others fit better."
_NEUTRAL = ("AVA->AVD", "AVA->AVE", "PVC->AVE", "PVC->DVA", "PVC->AVD", "ASH->AVD")


def inputs(card: Scorecard, patterns: pd.DataFrame) -> None:
    card.same(
        "fig4.best", "Fig. 4", "Inhibited inputs at best", "AVA", patterns.inhibited_inputs[0]
    )
    balance = patterns[list(INTERNEURONS)].sum(axis=1)
    ratio = patterns.sed[balance < 0].median() / patterns.sed.min()
    say = partial(card.statement, source="Fig. 4, text")
    say(
        "fig4.excited",
        claim="The best patterns are mostly excitatory",
        ours=f"{(balance[:10] > 0).sum()} of the best 10",
        test="most of the best 10 are",
        holds=(balance[:10] > 0).sum() > 5,
    )
    say(
        "fig4.inhibited",
        claim="Mostly inhibitory input fits several times worse",
        ours=f"{ratio:.1f} times",
        test="median over best is 2 or more",
        holds=ratio >= 2,
    )


def cutoffs(card: Scorecard, table: pd.DataFrame) -> None:
    low, high = table.loc[:0.75], table[table.index > 0.75]
    trend = table[["mean", "sd"]].rank().corrwith(table.index.to_series().rank())
    lowest = table["mean"].fillna(float("inf")).idxmin()
    why = "Small on the figure's scale, but the weak connections' signs do matter to the fit."
    change = low["mean"].max() / low["mean"].min() - 1
    statements(
        card,
        "fig5",
        "Fig. 5",
        (
            "smallest",
            "SED is smallest when all 38 inhibit",
            f"at cut-off {lowest:g}",
            "the lowest mean is at 0",
            lowest == 0,
        ),
        (
            "trend",
            "SED and its spread fall with the cut-off",
            f"{trend['mean']:.2f} and {trend.sd:.2f}",
            "both rank correlations are above 0.7",
            trend.min() > 0.7,
        ),
        (
            "spread",
            "The spread is much smaller at cut-offs up to 0.75",
            f"at most {low.sd.max():.1f} against at least {high.sd.min():.1f}",
            "it is below that at every higher one",
            low.sd.max() < high.sd.min(),
        ),
        (
            "flat",
            "SED changes little between cut-offs 0 and 0.75",
            f"{change:.0%}",
            "the mean changes by under 25%",
            change < 0.25,
        ),
        why=why,
    )


def flips(card: Scorecard, table: pd.DataFrame, unflipped: float, all_excitatory: float) -> None:
    ratio, source = table.sed / unflipped, "Fig. 6, text"
    for id, which, factor, ours, why in (
        ("ava_eb", "AVA->Eb excites", 10, ratio.get("AVA->Eb", 0), OFF_OPTIMUM),
        ("all", "all excite", 3, all_excitatory / unflipped, _ALL_EXCITATORY),
    ):
        claim = f"SED grows by this factor if {which}"
        card.number(f"fig6.{id}", source, claim, str(factor), ours, None, factor / 4, why)
    worst = table.sed.nlargest(3)
    claim, paper = "The three most costly flips", "AVA->Eb+AVD->Eb+AVE->Eb"
    card.same("fig6.worst", source, claim, paper, "+".join(sorted(worst.index)))
    claim, ours = "All-excitatory fits better than those flips", f"{all_excitatory:.1f}"
    card.statement("fig6.between", source, claim, ours, "below all", all_excitatory < worst.min())
    for name, change in (ratio.reindex(_NEUTRAL) - 1).items():
        claim, why = f"Flipping {name} matters little", OFF_OPTIMUM
        holds = abs(change) < 0.1
        card.statement(
            f"fig6.{name}", "Discussion", claim, f"{change:.1%}", "under 10%", holds, why
        )


def minimum(card: Scorecard, figure: int, table: pd.DataFrame) -> None:
    """`table` is from `sensitivity.over`."""
    grid = table.drop(columns="sed")
    best, share = grid.loc[table.sed.idxmin()], (table.sed < 1.1 * table.sed.min()).mean()
    theirs = pd.Series(PUBLISHED | {"g_ca": G_CA, "g_kca": G_KCA})[grid.columns].astype(float)
    near = (abs(best - theirs) <= (grid.max() - grid.min()) / 10).all()
    card.statement(
        f"fig{figure}.minimum",
        f"Fig. {figure}, text",
        f"SED has a clear, narrow minimum at the paper's {' and '.join(grid)}",
        f"at {', '.join(f'{value:.3g}' for value in best)}; {share:.0%} is within 10% of it",
        "within a tenth of the plot's range of it, and under 25% is within 10%",
        near and share < 0.25,
        _NOT_FITTED if figure == 9 else OFF_OPTIMUM,
    )


def activities(card: Scorecard, activity: Activity) -> None:
    v, calcium = activity.voltage[list(INTERNEURONS)], activity.calcium
    drive = activity.voltage.Ef - activity.voltage.Eb
    r = v.stack().dropna().rank().corr(calcium.stack().dropna().rank())
    spread = activity.voltage.max(axis=1) - activity.voltage.min(axis=1)
    widest = spread[activity.settled].nlargest(4).index
    highest, lowest = v[activity.settled].idxmax(axis=1), v.dropna(subset="AVA").idxmin(axis=1)
    ash, both = calcium.loc["ASH"], v.dropna(subset=["AVA", "AVB"])
    in_range = calcium.stack().dropna().between(1, 100)
    statements(
        card,
        "fig10",
        "Figs. 10-11, text",
        ("proxy", "Calcium follows voltage", f"{r:.3f}", "rank correlation above 0.9", r > 0.9, ""),
        (
            "spread",
            "Removing ASH spreads the activities most",
            ", ".join(widest),
            "the four widest settled circuits lack it",
            widest.str.contains("ASH").all(),
            "",
        ),
        (
            "highest",
            "DVA and AVD are the most active",
            f"in {highest.isin(['DVA', 'AVD']).sum()} of {len(highest)}",
            "one is highest in most settled circuits",
            highest.isin(["DVA", "AVD"]).mean() > 0.5,
            "",
        ),
        (
            "lowest",
            "AVA is the least active",
            f"in {(lowest == 'AVA').sum()} of {len(lowest)}",
            "wherever it is present",
            (lowest == "AVA").all(),
            "",
        ),
        (
            "avb",
            "AVB is above AVA",
            f"by {(both.AVB - both.AVA).min():.1f} mV or more",
            "wherever both are present",
            (both.AVB > both.AVA).all(),
            "",
        ),
        (
            "forward",
            "Ef is always above Eb",
            f"in {(drive > 0).sum()} of 18",
            "in all 18",
            (drive > 0).all(),
            "Without AVB, DVA and PVC, nothing lifts Ef, and Ef - Eb is -0.6 mV.",
        ),
        (
            "order",
            "Without ASH, calcium is high in DVA and AVD, low in AVA, and between in AVB",
            ", ".join(f"{name} {ash[name]:.1f}" for name in ("AVD", "DVA", "AVB", "AVA")),
            "in that order",
            ash.AVA < ash.AVB < min(ash.DVA, ash.AVD),
            "",
        ),
        (
            "range",
            "Calcium is in the range of 1 to 100 µM",
            f"{in_range.mean():.0%} of the values",
            "most values are",
            in_range.mean() > 0.5,
            "",
        ),
        (
            "stationary",
            "Each circuit has a stationary state",
            f"{activity.settled.sum()} of 18 by 3000 ms",
            "all settle",
            activity.settled.all(),
            "AVE oscillates without DVA and PVC. " + OFF_OPTIMUM,
        ),
    )


def currents(card: Scorecard, activity: Activity) -> None:
    wt, source = activity.currents.loc["WT"], "Fig. 12, text"
    share = wt.abs().sum() / wt.abs().sum().sum()
    ionic, others = share[["leak", "Ca", "KCa"]].sum(), wt.drop(["AVA", *POOLS]).synapses
    imbalance = (
        activity.currents.sum(axis=1).abs().groupby("ablation").max()[activity.settled].max()
    )
    claim = "Currents sum to zero (largest sum, µA/cm²)"
    card.number("fig12.sum", "Fig. 12", claim, "0", round(imbalance, 5), tolerance=1e-5)
    card.same("fig12.largest", source, "The largest current in WT", "input", share.idxmax())
    claim, ours = "Largest positive synaptic currents in WT", wt.synapses.nlargest(2).index
    card.same("fig12.positive", source, claim, "AVA+Ef", "+".join(sorted(ours)), _SWAPPED)
    claim, ours = "What balances AVA's negative input", wt.loc["AVA"].idxmax()
    card.same("fig12.ava", source, claim, "synapses", ours, _SWAPPED)
    statements(
        card,
        "fig12",
        source,
        (
            "negative",
            "The other interneurons get negative synaptic currents",
            f"{(others < 0).sum()} of 5",
            "all do",
            (others < 0).all(),
            "",
        ),
        (
            "ionic",
            "Leak, calcium and potassium currents are minor",
            f"{ionic:.0%} of the total",
            "less than the input's and the synapses'",
            ionic < min(share.input, share.synapses),
            "",
        ),
        (
            "gap",
            "Gap junctions carry less than synapses",
            f"{share['gap junctions']:.1%} against {share.synapses:.1%}",
            "in WT, at most four fifths as much",
            share["gap junctions"] <= 0.8 * share.synapses,
            "They are about equal.",
        ),
    )

    flows = activity.flows.loc[["WT"]]
    size = flows.current.abs().set_axis([flows.kind, flows.pre, flows.post])
    for figure, kind, joint, paper, why in (
        (13, "gap", "-", "AVA-PVC, AVB-Ef", ""),
        (14, "chemical", "->", "AVA->Eb, AVD->AVA", _CONDUCTANCE),
    ):
        ours = ", ".join(sorted(map(joint.join, size[kind].nlargest(2).index)))
        claim = f"The two strongest {kind} currents in WT"
        card.same(f"fig{figure}.strongest", f"Fig. {figure}, text", claim, paper, ours, why)
