"""The request for a load rating."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.bridges.request import BridgeStructure, LoadFactor, Traffic
from tragwerk.sizing.design.request import LengthsByAxis
from tragwerk.sizing.forces import LoadHeight, MomentFactor
from tragwerk.sizing.options import DesignOptions
from tragwerk.wire.base import NOT_EMPTY, Id, Input
from tragwerk.wire.dimensions import POSITIVE, Force, Length, Moment, NonNegativeLength, Number
from tragwerk.wire.sections import MaterialSpec, SectionSpec

RatingMethod = Literal["LRFR", "LFR", "EN", "allowable-stress"]
RatingLevel = Literal["inventory", "operating", "legal", "rail", "road"]
Share = Annotated[Number, Meta(ge=1e-6, le=100)]
Condition = Annotated[Number, Meta(ge=0.01, le=2)]


class GivenCapacity(Input, kw_only=True):
    """Design resistances, as magnitudes. An effect that is loaded and left out is not rated, with a warning."""

    sagging: Annotated[Moment, POSITIVE] | None = None
    """The resistance to a positive moment `My`."""
    hogging: Annotated[Moment, POSITIVE] | None = None
    """The resistance to a negative moment `My`."""
    shear: Annotated[Force, POSITIVE] | None = None
    """The resistance to the shear force `Vz`, of either sign."""
    tension: Annotated[Force, POSITIVE] | None = None
    """The resistance to tension."""
    compression: Annotated[Force, POSITIVE] | None = None
    """The resistance to compression, buckling included."""


class DistributionFactors(Input, kw_only=True):
    """The shares of a vehicle that the rated girder carries. One left out is the request's, and otherwise 1."""

    moment: Share | None = None
    """The share for moments and axial forces."""
    shear: Share | None = None
    """The share for shear forces."""


class DeadLoadFactors(Input, kw_only=True):
    """Factors on the dead loads. One left out is the method's, but a favourable one at most its counterpart."""

    dead: LoadFactor | None = None
    """The factor on `permanent` loads where they add to the effect."""
    surfacing: LoadFactor | None = None
    """The factor on `surfacing` where it adds to the effect."""
    dead_favourable: LoadFactor | None = None
    """The factor on `permanent` loads where they relieve the effect."""
    surfacing_favourable: LoadFactor | None = None
    """The factor on `surfacing` where it relieves the effect."""


class RatingVehicle(Input, kw_only=True):
    """A vehicle, which is rated alone."""

    id: Id
    """The name under which its rating appears."""
    traffic: Traffic
    """The loads, with their dynamic allowance as `impact` or `factor`."""
    level: RatingLevel | None = None
    """The level that sets the live factor: `inventory` (default) or `operating`, under `LRFR` also `legal`; under `EN`
    `rail` (default) or `road`."""
    live_factor: Share | None = None
    """The factor on the vehicle, in place of its level's."""


class RatedMember(Input, kw_only=True):
    """What holds for one member of a model, or one stretch of a beam. It changes no stiffness or weight."""

    id: Id
    """The model's member, or a name for the beam's stretch."""
    start: Length | None = None
    """The position at which a beam's stretch begins. The default is the left end."""
    end: Length | None = None
    """The position at which a beam's stretch ends. The default is the right end."""
    capacity: GivenCapacity | None = None
    """The member's resistances. Those left out are the request's."""
    section: SectionSpec | None = None
    """The section that gives the member's resistances, such as one with its holes and losses."""
    material: MaterialSpec | None = None
    """The material that gives the member's resistances."""
    buckling_length: NonNegativeLength | LengthsByAxis | None = None
    """The member's buckling length: one for both axes, or one for each."""
    unbraced_length: NonNegativeLength | None = None
    """The member's length for lateral-torsional buckling; 0 if it is held throughout."""
    moment_factor: MomentFactor | None = None
    """The member's factor C1 or Cb."""
    load_height: LoadHeight | None = None
    """The level at which loads act on the member."""
    condition: Condition | None = None
    """The factor on the member's capacity."""
    distribution: Share | DistributionFactors | None = None
    """The share of a vehicle that the member carries."""


class RatingRequest(BridgeStructure, kw_only=True):
    """A bridge with its dead loads and resistances, and the vehicles to rate."""

    method: RatingMethod
    """The method, which sets the load factors and the standard that checks sections."""
    vehicles: Annotated[list[RatingVehicle], NOT_EMPTY]
    """The vehicles."""
    self_weight: bool = False
    """Whether the weight of a beam's `section` is added to its permanent loads."""
    capacity: GivenCapacity | None = None
    """The design resistances. Left out, they follow from the sections and materials by the method's checks."""
    condition: Condition = 1.0
    """The factor on the capacity, φc φs, for the members' condition and the system's redundancy."""
    distribution: Share | DistributionFactors = 1.0
    """The share of a vehicle that the structure carries: one number, or one for moments and one for shear."""
    factors: DeadLoadFactors | None = None
    """The factors on the dead loads, in place of the method's."""
    members: list[RatedMember] = field(default_factory=list)
    """The members of a model, or the stretches of a beam, that differ from the rest."""
    buckling_length: NonNegativeLength | LengthsByAxis | None = None
    """The buckling length of a model's members. The default is the distance between the joints that hold each."""
    unbraced_length: NonNegativeLength | None = None
    """The length for lateral-torsional buckling; 0 if held throughout. A beam without `capacity` needs it; in a model
    the default is the distance between the joints that hold each member."""
    moment_factor: MomentFactor | None = None
    """The factor C1, or Cb under AISC 360. The default is 1."""
    load_height: LoadHeight | None = None
    """The level at which loads act. The default is `top`."""
    options: DesignOptions | None = None
    """The choices that belong to the standard that checks sections."""
    overstress: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """The tolerated excess of stress under `allowable-stress`, such as 0.2."""
