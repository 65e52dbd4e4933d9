"""Where a command reads and writes, and in which format."""

import argparse
import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import msgspec

from tragwerk.cli import files
from tragwerk.cli.exits import warn_of
from tragwerk.wire.base import Notice
from tragwerk.wire.decoding import as_utf8
from tragwerk.wire.errors import invalid

_FORMAT_BY_SUFFIX = {"txt": "table", "htm": "html", "xlsx": "saf"}
# Programs open these by their suffix, and fail on anything else inside.
_TELLING_SUFFIXES = {
    "csv",
    "docx",
    "dxf",
    "htm",
    "html",
    "ifc",
    "ifczip",
    "json",
    "ods",
    "pdf",
    "png",
    "svg",
    "xls",
    "xlsx",
}


class _AnswerWithModel(msgspec.Struct):
    model: msgspec.Raw
    warnings: list[Notice]


@contextlib.contextmanager
def opened_input(arguments: argparse.Namespace) -> Iterator[IO[bytes]]:
    if arguments.file not in (None, "-"):
        if to_file(arguments) and Path(arguments.output).exists() and Path(arguments.output).samefile(arguments.file):
            raise invalid("", "The output would overwrite the input. Name another file.")
        with Path(arguments.file).open("rb") as file:
            yield file
    elif arguments.file is None and sys.stdin.isatty():
        raise invalid("", "Name a file, or pipe one in. 'tragwerk example' has requests to start from.")
    else:
        yield sys.stdin.buffer


@contextlib.contextmanager
def opened_output(arguments: argparse.Namespace) -> Iterator[IO[bytes]]:
    if to_file(arguments):
        with files.replacing(arguments.output) as file:
            yield file
    else:
        with _standard_output():
            yield sys.stdout.buffer


@contextlib.contextmanager
def _standard_output() -> Iterator[None]:
    try:
        with files.blamed_on("standard output"):
            yield
            sys.stdout.flush()
    except OSError as error:
        with contextlib.suppress(OSError):  # Python would complain again when it flushes at exit.
            descriptor = sys.stdout.fileno()
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        if error.errno == errno.EINVAL:  # Windows reports a closed pipe so.
            raise BrokenPipeError from error
        raise


def read(arguments: argparse.Namespace) -> bytes:
    with opened_input(arguments) as file:
        return file.read()


def read_model(arguments: argparse.Namespace) -> bytes:
    """A frames request, or that within an answer, whose warnings nobody has seen if it came through a pipe."""
    body = as_utf8(read(arguments))
    try:
        answer = msgspec.json.decode(body, type=_AnswerWithModel)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return body
    warn_of(answer.warnings)
    return bytes(answer.model)


def write(arguments: argparse.Namespace, content: bytes) -> None:
    with opened_output(arguments) as file:
        file.write(content)


def write_text(arguments: argparse.Namespace, text: str) -> None:
    """Writes text for people, which a terminal gets in its own encoding."""
    if to_file(arguments):
        write(arguments, f"{text}\n".encode())
    else:
        with _standard_output():
            print(text)


def to_file(arguments: argparse.Namespace) -> bool:
    return arguments.output not in (None, "-")


def to_terminal(arguments: argparse.Namespace) -> bool:
    return not to_file(arguments) and sys.stdout.isatty()


def chosen_format(arguments: argparse.Namespace) -> str:
    """The first of the command's `formats` is for people, the second for pipes."""
    formats: tuple[str, ...] = arguments.formats
    is_workbook = "xlsx" in formats and _suffix(arguments.output) in ("xlsx", "xlsm")
    named: str = arguments.format or ("xlsx" if is_workbook else format_by_suffix(arguments.output))
    if named in formats:
        return named
    refuse_misleading_suffix(arguments, *formats)
    return formats[0] if to_terminal(arguments) else formats[1]


def format_by_suffix(name: str | None) -> str:
    return _FORMAT_BY_SUFFIX.get(_suffix(name), _suffix(name))


def refuse_misleading_suffix(arguments: argparse.Namespace, *formats: str) -> None:
    if _suffix(arguments.output) in _TELLING_SUFFIXES and format_by_suffix(arguments.output) not in formats:
        suffixes = " or ".join({"table": ".txt", "saf": ".xlsx"}.get(format, f".{format}") for format in formats)
        raise invalid(
            "", f"This command writes no .{_suffix(arguments.output)} file. Name one that ends in {suffixes}."
        )


def _suffix(name: str | None) -> str:
    return Path(name or "").suffix.removeprefix(".").lower()
