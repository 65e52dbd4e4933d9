"""A frame with its loads: what a request is translated into."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.model.frame import Frame
from tragwerk.model.load_cases import LoadCases
from tragwerk.model.properties import MemberProperties
from tragwerk.sections import CrossSection
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.sections import MaterialSpec, SectionSpec


@dataclass(frozen=True)
class Translation:
    """A frame, its load cases and their combinations, and the theory by which they are solved."""

    frame: Frame
    load_cases: LoadCases | None
    """The load cases in a form that holds for any sections; None if the request has none."""
    loads: Loads | None
    """The load cases on this frame."""
    cases: IdIndex
    combinations: IdIndex
    factors: Floats
    """The factor of each load case in each combination. Shape: (combinations, cases)."""
    second_order: bool = False
    """Whether equilibrium is taken on the deflected structure."""
    buckling_modes: int = 0
    """How many of the lowest buckling modes each result gets."""

    def with_members(
        self, sections: Sequence[SectionSpec | CrossSection], materials: Sequence[MaterialSpec | Material]
    ) -> "Translation":
        """The same with another section and material for each member. Own weight and free strains follow them.

        A tapered member keeps its taper.
        """
        properties = replace(MemberProperties.resolve(sections, materials), tapers=self.frame.properties.tapers)
        frame = self.frame.with_properties(properties)
        return replace(self, frame=frame, loads=None if self.load_cases is None else self.load_cases.on(frame))

    def only(self, results: Sequence[str]) -> "Translation":
        """The same, with just these load cases and combinations as its combinations."""
        factors = np.zeros((len(results), len(self.cases)))
        for row, name in zip(factors, results, strict=True):
            if name in self.cases.positions:
                row[self.cases.positions[name]] = 1.0
            else:
                row[:] = self.factors[self.combinations.positions[name]]
        return replace(self, combinations=IdIndex(results, "", "result"), factors=factors)
