"""What must hold for any model."""

import copy

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.spatial.transform import Rotation

from tests.frames.models import (
    FORCES,
    PATH,
    assert_same,
    axes_of,
    coordinates,
    end_points,
    jointed_frame,
    length_of,
    on_node,
    random_frame,
    result,
    table,
)
from tests.support import post

THEORIES = [{}, {"shear_deformation": True}, {"analysis": "second-order"}]


KINDS = [
    (make, seed, dimensions) for make in (random_frame, jointed_frame) for seed in range(3) for dimensions in (2, 3)
]


@pytest.fixture(params=KINDS, ids=lambda kind: f"{kind[0].__name__}-{kind[1]}-{kind[2]}")
def model(request):
    make, seed, dimensions = request.param
    return make(seed, dimensions) | THEORIES[seed]


def with_global_loads(request, turn=None):
    """The same model with its member loads as global components, optionally turned as a whole."""
    turned, matrix = copy.deepcopy(request), np.eye(3) if turn is None else turn.as_matrix()
    members, loads = {member["id"]: member for member in request["members"]}, []
    for load in turned["load_cases"][0]["loads"]:
        if "direction" in load:
            basis = np.eye(3) if load["direction"].isupper() else axes_of(request, members[load["member"]])
            vector = matrix @ basis["xyz".index(load["direction"].lower())]
            for axis, share in zip("XYZ", vector.tolist(), strict=True):
                scaled = {name: load[name] * share for name in ("value", "value_end") if name in load}
                loads += [load | scaled | {"direction": axis}] if abs(share) > 1e-14 else []
        else:
            loads.append(load)
    turned["load_cases"][0]["loads"] = loads
    return turned


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [random_frame, jointed_frame])
def test_reactions_balance_the_loads(make, seed, dimensions):
    request = with_global_loads(make(seed, dimensions)) | {"stations": 401}
    points, members = coordinates(request), {member["id"]: member for member in request["members"]}
    answer, total = result(request), np.zeros(6)

    def add(point, force, couple=(0, 0, 0)):
        total[:] += [*force, *(np.cross(point, force) + couple)]

    for load in request["load_cases"][0]["loads"]:
        if load["type"] == "node":
            values = [load.get(name, 0) for name in ("fx", "fy", "fz", "mx", "my", "mz")]
            add(points[load["node"]], values[:3], values[3:])
        elif "direction" in load:
            member, unit = members[load["member"]], np.eye(3)["XYZ".index(load["direction"])]
            start, along = end_points(request, member)[0], axes_of(request, member)[0]
            if load["type"] == "distributed":
                a, b = load.get("start", 0), load.get("end", length_of(request, member))
                for share in (0.5 - 12**-0.5, 0.5 + 12**-0.5):
                    value = load["value"] + share * (load.get("value_end", load["value"]) - load["value"])
                    add(start + along * (a + share * (b - a)), unit * value * (b - a) / 2)
            elif load["type"] == "distributed-moment":
                add(start, np.zeros(3), unit * (load["value"] + load["value_end"]) / 2 * length_of(request, member))
            elif load["type"] == "point":
                add(start + along * load["at"], unit * load["value"])
            else:
                add(start, np.zeros(3), unit * load["value"])
    applied = total.copy()
    for node, reaction in answer["reactions"].items():
        add(points[node], list(reaction.values())[:3], list(reaction.values())[3:])
    for name, member in answer["members"].items():
        if "foundation" in member:
            x, axes = np.array(member["x"]), axes_of(request, members[name])
            forces = np.array([member["foundation"].get(axis, 0 * x) for axis in "xyz"]).T @ axes
            arms = end_points(request, members[name])[0] + x[:, None] * axes[0]
            add(np.zeros(3), simpson(forces, x=x, axis=0), simpson(np.cross(arms, forces), x=x, axis=0))
    assert np.abs(total).max() < (1e-9 if make is random_frame else 1e-7) * np.abs(applied).max()
    assert answer["equilibrium_residual"] < 1e-10


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("make", [random_frame, jointed_frame])
def test_flexibility_is_symmetric(make, dimensions):
    request = make(5, dimensions) | {"shear_deformation": True}
    places = [(node, force, move) for node in "BEG" for force, move in (("fx", "ux"), ("fz", "uz"), ("my", "ry"))]
    request["load_cases"] = [{"id": i, "loads": [on_node(n, **{f: 1})]} for i, (n, f, _) in enumerate(places)]
    results = post(PATH, request)["results"].values()
    flexibility = np.array([[case["displacements"][n][move] for n, _, move in places] for case in results])
    assert_same(flexibility, flexibility.T, 1e-10)


