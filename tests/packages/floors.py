"""Items for packages."""

from tests.support import post

PACKAGE, SELECT = "/v1/packages/run", "/v1/sections/select"


def line(value, action, **more):
    return {"type": "distributed", "value": value, "action": action, **more}


def point(value, at, action, **more):
    return {"type": "point", "value": value, "at": at, "action": action, **more}


def reaction(of, at, support=0, **more):
    return {"type": "reaction", "of": of, "support": support, "at": at, **more}


def item(name, **fields):
    request = {"code": "EN1993-1-1", "material": "S355", "profiles": ["HEB300"], "self_weight": False, **fields}
    return {"id": name, "path": SELECT, "request": request}


def beam(name, supports, *loads, length=None, **fields):
    layout = {"length": length or supports[-1], "supports": [{"at": at} for at in supports], "loads": list(loads)}
    return item(name, **{"beam": layout, "lateral_restraints": "continuous", **fields})


def run(*items, **fields):
    """The answers by id."""
    return post(PACKAGE, {"items": list(items), **fields})["items"]
