"""The lean, the bow and the forces in bracing, from statics and beam-column theory."""

import math
from itertools import pairwise

import pytest

from tests.sizing.test_frame_design import PATH
from tests.support import post, refused, warning_codes
from tragwerk.catalogue import find_profile

PIN, BAR = ["ux", "uz"], {"type": "truss"}
TIMBER = {"type": "rectangle", "b": 200, "h": 200}
HEB200 = find_profile("HEB200")
CODES = {
    # section, material, options, and under the bow its angle and EI in kN m²
    "steel": ("EN1993-1-1", "HEB200", "S235", {}, 1 / 125, 210e6 * HEB200.Iy),
    "tube": ("EN1993-1-1", "SHS200x8", "S355", {}, 1 / 200, 210e6 * find_profile("SHS200x8").Iy),
    "timber": ("EN1995-1-1", TIMBER, "C24", {}, 1 / 200, 7.4e6 * 0.6 / 1.3 * 0.2**4 / 12),
    "LRFD": ("AISC360", "HEB200", "A992", {}, 1 / 200, 0.8 * 199.948e6 * HEB200.Iy),
    "ASD": ("AISC360", "HEB200", "A992", {"method": "ASD"}, 1 / 200, 0.8 / 1.6 * 199.948e6 * HEB200.Iy),
}


def design(nodes, members, supports, loads, code="EN1993-1-1", material="S355", **more):
    """One combination of factor 1. Members are named by their nodes; a plane model is held out of its plane."""
    axes = "xz" if len(next(iter(nodes.values()))) == 2 else "xyz"
    model = {
        "dimensions": len(axes),
        "nodes": [{"id": name, **dict(zip(axes, at, strict=True))} for name, at in nodes.items()],
        "members": [{"id": name, "start": name[0], "end": name[1], **fields} for name, fields in members.items()],
        "supports": [
            {"node": n, **(held if isinstance(held, dict) else {"fix": held})} for n, held in supports.items()
        ],
        "load_cases": [
            {"id": "G", "action": "permanent", "loads": [{"type": "node", "node": n, **f} for n, f in loads.items()]}
        ],
        "combinations": [{"id": "all", "factors": {"G": 1}}],
    }
    held = [{"id": name, "buckling_length": {"z": 0}, "unbraced_length": 0} for name in members if len(axes) == 2]
    return {"code": code, "material": material, "self_weight": False, "model": model, "members": held, **more}


def column(kind, length, force, parts):
    """Pin-ended. Springs of no stiffness count as holds, so that only the bow sees the column's whole length."""
    code, section, material, options, *_ = CODES.get(kind) or ("allowable-stress", "HEB200", "flusseisen", {})
    names = "ABCDEFG"[: parts + 1]
    nodes = {name: (0, length * k / parts) for k, name in enumerate(names)}
    members = {a + b: {"section": section} for a, b in pairwise(names)}
    supports = {name: {"springs": {"ux": 1e-6}} for name in names} | {"A": PIN, names[-1]: ["ux"]}
    return design(nodes, members, supports, {names[-1]: {"fz": -force}}, code, material, options=options)


def bay(down, across, brace=BAR, **more):
    """Pin-jointed, 4 m wide and 3 m high, with one diagonal."""
    nodes = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}
    members = {name: BAR | {"section": "SHS250x10"} for name in ("AB", "BC", "DC")}
    loads = {"B": {"fz": -down / 2, "fx": across}, "C": {"fz": -down / 2}}
    request = design(nodes, members | {"AC": brace | {"section": "SHS120x8"}}, {"A": PIN, "D": PIN}, loads)
    return request | {"model": request["model"] | more}


def demand(answer, member, check):
    return answer["members"][member]["checks"][check]["demand"]


@pytest.mark.parametrize("kind", CODES)
def test_a_bowed_column_has_the_moment_of_beam_column_theory(kind):
    *_, angle, EI = CODES[kind]
    force = 0.5 * math.pi**2 * EI / 8**2
    values = post(PATH, column(kind, 8, force, 2))["members"]["AB"]["checks"]["bending"]["values"]
    moment = next(values[symbol]["value"] for symbol in ("M_Ed", "M_r", "My_Ed") if symbol in values)
    k = math.sqrt(force / EI)
    assert moment == pytest.approx(force * angle * math.tan(4 * k) / k, rel=1e-3)


