"""A structure's design does not depend on how its model is split, numbered or turned."""

import cmath
import copy
import math
import random

import pytest
from pytest import approx

from tests.sizing.frames import CLAMP, CLAMP_IN_SPACE, PATH, PIN, at, on
from tests.support import post


def random_request(rng, dimensions):
    """Bays with overhangs, posts and brackets; in space two such frames, with joists between them."""
    nodes, members, supports, loads = {}, [], [], {"G": [], "Q": [], "W": []}

    def join(start, end, group, **more):
        names = [nodes.setdefault(place, f"n{len(nodes)}") for place in (start, end)]
        members.append({"id": f"m{len(members)}", "start": names[0], "end": names[1], "group": group, **more})
        return members[-1]["id"]

    xs, height = [0.0], rng.uniform(3, 5)
    for _ in range(rng.randint(1, 2)):
        xs += [xs[-1] + rng.uniform(2, 4), xs[-1] + rng.uniform(5, 8)]
    tip = [xs[-1] + rng.uniform(1, 2.5)] * rng.randint(0, 1)
    for y in (0.0, 5.0)[: dimensions - 1]:
        for x in xs[::2]:
            join((x, y, 0.0), (x, y, height / 2), "columns")
            join((x, y, height / 2), (x, y, height), "columns")
            supports.append(
                {"node": nodes[x, y, 0.0], "fix": rng.choice([PIN, CLAMP]) if dimensions == 2 else CLAMP_IN_SPACE}
            )
        for left, right in zip(xs, [*xs[1:], *tip], strict=False):
            girder = join((left, y, height), (right, y, height), "girders")
            loads["G"].append(on(girder, -rng.uniform(1, 6)))
            loads["Q"] += [on(girder, -rng.uniform(1, 6))] * rng.randint(0, 1)
        for start, end in (
            ((xs[1], y, height), (xs[1], y, height + 0.6)),
            ((0.0, y, height / 2), (0.5, y, height / 2)),
        ):
            join(start, end, "stubs")
            loads["Q"].append(at(nodes[end], fz=-rng.uniform(5, 20)))
        loads["W"].append(at(nodes[0.0, y, height], fx=rng.uniform(1, 5)))
    for x in xs if dimensions == 3 else ():
        joist = join(
            (x, 0.0, height), (x, 5.0, height), "joists", release_start=["my", "mz", "t"], release_end=["my", "mz"]
        )
        loads["G"].append(on(joist, -rng.uniform(1, 4)))
    actions = {"G": "permanent", "Q": "imposed", "W": "wind"}
    model = {
        "dimensions": dimensions,
        "nodes": [{"id": name, **dict(zip("xyz", place, strict=True))} for place, name in nodes.items()],
        "members": [
            member | {"section": "IPE270" if member["group"] in ("girders", "joists") else "HEB200"}
            for member in members
        ],
        "supports": supports,
        "load_cases": [
            {"id": n, "action": actions[n], "loads": some, "self_weight": n == "G"} for n, some in loads.items()
        ],
    }
    groups = [{"id": name, "deflection_limit": 250} for name in dict.fromkeys(member["group"] for member in members)]
    code, material = rng.choice([("EN1993-1-1", "S355"), ("AISC360", "A992")])
    return {"code": code, "material": material, "model": model, "groups": groups}


def split(model, rng):
    places = {node["id"]: node for node in model["nodes"]}
    for member in rng.sample(model["members"], len(model["members"]) // 2):
        share, name = rng.uniform(0.2, 0.8), f"{member['id']}+"
        start, end = places[member["start"]], places[member["end"]]
        model["nodes"].append({"id": name} | {axis: start[axis] + share * (end[axis] - start[axis]) for axis in "xyz"})
        model["members"].append(member | {"id": name, "start": name, "release_start": []})
        member |= {"end": name, "release_end": []}
        for case in model["load_cases"]:
            case["loads"] += [load | {"member": name} for load in case["loads"] if load.get("member") == member["id"]]


def reverse(model, rng):
    """A reversed column is rolled, so that its top flange stays where it was."""
    places = {node["id"]: node for node in model["nodes"]}
    for member in rng.sample(model["members"], len(model["members"]) // 2):
        member["start"], member["end"] = member["end"], member["start"]
        member["release_start"], member["release_end"] = member.get("release_end", []), member.get("release_start", [])
        if places[member["start"]]["z"] != places[member["end"]]["z"]:
            member["roll"] = 180


def renumber(model, rng):
    for name in ("nodes", "members", "supports"):
        rng.shuffle(model[name])


def turn(model, rng):
    """Half a turn about Z, with the columns rolled to follow."""
    places = {node["id"]: node for node in model["nodes"]}
    for node in model["nodes"]:
        node |= {"x": 3 - node["x"], "y": -node["y"]}
    for member in model["members"]:
        member["roll"] = 180 * (places[member["start"]]["z"] != places[member["end"]]["z"])
    for load in (load for case in model["load_cases"] for load in case["loads"] if "fx" in load):
        load["fx"] *= -1


def worst_by_group(answer):
    worst = {}
    for member in answer["members"].values():
        found = {name: check["utilization"] for name, check in member["checks"].items()}
        for name, value in (found | member["buckling_length"] | {"unbraced": member["unbraced_length"]}).items():
            worst[member["group"], name] = max(worst.get((member["group"], name), 0), value)
    return {key: value for key, value in worst.items() if value > 1e-3}


@pytest.mark.parametrize("seed", range(6))
def test_splitting_reversing_renumbering_or_turning_changes_no_check(seed):
    rng = random.Random(seed)
    request = random_request(rng, 3 if seed % 3 == 2 else 2)
    expected = worst_by_group(post(PATH, request))
    for change in (split, reverse, renumber, turn):
        changed = copy.deepcopy(request)
        change(changed["model"], rng)
        assert worst_by_group(post(PATH, changed)) == approx(expected, rel=2e-3), change.__name__


def test_turning_a_space_frame_by_any_angle_changes_no_length_or_deflection():
    """The leans are along X and Y, so the checks of strength do change a little."""
    request, angle = random_request(random.Random(8), 3), 37
    turned, rotation = copy.deepcopy(request), cmath.exp(1j * math.radians(angle))
    for node in turned["model"]["nodes"]:
        place = complex(node["x"], node["y"]) * rotation
        node |= {"x": place.real, "y": place.imag}
    heights = {node["id"]: node["z"] for node in turned["model"]["nodes"]}
    for member in turned["model"]["members"]:
        member["roll"] = angle * (heights[member["start"]] != heights[member["end"]])
    for load in (load for case in turned["model"]["load_cases"] for load in case["loads"] if "fx" in load):
        load |= {"fx": load["fx"] * rotation.real, "fy": load["fx"] * rotation.imag}
    expected, found = (
        {
            key: value
            for key, value in worst_by_group(post(PATH, each)).items()
            if key[1] in ("y", "z", "unbraced", "deflection")
        }
        for each in (request, turned)
    )
    assert found == approx(expected, rel=1e-6)


@pytest.mark.parametrize("change", [split, reverse, renumber])
def test_the_same_sections_are_chosen(change):
    request = random_request(random.Random(3), 2) | {"code": "EN1993-1-1", "material": "S355"}
    request["groups"] = [group | {"families": ["HEA"]} for group in request["groups"]]
    changed = copy.deepcopy(request)
    change(changed["model"], random.Random(0))
    expected, found = (
        {name: g["section"] for name, g in post(PATH, each)["groups"].items()} for each in (request, changed)
    )
    assert found == expected
