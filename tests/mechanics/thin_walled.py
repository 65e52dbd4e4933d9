"""A second way to a beam's lateral-torsional buckling load: finite differences of v and φ, from the loads."""

import numpy as np
from scipy.linalg import eigh, null_space


def buckling_factor(length, forks, built_in, moment, points, line_load, EIz, GIt, EIw, height, steps=120):
    """`moment` is a function of x; `points` are (x, downward force). Positions must lie on the grid."""
    h, count = length / steps, steps + 3  # A node beyond each end gives the ends' slopes and curvatures.
    x, node = np.linspace(0, length, steps + 1), np.eye(count)
    twist, slope, curve = node[1:-1], np.diff(node[1:-1], axis=0) / h, np.diff(node, 2, axis=0) / h**2
    weights = np.r_[h / 2, np.full(steps - 1, h), h / 2]
    loads = line_load * weights
    for at, force in points:
        loads[round(at / h)] += force
    bending, zero = curve.T * weights @ curve, np.zeros((count, count))
    stiffness = np.block([[EIz * bending, zero], [zero, EIw * bending + GIt * h * slope.T @ slope]])
    coupling = curve.T * (weights * moment(x)) @ twist
    work = np.block([[zero, coupling], [coupling.T, height * twist.T * loads @ twist]])
    held = [twist[round(at / h)] for at in forks] + [node[round(at / h) + 2] - node[round(at / h)] for at in built_in]
    free = np.kron(np.eye(2), null_space(np.array(held)))
    size = free.shape[1]
    return 1 / eigh(free.T @ work @ free, free.T @ stiffness @ free, subset_by_index=[size - 1, size - 1])[0][0]
