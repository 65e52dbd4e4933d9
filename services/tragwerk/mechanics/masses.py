"""The masses of a bar model, and their inertia forces at a finite number of points.

A beam's mass acts at the four Gauss points of each piece. Their forces are spread as the cubic through them, and
their movements are read from the cubic that fits the deflection best, so that the two do the same work. A pin-ended
bar stays straight, and its mass moves with the line between its ends. No mass has rotary inertia.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import UX, UY, UZ, BarModel, arm_matrices
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution

_POINTS, _WEIGHTS = (values / 2 for values in np.polynomial.legendre.leggauss(4))
_POINTS += 0.5
_SHAPES = np.linalg.inv(np.vander(_POINTS, increasing=True)) / _WEIGHTS
"""The loads on a unit piece that stand for a unit force at each Gauss point. Shape: (powers, points)."""
_COMPONENTS = ((0, 0), (0, 1), (1, 1))
"""A member's three translations, each as its plane and as the rod's (0) or the deflection (1)."""


@dataclass(frozen=True)
class Masses:
    """Masses at the nodes, along the members, and at points of the members."""

    nodal: Floats
    density: Piecewise
    """The mass per length, linear on each piece. A piece begins at each point mass."""
    points: Floats
    """The point masses at each piece's start, then at each member's end."""

    @classmethod
    def weighing(cls, model: BarModel, loads: Loads, gravity: float) -> "Masses":
        """The masses whose weight is the downward part of the forces of one load case.

        The loads must stand where they act, as on a model in which no member is a pin-ended bar.
        """
        pieces, members = loads.pieces, np.append(loads.pieces.line, np.arange(model.member_count))
        down = -np.einsum("gmij,mj->gim", model.planes[:, :, :2, :3], model.axes[:, :, UZ]) / gravity
        density, points = np.zeros((2, len(pieces))), np.zeros(len(members))
        if loads.line is not None:
            density = np.einsum("dgip,gip->dp", loads.line[0], down[..., pieces.line])
        if loads.point is not None:
            points = np.einsum("gip,gip->p", loads.point[0, :, :2], down[..., members])
        return cls(-loads.nodal[0, :, UZ] / gravity, Piecewise(pieces, density), points)

    @property
    def total(self) -> float:
        """The whole mass."""
        return float(self.nodal.sum() + self.density.areas().sum() + self.points.sum())

    def plus(self, density: Floats) -> "Masses":
        """These masses with a further mass per length along each member."""
        pieces = self.density.pieces
        return replace(self, density=self.density + Piecewise(pieces, pieces.per_piece(density)[None]))

    def cut(self, member: Ints, at: Floats) -> "Masses":
        """The same masses on pieces that are cut at these positions too."""
        old = self.density.pieces
        new = Pieces.cut(old.line_ends, np.append(old.line, member), np.append(old.start, at))
        points = np.bincount(new.locate(old.line, old.start), self.points[: len(old)], len(new))
        return Masses(self.nodal, self.density.on(new), np.append(points, self.points[len(old) :]))


class MassPoints:
    """The masses as a vector of unknowns: each is a point's movement in one direction times the root of its mass."""

    def __init__(self, model: BarModel, masses: Masses, held: Flags, *, axial: bool) -> None:
        """`held` (n, 6) marks what nodes cannot do. Without `axial`, a beam's own mass moves only across it."""
        self.model, self.pieces = model, masses.density.pieces
        self._components = _COMPONENTS[0 if axial else 1 : model.dimensions]
        pieces, line = self.pieces, self.pieces.line
        x = _POINTS[:, None] * pieces.length
        lumps = (
            np.maximum(polynomials.evaluate(masses.density.coefficients, x), 0.0) * _WEIGHTS[:, None] * pieces.length
        )
        member = np.append(line, np.arange(model.member_count))
        at = np.append(pieces.start, model.lengths)

        self._spread = np.flatnonzero(lumps.any(axis=0) & ~model.is_bar[line])
        self._spread_roots = np.sqrt(lumps[:, self._spread])
        self._places = np.flatnonzero((masses.points > 0) & ~model.is_bar[member])
        self._place_roots = np.sqrt(masses.points[self._places])
        self._place_member, self._place_at = member[self._places], at[self._places]

        on_bars = (
            np.append(np.tile(line, len(_POINTS)), member),
            np.append(pieces.start + x, at),
            np.append(lumps, masses.points),
        )
        self._at_nodes = _nodal_matrix(model, masses.nodal, *on_bars) @ sparse.diags_array(1.0 * ~held.ravel())
        each = len(self._components)
        self._bounds = np.cumsum([each * self._spread_roots.size, each * len(self._places)])
        self.size = int(self._bounds[-1] + self._at_nodes.shape[0])

        ways = [np.einsum("mi,mij->mj", model.planes[plane, :, row, :3], model.axes) for plane, row in self._components]
        self.translations: Floats = np.concatenate(
            [
                *((self._spread_roots[..., None] * way[line[self._spread]]).reshape(-1, 3) for way in ways),
                *(self._place_roots[:, None] * way[self._place_member] for way in ways),
                self._at_nodes @ np.tile(np.eye(6, 3), (model.node_count, 1)),
            ]
        )
        """The vectors of a unit translation of everything along X, Y and Z. Shape: (size, 3)."""

    def loads(self, vectors: Floats) -> Loads:
        """The inertia forces of these movements at a unit circular frequency, as one load case for each column."""
        model, cases, each = self.model, vectors.shape[1], len(self._components)
        spread, placed, nodal = np.split(vectors, self._bounds)
        line, point = None, None
        if len(self._spread):
            line, lengths = (
                np.zeros((cases, len(_POINTS), model.plane_count, 2, len(self.pieces))),
                self.pieces.length[self._spread],
            )
            forces = spread.T.reshape(cases, each, *self._spread_roots.shape) * (self._spread_roots / lengths)
            cubics = (_SHAPES @ forces) / lengths ** np.arange(len(_POINTS))[:, None]
            for index, (plane, row) in enumerate(self._components):
                line[:, :, plane, row, self._spread] = cubics[:, index]
        if len(self._places):
            point = np.zeros((cases, model.plane_count, 3, len(self.pieces) + model.member_count))
            for (plane, row), values in zip(self._components, placed.reshape(each, -1, cases), strict=True):
                point[:, plane, row, self._places] = values.T * self._place_roots
        return Loads(self.pieces, (self._at_nodes.T @ nodal).T.reshape(cases, -1, 6), line=line, point=point)

    def read(self, solution: Solution) -> Floats:
        """The vectors of a solution's movements. Shape: (size, cases)."""
        spread, placed, cases = [], [], solution.loads.case_count
        for component in self._components if self._bounds[-1] else ():
            moved = self._movement(solution, component)
            coefficients = polynomials.scaled(moved.coefficients[..., self._spread], self.pieces.length[self._spread])
            # The integrals of each power times each Gauss point's load.
            works = 1 / (1 + np.add.outer(np.arange(len(coefficients)), np.arange(len(_POINTS)))) @ _SHAPES
            values = np.tensordot(works, coefficients, (0, 0)) * self._spread_roots[:, None]
            spread.append(values.swapaxes(1, 2).reshape(-1, cases))
            placed.append((moved.at(self._place_member, self._place_at) * self._place_roots).T)
        return np.concatenate([*spread, *placed, self._at_nodes @ solution.displacements.reshape(cases, -1).T])

    def _movement(self, solution: Solution, component: tuple[int, int]) -> Piecewise:
        if component == _COMPONENTS[0]:
            return solution.local_displacement(UX)
        if self.model.dimensions == 2:
            return solution.local_displacement(UY) + solution.local_displacement(UZ)
        return solution.local_displacement(UY if component[0] else UZ)


