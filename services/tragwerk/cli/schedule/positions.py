"""Splits a cell that lists positions, where a space or a comma may also stand inside one number."""

import re

from tragwerk.cli.schedule.numbers import find_unit, in_inches
from tragwerk.cli.schedule.rows import Row
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import quoted

COLUMNS = ("point at", "restraints", "from", "to")
PAIR = re.compile(r"(0|[1-9]\d*),([1-9]\d*)( *[^\d\s.,;]*)", re.ASCII)
"""A cell such as `2,4`: one position with a decimal comma, or two."""
_GAP = re.compile(r"(,?\s+)(?=[\d.])")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\s\d{3})+(?!\d)")
_FARTHEST = 3
"""Up to this many lengths of the beam, `7 500` is one position, mistyped or not. As a list, it would start within
0.3 % of the beam's end."""


def read_positions(row: Row, column: str, length: float, text: str | None = None) -> list[float]:
    """The distances that the cell lists, or `text` within it, along a beam of this length."""
    text = row.text(column) if text is None else text
    if pair := PAIR.fullmatch(text):
        return row.lengths(column, _around_comma(row, column, pair, length))
    entries = re.split(r"\s*;\s*", text)
    return row.lengths(column, [part for entry in entries for part in _between_spaces(row, column, entry, length)])


def _around_comma(row: Row, column: str, pair: re.Match[str], length: float) -> list[str]:
    two = [pair[1] + pair[3], pair[2] + pair[3]]
    if max(row.lengths(column, two)) > length * (1 + 1e-9):
        return [pair[0]]
    notation = row.notation_of(column)
    if notation.has_decimal_commas:
        return [pair[0]]
    if notation.is_stated and len(pair[2]) != 3:
        return two
    cure = f"Write '{pair[1]}; {pair[2]}' for two, or pass --decimal comma for {pair[1]}.{pair[2]}."
    raise row.refusal(column, f"{quoted(pair[0])} may be one position or two. {cure}")


def _between_spaces(row: Row, column: str, entry: str, length: float) -> list[str]:
    first, *rest = _GAP.split(entry)
    parts = [first]
    while rest:
        gap, part, *rest = rest
        joined = parts[-1] + gap + part
        if rest and in_inches(joined + rest[0] + rest[1]) is not None:  # Feet, inches and a fraction.
            parts[-1], rest = joined + rest[0] + rest[1], rest[2:]
        elif in_inches(joined) is not None or _groups_thousands(row, column, joined, len(parts[-1]), length):
            parts[-1] = joined
        elif "," not in gap and _is_remainder(row, column, parts[-1], part):
            cure = "Write one length in one unit, and ';' between two."
            raise row.refusal(column, f"{quoted(joined)} may be one position or two. {cure}")
        else:
            parts.append(part)
    return parts


def _groups_thousands(row: Row, column: str, text: str, gap: int, length: float) -> bool:
    """Whether the space at the index `gap` of `text` separates thousands."""
    if not (number := _THOUSANDS.match(text)) or number.end() <= gap:
        return False
    # Nobody starts a number with a zero, or separates a list with no-break spaces.
    if text[gap] not in " \t\r\n" or re.match(r"0\d\d", text[gap + 1 :]):
        return True
    return row.lengths(column, [text])[0] <= _FARTHEST * length


def _is_remainder(row: Row, column: str, before: str, after: str) -> bool:
    """Whether `after` is less than one of the unit that `before` names, as in `2 m 50 cm`."""
    units = [find_unit(re.sub(r"^[\d\s.,]*", "", text)) for text in (before, after)]
    if units[0] is None or units[1] is None or units[1][0] >= units[0][0]:
        return False
    return row.lengths(column, [after])[0] * row.units.scale(LENGTH) < units[0][0]
