"""Turns the rows of the table into the paths of an OpenAPI document."""

import json
from collections.abc import Sequence
from typing import Any

import msgspec

from tragwerk import __version__
from tragwerk.openapi.fixed_routes import BatchAnswerLine, BatchLine, Health
from tragwerk.openapi.schemas import Json, Schemas
from tragwerk.wire.base import Notice
from tragwerk.wire.errors import STATUS_AND_TITLE, Problem
from tragwerk.wire.routes import Calculation, Export, Import, Lookup, Route

_INTRODUCTION = """Section selection, truss forces and bridge analysis. An answer depends on nothing but its request.

Numbers are in the request's `units`: by default m, kN, mm for sections, MPa, and mm for displacements. Each field's \
description names its unit in terms of those five: `length`, `force`, `section`, `stress` and `displacement`. \
Global Z is up. An unknown field is refused, never ignored. Read the `warnings` of every answer."""
_TEXT = {"type": "string"}
_FILE = {"type": "string", "format": "binary"}
_PARAMETERS: dict[str, Json] = {
    "format": {
        "name": "format",
        "in": "query",
        "description": "`svg` answers with the drawing, `html` with a self-contained report. `Accept` does the same.",
        "schema": {"enum": ["json", "svg", "html"], "type": "string", "default": "json"},
    },
    "title": {"name": "title", "in": "query", "description": "The heading of a drawing or report.", "schema": _TEXT},
    "detail": {
        "name": "detail",
        "in": "query",
        "description": "How much a report shows: `brief` has each check in a line, and only the governing ones in "
        "full. The default is `full`, but for a package.",
        "schema": {"enum": ["full", "brief"], "type": "string"},
    },
}
_IMPORT_FORMAT = _PARAMETERS["format"] | {
    "description": "`svg` answers with a drawing of what was read, and `html` with a self-contained report."
}
_HEADERS = {
    "X-Request-ID": {"description": "The id under which the service logged the request.", "schema": _TEXT},
    "Retry-After": {"description": "Seconds to wait before trying again.", "schema": {"type": "integer"}},
    "Tragwerk-Warnings": {
        "description": "The export's warnings: a JSON list of `code` and `message`.",
        "schema": _TEXT,
    },
}
_SECURITY = {
    "apiKey": {"type": "http", "scheme": "bearer", "description": "Needed only if the service was started with keys."}
}
_ANY_REFUSAL = [400, 401, 403, 413, 415, 422, 500, 503, 504]


def describe(routes: Sequence[Route]) -> Json:
    """The OpenAPI document of a service with these rows."""
    bodies = [getattr(route, role) for route in routes for role in ("request", "response") if hasattr(route, role)]
    schemas = Schemas([*bodies, Notice, Problem, Health, BatchLine, BatchAnswerLine])
    paths = {route.path: _path_item(route, schemas) for route in routes}
    paths["/v1/batch"] = {"post": _batch(routes, schemas)}
    paths["/health"] = {"get": _health(schemas)}
    document = {
        "openapi": "3.1.0",
        "info": {"title": "tragwerk", "version": __version__, "description": _INTRODUCTION},
        "security": [{}, {"apiKey": []}],
        "paths": paths,
        "components": {
            "schemas": schemas.components,
            "parameters": _PARAMETERS | {"importFormat": _IMPORT_FORMAT},
            "headers": _HEADERS,
            "responses": _problems(schemas),
            "securitySchemes": _SECURITY,
        },
    }
    # A copy in plain JSON types, which shares nothing with the table's examples.
    plain: Json = msgspec.json.decode(msgspec.json.encode(document))
    return plain


def _path_item(route: Route, schemas: Schemas) -> Json:
    operation: Json = {"operationId": route.name, "tags": [route.name.partition(".")[0]], "summary": route.summary}
    if route.description:
        operation["description"] = route.description
    if isinstance(route, Lookup | Import):
        operation["parameters"] = _query_parameters(route)
    else:
        content = {"schema": schemas.reference(route.request), "example": dict(route.example)}
        operation["requestBody"] = _body("application/json", content)
    if isinstance(route, Export):
        answer = _answer({route.media_type: {"schema": _FILE}}, "Tragwerk-Warnings")
    else:
        answer = _answer({"application/json": {"schema": schemas.reference(route.response)}})
    if isinstance(route, Import):
        operation["requestBody"] = _body("application/octet-stream", {"schema": _FILE})
        operation["parameters"] += [{"$ref": f"#/components/parameters/{name}"} for name in ("importFormat", "title")]
    if isinstance(route, Calculation):
        operation["parameters"] = [{"$ref": f"#/components/parameters/{name}"} for name in _PARAMETERS]
    if isinstance(route, Calculation | Import):
        answer["content"] |= {"image/svg+xml": {"schema": _TEXT}, "text/html": {"schema": _TEXT}}
    own = [404] if isinstance(route, Lookup) else [] if isinstance(route, Calculation) else [501]
    operation["responses"] = _responses(answer, [*_ANY_REFUSAL, *own])
    return {"get" if isinstance(route, Lookup) else "post": operation}


