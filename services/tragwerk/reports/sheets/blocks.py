"""What a report is made of. Every `str` is text, which the template escapes; only `Markup` is not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Heading(NamedTuple):
    label: str
    unit: str = ""
    numeric: bool = False


class Cell(NamedTuple):
    text: str
    fails: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    left_out: str = ""

    @property
    def characters(self) -> int:
        """About how wide the table is, with the gaps between its columns."""
        columns = zip(self.headings, zip(*self.rows, strict=True), strict=True)
        return sum(3 + max(len(heading.unit), *(len(cell.text) for cell in cells)) for heading, cells in columns)


class Fact(NamedTuple):
    label: str
    value: str
    meaning: str = ""


@dataclass(frozen=True)
class Facts:
    """Single values, one to a line."""

    caption: str
    facts: Sequence[Fact]


@dataclass(frozen=True)
class Subheading:
    text: str


@dataclass(frozen=True)
class Omission:
    """Says what the report does not show."""

    text: str


class Value(NamedTuple):
    number: float
    unit: str


@dataclass(frozen=True)
class Derivation:
    """Steps of the form `symbol = expression`, joined by `; `, and the value of each symbol."""

    title: str
    source: str
    formula: str
    values: dict[str, Value]
    utilization: float | None = None
    """Makes it a check."""
    place: str = ""


Block = Table | Facts | Subheading | Omission | Derivation


class Verdict(NamedTuple):
    passes: bool
    text: str
    reserved: bool = False
    """Whether a pass may not hold, or leaves something unchecked. The text then says what."""


@dataclass(kw_only=True)
class Findings:
    """All that is particular to one kind of calculation."""

    method: Sequence[str]
    results: Sequence[Block | None]
    checks: Sequence[Block | None] = ()
    verdict: Verdict | None = None
    summary: Sequence[Fact] = ()
    inputs: Sequence[Block | None] | None = None
    """In place of the request, field by field."""
    sections: Sequence[object] = field(default_factory=list)
    """Those that the calculation chose, whose properties are listed with the given ones."""
    materials: Sequence[object] = field(default_factory=list)
    """Those that the request does not name itself, such as a file's."""


def present(blocks: Iterable[Block | None]) -> list[Block]:
    return [block for block in blocks if block is not None]
