"""The profiles and materials of exported members."""

from collections import defaultdict
from collections.abc import Callable
from typing import Protocol

from tragwerk.catalogue import GRAVITY, Material
from tragwerk.exchange.draft.materials import tabled_properties
from tragwerk.exchange.ifc.builder import Builder
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.vocabulary import MATERIAL_PROPERTIES, PROFILE_PROPERTIES, Property
from tragwerk.exchange.outgoing import Makeup
from tragwerk.sections import CrossSection, outline
from tragwerk.sections.polygons import signed_area

_CENTROID = 10
_FLANGED = {"WebThickness": "tw", "FlangeThickness": "tf", "FilletRadius": "r1"}
_I = ("IfcIShapeProfileDef", {"OverallWidth": "b", "OverallDepth": "h", **_FLANGED})
_WALLED = {"XDim": "b", "YDim": "h", "WallThickness": "tw", "InnerFilletRadius": "r_in", "OuterFilletRadius": "r_out"}
# Each kind's entity, and the section's field for each of its attributes.
_PROFILES = {
    "i": _I,
    "welded-i": _I,
    "channel": ("IfcUShapeProfileDef", {"Depth": "h", "FlangeWidth": "b", **_FLANGED}),
    "tee": ("IfcTShapeProfileDef", {"Depth": "h", "FlangeWidth": "b", **_FLANGED}),
    "angle": ("IfcLShapeProfileDef", {"Depth": "h", "Width": "b", "Thickness": "t", "FilletRadius": "r1"}),
    "rectangle": ("IfcRectangleProfileDef", {"XDim": "b", "YDim": "h"}),
    "rectangular-hollow": ("IfcRectangleHollowProfileDef", _WALLED),
    "box": ("IfcRectangleHollowProfileDef", _WALLED),
    "circle": ("IfcCircleProfileDef", {"Radius": "h"}),
    "round-hollow": ("IfcCircleHollowProfileDef", {"Radius": "h", "WallThickness": "t"}),
    "properties": ("IfcProfileDef", {}),
}


class Adding(Protocol):
    """A new file or a user's, which takes entities."""

    def add(self, kind: str, *values: object, **named: object) -> Entity: ...


def write_makeups(build: Builder, makeups: list[Makeup], members: list[Entity]) -> None:
    sections = {makeup.section_name: makeup.section for makeup in makeups}
    profiles = {name: _profile(build, name, section) for name, section in sections.items() if section}
    grades = {makeup.material_name: makeup.material for makeup in makeups}
    materials = {name: _material(build, name, material) for name, material in grades.items() if material}
    users = defaultdict(list)
    for makeup, member in zip(makeups, members, strict=True):
        users[makeup.section_name, makeup.material_name].append(member)
    for (section, material), related in users.items():
        relating = materials.get(material)
        if section in profiles:
            part = build.add("IfcMaterialProfile", Material=relating, Profile=profiles[section])
            whole = build.add("IfcMaterialProfileSet", MaterialProfiles=[part])
            relating = build.add("IfcMaterialProfileSetUsage", whole, _CENTROID)
        if relating:
            build.rooted("IfcRelAssociatesMaterial", RelatedObjects=related, RelatingMaterial=relating)


def _profile(build: Builder, name: str, section: CrossSection) -> Entity:
    profile = draw_profile(build, name, section, 1.0)
    if section.kind in ("tee", "channel", "angle") and section.b and section.h and section.cy and section.cz:
        # A profile is drawn about the middle of its bounding box, and a member runs through the centroid.
        middle = build.add("IfcCartesianPoint", (section.b / 2 - section.cy, section.h / 2 - section.cz))
        profile.Position = build.add("IfcAxis2Placement2D", middle)
    describe_profile(build, profile, section)
    return profile


def draw_profile(build: Adding, name: str, section: CrossSection, metres: float) -> Entity:
    """A section's profile, without a position, in a file whose length unit is this many `metres`."""
    if section.composition or (section.kind == "box" and section.tw != section.tf):
        return _outlined_profile(build, name, section, metres)
    kind, fields = _PROFILES[section.kind]
    sizes = {attribute: getattr(section, field) for attribute, field in fields.items()}
    if "Radius" in sizes:
        sizes["Radius"] /= 2
    return build.add(kind, "AREA", name, **{key: float(f"{size / metres:.15g}") for key, size in sizes.items() if size})


def describe_profile(
    build: Adding, profile: Entity, section: CrossSection, scale: Callable[[str], float] = lambda _: 1.0
) -> None:
    """Give a profile the section's properties. `scale` gives the size of the file's unit of each kind."""
    values = {
        field: getattr(section, field) / scale(known.unit)
        for field, known in PROFILE_PROPERTIES.items()
        if getattr(section, field) and (section.kind == "properties" or field not in ("h", "b"))
    }
    _property_sets(build, "IfcProfileProperties", profile, values, PROFILE_PROPERTIES)


def _outlined_profile(build: Adding, name: str, section: CrossSection, metres: float) -> Entity:
    """A profile for each piece of the outline, and one that gathers them if there are several."""
    pieces: list[list[Entity]] = []
    for ring in outline(section):
        corners = [build.add("IfcCartesianPoint", corner) for corner in (ring / metres).tolist()]
        if signed_area(ring) > 0:
            pieces.append([])
        pieces[-1].append(build.add("IfcPolyline", [*corners, corners[0]]))
    profiles = [
        build.add("IfcArbitraryProfileDefWithVoids", "AREA", name, outer, voids)
        if voids
        else build.add("IfcArbitraryClosedProfileDef", "AREA", name, outer)
        for outer, *voids in pieces
    ]
    return profiles[0] if len(profiles) == 1 else build.add("IfcCompositeProfileDef", "AREA", name, profiles)


def _material(build: Builder, name: str, material: Material) -> Entity:
    category = "wood" if material.is_timber else "steel" if material.kind == "steel" else None
    entity = build.add("IfcMaterial", name, None, category)
    values = tabled_properties(material)
    if "unit_weight" in values:
        values["unit_weight"] /= GRAVITY
    _property_sets(build, "IfcMaterialProperties", entity, values, MATERIAL_PROPERTIES)
    return entity


def _property_sets(
    build: Adding, kind: str, owner: Entity, values: dict[str, float], table: dict[str, Property]
) -> None:
    sets = defaultdict(list)
    for field, value in values.items():
        known = table[field]
        single = build.add("IfcPropertySingleValue", known.name, None, build.add(known.measure, float(value)))
        sets[known.property_set].append(single)
    for name, properties in sets.items():
        build.add(kind, name, None, properties, owner)
