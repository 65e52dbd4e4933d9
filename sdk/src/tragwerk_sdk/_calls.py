"""What to send for each kind of route and how to read its answer, free of any input and output."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Generic, Optional, TypeVar, Union
from urllib.parse import quote

import httpx
import msgspec

from tragwerk_sdk._decoding import decode
from tragwerk_sdk._encoding import encode
from tragwerk_sdk._errors import NotFoundError, UnexpectedAnswerError
from tragwerk_sdk.models import Notice

T = TypeVar("T")
File = Union[bytes, str, "os.PathLike[str]", IO[bytes]]
JsonObject = Mapping[str, Any]


@dataclass(frozen=True)
class ExportedFile:
    """The answer of an export."""

    content: bytes = field(repr=False)
    """The file's bytes."""
    warnings: list[Notice]
    """What the model holds and the file does not."""

    def save(self, path: Union[str, "os.PathLike[str]"]) -> None:
        Path(path).write_bytes(self.content)


@dataclass(frozen=True)
class Call(Generic[T]):
    method: str
    path: str
    read: Callable[[httpx.Response], T]
    query: Mapping[str, str] = field(default_factory=dict)
    body: Optional[bytes] = None
    media_type: str = "application/json"


def calculation(
    path: str, request: object, answer: type[T], format: str, title: Optional[str], detail: Optional[str]
) -> Call[Union[T, str]]:
    query = _query({"format": None if format == "json" else format, "title": title, "detail": detail})
    return Call("POST", path, _reader(answer) if format == "json" else _text, query, encode(request))


def lookup(path: str, answer: type[T], parameters: JsonObject) -> Call[T]:
    query = _query(parameters)
    for name in list(query):
        if f"{{{name}}}" in path:
            value = query.pop(name)
            if not value.strip("./ "):  # The address would be that of another route.
                raise NotFoundError(f"The catalogue has nothing of the {name} {value!r}.")
            path = path.replace(f"{{{name}}}", quote(value, safe=""))
    return Call("GET", path, _reader(answer), query)


def upload(
    path: str, file: File, answer: type[T], parameters: JsonObject, format: str, title: Optional[str]
) -> Call[Union[T, str]]:
    if isinstance(file, (str, os.PathLike)):
        file = Path(file).read_bytes()
    body = bytes(file) if isinstance(file, (bytes, bytearray, memoryview)) else file.read()
    query = _query({**parameters, "format": None if format == "json" else format, "title": title})
    return Call("POST", path, _reader(answer) if format == "json" else _text, query, body, "application/octet-stream")


def download(path: str, request: object) -> Call[ExportedFile]:
    return Call("POST", path, _exported_file, {}, encode(request))


def unexpected(response: httpx.Response, cause: object) -> UnexpectedAnswerError:
    return UnexpectedAnswerError(
        f"The answer to {response.request.url.path} is not what a tragwerk service sends: {cause}. Check the address.",
        status=response.status_code,
        request_id=response.headers.get("X-Request-ID"),
    )


def _query(parameters: JsonObject) -> dict[str, str]:
    return {name: _as_text(value) for name, value in parameters.items() if value is not None}


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return ",".join(map(_as_text, value)) if isinstance(value, (list, tuple)) else str(value)


def _reader(answer: type[T]) -> Callable[[httpx.Response], T]:
    def read(response: httpx.Response) -> T:
        try:
            return decode(response.content, answer)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise unexpected(response, error) from error

    return read


def _text(response: httpx.Response) -> str:
    return response.text


def _exported_file(response: httpx.Response) -> ExportedFile:
    try:
        warnings = decode(response.headers.get("Tragwerk-Warnings", "[]").encode(), list[Notice])
    except msgspec.DecodeError as error:
        raise unexpected(response, error) from error
    return ExportedFile(response.content, warnings)
