"""The riveted pair of web angles that hangs one beam on another, from the table of Schloesser and Will 1903."""

import math
from typing import Annotated, NamedTuple

from tragwerk.catalogue import GRAVITY
from tragwerk.sections import CrossSection
from tragwerk.wire.base import Output, Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import NON_NEGATIVE, SIZE, Force, Size, Stress
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import required, resolve_section
from tragwerk.wire.sections import SectionSpec


class _Connection(NamedTuple):
    """In mm and kgf."""

    greatest_height: float
    leg: float
    thickness: float
    diameter: float
    capacity: float


_TABLE = (
    _Connection(200, 60, 6, 14, 925),
    _Connection(250, 60, 8, 16, 1200),
    _Connection(290, 65, 9, 18, 1500),
    _Connection(360, 70, 9, 20, 1900),
    _Connection(425, 75, 10, 24, 2700),
    _Connection(600, 80, 10, 26, 3200),
)
_ROUNDING = 1 + 1e-9
_PITCH_IN_DIAMETERS = 3


class RivetsRequest(Request, kw_only=True):
    """A beam's end that hangs on the web of another."""

    force: Annotated[Force, NON_NEGATIVE]
    """The carried beam's reaction."""
    section: SectionSpec
    """The carried beam. Its height picks the angle and the rivet."""


class WebAngle(Output, kw_only=True):
    """An equal angle."""

    leg: Size
    """The width of each leg."""
    thickness: Size
    """The thickness of each leg."""


class RivetsResponse(Response, kw_only=True):
    """The angles, and the rivets or bolts through them."""

    angle: WebAngle
    """Each of the pair of angles."""
    diameter: Size
    """A rivet's diameter."""
    capacity: Force
    """One rivet's capacity in single shear, as tabulated."""
    double_shear_count: int
    """Rivets through the carried web."""
    single_shear_count: int
    """Rivets through the carrying web, in both angles together."""
    hole_pressure: Stress | None
    """A rivet's pressure on the carried web, which the table does not limit. Null if its thickness is unknown."""


def rivets(request: RivetsRequest, context: Context) -> RivetsResponse:
    section = resolve_section(request.section, "/section")
    height = required(section.h, "/section", "h", "the choice of angles")
    row = next((row for row in _TABLE if height * 1000 <= row.greatest_height * _ROUNDING), None)
    if row is None:
        given, most = (context.units.show(value, SIZE) for value in (height, _TABLE[-1].greatest_height / 1000))
        raise invalid("/section", f"The section is {given} high, and the table of web angles ends at {most}.")
    diameter, capacity = row.diameter / 1000, row.capacity * GRAVITY
    single, double = (max(2, math.ceil(request.force / (planes * capacity) / _ROUNDING)) for planes in (1, 2))
    _warn_of_misfit(section, height, double * _PITCH_IN_DIAMETERS * diameter, context)
    return RivetsResponse(
        angle=WebAngle(leg=row.leg / 1000, thickness=row.thickness / 1000),
        diameter=diameter,
        capacity=capacity,
        double_shear_count=double,
        single_shear_count=single,
        hole_pressure=request.force / (double * diameter * section.tw) if section.tw else None,
        units=context.units,
        warnings=context.warnings,
    )


def _warn_of_misfit(section: CrossSection, height: float, row_length: float, context: Context) -> None:
    if section.kind not in ("i", "welded-i", "channel", "properties"):
        message = f"The table is for iron I-beams and channels. Of {section.id} only the height was used."
        context.warn("outside-method", message)
    web = height - 2 * (section.k or 0.0)
    if row_length > web:
        needed, flat = (context.units.show(value, SIZE) for value in (row_length, web))
        message = f"One row of these rivets, three diameters apart, needs {needed}, and the carried web offers {flat}."
        context.warn("rivets-do-not-fit", message)
