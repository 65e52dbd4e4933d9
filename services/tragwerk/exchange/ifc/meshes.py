"""Elements as triangles, which IfcOpenShell makes of any body."""

from typing import Any

import numpy as np
from ifcopenshell import geom
from ifcopenshell.util.unit import calculate_unit_scale

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.ifc.bodies import BodyLine
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.limits import Limits

_WORK_OF_A_MESH = 2_000
_WORK_OF_A_TRIANGLE = 10
_SLENDER = 2.0
"""How many times longer than thick a body must be to count as a bar."""


class Mesher:
    """Meshes in world coordinates and metres, without openings, and within the limit on work."""

    def __init__(self, file: Any, metres: float, limits: Limits) -> None:
        self._settings = geom.settings()  # type: ignore[no-untyped-call]
        self._settings.set("use-world-coords", True)
        self._settings.set("disable-opening-subtractions", True)
        self._file, self._metres, self._limits, self._work = file, metres, limits, 0

    def triangles(self, element: Entity) -> Floats:
        """The element's body; empty if none can be made. Shape: (triangles, 3 corners, 3)."""
        self._limits.require("work", self._work + _WORK_OF_A_MESH)
        try:
            shape: Any = geom.create_shape(self._settings, element)
        except RuntimeError:
            return np.zeros((0, 3, 3))
        mesh = shape.geometry
        corners: Floats = np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3)).astype(np.intp)]
        self._work += _WORK_OF_A_MESH + _WORK_OF_A_TRIANGLE * len(corners)
        return corners * (self._metres / float(calculate_unit_scale(self._file)))


def long_line(triangles: Floats) -> BodyLine:
    """The line through the middle of a straight body. Its height is the greater of its two other extents."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    if not areas.sum() > 0:
        raise Unsupported("it has no body that can be read")
    normals, areas = normals[areas > 0] / areas[areas > 0, None], areas[areas > 0]
    # The long direction lies in the most faces. The ends' faces would bend it, so they are left out the second time.
    along = np.linalg.eigh((normals.T * areas) @ normals)[1][:, 0]
    sides = areas * (np.abs(normals @ along) < 0.1)
    if sides.sum() < 0.5 * areas.sum():
        raise Unsupported("its body is no straight bar")
    along = np.linalg.eigh((normals.T * sides) @ normals)[1][:, 0]
    across = normals[sides.argmax()] - along * (normals[sides.argmax()] @ along)
    axes = np.array([along, across, np.cross(along, across)])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    points = triangles.reshape(-1, 3) @ axes.T
    low, high = points.min(axis=0), points.max(axis=0)
    size = high - low
    ends = [points[np.abs(points[:, 0] - bound) < 0.2 * size[0], 1:] for bound in (low[0], high[0])]
    if size[0] < _SLENDER * size[1:].max() or any((np.ptp(end, axis=0) < 0.4 * size[1:]).any() for end in ends):
        raise Unsupported("its body is no straight bar")
    middle = (low + high)[1:] / 2
    start, end = (np.array([station, *middle]) @ axes for station in (low[0], high[0]))
    return BodyLine(start, end, axes[1 + size[1:].argmax()], (float(size[1:].min()), float(size[1:].max())))


def distance(point: Floats, triangles: Floats) -> float:
    """How far a point is from the nearest of the triangles."""
    edges, spokes = np.roll(triangles, -1, axis=1) - triangles, point - triangles
    shares = ((spokes * edges).sum(axis=2) / np.maximum((edges * edges).sum(axis=2), 1e-30)).clip(0.0, 1.0)
    to_edges = np.linalg.norm(spokes - shares[..., None] * edges, axis=2).min(axis=1)
    normals = np.cross(edges[:, 0], edges[:, 1])
    above = ((np.cross(edges, spokes) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
    heights = np.abs((spokes[:, 0] * normals).sum(axis=1)) / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)
    return float(np.where(above, heights, to_edges).min(initial=np.inf))
