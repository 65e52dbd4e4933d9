"""A drawing's lines as bars. Its text is never read."""

import math
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.arc import Arc
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.point import Point
from ezdxf.entities.polyline import Polyline
from ezdxf.math import Vec3

from tragwerk.catalogue import Material, find_basic_profile, find_material
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import CHORDS, chord_angles
from tragwerk.exchange.draft.materials import StatedMaterial
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.draft.sections import StatedSection
from tragwerk.exchange.dxf.parsing import Placed, parse, placed_entities
from tragwerk.exchange.queries import DxfQuery
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import did_you_mean, invalid, quoted
from tragwerk.wire.resolving import resolve_material, resolve_section
from tragwerk.wire.units import IN_SI

_TEXT = "a drawing's text is not read. Fill in the sections, supports and loads that it may state"
_REASONS = {
    "INSERT": "a block is taken for a symbol. If its lines are bars, set 'blocks' to 'explode'",
    **dict.fromkeys(("TEXT", "MTEXT", "ATTRIB", "ATTDEF", "MULTILEADER"), _TEXT),
}
_ANNOTATION = {"DIMENSION", "ARC_DIMENSION", "LEADER", "HATCH", "VIEWPORT", "XLINE", "RAY", "WIPEOUT", "IMAGE"}
# Metres in one unit, by the code of $INSUNITS.
_UNITS = {1: 0.0254, 2: 0.3048, 3: 1609.344, 4: 1e-3, 5: 1e-2, 6: 1.0, 7: 1e3, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}
_TURNS = {"y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]), "-z": np.diag([1.0, -1.0, -1.0])}
_Entry = TypeVar("_Entry", CrossSection, Material)


def read_dxf(file: bytes, query: DxfQuery, context: Context) -> Draft:
    drawing = parse(file)
    draft = Draft(context, drawing=True, plane=True)
    scale = _scale(drawing, query, draft)
    entities = list(placed_entities(drawing, query.blocks == "explode", draft))
    layers = {placed.layer.casefold(): placed.layer for placed in entities}
    skipped = _skipped_layers(drawing, layers, query)
    sections = _sections(layers, query, draft)
    materials = _materials(layers, query, draft)
    for placed in entities:
        layer = placed.layer.casefold()
        if layer in skipped:
            draft.findings.left_out(f"Layer {quoted(placed.layer)}", skipped[layer])
            continue
        corners = _corners(placed, draft)
        points = [draft.add_point(None, placed.label, np.array(corner.xyz) * scale) for corner in corners]
        if len(points) > 1:
            bar = Bar(placed.name, placed.label, points, type=query.member_type, group=layers[layer])
            bar.section, bar.material = sections.get(layer), materials.get(layer)
            with draft.findings.attempt(placed.label):
                draft.add_bar(bar)
    if draft.bars:
        _stand_up(draft, query)
    return draft


def _scale(drawing: Drawing, query: DxfQuery, draft: Draft) -> float:
    if query.length_unit:
        return IN_SI[query.length_unit]
    # ezdxf fills in a default for a drawing as old as R12, which cannot state a unit.
    stated = drawing.header.get("$INSUNITS", 0) if drawing.loaded_dxfversion != "AC1009" else 0
    if stated in _UNITS:
        return _UNITS[stated]
    unit = draft.context.units.length
    draft.findings.assumed("The drawing", f"it states no usable unit, so one unit is 1 {unit}. Set 'length_unit'.")
    return IN_SI[unit]


def _layer(name: str, layers: dict[str, str], pointer: str) -> str:
    if name.strip().casefold() not in layers:
        raise invalid(pointer, f"Nothing is drawn on a layer {quoted(name)}.{did_you_mean(name, layers.values())}")
    return name.strip().casefold()


def _skipped_layers(drawing: Drawing, layers: dict[str, str], query: DxfQuery) -> dict[str, str]:
    """Why each layer that is not read is not."""
    if query.layers is not None:
        chosen = {_layer(name, layers, "/layers") for name in query.layers}
        return dict.fromkeys(layers.keys() - chosen, "'layers' does not name it")
    hidden = [layer.dxf.name.casefold() for layer in drawing.layers if layer.is_off() or layer.is_frozen()]
    return dict.fromkeys(hidden, "it is off or frozen. Name it in 'layers' to read it")


def _sections(layers: dict[str, str], query: DxfQuery, draft: Draft) -> dict[str, StatedSection]:
    names = {}
    for entry in query.sections or ():
        layer, equals, name = entry.partition("=")
        if not equals:
            raise invalid("/sections", f"{quoted(entry)} is not of the form layer=profile.")
        names[_layer(layer, layers, "/sections")] = resolve_section(name, "/sections").id
    for layer, name in layers.items():
        # Not the further families: a layer 'M12x10' may hold bolts.
        if layer not in names and (profile := _named_in(name, find_basic_profile)):
            names[layer] = profile.id
            draft.findings.assumed(f"Layer {quoted(name)} as {profile.id}", "its name is taken as a profile's.")
    return {
        layer: StatedSection(f"Layer {quoted(layers[layer])}", [name], chosen=True) for layer, name in names.items()
    }


def _materials(layers: dict[str, str], query: DxfQuery, draft: Draft) -> dict[str, StatedMaterial]:
    if query.material is not None:
        return dict.fromkeys(layers, StatedMaterial("The material", [resolve_material(query.material, "/material").id]))
    materials = {}
    for layer, name in layers.items():
        if (grade := _named_in(name, find_material)) and grade.E and not grade.further:
            category = "timber" if grade.is_timber else ""
            materials[layer] = StatedMaterial(f"Layer {quoted(name)}", [grade.id], category)
            draft.findings.assumed(f"Layer {quoted(name)} as {grade.id}", "its name is taken as a material's.")
    return materials


def _named_in(layer: str, find: Callable[[str], _Entry | None]) -> _Entry | None:
    """The catalogue's entry that a layer's name means, or else the only one that its parts do."""
    if entry := find(layer):
        return entry
    found = {entry.id: entry for part in re.split(r"[$|;]", layer) if part.strip() and (entry := find(part.strip()))}
    return next(iter(found.values())) if len(found) == 1 else None


def _corners(placed: Placed, draft: Draft) -> list[Vec3]:
    """In world coordinates: one for a point, none for what is no bar."""
    entity, kind = placed.entity, placed.entity.dxftype()
    corners: list[Vec3] = []
    if isinstance(entity, Line):
        corners = [entity.dxf.start, entity.dxf.end]
    elif isinstance(entity, Point):
        corners = [entity.dxf.location] if placed.layer.casefold() != "defpoints" else []
    elif isinstance(entity, Arc):
        draft.findings.approximated(placed.label, CHORDS)
        start, sweep = entity.dxf.start_angle, (entity.dxf.end_angle - entity.dxf.start_angle) % 360 or 360.0
        inner = map(math.degrees, chord_angles(math.radians(sweep)))
        corners = list(entity.vertices(start + angle for angle in (0, *inner, sweep)))
    elif isinstance(entity, Polyline) and entity.is_3d_polyline:
        corners = [vertex.dxf.location for vertex in entity.vertices if not _is_control_point(vertex)]
        corners += corners[:1] if entity.is_closed else []
    elif isinstance(entity, LWPolyline) or (isinstance(entity, Polyline) and entity.is_2d_polyline):
        corners = list(entity.ocs().points_to_wcs(_flat_corners(entity, placed.label, draft)))
    elif kind not in _ANNOTATION:
        draft.findings.left_out(placed.label, _REASONS.get(kind, "only lines, polylines and arcs are bars"))
    return corners if placed.matrix is None else list(placed.matrix.transform_vertices(corners))


def _is_control_point(vertex: DXFGraphic) -> bool:
    return bool(vertex.dxf.flags & 16)


def _flat_corners(polyline: LWPolyline | Polyline, label: str, draft: Draft) -> Iterator[Vec3]:
    """In the polyline's own plane."""
    if isinstance(polyline, LWPolyline):
        vertices, height = [tuple(vertex) for vertex in polyline.get_points("xyb")], polyline.dxf.elevation
    else:
        drawn = [vertex.dxf for vertex in polyline.vertices if not _is_control_point(vertex)]
        vertices, height = [(*vertex.location.vec2, vertex.bulge) for vertex in drawn], Vec3(polyline.dxf.elevation).z
    vertices += vertices[:1] if polyline.is_closed else []
    count = 0
    for index, (x, y, bulge) in enumerate(vertices):
        yield (start := Vec3(x, y, height))
        if abs(bulge) > 1e-9 and index + 1 < len(vertices):
            draft.findings.approximated(label, CHORDS)
            chord = Vec3(*vertices[index + 1][:2], height) - start
            centre = start + chord / 2 + chord.orthogonal() * (1 - bulge**2) / (4 * bulge)
            angles = chord_angles(4 * math.atan(bulge))
            count += len(angles)
            draft.context.limits.require("members", count)
            yield from (centre + (start - centre).rotate(angle) for angle in angles)


def _stand_up(draft: Draft, query: DxfQuery) -> None:
    extent = np.ptp([draft.points[point].position for bar in draft.bars for point in bar.points], axis=0)
    flat = extent[2] <= 1e-6 * extent.max()
    if query.up is None and flat:
        text = "it lies flat in X–Y and is read as an elevation, with its Y as Z. For a plan, set 'up' to 'z'."
        draft.findings.assumed("The drawing", text)
    if (turn := _TURNS.get(query.up or ("y" if flat else "z"))) is not None:
        for point in draft.points:
            point.position = turn @ point.position + 0.0
