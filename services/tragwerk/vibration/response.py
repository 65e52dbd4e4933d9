"""The answers of the routes of vibration."""

from typing import Annotated, Literal

from tragwerk.frames.response import NodeDisplacement
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import CONVERTED, Acceleration, Displacement, Frequency, Length, Mass, Number, Time

ComfortClass = Literal["CL1", "CL2", "CL3", "CL4"]


class Participation(Output, kw_only=True, omit_defaults=True):
    """A mode's effective mass along each axis, as a share of the whole mass. A beam has only `Z`."""

    X: Number | None = None
    """The share along X."""
    Y: Number | None = None
    """The share along Y."""
    Z: Number
    """The share along Z."""


class FrameMode(Output, kw_only=True):
    """A natural mode of a bar model."""

    frequency: Frequency
    """The natural frequency."""
    period: Time
    """The time of one oscillation."""
    shape: Annotated[dict[str, NodeDisplacement], CONVERTED]
    """The movement by node, scaled so that the greatest translation anywhere, also between the nodes, is +1."""
    member: str | None
    """The member that has this translation between its nodes; null if a node has it."""
    modal_mass: Mass
    """The integral of the squared translation over the mass, with the greatest translation as the number 1."""
    participation: Participation
    """The effective mass along each axis, as a share of `mass`."""


class FrameModesResponse(Response, kw_only=True):
    """The lowest natural modes of a bar model."""

    mass: Mass
    """The whole mass, with that on supports."""
    modes: list[FrameMode]
    """The modes, by ascending frequency; fewer than were asked for if there are no more."""


class BeamModeShape(Output, kw_only=True):
    """A mode's shape along a beam, scaled so that its greatest deflection is +1."""

    x: list[Length]
    """Ascending positions, among which are the peaks."""
    deflection: Annotated[list[Displacement], CONVERTED]
    """The deflection at each position."""


class BeamMode(Output, kw_only=True):
    """A natural mode of a beam."""

    frequency: Frequency
    """The natural frequency."""
    period: Time
    """The time of one oscillation."""
    shape: BeamModeShape
    """The deflected shape."""
    modal_mass: Mass
    """The integral of the squared deflection over the mass, with the greatest deflection as the number 1."""
    participation: Participation
    """The effective mass, as a share of `mass`."""


class BeamModesResponse(Response, kw_only=True):
    """The lowest natural modes of a beam."""

    mass: Mass
    """The whole mass, with that on supports."""
    modes: list[BeamMode]
    """The modes, by ascending frequency; fewer than were asked for if there are no more."""


class ResonanceFactors(Output, kw_only=True):
    """The factors ψ for how likely people are to walk at a frequency."""

    vertical: Number
    """The factor for vertical vibration."""
    lateral: Number | None
    """The factor for lateral vibration; null for a beam or a plane model."""


class DeckAccelerations(Output, kw_only=True):
    """The deck's greatest accelerations in resonance with the crowd."""

    vertical: Acceleration
    """The vertical acceleration."""
    lateral: Acceleration | None
    """The lateral acceleration; null for a beam or a plane model."""


class ComfortMode(Output, kw_only=True):
    """One mode of a footbridge in resonance with the crowd."""

    frequency: Frequency
    """The natural frequency."""
    modal_mass: Mass
    """The modal mass, with the greatest translation as the number 1."""
    psi: ResonanceFactors
    """The factors on the crowd's force at this frequency."""
    acceleration: DeckAccelerations
    """The deck's accelerations in this mode."""


class ComfortResponse(Response, kw_only=True):
    """How much a footbridge vibrates under a stream of pedestrians."""

    pedestrians: Number
    """The number of persons on the deck, not rounded."""
    equivalent_pedestrians: Number
    """The number of persons in perfect step who have the same effect."""
    empty: list[ComfortMode]
    """The modes below 5 Hz without the crowd's mass, by ascending frequency."""
    occupied: list[ComfortMode]
    """The modes below 5 Hz with the crowd's mass."""
    acceleration: DeckAccelerations
    """The greatest accelerations of all those modes."""
    comfort_class: ComfortClass
    """The worse class of the two directions: `CL1` is the most comfortable, and `CL4` is unacceptable."""
