"""The reports of influence lines and moving loads."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from tragwerk.bridges.request import BridgeStructure, InfluenceLinesRequest, MovingLoadsRequest, Traffic
from tragwerk.bridges.response import (
    InfluenceLinesResponse,
    MemberTrafficEnvelope,
    MovingLoadsResponse,
    Placement,
    TotalEnvelopes,
    TrafficEnvelope,
)
from tragwerk.bridges.traffic_models import MODELS
from tragwerk.reports.numbers import number, quantity
from tragwerk.reports.sheets import beams, frames
from tragwerk.reports.sheets.blocks import Block, Fact, Facts, Findings, Omission, Subheading
from tragwerk.reports.sheets.frames import MEMBER_FORCES
from tragwerk.reports.sheets.lines import line_blocks, static_facts
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.tables import AT, Column, Sheet, foremost, joined, magnitude
from tragwerk.wire.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT

_MOST_EFFECTS = 30
_MOST_IN_SUMMARY = 8
_GOVERNING = (
    ("moment_max", "Greatest moment", MOMENT),
    ("moment_min", "Least moment", MOMENT),
    ("shear_max", "Greatest shear force", FORCE),
    ("shear_min", "Least shear force", FORCE),
)


def influence_lines(request: InfluenceLinesRequest, response: InfluenceLinesResponse, sheet: Sheet) -> Findings:
    meaning = (
        "An ordinate is the effect of one downward force unit at that position, and an area that of a unit line load "
        "on the parts of one sign. The lines follow from reciprocity; their extremes, zeros and areas are exact."
    )
    return Findings(method=[meaning, *structure_in_words(request)], results=list(line_blocks(response.lines, sheet)))


def moving_loads(request: MovingLoadsRequest, response: MovingLoadsResponse, sheet: Sheet) -> Findings:
    method = [
        f"The traffic is {traffic_in_words(request.traffic)}. Distribution and load factors count only if given.",
        "The worst position is found exactly on each influence line, not by stepping. The lane load covers only the "
        "adverse parts. Axle and lane loads are shown with impact and all factors.",
        "The extremes are those of the traffic alone: the structure's own loads are not in them.",
        *structure_in_words(request),
    ]
    if factors := request.combine:
        method.append(
            f"The totals are {number(factors.traffic)} times the traffic, and the permanent loads times "
            f"{number(factors.permanent)} or {number(factors.permanent_favourable)}, whichever is worse."
        )
    summary = list(beams.summary(response, sheet))
    for name, effect in list(response.effects.items())[:_MOST_IN_SUMMARY]:
        scale = magnitude(effect.max.value, effect.min.value)
        greatest, least = (quantity(side.value, effect.unit, scale=scale) for side in (effect.max, effect.min))
        summary.append(Fact(f"Effect {name}", f"max {greatest};  min {least}"))
    results = [*_effects(response, sheet), *_beam(response, sheet), *_members(response.members, sheet)]
    if total := response.total:
        if total.moment and total.shear:
            summary.append(sheet.extremes("Total moment", total.moment, MOMENT))
            summary.append(sheet.extremes("Total shear force", total.shear, FORCE))
        results += _total(total, sheet)
    return Findings(method=method, summary=summary, results=results)


def traffic_in_words(traffic: Traffic) -> str:
    if traffic.model == "LM1":
        return f"{MODELS['LM1'].title}, on {'the whole carriageway' if traffic.carriageway else 'one notional lane'}"
    return MODELS[traffic.model].title if traffic.model else "the train that the input describes"


def structure_in_words(request: BridgeStructure) -> list[str]:
    indirect = request.panel_points or request.loading == "panel-points"
    carried = ["Simply supported stringers hand the load to the panel points."] if indirect else []
    if request.model is not None:
        path = "Positions are horizontal distances along the path."
        return [f"First-order elastic analysis of the bar model. {path}", *carried, frames.SIGNS]
    return [f"Linear elastic beam; {beams.theory(request.shear_deformation)}.", *carried, beams.SIGNS]


def _effects(response: MovingLoadsResponse, sheet: Sheet) -> Iterator[Block | None]:
    shown = foremost(response.effects, _MOST_EFFECTS)
    if len(shown) < len(response.effects):
        yield Omission(f"Of {len(response.effects):,} effects, the first {len(shown)} are shown.")
    for name in shown:
        effect = response.effects[name]
        scale = magnitude(effect.max.value, effect.min.value)
        yield Subheading(f"Effect {name}")
        if static := list(static_facts(effect.static, effect.unit)):
            yield Facts("", static)
        yield placement_facts("Greatest value", effect.max, effect.unit, scale, sheet)
        yield placement_facts("Least value", effect.min, effect.unit, scale, sheet)


def placement_facts(caption: str, placement: Placement, unit: str, scale: float, sheet: Sheet) -> Facts:
    total, axles, lane = (
        quantity(value, unit, scale=scale) for value in (placement.value, placement.axle_part, placement.lane_part)
    )
    if total.split()[0] == "0":
        return Facts(caption, [Fact("Value", f"{total}: no position of the traffic gives this sign")])
    facts = [
        Fact(
            "Value", f"{total} = {axles} from the axles and {lane} from the lane load" if placement.lane_load else total
        )
    ]
    return Facts(caption, [*facts, *_loads(placement, sheet)])


def _loads(placement: Placement, sheet: Sheet) -> list[Fact]:
    facts = []
    if acting := [axle for axle in placement.axles if axle.acts]:
        heading = "right" if placement.direction == "forward" else "left"
        places = joined(f"{sheet.show(axle.load, FORCE)} at {sheet.show(axle.at, LENGTH)}" for axle in acting)
        idle = len(placement.axles) - len(acting)
        facts.append(Fact("Vehicle", f"{placement.vehicle or 'train'}, heading {heading}"))
        facts.append(Fact("Axles", places + (f"; {idle} more off the path or relieving" if idle else "")))
    if placement.lane_load and placement.lane_ranges:
        ranges = joined(f"{number(start)} to {sheet.show(end, LENGTH)}" for start, end in placement.lane_ranges)
        facts.append(Fact("Lane load", f"{sheet.show(placement.lane_load, LINE_LOAD)} from {ranges}"))
    return facts


def _beam(response: MovingLoadsResponse, sheet: Sheet) -> Iterator[Block | None]:
    if response.governing is None or response.envelope is None:
        return
    yield Subheading("The whole beam")
    for name, caption, dimension in _GOVERNING:
        effect, side = name.split("_")
        found = getattr(response, effect)
        where = f"{caption}, at {sheet.show(getattr(found, f'{side}_at'), LENGTH)}"
        scale = magnitude(found.max, found.min)
        yield placement_facts(where, getattr(response.governing, name), sheet.unit(dimension), scale, sheet)
    yield _envelope(response.envelope, sheet)


def _total(total: TotalEnvelopes, sheet: Sheet) -> Iterator[Block | None]:
    yield Subheading("Permanent loads and traffic together")
    yield sheet.table(
        "Effects",
        [Column(label, digits=4) for label in ("Effect", "Extreme", "Permanent", "Traffic", "Total", "Unit")],
        [
            (name, word, side.permanent_part, side.traffic_part, side.value, effect.unit)
            for name, effect in total.effects.items()
            for word, side in (("max", effect.max), ("min", effect.min))
        ],
        lambda row: row,
    )
    columns = [AT, Column("max", FORCE), Column("min", FORCE)]
    yield sheet.table("Reactions", columns, total.reactions or [], lambda each: (each.at, each.max, each.min))
    if total.envelope:
        yield _envelope(total.envelope, sheet)
    yield from _members(total.members, sheet)


def _envelope(found: TrafficEnvelope, sheet: Sheet) -> Block | None:
    return sheet.table(
        "Envelope",
        [AT, Column("max M", MOMENT), Column("min M", MOMENT), Column("max V", FORCE), Column("min V", FORCE)],
        list(zip(found.x, found.moment_max, found.moment_min, found.shear_max, found.shear_min, strict=True)),
        lambda row: row,
        rank=lambda row: magnitude(*row[1:3]),
        note="A position that comes twice stands for its left and its right side.",
    )


def _members(members: dict[str, MemberTrafficEnvelope] | None, sheet: Sheet) -> Iterator[Block | None]:
    for part, dimension in MEMBER_FORCES.items():
        rows: list[tuple[Any, ...]] = []
        for name, member in (members or {}).items():
            if found := getattr(member, part):
                high, low = max(found.max), min(found.min)
                places = member.x if len(member.x) > 1 else [None]
                rows.append((name, high, places[found.max.index(high)], low, places[found.min.index(low)]))
        if any(row[1] or row[3] for row in rows):
            yield sheet.table(
                Markup("Members: {}, the extremes among the stations").format(symbol(part)),
                [Column("Member"), Column("max", dimension), AT, Column("min", dimension), AT],
                rows,
                lambda row: row,
                rank=lambda row: magnitude(row[1], row[3]),
            )


def sized_for(traffic: Traffic | None) -> list[str]:
    """The method of a selection or design with this traffic."""
    if traffic is None:
        return []
    return [
        f"The traffic T is {traffic_in_words(traffic)}. Its exact worst positions for each force, reaction and limited "
        "movement are load cases, of which one acts at a time."
    ]


def position_blocks(positions: dict[str, Placement], sheet: Sheet) -> Iterator[Block]:
    """The loads of the positions that govern a check, unfactored."""
    for name, placement in list(positions.items())[:_MOST_EFFECTS]:
        yield Facts(f"Traffic position {name}", _loads(placement, sheet))
