"""JSON Schemas of the Structs: msgspec's own, with each field's description and dimension added."""

from collections.abc import Iterable
from typing import Any

import msgspec
from msgspec import inspect

from tragwerk.openapi.descriptions import class_description, field_descriptions
from tragwerk.openapi.dimensions import dimension_label, dimension_sentence, parts
from tragwerk.wire.base import Request

Json = dict[str, Any]
_PREFIX = "#/components/schemas/"


class Schemas:
    """The schemas of some Structs, and of all Structs within them."""

    def __init__(self, roots: Iterable[type]) -> None:
        structs = structs_within(roots)
        references, components = msgspec.json.schema_components(list(structs), ref_template=_PREFIX + "{name}")
        self.components: Json = dict(sorted(components.items()))
        self._references = dict(zip(structs, references, strict=True))
        for cls, struct in structs.items():
            _annotate(self.schema(cls), struct)
            base = cls.__mro__[1]
            if issubclass(base, Request) and base in structs and _required(struct) == _required(structs[base]):
                self.schema(cls)["x-extends"] = self._references[base]["$ref"].removeprefix(_PREFIX)

    def reference(self, cls: type) -> Json:
        return dict(self._references[cls])

    def schema(self, cls: type) -> Json:
        schema: Json = self.components[self._references[cls]["$ref"].removeprefix(_PREFIX)]
        return schema


def structs_within(roots: Iterable[type]) -> dict[type, inspect.StructType]:
    found: dict[type, inspect.StructType] = {}
    pending = list(inspect.multi_type_info(list(roots)))
    while pending:
        kind = pending.pop()
        if not isinstance(kind, inspect.StructType):
            pending.extend(parts(kind))
        elif kind.cls not in found:
            found[kind.cls] = kind
            pending.extend(field.type for field in kind.fields)
    return found


def _required(struct: inspect.StructType) -> set[str]:
    return {field.name for field in struct.fields if field.required}


def _annotate(schema: Json, struct: inspect.StructType) -> None:
    schema["description"] = class_description(struct.cls)
    if struct.array_like:
        return
    if struct.tag_field:
        schema["x-tag-field"] = struct.tag_field
        schema["properties"][struct.tag_field]["description"] = "Says which kind of object this is."
    descriptions = field_descriptions(struct.cls)
    always_sent = not struct.forbid_unknown_fields and not struct.cls.__struct_config__.omit_defaults
    for field in struct.fields:
        entry = schema["properties"][field.encode_name]
        entry["description"] = descriptions.get(field.name, "")
        if label := dimension_label(field.type):
            entry["description"] += f" {dimension_sentence(label)}"
            entry["x-dimension"] = label
        if always_sent and "default" in entry:
            del entry["default"]
            schema["required"].append(field.encode_name)
