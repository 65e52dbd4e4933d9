"""Few patterns that between them bring every effect to its greatest value.

An effect needs some parts of the load on and some off, and is indifferent to the rest. Effects whose needs do not
contradict each other share a pattern.
"""

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics.arrays import Flags, Floats

Needs = NDArray[np.int8]
"""(effects, parts): 1 for a part that must act, −1 for one that must not, and 0 where either will do."""


def cover(contributions: Floats, slack: Floats, most: int | None = None) -> Flags | None:
    """(patterns, parts): which parts act, so that each effect comes within its `slack` of its greatest value in one.

    `contributions` is what each part adds to each effect, as (effects, parts). None if it takes over `most` patterns.
    """
    needs, enough = _needs(contributions, slack), contributions.clip(min=0).sum(axis=1) - slack
    left = np.argsort(-np.count_nonzero(needs, axis=1), kind="stable")
    patterns: list[Flags] = []
    while len(left):
        if len(patterns) == most:
            return None
        pattern, others = needs[left[0]], needs[left[1:]]
        while len(others := others[_could_join(others, pattern)]):
            pattern = np.where(pattern == 0, others[0], pattern)
        patterns.append(pattern > 0)
        left = left[1:][contributions[left[1:]] @ patterns[-1] < enough[left[1:]]]
    return np.array(patterns, dtype=bool).reshape(len(patterns), needs.shape[1])


def _needs(contributions: Floats, slack: Floats) -> Needs:
    """The least parts are left open, as far as their sum is within the slack."""
    sizes = np.abs(contributions)
    order = sizes.argsort(axis=1)
    matters = np.empty(sizes.shape, dtype=bool)
    np.put_along_axis(matters, order, np.take_along_axis(sizes, order, axis=1).cumsum(axis=1) > slack[:, None], axis=1)
    return (np.sign(contributions) * matters).astype(np.int8)


def _could_join(needs: Needs, pattern: Needs) -> Flags:
    """Which needs do not contradict the pattern, and are not yet met by it."""
    return np.asarray(((needs * pattern).min(axis=1, initial=0) >= 0) & (needs[:, pattern == 0] != 0).any(axis=1))
