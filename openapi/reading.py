"""Reads the operations and schemas of the OpenAPI document, for the generators of every language."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]
# The clients' batches have types of their own.
_UNUSED = ("BatchLine", "BatchAnswerLine")


@dataclass(frozen=True)
class Operation:
    kind: str
    path: str
    resource: str
    verb: str
    text: str
    parameters: list[Json]
    request: str
    """The name of the model that it takes; empty if it takes none."""
    response: str
    """The name of the model that it answers; empty for a file."""
    also_takes: str
    """The name of the model to which `request` only adds optional fields; mostly empty."""


def operations(spec: Json) -> Iterator[Operation]:
    """The operations named `resource.verb`. The clients themselves have the others."""
    for path, item in spec["paths"].items():
        for method, operation in item.items():
            resource, _, verb = operation["operationId"].partition(".")
            request, response = _model(operation.get("requestBody")), _model(operation["responses"]["200"])
            posted = "calculation" if request and response else "download" if request else "upload"
            text = "\n\n".join(filter(None, [operation["summary"].rstrip(".") + ".", operation.get("description")]))
            parameters = [parameter for parameter in operation.get("parameters", []) if "$ref" not in parameter]
            if verb:
                base = spec["components"]["schemas"].get(request, {}).get("x-extends", "")
                kind = "lookup" if method == "get" else posted
                yield Operation(kind, path, resource, verb, text, parameters, request, response, base)


def by_resource(spec: Json) -> dict[str, list[Operation]]:
    resources: dict[str, list[Operation]] = {}
    for operation in operations(spec):
        resources.setdefault(operation.resource, []).append(operation)
    return resources


def calculation_by_request(spec: Json) -> dict[str, Operation]:
    """The calculation of each model that only one takes. Such a request knows its route in a batch."""
    calculations = [operation for operation in operations(spec) if operation.kind == "calculation"]
    uses = Counter(operation.request for operation in calculations)
    return {operation.request: operation for operation in calculations if uses[operation.request] == 1}


def objects(spec: Json) -> dict[str, Json]:
    """The schemas that become classes, by name."""
    schemas: dict[str, Json] = spec["components"]["schemas"]
    return {name: schema for name, schema in schemas.items() if "properties" in schema and name not in _UNUSED}


def tag_of(schema: Json) -> tuple[str, str] | None:
    """The field and the value that say which kind of object this is, if it is a tagged one."""
    field = schema.get("x-tag-field")
    return (field, schema["properties"][field]["enum"][0]) if field else None


def referenced(schema: Json) -> str:
    """The name of the component that a `$ref` points to."""
    name: str = schema["$ref"].rpartition("/")[2]
    return name


def choices(schema: Json) -> list[Json]:
    """The members of a union, however it is nested; any other schema by itself."""
    return [inner for choice in schema["anyOf"] for inner in choices(choice)] if "anyOf" in schema else [schema]


def _model(message: Json | None) -> str:
    content = (message or {}).get("content", {}).get("application/json")
    return referenced(content["schema"]) if content else ""
