"""The loads on surfaces, on their edges and ribs, and the free loads."""

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import axes_towards
from tragwerk.exchange.draft.parts import Case
from tragwerk.exchange.draft.surfaces import FreePointAction, along_line, area_action, length_of
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.structure import StructureReader
from tragwerk.exchange.saf.surfaces import Part, Surfaces, edges_through, face_within
from tragwerk.exchange.saf.values import is_projected, line_values, stated_vector
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.mechanics.arrays import Floats

# By the key of 'Force action': the kind of part, and the column that names it.
_AREAS = {
    "on2dmember": ("member", "2D Member"),
    "on2dmemberregion": ("region", "2D Member Region"),
    "on2dmemberdistribution": ("panel", "2D Member Distribution"),
}
_LINES = {
    "onedge": ("member", "2D Member"),
    "onsubregionedge": ("region", "2D Member Region"),
    "onopeningedge": ("opening", "2D Member Opening"),
    "oninternaledge": ("edge", "Internal edge"),
    "onrib": ("rib", "Member rib"),
}


class SurfaceLoads:
    """Each method reads one row into a load case."""

    def __init__(self, structure: StructureReader) -> None:
        self._structure, self._draft, self._surfaces = structure, structure.draft, Surfaces(structure)

    def on_area(self, row: Row, case: Case) -> None:
        kind, column = row.choice("Force action", _AREAS, "On 2D member")
        part = self._surfaces.part(kind, row.text(column))
        if part.face is None:
            raise Unsupported("its surface is curved, or has edges that are not read")
        local = self._structure.is_local(row)
        intensity = self._in_global(stated_vector(row, "", units.PRESSURE), part.axes, local=local)
        action = area_action(row.label, part.surface, part.face, intensity, projected=is_projected(row) and not local)
        self._draft.add_action(case, action)

    def on_edge(self, row: Row, case: Case) -> None:
        kind, column = row.choice("Force action", _LINES)
        part, local = self._surfaces.part(kind, row.text(column)), self._structure.is_local(row)
        corners = self._edge(row, part, numbered=kind not in ("edge", "rib"))
        # An edge's x runs along it, and its z is that of its surface.
        straight = len(corners) == 2 and part.axes is not None and kind != "rib"
        axes = axes_towards(corners[1] - corners[0], "z", part.axes[2]) if straight and part.axes is not None else None
        if len(corners) > 2 and part.axes is not None and kind != "rib":
            axes = np.array([[np.nan] * 3, [np.nan] * 3, part.axes[2]])
        first, last = (self._in_global(value, axes, local=local) for value in line_values(row, units.LINE_LOAD))
        span = self._structure.span(row, length_of(corners))
        projected = is_projected(row) and not local
        for action in along_line(row.label, part.surface, corners, span, (first, last), projected=projected):
            self._draft.add_action(case, action)

    def free_point(self, row: Row, case: Case) -> None:
        force = self._in_global(stated_vector(row, "", units.FORCE), None, local=self._structure.is_local(row))
        self._draft.add_action(case, FreePointAction(row.label, None, self._coordinates(row)[0], force))

    def free_line(self, row: Row, case: Case) -> None:
        edges = edges_through(self._coordinates(row), row.names("Segments"), closed=False, up=self._structure.axes[2])
        corners, local = _joined(edges), self._structure.is_local(row)
        first, last = (self._in_global(value, None, local=local) for value in line_values(row, units.LINE_LOAD))
        span = (0.0, length_of(corners))
        for action in along_line(row.label, None, corners, span, (first, last), projected=is_projected(row)):
            self._draft.add_action(case, action)

    def free_area(self, row: Row, case: Case) -> None:
        if key(row.text("Distribution")) not in ("uniform", ""):
            raise Unsupported("it varies over its area")
        edges = edges_through(self._coordinates(row), row.names("Edges"), closed=True, up=self._structure.axes[2])
        stated = stated_vector(row, "", units.PRESSURE, column="q")
        intensity = self._in_global(stated, None, local=self._structure.is_local(row))
        action = area_action(row.label, None, face_within(edges), intensity, projected=is_projected(row))
        self._draft.add_action(case, action)

    def _edge(self, row: Row, part: Part, *, numbered: bool) -> list[Floats]:
        """The corners of the edge that the row names by its number from 1, or of the whole line."""
        if not part.edges:
            raise Unsupported("its edge is not of lines and circular arcs")
        if not numbered:
            return _joined(part.edges)
        number = round(row.number("Edge"))
        if not 1 <= number <= len(part.edges):
            raise Unsupported(f"its surface has no edge {number}")
        return part.edges[number - 1]

    def _in_global(self, vector: Floats, axes: Floats | None, *, local: bool) -> Floats:
        if not local:
            return vector @ self._structure.axes
        if axes is None or np.isnan(axes[vector != 0]).any():
            raise Unsupported("the file does not fix the local axes that it acts along")
        turned: Floats = vector @ np.nan_to_num(axes)
        return turned

    def _coordinates(self, row: Row) -> list[Floats]:
        columns = [row.numbers(f"Coordinate {axis}", units.LENGTH) for axis in "XYZ"]
        if len(set(map(len, columns))) > 1 or not columns[0]:
            raise Unsupported("its coordinates do not make points")
        return list(np.transpose(columns) @ self._structure.axes)


def _joined(edges: list[list[Floats]]) -> list[Floats]:
    return [edges[0][0], *(corner for edge in edges for corner in edge[1:])]
