"""The loads of surfaces, as loads on the members and nodes that carry them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from tragwerk.exchange.draft.carriers import Carrier, Carriers, Flat
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import components
from tragwerk.exchange.draft.joining import Piece, Skeleton
from tragwerk.exchange.draft.surfaces import AreaAction, Face, FreeLineAction, Surface, SurfaceAction
from tragwerk.frames.loads import Direction, FrameLoad, MemberLineLoad, MemberPointLoad, NodeLoad
from tragwerk.mechanics.arrays import Floats
from tragwerk.model.areas.one_way import span_one_way
from tragwerk.model.areas.plane import Plane
from tragwerk.model.areas.two_way import span_two_ways
from tragwerk.wire.errors import Refusal

_GLOBAL: tuple[Direction, ...] = ("X", "Y", "Z")
_CELLS = 1600
"""About how many cells a surface is cut into, where each part of a load goes to the nearest carrier."""
_PARTS_OF_A_LINE = 64
_STEPS = 8
"""How many uniform loads a carrier gets from those cells."""
_EQUALLY_NEAR = 1e-6
_NEAREST = "each part of it goes to the nearest bar that carries. That keeps its force, but not its position."


class Carrying:
    """Hands the surface loads of one case after another to the bars."""

    def __init__(self, draft: Draft, skeleton: Skeleton) -> None:
        self._draft, self._skeleton = draft, skeleton
        self._carriers = Carriers(draft.surfaces, skeleton, draft.context.limits)
        self._work = 0

    def loads(self, actions: Sequence[SurfaceAction]) -> list[FrameLoad]:
        """The loads for these actions. What finds no carrier is reported."""
        loads: list[FrameLoad] = []
        gathered: dict[Carrier, Floats] = defaultdict(lambda: np.zeros((_STEPS, 3)))
        for action in actions:
            if isinstance(action, AreaAction) and (spanned := self._by_area_rules(action)) is not None:
                loads += spanned
            elif action.resultant.any() or isinstance(action, FreeLineAction):
                self._to_nearest(action, gathered)
        return loads + [load for carrier, forces in gathered.items() for load in self._gathered(carrier, forces)]

    def _by_area_rules(self, action: AreaAction) -> list[FrameLoad] | None:
        """The line loads of a deck that spans one way or two; None where the rules of an `area` load do not apply."""
        surface = action.surface or self._beneath(action.face.outline)
        if surface is None or action.face.holes or len(surface.faces) != 1 or surface.faces[0].holes:
            return None
        carriers = [one.place for one in self._carriers.own(surface) if one.end > one.start]
        pieces = list({id(piece): piece for piece in carriers if isinstance(piece, Piece)}.values())
        if not pieces:
            return None
        ends = self._skeleton.positions[[(piece.start, piece.end) for piece in pieces]]
        span, limits = surface.panel.span if surface.panel else None, self._draft.context.limits
        self._spend(16 * len(action.face.outline) ** 2 + 100 * len(pieces))
        try:
            plane = Plane.through(action.face.outline, "")
            segments = plane.flat(ends)
            strips = (
                span_two_ways(plane, segments, limits, "")
                if span is None
                else span_one_way(plane, segments, span, limits, "")
            )
        except Refusal as refusal:
            if refusal.code != "invalid-request":
                raise
            return None
        return [
            _line_load(pieces[carrier], start, end, axis, value * first, value * last)
            for carrier, start, end, first, last in zip(*(column.tolist() for column in strips), strict=True)
            for axis, value in components(action.intensity)
            if end - start > 1e-9
        ]

    def _beneath(self, points: Floats) -> Surface | None:
        """The surface on which all these points of a free load lie."""
        self._spend(len(points) * len(self._carriers.flats))
        return next((surface for surface, flat in self._carriers.flats.items() if flat.holds(points).all()), None)

    def _to_nearest(self, action: SurfaceAction, gathered: dict[Carrier, Floats]) -> None:
        points, forces = self._parts(action)
        waiting = np.ones(len(points), dtype=bool)
        for surface in [action.surface] if action.surface else list(self._carriers.flats):
            self._spend(len(points))
            held = waiting if action.surface else waiting & self._carriers.flats[surface].holds(points)
            if held.any() and (carriers := self._carriers.of(surface)):
                self._share(points[held], forces[held], carriers, gathered)
                self._draft.findings.approximated(action.label, _NEAREST)
                waiting = waiting & ~held
        if waiting.any():
            part = action.label if waiting.all() else f"A part of {action.label}"
            self._draft.findings.left_out(part, "it lies on no surface that a bar carries")

    def _parts(self, action: SurfaceAction) -> tuple[Floats, Floats]:
        """The load as forces at points."""
        if isinstance(action, AreaAction):
            whole = sum(face.area for face in action.surface.faces) if action.surface else 0.0
            points, areas = _cells(action.face, math.sqrt(max(whole, action.face.area) / _CELLS))
            return points, areas[:, None] * action.intensity
        if isinstance(action, FreeLineAction):
            shares = (np.arange(_PARTS_OF_A_LINE)[:, None] + 0.5) / _PARTS_OF_A_LINE
            (start, end), (first, last) = action.ends, action.intensities
            step = math.dist(start, end) / _PARTS_OF_A_LINE
            return start + (end - start) * shares, (first + (last - first) * shares) * step
        return action.position[None], action.resultant[None]

    def _share(self, points: Floats, forces: Floats, carriers: list[Carrier], gathered: dict[Carrier, Floats]) -> None:
        """Equally near carriers share a force alike."""
        self._spend(8 * len(points) * len(carriers))
        start, end = np.array([self._carriers.segment(carrier) for carrier in carriers]).swapaxes(0, 1)
        chords, spokes = end - start, points[:, None] - start
        along = ((spokes * chords).sum(axis=2) / np.maximum((chords * chords).sum(axis=1), 1e-30)).clip(0.0, 1.0)
        distances = np.linalg.norm(spokes - along[..., None] * chords, axis=2)
        nearest = distances <= distances.min(axis=1, keepdims=True) + _EQUALLY_NEAR
        shared = forces / nearest.sum(axis=1, keepdims=True)
        for index in np.flatnonzero(nearest.any(axis=0)).tolist():
            taken, carrier = nearest[:, index], carriers[index]
            if len(points) == 1 and isinstance(carrier.place, Piece):
                # A single force stays one.
                at = carrier.start + (carrier.end - carrier.start) * float(along[0, index])
                gathered[Carrier(carrier.place, at, at)][0] += shared[0]
            else:
                steps = np.minimum((along[taken, index] * _STEPS).astype(np.intp), _STEPS - 1)
                np.add.at(gathered[carrier], steps, shared[taken])

    def _gathered(self, carrier: Carrier, forces: Floats) -> Iterator[FrameLoad]:
        place, total = carrier.place, forces.sum(axis=0)
        if isinstance(place, int):
            fx, fy, fz = total.tolist()
            yield NodeLoad(node=self._skeleton.node_ids[place], fx=fx, fy=fy, fz=fz)
        elif carrier.end == carrier.start:
            for axis, value in components(total):
                yield MemberPointLoad(
                    member=place.id, at=carrier.start * place.length, direction=_GLOBAL[axis], value=value
                )
        else:
            bounds = np.linspace(carrier.start, carrier.end, _STEPS + 1).tolist()
            for start, end, force in zip(bounds, bounds[1:], forces, strict=False):
                for axis, value in components(force / (end - start)):
                    yield _line_load(place, start, end, axis, value, value)

    def _spend(self, numbers: int) -> None:
        self._work += numbers
        self._draft.context.limits.require("work", self._work)


def _line_load(piece: Piece, start: float, end: float, axis: int, first: float, last: float) -> MemberLineLoad:
    """The load between two shares of a piece's length, from its force per unit of that share."""
    return MemberLineLoad(
        member=piece.id,
        direction=_GLOBAL[axis],
        value=first / piece.length + 0.0,
        value_end=None if math.isclose(first, last) else last / piece.length + 0.0,
        start=start * piece.length if start > 1e-12 else None,
        end=end * piece.length if end < 1 - 1e-12 else None,
    )


def _cells(face: Face, size: float) -> tuple[Floats, Floats]:
    """The centroid and the area of each part of a face in a grid of about this size, which is centred on it."""
    flat = Flat([face], 0.0)
    if flat.area.is_empty:
        return np.zeros((0, 3)), np.zeros(0)
    left, bottom, right, top = flat.area.bounds
    x, y = (np.linspace(a, b, 1 + min(math.ceil((b - a) / size), 200)) for a, b in ((left, right), (bottom, top)))
    cells = shapely.intersection(shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel(), flat.area)
    cells = cells[shapely.area(cells) > 0]
    return flat.origin + shapely.get_coordinates(shapely.centroid(cells)) @ flat.axes[:2], shapely.area(cells)
