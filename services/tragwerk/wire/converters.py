"""For each wire type, a function that converts its values. It is built once, so that converting inspects nothing."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import compress, repeat
from operator import attrgetter, is_
from typing import Any, cast

from msgspec import Struct, inspect, structs

from tragwerk.wire.base import Request
from tragwerk.wire.dimensions import LENGTH, NUMBER, Dimension
from tragwerk.wire.errors import token
from tragwerk.wire.units import Units

_Convert = Callable[[Any], Any]
_WORTH_COLUMNS = 32
# No structure has figures beyond these in SI, and products of a few of them stay within a float's range.
_LARGEST = 1e30
_SMALLEST = 1e-30


class OutOfRange(Exception):
    def __init__(self, reason: str = "") -> None:
        self.reason = reason
        self.pointer = ""

    def under(self, key: object) -> "OutOfRange":
        self.pointer = f"/{token(key)}{self.pointer}"
        return self


@lru_cache(maxsize=512)
def converter(kind: type[Struct], units: Units, *, inward: bool) -> _Convert:
    return _Planner(units, inward).plan(_type_info(kind), None) or (lambda value: value)


@lru_cache(maxsize=512)
def _type_info(kind: type[Struct]) -> inspect.Type:
    return inspect.type_info(kind)


class _Planner:
    """A plan of None means that there is nothing to convert."""

    def __init__(self, units: Units, inward: bool) -> None:
        self.units = units
        self.inward = inward

    def plan(self, kind: inspect.Type, dimension: Dimension | None) -> _Convert | None:
        match kind:
            case inspect.Metadata():
                extra = kind.extra or {}
                return None if extra.get("converted") else self.plan(kind.type, extra.get("dimension", dimension))
            case inspect.FloatType():
                scale = self.units.scale(dimension or NUMBER)
                return _read(scale, positive=kind.gt == 0) if self.inward else _write(scale)
            case inspect.StructType():
                return self._struct(kind, dimension)
            case inspect.UnionType():
                return self._union(kind, dimension)
            case inspect.ListType() | inspect.VarTupleType():
                return self._list(kind.item_type, dimension)
            case inspect.TupleType():
                items = [self.plan(item, dimension) or (lambda value: value) for item in kind.item_types]
                return lambda values: tuple(convert(value) for convert, value in zip(items, values, strict=True))
            case inspect.DictType():
                convert = self.plan(kind.value_type, dimension)
                return convert and _each_value(convert)
        return None

    def _struct(self, kind: inspect.StructType, dimension: Dimension | None) -> _Convert | None:
        # A zero default is left as it is, so that encoding still omits it.
        fields = [
            (field.name, field.encode_name, field.default if field.default == 0 else None, convert)
            for field in kind.fields
            if (convert := self.plan(field.type, dimension))
        ]
        states_units = issubclass(kind.cls, Request) and not self.inward
        return _StructConverter(fields, self.units if states_units else None) if fields or states_units else None

    def _union(self, kind: inspect.UnionType, dimension: Dimension | None) -> _Convert | None:
        by_class = {_class_of(member): plan for member in kind.types if (plan := self.plan(member, dimension))}
        if not by_class:
            return None
        if len(kind.types) == 2 and kind.includes_none:
            (only,) = by_class.values()
            return lambda value: None if value is None else only(value)
        number = by_class.get(float)
        if number and not any(_class_of(member) is int for member in kind.types):
            by_class[int] = number

        def convert_union(value: Any) -> Any:
            convert = by_class.get(type(value)) or (number if isinstance(value, float) else None)
            return convert(value) if convert else value

        return convert_union

    def _list(self, item: inspect.Type, dimension: Dimension | None) -> _Convert | None:
        convert = self.plan(item, dimension)
        if convert and not self.inward and isinstance(item, inspect.Metadata) and _class_of(item) is float:
            dimension = (item.extra or {}).get("dimension", dimension)
            scale = self.units.scale(dimension or NUMBER)
            if dimension != LENGTH or scale == 1:
                return _write_many(scale)
        if convert and self.inward:
            options = item.types if isinstance(item, inspect.UnionType) else (item,)
            plans = {_class_of(option): self.plan(option, dimension) for option in options}
            if all(isinstance(plan, _StructConverter) for plan in plans.values()):
                return _by_columns(cast("dict[type, _StructConverter]", plans), _each_item(convert))
        return convert and _each_item(convert)


class _StructConverter:
    def __init__(self, fields: list[tuple[str, str, Any, _Convert]], units: Units | None) -> None:
        self.fields = fields
        self.units = units

    def __call__(self, value: Struct) -> Struct:
        changes: dict[str, Any] = {} if self.units is None else {"units": self.units}
        for name, key, zero, convert in self.fields:
            item = getattr(value, name)
            if item is not None and item is not zero:
                try:
                    changes[name] = convert(item)
                except OutOfRange as error:
                    raise error.under(key) from None
        return structs.replace(value, **changes)

    def columns(self, values: list[Struct]) -> list[Struct]:
        """Many Structs, a field at a time. A run of equal items, such as members' sections, is converted once."""
        copies = list(map(structs.replace, values))
        for name, _, zero, convert in self.fields:
            column = list(map(attrgetter(name), values))
            if column.count(zero) < len(column):
                last = converted = None
                for copy, item in zip(copies, column, strict=True):
                    if item is not None and item is not zero:
                        if item != last:
                            last, converted = item, convert(item)
                        setattr(copy, name, converted)
        return copies


