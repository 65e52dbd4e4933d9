"""The load cases of a frame, of which some loads follow from the members' sections and materials."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.model import UZ
from tragwerk.model.frame import Frame
from tragwerk.wire.resolving import required

_NUMBERS_PER_WEIGHT = 32


class Temperatures(NamedTuple):
    """Changes of temperature, one for each entry. `gradient` is the +z face minus the −z face."""

    case: Ints
    member: Ints
    uniform: Floats
    gradient: Floats


class Prestresses(NamedTuple):
    """Forces that members would have between held ends, one for each entry."""

    case: Ints
    member: Ints
    force: Floats


@dataclass(frozen=True)
class LoadCases:
    """Loads that can be put on a frame whatever its sections are."""

    applied: LoadSet
    """The forces, couples and movements, which no section changes."""
    weighed: Ints
    """The cases in which the members' own weight acts."""
    temperatures: Temperatures | None = None
    prestresses: Prestresses | None = None

    def on(self, frame: Frame) -> Loads:
        """The engine's loads, with the weights and the free strains of this frame's members."""
        loads = self.applied.on(frame.model)
        if self.temperatures is not None:
            _add_temperatures(loads, frame, self.temperatures)
        if self.prestresses is not None:
            case, member, force = self.prestresses
            loads.strain(case, member, -force / np.asarray(frame.model.EA)[member])
        if len(self.weighed):
            add_own_weight(loads, frame, self.weighed)
        return loads.build()


def _add_temperatures(loads: LoadSet, frame: Frame, temperatures: Temperatures) -> None:
    case, member, uniform, gradient = temperatures
    bent = (gradient != 0) & ~frame.model.is_bar[member]
    everyone = np.arange(frame.model.member_count)
    alpha = frame.properties.of_material("alpha", np.isin(everyone, member), "a temperature load")[member]
    depth = frame.properties.of_section("h", np.isin(everyone, member[bent]), "a temperature gradient")[member]
    for tapered in sorted(frame.properties.tapers.keys() & member[bent].tolist()):
        depth_known = frame.properties.tapers[tapered].sections[0].h
        required(depth_known, f"/members/{tapered}/section_end", "h", "a temperature gradient")
    loads.strain(case, member, alpha * uniform, np.where(bent, -alpha * gradient / depth, 0.0))


def add_own_weight(loads: LoadSet, frame: Frame, cases: Ints) -> None:
    """Add the members' own weight to each of these load cases."""
    model = frame.model
    weights = frame.properties.weights(model.lengths)
    pieces, (value, slope) = weights.pieces, weights.coefficients
    model.allow(len(cases) * len(pieces) * _NUMBERS_PER_WEIGHT)
    # An imperfection changes the members' lengths a little, but not their weight.
    down = (-model.axes[:, :, UZ] / (model.lengths / frame.drawn_lengths)[:, None])[pieces.line]
    first, last = down * value[:, None], down * (value + slope * pieces.length)[:, None]
    loads.line(cases[:, None], pieces.line, pieces.start, pieces.start + pieces.length, first, last)
