"""The document as OpenAPI 3.0, in the forms that stock client generators take."""

import json
import re
from collections import Counter
from typing import Any

Json = dict[str, Any]
_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}
_BOUNDS = {"exclusiveMinimum": "minimum", "exclusiveMaximum": "maximum"}
_REBUILT = {"anyOf", "default", "discriminator", "prefixItems", "propertyNames", "title", *_BOUNDS}


def portable(document: Json, *, plain: bool = False) -> Json:
    """The same routes, answered in JSON alone, with schemas that say the same in simpler terms.

    `plain` is for languages without unions and with capitalised members, such as C# and Java. There a value of
    several types is any value, a choice is text, and of two fields that differ only in case the second is unknown.
    """
    converter = _Converter(plain)
    components = document["components"]
    schemas = {name: converter.schema(schema) for name, schema in components["schemas"].items()}
    paths = {
        path: {method: converter.operation(operation) for method, operation in item.items()}
        for path, item in document["paths"].items()
    }
    shared = {name: part for name, part in components.items() if name != "parameters"}
    return {**document, "openapi": "3.0.3", "paths": paths, "components": {**shared, "schemas": schemas}}


class _Converter:
    def __init__(self, plain: bool) -> None:
        self._plain = plain

    def operation(self, operation: Json) -> Json:
        """The operation without drawings and reports, which would make the type of every answer "or text"."""
        own = [parameter for parameter in operation.get("parameters", []) if "$ref" not in parameter]
        answer = operation["responses"]["200"]
        content = {kind: entry for kind, entry in answer["content"].items() if kind == "application/json"}
        converted = {
            **operation,
            "parameters": [{**parameter, "schema": self.schema(parameter["schema"])} for parameter in own],
            "responses": {**operation["responses"], "200": {**answer, "content": content or answer["content"]}},
        }
        if self._plain:  # Generators make a class of the part before an underscore.
            resource, _, verb = operation["operationId"].rpartition(".")
            converted["operationId"] = f"{resource or 'service'}_{verb.title().replace('_', '')}"
        return converted

    def schema(self, schema: Json) -> Json:
        converted = {key: value for key, value in schema.items() if key not in _REBUILT}
        for exclusive, bound in _BOUNDS.items():
            if exclusive in schema:
                converted |= {bound: schema[exclusive], exclusive: True}
        has_default = schema.get("default") not in (None, [], {})
        if has_default and self._plain and "anyOf" not in schema:  # Or else a class would send 0 or false.
            converted["default"] = schema["default"]
        elif has_default and "default" not in schema.get(
            "description", ""
        ):  # TypeScript's generators would require it.
            sentence = f"The default is `{json.dumps(schema['default'])}`."
            converted["description"] = f"{schema.get('description', '')} {sentence}".strip()
        if converted.pop("contentEncoding", None):
            converted["format"] = "byte"
        if "enum" in schema:
            converted = self._choice(converted)
        if "prefixItems" in schema:
            converted["items"] = self._union(schema["prefixItems"], {})
        elif schema.get("type") == "array":
            converted["items"] = self.schema(schema.get("items", {}))
        if isinstance(schema.get("additionalProperties"), dict):
            converted["additionalProperties"] = self.schema(schema["additionalProperties"])
        if "properties" in schema:
            converted = self._object(converted)
        if "anyOf" in schema:
            converted = self._union(schema["anyOf"], schema) | converted
        # In 3.0, whatever stands beside a reference is ignored.
        if "$ref" in converted and len(converted) > 1:
            converted["allOf"] = [{"$ref": converted.pop("$ref")}]
        return converted

    def _choice(self, schema: Json) -> Json:
        values = [value for value in schema["enum"] if value is not None]
        kinds = {_TYPES[type(value)] for value in values}
        typed = schema | ({"type": kinds.pop()} if len(kinds) == 1 else {})
        if len(values) < len(schema["enum"]):
            typed["nullable"] = True
        if self._plain:  # A generated enum would send `EN1993_1_1`, and cannot hold both `X` and `x`.
            del typed["enum"]
            typed["description"] = f"{schema.get('description', '')} Choices: {', '.join(map(str, values))}.".strip()
        return typed

    def _object(self, schema: Json) -> Json:
        properties, uses = {}, Counter[str]()
        for key, field in schema["properties"].items():
            uses[_member_name(key)] += 1
            if not self._plain or uses[_member_name(key)] == 1:
                properties[key] = self.schema(field)
        converted = {key: value for key, value in schema.items() if key != "required"} | {"properties": properties}
        if required := [key for key in schema["required"] if key in properties]:
            converted["required"] = required
        if self._plain and (tag := schema.get("x-tag-field")):
            properties[tag]["default"] = schema["properties"][tag]["enum"][0]
        if len(properties) < len(schema["properties"]):
            converted["additionalProperties"] = True
        return converted

    def _union(self, members: list[Json], holder: Json) -> Json:
        flat = [inner for member in members for inner in member.get("anyOf", [member])]
        present = [self.schema(member) for member in flat if member.get("type") != "null"]
        distinct = [member for index, member in enumerate(present) if member not in present[:index]]
        nullable = {"nullable": True} if len(present) < len(flat) else {}
        if len(distinct) == 1:
            return distinct[0] | nullable
        if self._plain:
            return nullable
        if "discriminator" in holder and all("$ref" in member for member in distinct):
            return {"oneOf": distinct, "discriminator": holder["discriminator"], **nullable}
        return {"anyOf": distinct, **nullable}


def _member_name(name: str) -> str:
    """The name as generators spell it in PascalCase."""
    return "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))
