"""What a request says of each member's lengths, restraints and limits: in its own entry, or else in its group."""

from typing import NamedTuple

import numpy as np

from tragwerk.codes import LOAD_HEIGHTS
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.request import FactorsByAxis, Holding, LateralRestraint, LengthsByAxis
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.ids import IdIndex

UPRIGHT = 0.1
"""A member whose z axis rises by less than this has no top face."""


class GivenRestraints(NamedTuple):
    restraints: list[LateralRestraint]
    pointer: str


class GivenHolding:
    """Arrays by member, with NaN where nothing is given."""

    def __init__(self, groups: MemberGroups, beam: Flags, upward: Floats, context: Context) -> None:
        """`upward` is the vertical part of each member's z axis."""
        count = len(beam)
        self.buckling_length, self.buckling_factor = np.full((2, 2, count), np.nan)
        """Each is (2, members): about y and about z."""
        self.torsional, self.unbraced, self.C1, self.bearing_length, self.drift_limit = np.full((5, count), np.nan)
        self.deflection_limits = {name: np.full(count, np.nan) for name in ("deflection", "variable-deflection")}
        """n, by the name of the check."""
        self.load_height = np.full(count, np.nan)
        """1 for loads on the +z face, and -1 on the other. It is never NaN: the default is the upper face."""
        self.restraints: dict[int, GivenRestraints] = {}
        self._beam, self._context = beam, context
        for holding, members, pointer in _holdings(groups):
            if groups.checked[members].any():
                if holding.bearing_length and groups.standard.bearing_check is None:
                    raise invalid(f"{pointer}/bearing_length", f"Bearing is not checked under {groups.standard.title}.")
                self._buckling(holding, members, pointer)
                self._bending(holding, members, pointer)
                if holding.drift_limit is not None:
                    self.drift_limit[members] = holding.drift_limit
                continue
            for name in Holding.__struct_fields__:
                if getattr(holding, name) is not None:
                    context.warn("field-unused", f"{pointer}/{name} has no effect, because nothing there is checked.")
        self.unbraced[~beam] = 0.0
        self.drift_limit[~groups.checked] = np.nan
        self.either_face: Flags = np.isnan(self.load_height) & (np.abs(upward) < UPRIGHT)
        """The members that have no upper face, and no stated one. Their loads are taken on the +z face."""
        self.load_height = np.where(
            np.isnan(self.load_height), np.where(upward > -UPRIGHT, 1.0, -1.0), self.load_height
        )
        for asked in (self.bearing_length, *self.deflection_limits.values()):
            asked[~(beam & groups.checked)] = np.nan

    def _buckling(self, holding: Holding, members: Ints, pointer: str) -> None:
        lengths, factors = holding.buckling_length, holding.buckling_factor
        lengths = lengths if isinstance(lengths, LengthsByAxis) else LengthsByAxis(y=lengths, z=lengths)
        factors = factors if isinstance(factors, FactorsByAxis) else FactorsByAxis(y=factors, z=factors)
        for index, axis in enumerate("yz"):
            length, factor = getattr(lengths, axis), getattr(factors, axis)
            if length is not None and factor is not None:
                raise invalid(f"{pointer}/buckling_factor", f"'buckling_length' already gives the length about {axis}.")
            if length is not None or factor is not None:
                self.buckling_length[index, members] = np.nan if length is None else length
                self.buckling_factor[index, members] = np.nan if factor is None else factor
        if lengths.torsional is not None:
            self.torsional[members] = lengths.torsional

    def _bending(self, holding: Holding, members: Ints, pointer: str) -> None:
        if holding.lateral_restraints is not None:
            if holding.unbraced_length is not None:
                raise invalid(f"{pointer}/lateral_restraints", "Give 'lateral_restraints' or 'unbraced_length'.")
            given = GivenRestraints(holding.lateral_restraints, f"{pointer}/lateral_restraints")
            self.restraints |= dict.fromkeys(members.tolist(), given)
            self.unbraced[members] = np.nan
            if {each.flange for each in given.restraints} in ({"top"}, {"bottom"}) and not self._beam[members].any():
                message = (
                    f"{given.pointer} has no effect, because one flange counts only in bending, and bars do not bend."
                )
                self._context.warn("field-unused", message)
        elif holding.unbraced_length is not None:
            for member in members.tolist():
                self.restraints.pop(member, None)
        fields: list[tuple[str, Floats, float | None]] = [
            ("unbraced_length", self.unbraced, holding.unbraced_length),
            ("bearing_length", self.bearing_length, holding.bearing_length),
            ("moment_factor", self.C1, holding.moment_factor),
            ("load_height", self.load_height, LOAD_HEIGHTS.get(holding.load_height or "")),
            ("deflection_limit", self.deflection_limits["deflection"], holding.deflection_limit),
            (
                "variable_deflection_limit",
                self.deflection_limits["variable-deflection"],
                holding.variable_deflection_limit,
            ),
        ]
        for name, target, value in fields:
            if value is not None:
                target[members] = value
                if not self._beam[members].any():
                    message = f"{pointer}/{name} has no effect, because pin-ended bars do not bend."
                    self._context.warn("field-unused", message)


def _holdings(groups: MemberGroups) -> list[tuple[Holding, Ints, str]]:
    """Each with its members and its pointer. A later one goes ahead of an earlier one."""
    found: list[tuple[Holding, Ints, str]] = [(g.given, g.members, g.pointer) for g in groups.requested if g.given]
    singles = groups.request.members
    IdIndex((single.id for single in singles), "/members", "member")
    for index, single in enumerate(singles):
        found.append((single, np.array([groups.ids.find(single.id, f"/members/{index}/id")]), f"/members/{index}"))
    return found
