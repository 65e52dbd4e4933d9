"""Loads on a bar model, for all load cases at once."""

from copy import copy
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from tragwerk.mechanics.arrays import Floats, Ints, add_at, ranges
from tragwerk.mechanics.model import UY, UZ, BarModel
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces

_NUMBERS_PER_PIECE = 16


@dataclass(frozen=True)
class Loads:
    """Dense arrays whose first axis runs over the load cases. Member loads are in the components of the planes."""

    pieces: Pieces
    """The members, cut wherever a load of any case begins, ends or acts."""
    nodal: Floats
    """The forces and couples on the nodes, global. Shape: (cases, n, 6)."""
    movement: Floats | None = None
    """The prescribed movements, along the supports' axes. Shape: (cases, n, 6)."""
    line: Floats | None = None
    """The load per length along the rod and across it, as polynomials. Shape: (cases, powers, planes, 2, pieces)."""
    point: Floats | None = None
    """The forces at each piece's start, then at each member's end. Shape: (cases, planes, 3, pieces + m)."""
    strain: Floats | None = None
    """The free strain of the rod, and the free curvature. Shape: (cases, planes, 2, m)."""
    dislocation: Floats | None = None
    """The imposed jumps of displacement, placed as `point` is. Shape: (cases, planes, 3, pieces + m)."""
    line_couple: Floats | None = None
    """The bending couple per length, in the sense of the slope. Shape: (cases, powers, planes, pieces)."""
    on_offsets: Floats | None = None
    """The part of `nodal` that pin-ended bars hand to the tips of their offsets. Shape: (cases, m, 2, 3)."""

    @property
    def case_count(self) -> int:
        return len(self.nodal)

    @property
    def on_members(self) -> bool:
        """Whether any load acts between the nodes. A `line_couple` comes with a `line`."""
        return any(part is not None for part in (self.line, self.point, self.strain, self.dislocation))

    def combined(self, factors: Floats) -> "Loads":
        """New load cases: a row of `factors` over the old ones for each."""
        arrays = {part.name: getattr(self, part.name) for part in fields(self)}
        sums = {name: np.tensordot(factors, a, 1) for name, a in arrays.items() if isinstance(a, np.ndarray)}
        return replace(self, **sums)  # type: ignore[arg-type]

    def take(self, cases: Ints, factors: Floats | float = 1.0) -> "Loads":
        """Only these load cases, in this order, each times its factor."""
        arrays = {part.name: getattr(self, part.name) for part in fields(self)}
        taken = {name: (a[cases].T * factors).T for name, a in arrays.items() if isinstance(a, np.ndarray)}
        return replace(self, **taken)  # type: ignore[arg-type]


