"""The names of the further families, and other programs' ways of writing a profile's name.

They are tried only if `names.FAMILY_SPELLINGS` finds nothing, so that they never take over a basic name.
"""

import re
from typing import NamedTuple

from tragwerk.catalogue.names import FAMILY_SPELLINGS, by_spelling

FURTHER_SPELLINGS = by_spelling(
    {
        "heaa": ("HEAA",),
        "ipea": ("IPEA",),
        "pfc ukpfc": ("PFC",),
        "cfchs chscf": ("CFCHS",),
        "cfshs shscf": ("CFSHS",),
        "cfrhs rhscf": ("CFRHS", "CFSHS"),
        "s": ("S",),
        "m": ("M",),
        "hp": ("HP",),
        "mc": ("MC",),
        "l lus": ("L-US",),
        "wt": ("WT",),
        "pipe": ("PIPE",),
        "eqa cae": ("L",),
    }
)
# Where the letters alone do not decide: "HEA 200 A" is no HEAA200, and "200PFC22.9" is Australian.
FORMS = {"heaa": ("heaa#", "he#aa"), "ipea": ("ipea#", "ipe#a"), "pfc": ("pfc#", "#pfc")}
"""For some letters, the only places that the sizes, written #, may have among them."""
EQUAL_ANGLES = ("eqa", "cae")
UNSTATED_FINISH = {"tcar": ("SHS", "CFSHS"), "trec": ("RHS", "CFRHS"), "tron": ("CHS", "CFCHS")}
"""Names of tubes that may be hot-finished or cold-formed, with the families to suggest."""
COLD_FORMED_FAMILY = {"CHS": "CFCHS", "SHS": "CFSHS", "RHS": "CFRHS"}

_COLD = re.compile(r"10219|10162|cold|kalt|^cf[crs]hs", re.IGNORECASE)
_HOT = re.compile(r"10210|\bhot\b|warm", re.IGNORECASE)
# The words of a Revit family's name that change nothing. A "Double Angle" or a "Castellated Beam" is another section.
_PLAIN_WORDS = frozenset(
    re.findall(
        r"\w+",
        """american angle bar beam bearing british channel circular cold column equal finished flange flanged formed
        framing h hollow hot leg metal miscellaneous parallel pile profil profile rectangular rolled round section shape
        square stahl standard steel structural tee tube unequal universal wide""",
    )
).union(FAMILY_SPELLINGS, FURTHER_SPELLINGS)


class QualifiedName(NamedTuple):
    """A name without what a program puts around it: Revit's family before a colon, RFEM's standard after a bar."""

    stem: str
    cold: bool
    """Whether the name says that the profile is cold-formed."""
    hot: bool
    """Whether it says that the profile is hot-finished."""
    has_standard: bool
    """Whether anything followed a bar."""


def is_cold_formed(name: str) -> bool:
    return bool(_COLD.search(name))


def read_qualified_name(name: str) -> QualifiedName:
    """A family that may change the section stays in the stem, where it finds nothing."""
    stem, bar, _ = name.partition("|")
    family, colon, rest = stem.partition(":")
    words = re.findall(r"[^\W_]+", family.casefold())
    if colon and all(word in _PLAIN_WORDS or word.removesuffix("s") in _PLAIN_WORDS for word in words):
        stem = rest
    return QualifiedName(stem, is_cold_formed(name), bool(_HOT.search(name)), bool(bar))
