"""From what a file says of a section to a catalogue name, a shape or properties."""

import math
from dataclasses import dataclass, field, replace

from tragwerk.catalogue import find_profile
from tragwerk.catalogue.further_names import is_cold_formed
from tragwerk.exchange.draft.designations import cold_formed_profile, geometry_named, profile_named
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.names import look_up
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.sections import CrossSection
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import area_moments
from tragwerk.sections.prandtl import torsion_constant
from tragwerk.wire.dimensions import AREA, INERTIA, SIZE
from tragwerk.wire.errors import Refusal
from tragwerk.wire.resolving import resolve_section
from tragwerk.wire.sections import PropertiesSection, SectionSpec, TeeSection
from tragwerk.wire.units import Units

PROPERTIES = tuple(name for name in PropertiesSection.__struct_fields__ if name != "Iyz")
"""Those that files are read and written with."""
IMPOSSIBLE = "its dimensions do not make a section, and were not used."
SKEW = "its principal axes are skew, but it will bend about local y and z."
_FLIPPED = (
    "it is unsymmetric, and the file has it mirrored or upside down. Here it stands as its outline does in the "
    "catalogue, so it may bend sideways or buckle the wrong way. Check its members' 'roll' and direction."
)
_DIMENSIONS = {"A": AREA, "Iy": INERTIA, "Iz": INERTIA, "It": INERTIA, "h": SIZE, "b": SIZE}
# Published tables round, and differ widely in the torsion constant. Drawn outlines often lack fillets and slopes.
_STATED_TOLERANCE = {"A": 0.03, "Iy": 0.03, "Iz": 0.03, "It": 0.35}
_DRAWN_TOLERANCE = {"h": 0.02, "b": 0.02, "A": 0.10, "Iy": 0.08}


@dataclass(eq=False)
class StatedSection:
    label: str
    names: list[str] = field(default_factory=list)
    """What may name a catalogue profile."""
    geometry: Shape | DrawnSection | None = None
    properties: dict[str, float] = field(default_factory=dict)
    """By the field names of `PropertiesSection`. Files write 0 for what they do not know."""
    cold_formed: bool = False
    """Whether the file says so apart from its names."""
    flipped: bool = False
    """Whether it is mirrored or upside down, against the catalogue's or its outline's way of standing."""
    chosen: bool = False
    """Whether its name is a catalogue id that the user chose, and not the file's."""


def match_section(stated: StatedSection, findings: Findings, units: Units) -> SectionSpec | None:
    """The most specific description that agrees with the file's own figures."""
    if stated.chosen:
        return stated.names[0]
    given = {name: value for name, value in stated.properties.items() if 0 < value < 1e12}
    for name in stated.properties:
        if stated.properties[name] and name not in given:
            findings.implausible(stated.label, f"'{name}' is negative or far too large, and was not used.")
    # A further profile never replaces figures that the file has: stored models depend on them.
    further = next(filter(None, map(find_profile, stated.names)), None)
    if further and not any(map(profile_named, stated.names)) and _restates(given, further):
        return further.id
    cold, profile = _profile(stated, findings)
    if (
        not profile
        and stated.geometry is None
        and (named := next(filter(None, (geometry_named(name, cold_formed=cold) for name in stated.names)), None))
    ):
        findings.assumed(stated.label, "the catalogue lacks it, so its name is read as its sizes in mm, height first.")
        stated = replace(stated, geometry=named)
    if further and not profile:
        if not given and stated.geometry is None:
            return further.id
        text = f"the file's figures are used. For those of the catalogue, write '{further.id}' as its 'section'."
        findings.assumed(stated.label, text)
    drawn = _drawn(stated, findings)
    if stated.flipped and (
        profile.kind in ("angle", "channel", "tee") if profile else not is_doubly_symmetric(stated.geometry)
    ):
        findings.approximated(stated.label, _FLIPPED)
    if profile:
        tabled = _properties_of(profile)
        unstated = {name: value for name, value in drawn.items() if name not in given}
        clash = _clash(given, tabled, _STATED_TOLERANCE, units) or _clash(unstated, tabled, _DRAWN_TOLERANCE, units)
        if not clash:
            return profile.id
        findings.add("name-contradicted", stated.label, f"{clash} for {profile.id}. The file's figures are used.")
    if isinstance(stated.geometry, DrawnSection) and (tee := stated.geometry.shape) and _restates(given, tee):
        return TeeSection(**{name: getattr(tee, name) for name in TeeSection.__struct_fields__})
    if clash := _clash(given, drawn, _STATED_TOLERANCE, units):
        if stated.geometry is not None and not isinstance(stated.geometry, DrawnSection):
            findings.add("name-contradicted", stated.label, f"{clash} for its shape. The file's figures are used.")
    elif drawn and stated.geometry is not None and not isinstance(stated.geometry, DrawnSection):
        _check_size(stated, drawn, findings)
        return stated.geometry
    return _by_properties(stated, given, drawn, findings)


