"""Answers that a student might give to each coding exercise, by lesson and function.

`other` is a right answer in another style. Each of the `slips` spoils the master's solution, by
replacing one piece of its text with another. They are in the order of the check's hints.
"""

from typing import NamedTuple


class Answers(NamedTuple):
    other: str
    slips: list


ONE_CELL = {
    "membrane_slope": Answers(
        """
        def membrane_slope(p, data):
            return (V_REST - p) * LEAK_CONDUCTANCE / CAPACITANCE + data / CAPACITANCE
        """,
        [
            ("current - leak_current", "current + leak_current"),
            (" / CAPACITANCE", ""),
            ("(v - V_REST)", "v"),
            ("(current - leak_current)", "current - leak_current"),
        ],
    ),
    "euler": Answers(
        """
        def euler(f, p, data, h, n):
            run = np.zeros((n + 1, *np.shape(p)))
            run[0] = p
            for k in range(n):
                run[k + 1] = run[k] + f(run[k], data) * h
            return run
        """,
        [
            ("dt * slope", "slope"),
            ("slope(old,", "slope(start,"),
            ("old + change", "change"),
            ("new = old + change", "old += change; new = old"),
        ],
    ),
    "steady_voltage": Answers(
        """
        def steady_voltage(p, data):
            return float(np.average(data, weights=p))
        """,
        [
            ("numerator / denominator", "np.mean(reversals)"),
            ("numerator = ", "numerator = -"),
            ("np.sum(conductances * reversals)", "conductances * reversals"),
        ],
    ),
    "spiking_step": Answers(
        """
        def spiking_step(p, data, h):
            p += membrane_slope(p, data) * h
            if p < V_THRESHOLD:
                return p, False
            return V_RESET, True
        """,
        [
            ("new_v >= V_THRESHOLD", "v >= V_THRESHOLD"),
            ("V_RESET", "V_REST"),
            (">=", "<="),
            ("dt * membrane_slope", "membrane_slope"),
        ],
    ),
    "active_slopes": Answers(
        """
        def active_slopes(p, data):
            m = calcium_gate(p[0])
            inward = G_CALCIUM * m * m * (E_CALCIUM - p[0])
            total = inward + G_POTASSIUM * (E_POTASSIUM - p[0]) / (1 + K_D / p[1])
            total += data + LEAK_CONDUCTANCE * (V_REST - p[0])
            return np.array([total / CAPACITANCE, ALPHA * inward - p[1] / TAU_CALCIUM])
        """,
        [
            (" ** 2", ""),
            ("- calcium_current - potassium_current", "+ calcium_current + potassium_current"),
            ("membrane_slope(v, current", "1 / CAPACITANCE * (current"),
            ("* (v - E_", "* -(v - E_"),
        ],
    ),
}

TWO_CELLS = {
    "synaptic_current": Answers(
        """
        def synaptic_current(p, data, g, e):
            return g * (data - e) / (1 + np.exp(STEEPNESS * (HALF_OPEN - p)))
        """,
        [
            ("v_receiver - reversal", "reversal - v_receiver"),
            ("opening(v_sender)", "opening(v_receiver)"),
            ("v_receiver - reversal", "v_sender - reversal"),
            (" * opening(v_sender)", ""),
        ],
    ),
    "coupled_slopes": Answers(
        """
        def coupled_slopes(p, data, g):
            return membrane_slope(p, data + g * (p[::-1] - p))
        """,
        [
            ("(v_1 - v_2)", "(v_2 - v_1)"),
            ("input_2 + gap_current", "input_2 - gap_current"),
            ("input_2 + gap_current", "input_2"),
        ],
    ),
    "rival_slopes": Answers(
        """
        def rival_slopes(p, data, g):
            run = []
            for me, rival in [(0, 1), (1, 0)]:
                inward = data[me] + g * opening(p[rival]) * (E_INHIBITORY - p[me])
                run.append(membrane_slope(p[me], inward))
            return np.array(run)
        """,
        [
            ("= synaptic_current(", "= (lambda a, b, *rest: synaptic_current(b, a, *rest))("),
            ("- out_of_", "+ out_of_"),
            ("conductance, E_INHIBITORY", "INHIBITION, E_INHIBITORY"),
        ],
    ),
    "nullcline": Answers(
        """
        def nullcline(p, data, g):
            g = g * opening(p)
            return V_REST + (data + g * (E_INHIBITORY - V_REST)) / (g + LEAK_CONDUCTANCE)
        """,
        [
            (" + current", ""),
            ("opening(v_other)", "np.ones_like(v_other)"),
            ("LEAK_CONDUCTANCE + open_conductance", "LEAK_CONDUCTANCE"),
        ],
    ),
    "noisy_step": Answers(
        """
        def noisy_step(p, data, s, h, run):
            return run.normal(p + rival_slopes(p, data, INHIBITION) * h, s * h**0.5)
        """,
        [
            ("np.sqrt(dt)", "dt"),
            (" * np.sqrt(dt)", ""),
            ("dt * rival_slopes", "rival_slopes"),
            (" * xi", ""),
        ],
    ),
    "forward_fraction": Answers(
        """
        def forward_fraction(p, data):
            return len([f for f, b in zip(p, data) if f > b]) / len(p)
        """,
        [("forward > backward", "forward < backward"), ("np.mean", "np.sum")],
    ),
}

