"""One structure, written as the request of each route that takes it."""

from itertools import pairwise

from tests.support import post

PINNED, ROLLER, FIXED = ["ux", "uz"], ["uz"], ["ux", "uz", "ry"]
_CASE_FIELDS = ("action", "category", "group")


def uniform(value, action=None, **more):
    return {"type": "distributed", "value": value, **({"action": action} if action else {}), **more}


def point(at, value, action=None, **more):
    return {"type": "point", "at": at, "value": value, **({"action": action} if action else {}), **more}


def beam(length, supports, *loads):
    """A support is a position, or a whole support."""
    held = [support if isinstance(support, dict) else {"at": support} for support in supports]
    return {"length": length, "supports": held, "loads": list(loads)}


def stations(of, cuts=()):
    return sorted({0, of["length"], *(support["at"] for support in of["supports"]), *cuts})


def node_at(of, at, cuts=()):
    return f"n{stations(of, cuts).index(at)}"


def as_frame(of, *, cuts=(), pattern=False, self_weight=False, **member):
    """The beam as a frames model, with nodes at its ends, its supports and `cuts`.

    Its members `m0`, `m1`, … have the label `beam`. The loads of one action are one case, named for the action; a load
    with a `group` is a case of its own.
    """
    xs = stations(of, cuts)
    cases = {"permanent": {"id": "permanent", "action": "permanent", "self_weight": self_weight, "loads": []}}
    for index, load in enumerate(of["loads"]):
        kind = {"action": "permanent"} | {name: load[name] for name in _CASE_FIELDS if name in load}
        name = " ".join([*kind.values(), *([str(index)] if "group" in load else [])])
        travels = {"pattern": True} if pattern and kind["action"] not in ("permanent", "accidental", "seismic") else {}
        cases.setdefault(name, {"id": name, **kind, **travels, "loads": []})["loads"] += _member_loads(load, xs)
    return {
        "nodes": [{"id": f"n{i}", "x": x} for i, x in enumerate(xs)],
        "members": [
            {"id": f"m{i}", "start": f"n{i}", "end": f"n{i + 1}", "group": "beam", **member} for i in range(len(xs) - 1)
        ],
        "supports": [_support(support, xs, first=i == 0) for i, support in enumerate(of["supports"])],
        "load_cases": list(cases.values()),
    }


def _support(support, xs, *, first):
    node = f"n{xs.index(support['at'])}"
    if support.get("type") == "spring":
        return {"node": node, "fix": ["ux"] * first, "springs": {"uz": support["stiffness"]}}
    return {"node": node, "fix": FIXED if support.get("type") == "fixed" else PINNED if first else ROLLER}


def _member_loads(load, xs):
    common = {"type": load["type"], "direction": "Z", "value": -load["value"]}
    if load["type"] == "point":
        i = next(i for i, end in enumerate(xs[1:]) if load["at"] <= end)
        return [common | {"member": f"m{i}", "at": load["at"] - xs[i]}]
    start, end = load.get("start", 0), load.get("end", xs[-1])
    return [
        common | {"member": f"m{i}", "start": max(start, left) - left, "end": min(end, right) - left}
        for i, (left, right) in enumerate(pairwise(xs))
        if min(end, right) > max(start, left)
    ]


def select(of, *, code="EN1993-1-1", material="S235", **fields):
    offer = {} if "profiles" in fields else {"families": ["IPE"]}
    return post("/v1/sections/select", {"code": code, "material": material, "beam": of, **offer, **fields})


def design(model, *, code="EN1993-1-1", material="S235", options=None, others=(), **group):
    """The members with the label `beam` are one group."""
    offer = {} if "profiles" in group else {"families": ["IPE"]}
    groups = [{"id": "beam", **offer, **group}, *others]
    request = {"code": code, "material": material, "model": model, "groups": groups, "options": options}
    return post("/v1/frames/design", request)


def worst_checks(designed):
    """By name, the check that is most utilized in any member of the group `beam`."""
    worst = {}
    for member in designed["groups"]["beam"]["members"]:
        for name, check in designed["members"][member]["checks"].items():
            worst[name] = max(worst.get(name, check), check, key=lambda each: each["utilization"])
    return worst


def random_beam(rng, *actions, springs=False):
    """Two to four spans, at times with an overhang or a fixed end, and a uniform and a point load of each action."""
    supports = [0.0]
    for _ in range(rng.randint(2, 4)):
        supports.append(round(supports[-1] + rng.uniform(3, 7), 1))
    length = round(supports[-1] + rng.choice([0, 0, 1.5]), 1)
    held = [{"at": at} for at in supports]
    held[0]["type"] = rng.choice(["pinned", "pinned", "fixed"])
    if springs:
        held[1] |= {"type": "spring", "stiffness": 8000}
    loads = [uniform(round(rng.uniform(2, 8), 1), action) for action in actions]
    loads += [point(round(rng.uniform(0.1, 0.9) * length, 1) + 0.03, rng.randint(5, 25), action) for action in actions]
    return beam(length, held, *loads)