class LoadSet:
    """Gathers loads. Every method takes one load, or arrays of many that broadcast; vectors are the last axis."""

    def __init__(self, model: BarModel, case_count: int) -> None:
        model.allow(case_count * model.node_count * 6)
        self.model = model
        self.case_count = case_count
        self._nodal = np.zeros((case_count, model.node_count, 6))
        self._movement: Floats | None = None
        self._strain: Floats | None = None
        self._lines: list[Floats] = []
        self._line_couples: list[Floats] = []
        self._points: list[Floats] = []
        self._dislocations: list[Floats] = []

    def on(self, model: BarModel) -> "LoadSet":
        """A copy, to which more can be added, for a model of the same geometry."""
        other = copy(self)
        vars(other).update({name: copy(part) for name, part in vars(self).items() if name != "model"}, model=model)
        return other

    def to_local(self, member: Ints | int, vector: ArrayLike) -> Floats:
        """A global 3-vector in a member's axes."""
        local: Floats = (self.model.axes[member] @ np.asarray(vector, dtype=float)[..., None])[..., 0]
        return local

    def node(self, case: Ints | int, node: Ints | int, forces: ArrayLike) -> None:
        """Add forces and couples on a node, as six global components."""
        add_at(self._nodal, (case, node), forces)

    def movement(self, case: Ints | int, node: Ints | int, movement: ArrayLike) -> None:
        """Add a support's movement: six components along its axes, of which those count that it fixes."""
        if self._movement is None:
            self._movement = np.zeros_like(self._nodal)
        add_at(self._movement, (case, node), movement)

    def point(self, case: Ints | int, member: Ints | int, at: ArrayLike, forces: ArrayLike) -> None:
        """Add forces and couples at a point of a member, as six local components."""
        self._points.append(_rows((case, member, at), (forces,)))

    def line(
        self, case: Ints | int, member: Ints | int, start: ArrayLike, end: ArrayLike, first: ArrayLike, last: ArrayLike
    ) -> None:
        """Add a load per length, of three local components, that runs linearly from `first` to `last`."""
        self._lines.append(_rows((case, member, start, end), (first, last)))

    def line_couple(
        self, case: Ints | int, member: Ints | int, start: ArrayLike, end: ArrayLike, first: ArrayLike, last: ArrayLike
    ) -> None:
        """Add a couple per length, of three local components, that runs linearly from `first` to `last`."""
        self._line_couples.append(_rows((case, member, start, end), (first, last)))

    def strain(self, case: Ints | int, member: Ints | int, stretch: ArrayLike, sagging: ArrayLike = 0.0) -> None:
        """Add a free strain of the axis, and a free curvature in the sense of a positive `My`."""
        model = self.model
        if self._strain is None:
            model.allow(self.case_count * model.member_count * _NUMBERS_PER_PIECE)
            self._strain = np.zeros((self.case_count, model.plane_count, 2, model.member_count))
        add_at(self._strain[:, 0, 0], (case, member), stretch)
        add_at(self._strain[:, 0, 1], (case, member), np.multiply(sagging, model.planes[0, member, 1, UZ]))

    def dislocation(self, case: Ints | int, member: Ints | int, at: ArrayLike, jump: ArrayLike) -> None:
        """Add a jump in the member's displacement, as six local components."""
        self._dislocations.append(_rows((case, member, at), (jump,)))

    def build(self) -> Loads:
        """The loads as arrays, on members that are cut wherever one begins, ends or acts."""
        model, nodal, on_offsets = self.model, self._nodal, None
        lines, couples, points, dislocations = (
            np.concatenate(rows) if rows else np.empty((0, width))
            for rows, width in ((self._lines, 10), (self._line_couples, 10), (self._points, 9), (self._dislocations, 9))
        )
        if model.pinned is not None:
            nodal = nodal.copy()
            if len(couples):
                points = np.concatenate([points, _couples_on_bars(model, couples)])
            on_offsets = _hand_to_ends(model, nodal, lines, points)
        spans = np.concatenate([lines, couples]) if len(couples) else lines
        cuts = np.concatenate([spans[:, 1:3], spans[:, 1:4:2], points[:, 1:3], dislocations[:, 1:3]])
        pieces = model.pieces(cuts[:, 0].astype(np.intp), cuts[:, 1])
        model.allow(self.case_count * model.plane_count * len(pieces) * _NUMBERS_PER_PIECE)
        line, line_couple = self._spread(pieces, lines, model.planes[..., :2, :3]) if len(lines) else None, None
        if len(couples):
            turning = self._spread(pieces, couples, model.planes[..., ::2, 3:])
            # A torque is a load along the rod of the second plane.
            line = turning * [[1.0], [0.0]] + (0.0 if line is None else line)
            line_couple = turning[:, :, :, 1] if turning[:, :, :, 1].any() else None
        point = self._place(pieces, points) if len(points) else None
        dislocation = self._place(pieces, dislocations) if len(dislocations) else None
        return Loads(pieces, nodal, self._movement, line, point, self._strain, dislocation, line_couple, on_offsets)

    def _place(self, pieces: Pieces, rows: Floats) -> Floats:
        model = self.model
        (case, member), at = rows[:, :2].T.astype(np.intp), rows[:, 2]
        at_end = at >= model.lengths[member] * (1 - SAME_POSITION)
        place = np.where(at_end, len(pieces) + member, pieces.locate(member, at))
        components = np.einsum("gkij,kj->kgi", model.planes[:, member], rows[:, 3:])
        return self._summed(case, place, components, len(pieces) + model.member_count)

    def _spread(self, pieces: Pieces, rows: Floats, picks: Floats) -> Floats:
        (case, member), start, end = rows[:, :2].T.astype(np.intp), rows[:, 2], rows[:, 3]
        values = np.einsum("gkij,kej->kegi", picks[:, member], rows[:, 4:].reshape(-1, 2, 3))
        values[:, 1] = (values[:, 1] - values[:, 0]) / (end - start)[:, None, None]
        if pieces.uncut:
            return self._summed(case, member, values, len(pieces))
        first = pieces.locate(member, start)
        counts = np.maximum(pieces.locate(member, end, "left") - first + 1, 0)
        self.model.allow(int(counts.sum()) * _NUMBERS_PER_PIECE)
        load, rank = ranges(counts)
        piece, values = first[load] + rank, values[load]
        values[:, 0] += values[:, 1] * (pieces.start[piece] - start[load])[:, None, None]
        return self._summed(case[load], piece, values, len(pieces))

    def _summed(self, case: Ints, place: Ints, values: Floats, places: int) -> Floats:
        """The sums by case and place of `values`, which are (loads, *shape). Shape: (cases, *shape, places)."""
        shape = values.shape[1:]
        width = int(np.prod(shape))
        index = (case[:, None] * width + np.arange(width)) * places + place[:, None]
        total = np.bincount(index.ravel(), values.ravel(), self.case_count * width * places)
        return total.astype(float, copy=False).reshape(self.case_count, *shape, places)