def _profile(stated: StatedSection, findings: Findings) -> tuple[bool, CrossSection | None]:
    """Whether the section is cold-formed, and the catalogue's profile. That is never a hot one for a cold one."""
    if not stated.cold_formed and not any(is_cold_formed(name) and geometry_named(name) for name in stated.names):
        return False, look_up(stated.names, profile_named, stated.label, findings)
    findings.incomplete(stated.label, "it is cold-formed. For EN 1993-1-1, set the option 'cold_formed'.")
    return True, look_up(stated.names, cold_formed_profile, stated.label, findings) if stated.cold_formed else None


def is_doubly_symmetric(geometry: Shape | DrawnSection | None) -> bool:
    """Whether a shape is the same when mirrored either way. One that is not known may not be."""
    if not isinstance(geometry, DrawnSection) or not geometry.rings:
        return geometry is not None
    moments = area_moments(geometry.rings)
    centred = (
        abs(moments.left - moments.right) < 0.01 * moments.b and abs(moments.top - moments.bottom) < 0.01 * moments.h
    )
    return centred and not geometry.skew


def needs_mesh(stated: StatedSection) -> bool:
    """Whether neither the file nor a formula gives its torsion constant."""
    free_form = isinstance(stated.geometry, DrawnSection) and "It" not in stated.geometry.properties
    return free_form and not 0 < stated.properties.get("It", 0) < 1e12


def _by_properties(
    stated: StatedSection, given: dict[str, float], drawn: dict[str, float], findings: Findings
) -> PropertiesSection | None:
    if drawn and needs_mesh(stated) and isinstance(stated.geometry, DrawnSection):
        torsion = torsion_constant(stated.geometry.rings)
        drawn = drawn | {"It": torsion} if torsion and torsion > 0 else drawn
    known = drawn | given
    if not known.keys() - {"h", "b"}:
        text = "neither the catalogue nor the file gives its properties. Fill in 'section' for its members."
        findings.add("unknown-section", stated.label, text)
        return None
    if missing := [f"'{name}'" for name in ("A", "Iy", "Iz", "It") if name not in known]:
        findings.incomplete(stated.label, f"the file gives no {', '.join(missing)}. Fill in what the analysis needs.")
    if computed := [f"'{name}'" for name in ("A", "Iy", "Iz", "It") if name in drawn and name not in given]:
        findings.approximated(stated.label, f"{', '.join(computed)} computed from its dimensions.")
    if isinstance(stated.geometry, DrawnSection) and stated.geometry.skew:
        findings.approximated(stated.label, SKEW)
    _check_size(stated, known, findings)
    return PropertiesSection(**known)


def _drawn(stated: StatedSection, findings: Findings) -> dict[str, float]:
    """The properties that follow from the section's dimensions."""
    if stated.geometry is None:
        return {}
    try:
        if isinstance(stated.geometry, DrawnSection):
            drawn = stated.geometry.properties
        else:
            drawn = _properties_of(resolve_section(stated.geometry, ""))
        if all(1e-30 < value < 1e12 for value in drawn.values()):
            return drawn
    except (Refusal, ArithmeticError, ValueError):
        pass
    findings.implausible(stated.label, IMPOSSIBLE)
    return {}


def _restates(given: dict[str, float], section: CrossSection) -> bool:
    """Whether the file's stiffnesses are exactly the section's, as in an export of ours."""
    return all(math.isclose(given.get(name, 0), getattr(section, name)) for name in _STATED_TOLERANCE)


def _properties_of(section: CrossSection) -> dict[str, float]:
    return {name: value for name in PROPERTIES if (value := getattr(section, name)) is not None}


def _clash(found: dict[str, float], expected: dict[str, float], tolerances: dict[str, float], units: Units) -> str:
    for name, tolerance in tolerances.items():
        if name in found and name in expected and abs(found[name] / expected[name] - 1) > tolerance:
            one, other = (units.show(values[name], _DIMENSIONS[name]) for values in (found, expected))
            return f"the file's {name} is {one}, against {other}"
    return ""


def _check_size(stated: StatedSection, known: dict[str, float], findings: Findings) -> None:
    area = known.get("A")
    # I / A² is 1/12 for a square, and far from these bounds for any plate or latticed column.
    if area and not (1e-7 < area < 100 and all(1e-4 < known.get(i, area**2) / area**2 < 1e4 for i in ("Iy", "Iz"))):
        findings.implausible(stated.label, "its area and second moments do not fit a real section. Check their units.")
