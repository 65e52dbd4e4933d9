"""The load cases of a frame, of which some loads follow from the members' sections and materials."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.model import UZ
from tragwerk.model.frame import Frame

_NUMBERS_PER_WEIGHT = 32


class Temperatures(NamedTuple):
    """Changes of temperature, one for each entry. `gradient` is the +z face minus the −z face."""

    case: Ints
    member: Ints
    uniform: Floats
    gradient: Floats


@dataclass(frozen=True)
class LoadCases:
    """Loads that can be put on a frame whatever its sections are."""

    applied: LoadSet
    """The forces, couples and movements, which no section changes."""
    weighed: Ints
    """The cases in which the members' own weight acts."""
    temperatures: Temperatures | None = None

    def on(self, frame: Frame) -> Loads:
        """The engine's loads, with the weights and the free strains of this frame's members."""
        loads = self.applied.on(frame.model)
        if self.temperatures is not None:
            _add_temperatures(loads, frame, self.temperatures)
        if len(self.weighed):
            _add_own_weight(loads, frame, self.weighed)
        return loads.build()


def _add_temperatures(loads: LoadSet, frame: Frame, temperatures: Temperatures) -> None:
    case, member, uniform, gradient = temperatures
    bent = (gradient != 0) & ~frame.model.is_bar[member]
    everyone = np.arange(frame.model.member_count)
    alpha = frame.properties.of_material("alpha", np.isin(everyone, member), "a temperature load")[member]
    depth = frame.properties.of_section("h", np.isin(everyone, member[bent]), "a temperature gradient")[member]
    loads.strain(case, member, alpha * uniform, np.where(bent, -alpha * gradient / depth, 0.0))


def _add_own_weight(loads: LoadSet, frame: Frame, cases: Ints) -> None:
    model = frame.model
    model.allow(len(cases) * model.member_count * _NUMBERS_PER_WEIGHT)
    # An imperfection changes the members' lengths a little, but not their weight.
    weights = frame.properties.weights() / (model.lengths / frame.drawn_lengths)
    weight = -model.axes[:, :, UZ] * weights[:, None]
    loads.line(cases[:, None], np.arange(model.member_count), 0.0, model.lengths, weight, weight)
