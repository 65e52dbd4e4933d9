"""The profiles that take the place of others in a user's file, in its schema and its units."""

import math
from collections.abc import Hashable

import numpy as np

from tragwerk.exchange.draft.designations import profile_named
from tragwerk.exchange.draft.sections import is_doubly_symmetric
from tragwerk.exchange.ifc.editing import EditedFile
from tragwerk.exchange.ifc.insertion import cardinal_place
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.profiles import PlacedProfile, read_profile
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.ifc.vocabulary import PROFILE_PROPERTIES
from tragwerk.exchange.ifc.writing_properties import describe_profile, draw_profile
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import CrossSection

_SYMMETRIC = ("i", "welded-i", "rectangle", "rectangular-hollow", "box", "circle", "round-hollow")
_AT_THE_ORIGIN = 1e-4


class NewProfiles:
    """Each is made once for all that lie alike."""

    def __init__(self, edited: EditedFile, units: FileUnits) -> None:
        self._edited, self._units, self._metres = edited, units, units.scale("LENGTH")
        self._made: dict[Hashable, Entity] = {}
        self._properties: dict[int, Entity] = {}

    def replacing(
        self, old: Entity, section: CrossSection, cardinal: int | None, *, of_body: bool, inverted: bool = False
    ) -> Entity:
        """The section, turned as the `old` profile is, with its cardinal point or centroid in the same place.

        An `inverted` body was stood upright by the import if its profile allowed, and so is the new one.
        """
        try:
            placed = read_profile(old, self._units) if old else PlacedProfile()
        except (TypeError, ValueError, ArithmeticError):
            placed = PlacedProfile()
        # On an analysis member, a cardinal point stands in for a position that is not given.
        unplaced = bool(cardinal) and not of_body and np.hypot(*placed.middle) < _AT_THE_ORIGIN
        point = None if unplaced else cardinal_place(placed, cardinal)
        mirrored = placed.mirrored and section.kind not in _SYMMETRIC
        turn = placed.turn + math.pi * (
            inverted and is_doubly_symmetric(placed.geometry) and section.kind not in _SYMMETRIC
        )
        where = None if point is None else tuple(np.round(point, 7) + 0.0)
        key = (
            section.id if section.family else repr(section),
            where,
            cardinal,
            round(turn, 9),
            mirrored,
            of_body,
        )
        if key not in self._made:
            profile = self._made[key] = self._drawn(section, turn, point, cardinal, mirrored=mirrored)
            # Without its figures, only a profile of the basic families is known again by its name.
            if self._edited.file.schema != "IFC2X3" and not (of_body and profile_named(section.id)):
                describe_profile(self._edited, profile, section, self._units.scale)
            elif of_body and not profile_named(section.id):
                self.properties(profile, section)
        return self._made[key]

    def properties(self, profile: Entity, section: CrossSection) -> Entity:
        """What describes a profile in IFC2X3, which has no profile without a shape."""
        key = profile.id() if profile else -id(section)
        if key not in self._properties:
            values = {
                known.name: getattr(section, field) / self._units.scale(known.unit)
                for field, known in PROFILE_PROPERTIES.items()
                if field not in ("h", "b") and getattr(section, field)
            }
            self._properties[key] = self._edited.add("IfcStructuralProfileProperties", section.id, profile, **values)
        return self._properties[key]

    def _drawn(
        self, section: CrossSection, turn: float, point: Floats | None, cardinal: int | None, *, mirrored: bool
    ) -> Entity:
        add = self._edited.add
        profile = draw_profile(self._edited, section.id, section, self._metres)
        drawn = read_profile(profile, self._units)
        # A mirror image about the profile's own y axis is one about its x axis, turned by half.
        angle = turn + math.pi * mirrored
        moved = drawn.moved(np.zeros(2), angle, mirrored=mirrored)
        origin = np.zeros(2) if point is None else np.round(point - cardinal_place(moved, cardinal), 9) / self._metres
        parametric = profile.is_a("IfcParameterizedProfileDef")
        if parametric and self._edited.file.schema == "IFC2X3" and (mirrored or not (origin.any() or turn)):
            profile.Position = add("IfcAxis2Placement2D", add("IfcCartesianPoint", (0.0, 0.0)))
        if not (origin.any() or turn or mirrored):
            return profile
        location, x = add("IfcCartesianPoint", (origin + 0.0).tolist()), self._direction(angle)
        if parametric and not mirrored:
            profile.Position = add("IfcAxis2Placement2D", location, x)
            return profile
        y = self._direction(turn + math.pi / 2)
        operator = add("IfcCartesianTransformationOperator2D", x, y, location)
        return add("IfcDerivedProfileDef", "AREA", section.id, profile, operator)

    def _direction(self, angle: float) -> Entity:
        return self._edited.add("IfcDirection", [round(math.cos(angle), 14) + 0.0, round(math.sin(angle), 14) + 0.0])
