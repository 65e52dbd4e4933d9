"""The cells of one row, read as numbers and choices. Every refusal names its cell."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from tragwerk.cli.schedule.numbers import CellError, Notation, find_unit, in_inches, is_number, read_number, split_unit
from tragwerk.wire.dimensions import AREA_LOAD, FORCE, LENGTH, LINE_LOAD, SIZE, STRESS, Dimension
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.units import Units

T = TypeVar("T")
_KINDS = {LENGTH: "a length", FORCE: "a force", LINE_LOAD: "a line load", AREA_LOAD: "an area load"}
_MEASURED_AS = {SIZE: LENGTH, STRESS: AREA_LOAD}
_WITH_POINT = Notation(".", is_stated=True, has_decimal_commas=False)


@dataclass(frozen=True)
class Cell:
    name: str
    """That of its column, without the label."""
    label: str
    text: str
    unit: str
    """The one that its heading names."""
    place: str
    """Such as `Cell B4 (span)`."""
    index: int | None = None
    """That of its column; None if it comes from an option."""
    has_point: bool = True
    """Whether its decimal mark is the point whatever the file's is: in an option, or in a workbook's number."""

    @property
    def is_default(self) -> bool:
        """Whether it comes from an option, and so is passed over where it does not apply."""
        return self.index is None


@dataclass
class Row:
    cells: dict[str, Cell]
    """By column; only those that are not empty."""
    name: str
    """Such as `Row 4`."""
    units: Units
    notation: Notation
    read: set[str] = field(default_factory=set)
    numbers: dict[str, float] = field(default_factory=dict)
    """The cells that were read as one number without a unit of their own."""

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def text(self, column: str) -> str:
        self.read.add(column)
        return self.cells[column].text

    def entries(self, column: str) -> list[str]:
        """The parts of a cell that lists several, with `;` or a line break between them."""
        entries = [entry.strip() for entry in re.split(r"\s*;\s*|\s*\n", self.text(column).removesuffix(";"))]
        if not all(entries):
            raise self.refusal(column, f"{quoted(self.text(column))} has an empty entry. Write 0 for no load.")
        return entries

    def refusal(self, column: str, message: str) -> Refusal:
        return invalid("", f"{self.place(column)}: {message}")

    def place(self, column: str) -> str:
        return self.cells[column].place if column in self else f"{self.name} ({column})"

    def notation_of(self, column: str) -> Notation:
        return _WITH_POINT if self.cells[column].has_point else self.notation

    def choice(self, column: str, choices: Mapping[str, T]) -> T:
        """Case, spaces and hyphens are forgiven."""
        if find_unit(unit := self.cells[column].unit) and is_number(self.text(column)):
            raise self.refusal(column, f"This is no amount in {quoted(unit)}, but one of {', '.join(choices)}.")
        by_letters = {re.sub(r"[\W_]", "", name.casefold()): value for name, value in choices.items()}
        letters = re.sub(r"[\W_]", "", self.text(column).casefold())
        if letters not in by_letters:
            raise self.refusal(column, f"{quoted(self.text(column))} is not one of {', '.join(choices)}.")
        return by_letters[letters]

    def plain(self, column: str, text: str | None = None) -> float:
        """A number without a unit: the cell's, or that in `text`, which is a part of it."""
        value, unit = self._number(column, self.text(column) if text is None else text)
        if unit == "%" and column == "overstress":
            return value / 100
        if unit and (unit.casefold(), column) != ("hz", "minimum frequency"):
            raise self.refusal(column, f"Give a plain number, without {quoted(unit)}.")
        return value

    def whole(self, column: str) -> int:
        if not (value := self.plain(column)).is_integer():
            raise self.refusal(column, f"{quoted(self.text(column))} is not a whole number.")
        return int(value)

    def measure(self, column: str, dimension: Dimension, text: str | None = None) -> float:
        return self._measure(column, self.text(column) if text is None else text, dimension)[0]

    def lengths(self, column: str, parts: list[str]) -> list[float]:
        """The lengths in `parts`, into which the caller has split the cell."""
        self.numbers.pop(column, None)
        units = [self._number(column, part)[1] for part in parts]
        if any(units) and not all(units):
            raise self.refusal(column, "Give every length its unit, or none.")
        return [self._measure(column, part, LENGTH)[0] for part in parts]

    def load(self, column: str, text: str) -> tuple[float, Dimension]:
        """A line load, unless its unit makes it an area load."""
        return self._measure(column, text, LINE_LOAD, AREA_LOAD)

    def _measure(self, column: str, text: str, *dimensions: Dimension) -> tuple[float, Dimension]:
        """In the request's units."""
        value, unit = self._number(column, text)
        if not unit:
            return value, dimensions[0]
        size, found = find_unit(unit) or (0.0, None)
        by_kind = {_MEASURED_AS.get(dimension, dimension): dimension for dimension in dimensions}
        if found is None or found not in by_kind:
            raise self.refusal(column, f"{quoted(unit)} is no unit of {' or '.join(map(_KINDS.__getitem__, by_kind))}.")
        return float(f"{value * size / self.units.scale(by_kind[found]):.15g}"), by_kind[found]

    def _number(self, column: str, text: str) -> tuple[float, str]:
        if (inches := in_inches(text)) is not None:
            return inches, "in"
        cell, notation = self.cells[column], self.notation_of(column)
        try:
            digits, unit = split_unit(text)
            # No beam is 6.5 mm long, so the file's other numbers do not settle 6.500 in millimetres.
            is_tiny = (unit or cell.unit).lower() == "mm" and re.fullmatch(r"\d\d?[.,]\d{3}", digits)
            mark = None if is_tiny and not notation.is_stated else notation.mark
            value = read_number(digits, mark, stated=notation.is_stated)
        except CellError as error:
            raise self.refusal(column, f"{quoted(text.strip())} {error}.") from None
        if text == cell.text and not unit:
            self.numbers[column] = value
        return value, unit or cell.unit