def test_renumbering_changes_nothing(model):
    shuffled, rng = copy.deepcopy(model), np.random.default_rng(1)
    for link in shuffled.get("links", ()):
        link["nodes"].reverse()
    for items in (shuffled["nodes"], shuffled["members"], shuffled["supports"], shuffled["load_cases"][0]["loads"]):
        rng.shuffle(items)
    found, expected = result(shuffled), result(model)
    assert_same(table(found["displacements"]), table(expected["displacements"]))
    assert_same(table(found["members"], FORCES), table(expected["members"], FORCES))


def test_turning_the_whole_model_leaves_the_member_forces(model):
    space = model["dimensions"] == 3
    turn = Rotation.from_rotvec([0.4, -0.9, 1.3] if space else [0, 0.7, 0])
    turned = with_global_loads(model, turn)
    for node, point in zip(turned["nodes"], coordinates(model).values(), strict=True):
        node.update(zip("xyz", turn.apply(point).tolist(), strict=True))
    for member, original in zip(turned["members"], model["members"], strict=True):
        member.update({name: turn.apply(member[name]).round(15).tolist() for name in member if "offset" in name})
        wanted, unrolled = turn.apply(axes_of(model, original)[1]), axes_of(turned, member | {"roll": 0})
        roll = float(np.degrees(np.arctan2(wanted @ unrolled[2], wanted @ unrolled[1])))
        member["roll"] = roll if space else round(roll)
    for support in turned["supports"]:
        support["axes"] = {"x": turn.apply([1, 0, 0]).tolist(), "z": turn.apply([0, 0, 1]).tolist()}
    for load in turned["load_cases"][0]["loads"]:
        for names in (("fx", "fy", "fz"), ("mx", "my", "mz")) if load["type"] == "node" else ():
            load.update(zip(names, turn.apply([load.get(name, 0) for name in names]).round(9).tolist(), strict=True))
    found, expected = result(turned), result(model)
    assert_same(table(found["members"], FORCES), table(expected["members"], FORCES))
    assert_same(table(found["reactions"])[:, :3], turn.apply(table(expected["reactions"])[:, :3]))


def test_reversing_the_members_mirrors_their_diagrams(model):
    reverse = with_global_loads(model)
    lengths = {member["id"]: length_of(model, member) for member in model["members"]}
    for member in reverse["members"]:
        member["start"], member["end"], member["roll"] = member["end"], member["start"], -member.get("roll", 0)
        member["release_start"], member["release_end"] = member.get("release_end", []), member.get("release_start", [])
        for name in ("offset", "spring"):
            start, end = member.pop(f"{name}_start", None), member.pop(f"{name}_end", None)
            member.update({key: value for key, value in ((f"{name}_start", end), (f"{name}_end", start)) if value})
        if "section_end" in member:
            member["section"], member["section_end"] = member["section_end"], member["section"]
        if "Iyz" in member["section"]:
            member["section"] = member["section"] | {"Iyz": -member["section"]["Iyz"]}
    for load in reverse["load_cases"][0]["loads"]:
        if "at" in load:
            load["at"] = lengths[load["member"]] - load["at"]
        if "start" in load:
            load["start"], load["end"] = lengths[load["member"]] - load["end"], lengths[load["member"]] - load["start"]
        if "value_end" in load:
            load["value"], load["value_end"] = load["value_end"], load["value"]
    found, expected = result(reverse), result(model)
    signs = np.array([1, 1, -1, 1, 1, -1])[:, None]
    assert_same(table(found["displacements"]), table(expected["displacements"]))
    assert_same(table(found["members"], FORCES)[..., ::-1] * signs, table(expected["members"], FORCES))


