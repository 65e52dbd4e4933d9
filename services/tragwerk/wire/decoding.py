"""Strict decoding of bodies and query strings, with refusals that say where and why."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

import msgspec

from tragwerk.wire.errors import Fault, Refusal, did_you_mean, invalid, quoted, token
from tragwerk.wire.faults import find_faults

T = TypeVar("T")
StructT = TypeVar("StructT", bound=msgspec.Struct)
_EXACT_INTEGERS = 2**53


def decode(body: bytes, kind: type[T]) -> T:
    """Read JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    body = as_utf8(body)
    try:
        decoded: T = _decoder(kind).decode(body)  # type: ignore[arg-type]
        # A repeated key would silently drop the first value, and with it a colon.
        suspect = msgspec.json.encode(msgspec.json.decode(body)).count(b":") != body.count(b":") or b"\\u003" in body
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        return _decode_or_explain(body, kind, error)
    if suspect:
        _parse(body)
    return decoded


def decode_query(parameters: Mapping[str, str], kind: type[StructT]) -> StructT:
    """Read a query string's parameters, each of which is text. A list is separated by commas."""
    fields = {field.encode_name: field for field in msgspec.structs.fields(kind)}
    values = {}
    for name, text in parameters.items():
        if name not in fields:
            hint = did_you_mean(name, fields) or f" The parameters here are {', '.join(fields)}."
            raise invalid(f"/{token(name)}", f"Unknown parameter {quoted(name)}.{hint}")
        values[name] = _query_value(text, fields[name].type)
    try:
        return msgspec.convert(values, kind)
    except msgspec.ValidationError as error:
        raise _misfit(values, kind, error) from None


def as_utf8(body: bytes) -> bytes:
    encoding = json.detect_encoding(body)
    if encoding == "utf-8":
        return body
    try:
        return body.decode(encoding).encode()
    except UnicodeError:
        raise _malformed(f"The body starts like {encoding.upper()} text, but does not go on as such.") from None


@cache
def _decoder(kind: type) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(kind)


def _query_value(text: str, kind: Any) -> Any:
    for candidate in (text, text.split(",")):
        try:
            return msgspec.to_builtins(msgspec.convert(candidate, kind, strict=False))
        except msgspec.ValidationError:
            continue
    try:
        return float(text)
    except ValueError:
        return text


def _decode_or_explain(body: bytes, kind: type[T], error: Exception) -> T:
    """The slow way, for a body that was refused. JSON Schema counts 6.0 as an integer, and msgspec does not."""
    document = _parse(body)
    if not isinstance(error, msgspec.ValidationError):
        raise _malformed(f"The body is not valid JSON: {error}.") from None
    try:
        decoded: T = _decoder(kind).decode(json.dumps(document, allow_nan=False))  # type: ignore[arg-type]
    except (msgspec.DecodeError, ValueError):
        raise _misfit(document, kind, error) from None
    return decoded


def _misfit(document: Any, kind: type, error: msgspec.ValidationError) -> Refusal:
    faults = find_faults(document, kind) or [Fault("", f"{error}.")]
    return Refusal("invalid-request", faults[0].message, faults=faults)


def _parse(body: bytes) -> Any:
    """Parse with the standard library, which knows lines and columns and shows repeated keys."""
    if not body.strip():
        raise _malformed("The body is empty. Send a JSON object.")
    repeated: list[tuple[dict[str, Any], str]] = []
    constants: list[list[str]] = []

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built: dict[str, Any] = {}
        for key, value in pairs:
            if key in built:
                repeated.append((built, key))
            built[key] = value
        return built

    def build_constant(name: str) -> list[str]:
        constants.append([name])
        return constants[-1]

    try:
        document = json.loads(
            body.decode(), object_pairs_hook=build_object, parse_float=_number, parse_constant=build_constant
        )
        json.dumps(document, ensure_ascii=False).encode()
        if constants:
            message = f"The body is not valid JSON: it holds {constants[0][0]}, and JSON has only finite numbers."
            raise Refusal("malformed-request", message, _pointer_to(constants[0], document) or "")
        if repeated:
            holder, key = repeated[-1]
            pointer = f"{_pointer_to(holder, document)}/{token(key)}"
            raise invalid(pointer, f"The field {quoted(key)} is given twice, so one of its values would be lost.")
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        column = error.start - body.rfind(b"\n", 0, error.start)
        raise _malformed(
            f"The byte 0x{body[error.start]:02X} at line {line}, column {column} is not UTF-8. "
            "If the file is in Windows-1252 or Latin-1, save it as UTF-8."
        ) from None
    except UnicodeEncodeError:
        raise _malformed("A string holds half of a \\u surrogate pair.") from None
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at")
        raise _malformed(f"The body is not valid JSON: {cause} at line {error.lineno}, column {error.colno}.") from None
    except RecursionError:
        raise _malformed("The body is nested too deeply.") from None
    except ValueError:
        raise _malformed("The body holds an integer with too many digits.") from None
    return document


def _pointer_to(target: object, value: Any) -> str | None:
    if value is target:
        return ""
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        if (rest := _pointer_to(target, child)) is not None:
            return f"/{token(key)}{rest}"
    return None


def _number(text: str) -> float:
    """A whole number as an integer, which serves for a float too. Tools that hold only floats write 6.0 for 6."""
    number = float(text)
    return int(number) if number.is_integer() and abs(number) <= _EXACT_INTEGERS else number


def _malformed(message: str) -> Refusal:
    return Refusal("malformed-request", message)
