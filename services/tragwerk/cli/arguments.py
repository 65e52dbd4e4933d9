"""The commands and their options. Each command names its handler, which is imported only when it runs."""

import argparse
from collections.abc import Callable
from typing import get_args

from tragwerk import __version__
from tragwerk.server import command as server
from tragwerk.wire.units import UnitPreset

_EXITS = """exit codes:
  0  answered, and every check passes
  1  a check fails, or no section fits
  2  bad input
  3  no answer: unstable, not converged, or not covered by the design checks
  4  a fault of tragwerk or of its installation"""
_ROUTE = "a path such as /v1/sections/select, or a name such as sections.select"
_AddCommand = Callable[[str, str, str], argparse.ArgumentParser]


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tragwerk",
        description="Section selection, truss forces and bridge analysis. Only 'serve' starts a server.",
        epilog=_EXITS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"tragwerk {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, handler: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        command.set_defaults(handler=f"tragwerk.{handler}")
        return command

    server.add_arguments(add("serve", "server.command:serve", "start the service"))
    _add_calculations(add)
    _add_schedule(add)
    _add_catalogue(add)
    _add_exchange(add)
    _add_size(add)
    return parser


def _add_calculations(add: _AddCommand) -> None:
    example = add("example", "cli.single:example", "print a route's example request, or list the routes")
    example.add_argument("route", nargs="?", metavar="ROUTE", help=_ROUTE)
    _add_output(example)
    example.add_argument("--force", action="store_true", help="replace the output file, if there is one")

    run = add("run", "cli.single:run", "run one calculation")
    run.add_argument("route", metavar="ROUTE", help=_ROUTE)
    _add_input(run, "the request, as JSON")
    _add_output(run, "table", "json", "svg", "html")
    run.add_argument("--title", help="the heading of a drawing or report")
    run.add_argument("--detail", choices=["full", "brief"], help="how much a report shows; a package's is brief")

    batch = add("batch", "cli.batch.command:batch", "run many calculations, from JSON Lines to JSON Lines or CSV")
    _add_input(batch, 'a line {"id", "path", "request"} for each calculation')
    _add_output(batch)
    batch.add_argument("-f", "--format", choices=["jsonl", "csv"], help="by default csv for a .csv file, else jsonl")
    _add_pairs(batch, "--column", "NAME=POINTER", "a value to pick from each answer, such as profile=/selected/profile")
    batch.add_argument("--resume", action="store_true", help="keep the lines of a stopped run, and go on")
    batch.add_argument(
        "--workers", type=_count, metavar="N", help="processes; by default, for a long batch, one a core"
    )


def _add_schedule(add: _AddCommand) -> None:
    schedule = add("schedule", "cli.schedule.command:schedule", "size or check the beams and columns of a spreadsheet")
    _add_input(schedule, "CSV or .xlsx, a member to a row; 'tragwerk example schedule' prints one")
    _add_output(schedule, "table", "csv", "json", "xlsx", "html")
    schedule.add_argument("--sheet", action="append", default=[], help="a sheet to read; by default all with headings")
    _add_units(schedule, "of numbers for which neither heading nor cell names a unit")
    schedule.add_argument("--code", help="for rows without one: allowable-stress, EN1993-1-1, EN1995-1-1 or AISC360")
    schedule.add_argument("--material", help="for rows without one, such as S235")
    schedule.add_argument("--family", help="for rows without a family or a section, such as IPE or IPE,HEA")
    _add_pairs(schedule, "--set", "COLUMN=VALUE", "any other column's value for rows without one")
    schedule.add_argument("--keep", action="append", default=[], metavar="COLUMN", help="a column to copy unread")
    schedule.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark, where it is ambiguous")
    schedule.add_argument("--encoding", help="for a file that is neither Unicode nor Windows-1252, such as cp1250")
    for name in ("title", "number", "author", "date"):
        schedule.add_argument(f"--{name}", help=f"the project's {name}, for the cover of a report")


