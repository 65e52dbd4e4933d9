"""The extremes of the moment envelope along a level, directly loaded beam.

The envelope is the greatest of the diagrams of all load states, none of which curves more than the heaviest load q
allows. Between two points h apart it therefore rises at most q h² / 8 above their chord. Stretches that cannot beat
the best value so far are dropped, and the others divided, until a parabola fits the summit to round-off.
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.effects import LoadEffects, member_force
from tragwerk.mechanics.influence import Path, influence_lines
from tragwerk.mechanics.moving.distributed import place
from tragwerk.mechanics.moving.patterns import SIGNS, acting_total, adverse_cases
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.mechanics.structure import Structure
from tragwerk.trusses.actions import Actions, engine_loads
from tragwerk.trusses.envelopes import WORK_PER_CUBIC
from tragwerk.trusses.layout import Chord
from tragwerk.wire.context import Context
from tragwerk.wire.extremes import Extremes

_DIVISIONS = (4, 16, 16, 16, 2)
_POINTS_AT_ONCE = 64
_WORK_PER_SOLVE = 1000


def extremes_among(x: Floats, values: Floats) -> Extremes:
    """From (2, positions): the greatest and the least value at each. Of equal extremes, the leftmost."""
    greatest, least = float(values[0].max()), float(values[1].min())
    tolerance = EQUAL_VALUES * max(abs(greatest), abs(least))
    max_at, min_at = x[values[0] >= greatest - tolerance].min(), x[values[1] <= least + tolerance].min()
    return Extremes(greatest, float(max_at), least, float(min_at))


def extremes_along(structure: Structure, chord: Chord, actions: Actions, context: Context) -> Extremes:
    envelope = _MomentEnvelope(structure, chord, actions, context)
    corners = envelope.corners
    values = envelope.at(corners)
    summits = np.concatenate([_summits(envelope, side, values) for side in range(2)])
    return extremes_among(np.append(corners, summits), np.hstack([values, envelope.at(summits)]))


class _MomentEnvelope:
    def __init__(self, structure: Structure, chord: Chord, actions: Actions, context: Context) -> None:
        self.structure, self.chord, self.actions, self.context = structure, chord, actions, context
        assert chord.members is not None
        self._path, self._distributed = Path.direct(chord.members), actions.distributed.get(None, [])
        # `live` is solved only so that the pieces are cut where its loads begin and end.
        states = [actions.dead, actions.live, *actions.cases, *(load.action for load in actions.point_loads)]
        solution, bays = structure.solve(engine_loads(structure.model, states)), len(chord.x) - 1
        self._moments = solution.force("My").lines(0, bays).joined(np.zeros(bays, dtype=np.intp), chord.x[:-1])
        self._noise = 1e-11 * np.abs(solution.end_forces[0][:, [0, 1, 3, 4]]).max() * np.diff(chord.x).min()
        self._work, self._work_per_point = 0, len(states)
        if self._distributed:
            self._work_per_point += _WORK_PER_SOLVE + WORK_PER_CUBIC * (bays + len(self._distributed))
        self.corners = np.append(self._moments.pieces.start, chord.x[-1])
        """The ends of the pieces on which no load begins, ends or stands."""

    def at(self, x: Floats) -> Floats:
        """(2, positions): the greatest and the least moment."""
        self._work += len(x) * self._work_per_point
        self.context.limits.require("work", self._work)
        values = self._combined(self._moments.at(0, x).T)
        for first in range(0, len(x) if self._distributed else 0, _POINTS_AT_ONCE):
            some = x[first : first + _POINTS_AT_ONCE]
            bay = (self.chord.x.searchsorted(some, "right") - 1).clip(0, len(self.chord.x) - 2)
            cuts = zip(bay.tolist(), (some - self.chord.x[bay]).tolist(), strict=True)
            effects = LoadEffects.of(member_force(member, "My", at) for member, at in cuts)
            lines = influence_lines(self.structure, effects, self._path)
            values[:, first : first + len(some)] += place(lines, self._distributed).totals()
        return np.where(np.abs(values) > self._noise, values, 0.0)

    def heaviest_loads(self) -> Floats:
        """(2, pieces): the greatest downward and the greatest upward intensity of any load state."""
        middles = (self.corners[:-1] + self.corners[1:]) / 2
        loads = self._combined(-self._moments.derivative().derivative().at(0, middles).T)
        for start, end, value in self._distributed:
            loads[int(value < 0)] += value * ((start < middles) & (middles < end))
        return np.array([loads[0], -loads[1]]).clip(min=0.0)

    def _combined(self, by_state: Floats) -> Floats:
        """The envelope of the dead load, the cases and the point loads, from values of shape (positions, states)."""
        cases, points = np.split(by_state[:, 2:], [len(self.actions.cases)], axis=1)
        added = acting_total(cases, adverse_cases(cases, self.actions.groups))
        combined: Floats = by_state[:, 0] + added + acting_total(points, adverse_cases(points))
        return combined


def _summits(envelope: _MomentEnvelope, side: int, at_corners: Floats) -> Floats:
    """Where the envelope of the greatest (`side` 0) or least (1) moment may peak between its corners."""
    sign = SIGNS[side]
    x, values, load = envelope.corners[None], sign * at_corners[side, None], envelope.heaviest_loads()[side, None]
    best, best_at = values.max(), x.flat[values.argmax()]
    for parts in _DIVISIONS:
        width, step = np.diff(x), np.abs(np.diff(values))
        bulge = load * width**2 / 2
        rise = np.divide(np.maximum(bulge - step, 0.0) ** 2, 4 * bulge, out=np.zeros_like(step), where=bulge > 0)
        bound = np.maximum(values[:, :-1], values[:, 1:]) + rise
        kept = (step < 1.01 * bulge) & (bound >= best - 2 * EQUAL_VALUES * abs(best))
        if not kept.any():
            return np.array([best_at])
        left, right = values[:, :-1][kept], values[:, 1:][kept]
        x = np.linspace(x[:, :-1][kept], x[:, 1:][kept], parts + 1, axis=1)
        inner = sign * envelope.at(x[:, 1:-1].ravel())[side].reshape(-1, parts - 1)
        values, load = np.column_stack([left, inner, right]), np.broadcast_to(load, kept.shape)[kept][:, None]
        if values.max() > best:
            best, best_at = values.max(), x.flat[values.argmax()]

    left, middle, right = values.T
    curve = 2 * middle - left - right
    offset = np.divide(right - left, 2 * curve, out=np.full(len(x), np.inf), where=curve > 0)
    peaks = np.abs(offset) <= 1.02
    if not peaks.any():
        return np.array([best_at])
    summits: Floats = (x[:, 1] + offset * (x[:, 2] - x[:, 1]))[peaks].clip(0.0, envelope.corners[-1])
    return summits
