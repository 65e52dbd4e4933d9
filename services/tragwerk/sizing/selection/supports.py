"""The masonry under a beam's supports."""

from tragwerk.beams.layout import BeamLayout
from tragwerk.codes.bearing import seat
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import CrossSection
from tragwerk.sizing.selection.response import BeamSeat
from tragwerk.wire.context import Context


def masonry_seats(
    layout: BeamLayout, reactions: Floats, pressure: float, section: CrossSection, count: int
) -> list[BeamSeat]:
    seats = []
    for support, force in zip(layout.supports, reactions.tolist(), strict=True):
        area = max(force, 0.0) / pressure
        length, minimum, plate = seat(area, section.h, section.b, count) if section.h and section.b else (None,) * 3
        seats.append(
            BeamSeat(
                at=support.at,
                force=force,
                required_area=area,
                required_length=length,
                minimum_length=minimum,
                plate_needed=plate,
            )
        )
    return seats


def warn_of_fixed_bearings(layout: BeamLayout, context: Context) -> None:
    if any(support.type == "fixed" for support in layout.supports):
        message = "At a fixed support the bearing is sized for the reaction alone, not for the moment that clamps it."
        context.warn("fixing-moment-not-checked", message)
