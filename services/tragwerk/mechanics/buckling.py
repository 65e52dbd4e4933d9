"""Elastic buckling: the factors on a load case's first-order normal forces at which the structure loses stability.

The geometric stiffness is the secant of the exact beam-column stiffness at the lowest factor, on members that are
subdivided for the highest. The modes are flexural; torsional and lateral-torsional buckling are not among them.
"""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.eigenvalues import KRYLOV_BLOCKS, block_width, restarted_krylov
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import NotConverged
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.nonlinear import State
from tragwerk.mechanics.one_way import CROSSED_PAIR, restraining, slackened
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.rigid_arms import turning_stiffness
from tragwerk.mechanics.slenderness import Slenderness, least_parts
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite
from tragwerk.mechanics.subdivision import Subdivision

_COARSE_KL, _FINE_KL = 2.0, 0.4
_MOST_PARTS_IN_TENSION = 64
_NEGLIGIBLE, _ROUND_OFF = 1e-6, 1e-11
"""A normal force counts from this share of the greatest force, and of the load."""
_CORRECTIONS = 2
_DEFORMING = np.array([2, 3, 5])


class Mode(NamedTuple):
    """A buckled shape, scaled so that the greatest translation anywhere, also between the nodes, is 1."""

    factor: float
    """The factor on the load case."""
    shape: Floats
    """The movement of the nodes. Shape: (n, 6)."""
    member: int | None
    """The member that has the greatest translation between its nodes, if one does."""
    deflection: Solution | None = None
    """The whole shape, for its displacements along the members; None for a pin-ended bar that buckles alone."""


def buckling_modes(first: State, count: int, bar_loads: Floats) -> list[Mode]:
    """The `count` lowest modes; fewer where there are no more.

    `bar_loads` is each pinned bar's Euler load, and infinite where it is unknown or the member is no bar.
    """
    solution = first.solution
    model, normal_force = solution.model, solution.force("N")[0]
    slenderness = Slenderness(model, normal_force)
    greatest = float(np.abs(solution.end_forces[0, :, [0, 1, 3, 4]]).max())
    noise = max(_NEGLIGIBLE * greatest, _ROUND_OFF * solution.load_size[0])
    compressed = slenderness.compression > noise
    turning = turning_stiffness(solution)
    toppling = 0.0 if turning is None else -float(np.linalg.eigvalsh(turning).min())
    if not compressed.any() and toppling <= max(noise, _NEGLIGIBLE * solution.load_size[0]) * model.size:
        return []
    real = (slenderness.greatest > noise)[normal_force.pieces.line]
    modes = _frame_modes(first, normal_force * real, turning, toppling, count)
    still = np.zeros((model.node_count, 6))
    euler = np.where(compressed, bar_loads, np.inf) / np.maximum(slenderness.compression, noise)
    for member in np.argsort(euler, kind="stable")[:count].tolist():
        if np.isfinite(euler[member]):
            modes += [Mode(waves**2 * float(euler[member]), still, member) for waves in range(1, count + 1)]
    return sorted(modes, key=lambda mode: mode.factor)[:count]


