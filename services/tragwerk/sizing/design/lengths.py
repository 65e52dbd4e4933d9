"""Each member's buckling and unbraced lengths: its own, its group's, or its system length."""

import numpy as np

from tragwerk.codes import LOAD_HEIGHTS
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.request import FactorsByAxis, Holding, LengthsByAxis
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.ids import IdIndex


class DesignLengths:
    """Arrays by member; NaN where nothing is given and there is no default."""

    def __init__(self, roster: MemberGroups, system: Floats, cantilever: Flags, beam: Flags, context: Context) -> None:
        self.system, self.cantilever = system, cantilever
        self.y, self.z, self.torsional, self.unbraced, self.C1, self.deflection_limit = np.full(
            (6, len(system)), np.nan
        )
        self.load_height = np.ones(len(system))
        given = [(group.given, group.members, group.pointer) for group in roster.groups if group.given]
        singles = roster.request.members
        IdIndex((single.id for single in singles), "/members", "member")
        for holding, members, pointer in given:
            self._apply(holding, members, pointer, bool(beam[members].any()), context)
        for index, single in enumerate(singles):
            member = roster.ids.find(single.id, f"/members/{index}/id")
            self._apply(single, np.array([member]), f"/members/{index}", bool(beam[member]), context)
        self.assumed_buckling: Flags = np.isnan(self.y) | np.isnan(self.z)
        self.assumed_unbraced: Flags = np.isnan(self.unbraced)
        default = np.where(cantilever, 2.0, 1.0) * system
        self.y, self.z, self.unbraced = (np.where(np.isnan(v), default, v) for v in (self.y, self.z, self.unbraced))
        self.torsional = np.where(np.isnan(self.torsional), self.z, self.torsional)
        self.unbraced[~beam] = 0.0
        self.deflection_limit[~beam] = np.nan

    def _apply(self, holding: Holding, members: Ints, pointer: str, any_beam: bool, context: Context) -> None:
        lengths, factors = holding.buckling_length, holding.buckling_factor
        lengths = lengths if isinstance(lengths, LengthsByAxis) else LengthsByAxis(y=lengths, z=lengths)
        factors = factors if isinstance(factors, FactorsByAxis) else FactorsByAxis(y=factors, z=factors)
        for axis, target in (("y", self.y), ("z", self.z)):
            length, factor = getattr(lengths, axis), getattr(factors, axis)
            if length is not None and factor is not None:
                raise invalid(f"{pointer}/buckling_factor", f"'buckling_length' already gives the length about {axis}.")
            if length is not None or factor is not None:
                target[members] = factor * self.system[members] if length is None else length
        if lengths.torsional is not None:
            self.torsional[members] = lengths.torsional
        for name, target, value in (
            ("unbraced_length", self.unbraced, holding.unbraced_length),
            ("moment_factor", self.C1, holding.moment_factor),
            ("deflection_limit", self.deflection_limit, holding.deflection_limit),
            ("load_height", self.load_height, LOAD_HEIGHTS.get(holding.load_height or "")),
        ):
            if value is not None:
                target[members] = value
                if not any_beam:
                    context.warn("field-unused", f"{pointer}/{name} has no effect, because pin-ended bars do not bend.")
