"""The area loads of a frames request, as loads on the members that carry them."""

import numpy as np

from tragwerk.frames.loads import FrameAreaLoad
from tragwerk.mechanics.arrays import Flags, Ints
from tragwerk.mechanics.loads import LoadSet
from tragwerk.model.areas.one_way import span_one_way
from tragwerk.model.areas.placing import place_strips
from tragwerk.model.areas.plane import Plane, Strips, edges_of, within
from tragwerk.model.areas.two_way import span_two_ways
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted

_NUMBERS_PER_STRIP = 50
_NEAR_PLANE, _NEAR_SLOPE = 0.05, 0.05
"""A beam within this many metres of a deck, and this share of its own length, is likely meant to carry it."""


def plane_of(load: FrameAreaLoad, frame: Frame, pointer: str) -> Plane:
    """The polygon of the load at `pointer`."""
    corners = [
        corner
        if isinstance(corner, list)
        else frame.drawn_coordinates[frame.nodes.find(corner, f"{pointer}/corners/{index}")]
        for index, corner in enumerate(load.corners)
    ]
    return Plane.through(np.array(corners, dtype=float), f"{pointer}/corners")


class AreaReader:
    """Distributes area loads. An area that several loads share is worked out once."""

    def __init__(self, frame: Frame, context: Context) -> None:
        self._frame, self._context = frame, context
        self._known: dict[str, tuple[Plane, Ints, Strips]] = {}
        self._work = 0

    def add(self, loads: LoadSet, case: int, load: FrameAreaLoad, pointer: str) -> Ints:
        """Add the load at `pointer` to a case. Returns the members that it reaches."""
        if self._frame.model.dimensions == 2:
            message = 'An area load needs a space model. Use "dimensions": 3, or give its share as a line load.'
            raise invalid(pointer, message)
        key = repr((load.corners, load.span, load.members))
        if key not in self._known:
            self._known[key] = self._distribute(load, pointer)
        plane, members, strips = self._known[key]
        self._spend(_NUMBERS_PER_STRIP * len(members), pointer)
        direction = plane.axes[2] if load.direction == "normal" else np.eye(3)["XYZ".index(load.direction)]
        seen = abs(float(direction @ plane.axes[2])) if load.projected else 1.0
        if seen < 1e-9:
            message = "The area lies along the load's direction, so a projected load on it is nothing."
            self._context.warn("field-unused", f"{pointer}/projected: {message}")
        pressure = load.value * seen * direction
        place_strips(loads, case, members, strips, pressure)
        return members

    def _distribute(self, load: FrameAreaLoad, pointer: str) -> tuple[Plane, Ints, Strips]:
        frame, limits = self._frame, self._context.limits
        points, ends = frame.drawn_coordinates, frame.model.ends
        self._spend(len(ends) + 16 * len(load.corners) ** 2, pointer)
        plane = plane_of(load, frame, pointer)
        in_plane = np.all(plane.holds(points)[ends], axis=1)
        if load.members is None:
            carriers = np.flatnonzero(in_plane & ~frame.model.is_bar)
            self._warn_of_near_misses(plane, ~in_plane & ~frame.model.is_bar, pointer)
        else:
            named = [frame.members.find(name, f"{pointer}/members/{i}") for i, name in enumerate(load.members)]
            for index in np.flatnonzero(~in_plane[named])[:1].tolist():
                message = f"The member {quoted(load.members[index])} does not lie in the polygon's plane."
                raise invalid(f"{pointer}/members/{index}", message)
            carriers = np.unique(named)
        segments = plane.flat(points[ends[carriers]])
        if load.span is None:
            strips = span_two_ways(plane, segments, limits, pointer)
        else:
            strips = span_one_way(plane, segments, np.array(load.span), limits, pointer)
        return plane, carriers[strips.carrier], strips

    def _warn_of_near_misses(self, plane: Plane, passed_over: Flags, pointer: str) -> None:
        points, ends = self._frame.drawn_coordinates, self._frame.model.ends
        gaps = np.abs((points - plane.origin) @ plane.axes[2])[ends].max(axis=1)
        near = np.flatnonzero(passed_over & (gaps <= np.minimum(_NEAR_PLANE, _NEAR_SLOPE * self._frame.drawn_lengths)))
        self._spend(8 * len(near) * len(plane.corners), pointer)
        near = near[within(edges_of(plane.corners), plane.flat(points[ends[near]].mean(axis=1)), plane.tolerance)]
        if len(near):
            self._context.warn(
                "carrier-off-plane",
                f"{pointer}: The beams {listed([self._frame.members.ids[member] for member in near])} lie just outside "
                "the polygon's plane, and take none of its load. Move their nodes into it, or name the 'members'.",
            )

    def _spend(self, numbers: int, pointer: str) -> None:
        self._work += numbers
        self._context.limits.require("work", self._work, pointer)
