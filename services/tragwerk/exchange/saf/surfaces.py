"""The sheets of slabs, walls, their openings and regions, and load panels: shapes, axes and weights."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import arc_corners, axes_towards, chord_angles, cross, norm, turned
from tragwerk.exchange.draft.materials import unit_weight
from tragwerk.exchange.draft.surfaces import NO_SURFACES, Face, Panel, Surface
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.structure import StructureReader
from tragwerk.exchange.saf.workbook import Row, is_number, key
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import quoted


@dataclass
class Part:
    """A row that has an outline or a line: a surface, or a region, opening, inner edge or rib of one."""

    surface: Surface | None
    edges: list[list[Floats]] = field(default_factory=list)
    """The corners of each edge; none if they cannot be read."""
    face: Face | None = None
    axes: Floats | None = None
    """The surface's local axes. A row of NaN is an axis that the file does not fix."""


class Surfaces:
    """Reads them into the draft, and keeps what loads refer to, by the kind of part and its name."""

    def __init__(self, structure: StructureReader) -> None:
        self._structure, self._draft = structure, structure.draft
        self._parts: dict[tuple[str, str], Part] = {}
        members = list(structure.book.rows("StructuralSurfaceMember", read=False))
        for row in members:
            self._add_surface("member", row, None)
            nodes = [name for name in row.names("Nodes") + row.names("Internal nodes") if name in structure.points]
            self._draft.on_surfaces += [(structure.points[name], row.label) for name in nodes]
        for row in structure.book.rows(
            "StructuralSurfaceActionDistribution", "StructuralSurfaceActionDistri", read=False
        ):
            self._add_panel(row)
        openings = self._add_parts("opening", "StructuralSurfaceMemberOpening", "Edges", NO_SURFACES)
        regions = self._add_parts("region", "StructuralSurfaceMemberRegion", "Edges", NO_SURFACES)
        self._add_parts("edge", "StructuralCurveEdge", "Segments", NO_SURFACES)
        for row in self._add_parts("rib", "StructuralCurveMemberRib", "Segments", "a rib is part of a surface"):
            self._draft.members_left_out.append(row.label)
        for row in openings:
            self._cut_out(row)
        for row in members:
            self._weigh(row, [region for region in regions if region.text("2D Member") == row.name])

    def part(self, kind: str, name: str) -> Part:
        if (kind, name) not in self._parts:
            raise Unsupported(f"its surface, or the part of one, {quoted(name)} is not in the file")
        return self._parts[kind, name]

    def _add_panel(self, row: Row) -> None:
        kinds: dict[str, Literal["nodes", "edges"]] = {"nodes": "nodes", "edges": "edges"}
        panel = Panel(kinds.get(key(row.text("Type")), "bars"))
        panel.bars = set(row.names("Load applied to")) if panel.to == "bars" else set()
        self._add_surface("panel", row, panel).weights = []
        # 'One way - X' loads the members along x, so it spans along y.
        axis, axes = (
            {"onewayx": 1, "onewayy": 0}.get(key(row.text("Distribution to"))),
            self._parts["panel", row.name].axes,
        )
        if axis is not None and axes is not None and not np.isnan(axes[axis]).any():
            panel.span = axes[axis]
        elif axis is not None and self._draft.carries:
            self._draft.findings.assumed(row.label, "the file does not fix the way that it spans, so it spans both.")

    def _add_surface(self, kind: str, row: Row, panel: Panel | None) -> Surface:
        surface = self._draft.add_surface(Surface(row.label, panel=panel))
        part = self._parts[kind, row.name] = self._shaped(Part(surface), row, "Edges")
        if part.face:
            surface.faces, part.axes = [part.face], self._axes(row, part.face)
        return surface

    def _add_parts(self, kind: str, sheet: str, column: str, reason: str) -> list[Row]:
        rows = list(self._structure.book.rows(sheet, read=False))
        for row in rows:
            if kind == "rib" or not self._draft.carries:
                self._draft.findings.left_out(row.label, reason)
            whole = self._parts.get(("member", row.text("2D Member")), Part(None))
            self._parts[kind, row.name] = self._shaped(Part(whole.surface, axes=whole.axes), row, column)
        return rows

    def _shaped(self, part: Part, row: Row, column: str) -> Part:
        """The part with as much of its shape as can be read. Loads that need more are reported."""
        points, closed = self._structure.points, column == "Edges"
        if all(name in points for name in row.names("Nodes")):
            with suppress(Unsupported):
                corners = [self._draft.points[points[name]].position for name in row.names("Nodes")]
                part.edges = edges_through(corners, row.names(column), closed=closed, up=self._structure.axes[2])
                part.face = face_within(part.edges) if closed else None
        return part

    def _axes(self, row: Row, face: Face) -> Floats:
        """Local z points along the file's Z; in a wall along its X, or else its Y."""
        leanings = (self._structure.axes @ face.normal)[[2, 0, 1]]
        normal = face.normal * np.sign(leanings[np.abs(leanings) > 1e-6][0])
        stated = [row.text(f"Coordinate {name}") for name in "XYZ"]
        kind = key(row.text("LCS Type"))
        if kind in ("xbyvector", "ybyvector") and all(is_number(text) or not text for text in stated):
            hint = np.array([row.parse(text or "0", "Coordinate") for text in stated]) @ self._structure.axes
            if (axes := axes_towards(normal, "y" if kind == "xbyvector" else "z", hint)) is not None:
                rotation = row.optional("LCS Rotation", units.ANGLE) or 0.0
                turned_axes: Floats = (turned(rotation) @ axes)[[1, 2, 0]]
                return turned_axes
        return np.array([[np.nan] * 3, [np.nan] * 3, normal])

    def _cut_out(self, row: Row) -> None:
        """An opening is a hole in its surface, and in the regions that it lies in."""
        opening, whole = self._parts["opening", row.name], self._parts.get(("member", row.text("2D Member")))
        if whole is None or whole.face is None or whole.surface is None:
            return
        if opening.face is None:
            whole.face, whole.surface.faces = None, []
            return
        for (kind, _), part in self._parts.items():
            if kind in ("member", "region") and part.surface is whole.surface and part.face:
                part.face.holes.append(opening.face.outline)

    def _weigh(self, row: Row, regions: list[Row]) -> None:
        """A region replaces the surface's thickness and material, so it adds the difference."""
        whole = self._parts["member", row.name]
        faces = [whole.face, *(self._parts["region", region.name].face for region in regions)]
        weights = [self._weight(part) for part in (row, *regions)]
        known = [(face, weight) for face, weight in zip(faces, weights, strict=True) if face and weight is not None]
        if whole.surface and len(known) == len(faces):
            whole.surface.weights = [known[0], *((face, weight - known[0][1]) for face, weight in known[1:])]

    def _weight(self, row: Row) -> float | None:
        density = unit_weight(self._structure.library.material(row.text("Material")))
        if density is None or not is_number(row.text("Thickness")):
            return None
        return density * row.number("Thickness", units.SIZE)


