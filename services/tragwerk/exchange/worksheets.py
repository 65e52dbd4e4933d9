"""The XML of one worksheet, into which cells are put without touching another byte.

Loading and saving the whole workbook with openpyxl would lose the stored values of formulas, shapes and extensions.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from tragwerk.exchange.damage import malformed

_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_TEXT = 32_767
_WITHOUT_ROWS = re.compile(rb"<((?:[\w.-]+:)?sheetData)((?:\s[^<>]*?)?)/>")


class NewCell(NamedTuple):
    text: str
    is_number: bool = False
    style: str | None = None


@dataclass
class StoredCell:
    start: int
    """The offset of its element."""
    style: str | None
    type: str | None
    has_formula: bool = False
    is_filled: bool = False


@dataclass
class _Row:
    start: int
    end: int = 0
    """The offset at which its cells end."""
    cells: dict[int, StoredCell] = field(default_factory=dict)


class Worksheet:
    """Rows and columns are indices, from 0."""

    def __init__(self, xml: bytes) -> None:
        if xml.startswith((b"\xff\xfe", b"\xfe\xff")):
            xml = re.sub(r"^<\?xml.*?\?>", "", xml.decode("utf-16")).encode()
        self._xml = xml = _WITHOUT_ROWS.sub(rb"<\1\2></\1>", xml)
        self._prefix, self._data_end = "", 0
        """That of the cells' namespace, with the colon; and the offset at which the rows end."""
        self._rows: dict[int, _Row] = {}
        self.merged: list[tuple[range, range]] = []
        """The rows and the columns of each merged range."""
        self._open: list[str] = []
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.Parse(xml, True)
        if not self._data_end:
            raise malformed("A sheet of the workbook has no 'sheetData'.")

    def cells(self) -> dict[tuple[int, int], StoredCell]:
        return {(index, column): cell for index, row in self._rows.items() for column, cell in row.cells.items()}

    def with_cells(self, rows: Mapping[int, Mapping[int, NewCell]], kept: int | None = None) -> bytes:
        """The sheet with these cells in place of any that were there. Only its first `kept` rows stay, if given."""
        bounds = [*(row.start for row in self._rows.values()), self._data_end]
        stops = {
            index: stop for index, stop in zip(self._rows, bounds[1:], strict=True) if kept is None or index < kept
        }
        parts = [self._row_with(index, stops.get(index), rows.get(index, {})) for index in sorted({*stops, *rows})]
        written = b"".join([self._xml[: bounds[0]], *parts, self._xml[self._data_end :]])
        used = {index: max(self._rows[index].cells, default=0) for index in stops}
        used |= {index: max([used.get(index, 0), *cells]) for index, cells in rows.items()}
        extent = f"A1:{_place(max(used, default=0), max(used.values(), default=0))}".encode()
        return re.sub(rb"""(<(?:\w+:)?dimension\s+ref=["'])[^"']*""", rb"\g<1>" + extent, written, count=1)

    def _row_with(self, index: int, stop: int | None, new: Mapping[int, NewCell]) -> bytes:
        """`stop` is the offset at which the stored row ends; None if there is none."""
        prefix, xml = self._prefix, self._xml
        cells = {column: _element(prefix, _place(index, column), cell) for column, cell in new.items()}
        opening, closing = f'<{prefix}row r="{index + 1}">'.encode(), f"</{prefix}row>".encode()
        if stop is not None:
            row = self._rows[index]
            if not new:
                return xml[row.start : stop]
            starts = [*(cell.start for cell in row.cells.values()), row.end]
            cells = {
                column: xml[start:end] for column, start, end in zip(row.cells, starts, starts[1:], strict=False)
            } | cells
            if (whole := xml[row.start : stop].rstrip()).endswith(b"/>"):
                opening = whole[:-2] + b">"
            else:
                opening, closing = xml[row.start : starts[0]], xml[row.end : stop]
            opening = re.sub(rb"""\sspans=(["']).*?\1""", b"", opening)
        return b"".join([opening, *(cells[column] for column in sorted(cells)), closing])

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        prefix, _, name = tag.rpartition(":")
        parent, at = self._open[-1] if self._open else "", self._parser.CurrentByteIndex
        self._open.append(name)
        if name == "sheetData":
            self._prefix = prefix and f"{prefix}:"
        elif (parent, name) == ("sheetData", "row"):
            index = int(float(attributes["r"])) - 1 if "r" in attributes else next(reversed(self._rows), -1) + 1
            self._rows[index] = self._row = _Row(at)
        elif (parent, name) == ("row", "c"):
            after = next(reversed(self._row.cells), -1) + 1
            column = coordinate_to_tuple(attributes["r"])[1] - 1 if "r" in attributes else after
            self._row.cells[column] = self._cell = StoredCell(at, attributes.get("s"), attributes.get("t"))
        elif (parent, name) == ("row", "extLst"):
            self._row.end = at
        elif parent == "c":
            self._cell.is_filled = True
            self._cell.has_formula |= name == "f"
        elif (parent, name) == ("mergeCells", "mergeCell"):
            left, top, right, bottom = (number or 1 for number in range_boundaries(attributes["ref"]))
            self.merged.append((range(top - 1, bottom), range(left - 1, right)))

    def _end(self, _: str) -> None:
        name = self._open.pop()
        if name == "row" and self._open[-1] == "sheetData":
            self._row.end = self._row.end or self._parser.CurrentByteIndex
        elif name == "sheetData":
            self._data_end = self._parser.CurrentByteIndex


def _place(row: int, column: int) -> str:
    return f"{get_column_letter(column + 1)}{row + 1}"


def storable(text: str) -> str:
    """Text as a workbook holds it, with the format's own escape for what XML cannot hold."""
    return _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)[:_LONGEST_TEXT]


def _element(prefix: str, name: str, cell: NewCell) -> bytes:
    """Text is an inline string, which no spreadsheet takes for a formula."""
    opening = f'<{prefix}c r="{name}"' + (f' s="{int(cell.style)}"' if cell.style else "")
    if not cell.text:
        return f"{opening}/>".encode()
    if cell.is_number:
        return f"{opening}><{prefix}v>{cell.text}</{prefix}v></{prefix}c>".encode()
    text = f'<{prefix}t xml:space="preserve">{escape(storable(cell.text))}</{prefix}t>'
    return f'{opening} t="inlineStr"><{prefix}is>{text}</{prefix}is></{prefix}c>'.encode("ascii", "xmlcharrefreplace")


def _refuse_doctype(*_: object) -> None:
    raise malformed("The workbook's XML declares a document type, as no spreadsheet does.")
