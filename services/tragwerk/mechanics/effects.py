"""Load effects: reactions, displacements, member forces, and weighted sums of them such as a stress."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import FORCES, RX, UZ, BarModel
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure

CaseT = TypeVar("CaseT")
_ROUND_OFF = 2e-10
"""Below this share of the greatest of its kind, an effect is zero."""
_NUMBERS_AT_ONCE = 100_000


class Effect(NamedTuple):
    """A global component at the node `place`, or a local force of the member `place`; components count from 0 to 5.

    A force's cut is `at` from the member's start; at either end it lies just inside.
    """

    kind: Literal["reaction", "displacement", "force"]
    place: int
    component: int
    at: float = 0.0


Term = tuple[Effect, float]
"""An effect, and its factor in a sum."""


def member_force(member: int, name: str, at: float = 0.0) -> Effect:
    """The force `name`, one of `N` … `Mz`, at the distance `at` from a member's start."""
    return Effect("force", member, FORCES.index(name), at)


def deflection(node: int, factor: float = 1.0) -> Term:
    """A node's downward movement, times `factor`."""
    return Effect("displacement", node, UZ), -factor


class LoadEffects:
    """Quantities that are linear in the loads. Each is a sum of terms: an edge stress is N / A + My / Wy.

    They belong to a model's numbering, and not to its stiffness. The arrays run over all terms, in order of `row`,
    which is the quantity that a term belongs to.
    """

    def __init__(self, sums: Sequence[Sequence[Term]]) -> None:
        self.sums = tuple(sums)
        terms = [(row, factor, *effect) for row, terms in enumerate(sums) for effect, factor in terms]
        self.row, self.factor, self.kind, self.place, self.component, self.at = map(np.array, zip(*terms, strict=True))

    @classmethod
    def of(cls, effects: Iterable[Effect]) -> "LoadEffects":
        """Each effect by itself."""
        return cls([[(effect, 1.0)] for effect in effects])

    def __len__(self) -> int:
        return len(self.sums)

    def take(self, rows: Ints | range) -> "LoadEffects":
        """The quantities `rows`, in that order."""
        return LoadEffects([self.sums[row] for row in rows])

    def read(self, solution: Solution) -> Floats:
        """Each quantity's value in each load case, with round-off made zero. Shape: (quantities, cases)."""
        values, noise = self.read_with_round_off(solution)
        return values * (np.abs(values) > noise)

    def read_with_round_off(self, solution: Solution) -> tuple[Floats, Floats]:
        """The values as they are computed, and the size below which each is round-off."""
        terms = np.empty((len(self.row), solution.loads.case_count))
        for kind, field in (("reaction", "reactions"), ("displacement", "displacements")):
            if (chosen := self.kind == kind).any():
                terms[chosen] = getattr(solution, field)[:, self.place[chosen], self.component[chosen]].T
        for component in np.unique(self.component[self.kind == "force"]).tolist():
            chosen = (self.kind == "force") & (self.component == component)
            terms[chosen] = solution.force(FORCES[component]).at(self.place[chosen], self.at[chosen]).T
        force = np.abs(solution.end_forces[0][:, [0, 1, 3, 4]]).max(axis=(0, 1))
        movement = np.abs(solution.displacements[..., :RX]).max(axis=(1, 2))
        return self._factors @ terms, self.round_off(solution.model, force, movement)

    def under(
        self, structure: Structure, cases: Sequence[CaseT], loads_of: Callable[[BarModel, Sequence[CaseT]], Loads]
    ) -> Floats:
        """Each quantity's value in each of many load cases, which are solved a few at a time.

        `loads_of` builds the loads of some of the `cases`. Shape: (quantities, cases).
        """
        model = structure.model
        model.allow(len(cases) * max(len(self), model.member_count))
        values = np.empty((len(self), len(cases)))
        # Loads on members cut them for all cases of a solve, so few share one.
        at_once = int(np.clip(_NUMBERS_AT_ONCE // model.member_count, 1, 128))
        for first in range(0, len(cases), at_once):
            some = slice(first, first + at_once)
            values[:, some] = self.read(structure.solve(loads_of(model, cases[some])))
        return values

    def round_off(self, model: BarModel, force: Floats, movement: Floats) -> Floats:
        """The size below which a value is round-off, from each case's greatest member force and nodal movement.

        Shape: (quantities, cases).
        """
        if np.isinf(model.EA).any() and not model.is_bar.all():
            # Where rigid members hold every node still, the measure is the bending of one beam.
            movement = np.maximum(movement, force * (model.lengths**3 / (48 * model.EIy))[~model.is_bar].min())
        arm = np.where(self.component >= RX, np.median(model.lengths), 1.0)
        moves, size = self.kind == "displacement", np.abs(self.factor)
        per_force, per_movement = (np.bincount(self.row, size * weight) for weight in (~moves * arm, moves / arm))
        noise: Floats = _ROUND_OFF * (np.outer(per_force, force) + np.outer(per_movement, movement))
        return noise

    @cached_property
    def _factors(self) -> sparse.csr_array:
        return sparse.csr_array((self.factor, (self.row, np.arange(len(self.row)))))
