"""The design of a frame's members: from solved states to what each must carry."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.solution import Solution
from tragwerk.model.frame import Frame
from tragwerk.model.holds import find_holds
from tragwerk.model.physical_members import PhysicalMembers, find_physical_members, kinks
from tragwerk.sizing.demands import Demands, Rows
from tragwerk.sizing.design.bearings import FrameBearings
from tragwerk.sizing.design.cross_sections import MemberForces
from tragwerk.sizing.design.deflections import ServiceStates, beam_deflections
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.member_states import MemberStates
from tragwerk.wire.context import Context

__all__ = ["MemberDesign", "ServiceStates", "SolvedStates"]

_NUMBERS_PER_PIECE = 60


class SolvedStates(NamedTuple):
    """States for the checks of strength: the load cases of `solution`. The arrays run over them."""

    solution: Solution
    combination: Ints
    """Several states may be of one combination, such as its leans."""
    label: Ints | None = None
    """The caller's own number for each, which its rows keep."""
    takes: Flags | None = None
    """(states, members): which members are checked in it; by default all."""


class MemberDesign:
    """What stays the same from one set of sections to the next."""

    def __init__(self, groups: MemberGroups, frame: Frame, context: Context) -> None:
        self.groups, self.context = groups, context
        lines = find_physical_members(frame)
        changes = _changes(groups, frame, lines)
        self.lengths = DesignLengths(
            groups, lines, find_holds(frame.model, lines), ~frame.model.is_bar, changes, context
        )
        self._bearings = FrameBearings(groups, self.lengths, context)
        limits = self.lengths.request.deflection_limits
        self._limits = {name: limit for name, limit in limits.items() if not np.isnan(limit).all()}
        self.limits_deflection = "deflection" in self._limits
        self.limits_variable_deflection = "variable-deflection" in self._limits

    def demands(
        self,
        frame: Frame,
        states: Iterable[SolvedStates],
        names: list[str],
        duration: Ints,
        *,
        amplify: bool,
        service: ServiceStates | None = None,
        variable: ServiceStates | None = None,
    ) -> Demands:
        """`names` and `duration` are by combination. `amplify` says that the forces are of first order."""
        section = frame.properties.of_section
        moduli_ratio = np.nan_to_num(section("Wz") / section("Wy"), nan=1.0)
        points, parts, bearings = [], [], []
        for solved in states:
            pieces = len(solved.solution.force("N").pieces) + len(self.lengths.restraints.at)
            self.context.limits.require("work", len(names) * pieces * _NUMBERS_PER_PIECE, "/load_cases")
            cross_sections, segments, pressed = self._rows(solved, moduli_ratio)
            points.append(cross_sections)
            parts += segments
            bearings += [pressed] if pressed else []
        cross_sections, member_states = Rows.join(points), Rows.join(parts)
        for rows in (cross_sections, member_states):
            rows.columns["duration"] = duration[rows.combination]
        deflections = {
            name: beam_deflections(frame, self.lengths, solutions, self._limits[name], self.groups.sized_group)
            for name, solutions in (("deflection", service), ("variable-deflection", variable))
            if name in self._limits and solutions is not None and solutions.names
        }
        checked = watched = None
        if bearings:
            joined = Rows.join(bearings)
            joined.columns["duration"] = duration[joined.combination]
            checked, watched = self._bearings.split(joined)
        return Demands(cross_sections, member_states, names, amplify, deflections, checked, watched)

    def _rows(self, solved: SolvedStates, moduli_ratio: Floats) -> tuple[Rows, list[Rows], Rows | None]:
        """The cross-sections, the segments and the bearings of some solved states."""
        lengths, count = self.lengths, len(solved.combination)
        label = np.zeros(count, dtype=np.intp) if solved.label is None else solved.label
        cuts = lengths.restraints.member, lengths.restraints.at
        forces = MemberForces(solved.solution, cuts, moduli_ratio)
        member, state, at, columns = forces.cross_sections(solved.takes)
        columns["span"] = lengths.between_joints.max(axis=0)[member]
        cross_sections, segments = Rows(member, solved.combination[state], columns, at, label[state]), []
        model = solved.solution.model
        # Only a torque brings the shears into the checks of a member's stability.
        greatest = {name: forces.greatest(name) for name in ("T", "Vy", "Vz") if model.dimensions == 3}
        for member, state, columns in MemberStates(forces, lengths, self.groups.standard).rows():
            columns |= {name: values[state, member] for name, values in greatest.items()}
            some = slice(None) if solved.takes is None else solved.takes[state, member]
            columns = {name: values[some] for name, values in columns.items()}
            segments.append(Rows(member[some], solved.combination[state[some]], columns, label=label[state[some]]))
        reactions = solved.solution.reactions[..., :3]
        pressed = self._bearings.rows(forces, model, reactions, solved.combination, label, solved.takes)
        return cross_sections, segments, pressed


def _changes(groups: MemberGroups, frame: Frame, lines: PhysicalMembers) -> Flags:
    """(members, 2): the sides at which the next member differs in direction or stiffness, or is sized apart."""
    properties = frame.properties
    kinds = np.nan_to_num([properties.of_material("E"), *map(properties.of_section, ("A", "Iy", "Iz"))])
    kinds = np.where(groups.sized_group < 0, kinds, -1.0 - groups.sized_group)
    before, after = lines.order[:-1], lines.order[1:]
    differs = (kinds[:, before] != kinds[:, after]).any(axis=0) | kinks(frame.model, lines)
    differs &= lines.of[before] == lines.of[after]
    changes = np.zeros((len(lines.of), 2), dtype=bool)
    changes[before, 1] = changes[after, 0] = differs
    return changes
