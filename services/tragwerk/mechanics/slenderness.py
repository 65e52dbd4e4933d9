"""How near its own buckling a member is, which decides how finely it must be subdivided."""

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import UY, UZ, BarModel
from tragwerk.mechanics.piecewise import Piecewise


class Slenderness:
    """The members of `model` under the normal forces of one load case."""

    def __init__(self, model: BarModel, normal_force: Piecewise) -> None:
        extremes = normal_force.extremes()
        self.compression: Floats = np.maximum(-extremes.min, 0.0)
        self.greatest: Floats = np.maximum(self.compression, extremes.max)
        self._per_force = ~model.is_bar * model.lengths**2 / model.least_bending_stiffness
        self.shear_stiffness: Floats = np.where(model.is_bar, np.inf, model.by_plane(model.GAz, model.GAy).min(axis=0))

    def kl(self, force: Floats) -> Floats:
        """L √(P / EI) for each member's `force`; 0 for a pinned bar. A pinned column buckles at π."""
        kl: Floats = np.sqrt(force * self._per_force)
        return kl

    def effective_kl(self, factor: float = 1.0) -> Floats:
        """The kL at `factor` times the greatest normal force, raised for shear deformation under compression."""
        softening = np.maximum(1 - factor * self.compression / self.shear_stiffness, 0.01)
        return self.kl(factor * self.greatest / softening)


def least_parts(model: BarModel) -> Ints:
    """The fewest parts of each member under an axial force: its ground's, and two where springs let it tilt."""
    if model.end_springs is None:
        return model.ground_parts
    tilts = np.any(model.end_springs[:, :, [UY, UZ]], axis=(1, 2))
    return np.asarray(np.maximum(model.ground_parts, 1 + tilts))
