"""Whatever could change a number is read, refused, or settled by the user."""

import csv
import io
import random
import zipfile

import pandas as pd
import pytest
from conftest import ROOT

from paper_lib import ablations, connectome
from paper_lib.checks import InputError
from paper_lib.circuit_fit import task
from paper_lib.command import cli
from paper_lib.locomotion import NEURONS

INPUTS = ROOT / "tests/inputs"


def read(name, **choices):
    (path,) = INPUTS.glob(f"*/{name}.*")
    return values(path, path.parent.name, **choices)


def values(path, kind, /, **choices):
    if kind == "ablations":
        found = ablations.read(path, NEURONS, **choices).round(3)
        return {name: (row.forward_fraction, row.error) for name, row in found.iterrows()}
    edges = connectome.read(path, **choices).edges.to_numpy()
    return {f"{a}{'--' if kind == 'gap' else '->'}{b}": n for a, b, kind, n in edges}


@pytest.mark.parametrize(
    ("name", "cause", "choices", "expected"),
    [
        (
            "backward_title",
            "backward",
            {"columns": {"forward_fraction": "fraction"}},
            {"WT": (0.24, 0.03)},
        ),
        ("laser_column", "'laser'", {"where": {"laser": "yes"}}, {"AVA": (0.51, 0.017)}),
        ("laser_column", "ignore=", {"ignore": ["Laser"]}, {"AVA": (0.64, 0.059)}),
        (
            "histamine_column",
            "histamine",
            {"where": {"histamine (mM)": 10.0}},
            {"AVB": (0.511, 0.022)},
        ),
        ("sd_in_footnote", "SD", {"columns": {"SD": "error"}}, {"WT": (0.76, 0.04)}),
        ("sd_in_notes", "SD", {"columns": {"error": "SEM"}}, {"WT": (0.76, 0.16)}),
        ("year_in_label", "column n", None, None),
        ("second_target", "'ablation 2'", {"ignore": "ablation 2"}, {"ASH": (0.69, 0.1)}),
        ("speeds", "speed", {"columns": {"t_f": "forward"}}, {"WT": (0.447, 0.02)}),
        ("two_animals", "'dataset'.*where=", {"where": {"dataset": "adult 2"}}, {"PVCL->AVBL": 8}),
        ("row_numbers", "number the rows", {"columns": {"count": "Number"}}, {"AVDL->AVAL": 4}),
        ("direction_column", "'direction'", {"columns": {"pre": "Neuron 1"}}, {"AVBL->PVCL": 6}),
        ("title_names_partners", "senders=", {"senders": "rows"}, {"PVCL->AVBL": 6}),
        ("error_and_formula", r"(?s)#REF! \(C2\).*formula \(B3\)", None, None),
        (
            "other_animal",
            "pre, post, type, count.*'syn_count'",
            {
                "kind": "chemical",
                "ignore": ["neuropil", "nt_type"],
                "columns": {"pre": "pre_root_id", "post": "post_root_id", "count": "syn_count"},
            },
            {"720575940600000001->720575940600000002": 12},
        ),
    ],
)
def test_a_file_that_could_mean_two_things_is_refused_until_the_user_says(
    name, cause, choices, expected
):
    with pytest.raises(InputError, match=cause):
        read(name)
    assert choices is None or expected.items() <= read(name, **choices).items()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("count_of_reversals", {"WT": (0.76, 0.04), "AVA": (0.57, 0.04)}),
        ("exponent", {"PVCL->AVBL": 0.5}),
        ("fragments", {"ASHL->AVAL": 2}),
        ("one_letter_types", {"ASHL->AVAL": 2, "AVAL--PVCL": 4}),
        ("mixed_directions", {"PVCL->AVBL": 6, "AVAL--PVCL": 4}),
    ],
)
def test_an_ordinary_file_is_read(name, expected):
    assert read(name) == expected


