"""Load combinations, built from the kind of action of each load case."""

from tragwerk.codes.combinations.actions import (
    EXCEPTIONAL,
    SYMBOLS,
    VARIABLE,
    Action,
    Case,
    Category,
    Combination,
    Kind,
    LimitState,
    LoadAction,
    choice_count,
    combined_as,
    written,
)
from tragwerk.codes.combinations.asce7 import Asce7Allowable, Asce7Strength
from tragwerk.codes.combinations.en1990 import PSI, En1990, Serviceability
from tragwerk.codes.combinations.rules import Rules

__all__ = [
    "EXCEPTIONAL",
    "PSI",
    "SYMBOLS",
    "VARIABLE",
    "Action",
    "Asce7Allowable",
    "Asce7Strength",
    "Case",
    "Category",
    "Combination",
    "En1990",
    "Kind",
    "LimitState",
    "LoadAction",
    "Rules",
    "Serviceability",
    "choice_count",
    "combined_as",
    "written",
]
