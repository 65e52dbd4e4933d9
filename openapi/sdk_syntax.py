"""Spells names, schemas and descriptions as Python 3.9."""

import keyword
import re
import textwrap

from reading import Json, choices, referenced

IMPORTS = """
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Optional, Union, overload
"""
_SCALARS = {"string": "str", "integer": "int", "number": "float", "boolean": "bool", "null": "None"}
_WIDTH = 116


def identifier(name: str, taken: frozenset[str] = frozenset()) -> str:
    name = re.sub(r"\W", "_", name)
    name = f"n{name}" if name[0].isdigit() else name
    return f"{name}_" if keyword.iskeyword(name) or name in taken else name


def docstring(text: str, indent: int) -> str:
    """An indented docstring. A paragraph keeps its own indentation, and hangs below it."""
    margin = " " * indent
    text = '"""' + text.replace("\\", "\\\\").replace('"""', "'''").strip()
    lines = []
    for line in text.split("\n"):
        hanging = " " * 8 if line.startswith(" ") else ""
        wrapped = textwrap.wrap(line, _WIDTH - indent, subsequent_indent=hanging, break_on_hyphens=False)
        lines += [margin + part for part in wrapped] or [""]
    end = '"""' if len(lines) == 1 and not text.endswith('"') else f'\n{margin}"""'
    return "\n".join(lines) + end


class Annotations:
    """Spells schemas as type annotations, and notes which models they name."""

    def __init__(self, components: Json, prefix: str = "", *, covariant: bool = False) -> None:
        self.components = components
        self.prefix = prefix
        self.covariant = covariant
        """Whether a list of a union is a Sequence, which accepts a caller's list of just one of its members."""
        self.named: list[str] = []

    def of(self, schema: Json, *, optional: bool = False) -> str:
        members = list(dict.fromkeys(self._single(choice) for choice in choices(schema)))
        present = [member for member in members if member != "None"]
        if not present or "Any" in present:
            return "Any" if present else "None"
        if not optional and present == members:
            return present[0] if len(present) == 1 else f"Union[{', '.join(present)}]"
        return f"Optional[{present[0]}]" if len(present) == 1 else f"Union[{', '.join(present)}, None]"

    def _single(self, schema: Json) -> str:
        if "$ref" in schema:
            name = referenced(schema)
            if "properties" not in self.components[name]:
                return self.of(self.components[name])
            self.named.append(name)
            return self.prefix + identifier(name)
        if "enum" in schema or "const" in schema:
            return f"Literal[{', '.join(map(repr, schema.get('enum', [schema.get('const')])))}]"
        if "prefixItems" in schema:
            return f"tuple[{', '.join(map(self.of, schema['prefixItems']))}]"
        if schema.get("type") == "array":
            item = self.of(schema.get("items", {}))
            return f"{'Sequence' if self._widens(item) else 'list'}[{item}]"
        if schema.get("type") == "object":
            value = self.of(schema.get("additionalProperties", {}))
            return f"{'Mapping' if self._widens(value) else 'dict'}[str, {value}]"
        if schema.get("contentEncoding") == "base64":
            return "builtins.bytes"  # A field may be called `bytes`.
        if schema.get("contentEncoding") == "base64":
            return "bytes"
        return _SCALARS.get(schema.get("type", ""), "Any")

    def _widens(self, item: str) -> bool:
        return self.covariant and item.startswith(("Union[", "Optional[", "Sequence["))