def test_a_slip_in_a_made_up_name_and_a_vague_n_become_cautions(tmp_path):
    notes = connectome.read(INPUTS / "connectomes/slip_in_made_up_name.csv").notes
    assert [n for n in notes if n.startswith("Assumed") and "FDW" in n and "FWD" in n]
    for text in (
        "ablation,forward,SD,count\nWT,0.7,0.2,16",
        "ablation,forward,SD\nWT (16),0.7,0.2",
    ):
        (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
        found = ablations.read(path, NEURONS)
        assert found.error.WT == 0.05
        assert [note for note in found.attrs["notes"] if note.startswith("Assumed")]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("direction", "backward", "forward share"),
        ("what", "speed", "neither"),
        ("bar", "SD", "SD"),
    ],
)
def test_words_cast_doubt_under_any_heading(heading, cell, cause):
    table = pd.DataFrame({"ablation": ["WT", "AVA"], "forward": [0.24, 0.4], "error": 0.02})
    table = table.rename(columns={"forward": "fraction"}) if cell == "backward" else table
    with pytest.raises(InputError, match=cause):
        ablations.read(table.assign(**{heading: cell}), NEURONS)
    plain = values(table, "ablations")
    assert values(table.assign(**{heading: cell}), "ablations", ignore=[heading]) == plain
    assert values(table.assign(**{heading: "SD1347"}), "ablations") == plain


@pytest.mark.parametrize(
    ("title", "heading", "assumed"),
    [
        ("Anteil rückwärts", "fraction", True),
        ("Anteil vorwärts", "forward_fraction", False),
        ("Share of time going forward", "fraction", False),
    ],
)
def test_a_title_that_is_not_understood_makes_a_vague_heading_a_caution(
    title, heading, assumed, tmp_path
):
    path = saved([[title], ["ablation", heading, "SEM"], ["WT", 0.24, 0.02]], tmp_path / "a.csv")
    notes = ablations.read(path, NEURONS).attrs["notes"]
    assert any(note.startswith("Assumed") for note in notes) == assumed


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"where": {"laser": "maybe"}}, "among 'yes', 'no'"),
        ({"where": {"laser": "yes"}, "ignore": ["plate"]}, "no table has a column 'plate'"),
        ({"where": {"laser": "yes"}, "columns": {"n": "size"}}, "no table has a column 'size'"),
        ({"where": "laser"}, "a=x"),
    ],
)
def test_a_slip_in_a_choice_is_refused(choices, cause):
    with pytest.raises(InputError, match=cause):
        read("laser_column", **choices)


def test_the_command_and_the_fit_take_the_choices_for_either_file(capsys):
    files = [INPUTS / "connectomes/two_animals.csv", INPUTS / "ablations/laser_column.csv"]
    assert cli.main(["check", *map(str, files), "--where", "laser=yes", "--ignore", "dataset"]) == 0
    assert "0.51" in capsys.readouterr().out
    rows = [(a, laser, f) for a in ("WT", "ANT", "BEE") for laser, f in (("yes", 0.4), ("no", 0.9))]
    table = pd.DataFrame(rows, columns=["ablation", "laser", "forward"]).assign(error=0.1)
    given = {"dataset": "example", "neurons": "ANT+BEE", "forward": "FORE", "backward": "BACK"}
    given |= {"ablations": table, "sensor": None, "signs": "neuron", "cutoff": 0}
    assert task.read(given | {"where": "laser=yes"}).data.forward_fraction.tolist() == [0.4] * 3


@pytest.mark.parametrize("number", ["5e-01", "5E-1", ".5", "+0.5", "5.e-1"])
def test_a_number_in_a_graph_is_read_whole(number, tmp_path):
    text = (INPUTS / "connectomes/exponent.gml").read_text(encoding="utf-8")
    (path := tmp_path / "a.gml").write_text(text.replace("5e-01", number), encoding="utf-8")
    assert values(path, "connectomes") == {"PVCL->AVBL": 0.5}
    path.write_text(text.replace("5e-01", f"{number}x 2"), encoding="utf-8")
    with pytest.raises(InputError):
        connectome.read(path)


def test_a_synapse_without_a_direction_is_refused(tmp_path):
    text = (INPUTS / "connectomes/mixed_directions.graphml").read_text(encoding="utf-8")
    (path := tmp_path / "a.graphml").write_text(
        text.replace(">gap<", ">chemical<"), encoding="utf-8"
    )
    with pytest.raises(InputError, match=r"PVCL -> AVAL.*no sender"):
        connectome.read(path)


def test_a_saved_value_of_a_formula_is_read(tmp_path):
    with (
        zipfile.ZipFile(INPUTS / "connectomes/error_and_formula.xlsx") as old,
        zipfile.ZipFile(path := tmp_path / "a.xlsx", "w") as new,
    ):
        for name in old.namelist():
            mended = old.read(name).replace(b"<v />", b"<v>3</v>")
            new.writestr(name, mended.replace(b't="e"><v>#REF!</v>', b't="str"><f>""</f><v></v>'))
    assert values(path, "connectomes") == {"ASHL->AVAL": 2, "PVCL->AVAL": 3, "PVCL->AVBL": 6}


