"""The report of a frame: its envelope, then each load case and combination."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from markupsafe import Markup
from msgspec import structs

from tragwerk.frames.request import FrameRequest
from tragwerk.frames.response import FrameEnvelope, FrameResponse, FrameResult, MemberResult
from tragwerk.reports.numbers import number
from tragwerk.reports.sheets import beams
from tragwerk.reports.sheets.blocks import Block, Fact, Facts, Findings, Omission, Subheading
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.tables import AT, MOST_ROWS, Column, Sheet, foremost, joined, magnitude, tied
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, MOMENT, ROTATION, Dimension

SIGNS = (
    "Global Z points up; loads, reactions and displacements are components along the axes. A member's x runs from its "
    "start to its end, and its z points upward. N is positive in tension, My with tension on the −z side, and "
    "Vz = dMy/dx."
)
MEMBER_FORCES = {"N": FORCE, "Vy": FORCE, "Vz": FORCE, "T": MOMENT, "My": MOMENT, "Mz": MOMENT}
_ALONG_MEMBERS = MEMBER_FORCES | {"deflection": DISPLACEMENT}
REACTIONS = {"fx": FORCE, "fy": FORCE, "fz": FORCE, "mx": MOMENT, "my": MOMENT, "mz": MOMENT}
_TRANSLATIONS = dict.fromkeys(("ux", "uy", "uz"), DISPLACEMENT)
_MOVEMENTS = _TRANSLATIONS | dict.fromkeys(("rx", "ry", "rz"), ROTATION)
_NAMES = {"N": "Normal force", "V": "Shear force", "T": "Torque", "M": "Moment", "u": "Movement of a node"}
_BOUNDS = ("max", "max_at", "max_by", "min", "min_at", "min_by")
_MOST_RESULTS = 12
_MOST_ROWS_OF_A_RESULT = 60
_ROUND_OFF = 1e-9


def analysis(request: FrameRequest, response: FrameResponse, sheet: Sheet) -> Findings:
    method = [theory(request), "Loads carry no factors but those of the combinations. No strength is checked.", SIGNS]
    if any(member.type.endswith("-only") for member in request.members):
        method.append("One-way members go slack by iteration, and each combination is solved as a whole.")
    if any(support.one_way for support in request.supports):
        method.append("The structure may lift from its one-way supports, and each combination is solved as a whole.")
    if any(member.foundation for member in request.members):
        method.append("Elastic ground (Winkler) pulls as it pushes. Its forces are not among the reactions.")
    if request.buckling_modes:
        method.append(
            "Buckling factors multiply a result's first-order normal forces, and cover flexural buckling only."
        )
    method.append("A component that is zero throughout is left out of its table.")
    combinations = {str(combination.id) for combination in request.combinations}
    shown = foremost(response.results, _MOST_RESULTS, combinations.__contains__)
    results: list[Block | None] = []
    enveloped = len(combinations or response.results)
    is_all_there_is = not any(result.members or result.reactions for result in response.results.values())
    if response.envelope and (enveloped > 1 or is_all_there_is):
        results.append(Subheading(f"Envelope of all {'combinations' if combinations else 'load cases'}"))
        results += _envelope(response.envelope, sheet)
    if len(shown) < len(response.results):
        results.append(Omission(f"Of {len(response.results):,} load cases and combinations, {len(shown)} follow."))
    most = MOST_ROWS if len(shown) <= 2 else _MOST_ROWS_OF_A_RESULT
    for name in shown:
        results.append(Subheading(f"{'Combination' if name in combinations else 'Load case'} {name}"))
        results += _result(response.results[name], sheet, most)
    return Findings(method=method, summary=list(_summary(response, sheet)), results=results)


def theory(model: FrameRequest) -> str:
    kind = "plane" if model.dimensions == 2 else "space"
    order = "First-order" if model.analysis == "linear" else "Second-order (P-Δ and P-δ)"
    lean = "" if model.imperfection is None else " The structure leans by the given sway."
    return (
        f"{order} elastic analysis of a {kind} model of straight bars by the stiffness method; "
        f"{beams.theory(model.shear_deformation)}.{lean}"
    )


def _summary(response: FrameResponse, sheet: Sheet) -> Iterator[Fact]:
    if envelope := response.envelope:
        yield from _overall(envelope.members, MEMBER_FORCES, "member", sheet)
        yield from _overall(envelope.displacements, _TRANSLATIONS, "node", sheet)
    factors = [(result.buckling[0].factor, name) for name, result in response.results.items() if result.buckling]
    if factors:
        yield Fact("Lowest buckling factor", f"{number(min(factors)[0])} under {min(factors)[1]}")


def _overall(entries: Mapping[str, Any], parts: dict[str, Dimension], kind: str, sheet: Sheet) -> Iterator[Fact]:
    for part, (dimension, size) in _acting(entries, parts).items():
        high = max(entries, key=lambda name: tied(getattr(entries[name], part).max))
        low = min(entries, key=lambda name: tied(getattr(entries[name], part).min))
        greatest, least = getattr(entries[high], part), getattr(entries[low], part)
        yield Fact(
            Markup("{} {}").format(_NAMES[part[0]], symbol(part)),
            f"max {sheet.show(greatest.max, dimension, size)} ({kind} {high}, {greatest.max_by});  "
            f"min {sheet.show(least.min, dimension, size)} ({kind} {low}, {least.min_by})",
        )


def _acting(entries: Mapping[str, Any], parts: dict[str, Dimension]) -> dict[str, tuple[Dimension, float]]:
    """The components that are more than round-off, each with its largest magnitude."""
    sizes = {part: max((_size(getattr(entry, part)) for entry in entries.values()), default=0.0) for part in parts}
    least = _ROUND_OFF * max(sizes.values())
    return {part: (parts[part], size) for part, size in sizes.items() if size > least}


def _size(found: Any) -> float:
    return 0.0 if found is None else max(found.max, -found.min)


def _bounds(
    caption: str, key: str, entries: Mapping[str, Any], parts: dict[str, Dimension], sheet: Sheet
) -> Iterator[Block | None]:
    """A table for each component, with its extremes and what causes them."""
    for part, (dimension, _) in _acting(entries, parts).items():
        found = {name: value for name, entry in entries.items() if (value := getattr(entry, part)) is not None}
        columns = [Column(key), Column("max", dimension), AT, Column("under"), Column("min", dimension), AT]
        yield sheet.table(
            Markup("{}: {}").format(caption, symbol(part)),
            [*columns, Column("under")],
            found.items(),
            lambda entry: (entry[0], *(getattr(entry[1], name, None) for name in _BOUNDS)),
            rank=lambda entry: _size(entry[1]),
        )


def _envelope(envelope: FrameEnvelope, sheet: Sheet) -> Iterator[Block | None]:
    yield from _bounds("Members", "Member", envelope.members, _ALONG_MEMBERS, sheet)
    yield from _bounds("Reactions", "Node", envelope.reactions, REACTIONS, sheet)
    yield from _bounds("Displacements", "Node", envelope.displacements, _TRANSLATIONS, sheet)


def _result(result: FrameResult, sheet: Sheet, most: int) -> Iterator[Block | None]:
    facts = [Fact("Out of balance", f"{number(result.equilibrium_residual, 1)} of the greatest load, at worst")]
    if result.slack_members is not None:
        facts.append(Fact("Slack members", joined(result.slack_members) or "none"))
    if result.lifted_supports is not None:
        facts.append(Fact("Lifted supports", joined(result.lifted_supports) or "none"))
    if result.buckling is not None:
        factors = joined(number(mode.factor) for mode in result.buckling)
        facts.append(Fact("Buckling factors", factors or "none: nothing is in compression"))
    yield Facts("", facts)
    reactions = result.reactions or {}
    sums = [sum(getattr(reaction, part) for reaction in reactions.values()) for part in ("fx", "fy", "fz")]
    yield _by_node("Reactions", reactions, REACTIONS, sheet, most, ("Sum", *sums, None, None, None))
    yield _by_node("Displacements", result.displacements or {}, _MOVEMENTS, sheet, most)
    yield _stations(result.members or {}, sheet, most)
    yield _ground(result.members or {}, sheet, most)
    yield from _extremes(result.members or {}, sheet, most)


def _columns(parts: dict[str, Dimension]) -> list[Column]:
    return [Column(symbol(part), dimension, optional=True) for part, dimension in parts.items()]


def _by_node(
    caption: str,
    nodes: Mapping[str, Any],
    parts: dict[str, Dimension],
    sheet: Sheet,
    most: int,
    last_row: Sequence[Any] | None = None,
) -> Block | None:
    def values(name: str) -> list[float | None]:
        return [getattr(nodes[name], part) for part in parts]

    columns = [Column("Node"), *_columns(parts)]
    columns[3] = columns[3]._replace(optional=False)
    return sheet.table(
        caption,
        columns,
        nodes,
        lambda name: (name, *values(name)),
        rank=lambda name: magnitude(*values(name)[:3]),
        most=most,
        last_row=last_row,
    )


def _stations(members: Mapping[str, MemberResult], sheet: Sheet, most: int) -> Block | None:
    """The table of member forces. If it is too long, keep the rows nearest to a peak."""
    listed = {name: member for name, member in members.items() if member.x}
    sizes = {
        part: max((max(map(abs, getattr(m, part))) for m in listed.values()), default=0.0) for part in MEMBER_FORCES
    }
    acting = {part: size for part, size in sizes.items() if size > _ROUND_OFF * max(sizes.values())}
    return sheet.table(
        "Member forces",
        [Column("Member"), Column(symbol("x"), LENGTH), *_columns(MEMBER_FORCES)],
        [(name, station) for name, member in listed.items() for station in range(len(member.x or ()))],
        lambda at: (at[0], *(getattr(listed[at[0]], part)[at[1]] for part in ("x", *MEMBER_FORCES))),
        rank=lambda at: magnitude(*(getattr(listed[at[0]], part)[at[1]] / size for part, size in acting.items())),
        most=most,
    )


def _ground(members: Mapping[str, MemberResult], sheet: Sheet, most: int) -> Block | None:
    rows: list[tuple[Any, ...]] = [
        (name, x, *(along and along[station] for along in structs.astuple(member.foundation)))
        for name, member in members.items()
        if member.foundation
        for station, x in enumerate(member.x or ())
    ]
    columns = [Column("Member"), Column(symbol("x"), LENGTH), *_columns(dict.fromkeys(("px", "py", "pz"), LINE_LOAD))]
    return sheet.table("Forces of the ground", columns, rows, tuple, rank=lambda row: magnitude(*row[2:]), most=most)


def _extremes(members: Mapping[str, MemberResult], sheet: Sheet, most: int) -> Iterator[Block | None]:
    """What the stations may miss: the moments and the deflection between them, or without stations everything."""
    found = {name: member.extremes for name, member in members.items() if member.extremes}
    has_stations = any(member.x for member in members.values())
    acting = _acting(found, _ALONG_MEMBERS)
    groups = [("My", "Mz", "deflection")] if has_stations else [("N", "Vy", "Vz"), ("T", "My", "Mz", "deflection")]
    for group in groups:
        if parts := {part: acting[part] for part in group if part in acting}:
            yield _extremes_table(found, parts, sheet, most)


def _extremes_table(
    found: Mapping[str, Any], parts: dict[str, tuple[Dimension, float]], sheet: Sheet, most: int
) -> Block | None:
    shown = [(part, side) for part in parts for side in (("max",) if part == "deflection" else ("max", "min"))]
    columns = [Column("Member")]
    for part, side in shown:
        columns += [Column(Markup("{} {}").format(side, symbol(part)), parts[part][0]), AT]
    return sheet.table(
        "Extremes along the members",
        columns,
        found,
        lambda name: [
            name,
            *(getattr(getattr(found[name], p), side + end) for p, side in shown for end in ("", "_at")),
        ],
        rank=lambda name: max(_size(getattr(found[name], part)) / size for part, (_, size) in parts.items()),
        note="The deflection is the distance from the member's moved chord." if "deflection" in parts else "",
        most=most,
    )