def _frame_modes(
    first: State, normal_force: Piecewise, turning: Floats | None, toppling: float, count: int
) -> list[Mode]:
    """`toppling` is the most that the `turning` stiffness of offsets and links softens a node."""
    model = first.solution.model
    slenderness = Slenderness(model, normal_force)
    own = slenderness.kl(slenderness.compression)
    own = np.sort(own[own > 0])[-count:]
    # Members clamped at both ends bound the factors from above. Pinned bars alone are bounded by their strain.
    clamped = np.sort(((np.arange(2, count + 2)[:, None] * np.pi / own) ** 2).ravel())
    crushing = float((model.EA / np.maximum(slenderness.compression, np.finfo(float).tiny ** 0.5)).min())
    if toppling > 0:
        crushing = min(crushing, float(np.max(model.EA)) * model.size / toppling)
    highest = float(clamped[count - 1]) if len(own) else crushing
    lowest = min(highest, crushing)
    parts = _parts(slenderness, min(highest, 0.9 * _shear_limit(slenderness)), _COARSE_KL)
    parts = np.maximum(parts, least_parts(model))
    engaging = np.zeros(model.member_count, dtype=bool)
    if first.floating:
        assembly, stiffness, ground = (
            first.solution.assembly,
            first.solution.elements.stiffness,
            first.solution.subdivision,
        )
        engaging = restraining(assembly, stiffness, first.slack if ground is None else first.slack[ground.parent])
        engaging = engaging if ground is None else ground.any_part(engaging)
    for _ in range(12):
        problem = _Eigenproblem(first, engaging, normal_force, turning, slenderness, parts, lowest)
        modes = problem.modes(count, 1e3 * max(highest, crushing))
        if not modes:
            if not len(own) or parts.max() > _MOST_PARTS_IN_TENSION:
                return []
            parts = parts * np.where(slenderness.kl(slenderness.compression) > 0, 4, 1)
            continue
        needed = np.maximum(_parts(slenderness, modes[-1].factor, _FINE_KL), 1)
        if (needed <= parts).all() and abs(modes[0].factor / lowest - 1) < 1e-3:
            return modes[:1] + [problem.corrected(mode) for mode in modes[1:]] if _yields_in_parts(model) else modes
        # A coarse model overestimates, so the parts grow by steps.
        parts, lowest = np.clip(needed, parts, 6 * parts), modes[0].factor
    raise NotConverged("The buckling factors did not settle as the members were subdivided.")


def _yields_in_parts(model: BarModel) -> bool:
    """Whether shear or end springs deform even a short part, so that one secant does not serve all modes."""
    return model.end_springs is not None or bool(np.isfinite(model.by_plane(model.GAz, model.GAy)).any())


def _shear_limit(slenderness: Slenderness) -> float:
    compressed = slenderness.compression > 0
    return float((slenderness.shear_stiffness[compressed] / slenderness.compression[compressed]).min(initial=np.inf))


def _parts(slenderness: Slenderness, factor: float, part_kl: float) -> Ints:
    parts = np.ceil(slenderness.effective_kl(factor) / part_kl)
    in_compression = np.ceil(slenderness.kl(factor * slenderness.compression) / part_kl)
    return np.clip(parts, 1, np.clip(3 * in_compression, _MOST_PARTS_IN_TENSION, 4000)).astype(np.intp)


