"""What a beam's supports carry: the timber on them, and the masonry under them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading
from tragwerk.codes import Assessment, Bearings, Standard
from tragwerk.codes.bearing import seat
from tragwerk.codes.combinations import Combination
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import CrossSection, SectionArrays
from tragwerk.sizing.combinations.beam_cases import BeamCases
from tragwerk.sizing.combinations.beam_reactions import extreme_reactions
from tragwerk.sizing.selection.response import BeamSeat
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid


@dataclass(frozen=True)
class TimberSeats:
    """The supports as EN 1995-1-1, 6.1.5 sees them. Arrays run over the supports."""

    standard: Standard
    length: float
    overhang: Floats
    clear: Floats

    @classmethod
    def of(cls, standard: Standard, length: float, layout: BeamLayout, loads: Loading) -> "TimberSeats":
        """Each is centred on its position. A force that stands over a support is no neighbour of it."""
        at = np.array([support.at for support in layout.supports])
        if length > np.diff(at).min(initial=layout.length):
            raise invalid("/bearing/length", "Supports of this length would overlap, or be longer than the beam.")
        forces = np.unique([layout.nodes[member] + offset for _, member, offset, force, _ in loads.points if force])
        fenced = np.concatenate([[-np.inf], forces, [np.inf]])
        before = fenced[fenced.searchsorted(at - length / 2) - 1]
        after = fenced[fenced.searchsorted(at + length / 2, "right")]
        gaps = np.diff(at, prepend=-np.inf, append=np.inf) - length
        clear = np.minimum(np.minimum(at - before, after - at) - length / 2, np.minimum(gaps[:-1], gaps[1:]))
        return cls(standard, length, np.maximum(np.minimum(at, layout.length - at) - length / 2, 0.0), clear)

    def check(
        self,
        found: Assessment,
        sections: SectionArrays,
        by_case: Floats,
        cases: BeamCases,
        combinations: Sequence[Combination],
    ) -> None:
        """Add the check, with a state for each combination and, within it, each support."""
        forces = extreme_reactions(by_case, cases, combinations, 1).reshape(-1, len(sections))
        duration = np.repeat([c.duration for c in combinations], len(self.clear))[:, None]
        overhang, clear = (np.tile(values, len(combinations))[:, None] for values in (self.overhang, self.clear))
        pressing = np.maximum(forces, 0.0)
        bearings = Bearings(force=pressing, length=self.length, overhang=overhang, clear=clear, duration=duration)
        self.standard.check_bearing(found, sections, bearings)


def masonry_seats(
    layout: BeamLayout, reactions: Floats, pressure: float, section: CrossSection, count: int
) -> list[BeamSeat]:
    seats = []
    for support, force in zip(layout.supports, reactions.tolist(), strict=True):
        area = max(force, 0.0) / pressure
        length, minimum, plate = seat(area, section.h, section.b, count) if section.h and section.b else (None,) * 3
        seats.append(
            BeamSeat(
                at=support.at,
                force=force,
                required_area=area,
                required_length=length,
                minimum_length=minimum,
                plate_needed=plate,
            )
        )
    return seats


def warn_of_fixed_bearings(layout: BeamLayout, context: Context) -> None:
    if any(support.type == "fixed" for support in layout.supports):
        message = "At a fixed support the bearing is sized for the reaction alone, not for the moment that clamps it."
        context.warn("fixing-moment-not-checked", message)