NETWORK = {
    "network_slope": Answers(
        """
        def network_slope(v, p, data, run, x):
            slope = x - v
            for i in range(len(v)):
                for j in range(len(v)):
                    slope[i] += data[i, j] * p[j] * opening(v[j]) + run[i, j] * (v[j] - v[i])
            return slope
        """,
        [
            ("weights @ sent", "sent @ weights"),
            ("weights @ sent", "signs * (weights @ opening(v))"),
            ("signs * opening(v)", "opening(v)"),
            ("+ from_gap_junctions", "- from_gap_junctions"),
        ],
    ),
    "midpoint": Answers(
        """
        def midpoint(f, p, h, n):
            data = np.tile(p, (n + 1, 1))
            for k in range(n):
                data[k + 1] = data[k] + h * f(data[k] + 0.5 * h * f(data[k]))
            return data
        """,
        [
            ("slope(half_way)", "slope(v)"),
            ("dt / 2", "dt"),
            ("new_v = v +", "new_v = half_way +"),
        ],
    ),
    "ablate": Answers(
        """
        def ablate(p, data, run):
            p, data = p.copy(), data.copy()
            for cell in np.flatnonzero(run == 0):
                p[cell] = data[cell, :] = data[:, cell] = 0
            return p, data
        """,
        [
            ("np.outer(present, present)", "present"),
            ("np.outer(present, present)", "present[:, None]"),
            ("new_couplings = couplings *", "new_couplings = couplings; new_couplings *="),
            (
                "signs * present\n    new_couplings = couplings *",
                "signs; new_signs *= present; new_couplings = couplings; new_couplings *=",
            ),
        ],
    ),
    "forward_fraction": Answers(
        """
        def forward_fraction(p, data):
            return 1 / (1 + np.exp((p[-1] - p[-2]) / data))
        """,
        [("sigmoid(motor", "sigmoid(-motor"), ("/ noise", "* noise"), (" / noise", "")],
    ),
    "shunt": Answers(
        """
        def shunt(p, data):
            return np.array([sum(row * opening(p)) / 40 for row in data])
        """,
        [
            (" / DRIVING_FORCE", ""),
            ("shares = ", "shares = 1 + "),
            ("weights @ openings", "openings @ weights"),
        ],
    ),
}

SIGNS = {
    "distance": Answers(
        """
        def distance(p, data):
            return np.linalg.norm(data - p)
        """,
        [
            ("np.sqrt(sum_of_squares)", "sum_of_squares"),
            ("np.sqrt(sum_of_squares)", "np.sum(np.sqrt(misses**2))"),
            ("np.sum(misses**2)", "np.sum(misses) ** 2"),
            ("np.sum", "np.mean"),
        ],
    ),
    "search": Answers(
        """
        def search(p, data, n):
            run = [list(signs) for signs in product((1, -1), repeat=n)]
            run.sort(key=lambda signs: distance(data, p(signs)))
            return [(distance(data, p(signs)), signs) for signs in run]
        """,
        [
            ("sorted(results)", "results"),
            ("sorted(results)", "sorted(results, reverse=True)"),
            ("[-1, +1]", "[0, 1]"),
        ],
    ),
    "resample": Answers(
        """
        def resample(data, p, run):
            return np.array([run.normal(mean, spread) for mean, spread in zip(data, p)])
        """,
        [
            ("len(measured)", ""),
            ("measured + errors", "errors"),
            ("errors * xi", "errors**2 * xi"),
        ],
    ),
    "repeat_the_study": Answers(
        """
        def repeat_the_study(p, data, errors, n, repeats, run):
            return [min(search(p, resample(data, errors, run), n))[1] for _ in range(repeats)]
        """,
        [("predict, new_measured", "predict, measured"), ("results[0]", "results[-1]")],
    ),
}

CONNECTIONS = {
    "synaptic_currents": Answers(
        """
        def synaptic_currents(v, p, data, run):
            return (data * (v[:, None] - run)) @ p
        """,
        [
            ("v[i] - reversals[i]", "reversals[i] - v[i]"),
            ("* openings", "* openings[i]"),
            ("v[i] - reversals", "v - reversals"),
            (" * openings", ""),
        ],
    ),
    "weighted_distance": Answers(
        """
        def weighted_distance(p, data, run):
            return sum((a - b) ** 2 / s**2 for a, b, s in zip(p, data, run)) ** 0.5
        """,
        [
            (" / errors", ""),
            ("/ errors", "/ np.sqrt(errors)"),
            ("/ errors", "* errors"),
            ("np.sqrt", ""),
        ],
    ),
    "mutate": Answers(
        """
        def mutate(p, data, run, f):
            p += f * data - f * run
            p[p < 0] = 0
            p[p > 1] = 1
            return p
        """,
        [
            ("np.clip(mutant, 0, 1)", "mutant"),
            ("jump_size * (", "("),
            ("(b - c)", "b - c"),
        ],
    ),
    "cross": Answers(
        """
        def cross(p, data, share, run):
            return [old if run.uniform() > share else new for old, new in zip(p, data)]
        """,
        [
            ("< share", "> share"),
            ("len(parent)", ""),
            ("child = np.where", "child = parent; child[:] = np.where"),
        ],
    ),
    "select": Answers(
        """
        def select(p, p_sed, data, data_sed):
            return min([(data, data_sed), (p, p_sed)], key=lambda run: run[1])
        """,
        [("<=", ">="), ("<=", "<"), ("= parent, parent_sed", "= parent, child_sed")],
    ),
    "best_constant": Answers(
        """
        def best_constant(data, p):
            return np.average(data, weights=p**-2.0)
        """,
        [
            ("1 / errors**2", "np.ones(len(errors))"),
            ("errors**2", "errors"),
            ("1 / errors**2", "errors**2"),
        ],
    ),
}

BY_LESSON = {
    "primer_1_one_cell": ONE_CELL,
    "primer_2_two_cells": TWO_CELLS,
    "03_rakowski2013_preprint": NETWORK,
    "04_rakowski2013": SIGNS,
    "05_rakowski2017": CONNECTIONS,
}
