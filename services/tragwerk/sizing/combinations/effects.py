"""The effects by which a frame's governing patterns are chosen, from a first-order analysis of each load case."""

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
_LEVERS = (0.8, 3.0)
"""M + N e, with e in radii of gyration: about the stress of an I-section, and the interaction of a slender column."""
_NEGLIGIBLE = 1e-6
_NUMBERS_PER_PIECE = 150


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
    forces = {name: _sampled(solution.force(name)) for name in FORCES}
    N, My, Mz = forces["N"], forces["My"], forces["Mz"]
    found = [forces[name][:, _ENDS] * model.size for name in ("N", "Vy", "Vz")] + [forces["T"][:, _ENDS], My, Mz]
    # The moment at midspan counts for itself: where it hogs, it is nearly uniform, which lateral buckling minds most.
    found.append(My[:, _MIDDLE])
    # Each moment over its radius of gyration is a force, which stresses the section about as the normal force does.
    about_y, about_z = (
        (moment * np.sqrt(np.broadcast_to(model.EA / EI, model.member_count))[member])[:, _ENDS_AND_MIDDLE]
        for moment, EI in ((My, model.EIy), (Mz, model.EIz))
    )
    bending = [about_y + about_z, about_y - about_z] if My.any() and Mz.any() else [about_y + about_z]
    for moment in bending:
        bent = np.abs(moment).max(axis=(0, 1)) > 0
        normal = N[:, _ENDS_AND_MIDDLE] * bent
        found += [(moment + sign * lever * normal) * model.size for lever in _LEVERS for sign in (1, -1)]
    arms = np.repeat([model.size, 1.0], 3)
    return _gathered(found, member, solution.reactions * arms)


def movements(structure: Structure, loads: Loads) -> Effects:
    """The nodes' movements; and across each member its own, that from its chord, and that of one end past the other."""
    solution = _solved(structure, loads)
    found = []
    for axis in (UY, UZ):
        moved = _sampled(solution.local_displacement(axis))
        pieces = loads.pieces
        turned = moved[:, -1:, pieces.last] - moved[:, :1, pieces.first]
        found += [moved, _sampled(solution.chord_deflection(axis)), pieces.per_piece(turned)]
    return _gathered(found, loads.pieces.line, solution.displacements[..., :3])


def _solved(structure: Structure, loads: Loads) -> Solution:
    structure.model.allow(loads.case_count * len(loads.pieces) * _NUMBERS_PER_PIECE)
    return solve_each_case(structure, loads)


def _sampled(diagram: Piecewise) -> Floats:
    """(cases, stations, pieces)."""
    unit = polynomials.scaled(diagram.coefficients, diagram.pieces.length)
    return np.asarray(np.einsum("sd,dcp->csp", _STATIONS[:, None] ** np.arange(len(unit)), unit))


def _gathered(along_members: list[Floats], member: Ints, at_nodes: Floats) -> Effects:
    """All are in one unit, so that those which are mere round-off can be left out."""
    count, cases = int(member[-1]) + 1, len(at_nodes)
    values = np.hstack([*(each.reshape(cases, -1) for each in along_members), at_nodes.reshape(cases, -1)])
    like = [np.tile(member + kind * count, each.shape[1]) for kind, each in enumerate(along_members)]
    like.append(len(along_members) * count + np.arange(at_nodes[0].size))
    size = np.abs(values).max(axis=0)
    real = size > _NEGLIGIBLE * size.max()
    return Effects(values[:, real], np.concatenate(like)[real])
