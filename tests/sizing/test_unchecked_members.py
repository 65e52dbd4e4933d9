"""Members that carry load in a design, and are not checked."""

import json

import pytest
from pytest import approx

from tests.sizing.frames import CLAMP, PATH, frame, on
from tests.support import post, refused, warning_codes
from tragwerk.catalogue import find_profile
from tragwerk.sizing.design.design import design_model
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.wire.context import Context
from tragwerk.wire.decoding import decode

PIER = {
    "section": {"type": "rectangle", "b": 300, "h": 400},
    "material": {"E": 33000, "unit_weight": 25},
    "group": "piers",
}
BEAM = {"id": "BC", "families": ["IPE"], "unbraced_length": 0}


def on_piers(**more):
    nodes = {"A": (0, 0), "B": (0, 3), "C": (8, 3), "D": (8, 0)}
    members = {"AB": PIER, "BC": {"release_start": ["my"], "release_end": ["my"], "section": None}, "DC": PIER}
    model = frame(nodes, members, {"A": CLAMP, "D": CLAMP}, on("BC", -20))
    return {"code": "EN1993-1-1", "material": "S355", "model": model, "groups": [BEAM], "self_weight": True, **more}


@pytest.mark.parametrize(
    "how",
    [
        {"groups": [BEAM, {"id": "piers", "check": False}]},
        {"other_materials": "keep"},
        {"other_materials": "keep", "families": ["HEA"]},
        {"other_materials": "keep", "groups": [BEAM | {"members": ["BC", "piers"]}]},
    ],
    ids=["by group", "by material", "among the rest", "within a sized group"],
)
def test_unchecked_members_keep_their_sections_and_weigh_but_are_not_reported(how):
    answer = post(PATH, on_piers(**how))
    assert (answer["unchecked"], list(answer["members"]), list(answer["groups"])) == (["AB", "DC"], ["BC"], ["BC"])
    mass = 8 * find_profile("IPE300").mass
    assert (answer["groups"]["BC"]["section"], answer["mass"]) == ("IPE300", approx(mass))
    assert answer["model"]["members"][0]["section"]["h"] == 400
    lifted = sum(case["fz"] for case in answer["reactions"]["A"]["cases"].values())
    assert lifted == approx(80 + 0.3 * 0.4 * 3 * 25 + mass / 2 * 9.80665e-3)
    assert "members-not-checked" in warning_codes(answer)


def test_an_unchecked_steel_member_may_be_overloaded_and_the_answer_says_that_it_was_left_out():
    request = on_piers(groups=[{"id": "BC", "check": False, "deflection_limit": 300}])
    for member, section in zip(request["model"]["members"], ("HEA200", "IPE200", "HEA200"), strict=True):
        member |= {"section": section, "material": None}
    answer = post(PATH, request)
    assert (answer["passes"], answer["unchecked"]) == (True, ["BC"])
    assert {"members-not-checked", "field-unused"} <= warning_codes(answer)


def test_timber_on_concrete_creeps_as_timber_does():
    groups = [BEAM | {"families": ["GLULAM"], "deflection_limit": 200}]
    request = on_piers(code="EN1995-1-1", material="GL24h", other_materials="keep", groups=groups, self_weight=False)
    request["model"]["shear_deformation"] = False
    member = post(PATH, request)["members"]["BC"]
    stiffness = 11.5e9 * find_profile(member["section"]).Iy
    assert member["checks"]["deflection"]["demand"] == approx(1.6 * 5 * 20e6 * 8**4 / 384 / stiffness)


def test_without_either_field_concrete_is_refused_with_the_remedy():
    assert "other_materials" in refused(PATH, on_piers())["detail"]
    assert (
        post(PATH, on_piers(groups=[BEAM, {"id": "piers", "families": ["HEA"], "material": "S355"}]))["unchecked"] == []
    )


@pytest.mark.parametrize(
    ("more", "blamed"),
    [
        ({"groups": [BEAM, {"id": "piers", "check": False, "families": ["HEA"]}]}, "/groups/1/families"),
        ({"groups": [{"id": "all", "members": ["BC", "piers"], "check": False}]}, "/groups"),
        ({"other_materials": "keep", "material": "C24"}, "/other_materials"),
        ({"groups": [{"id": "BC", "check": False}, {"id": "piers", "material": "S355"}]}, "/model/members/1/section"),
    ],
)
def test_what_cannot_be_left_unchecked_is_refused(more, blamed):
    assert refused(PATH, on_piers(**more))["errors"][0]["pointer"] == blamed


