"""A cross-section, whether from the catalogue, from dimensions or from a user's figures."""

import math
from dataclasses import dataclass
from typing import Literal

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.polygons import AreaMoments

SectionKind = Literal[
    "i",
    "tee",
    "channel",
    "angle",
    "round-hollow",
    "rectangular-hollow",
    "rectangle",
    "circle",
    "box",
    "welded-i",
    "polygon",
    "built-up",
    "properties",
]
_SKEW = 2e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class Composition:
    """The metal of a polygon or a built-up section, in coordinates from its centroid."""

    rings: list[Floats]
    net: AreaMoments | None
    """The section less its holes; None if it has none."""
    net_rings: list[Floats]
    lost_rings: list[Floats]
    """The metal that corrosion and cuts have taken."""
    has_central_web: bool
    """Whether it is symmetric about z, with a web on that axis."""
    part_count: int = 1
    connector_spacing: float | None = None
    """The distance between the battens, lacing nodes or packings that join its parts."""
    least_radius: float = math.inf
    """The least radius of gyration of any part."""
    misses_parts: tuple[bool, bool] = (False, False)
    """For the axes y and z, whether the axis misses the centroid of a part."""


@dataclass(frozen=True, kw_only=True, slots=True)
class CrossSection:
    """A cross-section's dimensions and properties, in SI; None where a figure is unknown or does not apply.

    The height lies along z and the width along y. A channel's web and an angle's long leg are on the −y side, and an
    angle's short leg is at the bottom. A tee's flange is on top.
    """

    id: str
    """The catalogue's id, or a readable label."""
    kind: SectionKind
    family: str | None = None
    """The catalogue's family; None outside the catalogue."""
    made_of: Literal["steel", "timber"] | None = None
    """What the family is made of, with iron counted as steel."""
    cold_formed: bool = False
    """Whether it is a hollow section that is known to be cold-formed."""
    stocky: bool = False
    """Whether it is said to yield before any plate buckles, and before it twists as a strut."""
    composition: Composition | None = None
    """The metal of a polygon or a built-up section."""
    mass: float | None = None
    """Tabulated kg/m, for the catalogue's steel and iron."""

    h: float | None = None
    """Height or diameter."""
    b: float | None = None
    """Width or diameter."""
    tw: float | None = None
    """Thickness of a web. For a hollow section or an angle it is `t`."""
    tf: float | None = None
    """Thickness of a flange. For a hollow section or an angle it is `t`."""
    t: float | None = None
    """Design thickness of a hollow section's wall or an angle's legs."""
    t_nominal: float | None = None
    """Nominal wall, where it is not the design wall (HSS)."""
    r1: float | None = None
    """Root radius. AISC tabulates none; there it is what `k` leaves."""
    r2: float | None = None
    """Toe radius."""
    r_out: float | None = None
    """Outer corner radius of a rectangular hollow section."""
    r_in: float | None = None
    """Inner corner radius."""
    flange_slope: float | None = None
    """Rise over run of a flange's inner face."""
    tf_at: float | None = None
    """Distance from a sloped flange's tip to where its thickness is `tf`."""
    k: float | None = None
    """The distance from a flange's outer face to the end of the fillet on the web."""
    thickness: float | None = None
    """The thickness that decides a steel's strength: the thickest plate, or a solid bar's least size."""

    A: float | None = None
    Iy: float | None = None
    Iz: float | None = None
    Iyz: float | None = None
    """The product of inertia, ∫ y z dA; negative for an angle as it lies here."""
    It: float | None = None
    Iw: float | None = None
    Wy: float | None = None
    """The elastic modulus about y, to the farthest fibre, as is `Wz` about z."""
    Wz: float | None = None
    Wpl_y: float | None = None
    Wpl_z: float | None = None
    Wt: float | None = None
    """Torque over the greatest shear stress of uniform torsion."""
    Iu: float | None = None
    """The greater principal second moment. Only with a product of inertia do they differ from `Iy` and `Iz`."""
    Iv: float | None = None
    """The lesser principal second moment."""
    cy: float | None = None
    """The centroid's distance from the −y edge: the back of a web or long leg."""
    cz: float | None = None
    """The centroid's height above the bottom edge."""
    y0: float | None = None
    """The shear centre's distance from the centroid along y, as a magnitude."""
    z0: float | None = None
    """The shear centre's distance from the centroid along z, as a magnitude."""
    Ay: float | None = None
    """Shear area for the deformation under a force along y."""
    Az: float | None = None
    """Shear area for the deformation under a force along z."""
    shear_stress_area: float | None = None
    """Vz over the greatest elastic shear stress: Iy t / S."""
    shear_stress_area_y: float | None = None
    """Vy over the greatest elastic shear stress."""

    @property
    def is_skew(self) -> bool:
        """Whether its principal axes differ from y and z, so that a load along one bends it along the other too."""
        return bool(self.Iyz and self.Iy and self.Iz and abs(self.Iyz) > _SKEW * math.sqrt(self.Iy * self.Iz))
