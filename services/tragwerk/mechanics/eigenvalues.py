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
_CANCELLED = 1e-4
"""A new direction that is shorter than this share has lost digits, and is made orthogonal once more."""
_BLOCKS_AT_ONCE = 16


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
    """Vectors are rows here, so that the basis grows in place."""
    block = np.linalg.qr(np.random.default_rng(0).standard_normal((size, width)))[0].T
    store, projected = np.empty((0, size)), np.empty((0, 0))
    for step in range(1, _MOST_LANCZOS_BLOCKS + 1):
        known, added = len(projected), len(block)
        allow(size * (known + 3 * width))
        if known + added > len(store):
            store, full = np.empty((known + _BLOCKS_AT_ONCE * width, size)), store
            store[:known] = full[:known]
        store[known : known + added] = block
        basis, beyond, projected = store[: known + added], apply(block.T).T.copy(), np.pad(projected, (0, added))
        # The last two blocks take all but round-off, which the whole basis then takes.
        for some in (slice(-2 * width, None), slice(None)):
            shares = basis[some] @ beyond.T
            beyond -= shares.T @ basis[some]
            projected[some, known:] += shares
        directions, sizes, turns = linalg.svd(beyond.T, full_matrices=False, lapack_driver="gesvd")
        scale = np.abs(projected).max()
        block = directions.T[sizes > _ROUND_OFF * scale][: size - len(basis)]
        if sizes.min() < _CANCELLED * scale:
            block = np.linalg.qr((block - (block @ basis.T) @ basis).T)[0].T
        if block.size and len(projected) > _LARGEST_DENSE and step % 4:
            continue
        values, mixes = np.linalg.eigh(projected, "U")
        values, mixes = values[::-1][:count], mixes[:, ::-1][:, :count]
        wanted = values > max(least, _LEAST_LANCZOS_VALUE * values[0])
        residuals = np.linalg.norm((sizes[:, None] * turns) @ mixes[-added:, wanted], axis=0)
        # Among many almost equal values the vectors settle long after the values have.
        tolerance = _RESIDUAL if step < _MOST_LANCZOS_BLOCKS else _RESIDUAL_OF_A_CLUSTER
        if not block.size or (len(projected) > count + width and (residuals <= tolerance * values[wanted]).all()):
            return values[wanted], basis.T @ mixes[:, wanted]
    raise NotConverged("The natural frequencies did not settle.")
