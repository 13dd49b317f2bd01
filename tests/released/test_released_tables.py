"""Tables that 254ffcd read keep their values. One that can mean two things names an option."""

import ast
import re

import pytest

from paper_lib import ablations, connectome
from paper_lib.checks import InputError

SUMMARY = "ablation,forward_fraction,error,{}|WT,0.76,0.03,{}|AVA,0.57,0.02,{}|AVB,0.51,0.02,{}"
AS_TYPED = [["WT", 0.76, 0.03], ["AVA", 0.57, 0.02], ["AVB", 0.51, 0.02]]
ANIMALS = (
    "ablation,forward_fraction,{0}|WT,0.74,{1}|WT,0.78,{1}|WT,0.72,{2}|AVA,0.55,{1}|AVA,0.6,{2}|"
    "AVA,0.52,{2}|AVB,0.5,{1}|AVB,0.48,{1}|AVB,0.55,{2}"
)
POOLED = [["WT", 0.747, 0.018], ["AVA", 0.557, 0.023], ["AVB", 0.51, 0.021]]
EDGES = (
    "pre,post,type,count,{0}|ASHL,AVAL,chemical,2,{1}|AVAL,AVBL,chemical,3,{1}|"
    "AVAL,AVBL,chemical,4,{2}|AVAL,PVCL,gap,4,{2}"
)
ADDED = [
    ["ASHL", "AVAL", "chemical", 2],
    ["AVAL", "AVBL", "chemical", 7],
    ["AVAL", "PVCL", "gap", 4],
]


def read(text, folder, **options):
    (path := folder / "table.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
    if text.startswith("pre"):
        return connectome.read(path, **options).edges.to_numpy().tolist()
    found = ablations.read(path, ["AVA", "AVB"], **options)
    return found.round(3).reset_index().to_numpy().tolist()


@pytest.mark.parametrize(
    ("text", "as_released"),
    [
        (SUMMARY.format("notes", "", "same plate as AVB", ""), AS_TYPED),
        (
            SUMMARY.format("promoter", "none", "rig-3 (AVA and I1)", "sra-11 (AVB AIY AIA)"),
            AS_TYPED,
        ),
        (ANIMALS.format("scored by", "JS", "FR"), POOLED),
        (EDGES.format("region", "ring", "cord"), ADDED),
        (EDGES.format("notes", "", "near PVCL"), ADDED),
    ],
)
def test_a_table_that_a_release_read_rightly_keeps_its_values(text, as_released, tmp_path):
    assert read(text, tmp_path) == as_released


@pytest.mark.parametrize(
    ("text", "as_released"),
    [
        (SUMMARY.format("second", "", "AVB", "none"), AS_TYPED),
        (ANIMALS.format("temperature", "20", "25"), POOLED),
        (ANIMALS.format("notes", "", "exclude"), POOLED),
        (ANIMALS.format("notes", "", "").replace("0.72", "0.72*"), POOLED),
        ("ablation,forward_fraction,error|WT,1,0.004", [["WT", 1, 0.004]]),
        (EDGES.format("animal", "a", "b"), ADDED),
    ],
)
def test_a_refusal_names_the_option_that_gives_the_old_reading(text, as_released, tmp_path):
    with pytest.raises(InputError) as caught:
        read(text, tmp_path)
    name, value = re.search(r"pass (\w+)=(\[.*?\]|\{.*?\})", str(caught.value)).groups()
    assert read(text, tmp_path, **{name: ast.literal_eval(value)}) == as_released