def _axial_shares(model: BarModel, member: Ints, share: Floats) -> Floats:
    """How far points at these shares of bars follow the end node along the bar, whose end springs stretch too."""
    assert model.end_springs is not None
    springs = model.end_springs[member, :, UX]
    first, last = (1 / np.where(springs > 0, springs, np.inf)).T
    own = (model.lengths / model.EA)[member]
    return np.asarray((first + share * own) / (first + own + last))


def _nodal_matrix(model: BarModel, nodal: Floats, member: Ints, at: Floats, mass: Floats) -> sparse.csr_array:
    """The unknowns of the masses at nodes and at these points of bars, from the nodes' six global movements."""
    kept, nodes = (mass > 0) & model.is_bar[member], np.flatnonzero(nodal > 0)
    member, share = member[kept], at[kept] / model.lengths[member[kept]]
    ends = np.concatenate([nodes[:, None].repeat(2, axis=1), model.ends[member]])
    weights = np.concatenate(
        [np.sqrt(nodal[nodes, None]) * [1, 0], np.sqrt(mass[kept, None]) * np.c_[1 - share, share]]
    )
    arms = np.zeros((len(ends), 2, 3))
    if model.offsets is not None:
        arms[len(nodes) :] = model.offsets[member]
    directions = model.freedoms[: model.dimensions]
    tips = arm_matrices(arms.reshape(-1, 3)).reshape(-1, 2, 6, 6)[:, :, :3]
    blocks = tips * weights[..., None, None]
    if model.end_springs is not None:
        along, more = model.axes[member, 0], np.sqrt(mass[kept]) * (_axial_shares(model, member, share) - share)
        blocks[len(nodes) :] += np.einsum("k,e,ki,kj,kejf->keif", more, [-1, 1], along, along, tips[len(nodes) :])
    blocks = blocks[:, :, directions]
    point, side, direction, freedom = np.nonzero(blocks)
    places = point * len(directions) + direction, ends[point, side] * 6 + freedom
    shape = len(ends) * len(directions), 6 * model.node_count
    return sparse.csr_array((blocks[point, side, direction, freedom], places), shape=shape)
