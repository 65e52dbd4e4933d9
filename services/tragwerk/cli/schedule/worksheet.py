"""The XML of one worksheet, into which cells are put without touching another byte.

Loading and saving the whole workbook with openpyxl would lose the stored values of formulas, shapes and extensions.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from tragwerk.cli.schedule.sheet import cell_name
from tragwerk.exchange.damage import malformed

_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_TEXT = 32_767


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


@dataclass
class _Row:
    start: int
    prefix: str
    """That of its namespace, with the colon."""
    end: int = 0
    """The offset at which its cells end."""
    cells: dict[int, StoredCell] = field(default_factory=dict)


class Worksheet:
    """Rows and columns are indices, from 0."""

    def __init__(self, xml: bytes) -> None:
        if xml.startswith((b"\xff\xfe", b"\xfe\xff")):
            xml = re.sub(r"^<\?xml.*?\?>", "", xml.decode("utf-16")).encode()
        self._xml = xml
        self._rows: dict[int, _Row] = {}
        self.merged: list[tuple[range, range]] = []
        """The rows and the columns of each merged range."""
        self._open: list[str] = []
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.Parse(xml, True)

    def cells(self) -> dict[tuple[int, int], StoredCell]:
        return {(index, column): cell for index, row in self._rows.items() for column, cell in row.cells.items()}

    def with_cells(self, rows: Mapping[int, Mapping[int, NewCell]]) -> bytes:
        """The sheet with these cells in place of any that were there. Their rows hold something already."""
        parts, done = [], 0
        for index in sorted(rows):
            row = self._rows[index]
            starts = [*(cell.start for cell in row.cells.values()), row.end]
            cells = {
                column: self._xml[start:end] for column, start, end in zip(row.cells, starts, starts[1:], strict=False)
            }
            cells |= {
                column: _element(row.prefix, cell_name(index, column), new) for column, new in rows[index].items()
            }
            opening = re.sub(rb"""\sspans=(["']).*?\1""", b"", self._xml[row.start : starts[0]])
            parts += [self._xml[done : row.start], opening, *(cells[column] for column in sorted(cells))]
            done = row.end
        written = b"".join([*parts, self._xml[done:]])
        used = [*self.cells(), *((index, column) for index, cells in rows.items() for column in cells)]
        extent = f"A1:{cell_name(max(row for row, _ in used), max(column for _, column in used))}".encode()
        return re.sub(rb"""(<(?:\w+:)?dimension\s+ref=["'])[^"']*""", rb"\g<1>" + extent, written, count=1)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        prefix, _, name = tag.rpartition(":")
        parent, at = self._open[-1] if self._open else "", self._parser.CurrentByteIndex
        self._open.append(name)
        if (parent, name) == ("sheetData", "row"):
            index = int(float(attributes["r"])) - 1 if "r" in attributes else next(reversed(self._rows), -1) + 1
            self._rows[index] = self._row = _Row(at, prefix and f"{prefix}:")
        elif (parent, name) == ("row", "c"):
            after = next(reversed(self._row.cells), -1) + 1
            column = coordinate_to_tuple(attributes["r"])[1] - 1 if "r" in attributes else after
            self._row.cells[column] = self._cell = StoredCell(at, attributes.get("s"), attributes.get("t"))
        elif (parent, name) == ("row", "extLst"):
            self._row.end = at
        elif (parent, name) == ("c", "f"):
            self._cell.has_formula = True
        elif (parent, name) == ("mergeCells", "mergeCell"):
            left, top, right, bottom = (number or 1 for number in range_boundaries(attributes["ref"]))
            self.merged.append((range(top - 1, bottom), range(left - 1, right)))

    def _end(self, _: str) -> None:
        if self._open.pop() == "row" and self._open[-1] == "sheetData":
            self._row.end = self._row.end or self._parser.CurrentByteIndex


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
