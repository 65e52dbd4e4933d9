"""Rigid links and diaphragms, by the elimination of dependent freedoms.

A link has six freedoms or fewer. As many of its nodes' own are chosen to stand for them, the fixed ones first, and the
rest follow: u = T u. The stiffness is then Tᵀ K T, and Tᵀ carries forces over to the independent freedoms.
"""

import numpy as np
from scipy import sparse

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.model import RZ, UX, UY, BarModel, TiedNodes, arm_matrices, both_rotations
from tragwerk.mechanics.solver import Factor, Pattern

_LEVEL = (UX, UY, RZ)
_INDEPENDENT = 1e-6


def has_redundant_supports(model: BarModel, link: TiedNodes) -> bool:
    """Whether fixed freedoms hold the link more than once in some sense, so that no strain decides their reactions."""
    numbers, body = _body_movements(model, link)
    fixed = body[model.fixed[:, model.freedoms].ravel()[numbers]]
    return bool(len(fixed)) and int(np.linalg.matrix_rank(fixed, tol=_INDEPENDENT)) < len(fixed)


class Constraints:
    """What the links of a model make of its nodal vectors."""

    def __init__(self, model: BarModel) -> None:
        size, fixed = model.node_count * len(model.freedoms), model.fixed[:, model.freedoms].ravel()
        self.tied: Flags = np.zeros(size, dtype=bool)
        """The freedoms that a link governs."""
        self.dependent: Flags = np.zeros(size, dtype=bool)
        """Those of them that follow from the others."""
        entries = []
        for link in model.links:
            numbers, body = _body_movements(model, link)
            chosen = _independent_rows(body, fixed[numbers])
            following = np.setdiff1d(np.arange(len(numbers)), chosen)
            shares = body[following] @ np.linalg.inv(body[chosen])
            self.tied[numbers] = self.dependent[numbers[following]] = True
            row, column = np.nonzero(shares)
            entries.append((shares[row, column], numbers[following[row]], numbers[chosen[column]]))
        own = np.flatnonzero(~self.dependent)
        values, rows, columns = map(np.concatenate, zip(*entries, (np.ones(len(own)), own, own), strict=True))
        self.matrix = sparse.csr_array((values, (rows, columns)), shape=(size, size))
        """T, with a column of zeros for each dependent freedom."""


class LinkedPattern:
    """The ordering for Tᵀ K T, which is handed to the solver as elements between the independent nodes."""

    def __init__(
        self, constraints: Constraints, unknowns: Ints, ends: Ints, coordinates: Floats, most_numbers: int
    ) -> None:
        """The last node of `unknowns` has no freedom. An element to it holds a block of the diagonal."""
        count, self._width = len(unknowns) - 1, unknowns.shape[1]
        self._matrix = constraints.matrix
        row, column = (index // self._width for index in constraints.matrix.nonzero())
        follows = sparse.csr_array((np.ones(len(row)), (row, column)), shape=(count, count))
        joins = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(count, count)) + sparse.eye_array(count)
        self._first, self._second = sparse.triu(follows.T @ (joins + joins.T) @ follows).nonzero()
        pairs = np.column_stack([self._first, np.where(self._first == self._second, count, self._second)])
        self._size = int((unknowns >= 0).sum())
        self._pattern = Pattern(self._size, unknowns, pairs.astype(np.intp), coordinates, most_numbers)

    def factorize(self, stiffness: sparse.csr_array) -> Factor:
        """Factorise the matrix over all nodal freedoms, reduced to the unknowns. Raises `NotPositiveDefinite`."""
        width, count = self._width, stiffness.shape[0] // self._width
        reduced = sparse.coo_array(self._matrix.T @ stiffness @ self._matrix)
        (first, row), (second, column) = (np.divmod(index.astype(np.intp), width) for index in reduced.coords)
        upper = first <= second
        keys = self._first.astype(np.intp) * count + self._second
        order = np.argsort(keys)
        pair = order[keys[order].searchsorted((first * count + second)[upper])]
        blocks, across = np.zeros((len(keys), 2 * width, 2 * width)), width * (first < second)[upper]
        blocks[pair, row[upper], column[upper] + across] = reduced.data[upper]
        blocks[:, width:, :width] = blocks[:, :width, width:].swapaxes(1, 2)
        return self._pattern.factorize(blocks, np.zeros(self._size))


def _body_movements(model: BarModel, link: TiedNodes) -> tuple[Ints, Floats]:
    """The tied freedoms' numbers, and their movement under each movement of the body, along the supports' axes."""
    points = model.coordinates[link.nodes]
    body = arm_matrices(points - points[0])
    if model.support_axes is not None:
        body = both_rotations(model.support_axes[link.nodes]) @ body
    # A rotation moves the farthest node by about 1, so that ranks do not depend on the unit of length.
    body[..., 3:] /= np.ptp(points, axis=0).max() or 1.0
    kept = np.flatnonzero(np.isin(model.freedoms, _LEVEL) | (not link.is_diaphragm))
    tied = model.freedoms[kept]
    return (link.nodes[:, None] * len(model.freedoms) + kept).ravel(), body[:, tied][..., tied].reshape(-1, len(tied))


def _independent_rows(body: Floats, fixed: Flags) -> Ints:
    """The fixed rows, and those of the first node that add most to them."""
    count = body.shape[1]
    chosen = np.flatnonzero(fixed).tolist()
    if not chosen:
        return np.arange(count)
    first = body[:count] / np.linalg.norm(body[:count], axis=1, keepdims=True)
    while len(chosen) < count:
        beyond = first - first @ np.linalg.pinv(body[chosen]) @ body[chosen]
        chosen.append(int(np.linalg.norm(beyond, axis=1).argmax()))
    return np.array(chosen)