def test_subdividing_the_members_changes_nothing(model):
    model["load_cases"][0]["loads"] = [
        load for load in model["load_cases"][0]["loads"] if not {"at", "start"} & set(load)
    ]
    fine = copy.deepcopy(model)
    for member in [member for member in fine["members"] if member.get("type") != "truss"]:
        name, third = member["id"], [2 / 3, 1 / 3] @ end_points(model, member)
        fine["nodes"].append({"id": f"in {name}", **dict(zip("xyz", third.tolist(), strict=True))})
        rest = {key: value for key, value in member.items() if not key.endswith("_start")}
        fine["members"].append(rest := rest | {"id": f"rest of {name}", "start": f"in {name}"})
        for key in ("release_end", "spring_end", "offset_end"):
            member.pop(key, None)
        member["end"] = f"in {name}"
        if "section_end" in member:
            first, last = member["section"], member["section_end"]
            between = {key: first[key] if key == "type" else (2 * first[key] + last[key]) / 3 for key in first}
            member["section_end"] = rest["section"] = between
        loads = fine["load_cases"][0]["loads"]
        for load in [load for load in loads if load.get("member") == name]:
            loads.append(load | {"member": f"rest of {name}"})
            if "value_end" in load:
                load["value_end"] = loads[-1]["value"] = (2 * load["value"] + load["value_end"]) / 3
    found, expected = result(fine), result(model)
    # A taper's pieces change with its length.
    tolerance = 1e-5 if "links" in model else 1e-8
    assert_same(table(found["reactions"]), table(expected["reactions"]), tolerance)
    for name, member in expected["members"].items():
        if f"rest of {name}" in found["members"]:
            at_cut = [found["members"][f"rest of {name}"][force][0] for force in FORCES]
            assert_same(at_cut, [member[force][1] for force in FORCES], 10 * tolerance)


def test_other_units_give_the_same_answer(model):
    foot, kip, inch = 0.3048, 4448.2216152605, 0.0254
    ksi = kip / inch**2
    sizes = dict.fromkeys(("x", "y", "z", "at"), foot) | dict.fromkeys(("fx", "fy", "fz"), kip)
    sizes |= dict.fromkeys(("mx", "my", "mz"), kip * foot) | dict.fromkeys(("Iy", "Iz", "It"), inch**4)
    sizes |= dict.fromkeys(("A", "Ay", "Az"), inch**2) | {"h": inch, "E": ksi, "G": ksi, "uz": inch}
    by_type = {"point": kip, "moment": kip * foot, "distributed": kip / foot, "distributed-moment": kip}
    sizes |= {"Iyz": inch**4, "force": kip}
    joints = dict.fromkeys(("n", "vy", "vz"), kip / foot) | dict.fromkeys(("t", "my", "mz"), kip * foot)
    inner = {"springs": {"ux": kip / foot, "ry": kip * foot}, "spring_start": joints, "spring_end": joints}
    inner["foundation"] = dict.fromkeys("xyz", kip / foot**2)

    def converted(item, own=None):
        if isinstance(item, list):
            return [converted(part) for part in item]
        if not isinstance(item, dict):
            return item
        scales = sizes | (own or {}) | dict.fromkeys(("value", "value_end"), by_type.get(item.get("type")))
        scales |= {"start": foot, "end": foot} if item.get("type") == "distributed" else {}
        scales |= {"offset_start": foot, "offset_end": foot}
        return {
            key: (np.array(value) / scales[key]).tolist() if key in scales else converted(value, inner.get(key))
            for key, value in item.items()
        }

    found, expected = result(converted(model) | {"units": "us"}), result(model)
    assert_same(table(found["displacements"]) * np.repeat([inch, 1], 3), table(expected["displacements"]))
    assert_same(table(found["reactions"]) * np.repeat([kip, kip * foot], 3), table(expected["reactions"]))
    in_si = table(found["members"], FORCES) * np.repeat([kip, kip * foot], 3)[:, None]
    assert_same(in_si, table(expected["members"], FORCES))


def test_no_station_beats_the_extremes_and_fine_stations_come_close(model):
    for member in result(model | {"stations": 1001})["members"].values():
        for force in FORCES:
            extremes, values = member["extremes"][force], np.array(member[force])
            size = max(np.abs(values).max(), 1.0)
            assert -1e-9 * size <= extremes["max"] - values.max() < 0.03 * size
            assert -1e-9 * size <= values.min() - extremes["min"] < 0.03 * size
