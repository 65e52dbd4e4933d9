"""The reports of the small calculations, with their formulas written out around the response's values."""

from collections.abc import Sequence
from typing import Any

from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.details.anchorage import AnchorageRequest, AnchorageResponse
from tragwerk.details.beam_check import BeamCheckRequest, BeamCheckResponse
from tragwerk.details.bearing_plate import BearingPlateRequest, BearingPlateResponse
from tragwerk.details.corrugated_sheet import CorrugatedSheetRequest, CorrugatedSheetResponse
from tragwerk.details.rivets import RivetsRequest, RivetsResponse
from tragwerk.details.take_off import TakeOffItem, TakeOffRequest, TakeOffResponse, named_figure
from tragwerk.details.vault_tie import VaultTieRequest, VaultTieResponse
from tragwerk.reports.numbers import utilization
from tragwerk.reports.sheets import beams
from tragwerk.reports.sheets.blocks import Derivation, Fact, Findings, Verdict
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.properties import material_of, section_of
from tragwerk.reports.sheets.tables import Column, Sheet
from tragwerk.wire import dimensions as dim
from tragwerk.wire.dimensions import AREA, FORCE, LENGTH, MOMENT, NUMBER, SECTION_MODULUS, SIZE, STRESS, Dimension
from tragwerk.wire.resolving import resolve_pressure

_Values = dict[str, tuple[float | None, Dimension]]
_SOURCE = "Schloesser and Will 1903"
_WORKING_LOADS = f"Allowable-stress practice after {_SOURCE}. Loads are working loads, without factors."
_LOAD_KINDS = {"unit_weight": dim.UNIT_WEIGHT, "area_load": dim.AREA_LOAD, "line_load": dim.LINE_LOAD, "force": FORCE}


def take_off(request: TakeOffRequest, response: TakeOffResponse, sheet: Sheet) -> Findings:
    def intensity(item: TakeOffItem) -> str:
        kind = next(kind for kind in _LOAD_KINDS if getattr(item, kind) is not None)
        return sheet.show(_figure(getattr(item, kind), kind, sheet), _LOAD_KINDS[kind])

    items = sheet.table(
        "Items",
        [Column("Item"), Column("Load"), Column("Force", FORCE), Column("Arm", LENGTH), Column("Moment", MOMENT)],
        list(zip(response.items.items(), request.items, strict=True)),
        lambda pair: (pair[0][0], intensity(pair[1]), pair[0][1].force, pair[0][1].arm, pair[0][1].moment),
        last_row=("Sum", None, response.total, response.arm, response.moment),
    )
    method = [
        "Each item is its load times its dimensions, count and share. Its arm runs from the reference line to its "
        "centroid in plan.",
        f"Loads given by name are those of {_SOURCE}. Nothing is factored.",
    ]
    summary = _summary(sheet, ("Total", response.total, FORCE), ("As a line load", response.line_load, dim.LINE_LOAD))
    return Findings(
        method=method, summary=summary, results=[*Listing(sheet).blocks(response, without=["items"]), items]
    )


def bearing_plate(request: BearingPlateRequest, response: BearingPlateResponse, sheet: Sheet) -> Findings:
    limit = request.allowable_pressure
    allowable = limit if isinstance(limit, float) else resolve_pressure(limit, "") / sheet.units.scale(STRESS)
    given = {"F": (request.force, FORCE), "sigma_allow": (allowable, STRESS)}
    area = _worked(sheet, "Required area", "A_req = F / sigma_allow", **given, A_req=(response.required_area, AREA))

    def pressure(title: str, found: Any, width: float | None, length: float | None) -> Derivation:
        sizes = {"b": (width, SIZE), "l": (length, SIZE), "sigma": (found.pressure, STRESS)}
        formula = "sigma = F / (b * l); utilization = sigma / sigma_allow"
        return _worked(sheet, title, formula, found.utilization, **given, **sizes)

    checks = []
    if response.utilization is not None:
        flange = sheet.from_si(section_of(request.section, sheet).b, SIZE) or 0.0
        checks.append(pressure("Pressure under the bare flanges", response, request.count * flange, request.length))
    if request.plate and response.plate and response.plate.utilization is not None:
        checks.append(pressure("Pressure under the plate", response.plate, request.plate.width, request.plate.length))
    # A plate whose length is yet to be chosen leaves the matter open, whatever the bare flanges do.
    decisive = checks[-1:] if request.plate is None or request.plate.length is not None else []
    method = [_WORKING_LOADS, "The pressure is taken as even. The plate's own bending is not checked."]
    verdict = _verdict(decisive)
    if verdict and len(checks) == 2:
        bare = "would suffice" if (response.utilization or 0.0) <= PASSES_UP_TO else "would not suffice"
        verdict = verdict._replace(text=f"{verdict.text} The bare flanges {bare}.")
    results = [*Listing(sheet).blocks(response), area]
    return Findings(method=method, verdict=verdict, results=results, checks=checks)


