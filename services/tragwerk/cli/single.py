"""The commands that answer one request: `run`, `example` and the catalogue's.

What only some of them need is imported on use, since loading takes longer than a beam does.
"""

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import msgspec

from tragwerk import calculations
from tragwerk.cli import files, packages, streams, tables
from tragwerk.cli.exits import Exit, exit_of, warn_of
from tragwerk.library import find_route
from tragwerk.packages.response import PackageResponse
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.readable import readable_json
from tragwerk.wire.routes import Calculation, Import, Lookup

_LISTED = {
    "profiles": ("id", "mass", "h", "b", "A", "Iy", "Wy", "Wpl_y", "Iz", "Wz"),
    "families": ("id", "made_of", "description"),
    "materials": ("id", "kind", "description"),
}


def run(arguments: argparse.Namespace) -> Exit:
    route = find_route(arguments.route)
    if not isinstance(route, Calculation):
        others = "'profile', 'profiles' or 'material'" if isinstance(route, Lookup) else "'import' or 'export'"
        raise invalid("", f"{route.path} is no calculation. Use the command {others}.")
    format = streams.chosen_format(arguments)
    for flag in ("title", "detail"):
        if getattr(arguments, flag) is not None and format not in ("svg", "html"):
            raise invalid("", f"--{flag} has no effect without --format svg or --format html.")
    body = (
        streams.read_model(arguments) if route.name in ("frames.analyze", "frames.tables") else streams.read(arguments)
    )
    if format in ("svg", "html"):
        return _picture(arguments, route, body, "svg" if format == "svg" else "html")
    try:
        request = route.decode(body)
        response = route.run(request)
        return _show(arguments, route.for_people(request, response) if format == "table" else response)
    except Refusal as refusal:
        if format == "json" and arguments.output is None:
            streams.write(arguments, msgspec.json.encode(refusal.problem()) + b"\n")
        raise


def example(arguments: argparse.Namespace) -> Exit:
    if arguments.route is None:
        rows = [[route.name, route.summary] for route in calculations.ROUTES if not isinstance(route, Lookup)]
        rows.append(["schedule", "A beam schedule, for 'tragwerk schedule'"])
        content = "".join(f"{line}\n" for line in tables.aligned(rows)).encode()
    elif arguments.route == "schedule":
        from tragwerk.cli.schedule.vocabulary import EXAMPLE

        content = EXAMPLE.encode()
    elif isinstance(route := find_route(arguments.route), Import):
        content = route.example_file()
    else:
        content = f"{readable_json(dict(route.example))}\n".encode()
    if streams.to_file(arguments) and not arguments.force and _holds_other(arguments.output, content):
        raise invalid("", f"{arguments.output} exists, and is not this example. Name another file, or pass --force.")
    streams.write(arguments, content)
    return Exit.OK


def _holds_other(name: str, content: bytes) -> bool:
    path = Path(name)
    size = path.stat().st_size if path.exists() and not files.is_stream(name) else 0
    return size > 0 and (size != len(content) or path.read_bytes() != content)


def profile(arguments: argparse.Namespace) -> Exit:
    return _look_up(arguments, "profiles.get", {"name": " ".join(arguments.name)})


def profiles(arguments: argparse.Namespace) -> Exit:
    query = dict(arguments.set) | ({"family": ",".join(arguments.families)} if arguments.families else {})
    return _look_up(arguments, "profiles.list" if query else "families.list", query)


def material(arguments: argparse.Namespace) -> Exit:
    query = {"name": " ".join(arguments.name)} if arguments.name else {}
    return _look_up(arguments, "materials.get" if query else "materials.list", query)


def _look_up(arguments: argparse.Namespace, name: str, query: Mapping[str, str]) -> Exit:
    route = find_route(name)
    assert isinstance(route, Lookup)
    resource, _, verb = name.partition(".")
    return _show(arguments, route.run({"units": arguments.units, **query}), _LISTED[resource] if verb == "list" else ())


def _show(arguments: argparse.Namespace, response: Any, columns: tuple[str, ...] = ()) -> Exit:
    if streams.chosen_format(arguments) != "table":
        streams.write(arguments, msgspec.json.encode(response) + b"\n")
    elif isinstance(response, PackageResponse):
        streams.write_text(arguments, packages.render(response))
    else:
        streams.write_text(arguments, tables.render(response, columns))
    return _exit(response)


def _exit(response: object) -> Exit:
    return packages.exit_of_items(response) if isinstance(response, PackageResponse) else exit_of(response)


def _picture(
    arguments: argparse.Namespace, route: Calculation[Any, Any], body: bytes, format: Literal["svg", "html"]
) -> Exit:
    from tragwerk import reports

    request = route.decode(body)
    response = route.run(request)
    page = reports.render(route, request, response, format, arguments.title, detail=arguments.detail)
    streams.write(arguments, page.encode())
    warn_of(response.warnings)
    return _exit(response)
