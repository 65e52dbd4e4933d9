"""Reads numbers as people and spreadsheets write them, and never guesses what `1,500` means."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from tragwerk.wire.dimensions import AREA_LOAD, FORCE, LENGTH, LINE_LOAD, Dimension
from tragwerk.wire.units import IN_SI, ForceUnit, LengthUnit

Mark = Literal[".", ","]
MARKS: dict[str, Mark] = {"point": ".", "comma": ","}
PER_AREA = re.compile(r"(?i)(/|\bper\b)\s*((m|ft)\s*\^?[2²]|qm|sq|sf\b)")
"""The end of an area load's unit, in spellings that are not read too."""

_NUMBER_AND_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ '’](?=\d))*(?:[eE][+-]?\d+)?) *([^\d\s.,+-].*)?", re.ASCII)
_FEET_AND_INCHES = re.compile(
    r"""(?=\d)(?:(?P<feet>{0}) ?['’′](?: ?-? ?(?=\d))?)?"""
    r"""(?:(?P<inches>{0})(?:[ -](?P<part>\d\d?)/(?P<of>2|4|8|16|32))? ?(?:["”″]|''))?""".format(
        r"\d{1,4}(?:\.\d\d?)?"
    ),
    re.ASCII,
)
_FORCES = {name.lower(): IN_SI[name] for name in get_args(ForceUnit)}
_FORCES |= {"kg": IN_SI["kgf"], "t": IN_SI["tf"], "lb": IN_SI["lbf"], "lbs": IN_SI["lbf"], "kips": IN_SI["kip"]}
_LENGTHS = {name: IN_SI[name] for name in get_args(LengthUnit)}
_ABBREVIATIONS = {"plf": "lbf/ft", "klf": "kip/ft", "psf": "lbf/ft2", "ksf": "kip/ft2", "kpa": "kn/m2", "pa": "n/m2"}
_ABBREVIATIONS |= {"mpa": "n/mm2", "psi": "lbf/in2", "ksi": "kip/in2"}
_UNITS: dict[str, tuple[float, Dimension]] = {
    **{name: (size, LENGTH) for name, size in _LENGTHS.items()},
    **{name: (size, FORCE) for name, size in _FORCES.items()},
    **{f"{f}/{name}": (force / size, LINE_LOAD) for f, force in _FORCES.items() for name, size in _LENGTHS.items()},
    **{f"{f}/{name}2": (force / size**2, AREA_LOAD) for f, force in _FORCES.items() for name, size in _LENGTHS.items()},
}


@dataclass(frozen=True)
class Notation:
    """How a file writes its numbers."""

    mark: Mark | None
    """The decimal mark, if it is known."""
    is_stated: bool
    """Whether the user has named the mark. Otherwise the file's numbers suggest it."""
    has_decimal_commas: bool
    """Whether the comma of `2,4` is surely a decimal mark, even in a list."""


class CellError(ValueError):
    """What is wrong with a cell's text. The caller knows which cell it is."""


def find_unit(name: str) -> tuple[float, Dimension] | None:
    """The size in SI of a unit of length, force or load, and which of them it is."""
    name = re.sub(r"[\s^]", "", name.lower()).replace("²", "2")
    return _UNITS.get(_ABBREVIATIONS.get(name, name))


def is_number(text: str) -> bool:
    """Whether the text is one number, alone or with a unit."""
    match = _NUMBER_AND_UNIT.fullmatch(_plain(text))
    return in_inches(text) is not None or bool(match and _readings(match[1]) and (not match[2] or find_unit(match[2])))


def split_unit(text: str) -> tuple[str, str]:
    """`4,2 m` as `4,2` and `m`."""
    match = _NUMBER_AND_UNIT.fullmatch(_plain(text))
    if not match:
        raise CellError("is not a number")
    return match[1], match[2] or ""


def in_inches(text: str) -> float | None:
    """A length as on American drawings, such as `24'-6 1/2"`. The closing mark tells it from a Swiss `1'504`."""
    if not (match := _FEET_AND_INCHES.fullmatch(_plain(text))):
        return None
    return (
        12 * float(match["feet"] or 0) + float(match["inches"] or 0) + int(match["part"] or 0) / int(match["of"] or 1)
    )


def read_number(digits: str, mark: Mark | None, *, stated: bool) -> float:
    """`mark` is the file's decimal mark, which the user has `stated` or its other numbers suggest.

    A suggestion may make `1,500` one and a half, but never fifteen hundred: typed files mix their marks.
    """
    readings = _readings(digits)
    if stated:
        if mark not in readings:
            raise CellError(f"is not a number with the decimal mark '{mark}'")
        return readings[mark]
    values = set(readings.values())
    if len(values) == 2 and mark is not None and mark in digits:
        return readings[mark]
    if len(values) == 2:
        choices = " or ".join(f"--decimal {name} for {readings[sign]:g}" for name, sign in MARKS.items())
        raise CellError(f"is ambiguous. Pass {choices}")
    if not values:
        raise CellError("is not a number")
    return values.pop()


def suggested_mark(texts: Iterable[str], delimiter: str) -> Mark | None:
    """The decimal mark of the numbers that can be read in only one way, if they agree."""
    marks = evident_marks(texts)
    if delimiter == ",":
        marks.add(".")
    return marks.pop() if len(marks) == 1 else None


def evident_marks(texts: Iterable[str]) -> set[Mark]:
    """The decimal marks of the numbers that can be read in only one way."""
    numbers = (digits.rstrip(",") for text in texts for digits in re.findall(r"[\d.,]+", text, re.ASCII))
    return {mark for readings in map(_readings, numbers) if len(readings) == 1 for mark in readings}


def _plain(text: str) -> str:
    return re.sub(r"\s", " ", text).replace("\u2212", "-").strip()


def _readings(digits: str) -> dict[Mark, float]:
    """The number under each decimal mark with which it is well formed."""
    readings: dict[Mark, float] = {}
    for mark in MARKS.values():
        separator = f"[{',' if mark == '.' else '.'} '’]"
        whole = rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}})+|\d*"
        if match := re.fullmatch(rf"([+-]?)(?=[{mark}]?\d)({whole})(?:[{mark}](\d*))?([eE][+-]?\d+)?", digits):
            value = float(f"{match[1]}0{re.sub(separator, '', match[2])}.{match[3] or 0}{match[4] or ''}")
            if math.isfinite(value):
                readings[mark] = value
    return readings
