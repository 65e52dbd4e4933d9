"""Writes the C# client's `Resources.g.cs`: a method for each operation of the OpenAPI document."""

from typing import NamedTuple

from dotnet_syntax import Types, allowed_values, comment, escaped, is_symbol, literal, pascal_case
from reading import Json, Operation, by_resource, choices

_HEAD = """#nullable enable

namespace Tragwerk.Sdk;
"""


class _Parameter(NamedTuple):
    type: str
    name: str
    text: str
    default: str = ""


_FORMAT = _Parameter("Format", "format", "Whether to answer with the drawing or with the report.")
_TITLE = _Parameter("string?", "title", "The heading of the drawing or report.", " = null")
_DETAIL = _Parameter("string?", "detail", "How much a report shows: `full` or `brief`.", " = null")
_FILE = _Parameter("byte[]", "file", "The file's bytes.")
_CANCELLATION = _Parameter("CancellationToken", "cancellationToken", "Ends the call and its retries.", " = default")


def resources_file(spec: Json) -> str:
    classes, properties = [], []
    for resource, operations in by_resource(spec).items():
        name, summary = pascal_case(resource), f"The routes of the resource `{resource}`."
        properties.append(f"{comment('summary', summary, 4)}\n    public {name}Resource {name} => new(_transport);")
        members = [
            "    private readonly Transport _transport;",
            f"    internal {name}Resource(Transport transport) => _transport = transport;",
            *(method for operation in operations for method in _methods(operation)),
        ]
        classes.append(f"{comment('summary', summary, 0)}\n{_block(f'public sealed class {name}Resource', members)}")
    return "\n".join([_HEAD, _block("public sealed partial class TragwerkClient", properties), *classes])


def _block(head: str, members: list[str]) -> str:
    return head + "\n{\n" + "\n\n".join(members) + "\n}\n"


def _methods(operation: Operation) -> list[str]:
    path, answer = literal(operation.path), f"Models.{operation.response}"
    request = _Parameter(f"Models.{operation.request}", "request", "The request.")
    ordered = sorted(operation.parameters, key=lambda parameter: not parameter["required"])
    named = [_parameter(parameter) for parameter in ordered]
    pairs = "".join(
        f"\n            ({literal(p['name'])}, {escaped(n.name)})," for p, n in zip(ordered, named, strict=True)
    )
    query = f"[{pairs}\n        ]" if pairs else "[]"
    if operation.kind == "calculation":
        picture = f"Picture({path}, request, format, title, detail)"
        return [
            _method(operation, answer, [request], f"Calculation<{answer}>({path}, request)"),
            _method(operation, "string", [request, _FORMAT, _TITLE, _DETAIL], picture),
        ]
    if operation.kind == "lookup":
        return [_method(operation, answer, named, f"Lookup<{answer}>({path}, {query})")]
    if operation.kind == "upload":
        picture = f"UploadForPicture({path}, file, {query}, format, title)"
        return [
            _method(operation, answer, [_FILE, *named], f"Upload<{answer}>({path}, file, {query})"),
            _method(operation, "string", [_FILE, _FORMAT, _TITLE, *named], picture),
        ]
    return [_method(operation, "ExportedFile", [request], f"Download({path}, request)")]


def _parameter(parameter: Json) -> _Parameter:
    key, schema = parameter["name"], parameter["schema"]
    name = key if is_symbol(key) else pascal_case(key)[0].lower() + pascal_case(key)[1:]
    # In a query, a value of several types is text.
    type = Types({}).of(schema).replace("List<", "IEnumerable<") if len(choices(schema)) == 1 else "string"
    name += "Value" if name in (_FILE.name, _CANCELLATION.name) else ""
    text = parameter["description"] + allowed_values(schema)
    return _Parameter(type, name, text) if parameter["required"] else _Parameter(f"{type}?", name, text, " = null")


def _method(operation: Operation, answer: str, parameters: list[_Parameter], call: str) -> str:
    parameters = [*parameters, _CANCELLATION]
    declared = ",\n".join(f"        {p.type} {escaped(p.name)}{p.default}" for p in parameters)
    return "\n".join(
        [
            comment("summary", operation.text, 4),
            *(comment("param", parameter.text, 4, f' name="{parameter.name}"') for parameter in parameters),
            f"    public Task<{answer}> {pascal_case(operation.verb)}Async(\n{declared}) =>",
            f"        _transport.SendAsync(Calls.{call}, cancellationToken);",
        ]
    )
