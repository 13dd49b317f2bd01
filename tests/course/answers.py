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

MAP = {
    "to_matrix": Answers(
        """
        def to_matrix(data, p):
            place = {name: i for i, name in enumerate(p)}
            run = np.zeros((len(p), len(p)), int)
            for a, b, n in data:
                run[place[b]][place[a]] += n
            return run
        """,
        [("matrix[row, column]", "matrix[column, row]")],
    ),
    "merge": Answers(
        """
        def merge(data, p):
            return np.array([[data[np.ix_(i, j)].sum() for j in p] for i in p])
        """,
        [
            ("merged[i, j]", "merged[j, i]"),
            ("block.sum()", "block.mean()"),
            ("their_rows[:, senders]", "matrix[receivers, senders]"),
        ],
    ),
    "overlap": Answers(
        """
        def overlap(p, data, n):
            return float(np.mean(data[p >= n] != 0))
        """,
        [
            ("first >= at_least", "first > at_least"),
            ("second > 0", "second >= at_least"),
            ("/ in_first.sum()", "/ in_second.sum()"),
            ("/ in_first.sum()", "/ first.size"),
            ("in_both.sum()", "in_both"),
        ],
    ),
}

TOUCH = {
    "update": Answers(
        """
        def update(p, w, data, chemical, electrical, g):
            weights = chemical * w + g * (electrical - np.diag(electrical.sum(axis=0)))
            return np.where(p @ weights.T + data > 0, 1, 0)
        """,
        [
            ("total_input > 0", "total_input"),
            ("total_input > 0", "total_input >= 0"),
            ("synapses.T", "synapses"),
            ("signs * x", "x"),
            (" - x * gaps.sum(axis=1)", ""),
            ("g * (", "("),
            ("(x @ gaps.T - x *", "(sent @ gaps.T - sent *"),
        ],
    ),
    "noise_size": Answers(
        """
        def noise_size(p, data, g):
            return (0.5 * sum(n * n + g * g * m * m for n, m in zip(p, data))) ** 0.5
        """,
        [
            ("np.sqrt(", "("),
            ("synapses + variance_from_gaps)", "synapses) + np.sqrt(variance_from_gaps)"),
            ("np.sum(synapses**2)", "np.sum(synapses) ** 2"),
            ("(g * gaps) ** 2", "g * gaps**2"),
        ],
    ),
    "sample": Answers(
        """
        def sample(data, p, works, n, rng):
            run = np.column_stack([rng.normal(0, size, n) for size in data.sigma])
            return run[np.flatnonzero(works(data, p, run))]
        """,
        [
            ("circuit.sigma * ", ""),
            ("circuit.sigma", "circuit.sigma**2"),
            ("outside[passed]", "outside"),
            ("outside[passed]", "passed"),
        ],
    ),
    "cut": Answers(
        """
        def cut(data, i, p):
            run = []
            for low, high in data:
                if p <= low[i] or p >= high[i]:
                    run.append([low, high])
                    continue
                on_this_axis = np.arange(len(low)) == i
                run.append([np.where(on_this_axis, p, low), high])
                run.append([low, np.where(on_this_axis, p, high)])
            return run
        """,
        [("low[axis] < level", "low[axis] <= level"), (" < high[axis]", "")],
    ),
    "box_probability": Answers(
        """
        def box_probability(a, b, data):
            p = 1
            for i in range(len(a)):
                p *= normal_cdf(b[i] / data[i]) - normal_cdf(a[i] / data[i])
            return p
        """,
        [
            ("np.prod", "np.sum"),
            (" / sigma", ""),
            ("high / sigma) - normal_cdf(low / sigma", "(high - low) / sigma"),
            ("= normal_cdf(high / sigma) - ", "= -normal_cdf(high / sigma) + "),
        ],
    ),
}

MOTIFS = {
    "neuron_step": Answers(
        """
        def neuron_step(p, u, data):
            run = (data.weights @ p.T).T + u[:, None] * data.gain + data.bias
            return p + (1 / (1 + np.exp(-run)) - p) * DT / data.tau
        """,
        [
            (" + network.bias", ""),
            ("weights.T", "weights"),
            ("(-activation + sigmoid(total_input))", "-activation + sigmoid(total_input)"),
            ("activation + DT * slope", "DT * slope"),
        ],
    ),
    "move": Answers(
        """
        def move(x, y, data, p, rng):
            turns = rng.uniform(size=x.shape) > p
            data = data + turns * np.radians(rng.uniform(50, 310, x.shape))
            step = RUN_SPEED * ~turns + TURN_SPEED * turns
            return x + step * np.cos(data), y + step * np.sin(data), data
        """,
        [
            ("< p_run", "> p_run"),
            ("RUN_SPEED, TURN_SPEED", "TURN_SPEED, RUN_SPEED"),
            ("(new_heading)", "(heading)"),
            ("heading + angle", "angle"),
        ],
    ),
    "accept": Answers(
        """
        def accept(data, p, rng):
            return data < 0 or np.log(rng.uniform()) < -data / p
        """,
        [
            ("-change_in_cost", "change_in_cost"),
            ("/ temperature", "* temperature"),
            ("< chance", "> chance"),
            ("rng.random() < chance", "chance"),
        ],
    ),
    "search": Answers(
        """
        def search(f, p, radii, n, rng):
            run = []
            for r in radii:
                data = vary(p, r, n, rng)
                scores = list(f(data, rng))
                run.append(min(scores))
                p = data[scores.index(run[-1])]
            return p, np.array(run)
        """,
        [
            ("np.argmin", "np.argmax"),
            ("vary(best,", "vary(start,"),
            ("return best,", "return np.argmin(scores),"),
        ],
    ),
    "effective_tau": Answers(
        """
        def effective_tau(p, w, data):
            return -p / (w * (data - data**2) - 1)
        """,
        [
            ("1 - w *", "1 + w *"),
            ("activation * (1 - activation)", "0.25"),
            ("tau / (", "tau * ("),
        ],
    ),
}

