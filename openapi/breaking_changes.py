"""Finds the changes of an OpenAPI document that would break a caller written against the earlier one."""

import math
from collections.abc import Iterator

from reading import Json, choices, referenced

_LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


def breaking_changes(old: Json, new: Json) -> Iterator[str]:
    """Each argument holds a document's `paths` beside its components."""
    requests, responses = _Comparison(old, new, request=True), _Comparison(old, new, request=False)
    for path, item in old["paths"].items():
        for method, before in item.items():
            where = f"{method.upper()} {path}"
            after = new["paths"].get(path, {}).get(method)
            if after is None:
                yield f"{where} is removed"
                continue
            yield from requests.objects(_as_object(before, old), _as_object(after, new), where)
            yield from requests.content(before.get("requestBody", {}), after.get("requestBody", {}), where)
            yield from responses.content(before["responses"]["200"], after["responses"]["200"], f"{where} answer")
    for name, before in old["responses"].items():
        yield from responses.content(before, new["responses"].get(name, {}), name)


def _as_object(operation: Json, surface: Json) -> Json:
    """An operation's parameters, as if they were the fields of a request."""
    listed = [surface["parameters"][referenced(p)] if "$ref" in p else p for p in operation.get("parameters", [])]
    return {
        "properties": {parameter["name"]: parameter["schema"] for parameter in listed},
        "required": [parameter["name"] for parameter in listed if parameter.get("required")],
    }


class _Comparison:
    """A request must still accept what it accepted. A response must still hold what it held, in the same types."""

    def __init__(self, old: Json, new: Json, *, request: bool) -> None:
        self.old, self.new, self.request = old["schemas"], new["schemas"], request
        self.compared: set[tuple[str, str]] = set()

    def content(self, before: Json, after: Json, where: str) -> Iterator[str]:
        for media_type, old in before.get("content", {}).items():
            new = after.get("content", {}).get(media_type)
            if new is None:
                yield f"{where}: {media_type} is removed"
            else:
                yield from self.schemas(
                    old.get("x-itemSchema", old["schema"]), new.get("x-itemSchema", new["schema"]), where
                )

    def objects(self, before: Json, after: Json, where: str) -> Iterator[str]:
        for name, schema in before["properties"].items():
            if name in after["properties"]:
                yield from self.schemas(schema, after["properties"][name], f"{where}.{name}")
            else:
                yield f"{where}.{name} is removed"
        was, now = set(before["required"]), set(after["required"])
        if self.request:
            yield from (f"{where}.{name} is now required" for name in sorted(now - was))
        else:
            yield from (
                f"{where}.{name} may now be absent" for name in sorted((was - now) & after["properties"].keys())
            )

    def schemas(self, before: Json, after: Json, where: str) -> Iterator[str]:
        if before.get("x-dimension") not in (None, after.get("x-dimension")):
            yield f"{where} has another dimension"
        if self.request and before.get("default") not in (None, after.get("default")):
            yield f"{where} has another default"
        old, new = _by_kind(before, self.old), _by_kind(after, self.new)
        for kind, choice in old.items():
            wider = new.get("number") if kind == "integer" and self.request else None
            match = new.get(kind, wider or new.get("any"))
            if match is not None:
                yield from self._choice(choice, match, where)
            elif self.request or kind != "null":
                yield f"{where} is no longer {kind}"
        if not self.request and "any" not in old:
            # The SDK keeps a new kind of tagged object as a dict, but only where it expects an object.
            added = [kind for kind in new if kind.partition(" ")[0] not in {known.partition(" ")[0] for known in old}]
            yield from (f"{where} may now be {kind}" for kind in added)

    def _choice(self, before: Json, after: Json, where: str) -> Iterator[str]:
        if "$ref" in before and "$ref" in after:
            pair = referenced(before), referenced(after)
            if pair not in self.compared:
                self.compared.add(pair)
                yield from self.objects(self.old[pair[0]], self.new[pair[1]], pair[0])
            return
        if "enum" in after and (self.request or "enum" in before):
            lost = [value for value in before.get("enum", ["any value"]) if value not in after["enum"]]
            yield from (f"{where} no longer allows {value}" for value in lost)
        if self.request:
            yield from (f"{where} has a narrower {name}" for name in _narrowed(before, after))
        for key in ("items", "additionalProperties"):
            if isinstance(before.get(key), dict) and isinstance(after.get(key), dict):
                yield from self.schemas(before[key], after[key], f"{where}[]")
        for index, pair_of_items in enumerate(
            zip(before.get("prefixItems", []), after.get("prefixItems", []), strict=False)
        ):
            yield from self.schemas(*pair_of_items, f"{where}[{index}]")


def _narrowed(before: Json, after: Json) -> Iterator[str]:
    for names, sign in ((_LOWER_BOUNDS, 1), (_UPPER_BOUNDS, -1)):
        for name in names:
            # `x > 0` may become `x >= 0`.
            exclusive: float = before.get(f"exclusive{name.title()}", -sign * math.inf)
            if name in after and sign * after[name] > sign * before.get(name, exclusive):
                yield name
    yield from (name for name in ("pattern", "multipleOf") if after.get(name) not in (None, before.get(name)))


def _by_kind(schema: Json, components: Json) -> dict[str, Json]:
    """The members of a union by what tells them apart: their JSON type, and an object's tag."""
    members = {}
    for choice in choices(schema):
        target = components[referenced(choice)] if "$ref" in choice else choice
        if "x-tag-field" in target:
            members[f"object {target['properties'][target['x-tag-field']]['enum'][0]}"] = choice
        elif "enum" in target:
            members["string" if isinstance(target["enum"][0], str) else "integer"] = target
        elif target.get("type") == "object":
            members["object" if "properties" in target else "mapping"] = choice
        else:
            members[target.get("type", "any")] = target
    return members
