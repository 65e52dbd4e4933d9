"""The layout of element matrices and vectors.

Each plane of a member is a 6 × 6 element over (u, w, θ) at the start and the end. Vectors have the shape
(planes, m, 6, cases), and matrices (planes, m, 6, 6). Where a product of inertia couples the planes, a matrix has six
more columns, for the movements of the other plane. End forces act on the member.
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats

ROD = np.array([0, 3])
DEFLECTION = np.array([1, 4])
BENDING = np.array([1, 2, 4, 5])


def end_forces(stiffness: Floats, movement: Floats) -> Floats:
    """The product of element matrices and element vectors, whether or not the planes are coupled."""
    if stiffness.shape[-1] > movement.shape[-2]:
        movement = np.concatenate([movement, movement[::-1]], axis=-2)
    return stiffness @ movement


def joined(stiffness: Floats) -> Floats:
    """The matrices of coupled planes as one square matrix for each member. Shape: (1, m, 12, 12)."""
    return np.concatenate([stiffness[0], np.roll(stiffness[1], 6, axis=-1)], axis=-2)[None]


def parted(stiffness: Floats) -> Floats:
    """The inverse of `joined`."""
    return np.array([stiffness[0, :, :6], np.roll(stiffness[0, :, 6:], 6, axis=-1)])
