"""What a sheet as a whole says of its numbers: the decimal mark, and units that its headings leave open."""

import re
from collections.abc import Iterator

from tragwerk.cli.schedule import carries, positions
from tragwerk.cli.schedule.layout import Table
from tragwerk.cli.schedule.numbers import MARKS, PER_AREA, Notation, evident_marks, find_unit, is_number, suggested_mark
from tragwerk.cli.schedule.sheet import Sheet, cell_name
from tragwerk.cli.schedule.vocabulary import LINE_LOADS, LOADS, NUMERIC, POINT_LOADS, SIZES
from tragwerk.wire.dimensions import AREA_LOAD, SIZE
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.units import Units

_SEVERAL = re.compile(r";|\d,?\s+\d")
_BARE_NUMBER = re.compile(r"[-+\d\s.,;]+")
_STRAY_UNIT = re.compile(r"(?:.*[(\[]|.*\bin )?([^\s()\[\]]+)[)\]]?", re.DOTALL)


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
            if _is_other_than_default(unit, column.name, units):
                where = f"Cell {cell_name(table.header, column.index)}: {quoted(column.heading)}"
                raise invalid("", f"{where} has no unit, but is in {unit} further up. Name its unit.")
        named |= {name: column.unit for column in table.columns if column.unit for name in (column.name, column.key)}


def refuse_stray_units(sheet: Sheet, tables: list[Table], units: Units) -> None:
    """A unit above or below a heading that was not taken for its own, as in `Loads [t/m]` over several columns."""
    for table in tables:
        numeric = [column for column in table.columns if column.name in NUMERIC]
        rows = dict(enumerate(sheet.rows[: table.header])) if table is tables[0] else {}
        rows |= {index: row for index, row in table.rows.items() if not any(is_number(c.text_in(row)) for c in numeric)}
        for column in numeric:
            if column.unit or not any(_BARE_NUMBER.fullmatch(column.text_in(row)) for row in table.rows.values()):
                continue
            for index, row in rows.items():
                text = column.text_in(row).strip()
                if (match := _STRAY_UNIT.fullmatch(text)) and (
                    _is_other_than_default(match[1], column.name, units)
                    or (column.name in LINE_LOADS and _is_per_area(match[1]))
                    or (column.name in LOADS and _names_an_unknown_unit(match[1]))
                ):
                    cure = f"Name each column's unit in its heading, as in '{column.name} [unit]'."
                    where = f"Cell {cell_name(index, column.index)}: {quoted(text)}"
                    raise invalid("", f"{where} may be the unit of {quoted(column.heading)}. {cure}")


def _is_per_area(name: str) -> bool:
    found = find_unit(name)
    return found[1] == AREA_LOAD if found else PER_AREA.search(name) is not None


def _names_an_unknown_unit(name: str) -> bool:
    """Whether it is a force per something that is not read, such as `t/lfm`."""
    force, per, _ = name.partition("/")
    return bool(per and find_unit(force) and not find_unit(name))


def _is_other_than_default(unit: str, column: str, units: Units) -> bool:
    if (found := find_unit(unit)) is None:
        return False
    return abs(found[0] / units.scale(SIZE if column in SIZES else found[1]) - 1) > 1e-9
