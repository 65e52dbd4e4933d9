"""The members and nodes that carry a surface."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from tragwerk.exchange.draft.geometry import cross, norm
from tragwerk.exchange.draft.joining import Piece, Skeleton
from tragwerk.exchange.draft.surfaces import Face, Surface
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.wire.limits import Limits

_FLATNESS = 1e-3
"""The share of a surface's width by which a bar may lie off it."""
_ACROSS = 0.7
"""The cosine to a one-way panel's span below which a member lies across it."""


class Carrier(NamedTuple):
    """A stretch of a member between two shares of its length, which may be equal; or else a node."""

    place: Piece | int
    start: float = 0.0
    end: float = 0.0


class Flat:
    """A surface in the axes of its plane, as shapely's polygon."""

    def __init__(self, faces: Sequence[Face], tolerance: float) -> None:
        largest = max(faces, key=lambda face: face.area)
        edges = np.roll(largest.outline, -1, axis=0) - largest.outline
        along = edges[np.linalg.norm(edges, axis=1).argmax()]
        across = cross(largest.normal, along)
        self.origin = largest.outline[0]
        self.axes = np.array([cross(across, largest.normal), across, largest.normal])
        self.axes /= np.linalg.norm(self.axes, axis=1, keepdims=True)
        self.corners = np.concatenate([face.outline for face in faces])
        self.tolerance = max(tolerance, _FLATNESS * norm(np.ptp(self.corners, axis=0)))
        self._faces = faces

    @cached_property
    def area(self) -> Any:
        """What the faces cover, without their holes."""
        holes = {id(hole): hole for face in self._faces for hole in face.holes}
        return shapely.difference(self.whole, shapely.union_all([self._polygon(hole) for hole in holes.values()]))

    @cached_property
    def whole(self) -> Any:
        return shapely.union_all([self._polygon(face.outline) for face in self._faces])

    @cached_property
    def reach(self) -> Any:
        """The surface with its edges, widened by the tolerance."""
        return shapely.buffer(self.whole, self.tolerance, join_style="mitre")

    def local(self, points: Floats) -> Floats:
        local: Floats = (points - self.origin) @ self.axes.T
        return local

    def holds(self, points: Floats) -> Flags:
        """Whether each point in space lies on the surface."""
        x, y, height = self.local(points).T
        held: Flags = (np.abs(height) <= self.tolerance) & shapely.intersects_xy(self.reach, x, y)
        return held

    def _polygon(self, ring: Floats) -> Any:
        return shapely.make_valid(shapely.Polygon(self.local(ring)[:, :2]))


class Carriers:
    """Finds the bars in a surface; failing those, the points where bars touch it; failing those, its neighbours'."""

    def __init__(self, surfaces: Sequence[Surface], skeleton: Skeleton, limits: Limits) -> None:
        self._skeleton, self._pieces = skeleton, skeleton.all_pieces()
        self._ends = skeleton.positions[skeleton.links()]
        self.flats = {surface: Flat(surface.faces, skeleton.tolerance) for surface in surfaces if surface.faces}
        limits.require("work", len(self.flats) * (len(self._pieces) + len(self.flats)))
        self._own: dict[Surface, list[Carrier]] = {}

    def of(self, surface: Surface) -> list[Carrier]:
        """The carriers of the nearest surfaces that have any. A load panel has only its own."""
        ring, seen = [surface], {surface}
        while ring:
            if found := list(dict.fromkeys(carrier for one in ring for carrier in self.own(one))):
                return found
            others = [other for other in self.flats if other not in seen and surface.panel is None]
            ring = [other for other in others if any(self._touch(one, other) for one in ring)]
            seen.update(ring)
        return []

    def own(self, surface: Surface) -> list[Carrier]:
        if surface not in self._own:
            self._own[surface] = self._bars_in(surface) or self._points_on(surface) if surface in self.flats else []
        return self._own[surface]

    def segment(self, carrier: Carrier) -> Floats:
        """A carrier's two ends, on the line between its member's nodes."""
        positions = self._skeleton.positions
        if isinstance(carrier.place, int):
            return positions[[carrier.place] * 2]
        start, end = positions[carrier.place.start], positions[carrier.place.end]
        return np.array([start + (end - start) * share for share in (carrier.start, carrier.end)])

    def _near(self, flat: Flat) -> list[tuple[Piece, Floats]]:
        """The pieces that come near a surface, each with its ends in the surface's axes."""
        low, high = flat.corners.min(axis=0) - flat.tolerance, flat.corners.max(axis=0) + flat.tolerance
        near = np.flatnonzero(((self._ends.max(axis=1) >= low) & (self._ends.min(axis=1) <= high)).all(axis=1))
        return [(self._pieces[index], flat.local(self._ends[index])) for index in near]

    def _bars_in(self, surface: Surface) -> list[Carrier]:
        """Bracing in the surface's plane carries only if no beam does."""
        flat, panel, found = self.flats[surface], surface.panel, []
        if panel and panel.to == "nodes":
            return []
        within = shapely.buffer(flat.whole.boundary, flat.tolerance) if panel and panel.to == "edges" else flat.reach
        for piece, ends in self._near(flat):
            if np.abs(ends[:, 2]).max() > flat.tolerance or (panel and panel.bars and piece.bar.name not in panel.bars):
                continue
            chord = ends[1] - ends[0]
            if panel and panel.span is not None and abs(chord @ flat.axes @ panel.span) > _ACROSS * norm(chord):
                continue
            line = shapely.LineString(ends[:, :2])
            for part in shapely.get_parts(shapely.intersection(line, within)):
                if part.length > 4 * flat.tolerance:
                    shares = shapely.line_locate_point(line, shapely.points(part.coords), normalized=True)
                    found.append(Carrier(piece, float(shares.min()), float(shares.max())))
        return [one for one in found if isinstance(one.place, Piece) and one.place.bar.type == "beam"] or found

    def _points_on(self, surface: Surface) -> list[Carrier]:
        flat, found = self.flats[surface], dict[Carrier, None]()
        for piece, ends in self._near(flat):
            heights, nodes = ends[:, 2], (piece.start, piece.end)
            touching = flat.holds(self._skeleton.positions[list(nodes)])
            found |= {Carrier(node): None for node, touches in zip(nodes, touching, strict=True) if touches}
            if not touching.any() and heights[0] * heights[1] < 0:
                crossing = Carrier(piece, *[float(heights[0] / (heights[0] - heights[1]))] * 2)
                found |= {crossing: None} if flat.holds(self.segment(crossing))[0] else {}
        if surface.panel and surface.panel.to == "nodes":
            return [
                one
                for one in found
                if np.linalg.norm(flat.corners - self.segment(one)[0], axis=1).min() <= flat.tolerance
            ]
        return list(found)

    def _touch(self, one: Surface, other: Surface) -> bool:
        first, second = self.flats[one], self.flats[other]
        apart = np.maximum(first.corners.min(axis=0), second.corners.min(axis=0)) - np.minimum(
            first.corners.max(axis=0), second.corners.max(axis=0)
        )
        if apart.max() > first.tolerance + second.tolerance:
            return False
        return bool(first.holds(second.corners).any() or second.holds(first.corners).any())
