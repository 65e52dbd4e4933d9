"""The geometric stiffness of offsets and rigid links, on which forces act while they turn.

An arm r that turns by θ moves its tip by θ × r + ½ θ × (θ × r). A force F on the tip works on the second term too,
which gives the stiffness (F · r) I − ½ (F rᵀ + r Fᵀ) against θ. A rigid link is a bundle of arms from its first node.
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints, add_at
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.solution import Solution


def turning_stiffness(solution: Solution) -> Floats | None:
    """`Assembly.turning` under the forces of the solution's one load case; None if nothing rigid can turn.

    It covers the nodes of `solution.model`. Shape: (n, freedoms, freedoms).
    """
    assembly, model = solution.assembly, solution.assembly.model
    if model.offsets is None and not rigid_bodies(model):
        return None
    products = arm_products(solution, model.offsets)[0]
    stiffness = np.zeros((model.node_count, 6, 6))
    stiffness[:, 3:, 3:] = against_turning(products)
    if assembly.rotation is not None:
        stiffness = assembly.rotation @ stiffness @ assembly.rotation.swapaxes(1, 2)
    # A joint that is held only because nothing resists its turning must not take up a couple.
    turns = ~assembly.indefinite
    kept: Floats = stiffness[:, model.freedoms][..., model.freedoms] * (turns[:, :, None] & turns[:, None, :])
    return kept[: solution.model.node_count]


def rigid_bodies(model: BarModel) -> list[Ints]:
    """The nodes of each rigid link."""
    return [link.nodes for link in model.links if not link.is_diaphragm]


def arm_products(solution: Solution, offsets: Floats | None) -> Floats:
    """The sum of F rᵀ on these `offsets` and the rigid links, by the node they turn with. Shape: (cases, n, 3, 3)."""
    model = solution.assembly.model
    products = np.zeros((solution.loads.case_count, model.node_count, 3, 3))
    if offsets is not None:
        handed = 0.0 if solution.loads.on_offsets is None else solution.loads.on_offsets
        add_at(products, (slice(None), model.ends), (_on_tips(solution) + handed)[..., None] * offsets[:, :, None])
    if bodies := rigid_bodies(model):
        products[:, [nodes[0] for nodes in bodies]] += _link_products(solution)
    return products


def _link_products(solution: Solution) -> Floats:
    """The sum of F rᵀ over the forces on each of the `rigid_bodies`, global. Shape: (cases, bodies, 3, 3)."""
    model, points = solution.assembly.model, solution.model.coordinates
    forces = solution.loads.nodal[..., :3].copy()
    forces[:, : len(points)] += solution.reactions[..., :3]
    add_at(forces, (slice(None), model.ends), _on_tips(solution))
    return np.stack(
        [forces[:, nodes].swapaxes(1, 2) @ (points[nodes] - points[nodes[0]]) for nodes in rigid_bodies(model)], axis=1
    )


def against_turning(products: Floats) -> Floats:
    """The geometric stiffness against the three rotations, from sums of F rᵀ along the last two axes."""
    traces = np.einsum("...ii->...", products)[..., None, None]
    return np.asarray(traces * np.eye(3) - (products + products.swapaxes(-1, -2)) / 2)


def _on_tips(solution: Solution) -> Floats:
    """The global forces that the members exert at their two ends. Shape: (cases, m, 2, 3)."""
    model = solution.assembly.model
    by_end = solution.end_forces.reshape(model.plane_count, model.member_count, 2, 3, -1)
    return -np.asarray(np.einsum("gmeic,gmij,mjk->cmek", by_end, model.planes[..., :3], model.axes, optimize=True))