@pytest.mark.parametrize("length", [3.5, 7, 16])
@pytest.mark.parametrize("kind", [*CODES, "allowable"])
def test_a_bowed_column_of_short_members_is_about_as_strong_as_its_buckling_curve(kind, length):
    strength = 10 / post(PATH, column(kind, length, 10, 1))["utilization"]
    assert post(PATH, column(kind, length, 0.8 * strength, 6))["passes"]
    assert not post(PATH, column(kind, length, 1.05 * strength, 6))["passes"]


@pytest.mark.parametrize("direction", ["ux", "uy"])
@pytest.mark.parametrize(("share", "stands"), [(0.9, True), (1.02, False)])
def test_a_pinned_strut_in_space_buckles_at_its_springs_load_in_either_plane(direction, share, stands):
    """Two bars of 4 m on a spring k give way at k · 2 m."""
    nodes = {"A": (0, 0, 0), "B": (0, 0, 4), "C": (0, 0, 8)}
    spring = {"fix": [{"ux": "uy", "uy": "ux"}[direction]], "springs": {direction: 100}}
    supports = {"A": ["ux", "uy", "uz"], "B": spring, "C": ["ux", "uy"]}
    members = {name: BAR | {"section": "SHS200x8"} for name in ("AB", "BC")}
    answer = post(PATH, design(nodes, members, supports, {"C": {"fz": -200 * share}}))
    assert answer["passes"] == stands
    assert (answer["utilization"] >= 1) == ("sway-sensitive" in warning_codes(answer)) != stands


@pytest.mark.parametrize(("across", "lean"), [(14.9, 0.5), (15.1, 0)])
def test_a_stiff_bay_leans_unless_the_horizontal_load_is_fifteen_percent(across, lean):
    answer = post(PATH, bay(100, across))
    assert demand(answer, "AC", "tension") == pytest.approx((across + lean) * 5 / 4, rel=5e-3)
    assert (answer["model"]["analysis"], answer["model"].get("imperfection")) == ("linear", None)


def test_a_brace_without_any_horizontal_load_is_pushed_and_pulled():
    answer = post(PATH, bay(1000, 0))
    assert [demand(answer, "AC", check) for check in ("tension", "compression")] == pytest.approx([6.25, 6.25])


@pytest.mark.parametrize(("sway", "used"), [(0.004, 0.004), (-0.01, 0.01), (0.001, 0.005), (0, 0.005)])
def test_a_given_lean_acts_both_ways_and_is_never_spared_or_far_too_small(sway, used):
    answer = post(PATH, bay(100, -20, imperfection={"sway": sway}))
    assert demand(answer, "AC", "compression") == pytest.approx((20 + 100 * used) * 5 / 4, rel=5e-3)
    assert answer["model"]["imperfection"]["sway"] == -used
    assert ("imperfection-raised" in warning_codes(answer)) == (abs(sway) != used)


def test_a_rod_that_holds_in_one_direction_only_is_refused_with_the_remedy():
    problem = refused(PATH, bay(1000, 1, {"type": "tension-only"}))
    assert problem["code"] == "unstable-structure"
    assert "both ways" in problem["detail"]


@pytest.mark.parametrize("reverse", [False, True])
def test_a_slender_strut_that_is_stiff_enough_must_also_carry_a_hundredth_of_the_columns_it_holds(reverse):
    nodes = {"A": (0, 0), "B": (0, 3), "C": (0, 6), "D": (1, 0), "E": (1, 3), "F": (1, 6), "G": (7, 3)}
    columns = ("AB", "CB", "ED", "FE") if reverse else ("AB", "BC", "DE", "EF")
    members = {name: BAR | {"section": "SHS200x8"} for name in columns}
    members |= {"BE": BAR | {"section": "SHS100x5"}, "EG": BAR | {"section": "CHS60.3x4"}}
    supports = {"A": PIN, "D": PIN, "G": PIN, "C": ["ux"], "F": ["ux"]}
    answer = post(PATH, design(nodes, members, supports, {"C": {"fz": -1000}, "F": {"fz": -800}}))
    assert answer["model"]["analysis"] == "linear"
    assert 18 - 1e-6 < demand(answer, "EG", "compression") < 18 / (1 - 1 / 10)
    assert not answer["passes"]
    assert "bracing-forces-added" in warning_codes(answer)


