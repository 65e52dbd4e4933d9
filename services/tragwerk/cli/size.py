"""`tragwerk size`: from a modeller's file to the same file, sized."""

import argparse
import os
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from tragwerk.cli import files, streams
from tragwerk.cli.exchange import file_kind, report_format
from tragwerk.cli.exits import Exit, warn_of
from tragwerk.cli.tables import aligned, wrapped
from tragwerk.exchange.archives import SIGNATURE
from tragwerk.exchange.routes import RUN
from tragwerk.exchange.run.request import ExchangeRequest, ImportOptions, Rule
from tragwerk.exchange.run.response import ExchangeResponse
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.wire.decoding import decode, decode_query
from tragwerk.wire.errors import Refusal, invalid, listed
from tragwerk.wire.notices import one_of_each_kind

_T = TypeVar("_T")
_NOT_FULLY_CHECKED = Exit.NO_ANSWER


def size(arguments: argparse.Namespace) -> Exit:
    """The file is written whether or not its members pass."""
    shown = report_format(arguments)
    _refuse_overwriting(arguments)
    request = _request(arguments)
    response = RUN.run(request)
    assert response.file is not None
    assert response.design is not None
    streams.write(arguments, response.file)
    warn_of(one_of_each_kind(response.warnings))
    streams.write_text(argparse.Namespace(output=None), "\n".join(_summary(response)))
    if shown:
        from tragwerk import reports

        page = reports.render(RUN, request, response, shown, Path(arguments.file).name)
        with files.replacing(arguments.report) as file:
            file.write(page.encode())
    design = response.design
    if not design.passes:
        return Exit.FAILED_CHECK
    whole = not design.unchecked and not design.partly_checked and all(change.written for change in response.changes)
    return Exit.OK if whole else _NOT_FULLY_CHECKED


def _refuse_overwriting(arguments: argparse.Namespace) -> None:
    if not streams.to_file(arguments):
        raise invalid("", "Name the file to write after -o. Standard output gets the summary.")
    named = {"the input": arguments.file, "--rules": arguments.rules, "--design": arguments.design}
    named |= {"-o": arguments.output, "--report": arguments.report}
    for (first, one), (second, other) in combinations((item for item in named.items() if item[1]), 2):
        linked = Path(one).exists() and Path(other).exists() and Path(one).samefile(other)
        if second in ("-o", "--report") and (linked or os.path.realpath(one) == os.path.realpath(other)):
            raise invalid("", f"{second} would overwrite {first}. Name another file.")


def _request(arguments: argparse.Namespace) -> ExchangeRequest:
    kind: Any = file_kind(["ifc", "saf", "dxf"], arguments.kind, arguments.file, "--from")
    content = streams.read(arguments)
    streams.refuse_misleading_suffix(
        arguments, "saf" if kind != "ifc" else "ifczip" if content.startswith(SIGNATURE) else "ifc"
    )
    design = {"on_failure": "answer"} | (_read(arguments.design, dict[str, Any], "/design") if arguments.design else {})
    design |= {"code": arguments.code} if arguments.code else {}
    if "code" not in design:
        raise invalid("", "Name the standard, as in --code EN1993-1-1.")
    try:
        options = decode_query(dict(arguments.set), ImportOptions)
    except Refusal as refusal:
        raise refusal.within("/options") from None
    return ExchangeRequest(
        units=arguments.units,
        file=content,
        format=kind,
        options=options,
        rules=_read(arguments.rules, list[Rule], "/rules") if arguments.rules else [],
        design=_decoded(msgspec.json.encode(design), FrameDesignRequest, "/design"),
        accept_left_out=arguments.accept_left_out,
        results=arguments.results,
    )


def _read(name: str, kind: type[_T], pointer: str) -> _T:
    return _decoded(Path(name).read_bytes(), kind, pointer)


def _decoded(body: bytes, kind: type[_T], pointer: str) -> _T:
    try:
        return decode(body, kind)
    except Refusal as refusal:
        raise refusal.within(pointer) from None


def _summary(response: ExchangeResponse) -> Iterator[str]:
    design, units = response.design, response.units
    assert design is not None
    balance = [
        [case, *(" ".join(f"{part:.5g}" for part in force) for force in (row.file, row.model, row.left_out))]
        for case, row in response.balance.items()
    ]
    if balance:
        yield from aligned([[f"fx fy fz in {units.force}", "in the file", "in the model", "left out"], *balance])
    else:
        yield "The file has no loads of its own."
    changes = Counter(
        (_name(change.before), _name(change.to) + " (not written)" * (not change.written))
        for change in response.changes
    )
    yield ""
    rows = [[str(count), before, to] for (before, to), count in changes.items()]
    yield from aligned([["members", "from", "to"], *rows], [True, False, False]) if rows else ["No section changes."]
    yield ""
    failing = [name for name, member in design.members.items() if not member.passes]
    lists = {"Failing": failing, "Not checked": design.unchecked, "Torsion not checked": design.partly_checked}
    yield from (wrapped(f"{heading}: {listed(names, 30)}.") for heading, names in lists.items() if names)
    verdict = f"The {len(design.members)} checked members pass" if design.passes else "The design fails"
    yield wrapped(f"{verdict} under {design.standard}. The greatest utilization is {design.utilization:.3f}.")


def _name(section: object) -> str:
    return section if isinstance(section, str) else "none" if section is None else "a section by its figures"
