"""Reads the many ways in which people and programs write a profile's or a material's name."""

import re
import unicodedata
from typing import NamedTuple

LONGEST_NAME = 200


def by_spelling(table: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """The table with a row for each of the spellings that spaces part in its keys."""
    return {spelling: families for spellings, families in table.items() for spelling in spellings.split()}


# A name's letters, in order and without anything between them, and the basic families that they can mean.
FAMILY_SPELLINGS = by_spelling(
    {
        "ipe": ("IPE",),
        "hea ipbl": ("HEA",),
        "heb ipb": ("HEB",),
        "hem ipbv": ("HEM",),
        "ipn i": ("IPN",),
        "ub ukb": ("UB",),
        "uc ukc": ("UC",),
        "w": ("W",),
        "upn u": ("UPN",),
        "upe": ("UPE",),
        "c": ("C",),
        "l lnp ea ua rsa uka hfleq hflue": ("L",),
        "chs hfchs ro": ("CHS",),
        "shs hfshs qro": ("SHS",),
        "rhs hfrhs rro": ("RHS", "SHS"),
        "hss": ("HSS",),
        "rd ø round rund": ("RD",),
        "sawn kvh": ("SAWN",),
        "glulam gl glt bsh": ("GLULAM",),
        # The old profiles are numbered in cm and their successors in mm, and no number is in both.
        "npi inp": ("NP-I", "IPN"),
        "npu unp": ("NP-U", "UPN"),
        "np": ("NP-I", "NP-U"),
        "grey greyb differdinger differdingerb": ("GREY",),
        "nph": ("NP-H",),
    }
)
_PIPE_WEIGHTS = {"pipestd": 1.0, "pipexs": 2.0, "pipexxs": 3.0}
_LARGEST_LEG_IN_INCHES = 12
_WITH_FRACTIONS = ("hss", "w", "c", "npi", "inp", "npu", "unp", "np", "pipe", *_PIPE_WEIGHTS)
_SIGNS = str.maketrans(dict.fromkeys("×✕*·х", "x") | dict.fromkeys("‐‑‒–—−_", "-") | dict.fromkeys("⌀∅", "ø"))
# Some programs append the standard and the maker. Only the catalogue's own standards are dropped: EN 10219 is not one.
_OWN_STANDARD = re.compile(r"\| *(?:DIN|EN|BS|AISC)[A-Z ]*(?:(?:102[56]|10365|10056|10210|4-1)\b|(?<=AISC)).*")
_FILLER = re.compile(r"(?<![a-z])(?:nr|no|mm)(?![a-z])\.?")
_FRACTION = re.compile(r"(?<![\d.])(?:(\d+)[ -]+)?(\d+)/([1-9]\d*)")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


class ProfileName(NamedTuple):
    """A profile's name, taken apart."""

    letters: str
    sizes: tuple[float, ...]
    """The numbers in it. A pipe's last one stands for its weight: 1 for STD, 2 for XS and 3 for XXS."""
    plain: bool
    """False if there is more to it than letters, sizes and what may stand between them."""
    form: str
    """The letters with # for each run of sizes, such as `he#b`."""


def read_profile_name(name: str) -> ProfileName:
    text = re.sub("([¼-¾⅛-⅞])", r" \1", _OWN_STANDARD.sub("", name[:LONGEST_NAME]))
    text = unicodedata.normalize("NFKC", text).casefold().translate(_SIGNS).replace("⁄", "/")
    text = _FILLER.sub(" ", re.sub(r"(?<=\d),(?=\d)", ".", " ".join(text.split())))
    text = re.sub(r"(?<=\d) *x *(?=\d)", ";", re.sub(r"x *\.(?=\d)", "x0.", text))
    text = text.replace("normalprofil", "np").replace("[", "u")
    letters = "".join(filter(str.isalpha, text))
    if letters == "b" and text.strip().endswith("b"):
        letters = "grey"
    # In a metric angle, such as L50x50/5, the slash is no fraction.
    in_inches = letters in ("l", "lus") and 0 < float(next(iter(_NUMBER.findall(text)), 0)) <= _LARGEST_LEG_IN_INCHES
    if letters in _WITH_FRACTIONS or in_inches:
        text = _FRACTION.sub(lambda found: f"{int(found[1] or 0) + int(found[2]) / int(found[3]):.6f}", text)
    # To thousandths, with a half going up: AISC writes 5/16 as 0.313.
    sizes = tuple(round(float(size) + 1e-9, 3) for size in _NUMBER.findall(text))
    plain = len(name) <= LONGEST_NAME and not re.search(r"[^\w ;./-]", text)
    form = re.sub(r"\d+", "#", "".join(filter(str.isalnum, text)))
    if letters in _PIPE_WEIGHTS:
        return ProfileName("pipe", (*sizes, _PIPE_WEIGHTS[letters]), plain, form)
    return ProfileName(letters, sizes, plain and not (letters == "pipe" and len(sizes) > 0), form)


_MATERIAL_SPELLINGS = {
    "schmiedeisen": "schweisseisen",
    "schmiedeeisen": "schweisseisen",
    "wroughtiron": "schweisseisen",
    "castiron": "gusseisen",
    "pine": "kiefer",
    "oak": "eiche",
    "sandstone": "sandstein",
    "granite": "granit",
    "a500": "a500b",
    "a500b46": "a500b",
    "a500b42": "a500bround",
    "a500c50": "a500c",
    "a500c46": "a500cround",
    "a992fy50": "a992",
    "a99250": "a992",
    "a1085a": "a1085",
    "a1085gra": "a1085",
    "s275nlh": "s275nh",
    **{f"s{strength}mlh": f"s{strength}mh" for strength in (275, 355, 420, 460)},
}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Only qualities that are at least as strong as the catalogue's grade: S275N and the M steels are not.
_QUALITY = re.compile(r"(s235|s275|s355)(?:j[r0o2]|k2)(?:g[1-4])?h?(?:\+(?:n|ar|m))?|(s355|s420|s460)nl?h?")


def plain_material_name(name: str) -> str:
    """A material's name in small letters, without signs, its standard or words such as "grade"."""
    text = unicodedata.normalize("NFKC", name).casefold().translate(_UMLAUTS)
    text = re.sub(r"[\s.,‐‑–_-]", "", text)
    standard = r"\(en(?:10025|10210|338|14080)[\d:]*\)$"
    return re.sub(rf"^(?:astm|steel|(?:bau)?stahl)|grade|gr(?=[bc5])|{standard}", "", text)


def material_key(name: str) -> str:
    """What all spellings of one material have in common."""
    text = plain_material_name(name)
    if quality := _QUALITY.fullmatch(text):
        return quality[1] or quality[2]
    return _MATERIAL_SPELLINGS.get(text, text)
