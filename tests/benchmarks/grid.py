"""A cubic grid of joints, clamped at its base, as a request of ours and as a model of OpenSeesPy."""

import itertools
from functools import cache

from tests.benchmarks.measuring import Peer

BAY = (5.0, 5.0, 3.5)
# Equal second moments of area make the answer independent of each program's local axes.
E, G, AREA, INERTIA, TORSION = 210e9, 81e9, 8e-3, 2e-4, 1e-5
PROPERTIES = {
    "section": {"type": "properties", "A": AREA, "Iy": INERTIA, "Iz": INERTIA, "It": TORSION},
    "material": {"E": E, "G": G},
}
OUTPUT = ["displacements", "reactions", "members"]
MIDDLE = 1_000_000
"""In OpenSeesPy, what a halved member's number is raised by, for its middle node and its second half."""


@cache
def grid(size):
    """The joints' places, and the members as (start, end, global axis)."""
    joints = list(itertools.product(range(size), repeat=3))
    members = [
        (index, index + size ** (2 - axis), axis)
        for index, joint in enumerate(joints)
        for axis in range(3)
        if joint[axis] < size - 1 and (axis == 2 or joint[2] > 0)
    ]
    return [tuple(count * bay for count, bay in zip(joint, BAY, strict=True)) for joint in joints], members


@cache
def beams_of(size):
    return [index for index, (_, _, axis) in enumerate(grid(size)[1]) if axis < 2]


def base_of(size):
    return range(0, size**3, size)


def model(size, properties=PROPERTIES):
    """A frames request without loads."""
    joints, members = grid(size)
    return {
        "units": "si",
        "dimensions": 3,
        "nodes": [{"id": i, "x": x, "y": y, "z": z} for i, (x, y, z) in enumerate(joints)],
        "members": [{"id": i, "start": start, "end": end, **properties} for i, (start, end, _) in enumerate(members)],
        "supports": [{"node": i, "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]} for i in base_of(size)],
    }


def line_loads(members, value):
    return [{"type": "distributed", "member": i, "direction": "Z", "value": value} for i in members]


def in_opensees(size, system, theory="Linear", halved=()):
    """The module, holding the grid. The members along the `halved` axes have two elements."""
    import openseespy.opensees as ops

    joints, members = grid(size)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for index, place in enumerate(joints):
        ops.node(index, *place)
    for index in base_of(size):
        ops.fix(index, 1, 1, 1, 1, 1, 1)
    ops.geomTransf(theory, 1, 0, 0, 1)
    ops.geomTransf(theory, 2, 1, 0, 0)
    for index, (start, end, axis) in enumerate(members):
        stiffness = AREA, E, G, TORSION, INERTIA, INERTIA, 1 + axis // 2
        if axis in halved:
            ops.node(MIDDLE + index, *((a + b) / 2 for a, b in zip(joints[start], joints[end], strict=True)))
            ops.element("elasticBeamColumn", MIDDLE + index, MIDDLE + index, end, *stiffness)
        ops.element("elasticBeamColumn", index, start, MIDDLE + index if axis in halved else end, *stiffness)
    ops.constraints("Plain")
    ops.numberer("Plain" if system == "Mumps" else "RCM")
    ops.system(system)
    ops.integrator("LoadControl", 1.0)
    return ops


def read_opensees(ops, size):
    """The displacements, reactions and end forces of the present step."""
    joints, members = grid(size)
    ops.reactions()
    return (
        [ops.nodeDisp(index) for index in range(len(joints))],
        [ops.nodeReaction(index) for index in base_of(size)],
        [ops.eleResponse(index, "localForce") for index in range(len(members))],
    )


def with_each_solver(function, *arguments):
    """OpenSeesPy as peers. `function` takes the solver's name last."""
    return [Peer(f"OpenSeesPy, {system}", function, (*arguments, system)) for system in ("BandSPD", "Mumps")]
