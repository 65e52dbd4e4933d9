"""Spells names, schemas and descriptions as C# 12."""

import json
import re
import textwrap
from dataclasses import dataclass
from xml.sax.saxutils import escape

from reading import Json, choices, referenced, tag_of

_SCALARS = {"string": "string", "integer": "int", "number": "double", "boolean": "bool"}
_OF_LITERALS = {str: "string", int: "integer", float: "number", bool: "boolean"}
_SHORT_WORDS = {"at", "by", "id", "in", "is", "no", "of", "on", "to", "up"}
_GREEK = re.compile(r"(alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|rho|sigma|tau|phi|chi|psi|omega)\d*")
_KEYWORDS = re.compile(
    "abstract|as|base|bool|break|byte|case|catch|char|checked|class|const|continue|decimal|default|delegate|do|double|"
    "else|enum|event|explicit|extern|false|finally|fixed|float|for|foreach|goto|if|implicit|in|int|interface|internal|"
    "is|lock|long|namespace|new|null|object|operator|out|override|params|private|protected|public|readonly|ref|return|"
    "sbyte|sealed|short|sizeof|stackalloc|static|string|struct|switch|this|throw|true|try|typeof|uint|ulong|unchecked|"
    "unsafe|ushort|using|virtual|void|volatile|while"
)
# The document does not name its unions of tagged objects. Each is called after a member that it will always have.
_FAMILIES = {
    "RectangleSection": "Section",
    "SuspensionTemperature": "SuspensionLoad",
    "BeamPointLoad": "BeamLoad",
    "NodeLoad": "FrameLoad",
    "RuleNodeLoad": "RuleLoad",
    "ChordLineLoad": "TrussLoad",
}
_WORDS = {"string": "Text", "long": "Integer", "int": "Integer", "double": "Number", "bool": "Flag"}
_WIDTH = 116


def pascal_case(name: str) -> str:
    spelled = "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))
    return f"N{spelled}" if spelled[:1].isdigit() else spelled


def is_symbol(name: str) -> bool:
    """Whether a field is named by a symbol, such as `iy`, `Iy` or `gamma_M1`, whose case has a meaning."""
    first = re.split(r"[\W_]", name)[0]
    is_short = len(first.rstrip("0123456789")) <= 2 and first not in _SHORT_WORDS
    return name.isidentifier() and (is_short or not first.islower() or _GREEK.fullmatch(first) is not None)


def escaped(name: str) -> str:
    return f"@{name}" if _KEYWORDS.fullmatch(name) else name


def literal(value: str | float | bool) -> str:
    return json.dumps(value)


def comment(tag: str, text: str, indent: int, attributes: str = "") -> str:
    """An XML documentation comment, in which Markdown's `code` is marked as such."""
    content = re.sub(r"`([^`]+)`", r"<c>\1</c>", escape(" ".join(text.split())))
    lines = textwrap.wrap(
        f"<{tag}{attributes}>{content}</{tag}>", _WIDTH - indent, break_on_hyphens=False, break_long_words=False
    )
    return "\n".join(f"{' ' * indent}/// {line}" for line in lines)


def allowed_values(schema: Json) -> str:
    """A sentence with the choices of a field or of its items, led by a space; empty if it has none."""
    holders = [inner for choice in choices(schema) for inner in (choice, *choices(choice.get("items") or {}))]
    values = [f"`{value}`" for holder in holders for value in holder.get("enum", ()) if value is not None]
    return f" Choices: {', '.join(values)}." if values else ""


@dataclass(frozen=True)
class Alternative:
    """One of the types that a value may have."""

    type: str
    json_type: str
    """The JSON Schema type by which an answer shows that it is this one; empty for any."""
    tag: tuple[str, str] | None = None


class Types:
    """Spells schemas as types, and notes the unions that they need."""

    def __init__(self, components: Json) -> None:
        self._components = components
        self.unions: dict[str, tuple[Alternative, ...]] = {}

    def of(self, schema: Json) -> str:
        """The type, with a question mark if it may be null."""
        members = self._flattened(schema)
        found = list(dict.fromkeys(self._alternative(member) for member in members if member.get("type") != "null"))
        if not found or any(not alternative.json_type for alternative in found):
            return "JsonNode?"
        if any(alternative.type == "double" for alternative in found):
            found = [alternative for alternative in found if alternative.type != "int"]
        is_nullable = any(member.get("type") == "null" or None in member.get("enum", ()) for member in members)
        return (found[0].type if len(found) == 1 else self._union(found)) + "?" * is_nullable

    def _flattened(self, schema: Json) -> list[Json]:
        """The members of a union, with the components that are no classes written out."""
        members = []
        for choice in choices(schema):
            target = self._components[referenced(choice)] if "$ref" in choice else None
            members += [choice] if target is None or "properties" in target else self._flattened(target)
        return members

    def _alternative(self, schema: Json) -> Alternative:
        if "$ref" in schema:
            return Alternative(referenced(schema), "object", tag_of(self._components[referenced(schema)]))
        kinds = {_OF_LITERALS[type(value)] for value in schema.get("enum", ()) if value is not None}
        kind: str = kinds.pop() if len(kinds) == 1 else schema.get("type", "")
        if kind == "array":
            items = {"anyOf": schema["prefixItems"]} if "prefixItems" in schema else schema.get("items") or {}
            return Alternative(f"List<{self.of(items)}>", kind)
        if kind == "object":
            return Alternative(f"Dictionary<string, {self.of(schema.get('additionalProperties') or {})}>", kind)
        if schema.get("contentEncoding") == "base64":
            return Alternative("byte[]", kind)
        return Alternative(_SCALARS.get(kind, "JsonNode"), kind)

    def _union(self, found: list[Alternative]) -> str:
        # The ids of CAD elements do not fit into 32 bits.
        members = tuple(Alternative("long", "integer") if member.type == "int" else member for member in found)
        tagged = [member.type for member in members if member.tag]
        words = [_word(member.type) for member in members if not member.tag]
        words += [next((f for key, f in _FAMILIES.items() if key in tagged), f"Any{tagged[0]}")] if tagged else []
        name = "Id" if set(words) == {"Text", "Integer"} else "Or".join(words)
        while name in self._components or set(self.unions.setdefault(name, members)) != set(members):
            name += f"Or{_word(members[-1].type)}"
        return name


def _word(type: str) -> str:
    if match := re.fullmatch(r"(List)<(.*)>|(Dictionary)<string, (.*)>", type):
        return _word(match[2] or match[4]) + (match[1] or match[3])
    return _WORDS.get(type.rstrip("?"), type.rstrip("?"))
