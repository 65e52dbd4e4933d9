"""Design forces and lengths, as `/v1/sections/check` and `/v1/sections/select` take them."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.codes import DURATIONS, LOAD_HEIGHTS, Standard, States
from tragwerk.codes.moment_factors import usual_c2
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.standards import warn_of_combination_options
from tragwerk.wire.base import Input, Request
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import POSITIVE, Force, Length, Moment, NonNegativeLength, Number
from tragwerk.wire.errors import invalid

LoadHeight = Literal["shear-centre", "top", "bottom"]
MomentFactor = Annotated[Number, Meta(ge=0.1, le=5)]
UniformMomentFactor = Annotated[Number, Meta(ge=0.4, le=1)]


class DesignForces(Input, kw_only=True):
    """Design forces that act together: factored, or working loads under ASD and allowable stress."""

    N: Force = 0.0
    """The axial force, positive in tension."""
    Vy: Force = 0.0
    """The shear along the flanges."""
    Vz: Force = 0.0
    """The shear along the web."""
    T: Moment = 0.0
    """The torque. It is checked in closed steel sections, and refused in others."""
    My: Moment = 0.0
    """The moment about the strong axis."""
    Mz: Moment = 0.0
    """The moment about the weak axis."""


class BucklingLengths(Input, kw_only=True):
    """Effective lengths for buckling under compression; 0 where the member is held throughout."""

    y: NonNegativeLength
    """The length for buckling about the strong axis."""
    z: NonNegativeLength
    """The length for buckling about the weak axis."""
    torsional: NonNegativeLength | None = None
    """The length between restraints against twist. The default is `z`."""


class UniformMomentFactors(Input, kw_only=True):
    """The equivalent uniform moment factors of EN 1993-1-1 Table B.3."""

    y: UniformMomentFactor = 1.0
    """The factor Cmy, on the moment about the strong axis."""
    z: UniformMomentFactor = 1.0
    """The factor Cmz, on the moment about the weak axis."""
    LT: UniformMomentFactor | None = None
    """The factor CmLT. The default is `y` where `unbraced_length` is the buckling length about y, and otherwise 1."""


class MemberConditions(Request, kw_only=True):
    """A request that may describe how a member with given forces is held."""

    buckling_length: NonNegativeLength | BucklingLengths | None = None
    """The buckling length: one for both axes, or one for each. Required with compression."""
    unbraced_length: NonNegativeLength | None = None
    """The length between restraints against lateral-torsional buckling; 0 if held throughout. Required with `My`."""
    moment_factor: MomentFactor | None = None
    """The factor C1, or Cb under AISC 360, for the moment diagram between those restraints. The default is 1."""
    load_height: LoadHeight | None = None
    """The level at which loads act. The default is `shear-centre` with given forces, and `top` for a beam's loads."""
    load_height_factor: Annotated[Number, Meta(ge=0, le=5)] | None = None
    """The factor C2, for a load off the shear centre. The default is that of a usual load with this `moment_factor`."""
    uniform_moment_factors: UniformMomentFactors | None = None
    """The factors Cm of a beam-column under EN 1993-1-1. The default is 1."""
    span: Annotated[Length, POSITIVE] | None = None
    """The span, beyond 6 m of which historic timber is allowed less stress. The default is the longest length given."""