class _Eigenproblem:
    """(K + λ G) u = 0 on one subdivision, with G the secant at the factor `near`."""

    def __init__(
        self,
        first: State,
        engaging: Flags,
        normal_force: Piecewise,
        turning: Floats | None,
        slenderness: Slenderness,
        parts: Ints,
        near: float,
    ) -> None:
        self.subdivision = fine = Subdivision(first.solution.model, parts, normal_force.pieces)
        self.linear = linear = Elements(fine.model)
        self.turning = None if turning is None else fine.at_nodes(turning)
        self.assembly = Assembly(fine.model, coarse=first.solution.assembly)
        self.near = near
        self._slenderness, self._parts, self._normal_force = slenderness, parts, fine.split(normal_force)
        stiffness = slackened(linear.stiffness, (first.slack & ~engaging)[fine.parent], 0.0)
        self.stiffness = slackened(stiffness, engaging[fine.parent], CROSSED_PAIR)
        self.elastic, self.geometric = self.assembly.blocks(self.stiffness), self.assembly.blocks(self._secant(near))

    def _secant(self, factor: float) -> Floats:
        """The parts' geometric stiffness, as the secant of their exact stiffness at this factor."""
        slenderness, fine = self._slenderness, self.subdivision
        # Each part's secant is taken where its series converges and the difference keeps its digits.
        squared = np.maximum((slenderness.kl(slenderness.greatest) / self._parts) ** 2, np.finfo(float).tiny ** 0.5)
        is_linear = fine.original.is_bar | (slenderness.greatest == 0)
        secant = np.where(is_linear, factor, np.clip(factor, 1e-5 / squared, 1 / squared))
        secant = np.minimum(secant, 0.9 * slenderness.shear_stiffness / np.maximum(slenderness.compression, 1e-300))
        secant = secant[fine.parent]
        loaded = Elements(fine.model, self._normal_force * secant[fine.pieces.line])
        geometric: Floats = (loaded.stiffness - self.linear.stiffness) / secant[:, None, None]
        geometric[:, slenderness.greatest[fine.parent] == 0] = 0.0
        return geometric

    def corrected(self, mode: Mode) -> Mode:
        """A higher mode with the factor that Rayleigh's quotient gives its shape under the secant at its own factor."""
        assert mode.deflection is not None
        assembly, movement = self.assembly, mode.deflection.movement
        shape = movement[assembly.free]

        def work(geometric: Floats) -> float:
            return float((shape * (assembly.with_turning(self.turning).matrix(geometric) @ shape)).sum())

        softening, factor = work(self.geometric), mode.factor
        for _ in range(_CORRECTIONS):
            factor = mode.factor * softening / work(assembly.blocks(self._secant(factor)))
        return mode._replace(factor=factor)

    def modes(self, count: int, ceiling: float) -> list[Mode]:
        """The lowest modes below the factor `ceiling`, on a matrix that is shifted to just below the lowest."""
        assembly = self.assembly
        size = int(assembly.free.sum())
        if not size:
            return []
        assembly.model.allow(size * block_width(size, count) * (KRYLOV_BLOCKS + 1))
        shift, factor = self._shifted_factor()
        scale = 1 / np.sqrt(np.abs(assembly.diagonal(self.elastic) + assembly.springs)[assembly.free, None])
        softening = -assembly.with_turning(self.turning).matrix(self.geometric)

        def step(block: Floats) -> Floats:
            return np.asarray(factor.solve(softening @ (scale * block)) / scale)

        def project(basis: Floats) -> tuple[Floats, Floats]:
            basis = scale * basis
            softened = basis.T @ (softening @ basis)
            return softened, self._strain_energy(basis) - shift * softened

        values, vectors = restarted_krylov(step, project, size, count, 1 / ceiling)
        movements = assembly.movement(scale * vectors)
        return [self._mode(shift + 1 / value, movements[:, [index]]) for index, value in enumerate(values.tolist())]

    def _shifted_factor(self) -> tuple[float, Factor]:
        for shift in [*(0.8 * self.near / 4.0 ** np.arange(30)), 0.0]:
            assembly = self.assembly if self.turning is None else self.assembly.with_turning(shift * self.turning)
            try:
                return float(shift), assembly.factorize(self.elastic + shift * self.geometric)
            except NotPositiveDefinite:
                continue
        raise NotConverged("The structure is too nearly a mechanism for its buckling factors to be found.")

    def _strain_energy(self, basis: Floats) -> Floats:
        """The elastic stiffness in `basis`, from the members' deformations: a very stiff one then costs no digits."""
        assembly, stiffness = self.assembly, self.stiffness
        movement = assembly.movement(basis)
        deformations = assembly.straining(movement, unturned=True)
        if assembly.model.foundation is None and assembly.model.EIyz is None:
            deformations, stiffness = deformations[:, :, _DEFORMING], stiffness[..., _DEFORMING[:, None], _DEFORMING]
        energy: Floats = np.tensordot(deformations, end_forces(stiffness, deformations), (range(3), range(3)))
        sprung = assembly.springs > 0
        return energy + movement[sprung].T @ (assembly.springs[sprung, None] * movement[sprung])

    def _mode(self, factor: float, movement: Floats) -> Mode:
        assembly, fine = self.assembly, self.subdivision
        shape = assembly.to_components(movement)[0]
        sizes = np.abs(shape[:, :3])
        node, axis = np.unravel_index((sizes >= (1 - 1e-6) * sizes.max()).argmax(), sizes.shape)
        original, greatest = fine.original.node_count, shape[node, axis] or 1.0
        member = int(fine.parent[(fine.model.ends[:, 0] == node).argmax()]) if node >= original else None
        forces = end_forces(self.stiffness, assembly.straining(movement / greatest))
        unloaded = Loads(fine.pieces, np.zeros((1, fine.model.node_count, 6)))
        deflection = Solution(assembly, self.linear, unloaded, movement / greatest, forces, 0 * forces, fine)
        return Mode(factor, shape[:original] / greatest, member, deflection)
