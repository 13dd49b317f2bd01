"""`paper-lib check`, and through it a fuzz of every reader."""

import random
import sys

import pytest
from conftest import run

from paper_lib.command import cli
from paper_lib.files.resources import TEMPLATES
from paper_lib.iwasaki2004 import criteria

FILES = {
    "edges.csv": "pre,post,type,count\nAVAL,AVFL/R,chemical,2\nRMDL,mu_bod,chemical,3\n* one adult",
    "matrix.csv": ",,Pre\n,,ASHL,AVAL\nPost,ASHL,0,1\n,AVAL,2.5,0\nChemical synapses",
    "list.json": '[{"pre": "ASHL", "post": "AVAL", "typ": 2, "syn": [1, 1]}]',
    "graph.gml": 'graph [ node [ id 0 label "A" ] edge [ source 0 target 0 kind "gap" value 2 ] ]',
    "graph.xml": '<graphml><key id="w" attr.name="weight"/><key id="k" attr.name="kind"/><graph>'
    '<edge source="A" target="B"><data key="w">2</data><data key="k">gap</data></edge></graph>'
    "</graphml>",
    "times.tsv": "Ablation\tForward (s)\tt_b (ms)\nsham\t9 ± 1\t3000 ± 90\n"
    "AVA+ AVB-\t1 (0.1)\t2+-1",
    "shares.csv": "group,forward (%),SD,backward,SD,pause,n\nWT,60,9,20,9,20,9\n"
    "AVA (n=4),5,2,9,2,86,4",
    "worms.csv": "worm,ablation,fraction\n1,WT,0.7\n2,WT,80%\n3,AVA,0.5\n4,AVA,0.6",
    "lesions.csv": "removed,touch,response\nPVC,anterior,kept",
}


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def saved_and_checked(files, *options):
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        return cli.main(["check", *files, *options]), capsys.readouterr().out

    return saved_and_checked


def test_it_says_what_each_file_is_and_how_it_was_read(check):
    status, out = check(FILES)
    assert status == 0
    kinds = [line.split(": ")[1] for line in out.splitlines() if line[:1].strip()]
    assert kinds == ["a connectome"] * 5 + ["ablation results"] * 3 + ["lesion results"]
    for part in (
        "AVAL AVF chemical 2",
        "muscle or other tissue: RMDL, MU_BOD",
        "the columns send",
        "WT 0.75 0.02646",
        "converted from ms to s",
        "without PVC, anterior kept",
    ):
        assert part in " ".join(out.split())


def test_a_fault_gives_status_2_and_the_rest_is_still_shown(check):
    bad = "ablation,fraction,SEM\nWT,0.7,0.1\nAVX,0.5,0.1\nAVA,0.5,0"
    status, out = check({"bad.csv": bad, "good.csv": FILES["edges.csv"]}, "gone.csv")
    assert status == 2
    for part in ("WT 0.7 0.1", "line 3: unknown neuron", "line 4: the error", "No faults", "gone"):
        assert part in " ".join(out.split())
    assert "paper-lib check" not in out


@pytest.mark.parametrize(
    ("text", "options", "status", "part"),
    [
        ("pre,post,count\nA,B,1", (), 2, "perhaps a connectome"),
        ("pre,post,count\nA,B,1", ("--kind", "gap"), 0, "1 gap junctions"),
        (",A,B\nA,0,1\nB,0,0", ("--kind", "chemical", "--senders", "rows"), 0, "the rows send"),
        ("ablation,speed\nWT,1", (), 2, "no column forward_fraction"),
        (FILES["worms.csv"], ("--neurons", "AVB+PVC"), 2, "unknown neuron 'AVA'"),
        (FILES["worms.csv"], ("--senders", "rows"), 0, "ablation results"),
        ("removed,touch,response", (), 0, "no rows under its header"),
        ("Dear colleague", (), 2, "not a connectome"),
        ("pre,post,type,count\nA\x1b[2J,B,gap,1", (), 0, r"A\x1b[2J"),
    ],
)
def test_options_and_odd_files(text, options, status, part, check):
    found, out = check({"mine.csv": text}, *options)
    assert found == status
    assert part in out
    assert "\x1b" not in out


@pytest.mark.parametrize("options", [("--kind", "chem"), ("--sender", "rows"), ("--neurons", "")])
def test_a_bad_option_is_refused_before_any_report(options, check):
    assert check({"mine.csv": FILES["edges.csv"]}, *options) == (2, "")


@pytest.mark.slow
def test_it_loads_no_model_and_draws_nothing():
    paths = [str(path) for path in (*TEMPLATES.iterdir(), criteria.LESIONS)]
    code = (
        f"import sys; from paper_lib.command import cli; status = cli.main(['check', *{paths}]); "
        "print(status, {'numba', 'matplotlib'} & set(sys.modules))"
    )
    assert run(sys.executable, "-c", code).splitlines()[-1] == "0 set()"


PIECES = [
    *",;\t\n \"'()[]{}<>%±+-*/\\.#0\0²İ",
    *("1e999", "nan", "inf", "1e-320", "9" * 30, "null", "N2", "AVA", "SEM", "SD", " (s)", "n=0"),
    *("forward", "backward", "pause", "worm", "pre", "gap", "Total", "L/R", "[]", "\\ud800"),
]


def mutated(rng, text):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        donor = rng.choice(list(FILES.values()))
        piece = rng.choice([rng.choice(PIECES), "", donor[rng.randrange(len(donor)) :][:12]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 3, 10]) :]
    return text


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_any_input_gives_a_result_or_a_refusal(name, check):
    """Any other exception would pass through `main`."""
    rng = random.Random(name)
    assert {check({name: mutated(rng, FILES[name])})[0] for _ in range(60)} == {0, 2}
