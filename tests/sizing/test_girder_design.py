"""Design of trusses with continuous chords, queen-post frames and Vierendeel girders."""

import math

import pytest
from pytest import approx

from tests.support import post, refused, warning_codes
from tests.trusses.building import case, custom, point, rectangle, uniform

DESIGN = "/v1/frames/design"
ROOF = {
    "truss": {"form": "triangular", "span": 10, "panels": 4, "height": 2.9, "web": "howe"},
    "dead": [uniform(0.9, "top"), uniform(0.4, "bottom")],
    "cases": [case("snow", uniform(0.8, "top"))],
}
TIMBER = {"code": "EN1995-1-1", "material": "C24"}
RAFTERS_HELD = [{"id": "top", "buckling_length": {"z": 0.35}}]
STEEL = {"code": "EN1993-1-1", "material": "S355", "self_weight": False}
QUEEN_POST = {"frame": {"bays": [3.5, 4, 3.5], "height": 2.6}, "dead": [uniform(6)], "live": [uniform(5)]}
VIERENDEEL = {"girder": {"span": 6, "panels": 3, "height": 1.5}, "dead": [uniform(6, "top")]}


def continuous(truss, section="SHS100x5", **fields):
    given = {"sections": {"default": section}} | truss
    return post(DESIGN, STEEL | {"truss": given, "continuous_chords": True} | fields)


def moment(answer, member):
    """The greatest of the case `dead`, as a magnitude."""
    extremes = post("/v1/frames/analyze", answer["model"])["results"]["dead"]["members"][member]["extremes"]["My"]
    return max(extremes["max"], -extremes["min"])


def test_rafters_that_pass_as_bars_fail_with_their_bending_and_the_warning_names_the_remedy():
    sections = {"top": rectangle(40, 120), "bottom": rectangle(40, 60), "default": rectangle(60, 100)}
    request = TIMBER | {"truss": ROOF | {"sections": sections}, "groups": [*RAFTERS_HELD, {"id": "bottom"}]}
    as_bars, as_beams = post(DESIGN, request), post(DESIGN, request | {"continuous_chords": True})
    assert as_bars["passes"]
    assert not as_beams["passes"]
    assert "continuous_chords" in next(w for w in as_bars["warnings"] if w["code"].startswith("chord-bend"))["message"]
    assert "chord-bending-not-checked" not in warning_codes(as_beams)
    # From an analysis of the same truss written as a frame, without a lean.
    assert [group["utilization"] for group in as_beams["groups"].values()] == approx([1.93, 1.78], abs=0.015)


def test_a_rafter_over_one_joint_has_the_moment_of_a_beam_on_three_supports():
    slender = {"top": rectangle(80, 10), "default": rectangle(80, 80)}
    fink = {"form": "triangular", "web": "fink", "span": 10, "panels": 4, "height": 2.5}
    loads = [uniform(0.01, "top", end=5), uniform(0.02, "top", start=5, normal=True)]
    answer = continuous({"truss": fink, "dead": loads, "sections": slender})
    assert moment(answer, "top1") == approx(0.01 * 2.5**2 / 8, rel=2e-3)
    assert moment(answer, "top4") == approx(0.02 * (2.5**2 + 1.25**2) / 8, rel=2e-3)


def test_chords_are_hinged_where_they_end_or_change_direction_and_the_web_is_pinned():
    members = continuous(ROOF)["model"]["members"]
    hinges = {(m["id"], m[end]) for m in members for end in ("start", "end") if m.get(f"release_{end}")}
    assert hinges == {
        *(("top1", "B0"), ("top2", "T2"), ("top3", "T2"), ("top4", "B4")),
        *(("bottom1", "B0"), ("bottom4", "B4")),
    }
    assert {m["group"] for m in members if "type" not in m} == {"top", "bottom"}


def test_each_piece_of_a_polygonal_chord_is_a_simple_beam():
    bow = {"form": "parabolic", "span": 12, "panels": 4, "height": 2}
    answer = continuous({"truss": bow, "dead": [uniform(2, "top"), point(3, 4, "top")]})
    assert moment(answer, "top1") == approx(2 * 3**2 / 8)
    assert moment(answer, "top2") == approx(2 * 1 * 2 / 2 + 3 * 1 * 2 / 3)


