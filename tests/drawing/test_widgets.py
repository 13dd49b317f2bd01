import ipywidgets
import pytest

from paper_lib import rakowski2017
from paper_lib.drawing import live, style
from paper_lib.iwasaki2004 import exact, results
from paper_lib.iwasaki2004.setting import checked as touch_setting
from paper_lib.iwasaki2004.widgets import touch_explorer
from paper_lib.rakowski2013 import results as fit
from paper_lib.rakowski2013 import widgets
from paper_lib.rakowski2017.widgets import connection_explorer


def controls(panel):
    rows = (row.children for row in panel.children[:-2])
    return [c for row in rows for c in row if not isinstance(c, ipywidgets.Label)]


def caption(panel):
    return panel.children[-2].value


def picture(panel):
    return bytes(panel.children[-1].value)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make", [widgets.circuit_explorer, lambda: widgets.three_state_explorer(1), connection_explorer]
)
def test_every_control_redraws_at_both_extremes(make):
    panel = make()
    for control in controls(panel):
        ends = (control.min, control.max) if hasattr(control, "min") else (not control.value,)
        first = control.value
        for value in ends:
            before = picture(panel)
            control.value = value
            assert picture(panel) != before, control.description
            assert picture(panel).startswith(b"\x89PNG")
        control.value = first


def test_the_circuit_explorer_shows_the_models_own_numbers():
    panel = widgets.circuit_explorer(variant="corrected")
    excitatory, strong, ablated, sliders = (row.children for row in panel.children[:4])
    excitatory[3].value = strong[2].value = True
    sliders[0].value = 6
    setting = {"variant": "corrected", "sigma": 6, "strong_input": "AVA+AVB+PVC"}
    assert f"Combination 17: ED = {fit.ed(17, **setting):.4f}" in caption(panel)
    ablated[1].value = ablated[2].value = True
    assert f"is {fit.predict(17, **setting).theory['ASH+AVA']:.2f}" in caption(panel)
    for box in ablated[3:]:
        box.value = True
    assert "no worms were tested" in caption(panel)


def test_the_connection_explorer_shows_the_models_own_numbers():
    panel = connection_explorer(variant="corrected", excitatory="PVC->Ef")
    label, *targets = panel.children[1].children
    assert (label.value, targets[-1].description) == ("AVA excites", "Eb")
    targets[-1].value = True
    controls(panel)[-1].value = 3
    sed = rakowski2017.sed(variant="corrected", excitatory="AVA->Eb+PVC->Ef", eta=3)
    assert f"SED = {sed:.2f}, with 2 of 26" in caption(panel)
    assert "runs away" in caption(connection_explorer(q_s=0, x0=20))


@pytest.mark.slow
def test_the_touch_explorer_starts_functional_and_follows_every_control():
    this = touch_setting({})
    panel = touch_explorer(this, *results.example(exact.integrate(this.model(), this.criteria)))
    working = "Movement: backward. Criteria: (1) met, (2) met, (3) met."
    assert working in caption(panel)
    *boxes_and_sliders, stimulus, lesion = controls(panel)
    stimulus.value = "posterior"
    assert "Movement: forward" in caption(panel)
    lesion.value = "PVC"
    assert "Movement: neither" in caption(panel)
    stimulus.index = lesion.index = 0
    first_picture = picture(panel)
    for control in boxes_and_sliders:
        ends = (control.min, control.max) if hasattr(control, "min") else (not control.value,)
        # g is not drawn, and this raster is the same at both of its ends.
        look, start = (
            (caption, caption(panel)) if control.description == "g" else (picture, first_picture)
        )
        first, seen = control.value, set()
        for control.value in ends:
            seen.add(look(panel))
        assert seen - {start}, control.description
        control.value = first
    assert working in caption(panel)
    boxes_and_sliders[0].value = True
    assert "(1) failed" in caption(panel) or "(2) failed" in caption(panel)


def test_a_slider_never_alters_the_runs_parameter():
    assert live.slider("σ", 50, 0, 20, 1).value == 50


def test_an_error_is_shown_as_text_and_raised():
    box = ipywidgets.Checkbox()

    def draw():
        if box.value:
            raise ValueError("<i>bad</i>")
        return style.figure(1, 1), "a < b"

    panel = live.panel([[box]], draw)
    assert "a &lt; b" in caption(panel)
    with pytest.raises(ValueError, match="bad"):
        box.value = True
    assert "&lt;i&gt;bad" in caption(panel)
