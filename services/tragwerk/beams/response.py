"""The answer for a beam: reactions upward, deflections downward, moments sagging, and shear as dM/dx."""

from typing import Annotated

from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import (
    CONVERTED,
    DISPLACEMENT,
    FORCE,
    LINE_LOAD,
    MOMENT,
    Displacement,
    Force,
    Length,
    Moment,
    measured_in,
)
from tragwerk.wire.extremes import Extremes

MomentExtremes = Annotated[Extremes, measured_in(MOMENT)]
ShearExtremes = Annotated[Extremes, measured_in(FORCE)]
DeflectionExtremes = Annotated[Extremes, measured_in(DISPLACEMENT)]


class BeamReaction(Output, kw_only=True):
    """What a support carries."""

    at: Length
    """The support's position."""
    force: Force
    """The reaction, positive upward. It includes a point load that stands on the support."""
    beam_moment: Moment
    """The bending moment in the beam there, positive sagging; at a jump, on the side of larger magnitude."""
    moment: Moment
    """The couple that a fixed support exerts on the beam, positive clockwise; 0 for other supports."""


class BeamSpan(Output, kw_only=True):
    """The extremes of one span or overhang. Their positions run from the beam's left end."""

    start: Length
    """Where it begins."""
    end: Length
    """Where it ends."""
    moment: MomentExtremes
    """The bending moment, positive sagging."""
    shear: ShearExtremes
    """The shear force, dM/dx."""
    deflection: DeflectionExtremes | None
    """The deflection, positive downward; null without `Iy` and `E`."""


class BeamDiagram(Output, kw_only=True):
    """Points for drawing. They hold the extremes of each span, and both sides of each jump."""

    x: Annotated[list[Length], CONVERTED]
    """The positions, ascending; that of a jump comes twice."""
    moment: Annotated[list[Moment], CONVERTED]
    """The bending moment at each."""
    shear: Annotated[list[Force], CONVERTED]
    """The shear force at each."""
    deflection: Annotated[list[Displacement] | None, CONVERTED]
    """The deflection at each; null without `Iy` and `E`."""


class BeamFoundationResult(Output, kw_only=True):
    """What elastic ground exerts on a beam."""

    force: Force
    """The whole force, positive upward. It is not among the `reactions`."""
    pressure: Annotated[Extremes, measured_in(LINE_LOAD)]
    """The force per length over the founded stretches, positive upward."""


class BeamResponse(Response, kw_only=True):
    """Reactions, extremes and diagrams of a beam."""

    reactions: list[BeamReaction]
    """One for each support, in order of position."""
    moment: MomentExtremes
    """The bending moment, positive sagging."""
    shear: ShearExtremes
    """The shear force, dM/dx."""
    deflection: DeflectionExtremes | None
    """The deflection, positive downward, with the movement of the supports; null without `Iy` and `E`."""
    spans: list[BeamSpan]
    """Each span and overhang, from left to right."""
    diagram: BeamDiagram
    """The diagrams, as points for drawing."""
    foundation: BeamFoundationResult | None = None
    """The ground's force and pressure; null without `foundations`."""
