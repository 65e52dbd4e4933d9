"""Every member's checks under the final sections."""

from collections.abc import Iterator

import numpy as np

from tragwerk.catalogue import GRAVITY, self_weight
from tragwerk.codes import PASSES_UP_TO, Assessment, Check, NotCovered, governing
from tragwerk.mechanics.arrays import Ints
from tragwerk.sections import CrossSection, SectionArrays
from tragwerk.sizing.demands import Demands, RowSet
from tragwerk.sizing.design.analysis import Analysis
from tragwerk.sizing.design.groups import Group, MemberGroups
from tragwerk.sizing.design.response import DesignedGroup, DesignedMember, UsedLengths
from tragwerk.sizing.results import CheckResult, check_result, gap_refusal, warn_of_remarks
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted
from tragwerk.wire.resolving import resolve_section

_NUMBERS_PER_CHECK = 40


class Reporter:
    def __init__(self, groups: MemberGroups, analysis: Analysis, context: Context) -> None:
        self.groups, self.analysis, self.context = groups, analysis, context
        self.demands: Demands = analysis.demands
        self.governing_label = 0
        """Once `members` has run: the label of the state with the greatest utilization in a check of strength."""
        self._greatest = 0.0
        rows, self._unbraced = self.demands.segments, np.zeros(len(groups.members))
        if "unbraced_length" in rows.columns:
            np.maximum.at(self._unbraced, rows.member, rows.columns["unbraced_length"])

    def members(self) -> dict[str, DesignedMember]:
        groups = self.groups
        each = _NUMBERS_PER_CHECK * (10 if groups.request.detail == "all" else 1)
        self.context.limits.require("answer_numbers", each * len(groups.members), "/detail")
        alike: dict[tuple[str, int], list[int]] = {}
        for index, member in enumerate(self.analysis.model.members):
            if groups.checked[index]:
                alike.setdefault((repr(member.section), id(groups.standards[index])), []).append(index)
        reports = dict(report for members in alike.values() for report in self._alike(members))
        return {groups.ids.ids[index]: reports[index] for index in sorted(reports)}

    def whole(self) -> dict[str, CheckResult]:
        """The checks of the structure as a whole."""
        movements, clause = self.analysis.movements, self.groups.standard.deflection_clause
        if movements is None:
            return {}
        return {
            name: check_result(movements.worked(limit, clause), self.context.units, combination=movements.under(limit))
            for name, limit in movements.by_name.items()
        }

    def _alike(self, members: list[int]) -> Iterator[tuple[int, DesignedMember]]:
        """Members of one section and material."""
        first = members[0]
        standard = self.groups.standards[first]
        section = standard.as_made(resolve_section(self.analysis.model.members[first].section or "", ""))
        one = SectionArrays.of([section])
        for some, rows in self.demands.batches(np.array(members)):
            found = self.demands.assess(standard, one, rows)
            if found.gap(0):
                raise self._refusal(section, some)
            warn_of_remarks(found, 0, self.context)
            worst = [(check, self._worst_rows(check, rows)) for check in found.checks]
            for member in some.tolist():
                yield member, self._member(member, section, [(c, *w[member]) for c, w in worst if member in w])

    def _worst_rows(self, check: Check, rows: RowSet) -> dict[int, tuple[int, int]]:
        """By member: its worst state among those assessed, and that state's row."""
        table = self.demands.table_of(check)
        chosen = rows[table]
        owner = self.demands.tables[table].member[chosen]
        utilization = np.broadcast_to(check.utilization[:, 0], owner.shape)
        # Rounded, so that of equal states the first is reported.
        rounded, begins = np.round(utilization, 11), np.diff(owner, prepend=-1) != 0
        greatest = np.maximum.reduceat(rounded, np.flatnonzero(begins))[begins.cumsum() - 1]
        states = np.flatnonzero((rounded == greatest) & (utilization != 0))
        states = states[np.diff(owner[states], prepend=-1) != 0]
        labels = self.demands.tables[table].label
        if labels is not None and rounded.max() > self._greatest:
            self._greatest, self.governing_label = rounded.max(), int(labels[chosen[rounded.argmax()]])
        return {int(owner[state]): (state, int(chosen[state])) for state in states.tolist()}

    def _member(self, member: int, section: CrossSection, worst: list[tuple[Check, int, int]]) -> DesignedMember:
        groups, lengths = self.groups, self.analysis.design_lengths
        if groups.request.detail == "governing" and worst:
            worst = [max(worst, key=lambda entry: round(float(entry[0].utilization[entry[1], 0]), 11))]
        workings, checks = [], dict[str, CheckResult]()
        for check, state, row in worst:
            if working := check.working(0, state):
                table = self.demands.table_of(check)
                combination, places = self.demands.combination(table, row), self.demands.tables[table].at
                at = None if places is None else float(places[row])
                checks[working.name] = check_result(working, self.context.units, combination=combination, at=at)
                workings.append(working)
        if (movements := self.analysis.movements) and (drift := movements.by_member.get(member)) is not None:
            workings.append(movements.worked(drift, groups.standard.deflection_clause))
            checks["drift"] = check_result(workings[-1], self.context.units, combination=movements.under(drift))
        first = governing(workings)
        if first and groups.request.detail == "governing":
            checks = {first.name: checks[first.name]}
        weight = self_weight(section, groups.standards[member].material)
        return DesignedMember(
            group=groups.groups[groups.group_of[member]].id if groups.group_of[member] >= 0 else None,
            section=section.id,
            passes=first is None or first.utilization <= PASSES_UP_TO,
            utilization=first.utilization if first else 0.0,
            governing=first.name if first else None,
            combination=checks[first.name].combination if first else None,
            buckling_length=UsedLengths(y=float(lengths.y[member]), z=float(lengths.z[member])),
            unbraced_length=float(self._unbraced[member]),
            mass=None if weight is None else weight * float(self.analysis.lengths[member]) / GRAVITY,
            checks=checks,
        )

    def assess_member(self, section: CrossSection, member: int) -> Assessment:
        ((_, rows),) = self.demands.batches(np.array([member]))
        return self.demands.assess(self.groups.standards[member], SectionArrays.of([section]), rows)

    def first_gap(self, section: CrossSection, members: Ints) -> tuple[int, NotCovered]:
        gaps = ((member, self.assess_member(section, member).gap(0)) for member in members.tolist())
        return next((member, gap) for member, gap in gaps if gap)

    def _refusal(self, section: CrossSection, members: Ints) -> Refusal:
        member, gap = self.first_gap(section, members)
        groups = self.groups
        group = groups.groups[groups.group_of[member]] if groups.group_of[member] >= 0 else None
        pointer = group.candidates.pointer if group and group.candidates else groups.member_pointer(member, "section")
        refusal = gap_refusal(gap, section.id, section=pointer, material=groups.materials[member][1], forces="")
        others = " No other candidate is covered either." if group and group.candidates else ""
        message = f"The member {quoted(groups.ids.ids[member])}: {refusal.message}{others}"
        return Refusal(refusal.code, message, refusal.faults[0].pointer)


def group_report(group: Group, groups: MemberGroups, members: dict[str, DesignedMember]) -> DesignedGroup:
    ids = [groups.ids.ids[member] for member in group.members.tolist()]
    worst = max(ids, key=lambda name: round(members[name].utilization, 11))
    sections = {members[name].section for name in ids}
    return DesignedGroup(
        section=sections.pop() if len(sections) == 1 else None,
        sized=group.candidates is not None,
        members=ids,
        passes=all(members[name].passes for name in ids),
        utilization=members[worst].utilization,
        governing_member=worst,
        governing=members[worst].governing,
        combination=members[worst].combination,
        mass=total_mass([members[name] for name in ids]),
    )


def total_mass(members: list[DesignedMember]) -> float | None:
    masses = [member.mass for member in members if member.mass is not None]
    return sum(masses) if len(masses) == len(members) else None