def test_the_tie_of_low_rafters_gets_their_flattening_although_the_sway_factor_is_above_ten():
    """Equilibrium of the displaced truss, whose rise an imperfection of 1/200 has lowered."""
    nodes = {"A": (0, 0), "B": (5, 1), "C": (10, 0)}
    members = {
        "AB": BAR | {"section": "SHS200x8"},
        "BC": BAR | {"section": "SHS200x8"},
        "AC": BAR | {"section": "CHS88.9x6"},
    }
    answer = post(PATH, design(nodes, members, {"A": PIN, "C": ["uz"]}, {"B": {"fz": -200}}))
    assert answer["model"]["analysis"] == "linear"
    rafter, tie = (210e6 * find_profile(name).A for name in ("SHS200x8", "CHS88.9x6"))
    pull, rise = 500, 1 - 26 / 5 / 200
    for _ in range(30):
        half, length = 5 * (1 + pull / tie), math.hypot(5, rise) * (1 - 1.02 * pull / rafter)
        pull = 100 * half / math.sqrt(length**2 - half**2)
    assert pull > 1.07 * 500
    assert demand(answer, "AC", "tension") == pytest.approx(pull, rel=0.01)


def test_a_column_near_its_euler_load_does_not_clamp_the_post_on_its_head():
    nodes = {"A": (0, 0), "B": (0, 14), "C": (0, 15.8)}
    members = {"AB": {"section": "CHS273x5"}, "BC": {"section": "CHS60.3x3"}}

    def analysis(force):
        loads = {"B": {"fz": -force}, "C": {"fz": -28}}
        return post(PATH, design(nodes, members, {"A": PIN, "B": ["ux"]}, loads))["model"]["analysis"]

    assert (analysis(10), analysis(300)) == ("linear", "second-order")


def arch(**fields):
    names = "ABCDEFG"
    nodes = {name: (3 * k, 2 * k * (6 - k) / 9) for k, name in enumerate(names)}
    members = {a + b: {"section": "IPE240", **fields} for a, b in pairwise(names)}
    return design(nodes, members, {"A": PIN, "G": PIN}, {name: {"fz": -40} for name in names[1:-1]})


def test_an_arch_is_bowed_alike_on_the_general_path_and_with_its_members_reversed():
    plain = post(PATH, arch())
    assert "bowed" in next(w["message"] for w in plain["warnings"] if w["code"] == "second-order-applied")
    turned = arch()
    for member in turned["model"]["members"][::2]:
        member["start"], member["end"] = member["end"], member["start"]
    turned["model"]["nodes"].reverse()
    for other in (turned, arch(spring_start={"my": 1e12})):
        members = post(PATH, other)["members"]
        for name, member in plain["members"].items():
            assert members[name]["utilization"] == pytest.approx(member["utilization"], rel=1e-3)


def test_a_frame_that_turns_beyond_second_order_theory_does_not_pass_though_its_members_do():
    """A cantilever's chord turns by H / P · (tan kL / kL − 1)."""
    section, force = find_profile("SHS60x4"), 1.2
    kL = 12 * math.sqrt(force / (210e6 * section.Iy))
    for turn in (0.095, 0.105):
        across = force * (turn / (math.tan(kL) / kL - 1) - 1 / 200)
        loads = {"B": {"fz": -force, "fx": across}}
        request = design({"A": (0, 0), "B": (0, 12)}, {"AB": {"section": "SHS60x4"}}, {"A": [*PIN, "ry"]}, loads)
        answer = post(
            PATH,
            request
            | {
                "model": request["model"] | {"analysis": "second-order"},
                "members": [{"id": "AB", "buckling_length": 12}],
            },
        )
        assert answer["members"]["AB"]["passes"]
        assert answer["passes"] == (turn < 0.1) == ("sway-sensitive" not in warning_codes(answer))
