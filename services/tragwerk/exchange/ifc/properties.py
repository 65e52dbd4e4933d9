"""The profiles and materials of members, as IFC2X3 and as later schemas attach them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.materials import StatedMaterial
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.draft.sections import IMPOSSIBLE, SKEW, StatedSection
from tragwerk.exchange.ifc.insertion import Insertion
from tragwerk.exchange.ifc.parsing import Entity, label
from tragwerk.exchange.ifc.profiles import PlacedProfile, read_profile
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.ifc.vocabulary import MATERIAL_PROPERTIES, PROFILE_PROPERTIES, Property
from tragwerk.sections.drawn import DrawnSection
from tragwerk.wire.materials import PLAUSIBLE
from tragwerk.wire.units import GRAVITY

_TAPERED = "its section varies along it. The first is used throughout."
_BEARING = re.compile("modifi|stiffness|releas|hinge|eccentri|offset|prestress|tension.?only", re.IGNORECASE)
_Value = tuple[float, Entity]


class Library:
    def __init__(self, file: Any, units: FileUnits, findings: Findings) -> None:
        self._units, self._findings = units, findings
        self._sections: dict[int, StatedSection] = {}
        self._profiles: dict[int, PlacedProfile] = {}
        self._insertions: dict[Bar, Insertion] = {}
        self._alike: dict[str, StatedSection] = {}
        self._materials: dict[int, StatedMaterial] = {}
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        for kind, owner in (("IfcMaterialProperties", "Material"), ("IfcProfileProperties", "ProfileDefinition")):
            for found in file.by_type(kind):
                if described := getattr(found, owner):
                    self._sets[described.id()].append(found)

    def equip(self, bar: Bar, member: Entity) -> tuple[Entity, Insertion | None]:
        """Give the bar its section and material. Returns IFC2X3's orientation of the profile, and its insertion."""
        orientation = None
        profiled = [found for found in member.HasAssociations if found.is_a() == "IfcRelAssociatesProfileProperties"]
        if profiled:
            stated, orientation = profiled[0].RelatingProfileProperties, profiled[0].ProfileOrientation
            self._set_section(bar, stated.ProfileDefinition, stated)
        if len({found.RelatingProfileProperties.id() for found in profiled}) > 1:
            self._findings.approximated(bar.label, _TAPERED)
        for material in _materials_of(member):
            self._associate(bar, material)
        if bar.section is None or bar.material is None:
            self._borrow(bar, member)
        for relation in member.IsDefinedBy:
            for found in getattr(getattr(relation, "RelatingPropertyDefinition", None), "HasProperties", ()):
                if _BEARING.search(found.Name):
                    self._findings.left_out(label(found), "a program's own properties of a member are not read")
        return orientation, self._insertions.pop(bar, None)

    def equip_element(self, bar: Bar, material: Entity, profile: Entity, *, mirrored: bool) -> None:
        """Give a physical bar its material, and the profile of its body or else that of its material."""
        # Its line and axes are those of the body, so nothing that places the profile counts again.
        while material is not None and material.is_a().startswith("IfcMaterialProfileSetUsage"):
            material = material.ForProfileSet
        parts = getattr(material, "MaterialProfiles", None) or getattr(material, "MaterialConstituents", None) or []
        if len(parts) == 1:
            material = parts[0]
        if material is not None and material.is_a() in ("IfcMaterialProfile", "IfcMaterialConstituent"):
            profile, material = profile or getattr(material, "Profile", None), material.Material
        if material is not None:
            self._associate(bar, material)
        if profile is not None:
            section = self._section(profile, None)[0]
            # Some programs write the profile anew for each element.
            shape = section.geometry.properties if isinstance(section.geometry, DrawnSection) else section.geometry
            alike = re.sub(
                r"(\.\d{7})\d+", r"\1", repr((section.names, shape, section.properties, section.flipped, mirrored))
            )
            bar.section = self._alike.setdefault(alike, replace(section, flipped=section.flipped != mirrored))

    def layers(self, surface: Entity) -> list[tuple[float, StatedMaterial | None]]:
        """The thickness and the material of each of a surface's layers; none if the file does not say."""
        metres = self._units.scale("LENGTH")
        for found in _materials_of(surface):
            material: Entity = found.ForLayerSet if found.is_a("IfcMaterialLayerSetUsage") else found
            if material.is_a("IfcMaterialLayerSet"):
                parts = material.MaterialLayers
                return [
                    (part.LayerThickness * metres, part.Material and self._material(part.Material)) for part in parts
                ]
            if material.is_a("IfcMaterial") and surface.Thickness:
                return [(surface.Thickness * metres, self._material(material))]
        return []

    def _borrow(self, bar: Bar, member: Entity) -> None:
        """Some programs describe only the physical element that a member stands for."""
        donor = Bar(bar.name, bar.label, bar.points)
        for relation in member.HasAssignments:
            for material in _materials_of(relation.RelatingProduct) if relation.is_a("IfcRelAssignsToProduct") else ():
                self._associate(donor, material)
        if (donor.section and not bar.section) or (donor.material and not bar.material):
            self._findings.assumed(bar.label, "it takes the section or material of its physical element.")
            bar.section, bar.material = bar.section or donor.section, bar.material or donor.material

    def _associate(self, bar: Bar, material: Entity, cardinal: int | None = None) -> None:
        kind = material.is_a()
        if kind.startswith("IfcMaterialProfileSetUsage"):
            if kind.endswith("Tapering"):
                self._findings.approximated(bar.label, _TAPERED)
            self._associate(bar, material.ForProfileSet, material.CardinalPoint)
        elif kind == "IfcMaterialProfileSet" and len(material.MaterialProfiles) > 1:
            self._findings.left_out(f"The section of {bar.label}", "it is composed of several profiles")
        elif kind == "IfcMaterialProfileSet":
            self._associate(bar, material.MaterialProfiles[0], cardinal)
        elif kind.startswith("IfcMaterialProfile"):
            self._set_section(bar, material.Profile, None, cardinal)
            bar.material = self._material(material.Material) if material.Material else bar.material
        elif kind == "IfcMaterialList" and len(material.Materials) == 1:
            bar.material = self._material(material.Materials[0])
        elif kind == "IfcMaterial":
            bar.material = self._material(material)
        else:
            self._findings.left_out(label(material), "it is not one material, nor a profile")

    def _section(self, profile: Entity, stated: Entity) -> tuple[StatedSection, PlacedProfile]:
        """A profile, or the properties that IFC2X3 has `stated` with or without one."""
        source = stated or profile
        if source.id() not in self._sections:
            values = _values([stated] if stated else self._sets[profile.id()])
            section = self._sections[source.id()] = StatedSection(label(source))
            section.names = [str(name) for found in (profile, stated) if found and (name := found.ProfileName)]
            section.properties = {
                name: value * self._units.scale(known.unit, unit)
                for name, known, (value, unit) in _known(values, PROFILE_PROPERTIES)
            }
            if values.get("momentofinertiayz", (0,))[0]:
                self._findings.approximated(section.label, SKEW)
            placed = PlacedProfile()
            try:
                placed = read_profile(profile, self._units) if profile else placed
            except (TypeError, ValueError, ArithmeticError):
                self._findings.implausible(section.label, IMPOSSIBLE)
            self._profiles[source.id()], section.geometry, section.flipped = placed, placed.geometry, placed.mirrored
        return self._sections[source.id()], self._profiles[source.id()]

    def _set_section(self, bar: Bar, profile: Entity, stated: Entity, cardinal: int | None = None) -> None:
        bar.section, placed = self._section(profile, stated)
        bar.twist = placed.turn
        self._insertions[bar] = Insertion(placed, cardinal)
        if abs(math.sin(bar.twist)) > 1e-6 and bar.section.properties.get("Iy"):
            text = "its outline is turned, and its stated second moments are taken to turn with it."
            self._findings.assumed(bar.section.label, text)

    def _material(self, material: Entity) -> StatedMaterial:
        if material.id() not in self._materials:
            values = _values(self._sets[material.id()])
            category = getattr(material, "Category", None) or ""
            sets = " ".join(f"{found.is_a()} {getattr(found, 'Name', '')}" for found in self._sets[material.id()])
            stated = StatedMaterial(label(material), [str(material.Name)], f"{category} {sets}")
            for name, known, (value, unit) in _known(values, MATERIAL_PROPERTIES):
                factor = GRAVITY if name == "unit_weight" else 1.0
                low, high = (bound / factor for bound in PLAUSIBLE.get(name, (0, math.inf)))
                stated.properties[name] = factor * self._units.plausibly(
                    value, known.unit, unit, (low, high), stated.label
                )
            stated.poisson = next(
                (values[name][0] for name in ("poissonratio", "poissonsratio") if name in values), None
            )
            self._materials[material.id()] = stated
        return self._materials[material.id()]


def _materials_of(product: Entity) -> list[Entity]:
    return [found.RelatingMaterial for found in product.HasAssociations if found.is_a("IfcRelAssociatesMaterial")]


def _key(name: str) -> str:
    return re.sub(r"[^a-z]", "", name.lower())


def _values(sets: list[Entity]) -> dict[str, _Value]:
    """The numbers of these property sets, by key, each with its own unit if it has one."""
    values: dict[str, _Value] = {}
    for found in sets:
        for name, value in found.get_info().items():
            if isinstance(value, float):
                values[_key(name)] = (value, None)
        for single in getattr(found, "Properties", None) or getattr(found, "ExtendedProperties", None) or ():
            value = single.NominalValue.wrappedValue if getattr(single, "NominalValue", None) else None
            if isinstance(value, int | float):
                values[_key(single.Name)] = (float(value), single.Unit)
    return values


def _known(values: dict[str, _Value], table: dict[str, Property]) -> Iterator[tuple[str, Property, _Value]]:
    for name, known in table.items():
        found = [values[key] for key in map(_key, (known.name, *known.aliases)) if key in values]
        if found and (found[0][0] or name == "unit_weight"):
            yield name, known, found[0]
