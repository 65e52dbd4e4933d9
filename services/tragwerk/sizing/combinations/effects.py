"""The effects by which a frame's governing patterns are chosen, from a first-order analysis of each load case."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import FORCES, UY, UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.combinations.patterns import Effects

_STATIONS = np.linspace(0.0, 1.0, 9)
_ENDS, _MIDDLE, _ENDS_AND_MIDDLE = slice(None, None, 8), slice(4, 5), slice(None, None, 4)
_INNER = slice(3, 6, 2)
"""The stations at which a column's moment is about its equivalent uniform moment, 0.6 M1 + 0.4 M2."""
LEVERS = (0.8, 3.0)
"""M + N e, with e in radii of gyration: about the stress of an I-section, and the interaction of a slender column."""
_SHEAR, _TORSION = 4.0, 20.0
"""Roughly how much harder these strain an I-section than a normal force and a moment of the same size."""
_FOOTING = 0.1
"""The arm, in members' lengths, by which a support's couples are compared with its forces."""
_NEGLIGIBLE = 1e-6
_NUMBERS_PER_PIECE = 250


def solve_each_case(structure: Structure, loads: Loads) -> Solution:
    """One-way members count as ordinary bars. A case that nothing can carry counts as empty: its combinations fail."""
    while True:
        try:
            return structure.solve(loads)
        except Unstable as error:
            if error.case is None:
                raise
            loads = loads.combined(np.diag(1.0 * (np.arange(loads.case_count) != error.case)))


def forces_and_reactions(structure: Structure, loads: Loads) -> Effects:
    """Each force along each member, the moments together with the normal force, and the reactions."""
    model, solution = structure.model, _solved(structure, loads)
    member = loads.pieces.line
    N, Vy, Vz, T, My, Mz = (_sampled(solution.force(name)) for name in FORCES)
    # A moment over its radius of gyration is a force, which stresses the section about as a normal force does.
    per_radius_y, per_radius_z = (
        np.sqrt(np.broadcast_to(model.EA / EI, model.member_count))[member] * ~model.is_bar[member]
        for EI in (model.EIy, model.EIz)
    )
    about_y, about_z = My * per_radius_y, Mz * per_radius_z
    found = [N[:, _ENDS] * max(LEVERS), Vy[:, _ENDS] * _SHEAR, Vz[:, _ENDS] * _SHEAR, about_y, about_z]
    found.append(T[:, _ENDS] * per_radius_y * _TORSION)
    # The moment at midspan counts for itself: where it hogs, it is nearly uniform, which lateral buckling minds most.
    found.append(about_y[:, _MIDDLE])
    found += [-each for each in found]
    if bent := [moment for moment in (about_y, about_z) if moment.any()]:
        corners = [sum(map(np.multiply, signs, bent)) for signs in product((1, -1), repeat=len(bent))]

        def interaction(lever: float, stations: slice) -> Floats:
            return np.hstack([(corner - lever * N * ~model.is_bar[member])[:, stations] for corner in corners])

        found += [interaction(lever, stations) for lever in LEVERS for stations in (_ENDS_AND_MIDDLE, _INNER)]
        found.append(np.hstack([interaction(sign * min(LEVERS), _ENDS_AND_MIDDLE) for sign in (1, -1)]))
    arms = np.repeat([1.0, _FOOTING * np.median(model.lengths)], 3)
    return _gathered(found, member, solution.reactions / arms)


def movements(structure: Structure, loads: Loads, apart: Sequence[tuple[int, int]] = ()) -> Effects:
    """The movement of each node, and between the pairs `apart`; and across each member its own, that from its chord,
    and that of one end past the other.
    """
    solution = _solved(structure, loads)
    found = []
    for axis in (UY, UZ):
        moved = _sampled(solution.local_displacement(axis))
        pieces = loads.pieces
        turned = moved[:, -1:, pieces.last] - moved[:, :1, pieces.first]
        found += [moved, _sampled(solution.chord_deflection(axis)), pieces.per_piece(turned)]
    nodal, (first, second) = solution.displacements[..., :3], np.array(apart, dtype=np.intp).reshape(-1, 2).T
    at_nodes = np.hstack([nodal, nodal[:, first] - nodal[:, second]])
    return _gathered([*found, *(-each for each in found)], loads.pieces.line, at_nodes)


def _solved(structure: Structure, loads: Loads) -> Solution:
    structure.model.allow(loads.case_count * len(loads.pieces) * _NUMBERS_PER_PIECE)
    return solve_each_case(structure, loads)


def _sampled(diagram: Piecewise) -> Floats:
    """(cases, stations, pieces)."""
    unit = polynomials.scaled(diagram.coefficients, diagram.pieces.length)
    return np.asarray(np.einsum("sd,dcp->csp", _STATIONS[:, None] ** np.arange(len(unit)), unit))


def _gathered(along_members: list[Floats], member: Ints, at_nodes: Floats) -> Effects:
    """All are in one unit, so that those which are mere round-off can be left out. Nodes count both ways."""
    at_nodes = np.concatenate([at_nodes, -at_nodes], axis=2)
    count, cases = int(member[-1]) + 1, len(at_nodes)
    values = np.hstack([*(each.reshape(cases, -1) for each in along_members), at_nodes.reshape(cases, -1)])
    like = [np.tile(member + kind * count, each.shape[1]) for kind, each in enumerate(along_members)]
    like.append(len(along_members) * count + np.arange(at_nodes[0].size))
    owner = [np.tile(member, each.shape[1]) for each in along_members]
    owner.append(count + np.arange(at_nodes.shape[1]).repeat(at_nodes.shape[2]))
    size = np.abs(values).max(axis=0)
    real = size > _NEGLIGIBLE * size.max()
    return Effects(values[:, real], np.concatenate(like)[real], np.concatenate(owner)[real])
