"""What a selection asks for."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.beams.request import Beam
from tragwerk.bridges.request import Traffic
from tragwerk.codes.combinations import Action
from tragwerk.codes.standards import Code
from tragwerk.sizing.forces import DesignForces, MemberConditions
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.results import OnFailure
from tragwerk.vibration.request import MassFactors
from tragwerk.wire.base import NOT_EMPTY, Input
from tragwerk.wire.dimensions import POSITIVE, Force, Frequency, Length, Moment, Number, Size, Stress
from tragwerk.wire.loads import CharacteristicLoad
from tragwerk.wire.sections import MaterialSpec, SectionSpec

SpanDivisor = Annotated[Number, Meta(ge=1)]


class BeamBearing(Input, kw_only=True):
    """How the beam rests on its supports."""

    allowable_pressure: Annotated[Stress, POSITIVE] | str | None = None
    """The masonry's pressure under working loads, or a material such as `ziegel-zementmoertel`. Asks for `bearings`."""
    length: Annotated[Size, POSITIVE] | None = None
    """The length of each support, and in steel of each point load. It asks for `bearing` or `web-bearing`."""


class ColumnLoad(CharacteristicLoad, kw_only=True):
    """The forces that one load causes in a column or tie, before any factor."""

    N: Force = 0.0
    """The axial force, positive in tension: a load on a column is negative."""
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


class SelectionRequest(MemberConditions, kw_only=True):
    """A beam, a column or a tie, and the sections to choose from."""

    code: Code
    """The standard to design to."""
    material: MaterialSpec
    """The material: a catalogue name or properties."""
    families: list[str] | None = None
    """The catalogue's families to choose from, such as `IPE`."""
    profiles: list[SectionSpec] | None = None
    """The candidates themselves, in place of `families`. With one, an existing member is checked."""
    beam: Beam | None = None
    """The beam. Under a limit-state code its loads are characteristic values, and each needs its `action`."""
    traffic: Traffic | None = None
    """The loads that travel over the `beam`. It is sized for their worst positions, times `gamma_traffic`."""
    forces: DesignForces | None = None
    """The design forces, in place of `beam`, with the lengths that `/v1/sections/check` takes."""
    loads: Annotated[list[ColumnLoad], NOT_EMPTY] | None = None
    """The characteristic loads on a column or tie, in place of `forces`. They are combined as a beam's are."""
    length: Annotated[Length, POSITIVE] | None = None
    """The length of a member under `loads`. It gives the weight, and the default buckling and unbraced lengths."""
    options: DesignOptions | None = None
    """The choices that belong to the standard."""
    count: Annotated[int, Meta(ge=1, le=1000)] = 1
    """How many equal profiles lie side by side and share the load."""
    max_depth: Annotated[Size, POSITIVE] | None = None
    """The greatest height that a profile may have."""
    overstress: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """The tolerated excess of stress under `allowable-stress`, such as 0.03."""
    self_weight: bool | None = None
    """Whether each candidate's own weight is added to the permanent loads. The default is true."""
    shear_deformation: bool | None = None
    """Whether the beam also deforms in shear. Left out, it does so only in the deflection checks of EN 1995-1-1."""
    deflection_limit: SpanDivisor | None = None
    """The n of a limit of span / n under the service loads, with creep for timber. Left out, it is not checked."""
    variable_deflection_limit: SpanDivisor | None = None
    """The n of the same limit under the loads that are not permanent, without creep."""
    minimum_frequency: Annotated[Frequency, POSITIVE] | None = None
    """The least first natural frequency of the beam, such as 8 Hz for a timber floor. Left out, it is not checked."""
    mass_factors: MassFactors | None = None
    """The share of the loads that vibrates with the beam, by their `action`. The default is 1 for permanent loads and
    those without an action, and 0 for the others."""
    lateral_restraints: Literal["continuous"] | list[Length] | None = None
    """The places where the beam is held sideways and against twist, beside its supports. A free end needs it."""
    bearing: BeamBearing | None = None
    """The supports' contact with the beam. It asks for seats on masonry, or for the check of the beam's bearing."""
    on_failure: OnFailure | None = None
    """What follows if no candidate passes: `refuse`, the default, or `answer` with the nearest one and its checks."""
    capacity_of: Action | None = None
    """The action of whose loads the answer's `capacity` tells how much may act. A failure is then answered."""
