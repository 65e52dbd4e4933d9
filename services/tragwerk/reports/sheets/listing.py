"""Any request or response as tables, led by the dimensions and descriptions of its fields."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup
from msgspec import Struct

from tragwerk.reports.numbers import number, quantity
from tragwerk.reports.sheets.blocks import Block, Fact, Facts, present
from tragwerk.reports.sheets.fields import Field, capitalized, fields_of, tag_of
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.tables import MOST_ROWS, Column, Sheet, joined
from tragwerk.wire.dimensions import Dimension
from tragwerk.wire.sections import SectionSpec

_MOST_COLUMNS = 9
_MOST_IN_A_LIST = 100


class _Row(NamedTuple):
    key: str | None
    """Its own id in a mapping, or that of the item in which it is listed."""
    item: Any


class Listing:
    """Lists Structs with `digits` significant digits: many for what was given, few for what was found."""

    def __init__(self, sheet: Sheet, digits: int = 4) -> None:
        self.sheet, self.digits = sheet, digits

    def blocks(self, value: Struct, caption: str = "", without: Collection[str] = ()) -> list[Block]:
        """A Struct's single values, then a table for each of its lists."""
        facts: list[Fact] = []
        parts: list[Block | None] = []
        for field in fields_of(type(value)):
            part = getattr(value, field.name)
            if field.name in without or (field.is_unused(part) and field.name != "self_weight") or part is None:
                continue
            if rows := _rows(part):
                parts += self._tables(_within(caption, field.label), rows, "Id")
            elif isinstance(part, Struct) and tag_of(part) is None and _has_parts(part):
                parts += self.blocks(part, field.label)
            else:
                facts += self._facts(field, part, field.label, None, prefixed=field.label != caption)
        return present([Facts(caption, facts) if facts else None, *parts])

    def text(self, value: Any, dimension: Dimension | None = None) -> str:
        """Any value, on one line."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, bytes):
            return f"{len(value):,} bytes, SHA-256 {hashlib.sha256(value).hexdigest()[:16]}…"
        if isinstance(value, float):
            return quantity(value, self.sheet.unit(dimension), self.digits)
        if isinstance(value, Struct):
            used = ((field, getattr(value, field.name)) for field in fields_of(type(value)))
            parts = ", ".join(
                f"{field.name.replace('_', ' ')} {self.text(part, field.dimension or dimension)}"
                for field, part in used
                if not field.is_unused(part)
            )
            return f"{tag_of(value)}: {parts}" if tag_of(value) else parts
        if isinstance(value, dict):
            return joined((f"{key}: {self.text(part, dimension)}" for key, part in value.items()), ";  ")
        if isinstance(value, list | tuple):
            if value and all(isinstance(part, float) for part in value):
                numbers = joined((number(part, self.digits) for part in value), ", ", _MOST_IN_A_LIST)
                return f"{numbers} {self.sheet.unit(dimension)}".rstrip()
            texts = (self.text(part, dimension) for part in value)
            return joined((f"({text})" if "," in text else text for text in texts), most=_MOST_IN_A_LIST)
        return str(value)

    def _facts(
        self, field: Field, value: Any, label: str, around: Dimension | None, prefixed: bool = True
    ) -> Iterator[Fact]:
        dimension = field.dimension or around
        if not isinstance(value, Struct) or tag_of(value) or field.name == "material":
            yield Fact(label, self.text(value, dimension), "" if self.sheet.brief else field.meaning)
            return
        for inner in fields_of(type(value)):
            if not inner.is_unused(part := getattr(value, inner.name)):
                named = Markup("{}: {}").format(label, symbol(inner.name)) if prefixed else inner.label
                yield from self._facts(inner, part, named, dimension)

    def _tables(self, caption: str, rows: Sequence[_Row], key_label: str) -> Iterator[Block | None]:
        """Items of several kinds share a table while it stays narrow. Lists within them follow as tables."""
        kinds: dict[type, list[_Row]] = {}
        for row in rows:
            kinds.setdefault(type(row.item), []).append(row)
        columns = _used_fields(rows[:MOST_ROWS])
        if len(kinds) > 1 and (len(columns) > _MOST_COLUMNS - 2 or len(rows) > MOST_ROWS):
            for some in kinds.values():
                yield from self._tables(Markup("{} ({})").format(caption, tag_of(some[0].item)), some, key_label)
            return
        nested = {field.name: field for kind in kinds for field in fields_of(kind) if _lists_items(rows, field.name)}
        own = {name: fields for name, fields in columns.items() if name not in nested}
        if list(own) != ["id"] or not all(any(getattr(row.item, name) for name in nested) for row in rows):
            yield self._table(caption, rows, key_label, own)
        for name, field in nested.items():
            inner = [
                _Row(str(getattr(row.item, "id", row.key or index)), item)
                for index, row in enumerate(rows, 1)
                for item in getattr(row.item, name, None) or ()
            ]
            yield from self._tables(_within(caption, field.label), inner, "Case" if name == "loads" else "In")

    def _table(self, caption: str, rows: Sequence[_Row], key_label: str, used: dict[str, list[Field]]) -> Block | None:
        columns = [Column(key_label), Column("Type")]
        for name, fields in used.items():
            numbers = all(isinstance(getattr(row.item, name, None), float | None) for row in rows[:MOST_ROWS])
            shared = numbers and len({field.dimension for field in fields}) == 1
            columns.append(Column(fields[0].label, fields[0].dimension if shared else None, digits=self.digits))

        def cells(row: _Row) -> Iterator[Any]:
            own = {field.name: field for field in fields_of(type(row.item))}
            yield from (row.key, tag_of(row.item))
            for name, column in zip(used, columns[2:], strict=True):
                value = getattr(row.item, name, None)
                if value is None or value in ([], {}):
                    yield None
                else:
                    yield value if column.dimension else self.text(value, own[name].dimension)

        return self.sheet.table(caption, columns, rows, lambda row: list(cells(row)), note=_legend(used))


def _rows(value: Any) -> list[_Row]:
    """The items of a list or mapping of Structs. Sections are not: they read better on one line."""
    if not isinstance(value, list | dict):
        return []
    rows = [_Row(*pair) for pair in value.items()] if isinstance(value, dict) else [_Row(None, item) for item in value]
    return rows if all(isinstance(row.item, Struct) and not isinstance(row.item, SectionSpec) for row in rows) else []


def _lists_items(rows: Sequence[_Row], name: str) -> bool:
    first = next((part for row in rows if (part := getattr(row.item, name, None))), None)
    return isinstance(first, list) and bool(_rows(first))


def _has_parts(value: Struct) -> bool:
    parts = (getattr(value, name) for name in value.__struct_fields__)
    return any(isinstance(part, list | dict | Struct) and part for part in parts)


def _used_fields(rows: Sequence[_Row]) -> dict[str, list[Field]]:
    used: dict[str, list[Field]] = {}
    for kind in dict.fromkeys(type(row.item) for row in rows):
        for field in fields_of(kind):
            if any(type(row.item) is kind and not field.is_unused(getattr(row.item, field.name)) for row in rows):
                used.setdefault(field.name, []).append(field)
    return used


def _legend(used: dict[str, list[Field]]) -> str:
    """What the numeric columns mean, above all their signs."""
    entries = []
    for fields in used.values():
        if meanings := dict.fromkeys(field.meaning for field in fields if field.dimension and field.meaning):
            entries.append(Markup("<b>{}</b>: {}").format(fields[0].label, " ".join(meanings)))
    return Markup(" ").join(entries)


def _within(caption: str, label: str) -> str:
    return capitalized(Markup("{}: {}").format(caption, label.lower())) if caption else label
