"""Where a profile lies on its member's line: by its cardinal point, or else by the origin of its own plane."""

from typing import NamedTuple

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import turned
from tragwerk.exchange.draft.offsets import Side, centroid_from, shift_across
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.draft.sections import is_doubly_symmetric
from tragwerk.exchange.ifc.profiles import PlacedProfile
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.drawn import DrawnSection

# Local y and z of each IfcCardinalPointReference. Seen along the member, left is +y.
_ACROSS: tuple[Side, ...] = ("greatest", "middle", "least")
_CARDINAL_POINTS: dict[int, tuple[Side, Side]] = {
    **{1 + 3 * row + column: (y, z) for row, z in enumerate(_ACROSS[::-1]) for column, y in enumerate(_ACROSS)},
    10: ("centroid", "centroid"),
    11: ("centroid", "least"),
    12: ("greatest", "centroid"),
    13: ("least", "centroid"),
    14: ("centroid", "greatest"),
}
_MID_DEPTH_CENTRE, _SHEAR_CENTRES = 5, range(15, 20)


class Insertion(NamedTuple):
    placed: PlacedProfile
    cardinal: int | None


def cardinal_place(placed: PlacedProfile, cardinal: int | None) -> Floats:
    """Where a cardinal point lies in a profile's plane. The centroid stands for one that is not given or not known."""
    sides = _CARDINAL_POINTS.get((cardinal or 0) - len(_SHEAR_CENTRES) * (cardinal in _SHEAR_CENTRES))
    reach = np.abs(turned(placed.turn)[1:, 1:]) @ placed.size / 2
    middle = placed.middle
    places = {"least": middle - reach, "middle": middle, "centroid": placed.centroid, "greatest": middle + reach}
    return np.array([places[side][axis] for axis, side in enumerate(sides)]) if sides else placed.centroid


def insert_profile(bar: Bar, insertion: Insertion, draft: Draft) -> None:
    """Move the bar's centre line to its profile's centroid, or report that it is not."""
    placed, cardinal = insertion
    if cardinal and cardinal in _SHEAR_CENTRES and is_doubly_symmetric(placed.geometry):
        cardinal -= len(_SHEAR_CENTRES)
    sides = _CARDINAL_POINTS.get(cardinal or 0)
    centroid = None if cardinal else placed.centroid
    centroid = centroid_from(bar, sides, draft) if sides else centroid
    if centroid is None:
        if cardinal != _MID_DEPTH_CENTRE:
            text = "its profile is inserted by a point whose place is not known. The eccentricity is left out."
            draft.findings.add("eccentricity", bar.label, text)
        return
    # An outline's centroid differs a little from that of the tables.
    near = max(1e-4, 0.02 * max(placed.size) * isinstance(placed.geometry, DrawnSection))
    # A cardinal point repeats what the profile's position says, or stands in for a position that is not given.
    if sides and np.hypot(*placed.middle) > 1e-4 and np.hypot(*(placed.centroid - centroid)) > near:
        draft.findings.add(
            "eccentricity", bar.label, "its profile's position and cardinal point differ. The latter counts."
        )
    if np.hypot(*centroid) > near and draft.exact:
        shift_across(bar, centroid, centroid, draft)
    elif np.hypot(*centroid) > near:
        draft.report_eccentric(bar.label, "its profile's centroid lies off its line.")
