import json
import re

import pytest
from conftest import each_notebook

from paper_lib.command import course, glossary
from paper_lib.files.resources import GLOSSARY

TEXT = GLOSSARY.read_text(encoding="utf-8")


def linked(*texts, lesson="03"):
    cells = [{"cell_type": "markdown", "source": text} for text in texts]
    glossary.link_first_uses(cells, lesson)
    return ["".join(cell["source"]).replace("glossary.md#", "") for cell in cells]


def test_only_the_first_use_of_a_term_is_linked_whatever_its_form():
    assert linked("Lesions hit a gap\njunction.", "An ablation of gap junctions, or a larva.") == [
        "[Lesions](ablation) hit a [gap\njunction](gap-junction).",
        "An ablation of gap junctions, or a [larva](larva).",
    ]


def test_a_word_leads_to_the_sense_that_its_lesson_has_or_nowhere():
    text = "The posterior of AVA, and a reversal."
    assert linked(text, lesson="01") == ["The [posterior](anterior) of [AVA](AVA), and a reversal."]
    assert linked(text, lesson="07") == [
        "The [posterior](posterior) of [AVA](AVA), and a reversal."
    ]


def test_a_primer_has_the_senses_that_the_glossary_gives_to_the_primers():
    text = "A leak, and a reversal."
    assert linked(text, lesson="primer_1_one_cell") == ["A [leak](leak), and a reversal."]
    assert linked(text, lesson="02_dunn2007") == [text]


def test_the_longest_term_wins():
    assert linked("A reversal potential, a motor neuron, a reversal.") == [
        "A [reversal potential](reversal-potential), a [motor neuron](motor-neuron), "
        "a [reversal](reversal)."
    ]


def test_each_symbol_is_linked_once():
    several = "(Symbols-with-several-meanings)"
    assert linked(r"$\sigma = 2$, $w_{ij}$, $\sigma$ and $\tau$") == [
        rf"[$\sigma = 2$]{several}, [$w_{{ij}}$]{several}, $\sigma$ and [$\tau$](Other-symbols)"
    ]


@pytest.mark.parametrize(
    "text",
    [
        "## A synapse",
        "`synapse`",
        "```sh\nsynapse\n```",
        r"$$\text{synapse}$$",
        r"$2 \sigma \text{ synapse}$",
        "[a synapse](other.ipynb)",
        "a design, a signal, a non-class",
    ],
)
def test_headings_code_equations_links_and_parts_of_words_are_left_alone(text):
    assert linked(text) == [text]


@each_notebook
def test_a_students_lesson_links_to_headings_that_the_glossary_has(notebook):
    cells = json.loads(course.student_edition(notebook.path))["cells"]
    text = "".join("".join(cell["source"]) for cell in cells)
    anchors = set(re.findall(r"\]\(glossary\.md#([^)]*)\)", text))
    assert len(anchors) > 5
    assert anchors <= {line.replace(" ", "-") for line in re.findall("^#+ (.*)", TEXT, re.M)}


def test_a_symbol_that_the_papers_use_differently_has_each_meaning_by_year():
    (row,) = re.findall(r"^\| \$\\sigma\$ \|.*", TEXT, re.M)
    assert re.findall(r"\*\*(\d+):", row) == ["2004", "2007", "2013"]
    every = [f"{number:02}" for number in range(8)] + ["primer_1", "primer_2"]
    senses = [(entry.pattern, n) for entry in glossary.entries() for n in entry.lessons or every]
    assert len(set(senses)) == len(senses), "a term or symbol has two entries in one lesson"
