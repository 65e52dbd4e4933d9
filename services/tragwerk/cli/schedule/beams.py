"""Finds the rows of a sheet that are beams, and fills their gaps from the command's options."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass

from tragwerk.cli.exits import tell
from tragwerk.cli.schedule import columns, positions
from tragwerk.cli.schedule.columns import NUMERIC, UNREAD
from tragwerk.cli.schedule.layout import Table
from tragwerk.cli.schedule.numbers import MARKS, Notation, evident_marks, find_unit, is_number, suggested_mark
from tragwerk.cli.schedule.rows import Cell, Row
from tragwerk.cli.schedule.sheet import DELIMITERS, Sheet, cell_name
from tragwerk.wire.dimensions import SIZE
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.units import PRESETS, Units

_TOTALS = ("total", "totals", "subtotal", "sum", "summe")


@dataclass(frozen=True)
class Beam:
    mark: str
    row: Row
    fault: Refusal | None
    """Why the row's cells cannot be trusted to be under their headings."""


def read_beams(sheet: Sheet, tables: list[Table], arguments: argparse.Namespace) -> list[Beam]:
    notation, units = _notation(tables, sheet.delimiter, arguments.decimal), PRESETS[arguments.units]
    _refuse_lapsed_units(tables, units)
    defaults = _defaults(arguments)
    beams = [
        Beam(name, Row(defaults | cells, index + 1, units, notation), fault)
        for table in tables
        for index, name, cells, fault in _beam_rows(sheet, table)
    ]
    if not beams:
        raise invalid("", f"There is no beam below the headings in row {tables[0].header + 1}.")
    return beams


def _beam_rows(sheet: Sheet, table: Table) -> Iterator[tuple[int, str, dict[str, Cell], Refusal | None]]:
    """The index, mark, cells and fault of each beam. Every other row is named on standard error."""
    for index, texts in table.rows.items():
        cells = {
            column.name: Cell(text, column.unit, f"Cell {cell_name(index, column.index)} ({column.name})")
            for column in table.columns
            if column.name != UNREAD and (text := column.text_in(texts))
        }
        name = cells.pop("mark").text if "mark" in cells else ""
        fault = _stray_cell(texts, table, index) or _swallowed_row(sheet.rows[index], index)
        if fault or (cells and name.casefold().rstrip(":") not in _TOTALS):
            yield index, name, cells, fault
        else:
            kind = "total" if cells else "subheading" if name else "note"
            tell(f"Row {index + 1} ({quoted(name or next(filter(None, texts)))}) is taken for a {kind}, not a beam.")


def _notation(tables: list[Table], delimiter: str, decimal: str | None) -> Notation:
    if decimal:
        return Notation(MARKS[decimal], is_stated=True, has_decimal_commas=decimal == "comma")
    cells = [
        (column.name, column.text_in(row))
        for table in tables
        for column in table.columns
        if column.name in NUMERIC
        for row in table.rows.values()
    ]
    marks = evident_marks(t for name, t in cells if name not in positions.COLUMNS or not positions.PAIR.fullmatch(t))
    # Spreadsheets separate cells by semicolons where the decimal mark is the comma.
    has_commas = marks == {","} or (not marks and delimiter == ";")
    mark = suggested_mark((text for _, text in cells), delimiter)
    return Notation(mark, is_stated=False, has_decimal_commas=has_commas)


def _refuse_lapsed_units(tables: list[Table], units: Units) -> None:
    """A later table that names no unit may mean that of the table before, or the default."""
    named: dict[str, str] = {}
    for table in tables:
        for column in (column for column in table.columns if column.name in NUMERIC):
            if column.unit:
                named[column.name] = column.unit
            elif found := find_unit(named.get(column.name, "")):
                default = units.scale(
                    SIZE if column.name in ("max depth", "bearing length", "web bearing length") else found[1]
                )
                if abs(found[0] / default - 1) > 1e-9:
                    where = f"Cell {cell_name(table.header, column.index)}: {quoted(column.heading)}"
                    raise invalid("", f"{where} has no unit, but is in {named[column.name]} further up. Name its unit.")


def _stray_cell(texts: list[str], table: Table, index: int) -> Refusal | None:
    headed = {column.index for column in table.columns}
    stray = next((column for column, text in enumerate(texts) if text and column not in headed), None)
    if stray is None:
        return None
    cause = "Give the column one; or, if a decimal comma has split a number, put that number in quotes."
    return invalid("", f"Cell {cell_name(index, stray)}: {quoted(texts[stray])} has no heading. {cause}")


def _swallowed_row(texts: list[str], index: int) -> Refusal | None:
    """The fault of a cell that holds a whole beam: between stray quotation marks, or with another file's delimiter."""
    is_alone = sum(map(bool, texts)) == 1
    for column, text in enumerate(texts):
        # A stray quotation mark in this column is closed by the next one, that many cells into a later row.
        fewest = 3 if is_alone else max(3, column + 1)
        for line in text.splitlines()[0 if is_alone else 1 :]:
            splits = (line.split(delimiter) for delimiter in DELIMITERS)
            if any(len(parts) >= fewest and sum(map(_is_bare_number, parts)) > 1 for parts in splits):
                cure = "Check its quotation marks and delimiters."
                return invalid("", f"Cell {cell_name(index, column)} holds a whole row, {quoted(line)}. {cure}")
    return None


def _is_bare_number(text: str) -> bool:
    """Whether it is a number with no space before it, unlike those that a sentence lists."""
    return not text.startswith(" ") and is_number(text)


def _defaults(arguments: argparse.Namespace) -> dict[str, Cell]:
    options = [
        (name, value, f"--{name}") for name in ("code", "material", "family") if (value := vars(arguments)[name])
    ]
    defaults = {}
    for heading, text, place in [*options, *((name, value, f"--set {name}") for name, value in arguments.set)]:
        column = columns.recognize(heading, 0)
        if column is None or column.name in ("mark", UNREAD):
            raise invalid("", f"--set: Unknown column {quoted(heading)}.{columns.near_columns(heading)}")
        defaults[column.name] = Cell(text.strip(), column.unit, place, is_default=True)
    return defaults
