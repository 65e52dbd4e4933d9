"""The standards' options as columns. They are read from `DesignOptions`, so that a new one needs no code here."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from msgspec import inspect

from tragwerk.sizing.options import DesignOptions

YES_OR_NO = dict.fromkeys(("yes", "true", "1", "y", "x", "ja", "wahr"), True)
YES_OR_NO |= dict.fromkeys(("no", "false", "0", "n", "nein", "falsch"), False)
_IN_WORDS = ("service_class", "load_duration")


class Option(NamedTuple):
    path: tuple[str, ...]
    """Its place within the request's `options`."""
    choices: Mapping[str, Any] | None
    """By their spelling; None for a number."""
    is_whole: bool = False


def _options(struct: inspect.Type, path: tuple[str, ...] = ()) -> Iterator[tuple[str, Option]]:
    assert isinstance(struct, inspect.StructType)
    for field in struct.fields:
        assert isinstance(field.type, inspect.UnionType)
        kind, here = field.type.types[0], (*path, field.name)
        kind = kind.type if isinstance(kind, inspect.Metadata) else kind
        name = field.name.replace("_", " ") if field.name in _IN_WORDS else " ".join(here)
        if isinstance(kind, inspect.StructType):
            yield from _options(kind, here)
        elif isinstance(kind, inspect.BoolType):
            yield name, Option(here, YES_OR_NO)
        elif isinstance(kind, inspect.LiteralType) and isinstance(kind.values[0], str):
            # A spreadsheet makes the number 6.1 of 6.10.
            shortened = {"6.1": "6.10"} if "6.10" in kind.values else {}
            yield name, Option(here, {str(value): value for value in kind.values} | shortened)
        else:
            yield name, Option(here, None, is_whole=isinstance(kind, inspect.LiteralType))


OPTIONS = dict(_options(inspect.type_info(DesignOptions)))
"""By their column."""
