"""Tells a mechanism from a structure that is merely soft.

Round-off often gives a mechanism small positive pivots, and a contrast of stiffness gives a sound structure smaller
ones. So a failed pivot, or a soft mode that one step of inverse iteration finds, only raises the question. It is
settled on a twin of the model in which all members are equally stiff: a mechanism moves that twin without straining it.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite

_SUSPECT = 1e-9
_NO_DIGIT_LEFT = 1e-16
_STRAIN_PER_ROTATION = 1e-5
"""Below this a joint counts as lying in line with its neighbours, as it does when its coordinates were rounded."""


def factorize_stable(assembly: Assembly, stiffness: Floats) -> tuple[Factor, float]:
    """The factor, and the least eigenvalue of the matrix scaled to a unit diagonal. Raises `Unstable`."""
    blocks = assembly.blocks(stiffness)
    try:
        factor = assembly.factorize(blocks)
        by_freedom, by_node = softness(assembly, factor, blocks)
    except NotPositiveDefinite:
        by_freedom = by_node = 0.0
    if not by_node > _SUSPECT and (shape := find_mechanism(assembly)) is not None:
        raise Unstable("mechanism", shape=shape)
    if not by_freedom > _NO_DIGIT_LEFT:
        raise Unstable("precision")
    return factor, by_freedom


def softness(assembly: Assembly, factor: Factor, blocks: Floats) -> tuple[float, float]:
    """The least eigenvalue, estimated from above, against each freedom's own stiffness and against its node's."""
    if not assembly.free.any():
        return 1.0, 1.0
    diagonal = assembly.diagonal(blocks)
    scales = np.array([diagonal, _by_node(assembly, diagonal)]) + assembly.springs
    roots = np.sqrt(np.abs(scales[:, assembly.free].T))
    probe = _probe(len(roots))
    answer = factor.solve(roots * probe) * roots
    by_freedom, by_node = (answer * probe).sum(axis=0) / (answer * answer).sum(axis=0)
    return float(by_freedom), float(by_node)


def find_mechanism(assembly: Assembly) -> Floats | None:
    """A movement that strains no member and no spring, if there is one. Shape: (n, 6)."""
    model = assembly.model
    lengths, typical = model.lengths, float(np.median(model.lengths))
    couples = lengths * typical**2
    twin = replace(model, EA=lengths, GAy=lengths, GAz=lengths, EIy=couples, EIz=couples, GIt=couples)
    twin = replace(twin, EIyz=None, taper=None, end_springs=None)
    if model.springs is not None:
        twin = replace(twin, springs=(model.springs > 0) * np.repeat([1.0, typical**2], 3))
    if model.foundation is not None:
        twin = replace(
            twin,
            foundation=(model.foundation > 0) * np.minimum(1, (typical / lengths) ** 2)[:, None] / lengths[:, None],
        )
    if model.couplings is not None:
        twin = replace(twin, couplings=model.couplings._replace(stiffness=np.sign(model.couplings.stiffness)))
    elements = Elements(twin)
    assembly = Assembly(twin, elements.released)
    if not assembly.free.any():
        return None
    reach = np.where(assembly.is_translation, 1.0, typical)[:, None]
    factor = _barely_held(assembly, assembly.blocks(elements.stiffness), reach[:, 0] ** 2)
    movement = _probe(assembly.size) / reach
    for _ in range(6):
        movement = assembly.solve(factor, movement * reach**2)
        movement /= np.abs(movement * reach).max()

    local_reach = np.array([[1, 1, typical] * 2, [typical, 1, typical] * 2])[: model.plane_count, None, :, None]
    relative = assembly.straining(movement)
    forces = end_forces(elements.stiffness, relative)
    strain = np.abs(forces / local_reach).max()
    strain = max(strain, np.abs(assembly.springs[:, None] * movement / reach).max())
    if twin.couplings is not None:
        strain = max(strain, np.abs(assembly.resistance(np.zeros_like(forces), movement) / reach).max())
    if strain > _STRAIN_PER_ROTATION * np.abs(relative * local_reach).max() + 1e-11:
        return None
    shape: Floats = assembly.to_components(movement)[0]
    return shape


def _barely_held(assembly: Assembly, blocks: Floats, unit: Floats) -> Factor:
    for shift in (1e-14, 1e-12, 1e-10, 1e-8):
        try:
            return assembly.factorize(blocks, shift * unit)
        except NotPositiveDefinite:
            continue
    raise Unstable("precision")


def _by_node(assembly: Assembly, diagonal: Floats) -> Floats:
    """The greatest stiffness among the translations, or the rotations, of each freedom's node."""
    nodes = diagonal.reshape(-1, assembly.width).copy()
    translations = assembly.model.dimensions
    nodes[:, :translations] = nodes[:, :translations].max(axis=1, keepdims=True)
    nodes[:, translations:] = nodes[:, translations:].max(axis=1, keepdims=True)
    return nodes.ravel()


@lru_cache(maxsize=64)
def _probe(size: int) -> Floats:
    """Seeded, so that an answer depends on nothing but the request."""
    return np.random.default_rng(0).standard_normal((size, 1))
