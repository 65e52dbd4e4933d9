"""Frames whose imposed load has a pattern, and the same with every pattern written out."""

from itertools import product

from tests.support import post

PATH = "/v1/frames/design"


def line(member, value, direction="Z"):
    return {"type": "distributed", "member": member, "direction": direction, "value": value}


def storeys(rng, bays, floors, *, braced=False):
    """Rigid joints, unequal bays, and the cases G, Q (with a pattern) and W."""
    xs = [0.0]
    for _ in range(bays):
        xs.append(round(xs[-1] + rng.uniform(4, 8), 1))
    nodes = [{"id": f"n{i}.{j}", "x": x, "z": 3.5 * j} for i, x in enumerate(xs) for j in range(floors + 1)]
    columns = [
        {"id": f"c{i}.{j}", "start": f"n{i}.{j}", "end": f"n{i}.{j + 1}", "section": "HEB300", "group": "columns"}
        for i in range(bays + 1)
        for j in range(floors)
    ]
    beams = [
        {"id": f"b{i}.{j}", "start": f"n{i}.{j}", "end": f"n{i + 1}.{j}", "section": "IPE400", "group": "beams"}
        for i in range(bays)
        for j in range(1, floors + 1)
    ]
    supports = [{"node": f"n{i}.0", "fix": ["ux", "uz", "ry"]} for i in range(bays + 1)]
    supports += [{"node": f"n0.{j}", "fix": ["ux"]} for j in range(1, floors + 1) if braced]
    wind = [{"type": "node", "node": f"n0.{j}", "fx": 8} for j in range(1, floors + 1)]
    imposed = [line(beam["id"], -rng.randint(8, 20)) for beam in beams]
    return {
        "nodes": nodes,
        "members": columns + beams,
        "supports": supports,
        "load_cases": [
            {"id": "G", "action": "permanent", "loads": [line(beam["id"], -6) for beam in beams]},
            {"id": "Q", "action": "imposed", "pattern": True, "loads": imposed},
            {"id": "W", "action": "wind", "loads": wind},
        ],
    }


def written_out(model):
    """A case for each load of Q, and the combinations of EN 1990 (6.10) and for service with each set of them."""
    permanent, imposed, wind = model["load_cases"]
    parts = [{"id": f"Q{n}", "action": "imposed", "loads": [load]} for n, load in enumerate(imposed["loads"])]
    rows = [("ultimate", g, q, w) for g in (1.35, 1) for q, w in ((1.5, 0), (1.5, 0.9), (1.05, 1.5))]
    rows += [("service", 1, 1, 0), ("service", 1, 1, 1)]
    combinations = [
        {
            "limit_state": kind,
            "factors": {"G": g, "W": w} | {p["id"]: q * on for p, on in zip(parts, acts, strict=True)},
        }
        for kind, g, q, w in rows
        for acts in product((0, 1), repeat=len(parts))
    ]
    numbered = [each | {"id": number} for number, each in enumerate(combinations)]
    return model | {"load_cases": [permanent, *parts, wind], "combinations": numbered}


def checked(model, **fields):
    return post(PATH, {"code": "EN1993-1-1", "material": "S355", "model": model, "self_weight": False, **fields})
