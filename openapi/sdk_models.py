"""Writes the SDK's `models.py`: a Struct for each object of the OpenAPI document."""

from collections.abc import Iterable, Iterator

from reading import Json, calculation_by_request, objects, operations, tag_of
from sdk_syntax import IMPORTS, Annotations, docstring, identifier

# A field of one of these names would hide what the annotations after it, or the base class, need.
_TAKEN = frozenset({"bool", "dict", "float", "int", "list", "str", "tuple", "msgspec", "from_dict", "to_dict", "table"})
_TABLES = ("DisplacementTable", "ReactionTable", "ForceTable", "FoundationTable", "ExtremesTable", "ExtremeArrays")
_BASES = {"NumberArray": "Array", "FrameTablesResponse": "ArrayAnswer", **dict.fromkeys(_TABLES, "ArrayTable")}
"""The models that inherit views of their arrays."""


def models_module(spec: Json) -> str:
    components = spec["components"]["schemas"]
    routes = {name: _route_method(c.path, c.response) for name, c in calculation_by_request(spec).items()}
    answers = {operation.response for operation in operations(spec)}
    classes, needs = {}, {}
    for name, schema in objects(spec).items():
        annotations = Annotations(components, covariant=schema.get("additionalProperties") is False)
        classes[name] = _class(
            name, _BASES.get(name, "Answer" if name in answers else "Model"), schema, annotations
        ) + routes.get(name, "")
        needs[name] = annotations.named
    return "\n".join(
        [
            '"""The requests and responses of the service. Numbers are in the request\'s `units`."""',
            IMPORTS,
            "import builtins",
            "import msgspec",
            "from tragwerk_sdk._arrays import Array, ArrayAnswer, ArrayTable",
            "from tragwerk_sdk._model import Answer, Model",
            *(classes[name] for name in _needed_first(needs, needs, set())),
        ]
    )


def _needed_first(names: Iterable[str], needs: dict[str, list[str]], seen: set[str]) -> Iterator[str]:
    """Depth first, so that a new model moves few others."""
    for name in names:
        if name not in seen:
            seen.add(name)
            yield from _needed_first(needs[name], needs, seen)
            yield name


def _class(name: str, base: str, schema: Json, annotations: Annotations) -> str:
    properties = dict(schema["properties"])
    options = "kw_only=True"
    if tag := tag_of(schema):
        options += f", tag_field={tag[0]!r}, tag={tag[1]!r}"
        del properties[tag[0]]
    if name == "Units":  # An answer states its units in full.
        options += ", omit_defaults=False"
    lines = [f"class {identifier(name)}({base}, {options}):", docstring(schema.get("description") or name, 4), ""]
    for key, field in properties.items():
        lines.append(f"    {_field(key, field, annotations, required=key in schema['required'])}")
        if field.get("description", "").strip():
            lines.append(docstring(field["description"], 4))
    return "\n".join(lines) + "\n"


def _field(key: str, schema: Json, annotations: Annotations, *, required: bool) -> str:
    name, annotation, default = identifier(key, _TAKEN), annotations.of(schema), schema.get("default")
    options = {} if name == key else {"name": repr(key)}
    if required:
        pass
    elif isinstance(default, str | int | float):
        options["default"] = repr(default)
    elif default in ([], {}) and annotation.startswith(("list[", "Sequence[", "dict[", "Mapping[")):
        options["default_factory"] = type(default).__name__
    else:  # None is never sent, which leaves the default to the service.
        options["default"], annotation = "None", annotations.of(schema, optional=True)
    if list(options) == ["default"]:
        return f"{name}: {annotation} = {options['default']}"
    arguments = ", ".join(f"{option}={value}" for option, value in options.items())
    return f"{name}: {annotation} = msgspec.field({arguments})" if options else f"{name}: {annotation}"


def _route_method(path: str, response: str) -> str:
    return f"\n    def _route(self) -> 'tuple[str, type[{response}]]':\n        return {path!r}, {response}\n"
