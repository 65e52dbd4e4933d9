"""Loads that either act or do not: which of them give an effect its greatest and its least value."""

from collections.abc import Sequence

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import EQUAL_VALUES

SIGNS = (1, -1)
"""Towards the greatest value, and towards the least. A first axis of length 2 has this order."""


def adverse_cases(values: Floats, groups: Sequence[Sequence[int]] | None = None) -> Flags:
    """The load cases that act for each effect's extremes, from their `values` of shape (effects, cases).

    Of each group only the worst case acts, if it does harm, and of equally bad ones the first. A case in no group
    never acts. Without `groups`, every case is on or off by itself. Shape: (2, effects, cases).
    """
    if groups is None:
        return np.array([values > 0, values < 0])
    acting = np.zeros((2, *values.shape), dtype=bool)
    for group in map(np.array, groups):
        harm = np.array([sign * values[:, group] for sign in SIGNS])
        worst = harm.max(axis=-1, keepdims=True)
        first: Ints = (harm >= worst * (1 - EQUAL_VALUES)).argmax(axis=-1, keepdims=True)
        np.put_along_axis(acting, group[first], worst > 0, axis=-1)
    return acting


def acting_total(values: Floats, acting: Flags) -> Floats:
    """What the `acting` cases add to each effect at most and at least. Shape: (2, effects)."""
    return np.array([values.sum(axis=1, where=side) for side in acting])
