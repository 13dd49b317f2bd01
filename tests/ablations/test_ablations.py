import pandas as pd
import pytest
import spreadsheet

from paper_lib import ablations, locomotion
from paper_lib.checks import InputError
from paper_lib.files.resources import PUBLISHED

CLEAN = "ablation,forward_fraction,error\nWT,0.762,0.03\nASH+AVA,0.5,0.125\n"
TIMES = "ablation,t_f,t_f_sem,t_b,t_b_sem\n"
EXPECTED = {"WT": [0.762, 0.03], "ASH+AVA": [0.5, 0.125]}


@pytest.fixture
def read(tmp_path):
    def saved_and_read(content, neurons=locomotion.NEURONS):
        path = tmp_path / "mine.csv"
        if isinstance(content, list):
            path = spreadsheet.write(path.with_suffix(".xlsx"), {"Sheet1": content})
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return {name: list(row) for name, row in ablations.read(path, neurons).round(9).iterrows()}

    return saved_and_read


def test_the_published_table_reads_as_the_papers_use_it():
    found = ablations.read(PUBLISHED / "rakowski2013_ablations.csv", locomotion.NEURONS)
    pd.testing.assert_frame_equal(found, locomotion.ablations()[["forward_fraction", "error"]])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", "\t").encode("utf-16"),
        ("Moyenne ± erreur\n\n" + CLEAN.replace(",", ";").replace(".", ",")).encode("cp1252"),
        'Neurons removed,Fraction forward,S.E.M.\nwild type,76.2%,3%\n,,\n"ava, ash",.5,.125',
        "sem,Ablation,forward\n0.03,N2,0.762\n0.125,AVA- ASH-,0.5",
        [["Title"], ["Ablation", "R", "SE"], ["control", 0.762, 0.03], ["ASH & AVA", 0.5, 0.125]],
    ],
    ids=["clean", "UTF-16", "French", "other names", "other order", "Excel"],
)
def test_a_table_reads_the_same_however_it_was_saved(content, read):
    assert read(content) == EXPECTED


def test_errors_of_times_add_linearly(read):
    header = "Ablation,Forward time (s),Forward time SEM,T_b (s),SEM T_b\n"
    assert read(header + "WT,3,0.4,1,0.2") == {"WT": [0.75, (1 * 0.4 + 3 * 0.2) / 16]}


def test_names_are_spelt_and_ordered_as_the_circuit_has_them(read):
    text = "ablation,fraction,error\nn2,0.5,0.1\nvb01+my-cell+N2,0.5,0.1"
    assert list(read(text, ["N2", "My-Cell", "VB1"])) == ["N2", "N2+My-Cell+VB1"]
    with pytest.raises(InputError, match="unknown neuron 'N2'"):
        read(text, ["N1", "N3"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "AVX,0.5,0.1", "line 4: unknown neuron 'AVX'; did you mean 'AV"),
        (CLEAN + "ava+ash,0.5,0.1", "line 4: ASH.AVA repeats line 3"),
        (CLEAN + "AVA+AVA,0.5,0.1", "line 4: .* names a neuron twice"),
        (CLEAN + ",0.5,0.1", "line 4: the ablation is blank"),
        (CLEAN + "AVA,76,0.1", "line 4: forward_fraction must be from 0 to 1"),
        (CLEAN + "AVA,0.5,0", "line 4: the error bar error is zero"),
        (CLEAN + "AVA,0.5,-0.1", "line 4: error must be from 0 to 1"),
        (CLEAN + "AVA,0.5,", "line 4: error is blank"),
        (TIMES + "WT,1,0.1,1,0", "line 2: the error bar t_b_sem is zero"),
        (TIMES + "WT,0,0.1,0,0.1", "line 2: both times are zero"),
        ("ablation,forward_fraction,sd\nWT,0.5,0.1", "line 1: the header has no column error"),
        ("ablation,t_f,t_f_sem,t_b\nWT,1,0.1,1", "line 1: the header has no column t_b_sem"),
        (TIMES, "no rows under its header"),
        ([["ablation", "R", "error"], [], ["WT", 0.5, 0]], "'Sheet1', row 3: .* is zero"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_table_is_named_with_its_row_and_cause(content, message, read):
    with pytest.raises(InputError, match=f"mine.*{message}"):
        read(content)
