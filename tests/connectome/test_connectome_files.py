"""The readers, on small files in each format."""

import gzip
import subprocess
import sys
import zipfile

import pytest
import spreadsheet

from paper_lib import connectome
from paper_lib.checks import InputError
from paper_lib.connectome.parameters import check_dataset
from paper_lib.files import textfile, workbook

HEADER = "pre,post,type,count\n"
CLEAN = HEADER + "AVAL,VB1,chemical,3\nVB1,AVAL,gap,2\nASHL,AVAL,chemical,1.5\n"
EXPECTED = {"ASHL>AVAL": 1.5, "AVAL>VB1": 3, "AVAL-VB1": 2}
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def counts(found):
    return {f"{a}{'-' if k == 'gap' else '>'}{b}": n for a, b, k, n in found.edges.to_numpy()}


def reasons(found):
    return found.set_aside.groupby("reason")["count"].sum().to_dict()


@pytest.fixture
def read(tmp_path):
    def saved_and_read(content):
        path = tmp_path / "mine.csv"
        if isinstance(content, dict):
            return connectome.read(spreadsheet.write(path.with_suffix(".xlsx"), content))
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return connectome.read(str(path))

    return saved_and_read


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "unmarked UTF-16": CLEAN.encode("utf-16-le"),
    "code page": ("Données à Genève\n" + CLEAN.replace("VB1", "VB1\xa0")).encode("cp1252"),
    "Japanese title": ("結合の表\n" + CLEAN).encode("shift_jis"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + SEMICOLONS,
    "title and empty rows": "My table, 2024\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "other header": CLEAN.replace(HEADER, "From,Postsynaptic neuron,KIND,# synapses\n"),
    "header with spaces": CLEAN.replace(",", "\t").replace("\t", " ", 3),
    "padded names": CLEAN.lower().replace("vb1", " vb01 ").replace("gap", "Electrical"),
    "quoted": CLEAN.replace("AVAL", ' "AVAL"').replace("1.5", '"1,5"'),
    "full width": CLEAN.replace("AVAL", "ＡＶＡＬ", 1).replace("3", "３"),
    "gap both ways": CLEAN + "AVAL,VB1,gap,2\n",
    "several rows": CLEAN.replace(",3", ",1") + "AVAL,VB1,chemical,2\n",
    "Excel": {
        "About": [["Nothing here"]],
        "Data": [["Title"], [], *(["", *row.split(",")] for row in CLEAN.split())],
    },
}