def test_resizing_keeps_families_and_sizes_members_of_one_section_and_label_together():
    nodes = {name: (6 * (index % 2), index // 2) for index, name in enumerate("ABCDEFGH")}
    members = {name: {"section": "IPE600"} for name in ("AB", "CD", "EF")} | {"GH": {"section": "HEA 500"}}
    members["EF"]["group"] = "light"
    model = frame(nodes, members, dict.fromkeys(nodes, CLAMP), on("AB", -40), on("CD", -5), on("EF", -5))
    request = {"code": "EN1993-1-1", "material": "S355", "model": model}
    answer = post(PATH, request | {"resize": "same-family"})
    assert {name: group["members"] for name, group in answer["groups"].items()} == {
        "was IPE600": ["AB", "CD"],
        "light, was IPE600": ["EF"],
        "was HEA500": ["GH"],
    }
    by_hand = [{"id": "AB", "members": ["AB", "CD"], "families": ["IPE"]}, {"id": "EF", "families": ["IPE"]}]
    expected = post(PATH, request | {"groups": [*by_hand, {"id": "GH", "families": ["HEA"]}]})
    assert answer["model"]["members"] == expected["model"]["members"]


@pytest.mark.parametrize(
    ("pier", "reason"),
    [
        (PIER, "EN 1993-1-1"),
        ({"section": {"type": "properties", "A": 9000, "Iy": 8e7}}, "See "),
        (
            {
                "section": {"type": "rectangle", "b": 90, "h": 90},
                "section_end": {"type": "rectangle", "b": 90, "h": 150},
            },
            "tapered",
        ),
    ],
    ids=["material", "section", "taper"],
)
def test_members_that_no_check_covers_are_reported_with_the_reason_and_keep_their_sections(pier, reason):
    request = on_piers(self_weight=None)
    for index in (0, 2):
        request["model"]["members"][index] |= {"material": "S235"} | pier
    refused(PATH, request)
    answer = post(PATH, request | {"uncovered": "report"})
    assert (answer["unchecked"], answer["partly_checked"], list(answer["members"])) == (["AB", "DC"], [], ["BC"])
    assert answer["model"]["members"][0]["section"].items() >= pier["section"].items()
    assert [reason in each["message"] for each in answer["warnings"] if each["code"] == "members-not-checked"] == [True]


def test_a_twisted_open_section_is_sized_without_its_torsion_and_named():
    model = frame({"A": (0, 0), "B": (3, 0)}, {"AB": {"section": "IPE600"}}, {"A": CLAMP}, on("AB", -10))
    model |= {"dimensions": 3, "supports": [{"node": "A", "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}]}
    request = {"code": "EN1993-1-1", "material": "S355", "model": model, "resize": "same-family", "uncovered": "report"}
    untwisted = post(PATH, request)
    model["load_cases"][0]["loads"].append({"type": "node", "node": "B", "mx": 2})
    answer = post(PATH, request)
    assert (untwisted["partly_checked"], answer["partly_checked"], answer["unchecked"]) == ([], ["AB"], [])
    assert answer["groups"]["was IPE600"]["section"] == untwisted["groups"]["was IPE600"]["section"]
    assert "members-not-checked" in warning_codes(answer)


def test_combinations_that_differ_only_in_empty_cases_are_solved_once():
    request = on_piers(other_materials="keep", self_weight=None)
    (case,) = request["model"]["load_cases"]
    request["model"]["load_cases"].append({"id": "empty"})
    factors = {"first": (1.35, 1), "repeat": (1.35, 1.5), "other": (1, 1.5)}
    request["model"]["combinations"] = [
        {"id": n, "factors": {case["id"]: g, "empty": q}} for n, (g, q) in factors.items()
    ]
    model = design_model(decode(json.dumps(request).encode(), FrameDesignRequest), Context())
    assert model.actions.ultimate_set.whole.names == ["first", "other"]
    assert list(post(PATH, request)["combinations"]) == list(factors)
