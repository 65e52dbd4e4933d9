"""The members that no check covers, for a design that reports them and goes on."""

from collections.abc import Iterator, Sequence

import numpy as np

from tragwerk.mechanics.arrays import Ints
from tragwerk.sections import SectionArrays
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.analysis import DesignModel
from tragwerk.sizing.design.choosing import choose
from tragwerk.sizing.design.groups import MemberGroups, why_not_covered
from tragwerk.wire.context import Context
from tragwerk.wire.resolving import resolve_section
from tragwerk.wire.sections import SectionSpec


def uncovered_from_the_start(model: DesignModel, context: Context) -> dict[int, str]:
    """The members that no candidate gets covered, under the forces with their own sections, each with the reason.

    Left in their groups, they would hold these at their lightest candidates.
    """
    groups = model.groups
    lightest = groups.sections([0] * len(groups.sized))
    sections = [member.section or other for member, other in zip(groups.members, lightest, strict=True)]
    demands = model.analyse(sections, Context(context.units, context.limits), "first-order").demands

    def has_a_covered_candidate(member: int) -> bool:
        if groups.sized_group[member] < 0:
            return False
        candidates = groups.sized[groups.sized_group[member]][1].sections
        found = choose(demands, groups.standards[member], candidates, np.array([member]))
        return found.fits or bool(np.isfinite(found.bounds).any())

    gaps = uncovered_with(groups, demands, sections)
    return {member: reason for member, reason in gaps.items() if not has_a_covered_candidate(member)}


def uncovered_with(groups: MemberGroups, demands: Demands, sections: Sequence[SectionSpec]) -> dict[int, str]:
    """The checked members that are not covered with these sections, each with the reason."""
    alike: dict[tuple[str, int], list[int]] = {}
    for member in np.flatnonzero(groups.checked).tolist():
        alike.setdefault((repr(sections[member]), id(groups.standards[member])), []).append(member)

    def gaps(members: Ints) -> Iterator[tuple[int, str]]:
        """Members of one section and material, halved until each gap has its member."""
        standard = groups.standards[members[0]]
        section = SectionArrays.of([standard.as_made(resolve_section(sections[members[0]], ""))])
        for some, rows in demands.batches(members):
            gap = demands.assess(standard, section, rows).gap(0) if len(some) else None
            if gap and len(some) == 1:
                yield int(some[0]), why_not_covered(gap)
            elif gap:
                for half in np.array_split(some, 2):
                    yield from gaps(half)

    return dict(gap for members in alike.values() for gap in gaps(np.array(members)))