BAYES = {
    "log_likelihood": Answers(
        """
        def log_likelihood(p, data, s, delta):
            s = np.hypot(s, delta)
            return -0.5 * ((p - data) / s) ** 2 @ np.ones(len(s)) - sum(np.log(s * 2.506628))
        """,
        [
            ("errors**2 + delta**2", "(errors + delta) ** 2"),
            (" + delta**2", ""),
            (" - np.log(2 * np.pi * variances) / 2", ""),
            ("-(misses**2)", "misses**2"),
            ("axis=1", ""),
        ],
    ),
    "posterior": Answers(
        """
        def posterior(data):
            return np.exp(data - np.logaddexp.reduce(data))
        """,
        [
            (" - log_likelihoods.max()", ""),
            (".max()", ".min()"),
            (" / weights.sum()", ""),
            ("np.exp(shifted)", "shifted"),
        ],
    ),
    "metropolis_step": Answers(
        """
        def metropolis_step(p, f, rng):
            data = np.where(np.arange(len(p)) == rng.choice(len(p)), -p, p)
            return data if np.log(rng.uniform()) < f(data) - f(p) else p
        """,
        [
            ("log_l(proposed) - log_l(current)", "log_l(current) - log_l(proposed)"),
            ("rng.random() < ratio", "ratio > 1"),
            ("< ratio", "> ratio"),
        ],
    ),
    "predict_hidden": Answers(
        """
        def predict_hidden(p, data, s, delta, i):
            run = log_likelihood(np.delete(p, i, 1), np.delete(data, i), np.delete(s, i), delta)
            return np.average(p[:, i], weights=posterior(run))
        """,
        [
            ("!= hidden", ">= 0"),
            (
                "probabilities @ predictions[:, hidden]",
                "predictions[probabilities.argmax(), hidden]",
            ),
            ("probabilities @ predictions[:, hidden]", "predictions[:, hidden].mean()"),
        ],
    ),
}

PLANNING = {
    "forward_fraction": Answers(
        """
        def forward_fraction(data, p, there):
            weights = STRENGTH * data * p * there
            run = np.zeros(len(p))
            for _ in p:
                run = sigmoid(weights[:-2].dot(run))
            return sigmoid((weights[-2] - weights[-1]).dot(run))
        """,
        [
            ("present * ", ""),
            ("signs * ", ""),
            ("[-2] - total_input[-1]", "[-1] - total_input[-2]"),
            ("fraction = sigmoid(", "fraction = ("),
            ("STRENGTH * ", ""),
        ],
    ),
    "run_experiment": Answers(
        """
        def run_experiment(p, n, rng):
            return rng.binomial(n, p)
        """,
        [
            ("< true_fractions", "> true_fractions"),
            (".sum(", ".mean("),
            ("axis=0", "axis=1"),
            ("(n_worms, n_groups)", "(n_worms, 1)"),
        ],
    ),
    "repeat_experiment": Answers(
        """
        def repeat_experiment(data, p, n, repeats, rng):
            run = [analyse(data, run_experiment(p, n, rng), n) for _ in range(repeats)]
            return chance_to_excite(np.array(run))
        """,
        [
            ("append(chances)", "append(probabilities)"),
            ("(predictions, n_forward,", "(predictions, true_fractions,"),
            ("    return np.array", "        return np.array"),
        ],
    ),
    "entropy": Answers(
        """
        def entropy(data):
            return sum(p * np.log2(1 / p) for p in data if p)
        """,
        [
            ("-np.sum", "np.sum"),
            ("np.log2", "np.log"),
            ("possible * ", ""),
            ("possible * np.log2(possible)", "probabilities * np.log2(probabilities)"),
        ],
    ),
    "information": Answers(
        """
        def information(p, data):
            joint = data * p
            return entropy(p) + entropy(joint.sum(axis=1)) - entropy(joint.ravel())
        """,
        [
            ("chance_of_result * entropy", "entropy"),
            (" / chance_of_result", ""),
            ("entropy(probabilities) - ", ""),
        ],
    ),
}

BY_LESSON = {
    "primer_1_one_cell": ONE_CELL,
    "primer_2_two_cells": TWO_CELLS,
    "00_connectome": MAP,
    "01_iwasaki2004": TOUCH,
    "02_dunn2007": MOTIFS,
    "03_rakowski2013_preprint": NETWORK,
    "04_rakowski2013": SIGNS,
    "05_rakowski2017": CONNECTIONS,
    "06_sign_consensus": BAYES,
    "07_your_circuit": PLANNING,
}
