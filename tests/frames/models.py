"""Small and random frames requests, in SI."""

import numpy as np
from scipy.spatial.transform import Rotation

from tests.support import post

PATH = "/v1/frames/analyze"
E, G, AREA, IY, IZ, IT = 2e11, 8e10, 5e-3, 8e-5, 3e-5, 2e-6
EI = E * IY
SECTION = {"type": "properties", "A": AREA, "Iy": IY, "Iz": IZ, "It": IT, "h": 0.3, "Ay": 2e-3, "Az": 1e-3}
MATERIAL = {"E": E, "G": G, "alpha": 1.2e-5, "unit_weight": 78500}
PINNED, ROLLER, CLAMPED = ["ux", "uz"], ["uz"], ["ux", "uz", "ry"]
ALL = ["ux", "uy", "uz", "rx", "ry", "rz"]
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")


def frame(nodes, members, supports, loads=(), **fields):
    """Nodes are {id: (x, z) or (x, y, z)}; a member is named by its two one-letter nodes, with further fields."""
    members = members if isinstance(members, dict) else {name: {} for name in members}
    axes = "xz" if len(next(iter(nodes.values()))) == 2 else "xyz"
    return {
        "units": "si",
        "dimensions": len(axes),
        "nodes": [{"id": name, **dict(zip(axes, point, strict=True))} for name, point in nodes.items()],
        "members": [
            {"id": name, "start": name[0], "end": name[1], "section": SECTION, "material": MATERIAL, **more}
            for name, more in members.items()
        ],
        "supports": [
            {"node": node, **(held if isinstance(held, dict) else {"fix": held})} for node, held in supports.items()
        ],
        "load_cases": [{"id": "L", "loads": list(loads)}],
        **fields,
    }


def result(request, name="L"):
    return post(PATH, request)["results"][name]


def on_node(node, **components):
    return {"type": "node", "node": node, **components}


def on_member(member, value, direction="Z", **fields):
    return {"type": "distributed", "member": member, "direction": direction, "value": value, **fields}


def coordinates(request):
    return {node["id"]: np.array([node.get(axis, 0.0) for axis in "xyz"]) for node in request["nodes"]}


def length_of(request, member):
    return float(np.linalg.norm(np.diff(end_points(request, member), axis=0)))


def random_frame(seed, dimensions, *, extras=True):
    """A rigid tree on two clamped nodes, with further members that are released or pinned, and every kind of load.

    Without `extras` it has no springs, temperature, settlement or rolled members.
    """
    rng = np.random.default_rng(seed)
    space, names = dimensions == 3, "ABCDEFG"
    nodes = {name: tuple(rng.uniform(0, 9, dimensions).tolist()) for name in names}
    members = {names[rng.integers(index)] + names[index]: {} for index in range(1, len(names))}
    endings = [{}, {"release_end": ["my"]}, {"release_start": ["my", "mz"], "release_end": ["my"]}, {"type": "truss"}]
    endings += [{"release_start": ["n"]}, {"release_end": ["vz", "t"]}]
    while len(members) < 12:
        first, second = sorted(rng.choice(len(names), 2, replace=False))
        members.setdefault(names[first] + names[second], dict(endings[len(members) - 6]))
    if space and extras:
        for member in members.values():
            member["roll"] = float(rng.uniform(0, 360))
    supports = {"A": ALL, "D": ALL, "F": {"fix": ["uz"]}}
    directions, axes = ("XYZxyz", "XYZxyz") if space else ("XZxz", "Yy")
    components = ("fx", "fy", "fz", "mx", "my", "mz") if space else ("fx", "fz", "my")
    request = frame(nodes, members, supports, stations=4)

    def force():
        return float(rng.uniform(-9e3, 9e3))

    loads = [on_node(node, **{name: force() for name in components}) for node in "BCF"]
    for member in request["members"]:
        if member.get("type") == "truss":
            continue
        start, at, end = np.sort(rng.uniform(0, length_of(request, member), 3)).tolist()
        name = member["id"]
        loads += [
            on_member(name, force(), str(rng.choice(list(directions)))),
            on_member(name, force(), str(rng.choice(list(directions))), value_end=force(), start=start, end=end),
            {
                "type": "point",
                "member": name,
                "at": at,
                "direction": str(rng.choice(list(directions))),
                "value": force(),
            },
            {"type": "moment", "member": name, "at": end, "direction": str(rng.choice(list(axes))), "value": force()},
        ]
    if extras:
        request["supports"][2]["springs"] = {"ux": 2e6, "ry": 3e6}
        loads.append({"type": "temperature", "member": "AB", "uniform": 20, "gradient": 8})
        loads.append({"type": "displacement", "node": "D", "uz": -0.002, "ry": 0.0005})
    request["load_cases"][0]["loads"] = loads
    return request


