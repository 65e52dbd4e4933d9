"""Conversion of whole requests to SI and of whole responses from it, led by the dimensions that fields declare."""

from typing import TypeVar

from msgspec import Struct

from tragwerk.wire.base import Request
from tragwerk.wire.converters import OutOfRange, converter
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.units import Units, resolve_units

StructT = TypeVar("StructT", bound=Struct)


def units_of(request: Struct) -> Units:
    """A request's units. A request nested in it, such as a `model`, supplies them or must agree."""
    chosen = getattr(request, "units", None)
    for name in request.__struct_fields__:
        nested = getattr(request, name)
        if nested is not None and isinstance(nested, Request) and nested.units is not None:
            if chosen is not None and resolve_units(chosen) != resolve_units(nested.units):
                raise invalid(f"/{name}/units", "These units differ from the request's. State them once, or alike.")
            chosen = nested.units
    return resolve_units(chosen)


def to_si(value: StructT, units: Units) -> StructT:
    """A copy of a request, or a part of one, with every number in SI."""
    try:
        converted: StructT = converter(type(value), units, inward=True)(value)
    except OutOfRange as error:
        raise invalid(error.pointer, error.reason) from None
    return converted


def from_si(value: StructT, units: Units) -> StructT:
    """A copy of a response, or a part of one, with every number a finite Python float in `units`."""
    try:
        converted: StructT = converter(type(value), units, inward=False)(value)
    except OutOfRange as error:
        raise overflow(error.pointer) from None
    return converted


def overflow(result: str) -> Refusal:
    """The refusal for an answer that would hold NaN or infinity."""
    return invalid("", f"The result {result} is not a finite number. Check the size and units of the inputs.")
