"""Rows by sheet, and the workbook that they make."""

import io
import zipfile
from collections import defaultdict
from datetime import datetime
from functools import partial

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from tragwerk.exchange.archives import without_dates
from tragwerk.wire.errors import Refusal

Cell = str | float | None
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384


class Sheets:
    def __init__(self, settings: dict[str, dict[str, str]]) -> None:
        """`settings` are the sheets of keys and values."""
        self._settings = settings
        self._rows: dict[str, list[dict[str, Cell]]] = defaultdict(list)

    def add(self, sheet: str, row: dict[str, Cell]) -> None:
        self._rows[sheet].append(row)

    def add_numbered(self, sheet: str, prefix: str, row: dict[str, Cell]) -> str:
        """For a thing that has no name of its own; returns the one that it gets."""
        name = f"{prefix}{len(self._rows[sheet]) + 1}"
        self.add(sheet, {"Name": name, **row})
        return name

    def to_bytes(self) -> bytes:
        tables: dict[str, list[list[Cell]]] = {}
        for name, settings in self._settings.items():
            tables[name] = [[key, value] for key, value in settings.items()]
        for name, rows in self._rows.items():
            headers = list(dict.fromkeys(header for row in rows for header in row))
            require_room(name, len(rows), len(headers))
            tables[name] = [[*headers], *([row.get(header) for header in headers] for row in rows)]
        book = Workbook(write_only=True)
        book.properties.creator = "tragwerk"
        book.properties.created = book.properties.modified = datetime(1980, 1, 1)
        for name, table in tables.items():
            sheet = book.create_sheet(name)
            # Without its extent, a streaming reader has to go through a sheet twice.
            sheet.calculate_dimension = partial(str, f"A1:{get_column_letter(len(table[0]))}{len(table)}")
            for cells in table:
                sheet.append([_as_text(sheet, cell) if _looks_like_code(cell) else cell for cell in cells])
        packed = io.BytesIO()
        ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()
        return without_dates(packed.getvalue())


def require_room(sheet: str, rows: int, columns: int) -> None:
    if rows >= _MOST_ROWS or columns > _MOST_COLUMNS:
        raise Refusal("limit-exceeded", f"The sheet {sheet} needs more rows or columns than a workbook has.")


def _looks_like_code(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "#"))


def _as_text(sheet: object, text: Cell) -> object:
    """Neither a formula nor an error value, even after the cell is edited."""
    cell = WriteOnlyCell(sheet, text)  # type: ignore[arg-type]
    cell.data_type, cell.quotePrefix = "s", True
    return cell
