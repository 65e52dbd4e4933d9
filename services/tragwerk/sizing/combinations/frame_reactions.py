"""A frame's reactions to first order: under each load case, and at their extremes over a set of combinations."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.influence import unit_actions
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.nonlinear import first_order
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.combinations.effects import solve_each_case
from tragwerk.sizing.combinations.patterns import PatternedCombinations

_SIGNS = np.array([1.0, -1.0])
_ROUND_OFF = 1e-9
_NUMBERS_AT_ONCE = 2_000_000


class ExtremeReactions(NamedTuple):
    """The greatest and the least value of each component of each support's reaction."""

    together: Floats
    """(2, supports, 6, 6): the whole reaction in the state in which each has its extreme."""
    names: list[str]
    """The combination of each of these states, in the order of the first three axes."""


def extremes_of_states(reactions: Floats, names: list[str], arm: float) -> ExtremeReactions:
    """From (states, supports, 6) and each state's combination. Of equal states the first governs."""
    signed = _SIGNS[:, None, None, None] * _cleaned(reactions, arm)
    state = (signed >= signed.max(axis=1, keepdims=True) - _noise(reactions, arm)).argmax(axis=1)
    together = signed[0, state, np.arange(reactions.shape[1])[:, None]]
    return ExtremeReactions(together, [names[index] for index in state.ravel().tolist()])


class FirstOrderReactions:
    """With one-way members, superposition only chooses the combinations, which are then solved one by one."""

    def __init__(self, structure: Structure, loads: Loads, supported: Ints) -> None:
        self._structure, self._loads, self._supported = structure, loads, supported
        self._arm = structure.model.size
        self._linear = solve_each_case(structure, loads).reactions[:, supported]
        self._solved: dict[bytes, Floats | None] = {}

    def under(self, factors: Floats) -> Floats | None:
        """(supports, 6); None if the structure cannot stand under these loads."""
        if self._structure.model.one_way is None:
            return _cleaned(np.tensordot(factors, self._linear, 1), self._arm)
        if (key := factors.tobytes()) not in self._solved:
            try:
                solution = first_order(self._structure, self._loads.combined(factors[None])).solution
                self._solved[key] = _cleaned(solution.reactions[0, self._supported], self._arm)
            except (Unstable, NotConverged):
                self._solved[key] = None
        return self._solved[key]

    def extremes(self, combinations: PatternedCombinations, spread: Floats | None = None) -> ExtremeReactions | None:
        """With `spread`, as `spread_of` gives it. None if the structure cannot stand under one that governs."""
        linear = _cleaned(self._linear, self._arm)
        cases, supports, _ = linear.shape
        own = 0.0 if spread is None else np.diagonal(spread, axis1=2, axis2=3)
        values = np.stack([sign * linear + own for sign in _SIGNS], axis=1).reshape(cases, -1)
        rows, factors = combinations.worst(values)
        states: dict[tuple[int, bytes], tuple[str, Floats | None]] = {}
        whole, names = [], []
        for index, (row, acting) in enumerate(zip(rows.tolist(), factors, strict=True)):
            if (key := (row, acting.tobytes())) not in states:
                states[key] = combinations.name(row, acting), self.under(acting)
            name, reactions = states[key]
            if reactions is None:
                return None
            whole.append(reactions[index // 6 % supports])
            names.append(name)
        together: Floats = np.reshape(whole, (2, supports, 6, 6))
        if spread is not None:
            added = np.einsum("esjc,csjk->esjk", factors.reshape(2, supports, 6, cases), spread)
            together = _cleaned(together + _SIGNS[:, None, None, None] * added, self._arm)
        return ExtremeReactions(together, names)

    def spread_of(self, permanent: Flags, span_of: Ints, share: float) -> Floats:
        """(cases, supports, 6, 6): what a reaction gains where the load of each span changes by `share`, up or down,
        so that one component grows. A load at a node counts alone, and so does a case's movement of supports.

        By reciprocity, a span's part in a reaction is the work of its loads when that support is moved.
        """
        structure, model, cases = self._structure, self._structure.model, np.flatnonzero(permanent)
        spread = np.zeros((*self._linear.shape, 6))
        loads = self._loads.take(cases)
        _, held = structure.elements.fixed_end_forces(loads)
        order = np.argsort(span_of, kind="stable")
        firsts = np.flatnonzero(np.diff(span_of[order], prepend=-1))
        at_once = max(1, _NUMBERS_AT_ONCE // (6 * model.member_count * (12 + len(cases))))
        for first in range(0, len(self._supported) if len(cases) else 0, at_once):
            some = slice(first, first + at_once)
            nodes, freedoms = self._supported[some].tolist(), model.freedoms
            effects = LoadEffects.of(Effect("reaction", node, freedom) for node in nodes for freedom in freedoms)
            moved = structure.solve(unit_actions(model, effects))
            at_members = structure.assembly.at_members(moved.movement)
            by_member = -np.einsum("gmic,gmie->mce", held, at_members, optimize=True)
            by_node = np.einsum("cni,eni->nce", loads.nodal, moved.displacements, optimize=True)
            # The load across a bar is at its nodes already. That along it joins it there, or they would vary apart.
            by_member[model.is_bar] = 0.0
            for side, end in enumerate((slice(0, 3), slice(3, 6))):
                work = -np.einsum("gmic,gmie->mce", held[:, model.is_bar, end], at_members[:, model.is_bar, end])
                np.add.at(by_node, model.ends[model.is_bar, side], work)
            parts = np.concatenate([np.add.reduceat(by_member[order], firsts), by_node])
            parts = parts.reshape(len(parts), len(cases), len(nodes), len(freedoms))
            rest = self._linear[cases, some][..., freedoms] - parts.sum(axis=0)
            parts = np.concatenate([parts, rest[None]])
            senses = np.sign(parts) * (np.abs(parts) > _noise(self._linear[cases], self._arm)[freedoms])
            places = np.ix_(cases, np.arange(first, first + len(nodes)), freedoms, freedoms)
            spread[places] = share * np.einsum("pcsj,pcsk->csjk", senses, parts)
        return spread


def _noise(reactions: Floats, arm: float) -> Floats:
    """(6,): the size of round-off in each component. `arm` makes couples comparable with forces."""
    arms = np.repeat([1.0, arm], 3)
    return np.asarray(_ROUND_OFF * np.abs(reactions / arms).max(initial=0.0) * arms)


def _cleaned(reactions: Floats, arm: float) -> Floats:
    return np.where(np.abs(reactions) > _noise(reactions, arm), reactions, 0.0)
