"""Which joints and restraints end the buckling and unbraced lengths of a design."""

import math

import pytest
from pytest import approx

from tests.sizing.frames import (
    CLAMP,
    CLAMP_IN_SPACE,
    FORK,
    PATH,
    PIN,
    ROLLER,
    E,
    at,
    checked,
    frame,
    on,
    request_for,
    values,
)
from tests.support import post, refused, warning_codes
from tragwerk.catalogue import find_profile

LTB = "lateral-torsional-buckling"
BAR = {"type": "truss"}
COLUMN = {"A": (0, 0), "B": (0, 3), "C": (0, 7)}


def lengths(answer, member):
    used = answer["members"][member]["buckling_length"]
    return approx((used["y"], used["z"]))


def column(nodes=(), members=(), supports=(), **more):
    members = {"AB": {}, "BC": {}, **dict(members)}
    return frame(COLUMN | dict(nodes), members, {"A": PIN, "C": ["ux"], **dict(supports)}, at("C", fz=-20), **more)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (column(), (7, 7)),
        (column({"K": (1, 3)}, {"BK": {}}), (7, 7)),
        (column({"K": (1, 3), "L": (1, 2)}, {"BK": {}, "KL": {}}), (7, 7)),
        (column({"K": (1, 3)}, {"BK": {}, "AK": BAR}), (7, 7)),
        (column({"K": (1, 3)}, {"BK": BAR, "AK": BAR, "CK": BAR}), (3, 3)),
        (column({"K": (4, 3)}, {"BK": {}}, {"K": PIN}), (3, 3)),
        (column({"K": (4, 3)}, {"BK": BAR}, {"K": PIN}), (3, 3)),
        (column(supports={"B": ["ux"]}), (3, 3)),
        (column(supports={"B": {"springs": {"ux": 1e5}}}), (3, 3)),
        (column(supports={"B": ["ry"]}), (7, 7)),
        (column(supports={"B": ["uy"]}), (7, 3)),
        (column(supports={"B": {"fix": ["ux"], "axes": {"x": [0, 0, 1]}}}), (7, 7)),
    ],
    ids=[
        "bare node",
        "bracket",
        "bracket with a hanger",
        "bracket with a strut",
        "trussed between its ends",
        "beam to a support",
        "bar to a support",
        "support",
        "spring",
        "support against turning",
        "support out of the plane",
        "support along it",
    ],
)
def test_a_joint_ends_a_length_only_if_it_holds(model, expected):
    assert expected == lengths(checked(model), "AB")


def test_a_column_with_a_bracket_has_the_euler_load_of_its_whole_length():
    check = checked(column({"K": (1, 3)}, {"BK": {}}))["members"]["BC"]["checks"]["buckling-z"]
    assert values(check)["N_cr"] == approx(math.pi**2 * E * find_profile("IPE300").Iz / 7**2 / 1e3)


@pytest.mark.parametrize("head", ["", "CK CL", "CK BK"], ids=["bare", "cross-head", "braced jib"])
def test_a_column_whose_head_nothing_holds_is_a_cantilever(head):
    nodes = COLUMN | {name: place for name, place in {"K": (1, 7), "L": (-1, 7)}.items() if name in head}
    answer = checked(frame(nodes, f"AB BC {head}", {"A": CLAMP}, at("C", fz=-20)))
    assert lengths(answer, "AB") == lengths(answer, "BC").expected == (14, 14)


def test_in_space_a_bar_holds_only_along_itself():
    nodes = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (0, 0, 7), "K": (0, 2, 3)}
    supports = {"A": ["ux", "uy", "uz", "rz"], "C": ["ux", "uy"], "K": ["ux", "uy", "uz"]}
    assert lengths(checked(frame(nodes, {"AB": {}, "BC": {}, "BK": BAR}, supports, at("C", fz=-20))), "AB") == (7, 3)


