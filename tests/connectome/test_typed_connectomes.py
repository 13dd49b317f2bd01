"""Connectomes as people type them, and as other programs hand them over."""

import json
import random

import networkx
import pandas as pd
import pytest
import spreadsheet

from paper_lib import connectome
from paper_lib.checks import InputError
from paper_lib.connectome import graph_limits
from paper_lib.files import textfile

ONE = "pre,post,type,count|AVAL,AVBL,chemical,2|"
COOKS = "Source,Target,Weight,Type|"


@pytest.fixture
def read(tmp_path):
    def saved_and_read(content, name="mine.txt", **told):
        path = tmp_path / name
        if isinstance(content, dict):
            return connectome.read(spreadsheet.write(path, content), **told)
        path.write_bytes(
            content.replace("|", "\n").encode() if isinstance(content, str) else content
        )
        return connectome.read(path, **told)

    return saved_and_read


def contacts(found):
    return {(pre, post, kind): count for pre, post, kind, count in found.edges.to_numpy()}


@pytest.mark.parametrize(
    ("whole", "part"),
    [("ASH", "ASHL"), ("VB", "vb01"), ("RMD", "RMDV"), ("RMDV", "RMDVL"), ("AVFL/R", "AVFR")],
)
def test_a_class_beside_its_own_cell_is_refused_with_both_rows(whole, part, read):
    with pytest.raises(InputError, match=r"line 3: \w+ takes in \w+, which line 4 names"):
        read(f"{ONE}{whole},DVA,chemical,8|AVAL,{part},gap,1")


def test_classes_and_cells_may_mix_where_none_takes_in_another(read):
    found = read(ONE + "ASH,DVA,chemical,8|RMDV,RMDDL,gap,1|AS,AVL,gap,1|ASHL,DVA,chemical,0")
    assert found.wiring({"ASH": "ASH", "DVA": "DVA"}).synapses[1, 0] == 8


def test_made_up_classes_beside_their_cells(read):
    header = "pre,post,type,count|"
    with pytest.raises(InputError, match="line 2: FOO takes in FOOL, which line 3"):
        read(header + "foo,bar,chemical,8|fooL,fooR,gap,1")
    with pytest.raises(InputError, match="line 2: FOO takes in FOO_L, which line 3"):
        read(header + "foo,bar,chemical,8|foo_L,foo_R,gap,1")
    assert "namesakes: FOO." in read(header + "foo,bar,chemical,8|foo1,bar,gap,1").notes[-1]


TISSUES = (
    "mu_bod|MU_BOD_DL|body wall muscle|Body-wall muscles|vulval muscle|proctodeum|hypodermis|hyp7|"
    "seam cell|pharynx|AMshL|CEP sheath|anal depressor|pm4_UNSPECIFIED|excretory gland|"
    "body wall|VulvalMuscle|distal tip cell|anal_dep"
)


@pytest.mark.parametrize("tissue", TISSUES.split("|"))
def test_tissue_is_set_aside_under_its_common_name(tissue, read):
    found = read(f"{ONE}DVB,{tissue},chemical,3")
    assert list(found.classes) == ["AVAL", "AVBL"]
    assert found.set_aside[["count", "reason"]].to_numpy().tolist() == [
        [3, "muscle or other tissue"]
    ]


def test_an_everyday_word_does_not_make_a_circuit_the_worms(read):
    assert "GUT" in read("pre,post,type,count|sensor,gut,gap,1|sensor,skin,gap,1")


@pytest.mark.parametrize(
    "name",
    [
        "AVFL/R",
        "avfr/l",
        "AVF(L/R)",
        "AVF L/R",
        "AVFL/AVFR",
        "AVFL + AVFR",
        "AVFLR",
        "AVFL&R",
        "AVF_L/R",
        "AVF pair",
    ],
)
def test_a_compound_name_is_its_class(name, read):
    found = read(f"{ONE}{name},AVBL,chemical,3")
    assert contacts(found)["AVF", "AVBL", "chemical"] == 3
    assert f"{name!r} as AVF" in found.notes[0]


