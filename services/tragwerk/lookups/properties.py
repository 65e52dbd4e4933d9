"""The dimensions and properties of one section, from the catalogue or not."""

import math
from typing import Any

from tragwerk import __version__
from tragwerk.catalogue import GRAVITY, self_weight
from tragwerk.sections import CrossSection, outline
from tragwerk.sections.fibres import gross_fibres, net_fibres
from tragwerk.wire.base import Notice, Output, Request
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Area, Inertia, LineLoad, MassPerLength, Number, SectionModulus, Size, Warping
from tragwerk.wire.resolving import resolve_material, resolve_section, weight_per_length
from tragwerk.wire.sections import MaterialSpec, SectionSpec
from tragwerk.wire.units import Units


class Profile(Output, kw_only=True):
    """A section's dimensions and properties. What is unknown or does not apply is null."""

    id: str
    """The section's name in the catalogue, or a label."""
    family: str | None
    """The profile's family; null outside the catalogue."""
    kind: str
    """Its form, such as `i`, `tee`, `channel`, `angle`, `round-hollow`, `rectangular-hollow` or `rectangle`."""
    mass: MassPerLength | None
    """Tabulated mass of a steel or iron profile."""
    h: Size | None
    """Height or diameter, along local z."""
    b: Size | None
    """Width or diameter, along local y."""
    tw: Size | None
    """Thickness of a web, side wall or upright leg."""
    tf: Size | None
    """Thickness of a flange, top wall or level leg."""
    t: Size | None
    """Design thickness of a hollow section's wall or an angle's legs."""
    t_nominal: Size | None
    """Nominal wall of an HSS or a pipe, from which its mass follows."""
    r1: Size | None
    """Root radius. For an American shape it is `k` less the thickness."""
    r2: Size | None
    """Toe radius."""
    r_out: Size | None
    """Outer corner radius of a rectangular hollow section."""
    r_in: Size | None
    """Inner corner radius of a rectangular hollow section."""
    flange_slope: Number | None
    """Rise over run of a flange's inner face."""
    tf_at: Size | None
    """Distance from a sloped flange's tip to where its thickness is `tf`."""
    k: Size | None
    """Distance from a flange's outer face to the end of the fillet on the web."""
    A: Area | None
    """Area."""
    Iy: Inertia | None
    """Second moment of area about y. An angle's y and z are parallel to its legs."""
    Wy: SectionModulus | None
    """Elastic section modulus about y, to the farthest fibre."""
    Wpl_y: SectionModulus | None
    """Plastic section modulus about y."""
    Iz: Inertia | None
    """Second moment of area about z."""
    Wz: SectionModulus | None
    """Elastic section modulus about z, to the farthest fibre."""
    Wpl_z: SectionModulus | None
    """Plastic section modulus about z."""
    Iu: Inertia | None
    """The greater principal second moment of area."""
    Iv: Inertia | None
    """The lesser principal second moment of area."""
    iy: Size | None
    """Radius of gyration about y."""
    iz: Size | None
    """Radius of gyration about z."""
    iv: Size | None
    """The least radius of gyration."""
    It: Inertia | None
    """Torsion constant."""
    Iw: Warping | None
    """Warping constant; taken as zero for solid and closed sections."""
    cy: Size | None
    """The centroid's distance from the left edge, which is the back of a channel's web or an angle's long leg."""
    cz: Size | None
    """The centroid's height above the bottom edge: the back of an angle's short leg, or the tip of a tee's stem."""
    y0: Size | None
    """The shear centre's distance from the centroid along y."""
    z0: Size | None
    """The shear centre's distance from the centroid along z."""
    Ay: Area | None
    """Shear area for the deformation under a force along y."""
    Az: Area | None
    """Shear area for the deformation under a force along z."""
    shear_stress_area: Area | None
    """A shear force along z over the greatest elastic shear stress that it causes."""


class OutlinePolygon(Output, kw_only=True):
    """A closed polygon: anticlockwise around the outside, clockwise around a hole."""

    y: list[Size]
    """Each corner's distance to the right of the centroid."""
    z: list[Size]
    """Each corner's height above the centroid."""


class NetSection(Output, kw_only=True):
    """A section less its holes, about its own centroid."""

    A: Area
    """Net area."""
    Iy: Inertia
    """Net second moment of area about y."""
    Wy_top: SectionModulus
    """Net elastic section modulus about y, to the top fibre."""
    Wy_bottom: SectionModulus
    """Net elastic section modulus about y, to the bottom fibre."""


class SectionPropertiesResponse(Profile, kw_only=True):
    """One section's dimensions, properties and outline."""

    Iyz: Inertia | None = None
    """Product of inertia, the integral of y z over the area. It is 0 if y or z is an axis of symmetry."""
    Wy_top: SectionModulus | None = None
    """Elastic section modulus about y, to the top fibre."""
    Wy_bottom: SectionModulus | None = None
    """Elastic section modulus about y, to the bottom fibre."""
    net: NetSection | None = None
    """The net section, which without `holes` is the gross one."""
    weight: LineLoad | None
    """Weight per length, which `self_weight` adds; null where that needs a material and none is given."""
    outline: list[OutlinePolygon]
    """The outline: each piece's outside, then its hollows. Empty for a section known only by its properties."""
    units: Units
    """The units of every number in this answer."""
    warnings: list[Notice]
    """Warnings: what to know before relying on this answer."""
    version: str = __version__
    """The version of the service that calculated it."""


class SectionPropertiesRequest(Request, kw_only=True):
    """A section whose properties are wanted."""

    section: SectionSpec
    """A catalogue name, or a shape with its dimensions."""
    material: MaterialSpec | None = None
    """The material, which gives the `weight` and `mass` of a shape or a timber size."""


def section_properties(request: SectionPropertiesRequest, context: Context) -> SectionPropertiesResponse:
    section = resolve_section(request.section, "/section")
    if request.material is None:
        return describe_section(section, context)
    weight = weight_per_length(section, resolve_material(request.material, "/material"))
    response = describe_section(section, context)
    response.weight, response.mass = weight, weight / GRAVITY
    return response


def describe_section(section: CrossSection, context: Context) -> SectionPropertiesResponse:
    gross, net = gross_fibres(section), net_fibres(section)
    return SectionPropertiesResponse(
        **profile_fields(section),
        Iyz=section.Iyz,
        Wy_top=gross.Wy_top if gross else None,
        Wy_bottom=gross.Wy_bottom if gross else None,
        net=NetSection(A=net.A, Iy=net.Iy, Wy_top=net.Wy_top, Wy_bottom=net.Wy_bottom) if net else None,
        weight=self_weight(section, None),
        outline=[OutlinePolygon(y=ring[:, 0].tolist(), z=ring[:, 1].tolist()) for ring in outline(section)],
        units=context.units,
        warnings=context.warnings,
    )


def profile_fields(section: CrossSection) -> dict[str, Any]:
    radii = {
        name: math.sqrt(inertia / section.A) if inertia and section.A else None
        for name, inertia in (("iy", section.Iy), ("iz", section.Iz), ("iv", section.Iv))
    }
    return {name: radii[name] if name in radii else getattr(section, name) for name in Profile.__struct_fields__}
