"""One vehicle on the bridge, with its factors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tragwerk.assessment.rating.parts import Part
from tragwerk.assessment.rating.resistance import Sense
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.worst_section import LoadedBridge, SectionEffects, Sections
from tragwerk.mechanics.arrays import Floats, Ints


@dataclass(frozen=True)
class RatedLoading:
    bridge: LoadedBridge
    parts: list[Part]
    part_of: Ints
    """The part of each stretch."""
    traffic: TrafficLoads
    live_factor: float

    def scale(self, sense: Sense) -> Floats:
        """By stretch: the live factor times the distribution."""
        return self._scales[1 if sense.effect == "shear" else 0]

    def effects(self, sense: Sense, sections: Sections) -> SectionEffects:
        """With all factors."""
        found = self.bridge.effects(self.traffic, sense.force, sense.sign, sections)
        return found._replace(live=found.live * self.scale(sense)[found.stretch])

    @cached_property
    def _scales(self) -> tuple[Floats, Floats]:
        moment, shear = np.array([(part.distribution.moment, part.distribution.shear) for part in self.parts]).T
        return self.live_factor * moment[self.part_of], self.live_factor * shear[self.part_of]
