"""The shipped connectomes, and what the first lesson does with them."""

import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from paper_lib import claims, connectome, locomotion
from paper_lib.checks import InputError
from paper_lib.connectome import compare, names, plots, scoring, widgets
from paper_lib.drawing import style
from paper_lib.files.resources import PUBLISHED

MOVING = {name: [name] for name in locomotion.NEURONS} | {"Ef": ["VB", "DB"], "Eb": ["VA", "DA"]}


@pytest.fixture(scope="module")
def sets():
    return {name: connectome.load(name) for name in connectome.DATASETS}


@pytest.fixture
def toy(tmp_path):
    rows = (
        "N1,N10,chemical,4 N10,fooL,chemical,2 N10,fooR,chemical,6 fooL,fooR,gap,1 N1,motor,gap,3"
    )
    (tmp_path / "toy.csv").write_text("\n".join(["pre,post,type,count", *rows.split()]))
    return connectome.load(tmp_path / "toy.csv")


def test_the_worm_has_302_neurons_in_118_classes(sets):
    assert (len(names.HERMAPHRODITE), len(set(names.HERMAPHRODITE.values()))) == (302, 118)
    assert sets["cook2019"].classes == names.HERMAPHRODITE


def test_the_shipped_copies_are_whole_and_tidy(sets):
    assert compare.overview(sets)[["neurons", "chemical", "gap", "unit"]].to_numpy().tolist() == [
        [279, 6394, 890, "synapses"],
        [299, 6509, 965, "synapses"],
        [302, 20965, 5779, "EM sections"],
        [180, 6587, 369, "synapses"],
        [180, 7099, 424, "synapses"],
    ]
    assert all(one.set_aside.empty and not one.notes for one in sets.values())


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        (" ava", "AVAL AVAR"),
        ("AS", "AS1 AS2 AS3 AS4 AS5 AS6 AS7 AS8 AS9 AS10 AS11"),
        ("VB01", "VB1"),
        ("RMD", "RMDDL RMDDR RMDL RMDR RMDVL RMDVR"),
        ("RMDV", "RMDVL RMDVR"),
        ("RMDL", "RMDL"),
        ("IL1", "IL1DL IL1DR IL1L IL1R IL1VL IL1VR"),
        ("RME", "RMED RMEL RMER RMEV"),
        ("ADL", "ADLL ADLR"),
        ("AVL", "AVL"),
        ("PVR", "PVR"),
    ],
)
def test_members(name, cells, sets):
    assert sets["cook2019"].members(name) == tuple(cells.split())


@pytest.mark.parametrize("name", ["AV", "PV", "M", "I", "IL", ""])
def test_the_start_of_a_name_is_no_class(name, sets):
    with pytest.raises(InputError, match=r"has no neuron or class .* did you mean"):
        sets["cook2019"].members(name)


def test_a_missing_class_gets_advice(sets):
    with pytest.raises(InputError, match="did you mean 'PVC'"):
        sets["cook2019"].members("PVCC")
    with pytest.raises(InputError, match="choose a connectome that covers it"):
        sets["witvliet2021_7"].wiring(MOVING)


def test_made_up_names_form_classes(toy):
    found = {name: toy.members(name) for name in ("N1", "n", "foo", "motor")}
    assert found == {
        "N1": ("N1",),
        "n": ("N1", "N10"),
        "foo": ("FOOL", "FOOR"),
        "motor": ("MOTOR",),
    }
    assert "MOTO" not in toy


def test_wiring_halves_for_each_side_with_several_cells(toy):
    wiring = toy.wiring({"out": ["motor"], "pair": ["foo"], "both": ["N1", "N10"]})
    assert wiring.names == ("out", "pair", "both")
    assert wiring.synapses.tolist() == [[0, 0, 0], [0, 0, 2], [0, 0, 0]]
    assert wiring.gaps.tolist() == [[0, 0, 1.5], [0, 0, 0], [1.5, 0, 0]]
    with pytest.raises(InputError, match="FOOL is in both a and b"):
        toy.wiring({"a": ["foo"], "b": ["fooL"]})
    with pytest.raises(InputError, match="a has no cells"):
        toy.wiring({"a": []})


