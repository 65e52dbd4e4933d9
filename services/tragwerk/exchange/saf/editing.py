"""Changes cells of a workbook in its XML. A library would rewrite every sheet, and lose what it does not know."""

import html
import posixpath
import re
from collections.abc import Iterator, Mapping
from itertools import count

from defusedxml import ElementTree  # type: ignore[import-untyped]
from openpyxl.utils import column_index_from_string, get_column_letter

from tragwerk.exchange.archives import open_archive, repacked, unpacked
from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.exchange.saf.sheets import Cell
from tragwerk.exchange.text import decoded
from tragwerk.wire.limits import Limits

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EMPTY_SHEET = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_TYPES = "[Content_Types].xml"
_PREFIX = r"((?:[\w.-]+:)?)"
_RANGE = re.compile(r"""(<(?:[\w.-]+:)?(?:table|autoFilter)\b[^<>]*?\sref=["'][A-Z]+(\d+):[A-Z]+)(\d+)""")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _element(name: str) -> re.Pattern[str]:
    """Finds the prefix, the attributes and the content of an element that does not nest."""
    return re.compile(rf"<{_PREFIX}{name}((?:\s[^<>]*?)?)(?:/>|>(.*?)</\1{name}\s*>)", re.DOTALL)


_DATA, _ROW, _CELL, _DIMENSION, _FORMULA = map(_element, ("sheetData", "row", "c", "dimension", "f"))


def _attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", attributes)
    return found[1] if found else ""


class SheetXml:
    """A worksheet. Lines count from 1 and columns from 0, as in a `Row`."""

    def __init__(self, text: str) -> None:
        data = _DATA.search(text)
        if data is None:
            raise malformed("A sheet of the workbook has no 'sheetData'.")
        self._before, self._prefix, self._after = text[: data.start()], data[1], text[data.end() :]
        self._rows: dict[int, tuple[str, str]] = {}
        line = 0
        for row in _ROW.finditer(data[3] or ""):
            line = int(float(_attribute(row[2], "r") or line + 1))
            self._rows[line] = (row[2] if _attribute(row[2], "r") else f' r="{line}"{row[2]}', row[3] or "")
        self.last_filled = self.last_as_read = max(
            (n for n, row in self._rows.items() if _is_filled(row[1])), default=0
        )
        self.lost_formulas = False
        self._width = 0

    def set(self, line: int, values: Mapping[int, Cell]) -> None:
        """Give these cells of a row their values. They keep their styles."""
        attributes, content = self._rows.get(line, (f' r="{line}"', ""))
        cells = dict(self._cells(line, content))
        for column, value in values.items():
            old = _CELL.fullmatch(cells.get(column, ""))
            self.lost_formulas |= bool(old and _FORMULA.search(old[0]))
            cells[column] = self._cell(f"{get_column_letter(column + 1)}{line}", old and _attribute(old[2], "s"), value)
        attributes = re.sub(r"""\sspans\s*=\s*["'][^"']*["']""", "", attributes)
        self._rows[line] = (attributes, "".join(cells[column] for column in sorted(cells)))
        self.last_filled, self._width = max(self.last_filled, line), max(self._width, max(cells, default=0) + 1)

    def width(self) -> int:
        """The number of columns up to the last that any row has a cell in."""
        return max((column + 1 for n, row in self._rows.items() for column, _ in self._cells(n, row[1])), default=0)

    def clear_below(self, line: int) -> None:
        self.lost_formulas |= any(_FORMULA.search(row[1]) for n, row in self._rows.items() if n > line)
        self._rows, self.last_filled = {n: row for n, row in self._rows.items() if n <= line}, line

    def text(self) -> str:
        p = self._prefix
        rows = "".join(f"<{p}row{self._rows[n][0]}>{self._rows[n][1]}</{p}row>" for n in sorted(self._rows))
        return f"{_DIMENSION.sub(self._extent, self._before, count=1)}<{p}sheetData>{rows}</{p}sheetData>{self._after}"

    def _extent(self, old: re.Match[str]) -> str:
        stated = re.findall("[A-Z]{1,3}", _attribute(old[2], "ref"))
        width = max(self._width, 1, *map(column_index_from_string, stated))
        return f'<{old[1]}dimension ref="A1:{get_column_letter(width)}{max(self._rows, default=1)}"/>'

    def _cells(self, line: int, content: str) -> Iterator[tuple[int, str]]:
        """Each cell by its column, with its place stated, which a file may leave to the order."""
        column = -1
        for cell in _CELL.finditer(content):
            if letters := _attribute(cell[2], "r").rstrip("0123456789"):
                column = column_index_from_string(letters) - 1
                yield column, cell[0]
            else:
                column, start = column + 1, f"<{cell[1]}c"
                yield column, f'{start} r="{get_column_letter(column + 1)}{line}"{cell[0].removeprefix(start)}'

    def _cell(self, place: str, style: str | None, value: Cell) -> str:
        """An inline string is text, whatever it begins with."""
        p = self._prefix
        start = f'<{p}c r="{place}"' + (f' s="{style}"' if style else "")
        if isinstance(value, str):
            text = html.escape(_NOT_IN_XML.sub("_", value), quote=False)
            return f'{start} t="inlineStr"><{p}is><{p}t>{text}</{p}t></{p}is></{p}c>'
        return f"{start}/>" if value is None else f"{start}><{p}v>{value + 0.0:.15g}</{p}v></{p}c>"


