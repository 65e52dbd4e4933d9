"""The greatest eigenvalues of large symmetric problems. Both methods work on blocks, and so find equal values too."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.failures import NotConverged

KRYLOV_BLOCKS = 5
_MOST_RESTARTS = 200
_SETTLED = 1e-8
_NEGLIGIBLE = 1e-9
"""The share of the greatest eigenvalue below which one is round-off."""


def block_width(size: int, count: int) -> int:
    """How many vectors are iterated together to find `count` eigenvalues."""
    return min(count + 3, size)


def restarted_krylov(
    step: Callable[[Floats], Floats],
    project: Callable[[Floats], tuple[Floats, Floats]],
    size: int,
    count: int,
    least: float,
) -> tuple[Floats, Floats]:
    """The `count` greatest μ above `least` of B x = μ A x, descending, and their vectors as columns.

    A is positive definite. `step` gives A⁻¹ B times a block, and `project` gives B and A in an orthonormal basis.
    """
    width = block_width(size, count)
    vectors, previous = np.random.default_rng(0).standard_normal((size, width)), np.zeros(width)
    for _ in range(_MOST_RESTARTS):
        blocks = [vectors]
        for _ in range(KRYLOV_BLOCKS):
            blocks.append(np.linalg.qr(step(blocks[-1]))[0])
        basis = np.linalg.qr(np.hstack(blocks))[0]
        try:
            values, mixes = linalg.eigh(*project(basis))
        except linalg.LinAlgError:
            break
        values, vectors = values[::-1][:width], basis @ mixes[:, ::-1][:, :width]
        wanted = np.flatnonzero(values[:count] > max(least, _NEGLIGIBLE * values[0]))
        if basis.shape[1] == size or (np.abs(values - previous)[wanted] <= _SETTLED * values[wanted]).all():
            return values[wanted], vectors[:, wanted]
        previous = values
    raise NotConverged("The buckling factors did not settle.")
