"""The reports of one section: its check, its selection and its properties."""

from typing import Any

from tragwerk.catalogue import find_profile
from tragwerk.codes.standards import STANDARDS
from tragwerk.lookups.properties import SectionPropertiesRequest, SectionPropertiesResponse
from tragwerk.reports.sheets import beams, checks
from tragwerk.reports.sheets.blocks import Block, Facts, Findings, Subheading, Verdict
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.tables import AT, UTILIZATION, Column, Sheet
from tragwerk.sizing.check import SectionCheckRequest, SectionCheckResponse
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import PassingSection, SelectionResponse
from tragwerk.wire.dimensions import AREA, FORCE, MASS_PER_LENGTH, SIZE

_GIVEN_FORCES = (
    "The forces are design values that act together, and no weight is added. N is positive in tension; y is the "
    "strong axis."
)


def check(request: SectionCheckRequest, response: SectionCheckResponse, sheet: Sheet) -> Findings:
    text = f"{response.section} to {response.standard}: {checks.governed(response.utilization, response.governing)}."
    return Findings(
        method=[*checks.basis(request.code, response.standard), _GIVEN_FORCES, checks.NOT_CHECKED],
        verdict=Verdict(response.passes, text) if response.checks else None,
        results=[],
        checks=checks.check_blocks(response.checks, sheet),
    )


def selection(request: SelectionRequest, response: SelectionResponse, sheet: Sheet) -> Findings:
    selected = response.selected
    outcome = checks.governed(selected.utilization, selected.governing)
    results: list[Block | None] = [
        _candidates(response, sheet),
        *Listing(sheet).blocks(response.required, "What the loads ask for"),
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
        verdict=Verdict(True, f"{_name(selected)} to {response.standard}: {outcome}."),
        results=results,
        checks=checks.check_blocks(selected.checks, sheet),
        sections=[chosen],
    )


def properties(request: SectionPropertiesRequest, response: SectionPropertiesResponse, sheet: Sheet) -> Findings:
    tabulated = isinstance(request.section, str) and find_profile(request.section) is not None
    method = [
        "The properties are the catalogue's." if tabulated else "The properties follow from the figures given.",
        "They are those of the gross section. y runs along the width and z along the height, through the centroid.",
    ]
    return Findings(method=method, results=Listing(sheet).blocks(response, without=["id"]))


def _selection_method(request: SelectionRequest, response: SelectionResponse) -> list[str]:
    method = [
        *checks.basis(request.code, response.standard),
        "The lightest candidate that passes every check is selected; of equal weights, the shallowest.",
    ]
    if request.count > 1:
        method.append(f"The {request.count} profiles share the load equally. The checks are those of one.")
    if request.beam is None:
        return [*method, _GIVEN_FORCES, checks.NOT_CHECKED]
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
