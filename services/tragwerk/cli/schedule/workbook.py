"""Reads the sheets of an .xlsx workbook, and writes the results back with all else kept. Needs openpyxl."""

import datetime
import io
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from tragwerk.cli.schedule.numbers import PER_AREA, find_unit
from tragwerk.cli.schedule.results import Figure, Results, Value, as_text
from tragwerk.cli.schedule.sheet import UNKNOWN_VALUE, Sheet, cell_name
from tragwerk.exchange.archives import open_archive, repacked, unpacked
from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.exchange.worksheets import NewCell, Worksheet, storable
from tragwerk.wire.errors import invalid
from tragwerk.wire.routes import DEFAULT_LIMITS

_WORKBOOK = "an .xlsx workbook"
_BYTES_PER_CELL = 8
_NOT_CALCULATED = "Its formula has no stored value. Open the workbook in a spreadsheet, and save it."
_CALCULATION = re.compile(rb"<(?:\w+:)?calcPr\b[^>]*>")


class Workbook:
    def __init__(self, content: bytes) -> None:
        self._archive = archive = open_archive(content, DEFAULT_LIMITS)
        self._main = next((name for name in archive.namelist() if name.rpartition("/")[2] == "workbook.xml"), "")
        if not self._main:
            raise malformed("This is no .xlsx workbook. Save it as one, or as CSV.")
        self.has_macros = b"macroEnabled" in self._part("[Content_Types].xml")
        calculation = _CALCULATION.search(self._part(self._main))
        self._awaits_calculation = bool(calculation and re.search(rb"fullCalcOnLoad=.(1|true)", calculation[0]))
        self._worksheets: dict[str, tuple[str, Worksheet]] = {}
        with warnings.catch_warnings(), damage_expected(_WORKBOOK):
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        self._sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}

    @property
    def names(self) -> list[str]:
        return list(self._sheets)

    def is_hidden(self, name: str) -> bool:
        return bool(self._sheets[name].sheet_state != "visible")

    def sheet(self, name: str) -> Sheet:
        """Its cells as text, of which formulas give their stored values."""
        source = self._sheets[name]
        with warnings.catch_warnings(), damage_expected(_WORKBOOK):
            warnings.simplefilter("ignore")
            worksheet = Worksheet(self._part(source._worksheet_path))
            stored = worksheet.cells()
            source.reset_dimensions()  # The extent that a sheet states is often wrong.
            values = {
                (cell.row - 1, cell.column - 1): (cell.value, cell.number_format)
                for row in source.iter_rows()
                for cell in row
                if cell.value is not None
            }
        self._worksheets[name] = source._worksheet_path, worksheet
        texts = {place: _text(*value) for place, value in values.items()}
        numbers = {place for place, (value, _) in values.items() if type(value) in (int, float)}
        faults = {
            place: "The spreadsheet has made a date or a time of this. Format the cell as a number or as text."
            for place, (value, _) in values.items()
            if isinstance(value, datetime.date | datetime.time | datetime.timedelta)
        }
        for place, cell in stored.items():
            # Programs that cannot calculate store nothing for a formula, or 0 with a request to calculate.
            if cell.has_formula and (
                (place not in values and cell.type != "str") or (self._awaits_calculation and texts.get(place) == "0")
            ):
                texts[place], faults[place] = UNKNOWN_VALUE, _NOT_CALCULATED
            elif cell.has_formula:
                texts.setdefault(place, "")
        rows = _grid(texts, worksheet.merged)
        merged = {
            (row, column): (down.start, across.start)
            for down, across in worksheet.merged
            for row in range(down.start, min(down.stop, len(rows)))
            for column in across
        }
        return Sheet(rows, name=name, numbers=numbers, faults=faults, merged=merged)

    def with_results(self, results: Mapping[str, tuple[Sheet, Sequence[Results]]]) -> bytes:
        """Every other part of the file is copied as it is."""
        changed = {}
        for name, (sheet, tables) in results.items():
            path, worksheet = self._worksheets[name]
            cells = {index: row for each in tables for index, row in _placed(each, sheet, worksheet).items()}
            changed[path] = worksheet.with_cells(cells)
        if any(each.table.earlier_results for _, tables in results.values() for each in tables):
            # Formulas may sum the earlier results. Excel calculates anew what an older version has calculated.
            changed[self._main] = re.sub(rb"""(\bcalcId=["'])\d+""", rb"\g<1>0", self._part(self._main))
        return repacked(self._archive, changed)

    def _part(self, name: str) -> bytes:
        with damage_expected(_WORKBOOK):
            return unpacked(self._archive, self._archive.getinfo(name))


