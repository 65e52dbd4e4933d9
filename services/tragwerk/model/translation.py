"""A frame with its loads: what a request is translated into."""

from dataclasses import dataclass

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.model.frame import Frame
from tragwerk.wire.ids import IdIndex


@dataclass(frozen=True)
class Translation:
    frame: Frame
    loads: Loads | None
    """The load cases; None if the request has none."""
    cases: IdIndex
    combinations: IdIndex
    factors: Floats
    """(combinations, cases)."""
    second_order: bool = False
    """Whether equilibrium is taken on the deflected structure."""
    buckling_modes: int = 0
    """How many of the lowest buckling modes each result gets."""
