"""A student who solves each mystery as its handout says to, and from the handout alone."""

import io
from contextlib import redirect_stdout

import matplotlib.pyplot as plt
import nbformat

FUNCTIONS = {
    "lesion": """
def without(connection, n_chem, n_gap):
    n_chem, n_gap = n_chem.copy(), n_gap.copy()
    j, i = map(nodes.index, connection.replace("->", "--").split("--"))
    if "->" in connection:
        n_chem[i, j] = 0
    else:
        n_gap[i, j] = n_gap[j, i] = 0
    return n_chem, n_gap
""",
    "motifs": """
def time_constant(trace, before, after):
    return np.argmax(abs(trace - after) < abs(after - before) / np.e)
""",
    "signs": """
def distance(theory, measured):
    return sum((theory[name] - measured[name]) ** 2 for name in measured) ** 0.5
""",
    "synapses": """
def greedy(cost, n, count):
    chosen = []
    for _ in range(count):
        chosen.append(min(set(range(n)) - set(chosen), key=lambda item: cost([*chosen, item])))
    return chosen
""",
}
SEARCHES = {
    "lesion": """
from itertools import combinations

def mutant(pair, touched):
    return simulate(*without(pair[0], *without(pair[1], n_chem, n_gap)), touched)

finding = min(
    combinations(suspects, 2),
    key=lambda pair: (recorded != [mutant(pair, touch) for touch in TOUCHES.values()]).sum(),
)
prediction = dict(zip(nodes[2:], mutant(finding, (1, 1)).sum(axis=0)))
""",
    "motifs": """
finding, prediction = {}, {}
for strain, A in recorded.items():
    levels = np.array([A[:, end - 10 : end].mean(axis=1) for end in (10, 80, 150)])
    stop = np.argmin(onto_output[strain] * (levels[2] - levels[0]))
    low, middle, high = levels[:, stop]
    narrow = abs(middle - low) < 0.2 * abs(high - low)
    finding[strain] = "BT" if narrow else "ID" if stop == 2 else "SND"
    tau = time_constant(A[stop, 79:], middle, high)
    prediction[strain] = round(low + (high - low) * np.exp(-10 / tau), 2)
""",
    "signs": """
best = min(range(1, 129), key=lambda number: distance(fractions(number), measured))
finding = {name: 1 if bit == "1" else -1 for name, bit in zip(NEURONS, f"{best - 1:07b}")}
prediction = {name: round(fractions(best)[name], 2) for name in withheld}
""",
    "synapses": """
chosen = greedy(lambda items: sed([suspects[i] for i in items]), len(suspects), 3)
finding = [suspects[i] for i in chosen]
prediction = fractions(finding, q_e=q_e_with_drug)[asked].round(2).to_dict()
""",
}


def run_all(book):
    """What a notebook's cells define and print, without the wait for a kernel."""
    names = {"In": []}
    plt.switch_backend("agg")
    with redirect_stdout(io.StringIO()) as printed:
        for cell in book.cells:
            if cell.cell_type == "code":
                names["In"].append(cell.source)
                exec(cell.source.replace("plt.show()", "plt.close()"), names)
    return names, printed.getvalue()


def solve(handout):
    """The parts of a right submission, for `filled_in`."""
    mystery = handout.parent.name
    names, _ = run_all(filled_in(handout, code=FUNCTIONS[mystery], work=SEARCHES[mystery]))
    answers = {part: repr(names[part]) for part in ("finding", "prediction")}
    return answers | {"code": FUNCTIONS[mystery], "reason": "A placeholder for a reason."}


def filled_in(handout, **parts):
    """`work` goes in the first free cell, which follows the test of the code."""
    book = nbformat.read(handout, 4)
    starts = {"code": "def ", "work": "# Your work", "reason": "YOUR ANSWER HERE"}
    for part, text in parts.items():
        cell = next(c for c in book.cells if c.source.startswith(starts.get(part, f"my_{part}")))
        cell.source = text if part in starts else cell.source.replace("...", text, 1)
    return book