@pytest.mark.parametrize("name", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(name, read):
    found = read(SAVED[name])
    assert (counts(found), found.unit) == (EXPECTED, "synapses")


def test_varshneys_rows_count_once_and_the_rest_is_reported(read):
    rows = [
        ["Neuron 1", "Neuron 2", "Type", "Nbr"],
        ["AVAL", "VB01", "S", 1],
        ["AVAL", "VB01", "Sp", 2],
        ["VB01", "AVAL", "Rp", 3],
        ["AVAL", "ASHL", "R", 5],
        ["VB01", "AVAL", "EJ", 2],
        ["AVAL", "VB01", "EJ", 2],
        ["RIBL", "RIBL", "EJ", 1],
        ["VB01", "NMJ", "NMJ", 9],
        ["AVAL", "AVAR", "S", 0],
    ]
    found = read({"NeuronConnect.csv": rows})
    assert counts(found) == {"ASHL>AVAL": 5, "AVAL>VB1": 3, "AVAL-VB1": 2, "RIBL-RIBL": 1}
    assert reasons(found) == {
        "a count of zero": 0,
        "muscle or other tissue": 9,
        "the second cell's listing of the same contacts": 5,
    }
    assert "Set aside, muscle or other tissue: 1 " in repr(found)


@pytest.mark.parametrize("tissue", ["BWM-DL01", "LegacyBodyWallMuscles", "CEPshVL", "mc1V", "hyp"])
def test_other_tissue_is_set_aside(tissue, read):
    found = read(CLEAN + f"MCL,{tissue},chemical,7\n")
    assert (counts(found), reasons(found)) == (EXPECTED, {"muscle or other tissue": 7})


def test_what_was_not_read_is_noted(read):
    found = read("A title\npre,post,type,count,sign\nAVAL,AVAR,chemical,1,-\n")
    assert found.notes == (
        "Above the header, not read: line 1.",
        "Other columns, not read: 'sign'.",
    )


def test_cooks_edge_list_counts_sections_and_may_disagree_with_itself(read):
    found = read("Source,Target,Weight,Type\nAVAL , VA05 ,4,electrical\nVA05 , AVAL ,5,electrical")
    assert (counts(found), found.unit) == ({"AVAL-VA5": 5}, "EM sections")
    assert reasons(found) == {"the smaller of two listings that disagree": 4}


def cooks_sheet(rows, columns, entries):
    body = [["", "", r, *(entries.get((r, c), "") for c in columns), r] for r in rows]
    body[0][:2] = "INTERNEURONS", 6
    labels = ["", "", "", *columns]
    return [["", "", "", "INTERNEURONS"], ["", "", "", 6], labels, *body, labels]


NEURONS, CELLS = ["AVAL", "ASHL", "VB01"], ["ASHL", "AVAL", "VB01", "dBWML1"]
SYNAPSES = {("ASHL", "AVAL"): 7, ("VB01", "dBWML1"): 4}
GAPS = {("AVAL", "VB01"): 2, ("VB01", "AVAL"): 2}
COOK = {
    "hermaphrodite chemical": cooks_sheet(NEURONS, CELLS, SYNAPSES),
    "herm gap jn symmetric": cooks_sheet(CELLS, CELLS, GAPS),
    "herm gap jn asymmetric": cooks_sheet(CELLS, CELLS, {("AVAL", "VB01"): 2}),
    "male chemical": cooks_sheet(NEURONS, CELLS, {("AVAL", "ASHL"): 1}),
}


@pytest.mark.parametrize("without", ["", "herm gap jn symmetric", "herm gap jn asymmetric"])
def test_in_cooks_workbook_the_rows_send(without, read):
    found = read({name: rows for name, rows in COOK.items() if name != without})
    assert (counts(found), found.unit) == ({"ASHL>AVAL": 7, "AVAL-VB1": 2}, "EM sections")
    assert reasons(found)["muscle or other tissue"] == 4
    assert "'male chemical'" in found.notes[0]


def test_names_of_your_own(read):
    found = read(HEADER + "in,hubL,chemical,1\nhubR,INT,gap,2\nM1,m2,chemical,1\nin,x,chemical,1")
    assert counts(found) == {"IN>HUBL": 1, "HUBR-INT": 2, "M1>M2": 1, "IN>X": 1}
    assert "names of your own" in found.notes[-1]
    mixed = read(CLEAN + "AVAL,Fwd*,chemical,4\nfwd,ASHL,gap,1\n")
    assert counts(mixed) == EXPECTED | {"AVAL>FWD": 4, "ASHL-FWD": 1}
    assert counts(read((HEADER + "Gène,B,gap,1").encode("cp1252"))) == {"B-GÈNE": 1}


def with_label(row, column, text):
    """The workbook with one label changed, but not its copy on the far edge."""
    rows = [list(cells) for cells in COOK["hermaphrodite chemical"]]
    rows[row - 1][column - 1] = text
    return COOK | {"hermaphrodite chemical": rows}


def with_chemical(rows, columns, entries):
    return COOK | {"hermaphrodite chemical": cooks_sheet(rows, columns, entries)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "AVAL,AVBX,gap,1", "line 5: unknown neuron 'AVBX'; did you mean 'AVB"),
        (CLEAN + "AVAL,VB12,gap,1", "line 5: unknown neuron 'VB12'"),
        (CLEAN + "AVAL,**AVAR**,gap,1", "line 5: unknown neuron"),
        (CLEAN + "AVAL,,gap,1", "line 5: a neuron's name is blank"),
        (CLEAN + "\nAVAL,AVAR,gap,-1", "line 6: the count -1 is negative"),
        (CLEAN + "AVAL,AVAR,gap,", "line 5: count is blank"),
        (CLEAN + "AVAL,AVAR,gap,nan", "line 5: count must be a number"),
        (CLEAN + "AVAL,AVAR,gap,1,5", "line 5: found 5 fields"),
        (CLEAN + 'AVAL,AVAR,gap,"1,200"', "line 5: count 1,200 could be a fraction or thousands"),
        (SEMICOLONS + "AVAL;AVAR;gap;1.200", "line 5: count 1.200 could be"),
        (CLEAN + "AVAL,AVAR,chemcial,1", "line 5: unknown type 'chemcial'; did you mean 'chem"),
        (CLEAN + 'AVAL,"AVAR,gap,1\n', "line 5: .*quotes"),
        (CLEAN + "AVAL,VB1,gap,3", "line 5: the gap junctions .* 3 here but 2 in line 3"),
        (CLEAN + "VB1,AVAL,R,4", "line 5: the synapses AVAL->VB1 number 4 here but 3 in line 2"),
        ("Title\npre,post,count\nAVAL,AVAR,1", "line 2: the header has no column type"),
        ("pre,post,type,weight,synapses\n", "line 1: .*'weight' and 'synapses'"),
        (",AVAL,AVAR\nAVAL,0,1\nAVAR,2,0", "line 1: this is a matrix"),
        (
            (HEADER + "Один нейрон,Два нейрона,gap,1").encode("cp1251"),
            "line 2: .* code page",
        ),
        (HEADER, "no contact between two neurons"),
        ("", "no header"),
        (gzip.compress(CLEAN.encode(), mtime=0), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "as a workbook"),
        ({"A": [[], HEADER.split(","), ["AVAL", "AVAR", "gap", -2]]}, "'A', row 3: .*negative"),
        ({"A": [HEADER.split(",")], "B": [HEADER.split(",")]}, "sheets 'A' and 'B'"),
        ({"A": {1: ["pre"], 900_000: [""] * 600 + ["stray"]}}, "900000 rows by 601 columns"),
        (with_chemical(CELLS, NEURONS, {("dBWML1", "VB01"): 4}), "row 7: .*transposed"),
        (with_chemical(NEURONS, CELLS, {("ASHL", "AVAL"): -1}), "row 5: the entry under 'AVAL'"),
        (with_label(5, 3, "ASHX"), "row 5: unknown neuron 'ASHX'"),
        (with_label(3, 5, "AVAX"), "row 5: unknown neuron 'AVAX'"),
        (with_label(5, 3, ""), "row 5: '7' lacks a neuron's name"),
        (with_chemical(NEURONS, CELLS, {}), "has no synapses"),
        ({"hermaphrodite chemical": COOK["hermaphrodite chemical"]}, "no sheet .*gap jn"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_file_is_named_with_its_row_and_cause(content, message, read):
    with pytest.raises(InputError, match=f"mine.*{message}") as error:
        read(content)
    assert str(error.value).count("mine") == 1  # The file has one fault.


def test_a_name_in_a_guessed_code_page_is_shown_as_it_was_read(read):
    text = HEADER + "Třetí,B,gap,1"
    assert any("'Tøetí'" in note and "UTF-8" in note for note in read(text.encode("cp1250")).notes)
    assert not any("UTF-8" in note for note in read(text.encode("utf-16")).notes)


def test_size_limits(read, monkeypatch):
    with pytest.raises(InputError, match="over 20 MB"):
        read(b" " * (textfile.LARGEST + 1))
    with pytest.raises(InputError, match="over 200,000 rows"):
        read(HEADER + "A,B,gap,1\n" * textfile.MOST_ROWS)
    monkeypatch.setattr(workbook, "MOST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        read(COOK)


def test_the_dataset_parameter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_text(CLEAN)
    (tmp_path / "bad.csv").write_text(HEADER)
    assert check_dataset("cook2019") == "cook2019"
    assert check_dataset("mine.csv") == str(tmp_path / "mine.csv")
    for value, message in {
        "varshney": "did you mean 'varshney2011'",
        "gone.csv": "cannot read .*gone.csv",
        "bad.csv": "no contact",
        ".": "folder without name_neurons.txt",
        None: "must be a file or one of",
    }.items():
        with pytest.raises(InputError, match=message):
            check_dataset(value)


def test_the_script_keeps_the_unit_and_leaves_existing_files_alone(root, tmp_path):
    def rebuild():
        script = root / "scripts/tidy_connectomes.py"
        command = [sys.executable, script, tmp_path / "cect.whl", tmp_path / "out"]
        return subprocess.run(command, capture_output=True, text=True)

    book = spreadsheet.write(tmp_path / "cook.xlsx", COOK)
    with zipfile.ZipFile(tmp_path / "cect.whl", "w") as wheel:
        wheel.write(book, "cect/data/SI 5 Connectome adjacency matrices, corrected July 2020.xlsx")
        adults = (f"witvliet_2020_{n} adult.xlsx" for n in (7, 8))
        for name in ("NeuronConnect.xls", "aconnectome_white_1986_whole.csv", *adults):
            wheel.writestr(f"cect/data/{name}", CLEAN)
    assert rebuild().returncode == 0
    assert counts(connectome.read(tmp_path / "out/white1986.csv")) == EXPECTED
    assert connectome.read(tmp_path / "out/cook2019.csv").unit == "EM sections"
    assert "add --overwrite" in rebuild().stderr
