"""Whether a cantilever that is built into a wall tips over, and what holds it."""

import math
from typing import Annotated

from msgspec import Meta, field

from tragwerk.beams.loading import intensities
from tragwerk.beams.request import BeamDistributedLoad, BeamLoad, BeamMomentLoad
from tragwerk.details.take_off import named_figure
from tragwerk.wire.base import NOT_EMPTY, Input, Output, Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import (
    MOMENT,
    NON_NEGATIVE,
    POSITIVE,
    Angle,
    Area,
    Force,
    Length,
    LineLoad,
    Moment,
    Number,
    Size,
    Stress,
    UnitWeight,
    Volume,
)
from tragwerk.wire.errors import invalid

_USUAL_SAFETY = 1.5
_ROUNDING = 1 + 1e-9


class HoldDown(Input, kw_only=True):
    """A cover plate, rod or cross beam that holds the beam's tail down."""

    at: Length
    """The position, inward from the wall's face. It must lie behind the pivot."""
    allowable_stress: Annotated[Stress, POSITIVE] | None = None
    """The allowable stress of a rod."""
    unit_weight: Annotated[UnitWeight, POSITIVE] | str | None = None
    """The unit weight of the masonry that it engages: a figure, or a name of 1903 such as `brick`."""


class AnchorageRequest(Request, kw_only=True):
    """A cantilever and what rests on its tail. Positions are square to the wall's face."""

    pivot: Annotated[Length, NON_NEGATIVE]
    """The distance inward from the face to the point about which the beam would tip."""
    loads: Annotated[list[BeamLoad], NOT_EMPTY]
    """The loads, outward from the face. Distributed ones need `start` and `end`; a positive moment overturns."""
    counterweights: list[BeamLoad] = field(default_factory=list)
    """Dead weight, at positions inward from the face. A positive moment steadies."""
    hold_downs: list[HoldDown] = field(default_factory=list)
    """The hold-downs, which take the whole overturning moment in equal parts, whatever the counterweights."""
    tail_load: Annotated[LineLoad, POSITIVE] | None = None
    """The weight of a wall that could rest on the beam from the pivot inward."""
    required_safety: Annotated[Number, POSITIVE] = 1.0
    """The least ratio of the stabilizing to the overturning moment."""
    skew: Annotated[Angle, Meta(gt=-90, lt=90)] = 0.0
    """The beam's angle in plan from square to the wall."""


class HoldDownForce(Output, kw_only=True):
    """What one hold-down must take."""

    force: Force
    """The force: its part of the overturning moment times `required_safety`, over its distance from the pivot."""
    required_area: Area | None
    """The area that a rod needs at `allowable_stress`."""
    required_volume: Volume | None
    """The volume of masonry that weighs as much as the force."""


class AnchorageResponse(Response, kw_only=True):
    """The moments about the pivot, and what would balance them."""

    load: Force
    """The sum of the loads."""
    face_moment: Moment
    """The loads' moment about the wall's face."""
    skew_moment: Moment
    """The moment for which beams of the time were sized: `face_moment` over the cosine of `skew`."""
    design_moment: Moment
    """The moment that the beam must carry at the pivot: `overturning_moment` over the cosine of `skew`."""
    overturning_moment: Moment
    """The loads' moment about the pivot."""
    stabilizing_moment: Moment
    """The counterweights' moment about the pivot."""
    safety: Number
    """The stabilizing over the overturning moment."""
    stable: bool
    """Whether the counterweights alone reach `required_safety`."""
    required_counterweight: Force | None
    """The counterweights' sum, scaled to just reach `required_safety`; null unless they steady the beam."""
    bearing_force: Force | None
    """The force on the plate under the pivot: `load` and `required_counterweight`."""
    bearing_length: Size
    """The length of the triangle of pressure under the pivot: three times `pivot`."""
    required_tail: Length | None
    """How far from the pivot inward `tail_load` must reach to make up what the counterweights lack."""
    hold_downs: list[HoldDownForce]
    """What each hold-down takes, in the request's order."""


