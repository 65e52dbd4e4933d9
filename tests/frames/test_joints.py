"""Offsets, end springs, links, tapers, skew sections and one-way supports, against what they stand for."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from tests.frames.models import (
    ALL,
    AREA,
    CLAMPED,
    EI,
    FORCES,
    IY,
    IZ,
    MATERIAL,
    PATH,
    PINNED,
    SECTION,
    E,
    assert_same,
    frame,
    jointed_frame,
    on_member,
    on_node,
    result,
    table,
)
from tests.support import post, refused, warning_codes

STIFF = {"section": {"type": "properties", "A": 1e6 * AREA, "Iy": 1e6 * IY}}
DEEP = {"analysis": "second-order", "buckling_modes": 2}
SPAN = {"A": (0, 0), "B": (6, 0)}


def factors(found):
    return [mode["factor"] for mode in found["buckling"]]


@pytest.mark.parametrize("brace", [{}, {"type": "truss"}, {"type": "tension-only"}, {"release_end": ["my"]}], ids=str)
def test_offsets_and_links_act_as_stiff_members_in_second_order_and_buckling(brace):
    nodes = {"A": (0, 0), "B": (0, 4), "C": (6, 4.5), "D": (6, 0)}
    loads = [
        on_node("B", fx=6e4, fz=-1e6),
        on_node("C", fz=-1.5e6),
        on_member("girder", -8e4),
        on_member("brace", -2e4),
    ]
    tips, supports = {"P": (0.4, 3.6), "Q": (5.7, 3.9)}, {"A": PINNED, "D": CLAMPED}
    columns = {"AB": {}, "DC": {}}
    moved = {"PC": {"id": "girder"}, "AQ": {"id": "brace", **brace}}
    stiff = result(frame(nodes | tips, columns | moved | {"BP": STIFF, "CQ": STIFF}, supports, loads, **DEEP))
    links = [{"id": 1, "nodes": ["P", "B"]}, {"id": 2, "nodes": ["C", "Q"]}]
    linked = result(frame(nodes | tips, columns | moved, supports, loads, links=links, **DEEP))
    armed = {
        "BC": {"id": "girder", "offset_start": [0.4, 0, -0.4]},
        "AC": {"id": "brace", "offset_end": [-0.3, 0, -0.6], **brace},
    }
    for found in (linked, result(frame(nodes, columns | armed, supports, loads, **DEEP))):
        assert factors(found) == approx(factors(stiff), rel=2e-4)
        assert_same(table(found["reactions"]), table(stiff["reactions"]), 1e-4)
        assert_same(
            table(found["members"], FORCES), table({m: stiff["members"][m] for m in found["members"]}, FORCES), 1e-4
        )


def test_a_weight_on_a_rigid_post_topples_at_the_springs_stiffness_over_its_height():
    supports = {"A": {"fix": PINNED, "springs": {"ry": 9e5}}}
    links, loads = [{"id": "post", "nodes": ["A", "T"]}], [on_node("T", fx=1e3, fz=-1e5)]
    found = result(frame({"A": (0, 0), "T": (0, 3), "B": (1, 0)}, ["AB"], supports, loads, links=links, **DEEP))
    assert factors(found) == approx([3.0])
    assert found["displacements"]["T"]["ux"] == approx(3 * 3e3 / (9e5 - 3e5))


def test_a_strut_between_soft_shear_springs_tilts_as_a_whole():
    member = {"AB": {"spring_start": {"vz": 1e4, "my": 0}, "spring_end": {"vz": 1e4, "my": 0}}}
    request = frame(SPAN, member, {"A": PINNED, "B": ["uz"]}, [on_node("B", fx=-4e4)], buckling_modes=1)
    assert factors(result(request)) == approx([1e4 * 6 / 2 / 4e4], rel=1e-4)
    assert refused(PATH, request | {"analysis": "second-order"})["code"] == "unstable-structure"


@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_truss_with_gussets_along_its_bars_has_the_forces_of_the_truss(dimensions):
    nodes = {"A": (0, 0, 0), "B": (8, 0, 0), "C": (4, 0, 3)}
    bars = {"AB": {}, "AC": {"offset_end": [-0.4, 0, -0.3]}, "BC": {"offset_end": [0.2, 0, -0.15]}}
    supports = {"A": ["ux", "uy", "uz"], "B": ["uy", "uz"], "C": ["uy"]}
    request = frame(
        nodes, {name: more | {"type": "truss"} for name, more in bars.items()}, supports, [on_node("C", fz=-6e3)]
    )
    found = result(request | {"dimensions": dimensions})["members"]
    assert [found[name]["N"][0] for name in bars] == approx([4e3, -5e3, -5e3])


@pytest.mark.parametrize("theory", [{}, DEEP], ids=str)
def test_a_skew_section_is_a_symmetric_one_rolled_to_its_principal_axes(theory):
    angle = np.radians(25)
    cos, sin = np.cos(angle), np.sin(angle)
    skew = {"Iy": IY * cos**2 + IZ * sin**2, "Iz": IY * sin**2 + IZ * cos**2, "Iyz": (IZ - IY) * sin * cos}
    loads = [on_member("AB", -9e3), on_member("AB", 4e3, "Y", start=2), on_node("B", fx=-1e6, my=5e3)]

    def solved(more):
        nodes, supports = {"A": (0, 0, 0), "B": (6, 0, 0)}, {"A": ALL, "B": ["uz"]}
        return result(frame(nodes, {"AB": more}, supports, [*loads[:2], loads[2] | {"fx": -3e5}], **theory))

    found, rolled = solved({"section": SECTION | skew}), solved({"roll": 25})
    assert_same(table(found["displacements"]), table(rolled["displacements"]))
    assert_same(table(found["reactions"]), table(rolled["reactions"]))
    assert not theory or factors(found) == approx(factors(rolled), rel=1e-4)


def test_a_release_of_a_skew_section_keeps_its_own_axis():
    """Clamped about z and hinged about y, a uniformly loaded span has Mz = (Iyz / Iy) q L² / 12 throughout."""
    member = {"AB": {"section": SECTION | {"Iyz": 2e-5}, "release_start": ["my"], "release_end": ["my"]}}
    request = frame({"A": (0, 0, 0), "B": (6, 0, 0)}, member, {"A": ALL, "B": ALL}, [on_member("AB", -1e4)], stations=3)
    found = result(request)["members"]["AB"]
    assert found["My"] == approx([0, 45e3, 0], abs=1e-6)
    assert found["Mz"] == approx([2e-5 / IY * 3e4] * 3)


@pytest.mark.parametrize("tip", [0.9, 0.3, 0.02])
def test_a_wedge_deflects_and_weighs_as_its_integrals_say(tip):
    def depth(x):
        return 0.5 + (tip - 0.5) * x / 6

    ends = {name: {"type": "rectangle", "b": 0.1, "h": depth(x)} for name, x in (("section", 0), ("section_end", 6))}
    request = frame(SPAN, {"AB": ends}, {"A": CLAMPED}, [on_node("B", fz=-1e3)])
    request["load_cases"] += [{"id": "G", "self_weight": True}]
    request["load_cases"] += [{"id": "T", "loads": [{"type": "temperature", "member": "AB", "gradient": 10}]}]
    found = post(PATH, request)["results"]
    bending = quad(lambda x: 1e3 * (6 - x) ** 2 / (E * 0.1 * depth(x) ** 3 / 12), 0, 6)[0]
    assert found["L"]["displacements"]["B"]["uz"] == approx(-bending, rel=1e-4)
    assert found["G"]["reactions"]["A"]["my"] == approx(-quad(lambda x: 7850 * depth(x) * x, 0, 6)[0])
    assert found["T"]["displacements"]["B"]["uz"] == approx(
        -quad(lambda x: 1.2e-4 * (6 - x) / depth(x), 0, 6)[0], rel=1e-4
    )


def test_a_very_long_beam_on_ground_is_hetenyis_infinite_one():
    k, load = 5e7, {"type": "point", "member": "AB", "at": 77.0, "direction": "Z", "value": -1e5}
    answer = post(
        PATH, frame({"A": (0, 0), "B": (154, 0)}, {"AB": {"foundation": {"z": k}}}, {"A": ["ux"]}, [load], stations=3)
    )
    found, decay = answer["results"]["L"]["members"]["AB"], (k / (4 * EI)) ** 0.25
    assert found["extremes"]["My"]["max"] == approx(1e5 / (4 * decay))
    assert found["extremes"]["My"]["min"] == approx(-1e5 / (4 * decay) * np.exp(-np.pi / 2))
    assert found["foundation"] == {"z": approx([0, 1e5 * decay / 2, 0], abs=1e-4)}
    assert warning_codes(answer) == {"foundation-pulls"}


@pytest.mark.parametrize("seed", range(8))
def test_the_supports_that_lift_are_the_one_set_that_neither_pulls_nor_passes_through(seed):
    rng, names = np.random.default_rng(seed), "ABCDE"
    nodes = {name: (3.0 * index, 0) for index, name in enumerate(names)}
    loads = [on_node(name, fz=float(rng.uniform(-9e3, 4e3)), my=float(rng.uniform(-9e3, 9e3))) for name in names]
    holds = {name: {"springs": {"uz": 4e6}} if rng.random() < 0.3 else {"fix": ["uz"]} for name in names}
    nodes, members = nodes | {"S": (-2, 0)}, {"SA": {"type": "truss"}, "AB": {}, "BC": {}, "CD": {}, "DE": {}}

    def model(kept, **more):
        return frame(nodes, members, {"S": PINNED} | {name: holds[name] | more for name in kept}, loads)

    possible = {}
    for kept in itertools.chain.from_iterable(itertools.combinations(names, count) for count in range(2, 6)):
        found = result(model(kept) | {"output": ["reactions", "displacements"]})
        if all(found["reactions" if n in kept else "displacements"][n]["fz" if n in kept else "uz"] > 0 for n in names):
            possible[kept] = found
    request = model(names, one_way={"uz": "positive"})
    if not possible:
        assert "lifts off" in refused(PATH, request)["detail"]
        return
    ((kept, expected),), found = possible.items(), result(request)
    assert found["lifted_supports"] == [name for name in names if name not in kept]
    assert_same(table(found["displacements"], ["uz"]), table(expected["displacements"], ["uz"]))


def test_a_node_that_only_a_diaphragm_reaches_moves_in_its_plane_and_takes_no_weight():
    nodes = {"A": (0, 0, 0), "B": (0, 0, 3), "M": (2, 0, 3)}
    request = frame(
        nodes, ["AB"], {"A": ALL}, [on_node("M", fx=1e3)], links=[{"id": 1, "type": "diaphragm", "nodes": ["M", "B"]}]
    )
    answer = post(PATH, request)
    moved = answer["results"]["L"]["displacements"]["M"]
    assert moved == {"ux": approx(9e3 / EI), "uy": 0, "uz": 0, "rx": None, "ry": None, "rz": 0}
    assert answer["warnings"] == []
    request["load_cases"][0]["loads"] = [on_node("M", fz=-1e3)]
    assert refused(PATH, request)["errors"][0]["pointer"] == "/nodes/2"


@pytest.mark.parametrize(
    ("member", "more", "pointer"),
    [
        ({"offset_start": [0, 0.1, 0]}, {}, "/members/0/offset_start"),
        ({"offset_start": [150, 0, 0]}, {}, "/members/0/offset_start"),
        ({"type": "truss", "foundation": {"z": 1}}, {}, "/members/0/foundation"),
        ({"type": "truss", "spring_end": {"n": 0}}, {}, "/members/0/spring_end/n"),
        ({"section": "IPE300", "section_end": "IPE200"}, {}, "/members/0/section_end"),
        ({"section_end": {"type": "properties", "A": AREA}}, {}, "/members/0/section_end"),
        ({"section_end": SECTION | {"Iy": 1e30}}, {}, "/members/0/section_end/Iy"),
        ({}, {"links": [{"id": 1, "nodes": ["A", "B"]}]}, "/links/0"),
        ({}, {"links": [{"id": 1, "nodes": ["A", "Z"]}]}, "/links/0/nodes/1"),
        ({}, {"supports": [{"node": "A", "fix": ["ux"], "one_way": {"uz": "positive"}}]}, "/supports/0/one_way/uz"),
        (
            {},
            {"load_cases": [{"id": 1, "loads": [{"type": "prestrain", "member": "AB"}]}]},
            "/load_cases/0/loads/0/strain",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_contradictory_input_is_refused_with_its_pointer(member, more, pointer):
    problem = refused(PATH, frame(SPAN, {"AB": member}, {"A": CLAMPED, "B": ["uz"]}) | more)
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("invalid-request", pointer)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_influence_lines_of_a_jointed_frame_are_its_forces_under_a_unit_load(dimensions):
    model = jointed_frame(0, dimensions, ground=False)
    path = model["members"][1]["id"]
    start, end = (next(n for n in model["nodes"] if n["id"] == name) for name in path)
    x = np.linalg.norm([end.get(axis, 0) - start.get(axis, 0) for axis in "xy"])
    at = 0.3 * np.hypot(x, end["z"] - start["z"])
    model["load_cases"] = [
        {"id": "unit", "loads": [{"type": "point", "member": path, "at": at, "direction": "Z", "value": -1}]}
    ]
    effects = [
        {"id": m["id"], "type": "force", "member": m["id"], "component": "My", "at": 0.5} for m in model["members"][:5]
    ]
    effects += [{"id": "F", "type": "reaction", "node": "F", "component": "fz"}]
    request = {"model": model, "path": [path], "effects": effects, "positions": [0.3 * x]}
    for line in post("/v1/bridges/influence-lines", request)["lines"].values():
        assert line["ordinates"][0] == approx(line["static"]["unit"], abs=1e-8)


@pytest.mark.parametrize("shear", [False, True])
def test_influence_lines_along_a_haunched_girder_are_its_forces_under_a_unit_load(shear):
    deep, shallow = ({"type": "rectangle", "b": 0.4, "h": h} for h in (2.4, 0.9))
    members = {
        "AB": {"section": shallow, "section_end": deep},
        "CB": {"section": shallow, "section_end": deep, "offset_end": [0, 0, -0.5]},
    }
    model = frame(
        {"A": (0, 0), "B": (20, 0), "C": (45, 0)},
        members,
        {"A": PINNED, "B": ["uz"], "C": CLAMPED},
        shear_deformation=shear,
    )
    positions = [3.1, 9.0, 17.7, 24.4, 41.0]
    places = [("AB", x) if x < 20 else ("CB", (45 - x) * np.hypot(25, 0.5) / 25) for x in positions]
    loads = [{"type": "point", "member": member, "at": at, "direction": "Z", "value": -1} for member, at in places]
    model["load_cases"] = [{"id": index, "loads": [load]} for index, load in enumerate(loads)]
    effects = [{"id": name, "type": "force", "member": "AB", "component": name, "at": 8} for name in ("My", "Vz")]
    effects += [{"id": "B", "type": "reaction", "node": "B", "component": "fz"}]
    request = {"model": model, "path": ["AB", "CB"], "effects": effects, "positions": positions}
    for line in post("/v1/bridges/influence-lines", request)["lines"].values():
        assert_same(line["ordinates"], list(line["static"].values()), 1e-4)


FIELDS = {
    "offset_end": {"offset_end": [-0.2, 0, 0]},
    "spring_end": {"spring_end": {"my": 1e7}},
    "section_end": {"section": {"type": "circle", "d": 0.2}, "section_end": {"type": "circle", "d": 0.1}},
    "foundation": {"foundation": {"z": 1e6}},
}
STEEL = {"section": "IPE300", "material": MATERIAL | {"fy": 235e6}}


@pytest.mark.parametrize(
    ("path", "more", "field"),
    [
        ("/v1/frames/design", {"code": "EN1993-1-1"}, "section_end"),
        ("/v1/frames/design", {"code": "EN1993-1-1"}, "foundation"),
        *(
            ("/v1/bridges/moving-loads", {"path": ["AB"], "members": "all", "traffic": {"axles": [1e4]}}, field)
            for field in ("offset_end", "foundation")
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_route_that_does_not_honour_a_field_refuses_it_by_name(path, more, field):
    model = frame(SPAN, {"AB": STEEL | FIELDS[field]}, {"A": CLAMPED, "B": CLAMPED}, [on_member("AB", -1e4)])
    model["load_cases"][0]["action"] = "permanent"
    problem = refused(path, {"model": model, **more})
    assert problem["code"] == "not-covered"
    assert field in problem["detail"]


@pytest.mark.parametrize("field", ["offset_end", "spring_end"])
def test_a_design_checks_the_forces_that_the_analysis_of_its_joints_gives(field):
    model = frame(SPAN, {"AB": STEEL | FIELDS[field]}, {"A": CLAMPED, "B": CLAMPED}, [on_member("AB", -1e4)])
    model["combinations"] = [{"id": "ULS", "factors": {"L": 1.5}}]
    designed = post("/v1/frames/design", {"code": "EN1993-1-1", "model": model, "self_weight": False})
    moment = -result(model, "ULS")["members"]["AB"]["My"][0]
    assert moment != approx(1.5e4 * 3, rel=0.01)
    assert approx(moment) in [check["demand"] for check in designed["members"]["AB"]["checks"].values()]


@pytest.mark.parametrize(("load", "second_order"), [(2e4, False), (1.5e5, True)])
@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_design_counts_the_sway_and_the_lean_of_a_weight_on_a_tall_rigid_link(load, second_order, dimensions):
    """The post's own P-Δ would give a sway factor of 3 EI / (P L²), which is over 100."""
    nodes = {"A": (0, 0, 0), "B": (0, 0, 1), "T": (0, 0, 13)}
    post_ = {"AB": {"section": {"type": "tube", "d": 0.25, "t": 0.012}, "material": "S355"}}
    model = frame(nodes, post_, {"A": ALL}, [on_node("T", fz=-load)], links=[{"id": 1, "nodes": ["B", "T"]}])
    model |= {"dimensions": dimensions, "combinations": [{"id": "ULS", "factors": {"L": 1}}]}
    designed = post("/v1/frames/design", {"code": "EN1993-1-1", "model": model, "self_weight": False})
    assert ("second-order-applied" in warning_codes(designed)) == second_order
    # To first order the post's own lean is left to its buckling length.
    moment = load * 0.005 * 12
    if second_order:
        leaning = model | {"imperfection": {"sway": 0.005}, "analysis": "second-order"}
        moment = abs(result(leaning, "ULS")["reactions"]["A"]["my"])
    assert designed["reactions"]["A"]["ultimate"]["my"]["max"] == approx(moment, rel=0.01)


