"""A user's IFC file, with other sections for some of its members."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from ifcopenshell.util.element import get_material

from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.ifc.bodies import extruded_line
from tragwerk.exchange.ifc.editing import EditedFile
from tragwerk.exchange.ifc.elements import BARS
from tragwerk.exchange.ifc.new_bodies import NewBodies
from tragwerk.exchange.ifc.new_profiles import NewProfiles
from tragwerk.exchange.ifc.parsing import Entity, checked_on_failure, in_order, label, own_id
from tragwerk.exchange.ifc.placing import Placer
from tragwerk.exchange.ifc.staleness import report_stale
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.queries import IfcQuery
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context

_MATERIAL, _PROFILE = "IfcRelAssociatesMaterial", "IfcRelAssociatesProfileProperties"
_RELATING = {_MATERIAL: "RelatingMaterial", _PROFILE: "RelatingProfileProperties"}


def resize_ifc(
    content: bytes, sections: Mapping[str, CrossSection], query: IfcQuery, context: Context, findings: Findings
) -> tuple[bytes, set[str]]:
    """The file with these sections by GlobalId, and the GlobalIds of the members that could be given theirs."""
    edited = EditedFile(content, context)
    resizer, changed = _Resizer(edited, FileUnits(edited.file, query, Findings()), findings), []
    for member in (each for kind in ("IfcStructuralCurveMember", *BARS) for each in in_order(edited.file, kind)):
        if section := sections.get(own_id(member, named=False)):
            with checked_on_failure(label(member), lambda member=member: edited.file.traverse(member)):  # type: ignore[misc]
                changed += [member] * resizer.resize(member, section)
    with checked_on_failure("The file", lambda: edited.file.by_type("IfcRelationship")):
        resizer.finish()
        report_stale(edited.file, changed, resizer.old_names, findings)
    return edited.to_bytes(), {own_id(member, named=False) for member in changed}


class _Resizer:
    def __init__(self, edited: EditedFile, units: FileUnits, findings: Findings) -> None:
        self._edited, self._units, self._findings = edited, units, findings
        self._placer, self._old_schema = Placer(units.scale("LENGTH"), None), edited.file.schema == "IFC2X3"
        self._profiles, self._bodies = NewProfiles(edited, units), NewBodies(edited)
        self._leaving: dict[Entity, dict[Entity, list[Entity]]] = defaultdict(lambda: defaultdict(list))
        """By relation, the members that leave it for each new profile, or in IFC2X3 for its properties."""
        self._unrelated: dict[Entity, list[Entity]] = defaultdict(list)
        self.old_names: dict[Entity, list[str]] = defaultdict(list)

    def resize(self, member: Entity, section: CrossSection) -> bool:
        analytical = member.is_a("IfcStructuralCurveMember")
        if not analytical and not self._resize_body(member, section):
            return False
        kind = _PROFILE if self._old_schema else _MATERIAL
        relations = [found for found in member.HasAssociations if found.is_a() == kind]
        for relation in relations if analytical else filter(_profile_of, relations):
            self._leaving[relation][self._relating(member, section, relation)].append(member)
        if analytical and not relations:
            self._unrelated[self._relating(member, section, None)].append(member)
        return True

    def finish(self) -> None:
        self._bodies.finish()
        for relation, groups in self._leaving.items():
            field, gone = _RELATING[relation.is_a()], {member for members in groups.values() for member in members}
            old, staying = getattr(relation, field), [each for each in relation.RelatedObjects if each not in gone]
            *others, last = groups
            for new in groups if staying else others:
                changes = {field: new if self._old_schema else self._material(old, new, in_place=False)}
                self._edited.copy(relation, RelatedObjects=groups[new], **changes)
            if not staying:
                alone = self._edited.file.get_total_inverses(old) == 1
                self._edited.set(
                    relation, **{field: last if self._old_schema else self._material(old, last, in_place=alone)}
                )
            self._edited.set(relation, RelatedObjects=staying or groups[last])
        for new, members in self._unrelated.items():
            kind = _PROFILE if self._old_schema else _MATERIAL
            relating = new if self._old_schema else self._material(None, new, in_place=False)
            self._edited.rooted(kind, members[0], RelatedObjects=members, **{_RELATING[kind]: relating})

    def _resize_body(self, element: Entity, section: CrossSection) -> bool:
        line = extruded_line(element, self._placer, self._units)
        if line is None or section.kind == "properties" or section.composition:
            cause = "its body is no extrusion" if line is None else "its new section is not one outline"
            self._findings.not_exported(label(element), f"{cause}, so it keeps its old profile. Change it by hand.")
            return False
        cardinal = getattr(get_material(element), "CardinalPoint", None)
        self.old_names[element] += [solid.SweptArea.ProfileName for solid in line.solids]
        new = {
            solid: self._profiles.replacing(solid.SweptArea, section, cardinal, of_body=True, inverted=line.is_inverted)
            for solid in line.solids
        }
        self._bodies.give(element, new)
        return True

    def _relating(self, member: Entity, section: CrossSection, relation: Entity) -> Entity:
        """The profile in place of that of a relation; in IFC2X3, its properties."""
        old = relation and _profile_of(relation)
        self.old_names[member] += [old.ProfileName] if old else []
        if self._old_schema and section.kind == "properties":
            return self._profiles.properties(None, section)
        usage = getattr(relation, "RelatingMaterial", None)
        if hasattr(usage, "ForProfileEndSet"):
            self._findings.approximated(label(member), "it was tapered, and has its new section throughout.")
        cardinal = getattr(usage, "CardinalPoint", None)
        profile = self._profiles.replacing(old, section, cardinal, of_body=not member.is_a("IfcStructuralItem"))
        return self._profiles.properties(profile, section) if self._old_schema else profile

    def _material(self, old: Entity, profile: Entity, *, in_place: bool) -> Entity:
        """What relates a member to the `old` material in a new profile. A usage may not be left without a member."""
        add, part = self._edited.add, _part_of(old)
        materials = getattr(old, "Materials", None) or [old]
        material = (
            part.Material if part else materials[0] if materials[0] and materials[0].is_a("IfcMaterial") else None
        )
        name = profile.ProfileName
        whole = add("IfcMaterialProfileSet", name, None, [add("IfcMaterialProfile", name, None, material, profile)])
        if old is None or not old.is_a("IfcMaterialProfileSetUsage"):
            return whole
        changes: dict[str, Any] = {"ForProfileSet": whole}
        if old.is_a("IfcMaterialProfileSetUsageTapering"):
            changes["ForProfileEndSet"] = whole
        return (self._edited.set if in_place else self._edited.copy)(old, **changes)


def _part_of(material: Entity) -> Entity:
    """The first IfcMaterialProfile of what a member is related to; None if that is a mere material."""
    material = getattr(material, "ForProfileSet", material)
    material = next(iter(getattr(material, "MaterialProfiles", ())), material)
    return material if material is not None and material.is_a().startswith("IfcMaterialProfile") else None


def _profile_of(relation: Entity) -> Entity:
    if relation.is_a() == _PROFILE:
        return relation.RelatingProfileProperties.ProfileDefinition
    return getattr(_part_of(relation.RelatingMaterial), "Profile", None)
