"""A simply supported sheet of corrugated iron."""

import math
from typing import Annotated

from tragwerk.details.take_off import named_figure
from tragwerk.wire.base import Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import (
    LENGTH,
    NON_NEGATIVE,
    POSITIVE,
    AreaLoad,
    Inertia,
    Length,
    Moment,
    Number,
    SectionModulus,
    Size,
    Stress,
)
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import required, resolve_material
from tragwerk.wire.sections import MaterialSpec, PositiveSize

_RUST_ALLOWANCE = 0.001


class CorrugatedSheetRequest(Request, kw_only=True):
    """A sheet that spans along its corrugations."""

    span: Annotated[Length, POSITIVE]
    """The span between the sheet's two supports."""
    area_load: Annotated[AreaLoad, NON_NEGATIVE] | str
    """The whole load, the sheet's own weight included. A figure, or a name of 1903 such as `balcony`."""
    pitch: PositiveSize
    """The distance from crest to crest."""
    depth: PositiveSize
    """The depth between the centre lines of crest and trough."""
    thickness: PositiveSize
    """The metal's thickness, without an allowance for rust."""
    material: MaterialSpec | None = None
    """The sheet's material. It needs only `allowable_stress`."""


class CorrugatedSheetResponse(Response, kw_only=True):
    """The figures for a strip that is one `length` unit wide."""

    kind: str
    """The form: `structural` (semicircles and webs) from a depth of half the pitch, else `flat` (circular arcs)."""
    I: Inertia
    """Second moment of area, thin-walled."""
    W: SectionModulus
    """Elastic section modulus."""
    moment: Moment
    """The moment at midspan."""
    required_W: SectionModulus | None
    """The section modulus that is needed: the moment over the allowable stress."""
    utilization: Number | None
    """The ratio of `required_W` to `W`."""
    specified_thickness: Size
    """The thickness to order: that of a `structural` sheet has 1 mm added against rust."""
    allowable_stress: Stress | None = None
    """The material's allowable bending stress."""


def corrugated_sheet(request: CorrugatedSheetRequest, context: Context) -> CorrugatedSheetResponse:
    half_pitch, depth, thickness = request.pitch / 2, request.depth, request.thickness
    if thickness >= min(half_pitch, depth):
        raise invalid("/thickness", "The sheet must be thinner than its depth, and than half its pitch.")
    strip = context.units.scale(LENGTH)
    structural = depth >= half_pitch * (1 - 1e-9)
    inertia = strip / half_pitch * thickness * (_webbed if structural else _arcs)(half_pitch, depth)
    modulus = 2 * inertia / (depth + thickness)
    moment = named_figure(request.area_load, "area_load", "/area_load") * strip * request.span**2 / 8
    allowable = required_modulus = None
    if request.material is not None:
        allowable = resolve_material(request.material, "/material").allowable_bending(request.span)
        required_modulus = moment / required(allowable, "/material", "allowable_stress", "the sheet's check")
        context.warn("bending-only", "Only the bending stress is checked: not deflection, nor buckling of the sheet.")
    return CorrugatedSheetResponse(
        kind="structural" if structural else "flat",
        I=inertia,
        W=modulus,
        moment=moment,
        required_W=required_modulus,
        utilization=None if required_modulus is None else required_modulus / modulus,
        specified_thickness=thickness + (_RUST_ALLOWANCE if structural else 0.0),
        allowable_stress=allowable,
        units=context.units,
        warnings=context.warnings,
    )


def _webbed(half_pitch: float, depth: float) -> float:
    """∫ z² ds over half a wave of semicircles and straight webs."""
    r, c = half_pitch / 2, (depth - half_pitch) / 2
    return 2 * c**3 / 3 + r * (math.pi * c**2 + 4 * c * r + math.pi * r**2 / 2)


def _arcs(half_pitch: float, depth: float) -> float:
    """∫ z² ds over half a wave of circular arcs."""
    r, a = (half_pitch**2 + depth**2) / (4 * depth), 2 * math.atan(depth / half_pitch)
    if a < 0.02:  # The closed form's terms all but cancel, so its series takes over.
        return r**3 * 4 / 15 * a**5 * (1 - 4 / 21 * a**2)
    return r**3 * (a * (1 + 2 * math.cos(a) ** 2) - 3 * math.sin(a) * math.cos(a))
