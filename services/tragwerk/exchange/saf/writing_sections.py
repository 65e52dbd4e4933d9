"""A cross-section as rows of a SAF workbook."""

from collections.abc import Callable

from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.saf.sheets import Cell
from tragwerk.exchange.saf.vocabulary import FORM_CODES
from tragwerk.sections import CrossSection, outline
from tragwerk.sections.polygons import signed_area
from tragwerk.wire.errors import quoted

SECTIONS, OUTLINES = "StructuralCrossSection", "CompositeShapeDef"
# The 'Description ID of the profile' that says how a hollow section is made: hot-finished, cold-formed, American.
_MAKES = {"rectangular-hollow": (25, 27, 50), "round-hollow": (20, 21, 52)}
_AMERICAN_PIPE = 54
_PARAMETRIC = {
    "rectangle": ("Rectangle", "h b"),
    "circle": ("Circle", "h"),
    "round-hollow": ("Pipe", "h t"),
    "tee": ("T section", "h b tf tw"),
    "welded-i": ("I section", "h b b tf tf tw"),
}


def _metric(sheet: str, header: str) -> float:
    return 1e-3 if header.endswith("[mm]") else 1.0


def section_rows(
    name: str,
    material: str,
    section: CrossSection,
    findings: Findings,
    scale: Callable[[str, str], float] = _metric,
    *,
    sideways: bool = False,
) -> dict[str, dict[str, Cell]]:
    """By sheet. `scale` gives the unit of a sheet's column. Sections that are `sideways` have y as their height."""
    row: dict[str, Cell] = {"Name": name, "Material": material or None}
    row |= dict.fromkeys(("Cross-section type", "Shape", "Parameters [mm]", "Profile", "Form code"))
    Iy, Iz = (section.Iz, section.Iy) if sideways else (section.Iy, section.Iz)
    for header, value in {"A [m2]": section.A, "Iy [m4]": Iy, "Iz [m4]": Iz, "It [m4]": section.It}.items():
        row[header] = value and value / scale(SECTIONS, header)
    if section.kind in _PARAMETRIC and (not section.family or section.kind not in FORM_CODES):
        (shape, sizes), unit = _PARAMETRIC[section.kind], scale(SECTIONS, "Parameters [mm]")
        parameters = ";".join(f"{getattr(section, size) / unit:.15g}" for size in sizes.split())
        return {SECTIONS: row | {"Cross-section type": "Parametric", "Shape": shape, "Parameters [mm]": parameters}}
    if section.kind == "box" or section.composition:
        rings = dict(enumerate(outline(section), 1))
        shapes: dict[str, Cell] = {"Name": name}
        shapes |= {f"Material name {n}": material or None for n, ring in rings.items() if signed_area(ring) > 0}
        for number, ring in rings.items():
            corners = ring / scale(OUTLINES, f"Polygon contour {number} [mm]")
            shapes[f"Polygon contour {number}"] = "|".join(f"{y:.15g};{z:.15g}" for y, z in corners)
        return {OUTLINES: shapes, SECTIONS: row | {"Cross-section type": "General", "Profile": name}}
    if section.kind == "properties":
        lost = [f"'{field}'" for field in ("h", "b", "Wy", "Wz", "Ay", "Az") if getattr(section, field)]
        text = f"SAF has no section without a shape. It gets A, Iy, Iz and It only{', not ' * bool(lost)}"
        findings.not_exported(quoted(name), f"{text}{', '.join(lost)}.")
    row |= {
        "Cross-section type": "Manufactured",
        "Profile": section.id if section.family else name,
        "Form code": FORM_CODES.get(section.kind, 0),
        "Description ID of the profile": _make(section),
    }
    return {SECTIONS: row}


def _make(section: CrossSection) -> int | None:
    if section.kind not in _MAKES:
        return None
    hot, cold, american = _MAKES[section.kind]
    if section.id.upper().startswith(("HSS", "PIPE")):
        return american if section.id.startswith("HSS") else _AMERICAN_PIPE
    return cold if section.cold_formed else hot
