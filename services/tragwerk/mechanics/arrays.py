"""The array types of the engine."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def add_at(target: Floats, index: Any, values: ArrayLike) -> None:
    """`target[index] += values`, with repeated indices adding up."""
    np.add.at(target, index, values)


def ranges(counts: Ints) -> tuple[Ints, Ints]:
    """Each item's group and its rank within it, for groups of the given sizes laid end to end."""
    group = np.arange(len(counts)).repeat(counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]
