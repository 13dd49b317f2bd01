"""What pandas, R, Prism and Excel write is read, and what would mislead is not read in silence."""

import random

import numpy as np
import openpyxl
import pandas as pd
import pytest
from conftest import ROOT

from paper_lib import ablations, connectome
from paper_lib.checks import InputError
from paper_lib.files import excel_cells, textfile
from paper_lib.files.faults import ASSUMED
from paper_lib.mysteries import roster

NEURONS = ["AVA", "AVB"]
ANIMALS = pd.DataFrame(
    {
        "ablation": ["WT"] * 4 + ["AVA"] * 4 + ["AVB"] * 4,
        "forward": [0.74, 0.78, 0.72, 0.8, 0.55, 0.6, 0.52, 0.61, 0.5, 0.48, 0.55, 0.51],
    }
)
GROUPS = ANIMALS.groupby("ablation", sort=False)
CLEAN = GROUPS.forward.agg(["mean", "sem"])


def assert_clean(source, **choices):
    found = ablations.read(source, NEURONS, **choices)
    assert sorted(found.index) == sorted(CLEAN.index)
    np.testing.assert_allclose(found.loc[CLEAN.index], CLEAN, atol=1e-4)


def assumed(notes):
    return [note for note in notes if note.startswith(ASSUMED)]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "table.txt").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "table.txt"

    return save


