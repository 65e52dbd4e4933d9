"""Slabs, walls and load panels, and the loads that act on them or stand free in space."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import cross, norm
from tragwerk.mechanics.arrays import Floats

NO_SURFACES = "a bar model holds no surfaces"
_WARPED = 0.01
"""How far a plane face's corners may lie from its plane, as a share of its width."""


@dataclass(eq=False)
class Face:
    """A plane polygon in space with its holes. Each ring is an array of corners, of shape (corners, 3)."""

    outline: Floats
    holes: list[Floats] = field(default_factory=list)

    def __post_init__(self) -> None:
        spread = self.outline - self.outline[:1]
        if len(spread) < 3 or not norm(_area_vector(self.outline)) > 1e-12 * np.abs(spread).max() ** 2:
            raise Unsupported("its outline encloses no area")
        if np.ptp(spread @ self.normal) > _WARPED * np.abs(spread).max():
            raise Unsupported("it is not plane")

    @property
    def normal(self) -> Floats:
        """The unit vector that is right-handed to the outline."""
        vector = _area_vector(self.outline)
        return vector / norm(vector)

    @property
    def area(self) -> float:
        return max(norm(_area_vector(self.outline)) - sum(norm(_area_vector(hole)) for hole in self.holes), 0.0)


@dataclass
class Panel:
    """How a load panel hands its loads on."""

    to: Literal["nodes", "edges", "bars"] = "bars"
    span: Floats | None = None
    """The global direction in which it spans, if that is only one."""
    bars: set[str] = field(default_factory=set)
    """The names of the only bars that may carry, if it is so limited."""


@dataclass(eq=False)
class Surface:
    """A slab, wall or load panel, as one or more faces."""

    label: str
    faces: list[Face] = field(default_factory=list)
    """There are none if its shape cannot be read."""
    weights: list[tuple[Face, float]] | None = None
    """Its weight per area, by the faces on which it acts; None if that is not known."""
    panel: Panel | None = None

    def rings(self) -> list[list[list[float]]]:
        """The corners of its faces and of their holes."""
        holes = {id(hole): hole for face in self.faces for hole in face.holes}
        return [ring.tolist() for ring in (*(face.outline for face in self.faces), *holes.values())]


@dataclass(slots=True)
class AreaAction:
    """A uniform global force per area of a face."""

    label: str
    surface: Surface | None
    face: Face
    intensity: Floats

    @property
    def resultant(self) -> Floats:
        return self.intensity * self.face.area


@dataclass(slots=True)
class FreeLineAction:
    """A global force per length of a straight line that is no bar. It varies linearly."""

    label: str
    surface: Surface | None
    ends: tuple[Floats, Floats]
    intensities: tuple[Floats, Floats]

    @property
    def resultant(self) -> Floats:
        return (self.intensities[0] + self.intensities[1]) * norm(self.ends[1] - self.ends[0]) / 2


@dataclass(slots=True)
class FreePointAction:
    """A global force at a point that is no node."""

    label: str
    surface: Surface | None
    position: Floats
    resultant: Floats


SurfaceAction = AreaAction | FreeLineAction | FreePointAction


def area_action(label: str, surface: Surface | None, face: Face, intensity: Floats, *, projected: bool) -> AreaAction:
    """The load on a face. If it is `projected`, each component is per area as seen along its own axis."""
    return AreaAction(label, surface, face, intensity * np.abs(face.normal) if projected else intensity)


def along_line(
    label: str,
    surface: Surface | None,
    corners: Sequence[Floats],
    span: tuple[float, float],
    intensities: tuple[Floats, Floats],
    *,
    projected: bool,
) -> list[FreeLineAction]:
    """The load on each straight part of a line, which has its `intensities` at the distances `span` along it."""
    actions, station = [], 0.0
    (near, far), (first, last) = span, intensities
    for start, end in pairwise(corners):
        length = norm(end - start)
        one, other = max(min(span), station), min(max(span), station + length)
        if other > one:
            along = (end - start) / length
            seen = np.sqrt(np.maximum(1 - along**2, 0.0)) if projected else 1.0
            values = [seen * (first + (last - first) * (at - near) / (far - near)) for at in (one, other)]
            ends = (start + along * (one - station), start + along * (other - station))
            actions.append(FreeLineAction(label, surface, ends, (values[0], values[1])))
        station += length
    return actions


def length_of(corners: Sequence[Floats]) -> float:
    return sum(norm(end - start) for start, end in pairwise(corners))


def _area_vector(ring: Floats) -> Floats:
    """A ring's area times its right-handed normal."""
    spread = ring - ring[0]
    return sum((cross(one, other) for one, other in pairwise(spread)), np.zeros(3)) / 2
