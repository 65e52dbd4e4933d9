"""The report of a selected beam, column or tie."""

from typing import Any

from tragwerk.codes.standards import STANDARDS
from tragwerk.reports.drawings.selection import selected_spec
from tragwerk.reports.sheets import beams, checks
from tragwerk.reports.sheets.blocks import Block, Facts, Findings, Subheading, Verdict
from tragwerk.reports.sheets.bridges import position_blocks, sized_for
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.reactions import member_reactions
from tragwerk.reports.sheets.selection_input import brief_input
from tragwerk.reports.sheets.sizing import GIVEN_FORCES
from tragwerk.reports.sheets.tables import AT, UTILIZATION, Column, Sheet
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import PassingSection, SelectionResponse
from tragwerk.sizing.traffic.positions import cited_positions
from tragwerk.wire.dimensions import AREA, FORCE, MASS_PER_LENGTH, SIZE

_COLUMN = (
    "A column's or tie's loads are given as the forces that they cause in it. N is positive in tension; y is the "
    "strong axis. Where its length is given, that is its buckling and unbraced length unless others are."
)
_CAPACITY = "A capacity is the greatest factor on the named loads alone at which the section passes every check."


def selection(request: SelectionRequest, response: SelectionResponse, sheet: Sheet) -> Findings:
    selected = response.selected
    outcome = checks.governed(selected.utilization, selected.governing)
    only_one = request.profiles is not None and len(request.profiles) == 1
    nearest = "" if response.passes or only_one else " No candidate passes, and this one comes nearest."
    supports = [*member_reactions(response.reactions, sheet), _seats(response, sheet)]
    supports += position_blocks(cited_positions(response.traffic_positions, selected.checks.values()), sheet)
    results = supports
    if not sheet.brief:
        required = Listing(sheet).blocks(response.required, "What the loads ask for")
        results = [_candidates(response, sheet) if response.passes else None, *required, *supports]
    if response.analysis and not sheet.brief:
        results += [
            Subheading(f"The selected beam under all loads{' but the traffic' * bool(request.traffic)}, unfactored"),
            Facts("", list(beams.summary(response.analysis, sheet))),
            *beams.tables(response.analysis, sheet),
        ]
    return Findings(
        method=_selection_method(request, response),
        verdict=Verdict(response.passes, f"{selected.counted} to {response.standard}: {outcome}.{nearest}"),
        summary=[checks.capacity_fact(response.capacity, f"{request.capacity_of} loads")] if response.capacity else [],
        results=results,
        checks=checks.check_blocks(selected.checks, sheet),
        inputs=brief_input(request, response, sheet) if sheet.brief else None,
        sections=[selected_spec(request, response)],
    )


def _selection_method(request: SelectionRequest, response: SelectionResponse) -> list[str]:
    standard, method = STANDARDS[request.code], checks.basis(request.code, response.standard)
    method.append(
        "Of the candidates, the lightest that passes every check is selected; of equal weights, the shallowest."
    )
    if request.count > 1:
        method.append("Profiles side by side share the load equally. The checks are those of one.")
    if request.capacity_of:
        method.append(_CAPACITY)
    if request.forces is not None:
        return [*method, GIVEN_FORCES, checks.NOT_CHECKED]
    if standard.limit_states:
        method.append(
            f"The loads are characteristic values, combined by {standard.combined_by} (G permanent, Q imposed, Lr on "
            "roofs, S snow, W wind, A accidental, E seismic). Each check names the combination that governs it."
        )
    weighs = request.self_weight is not False and (request.beam or request.length)
    method.append(f"The member's own weight is {'added to the permanent loads' if weighs else 'not added'}.")
    if request.beam is None:
        return [*method, _COLUMN, checks.NOT_CHECKED]
    method.append(f"Linear elastic analysis of the beam; {beams.theory(request.shear_deformation)}.")
    if standard.deflects_in_shear and request.shear_deformation is None:
        method.append("The checks of deflection count shear deformation all the same.")
    if standard.limit_states:
        method.append("Variable loads stand on the spans where they do harm. Spans and overhangs count from 1.")
        if request.lateral_restraints is None:
            method.append("The beam is held sideways and against twist at its supports only.")
    return [*method, *sized_for(request.traffic), beams.SIGNS, checks.NOT_CHECKED]


def _candidates(response: SelectionResponse, sheet: Sheet) -> Block | None:
    def row(section: PassingSection) -> tuple[Any, ...]:
        role = "selected" if section is response.selected else "alternative"
        return (
            section.counted,
            role,
            section.mass,
            section.h,
            section.utilization,
            checks.named(section.governing),
        )

    columns = [Column("Section"), Column(""), Column("Mass of one", MASS_PER_LENGTH), Column("Height", SIZE, digits=4)]
    columns += [UTILIZATION, Column("Governed by")]
    return sheet.table("The lightest sections that pass", columns, [response.selected, *response.alternatives], row)


def _seats(response: SelectionResponse, sheet: Sheet) -> Block | None:
    columns = [AT, Column("Reaction", FORCE), Column("Required area", AREA), Column("Required length", SIZE)]
    columns += [Column("Least length", SIZE), Column("Plate needed")]
    return sheet.table(
        "Seats on masonry",
        columns,
        response.bearings or [],
        lambda s: (s.at, s.force, s.required_area, s.required_length, s.minimum_length, s.plate_needed),
        note="The area is the reaction under working loads over the allowable pressure; the length is that area over "
        "the width of the flanges.",
    )
