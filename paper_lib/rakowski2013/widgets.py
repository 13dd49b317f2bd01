"""The two notebooks' interactive figures."""

from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from paper_lib.drawing import diagram, live, style
from paper_lib.locomotion import INTERNEURONS, NEURONS
from paper_lib.locomotion import plots as locomotion_plots
from paper_lib.locomotion.plots import RING
from paper_lib.rakowski2013 import model, plots, simulate, three_states
from paper_lib.rakowski2013.results import POLARITIES, predict
from paper_lib.rakowski2013.setting import checked


def circuit_explorer(**setting: Any) -> widgets.VBox:
    """Flip signs, choose inputs, ablate cells and move sigma, kappa and eta.

    Args:
        **setting: the keywords of `rank_polarities`.
    """
    first = checked(setting)
    excitatory = live.boxes(NEURONS, ticked=())
    strong = live.boxes(INTERNEURONS, ticked=first.strong_input)
    ablated = live.boxes(NEURONS, ticked=())
    sliders = {
        "sigma": live.slider("σ (mV)", first.p.sigma, 0, 20, 0.5),
        "kappa": live.slider("κ", first.p.kappa, 0, 1, 0.05),
        "eta": live.slider("η (mV)", first.p.eta, 0.1, 3, 0.05),
    }
    fig, marks = Figure((10.5, 5)), list[Line2D]()
    handles = plots.input_and_sign_handles()
    circuit, by_ablation = locomotion_plots.circuit_and_fit_axes(fig, handles)
    locomotion_plots.draw_data(by_ablation, predict(**setting), first.measured.errors)

    def draw() -> tuple[Figure, str]:
        moved = {name: slider.value for name, slider in sliders.items()}
        s = checked(setting | moved | {"strong_input": live.ticked(strong)})
        signs, gone = np.array([1 if box.value else -1 for box in excitatory]), live.ticked(ablated)
        ablations = [(*removed, *gone) for removed in s.removed]
        drive, settled = simulate.motor_drives(s.circuit, s.p, signs[None], s.z[None], ablations)
        theory = model.forward_fraction(drive.ravel(), s.p.eta)
        prediction = pd.DataFrame(
            {"theory": theory, "data": s.targets, "settled": settled.ravel()},
            list(s.measured.ablations),
        )

        live.erase(circuit, marks)
        sign_of = dict(zip(s.circuit.wiring.names, model.epsilon(s.circuit, signs), strict=True))
        diagram.draw_circuit(circuit, s.circuit.wiring, RING, gone, sign_of, s.strong_input)
        marks[:] = locomotion_plots.draw_theory(by_ablation, prediction)

        combination = (signs == POLARITIES).all(axis=1).argmax() + 1
        ed, r = model.distance(theory, s.targets), model.correlation(theory, s.targets)
        text = f"Combination {combination}: ED = {ed:.4f}, r = {r:.3f}."
        if gone:
            text += f" Without {'+'.join(gone)} the model's forward fraction is {theory[0]:.2f}"
            measured = prediction.data.get("+".join(gone))
            text += (
                "; no worms were tested."
                if measured is None
                else f"; the worms' is {measured:.2f}."
            )
        return fig, text

    under_ash = widgets.Label(layout=excitatory[0].layout)  # keeps each cell in its own column
    groups = {"Excitatory": excitatory, "Strong input": [under_ash, *strong], "Ablated": ablated}
    return live.panel([*live.labelled(groups), list(sliders.values())], draw)


def three_state_explorer(eta: float) -> widgets.VBox:
    """Move the noise, the movement threshold and the weight of stopping.

    Args:
        eta: the noise to start with, in mV.
    """
    noise = live.slider("η (mV)", eta, 0.1, 3, 0.05)
    threshold = live.slider("Δ (mV)", 2, 0.25, 5, 0.25)
    stopping = live.slider("S(0)", 5, 0.5, 20, 0.5)
    fig, drive = style.figure(10, 3.8), np.arange(-80, 81) / 10

    def draw() -> tuple[Figure, str]:
        p = three_states.probabilities(drive, noise.value, threshold.value, stopping.value)
        at_1 = p.loc[1.0]
        text = (
            f"At a drive of 1 mV the worm is stopped {at_1.stopped:.0%} of the time, "
            f"and goes forward for {at_1.forward / (at_1.forward + at_1.backward):.0%} of the rest."
        )
        plots.three_states(p, model.forward_fraction(drive, noise.value), fig)
        return fig, text

    return live.panel([[noise, threshold, stopping]], draw)
