"""`tragwerk serve`: its flags and variables. Cheap to import, since every command builds the whole parser."""

import argparse
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import msgspec

from tragwerk.openapi import field_descriptions
from tragwerk.server.settings import Count, Settings
from tragwerk.wire.limits import Limits

_LIMIT_PREFIX = "limit_"


@dataclass(frozen=True)
class Option:
    """A field of `Settings` or of `Limits`, as an operator meets it."""

    name: str
    kind: Any
    default: Any
    description: str

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def variable(self) -> str:
        return "TRAGWERK_" + self.name.upper()

    def read(self, text: str, source: str) -> Any:
        is_list = isinstance(self.default, tuple)
        value = re.split(r"\s*[,\n]\s*", text.strip()) if is_list else text.strip()
        try:
            return msgspec.convert(value, self.kind, strict=False)
        except msgspec.ValidationError as error:
            raise ValueError(f"{source}: {error}. {self.description}") from None


def options() -> list[Option]:
    described = field_descriptions(Settings)
    described |= {_LIMIT_PREFIX + name: text for name, text in field_descriptions(Limits).items()}
    fields = [(f.name, f.type, f.default) for f in msgspec.structs.fields(Settings) if f.name != "limits"]
    fields += [
        (_LIMIT_PREFIX + f.name, Count, f.default) for f in msgspec.structs.fields(Limits) if f.name != "deadline"
    ]
    return [Option(name, kind, default, described[name]) for name, kind, default in fields]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each flag is also a variable: --body-bytes is TRAGWERK_BODY_BYTES. A flag wins over its variable."
    limits = parser.add_argument_group("limits of one request")
    for option in options():
        default = "" if option.default == () else f" Default: {option.default}."
        is_limit = option.name.startswith(_LIMIT_PREFIX)
        metavar = "N" if isinstance(option.default, int | float) else option.name.rpartition("_")[2].upper()
        text = (option.description + default).replace("%", "%%").replace("×", "x")
        (limits if is_limit else parser).add_argument(option.flag, metavar=metavar, help=text)


def read_settings(arguments: argparse.Namespace, environment: Mapping[str, str]) -> Settings:
    """Raises `ValueError`, naming the flag or variable at fault."""
    values = {}
    for option in options():
        if (text := getattr(arguments, option.name, None)) is not None:
            values[option.name] = option.read(text, option.flag)
        elif text := environment.get(option.variable):
            values[option.name] = option.read(text, option.variable)
    names = [name for name in values if name.startswith(_LIMIT_PREFIX)]
    limits = Limits(**{name.removeprefix(_LIMIT_PREFIX): values.pop(name) for name in names})
    return Settings(**values, limits=limits)


def serve(arguments: argparse.Namespace) -> int:
    """Run the service until it is told to stop, and return the exit code."""
    try:
        settings = read_settings(arguments, os.environ)
    except ValueError as error:
        print(f"tragwerk serve: {error}", file=sys.stderr)
        return 2
    from tragwerk.server import lifecycle

    return lifecycle.run(settings)