def test_a_compound_name_has_to_be_a_whole_class_or_pair(read):
    assert "VB" in read(ONE + "VB01-VB11,AVBL,chemical,3").classes
    assert "RMDD" in read(ONE + "RMDDL/R,AVBL,chemical,3").classes
    with pytest.raises(InputError, match=r"line 3: 'RMDL/R' names RMDL, RMDR, .* row of its own"):
        read(ONE + "RMDL/R,AVBL,chemical,3")


@pytest.mark.parametrize(
    "footnote",
    [
        "Counts are from one adult animal",
        "* estimated",
        "One adult hermaphrodite",
        "Counts, from one adult",
        "Table 2",
        "n=1",
        "Varshney 2011,,,",
        "Sum,,,2",
        "S = send, R = receive, EJ = gap junction, NMJ = muscle",
        "Source: White, 1986",
        "¹ One animal,,,",
        "From White et al., Table 2, left side, adult, N2U",
        "# AVAL to AVBR is in doubt",
    ],
)
def test_a_footnote_is_noted(footnote, read):
    found = read(ONE + footnote)
    assert contacts(found) == {("AVAL", "AVBL", "chemical"): 2}
    assert found.notes[0].startswith("Footnotes, not read: line 3")


@pytest.mark.parametrize(
    "row",
    [
        "AVAL",
        "AVAL,AVBR",
        "AVAL,AVBR,gap junction",
        "aval avbr gap 2",
        "AVAL AVBR chemical 2",
        "AVAL,AVBR,gap,n/a",
    ],
)
def test_a_broken_row_is_no_footnote(row, read):
    with pytest.raises(InputError, match="line 3"):
        read(ONE + row)


def test_a_raised_digit_is_no_part_of_a_name_or_a_count(read):
    assert contacts(read(ONE + "VB1¹,AVBL,chemical,2²"))["VB1", "AVBL", "chemical"] == 2


def test_cooks_header_alone_changes_neither_unit_nor_checks(read):
    with pytest.raises(InputError, match=r"line 3: the gap junctions .* 3 here but 4 in line 2"):
        read(COOKS + "AVAL,VA8,4,electrical|VA8,AVAL,3,electrical")
    for name, unit in {"varshney2011": "synapses", "cook2019": "EM sections"}.items():
        edges = connectome.load(name).edges[["pre", "post", "count", "kind"]].head(300)
        assert read(COOKS + edges.to_csv(header=False, index=False)).unit == unit
    muscles = "".join(f"VB1,vBWML{n},3,chemical|" for n in range(1, 11))
    assert read(COOKS + muscles + "VB1,VD1,3,chemical").unit == "EM sections"


@pytest.mark.parametrize(
    ("remark", "unit"),
    [("Counts are EM sections", "EM sections"), ("Seen in 50 nm sections", "synapses")],
)
def test_the_text_around_a_table_may_give_its_unit(remark, unit, read):
    assert read(ONE + remark).unit == read(f"{remark}|{ONE}").unit == unit


def test_faults_of_every_sort_come_together(read):
    rows = "I2L,M1,gap,1|M1,I2L,gap,2|I6,M5,gap,2|M5,I6,gap,1|AVAX,M1,gap,1|M1,M4,gap,x"
    with pytest.raises(InputError) as caught:
        read(ONE + rows)
    lines = [fault[0] for fault in str(caught.value).split("mine.txt, line ")[1:]]
    assert sorted(lines) == list("4678")


