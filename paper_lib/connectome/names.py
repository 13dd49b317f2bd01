"""The names of the worm's cells, and the class of each neuron."""

import re
from collections.abc import Collection, Mapping

_PAIRED = """
ADA ADE ADF ADL AFD AIA AIB AIM AIN AIY AIZ ALM ALN ASE ASG ASH ASI ASJ ASK AUA AVA AVB AVD AVE
AVF AVH AVJ AVK AWA AWB AWC BAG BDU CAN FLP HSN I1 I2 LUA M2 M3 MC NSM OLL PDE PHA PHB PHC PLM
PLN PVC PVD PVN PVP PVQ PVW RIA RIB RIC RIF RIG RIM RIP RIV RMF RMG RMH SDQ URB URX
"""
_SINGLE = "ALA AQR AVG AVL AVM DVA DVB DVC I3 I4 I5 I6 M1 M4 M5 MI PDA PDB PQR PVM PVR PVT"
_SIDES, _QUADRANTS = ("L", "R"), ("DL", "DR", "VL", "VR")


def _classes(names: str, endings: Collection[str] = ("",)) -> dict[str, str]:
    return {name + ending: name for name in names.split() for ending in endings}


def _numbered(**sizes: int) -> dict[str, str]:
    return {f"{name}{n + 1}": name for name, size in sizes.items() for n in range(size)}


# The class of each cell. No rule on spelling gives this: AVL is no left AV, and ASH is no AS.
HERMAPHRODITE = (
    _classes(_PAIRED, _SIDES)
    | _classes(f"{_SINGLE} RID RIH RIR RIS")
    | _classes("CEP OLQ SAA SIA SIB SMB SMD URA URY", _QUADRANTS)
    | _classes("IL1 IL2 RMD", _SIDES + _QUADRANTS)
    | _classes("RME", ("D", "V", *_SIDES))
    | _classes("SAB", ("D", "VL", "VR"))
    | _numbered(AS=11, DA=9, DB=7, DD=6, VA=12, VB=11, VC=6, VD=13)
)
_MALE = (
    _classes("MCM PCA PCB PCC PHD SPC SPD SPV", _SIDES)
    | _classes(" ".join(f"R{ray}A R{ray}B" for ray in range(1, 10)), _SIDES)
    | _classes("CEM", _QUADRANTS)
    | _classes("DVE DVF HOA HOB PDC PGA PVV PVX PVY PVZ")
    | _numbered(CA=9, CP=9, DX=4, EF=4)
)
_CELLS = HERMAPHRODITE | _MALE
# A table may also name a whole class, a left and right pair within one, or a motor pool.
NEURONS = (
    {cell[:-1]: group for cell, group in _CELLS.items() if cell[len(group) :] in _QUADRANTS}
    | {group: group for group in (*_CELLS.values(), "Ef", "Eb")}
    | _CELLS
)
# "EF" is thus the forward pool. The male's EF cells go by their numbers.
_SPELLING = {name.upper(): name for name in NEURONS} | {"EF": "Ef"}

_NOT_NEURONS = re.compile(
    r"""
    # Muscle
    NMJ | [A-Z]*MUSCLES? | MU(BOD|VUL) | BWM(-?[DV][LR]\d\d?)? | [DV]BWM[LR]\d\d?
    | M[DV][LR]\d\d? | PM[1-8](D|V[LR])? | [UV]M[12]([AP][LR])? | (MU_)?(ANAL|SPH|INT[LR])
    | MANAL | MVULVA | DGL[LR]\d | (AOB|POB|GEC|GRT|CDL|AIL|PIL|POL|[DV]S[PR])[LR]
    # Glia
    | CEPSH([DV][LR])? | GLR([DV]?[LR])? | R[1-9]S[HT][LR]
    # The rest of the pharynx, and other tissues
    | (MC|E)[1-3][DV][LR]? | MC[1-3] | G1(A[LR]|P)? | G2[LR]? | BM | CC[AP][LR] | XXX[LR]?
    | EXC_?(CELL|GL) | HMC | HYP | INT | INTESTINE | GONAD
    """,
    re.VERBOSE,
)
# A name with one of these words in it, as in "body wall muscle" or "mu_bod", is no neuron's either.
_TISSUE_WORDS = frozenset(
    _classes("""
    MU MUS MUSC MUSCLE MUSCLES MUSCULATURE BWM BWMS DBWM VBWM BODYWALL BODYMUSCLE NMJ NMJS PM VM UM
    SPHINCTER DEPRESSOR GLIA GLIAL SHEATH SOCKET AMSH AMSO PHSH PHSO CEPSH CEPSO ADESH ADESO PDESH
    PDESO ILSH ILSO OLLSH OLLSO OLQSH OLQSO HYP HYPODERMIS HYPODERM HYPODERMAL HDC EPIDERMIS
    EPIDERMAL EPITHELIUM EPITHELIAL SKIN SEAM CUTICLE PHARYNX MARGINAL GLAND GLANDS GUT INTESTINE
    INTESTINAL RECTUM RECTAL PROCTODEUM CLOACA ANUS VULVA VULVAL UTERUS UTERINE UV SPERMATHECA GONAD
    EXCRETORY COELOMOCYTE COELOMOCYTES MESODERMAL LAMINA BASEMENT GLR HMC WALL EXC CANAL DTC DISTAL
    SPERM OOCYTE GERMLINE UTSE RECT ANAL ARCADE PSEUDOCOELOM CAVITY SPICULE DEFERENS HINDGUT VALVE
    """)
)
# A piece of a cell, or a motor neuron whose number is not known, as NemaNode has them; or an
# object that was never traced to a cell, as WormWiring has them.
UNIDENTIFIED = re.compile(r"[A-Z_]*FRAG(MENT)?S?\d*|(AS|[VD][ABCD])N|OBJ\d+|UNK\d*")
_NEURON_WORDS = frozenset(("NEURON", "NEURONS", "MOTORNEURON", "MOTONEURON", "INTERNEURON", "MN"))

