"""A refusal's advice works when it is followed. Where there is none, the plain format is shown."""

import ast
import gzip
import re

import pytest
from conftest import ROOT

from paper_lib import ablations, connectome
from paper_lib.ablations import reader
from paper_lib.checks import InputError
from paper_lib.command import cli
from paper_lib.connectome import edge_list
from paper_lib.files.faults import OPTION
from paper_lib.iwasaki2004 import criteria


def results(path, **options):
    return ablations.read(path, ["AVA", "AVB"], **options).round(3).loc["AVA"].tolist()


def counts(path, **options):
    return connectome.read(path, **options).edges.drop(columns="kind").to_numpy().tolist()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        content = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
        (tmp_path / "table.csv").write_bytes(content)
        return tmp_path / "table.csv"

    return save


def advice(message, option, answer):
    """The value that a message gives an option, with the user's `answer` in place of its dots."""
    found = re.search(rf"\b{option}=(\{{.*?\}}|\[.*?\]|'\w+')", message)
    assert found, message
    return ast.literal_eval(found[1].replace("...", repr(answer)))


SPLIT = "AVA,.4,a|AVA,.6,a|AVA,.7,b|AVA,.9,b"
LASER = "ablation,forward,laser|AVA,.4,yes|AVA,.6,yes|AVA,.7,no|AVA,.9,no"
EXCLUDED = "ablation,forward,notes|AVA,.4,|AVA,.6,|AVA,.2,exclude"
TWO_ANIMALS = "pre,post,type,count,animal|AVAL,AVBL,chemical,2,a|AVAL,AVBL,chemical,3,b"
MATRIX = ",AVAL,AVBL|AVAL,0,2|AVBL,0,0"
TWO_ROWS = ",{0},{0}|,mean,{1}|ablation,,|WT,{2},.02|AVA,.5,.1"
CASES = [
    (results, f"ablation,forward,food|{SPLIT}", {"where": "a"}, [0.5, 0.1]),
    (results, f"ablation,forward,food|{SPLIT}", {"ignore": None}, [0.65, 0.104]),
    (results, f"ablation,forward,,x|{SPLIT}", {"ignore": None}, [0.65, 0.104]),
    (
        results,
        f"ablation,forward,food|,(%),(g)|{SPLIT.replace('.', '1')}",
        {"where": "a"},
        [0.15, 0.01],
    ),
    (
        results,
        f"ablation,forward,food|,(%),(g)|{SPLIT.replace('.', '1')}",
        {"ignore": None},
        [0.165, 0.01],
    ),
    (results, LASER, {"where": "yes"}, [0.5, 0.1]),
    (results, LASER, {"ignore": None}, [0.65, 0.104]),
    (results, EXCLUDED, {"where": ""}, [0.5, 0.1]),
    (results, EXCLUDED, {"ignore": None}, [0.4, 0.115]),
    (results, "ablation,forward|AVA,.4|AVA,.6*", {"ignore": None}, [0.5, 0.1]),
    (results, "ablation,forward,SEM,also|AVA,.5,.1,AVB", {"ignore": None}, [0.5, 0.1]),
    (results, "ablation,mean,sem|AVA,.5,.1", {"columns": "mean"}, [0.5, 0.1]),
    (results, "ablation,score (%),SEM (%)|AVA,50,10", {"columns": "score (%)"}, [0.5, 0.1]),
    (results, "ablation,forward,Fehler|AVA,.5,.1", {"columns": "Fehler"}, [0.5, 0.1]),
    (results, "ablation,forward,SD,Tiere|AVA,.5,.2,4", {"columns": "Tiere"}, [0.5, 0.1]),
    (results, "ablation,t_f,away|AVA,3 ± 1,3 ± 1", {"columns": "away"}, [0.5, 0.167]),
    (results, "ablation;Anteil;SEM|WT;0,7;0,1|AVA;0,5;0,1", {"columns": "Anteil"}, [0.5, 0.1]),
    (results, "mutant,forward,SEM|AVA,.5,.1", {"columns": "mutant"}, [0.5, 0.1]),
    (results, "Backward|ablation,fraction,SEM|AVA,.5,.1", {"columns": None}, [0.5, 0.1]),
    (results, "Backward|ablation,fraction (%),SEM|AVA,50,10", {"columns": None}, [0.5, 0.1]),
    (results, "Backward|" + TWO_ROWS.format("fraction", "sem", 0.7), {"columns": None}, [0.5, 0.1]),
    (results, "Speed|ablation,forward,backward|AVA,3 ± 1,3 ± 1", {"columns": None}, [0.5, 0.167]),
    (results, "ablation,forward,SEM|WT,1,.02|AVA,.5,.1", {"columns": None}, [0.5, 0.1]),
    (results, "ablation,% forward,SEM|WT,100,2|AVA,50,10", {"columns": None}, [0.5, 0.1]),
    (results, "ablation,forward|WT,1 ± .02|AVA,.5 ± .1", {"columns": None}, [0.5, 0.1]),
    (results, TWO_ROWS.format("forward_fraction", "sem", 1), {"columns": None}, [0.5, 0.1]),
    (results, "Errors are SD|ablation,forward,error|AVA,.5,.1", {"columns": None}, [0.5, 0.1]),
    (
        results,
        "Errors are SD|" + TWO_ROWS.format("forward", "error", 0.7),
        {"columns": None},
        [0.5, 0.1],
    ),
    (counts, TWO_ANIMALS, {"where": "b"}, [["AVAL", "AVBL", 3]]),
    (counts, TWO_ANIMALS, {"ignore": None}, [["AVAL", "AVBL", 5]]),
    (
        counts,
        "pre,post,type,count,via|AVAL,AVBL,gap,2,PVCL",
        {"ignore": None},
        [["AVAL", "AVBL", 2]],
    ),
    (counts, "pre,post,type,syn|AVAL,AVBL,gap,2", {"columns": "syn"}, [["AVAL", "AVBL", 2]]),
    (counts, "pre,post,count|AVAL,AVBL,2", {"kind": None}, [["AVAL", "AVBL", 2]]),
    (counts, "pre,post,count,ring|AVAL,AVBL,2,x", {"kind": None}, [["AVAL", "AVBL", 2]]),
    (counts, "pre,post,syn|AVAL,AVBL,2", {"kind": None, "columns": "syn"}, [["AVAL", "AVBL", 2]]),
    (
        counts,
        "Inputs|Neuron 1,Neuron 2,type,n|AVAL,AVBL,chemical,2",
        {"columns": None},
        [["AVAL", "AVBL", 2]],
    ),
    (
        counts,
        "Number,pre,post,type|1,A,B,gap|2,A,B,gap|3,A,B,gap",
        {"columns": None},
        [["A", "B", 6]],
    ),
    (counts, MATRIX, {"kind": None, "senders": None}, [["AVAL", "AVBL", 2]]),
    (
        counts,
        '[{"pre": "AVAL", "post": "AVBL", "syn": [1]}]',
        {"kind": None},
        [["AVAL", "AVBL", 1]],
    ),
]


