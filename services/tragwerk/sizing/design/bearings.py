"""The concentrated forces across a frame's beams, for the checks of bearing.

They are the jumps of the shear along each straight line of beams. Where such a line ends at other checked members and
on no support, the force passes through a connection, which is not checked.
"""

import numpy as np
from scipy.sparse import csr_array

from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.model import BarModel
from tragwerk.model.frame import Frame
from tragwerk.sections import SectionArrays
from tragwerk.sizing.bearings import BearingStates, Contacts, fails_without_length, warn_of_unchecked_webs, web_forces
from tragwerk.sizing.demands import Demands, Rows
from tragwerk.sizing.design.cross_sections import MemberForces
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed

_NO_JUMP = 1e-3
"""A jump below this share of the shear beside it comes from the analysis, and not from a force."""
_NOT_OPPOSED = 0.02
"""An opposing force below this share of a bearing's comes from the turning of the members, in second order."""


class _Places:
    """The ends of the diagrams' pieces, in order along the lines.

    Arrays of the shape (2, places) are for the pieces before and after each. At a line's end both are its one piece.
    """

    def __init__(self, forces: MemberForces, lengths: DesignLengths, model: BarModel, checked: Flags) -> None:
        lines, pieces = lengths.lines, forces.pieces
        piece, along = lines.arrange(pieces)
        self.line, rank = ranges(along.last - along.first + 2)
        ahead = along.first[self.line] + rank
        self.exists = np.array([rank > 0, ahead <= along.last[self.line]])
        arranged = np.where(self.exists, [ahead - 1, ahead], [ahead, ahead - 1])
        side = np.where(self.exists, [[1], [0]], [[0], [1]])
        self.at = (along.start[arranged] + side * along.length[arranged])[0]
        self.piece = piece[arranged]
        self.member = pieces.line[self.piece]
        self.end = np.where(lines.signs[self.member, 0] > 0, side, 1 - side)
        """0 at the piece's own start, and 1 at its end."""
        self.on_member = pieces.start[self.piece] + self.end * pieces.length[self.piece]

        outer = np.where(self.end == 0, pieces.first[self.member], pieces.last[self.member])
        at_node, where = (outer == self.piece)[0], (0, self.member[0], side[0])
        self.node = np.where(at_node, model.ends[self.member[0], self.end[0]], -1)
        joined = _joins_checked(model, checked)[self.node]
        bears = self.exists.all(axis=0) | lengths.holds.supported[where] | ~joined
        self.bears: Flags = bears & ~model.is_bar[self.member[0]]
        self.is_support: Flags = self.bears & at_node & lengths.holds.held[where]
        self.upward = model.axes[self.member[0], 2] * lines.signs[self.member[0], 2:]
        self.turned = lines.signs[self.member, 2]
        """-1 where the member's z points against that of its line."""

    def beside(self, forces: MemberForces, name: str) -> Floats:
        """A force on either side of each place. Shape: (states, 2, places)."""
        return forces.at_ends(name)[:, self.piece, self.end]


class FrameBearings:
    """The rows of the checks of bearing, for the members that have a `bearing_length`."""

    def __init__(self, groups: MemberGroups, lengths: DesignLengths, context: Context) -> None:
        self.lengths, self.standard, self.context = lengths, groups.standard, context
        self.asked: Flags = ~np.isnan(lengths.request.bearing_length)
        self._checked = groups.checked
        self.watched: Flags = groups.checked & ~self.asked & self.standard.bears_on_web()
        """The members of whose greatest forces `warn_of_bearings` takes note."""

    def rows(
        self,
        forces: MemberForces,
        model: BarModel,
        reactions: Floats,
        combination: Ints,
        label: Ints,
        takes: Flags | None,
    ) -> Rows | None:
        """The members' rows in some solved states, whose arrays are those of `SolvedStates`; None if no member bears.

        A member that is only watched keeps the greatest force at each place. `reactions` is (states, nodes, 3).
        """
        if not (self.asked | self.watched).any():
            return None
        places = _Places(forces, self.lengths, model, self._checked)
        carried, load = _concentrated_forces(places, forces, model, reactions)
        is_loaded = np.asarray(load.any(axis=0))
        some = np.flatnonzero(places.is_support | is_loaded)
        length = np.nan_to_num(np.fmin(*self.lengths.request.bearing_length[places.member[:, some]]))
        contacts = Contacts(places.line[some], places.at[some], length, places.is_support[some], is_loaded[some])
        bearings = BearingStates.of(contacts, self.lengths.lines.lengths, self.standard, self.context)
        self.context.limits.require("work", 20 * len(bearings) * len(load), "/load_cases")
        pressing = web_forces(*bearings.forces(carried.T[some], load.T[some]), lambda effect: effect)
        force = pressing["force"]

        # At a joint the members on both sides are checked, since their sections may differ.
        place, end = some[bearings.place], some[bearings.end]
        member = places.member[:, place]
        side, bearing = np.nonzero((self.asked | self.watched)[member] & [place >= 0, member[0] != member[1]])
        member = member[side, bearing]
        own = force[bearing] if takes is None else force[bearing] * takes.T[member]
        greatest = np.arange(len(load)) == own.argmax(axis=1)[:, None]
        row, state = np.nonzero((own > 0) & (self.asked[member, None] | greatest))
        side, bearing, member = side[row], bearing[row], member[row]

        columns = {name: values[bearing] for name, values in bearings.geometry.items()}
        columns |= {name: values[bearing, state] for name, values in pressing.items()}
        for name in ("N", "My"):
            beside = places.beside(forces, name)
            before, after = beside[state, 0, place[bearing]], beside[state, 1, end[bearing]]
            columns[name] = np.where(np.abs(before) > np.abs(after), before, after)
        return Rows(member, combination[state], columns, places.on_member[side, place[bearing]], label[state])

    def split(self, rows: Rows) -> tuple[Rows, Rows]:
        """The rows that are checked, and those that are only watched."""
        return rows.where(self.asked[rows.member]), rows.where(~self.asked[rows.member])


