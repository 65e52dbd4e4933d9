"""Small frames for the tests of member design, in m and kN."""

from tests.support import post

PATH = "/v1/frames/design"
E = 210e9
PIN, ROLLER, CLAMP = ["ux", "uz"], ["uz"], ["ux", "uz", "ry"]
FORK, CLAMP_IN_SPACE = ["ux", "uy", "uz", "rx"], ["ux", "uy", "uz", "rx", "ry", "rz"]


def frame(nodes, members, supports, *loads, section="IPE300", **more):
    """`nodes` has (x, z) or (x, y, z) by letter. A member is named by its two nodes, and may have further fields."""
    in_space = len(next(iter(nodes.values()))) == 3
    members = dict.fromkeys(members.split(), {}) if isinstance(members, str) else members  # noqa: RUF024
    return {
        "dimensions": 3 if in_space else 2,
        "nodes": [
            {"id": name, **dict(zip("xyz" if in_space else "xz", at, strict=True))} for name, at in nodes.items()
        ],
        "members": [{"id": n, "start": n[0], "end": n[1], "section": section, **own} for n, own in members.items()],
        "supports": [
            {"node": node, **(fix if isinstance(fix, dict) else {"fix": fix})} for node, fix in supports.items()
        ],
        "load_cases": [{"id": "G", "action": "permanent", "loads": list(loads)}],
        **more,
    }


def on(member, value, direction="Z"):
    return {"type": "distributed", "member": member, "direction": direction, "value": value}


def at(node, **forces):
    return {"type": "node", "node": node, **forces}


def request_for(model, members=None, **holding):
    """One group, of the named members or of all, which is only checked."""
    names = members.split() if members else [member["id"] for member in model["members"]]
    groups = [{"id": "group", "members": names, **holding}]
    return {"code": "EN1993-1-1", "material": "S355", "self_weight": False, "model": model, "groups": groups}


def checked(model, members=None, **holding):
    return post(PATH, request_for(model, members, **holding))


def values(check):
    return {symbol: entry["value"] for symbol, entry in check["values"].items()}
