"""A workbook's sheets as rows, whatever the case, order and spelling of names and headers."""

import io
import math
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import openpyxl

from tragwerk.exchange.archives import SIGNATURE, open_archive, unpacked
from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.saf.units import Measure
from tragwerk.exchange.saf.vocabulary import FREEDOMS, KNOWN_COLUMNS, STIFFNESSES
from tragwerk.wire.errors import Refusal, invalid, quoted

_T = TypeVar("_T")
_WORKBOOK = "a SAF workbook"
# What a row and a cell count against the limit on a file's size. The blanks of a sparse sheet take time too.
_ROW_BYTES, _CELL_BYTES = 100, 4
_FORMULA_WITHOUT_VALUE = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_UNIT = re.compile(r"\[([^\[\]]*)\]")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A header, sheet name or choice, without its unit, case, spaces and punctuation."""
    bare = re.sub(r"[\W_]", "", _UNIT.sub("", text[:200]).casefold())
    return bare.replace("behavior", "behaviour").replace("center", "centre").removesuffix("xyz")


_KNOWN = {"", *map(key, (*KNOWN_COLUMNS.split(","), *FREEDOMS, *STIFFNESSES))}


def is_number(text: str) -> bool:
    return len(text) < 400 and bool(_NUMBER.fullmatch(text.strip().replace("−", "-")))


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


class Workbook:
    def __init__(self, file: bytes, draft: Draft) -> None:
        self.draft = draft
        self._bytes = _check_archive(file, draft)
        with warnings.catch_warnings(), damage_expected(_WORKBOOK):
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(file), read_only=True, data_only=True, keep_links=False)
        self._sheets: list[Any] = list(book.worksheets)
        self._unread = {sheet.title for sheet in self._sheets}
        self.settings = self._settings()
        system = key(self.settings.get("systemofunits", "")).removesuffix("units")
        if system not in ("metric", "imperial", ""):
            raise invalid("", f"Sheet Model: the system of units {quoted(system)} is neither Metric nor Imperial.")
        self.system = system

    def has(self, name: str) -> bool:
        return any(key(sheet.title) == key(name) for sheet in self._sheets)

    def rows(self, *names: str, read: bool = True) -> Iterator["Row"]:
        """The rows of the sheets that have one of these names. Of those to be `read`, strange columns are reported."""
        for sheet in self._named(*names):
            columns: dict[str, tuple[int, str]] = {}
            strange: list[str] = []
            for number, cells in self._cells_of(sheet):
                if "name" not in columns:
                    columns = _columns(sheet.title, cells)
                    strange = [h for h in map(_text, cells) if read and key(h).rstrip("0123456789") not in _KNOWN]
                    continue
                row = Row(self, sheet.title, number, columns, cells)
                for header in filter(row.text, strange):
                    self.draft.findings.left_out(f"Column {quoted(header)} of {sheet.title}", "it is not known here")
                yield row
            if columns and "name" not in columns:
                self.draft.findings.left_out(f"Sheet {quoted(sheet.title)}", "it has no column 'Name'")

    def header(self, name: str, leading_column: str) -> "Row":
        """The first row of a sheet that has this column. Its line is 0 if there is no such row, or no such sheet."""
        sheets = self._named(name)
        for number, cells in self._cells_of(sheets[0]) if sheets else ():
            if key(leading_column) in (columns := _columns(sheets[0].title, cells)):
                return Row(self, sheets[0].title, number, columns, cells)
        return Row(self, sheets[0].title if sheets else name, 0, {}, ())

    def unread(self) -> list[str]:
        return [sheet.title for sheet in self._sheets if sheet.title in self._unread]

    def _named(self, *names: str) -> list[Any]:
        # Excel cuts a sheet's name to 31 characters.
        keys = {key(spelling) for name in names for spelling in (name, name[:31])}
        return [sheet for sheet in self._sheets if key(sheet.title) in keys]

    def _settings(self) -> dict[str, str]:
        """By key, the value beside it, wherever on the sheet the two stand."""
        rows = [
            [*filter(None, map(_text, cells))] for sheet in self._named("Model") for _, cells in self._cells_of(sheet)
        ]
        return {key(row[side]): row[1 - side] for side in (1, 0) for row in rows if len(row) > 1}

    def _cells_of(self, sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
        self._unread.discard(sheet.title)
        for number, cells in enumerate(_parsed_rows(sheet), 1):
            self._bytes += _ROW_BYTES + _CELL_BYTES * len(cells)
            self.draft.context.limits.require("file_bytes", self._bytes)
            if cells and any(_text(cell) for cell in cells if cell is not None):
                yield number, cells


def _parsed_rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    """openpyxl parses a sheet only as its rows are asked for."""
    with damage_expected(_WORKBOOK):
        # The extent that a sheet states is often wrong, either way.
        sheet.reset_dimensions()
        yield from sheet.iter_rows(values_only=True)


def _check_archive(file: bytes, draft: Draft) -> int:
    """The unpacked size."""
    if not file.startswith(SIGNATURE):
        old = " It is an old .xls file, or protected by a password." if file.startswith(b"\xd0\xcf\x11\xe0") else ""
        raise malformed(f"A SAF file is an .xlsx workbook, and this is none.{old}")
    archive = open_archive(file, draft.context.limits)
    if "[Content_Types].xml" not in archive.namelist():
        raise malformed("A SAF file is an .xlsx workbook, and this archive is none.")
    for entry in archive.infolist():
        if "worksheets/" in entry.filename and _FORMULA_WITHOUT_VALUE.search(unpacked(archive, entry)):
            raise invalid("", "The workbook has formulas without stored values. Open and save it in a spreadsheet.")
    return sum(entry.file_size for entry in archive.infolist())


def _columns(sheet: str, headers: tuple[Any, ...]) -> dict[str, tuple[int, str]]:
    """By key, each column's index and the unit in its header."""
    columns: dict[str, tuple[int, str]] = {}
    for index, header in enumerate(map(_text, headers)):
        name, unit = key(header), _UNIT.search(header[:200])
        if name in columns and name != "id":
            raise invalid("", f"Sheet {quoted(sheet)} has the column {quoted(header)} twice.")
        if name and name not in columns:
            spelled = unit[1].casefold().translate(str.maketrans("²³⁴", "234", " ^*·.-")) if unit else ""
            columns[name] = (index, spelled)
    return columns