@pytest.mark.parametrize("bars", ["AC CB AB", "CA BC BA"])
def test_the_bars_of_a_custom_chord_may_run_either_way_and_a_support_clamps_none(bars):
    nodes = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
    geometry = custom(nodes, bars, {"A": "ux uz ry", "B": "uz"}, top="ACB")
    loads = [uniform(2, "top", normal=True, start=1, end=2), point(5, 7, "top")]
    reactions = continuous({"truss": geometry, "dead": loads})["reactions"]
    assert reactions["A"]["cases"]["dead"]["fx"] == approx(-1.5)
    assert reactions["B"]["cases"]["dead"]["fz"] == approx((2 * 1.5 + 1.5 * 1.125 + 5 * 7) / 8)


def test_no_load_is_lost_beyond_the_ends_of_a_continuous_chord():
    warren = {"span": 12, "panels": 4, "height": 2, "web": "warren"}
    reactions = continuous({"truss": warren, "dead": [uniform(2, "top")]})["reactions"]
    assert [support["cases"]["dead"]["fz"] for support in reactions.values()] == approx([12, 12])


def test_a_queen_post_frame_that_passes_under_full_load_fails_under_part_load():
    frame = {
        "units": "technical",
        "frame": QUEEN_POST["frame"],
        "dead": [uniform(600)],
        "sections": {"beam": "NP-H20x26", "default": rectangle(20, 22)},
        "material": "kiefer",
    }
    request = {"code": "allowable-stress", "self_weight": False}
    whole = post(DESIGN, request | {"queen_post": frame | {"cases": [case("full", uniform(500))]}})
    travelling = post(DESIGN, request | {"queen_post": frame | {"live": [uniform(500)]}})
    assert (whole["utilization"], travelling["utilization"]) == approx((0.94, 1.25), abs=0.006)
    assert travelling["patterns"][travelling["members"]["beam1"]["combination"]] == {
        "live": ["beam2 from 2/8", "beam3"]
    }


@pytest.mark.parametrize(
    ("structure", "labels"),
    [
        ({"queen_post": QUEEN_POST}, {"beam", "post", "strut", "straining"}),
        ({"vierendeel": VIERENDEEL}, {"top", "bottom", "vertical"}),
        ({"truss": ROOF, "continuous_chords": True}, {"top", "bottom", "vertical", "diagonal"}),
    ],
)
def test_members_are_sized_by_their_leading_word_with_their_own_weight_and_grow_for_a_limit_on_sag(structure, labels):
    request = {"code": "EN1993-1-1", "material": "S355", "families": ["SHS"]} | structure
    free, limited = post(DESIGN, request), post(DESIGN, request | {"sag_limit": 6000})
    assert free["passes"]
    assert limited["passes"]
    assert free["groups"].keys() == labels
    assert limited["mass"] > free["mass"]
    assert 0.5 < limited["checks"]["sag"]["utilization"] <= 1
    given = next(iter(structure.values()))
    span = max(node["x"] for node in free["model"]["nodes"])
    carried = sum(support["cases"]["dead"]["fz"] for support in free["reactions"].values())
    assert carried == approx(sum(load["value"] for load in given["dead"]) * span + free["mass"] * 9.81e-3, rel=1e-4)


def test_a_limit_on_sag_answers_the_warning_that_a_rafters_joints_sink():
    groups = [{"id": "top", "deflection_limit": 100_000}]
    assert "span-end-sinks" in warning_codes(continuous(ROOF, groups=groups))
    assert "span-end-sinks" not in warning_codes(continuous(ROOF, groups=groups, sag_limit=300))


