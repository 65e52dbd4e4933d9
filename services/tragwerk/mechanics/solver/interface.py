"""What every method of factorisation takes, returns and raises."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class ElementMatrix:
    """A symmetric matrix: the sum of element blocks and a diagonal."""

    size: int
    """The number of unknowns; may be 0."""
    freedoms: Indices
    """The unknown's number of each nodal freedom, or -1 if it is held; numbered node by node.

    Shape: (nodes, d).
    """
    ends: Indices
    """Each element's two nodes. Shape: (m, 2)."""
    blocks: Floats
    """The elements' symmetric matrices, over the start node's freedoms and then the end's. Shape: (m, 2d, 2d)."""
    diagonal: Floats
    """What is added to the diagonal. Shape: (size,)."""
    coordinates: Floats
    """The nodes' places, which only guide the ordering, and may coincide. Shape: (nodes, 3)."""


class NotPositiveDefinite(Exception):
    """A pivot was zero, negative or not finite."""


class TooLarge(Exception):
    """The factor, with its workspace, would hold `numbers` numbers, which is more than allowed."""

    def __init__(self, numbers: int) -> None:
        super().__init__(numbers)
        self.numbers = numbers


class Factor(Protocol):
    """A factorised matrix."""

    def solve(self, loads: Floats) -> Floats:
        """Solve for each column of `loads`, (size, k), which is left unchanged."""


class Method(Protocol):
    """One way to factorise the matrices of one topology."""

    def factorize(self, blocks: Floats, diagonal: Floats) -> Factor:
        """Assemble and factorise, leaving the arguments unchanged."""


def add_up(slots: Indices, values: Floats, length: int) -> Floats:
    """A vector of `length` that holds the sum of the values sent to each slot; slot `length` discards its values."""
    return np.bincount(slots, values.ravel(), length + 1)[:length].astype(np.float64, copy=False)


def require_positive(info: int, pivots: Floats) -> None:
    """Check the outcome of a LAPACK factorisation, which by itself lets NaN and infinity pass."""
    if info or not math.isfinite(pivots.sum()):
        raise NotPositiveDefinite
