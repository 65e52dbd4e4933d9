"""Which groups to make stiffer so that movements keep their limits, by virtual work.

A movement is the sum over the members of ∫ n N / EA + m M / EI + t T / GIt dx, where n, m and t are the forces under a
unit load in its direction. If the forces stay as they are, each term falls as its stiffness grows. So the group that
does the most work for its mass is the one to grow.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.sections import SectionArrays

_PROPERTIES = ("A", "Iy", "Iz", "It")
_PRICE_STEP, _MOST_PRICE_STEPS = 1.1, 400
_PRUNING_PASSES = 3


class Movements(NamedTuple):
    """Some movements under the present sections, each over its limit."""

    utilizations: Floats
    work: Floats
    """(movements, 4, m): each member's part in the utilization, through its A, Iy, Iz and It."""

    @classmethod
    def join(cls, parts: Sequence["Movements"]) -> "Movements":
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def scaled(self, factor: float) -> "Movements":
        """With limits that are this many times as strict."""
        return Movements(self.utilizations * factor, self.work * factor)

    def changes(self, offer: "Offer") -> Floats:
        """(candidates, movements): what each candidate of one group would add to the utilizations."""
        properties = np.array([getattr(offer.sections, name) for name in _PROPERTIES])
        with np.errstate(all="ignore"):
            softening = np.nan_to_num(properties[:, [offer.present]] / properties - 1, nan=0.0, posinf=0.0)
        return np.asarray((self.work[:, :, offer.members].sum(axis=2) @ softening).T)

    def kept_by(self, offer: "Offer") -> Flags:
        """The candidates of one group with which all limits would be kept."""
        return np.asarray((self.utilizations + self.changes(offer) <= 1).all(axis=1))


class Offer(NamedTuple):
    """The candidates of one group."""

    members: Ints
    sections: SectionArrays
    weights: Floats
    """Of the whole group in each candidate."""
    present: int
    """The candidate with which the forces were found."""
    allowed: Flags


def virtual_work(real: Solution, virtual: Solution) -> Floats:
    """(cases, 4, m): `Movements.work`, for each case of `real` with the same case of `virtual`."""
    model, work = real.model, []
    for name, stiffness in zip(("N", "My", "Mz", "T"), (model.EA, model.EIy, model.EIz, model.GIt), strict=True):
        force = real.force(name)
        product = polynomials.multiply(force.coefficients, virtual.force(name).on(force.pieces).coefficients)
        work.append(Piecewise(force.pieces, product).areas() / stiffness)
    return np.stack(work, axis=1)


def stiffen(movements: Movements, offers: Sequence[Offer]) -> tuple[int, ...]:
    """A light choice among the allowed candidates that keeps the limits, or failing that comes near.

    Each movement gets a price, which rises while it is too great, and each group buys what is cheapest in weight
    and movement together: the Lagrange multipliers of the least weight. What that overshoots is then pruned.
    """
    width = max(len(offer.weights) for offer in offers)
    weights, changes = np.full((len(offers), width), np.inf), np.zeros((len(offers), width, len(movements.work)))
    for row, offer in enumerate(offers):
        weights[row, : len(offer.weights)] = np.where(offer.allowed, offer.weights, np.inf)
        changes[row, : len(offer.weights)] = movements.changes(offer)
    groups = np.arange(len(offers))
    prices = np.full(len(movements.work), 1e-4 * weights.min(axis=1).sum() / len(groups))
    choice = weights.argmin(axis=1)
    for _ in range(_MOST_PRICE_STEPS):
        predicted = movements.utilizations + changes[groups, choice].sum(axis=0)
        if (predicted <= 1).all():
            break
        prices[predicted > 1] *= _PRICE_STEP
        choice = (weights + changes @ prices).argmin(axis=1)
    else:
        return tuple(choice.tolist())
    for _ in range(_PRUNING_PASSES):
        savings = weights[groups, choice] - weights.min(axis=1)
        for group in np.argsort(-savings, kind="stable")[: np.count_nonzero(savings)]:
            others = predicted - changes[group, choice[group]]
            keeps = (others + changes[group] <= np.maximum(predicted, 1)).all(axis=1)
            keeps[choice[group]] = True
            choice[group] = np.where(keeps, weights[group], np.inf).argmin()
            predicted = others + changes[group, choice[group]]
    return tuple(choice.tolist())
