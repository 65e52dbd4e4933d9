"""`tragwerk import` and `tragwerk export`."""

import argparse
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal, TypeVar

import msgspec

from tragwerk.calculations import ROUTES
from tragwerk.cli import files, streams
from tragwerk.cli.exits import Exit, warn_of
from tragwerk.wire.errors import invalid
from tragwerk.wire.readable import readable_json
from tragwerk.wire.routes import Export, Import, Route

_RouteT = TypeVar("_RouteT", Import[Any, Any], Export[Any])
_KIND_BY_SUFFIX = {"xlsx": "saf", "ifczip": "ifc"}


def import_model(arguments: argparse.Namespace) -> Exit:
    """Writes the model alone, so that it can be piped into `run`; the warnings go to standard error."""
    route = _route([r for r in ROUTES if isinstance(r, Import)], arguments.kind, arguments.file, "--from")
    streams.refuse_misleading_suffix(arguments, "json")
    shown = report_format(arguments)
    query = dict(arguments.set)
    response = route.run(streams.read(arguments), query)
    if shown:
        from tragwerk import reports

        title = Path(arguments.file).name if arguments.file not in (None, "-") else None
        page = reports.render(route, route.decode(query), response, shown, title)
        with files.replacing(arguments.report) as file:
            file.write(page.encode())
    streams.write(arguments, f"{readable_json(msgspec.to_builtins(response.model))}\n".encode())
    warn_of(response.warnings)
    return Exit.OK


def export_model(arguments: argparse.Namespace) -> Exit:
    route = _route([r for r in ROUTES if isinstance(r, Export)], arguments.kind, arguments.output, "--to")
    if streams.to_terminal(arguments):
        raise invalid("", f"Name the file to write, as in -o {route.filename}.")
    streams.refuse_misleading_suffix(arguments, _kind_of(route))
    file, warnings = route.run(route.decode(streams.read_model(arguments)))
    streams.write(arguments, file)
    warn_of(warnings)
    return Exit.OK


def _route(routes: list[_RouteT], kind: str | None, filename: str | None, flag: str) -> _RouteT:
    by_kind = {_kind_of(route): route for route in routes}
    return by_kind[file_kind(by_kind, kind, filename, flag)]


def file_kind(kinds: Collection[str], named: str | None, filename: str | None, flag: str) -> str:
    """The kind that is `named` after the `flag`, or else that of the file's suffix."""
    kind = (named or streams.format_by_suffix(filename)).lower()
    if (kind := _KIND_BY_SUFFIX.get(kind, kind)) not in kinds:
        raise invalid("", f"Say which kind of file is meant, with {flag} {' or '.join(kinds)}.")
    return kind


def report_format(arguments: argparse.Namespace) -> Literal["html", "svg"] | None:
    shown = streams.format_by_suffix(arguments.report)
    if arguments.report is not None and shown not in ("html", "svg"):
        raise invalid("", "The name after --report must end in .html, or in .svg for the drawing alone.")
    return None if arguments.report is None else "svg" if shown == "svg" else "html"


def _kind_of(route: Route) -> str:
    return route.path.rpartition("/")[2]
