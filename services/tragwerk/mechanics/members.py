"""The members of a bar model: everything that has one entry for each member."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise

TAPERED = ("EA", "GIt", "EIy", "EIz", "GAy", "GAz", "curvature")
"""What varies along a tapered member: the flexibility of each stiffness, and a free curvature such as heat causes."""


@dataclass(frozen=True, kw_only=True)
class Members:
    """Arrays over m members. A stiffness may also be one number for all of them.

    `EA`, `EIy` and `EIz` may be infinite: such a member is exactly rigid. One rigid in bending has no releases.
    """

    ends: Ints
    """The start and the end node. Shape: (m, 2)."""
    EA: Floats | float
    """The axial stiffness."""
    EIy: Floats | float = 1.0
    """The bending stiffness about local y."""
    EIz: Floats | float = 1.0
    """The bending stiffness about local z."""
    GIt: Floats | float = 1.0
    """The stiffness in uniform torsion."""
    GAy: Floats | float = np.inf
    """The shear stiffness along local y; infinite where shear deformation is neglected."""
    GAz: Floats | float = np.inf
    """The shear stiffness along local z."""
    EIyz: Floats | None = None
    """E times the product of inertia ∫ y z dA, which couples a space model's two planes of bending."""
    taper: Piecewise | None = None
    """How the flexibility varies along the members; the stiffnesses above are then the least along each.

    Its batch axis runs over `TAPERED`. Each is linear on a piece, and is a factor on the member's own value.
    """
    foundation: Floats | None = None
    """The stiffness per length of elastic ground, along local x, y and z. Shape: (m, 3)."""
    pinned: Flags | None = None
    """The pin-ended bars, which carry only normal force and hand loads across them to their ends."""
    one_way: Floats | None = None
    """The sense in which a pin-ended bar acts: 1 for tension only, −1 for compression only, else 0."""
    releases: Flags | None = None
    """The local forces that the start and the end do not transmit. Shape: (m, 2, 6)."""
    end_springs: Floats | None = None
    """The stiffness with which each end transmits each local force; 0 where it has no spring. Shape: (m, 2, 6)."""
    offsets: Floats | None = None
    """The rigid arms from the nodes to the member's start and end, as global vectors. Shape: (m, 2, 3)."""
    member_axes: Floats | None = None
    """Local x, y and z as rows; by default `local_axes`. A plane model has y or z along Y. Shape: (m, 3, 3)."""

    @property
    def member_count(self) -> int:
        return len(self.ends)

    @cached_property
    def is_bar(self) -> Flags:
        """Whether each member is a pin-ended bar."""
        return np.zeros(self.member_count, dtype=bool) if self.pinned is None else self.pinned

    @cached_property
    def is_founded(self) -> Flags:
        """Whether each member lies on elastic ground."""
        return np.zeros(self.member_count, dtype=bool) if self.foundation is None else np.any(self.foundation, axis=1)

    def take(self, members: Ints) -> Self:
        """A copy that has only the given members, in that order. One may be taken more than once."""
        values = ((field.name, getattr(self, field.name)) for field in fields(Members))
        taken: dict[str, Any] = {name: value[members] for name, value in values if isinstance(value, np.ndarray)}
        return replace(self, taper=None if self.taper is None else self.taper.take(members), **taken)