def new_workbook(rows: Sequence[Sequence[Value]]) -> bytes:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Schedule"
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, Figure):
                sheet.cell(row, column, float(value.digits))
            elif value:
                sheet.cell(row, column, storable(value)).data_type = "s"
    book.save(packed := io.BytesIO())
    return packed.getvalue()


def _text(value: object, number_format: str | None) -> str:
    """A number keeps all its digits, and the unit that its format shows."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        first = re.sub(r"\[.*?\]", "", number_format or "").split(";")[0]
        if re.search(r"[0#] ?%", first):
            return f"{100 * value:.15g}%"
        shown = "".join(a or b for a, b in re.findall(r'"(.*?)"|\\(.)', first)).strip()
        if not (find_unit(shown) or PER_AREA.search(shown)):
            return f"{value:.15g}"
        # Each comma after the last digit shows thousands, as where newtons appear as kN.
        thousands = re.search(r"[0#](,+)(?![0#,])", first)
        return f"{value / 1000 ** len(thousands[1] if thousands else ''):.15g} {shown}"
    return unescape(value) if isinstance(value, str) else str(value).removesuffix(" 00:00:00")


def _grid(texts: Mapping[tuple[int, int], str], merged: Sequence[tuple[range, range]]) -> list[list[str]]:
    """Each row reaches as far as anything in it does, so that results can go beyond."""
    widths: dict[int, int] = {}
    for row, column in texts:
        widths[row] = max(widths.get(row, 0), column + 1)
    height = max(widths, default=-1) + 1
    for down, across in merged:
        for row in range(down.start, min(down.stop, height)):
            widths[row] = max(widths.get(row, 0), across.stop)
    DEFAULT_LIMITS.require("file_bytes", _BYTES_PER_CELL * (height + sum(widths.values())))
    return [[texts.get((row, column), "") for column in range(widths.get(row, 0))] for row in range(height)]


def _placed(results: Results, sheet: Sheet, worksheet: Worksheet) -> dict[int, dict[int, NewCell]]:
    """A column of earlier results stays in its place, since formulas may refer to it. New ones follow the table."""
    table, stored = results.table, worksheet.cells()
    earlier = {column.heading.strip().casefold(): column.index for column in table.earlier_results}
    new = [heading for heading in results.headings if heading.casefold() not in earlier]
    places = earlier | {heading.casefold(): index for index, heading in enumerate(new, table.width(sheet))}
    last_heading = stored[table.header, max(column.index for column in table.columns if column.heading)]
    rows = {table.header: {places[heading.casefold()]: NewCell(heading, style=last_heading.style) for heading in new}}
    for index in table.rows:
        values = dict(zip(results.headings, results.rows[index], strict=True)) if index in results.rows else {}
        is_stale = "status" in earlier and any(sheet.rows[index][earlier["status"] :][:1])
        by_column: dict[int, Value] = dict.fromkeys(earlier.values(), "") if values or is_stale else {}
        by_column |= {places[heading.casefold()]: value for heading, value in values.items()}
        for column, value in by_column.items():
            before = stored.get((index, column))
            if before and before.has_formula:
                if not values:
                    continue
                where = f"{sheet.prefix}Cell {cell_name(index, column)}"
                raise invalid("", f"{where} is for a result, but holds a formula. Move that to another column.")
            style = before.style if before and column in earlier.values() else None
            rows.setdefault(index, {})[column] = NewCell(as_text(value), isinstance(value, Figure), style)
    return rows