def test_a_table_of_classes_is_not_halved_again():
    printed = locomotion.wiring(as_printed=True)
    again = connectome.read(PUBLISHED / "rakowski2013_wiring.csv")
    wiring = again.wiring({name: [name] for name in printed.names})
    assert np.array_equal([wiring.synapses, wiring.gaps], [printed.synapses, printed.gaps])


def test_networkx_has_synapses_one_way_and_gaps_both_ways(toy):
    graph = toy.to_networkx()
    assert graph["N1"]["N10"]["chemical"]["weight"] == 4
    assert not graph.has_edge("N10", "N1")
    assert graph["MOTOR"]["N1"] == graph["N1"]["MOTOR"] == {"gap": {"kind": "gap", "weight": 3}}
    assert graph.nodes["FOOL"]["cell_class"] == "FOO"


def test_table_7_comes_from_varshney_but_for_two_entries(sets):
    card = claims.Scorecard()
    scoring.table7(card, scoring.beside_printed(sets["varshney2011"].wiring(MOVING)))
    whole = card.rows.pop("table7")
    assert (whole["ours"], whole["paper"], whole["status"]) == ("51", "53", "differs")
    assert Counter(card.table().status) == {"reproduced": 51, "differs": 2}
    assert card.misses().ours.to_dict() == {"table7.DVA->Ef": "6", "table7.PVC->Ef": "12"}
    assert claims.UNEXPLAINED not in set(card.misses().note)


def test_a_node_that_is_absent_is_no_count_of_zero(sets):
    head = sets["witvliet2021_8"]
    table = scoring.beside_printed(head.wiring(compare.present(head, MOVING)))
    assert np.isnan(table.ours["AVA->Eb"])
    assert table.ours["ASH->AVA"] == 9
    assert np.isnan(compare.partners(sets, "PVC", "sends to").witvliet2021_8["DB"])


def test_agreement_is_among_shared_neurons(toy, tmp_path):
    (tmp_path / "b.csv").write_text("pre,post,type,count\nN1,N10,S,1\nN10,N1,S,1\nN1,other,S,9")
    shares = compare.found_again({"a": toy, "b": connectome.read(tmp_path / "b.csv")})
    assert shares.to_numpy().tolist() == [[1, 1], [0.5, 1]]


def test_the_figures_take_a_connectome_without_the_circuit(toy):
    for fig in (plots.counts(toy), plots.circuits(toy, {"Locomotion": MOVING})):
        pixels = np.asarray(style.pixels(fig))
        assert pixels.min() < pixels.max()
    assert "not in this data set" in [text.get_text() for text in fig.legends[0].texts]


def test_the_browser_follows_its_controls(sets):
    (name, relation), caption, picture = (
        getattr(part, "children", part) for part in widgets.partner_browser(sets).children
    )
    seen = {bytes(picture.value)}
    for name.value, relation.index in (("AVA", 1), ("AVA", 2), ("CAN", 0)):
        seen.add(bytes(picture.value))
    assert len(seen) == 4
    assert "CAN sends to, in any data set: 0" in caption.value


@pytest.mark.slow
def test_the_lesson_runs_on_a_file_with_none_of_its_neurons(toy, tmp_path):
    words = ["reproduce", "connectome", "-p", "dataset", tmp_path / toy.name, "--out", tmp_path]
    done = subprocess.run([sys.executable, "-m", "paper_lib", *words], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert set(claims.read(tmp_path / "connectome/claims.csv").status) == {"not_comparable"}
    assert "toy.csv,5,3,3,12,4,synapses" in (tmp_path / "connectome/datasets.csv").read_text()