@pytest.mark.parametrize("upper", [{"section": "IPE240"}, {"release_start": ["my"]}], ids=["step", "hinge"])
def test_a_change_of_section_or_a_hinge_ends_a_length_only_in_the_plane_that_is_analysed(upper):
    model = column(members={"BC": upper}, supports={"A": CLAMP})
    assert lengths(checked(model), "BC") == (4, 7)
    for member in model["members"]:
        member |= {"roll": 90} | ({"release_start": ["mz"]} if "release_start" in member else {})
    assert lengths(checked(model), "BC") == (7, 4)


def test_the_light_part_of_a_stepped_column_has_its_own_force_unless_it_buckles_with_the_heavy_one():
    model = column(members={"BC": {"section": "IPE240"}})
    model["load_cases"][0]["loads"].append(at("B", fz=-30))
    held, free = (checked(model, buckling_length=z)["members"]["BC"]["checks"] for z in ({"z": 0}, None))
    assert held["buckling-y"]["demand"] == approx(1.35 * 20, rel=1e-3)
    assert free["buckling-z"]["demand"] == approx(1.35 * 50, rel=1e-3)


def test_a_buckling_factor_counts_from_the_joints_that_hold_and_not_from_a_step():
    answer = checked(column(members={"BC": {"section": "IPE240"}}), buckling_factor=0.5)
    assert lengths(answer, "AB") == (3.5, 3.5)


def test_forks_end_the_default_lengths_about_z_and_against_twist():
    answer = checked(column(), "AB BC", lateral_restraints=[{"at": [1]}])
    assert (lengths(answer, "AB"), lengths(answer, "BC")) == ((7, 3), (7, 3))
    assert lengths(checked(column(), lateral_restraints=[{"spacing": 1, "flange": "top"}]), "AB") == (7, 7)
    assert lengths(checked(column(), lateral_restraints=[{"spacing": 0}]), "AB") == (7, 0)


def test_forks_hold_the_bars_of_a_truss_too():
    truss = {"truss": {"form": "triangular", "span": 12, "panels": 4, "height": 3}}
    truss["dead"] = [{"type": "distributed", "chord": "top", "value": 3}]
    groups = [{"id": "top", "families": ["SHS"], "lateral_restraints": [{"at": [1]}]}]
    answer = post(
        PATH, {"code": "EN1993-1-1", "material": "S355", "truss": truss, "families": ["SHS"], "groups": groups}
    )
    assert lengths(answer, "top1") == (math.hypot(3, 1.5), math.hypot(3, 1.5) - 1)


def bent(first, second, members="AB", **more):
    """A span of 9 m under end moments, which sag where they are positive."""
    return frame(
        {"A": (0, 0), "B": (9, 0)}, members, {"A": PIN, "B": ROLLER}, at("A", my=first), at("B", my=-second), **more
    )


def uniform_critical_moment(length):
    """Timoshenko and Gere, Theory of Elastic Stability, 6.2."""
    s = find_profile("IPE300")
    return math.pi / length * math.sqrt(E * s.Iz * (81e9 * s.It + (math.pi / length) ** 2 * E * s.Iw)) / 1e3


def top(**where):
    return {"flange": "top", **where}


def bottom(**where):
    return {"flange": "bottom", **where}


@pytest.mark.parametrize(
    ("moment", "restraints", "length"),
    [
        (20, [], 9),
        (20, [{"at": [5, 2]}], 4),
        (20, [{"spacing": 2.5}], 2.5),
        (20, [top(spacing=3)], 3),
        (-20, [top(spacing=3)], 9),
        (-20, [bottom(spacing=3)], 3),
        (20, [bottom(spacing=3)], 9),
        (-20, [top(spacing=0)], 9),
        (-20, [top(spacing=0), bottom(at=[3])], 6),
        (-20, [top(spacing=1), {"at": [4]}], 5),
    ],
)
def test_under_uniform_moment_the_longest_segment_whose_compressed_flange_is_free_governs(moment, restraints, length):
    member = checked(bent(moment, moment), lateral_restraints=restraints)["members"]["AB"]
    assert member["unbraced_length"] == approx(length)
    assert values(member["checks"][LTB])["M_cr"] == approx(uniform_critical_moment(length), rel=3e-3)


