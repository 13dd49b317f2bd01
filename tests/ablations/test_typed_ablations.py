"""Tables of ablations as people type them, or copy them from a paper."""

import random
import statistics

import pandas as pd
import pytest
import spreadsheet

from paper_lib import ablations, locomotion
from paper_lib.checks import InputError
from paper_lib.files import faults

PLAIN = "ablation,forward_fraction,error\n"
FROM_TIMES = {"WT": [0.7623, 0.029]}
SHORT_TIMES = {"AVA": [0.5726, 0.0495]}
FRACTION = {"WT": [0.76, 0.03]}
MOVING = {"WT": [0.75, 0.0281]}


@pytest.fixture
def read(tmp_path):
    def saved_and_read(text, neurons=locomotion.NEURONS, encoding="utf-8"):
        (path := tmp_path / "mine.csv").write_bytes(text.replace("|", "\n").encode(encoding))
        return ablations.read(path, neurons)

    return saved_and_read


def values(found):
    return {name: list(row) for name, row in found.round(4).iterrows()}


def labelled(*labels):
    return PLAIN + "".join(f'"{label}",0.5,0.1\n' for label in labels)


LABELS = {
    "AVA": "AVA (-)|AVA(−)|AVA⁻|-AVA|AVA –|AVA [-]|AVA-/-|AVA ablated|AVA-ablated|ava_ablated|ΔAVA|"
    "no AVA|without AVA|AVA killed|AVA (laser ablation)|Ablation of AVA|AVA (N = 11)|AVA, n=11|"
    "AVA [n: 11]|AVA (11)|AVA (11 worms)|AVA*|AVA†|AVA¹|AVAL/R|AVA(L/R)|AVAL+AVAR|AVA- AVB+|"
    "AVA^a|AVA (b)|AVA [2]|AVA KO|w/o AVA|AVA (L+R)|AVA#|AVA (n≥10)|AVA (n=10-12)|AVA-less|"
    "AVA(-) AVB(+)|AVB+/AVA-|AVB+, AVA-|+AVB -AVA|AVB (+) AVA (−)|AVB⁺ AVA⁻|AVA-;AVB+ (n = 3)",
    "AVA+AVB": "AVB + AVA|AVA+ AVB|AVA +AVB|AVA- AVB-|AVA- + AVB-|AVA-+AVB-|AVA(-)AVB(-)|"
    "AVA and AVB ablated|AVA + AVB (N = 9)|AVA + AVB (-)|AVA+AVB-ablated|AVA/AVB double ablation|"
    "no AVA, no AVB|ΔAVA ΔAVB|without AVA and AVB",
    "WT": "sham|Sham-operated|mock ablated|Mock-ablated (WT, N = 43)|wild-type (N2)|N2 control|"
    "unablated|non-ablated|not ablated|No ablation|intact worms|Controls (n=20)|W.T.|untreated|"
    "neg. control|baseline|—",
}


@pytest.mark.parametrize(
    ("label", "name"), [(label, name) for name in LABELS for label in LABELS[name].split("|")]
)
def test_a_label_names_what_was_removed(label, name, read):
    assert list(read(labelled(label)).index) == [name]


IN_DOUBT = (
    "AVA+|AVA(+)|AVA+AVB-|AVA+ AVB+|+AVA|AVA-AVB|AVA + AVB -|- AVA + AVB|AVA+, AVB|AVA+ AVB ablated"
    "|AVA- AVB|AVA without AVB|AVA, no AVB|AVA ΔAVB|AVA minus AVB|AVA (no laser)"
)


@pytest.mark.parametrize("label", IN_DOUBT.split("|"))
def test_a_sign_that_could_mean_two_things_is_refused(label, read):
    with pytest.raises(InputError, match=r"line 2: .* present or absent; name only the removed"):
        read(labelled(label))


def test_the_other_rows_show_that_a_plus_is_a_mark(read):
    assert list(read(labelled("AVA+ AVB+", "AVA+ AVB-")).index) == ["WT", "AVB"]
    with pytest.raises(InputError, match=r"line 2: .* present or absent"):
        read(labelled("AVA+ AVB", "AVA+ AVB-"))


