"""The geometric stiffness of offsets and rigid links, on which forces act while they turn.

An arm r that turns by θ moves its tip by θ × r + ½ θ × (θ × r). A force F on the tip works on the second term too,
which gives the stiffness (F · r) I − ½ (F rᵀ + r Fᵀ) against θ. A rigid link is a bundle of arms from its first node.
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats, add_at
from tragwerk.mechanics.solution import Solution


def turning_stiffness(solution: Solution) -> Floats | None:
    """`Assembly.turning` under the forces of the solution's one load case; None if nothing rigid can turn.

    It covers the nodes of `solution.model`. Shape: (n, freedoms, freedoms).
    """
    assembly, model = solution.assembly, solution.assembly.model
    bodies = [link.nodes for link in model.links if not link.is_diaphragm]
    if model.offsets is None and not bodies:
        return None
    by_end = solution.end_forces[..., 0].reshape(model.plane_count, -1, 2, 3)
    on_tips = -np.einsum("gmei,gmij,mjk->mek", by_end, model.planes[..., :3], model.axes, optimize=True)
    products = np.zeros((model.node_count, 3, 3))
    if model.offsets is not None:
        handed = 0.0 if solution.loads.on_offsets is None else solution.loads.on_offsets[0]
        add_at(products, model.ends, (on_tips + handed)[..., None] * model.offsets[:, :, None])
    if bodies:
        on_nodes = solution.loads.nodal[0, :, :3].copy()
        on_nodes[: solution.model.node_count] += solution.reactions[0, :, :3]
        add_at(on_nodes, model.ends, on_tips)
        for nodes in bodies:
            products[nodes[0]] += on_nodes[nodes].T @ (model.coordinates[nodes] - model.coordinates[nodes[0]])
    stiffness = np.zeros((model.node_count, 6, 6))
    stiffness[:, 3:, 3:] = np.einsum("nii,jk->njk", products, np.eye(3)) - (products + products.swapaxes(1, 2)) / 2
    if assembly.rotation is not None:
        stiffness = assembly.rotation @ stiffness @ assembly.rotation.swapaxes(1, 2)
    # A joint that is held only because nothing resists its turning must not take up a couple.
    turns = ~assembly.indefinite
    kept: Floats = stiffness[:, model.freedoms][..., model.freedoms] * (turns[:, :, None] & turns[:, None, :])
    return kept[: solution.model.node_count]