def anchorage(request: AnchorageRequest, response: AnchorageResponse, sheet: Sheet) -> Findings:
    overturning = _worked(
        sheet,
        "Moments about the pivot",
        "M_o = M_face + F * a; nu = M_s / M_o",
        M_o=(response.overturning_moment, MOMENT),
        M_face=(response.face_moment, MOMENT),
        F=(response.load, FORCE),
        a=(request.pivot, LENGTH),
        M_s=(response.stabilizing_moment, MOMENT),
        nu=(response.safety, NUMBER),
    )
    checks = []
    if response.safety > 0:
        safeties = {"nu": (response.safety, NUMBER), "nu_req": (request.required_safety, NUMBER)}
        ratio = request.required_safety / response.safety
        checks.append(
            _worked(sheet, "Overturning, counterweights alone", "utilization = nu_req / nu", ratio, **safeties)
        )
    found, needed = (sheet.show(value, NUMBER) for value in (response.safety, request.required_safety))
    text = f"The counterweights alone give a safety of {found} against overturning, where {needed} is required."
    if not response.stable and (request.hold_downs or request.tail_load):
        text += " The hold-downs or the tail must provide what the results list."
    method = [
        _WORKING_LOADS,
        "The loads' positions count outward from the wall's face; those of pivot, weights and hold-downs, inward.",
        "The beam is a rigid lever about the pivot. Its strength and the pressure on the masonry are not checked.",
    ]
    results = [*Listing(sheet).blocks(response), overturning]
    return Findings(method=method, verdict=Verdict(response.stable, text), results=results, checks=checks)


def vault_tie(request: VaultTieRequest, response: VaultTieResponse, sheet: Sheet) -> Findings:
    given = {"G": (request.weight, FORCE), "L": (request.span, LENGTH), "f": (request.rise, LENGTH)}
    worked = [_worked(sheet, "Thrust", "H = G * L / (8 * f)", **given, H=(response.thrust, FORCE))]
    if response.required_area and response.tie_force:
        rod: _Values = {"F": (response.tie_force, FORCE), "A_req": (response.required_area, AREA)}
        rod["sigma_allow"] = (response.allowable_tension, STRESS)
        formula = "A_req = F / sigma_allow; d = sqrt(4 * A_req / pi)"
        worked.append(_worked(sheet, "Rod", formula, **rod, d=(response.required_diameter, SIZE)))
    if response.required_Wz:
        edge: _Values = {"Mz": (response.lateral_moment, MOMENT), "W_req": (response.required_Wz, SECTION_MODULUS)}
        edge["sigma_allow"] = (response.allowable_stress, STRESS)
        worked.append(_worked(sheet, "Edge beam", "W_req = Mz / sigma_allow", **edge))
    method = [
        _WORKING_LOADS,
        "The vault is a flat parabola under an even load. Its thrust spreads evenly along the edge beam, which is "
        "continuous over the rods as rigid supports.",
    ]
    summary = _summary(
        sheet,
        ("Thrust", response.thrust, FORCE),
        ("Core diameter of a rod", response.required_diameter, SIZE),
        ("Edge beam, required Wz", response.required_Wz, SECTION_MODULUS),
    )
    return Findings(method=method, summary=summary, results=[*Listing(sheet).blocks(response), *worked])


