"""`/v1/sections/check`: one section under given design forces."""

import math
from typing import Annotated

from msgspec import Meta

from tragwerk.codes import PASSES_UP_TO, Bearings, Standard, States, governing
from tragwerk.codes.standards import Code
from tragwerk.sections import SectionArrays
from tragwerk.sizing.forces import DesignForces, MemberConditions, given_states
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.results import CheckResult, check_results, gap_refusal, warn_of_remarks
from tragwerk.sizing.standards import resolve_standard, warn_of_annex
from tragwerk.wire.base import Input, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import NON_NEGATIVE, POSITIVE, Force, Length, Number, Size
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_section
from tragwerk.wire.sections import MaterialSpec, SectionSpec


class TimberBearing(Input, kw_only=True):
    """A support or a load that presses a timber member across its grain, or a steel I-section across its web."""

    force: Annotated[Force, POSITIVE]
    """The design force."""
    length: Annotated[Size, POSITIVE]
    """The length of contact, along the member. It takes the member's whole width."""
    overhang: Annotated[Size, NON_NEGATIVE] = 0.0
    """The distance from the contact to the member's nearer end. At 0, the bearing is flush with that end."""
    clear_distance: Annotated[Length, NON_NEGATIVE] | None = None
    """The free distance to the next support or concentrated load, for timber. The default is over twice the depth."""


class SectionCheckRequest(MemberConditions, kw_only=True):
    """A section, its design forces, and how the member is held."""

    code: Code
    """The standard to check against."""
    section: SectionSpec
    """The section: a catalogue name or a shape; under `allowable-stress` also properties."""
    material: MaterialSpec
    """The material: a catalogue name or properties."""
    forces: DesignForces
    """The design forces, taken to act together."""
    bearing: TimberBearing | None = None
    """A concentrated force to check too: on timber across its grain, or on the web of a steel I-section."""
    options: DesignOptions | None = None
    """The choices that belong to the standard."""
    overstress: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """The tolerated excess of stress under `allowable-stress`, such as 0.03."""


class SectionCheckResponse(Response, kw_only=True):
    """Whether the member passes, and every check that applies to it."""

    standard: str
    """The standard and its edition."""
    section: str
    """The catalogue's id of the section, or a description of its shape."""
    passes: bool
    """Whether every check passes."""
    utilization: Number
    """The largest utilization."""
    governing: str | None
    """The name of the check that has it; null if no force acts."""
    checks: dict[str, CheckResult]
    """The checks that apply, by name."""


def _bearings(bearing: TimberBearing, standard: Standard, states: States, context: Context) -> Bearings:
    """The request's bearing, which acts together with its forces."""
    if standard.bearing_check is None:
        raise invalid("/bearing", f"Bearing is not checked under {standard.title}.")
    if bearing.clear_distance is not None and standard.bears_on_web():
        context.warn("field-unused", "/bearing/clear_distance has no effect, because only timber's check uses it.")
    return Bearings(
        force=bearing.force,
        length=bearing.length,
        overhang=bearing.overhang,
        clear=math.inf if bearing.clear_distance is None else bearing.clear_distance,
        duration=states.duration,
        N=states.N,
        My=states.My,
        unbraced_length=states.unbraced_length if bearing.overhang else 0.0,
    )


def check_section(request: SectionCheckRequest, context: Context) -> SectionCheckResponse:
    section = resolve_section(request.section, "/section")
    material = resolve_material(request.material, "/material")
    standard = resolve_standard(request.code, request.options, material, overstress=request.overstress)
    section = standard.as_made(section)
    warn_of_annex(request.code, request.options, context)
    states = given_states(request, request.forces, standard, request.options, context)
    sections = SectionArrays.of([section])
    found = standard.assess(sections, states)
    if request.bearing:
        standard.check_bearing(found, sections, _bearings(request.bearing, standard, states, context))
    if gap := found.gap(0):
        raise gap_refusal(gap, section.id)
    warn_of_remarks(found, 0, context)
    workings = found.workings(0)
    worst = governing(workings)
    if worst is None:
        context.warn("nothing-checked", "No check applies to these forces.")
    utilization = worst.utilization if worst else 0.0
    return SectionCheckResponse(
        units=context.units,
        warnings=context.warnings,
        standard=standard.title,
        section=section.id,
        passes=utilization <= PASSES_UP_TO,
        utilization=utilization,
        governing=worst.name if worst else None,
        checks=check_results(workings, context.units),
    )
