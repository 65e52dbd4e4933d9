"""How near a frame is to buckling by the movement of its joints, and in what shape. No check of a member sees that.

Members stay straight between their joints, so a slender one cannot hide the sway behind a mode of its own. Tension is
not counted on to steady the frame.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.one_way import CROSSED_PAIR
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.stability.chords import Chords

LEAST_SHARE = np.pi**2 / 12
"""The true buckling factor over that of the joints' movement alone is least in a cantilever, where it is this."""
_POWER_STEPS, _LEAST_POWER_STEPS, _SETTLED = 30, 8, 1e-4
_SIGN_STEPS = 10
_NO_TURN = 1e-9
_COUPLED = 0.9
"""A mode that lowers the factor to this share of either plane's own needs both planes."""
_WEAKENING, _LEAST_LEFT = 0.3, 0.02
"""A member that is free to sway with one end pinned cannot reach the first share of its Euler load."""
_TINY = 1e-150


class Modes(NamedTuple):
    """The weakest mode of each combination."""

    factors: Floats
    """α, the factor on the combination at which the joints give way."""
    turns: Floats
    """(chords, combinations), of arbitrary size."""


class Sway:
    """A frame under the `compression` of its chords: the greatest along each, (chords, combinations)."""

    def __init__(self, chords: Chords, structure: Structure, compression: Floats) -> None:
        model = structure.model
        self.one_way: Floats = np.zeros(model.member_count) if model.one_way is None else model.one_way
        if model.one_way is not None:
            engaged = replace(model, EA=np.where(model.one_way == 0, 1.0, CROSSED_PAIR) * model.EA, one_way=None)
            structure = Structure(engaged, like=structure)
        self.chords, self.structure, self.compression = chords, structure, compression
        self.weights: Floats = compression * chords.lengths[:, None]
        """The couple of each chord for a unit turn."""

    @cached_property
    def modes(self) -> Modes:
        return self._iterate(self.weights)

    @property
    def combination(self) -> int:
        """The combination with the least factor."""
        return int(self.modes.factors.argmin())

    @property
    def factor(self) -> float:
        return float(self.modes.factors.min())

    @cached_property
    def by_plane(self) -> list[Modes]:
        """The modes if the chords turned in only one of their bending planes."""
        if not self.chords.plane.any():
            return [self.modes]
        return [self._iterate(self.weights * (self.chords.plane == plane)[:, None]) for plane in range(2)]

    @cached_property
    def coupled(self) -> Flags:
        """The combinations whose mode needs both planes, as when a frame twists or its columns face different ways."""
        return np.asarray(self.modes.factors < _COUPLED * np.min([m.factors for m in self.by_plane], axis=0))

    def weakened(self, kept: Flags) -> "Sway":
        """The same with the bending stiffness that beams lose near their own Euler load, but for the chords `kept`.

        A slender column that is held at both ends does not sway, and yet no longer clamps the post on its head.
        """
        chords, model = self.chords, self.structure.model
        euler = np.pi**2 * model.by_plane(model.EIy, model.EIz) / chords.lengths[chords.of] ** 2
        shares = self.compression.max(axis=1)[chords.of] / euler * ~(kept[chords.of] | model.is_bar)
        if shares.max() < _WEAKENING:
            return self
        left = np.where(shares < _WEAKENING, 1.0, np.maximum(1 - shares, _LEAST_LEFT))
        weak = replace(model, EIy=model.EIy * left[0], EIz=model.EIz * left[-1], EIyz=None)
        return Sway(chords, Structure(weak, like=self.structure), self.compression)

    def factors_without(self, excused: Flags) -> Floats:
        """Each combination's factor if the `excused` chords, (chords, combinations), carried nothing."""
        return self._iterate(self.weights * ~excused).factors if excused.any() else self.modes.factors

    def couples(self) -> Floats:
        """(chords, 1): the P-Δ couples of the weakest mode of all, scaled to do the work 1 / α on their own turns."""
        weights, turns = (values[:, [self.combination]] for values in (self.weights, self.modes.turns))
        return np.asarray(weights * turns / max(np.sqrt((weights * turns**2).sum()), _TINY))

    def shape(self) -> Floats:
        """(n, 3): the nodes' movement in the weakest mode of all, of which the greatest is 1."""
        moved = self.structure.assembly.to_components(self.chords.movement(self.structure, self.couples()))[0, :, :3]
        return np.asarray(moved / max(np.linalg.norm(moved, axis=1).max(), _TINY))

    def weak_ways(self, combinations: Ints) -> tuple[Ints, Floats]:
        """The ways in which these combinations make the chords turn: the combination of each, and (chords, ways).

        There is one way for each plane, and one more where the planes are coupled. Every compressed chord turns by 1.
        """
        ways = [
            (combinations, self._senses(combinations, modes, (self.chords.plane == plane)[:, None]))
            for plane, modes in enumerate(self.by_plane)
        ]
        if len(both := combinations[self.coupled[combinations]]):
            ways.append((both, self._senses(both, self.modes, np.array(True))))
        rows, senses = np.concatenate([rows for rows, _ in ways]), np.hstack([senses for _, senses in ways])
        turning = senses.any(axis=0)
        return rows[turning], senses[:, turning]

    def _iterate(self, weights: Floats) -> Modes:
        """Power iteration on the P-Δ forces, of which EN 1993-1-1 (5.2) is the first step."""
        turns = np.random.default_rng(0).standard_normal((len(weights), 1)).repeat(weights.shape[1], axis=1)
        sizes, moving = _norm(weights, turns), np.flatnonzero(weights.any(axis=0))
        for step in range(_POWER_STEPS if len(moving) else 0):
            last, some = sizes[moving], weights[:, moving]
            turns[:, moving] = self.chords.turns(self.structure, some * turns[:, moving] / np.maximum(last, _TINY))
            sizes[moving] = _norm(some, turns[:, moving])
            if step >= _LEAST_POWER_STEPS and not len(moving := moving[sizes[moving] > (1 + _SETTLED) * last]):
                break
        return Modes(1 / np.maximum(sizes, _TINY), turns)

    def _senses(self, combinations: Ints, modes: Modes, turning: Flags) -> Floats:
        """The same iteration with each turn brought to 1, so that every part finds its own weakest shape at once."""
        weights = self.weights[:, combinations] * turning
        senses = self._unit(modes.turns[:, combinations] * (weights > 0))
        for _ in range(_SIGN_STEPS):
            turns = self.chords.turns(self.structure, weights * senses) * (weights > 0)
            last, senses = senses, self._unit(turns * (np.abs(turns) > _NO_TURN * np.abs(turns).max(axis=0)))
            if np.abs(senses - last).max(initial=0.0) < 0.01:
                break
        return senses

    def _unit(self, turns: Floats) -> Floats:
        """Each turn over the resultant of its member's turns in both planes: in one plane, its sign."""
        resultants = self.chords.greatest(np.hypot.reduce(np.abs(turns[self.chords.of]), axis=0))
        return np.asarray(turns / np.where(resultants > 0, resultants, 1.0))


def _norm(weights: Floats, turns: Floats) -> Floats:
    return np.asarray(np.sqrt((weights * turns**2).sum(axis=0)))