def test_higher_buckling_factors_with_shear_deformation_are_engessers():
    request = frame({"A": (0, 0), "B": (0, 4)}, ["AB"], {"A": PINNED, "B": ["ux"]}, [on_node("B", fz=-1)])
    euler = EI * (np.arange(1, 5) * np.pi / 4) ** 2
    found = result(request | {"buckling_modes": 4, "shear_deformation": True})
    assert factors(found) == approx(1 / (1 / euler + 1 / (MATERIAL["G"] * SECTION["Az"])), rel=1e-4)


@pytest.mark.parametrize("asked", [{"buckling_modes": 1}, {"analysis": "second-order"}], ids=str)
def test_a_strut_that_can_buckle_away_from_an_unpressed_support_is_warned_of(asked):
    def answer(pressure):
        supports = {"A": PINNED, "B": {"fix": ["uz"], "one_way": {"uz": "positive"}}, "C": ["uz"]}
        loads = [on_node("C", fx=-2 * np.pi**2 * EI / 12**2), on_node("B", fz=-pressure)]
        return post(PATH, frame(SPAN | {"C": (12, 0)}, ["AB", "BC"], supports, loads, **asked))

    assert "buckles at 0.5 times" in next(w["message"] for w in answer(0)["warnings"] if w["code"] == "one-way-held")
    assert "one-way-held" not in warning_codes(answer(1e5))


