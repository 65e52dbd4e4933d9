"""The forces in members that hold the joints, where the sway factor is too high to call for them.

A high factor shows that a brace is stiff enough, and not that it is strong enough. And a bar has no reserve for the
tenth that a first-order analysis leaves out: it yields or buckles, and the frame falls. So two further kinds of state
are estimated linearly, and solved for the members whose normal force they raise by a share of its strength.
"""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.one_way import CROSSED_PAIR
from tragwerk.sizing.stability.method import StabilityMethod
from tragwerk.sizing.stability.resistances import Resistances

_BY_KINKS, _BY_SWAY = 0.1, 0.03
"""The shares. A kink at every joint, each the worst way, is the less likely."""
_MAINLY_BRACING = 0.25
"""Kinks count where they add this share of a member's greatest force. A truss's loaded web members go without."""
_STIFF_IN_LEAN, _STIFF = 100.0, 40.0
"""No lean, and no other shape, counts whose sway factor is higher, with the tension that steadies it."""
_GREATEST_AMPLIFICATION = 2.0


class Imperfections(NamedTuple):
    """Initial shapes, each of which acts both ways."""

    combinations: Ints
    turns: Floats
    """(chords, shapes)."""
    takes: Flags
    """(shapes, m): the members that are checked with each."""

    def both_ways(self) -> "Imperfections":
        """Each shape, and then each reversed."""
        turns = np.hstack([self.turns, -self.turns])
        return Imperfections(np.tile(self.combinations, 2), turns, np.tile(self.takes, (2, 1)))


class Bracing:
    """Estimates for some `combinations`, which are the last axis of forces (…, m, :) and of shapes (…, chords, :)."""

    def __init__(self, method: StabilityMethod, resistances: Resistances, combinations: Ints) -> None:
        self._method, self._resistances, self._combinations = method, resistances, combinations
        self._chords = chords = method.sway.chords
        self._weights = method.sway.weights[:, combinations]
        self._couples = -method.chord_forces[:, combinations] * chords.lengths[:, None]
        self._first = method.member_forces[:, combinations]
        angles = method.sway_imperfections[:, combinations]
        self._angle = np.where(angles.any(axis=0), angles.max(axis=0), method.rules.sway_imperfection)
        self._leans = np.array([chords.sheared(axis)[:, None] * self._angle for axis in range(len(angles))])
        self._lean_effects = self._effects(self._leans)
        self._by_leans = (np.abs(self._lean_effects[0]) * (angles > 0)[:, None]).max(axis=0)

    def kinked(self) -> Imperfections:
        """Compressed members that continue each other turn alternately, so the joint between pushes with 2 N φ.

        That is the restraint force of EN 1993-1-1, 5.3.3(4), and of AISC 360's Appendix 6.
        """
        chords, planes = self._chords, np.arange(len(self._leans))[:, None, None]
        kinks = chords.zigzag[:, None] * (chords.plane[:, None] == planes) * (self._couples > 0) * self._angle
        forces = np.abs(self._effects(kinks)[0])
        mainly = forces > _MAINLY_BRACING * np.abs(self._method.member_forces).max(axis=1, keepdims=True)
        return self._taken(kinks, self._gain(self._first, self._by_leans, self._first, forces) * mainly, _BY_KINKS)

    def swayed(self) -> Imperfections:
        """For a second-order analysis with flattening: the leans, the weakest mode, and the deflected shape."""
        method, some, scale = self._method, self._combinations, self._method.rules.load_scale
        moved = method.turns[:, some]
        shapes = np.array(
            [self._as_imperfection(method.sway.modes.turns[:, some]), self._as_imperfection(moved), moved]
        )
        forces, softness = (
            np.concatenate(each) for each in zip(self._lean_effects, self._effects(shapes), strict=True)
        )
        amplification = 1 / (1 - np.minimum(scale / method.factors[some], 1 - 1 / _GREATEST_AMPLIFICATION))
        second = self._first + amplification * scale * forces[-1]
        checked, spread = (
            (second, amplification * self._by_leans) if method.second_order else (self._first, self._by_leans)
        )
        stiff = np.array([*[_STIFF_IN_LEAN] * len(self._leans), _STIFF, _STIFF])[:, None]
        counts = (scale * softness[:-1] > 1 / stiff) & ~np.isin(some, method.bowed)
        gain = self._gain(checked, spread, second, amplification * np.abs(forces[:-1])) * counts[:, None]
        taken = self._taken(np.concatenate([self._leans, shapes[:-1]]), gain, _BY_SWAY)
        # What strains a tie further also bends the members that it holds.
        model = method.sway.structure.model
        joints = np.zeros((len(taken.takes), model.node_count), dtype=bool)
        shape, member = np.nonzero(taken.takes)
        joints[shape[:, None], model.ends[member]] = True
        return taken._replace(takes=np.asarray(joints[:, model.ends].any(axis=2)))

    def _as_imperfection(self, turns: Floats) -> Floats:
        """Scaled so that the compressed chords which turn most do so by about the sway imperfection."""
        scale = _ratio((self._weights * np.abs(turns)).sum(axis=0), (self._weights * turns**2).sum(axis=0))
        return np.asarray(np.clip(turns * scale, -2, 2) * self._angle)

    def _effects(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The normal forces that the P-Δ forces of these shapes cause, and for each an estimate of 1 / α.

        That is Rayleigh's, times the share of the compression's work that tension does not cancel.
        """
        sway, couples = self._method.sway, np.hstack(list(self._couples * shapes))
        solution = self._chords.solve(sway.structure, couples)
        # A one-way member takes its slack partner's share too.
        forces = solution.end_forces[0, :, 3] / np.where(sway.one_way == 0, 1.0, CROSSED_PAIR)[:, None]
        work = (couples * self._chords.turns_of(solution)).sum(axis=0).reshape(len(shapes), -1)
        driving, net = ((couples * shapes**2).sum(axis=1) for couples in (self._weights, self._couples))
        softness = _ratio(work, driving) * _ratio(net, driving)
        return np.asarray(forces.reshape(len(forces), len(shapes), -1).swapaxes(0, 1)), softness

    def _gain(self, checked: Floats, checked_range: Floats, further: Floats, further_range: Floats) -> Floats:
        """By what share of a member's strength the `further` forces go beyond the `checked` ones, each ± its range."""
        gains = []
        for sense, strength in ((1, self._resistances.tension), (-1, self._resistances.compression)):
            beyond = sense * further + further_range - np.maximum(sense * checked + checked_range, 0.0)
            gains.append(beyond / strength[:, None] * (self._method.sway.one_way != -sense)[:, None])
        return np.asarray(np.maximum(*gains))

    def _taken(self, shapes: Floats, gain: Floats, share: float) -> Imperfections:
        """Each member takes the shape that is worst for it."""
        takes = (gain > share) & (np.arange(len(gain))[:, None, None] == gain.argmax(axis=0))
        shape, column = np.nonzero(takes.any(axis=1))
        return Imperfections(self._combinations[column], shapes[shape, :, column].T, takes[shape, :, column])


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.asarray(np.divide(part, whole, out=np.zeros_like(whole), where=whole > 0))
