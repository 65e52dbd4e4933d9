"""Design standards as pure functions of forces and sections, for many states and candidates at once."""

from tragwerk.codes.results import (
    BEARING_CHECKS,
    PASSES_UP_TO,
    Assessment,
    Check,
    Formula,
    NotCovered,
    Remark,
    WorkedCheck,
    governing,
)
from tragwerk.codes.standard import Standard
from tragwerk.codes.states import DURATIONS, LOAD_HEIGHTS, Bearings, States

__all__ = [
    "BEARING_CHECKS",
    "DURATIONS",
    "LOAD_HEIGHTS",
    "PASSES_UP_TO",
    "Assessment",
    "Bearings",
    "Check",
    "Formula",
    "NotCovered",
    "Remark",
    "Standard",
    "States",
    "WorkedCheck",
    "governing",
]
