"""The packed encoding, and the energy cost."""

import numpy as np
import pandas as pd
import pytest

from paper_lib.files.resources import RESULTS
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2017 import encoding, energy, experiments, model, setting

PAPER = setting.problem()


@pytest.mark.parametrize("seed", range(5))
def test_the_heat_is_what_the_batteries_and_the_inputs_supply(seed):
    """At rest no energy is stored, so a second way to count must agree."""
    rng = np.random.default_rng(seed)
    excitatory = [name for name in PAPER.circuit.connections if rng.random() < 0.3]
    s = setting.checked({"excitatory": excitatory, "q_s": rng.uniform(0.01, 0.07)})
    (states,), _, (settled,) = PAPER.settle(s.candidate[None])
    state, eq, a, p = np.nan_to_num(states), s.eq, PAPER.lesions, model.MEMBRANE
    v, inward = state[:, :8], model.currents(eq, a, state)
    synaptic, _ = model.pair_currents(eq, a, v)
    from_ash = -a.sensor[:, None] * a.cells * eq.w_sensor * (v - eq.reversal_sensor)
    supplied = (
        inward["input"] * v
        + inward["leak"] * p.v_l
        + inward["Ca"] * p.v_ca
        + inward["KCa"] * p.v_k
        - (synaptic * eq.reversal).sum(axis=-1)
        + from_ash * eq.reversal_sensor
    ).sum(axis=1)
    heat = energy.heat(eq, a, state)
    assert settled.sum() > 9
    assert min(part.min() for part in heat.values()) >= 0
    np.testing.assert_allclose(sum(heat.values())[settled], supplied[settled] / 1000, rtol=1e-4)


def test_the_ends_of_the_packed_range_are_the_uniform_circuits_until_they_are_relabelled():
    ends = encoding.limits(PAPER)
    assert encoding.decode(PAPER, ends)[:, 6:].tolist() == [[-1] * 32, [1] * 32]
    relabelled = encoding.decode(PAPER, ends, mask=0b101)
    assert relabelled[0, 12:16].tolist() == [1, -1, 1, -1]
    assert (relabelled[0, 12:] == -relabelled[1, 12:]).all()


def test_clamping_makes_an_eighth_of_the_first_trials_all_inhibitory():
    """A mutant falls below 0 with chance 0.9 / 6, and gives its gene with chance 0.8."""
    plain, relabelled = (encoding.first_trials(PAPER, 0, bits) for bits in ("plain", "relabelled"))
    assert np.mean(plain == 0) == pytest.approx(0.8 * 0.9 / 6, abs=0.015)
    assert not (relabelled == 0).any()


def test_a_run_depends_on_its_seed_alone_and_the_stored_ones_score_as_stored():
    reshuffled, plan = experiments.connectomes(PAPER, 0.75, 0), encoding.Plan(1, 0, 1, 3)
    one, two = (encoding.runs(PAPER, reshuffled, 0, plan, Executor(n)) for n in (1, 2))
    pd.testing.assert_frame_equal(one, two)
    stored = pd.read_csv(RESULTS / "rakowski2017_encoding_as_run.csv").query("counts == 'mean'")
    today = experiments.rescore(stored, [PAPER] * len(stored))
    np.testing.assert_allclose(today, stored.sed, atol=0.005)
    assert (stored.eta == stored.eta.round()).all()
