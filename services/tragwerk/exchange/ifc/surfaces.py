"""Surface members: their faces, axes and weight."""

from contextlib import suppress

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.materials import unit_weight
from tragwerk.exchange.draft.surfaces import Face, Surface
from tragwerk.exchange.ifc.parsing import Entity, label
from tragwerk.exchange.ifc.placing import CoordinateSystem, Placer, axes_of
from tragwerk.exchange.ifc.properties import Library
from tragwerk.mechanics.arrays import Floats


def read_surface(member: Entity, placer: Placer, library: Library) -> Surface:
    """A surface with as much of its shape and weight as can be read. Loads that need more are reported."""
    surface = Surface(label(member))
    with suppress(Unsupported):
        surface.faces = faces_of(member, placer)
    layers = library.layers(member)
    densities = [unit_weight(material) for _, material in layers]
    if surface.faces and layers and None not in densities and member.is_a() == "IfcStructuralSurfaceMember":
        weight = sum(thickness * (density or 0.0) for (thickness, _), density in zip(layers, densities, strict=True))
        surface.weights = [(face, weight) for face in surface.faces]
    return surface


def faces_of(product: Entity, placer: Placer) -> list[Face]:
    """The faces that represent a surface or an action; none if it has no such representation."""
    faces = []
    for item, system in placer.items(product, "IfcFace"):
        if item.is_a("IfcFaceSurface") and not _basis(item).is_a("IfcPlane"):
            raise Unsupported("it is not plane")
        rings = [(bound.is_a("IfcFaceOuterBound"), _ring(bound.Bound, placer, system)) for bound in item.Bounds]
        # AxisVM writes every triangle of its mesh as an outer bound of one face.
        outer = [Face(ring) for is_outer, ring in rings if is_outer]
        inner = [ring for is_outer, ring in rings if not is_outer]
        if not outer:
            inner.sort(key=lambda ring: Face(ring).area)
            outer = [Face(inner.pop())]
        for face in outer:
            face.holes += inner
        faces += outer
    return faces


def surface_axes(member: Entity, placer: Placer) -> Floats:
    """A plane surface's local axes, which are those of its plane."""
    planes = [(_basis(item), system) for item, system in placer.items(member, "IfcFaceSurface")]
    if len(planes) != 1 or not planes[0][0].is_a("IfcPlane"):
        raise Unsupported("the file does not fix the local axes that it acts along")
    return axes_of(planes[0][0].Position) @ planes[0][1].axes


def _basis(face: Entity) -> Entity:
    """The unbounded surface that a face lies in."""
    surface = face.FaceSurface
    bounded = surface.is_a() in ("IfcCurveBoundedPlane", "IfcCurveBoundedSurface", "IfcRectangularTrimmedSurface")
    return surface.BasisSurface if bounded else surface


def _ring(loop: Entity, placer: Placer, system: CoordinateSystem) -> Floats:
    if loop.is_a("IfcPolyLoop"):
        return np.array([placer.point(point, system) for point in loop.Polygon])
    if not loop.is_a("IfcEdgeLoop"):
        raise Unsupported(f"it is bounded by an {loop.is_a()}")
    return np.array([corner for edge in loop.EdgeList for corner in placer.corners(edge, system)[0][:-1]])