def test_a_deck_on_the_compressed_flange_leaves_nothing_to_buckle():
    answer = checked(bent(20, 20), lateral_restraints=[top(spacing=0)])
    assert LTB not in answer["members"]["AB"]["checks"]
    assert not {"unbraced-length-assumed", "hogging-flange-unrestrained"} & warning_codes(answer)


def test_one_flange_holds_only_between_the_forks_where_the_other_is_nowhere_compressed():
    def unbraced(*forks):
        return checked(bent(20, -10), lateral_restraints=[top(spacing=1), *forks])["members"]["AB"]["unbraced_length"]

    assert (unbraced(), unbraced({"at": [6]}), unbraced({"at": [5]})) == approx((9, 3, 4))


def test_restraints_of_both_flanges_at_one_place_are_a_fork():
    member = checked(bent(20, -20), lateral_restraints=[top(spacing=1.5), bottom(spacing=3)])["members"]["AB"]
    assert (member["unbraced_length"], member["buckling_length"]["z"]) == approx((3, 3))


def test_the_top_flange_is_the_members_own_and_positions_count_from_its_own_start():
    upside_down = bent(20, 20, {"BA": {"roll": 180}})
    assert checked(upside_down, lateral_restraints=[bottom(spacing=3)])["members"]["BA"]["unbraced_length"] == approx(3)
    one, other = (checked(bent(20, 0, name), lateral_restraints=[{"at": [x]}]) for name, x in (("AB", 2), ("BA", 7)))
    assert one["utilization"] == approx(other["utilization"])


def test_each_segment_has_its_own_moment_and_the_tabulated_factor_of_its_shape():
    check = checked(bent(30, 0), lateral_restraints=[{"at": [0.9]}])["members"]["AB"]["checks"][LTB]
    assert (check["demand"], values(check)["L"]) == approx((1.35 * 27, 8.1))
    assert values(check)["C1"] == approx(1.77, rel=5e-3)


def test_a_members_restraints_go_ahead_of_its_groups_unbraced_length_and_the_other_way_round():
    for group, own, expected in (
        ({"unbraced_length": 1}, {"lateral_restraints": [{"at": [4]}]}, 5),
        ({"lateral_restraints": [{"at": [4]}]}, {"unbraced_length": 7}, 7),
    ):
        answer = post(PATH, request_for(bent(20, 20), **group) | {"members": [{"id": "AB", **own}]})
        assert answer["members"]["AB"]["unbraced_length"] == approx(expected)


def test_in_space_a_hanger_does_not_hold_a_beam_sideways():
    nodes = {"A": (0, 0, 0), "M": (4, 0, 0), "B": (9, 0, 0), "K": (4, 0, 2)}
    supports = {"A": FORK, "B": FORK[1:], "K": ["ux", "uy", "uz"]}
    member = checked(frame(nodes, {"AM": {}, "MB": {}, "MK": BAR}, supports, on("AM", -5)))["members"]["AM"]
    assert (member["unbraced_length"], member["buckling_length"]["y"]) == approx((9, 4))


def test_hogging_is_told_by_gravity_and_not_by_the_members_axes():
    for members in ("AB", "BA", {"AB": {"roll": 180}}):
        for moment in (20, -20):
            warned = "hogging-flange-unrestrained" in warning_codes(
                checked(bent(moment, moment, members), unbraced_length=0)
            )
            assert warned == (moment < 0)


def test_a_hinge_between_forks_is_warned_of():
    nodes, members = {"A": (0, 0), "H": (2, 0), "B": (9, 0)}, {"AH": {"release_end": ["my"]}, "HB": {}}
    request = request_for(frame(nodes, members, {"A": CLAMP, "B": ROLLER}, on("HB", -2)))
    assert "hinge-not-restrained" in warning_codes(post(PATH, request))
    request["members"] = [{"id": "HB", "lateral_restraints": [{"at": [0]}]}]
    assert "hinge-not-restrained" not in warning_codes(post(PATH, request))