def _joins_checked(model: BarModel, checked: Flags) -> Flags:
    """By node: whether checked members meet there. One that is not checked, such as a pier, is a support to them."""
    return np.bincount(model.ends[checked].ravel(), minlength=model.node_count) > 1


def _concentrated_forces(
    places: _Places, forces: MemberForces, model: BarModel, reactions: Floats
) -> tuple[Floats, Floats]:
    """The force that a support carries at each place, and the load there. Shape: (states, places).

    A load that stands over a support makes no jump. It is told from the reaction and the other members' axial forces.
    """
    shears = places.beside(forces, "Vz") * places.turned * (1 - 2 * places.end) * places.exists
    jump = shears.sum(axis=1) * places.bears
    jump[np.abs(jump) <= _NO_JUMP * np.abs(shears).max(axis=1)] = 0.0
    held = np.flatnonzero(places.is_support)
    node, upward = places.node[held], places.upward[held]

    ends = model.ends.ravel()
    order = np.argsort(ends, kind="stable")
    which, rank = ranges(np.bincount(ends)[node])
    member, end = np.divmod(order[ends[order].searchsorted(node)[which] + rank], 2)
    piece = np.where(end == 0, forces.pieces.first[member], forces.pieces.last[member])
    pull = (1 - 2 * end) * np.einsum("ki,ki->k", model.axes[member, 0], upward[which])
    pull[(member == places.member[:, held[which]]).any(axis=0)] = 0.0
    by_members = forces.at_ends("N")[:, piece, end] * pull
    to_place = csr_array((np.ones(len(which)), (which, np.arange(len(which)))), shape=(len(held), len(which)))
    by_support = np.einsum("ski,ki->sk", reactions[:, node], upward)
    rest = jump[:, held] - by_support - (to_place @ by_members.T).T
    total = np.abs(by_support) + np.abs(rest) + (to_place @ np.abs(by_members).T).T

    opposed = (total - np.abs(jump[:, held])) / 2
    opposed[opposed <= np.maximum(_NOT_OPPOSED * total, forces.noise("Vz"))] = 0.0
    carried, load = np.zeros_like(jump), -jump
    load[:, held] = np.copysign(opposed, jump[:, held])
    carried[:, held] = jump[:, held] + load[:, held]
    return carried, load


def warn_of_bearings(
    groups: MemberGroups, lengths: DesignLengths, demands: Demands, frame: Frame, context: Context
) -> None:
    """Say where a `bearing_length` met no force, and where a web without one could fail."""
    asked = ~np.isnan(lengths.request.bearing_length)
    if asked.any() and not (demands.bearings and len(demands.bearings.member)):
        message = "'bearing_length' has no effect, because no support or concentrated load acts across those members."
        context.warn("field-unused", message)
    elif asked.any():
        _warn_of_connections(groups, lengths, frame, context)
    if not (rows := demands.watched_bearings):
        return
    sections = SectionArrays.of(frame.properties.sections)
    material = frame.properties.material_of[rows.member]
    failing = np.zeros(len(asked), dtype=bool)
    for some in (np.flatnonzero(material == each) for each in np.unique(material)):
        member = rows.member[some]
        force, overhang = (rows.columns[name][None, some] for name in ("force", "overhang"))
        own = sections.take(frame.properties.section_of[member])
        failing[member[fails_without_length(groups.standards[member[0]], own, force, overhang)]] = True
    if failing.any():
        warn_of_unchecked_webs(context, listed([groups.ids.ids[i] for i in np.flatnonzero(failing)]), "bearing_length")


def _warn_of_connections(groups: MemberGroups, lengths: DesignLengths, frame: Frame, context: Context) -> None:
    """Of the hinged ends of beams whose bearing was asked for. They may as well rest on what they meet."""
    lines, holds = lengths.lines, lengths.holds
    ends = (lines.nodes == lines.ends[lines.of]) & holds.hinged[0] & holds.held[0] & ~holds.supported[0]
    ends &= (
        _joins_checked(frame.model, groups.checked)[lines.nodes] & ~np.isnan(lengths.request.bearing_length)[:, None]
    )
    if ends.any():
        context.warn(
            "web-bearing-not-checked" if groups.standard.bears_on_web() else "bearing-not-checked",
            f"At the nodes {listed([frame.nodes.ids[node] for node in np.unique(lines.nodes[ends])])} beams end at "
            "other members. That was taken as a connection, and no bearing was checked there.",
        )