SENT = {("ASHL", "AVAL"): 2, ("ASHL", "AVBL"): 5, ("AVAL", "AVBL"): 1, ("AVBL", "AVAL"): 7}
BY_ROW = ",ASHL,AVAL,AVBL|ASHL,0,2,5|AVAL,,,1|AVBL,-,7,0"
BY_COLUMN = ",ASHL,AVAL,AVBL|ASHL,0,0,0|AVAL,2,0,7|AVBL,5,1,0"
WITVLIET = (
    ",,,Pre,,|,,,Sensory,Inter,Inter|,,,ASHL,AVAL,AVBL|"
    "Post,Sensory,ASHL,0,0,0|,Inter,AVAL,2,0,7|,Inter,AVBL,5,1,0"
)
CHEMICAL = {"kind": "chemical"}


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (WITVLIET, CHEMICAL),
        ("Chemical synapses|" + WITVLIET, {}),
        ("pre\\post" + BY_ROW, CHEMICAL),
        ("Chemical synapses: pre\\post" + BY_ROW, {}),
        ("pre,AVAL,AVBL,Remarks|ASHL,2,5,checked|AVAL,0,1,|AVBL,7,0,", CHEMICAL),
        ("From / To" + BY_ROW, CHEMICAL),
        ("post\\pre" + BY_COLUMN, CHEMICAL),
        ("Post ↓ Pre →" + BY_COLUMN, CHEMICAL),
        ("presynaptic neuron" + BY_ROW, CHEMICAL),
        (",Postsynaptic|" + BY_ROW, CHEMICAL),
        ("Chemical synapses from rows to columns|" + BY_ROW, {}),
        ("Chemical synapses, no gap junctions|pre" + BY_ROW.replace("-", "NA"), {}),
        ("Chemical; the columns send|" + BY_COLUMN, {}),
        (BY_ROW + "|Chemical synapses. Rows are presynaptic.", {}),
        (BY_ROW, CHEMICAL | {"senders": "rows"}),
        (BY_COLUMN.replace(",", "\t"), CHEMICAL | {"senders": "columns"}),
        (BY_COLUMN[1:].replace(",", " "), CHEMICAL | {"senders": "columns"}),
        ("pre,AVAL,AVBL,Total|ASHL,2,5,7|AVAL,0,1,1|AVBL,7,0,7|Total,9,6,15", CHEMICAL),
    ],
)
def test_a_matrix_is_read_as_its_margins_or_its_user_say(text, told, read):
    found = read(text, **told)
    assert contacts(found) == {(*pair, "chemical"): count for pair, count in SENT.items()}
    assert found.unit == "synapses"


def test_a_bare_label_in_the_corner_is_an_assumption(read):
    assert (
        "'presynaptic cell' in the corner" in read("presynaptic cell" + BY_ROW, **CHEMICAL).notes[1]
    )
    assert "corner" not in " ".join(read("pre\\post" + BY_ROW, **CHEMICAL).notes)


def test_a_workbook_may_have_a_matrix_for_each_kind(read):
    book = {
        "chemical": [["EM sections"], ["pre\\post", "foo", "bar"], ["foo", "", 3], ["bar", 1, ""]],
        "gap junctions": [["", "foo", "bar"], ["foo", "", 2], ["bar", 2, ""]],
    }
    found = read(book)
    assert (list(contacts(found).values()), found.unit) == ([1, 2, 3], "EM sections")
    with pytest.raises(InputError, match="sheets 'chemical' and 'chem 2'; keep one"):
        read(book | {"chem 2": book["chemical"]})


@pytest.mark.parametrize(
    ("text", "told", "message"),
    [
        (WITVLIET, {}, "line 3: this is a matrix, .* kind of contact .* kind='chemical'"),
        ("Chemical and gap|" + WITVLIET, {}, "line 4: .* kind of contact"),
        ("Synapses (gap junctions excluded)|" + WITVLIET, {}, "line 4: .* kind of contact"),
        ("Synapses and gap junctions|" + WITVLIET, {}, "line 4: .* kind of contact"),
        (f"pre{BY_ROW}|Animal 2|{BY_ROW}", CHEMICAL, "line 7: ASHL repeats line 2"),
        ("pre,ASHL,AVAL,AVBL|ASHL,0,2,5|AVAL,1", CHEMICAL, "line 3: found 1 counts; give it 3"),
        (BY_ROW, CHEMICAL, "line 1: .* whether its rows or its columns send"),
        (",Pre|Pre" + BY_ROW, CHEMICAL, "line 2: .* whether its rows or its columns send"),
        (WITVLIET, CHEMICAL | {"senders": "rows"}, "line 3: .* says that its columns send"),
        ("Gap junctions|" + WITVLIET, CHEMICAL, "line 4: .* says that it is gap"),
        (BY_ROW, {"kind": "gap"}, "line 4: the gap junctions of AVAL and AVBL number 7"),
        ("pre" + BY_ROW.replace("5", "x"), CHEMICAL, "line 2: the entry under 'AVBL'"),
        ("pre" + BY_ROW + ",4", CHEMICAL, "line 4: '4' lacks a neuron's name"),
    ],
)
def test_a_matrix_in_doubt_is_refused(text, told, message, read):
    with pytest.raises(InputError, match=f"mine.txt, {message}"):
        read(text, **told)


