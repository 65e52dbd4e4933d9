"""The reports of one section: its check and its properties."""

from tragwerk.catalogue import find_profile
from tragwerk.lookups.properties import SectionPropertiesRequest, SectionPropertiesResponse
from tragwerk.reports.sheets import checks
from tragwerk.reports.sheets.blocks import Findings, Verdict
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.tables import Sheet
from tragwerk.sizing.check import SectionCheckRequest, SectionCheckResponse

GIVEN_FORCES = (
    "The forces are design values that act together, and no weight is added. N is positive in tension; y is the "
    "strong axis."
)


def check(request: SectionCheckRequest, response: SectionCheckResponse, sheet: Sheet) -> Findings:
    text = f"{response.section} to {response.standard}: {checks.governed(response.utilization, response.governing)}."
    return Findings(
        method=[*checks.basis(request.code, response.standard), GIVEN_FORCES, checks.NOT_CHECKED],
        verdict=Verdict(response.passes, text) if response.checks else None,
        results=[],
        checks=checks.check_blocks(response.checks, sheet),
    )


def properties(request: SectionPropertiesRequest, response: SectionPropertiesResponse, sheet: Sheet) -> Findings:
    tabulated = isinstance(request.section, str) and find_profile(request.section) is not None
    method = [
        "The properties are the catalogue's." if tabulated else "The properties follow from the figures given.",
        "They are those of the gross section. y runs along the width and z along the height, through the centroid.",
    ]
    return Findings(method=method, results=Listing(sheet).blocks(response, without=["id"]))