def corrugated_sheet(request: CorrugatedSheetRequest, response: CorrugatedSheetResponse, sheet: Sheet) -> Findings:
    moment = (response.moment, MOMENT)
    given = {"q": (_figure(request.area_load, "area_load", sheet), dim.AREA_LOAD), "L": (request.span, LENGTH)}
    bending = _worked(sheet, "Moment", "M = q * b * L^2 / 8", **given, b=(1.0, LENGTH), M=moment)
    checks = []
    if response.required_W:
        moduli = {"W_req": (response.required_W, SECTION_MODULUS), "W": (response.W, SECTION_MODULUS)}
        allowable = (response.allowable_stress, STRESS)
        formula = "W_req = M / sigma_allow; utilization = W_req / W"
        checks.append(
            _worked(sheet, "Bending", formula, response.utilization, **moduli, M=moment, sigma_allow=allowable)
        )
    strip = f"The sheet is thin-walled and simply supported. All figures are for a strip {sheet.show(1, LENGTH)} wide."
    results = [*Listing(sheet).blocks(response), bending]
    return Findings(method=[_WORKING_LOADS, strip], verdict=_verdict(checks), results=results, checks=checks)


def rivets(request: RivetsRequest, response: RivetsResponse, sheet: Sheet) -> Findings:
    given = {"F": (request.force, FORCE), "F_1": (response.capacity, FORCE)}
    checks = [
        _worked(sheet, title, formula, request.force / (planes * count * response.capacity), **given, n=(count, NUMBER))
        for title, formula, planes, count in (
            ("Carried web, double shear", "utilization = F / (2 * n * F_1)", 2, response.double_shear_count),
            ("Carrying web, single shear", "utilization = F / (n * F_1)", 1, response.single_shear_count),
        )
    ]
    leg, thickness, diameter = (
        sheet.show(size, SIZE) for size in (response.angle.leg, response.angle.thickness, response.diameter)
    )
    counts = f"{response.double_shear_count} in the carried web and {response.single_shear_count} in the carrying web"
    summary = [Fact("Angles", f"2 with legs of {leg} × {thickness}"), Fact("Rivets", f"{diameter} thick: {counts}")]
    method = [
        _WORKING_LOADS,
        "The beam's height picks the angles, the rivet and its capacity from a table. At least two rivets are used.",
        "Only the rivets' shear is checked: not the pressure in the holes, the angles or any eccentricity.",
    ]
    return Findings(method=method, summary=summary, results=Listing(sheet).blocks(response), checks=checks)


def beam_check(request: BeamCheckRequest, response: BeamCheckResponse, sheet: Sheet) -> Findings:
    values: _Values = {"M": (response.moment, MOMENT), "Wy": (response.Wy, SECTION_MODULUS)}
    method = [
        _WORKING_LOADS,
        "The profiles bend alike, and share the load by their second moments of area. Their weight is not added.",
        beams.SIGNS,
    ]
    findings = Findings(method=method, results=Listing(sheet).blocks(response))
    if not response.utilization:
        stress = _worked(sheet, "Bending stress", "sigma = M / Wy", **values, sigma=(response.stress, STRESS))
        findings.results = [*findings.results, stress]
        return findings
    if material_of(request.material, sheet).allowable_stress_long_span is not None:
        method.append("Each span has its own allowable stress. The span with the greatest utilization is shown.")
    values |= {"M": (response.governing_moment, MOMENT), "sigma_allow": (response.allowable_stress, STRESS)}
    formula = "utilization = M / (Wy * sigma_allow)"
    checks = [_worked(sheet, "Bending", formula, response.utilization, **values)]
    findings.checks, findings.verdict = checks, _verdict(checks)
    return findings


def _worked(sheet: Sheet, title: str, formula: str, ratio: float | None = None, /, **values: Any) -> Derivation:
    return Derivation(title, _SOURCE, formula, {name: sheet.value(*value) for name, value in values.items()}, ratio)


def _verdict(checks: Sequence[Derivation]) -> Verdict | None:
    for check in checks:
        if check.utilization is not None:
            text = f"{check.title}: utilization {utilization(check.utilization)}."
            return Verdict(check.utilization <= PASSES_UP_TO, text)
    return None


def _summary(sheet: Sheet, *entries: tuple[str, float | None, Dimension]) -> list[Fact]:
    return [Fact(label, sheet.show(value, dimension)) for label, value, dimension in entries if value is not None]


def _figure(value: float | str, kind: str, sheet: Sheet) -> float:
    """A load that may be given by name, in the user's units."""
    return named_figure(value, kind, "") / sheet.units.scale(_LOAD_KINDS[kind]) if isinstance(value, str) else value