@pytest.fixture
def workbook(tmp_path):
    def save(rows, merged=(), formats=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(list(row))
        for cells in merged:
            book.active.merge_cells(cells)
        for column, number_format in (formats or {}).items():
            for cell in book.active[column]:
                cell.number_format = number_format
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return save


FRAMES = {
    "animals": ANIMALS,
    "two levels of rows": ANIMALS.set_index([ANIMALS.ablation, ANIMALS.index])[["forward"]],
    "mean and sem": GROUPS.agg(["mean", "sem"]),
    "unnamed index": GROUPS.agg(["mean", "sem"]).rename_axis(None),
    "reset index": GROUPS.agg(["mean", "sem"]).reset_index(),
    "count": GROUPS.agg(["mean", "std", "count"]),
    "size": GROUPS.agg(["mean", "std", "size"]),
    "describe": GROUPS.describe(),
    "pivot": ANIMALS.pivot_table("forward", "ablation", aggfunc=["mean", "std", "count"]),
    "two keys": ANIMALS.assign(strain="N2").groupby(["strain", "ablation"]).agg(["mean", "sem"]),
    "two measures": ANIMALS.assign(speed=range(12))
    .groupby("ablation")
    .agg(["mean", "std", "count"]),
}


@pytest.mark.parametrize("name", FRAMES)
def test_what_pandas_makes_and_writes(name, tmp_path):
    frame = FRAMES[name]
    assert_clean(frame)
    frame.to_csv(tmp_path / "table.csv")
    assert_clean(tmp_path / "table.csv")
    frame.to_csv(tmp_path / "table.csv", sep=";", decimal=",")
    assert_clean(tmp_path / "table.csv")
    frame.to_excel(tmp_path / "table.xlsx")
    assert_clean(tmp_path / "table.xlsx")


WRITTEN = {
    "write.csv2": '"";"forward";"se"|"AVA";0,57;0,0212|"AVB";0,51;0,0147|"WT";0,76;0,0183',
    "write.table": '"forward" "se"|"AVA" 0.57 0.0212|"AVB" 0.51 0.0147|"WT" 0.76 0.0183',
    "row numbers": '"ablation" "forward" "se"|"3" "WT" 0.76 0.0183|"1" "AVA" 0.57 0.0212|'
    '"2" "AVB" 0.51 0.0147',
    "labels twice": "ablation\tforward\tse|AVA\tAVA\t0.57\t0.0212|AVB\tAVB\t0.51\t0.0147|"
    "WT\tWT\t0.76\t0.0183",
    "aggregate": '"","ablation","forward.mean","forward.sd","forward.n"|"1","AVA",0.57,0.0424,4|'
    '"2","AVB",0.51,0.0294,4|"3","WT",0.76,0.0365,4',
    "Prism": ",Forward fraction,,|,Mean,SD,N|WT,0.76,0.0365,4|AVA,0.57,0.0424,4|AVB,0.51,0.0294,4",
    "units below": "ablation,Forward,|,mean,SEM|,%,%|WT,76,1.83|AVA,57,2.12|AVB,51,1.47",
    "Prism, repeated": "\tForward\tForward\tForward|\tMean\tSD\tN|WT\t0.76\t0.0365\t4|"
    "AVA\t0.57\t0.0424\t4|AVB\t0.51\t0.0294\t4",
}


@pytest.mark.parametrize("name", WRITTEN)
def test_what_r_and_prism_write(name, saved):
    assert_clean(saved(WRITTEN[name]))


def test_an_edge_list_from_r(saved):
    text = '"pre" "post" "type" "count"|"1" "AVAL" "AVBL" "chemical" 7|"2" "AVAL" "PVCL" "gap" 3'
    assert connectome.read(saved(text)).edges["count"].tolist() == [7, 3]


def test_a_stray_comma_is_not_taken_for_rs_row_names(saved):
    with pytest.raises(InputError, match="found 4 fields"):
        connectome.read(saved("pre,post,count|ANT,BEE,1,5|BEE,CAT,2,5"), kind="chemical")


def test_a_row_without_values_is_not_taken_for_the_name_of_the_index(saved):
    with pytest.raises(InputError, match=r"line 3: .* blank"):
        ablations.read(saved(",forward,forward|,mean,sem|WT,,|AVA,0.57,0.02"), NEURONS)


def test_a_merged_label_holds_for_its_rows_and_a_blank_one_does_not(workbook):
    rows = [ANIMALS.columns, *ANIMALS.to_numpy()]
    assert_clean(workbook(rows, merged=["A2:A5", "A6:A9", "A10:A13"]))
    rows[-1] = [None, 0.51]
    with pytest.raises(InputError, match="row 13: the ablation is blank"):
        ablations.read(workbook(rows, merged=["A2:A5", "A6:A9", "A10:A12"]), NEURONS)


def test_a_merged_number_is_not_counted_twice(workbook):
    rows = [
        ["pre", "post", "type", "count"],
        ["AVAL", "AVBL", "gap", 2],
        ["AVAL", "PVCL", "gap", 3],
    ]
    assert connectome.read(workbook(rows, merged=["A2:A3"])).edges["count"].tolist() == [2, 3]
    with pytest.raises(InputError, match="row 3: count is blank"):
        connectome.read(workbook(rows, merged=["D2:D3"]))


@pytest.mark.parametrize(
    ("header", "formats", "factor"),
    [
        (["% forward", "SEM"], {"B": "0%", "C": "0.0%"}, 1),
        (["forward fraction", "SEM (%)"], {"B": "0%", "C": "0.00%"}, 1),
        (["forward fraction", "SEM"], {"B": "0%"}, 1),
        (["% forward", "SEM (%)"], {"B": '0"%"', "C": r"0\%"}, 100),
    ],
)
def test_a_number_means_what_its_cell_shows(header, formats, factor, workbook):
    rows = [["ablation", *header], *(CLEAN * factor).itertuples()]
    assert_clean(workbook(rows, formats=formats))


def test_an_old_workbook_has_merged_cells_and_percentages_too():
    assert_clean(ROOT / "tests/inputs/ablations/merged_percentages.xls")


def test_an_error_is_refused_in_a_workbook_that_openpyxl_cannot_open():
    with pytest.raises(InputError, match="has a cell with an error"):
        connectome.read(ROOT / "tests/inputs/connectomes/error_in_open_document.ods", kind="gap")


def test_a_workbook_of_plain_values_does_not_wait_for_openpyxl(workbook, monkeypatch):
    asked = []
    monkeypatch.setattr(excel_cells, "in_xlsx", lambda content: asked.append(content) or [])
    assert_clean(workbook([ANIMALS.columns, *ANIMALS.to_numpy()]))
    assert not asked


def with_a_fifth_control(**columns):
    fifth = pd.DataFrame([{"ablation": "WT", "forward": 0.1} | columns])
    return pd.concat([ANIMALS, fifth], ignore_index=True)


def test_an_animal_that_is_marked_for_exclusion_is_not_averaged_in():
    table = with_a_fifth_control(notes="dead - exclude")
    with pytest.raises(InputError, match=r"row 12: .*'dead - exclude'"):
        ablations.read(table, NEURONS)
    assert_clean(table, where={"notes": ""})


@pytest.mark.parametrize("heading", ["notes", "Bemerkung", "", "trial comments"])
@pytest.mark.parametrize("others", ["", "NA", "ok"])
@pytest.mark.parametrize("remark", ["tot", "died at 3 min", "?", "死亡"])
def test_any_remark_on_one_animal_is_quoted(heading, others, remark):
    table = with_a_fifth_control(**{heading: remark}).fillna(others)
    try:
        said = assumed(ablations.read(table, NEURONS).attrs["notes"])
    except InputError as error:
        said = [str(error)]
    assert any(repr(remark) in text for text in said)


@pytest.mark.parametrize("label", ["WT*", "WT (dead)"])
def test_a_remark_in_one_animals_label_is_quoted(label):
    notes = ablations.read(with_a_fifth_control(ablation=label), NEURONS).attrs["notes"]
    assert any(repr(label) in note for note in assumed(notes))


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("worm", "w{}", "w13 dead"),
        ("worm", "{}", "Mittelwert"),
        ("worm", "{}", "13*"),
        ("date", "2026-03-01", "2026-03-01 plate dried out"),
        ("plate", "A", "contaminated"),
        ("file", "vid{}.avi", "vid13_BAD.avi"),
        ("speed", "0.{}", "0.01 (dying)"),
    ],
)
def test_a_cell_that_is_unlike_the_rest_of_its_column_is_quoted(heading, usual, odd):
    alike = [usual.format(n) for n in range(1, 14)]
    for cells, is_quoted in ((alike, False), ([*alike[:-1], odd], True)):
        table = with_a_fifth_control().assign(**{heading: cells})
        notes = assumed(ablations.read(table, NEURONS).attrs["notes"])
        assert any(repr(cells[-1]) in note for note in notes) == is_quoted


