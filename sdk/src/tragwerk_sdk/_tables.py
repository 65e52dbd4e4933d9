"""Turns a part of an answer into flat rows."""

from collections.abc import Iterator
from typing import Any

Row = dict[str, Any]
_KEY_COLUMNS = {
    "results": "case",
    "members": "member",
    "bars": "member",
    "checks": "check",
    "groups": "group",
    "reactions": "node",
    "displacements": "node",
    "nodes": "node",
}
_SPARE = ("envelope", "analysis")
_NOT_IN_A_ROW = ("checks", "values")
"""Objects whose keys differ from row to row."""


def table_of(answer: Row, name: str) -> list[Row]:
    """The rows of every part of this name. The `envelope` and the `analysis` serve where nothing else has one."""
    holders = list(_holders(answer))
    spare: list[tuple[Row, Row]] = [({}, answer[field]) for field in _SPARE if isinstance(answer.get(field), dict)]
    fields = ("members", "bars") if name in ("members", "stations") else () if name in _SPARE else (name,)
    for group in (holders, spare):
        parts = [(keys, f, holder[f]) for keys, holder in group for f in fields if _is_part(holder.get(f))]
        items = [(keys | key, item) for keys, field, part in parts for key, item in _items(field, part)]
        rows = [keys | row for keys, item in items for row in (_stations if name == "stations" else _row)(item)]
        if rows or (parts and not items):
            columns = dict.fromkeys(column for row in rows for column in row)
            return [columns | row for row in rows]
    found = {field for _, holder in holders + spare for field, part in holder.items() if _holds_objects(part)}
    names = sorted({"members" if field == "bars" else field for field in found} - {"results", *_SPARE})
    raise ValueError(f"This answer has no table {name!r}. It has: {', '.join(names) or 'none'}.")


def _holders(answer: Row) -> Iterator[tuple[Row, Row]]:
    """The objects that may hold a table's parts, each with the columns that say which it is."""
    yield {}, answer
    if isinstance(answer.get("selected"), dict):
        yield {}, answer["selected"]
    if isinstance(answer.get("dead"), dict):
        yield {"case": "dead"}, answer["dead"]
    for field in ("results", "members"):
        if _holds_objects(answer.get(field)):
            yield from _items(field, answer[field])


def _is_part(value: Any) -> bool:
    return isinstance(value, list) or value == {} or _holds_objects(value)


def _holds_objects(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return bool(items) and all(isinstance(item, dict) for item in items)


def _items(field: str, part: Any) -> Iterator[tuple[Row, Row]]:
    """Each item of a part, with its key or its place in the list."""
    is_list = isinstance(part, list)
    for key, item in enumerate(part) if is_list else part.items():
        yield (
            {"index" if is_list else _KEY_COLUMNS.get(field, "id"): key},
            item if isinstance(item, dict) else {"value": item},
        )


def _row(item: Row) -> Iterator[Row]:
    row = dict(_cells(item))
    for name, values in _along_the_member(item).items():
        if name != "x":
            row[f"{name}_start"], row[f"{name}_end"] = values[0], values[-1]
    yield row


def _stations(item: Row) -> Iterator[Row]:
    columns = _along_the_member(item)
    return (dict(zip(columns, values)) for values in zip(*columns.values()))


def _along_the_member(item: Row) -> dict[str, list[Any]]:
    """The lists that have a value for each position `x`."""
    if not isinstance(item.get("x"), list) or not item["x"]:
        return {}
    return {
        name: values for name, values in _leaves(item, "") if isinstance(values, list) and len(values) == len(item["x"])
    }


def _cells(item: Row) -> Iterator[tuple[str, Any]]:
    """The single values. A list of names becomes one text, and other lists are left out."""
    for name, value in _leaves(item, ""):
        if not isinstance(value, list):
            yield name, value
        elif value and all(isinstance(entry, str) for entry in value):
            yield name, ", ".join(value)


def _leaves(item: Row, prefix: str) -> Iterator[tuple[str, Any]]:
    """The values within nested objects, under their names joined by underscores. Nulls are left out."""
    for name, value in item.items():
        if isinstance(value, dict):
            if name not in _NOT_IN_A_ROW:
                yield from _leaves(value, prefix if name == "extremes" else f"{prefix}{name}_")
        elif value is not None:
            yield prefix + name, value
