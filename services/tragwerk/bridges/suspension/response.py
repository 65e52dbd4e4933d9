"""The answer for a suspension bridge. Forces are totals; movements count from the dead state."""

from typing import Annotated

from tragwerk.beams.response import BeamDiagram, DeflectionExtremes, MomentExtremes, ShearExtremes
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import (
    DISPLACEMENT,
    FORCE,
    MOMENT,
    Displacement,
    Force,
    Length,
    Moment,
    Quantity,
    Temperature,
    measured_in,
)
from tragwerk.wire.lines import InfluenceLine


class SuspensionPoint(Output, kw_only=True):
    """The girder and the hanger at a panel point. At the two ends, the girder's forces are those just inside."""

    x: Length
    """The panel point's position."""
    moment: Moment
    """The bending moment, positive sagging."""
    deflection: Displacement
    """The deflection, positive downward."""
    normal_force: Force
    """The normal force, positive in tension: the mean of the hanger's two sides."""
    shear: Force
    """The shear force dM/dx: the mean of the hanger's two sides."""
    shear_left: Force
    """The shear force just left of the hanger."""
    shear_right: Force
    """The shear force just right of the hanger."""
    hanger_force: Force | None
    """The hanger's tension; null at the two ends."""


class SuspensionState(Output, kw_only=True):
    """The bridge under its dead load, or under that and a load case."""

    cable_thrust: Force
    """The horizontal part of the cable's tension."""
    added_cable_thrust: Force
    """The excess of `cable_thrust` over the dead state."""
    frame_thrust: Force | None
    """The frame's horizontal thrust, positive when the feet push outward; null without a frame."""
    max_cable_force: Force
    """The greatest tension in the main span's cable."""
    backstay_force: Force | None
    """The tension in a backstay; null without backstays."""
    tower_forces: list[Force]
    """The compression of the left and the right tower."""
    tower_sway: list[Displacement]
    """The movement of the towers' tops toward midspan."""
    reactions: list[Force]
    """The left and right upward reactions under the girder's ends or the frame's feet, with the towers' forces."""
    girder_reactions: list[Force]
    """The reactions without the towers' forces: what the bearings take if the towers have their own foundations."""
    points: list[SuspensionPoint]
    """The values at each panel point, from 0."""
    moment: MomentExtremes
    """The bending moment over the whole deck, positive sagging."""
    shear: ShearExtremes
    """The shear force dM/dx over the whole deck."""
    deflection: DeflectionExtremes
    """The deflection over the whole deck, positive downward."""
    diagram: BeamDiagram
    """The points for drawing the deck's diagrams."""
    slack_hangers: list[int]
    """The panel points whose hanger force is negative. The forces are given as if those hangers could push."""
    slack_temperature: Temperature | None
    """The further warming that unloads a hanger; null if none does, without `alpha`, or under `deflection`."""


class SuspensionBounds(Output):
    """The extremes of one quantity under the envelope's loads."""

    max: Quantity
    """The greatest value."""
    min: Quantity
    """The least value."""


_Forces = Annotated[SuspensionBounds, measured_in(FORCE)]


class SuspensionEnvelopePoint(Output, kw_only=True):
    """The extremes at a panel point, each under its own worst load."""

    x: Length
    """The panel point's position."""
    moment: Annotated[SuspensionBounds, measured_in(MOMENT)]
    """The bending moment, positive sagging."""
    deflection: Annotated[SuspensionBounds, measured_in(DISPLACEMENT)]
    """The deflection, positive downward."""
    normal_force: _Forces
    """The normal force, positive in tension: the mean of the hanger's two sides."""
    shear: _Forces
    """The shear force dM/dx: the mean of the hanger's two sides."""
    shear_left: _Forces
    """The shear force just left of the hanger."""
    shear_right: _Forces
    """The shear force just right of the hanger."""
    hanger_force: _Forces | None
    """The hanger's tension; null at the two ends."""


class SuspensionEnvelope(Output, kw_only=True):
    """The extremes under the dead load, the base case, the live load and temperature."""

    cable_thrust: _Forces
    """The horizontal part of the cable's tension."""
    frame_thrust: _Forces | None
    """The frame's horizontal thrust, positive when the feet push outward; null without a frame."""
    points: list[SuspensionEnvelopePoint]
    """The values at each panel point, from 0."""


class SuspensionPart(Output, kw_only=True):
    """A polyline of the bridge in its dead state. z is up, from the girder's axis at x = 0."""

    kind: str
    """The kind of part: `girder` (the whole deck), `cable`, `hanger`, `tower`, `backstay`, `leg` or `bracket`."""
    x: list[Length]
    """The points' positions along the bridge."""
    z: list[Length]
    """The points' heights."""


class SuspensionResponse(Response, kw_only=True):
    """Forces, deflections, influence lines and envelopes of a suspension bridge."""

    dead: SuspensionState
    """The dead state."""
    results: dict[str, SuspensionState]
    """The state under each load case, by its id, with the dead state included."""
    lines: dict[str, InfluenceLine]
    """The influence lines over the whole deck, by id."""
    envelope: SuspensionEnvelope | None
    """The extremes under the live load; null unless they were asked for."""
    geometry: list[SuspensionPart]
    """The parts, for drawing."""