def _by_columns(by_class: dict[type, _StructConverter], one_by_one: _Convert) -> _Convert:
    def by_columns(values: list[Struct]) -> Any:
        if len(values) >= _WORTH_COLUMNS:
            # Going one by one then finds the item that is out of range.
            with suppress(OutOfRange):
                kinds = list(map(type, values))
                alike = {kind: list(compress(values, map(is_, kinds, repeat(kind)))) for kind in set(kinds)}
                converted = {kind: iter(by_class[kind].columns(some)) for kind, some in alike.items()}
                return list(map(next, map(converted.__getitem__, kinds)))
        return one_by_one(values)

    return by_columns


def _class_of(kind: inspect.Type) -> type | None:
    if isinstance(kind, inspect.Metadata):
        return _class_of(kind.type)
    if isinstance(kind, inspect.StructType):
        return kind.cls
    classes: dict[type, type] = {
        inspect.FloatType: float,
        inspect.IntType: int,
        inspect.ListType: list,
        inspect.TupleType: tuple,
        inspect.VarTupleType: tuple,
        inspect.DictType: dict,
    }
    return classes.get(type(kind))


def _read(scale: float, *, positive: bool) -> _Convert:
    def read(value: float) -> float:
        converted = value * scale
        if _SMALLEST <= abs(converted) <= _LARGEST:
            return converted
        if abs(converted) < _SMALLEST and not positive:
            return 0.0
        raise OutOfRange(f"{value:g} is too {'large' if abs(converted) > 1 else 'small'} to calculate with.")

    return read


def _write(scale: float) -> _Convert:
    def write(value: float) -> float:
        converted = float(value) / scale
        if converted.is_integer() and abs(converted) < 1e15:
            return converted + 0.0
        if not math.isfinite(converted):
            raise OutOfRange
        # Fifteen digits undo the round trip through SI, so that 4.2 ft comes back as 4.2.
        return float(f"{converted:.15g}")

    return write


def _write_many(scale: float) -> _Convert:
    def write_many(values: list[float]) -> list[float]:
        converted = [float(value) / scale + 0.0 for value in values]
        if not math.isfinite(sum(converted)):
            raise OutOfRange
        return converted

    return write_many


def _each_item(convert: _Convert) -> _Convert:
    def each_item(values: list[Any]) -> list[Any]:
        converted: list[Any] = []
        try:
            converted.extend(map(convert, values))
        except OutOfRange as error:
            raise error.under(len(converted)) from None
        return converted

    return each_item


def _each_value(convert: _Convert) -> _Convert:
    def each_value(values: dict[str, Any]) -> dict[str, Any]:
        converted = {}
        for key, value in values.items():
            try:
                converted[key] = convert(value)
            except OutOfRange as error:
                raise error.under(key) from None
        return converted

    return each_value
