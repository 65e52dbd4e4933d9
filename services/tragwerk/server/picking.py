"""Trims an answer to the values that JSON Pointers (RFC 6901) name."""

import re
from collections.abc import Mapping
from functools import cache

import msgspec
from msgspec import Raw, inspect

from tragwerk.wire.errors import Refusal, did_you_mean, invalid, listed, quoted, token

_POINTER = re.compile(r"(/([^/~]|~[01])*)*")
_INDEX = re.compile(r"0|[1-9][0-9]{0,17}")
_LONGEST_POINTER = 1_000
_ALLOWED_GROWTH = 1 << 20
_Children = dict[str, Raw] | list[Raw] | str | float | bool | None
_CHILDREN: msgspec.json.Decoder[_Children] = msgspec.json.Decoder(_Children)


def malformed(pointer: str) -> str | None:
    """Why the text is no JSON Pointer, if it is none."""
    if len(pointer) <= _LONGEST_POINTER and _POINTER.fullmatch(pointer):
        return None
    return (
        f"{quoted(pointer)} is no JSON Pointer, such as /selected/profile. Within a name, write ~1 for / and ~0 for ~."
    )


def refuse_malformed(pick: Mapping[str, str]) -> None:
    for name, pointer in pick.items():
        if fault := malformed(pointer):
            raise invalid(f"/pick/{token(name)}", fault)


def pick_from(body: bytes, pick: Mapping[str, str]) -> dict[str, Raw]:
    """The values by name. Only the objects and lists on the way to them are parsed, each once."""
    opened: dict[tuple[str, ...], _Children] = {}
    picked = {}
    for name, pointer in pick.items():
        value, keys = Raw(body), _keys(pointer)
        for depth, key in enumerate(keys):
            if keys[:depth] not in opened:
                opened[keys[:depth]] = _CHILDREN.decode(value)
            if (child := _child(opened[keys[:depth]], key)) is None:
                raise invalid(f"/pick/{token(name)}", _missing(pointer, keys[:depth], key, opened[keys[:depth]]))
            value = child
        picked[name] = value
    if sum(map(len, picked.values())) > 2 * len(body) + _ALLOWED_GROWTH:
        raise Refusal(
            "limit-exceeded", "The picked values are far larger than the answer. Pick each part once.", "/pick"
        )
    return picked


def never_found(pointer: str, response: type) -> str | None:
    """Why no answer of this type can have the pointer's value, if none can."""
    kinds, keys = [_type_info(response)], _keys(pointer)
    for depth, key in enumerate(keys):
        kinds = [choice for kind in kinds for choice in _choices(kind)]
        found = [child for kind in kinds for child in _child_types(kind, key)]
        if not found:
            fields = {f.encode_name: Raw() for k in kinds if isinstance(k, inspect.StructType) for f in k.fields}
            return _missing(pointer, keys[:depth], key, fields or None)
        kinds = found
    return None


def _keys(pointer: str) -> tuple[str, ...]:
    return tuple(key.replace("~1", "/").replace("~0", "~") for key in pointer.split("/")[1:])


def _child(children: _Children, key: str) -> Raw | None:
    if isinstance(children, list):
        return children[int(key)] if _INDEX.fullmatch(key) and int(key) < len(children) else None
    return children.get(key) if isinstance(children, dict) else None


def _missing(pointer: str, found: tuple[str, ...], key: str, children: _Children) -> str:
    holder = quoted("".join(f"/{token(part)}" for part in found)) if found else "The answer"
    hint = f" It has {len(children)} items, counted from 0." if isinstance(children, list) else ""
    if isinstance(children, dict) and children:
        hint = did_you_mean(key, children) or f" It has {listed(list(children))}."
    return f"{quoted(pointer)} leads nowhere. {holder} has no {quoted(key)}.{hint}"


@cache
def _type_info(response: type) -> inspect.Type:
    return inspect.type_info(response)


def _choices(kind: inspect.Type) -> list[inspect.Type]:
    if isinstance(kind, inspect.Metadata):
        return _choices(kind.type)
    return [c for member in kind.types for c in _choices(member)] if isinstance(kind, inspect.UnionType) else [kind]


def _child_types(kind: inspect.Type, key: str) -> list[inspect.Type]:
    match kind:
        case inspect.StructType(array_like=False):
            tag: list[inspect.Type] = [inspect.StrType()] if key == kind.tag_field else []
            return tag + [field.type for field in kind.fields if field.encode_name == key]
        case inspect.DictType():
            return [kind.value_type]
        case inspect.CollectionType() if _INDEX.fullmatch(key):
            return [kind.item_type]
        case inspect.AnyType() | inspect.RawType() | inspect.TupleType() | inspect.StructType():
            return [inspect.AnyType()]
    return []
