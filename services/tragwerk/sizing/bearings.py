"""The concentrated forces on straight beams, as states for the checks of bearing in selection and in design."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes import PASSES_UP_TO, Assessment, Bearings, Standard
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.sections import SectionArrays
from tragwerk.wire.context import Context

_APART = 100.0
"""The gap in m between lines that are laid end to end, which no rule reaches across."""
_DEEPEST_WEB = 4.0
"""Loads that are further apart than this, in m, never act as one."""
_JUST_INSIDE = 1e-9
_NUMBERS_PER_STATE = 40


class Contacts(NamedTuple):
    """The places at which supports or loads press on lines of beams, in order along each line."""

    line: Ints
    at: Floats
    """The middle of the contact, from the line's start."""
    length: Floats
    is_support: Flags
    is_loaded: Flags


@dataclass(frozen=True)
class BearingStates:
    """A state for each support and, in steel, for each load and each run of neighbouring loads. Arrays run over them.

    EN 1993-1-5, 6.3(2) asks for such runs: loads that are close together also act as one, on their whole extent.
    """

    place: Ints
    """The contact at which it stands, or begins."""
    of_support: Flags
    first: Ints
    last: Ints
    """The contacts from `first` to `last` hold the loads that make it up, or that stand over the support."""
    geometry: dict[str, Floats]
    """The fields of `Bearings` that no force changes, and `spread`: the distance between the outer loads of a run."""

    @classmethod
    def of(cls, contacts: Contacts, line_lengths: Floats, standard: Standard, context: Context) -> "BearingStates":
        """A contact of no length is taken by itself. One that reaches an end of its line is flush with that end."""
        line, at, length, is_support, is_loaded = contacts
        starts = np.cumsum(line_lengths + _APART) - line_lengths - _APART
        along = at + starts[line]
        supports = np.flatnonzero(is_support)
        loads = np.flatnonzero(is_loaded & standard.bears_on_web())
        runs = along[loads].searchsorted(along[loads] + _DEEPEST_WEB * (length[loads] > 0), "right")
        runs -= np.arange(len(loads))
        context.limits.require("work", int(runs.sum()) * _NUMBERS_PER_STATE)
        start, rank = ranges(runs)
        place, end = np.append(supports, loads[start]), np.append(supports, loads[start + rank])
        first = np.append(along.searchsorted((along - length)[supports]), loads[start])
        last = np.append(along.searchsorted((along + length)[supports], "right") - 1, loads[start + rank])
        to_end = np.minimum(at[place], line_lengths[line[place]] - at[end])
        spread = at[end] - at[place]
        bounds = np.sort(np.concatenate([along[supports], starts, starts + line_lengths]))
        after = bounds.searchsorted(along[place] - np.sign(at[place]) * _JUST_INSIDE, "right")
        after = after.clip(1, len(bounds) - 1)  # On a line of absurd length, round-off swallows that step inside.
        geometry = {
            "unbraced_length": (bounds[after] - bounds[after - 1]) * ~is_support[place],
            "length": length[place] + spread,
            "overhang": np.maximum(to_end - length[place] / 2, 0.0),
            "clear": _clear_distances(contacts, along)[place],
            "spread": spread,
        }
        return cls(place, np.arange(len(place)) < len(supports), first, last, geometry)

    def __len__(self) -> int:
        return len(self.place)

    @property
    def end(self) -> Ints:
        """The contact at which each ends."""
        return np.where(self.of_support, self.place, self.last)

    def forces(self, reactions: Floats, loads: Floats) -> tuple[Floats, Floats]:
        """Each state's force, and the load over it if it is a support's. The first axis runs over contacts or states.

        A reaction is positive upward, and a load downward.
        """
        summed = np.concatenate([np.zeros_like(loads[:1]), loads.cumsum(axis=0)])
        together = summed[self.last + 1] - summed[self.first]
        of_support = self.of_support.reshape(-1, *[1] * (loads.ndim - 1))
        return np.where(of_support, reactions[self.place], together), together * of_support


def _clear_distances(contacts: Contacts, along: Floats) -> Floats:
    """From each contact's edge to the next load or support. A load that stands over it is no neighbour of it."""
    half = contacts.length / 2
    loads = np.concatenate([[-np.inf], along[contacts.is_loaded], [np.inf]])
    before, after = loads[loads.searchsorted(along - half) - 1], loads[loads.searchsorted(along + half, "right")]
    clear: Floats = np.minimum(along - before, after - along) - half
    supports = np.flatnonzero(contacts.is_support)
    gaps = np.append(along[supports] - half[supports], np.inf) - np.append(-np.inf, along[supports] + half[supports])
    clear[supports] = np.minimum(clear[supports], np.maximum(np.minimum(gaps[:-1], gaps[1:]), 0.0))
    return clear


def web_forces(force: Floats, over: Floats, greatest: Callable[[Floats], Floats]) -> dict[str, Floats]:
    """The fields `force` and `opposed` of `Bearings` on a web, which is pressed from either side.

    The arguments are those of `BearingStates.forces`, and `greatest` gives an effect's greatest value over the
    patterns. A load over a support opposes it, or else pushes the same way and adds to it.
    """
    up, down = greatest(force), greatest(-force)
    if not over.any():
        return {"force": np.maximum(up, down), "opposed": np.zeros_like(up)}
    net = np.maximum(greatest(force - over), greatest(over - force))
    opposed = np.maximum(np.minimum(up, greatest(over)), np.minimum(down, greatest(-over)))
    return {"force": np.max([up, down, net], axis=0), "opposed": np.maximum(opposed, 0.0)}


def check_bearings(standard: Standard, found: Assessment, sections: SectionArrays, columns: Mapping[str, Any]) -> None:
    """Add the checks. `columns` holds `spread` and the fields of `Bearings`, shaped as they are."""
    fields = dict(columns)
    # Loads further apart than the section is deep do not share a buckle.
    fields["force"] = fields["force"] * (fields.pop("spread") <= sections.h)
    standard.check_bearing(found, sections, Bearings(**fields))


def fails_without_length(standard: Standard, sections: SectionArrays, force: Floats, overhang: Floats) -> Flags:
    """For each candidate, whether a force would fail its web on a bearing of no length. False if none is checked."""
    found = Assessment(len(sections))
    standard.check_bearing(found, sections, Bearings(force=force, length=0.0, overhang=overhang))
    return np.asarray(found.covered() & (found.utilization() > PASSES_UP_TO))


def warn_of_unchecked_webs(context: Context, whose: str, field: str) -> None:
    """`field` names what asks for the check."""
    context.warn(
        "web-bearing-not-checked",
        f"Web bearing was not checked. At a support or a point load the web of {whose} would fail on a bearing of no "
        f"length: give '{field}', or stiffen the web there.",
    )
