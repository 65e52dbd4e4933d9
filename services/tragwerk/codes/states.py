"""What a member must carry, and how it is held."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.lateral_buckling import ForkedBeam

Values = NDArray[Any] | float
"""One number for all, or an array that broadcasts to states × candidates."""
Mask = NDArray[np.bool_] | np.bool_ | bool

Duration = Literal["permanent", "long", "medium", "short", "instantaneous"]
DURATIONS: tuple[Duration, ...] = ("permanent", "long", "medium", "short", "instantaneous")
LOAD_HEIGHTS = {"top": 1.0, "shear-centre": 0.0, "bottom": -1.0}


@dataclass(frozen=True, eq=False)
class LoadedBeam:
    """A beam with a free end, under several loadings. The diagrams are (loadings, candidates or 1, `beam.x`)."""

    beam: ForkedBeam
    moments: Floats
    raised_shears: Floats
    """The shear, times the `States.load_height` of the loads that cause it."""
    either_face: bool = False
    """Whether the loads may as well act on the opposite face, as on a column."""


@dataclass(frozen=True, kw_only=True)
class States:
    """The design forces on a member and its lengths between restraints, in SI, with one row for each state.

    Arrays have the shape (states, 1) or (states, candidates).
    """

    N: Values = 0.0
    """The axial force, positive in tension."""
    Vy: Values = 0.0
    Vz: Values = 0.0
    T: Values = 0.0
    My: Values = 0.0
    Mz: Values = 0.0
    buckling_y: Values = 0.0
    """The buckling length about y; 0 if held throughout."""
    buckling_z: Values = 0.0
    buckling_torsional: Values | None = None
    """The length between restraints against twist. The default is `buckling_z`."""
    unbraced_length: Values = 0.0
    """The length between restraints against lateral-torsional buckling; 0 if held throughout."""
    restraint_known: bool = True
    """False where no unbraced length was given, so that 0 does not mean held."""
    C1: Values = 1.0
    """The moment factor: C1, or Cb under AISC 360."""
    C2: Values = 0.0
    """The factor on the load's height; negative where the load acts upward."""
    load_height: Values = 0.0
    """Where the load acts: 1 on the top face, 0 at the shear centre, -1 on the bottom face."""
    whole_beam: NDArray[Any] | None = None
    """For each row, the `LoadedBeam` as a part of which it buckles sideways; None where it does so between forks."""
    loading: NDArray[np.intp] | None = None
    """For each row, the loading of that beam."""
    Cmy: Values = 1.0
    """The equivalent uniform moment factor about y. `Cmz` is that about z, and `CmLT` that between restraints."""
    Cmz: Values = 1.0
    CmLT: Values = 1.0
    duration: NDArray[np.intp] | int = 0
    """The position in `DURATIONS` of the shortest load."""
    span: Values = 0.0
    """The span, on which the allowable stress of historic timber depends."""
    amplify: bool = False
    """Whether moments come from a first-order analysis, where the standard expects second-order ones."""
    forces_given: bool = False
    """Whether the request gave the forces, so that the order of their analysis is not known."""

    @property
    def torsional_length(self) -> Values:
        """The length between restraints against twist."""
        return self.buckling_z if self.buckling_torsional is None else self.buckling_torsional


@dataclass(frozen=True, kw_only=True)
class Bearings:
    """Concentrated forces that press across a member, at supports or under loads. Arrays are shaped as in `States`."""

    force: Values
    """The design force, as a magnitude."""
    length: Values
    """The length of contact, along the member."""
    overhang: Values = 0.0
    """How far the member runs on past the contact, to its nearer end."""
    clear: Values = np.inf
    """The free distance to the next support or concentrated load."""
    duration: NDArray[np.intp] | int = 0
    """The position in `DURATIONS` of the shortest load."""
    opposed: Values = 0.0
    """The part of `force` that passes straight through to the other face, as from a load that stands over a support."""
    N: Values = 0.0
    """The member's axial force at that place, positive in tension."""
    My: Values = 0.0
    """The member's moment at that place."""
    unbraced_length: Values = 0.0
    """The length over which a flange may be free to move sideways under the force; 0 at a support."""


def present(values: Values | Mask) -> bool:
    """Whether any entry is not zero: the test that spares the work for a force that is absent."""
    return bool(np.count_nonzero(values) if isinstance(values, np.ndarray) else values)


def compression(states: States) -> Values:
    """The compressive force as a magnitude; 0 in tension."""
    return max(-states.N, 0.0) if isinstance(states.N, float) else np.maximum(-states.N, 0.0)


def tension(states: States) -> Values:
    """The tensile force; 0 in compression."""
    return max(states.N, 0.0) if isinstance(states.N, float) else np.maximum(states.N, 0.0)


def shears(states: States, alike: Mask) -> tuple[Values, Values]:
    """The magnitudes of the shears Vz and Vy. Where one area carries both `alike`, their resultant stands for Vz."""
    Vz, Vy = np.abs(states.Vz), np.abs(states.Vy)
    if not (present(alike) and present(Vz) and present(Vy)):
        return Vz, Vy
    both = alike & (Vz > 0)
    return np.where(both, np.hypot(Vz, Vy), Vz), np.where(both, 0.0, Vy)
