"""Writes the SDK's `_resources.py`: a method for each operation of the OpenAPI document, on both clients."""

from reading import Json, Operation, by_resource, operations
from sdk_syntax import IMPORTS, Annotations, docstring, identifier

_FORMAT_ARGUMENTS = [
    "format: `svg` answers with the drawing and `html` with a self-contained report, as text.",
    "title: The heading of the drawing or report.",
]
_DETAIL = "detail: How much a report shows. The default is `full`, but for a package."


def resources_module(spec: Json) -> str:
    annotations = Annotations(spec["components"]["schemas"], "models.")
    answers = [f"{o.path!r}: models.{o.response}," for o in operations(spec) if o.kind == "calculation"]
    lines = [
        '"""The routes of the service, as `client.resource.verb`."""',
        IMPORTS,
        "from tragwerk_sdk import _calls, models",
        "from tragwerk_sdk._calls import ExportedFile, File, JsonObject",
        "from tragwerk_sdk._transport import AsyncTransport, Transport",
        f"RESPONSE_TYPES: dict[str, type[Any]] = {{{''.join(answers)}}}",
    ]
    for flavour in ("", "Async"):
        constructor = f"    def __init__(self, transport: {flavour}Transport) -> None:"
        attributes = []
        for resource, members in by_resource(spec).items():
            name = flavour + resource.title().replace("_", "").replace("-", "")
            attributes.append(f"        self.{identifier(resource)} = {name}(transport)")
            lines += [f"class {name}:", constructor, "        self._transport = transport", ""]
            lines += [_method(operation, annotations, asynchronous=bool(flavour)) for operation in members]
        lines += [f"class {flavour}Resources:", constructor, *(attributes or ["        pass"]), ""]
    return "\n".join(lines)


def _method(operation: Operation, annotations: Annotations, *, asynchronous: bool) -> str:
    start = f"    {'async ' if asynchronous else ''}def {identifier(operation.verb)}"
    taken = "".join(f"models.{name}, " for name in (operation.request, operation.also_takes) if name)
    request = f"request: Union[{taken}JsonObject]"
    path, answer = repr(operation.path), f"models.{operation.response}"
    query = "{" + ", ".join(f"{p['name']!r}: {_argument(p)}" for p in operation.parameters) + "}"
    described = [f"{_argument(parameter)}: {parameter['description']}" for parameter in operation.parameters]
    parameters = _parameters(operation.parameters, annotations)
    if operation.kind == "calculation":
        title = "title: Optional[str] = None, detail: Optional[Literal['full', 'brief']] = None"
        head = [
            f"    @overload\n{start}(self, {request}, *, format: Literal['json'] = 'json') -> {answer}: ...",
            f"    @overload\n{start}(self, {request}, *, format: Literal['svg', 'html'], {title}) -> str: ...",
            f"{start}(self, {request}, *, format: str = 'json', {title}) -> Union[{answer}, str]:",
        ]
        call, described = (
            f"calculation({path}, request, {answer}, format, title, detail)",
            [*_FORMAT_ARGUMENTS, _DETAIL],
        )
    elif operation.kind == "lookup":
        head = [f"{start}({', '.join(['self', *parameters])}) -> {answer}:"]
        call = f"lookup({path}, {answer}, {query})"
    elif operation.kind == "upload":
        given, title = ", ".join(["self", "file: File", *(parameters or ["*"])]), "title: Optional[str] = None"
        head = [
            f"    @overload\n{start}({given}, format: Literal['json'] = 'json') -> {answer}: ...",
            f"    @overload\n{start}({given}, format: Literal['svg', 'html'], {title}) -> str: ...",
            f"{start}({given}, format: str = 'json', {title}) -> Union[{answer}, str]:",
        ]
        call = f"upload({path}, file, {answer}, {query}, format, title)"
        described = ["file: The file's path, its bytes, or the file opened for binary reading.", *described]
        described += _FORMAT_ARGUMENTS
    else:
        head, call = [f"{start}(self, {request}) -> ExportedFile:"], f"download({path}, request)"
    text = operation.text + "".join(["\n\nArgs:", *(f"\n    {line}" for line in described)] if described else [])
    body = f"        return {'await ' if asynchronous else ''}self._transport.send(_calls.{call})"
    return "\n".join([*head, docstring(text, 8), body, ""])


def _argument(parameter: Json) -> str:
    return identifier(parameter["name"], frozenset({"self", "file", "models"}))


def _parameters(parameters: list[Json], annotations: Annotations) -> list[str]:
    """The one in the path goes by position, the others by keyword."""
    positional: list[str] = []
    keywords: list[str] = []
    for parameter in parameters:
        # A method may be called `list`, which hides the built-in from the annotations of its class.
        annotation = annotations.of(parameter["schema"], optional=not parameter["required"])
        spelled = f"{_argument(parameter)}: {annotation.replace('list[', 'Sequence[')}"
        spelled += "" if parameter["required"] else " = None"
        (positional if parameter["in"] == "path" else keywords).append(spelled)
    return [*positional, "*", *keywords] if keywords else positional
