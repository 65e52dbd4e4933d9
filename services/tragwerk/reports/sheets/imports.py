"""The report of an import: what the model has, and what the file had beside it."""

import math
from collections import Counter, defaultdict

from msgspec import Struct

from tragwerk.exchange.queries import ImportResponse
from tragwerk.frames.request import Member
from tragwerk.reports.drawings.imports import free_ends
from tragwerk.reports.sheets.blocks import Block, Cell, Fact, Findings
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.tables import Column, Sheet, joined
from tragwerk.wire.dimensions import FORCE, LENGTH

HOW_IT_IS_READ = (
    "The file was read as a model of straight bars, with Z up.",
    "Whatever bears on the result and is not in the model is named in a warning. What the file lacks stays empty.",
    "The balance sums each load case's forces in the file and in the model. The bars' own weight is in neither.",
)
_MISSING = Cell("missing", fails=True)


def reading(query: Struct, response: ImportResponse, sheet: Sheet) -> Findings:
    model = response.model
    size = f"{len(model.nodes):,} nodes and {len(model.members):,} members in {model.dimensions} dimensions"
    summary = [
        Fact("Model", f"{size}, from {len(set(response.sources.values())):,} elements of the file"),
        Fact("Supports", f"{len(model.supports):,}"),
        Fact("Load cases, combinations", f"{len(model.load_cases):,}, {len(model.combinations):,}"),
    ]
    if free := free_ends(model):
        summary.append(Fact("Free ends", joined(free, most=12)))
    if lost := [case for case, row in response.balance.items() if any(row.left_out) or row.unmeasured]:
        summary.append(Fact("Cases with loads left out", joined(lost, most=12)))
    results = [*_balance(response, sheet), _combinations(response, sheet), _sections(response, sheet)]
    results += [_joins(response, sheet), _members(response, sheet)]
    return Findings(method=["Nothing was calculated.", *HOW_IT_IS_READ], summary=summary, results=results)


def _balance(response: ImportResponse, sheet: Sheet) -> list[Block | None]:
    sums = {"in the file": "file", "in the model": "model", "left out": "left_out"}
    rows = [
        (case if field == "file" else "", Cell(what, field == "left_out"), *getattr(row, field))
        for case, row in response.balance.items()
        for what, field in sums.items()
        if any(row.file if field != "left_out" else row.left_out) or any(getattr(row, field))
    ]
    columns = [Column("Load case"), Column("Sum"), *(Column(f"f{axis}", FORCE) for axis in "xyz")]
    unmeasured = [(case, load) for case, row in response.balance.items() for load in row.unmeasured]
    return [
        sheet.table("Balance of loads", columns, rows, lambda row: row),
        sheet.table(
            "Loads left out and not summed", [Column("Load case"), Column("Load")], unmeasured, lambda row: row
        ),
    ]


def _combinations(response: ImportResponse, sheet: Sheet) -> Block | None:
    text = Listing(sheet).text
    columns = [Column("Combination"), Column("Limit state"), Column("Factors")]
    return sheet.table(
        "Combinations", columns, response.model.combinations, lambda one: (one.id, one.limit_state, text(one.factors))
    )


def _sections(response: ImportResponse, sheet: Sheet) -> Block | None:
    at = {node.id: (node.x, node.y, node.z) for node in response.model.nodes}
    counts: Counter[tuple[Cell, Cell]] = Counter()
    lengths: dict[tuple[Cell, Cell], float] = defaultdict(float)
    for member in response.model.members:
        makeup = _makeup(member, sheet)
        counts[makeup] += 1
        lengths[makeup] += math.dist(at[member.start], at[member.end])
    columns = [Column("Section"), Column("Material"), Column("Members"), Column("Length", LENGTH)]
    return sheet.table("Sections and materials", columns, counts, lambda key: (*key, counts[key], lengths[key]))


def _makeup(member: Member, sheet: Sheet) -> tuple[Cell, Cell]:
    section, material = (
        _MISSING if spec is None else Cell(Listing(sheet).text(spec)) for spec in (member.section, member.material)
    )
    return section, material


def _joins(response: ImportResponse, sheet: Sheet) -> Block | None:
    return sheet.table(
        "Joints that were guessed",
        [Column("Node"), Column("An end moved", LENGTH), Column("Elements")],
        response.joins,
        lambda join: (join.node, join.moved, joined(join.sources, most=6)),
        rank=lambda join: join.moved,
    )


def _members(response: ImportResponse, sheet: Sheet) -> Block | None:
    def row(member: Member) -> tuple[object, ...]:
        section = (
            member.section if isinstance(member.section, str) else "by its figures" if member.section else _MISSING
        )
        return member.id, response.sources[str(member.id)], member.start, member.end, member.type, section

    columns = [Column(label) for label in ("Member", "Source", "Start", "End", "Type", "Section")]
    return sheet.table("Members", columns, response.model.members, row)