def test_an_error_is_no_remark_and_is_found_in_an_old_workbook(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(
        b"pre,post,type,count\nA,B,gap,1\n#N/A,#N/A,gap,#N/A\n"
    )
    with pytest.raises(InputError, match=r"line 3.*#N/A"):
        connectome.read(path)
    with pytest.raises(InputError, match=r"row 3.*#DIV/0!"):
        read("error_in_a_matrix", kind="gap")


TABLES = {
    "ablations": [
        "ablation,forward_fraction,error,n|WT,0.76,0.16,16|AVA,0.57,0.2,25",
        "ablation,fraction,SEM|WT,0.76,0.03|AVA,0.57,0.05",
        "ablation,forward,SEM,backward,SEM|WT,9,0.5,3,0.3|AVA,2,0.2,1.5,0.1",
        "ablation,forward,SEM,backward,SEM|WT,0.7,0.05,0.3,0.03|AVA,0.6,0.02,0.4,0.1",
        "ablation,t_f,t_b|WT,9,3|WT,8,2|WT,7,3|WT,9,2|AVA,2,1|AVA,3,2|AVA,2,2|AVA,1,1",
    ],
    "connectomes": [
        "pre,post,type,count|ASHL,AVAL,chemical,2|ASHL,AVAL,chemical,3|AVAL,PVCL,gap,4",
        "Neuron 1,Neuron 2,type,Nbr|ASHL,AVAL,chemical,2|AVAL,PVCL,gap,4",
    ],
}
HEADINGS = (
    "laser|dose|date|file|notes|sex|SD|count|n|number|weight|direction|units|speed|backward|x"
)
CELLS = [
    "yes|no",
    "0|10",
    "2026-01-05|2026-01-06",
    "error is SD|",
    "AVB|",
    "in|out",
    "ms|s",
    "3|17|40",
]
PROSE = (
    "Errors are SD|Mean ± SEM|Errors are not SD|Time going backward|Speed in mm/s|Times in seconds|"
    "Shares of all time|Columns are presynaptic|Neuron 1 receives|Table 2 of the thesis|n = 12 each"
)


def saved(rows, path):
    csv.writer(text := io.StringIO()).writerows(rows)
    path.write_text(text.getvalue(), encoding="utf-8")
    return path


@pytest.mark.slow
@pytest.mark.parametrize("kind", TABLES)
def test_an_added_column_title_or_footnote_changes_no_value_unless_it_is_refused(kind, tmp_path):
    outcomes, path = [], tmp_path / "table.csv"
    for seed in range(400):
        rng = random.Random(seed)
        rows = [row.split(",") for row in rng.choice(TABLES[kind]).split("|")]
        before, place = values(saved(rows, path), kind), rng.choice([0, len(rows[0])])
        if seed % 2:
            rows.insert(rng.choice([0, len(rows)]), [rng.choice(PROSE.split("|"))])
        else:
            heading, cells = rng.choice(HEADINGS.split("|")), rng.choice(CELLS).split("|")
            if heading == "count" and "Nbr" in rows[0]:
                continue  # Our own name for a column wins over its other names.
            for number, row in enumerate(rows):
                row.insert(place, rng.choice(cells) if number else heading)
        try:
            outcomes.append(values(saved(rows, path), kind))
        except InputError:
            continue
        assert outcomes[-1] == before, rows
    assert 100 < len(outcomes) < 390


def test_ids_measurements_and_batches_beside_animals_are_harmless(tmp_path):
    rows = [row.split(",") for row in TABLES["ablations"][-1].split("|")]
    before = values(saved(rows, tmp_path / "a.csv"), "ablations")
    extra = ["recording,reversals,Plate No,when,notes"]
    extra += [
        f"{n % 4}.avi,{n // 3},{n % 2},2026-01-0{n % 2 + 1},{'slow' * (n == 1)}" for n in range(8)
    ]
    path = saved(
        [row + more.split(",") for row, more in zip(rows, extra, strict=True)], tmp_path / "a.csv"
    )
    assert values(path, "ablations") == before
    assert sum("batches" in note for note in ablations.read(path, NEURONS).attrs["notes"]) == 2