def cantilever_anchorage(request: AnchorageRequest, context: Context) -> AnchorageResponse:
    context.limits.require("loads", len(request.loads) + len(request.counterweights) + len(request.hold_downs))
    load, face_moment = _resultant(request.loads, "/loads", "outward")
    weight, weight_moment = _resultant(request.counterweights, "/counterweights", "inward")
    overturning, stabilizing = face_moment + load * request.pivot, weight_moment - weight * request.pivot
    if overturning <= 1e-12 * abs(face_moment):
        shown = context.units.show(overturning, MOMENT)
        raise invalid("/loads", f"These loads do not overturn the beam: their moment about the pivot is {shown}.")
    if abs(stabilizing) <= 1e-12 * abs(weight_moment):
        stabilizing = 0.0
    needed, safety = request.required_safety * overturning, stabilizing / overturning
    counterweight = weight * needed / stabilizing if stabilizing > 0 else None
    cosine = math.cos(math.radians(request.skew))
    _warn(request, safety, context)
    return AnchorageResponse(
        load=load,
        face_moment=face_moment,
        skew_moment=face_moment / cosine,
        design_moment=overturning / cosine,
        overturning_moment=overturning,
        stabilizing_moment=stabilizing,
        safety=safety,
        stable=safety * _ROUNDING >= request.required_safety,
        required_counterweight=counterweight,
        bearing_force=None if counterweight is None else load + counterweight,
        bearing_length=3 * request.pivot,
        required_tail=math.sqrt(2 * max(0, needed - stabilizing) / request.tail_load) if request.tail_load else None,
        hold_downs=[
            _hold_down(hold_down, needed / len(request.hold_downs), request.pivot, f"/hold_downs/{index}")
            for index, hold_down in enumerate(request.hold_downs)
        ],
        units=context.units,
        warnings=context.warnings,
    )


def _resultant(loads: list[BeamLoad], pointer: str, direction: str) -> tuple[float, float]:
    """The loads' sum, and their moment about the face."""

    def position(at: float | None, here: str) -> float:
        if at is None:
            raise invalid(here, "A distributed load needs its 'start' and 'end' here, since no beam length is given.")
        if at < 0:
            raise invalid(here, f"This position is measured {direction} from the wall's face, and cannot be negative.")
        return at

    force = moment = 0.0
    for index, load in enumerate(loads):
        here = f"{pointer}/{index}"
        if isinstance(load, BeamDistributedLoad):
            start, end = position(load.start, f"{here}/start"), position(load.end, f"{here}/end")
            if end <= start:
                raise invalid(f"{here}/end", "The load's 'end' must lie beyond its 'start'.")
            first, last = intensities(load, end - start, here)
            force += (first + last) * (end - start) / 2
            moment += (first * (2 * start + end) + last * (start + 2 * end)) * (end - start) / 6
        elif isinstance(load, BeamMomentLoad):
            position(load.at, f"{here}/at")
            moment += load.value
        else:
            force += load.value
            moment += load.value * position(load.at, f"{here}/at")
    return force, moment


def _hold_down(hold_down: HoldDown, moment: float, pivot: float, pointer: str) -> HoldDownForce:
    if hold_down.at <= pivot * _ROUNDING:
        raise invalid(f"{pointer}/at", "A hold-down must lie behind the pivot. Both are measured inward from the face.")
    force, masonry = moment / (hold_down.at - pivot), hold_down.unit_weight
    return HoldDownForce(
        force=force,
        required_area=force / hold_down.allowable_stress if hold_down.allowable_stress else None,
        required_volume=None
        if masonry is None
        else force / named_figure(masonry, "unit_weight", f"{pointer}/unit_weight"),
    )


def _warn(request: AnchorageRequest, safety: float, context: Context) -> None:
    if safety * _ROUNDING < _USUAL_SAFETY:
        message = f"The counterweights give a safety of {safety:.3g} against overturning, less than {_USUAL_SAFETY}."
        context.warn("low-safety", message)
    for index, weight in enumerate(request.counterweights):
        if weight.action not in (None, "permanent", "surfacing"):
            message = f"/counterweights/{index}: It was counted, but only permanent weight can be relied on."
            context.warn("variable-counterweight", message)