@pytest.mark.parametrize(
    ("member", "load", "code"),
    [
        ({"offset_start": [0, 0, 150], "offset_end": [0, 0, 150]}, on_member("AB", -1), "implausible-value"),
        ({}, {"type": "prestrain", "member": "AB", "strain": -0.05}, "implausible-value"),
        ({"section_end": SECTION | {"Iyz": IZ}}, on_member("AB", -1), "unsymmetric-bending"),
    ],
    ids=["offset in millimetres", "strain in per cent", "taper that turns unsymmetric"],
)
def test_a_doubtful_member_is_warned_of(member, load, code):
    assert warning_codes(post(PATH, frame(SPAN, {"AB": member}, {"A": CLAMPED, "B": CLAMPED}, [load]))) == {code}


def test_a_hinge_behind_an_offset_on_a_pin_is_explained():
    member = {"AB": {"offset_start": [0.2, 0, 0], "release_start": ["my"]}}
    assert "offset turns with its node" in str(refused(PATH, frame(SPAN, member, {"A": PINNED, "B": ["uz"]})))


@pytest.mark.parametrize("ground", [{"x": 0, "z": 4e6}, {"y": 4e6, "z": 4e6}, {"z": 0}], ids=str)
def test_the_ground_force_has_every_axis_that_was_given(ground):
    # A free beam on even ground sinks evenly, so the ground returns the load. Without stiffness it returns nothing.
    supports = {"A": ["ux"]} if ground["z"] else {"A": PINNED, "B": PINNED}
    members, load = {"AB": {"foundation": ground}}, on_member("AB", -3e3)
    request = frame({"A": (0, 0), "B": (4, 0)}, members, supports, [load], stations=3)
    expected = {axis: approx([3e3 * (axis == "z" and k > 0)] * 3, abs=1e-3) for axis, k in ground.items()}
    assert post(PATH, request)["results"]["L"]["members"]["AB"]["foundation"] == expected
    tables = post("/v1/frames/tables", request | {"encoding": "numbers"})
    assert tables["founded_members"] == ["AB"]
    assert {
        axis: each["values"] for axis, each in tables["foundation"].items() if None not in each["values"]
    } == expected