def _rows(scalars: tuple[ArrayLike, ...], vectors: tuple[ArrayLike, ...]) -> Floats:
    arrays = [np.asarray(vector, dtype=float) for vector in vectors]
    width = arrays[0].shape[-1]
    shape = np.broadcast(*scalars, *(array[..., 0] for array in arrays)).shape
    rows = np.empty((*shape, len(scalars) + width * len(arrays)))
    for column, scalar in enumerate(scalars):
        rows[..., column] = scalar
    for column, array in zip(range(len(scalars), rows.shape[-1], width), arrays, strict=True):
        rows[..., column : column + width] = array
    return rows.reshape(-1, rows.shape[-1])


def _couples_on_bars(model: BarModel, couples: Floats) -> Floats:
    """Take the bending couples on pin-ended bars out of `couples`, and return their totals as rows of point loads."""
    on_bar = model.is_bar[couples[:, 1].astype(np.intp)]
    rows = couples[on_bar]
    couples[on_bar, 5:7] = couples[on_bar, 8:] = 0.0
    totals = (rows[:, 5:7] + rows[:, 8:]) / 2 * (rows[:, 3:4] - rows[:, 2:3])
    return np.hstack([rows[:, :3], np.zeros((len(rows), 4)), totals])


def _hand_to_ends(model: BarModel, nodal: Floats, lines: Floats, points: Floats) -> Floats | None:
    """Move what pinned bars do not carry themselves to their nodes, by the lever rule, out of `lines` and `points`.

    A bar keeps a load along its axis, and a torque, which is refused later. A one-way bar keeps no force at all,
    since it may go slack. Returns `Loads.on_offsets`.
    """
    on_offsets = None
    if model.offsets is not None:
        model.allow(len(nodal) * model.offsets.size)
        on_offsets = np.zeros((len(nodal), *model.offsets.shape))
    handed = np.zeros((model.member_count, 6))
    handed[model.is_bar] = (0, 1, 1, 0, 1, 1)
    if model.one_way is not None:
        handed[model.one_way != 0, 0] = 1

    def hand(rows: Floats, total: Floats, moment_about_start: Floats) -> None:
        case, member = rows[:, :2].T.astype(np.intp)
        at_end = moment_about_start / model.lengths[member, None]
        for side, local in enumerate((total - at_end, at_end)):
            forces = np.einsum("ki,kij->kj", local, model.axes[member])
            add_at(nodal[..., :3], (case, model.ends[member, side]), forces)
            if model.offsets is not None and on_offsets is not None:
                add_at(nodal[..., 3:], (case, model.ends[member, side]), np.cross(model.offsets[member, side], forces))
                add_at(on_offsets, (case, member, side), forces)

    moved = lines[:, 4:] * np.tile(handed[lines[:, 1].astype(np.intp), :3], 2)
    lines[:, 4:] -= moved
    start, end, first, last = lines[:, 2:3], lines[:, 3:4], moved[:, :3], moved[:, 3:]
    moment = (end - start) * (first * (2 * start + end) + last * (start + 2 * end)) / 6
    hand(lines, (first + last) * (end - start) / 2, moment)

    moved = points[:, 3:] * handed[points[:, 1].astype(np.intp)]
    points[:, 3:] -= moved
    moment = moved[:, :3] * points[:, 2:3]
    moment[:, UY] += moved[:, 5]
    moment[:, UZ] -= moved[:, 4]
    hand(points, moved[:, :3], moment)
    return on_offsets