GML = 'graph [ directed 1|node [ id 0 label "ASHL" ]|node [ id 1 label "AVAL" ]|{} ]'
EDGE = "edge [ source 0 target 1 value 2 {} ]"
GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    '<key id="n" for="node" attr.name="name" attr.type="string"/>'
    '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
    '<key id="t" for="edge" attr.name="type" attr.type="string"><default>chemical</default></key>'
    '<graph edgedefault="directed"><node id="n0"><data key="n">ASHL</data></node>'
    '<node id="n1"><data key="n">AVAL</data></node>{}</graph></graphml>'
)
LINK = '<edge id="e" source="n0" target="n1"><data key="w">2</data></edge>'
NEMANODE = '[{"pre": "ASHL", "post": "AVAL", "typ": 0, "syn": [5, 3], "ids": [1, 2]}]'


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (GML.format(EDGE.format("")), CHEMICAL),
        ('Creator "a program"|Version 1|' + GML.format(EDGE.format('type "Chemical"')), {}),
        (GRAPHML.format(LINK), {}),
        (('<?xml version="1.0" encoding="UTF-16"?>' + GRAPHML.format(LINK)).encode("utf-16"), {}),
        (NEMANODE, {}),
        (NEMANODE.encode("utf-8-sig"), {}),
        ('[{"pre": "ASHL", "post": "AVAL", "type": "chemical", "synapses": 2}]', {}),
        ('[{"pre": "ASHL", "post": "AVAL", "type": "chemical", "synapses": {"a": 2}}]', {}),
        ("from,to,weight|ASHL,AVAL,2", CHEMICAL),
    ],
)
def test_graph_files_of_other_programs(content, told, read):
    assert contacts(read(content, **told)) == {("ASHL", "AVAL", "chemical"): 2}