def test_a_circuits_own_names_come_before_annotations(read):
    found = read(labelled("no", "cell+my_1", "AVA"), ["NO", "Cell", "my_1", "AVAL", "AVAR"])
    assert list(found.index) == ["NO", "Cell+my_1", "AVAL+AVAR"]


PAIRS = (
    "0.76 ± 0.03|0.76±0.03|0.76 +/- 0.03|0.76+-0.03|0.76 +/− 0.03|0.76 + / - .03|0.76 (0.03)|"
    r"0.76 (±0.03)|$0.76 \pm 0.03$|0.76 &plusmn; 0.03|0.76 Â± 0.03|0,76 ± 0,03|76 ± 3%|76% ± 3|"
    "76 % ± 3 %|(76 ± 3)%|0.76 ± 0.03**|0.76* ± 0.03|0.76 ± 0.03¹|0.76 ± 0.03ᵃ|0.76 ± 0.03 b|"
    "0.76 ± 0.03 ns|0.76 (SE 0.03)|0.76 ± 0.03 SEM|0.76 ± 0.03 (n=25)|0·76 ± 0·03|"
    "0.76 ± 0.15 (SD), n = 25"
)


@pytest.mark.parametrize("pair", PAIRS.split("|"))
def test_a_mean_and_its_error_in_one_cell(pair, read):
    assert values(read(f"ablation\tforward fraction|WT\t{pair}")) == FRACTION


def test_the_sign_survives_the_western_code_page(read):
    assert values(read("ablation;forward ± SEM|WT;0,76 ± 0,03", encoding="cp1252")) == FRACTION
    with pytest.raises(InputError, match=r"line 2: forward must be a number"):
        read("ablation;forward|WT;0,76 ± 0,03|WT;0,7 ± 0,03", encoding="cp949")