@dataclass(slots=True)
class Row:
    book: Workbook
    sheet: str
    line: int
    columns: dict[str, tuple[int, str]]
    cells: tuple[Any, ...]

    @property
    def name(self) -> str:
        return self.text("Name")

    @property
    def label(self) -> str:
        return f"{self.sheet} {quoted(self.name)}" if self.name else f"{self.sheet} row {self.line}"

    def text(self, column: str) -> str:
        index = self.columns.get(key(column), (len(self.cells),))[0]
        return _text(self.cells[index]) if index < len(self.cells) else ""

    def texts(self, first: int, stop: int) -> list[str]:
        """The cells from the index `first` up to `stop`, whatever their headers."""
        return [_text(self.cells[index]) if index < len(self.cells) else "" for index in range(first, stop)]

    def names(self, column: str) -> list[str]:
        return [name.strip() for name in self.text(column).split(";") if name.strip()]

    def choice(self, column: str, choices: Mapping[str, _T], default: str | None = None) -> _T:
        """`choices` is by key. A blank cell takes the `default`, with a warning."""
        given = key(self.text(column))
        if not given and default:
            self.book.draft.findings.assumed(self.label, f"'{column}' is blank, and taken as '{default}'.")
            given = key(default)
        if given not in choices:
            raise Unsupported(f"its '{column}' is {quoted(self.text(column))}, which is not known here")
        return choices[given]

    def optional(self, column: str, measure: Measure | None = None) -> float | None:
        text = self.text(column)
        return self.parse(text, column) * self.scale(column, measure) if text else None

    def number(self, column: str, measure: Measure | None = None) -> float:
        value = self.optional(column, measure)
        if value is None:
            raise self.fault(column, "A number is needed here.")
        return value

    def numbers(self, column: str, measure: Measure | None = None) -> list[float]:
        parts = self.text(column).strip("()[]{}").split(";")
        return [self.parse(part, column) * self.scale(column, measure) for part in parts if part.strip()]

    def parse(self, text: str, column: str) -> float:
        text = text.strip().replace("−", "-")
        value = float(text.replace(",", ".")) if is_number(text) else math.nan
        if not abs(value) < 1e30:
            raise self.fault(column, f"{quoted(text)} is not a number that can be calculated with.")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
            self.book.draft.findings.assumed(self.label, f"the comma in '{column}' is taken as a decimal comma.")
        return value

    def scale(self, column: str, measure: Measure | None) -> float:
        """The unit in the column's header wins over the one that the system of units prescribes."""
        if measure is None:
            return 1.0
        findings, stated = self.book.draft.findings, self.columns.get(key(column), (0, ""))[1]
        usual = measure.imperial if self.book.system == "imperial" else measure.metric
        if stated and stated not in measure.sizes:
            raise self.fault(column, f"The header's unit {quoted(stated)} is not known. SAF expects '{usual}'.")
        if not stated and not self.book.system:
            findings.assumed("Sheet Model", "it states no system of units, so metric ones are taken.")
        if stated and self.book.system and measure.sizes[stated] != measure.sizes[usual]:
            text = "the header's unit is used, though it is not that of the file's system of units."
            findings.assumed(f"Column '{column}' of {self.sheet}", text)
        return measure.sizes[stated or usual]

    def fault(self, column: str, message: str) -> Refusal:
        return invalid("", f"Sheet {quoted(self.sheet)}, row {self.line}, column '{column}': {message}")


def by_name(rows: Iterator[Row]) -> dict[str, Row]:
    """The rows of things that others refer to, and whose names therefore may not repeat."""
    named: dict[str, Row] = {}
    for row in rows:
        if not row.name:
            raise row.fault("Name", "A name is needed here.")
        first = named.setdefault(row.name, row)
        if first is not row and first.cells != row.cells:
            raise row.fault("Name", f"{quoted(row.name)} is already used in row {first.line}.")
        if first is not row:
            row.book.draft.findings.assumed(row.label, "its row is written twice, and counts once.")
    return named
