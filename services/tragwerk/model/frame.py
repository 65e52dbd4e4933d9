"""A bar model with the names, sections and materials of its members."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.structure import Structure
from tragwerk.model.instability import unstable
from tragwerk.model.properties import MemberProperties
from tragwerk.model.stiffness import with_stiffness
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal
from tragwerk.wire.ids import IdIndex


@dataclass(frozen=True)
class Frame:
    """A structure without its loads. Frames, beams, trusses and bridges are all described by one."""

    model: BarModel
    nodes: IdIndex
    members: IdIndex
    properties: MemberProperties
    supported: Ints
    """The supported nodes, in the request's order."""
    drawn_coordinates: Floats
    """The nodes as the user gave them; the model's may lean by an imperfection."""
    shear_deformation: bool = False
    """Whether the beams deform in shear."""
    drawn_offsets: Floats | None = None
    """The members' offsets as the user gave them."""
    ground_axes: Flags | None = None
    """The local axes for which the user gave each member a foundation, be it of no stiffness. Shape: (m, 3)."""

    @classmethod
    def generated(cls, model: BarModel, nodes: IdIndex | None = None, members: IdIndex | None = None) -> "Frame":
        """The frame of a model that has its stiffness already. Nodes and members without names are numbered from 1."""
        return cls(
            model,
            nodes or IdIndex(range(1, model.node_count + 1), "", "node"),
            members or IdIndex(range(1, model.member_count + 1), "", "member"),
            MemberProperties.unknown(model.member_count),
            np.flatnonzero(model.restrained.any(axis=1)),
            model.coordinates,
        )

    def with_properties(self, properties: MemberProperties) -> "Frame":
        """The same frame with other sections and materials."""
        return replace(
            self, model=with_stiffness(self.model, properties, self.shear_deformation), properties=properties
        )

    @cached_property
    def drawn_chords(self) -> Floats:
        """The vector from each member's start to its end, without the imperfection. Shape: (m, 3)."""
        if self.drawn_coordinates is self.model.coordinates:
            return self.model.chords
        return replace(self.model, coordinates=self.drawn_coordinates, offsets=self.drawn_offsets).chords

    @cached_property
    def drawn_lengths(self) -> Floats:
        """The members' lengths without the imperfection, along which the user measures positions."""
        lengths: Floats = np.sqrt((self.drawn_chords**2).sum(axis=1))
        return lengths

    @cached_property
    def founded(self) -> Ints:
        """The members that were given a foundation."""
        return np.flatnonzero([] if self.ground_axes is None else self.ground_axes.any(axis=1))

    def structure(
        self, context: Context, *, like: Structure | None = None, nearly_loose: Refusal | None = None
    ) -> Structure:
        """The factorised model. A mechanism is refused, and lost precision is warned of.

        `like` is the structure of the same frame with other sections. A frame that is stable by the way it was
        generated can only fail by round-off, and may bring its own words for that as `nearly_loose`.
        """
        try:
            structure = Structure(self.model, like=like)
        except Unstable as error:
            raise nearly_loose or self.refusal(error) from None
        if structure.imprecise:
            context.warn(
                "lost-precision",
                "The stiffnesses differ so much that round-off may have reached the leading digits. Look for a very "
                "short or very stiff member, a very soft spring, or a value in the wrong unit.",
            )
        return structure

    def refusal(self, error: Unstable | NotConverged, under: str = "", pointer: str = "") -> Refusal:
        """A failure of the engine, in the user's names.

        `under` names the load, as in "load case 'G'", and `pointer` is its place in the request. The refusal points
        there unless nodes or members are at fault.
        """
        if isinstance(error, NotConverged):
            return Refusal("not-converged", f"Under {under}: {error}" if under else str(error), pointer)
        refusal = unstable(error, self.model, self.nodes, self.members, under)
        return refusal if refusal.faults[0].pointer else Refusal(refusal.code, refusal.message, pointer)

    def is_absent(self, indefinite: Flags) -> Flags:
        """The nodes that take no part in the structure, given the displacements that have no value."""
        absent: Flags = np.any(indefinite[:, :3], axis=1)
        for link in self.model.links:
            absent[link.nodes] = False
        return absent

    def bar_buckling_loads(self) -> Floats:
        """The Euler load of each pin-ended bar whose section is known well enough; infinite for the other members."""
        model, section = self.model, self.properties.of_section
        inertia = np.fmin.reduce(model.by_plane(section("Iy"), section("Iz")))
        if model.dimensions == 3:
            inertia = np.fmin(inertia, section("Iv"))
        loads = np.pi**2 * self.properties.of_material("E") * inertia / model.lengths**2
        return np.where(model.is_bar & ~np.isnan(loads), loads, np.inf)
