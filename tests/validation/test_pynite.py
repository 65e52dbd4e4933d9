"""Random frames against Pynite, whose global Y points up: its (X, Y, Z) is our (X, Z, −Y)."""

from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

from tests.frames.models import AREA, IT, IY, IZ, E, G, assert_same, coordinates, on_node, random_frame, result
from tests.support import post

# Our component: Pynite's axis, and the sign. Its local y is our z, and its local z our −y, in the same way.
AXES = {"x": ("x", 1), "y": ("z", -1), "z": ("y", 1)}
RELEASES = {"n": "Dx", "vy": "Dz", "vz": "Dy", "t": "Rx", "my": "Rz", "mz": "Ry"}


def in_pynite(request):
    model = FEModel3D()
    model.add_material("steel", E, G, 0.25, 0)
    model.add_section("section", AREA, IZ, IY, IT)
    for name, (x, y, z) in coordinates(request).items():
        model.add_node(name, x, z, -y)
        if request["dimensions"] == 2:
            model.def_support(name, support_DZ=True, support_RX=True, support_RY=True)
    for member in request["members"]:
        model.add_member(member["id"], member["start"], member["end"], "steel", "section")
        ends = [member.get("release_start", []), member.get("release_end", [])]
        ends = [["my", "mz", "t"], ["my", "mz"]] if member.get("type") == "truss" else ends
        released = {RELEASES[name] + end: True for end, names in zip("ij", ends, strict=True) for name in names}
        model.def_releases(member["id"], **released)
    for support in request["supports"]:
        for name in support["fix"]:
            held = f"support_{'D' if name[0] == 'u' else 'R'}{AXES[name[1]][0].upper()}"
            setattr(model.nodes[support["node"]], held, True)
    for load in request["load_cases"][0]["loads"]:
        if load["type"] == "node":
            for name in set(load) - {"type", "node"}:
                axis, sign = AXES[name[1]]
                model.add_node_load(load["node"], (name[0] + axis).upper(), sign * load[name])
            continue
        axis, sign = AXES[load["direction"].lower()]
        axis = axis.upper() if load["direction"].isupper() else axis
        if load["type"] == "distributed":
            values = sign * load["value"], sign * load.get("value_end", load["value"])
            model.add_member_dist_load(load["member"], f"F{axis}", *values, load.get("start"), load.get("end"))
        else:
            kind = "F" if load["type"] == "point" else "M"
            model.add_member_pt_load(load["member"], kind + axis, sign * load["value"], load["at"])
    return model


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(10, 15))
def test_displacements_reactions_and_moments_agree(seed, dimensions):
    request = random_frame(seed, dimensions, extras=False)
    ours, theirs = result(request), in_pynite(request)
    theirs.analyze_linear(check_stability=False, sparse=False)
    for part, prefixes in (("displacements", {"u": "D", "r": "R"}), ("reactions", {"f": "RxnF", "m": "RxnM"})):
        found, expected = [], []
        for node, components in ours[part].items():
            for name, value in components.items():
                axis, sign = AXES[name[1]]
                found.append(value)
                expected.append(sign * getattr(theirs.nodes[node], prefixes[name[0]] + axis.upper())["Combo 1"])
        assert_same(found, expected, 1e-7)
    moments = [
        [-theirs.members[name].moment("Mz", x) for x in member["x"][1:3]] for name, member in ours["members"].items()
    ]
    assert_same([member["My"][1:3] for member in ours["members"].values()], moments, 1e-7)


def with_lumped_weights(request, parts):
    """The model with its members cut into parts, whose weight stands on the nodes."""
    points, fine = coordinates(request), request | {"nodes": list(request["nodes"]), "members": []}
    loads = list(request["load_cases"][0]["loads"])
    for member in request["members"]:
        start, end = points[member["start"]], points[member["end"]]
        names = [member["start"], *(f"{member['id']}{part}" for part in range(1, parts)), member["end"]]
        inner = zip(names[1:-1], np.linspace(start, end, parts + 1)[1:-1].tolist(), strict=True)
        fine["nodes"] += [{"id": name, **dict(zip("xyz", at, strict=True))} for name, at in inner]
        weight = 78500 * AREA * np.linalg.norm(end - start) / parts
        for part, ends in enumerate(pairwise(names)):
            kept = [
                key for key, at in (("release_start", 0), ("release_end", parts - 1)) if part == at and key in member
            ]
            fine["members"].append(
                {"id": "-".join(ends), "start": ends[0], "end": ends[1]} | {k: member[k] for k in kept}
            )
            loads += [on_node(node, fz=-weight / 2) for node in ends]
    return fine | {"load_cases": [{"id": "L", "loads": loads}]}


@pytest.mark.parametrize(("seed", "dimensions"), [(10, 2), (11, 3), (12, 3)])
def test_natural_frequencies_agree_with_those_of_finely_lumped_masses(seed, dimensions):
    request = random_frame(seed, dimensions, extras=False)
    request["members"] = request["members"][:9]
    request["load_cases"] = [
        {"id": "L", "action": "permanent", "loads": [on_node("C", fz=-4e3), on_node("G", fz=-9e3)]}
    ]
    ours = post("/v1/frames/modes", {"model": request, "modes": 4})["modes"]
    found = []
    for parts in (6, 12):
        theirs = in_pynite(with_lumped_weights(request, parts))
        theirs.analyze_modal(4, gravity=9.80665, check_stability=False)
        found.append(np.array(theirs.frequencies))
    # The error of lumping falls with the square of the parts' length.
    assert [mode["frequency"] for mode in ours] == pytest.approx((4 * found[1] - found[0]) / 3, rel=1e-3)