def edges_through(corners: Sequence[Floats], kinds: Sequence[str], *, closed: bool, up: Floats) -> list[list[Floats]]:
    """The corners of each edge through the given points, with arcs as chords. `up` is the axis of a level circle."""
    keys = [key(kind) for kind in kinds]
    if keys == ["circleandpoint"] and len(corners) == 2:
        centre, radius = corners[0], corners[1] - corners[0]
        turns = [0.0, *chord_angles(math.tau), 0.0]
        return [[centre + math.cos(turn) * radius + math.sin(turn) * cross(up, radius) for turn in turns]]
    if keys == ["circleby3points"] and len(corners) == 3:
        return [[*_arc(*corners), *arc_corners(corners[2], corners[0], corners[1]), corners[0]]]
    path = [*corners, *corners[:1]] if closed and corners and norm(corners[-1] - corners[0]) else list(corners)
    if set(keys) <= {"line"}:
        keys = ["line"] * (len(path) - 1)
    arcs = sum(kind in ("circulararc", "circlearc") for kind in keys)
    if len(path) < 2 or arcs + keys.count("line") != len(keys) or len(keys) + arcs + 1 != len(path):
        raise Unsupported("only lines and circular arcs are read, and it has other edges")
    edges, first = [], 0
    for kind in keys:
        edges.append(path[first : first + 2] if kind == "line" else _arc(*path[first : first + 3]))
        first += 1 if kind == "line" else 2
    return edges


def face_within(edges: list[list[Floats]]) -> Face:
    return Face(np.array([corner for edge in edges for corner in edge[:-1]]))


def _arc(start: Floats, middle: Floats, end: Floats) -> list[Floats]:
    return [start, *arc_corners(start, middle, end), middle, *arc_corners(middle, end, start), end]
