"""Few patterns that between them bring every effect to its extreme.

An effect needs some parts of the load on and some off, and is indifferent to the rest. Effects whose needs do not
contradict each other share a pattern.
"""

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics.arrays import Flags, Floats

Needs = NDArray[np.int8]
"""(effects, parts): 1 for a part that must act, −1 for one that must not, and 0 where either will do."""


def needs_of(contributions: Floats, slack: Floats) -> Needs:
    """From what each part adds to each effect. The least parts are left open, as far as their sum is within `slack`."""
    sizes = np.abs(contributions)
    order = sizes.argsort(axis=1)
    matters = np.empty(sizes.shape, dtype=bool)
    np.put_along_axis(matters, order, np.take_along_axis(sizes, order, axis=1).cumsum(axis=1) > slack[:, None], axis=1)
    return (np.sign(contributions) * matters).astype(np.int8)


def cover(needs: Needs, most: int | None = None) -> Flags | None:
    """(patterns, parts): which parts act, so that each row of `needs` is met by one. None if that takes over `most`."""
    needs = needs[list({row.tobytes(): index for index, row in enumerate(needs)}.values())]
    needs = needs[np.argsort(-np.count_nonzero(needs, axis=1), kind="stable")]
    patterns: list[Flags] = []
    while len(needs):
        if len(patterns) == most:
            return None
        pattern, open_ = needs[0], needs[1:]
        while len(open_ := open_[_compatible(open_, pattern) & (open_[:, pattern == 0] != 0).any(axis=1)]):
            pattern = np.where(pattern == 0, open_[0], pattern)
        pattern = np.where(pattern == 0, np.int8(-1), pattern)
        patterns.append(pattern > 0)
        needs = needs[~_compatible(needs, pattern)]
    return np.array(patterns, dtype=bool).reshape(len(patterns), needs.shape[1])


def _compatible(needs: Needs, pattern: Needs) -> Flags:
    return np.asarray((needs * pattern).min(axis=1, initial=0) >= 0)