def _query_parameters(route: Lookup[Any, Any] | Import[Any, Any]) -> list[Json]:
    query = Schemas([route.query]).schema(route.query)
    parameters = []
    for name, schema in query["properties"].items():
        parameter = {
            "name": name,
            "in": "path" if f"{{{name}}}" in route.path else "query",
            "description": schema.pop("description"),
            "required": name in query["required"] or f"{{{name}}}" in route.path,
            "schema": _as_text_allows(schema),
        }
        if parameter["schema"].get("type") == "array":
            parameter |= {"style": "form", "explode": False}
        if name in route.example:
            example = route.example[name]
            parameter["example"] = _typed_example(example, parameter["schema"]) if isinstance(example, str) else example
        parameters.append(parameter)
    return parameters


def _as_text_allows(schema: Json) -> Json:
    """The schema without null and objects, which a query string cannot hold."""
    if schema.get("default") is None:
        schema.pop("default", None)
    choices = [choice for choice in schema.pop("anyOf", []) if choice.get("type") != "null" and "$ref" not in choice]
    if len(choices) > 1:
        return {"anyOf": choices, **schema}
    return {**choices[0], **schema} if choices else schema


def _typed_example(text: str, schema: Json) -> Any:
    if schema.get("type") == "array":
        return [_typed_example(item, schema.get("items", {})) for item in text.split(",")]
    return json.loads(text) if schema.get("type") in ("number", "integer", "boolean") else text


def _batch(routes: Sequence[Route], schemas: Schemas) -> Json:
    calculations = [route for route in routes if isinstance(route, Calculation)]
    lines = [{"id": route.name, "path": route.path, "request": dict(route.example)} for route in calculations[:2]]
    example = "".join(json.dumps(line) + "\n" for line in lines)
    request = {"schema": _TEXT, "x-itemSchema": schemas.reference(BatchLine), "example": example}
    answer = {"schema": _TEXT, "x-itemSchema": schemas.reference(BatchAnswerLine)}
    return {
        "operationId": "batch",
        "tags": ["service"],
        "summary": "Run many calculations",
        "description": "The body is JSON Lines, each a `BatchLine`. The answer has a `BatchAnswerLine` for each, in "
        "the same order. A bad line never spoils the others.",
        "requestBody": _body("application/x-ndjson", request),
        "responses": _responses(_answer({"application/x-ndjson": answer}), _ANY_REFUSAL),
    }


def _health(schemas: Schemas) -> Json:
    return {
        "operationId": "health",
        "tags": ["service"],
        "summary": "Ask whether the service can calculate",
        "security": [],
        "responses": _responses(_answer({"application/json": {"schema": schemas.reference(Health)}}), [503]),
    }


def _body(media_type: str, content: Json) -> Json:
    return {"required": True, "content": {media_type: content}}


def _answer(content: Json, *headers: str) -> Json:
    return {"description": "The answer.", "headers": _headers(*headers), "content": content}


def _headers(*names: str) -> Json:
    return {name: {"$ref": f"#/components/headers/{name}"} for name in ("X-Request-ID", *names)}


def _responses(answer: Json, statuses: list[int]) -> Json:
    problems = {str(status): {"$ref": f"#/components/responses/Problem{status}"} for status in sorted(statuses)}
    return {"200": answer, **problems}


def _problems(schemas: Schemas) -> Json:
    meanings: dict[int, list[str]] = {}
    for code, (status, title) in STATUS_AND_TITLE.items():
        meanings.setdefault(status, []).append(f"{title} (`{code}`).")
    return {
        f"Problem{status}": {
            "description": " ".join(sentences),
            "headers": _headers("Retry-After") if status == 503 else _headers(),
            "content": {"application/problem+json": {"schema": schemas.reference(Problem)}},
        }
        for status, sentences in meanings.items()
    }
