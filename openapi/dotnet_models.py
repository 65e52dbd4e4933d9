"""Writes the C# client's `Models.g.cs`: a record for each object of the OpenAPI document, and for each union."""

from collections import Counter

from dotnet_syntax import Alternative, Types, allowed_values, comment, escaped, is_symbol, literal, pascal_case
from reading import Json, Operation, calculation_by_request, objects, tag_of

_HEAD = """#nullable enable
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tragwerk.Sdk.Models;
"""
# What every record has, or inherits from `Model`.
_TAKEN = {"Clone", "EqualityContract", "Equals", "FromJson", "GetHashCode", "GetType", "ToJson", "ToString", "Unknown"}
_VALUE_KINDS = {
    "string": "JsonValueKind.String",
    "integer": "JsonValueKind.Number",
    "number": "JsonValueKind.Number",
    "boolean": "JsonValueKind.True or JsonValueKind.False",
    "array": "JsonValueKind.Array",
    "object": "JsonValueKind.Object",
}


def models_file(spec: Json) -> str:
    types, routes = Types(spec["components"]["schemas"]), calculation_by_request(spec)
    records = [_record(name, schema, types, routes.get(name)) for name, schema in objects(spec).items()]
    return "\n".join([_HEAD, *records, *(_union(name, members) for name, members in sorted(types.unions.items()))])


def _record(name: str, schema: Json, types: Types, route: Operation | None) -> str:
    names, tag = _property_names(name, list(schema["properties"])), tag_of(schema)
    members = []
    for key, field in schema["properties"].items():
        if tag and key == tag[0]:
            declaration = f"[JsonPropertyName({literal(key)})]\n    public string {names[key]} => {literal(tag[1])};"
            members.append(f"{comment('summary', f'The kind of object: `{tag[1]}`.', 4)}\n    {declaration}")
        else:
            members.append(_property(key, names[key], field, types.of(field), required=key in schema["required"]))
    bases = "Model"
    if route:
        bases += f", ICalculation<{route.response}>"
        members.append(
            f"    Route ICalculation<{route.response}>.Route => new({literal(route.path)}, typeof({route.response}));"
        )
    if base := schema.get("x-extends"):
        members.append(
            comment("summary", f"A copy of a `{base}`, with the further fields at their defaults.", 4)
            + f"\n    public static implicit operator {name}({base} request) => FromJson<{name}>(request.ToJson());"
        )
    summary, body = comment("summary", schema.get("description") or name, 0), "\n\n".join(members)
    return f"{summary}\npublic sealed partial record {name} : {bases}\n{{\n{body}\n}}\n"


def _property_names(owner: str, keys: list[str]) -> dict[str, str]:
    """Words are in PascalCase. Symbols keep their spelling, and so do names that would otherwise be one."""
    names = {key: key if is_symbol(key) else pascal_case(key) for key in keys}
    uses = Counter(names.values())
    names = {key: name if uses[name] == 1 else key.replace("-", "__") for key, name in names.items()}
    return {key: f"{name}Value" if name in {owner, *_TAKEN} else escaped(name) for key, name in names.items()}


def _property(key: str, name: str, schema: Json, type: str, *, required: bool) -> str:
    text, default = schema.get("description", "") + allowed_values(schema), schema.get("default")
    attributes, start = [f"JsonPropertyName({literal(key)})"], ""
    is_collection = type.startswith(("List<", "Dictionary<")) and not type.endswith("?")
    if required:
        type = f"required {type}"
    elif isinstance(default, str | int | float) and type in ("string", "int", "double", "bool"):
        value = literal(float(default) if type == "double" else default)
        attributes.append(f"DefaultValue({value})")
        start = f" = {value};"
    elif default in ([], {}) and is_collection:
        start = " = [];"
    else:  # Null is never sent, which leaves the default to the service.
        type = type.rstrip("?") + "?"
    if default not in (None, [], {}) and "default" not in text:
        text += f" The default is `{default if isinstance(default, str) else literal(default)}`."
    declaration = f"    [{', '.join(attributes)}]\n    public {type} {name} {{ get; set; }}{start}"
    return f"{comment('summary', text.strip() or key, 4)}\n{declaration}"


def _union(name: str, members: tuple[Alternative, ...]) -> str:
    summary = f"One of {', '.join(f'`{member.type}`' for member in members)}. Assign any of them, and read `Value`."
    lines = [
        comment("summary", summary, 0),
        f"[JsonConverter(typeof(UnionConverter<{name}>))]",
        f"public sealed record {name} : Union, IUnion<{name}>\n{{",
        f"    private {name}(object value) : base(value) {{ }}\n",
    ]
    for member in members:
        lines.append(_conversion(name, member.type, "value"))
        if member.type.startswith("List<"):
            lines.append(_conversion(name, f"{member.type[5:-1]}[]", f"new {member.type}(value)"))
    lines += [
        f"    static {name} IUnion<{name}>.Of(object value) => new(value);\n",
        f"    static System.Type? IUnion<{name}>.TypeOf(JsonElement json) => json.ValueKind switch\n    {{",
    ]
    for member in sorted(members, key=lambda member: member.tag is None):
        condition = f" when HasTag(json, {', '.join(map(literal, member.tag))})" if member.tag else ""
        lines.append(f"        {_VALUE_KINDS[member.json_type]}{condition} => typeof({member.type}),")
    return "\n".join([*lines, "        _ => null,\n    };\n}\n"])


def _conversion(union: str, type: str, held: str) -> str:
    """Without the cast to object, C# would choose the record's copying constructor, and come back here."""
    summary = comment("summary", f"Holds a `{type}`.", 4)
    if type in ("long", "double", "bool"):
        return f"{summary}\n    public static implicit operator {union}({type} value) => new((object)value);\n"
    operator = f"public static implicit operator {union}?({type}? value) => value is null ? null : new((object){held});"
    return f"{summary}\n    [return: NotNullIfNotNull(nameof(value))]\n    {operator}\n"
