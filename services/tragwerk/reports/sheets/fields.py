"""What a Struct declares about its fields, put into the words of a report."""

import re
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple

from markupsafe import Markup
from msgspec import Struct, structs

from tragwerk.openapi import field_descriptions, field_dimensions
from tragwerk.reports.sheets.notation import symbol
from tragwerk.wire.base import Request
from tragwerk.wire.dimensions import Dimension
from tragwerk.wire.loads import Load

_NOT_LISTED = {"units", "warnings", "version", "diagram", "outline"}
_SELF_EVIDENT = {"code", "section", "material", "families", "form", "detail", "id", "kind"}
_SELF_EVIDENT |= {"profiles", "analysis", "theory", "loading"}
_NEEDLESS = re.compile(
    r"null|default|needs? |required with|asks for|left out|in place of|a figure, or|from the left end|^the \w+\.$", re.I
)
_LABELS = {"dead": "Dead loads", "live": "Live loads", "cases": "Further cases", "hold_downs": "Hold-downs"}


class Field(NamedTuple):
    name: str
    label: str
    dimension: Dimension | None
    meaning: str
    default: Any

    def is_unused(self, value: Any) -> bool:
        """Whether the value is absent, empty, or a default of zero or false."""
        return value is None or value in ([], {}) or (not value and value == self.default)


def fields_of(cls: type) -> tuple[Field, ...]:
    """A request's own fields come before those that it shares with others."""
    return _fields_of(cls)


@cache
def _fields_of(cls: Any) -> tuple[Field, ...]:
    dimensions = field_dimensions(cls)
    descriptions = {name: text for name, text in field_descriptions(cls).items() if name not in _SELF_EVIDENT}
    shared = cls.__base__.__struct_fields__ if issubclass(cls, Request | Load) else ()
    return tuple(
        Field(f.name, label(f.name), dimensions.get(f.name), _meaning(descriptions.get(f.name, "")), f.default)
        for f in sorted(structs.fields(cls), key=lambda f: (f.name not in ("id", "label"), f.name in shared))
        if f.name not in _NOT_LISTED
    )


def tag_of(value: Struct) -> str | None:
    tag = value.__struct_config__.tag
    return None if tag is None else str(tag)


def label(name: str) -> Markup:
    return capitalized(symbol(_LABELS.get(name, name)))


def capitalized(text: Markup) -> Markup:
    return text[:1].upper() + text[1:] if text[:2].isascii() and text[:2].isalpha() else text


def _meaning(description: str) -> str:
    """A description without what only a programmer needs."""
    kept = []
    for sentence in filter(None, re.split(r"(?<=\.) ", description)):
        if clauses := list(takewhile(lambda clause: not _NEEDLESS.search(clause), sentence.split("; "))):
            kept.append("; ".join(clauses).removesuffix(".") + ".")
    return re.sub("`(.*?)`", lambda name: name[1].replace("_", " "), " ".join(kept))