def test_gml_may_join_two_nodes_twice_without_saying_so(read):
    found = read(GML.format(EDGE.format('kind "chemical"') + EDGE.format('kind "gap"')))
    assert list(found.edges.kind) == ["chemical", "gap"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GML.format(EDGE.format("")), "is a GML graph whose edges have no type"),
        (GML.format('edge [ source 0 target 1 kind "gap" ]'), "edges have no count"),
        (
            GML.format(EDGE.format('kind "chem"')).replace("directed 1", ""),
            "ASHL -> AVAL: .* undirected",
        ),
        (GML.format(""), "GML graph without edges"),
        (GML.format("edge 3"), "as GML"),
        (GRAPHML.format(LINK)[:-3], "as GraphML"),
        (GRAPHML.format(LINK * 2), "2 edges, of which only 1"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + GRAPHML.format(LINK), "declares XML entities"),
        (GRAPHML.format("<a>" * 5000), "nested over 20"),
        (GML.format("a [ " * 5000), "nested over 20"),
        ("[" * 5000, "nested over 20"),
        (NEMANODE.replace('"typ": 0', '"typ": 4'), "entry 1: unknown type '4'"),
        ('[{"pre": "A", "post": "B", "synapses": {"a": 2, "b": 3}}]', "several data sets"),
        (NEMANODE[:-1], "as JSON"),
        ('{"nodes": [], "links": []}', "not NemaNode's list"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_names_the_format(content, message, read):
    with pytest.raises(InputError, match=f"mine.txt.*{message}"):
        read(content)


def test_size_limits_hold_for_every_form(read, monkeypatch):
    worm = connectome.load("white1986")
    monkeypatch.setattr(textfile, "MOST_ROWS", 3)
    for source in (worm.edges, worm.to_networkx()):
        with pytest.raises(InputError, match=r"has over 3 (rows|edges)"):
            connectome.read(source)
    for text in (GML.format(EDGE * 4), GRAPHML.format(LINK * 4), "[" + "{}," * 4, "pre" + BY_ROW):
        with pytest.raises(InputError, match=r"has over 3 (edges|entries|contacts)"):
            read(text, **CHEMICAL)
    monkeypatch.setattr(graph_limits, "MOST_ELEMENTS", 3)
    for text in (GRAPHML.format(""), "[" + "[]," * 9):
        with pytest.raises(InputError, match="has over 3 elements"):
            read(text)


def assert_same(found, worm):
    pd.testing.assert_frame_equal(found.edges, worm.edges)
    assert (found.unit, found.classes) == (worm.unit, worm.classes)


def test_a_connectome_comes_back_from_its_graph_and_its_table(read, tmp_path):
    cook = connectome.load(connectome.load("cook2019").edges.head(300))
    assert cook.unit == "EM sections"
    for worm in (cook, read(ONE + "AVAL,FWD*,gap,1.5|AVAL,AVAL,gap,1")):
        assert_same(connectome.read(worm.to_networkx()), worm)
        for write in (networkx.write_graphml, networkx.write_gml):
            write(worm.to_networkx(), tmp_path / "graph")
            assert_same(connectome.read(tmp_path / "graph"), worm)


@pytest.mark.parametrize("value", [None, 3, [("AVAL", "AVBL")], ""])
def test_what_is_no_source_is_refused(value):
    with pytest.raises(InputError, match="give the path of a file"):
        connectome.read(value)


def forms(rng, synapses, folder):
    """The same synapses in each form, with what a user would have to say of it."""

    def spelt(name):
        return rng.choice([name, name.lower(), f" {name} ", name.replace("VB", "VB0")])

    rows = [
        [spelt(a), spelt(b), rng.choice(["S", "Chemical"]), n] for (a, b), n in synapses.items()
    ]
    rng.shuffle(rows)
    header = rng.choice([["pre", "post", "type", "count"], ["Source", "Target", "Type", "Weight"]])
    yield spreadsheet.saved_somehow(rng, [header, *rows, ["* From one adult"]], folder), {}
    yield pd.DataFrame(rows, columns=header), {}
    entries = [{"pre": a, "post": b, "typ": 0, "syn": [2] * n} for a, b, _, n in rows]
    (folder / "list.json").write_text(json.dumps(entries, indent=rng.choice([None, 2])))
    yield folder / "list.json", {}
    graph = networkx.DiGraph([(a, b, {"weight": n}) for (a, b), n in synapses.items()])
    yield graph, CHEMICAL
    matrix = networkx.to_pandas_adjacency(graph)
    yield matrix, CHEMICAL | {"senders": "rows"}
    yield matrix.T.replace(0, None), CHEMICAL | {"senders": "columns"}
    yield matrix.T.rename_axis(columns="pre"), CHEMICAL
    lines = [[spelt(cell), *(n or "" for n in row)] for cell, row in matrix.iterrows()]
    lines = [["Chemical synapses"], ["pre\\post", *map(spelt, matrix)], *lines]
    yield spreadsheet.saved_somehow(rng, lines, folder), {}


@pytest.mark.parametrize("seed", range(20))
def test_one_wiring_in_many_forms_has_one_answer(seed, tmp_path):
    rng = random.Random(seed)
    cells = (
        ["AVAL", "AVAR", "VB1", "VB2", "DVA", "PVC"] if seed % 2 else ["ANT", "BEE", "CAT", "DOG"]
    )
    synapses = {tuple(rng.sample(cells, 2)): rng.randint(1, 30) for _ in range(rng.randint(2, 12))}
    for source, told in forms(rng, synapses, tmp_path):
        found = connectome.read(source, **told)
        assert contacts(found) == {(*pair, "chemical"): n for pair, n in synapses.items()}
        assert found.unit == "synapses"
