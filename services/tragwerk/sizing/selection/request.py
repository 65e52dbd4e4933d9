"""What a selection asks for."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.beams.request import Beam
from tragwerk.codes.standards import Code
from tragwerk.sizing.forces import DesignForces, MemberConditions
from tragwerk.sizing.options import DesignOptions
from tragwerk.vibration.request import MassFactors
from tragwerk.wire.base import Input
from tragwerk.wire.dimensions import POSITIVE, Frequency, Length, Number, Size, Stress
from tragwerk.wire.sections import MaterialSpec, SectionSpec

SpanDivisor = Annotated[Number, Meta(ge=1)]


class BeamBearing(Input, kw_only=True):
    """How the beam rests on its supports."""

    allowable_pressure: Annotated[Stress, POSITIVE] | str | None = None
    """Under working loads: a figure, or a material such as `ziegel-zementmoertel`. It asks for `bearings`."""
    length: Annotated[Size, POSITIVE] | None = None
    """The length of each support, and in steel of each point load. It asks for `bearing` or `web-bearing`."""


class SelectionRequest(MemberConditions, kw_only=True):
    """A beam, or the design forces of a column or tie, and the sections to choose from."""

    code: Code
    """The standard to design to."""
    material: MaterialSpec
    """A catalogue name or properties."""
    families: list[str] | None = None
    """The catalogue's families to choose from, such as `IPE`."""
    profiles: list[SectionSpec] | None = None
    """In place of `families`: the candidates themselves. With one, an existing member is checked."""
    beam: Beam | None = None
    """The beam. Under a limit-state code its loads are characteristic values, and each needs its `action`."""
    forces: DesignForces | None = None
    """In place of `beam`: design forces, with the lengths that `/v1/sections/check` takes."""
    options: DesignOptions | None = None
    """The choices that belong to the standard."""
    count: Annotated[int, Meta(ge=1, le=1000)] = 1
    """How many equal profiles lie side by side and share the load."""
    max_depth: Annotated[Size, POSITIVE] | None = None
    """The greatest height that a profile may have."""
    overstress: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """Under `allowable-stress`, the tolerated excess of stress, such as 0.03."""
    self_weight: bool | None = None
    """Whether each candidate's own weight is added to the beam's permanent loads. The default is true."""
    shear_deformation: bool | None = None
    """Whether the beam also deforms in shear. Left out, it does so only in the deflection checks of EN 1995-1-1."""
    deflection_limit: SpanDivisor | None = None
    """n for a limit of span / n under all characteristic loads, with creep for timber. Left out, it is not checked."""
    variable_deflection_limit: SpanDivisor | None = None
    """The same under the loads that are not permanent, without creep."""
    minimum_frequency: Annotated[Frequency, POSITIVE] | None = None
    """The least first natural frequency of the beam, such as 8 Hz for a timber floor. Left out, it is not checked."""
    mass_factors: MassFactors | None = None
    """The share of the loads that vibrates with the beam, by their `action`. The default is 1 for permanent loads and
    those without an action, and 0 for the others."""
    lateral_restraints: Literal["continuous"] | list[Length] | None = None
    """Where the beam is held sideways and against twist, beside its supports. A beam with a free end needs it."""
    bearing: BeamBearing | None = None
    """The supports' contact with the beam. It asks for seats on masonry, or for the check of the beam's bearing."""