_COVERED: dict[str, frozenset[str]] = {}
for _cell, _group in _CELLS.items():
    for _name in {_cell, _group, _cell[:-1] if _cell[len(_group) :] in _QUADRANTS else _cell}:
        _COVERED[_name] = _COVERED.get(_name, frozenset()) | {_cell}
_NAME_OF = {cells: name for name, cells in _COVERED.items()}


def tidy(name: str) -> str:
    """One spelling for each cell: " vb01" is VB1."""
    upper = " ".join(name.upper().rstrip(".").split())
    return _SPELLING.get(re.sub(r"(?<=\D)0+(?=[1-9]\d?$)", "", upper), upper)


def cells_of(name: str) -> frozenset[str]:
    """The worm's cells that a tidy name stands for, if any."""
    return _COVERED.get(name, frozenset())


def cells_in(compound: str) -> frozenset[str]:
    """Those of a name such as AVFL/R, AVF(L,R) or AVFL+AVFR. None if a part of it is unknown."""
    if span := re.fullmatch(r"([A-Z]{2})(\d\d?) ?[-–] ?\1?(\d\d?)", compound):  # VB1-11
        compound = " ".join(f"{span[1]}{n}" for n in range(int(span[2]), int(span[3]) + 1))
    compound = re.sub(r"LR\b|\b(?:PAIR|BOTH|BILATERAL)\b", "L/R", compound.replace("_", " "))
    first, *others = re.findall(r"(?!AND\b)\b\w+", compound) or [""]
    if not others:
        return frozenset()
    if all(cells_of(first + ending) for ending in others):
        parts = [first + ending for ending in others]
    else:
        parts = [first, *(o if cells_of(tidy(o)) else first[: -len(o)] + o for o in others)]
    found = [cells_of(tidy(part)) for part in parts]
    return frozenset().union(*found) if len(parts) > 1 and all(found) else frozenset()


def whole(name: str) -> str:
    """The class or pair that a compound name spells out, or else the name as it is."""
    return name if name in NEURONS else _NAME_OF.get(cells_in(name), name)


def is_other_tissue(name: str) -> bool:
    if name in NEURONS:
        return False
    words = {
        w for word in re.findall("[A-Z]+", name) for w in (word, re.sub("[DV]?[LR]$", "", word))
    }
    return bool(
        _NOT_NEURONS.fullmatch(name)
        or UNIDENTIFIED.fullmatch(name)
        or (words & _TISSUE_WORDS and not words & _NEURON_WORDS)
    )


def is_known(name: str) -> bool:
    return whole(name) in NEURONS or is_other_tissue(name)


def are_a_worms(names: Collection[str]) -> bool:
    """Whether at least half of these names are the worm's, so that the others must be slips.

    Short ones such as I1 and M2 are no evidence, since people make up the same. Nor are everyday
    words such as GUT.
    """
    telling = [
        n for n in names if len(n) > 2 and (whole(n) in NEURONS or _NOT_NEURONS.fullmatch(n))
    ]
    return len(telling) >= sum(not is_known(name) for name in names)


def slips(made_up: Collection[str]) -> list[tuple[str, str]]:
    """Pairs of names that differ by two letters swapped, or by one letter more or less."""
    words, found = {name for name in made_up if name.isalpha() and len(name) > 2}, set()
    for word in words:
        swapped = {word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1)}
        shorter = {word[:i] + word[i + 1 :] for i in range(len(word) - word.endswith(_SIDES))}
        found |= {
            (min(word, other), max(word, other)) for other in (swapped | shorter) & words - {word}
        }
    return sorted(found)


def made_up_class(cell: str, cells: Collection[str]) -> str:
    """FOOL and FOOR make the class FOO, and so do FOO1 and FOO2. Any other cell is its own."""
    paired = cell.endswith(_SIDES) and all(cell[:-1] + side in cells for side in _SIDES)
    stem = cell[:-1] if paired else cell.rstrip("0123456789")
    return stem.rstrip(" _-") or cell


def members(name: str, classes: Mapping[str, str]) -> tuple[str, ...]:
    """Of the cells that have these `classes`, those of a class or a pair, or the one so named."""
    wanted = tidy(name.removesuffix("*"))
    if wanted in classes and wanted not in NEURONS:
        return (wanted,)
    if wanted == "Ef" and wanted not in classes:
        wanted = "EF"  # the male's class
    # The last case is a left and right pair within a class, such as RMDV.
    return tuple(
        cell
        for cell, group in classes.items()
        if wanted in (cell, group)
        or (cell in (wanted + "L", wanted + "R") and NEURONS.get(wanted) == group)
    )


def natural_order(name: str) -> tuple[str, int, str]:
    """A sort key that puts VB2 before VB10."""
    return name.rstrip("0123456789"), len(name), name