TABLES = [
    (
        "ablation,Forward (s),Forward SEM (s),Backward (s),Backward SEM (s)|WT,8.98,.57,2.8,.27",
        FROM_TIMES,
    ),
    ("ablation,t_f (ms),t_f_sem (ms),t_b (ms),t_b_sem (ms)|WT,8980,570,2800,270", FROM_TIMES),
    ("ablation,t_f [ms],SEM,t_b / s,SEM|WT,8980,570,2.8,.27", FROM_TIMES),
    ("ablation,fwd_sec,SEM (ms),rev_sec,SEM (ms)|WT,8.98,570,2.8,270", FROM_TIMES),
    ("ablation,Forward time (s),SEM,Backward time (s),SEM|WT,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation,Forward time,±,Reversal duration,±,speed,±|WT,8.98,.57,2.8,.27,5,1", FROM_TIMES),
    ("ablation,forward,SEM,backward,SEM|WT,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation,forward,backward|WT,8.98 ± 0.57 s,2800 ± 270 ms", FROM_TIMES),
    ("ablation,ForwardTime,ForwardTimeSE,tb,tbsem|WT,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation,Forward (s),,Backward (s),|,mean,SEM,mean,SEM|WT,8.98,.57,2.8,.27", FROM_TIMES),
    (",Forward (s),,Backward (s),|ablation,mean,SEM,mean,SEM|WT,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation,fraction,t_f,forward SEM,t_b,backward SEM|WT,.76,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation,tf,errortf,tb,tbstderr|W T,8.98,.57,2.8,.27", FROM_TIMES),
    ("```|ablation,R,SEM|WT,0.76,0.03|Total,0.76,0.03|```", FRACTION),
    ("Voir ci-dessous|ablation,R,Rerr|WT,0.76,0.03", FRACTION),
    ("ablation,n,t_f,SD,t_b,SD|WT,100,8.98,5.7,2.8,2.7", FROM_TIMES),
    ("ablation,Forward (s),SEM,Backward (s),SEM|AVA,.71,.09,.53,.04", SHORT_TIMES),
    ("Times in seconds|ablation,forward,SEM,backward,SEM|AVA,.71,.09,.53,.04", SHORT_TIMES),
    ("ablation,forward fraction (%),SEM (%)|WT,76,3", FRACTION),
    ("ablation,% forward,SEM|WT,76,3", FRACTION),
    ("ablation,Percent of time forward (mean ± SEM)|WT,76 ± 3", FRACTION),
    ("ablation,forward_fraction,error|WT,76%,0.03", FRACTION),
    ("ablation,forward_fraction,error|WT,0.76,±0.03", FRACTION),
    ("ablation,forward_fraction,SD,n|WT,0.76,0.15,25", FRACTION),
    ("ablation,forward_fraction,Std. Dev.|WT (n = 25),0.76,0.15", FRACTION),
    ("ablation,forward_fraction,SD,SEM,n|WT,0.76,0.9,0.03,25", FRACTION),
    ("ablation,forward ± S.D.,No. of worms|WT,0.76 ± 0.15,25", FRACTION),
    ("ablation,forward,N|WT,0.76 ± 0.15,25|Values are means ± standard deviations.", FRACTION),
    (
        "ablation,forward,SEM|WT,0.76,0.03|* p < 0.05, t test|Note: adults, 20 °C, off food, 2019",
        FRACTION,
    ),
    ("ablation,forward,backward,error|WT,0.76,0.24,0.03", FRACTION),
    ("ablation,forward,SEM,reversal,pause (s),turns per min|WT,0.76,0.03,5.3,0.2,0.1", FRACTION),
    ("ablation,forward fraction of moving time,SEM,pause|WT,0.76,0.03,0.2", FRACTION),
    ("ablation,forward,backward,pause,forward_fraction,SEM|WT,.57,.18,.25,.76,.03", FRACTION),
    ("ablation,forward,forward SEM,backward,backward SEM,pause|WT,.6,.03,.2,.02,.2", MOVING),
    ("ablation,forward_fraction,error,backward_fraction,error|WT,.6,.03,.2,.02", MOVING),
    ("ablation,Forward (%),SEM,Reversal (%),SEM,Turn (%),SEM|WT,60,3,20,2,20,2", MOVING),
    ("ablation,forward (%),SEM,backward fraction,SEM|WT,60,3,.2,.02", MOVING),
    ("ablation,forward,SEM,reversals,SEM,turns|,-,-,-,-,-|WT,.6,.03,.2,.02,.2", MOVING),
    ("ablation,forward,reverse,omega turns|WT,60 ± 3,20 ± 2,20 ± 2", MOVING),
    (
        "worm,ablation,forward_fraction|1,WT,.7|2,AVA,.5|3,WT,.8|4,AVA,.6",
        {"WT": [0.75, 0.05], "AVA": [0.55, 0.05]},
    ),
    ("ablation,t_f,SD,n,t_b,SD,n|WT,8.98,5.7,100,2.8,1.35,25", FROM_TIMES),
    (
        "ablation,ForwardSec,ForwardSecSEM,BackwardSec,BackwardSecSEM|WT,8.98,.57,2.8,.27",
        FROM_TIMES,
    ),
    ("ablation,forward (frames),SEM,reversal length (frames),SEM|WT,898,57,280,27", FROM_TIMES),
    ("ablation,T_f (s),ΔT_f (s),T_b (s),ΔT_b (s)|WT,8.98,.57,2.8,.27", FROM_TIMES),
    ("ablation  Tf (s)  Tb (s)|wild type   8.98 ± 0.57  2.80 ± 0.27", FROM_TIMES),
    ("ablation Tf Tb|WT 8.98 +- 0.57 2.80 +- 0.27", FROM_TIMES),
    ("ablation,forward,SEM,backward,SEM,unit|AVA,.71,.09,.53,.04,s", SHORT_TIMES),
    ("ablation,forward ± SD|WT,0.76 ± 0.15 (25)", FRACTION),
    ("ablation,forward,SEM|WT,0.76 ± 0.15,0.03", FRACTION),
    ("group,neurons ablated,Tf/(Tf+Tb),SEM|1,none,0.76,0.03", FRACTION),
    ("ablation,forward (0-1),SEM,strain,p|WT,0.76,0.03,N2,0.24|WT: wild type,,", FRACTION),
    ("Tracked for 60 seconds|ablation,forward,SEM|WT,0.76,0.03|(1) Two worms died,,", FRACTION),
    ("worm,ablation,forward|1,WT,.7|2,WT,.8|mean,WT,.75|SEM,WT,.05", {"WT": [0.75, 0.05]}),
    ("ablation,fraction,t_f,t_f_sem,t_b,TBStandardError,SEM|WT,.76,1,.5,2,.2,.03", FRACTION),
    ("ablation,fraction,SEM,t_s|WT,.76,.03,.2", FRACTION),
    ("ablation,SEM,forward,SD,t_f,t_f_sem,t_b,t_b_sem|WT,.03,.76,.2,1,.5,2,.2", FRACTION),
    ("ablation,forward,t_f,t_f_sem,t_b,t_b_sem,forward SEM|WT,.76,1,.5,2,.2,.03", FRACTION),
    ("ablation,forward,SD,n,speed,SEM|WT,.76,.15,25,.2,.01", FRACTION),
    ("ablation,forward,SEM,speed,error|WT,.76,.03,.2,.01", FRACTION),
    ("genotype,% forward|N2,70|N2,80", {"WT": [0.75, 0.05]}),
    ("animal,ablation,t_f (s),t_b (s)|a,WT,2,1|b,WT,4,1", {"WT": [0.75, 0.0625]}),
]


