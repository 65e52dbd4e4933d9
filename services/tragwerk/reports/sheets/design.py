"""The report of a sized frame or truss."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from tragwerk.reports.numbers import number
from tragwerk.reports.sheets import checks, frames
from tragwerk.reports.sheets.blocks import Block, Fact, Findings, Omission, Subheading
from tragwerk.reports.sheets.bridges import position_blocks, sized_for
from tragwerk.reports.sheets.design_verdict import design_verdict
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.reactions import reaction_blocks
from tragwerk.reports.sheets.tables import UTILIZATION, Column, Sheet, foremost, joined
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.sizing.traffic.positions import cited_positions
from tragwerk.wire.dimensions import LENGTH, MASS

_MOST_WORKED_MEMBERS = 12
_LEANS = " The frame leans each way by a sway imperfection, but where horizontal loads stand for it."
_TRUSS_THEORY = "First-order elastic analysis of a plane, pin-jointed truss, with the live load where it harms."


def design(request: FrameDesignRequest, response: FrameDesignResponse, sheet: Sheet) -> Findings:
    method = [
        *checks.basis(request.code, response.standard),
        *_theory(request, response),
        "The members of a group share a section. Analysis and choice are repeated until the sections settle, and "
        "every figure comes from an analysis with the final ones.",
        "Each member is checked with the lengths listed for it. Where none was given, that is its system length "
        "between joints.",
        *sized_for(request.traffic),
        frames.SIGNS,
        checks.NOT_CHECKED,
    ]
    sized = [f"{name}: {group.section}" for name, group in response.groups.items() if group.sized]
    summary = [Fact("Chosen sections", joined(sized, ";  "))] if sized else []
    if response.mass is not None:
        summary.append(
            Fact(f"Mass of all {'checked ' * bool(response.unchecked)}members", sheet.show(response.mass, MASS))
        )
    if capacity := response.capacity:
        summary.append(checks.capacity_fact(capacity, f"the loads of {joined(capacity.cases)}", capacity.member))
    if response.unchecked:
        summary.append(Fact("Members not checked", joined(response.unchecked)))
    if response.partly_checked:
        summary.append(Fact("Members whose torsion is not checked", joined(response.partly_checked)))
    if sized and not response.settled:
        summary.append(Fact("Sizing", f"did not settle in {response.iterations} rounds"))
    governing = [member.checks[member.governing] for member in response.members.values() if member.governing]
    return Findings(
        method=method,
        verdict=design_verdict(response),
        summary=summary,
        results=[
            _groups(response, sheet),
            _members(response, sheet),
            _combinations(response, sheet),
            *position_blocks(cited_positions(response.traffic_positions, governing), sheet),
            *reaction_blocks(response.reactions, sheet),
        ],
        checks=list(_workings(request, response, sheet)),
        sections=[member.section for member in response.model.members if member.section is not None],
    )


def _theory(request: FrameDesignRequest, response: FrameDesignResponse) -> list[str]:
    if request.truss and not request.continuous_chords:
        return [_TRUSS_THEORY]
    sentences = [frames.theory(structs.replace(response.model, imperfection=None)) + _LEANS]
    if request.continuous_chords:
        sentences.append("The chords are beams, hinged only where they end or change direction. The web is pin-ended.")
    if request.model is None and any(case.pattern for case in response.model.load_cases):
        sentences.append("The live load stands wherever it harms, on whole panels and on parts of them.")
    return sentences


def _groups(response: FrameDesignResponse, sheet: Sheet) -> Block | None:
    def row(name: str) -> tuple[Any, ...]:
        group = response.groups[name]
        section = f"{group.section or 'various'}{'' if group.sized else ' (given)'}"
        worst = (group.governing_member, checks.named(group.governing), group.utilization)
        return (name, section, len(group.members), group.mass, *worst, checks.verdict_cell(group.passes))

    columns = [Column("Group"), Column("Section"), Column("Members"), Column("Mass", MASS), Column("Worst member")]
    columns += [Column("Governed by"), UTILIZATION, Column("")]
    return sheet.table("Groups", columns, response.groups, row, rank=lambda name: response.groups[name].utilization)


def _members(response: FrameDesignResponse, sheet: Sheet) -> Block | None:
    def row(name: str) -> tuple[Any, ...]:
        member = response.members[name]
        lengths = (member.buckling_length.y, member.buckling_length.z, member.unbraced_length)
        outcome = (member.utilization, checks.verdict_cell(member.passes))
        return (name, member.section, *lengths, checks.named(member.governing), member.combination, *outcome)

    columns = [Column("Member"), Column("Section")]
    columns += [Column(symbol(name), LENGTH) for name in ("L_cr_y", "L_cr_z", "L_LT")]
    columns += [Column("Governed by"), Column("Combination"), UTILIZATION, Column("")]
    note = (
        "The lengths are those for buckling about y and z, and between restraints against lateral-torsional buckling."
    )
    members = response.members
    return sheet.table("Members", columns, members, row, rank=lambda name: members[name].utilization, note=note)


def _combinations(response: FrameDesignResponse, sheet: Sheet) -> Block | None:
    governing = {member.combination for member in response.members.values()}
    shown = [name for name in response.combinations if name in governing or name not in response.patterns]
    hidden = len(response.combinations) - len(shown)
    note = f"{hidden:,} further patterns of these govern no member. The JSON answer lists them." if hidden else ""

    def row(name: str) -> tuple[Any, ...]:
        places = {case: f" on {joined(where)}" for case, where in response.patterns.get(name, {}).items()}
        terms = (f"{number(f)} × {case}{places.get(case, '')}" for case, f in response.combinations[name].items())
        return (name, joined(terms, " + "), name in governing)

    columns = [Column("Combination"), Column("Factors on the load cases"), Column("Governs a member")]
    return sheet.table("Combinations", columns, shown, row, rank=governing.__contains__, note=note, most=60)


def _workings(request: FrameDesignRequest, response: FrameDesignResponse, sheet: Sheet) -> Iterator[Block | None]:
    """In full for the worst member of each group, and for the members of none."""
    members = response.members
    leading = {group.governing_member for group in response.groups.values()}
    names = [name for name, member in members.items() if member.checks and (name in leading or member.group is None)]
    worked = foremost(names, _MOST_WORKED_MEMBERS, lambda name: members[name].utilization)
    if len(worked) < len(members):
        which = "the worst of each group" if len(worked) == len(names) else "the most utilized, one to a group"
        yield Omission(f"The checks of {len(worked)} of the {len(members):,} members are written out: {which}.")
    if request.detail == "governing":
        yield Omission("As the request asks, only each member's governing check is shown.")
    if response.checks:
        yield Subheading("The structure as a whole")
        yield from checks.check_blocks(response.checks, sheet)
    for name in worked:
        member = members[name]
        yield Subheading(f"Member {name}{f' of group {member.group}' if member.group else ''}: {member.section}")
        yield from checks.check_blocks(member.checks, sheet)
