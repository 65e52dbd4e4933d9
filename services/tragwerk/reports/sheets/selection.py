"""The report of a selected beam, column or tie."""

from typing import Any

from tragwerk.codes.standards import STANDARDS
from tragwerk.reports.sheets import beams, checks
from tragwerk.reports.sheets.blocks import Block, Facts, Findings, Subheading, Verdict
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.reactions import member_reactions
from tragwerk.reports.sheets.sizing import GIVEN_FORCES
from tragwerk.reports.sheets.tables import AT, UTILIZATION, Column, Sheet
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import PassingSection, SelectionResponse
from tragwerk.wire.dimensions import AREA, FORCE, MASS_PER_LENGTH, SIZE

_COLUMN = (
    "A column's or tie's loads are combined as a beam's are, and its weight is added where its length is given. N is "
    "positive in tension; y is the strong axis."
)


def selection(request: SelectionRequest, response: SelectionResponse, sheet: Sheet) -> Findings:
    selected = response.selected
    outcome = checks.governed(selected.utilization, selected.governing)
    only_one = request.profiles is not None and len(request.profiles) == 1
    nearest = "" if response.passes or only_one else " No candidate passes, and this one comes nearest."
    results: list[Block | None] = [
        _candidates(response, sheet) if response.passes else None,
        *Listing(sheet).blocks(response.required, "What the loads ask for"),
        member_reactions(response.reactions, sheet),
        _seats(response, sheet),
    ]
    if response.analysis:
        results += [
            Subheading("The selected beam under all loads, unfactored"),
            Facts("", list(beams.summary(response.analysis, sheet))),
            *beams.tables(response.analysis, sheet),
        ]
    chosen = selected.profile if selected.index is None or not request.profiles else request.profiles[selected.index]
    return Findings(
        method=_selection_method(request, response),
        verdict=Verdict(response.passes, f"{_name(selected)} to {response.standard}: {outcome}.{nearest}"),
        summary=[checks.capacity_fact(response.capacity, f"{request.capacity_of} loads")] if response.capacity else [],
        results=results,
        checks=checks.check_blocks(selected.checks, sheet),
        sections=[chosen],
    )


def _selection_method(request: SelectionRequest, response: SelectionResponse) -> list[str]:
    method = [
        *checks.basis(request.code, response.standard),
        "The lightest candidate that passes every check is selected; of equal weights, the shallowest.",
    ]
    if request.count > 1:
        method.append(f"The {request.count} profiles share the load equally. The checks are those of one.")
    if request.loads is not None:
        return [*method, _COLUMN, checks.NOT_CHECKED]
    if request.beam is None:
        return [*method, GIVEN_FORCES, checks.NOT_CHECKED]
    weight = "not added" if request.self_weight is False else "added to the permanent loads"
    method.append(f"Linear elastic analysis; {beams.theory(request.shear_deformation)}. The beam's weight is {weight}.")
    if STANDARDS[request.code].deflects_in_shear and request.shear_deformation is None:
        method.append("The checks of deflection count shear deformation all the same.")
    if STANDARDS[request.code].limit_states:
        rules = STANDARDS[request.code].combined_by
        method.append(
            f"The loads are characteristic values, combined by {rules} (G permanent, Q imposed, S snow, W wind), with "
            "variable loads on the spans where they do harm. The drawings and the beam's results show all loads "
            "together and unfactored; each check names its own combination."
        )
        if request.lateral_restraints is None:
            method.append("The beam is held sideways and against twist at its supports only.")
    return [*method, beams.SIGNS, checks.NOT_CHECKED]


def _name(section: PassingSection) -> str:
    return section.profile if section.count == 1 else f"{section.count} × {section.profile}"


def _candidates(response: SelectionResponse, sheet: Sheet) -> Block | None:
    def row(section: PassingSection) -> tuple[Any, ...]:
        role = "selected" if section is response.selected else "alternative"
        return (_name(section), role, section.mass, section.h, section.utilization, checks.named(section.governing))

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