@pytest.mark.parametrize(("read", "text", "answers", "expected"), CASES)
def test_the_suggested_option_settles_it(read, text, answers, expected, saved):
    with pytest.raises(InputError) as caught:
        read(saved(text))
    options = {name: advice(str(caught.value), name, answers[name]) for name in answers}
    assert read(saved(text), **options) == expected


def test_each_option_is_followed_above():
    followed = {name for _, _, answers, _ in CASES for name in answers}
    assert followed == {"where", "ignore", "columns", "kind", "senders"}


def test_unknown_headings_over_decimal_commas_can_be_named(saved):
    path = saved("Gruppe;Anteil;SEM|WT;0,7;0,1|AVA;0,5;0,1")
    with pytest.raises(InputError, match=r"'Gruppe', 'Anteil'.*columns="):
        results(path)
    assert results(path, columns={"ablation": "Gruppe", "forward_fraction": "Anteil"}) == [0.5, 0.1]


def test_the_errors_of_two_times_can_each_be_named(saved):
    path = saved("Errors are SD|ablation,t_f,t_f error,t_b,t_b error|AVA,3,1,3,1")
    columns = {}
    for _ in ("forward", "backward"):
        with pytest.raises(InputError) as caught:
            results(path, columns=columns)
        columns |= advice(str(caught.value), "columns", None)
    assert results(path, columns=columns) == [0.5, 0.167]


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (results, "WT,AVA,AVB|.7,.5,.4|.8,.6,.5"),
        (results, ",Forward fraction,,|WT,.7,.8,.9|AVA,.5,.6,.4"),
        (results, "ablation,forward,95% CI|AVA,.5,.1"),
        (results, "AVA,.5,.1|WT,.7,.1"),
        (counts, "AVAL,AVBL,2|AVBL,PVCL,3"),
        (counts, "pre,post,type|AVAL,AVBL,gap"),
        (counts, "digraph worm { AVAL -> AVBL }"),
        (counts, '<?xml version="1.0"?><gexf/>'),
        (counts, b"%PDF-1.4"),
        (counts, b"\x89HDF\r\n\x1a\n\0\0"),
        (counts, b"PK\x03\x04\0\0word/document.xml"),
        (counts, gzip.compress(b"pre,post,type,count", mtime=0)),
        (criteria.read_lesions, "cell,touch,response|PVC,anterior,kept"),
        (criteria.read_lesions, "removed,touch,response,also|PVC,anterior,kept,AVD"),
    ],
)
def test_where_no_option_helps_the_message_shows_a_table_that_is_read(read, text, saved):
    with pytest.raises(InputError) as caught:
        read(saved(text))
    lines = str(caught.value).split("\n")
    assert not OPTION.search(lines[0])
    assert read(saved("|".join(lines[-3:])))


def test_the_command_shows_the_format_of_what_the_file_seems_to_be(saved, capsys):
    assert cli.main(["check", str(saved("ablation,forward,95% CI|AVA,.5,.1"))]) == 2
    printed = capsys.readouterr().out
    assert reader.PLAIN_FORMAT.lines[0] in printed
    assert edge_list.PLAIN_FORMAT.lines[0] not in printed


def test_the_command_can_ignore_a_column_with_no_heading(saved):
    path = str(saved(f"ablation,forward,,x|{SPLIT}"))
    assert cli.main(["check", path]) == 2
    assert cli.main(["check", path, "--ignore", ""]) == 0


def test_a_file_in_the_home_folder_gets_the_plain_format_too(saved, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    with pytest.raises(InputError, match=reader.PLAIN_FORMAT.lines[0]):
        results(f"~/{saved('AVA,.5,.1|WT,.7,.1').name}")


def test_a_function_without_options_says_which_has_them():
    with pytest.raises(InputError, match=r"(?s)where=.*connectome\.read"):
        connectome.load(ROOT / "tests/inputs/connectomes/two_animals.csv")
