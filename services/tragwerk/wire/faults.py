"""Explains why a document does not fit a type. msgspec stops at the first fault, and suggests no cure."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from msgspec import inspect

from tragwerk.wire.errors import Fault, did_you_mean, quoted, token

_MOST_FAULTS = 20
_BASE64 = re.compile("[A-Za-z0-9+/]*={0,2}")
_JSON_KINDS: dict[type, tuple[str, tuple[type, ...]]] = {
    inspect.NoneType: ("null", (type(None),)),
    inspect.BoolType: ("true or false", (bool,)),
    inspect.IntType: ("an integer", (int,)),
    inspect.FloatType: ("a number", (int, float)),
    inspect.StrType: ("a string", (str,)),
    inspect.BytesType: ("a string in Base64", (str,)),
    inspect.ListType: ("an array", (list,)),
    inspect.VarTupleType: ("an array", (list,)),
    inspect.TupleType: ("an array", (list,)),
    inspect.DictType: ("an object", (dict,)),
    inspect.StructType: ("an object", (dict,)),
}


def find_faults(document: Any, kind: type) -> list[Fault]:
    return list(islice(_faults(document, inspect.type_info(kind), ""), _MOST_FAULTS))


def _faults(value: Any, kind: inspect.Type, pointer: str) -> Iterator[Fault]:
    options = _options(kind)
    fitting = [option for option in options if _accepts(option, value)]
    if not fitting:
        names = [_expected(option) for option in options if not isinstance(option, inspect.NoneType)]
        yield Fault(pointer, f"Expected {' or '.join(dict.fromkeys(names))}, got {_found(value)}.")
        return
    match fitting[0]:
        case inspect.StructType():
            yield from _struct_faults(value, [o for o in fitting if isinstance(o, inspect.StructType)], pointer)
        case inspect.LiteralType() as literal if value not in literal.values:
            known = [str(allowed) for allowed in literal.values]
            yield Fault(pointer, f"Expected {_expected(literal)}, got {_found(value)}.{did_you_mean(value, known)}")
        case inspect.IntType() | inspect.FloatType() as number:
            yield from _range_faults(value, number, pointer)
        case inspect.StrType() as text:
            yield from _length_faults(len(value), text.min_length, text.max_length, "character", pointer)
        case inspect.BytesType() if len(value) % 4 or not _BASE64.fullmatch(value):
            yield Fault(pointer, "Expected a string in Base64, padded with '=' and without line breaks.")
        case inspect.ListType() | inspect.VarTupleType() as array:
            yield from _length_faults(len(value), array.min_length, array.max_length, "item", pointer)
            for index, item in enumerate(value):
                yield from _faults(item, array.item_type, f"{pointer}/{index}")
        case inspect.TupleType(item_types=items):
            yield from _length_faults(len(value), len(items), len(items), "item", pointer)
            for index, (item, item_kind) in enumerate(zip(value, items, strict=False)):
                yield from _faults(item, item_kind, f"{pointer}/{index}")
        case inspect.DictType() as mapping:
            yield from _length_faults(len(value), mapping.min_length, mapping.max_length, "field", pointer)
            for key, item in value.items():
                yield from _faults(key, mapping.key_type, f"{pointer}/{token(key)}")
                yield from _faults(item, mapping.value_type, f"{pointer}/{token(key)}")


def _struct_faults(value: dict[str, Any], structs: list[inspect.StructType], pointer: str) -> Iterator[Fault]:
    struct, tag_field = structs[0], structs[0].tag_field
    if tag_field and (tag_field in value or len(structs) > 1):
        tags = inspect.LiteralType(tuple(str(option.tag) for option in structs))
        if tag_field not in value:
            yield Fault(f"{pointer}/{tag_field}", f"The field '{tag_field}' is required: {_expected(tags)}.")
            return
        if value[tag_field] not in tags.values:
            yield from _faults(value[tag_field], tags, f"{pointer}/{tag_field}")
            return
        struct = structs[tags.values.index(value[tag_field])]
    fields = {field.encode_name: field for field in struct.fields}
    for key, item in value.items():
        if key in fields:
            yield from _faults(item, fields[key].type, f"{pointer}/{token(key)}")
        elif key != tag_field and struct.forbid_unknown_fields:
            hint = did_you_mean(key, fields) or f" The fields here are {', '.join(fields)}."
            yield Fault(f"{pointer}/{token(key)}", f"Unknown field {quoted(key)}.{hint}")
    for key, field in fields.items():
        if field.required and key not in value:
            yield Fault(f"{pointer}/{key}", f"The field '{key}' is required.")


def _range_faults(value: float, kind: inspect.IntType | inspect.FloatType, pointer: str) -> Iterator[Fault]:
    if isinstance(kind, inspect.FloatType) and not abs(value) < 1e308:
        yield Fault(pointer, "The number is too large to calculate with.")
    elif kind.gt is not None and value <= kind.gt:
        yield Fault(pointer, f"Must be greater than {kind.gt:g}, got {value}.")
    elif kind.ge is not None and value < kind.ge:
        yield Fault(pointer, f"Must be at least {kind.ge:g}, got {value}.")
    elif kind.lt is not None and value >= kind.lt:
        yield Fault(pointer, f"Must be less than {kind.lt:g}, got {value}.")
    elif kind.le is not None and value > kind.le:
        yield Fault(pointer, f"Must be at most {kind.le:g}, got {value}.")


def _length_faults(length: int, least: int | None, most: int | None, noun: str, pointer: str) -> Iterator[Fault]:
    if least is not None and length < least:
        yield Fault(pointer, f"Needs at least {least} {noun}{'s' * (least != 1)}, got {length}.")
    elif most is not None and length > most:
        yield Fault(pointer, f"Takes at most {most} {noun}{'s' * (most != 1)}, got {length}.")


def _options(kind: inspect.Type) -> list[inspect.Type]:
    if isinstance(kind, inspect.Metadata):
        return _options(kind.type)
    if isinstance(kind, inspect.UnionType):
        return [option for member in kind.types for option in _options(member)]
    return [kind]


def _accepts(kind: inspect.Type, value: Any) -> bool:
    if isinstance(kind, inspect.LiteralType):
        return type(value) in {type(allowed) for allowed in kind.values}
    return type(kind) not in _JSON_KINDS or type(value) in _JSON_KINDS[type(kind)][1]


def _expected(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.LiteralType):
        return ("one of " if len(kind.values) > 1 else "") + ", ".join(repr(allowed) for allowed in kind.values)
    return _JSON_KINDS[type(kind)][0]


def _found(value: Any) -> str:
    if isinstance(value, str):
        return f"the string {quoted(value)}"
    if isinstance(value, list | dict):
        return "an array" if isinstance(value, list) else "an object"
    return "null" if value is None else str(value).lower()[:40]
