"""Gives the extrusions of an element's body another profile, and leaves alone all that another element shares."""

from collections.abc import Mapping
from typing import Any

from tragwerk.exchange.ifc.editing import EditedFile
from tragwerk.exchange.ifc.parsing import Entity

_PARTS = {
    "IfcProductRepresentation": ("Representations",),
    "IfcRepresentation": ("Items",),
    "IfcMappedItem": ("MappingSource",),
    "IfcRepresentationMap": ("MappedRepresentation",),
    "IfcCsgSolid": ("TreeRootExpression",),
    "IfcBooleanResult": ("FirstOperand", "SecondOperand"),
}
"""The attributes that lead from a product's shape to its solids."""
_PRESENTATION = ("IfcStyledItem", "IfcPresentationLayerAssignment")


class NewBodies:
    """What only the element uses is changed in place. What is shared is copied, with its styles and layers."""

    def __init__(self, edited: EditedFile) -> None:
        self._edited = edited
        self._maps: dict[tuple[int, frozenset[tuple[int, int]]], Entity] = {}
        self._on_layers: dict[Entity, list[Entity]] = {}

    def give(self, element: Entity, profiles: Mapping[Entity, Entity]) -> None:
        """`profiles` has the new one of each extrusion that changes."""
        shape = self._renewed(element.Representation, profiles, own=True)
        if shape != element.Representation:
            self._edited.set(element, Representation=shape)

    def finish(self) -> None:
        for layer, copies in self._on_layers.items():
            self._edited.set(layer, AssignedItems=[*layer.AssignedItems, *copies])

    def _renewed(self, entity: Entity, profiles: Mapping[Entity, Entity], *, own: bool) -> Entity:
        """The entity to use in this one's place. It is the element's `own` only if all that leads to it is."""
        if not entity.is_a("IfcRepresentationMap"):
            return self._with_new_parts(entity, profiles, own=own)
        key = (entity.id(), frozenset((solid.id(), profile.id()) for solid, profile in profiles.items()))
        if key not in self._maps:
            self._maps[key] = self._with_new_parts(entity, profiles, own=own)
        return self._maps[key]

    def _with_new_parts(self, entity: Entity, profiles: Mapping[Entity, Entity], *, own: bool) -> Entity:
        names = next((names for kind, names in _PARTS.items() if entity.is_a(kind)), ())
        if not _leads_to(entity, profiles):
            return entity
        users = self._edited.file.get_inverse(entity)
        shown = [user for user in users if any(map(user.is_a, _PRESENTATION))]
        own = own and sum(not user.is_a("IfcShapeAspect") for user in users) - len(shown) <= 1
        changes: dict[str, Any] = {"SweptArea": profiles[entity]} if entity in profiles else {}
        for name in names:
            old = getattr(entity, name)
            parts = [self._part(part, profiles, own=own) for part in (old if isinstance(old, tuple) else [old])]
            if (new := tuple(parts) if isinstance(old, tuple) else parts[0]) != old:
                changes[name] = new
        return self._edited.set(entity, **changes) if own else self._copy(entity, shown, changes)

    def _part(self, part: Entity, profiles: Mapping[Entity, Entity], *, own: bool) -> Entity:
        """A representation belongs to one shape or map, so a copy of that takes copies of all its representations."""
        if own or not part.is_a("IfcRepresentation") or _leads_to(part, profiles):
            return self._renewed(part, profiles, own=own)
        return self._copy(part, list(part.LayerAssignments), {})

    def _copy(self, entity: Entity, shown: list[Entity], changes: dict[str, Any]) -> Entity:
        copy = self._edited.copy(entity, **changes)
        for user in sorted(shown, key=lambda user: user.id()):
            if user.is_a("IfcStyledItem"):
                self._edited.copy(user, Item=copy)
            else:
                self._on_layers.setdefault(user, []).append(copy)
        return copy


def _leads_to(entity: Entity, solids: Mapping[Entity, Entity]) -> bool:
    values = [getattr(entity, name) for kind, names in _PARTS.items() if entity.is_a(kind) for name in names]
    parts = (part for value in values for part in (value if isinstance(value, tuple) else [value]))
    return entity in solids or any(_leads_to(part, solids) for part in parts if part)