def given_states(
    request: MemberConditions,
    forces: DesignForces,
    standard: Standard,
    options: DesignOptions | None,
    context: Context,
    *,
    combined: bool = False,
) -> States:
    """The one state that a request gives. Nothing is taken as braced unless it says so.

    With `combined`, `forces` are the extremes of the combinations, whose forces and durations the caller fills in.
    """
    if forces.N < 0 and request.buckling_length is None:
        raise invalid("/buckling_length", "Compression needs 'buckling_length'; give 0 for a member held throughout.")
    if forces.My and request.unbraced_length is None:
        raise invalid("/unbraced_length", "'My' needs 'unbraced_length'; give 0 for a member held sideways throughout.")
    duration = options.load_duration if options else None
    if standard.depends_on_duration and duration is None and not combined:
        raise invalid("/options/load_duration", f"EN 1995-1-1 needs 'load_duration': one of {', '.join(DURATIONS)}.")
    if not combined:
        because = "the forces are design values already"
        warn_of_combination_options(type(standard), options, context, because)
        if options and options.load_durations:
            context.warn("field-unused", f"/options/load_durations has no effect, because {because}.")
    _warn_of_unused(request, forces, standard, context)
    lengths = buckling_lengths(request.buckling_length or 0.0)
    unbraced = request.unbraced_length or 0.0
    factors = request.uniform_moment_factors or UniformMomentFactors()
    return States(
        **{name: float(getattr(forces, name)) for name in forces.__struct_fields__},  # type: ignore[arg-type]
        buckling_y=lengths.y,
        buckling_z=lengths.z,
        buckling_torsional=lengths.torsional,
        unbraced_length=unbraced,
        restraint_known=request.unbraced_length is not None,
        C1=request.moment_factor or 1.0,
        C2=_load_height_factor(request, forces, standard, context),
        load_height=LOAD_HEIGHTS[request.load_height or "shear-centre"],
        Cmy=factors.y,
        Cmz=factors.z,
        CmLT=factors.LT or (factors.y if unbraced == lengths.y else 1.0),
        duration=DURATIONS.index(duration or "permanent"),
        span=_span(request, forces, context) if standard.needs_span else 0.0,
        forces_given=True,
    )


def buckling_lengths(given: float | BucklingLengths) -> BucklingLengths:
    return given if isinstance(given, BucklingLengths) else BucklingLengths(y=given, z=given)


def _span(request: MemberConditions, forces: DesignForces, context: Context) -> float:
    if request.span is not None:
        return request.span
    lengths = buckling_lengths(request.buckling_length or 0.0)
    if forces.My or forces.Mz:
        message = "Historic timber is allowed less bending stress beyond 6 m of span. With no 'span', the longest"
        context.warn("span-assumed", f"{message} buckling or unbraced length stood for it.")
    return max(lengths.y, lengths.z, request.unbraced_length or 0.0)


def _load_height_factor(request: MemberConditions, forces: DesignForces, standard: Standard, context: Context) -> float:
    """The load is taken to act downward, whatever the sign of `My`."""
    height = LOAD_HEIGHTS[request.load_height or "shear-centre"]
    if request.load_height_factor is not None or not height:
        return request.load_height_factor or 0.0
    factor = usual_c2(request.moment_factor or 1.0, height)
    if forces.My and request.unbraced_length and standard.uses_load_height_factor:
        message = f"C2 was taken as {factor:.3g}, as for a downward load with this C1; 'load_height_factor' sets it."
        context.warn("load-height-factor-assumed", message)
    return factor


def _warn_of_unused(request: MemberConditions, forces: DesignForces, standard: Standard, context: Context) -> None:
    unbraced = bool(forces.My and request.unbraced_length)
    off_centre = request.load_height in ("top", "bottom")
    held = "no moment 'My' acts on an unbraced length"
    moments_interact = (forces.N < 0 and (forces.My or forces.Mz)) or (unbraced and forces.Mz)
    beam_column = standard.uses_uniform_moment_factors and moments_interact
    for name, unused, because in (
        (
            "buckling_length",
            request.buckling_length is not None and forces.N >= 0,
            "there is no compression, which is a negative 'N'",
        ),
        (
            "load_height",
            off_centre and not standard.uses_load_height,
            "AISC 360 takes every load to act at the shear centre",
        ),
        ("moment_factor", request.moment_factor not in (None, 1) and not unbraced, held),
        ("load_height", off_centre and not unbraced, held),
        (
            "load_height_factor",
            request.load_height_factor and not (unbraced and off_centre),
            "no load is off the shear centre",
        ),
        (
            "load_height_factor",
            request.load_height_factor and not standard.uses_load_height_factor,
            "this code has no C2",
        ),
        (
            "uniform_moment_factors",
            request.uniform_moment_factors and not beam_column,
            "they belong to beam-columns under EN 1993-1-1",
        ),
        ("span", request.span and not standard.needs_span, "this material's strength does not depend on it"),
    ):
        if unused:
            context.warn("field-unused", f"/{name} has no effect, because {because}.")