def _is_filled(content: str) -> bool:
    return any(cell[3] for cell in _CELL.finditer(content))


class Package:
    """The parts of a workbook. Those that are not changed keep their bytes."""

    def __init__(self, file: bytes, limits: Limits) -> None:
        self._archive = open_archive(file, limits)
        self._changed: dict[str, str | None] = {}
        self._sheets: dict[str, SheetXml] = {}
        with damage_expected("a SAF workbook"):
            self._book = next(part for kind, part in self._related("").values() if kind == "officeDocument")
            related, sheets = self._related(self._book), ElementTree.fromstring(self._text(self._book))
            self._parts = {
                sheet.get("name"): related[next(value for name, value in sheet.items() if name.endswith("}id"))][1]
                for sheet in sheets.iterfind("{*}sheets/{*}sheet")
            }

    def sheet(self, title: str) -> SheetXml:
        """The sheet, which is added if there is none."""
        if title not in self._parts:
            self._add_sheet(title)
        if title not in self._sheets:
            self._sheets[title] = SheetXml(self._text(self._parts[title]))
        return self._sheets[title]

    def to_bytes(self) -> bytes:
        for title, sheet in self._sheets.items():
            self._changed[self._parts[title]] = sheet.text()
            if sheet.last_filled != sheet.last_as_read:
                self._fit_tables(self._parts[title], sheet)
        if any(sheet.lost_formulas for sheet in self._sheets.values()):
            self._drop_calculation_order()
        changed = {name: None if text is None else _as_utf8(text) for name, text in self._changed.items()}
        return repacked(self._archive, changed)

    def _text(self, part: str) -> str:
        with damage_expected("a SAF workbook"):
            return self._changed.get(part) or decoded(unpacked(self._archive, self._archive.getinfo(part)))

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that this one refers to."""
        if _relations_of(part) not in self._archive.namelist():
            return {}
        with damage_expected("a SAF workbook"):
            return {
                link.get("Id"): (
                    link.get("Type").rpartition("/")[2],
                    posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.get("Target"))).lstrip("/"),
                )
                for link in ElementTree.fromstring(self._text(_relations_of(part)))
            }

    def _fit_tables(self, part: str, sheet: SheetXml) -> None:
        """A table that reached to the last row does so again. Some programs read no further than it."""

        def fitted(found: re.Match[str]) -> str:
            reached = int(found[3]) >= sheet.last_as_read
            return f"{found[1]}{max(sheet.last_filled, int(found[2]) + 1)}" if reached else found[0]

        for table in [part, *(name for kind, name in self._related(part).values() if kind == "table")]:
            self._changed[table] = _RANGE.sub(fitted, self._text(table))

    def _add_sheet(self, title: str) -> None:
        names, related = {*self._archive.namelist(), *self._changed}, self._related(self._book)
        numbers = re.findall(r"""\ssheetId\s*=\s*["'](\d+)""", self._text(self._book))
        folder, number = posixpath.dirname(self._book), max(map(int, numbers), default=0) + 1
        part = next(
            name for n in count(number) if (name := f"{folder}/worksheets/sheet{n}.xml".lstrip("/")) not in names
        )
        link = next(name for n in count(len(related) + 1) if (name := f"rId{n}") not in related)
        self._parts[title], self._changed[part] = part, _EMPTY_SHEET
        self._append(self._book, "sheets", f'sheet xmlns:r="{_OFFICE}" name="{title}" sheetId="{number}" r:id="{link}"')
        relation = f'Relationship Id="{link}" Type="{_OFFICE}/worksheet" Target="/{part}"'
        self._append(_relations_of(self._book), "Relationships", relation)
        self._append(_TYPES, "Types", f'Override PartName="/{part}" ContentType="{_SHEET_TYPE}"')

    def _append(self, part: str, parent: str, child: str) -> None:
        end = re.compile(rf"</{_PREFIX}{parent}\s*>")
        self._changed[part] = end.sub(lambda found: f"<{found[1]}{child}/>{found[0]}", self._text(part), count=1)

    def _drop_calculation_order(self) -> None:
        """It lists the cells with formulas, and Excel makes it anew if it is missing."""
        for order in (name for kind, name in self._related(self._book).values() if kind == "calcChain"):
            self._changed[order] = None
            for part, child in ((_TYPES, "Override"), (_relations_of(self._book), "Relationship")):
                self._changed[part] = _element(child).sub(
                    lambda m: "" if "calcChain" in m[0] else m[0], self._text(part)
                )


def _relations_of(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")


def _as_utf8(text: str) -> bytes:
    return re.sub(r"""\A(<\?xml[^>]*encoding=["'])(?!(?i:utf-8))[^"']*""", r"\1UTF-8", text).encode()
