"""Finds the rows of a sheet that are beams or columns, and fills their gaps from the command's options."""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from tragwerk.cli.schedule import columns
from tragwerk.cli.schedule.columns import Column
from tragwerk.cli.schedule.layout import Table
from tragwerk.cli.schedule.notation import notation_of, refuse_lapsed_units, refuse_stray_units
from tragwerk.cli.schedule.numbers import is_number
from tragwerk.cli.schedule.rows import Cell, Row
from tragwerk.cli.schedule.sheet import DELIMITERS, UNKNOWN_VALUE, Place, Sheet, cell_name
from tragwerk.cli.schedule.vocabulary import NUMERIC, UNREAD
from tragwerk.wire.base import Notice
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.units import PRESETS

_TOTALS = ("total", "totals", "subtotal", "sum", "summe")


@dataclass(frozen=True)
class Member:
    sheet: str
    index: int
    """That of its row."""
    mark: str
    row: Row
    fault: Refusal | None
    """Why the row's cells cannot be trusted."""
    notes: list[str]
    warnings: list[Notice]


def read_members(sheet: Sheet, tables: list[Table], arguments: argparse.Namespace) -> list[Member]:
    notation, units = notation_of(sheet, tables, arguments.decimal), PRESETS[arguments.units]
    refuse_lapsed_units(tables, units)
    refuse_stray_units(sheet, tables, units)
    defaults, members = _defaults(arguments), []
    for table in tables:
        warnings = [
            Notice(
                code="load-column-unread", message=f"{quoted(c.heading.strip())} looks like a load, but is only kept."
            )
            for c in table.columns
            if c.is_unread_load
        ]
        remarks = [c for c in table.columns if getattr(columns.recognize(c.heading, 0), "name", "") == UNREAD]
        for index, mark, cells, fault in _member_rows(sheet, table):
            row = Row(defaults | cells, f"{sheet.prefix}Row {index + 1}", units, notation)
            texts = ((c.heading.strip(), c.text_in(table.rows[index])) for c in remarks)
            notes = [f"{heading}: {text.removesuffix('.')}." for heading, text in texts if text]
            refusal = invalid("", sheet.prefix + fault) if fault else None
            members.append(Member(sheet.name, index, mark, row, refusal, notes, warnings))
    if not members:
        raise invalid("", f"There is no beam below the headings in row {tables[0].header + 1}.")
    return members


def _member_rows(sheet: Sheet, table: Table) -> Iterator[tuple[int, str, dict[str, Cell], str | None]]:
    """The index, mark, cells and fault of each member. Every other row is named on standard error."""
    read = [column for column in table.columns if column.name != UNREAD]
    filled = [index for index, texts in table.rows.items() if any(column.text_in(texts) for column in read)]
    sources = {index: {column: _source(sheet, table, index, column) for column in read} for index in filled}
    marked = Counter(place for places in sources.values() for c, place in places.items() if c.name == "mark")
    for index, texts in table.rows.items():
        places = {c: place for c, place in sources.get(index, {}).items() if c.text_in(table.rows[place[0]])}
        cells = {column.key: _cell(sheet, table, column, place) for column, place in places.items()}
        name = cells.pop("mark").text if "mark" in cells else ""
        fault = _stray_cell(texts, table, index) or _swallowed_row(sheet.rows[index], index)
        if fault or (cells and name.casefold().rstrip(":") not in _TOTALS):
            yield index, name, cells, fault or _unreadable_cell(sheet, read, places, marked)
        else:
            kind = "total" if cells else "subheading" if name else "note"
            sheet.tell(
                f"Row {index + 1} ({quoted(name or next(filter(None, texts)))}) is taken for a {kind}, not a beam."
            )


def _source(sheet: Sheet, table: Table, index: int, column: Column) -> Place:
    """A cell that is merged down a column holds for each of its rows."""
    top, left = sheet.merged.get((index, column.index), (index, column.index))
    return top if top in table.rows and left == column.index else index, column.index


def _cell(sheet: Sheet, table: Table, column: Column, place: Place) -> Cell:
    where = f"{sheet.prefix}Cell {cell_name(*place)} ({column.key})"
    text = column.text_in(table.rows[place[0]])
    return Cell(column.name, column.label, text, column.unit, where, column.index, place in sheet.numbers)


def _unreadable_cell(
    sheet: Sheet, read: list[Column], places: dict[Column, Place], marked: Counter[Place]
) -> str | None:
    """The first cell of a workbook's row that does not say one thing."""
    for column, place in places.items():
        where = f"Cell {cell_name(*place)} ({column.key})"
        if column.name == "mark" and sheet.rows[place[0]][place[1]] != UNKNOWN_VALUE:
            if marked[place] > 1:
                return f"{where}: This mark is merged over several rows. Give a member one row, and each load a column."
        elif place in sheet.faults:
            return f"{where}: {sheet.faults[place]}"
        elif column.name in NUMERIC:
            covered = (other for other in read if other is not column)
            if other := next((c for c in covered if sheet.merged.get((place[0], c.index)) == place), None):
                return f"{where}: This is merged with the cell under {quoted(other.heading)}. Give each its own."
    return None


def _stray_cell(texts: list[str], table: Table, index: int) -> str | None:
    headed = {column.index for column in table.columns}
    stray = next((column for column, text in enumerate(texts) if text and column not in headed), None)
    if stray is None:
        return None
    cause = "Give the column one; or, if a decimal comma has split a number, put that number in quotes."
    return f"Cell {cell_name(index, stray)}: {quoted(texts[stray])} has no heading. {cause}"


def _swallowed_row(texts: list[str], index: int) -> str | None:
    """The fault of a cell that holds a whole beam: between stray quotation marks, or with another file's delimiter."""
    is_alone = sum(map(bool, texts)) == 1
    for column, text in enumerate(texts):
        # A stray quotation mark in this column is closed by the next one, that many cells into a later row.
        fewest = 3 if is_alone else max(3, column + 1)
        for line in text.splitlines()[0 if is_alone else 1 :]:
            splits = (line.split(delimiter) for delimiter in DELIMITERS)
            if any(len(parts) >= fewest and sum(map(_is_bare_number, parts)) > 1 for parts in splits):
                cure = "Check its quotation marks and delimiters."
                return f"Cell {cell_name(index, column)} holds a whole row, {quoted(line)}. {cure}"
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
        defaults[column.key] = Cell(column.name, column.label, text.strip(), column.unit, place)
    return defaults
