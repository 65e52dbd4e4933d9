"""The edge beam and the rods that take a vault's thrust."""

import math
from typing import Annotated

from msgspec import Meta

from tragwerk.beams.analysis import analyze_beam
from tragwerk.beams.request import Beam, BeamDistributedLoad, BeamRequest, BeamSupport
from tragwerk.wire.base import Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import NON_NEGATIVE, POSITIVE, Area, Force, Length, Moment, SectionModulus, Size, Stress
from tragwerk.wire.resolving import required, resolve_material
from tragwerk.wire.sections import MaterialSpec

_STEEPEST_FLAT_VAULT = 1 / 4


class VaultTieRequest(Request, kw_only=True):
    """A flat vault that pushes evenly on an edge beam."""

    weight: Annotated[Force, NON_NEGATIVE]
    """The whole vault's weight, with its imposed load."""
    span: Annotated[Length, POSITIVE]
    """The vault's span."""
    rise: Annotated[Length, POSITIVE]
    """The vault's rise."""
    length: Annotated[Length, POSITIVE]
    """The length of the edge beam, which is held at both ends."""
    ties: Annotated[int, Meta(ge=0)]
    """How many evenly spaced rods hold the edge beam between its ends."""
    material: MaterialSpec | None = None
    """The material of the rods and the edge beam. It needs only `allowable_stress`."""


class VaultTieResponse(Response, kw_only=True):
    """The forces from the thrust, and the sizes that they need."""

    thrust: Force
    """The vault's whole thrust: weight × span / (8 × rise)."""
    tie_force: Force | None
    """The greatest force in a rod; null without ties."""
    end_force: Force
    """The force that holds each end of the edge beam."""
    required_area: Area | None
    """The area that the rod with the greatest force needs."""
    required_diameter: Size | None
    """The core diameter that gives that area."""
    lateral_moment: Moment
    """The magnitude of the greatest moment in the edge beam."""
    required_Wz: SectionModulus | None
    """The section modulus that the edge beam needs for the thrust alone."""
    allowable_tension: Stress | None = None
    """The material's allowable stress in the rods."""
    allowable_stress: Stress | None = None
    """The material's allowable bending stress in the edge beam."""


def vault_tie(request: VaultTieRequest, context: Context) -> VaultTieResponse:
    context.limits.require("supports", request.ties + 2, "/ties")
    thrust, bays = request.weight * request.span / (8 * request.rise), request.ties + 1
    supports = [BeamSupport(at=request.length * index / bays) for index in range(bays + 1)]
    beam = Beam(length=request.length, supports=supports, loads=[BeamDistributedLoad(total=thrust)])
    edge = analyze_beam(BeamRequest(beam=beam), context)
    tie_force = max((reaction.force for reaction in edge.reactions[1:-1]), default=None)
    moment = max(edge.moment.max, -edge.moment.min)

    area = modulus = bending = tension = None
    if request.material is not None:
        material = resolve_material(request.material, "/material")
        bending = material.allowable_bending(request.length / bays)
        modulus = moment / required(bending, "/material", "allowable_stress", "the edge beam")
        if tie_force is not None:
            tension = material.allowable_tension or material.allowable_stress
            area = tie_force / required(tension, "/material", "allowable_stress", "the rods")
    _warn(request, context)
    return VaultTieResponse(
        thrust=thrust,
        tie_force=tie_force,
        end_force=edge.reactions[0].force,
        required_area=area,
        required_diameter=None if area is None else math.sqrt(4 * area / math.pi),
        lateral_moment=moment,
        required_Wz=modulus,
        allowable_tension=tension,
        allowable_stress=bending,
        units=context.units,
        warnings=context.warnings,
    )


def _warn(request: VaultTieRequest, context: Context) -> None:
    message = "The edge beam's lateral stress adds to that from gravity: hold My / Wy + Mz / Wz to the allowable."
    context.warn("stresses-add", message)
    if request.rise > _STEEPEST_FLAT_VAULT * request.span:
        message = "The rise is over a quarter of the span. The thrust is that of a parabola under an even load in plan."
        context.warn("outside-method", message)
