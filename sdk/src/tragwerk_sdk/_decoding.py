"""Reads answers, those of a later service included.

An answer that this SDK knows in full is decoded by msgspec alone. Otherwise it is rebuilt here, and nothing is lost:
a new field becomes an attribute, a new choice stays a string, and a new kind of object stays a dict. So a returned
model still means the same when it is sent back.
"""

import gc
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, TypeVar, Union

import msgspec
from msgspec import inspect

T = TypeVar("T")
_LARGE_ANSWER = 100_000
_SCALARS: dict[type, tuple[type, ...]] = {
    inspect.NoneType: (type(None),),
    inspect.BoolType: (bool,),
    inspect.IntType: (int,),
    inspect.FloatType: (float, int),
    inspect.StrType: (str,),
    inspect.LiteralType: (str, int, bool, type(None)),
}


def decode(body: Union[bytes, msgspec.Raw], kind: type[T]) -> T:
    """Raises `msgspec.DecodeError` if the body is not JSON, or lacks or mistypes a field that this SDK knows."""
    # A large answer is many small objects without cycles, which the collector would walk again and again.
    pauses = len(body) > _LARGE_ANSWER and gc.isenabled()
    try:
        if pauses:
            gc.disable()
        return msgspec.json.decode(body, type=kind)
    except msgspec.ValidationError:
        rebuilt: T = _build(msgspec.json.decode(body), _type_info(kind), kind.__name__)  # type: ignore[arg-type]
        return rebuilt
    finally:
        if pauses:
            gc.enable()


@cache
def _type_info(kind: type) -> inspect.Type:
    return inspect.type_info(kind)


def _build(value: Any, kind: inspect.Type, where: str) -> Any:
    choices = kind.types if isinstance(kind, inspect.UnionType) else (kind,)
    if isinstance(value, dict):
        structs = [choice for choice in choices if isinstance(choice, inspect.StructType)]
        if structs:
            return _build_struct(value, structs)
    for choice in choices:
        if isinstance(choice, inspect.AnyType) or type(value) in _SCALARS.get(type(choice), ()):
            return value
        if isinstance(value, str) and isinstance(choice, inspect.BytesType):
            return msgspec.convert(value, bytes)
        if isinstance(value, dict) and isinstance(choice, inspect.DictType):
            return {key: _build(item, choice.value_type, where) for key, item in value.items()}
        if isinstance(value, list) and isinstance(choice, inspect.CollectionType):
            return [_build(item, choice.item_type, where) for item in value]
        if isinstance(value, list) and isinstance(choice, inspect.TupleType) and len(value) == len(choice.item_types):
            return tuple(_build(item, item_type, where) for item, item_type in zip(value, choice.item_types))
    raise msgspec.ValidationError(f"{where} holds an unexpected {type(value).__name__}")


def _build_struct(value: dict[str, Any], structs: Sequence[inspect.StructType]) -> Any:
    struct = next((s for s in structs if s.tag_field is None or value.get(s.tag_field, s.tag) == s.tag), None)
    if struct is None:
        return value
    unknown = {key: item for key, item in value.items() if key != struct.tag_field}
    known = {}
    for field in struct.fields:
        where = f"{struct.cls.__name__}.{field.name}"
        if field.encode_name in unknown:
            known[field.name] = _build(unknown.pop(field.encode_name), field.type, where)
        elif field.required:
            raise msgspec.ValidationError(f"{where} is missing")
    return _extended(struct.cls, tuple(unknown), (*known.items(),), (*unknown.values(),))


def _extended(cls: Any, keys: tuple[str, ...], known: tuple[tuple[str, Any], ...], values: tuple[Any, ...]) -> Any:
    if not keys:
        return cls(**dict(known))
    subclass = _subclass(cls, keys)
    return subclass(**dict(known), **dict(zip(subclass.__struct_fields__[-len(keys) :], values)))


@lru_cache(maxsize=1024)
def _subclass(cls: Any, keys: tuple[str, ...]) -> Any:
    """`cls` with a further field for each key."""
    names = [
        key if key.isidentifier() and not key.startswith("_") and not hasattr(cls, key) else f"field_{index}_"
        for index, key in enumerate(keys)
    ]

    def reduce(self: Any) -> Any:
        known = tuple((name, getattr(self, name)) for name in cls.__struct_fields__)
        return _extended, (cls, keys, known, tuple(getattr(self, name) for name in names))

    fields = [(name, Any, msgspec.field(name=key)) for name, key in zip(names, keys)]
    return msgspec.defstruct(cls.__name__, fields, bases=(cls,), kw_only=True, namespace={"__reduce__": reduce})
