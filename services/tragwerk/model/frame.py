"""A bar model with the names, sections and materials of its members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.structure import Structure
from tragwerk.model.properties import MemberProperties
from tragwerk.wire.context import Context
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.instability import Names, unstable, warn_of_lost_precision


@dataclass(frozen=True)
class Frame:
    """A request's structure, without its loads."""

    model: BarModel
    nodes: IdIndex
    members: IdIndex
    properties: MemberProperties
    supported: Ints
    drawn_coordinates: Floats
    """As the user gave them; the model's may lean by an imperfection."""

    @cached_property
    def drawn_chords(self) -> Floats:
        return self.drawn_coordinates[self.model.ends[:, 1]] - self.drawn_coordinates[self.model.ends[:, 0]]

    @cached_property
    def drawn_lengths(self) -> Floats:
        lengths: Floats = np.sqrt((self.drawn_chords**2).sum(axis=1))
        return lengths

    @property
    def names(self) -> Names:
        return Names(self.nodes.ids, self.members.ids, "/nodes", "/members")

    def structure(self, context: Context) -> Structure:
        """The factorised model; a mechanism is refused."""
        try:
            structure = Structure(self.model)
        except Unstable as error:
            raise unstable(error, self.model, self.names) from None
        if structure.imprecise:
            warn_of_lost_precision(context)
        return structure

    def bar_buckling_loads(self) -> Floats:
        """The Euler load of each pinned bar whose section is known well enough; infinite for the other members."""
        model, section = self.model, self.properties.of_section
        inertia = np.fmin.reduce(model.by_plane(section("Iy"), section("Iz")))
        if model.dimensions == 3:
            inertia = np.fmin(inertia, section("Iv"))
        loads = np.pi**2 * self.properties.of_material("E") * inertia / model.lengths**2
        return np.where(model.is_bar & ~np.isnan(loads), loads, np.inf)
