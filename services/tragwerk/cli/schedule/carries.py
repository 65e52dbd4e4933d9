"""The column `carries`: whose reactions a member takes, as in `B1 at 2.5; B2 right at 4`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tragwerk.cli.schedule.rows import Row
from tragwerk.wire.errors import did_you_mean, quoted

AT = re.compile(r"(?i)\s+at\s+|\s*@\s*")
_SIDE = re.compile(r"(?i)(.+?)\s+(left|right|foot|inner\s*\d{1,4})", re.DOTALL)


class Carried(NamedTuple):
    entry: str
    """As it was written, without its position."""
    member: int
    """The carried member's place among all of the schedule."""
    side: str
    """`left`, `right`, `foot` or `inner1`…; empty for the first support."""
    at: str | None


class Marks:
    """Finds members by their marks. Case and spaces are forgiven where that leaves one."""

    def __init__(self, marks: Sequence[str]) -> None:
        self.marks = marks
        self._alike: dict[str, list[int]] = {}
        for member, mark in enumerate(marks):
            self._alike.setdefault(_folded(mark), []).append(member)

    def find(self, name: str) -> list[int]:
        alike = self._alike.get(_folded(name), []) if name else []
        return [member for member in alike if self.marks[member] == name] or alike


def read_carried(row: Row, marks: Marks) -> list[Carried]:
    return [_carried(row, entry, marks) for entry in row.entries("carries")] if "carries" in row else []


def side_names(supports: int, *, is_column: bool) -> list[str]:
    """What a member's supports are called, in order of position."""
    if is_column:
        return ["foot"] * supports
    return ["left", *(f"inner {number}" for number in range(1, supports - 1)), "right"][:supports]


def support_of(carried: Carried, sides: list[str]) -> int | None:
    """None if the member has no such support."""
    folded = list(map(_folded, sides))
    if not carried.side or (carried.side == "left" and sides == ["foot"]):
        return 0
    return folded.index(carried.side) if carried.side in folded else None


def _carried(row: Row, entry: str, marks: Marks) -> Carried:
    head, *at = [entry] if marks.find(entry) else AT.split(entry, maxsplit=1)
    sided = _SIDE.fullmatch(head)
    readings = [(head, ""), *([(sided[1], _folded(sided[2]))] if sided else [])]
    found = [(member, side) for name, side in readings for member in marks.find(name)]
    if not found:
        name = readings[-1][0]
        hint = " Write ';' between two." if "," in name else did_you_mean(name, marks.marks[:5000])
        raise row.refusal("carries", f"No row has the mark {quoted(name)}.{hint}")
    if len(found) > 1:
        raise row.refusal("carries", f"{quoted(head)} may mean {len(found)} rows. Give each a mark of its own.")
    return Carried(head, *found[0], at[0] if at else None)


def _folded(mark: str) -> str:
    return "".join(mark.casefold().split())
