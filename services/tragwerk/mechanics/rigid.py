"""Members that do not strain at all, by an augmented Lagrangian.

They are assembled with a moderate stand-in stiffness GᵀG. Further forces Gᵀμ then take their strain G u away; μ follows
from conjugate gradients on G K⁻¹ Gᵀ, whose eigenvalues cluster at 1, so a few solves with the one factor suffice.
Where rigid members are redundant among themselves, the result is the limit for equal stiffnesses.
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import BENDING, ROD
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import NotConverged
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.solver import Factor

_TOLERANCE = 1e-13
_MOST_ITERATIONS = 2000


class RigidConstraints:
    """The conditions that a model's rigid members do not strain."""

    def __init__(self, assembly: Assembly, elements: Elements, factor: Factor) -> None:
        self.assembly, self.elements, self.factor = assembly, elements, factor
        rigid = np.zeros(elements.stiffness.shape[:-1], dtype=bool)
        rigid[..., ROD] = elements.true_flexibility.rod[..., None] == 0
        rigid[..., BENDING] = elements.true_flexibility.bending[..., None] == 0
        values, vectors = np.linalg.eigh(elements.stiffness * (rigid[..., None] & rigid[..., None, :]))
        values = np.where(values > 1e-12 * values[..., -1:], values, 0.0)
        # An element has at most three ways to deform.
        self.root = (vectors * np.sqrt(values)[..., None, :])[..., 3:].swapaxes(-1, -2)

    def correction(self, loads: Loads, movement: Floats) -> tuple[Floats, Floats]:
        """What to add to the stand-in model's movement, and to the end forces beside the stiffness times that."""
        assembly, root = self.assembly, self.root
        local = assembly.straining(movement)
        if loads.strain is not None or loads.dislocation is not None:
            local[:, :, 3:] -= self.elements.free_end(loads, self.elements.true_flexibility)[0]
        residual = root @ local
        # Below the round-off of the movements themselves there is no strain left to remove.
        goal = _TOLERANCE**2 * _dot(np.abs(root) @ np.abs(local))
        direction, norm = residual, _dot(residual)
        multipliers, added = np.zeros_like(residual), np.zeros_like(movement)
        for _ in range(_MOST_ITERATIONS):
            open_cases = norm > goal
            if not open_cases.any():
                return added, root.swapaxes(-1, -2) @ multipliers
            response = assembly.solve(self.factor, assembly.at_nodes(root.swapaxes(-1, -2) @ direction))
            strain = root @ assembly.straining(response)
            curvature = _dot(direction, strain)
            if (open_cases & (curvature <= 1e-14 * _dot(direction))).any():
                break
            step = np.divide(norm, curvature, out=np.zeros_like(norm), where=open_cases)
            multipliers += step * direction
            added -= step * response
            residual = residual - step * strain
            norm, previous = _dot(residual), norm
            direction = residual + np.divide(norm, previous, out=np.zeros_like(norm), where=open_cases) * direction
        raise NotConverged("Rigid members cannot follow the movement imposed on them. Give them their real sections.")


def _dot(first: Floats, second: Floats | None = None) -> Floats:
    products: Floats = np.einsum("gmic,gmic->c", first, first if second is None else second)
    return products
