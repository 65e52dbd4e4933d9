"""What a sheet as a whole says of its numbers: the decimal mark, and units that a later table leaves open."""

import re
from collections.abc import Iterator

from tragwerk.cli.schedule import carries, positions
from tragwerk.cli.schedule.layout import Table
from tragwerk.cli.schedule.numbers import MARKS, Notation, evident_marks, find_unit, suggested_mark
from tragwerk.cli.schedule.sheet import Sheet, cell_name
from tragwerk.cli.schedule.vocabulary import NUMERIC, POINT_LOADS, SIZES
from tragwerk.wire.dimensions import SIZE
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.units import Units

_SEVERAL = re.compile(r";|\d,?\s+\d")


def notation_of(sheet: Sheet, tables: list[Table], decimal: str | None) -> Notation:
    if decimal:
        return Notation(MARKS[decimal], is_stated=True, has_decimal_commas=decimal == "comma")
    texts = [each for table in tables for each in _typed_numbers(sheet, table)]
    marks = evident_marks(text for text, may_list in texts if not (may_list and positions.PAIR.fullmatch(text)))
    # Spreadsheets separate cells by semicolons where the decimal mark is the comma.
    has_commas = marks == {","} or (not marks and sheet.delimiter == ";")
    mark = suggested_mark((text for text, _ in texts), sheet.delimiter)
    return Notation(mark, is_stated=False, has_decimal_commas=has_commas)


def _typed_numbers(sheet: Sheet, table: Table) -> Iterator[tuple[str, bool]]:
    """Each with whether it may be a list. A workbook's own numbers say nothing of how its author types."""
    for index, row in table.rows.items():
        several = any(c.name == "point at" and _SEVERAL.search(c.text_in(row)) for c in table.columns)
        for column in table.columns:
            text = column.text_in(row)
            if column.name == "carries":
                yield from ((at, True) for entry in text.split(";") for at in carries.AT.split(entry)[1:])
            elif column.name in NUMERIC and (index, column.index) not in sheet.numbers:
                yield text, column.name in positions.COLUMNS or (several and column.name in POINT_LOADS)


def refuse_lapsed_units(tables: list[Table], units: Units) -> None:
    """A later table that names no unit may mean that of the table before, or the default."""
    named: dict[str, str] = {}
    for table in tables:
        for column in (column for column in table.columns if column.name in NUMERIC and not column.unit):
            unit = named.get(column.key) or named.get(column.name, "")
            found = find_unit(unit)
            if found and abs(found[0] / units.scale(SIZE if column.name in SIZES else found[1]) - 1) > 1e-9:
                where = f"Cell {cell_name(table.header, column.index)}: {quoted(column.heading)}"
                raise invalid("", f"{where} has no unit, but is in {unit} further up. Name its unit.")
        named |= {name: column.unit for column in table.columns if column.unit for name in (column.name, column.key)}
