"""Counter-diagonals, by the classical rule that one diagonal of a panel acts at a time.

A panel with both diagonals has one state of self-stress, confined to its six bars. Wherever the main diagonal would
take the forbidden sign, just enough of that state is added to bring it to zero. Panels do not interact, so a load
state needs no iteration; but states do not superpose, so envelopes are searched over whole load patterns.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from math import prod

import numpy as np
from scipy import sparse

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.moving.patterns import SIGNS
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.trusses.actions import Action, Actions
from tragwerk.trusses.effects import LayoutEffects
from tragwerk.trusses.envelopes import Envelopes, Superposition
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.response import LiveStretch
from tragwerk.wire.context import Context

_NUMBERS_AT_ONCE = 200_000
_EXHAUSTIVE_NUMBERS = 4_000_000
"""Up to this much work, which takes some 50 ms, every live pattern is tried."""
_INCOMPLETE = (
    "This truss has too many patterns of 'live' to try them all, so they were unbroken runs of nodes and all but such "
    "a run. A scattered pattern may relieve a vertical beside a crossed panel a little more."
)


class Counters:
    """Turns the effects of the truss without counters into those of the truss with them.

    The rows of `effects` are the main bars, then other effects. Those of a result have the counters after these.
    `braced` is the layout with its counters last, and `sign` is 1 where diagonals carry only tension. The rows
    `deflections`, if there are any, need the `flexibility` L / EA of all its bars.
    """

    def __init__(
        self, effects: LayoutEffects, braced: Layout, diagonals: Ints, sign: int, deflections: Ints, flexibility: Floats
    ) -> None:
        self.effects, self.diagonals, self.sign, self.deflections = effects, diagonals, sign, deflections
        self.bars = len(effects.layout.members)
        counters = slice(self.bars, None)
        pulls = [
            Action({start: (x, z), end: (-x, -z)})
            for (start, end), (x, z) in zip(braced.ends[counters].tolist(), braced.directions[counters], strict=True)
        ]
        unit = effects.under_actions(pulls)
        self._self_stress = sparse.csr_array(unit[: self.bars])
        self._in_diagonal = unit[diagonals, np.arange(len(diagonals))][:, None]
        self._pull_deflections = unit[deflections]
        self.rows = np.concatenate([np.unique(self._self_stress.nonzero()[0]), deflections]).astype(np.intp)
        """The effects that counters change."""
        self._local = self._self_stress[self.rows[self.rows < self.bars]]
        self._own_diagonal = self.rows.searchsorted(diagonals)
        self._flexibility = flexibility

    def resolve(self, linear: Floats) -> Floats:
        """(rows and counters, states), from the effects `rows` of the truss without counters."""
        local = len(self.rows) - len(self.deflections)
        diagonal = linear[self._own_diagonal]
        slack = self.sign * diagonal < -EQUAL_VALUES * np.abs(linear[:local]).max(axis=0)
        counter = np.where(slack, -diagonal / self._in_diagonal, 0.0)
        forces = linear[:local] + self._local @ counter
        own = forces[self._own_diagonal]
        forces[self._own_diagonal] = np.where(~slack & (self.sign * own > 0), own, 0.0)
        if not len(self.deflections):
            return np.vstack([forces, counter])
        # The gap at a slack diagonal is what lets the other five bars of its panel fit together.
        stretch = self._local.T @ (self._flexibility[self.rows[:local], None] * forces)
        gap = -(stretch + self._flexibility[self.bars :, None] * counter) / self._in_diagonal * slack
        moved = linear[local:] + self._pull_deflections @ counter + self._gap_deflections @ gap
        return np.vstack([forces, moved, counter])

    def in_state(self, linear: Floats) -> Floats:
        """(all effects and counters, states), from all effects of the truss without counters."""
        values = np.vstack([linear, np.zeros((len(self.diagonals), linear.shape[1]))])
        values[self.changed] = self.resolve(linear[self.rows])
        return values

    def envelopes(self, linear: Superposition, actions: Actions, context: Context) -> Envelopes:
        """Those of `linear`, with the changed effects searched anew and the counters appended."""
        states = np.column_stack([np.zeros(len(linear.dead)), linear.full, linear.cases])
        values = self.in_state(linear.dead[:, None] + states)
        dead, changes = values[:, 0], _without_round_off(values[:, 1:] - values[:, :1], values)
        padding = ((0, 0), (0, len(self.diagonals)))
        change = np.pad(linear.change, padding)
        acting, on = (np.pad(flags, (*padding, (0, 0))) for flags in (linear.acting, linear.on))

        choices = _choices(actions.groups, len(actions.cases), context)
        bases = linear.dead[self.rows, None] + linear.cases[self.rows] @ choices.T
        extremes, choice, on[:, self.changed] = self.search(bases, linear.point_effects[self.rows], context)
        change[:, self.changed] = _without_round_off((extremes - dead[self.changed]).T, extremes.T).T
        acting[:, self.changed] = choices[choice]
        nowhere: list[list[list[LiveStretch]]] = [[[] for _ in dead] for _ in SIGNS]
        return Envelopes(dead, changes[:, 0], changes[:, 1:], change, acting, on, nowhere, None)

    def search(self, bases: Floats, point_effects: Floats, context: Context) -> tuple[Floats, Ints, Flags]:
        """The extremes over the columns of `bases` and all live patterns; and the column and loaded nodes of each.

        `point_effects` has a column for each node of the chord, from left to right. Of equal states the one with the
        fewest cases, and then the first of `_patterns`, is reported.
        """
        loaded = point_effects.any(axis=0)
        shares, count = point_effects[:, loaded], len(self.changed)
        context.limits.require("work", bases.shape[1] * self.work(shares.shape[1]), "/truss/counters")
        exhaustive = (bases.shape[1] * count) << shares.shape[1] <= _EXHAUSTIVE_NUMBERS
        patterns = _patterns(shares.shape[1], exhaustive=exhaustive)
        if len(patterns) < 2 ** shares.shape[1]:
            context.warn("patterns-incomplete", _INCOMPLETE)
        size = np.abs(bases).max(axis=1) + np.abs(shares).sum(axis=1)
        tolerance = EQUAL_VALUES * np.append(size, size[self._own_diagonal])

        best, state = np.full((2, count), -np.inf), np.zeros((2, count), dtype=np.intp)
        total, at_once = len(patterns) * bases.shape[1], max(_NUMBERS_AT_ONCE // count, 1)
        for start in range(0, total, at_once):
            base, pattern = np.divmod(np.arange(start, min(start + at_once, total)), len(patterns))
            values = self.resolve(bases[:, base] + shares @ patterns[pattern].T)
            for side, sign in enumerate(SIGNS):
                harm = sign * values
                worst = (harm >= (harm.max(axis=1) - tolerance)[:, None]).argmax(axis=1)
                found = harm[np.arange(count), worst]
                better = found > best[side] + tolerance
                best[side, better], state[side, better] = found[better], start + worst[better]

        base, pattern = np.divmod(state, len(patterns))
        on = np.zeros((2, count, point_effects.shape[1]), dtype=bool)
        on[..., loaded] = patterns[pattern]
        felt = (point_effects != 0) | point_effects[self._own_diagonal].any(axis=0)
        return best * np.array(SIGNS)[:, None], base, on & np.vstack([felt, felt[self._own_diagonal]])

    def work(self, nodes: int) -> int:
        """The numbers that a search over the live patterns of so many nodes goes through."""
        return len(self.changed) * (nodes**2 + 1)

    @cached_property
    def _gap_deflections(self) -> Floats:
        """The deflections per lengthening of each diagonal: a slack one lets its panel distort."""
        structure, count = self.effects.structure, len(self.diagonals)
        loads = LoadSet(structure.model, count)
        loads.strain(np.arange(count), self.diagonals, 1 / structure.model.lengths[self.diagonals])
        return self.effects.read(structure.solve(loads.build()))[self.deflections]

    @property
    def changed(self) -> Ints:
        """Where `rows` and the counters stand among all effects."""
        return np.append(self.rows, len(self.effects) + np.arange(len(self.diagonals)))


def _choices(groups: Sequence[Sequence[int]], count: int, context: Context) -> Flags:
    """(choices, cases): every way in which the cases can act together, the smallest first."""
    context.limits.require("load_cases", prod(len(group) + 1 for group in groups), "/cases")
    chosen = [[case for case in choice if case >= 0] for choice in product(*([-1, *group] for group in groups))]
    flags = np.zeros((len(chosen), count), dtype=bool)
    for row, cases in enumerate(sorted(chosen, key=lambda cases: (len(cases), cases))):
        flags[row, cases] = True
    return flags


def _patterns(nodes: int, *, exhaustive: bool) -> Flags:
    """(patterns, nodes): no node, each unbroken run and all but each inner run, the smallest first; then the rest."""
    first, stop = np.triu_indices(nodes + 1, 1)
    inner = (first > 0) & (stop < nodes)
    inverted = np.repeat([False, True], [len(first) + 1, int(inner.sum())])
    first, stop = (np.concatenate([[0], ends, ends[inner]]) for ends in (first, stop))
    node = np.arange(nodes)
    runs = _smallest_first(((first[:, None] <= node) & (node < stop[:, None])) != inverted[:, None])
    if not exhaustive:
        return runs
    scattered = np.delete(np.arange(1 << nodes), runs @ (1 << node))
    return np.vstack([runs, _smallest_first(scattered[:, None] & (1 << node) > 0)])


def _smallest_first(patterns: Flags) -> Flags:
    return patterns[np.argsort(patterns.sum(axis=1), kind="stable")]


def _without_round_off(differences: Floats, values: Floats) -> Floats:
    cleaned: Floats = differences * (np.abs(differences) > 1e-11 * np.abs(values).max(axis=1, keepdims=True))
    return cleaned