@pytest.mark.parametrize(("text", "expected"), TABLES)
def test_an_ordinary_table_is_read(text, expected, read):
    assert values(read(text)) == expected


REFUSED = [
    (PLAIN + "WT,76%,0.9", "line 2: the error 0.9 .* has no unit"),
    (PLAIN + "WT,76%,0.3", "line 2: the error 0.3 .* has no unit"),
    ("ablation,forward (%),SEM|WT,76,0.03", "line 2: the error 0.03 .* has no unit"),
    (PLAIN + "WT,0.76,0.9", "line 2: error 0.9 is above 0.5"),
    ("ablation,forward (%),SEM (%)|WT,0.76,0.03", "line 1: .* none of its numbers is above 1"),
    ("ablation,forward|WT,0.76 ± 3%", "line 1: .* none of its numbers is above 1"),
    ("ablation,forward,SEM,pause|WT,0.6,0.03,0.2", "line 1: beside 'pause', .* of all time"),
    (PLAIN[:-1] + ",% in deep bends or turns|WT,0.6,0.03,20", "line 1: beside .* of all time"),
    ("ablation,forward,SEM,backward,pause|WT,.6,.03,.2,.2", "line 1: .* SEM of 'backward'"),
    (
        "ablation,forward,backward|WT,.6±.1,.2±.1|AVA,.5±.1,.3±.1|AVB,.9±.1,.4±.1",
        "line 4: .* over 1",
    ),
    ("ablation,forward,SEM,reversals,SEM|WT,.6,.03,.2,.02", "line 1: beside 'reversals'"),
    ("ablation,forward,SEM,not moving|WT,.6,.03,.2", "line 1: beside 'not moving'"),
    ("ablation,forward,SEM,time paused|WT,.6,.03,.2", "line 1: beside 'time paused'"),
    ("ablation,forward,SEM,fracPausedRec|WT,.6,.03,.2", "line 1: beside 'fracPausedRec'"),
    ("ablation,forward,SEM,B,SEM,X,SEM|WT,.6,.03,.3,.02,.1,.02", "line 1: beside 'B'"),
    ("ablation,F,SEM,R,SEM|WT,.6,.03,.4,.03", "line 1: 'R' could be .* the reverse share"),
    ("Fraction of total time|ablation,forward,SEM|WT,.6,.03", "line 2: .* a share of all time"),
    ("ablation,forward,SEM,unit|AVA,.71,.09,s", "line 1: the header has no column t_b"),
    ("ablation,forward,SEM|AVA,.71,.09|All values are seconds", "line 1: .* no column t_b"),
    ("ablation,t_f (s),t_b (frames)|WT,9 ± 1,30 ± 2", "line 2: .* in frames, beside s"),
    ("ablation,t_f,t_b|WT,8.98 (25),2.80 (25)", "line 2: .* an error or a number of animals"),
    ("ablation,forward,SD,n|WT,0.76,0.9,25", "line 2: SD 0.9 is above 0.51"),
    ("neuron,status,forward,SEM|AVA,+,.7,.1|AVB,-,.5,.1", "line 2: .* some may be controls"),
    ("ablation,forward (% of total time),SEM|WT,60,3", "line 1: .* is a share of all time"),
    ("ablation,t_f,SEM,reversals/min,SEM|WT,9,1,5,1", "line 1: the header has no column t_b"),
    ("ablation,Forward (s),SEM|AVA,0.71,0.09", "line 1: the header has no column t_b"),
    ("ablation,forward [sec],SEM|AVA,0.71,0.09", "line 1: the header has no column t_b"),
    ("ablation,forward,SEM (s)|AVA,0.71,0.09", "line 1: the header has no column t_b"),
    ("ablation,forward,SEM|AVA,0.71 s,0.09 s", "line 1: the header has no column t_b"),
    ("ablation,forward fraction (s),SEM|AVA,0.71,0.09", "line 1: .* called a share"),
    ("ablation,forward,SEM,backward,SEM|AVA,.71,.09,.53,.04", "line 1: .* times or shares"),
    ("ablation,t_f,t_b|WT,9 ± 1 s,3 ± 1 ms|AVA,9 ± 1,3 ± 1", "line 3: .* could be in s or ms"),
    ("ablation,forward (mm/s),SEM|AVA,0.21,0.02", "line 1: .* no column forward_fraction"),
    ("ablation,SEM,t_f,SEM,t_b|WT,1,9,1,3", "line 1: 'SEM' follows no mean"),
    ("ablation,forward,95% CI|WT,0.76,0.06", "line 1: .* confidence interval"),
    ("ablation,forward|WT,0.76 ± 0.1|Shown are means ± SD", "line 1: .* beside the SD a column n"),
    ("ablation,forward|WT,0.76 ± 0.03|AVA,0.5", "line 3: .* give its error too"),
    ("ablation,forward,SD,n|WT (n=9),0.76,0.1,25", "line 2: n is 25, but the label says 9"),
    ("ablation,forward,SD|WT (n=9),0.76,0.1|AVA,0.5,0.1", "line 3: an SD needs the number"),
    ("ablation,forward,n|WT,0.7,9|WT,0.8,9", "line 1: the header has no column error"),
    ("worm,ablation,forward|1,WT,.7|2,WT,.8|3,AVA,.5", "line 4: AVA has one animal"),
    ("worm,ablation,forward|1,WT,.7|1,WT,.8", "line 3: animal '1' of WT repeats line 2"),
    ("worm,ablation,forward|1,WT,.7|2,WT,.7", "line 2: the error bar comes to 0"),
    ("neuron,laser,forward|AVA,mock,.7|AVA,real,.5", "line 2: .* some may be controls"),
    (labelled("AVA (sham)"), "line 2: .* both a control and an ablation"),
    (labelled("AVA not ablated"), "line 2: .* both a control and an ablation"),
    (labelled("ablated"), "line 2: 'ablated' names no neuron"),
    (labelled("AVAL"), "line 2: unknown neuron 'AVAL'"),
    (labelled("AVA only"), "line 2: unknown neuron 'ONLY'"),
    (labelled("WT", "sham"), "line 3: WT repeats line 2"),
    (labelled("WT") + "AVA ablated,,", "line 3: forward_fraction is blank"),
    (labelled("WT") + "AVA;0.5;0.1", "line 3: found 1 fields"),
    (PLAIN + "Results in the males|WT,0.5,0.1", "line 2: found 1 fields; start it with #"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED)
def test_what_is_ambiguous_is_refused_with_its_row_and_a_pointer(text, message, read):
    with pytest.raises(InputError, match=f"mine.csv, {message}.*paper-lib check"):
        read(text)


def test_faults_come_together_up_to_a_limit(read):
    with pytest.raises(InputError, match=r"line 2: unknown.*\n.*line 4: error is blank") as caught:
        read(PLAIN + "AVX,.5,.1|WT,.5,.1|AVA,.5,")
    assert list(caught.value.understood.index) == ["WT"]
    with pytest.raises(InputError, match="Stopped after the first 20") as caught:
        read(PLAIN + "AVX,.5,.1|" * 500)
    assert str(caught.value).count("unknown neuron") == faults.MOST


def test_table_2_of_the_2013_paper_reads_in_its_printed_layout(read):
    paper = locomotion.ablations()
    lines = ["Ablation type\tForward time\tBackward time\tStopped\tReversals"]
    lines.append("\tTf (s)\tTb (s)\ttime (s)\t(min⁻¹)")
    for name, row in paper.iterrows():
        label = "Mock ablated (WT, " if name == "WT" else name.replace("+", " + ") + " ("
        pairs = [f"{row[c]} ± {row[c + '_sem']}" for c in ("t_f", "t_b", "t_s", "reversals")]
        lines.append("\t".join([f"{label}N = {row.worms:.0f})", *pairs]))
    found = read("|".join([*lines, "Shown are means and standard errors of the mean (SEM)."]))
    pd.testing.assert_frame_equal(found, paper[["forward_fraction", "error"]])
    assert not [note for note in found.attrs["notes"] if faults.ASSUMED in note]


def test_what_was_converted_or_assumed_is_noted(read):
    notes = read("ablation,t_f (s),t_b (ms),sex|sham,9 ± 1,3000 ± 90*,h|* p < 0.05").attrs["notes"]
    for part in ("'sex'", "line 3", "marks", "ms to s", "standard errors", "'sham' as WT"):
        assert part in " ".join(notes)
    assert "'SEM' is the error of 'R'" in read("ablation,R,speed,SEM|WT,.5,2,.1").attrs["notes"][-1]
    assert read(PLAIN + "WT,0.5,0.1|ava + ash,0.5,0.1").attrs["notes"] == ()


def test_a_dataframe_is_read_as_a_file_is():
    once = locomotion.ablations()[["forward_fraction", "error"]]
    pd.testing.assert_frame_equal(ablations.read(once, locomotion.NEURONS), once)
    animals = pd.DataFrame({"ablation": ["WT", "WT"], "forward": [0.7, 0.8]})
    summary = animals.groupby("ablation").agg(["mean", "sem"])
    for frame in (animals, summary, summary.reset_index()):
        assert values(ablations.read(frame, ["AVA"])) == {"WT": [0.75, 0.05]}
    with pytest.raises(InputError, match=r"^the DataFrame, row 1: forward is blank[^`]*$"):
        ablations.read(animals.assign(forward=[0.7, None]), ["AVA"])


def spelt(rng, animals):
    """The rows of a table with these animals' forward and backward times, in a random spelling."""
    header, scales = [rng.choice(["Ablation", "neurons removed", "GROUP"])], []
    form = rng.choice(["SEM", "SD", "one cell", "animals"])
    for words in (["t_f", "Forward time", "FWD"], ["T b", "backward duration", "Reverse"]):
        word, (unit, scale) = (
            rng.choice(words),
            rng.choice([("s", 1), ("ms", 1e3), ("min", 1 / 60)]),
        )
        header.append(rng.choice(["{} ({})", "{} [{}]", "{}_{}", "{} in {}"]).format(word, unit))
        header += [rng.choice([form, f"{word} {form}"])] * (form in ("SEM", "SD"))
        scales.append(scale)
    rows = [header + ["n"] * (form == "SD")]
    for name, samples in animals.items():
        label = rng.choice(LABELS[name].split("|")).replace("11", "5").replace("= 9", "= 5")
        label = name if form == "SD" or ";" in label else label
        columns = [[t * scale for t in times] for times, scale in zip(samples, scales, strict=True)]
        if form == "animals":
            rows += [[label, *map(repr, pair)] for pair in zip(*columns, strict=True)]
            continue
        cells = [label]
        for column in columns:
            error = statistics.stdev(column) / (1 if form == "SD" else len(column) ** 0.5)
            pair = [repr(statistics.fmean(column)), repr(error)]
            cells += [rng.choice([" ± ", "+/-", " +- "]).join(pair)] if form == "one cell" else pair
        rows.append(cells + ["5"] * (form == "SD"))
    return [["My results"]] * rng.randrange(2) + rows + [["* All were adults"]] * rng.randrange(2)


@pytest.mark.parametrize("seed", range(4))
def test_one_experiment_in_many_spellings_has_one_answer(seed, tmp_path):
    rng = random.Random(seed)
    animals = {n: [[rng.uniform(0.1, 9) for _ in range(5)] for _ in "fb"] for n in ("WT", "AVA")}
    expected = [
        locomotion.fraction_and_error(
            *map(statistics.fmean, times), *(statistics.stdev(t) / 5**0.5 for t in times)
        )
        for times in animals.values()
    ]
    for _ in range(50):
        path = spreadsheet.saved_somehow(rng, spelt(rng, animals), tmp_path)
        found = ablations.read(path, locomotion.NEURONS)
        assert list(found.index) == list(animals)
        assert list(map(tuple, found.to_numpy())) == list(map(pytest.approx, expected))