NO_BAR = custom({"A": (0, 0), "B": (8, 0), "C": (4, 3)}, "AC CB AB", {"A": "ux uz", "B": "uz"})
CRANE = case("crane", point(5, 2)) | {"action": "wind", "category": "E"}


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"queen_post": QUEEN_POST, "vierendeel": VIERENDEEL}, "/vierendeel"),
        ({"vierendeel": VIERENDEEL, "continuous_chords": True}, "/continuous_chords"),
        ({"queen_post": QUEEN_POST | {"dead": [point(1, 99)]}}, "/queen_post/dead/0/at"),
        ({"queen_post": QUEEN_POST | {"cases": [CRANE]}}, "/queen_post/cases/0/category"),
        ({"queen_post": QUEEN_POST, "families": None}, "/queen_post/sections"),
        ({"queen_post": QUEEN_POST | {"material": "C24"}}, "/queen_post/material"),
        (
            {"vierendeel": VIERENDEEL | {"sections": {"default": {"type": "properties", "A": 900}}}, "families": None},
            "/vierendeel/sections",
        ),
        ({"vierendeel": VIERENDEEL, "sag_limit": 1e7}, "/sag_limit"),
        (
            {"truss": ROOF | {"truss": ROOF["truss"] | {"counters": "tension"}}, "continuous_chords": True},
            "/truss/truss/counters",
        ),
        (
            {
                "truss": {"truss": NO_BAR, "dead": [{"type": "node", "node": "C", "value": 1}]},
                "continuous_chords": True,
            },
            "/truss/truss/chords",
        ),
    ],
)
def test_a_refusal_points_into_the_request(fields, pointer):
    assert refused(DESIGN, STEEL | {"families": ["SHS"]} | fields)["errors"][0]["pointer"] == pointer


def test_fields_that_only_an_analysis_uses_are_named():
    idle = {"axial": "rigid", "sections": {"default": "SHS100x5"}, "cases": [CRANE | {"action": "imposed"}]}
    answer = post(DESIGN, STEEL | {"code": "AISC360", "queen_post": QUEEN_POST | idle | {"live": []}})
    [said] = [warning["message"] for warning in answer["warnings"] if warning["code"] == "field-unused"]
    assert "/queen_post/axial" in said
    assert "/queen_post/cases/0/category" in said
    assert "/model" not in said


def test_the_stretches_of_a_pattern_add_up_to_its_load_and_are_named():
    """A triangular load on a simple beam, which is cut at midspan."""
    loads = [
        {"type": "distributed", "member": name, "direction": "Z", "value": -first, "value_end": -last}
        for name, first, last in (("left", 0, 6), ("right", 6, 12))
    ]
    live = {"id": "Q", "action": "imposed", "pattern": True, "pattern_divisions": 3, "loads": loads}
    model = {
        "nodes": [{"id": "A"}, {"id": "M", "x": 3}, {"id": "B", "x": 6}],
        "members": [
            {"id": "left", "start": "A", "end": "M", "section": "IPE300"},
            {"id": "right", "start": "M", "end": "B", "section": "IPE300"},
        ],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
        "load_cases": [live],
    }
    answer = post(DESIGN, STEEL | {"model": model})
    assert answer["reactions"]["B"]["ultimate"]["fz"]["max"] == approx(1.5 * 12 * 6 / 3)
    assert answer["members"]["right"]["checks"]["bending"]["demand"] == approx(1.5 * 12 * 36 / (9 * math.sqrt(3)))
    assert ["left from 1/3 to 2/3", "right to 1/3"] in [places["Q"] for places in answer["patterns"].values()]
    alone = model | {"load_cases": [live | {"pattern": False}]}
    assert "/model/load_cases/0/pattern_divisions has no effect" in str(
        post(DESIGN, STEEL | {"model": alone})["warnings"]
    )


@pytest.mark.parametrize("loading", ["direct", "cross-beams"])
def test_a_queen_post_frame_is_just_used_up_by_the_live_load_that_it_may_carry(loading):
    frame = QUEEN_POST | {"loading": loading, "sections": {"default": "SHS120x5"}}
    factor = post(DESIGN, STEEL | {"queen_post": frame, "capacity_of": "imposed"})["capacity"]["factor"]
    loaded = post(DESIGN, STEEL | {"queen_post": frame | {"live": [uniform(5 * factor)]}})
    assert loaded["passes"]
    assert loaded["utilization"] == approx(1, abs=2e-3)