def test_what_all_the_animals_of_a_group_share_is_no_remark():
    table = ANIMALS.assign(notes=ANIMALS.ablation.map({"WT": "fed", "AVA": "NA", "AVB": ""}))
    table = table.assign(worm=range(12), ablation=ANIMALS.ablation + "*", file="a_1.avi")
    assert not assumed(ablations.read(table, NEURONS).attrs["notes"])


def test_a_remark_on_one_of_the_rows_that_are_added_up_is_quoted(saved):
    text = "pre,post,type,count,notes|AVAL,AVBL,chemical,2,|AVAL,AVBL,chemical,3,doubtful"
    assert any("'doubtful'" in note for note in assumed(connectome.read(saved(text)).notes))


@pytest.mark.parametrize("value", ["0.10*", "*0.10", "0.10†", "0.10¹", "0.10 (a)", "10%*"])
def test_a_mark_on_an_animals_value_is_refused(value):
    with pytest.raises(InputError, match=r"row 12: .* has a mark"):
        ablations.read(with_a_fifth_control(forward=value), NEURONS)


@pytest.mark.parametrize(
    "text",
    [
        "ablation,forward fraction,SEM|WT,1.00,0.024|AVA,0.75,0.028",
        "ablation,forward (%),SEM (%)|AVA,75,2.8|sham,100,2.4",
        "ablation,forward|WT,1 ± 0.024|AVA,0.75 ± 0.028",
    ],
)
def test_ratios_to_the_control_do_not_pass_for_fractions(text, saved):
    with pytest.raises(InputError, match="ratios to the control"):
        ablations.read(saved(text), NEURONS)


def test_only_the_control_gives_ratios_away(saved):
    text = "ablation,forward_fraction,error|WT,0.99,0.01|AVA,1,0.01"
    assert ablations.read(saved(text), NEURONS).forward_fraction.tolist() == [0.99, 1]
    for text, columns in (
        ("ablation,t_f,SEM,t_b,SEM|WT,100,5,100,8", None),
        ("ablation,t_f,t_b|WT,0.9,1.2|WT,1.1,0.8", None),
        ("ablation,score,SEM|WT,1,0.02", {"forward_fraction": "score"}),
    ):
        notes = ablations.read(saved(text), NEURONS, columns=columns).attrs["notes"]
        assert any("ratios" in note for note in assumed(notes))