@pytest.mark.parametrize(
    ("holding", "code", "blamed"),
    [
        ({"lateral_restraints": [{}]}, "invalid-request", "/0/at"),
        ({"lateral_restraints": [{"at": [1], "spacing": 2}]}, "invalid-request", "/0/spacing"),
        ({"lateral_restraints": [{"at": [1]}, {"at": [1, 9.5]}]}, "invalid-request", "/1/at/1"),
        ({"lateral_restraints": [{"at": [-1]}]}, "invalid-request", "/0/at/0"),
        ({"lateral_restraints": [{"at": [1]}], "unbraced_length": 2}, "invalid-request", ""),
        ({"lateral_restraints": [{"spacing": 1e-12}]}, "limit-exceeded", ""),
    ],
)
def test_bad_restraints_are_refused_where_they_stand(holding, code, blamed):
    problem = refused(PATH, request_for(bent(20, 20), **holding))
    assert (problem["code"], problem["errors"][0]["pointer"]) == (code, f"/groups/0/lateral_restraints{blamed}")


@pytest.mark.parametrize("rise", [0.03, 0.1])
def test_a_slight_kink_does_not_shorten_a_cantilever(rise):
    def answer(rise):
        nodes = {"A": (0, 0), "B": (2, 0), "C": (4, rise), "D": (6, 3 * rise)}
        return checked(frame(nodes, "AB CB CD", {"A": CLAMP}, at("D", fx=-1, fz=-5)), deflection_limit=200)["members"]

    straight, kinked = answer(0), answer(rise)
    for name in (LTB, "buckling-z", "deflection"):
        assert kinked["AB"]["checks"][name]["capacity"] == approx(straight["AB"]["checks"][name]["capacity"], rel=0.03)


def test_rigid_arms_buckle_with_their_member():
    arms = {"AB": {"offset_start": [0, 0, 0.4]}, "BC": {"offset_end": [0, 0, -0.3]}}
    assert lengths(checked(column(members=arms)), "AB") == (7, 7)


def test_a_spring_in_a_column_ends_its_length_as_a_hinge_does():
    assert lengths(checked(column(members={"BC": {"spring_start": {"my": 5e3}}})), "BC") == (4, 7)


def test_a_rigid_link_holds_a_column_only_if_it_leads_to_a_support():
    links = [{"id": "arm", "nodes": ["B", "K"]}]
    assert lengths(checked(column({"K": (1, 3)}, links=links)), "AB") == (7, 7)
    assert lengths(checked(column({"K": (1, 3)}, supports={"K": ["ux"]}, links=links)), "AB") == (3, 3)


def test_restraints_are_in_the_requests_unit_of_length():
    request = request_for(bent(20, 20), lateral_restraints=[{"at": [2000]}, {"spacing": 6500}])
    request["model"]["nodes"][1]["x"] = 9000
    assert post(PATH, request | {"units": {"length": "mm"}})["members"]["AB"]["unbraced_length"] == approx(4500)


POST = {"A": (0, 0), "B": (0, 4)}


def test_a_spring_at_a_cantilevers_foot_counts_as_that_of_a_support():
    load = at("B", fz=-200)
    in_member = checked(frame(POST, {"AB": {"spring_start": {"my": 2000}}}, {"A": CLAMP}, load))
    in_support = checked(frame(POST, {"AB": {}}, {"A": {"fix": PIN, "springs": {"ry": 2000}}}, load))
    assert "second-order-applied" in warning_codes(in_member)
    assert in_member["utilization"] == approx(in_support["utilization"], rel=1e-6)


@pytest.mark.parametrize("end", [{"spring_end": {"vz": 50}}, {"release_end": ["vz", "my"]}], ids=str)
def test_a_column_whose_head_slides_on_its_node_is_not_taken_as_held(end):
    model = frame(POST, {"AB": end}, {"A": CLAMP, "B": ["ux", "ry"]}, at("B", fz=-600))
    problem = refused(PATH, request_for(model))
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("not-covered", "/model/members/0")
    assert lengths(checked(model, buckling_length={"y": 8}), "AB") == (8, 4)


def test_a_stiff_shear_spring_holds_a_column():
    model = frame(POST, {"AB": {"spring_end": {"vz": 1e5}}}, {"A": PIN, "B": ["ux"]}, at("B", fz=-600))
    assert lengths(checked(model), "AB") == (4, 4)


