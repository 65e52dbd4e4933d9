"""A user's workbook that gets new cells, rows and sheets, and keeps all else."""

import posixpath
import re
from collections.abc import Mapping
from itertools import count

from defusedxml import ElementTree  # type: ignore[import-untyped]

from tragwerk.exchange.archives import open_archive, repacked, unpacked
from tragwerk.exchange.damage import damage_expected
from tragwerk.exchange.saf.sheets import Cell
from tragwerk.exchange.text import decoded
from tragwerk.exchange.worksheets import NewCell, Worksheet
from tragwerk.wire.limits import Limits

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EMPTY_SHEET = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_WORKBOOK = "a SAF workbook"
_TYPES = "[Content_Types].xml"
_PREFIX = r"((?:[\w.-]+:)?)"
_RANGE = re.compile(r"""(<(?:[\w.-]+:)?(?:table|autoFilter)\b[^<>]*?\sref=["'][A-Z]+(\d+):[A-Z]+)(\d+)""")


class EditedSheet:
    """A worksheet, and the cells that it is to get. Lines count from 1 and columns from 0, as in a `Row`."""

    def __init__(self, xml: bytes) -> None:
        with damage_expected(_WORKBOOK):
            self._worksheet = Worksheet(xml)
        self._stored = self._worksheet.cells()
        self._new: dict[int, dict[int, NewCell]] = {}
        self._kept: int | None = None
        self.last_as_read = max((row + 1 for (row, _), cell in self._stored.items() if cell.is_filled), default=0)
        self.last_filled = self.last_as_read
        self.width = max((column + 1 for _, column in self._stored), default=0)
        self.lost_formulas = False

    def set(self, line: int, values: Mapping[int, Cell]) -> None:
        """Give these cells of a row their values. They keep their styles."""
        cells = self._new.setdefault(line - 1, {})
        for column, value in values.items():
            old, is_text = self._stored.get((line - 1, column)), value is None or isinstance(value, str)
            self.lost_formulas |= bool(old and old.has_formula)
            cells[column] = NewCell(
                str(value or "") if is_text else f"{value:.15g}", not is_text, old.style if old else None
            )
        self.last_filled, self.width = max(self.last_filled, line), max(self.width, max(values, default=-1) + 1)

    def clear_below(self, line: int) -> None:
        self.lost_formulas |= any(cell.has_formula for (row, _), cell in self._stored.items() if row >= line)
        self._kept = self.last_filled = line

    def to_bytes(self) -> bytes:
        with damage_expected(_WORKBOOK):
            return self._worksheet.with_cells(self._new, self._kept)


class Package:
    """The parts of a workbook. Those that are not changed keep their bytes."""

    def __init__(self, file: bytes, limits: Limits) -> None:
        self._archive = open_archive(file, limits)
        self._changed: dict[str, str | None] = {}
        self._sheets: dict[str, EditedSheet] = {}
        with damage_expected(_WORKBOOK):
            self._book = next(part for kind, part in self._related("").values() if kind == "officeDocument")
            related, sheets = self._related(self._book), ElementTree.fromstring(self._text(self._book))
            self._parts = {
                sheet.get("name"): related[next(value for name, value in sheet.items() if name.endswith("}id"))][1]
                for sheet in sheets.iterfind("{*}sheets/{*}sheet")
            }

    def sheet(self, title: str) -> EditedSheet:
        """The sheet, which is added if there is none."""
        if title not in self._parts:
            self._add_sheet(title)
        if title not in self._sheets:
            self._sheets[title] = EditedSheet(_as_utf8(self._text(self._parts[title])))
        return self._sheets[title]

    def to_bytes(self) -> bytes:
        for title, sheet in self._sheets.items():
            self._changed[self._parts[title]] = sheet.to_bytes().decode()
            if sheet.last_filled != sheet.last_as_read:
                self._fit_tables(self._parts[title], sheet)
        if any(sheet.lost_formulas for sheet in self._sheets.values()):
            self._drop_calculation_order()
        changed = {name: None if text is None else _as_utf8(text) for name, text in self._changed.items()}
        return repacked(self._archive, changed)

    def _text(self, part: str) -> str:
        with damage_expected(_WORKBOOK):
            return self._changed.get(part) or decoded(unpacked(self._archive, self._archive.getinfo(part)))

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that this one refers to."""
        if _relations_of(part) not in self._archive.namelist():
            return {}
        with damage_expected(_WORKBOOK):
            return {
                link.get("Id"): (
                    link.get("Type").rpartition("/")[2],
                    posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.get("Target"))).lstrip("/"),
                )
                for link in ElementTree.fromstring(self._text(_relations_of(part)))
            }

    def _fit_tables(self, part: str, sheet: EditedSheet) -> None:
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
                entry = rf"<{_PREFIX}{child}\s[^<>]*calcChain[^<>]*>(?:\s*</\1{child}>)?"
                self._changed[part] = re.sub(entry, "", self._text(part))


def _relations_of(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")


def _as_utf8(text: str) -> bytes:
    return re.sub(r"""\A(<\?xml[^>]*encoding=["'])(?!(?i:utf-8))[^"']*""", r"\1UTF-8", text).encode()