def _add_catalogue(add: _AddCommand) -> None:
    profile = add("profile", "cli.single:profile", "look up a profile")
    profile.add_argument("name", nargs="+", metavar="NAME", help="such as IPE300, HE 200 B or W14x48")
    profiles = add("profiles", "cli.single:profiles", "list the profiles of some families, or else the families")
    profiles.add_argument("families", nargs="*", metavar="FAMILY", help="such as IPE")
    _add_pairs(profiles, "--set", "NAME=VALUE", "a parameter of /v1/profiles, such as min_Wy=500000")
    material = add("material", "cli.single:material", "look up a material, or list them")
    material.add_argument("name", nargs="*", metavar="NAME", help="such as S355 or flusseisen")
    for command in (profile, profiles, material):
        _add_units(command, "of the answer")
        _add_output(command, "table", "json")


def _add_exchange(add: _AddCommand) -> None:
    reading = add("import", "cli.exchange:import_model", "read an IFC, SAF or DXF file as a frames request")
    _add_input(reading, "the file")
    reading.add_argument(
        "--from", dest="kind", metavar="KIND", help="ifc, saf or dxf; by default, by the file's suffix"
    )
    _add_pairs(reading, "--set", "NAME=VALUE", "a parameter of the import route, for what the file does not say")
    _add_output(reading)
    reading.add_argument("--report", metavar="FILE", help="also write a report (.html) or drawing (.svg) of the import")

    writing = add("export", "cli.exchange:export_model", "write a frames request as an IFC or SAF file")
    _add_input(writing, "a frames request, or any answer that has a model")
    writing.add_argument("--to", dest="kind", metavar="KIND", help="ifc or saf; by default, by the output's suffix")
    _add_output(writing)


def _add_size(add: _AddCommand) -> None:
    size = add("size", "cli.size:size", "size the members of an IFC, SAF or DXF file, and write their new sections")
    size.epilog = "It exits with 0 if all members pass, 1 if one fails, and 3 if some are not fully checked or written."
    size.add_argument("file", metavar="FILE", help="the modeller's file, which stays as it is")
    size.add_argument("-o", "--output", required=True, metavar="FILE", help="the sized file; for a drawing, an .xlsx")
    size.add_argument("--code", help="allowable-stress, EN1993-1-1, EN1995-1-1 or AISC360")
    size.add_argument("--rules", metavar="FILE", help="a JSON list of rules, for the supports and loads that it lacks")
    size.add_argument("--design", metavar="FILE", help="a JSON design request without a model, for groups and limits")
    size.add_argument("--results", action="store_true", help="also write the internal forces into a SAF file")
    size.add_argument("--report", metavar="FILE", help="also write the calculation (.html) or its drawings (.svg)")
    size.add_argument("--accept-left-out", action="store_true", help="size it though its model lacks loads of the file")
    size.add_argument("--from", dest="kind", metavar="KIND", help="ifc, saf or dxf; by default, by the file's suffix")
    _add_pairs(size, "--set", "NAME=VALUE", "a parameter of the import route")
    size.add_argument("--units", choices=get_args(UnitPreset), help="the units of the rules and of what is printed")


def _add_input(command: argparse.ArgumentParser, content: str) -> None:
    command.add_argument("file", nargs="?", metavar="FILE", help=f"{content}; standard input if left out or -")


def _add_output(command: argparse.ArgumentParser, *formats: str) -> None:
    command.add_argument("-o", "--output", metavar="FILE", help="write here, in place of standard output")
    if formats:
        default = f"by default the output file's suffix, a table on a terminal, and else {formats[1]}"
        command.add_argument("-f", "--format", choices=formats, help=default)
        command.set_defaults(formats=formats)


def _add_units(command: argparse.ArgumentParser, meaning: str) -> None:
    command.add_argument("--units", choices=get_args(UnitPreset), default="metric", help=f"the units {meaning}")


def _add_pairs(command: argparse.ArgumentParser, flag: str, metavar: str, meaning: str) -> None:
    command.add_argument(flag, type=_pair, action="append", default=[], metavar=metavar, help=f"{meaning}; repeatable")


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not name or not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name, value


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 61:  # The most processes that a pool on Windows can have.
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 61")
    return int(text)
