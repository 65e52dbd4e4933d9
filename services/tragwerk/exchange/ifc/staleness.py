"""What in a resized IFC file still speaks of the old sections."""

import re
from collections.abc import Mapping
from typing import Any

from ifcopenshell.util.element import get_psets, get_type

from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.ifc.elements import BARS
from tragwerk.exchange.ifc.parsing import Entity, in_order, label

_TEXTS = ("Name", "Description", "ObjectType", "Tag")
_JOINTS = ("ConnectedTo", "ConnectedFrom", "HasOpenings", "IsConnectionRealization")
_OF_THE_SIZE = re.compile("area|volume|weight|mass|height|width|depth|inertia|modul", re.IGNORECASE)


def report_stale(file: Any, changed: list[Entity], old_names: Mapping[Entity, list[str]], findings: Findings) -> None:
    for member in changed:
        names = [bare for name in old_names[member] if (bare := _bare(name))]
        if any(_says(getattr(member, field, None), names) for field in _TEXTS):
            findings.add("stale", label(member), "its name, description or tag still says the old section.")
        if kind := get_type(member):
            findings.add("stale", label(kind), "members with a new section are still of this type, which is unchanged.")
        properties = [item for found in get_psets(member, should_inherit=False).values() for item in found.items()]
        if any(_says(value, names) or _OF_THE_SIZE.search(str(name)) for name, value in properties):
            findings.add("stale", label(member), "its quantities or properties are those of the old section.")
        if any(getattr(member, field, None) for field in _JOINTS):
            findings.add("stale", label(member), "its connections and openings were made for the old section.")
        for relation in member.HasAssignments if member.is_a("IfcStructuralItem") else ():
            if relation.is_a("IfcRelAssignsToProduct"):
                text = "its analysis member has a new section, and it keeps the old one."
                findings.add("stale", label(relation.RelatingProduct), text)
    if any(member.is_a("IfcElement") for member in changed):
        text = "their lengths, cuts, plates and fasteners were made for the old sections."
        findings.add("stale", "The elements and their connections", text)
    elif changed and any(map(file.by_type, BARS)):
        findings.add("stale", "The physical beams and columns", "only the analysis members have new sections.")
    for results in in_order(file, "IfcStructuralResultGroup") if changed else ():
        findings.add("stale", label(results), "its results are those of the old sections.")


def _bare(text: object) -> str:
    return re.sub(r"[\W_]", "", text.casefold().replace("*", "x")) if isinstance(text, str) else ""


def _says(text: object, names: list[str]) -> bool:
    return any(name in _bare(text) for name in names)
