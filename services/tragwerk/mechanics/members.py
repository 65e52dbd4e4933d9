"""The members of a bar model: everything that has one entry for each member."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints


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
    pinned: Flags | None = None
    """The pin-ended bars, which carry only normal force and hand loads across them to their ends."""
    one_way: Floats | None = None
    """1 for a pin-ended bar that carries only tension, −1 for only compression, else 0. See `one_way`."""
    releases: Flags | None = None
    """The local forces that the start and the end do not transmit. Shape: (m, 2, 6)."""
    member_axes: Floats | None = None
    """Local x, y and z as rows; by default `local_axes`. A plane model has y or z along Y. Shape: (m, 3, 3)."""

    @property
    def member_count(self) -> int:
        return len(self.ends)

    @cached_property
    def is_bar(self) -> Flags:
        """Whether each member is a pin-ended bar."""
        return np.zeros(self.member_count, dtype=bool) if self.pinned is None else self.pinned

    def take(self, members: Ints) -> Self:
        """A copy that has only the given members, in that order. One may be taken more than once."""
        values = ((field.name, getattr(self, field.name)) for field in fields(Members))
        taken: dict[str, Any] = {name: value[members] for name, value in values if isinstance(value, np.ndarray)}
        return replace(self, **taken)
