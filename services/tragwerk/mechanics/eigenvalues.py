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
_LARGEST_DENSE, _MOST_LANCZOS_BLOCKS = 120, 100
_NARROW_BLOCK, _ALIKE = 5, 0.98
_RESIDUAL, _RESIDUAL_OF_A_CLUSTER = 1e-4, 1e-3
_ROUND_OFF, _LEAST_LANCZOS_VALUE = 1e-14, 1e-12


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


def block_lanczos(
    apply: Callable[[Floats], Floats], size: int, count: int, least: float, allow: Callable[[int], None]
) -> tuple[Floats, Floats]:
    """The `count` greatest eigenvalues above `least` of a symmetric matrix, descending, and their vectors as columns.

    `apply` multiplies the matrix by a block, once for each vector of the basis, which is kept orthogonal in full.
    `allow` is told how many numbers the basis is about to hold.
    """
    width = size if size <= _LARGEST_DENSE else block_width(size, count)
    if _NARROW_BLOCK < width < size:
        # A narrow block needs fewer products, but finds no more equal values than it is wide.
        values, vectors = _lanczos(apply, size, _NARROW_BLOCK, count, least, allow)
        if not (values[_NARROW_BLOCK - 1 :] > _ALIKE * values[: 1 - _NARROW_BLOCK]).any():
            return values, vectors
    return _lanczos(apply, size, width, count, least, allow)


def _lanczos(
    apply: Callable[[Floats], Floats], size: int, width: int, count: int, least: float, allow: Callable[[int], None]
) -> tuple[Floats, Floats]:
    block = np.linalg.qr(np.random.default_rng(0).standard_normal((size, width)))[0]
    basis, projected = block[:, :0], np.empty((0, 0))
    for step in range(1, _MOST_LANCZOS_BLOCKS + 1):
        allow(size * (basis.shape[1] + 3 * width))
        basis, image, added = np.hstack([basis, block]), apply(block), block.shape[1]
        projected = np.pad(projected, (0, added))
        projected[:, -added:] = basis.T @ image
        beyond = image - basis @ projected[:, -added:]
        beyond -= basis @ (basis.T @ beyond)
        directions, sizes, _ = linalg.svd(beyond, full_matrices=False, lapack_driver="gesvd")
        block = directions[:, sizes > _ROUND_OFF * np.abs(projected).max()][:, : size - basis.shape[1]]
        block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
        if block.size and len(projected) > _LARGEST_DENSE and step % 4:
            continue
        values, mixes = np.linalg.eigh(projected, "U")
        values, mixes = values[::-1][:count], mixes[:, ::-1][:, :count]
        wanted = values > max(least, _LEAST_LANCZOS_VALUE * values[0])
        residuals = np.linalg.norm(beyond @ mixes[-added:, wanted], axis=0)
        # Among many almost equal values the vectors settle long after the values have.
        tolerance = _RESIDUAL if step < _MOST_LANCZOS_BLOCKS else _RESIDUAL_OF_A_CLUSTER
        if not block.size or (len(projected) > count + width and (residuals <= tolerance * values[wanted]).all()):
            return values[wanted], basis @ mixes[:, wanted]
    raise NotConverged("The natural frequencies did not settle.")