def linked(members, tied, supports=(), load=None, **nodes):
    nodes, links = COLUMN | {"K": (0, 3.1), "L": (1, 3)} | nodes, [{"id": 1, "nodes": list(tied)}]
    supports = {"A": PIN, "C": ["ux"], **dict(supports)}
    return frame(nodes, members, supports, load or at("C", fz=-20), links=links)


@pytest.mark.parametrize(
    "model",
    [
        linked("AB KC", "BK"),
        linked("BA CK", "BK"),
        linked("AB KC", "BK", K=(0.2, 3)),
        linked("AB KC BL", "BK"),
        linked("AB KC LM", "BKL", M=(2, 3)),
        linked("AB KC", "BK", {"A": CLAMP, "C": ["uy"]}),
        linked("AB KC", "BK", load=at("B", fx=5)),
    ],
    ids=["straight", "reversed", "stepped", "with a bracket", "with a bracket on the link", "cantilever", "bent"],
)
def test_a_length_never_ends_at_a_rigid_link_that_only_splices(model):
    for given in ({}, {"buckling_factor": {"y": 1, "z": 1}}):
        problem = refused(PATH, request_for(model, **given))
        assert (problem["code"], problem["errors"][0]["pointer"]) == ("not-covered", "/model/members/0")
    answer = checked(model, buckling_length={"y": 14, "z": 14}, unbraced_length=14)
    assert lengths(answer, model["members"][0]["id"]) == (14, 14)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (linked("AB KC", "BK", {"B": ["ux"]}), 3),
        (linked("AB KC LM", "BKL", {"M": PIN}, M=(4, 3)), 3.1),
        (linked({"AB": {}, "BC": {}}, "BL"), 7),
        (linked({"AB": {}}, "BC"), 7),
    ],
    ids=["splice on a support", "splice held by a beam", "bracket", "head"],
)
def test_a_length_runs_through_a_rigid_link_to_what_holds_it(model, expected):
    assert lengths(checked(model), "AB") == (expected, expected)


def test_a_span_never_ends_at_a_rigid_link_that_only_splices():
    nodes, links = {"A": (0, 0), "B": (5, 0), "K": (5.1, 0), "C": (10, 0)}, [{"id": 1, "nodes": ["B", "K"]}]
    model = frame(nodes, "AB KC", {"A": PIN, "C": ROLLER}, on("AB", -4), links=links)
    assert checked(model, unbraced_length=0)["passes"]
    assert refused(PATH, request_for(model, unbraced_length=0, deflection_limit=250))["code"] == "not-covered"


def test_a_rigid_link_holds_only_the_way_its_support_acts():
    nodes, links = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (0, 0, 4)}, [{"id": 1, "nodes": ["B", "C"]}]
    model = frame(nodes, "AB", {"A": CLAMP_IN_SPACE, "C": ["ux"]}, at("C", fz=-20), links=links)
    assert lengths(checked(model), "AB") == (4, 8)


def test_a_rigid_head_lengthens_a_cantilever():
    model = frame(COLUMN, "AB", {"A": CLAMP}, at("C", fz=-20), links=[{"id": 1, "nodes": ["B", "C"]}])
    assert lengths(checked(model), "AB") == (14, 14)


@pytest.mark.parametrize("share", [0.5, 1.05])
def test_a_weight_on_a_tall_offset_topples_its_beam_as_on_a_link(share):
    # A couple at a cantilever's tip meets the stiffness EI / L, here against a weight that stands 6 m above it.
    weight = at("C", fz=-share * E * find_profile("IPE300").Iy / 3 / 6 / 1e3 / 1.35)
    nodes, links = {"A": (0, 0), "C": (3, 6)}, [{"id": 1, "nodes": ["B", "C"]}]
    offset = checked(frame(nodes, {"AC": {"offset_end": [0, 0, -6]}}, {"A": CLAMP}, weight))
    linked = checked(frame(nodes | {"B": (3, 0)}, "AB", {"A": CLAMP}, weight, links=links))
    assert ("past-buckling" in warning_codes(offset)) == (share > 1)
    assert offset["utilization"] == approx(linked["utilization"], rel=1e-4)
