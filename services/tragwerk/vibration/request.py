"""What the routes of vibration ask for. In every unit preset, masses are in kg."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.beams.request import Beam
from tragwerk.frames.request import FrameRequest
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import NON_NEGATIVE, POSITIVE, Dimension, Mass, Number, PositiveLength, measured_in
from tragwerk.wire.sections import MaterialSpec, SectionSpec

MassFactors = dict[str, Annotated[Number, NON_NEGATIVE]]
ModeCount = Annotated[int, Meta(ge=1)]
TrafficClass = Literal["TC1", "TC2", "TC3", "TC4", "TC5"]
CrowdDensity = Annotated[float, measured_in(Dimension(fixed="1/m²")), POSITIVE]


class NodeMass(Input, kw_only=True):
    """A mass at a node, which moves in every direction and has no rotary inertia."""

    node: Id
    """The node that carries the mass."""
    mass: Annotated[Mass, NON_NEGATIVE]
    """The mass."""


class FrameModesRequest(Request, kw_only=True):
    """A bar model whose natural modes are wanted."""

    model: FrameRequest
    """The structure. Its load cases count only as mass, or as `stiffening`."""
    modes: ModeCount = 6
    """How many of the lowest modes to find."""
    self_weight: bool = True
    """Whether the members' own mass counts. A load case's `self_weight` adds none."""
    mass_factors: MassFactors = field(default_factory=dict)
    """The share of each load case's downward forces that counts as mass, by its id. The default is 1 for a permanent
    case, and 0 for the others."""
    masses: list[NodeMass] = field(default_factory=list)
    """Further masses at nodes."""
    stiffening: Id | None = None
    """A load case or combination whose first-order normal forces act as in buckling: tension stiffens, and compression
    softens."""


class BeamModesRequest(Request, kw_only=True):
    """A beam whose natural modes of vertical vibration are wanted."""

    beam: Beam
    """The beam. Its loads count only as mass."""
    section: SectionSpec
    """The cross-section, with `Iy`."""
    material: MaterialSpec
    """The material, with `E`."""
    shear_deformation: bool = False
    """Whether the beam also deforms in shear, by the section's `Az` and the material's `G`."""
    modes: ModeCount = 6
    """How many of the lowest modes to find."""
    self_weight: bool = True
    """Whether the beam's own mass counts."""
    mass_factors: MassFactors = field(default_factory=dict)
    """The share of the loads that counts as mass, by their `action`. The default is 1 for permanent loads and those
    without an action, and 0 for the others."""


class ComfortRequest(Request, kw_only=True):
    """A footbridge, as a `model` or as a `beam`, and the crowd that crosses it."""

    model: FrameRequest | None = None
    """The bridge as a bar model."""
    deck: Annotated[list[Id], NOT_EMPTY] | None = None
    """The members of the `model` that carry the crowd, each over `width`."""
    beam: Beam | None = None
    """The bridge as a beam, all of which is deck."""
    section: SectionSpec | None = None
    """The cross-section of the `beam`."""
    material: MaterialSpec | None = None
    """The material of the `beam`."""
    shear_deformation: bool = False
    """Whether the `beam` also deforms in shear."""
    width: PositiveLength
    """The width of deck that the beam, or each member of `deck`, carries."""
    damping: Annotated[Number, Meta(gt=0, lt=1)]
    """The ratio of damping to critical damping, such as 0.006 for 0.6 %."""
    density: CrowdDensity | TrafficClass
    """Persons per m², or a traffic class: `TC1` is 15 persons in all, and `TC2` to `TC5` are 0.2, 0.5, 1 and 1.5."""
    self_weight: bool = True
    """Whether the bridge's own mass counts."""
    mass_factors: MassFactors = field(default_factory=dict)
    """The share of the loads that counts as mass: by load case for a `model`, and by `action` for a `beam`."""
    masses: list[NodeMass] = field(default_factory=list)
    """Further masses at nodes of the `model`."""
    stiffening: Id | None = None
    """A load case or combination of the `model`, whose normal forces stiffen or soften it."""