def test_a_row_of_data_is_never_taken_for_headings(saved):
    path = saved("AVAL\tAVBL\t7|AVBL\tPVCL\t3|PVCL\tAVAL\t2")
    first_row = {"pre": "AVAL", "post": "AVBL", "count": "7"}
    for source in (path, pd.read_csv(path, sep="\t")):
        for columns in (None, first_row):
            with pytest.raises(InputError, match="no header") as caught:
                connectome.read(source, kind="chemical", columns=columns)
            assert "columns=" not in str(caught.value)
    unnamed = pd.read_csv(path, sep="\t", header=None)
    for source in (unnamed, saved(unnamed.to_csv(index=False))):
        worm = connectome.read(source, kind="chemical", columns={"pre": 0, "post": 1, "count": 2})
        assert worm.edges["count"].sum() == 12
    first_row = {"ablation": "WT", "forward_fraction": "0.76", "error": "0.02"}
    with pytest.raises(InputError, match="no header"):
        ablations.read(saved("WT,0.76,0.02|AVA,0.57,0.02"), NEURONS, columns=first_row)
    with pytest.raises(InputError, match="no header"):
        roster.read(saved("7,One|8,Two"), {"id": "7", "name": "One"})


def test_a_renamed_column_keeps_its_unit(saved):
    text = "ablation,run (ms),a (ms),retreat (s),b (s)|WT,8980,570,2.8,0.27"
    columns = {"t_f": "run (ms)", "t_f_sem": "a (ms)", "t_b": "retreat (s)", "t_b_sem": "b (s)"}
    found = ablations.read(saved(text), NEURONS, columns=columns)
    assert pytest.approx(8.98 / (8.98 + 2.8)) == found.forward_fraction.WT
    for value in (76, 0.76):
        path = saved(f"ablation,score (%),SEM (%)|WT,{value},3")
        found = ablations.read(path, NEURONS, columns={"forward_fraction": "score (%)"})
        assert found.forward_fraction.WT == 0.76


def test_an_untraced_object_is_set_aside(saved):
    text = "pre,post,type,count|AVAL,AVBL,chemical,7|AVAL,obj101,chemical,1|unk,AVBL,gap,2"
    worm = connectome.read(saved(text))
    assert worm.edges["count"].tolist() == [7]
    assert len(worm.set_aside) == 2


PLAIN_WORDS = ["WT", "AVA", "0.76", "0,03", "7", "name", "chemical", "forward"]
WESTERN = ["Élève", "Müller", "Núñez", "Åsa", "Strauß", "±", "µs", "°C", "–", "†", "“x”", "é"]
OTHERS = ["学生", "Студент", "छात्र", "ΔAVA", "−", "√", "🙂", "Řádek", "محمد"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_short_text_comes_back_as_it_was_saved(encoding):
    rng = random.Random(0)
    words = PLAIN_WORDS + WESTERN + (OTHERS if encoding != "cp1252" else [])
    for _ in range(300):
        rows = [rng.sample(PLAIN_WORDS, 2)]
        rows += [rng.choices(words, k=rng.randint(1, 4)) for _ in range(rng.randint(1, 3))]
        text = "\n".join(map(rng.choice(",;\t").join, rows))
        is_guessed = encoding == "cp1252" and not text.isascii()
        assert textfile.decode(text.encode(encoding)) == (text, is_guessed, False)


def test_a_few_western_letters_do_not_pass_for_utf_16():
    assert textfile.decode("7,gap\nZoë,½,AVB\n".encode("cp1252"))[0] == "7,gap\nZoë,½,AVB\n"


@pytest.mark.parametrize(("title", "encoding"), [("Данные", "cp1251"), ("線虫、成体", "shift_jis")])
def test_a_title_in_another_code_page_does_no_harm(title, encoding, tmp_path):
    (tmp_path / "table.csv").write_bytes(f"{title}\n{ANIMALS.to_csv(index=False)}".encode(encoding))
    assert_clean(tmp_path / "table.csv")
