"""The seat of a beam on masonry, bare or on a plate."""

from typing import Annotated, Any

from msgspec import Meta

from tragwerk.codes.bearing import Seat, seat
from tragwerk.wire.base import Input, Output, Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import NON_NEGATIVE, POSITIVE, SIZE, Area, Force, Number, Size, Stress
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import required, resolve_pressure, resolve_section
from tragwerk.wire.sections import PositiveSize, SectionSpec

_ROUNDING = 1 + 1e-9


class BearingPlate(Input, kw_only=True):
    """A plate or a pad stone."""

    width: PositiveSize
    """The plate's width, across the beam."""
    length: PositiveSize | None = None
    """The plate's length, along the beam."""


class BearingPlateRequest(Request, kw_only=True):
    """A reaction on masonry."""

    force: Annotated[Force, NON_NEGATIVE]
    """The reaction of all `count` profiles together."""
    allowable_pressure: Annotated[Stress, POSITIVE] | str
    """The masonry's allowable pressure: a figure, or a bearing material such as `ziegel-zementmoertel`."""
    section: SectionSpec | None = None
    """The beam. Only its height and width count."""
    count: Annotated[int, Meta(ge=1, le=1_000_000)] = 1
    """How many profiles lie side by side."""
    length: PositiveSize | None = None
    """The seat of the bare flanges."""
    plate: BearingPlate | None = None
    """What lies between the beam and the masonry."""


class BearingPlateCheck(Output, kw_only=True):
    """The pressure under the plate. Without its `length` there is only `required_length`."""

    required_length: Size
    """The required area over the plate's width."""
    pressure: Stress | None
    """The force over the plate's area."""
    capacity: Force | None
    """The allowable pressure times the plate's area."""
    utilization: Number | None
    """The force over the capacity."""


class BearingPlateResponse(Response, kw_only=True):
    """What the reaction needs. Lengths need `section`, and the check of the bare flanges `length` too."""

    required_area: Area
    """The force over the allowable pressure."""
    required_length: Size | None
    """The seat that is needed: that area over the flanges' total width."""
    minimum_length: Size | None
    """The least seat for a profile of this height."""
    plate_needed: bool | None
    """Whether there are several profiles, or the seat would be over 5 cm longer than the least."""
    pressure: Stress | None
    """The pressure under the bare flanges."""
    capacity: Force | None
    """The force that the bare flanges can pass on."""
    utilization: Number | None
    """The force over the capacity of the bare flanges."""
    plate: BearingPlateCheck | None
    """The check of the plate."""


def bearing_plate(request: BearingPlateRequest, context: Context) -> BearingPlateResponse:
    allowable = resolve_pressure(request.allowable_pressure, "/allowable_pressure")
    area = request.force / allowable
    needed, flanges = _seat(request, area, context)
    bare = _pressure(request.force, allowable, flanges, request.length)
    plate = None
    if request.plate is not None:
        under = _pressure(request.force, allowable, request.plate.width, request.plate.length)
        plate = BearingPlateCheck(required_length=area / request.plate.width, **under)
    return BearingPlateResponse(
        required_area=area,
        required_length=needed.required_length if needed else None,
        minimum_length=needed.minimum_length if needed else None,
        plate_needed=needed.plate_needed if needed else None,
        **bare,
        plate=plate,
        units=context.units,
        warnings=context.warnings,
    )


def _pressure(force: float, allowable: float, width: float | None, length: float | None) -> dict[str, Any]:
    if width is None or length is None:
        return {"pressure": None, "capacity": None, "utilization": None}
    capacity = allowable * width * length
    return {"pressure": force / (width * length), "capacity": capacity, "utilization": force / capacity}


def _seat(request: BearingPlateRequest, area: float, context: Context) -> tuple[Seat | None, float | None]:
    """The seat that the flanges need, and their total width."""
    if request.section is None:
        for name, given in (("length", request.length is not None), ("count", request.count != 1)):
            if given:
                context.warn("field-unused", f"/{name}: It counts only together with a 'section'.")
        return None, None
    section = resolve_section(request.section, "/section")
    if section.kind in ("circle", "round-hollow"):
        raise invalid("/section", "A round section has no flat side to bear on. Leave it out, and give a 'plate'.")
    if section.kind == "tee" or section.composition:
        raise invalid(
            "/section", "This section has no known bottom flange to bear on. Leave it out, and give a 'plate'."
        )
    height, width = required(section.h, "/section", "h", "the seat"), required(section.b, "/section", "b", "the seat")
    needed, flanges = seat(area, height, width, request.count), request.count * width
    if request.length is not None and request.length * _ROUNDING < needed.minimum_length:
        least = context.units.show(needed.minimum_length, SIZE)
        context.warn("short-seat", f"/length: The seat is shorter than the least for this height, {least}.")
    if request.plate is not None and request.plate.width * _ROUNDING < flanges:
        shown = context.units.show(flanges, SIZE)
        context.warn("narrow-plate", f"/plate/width: The plate is narrower than the {shown} of the flanges on it.")
    return needed, flanges
