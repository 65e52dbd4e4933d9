"""A sheet of cells. Reads CSV as spreadsheets save it, and writes it back so that they open it alike."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tragwerk.cli.exits import tell
from tragwerk.cli.spreadsheets import as_csv
from tragwerk.wire.errors import Refusal, quoted

DELIMITERS = (",", ";", "\t", "|")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', re.IGNORECASE)
_ROWS_ABOVE_HEADER = 50
_NO_HEADINGS = "No row of headings, such as 'span', was found. 'tragwerk example schedule' prints a schedule."
UNKNOWN_VALUE = "=…"
"""The text of a formula that was never calculated."""
Place = tuple[int, int]
"""The indices of a row and a column."""


@dataclass(frozen=True)
class Sheet:
    rows: list[list[str]]
    header: int = 0
    """The index of the row with the most headings."""
    delimiter: str = ""
    """Empty in a workbook."""
    encoding: str = "utf-8"
    declaration: str = ""
    """Excel's first line `sep=;`, which is no row."""
    name: str = ""
    prefix: str = ""
    """What messages begin with, where several sheets are read."""
    numbers: Collection[Place] = ()
    """The cells that a workbook holds as numbers. Their text has a decimal point."""
    faults: Mapping[Place, str] = field(default_factory=dict)
    """Why these cells of a workbook cannot be read."""
    merged: Mapping[Place, Place] = field(default_factory=dict)
    """The first cell of the merged range to which each belongs."""

    def tell(self, line: str) -> None:
        tell(self.prefix + line)

    def encode(self, rows: Sequence[Sequence[str]], *, keep_utf16: bool) -> bytes:
        content = self.declaration + as_csv(rows, self.delimiter or ",")
        if keep_utf16 and self.encoding.startswith("utf-16"):
            return content.encode("utf-16")
        # Without the mark, Excel takes UTF-8 for its own code page.
        return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def read_csv(content: bytes, encoding: str | None, names_in: Callable[[list[str]], set[str]]) -> Sheet:
    """The delimiter and the header are those under which the most headings are known."""
    text, encoding = _decoded(content, encoding)
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    candidates = []
    for delimiter in (declared[1],) if declared and declared[1] in DELIMITERS else DELIMITERS:
        for index, row in enumerate(_rows(text, delimiter, strict=False)[:_ROWS_ABOVE_HEADER]):
            candidates.append((len(names_in(row)), index, delimiter))
    count, header, delimiter = max(candidates, key=lambda candidate: candidate[0], default=(0, 0, ""))
    if not count:
        raise _unreadable(_NO_HEADINGS)
    declaration = f"sep={delimiter}\r\n" if declared else ""
    return Sheet(_rows(text, delimiter, strict=True), header, delimiter, encoding, declaration)


def with_header(sheet: Sheet, names_in: Callable[[list[str]], set[str]], *, named: bool) -> Sheet:
    """A workbook's sheet, ready to be read. Its messages are `named` for it."""
    counts = [len(names_in(row)) for row in sheet.rows]
    if not any(counts):
        raise _unreadable(f"Sheet {quoted(sheet.name)}: {_NO_HEADINGS}")
    near = counts[:_ROWS_ABOVE_HEADER] if max(counts[:_ROWS_ABOVE_HEADER]) > 1 else counts
    return replace(sheet, header=near.index(max(near)), prefix=f"Sheet {quoted(sheet.name)}: " * named)


def cell_name(row: int, column: int) -> str:
    """As a spreadsheet calls it, from indices."""
    letters, number = "", column + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def _decoded(content: bytes, encoding: str | None) -> tuple[str, str]:
    detected = json.detect_encoding(content)
    for candidate in [encoding] if encoding else [detected, "cp1252"] if detected == "utf-8" else [detected]:
        try:
            # DOS ends a file with Ctrl-Z.
            return content.decode(candidate).lstrip("\ufeff").rstrip("\x1a\x00"), codecs.lookup(candidate).name
        except LookupError:
            raise _unreadable(f"There is no encoding {quoted(candidate)}.") from None
        except UnicodeDecodeError as error:
            # Read as Windows-1252, the rest of a damaged UTF-8 file would be garbled.
            if candidate == "utf-8" and not content.decode(errors="ignore").isascii():
                line = content.count(b"\n", 0, error.start) + 1
                raise _unreadable(
                    f"The file is UTF-8 but for a byte in line {line}. Mend it, or name its --encoding."
                ) from None
    raise _unreadable(f"The file is not in {encoding or 'UTF-8, UTF-16 or Windows-1252'}. Name its --encoding.")


def _rows(text: str, delimiter: str, *, strict: bool) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(
            csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
        )
    except csv.Error as error:
        if strict:  # A quote that is never closed would swallow the rows after it.
            raise _unreadable(f"Row {len(rows) + 1} is not CSV: {error}. Check its quotation marks.") from None
    return rows


def _unreadable(message: str) -> Refusal:
    return Refusal("malformed-request", message)
