"""Physical beams, columns and members as the bars of a draft."""

import math
from collections import Counter
from typing import Any

import numpy as np
from ifcopenshell.util.element import get_material, get_psets

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.framing import FreeEnd, PhysicalBar, add_joined
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, norm
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.draft.sections import is_doubly_symmetric
from tragwerk.exchange.ifc.bodies import BodyLine, axis_line, extruded_line
from tragwerk.exchange.ifc.meshes import Mesher, distance, long_line
from tragwerk.exchange.ifc.parsing import Entity, in_order, label, own_id, reading
from tragwerk.exchange.ifc.placing import Placer
from tragwerk.exchange.ifc.properties import Library
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.queries import IfcQuery

BARS = ("IfcBeam", "IfcColumn", "IfcMember")
_BEARERS = ("IfcWall", "IfcSlab", "IfcFooting", "IfcPile")
_OTHERS = (*_BEARERS, "IfcPlate", "IfcRoof", "IfcStair", "IfcRamp", "IfcBuildingElementProxy")
_USUAL_GAP = 0.05
_FARTHEST = 1e7
_MOST_BEARERS = 2000
"""Of more walls, slabs and footings than this, none is meshed to see what a free end touches."""


def read_elements(file: Any, query: IfcQuery, draft: Draft) -> None:
    units = FileUnits(file, query, draft.findings)
    reader, gap = _Reader(file, units, draft), _USUAL_GAP if query.gap is None else query.gap
    elements = [element for kind in BARS for element in in_order(file, kind)]
    draft.context.limits.require("members", len(elements))
    uses, physical = Counter(element.Name for element in elements), []
    for element in elements:
        with reading(element, draft.findings) as thing:
            name = own_id(element, named=uses[element.Name] == 1 and query.ids == "name")
            physical += reader.bars(element, Bar(name, thing, [], source=own_id(element, named=False)))
    for element in (element for kind in _OTHERS for element in in_order(file, kind)):
        draft.findings.left_out(label(element), "only beams, columns and members become bars")
    if physical:
        draft.physical = True
        draft.findings.assumed("The model", "it is made of physical elements. All its joints are guessed, and rigid.")
        reader.name_free_ends(add_joined(physical, gap, draft), gap)


class _Reader:
    def __init__(self, file: Any, units: FileUnits, draft: Draft) -> None:
        self._file, self._units, self._draft = file, units, draft
        self._placer, self._library = Placer(units.scale("LENGTH"), None), Library(file, units, draft.findings)
        self._mesher = Mesher(file, self._placer.metres, draft.context.limits)

    def bars(self, element: Entity, bar: Bar) -> list[PhysicalBar]:
        """The element as a bar; nothing if it only gathers parts that are bars themselves."""
        parts = [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects]
        if any(part.is_a(kind) for part in parts for kind in BARS):
            return []
        if any(found.get("LoadBearing") is False for found in get_psets(element).values()):
            raise Unsupported("it is not load-bearing")
        line = extruded_line(element, self._placer, self._units) or self._guessed_line(element, bar)
        if not np.abs([line.start, line.end]).max() < _FARTHEST or not line.length > 0:
            raise Unsupported("its body has no length, or lies far too far away")
        self._library.equip_element(bar, get_material(element), line.profile, mirrored=line.mirrored)
        upward = line.upward
        # A section that is the same upside down stands upright, so that its signs and its top flange are the usual.
        if line.is_inverted and (bar.section is None or is_doubly_symmetric(bar.section.geometry)):
            upward = -upward
        steep = abs((line.end - line.start)[2]) > 0.985 * line.length
        profile = (*(round(size, 4) for size in line.size), *(bar.section.names if bar.section else ()))
        radius = math.hypot(*line.size) / 2
        return [PhysicalBar(bar, line.start, line.end, upward, radius, profile, element.is_a("IfcColumn") or steep)]

    def _guessed_line(self, element: Entity, bar: Bar) -> BodyLine:
        axis, triangles = axis_line(element, self._placer), self._mesher.triangles(element)
        source = "its 'Axis'" if axis else "the long direction of its body"
        try:
            body = long_line(triangles)
        except Unsupported:
            if axis is None:
                raise
            steep = norm((axis[1] - axis[0])[:2]) < 1e-3 * norm(axis[1] - axis[0])
            body = BodyLine(*axis, GLOBAL_AXES[0 if steep else 2], (0.0, 0.0))
        self._draft.findings.assumed(bar.label, f"its body is not one lengthwise extrusion, so it runs along {source}.")
        return body._replace(start=axis[0], end=axis[1]) if axis else body

    def name_free_ends(self, free: list[FreeEnd], gap: float) -> None:
        """Note each free end in the draft, with the walls, slabs and footings that it touches."""
        bearers = [element for kind in _BEARERS for element in in_order(self._file, kind)] if free else []
        self._draft.free_ends = {end.point: [] for end in free}
        positions = np.reshape([self._draft.points[end.point].position for end in free], (-1, 3))
        reach = np.array([end.physical.radius + gap for end in free])[:, None]
        for element in bearers if len(bearers) <= _MOST_BEARERS else ():
            if len(triangles := self._mesher.triangles(element)):
                low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
                for index in np.flatnonzero(((positions > low - reach) & (positions < high + reach)).all(axis=1)):
                    if distance(positions[index], triangles) <= reach[index, 0]:
                        self._draft.free_ends[free[index].point].append(f"{element.is_a()} #{element.id()}")