def table(by_id, fields=None):
    """The numbers of a result's part, as one array in the order of its ids."""
    return np.array([[by_id[key][name] for name in fields or by_id[key]] for key in sorted(by_id)], dtype=float)


def assert_same(found, expected, tolerance=1e-8):
    found, expected = np.asarray(found), np.asarray(expected)
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.nanmax(np.abs(expected)))


def jointed_frame(seed, dimensions, *, ground=True):
    """A random frame with offsets, end springs, a taper, ground, a link, a skew section, and loads for them.

    Its member loads each cover a whole member and are global.
    """
    rng, request, space = np.random.default_rng(seed), random_frame(seed, dimensions), dimensions == 3
    members = request["members"]

    def vector():
        return (rng.uniform(-0.2, 0.2, 3) * [1, space, 1]).tolist()

    for index in (0, 3, 7, 9):
        members[index] |= {"offset_start": vector(), "offset_end": vector()}
    members[1] |= {"spring_start": {"my": 8e6, "vz": 5e7}, "spring_end": {"n": 3e8, "mz": 4e6, "t": 2e5, "vy": 4e7}}
    members[7]["spring_start"] = {"my": 3e6}
    members[9]["spring_end"] = {"n": 1e8}
    members[2]["section_end"] = {name: 2.5 * value if name != "type" else value for name, value in SECTION.items()}
    for index in (4, 7) if space else ():
        members[index]["section"] = SECTION | {"Iyz": -2e-5}
    for index in (3, 8) if ground else ():
        members[index]["foundation"] = {"x": 2e7, "y": 3e6 * space, "z": 8e6}
    request["nodes"].append({"id": "L", "x": 4.0, "y": 3.0 * space, "z": 10.0})
    request["links"] = [{"id": "body", "nodes": ["L", "G", "F"]}]
    loads = [
        load for load in request["load_cases"][0]["loads"] if load["type"] in ("node", "temperature", "displacement")
    ]
    loads += [on_node("L", fx=4e3, fz=-2e4), {"type": "prestrain", "member": members[9]["id"], "force": 2e4}]
    for member in members:
        values = rng.uniform(-4e3, 4e3, 4).tolist()
        loads.append(
            on_member(member["id"], values[0], str(rng.choice(list("XYZ" if space else "XZ"))), value_end=values[1])
        )
        if member.get("type") != "truss":
            axis = str(rng.choice(list("XYZ" if space else "Y")))
            loads.append(on_member(member["id"], values[2], axis, value_end=values[3], type="distributed-moment"))
    request["load_cases"][0]["loads"] = loads
    return request


def end_points(request, member):
    """Where a member starts and ends, with its offsets."""
    points = coordinates(request)
    return np.array([points[member[side]] + member.get(f"offset_{side}", 0.0) for side in ("start", "end")])


def axes_of(request, member):
    chord = np.diff(end_points(request, member), axis=0)[0]
    x = chord / np.linalg.norm(chord)
    y = np.cross([0, 0, 1], x) / np.hypot(*x[:2])
    return Rotation.from_rotvec(np.radians(member.get("roll", 0)) * x).apply([x, y, np.cross(x, y)])
