"""`/v1/frames/design` with a frames request."""

import copy
import math

import pytest

from tests.support import post, refused, warning_codes
from tragwerk.catalogue import family_profiles, find_profile

PATH = "/v1/frames/design"


def line_load(member, value, direction="Z"):
    return {"type": "distributed", "member": member, "direction": direction, "value": value}


def beam(parts=1, reverse=(), length=6, **more):
    members = [
        {"id": f"b{i}", "start": i + (i in reverse), "end": i + (i not in reverse), "group": "beam"}
        for i in range(parts)
    ]
    model = {
        "nodes": [{"id": i, "x": length * i / parts} for i in range(parts + 1)],
        "members": members,
        "supports": [{"node": 0, "fix": ["ux", "uz"]}, {"node": parts, "fix": ["uz"]}],
        "load_cases": [
            {"id": name, "action": action, "loads": [line_load(member["id"], value) for member in members]}
            for name, action, value in (("G", "permanent", -5), ("Q", "imposed", -8))
        ],
    }
    groups = [{"id": "beam", "families": ["IPE"], **more}]
    return {"code": "EN1993-1-1", "material": "S235", "model": model, "groups": groups}


def portal(**more):
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "z": 5}, {"id": "C", "x": 10, "z": 5}, {"id": "D", "x": 10}],
        "members": [
            {"id": "left", "start": "A", "end": "B", "group": "columns"},
            {"id": "girder", "start": "B", "end": "C"},
            {"id": "right", "start": "D", "end": "C", "group": "columns"},
        ],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "D", "fix": ["ux", "uz"]}],
        "load_cases": [
            {"id": "G", "action": "permanent", "self_weight": True, "loads": [line_load("girder", -8)]},
            {"id": "S", "action": "snow", "loads": [line_load("girder", -6)]},
            {"id": "W", "action": "wind", "loads": [line_load("left", 3, "X")]},
        ],
        **more,
    }
    groups = [{"id": "columns", "families": ["HEA"]}, {"id": "girder", "families": ["IPE"], "unbraced_length": 2}]
    return {"code": "EN1993-1-1", "material": "S355", "model": model, "groups": groups}


def only_checked(request, model):
    groups = [{key: value for key, value in group.items() if key != "families"} for group in request["groups"]]
    return request | {"model": model, "groups": groups, "self_weight": None}


def with_section(model, members, section):
    model = copy.deepcopy(model)
    for member in model["members"]:
        if member["id"] in members:
            member["section"] = section
    return model


def test_a_braced_beam_gets_the_lightest_profile_whose_plastic_moment_suffices():
    answer = post(PATH, beam(unbraced_length=0))
    moment = (1.35 * 5 + 1.5 * 8) * 6**2 / 8
    lightest = next(p for p in family_profiles("IPE") if p.Wpl_y * 235e3 >= moment)
    bending = answer["members"]["b0"]["checks"]["bending"]
    assert answer["groups"]["beam"]["section"] == lightest.id
    assert (bending["demand"], bending["at"]) == pytest.approx((moment, 3))
    assert bending["combination"] == "1.35 G + 1.5 Q"
    assert answer["mass"] == pytest.approx(6 * lightest.mass)
    assert {"self-weight-left-out", "deflection-not-checked"} <= warning_codes(answer)


def test_own_weight_is_that_of_the_chosen_section():
    answer = post(PATH, beam(unbraced_length=0) | {"self_weight": True})
    weight = find_profile(answer["groups"]["beam"]["section"]).mass * 9.80665e-3
    assert answer["members"]["b0"]["checks"]["bending"]["demand"] == pytest.approx((1.35 * (5 + weight) + 12) * 4.5)


def test_the_moment_factors_of_a_uniform_load_are_the_tabulated_ones():
    values = post(PATH, beam())["members"]["b0"]["checks"]["lateral-torsional-buckling"]["values"]
    assert (values["C1"]["value"], values["C2"]["value"]) == pytest.approx((1.127, 0.454), rel=5e-3)
    assert values["z_g"]["value"] > 0


@pytest.mark.parametrize(("parts", "reverse"), [(2, ()), (3, (1,)), (5, (0, 4)), (1, (0,))])
def test_splitting_or_reversing_a_beam_changes_nothing(parts, reverse):
    whole, split = post(PATH, beam(deflection_limit=300)), post(PATH, beam(parts, reverse, deflection_limit=300))
    assert split["groups"]["beam"]["section"] == whole["groups"]["beam"]["section"]
    for name in ("lateral-torsional-buckling", "deflection"):
        expected = whole["members"]["b0"]["checks"][name]["utilization"]
        assert [m["checks"][name]["utilization"] for m in split["members"].values()] == pytest.approx(
            [expected] * parts
        )


def test_deflection_governs_where_its_limit_is_tight():
    answer = post(PATH, beam(unbraced_length=0, deflection_limit=500))
    needed = 5 * 13e3 * 6**4 / (384 * 210e9 * 6 / 500)
    lightest = next(p for p in family_profiles("IPE") if p.Iy >= needed)
    assert (answer["groups"]["beam"]["section"], answer["groups"]["beam"]["governing"]) == (lightest.id, "deflection")
    assert answer["utilization"] == pytest.approx(needed / lightest.Iy)


def test_timber_takes_each_combination_with_its_own_kmod_and_creeps():
    request = beam(unbraced_length=0, deflection_limit=100, families=["GLULAM"])
    request["model"]["load_cases"][1]["loads"][0]["value"] = -0.5
    answer = post(PATH, request | {"code": "EN1995-1-1", "material": "GL24h"})
    checks = answer["members"]["b0"]["checks"]
    assert (checks["bending"]["combination"], checks["bending"]["values"]["k_mod"]["value"]) == ("1.35 G", 0.6)
    load = 5e3 * 1.6 + 500 * (1 + 0.3 * 0.6)
    section = find_profile(answer["groups"]["beam"]["section"])
    by_bending, by_shear = 5 * 6**4 / (384 * 11.5e9 * section.Iy), 6**2 / (8 * 650e6 * 5 / 6 * section.A)
    assert checks["deflection"]["demand"] == pytest.approx(1e3 * load * (by_bending + by_shear))


def test_a_cantilever_buckles_over_twice_its_length_and_deflects_from_its_root():
    request = beam(2, length=3, deflection_limit=200)
    request["model"]["supports"] = [{"node": 2, "fix": ["ux", "uz", "ry"]}]
    member = post(PATH, request)["members"]["b0"]
    assert (member["buckling_length"], member["unbraced_length"]) == ({"y": 6, "z": 6}, 3)
    tip = 1e3 * 13e3 * 3**4 / (8 * 210e9 * find_profile(member["section"]).Iy)
    assert (member["checks"]["deflection"]["demand"], member["checks"]["deflection"]["capacity"]) == pytest.approx(
        (tip, 30)
    )


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
@pytest.mark.parametrize(
    ("code", "material"), [("EN1993-1-1", "S355"), ("AISC360", "A992"), ("allowable-stress", "flusseisen")]
)
def test_the_report_is_that_of_the_returned_model(code, material, analysis):
    request = portal(analysis=analysis) | {"code": code, "material": material}
    answer = post(PATH, request)
    assert answer["passes"]
    assert post(PATH, only_checked(request, answer["model"]))["members"] == answer["members"]
    leans = [{"sway": 0.005}, {"sway": -0.005}]
    envelopes = [post("/v1/frames/analyze", answer["model"] | {"imperfection": each})["envelope"] for each in leans]
    for name, member in answer["members"].items():
        values = member["checks"]["bending"]["values"]
        moment = next(values[symbol]["value"] for symbol in ("M_Ed", "M_r", "My") if symbol in values)
        analysed = max(abs(each["members"][name]["My"][side]) for each in envelopes for side in ("max", "min"))
        # AISC's direct analysis is softer than the model.
        assert moment == pytest.approx(analysed, rel=0.05 if code == "AISC360" else 1e-4)


def test_in_a_determinate_frame_the_next_lighter_sections_fail():
    request = portal()
    request["model"]["members"][1]["release_end"] = ["my"]
    answer = post(PATH, request)
    assert answer["settled"]
    for group, family in (("columns", "HEA"), ("girder", "IPE")):
        ids = [profile.id for profile in family_profiles(family)]
        for lighter in ids[: ids.index(answer["groups"][group]["section"])][-2:]:
            model = with_section(answer["model"], answer["groups"][group]["members"], lighter)
            assert not post(PATH, only_checked(request, model))["groups"][group]["passes"]


def test_a_member_agrees_with_the_check_of_its_section():
    request = portal()
    request["model"]["supports"].append({"node": "C", "fix": ["ux"]})
    member = post(PATH, request)["members"]["right"]
    values = {name: value["value"] for name, value in member["checks"]["beam-column-z"]["values"].items()}
    alone = {
        "code": "EN1993-1-1",
        "material": "S355",
        "section": member["section"],
        "forces": {"N": -values["N_Ed"], "My": values["My_Ed"]},
        "buckling_length": 5,
        "unbraced_length": 5,
        "moment_factor": 1.77,
        "uniform_moment_factors": {"y": 0.6},
    }
    expected = post("/v1/sections/check", alone)["checks"]["beam-column-z"]["utilization"]
    assert member["checks"]["beam-column-z"]["utilization"] == pytest.approx(expected, rel=1e-4)


def test_a_members_own_lengths_go_ahead_of_its_groups():
    request = portal() | {"members": [{"id": "left", "buckling_length": {"z": 2.5}}]}
    request["groups"][0]["buckling_factor"] = {"y": 2.4}
    members = post(PATH, request)["members"]
    assert members["left"]["buckling_length"] == {"y": 12, "z": 2.5}
    assert members["right"]["buckling_length"] == {"y": 12, "z": 5}
    assert members["left"]["checks"]["buckling-y"]["values"]["L_cr"]["value"] == 12


def test_an_imported_model_is_sized_by_its_labels():
    answer = post(PATH, portal() | {"groups": [], "families": ["HEB"]})
    assert {name: group["members"] for name, group in answer["groups"].items()} == {
        "columns": ["left", "right"],
        "girder": ["girder"],
    }
    assert all(member["section"].startswith("HEB") for member in answer["model"]["members"])


def test_a_group_without_candidates_is_only_checked_and_may_fail():
    request = portal()
    request["model"]["members"][1]["section"] = "IPE200"
    request["groups"][1] = {"id": "girder"}
    answer = post(PATH, request)
    assert (answer["passes"], answer["groups"]["columns"]["passes"]) == (False, True)
    assert (answer["groups"]["girder"]["section"], answer["groups"]["girder"]["sized"]) == ("IPE200", False)


def test_other_units_give_the_same_sections():
    request = beam(deflection_limit=300)
    request["model"] |= {"units": {"length": "mm", "force": "N"}}
    request["model"]["nodes"][1]["x"] = 6000
    answer, metric = post(PATH, request), post(PATH, beam(deflection_limit=300))
    assert (answer["utilization"], answer["mass"]) == pytest.approx((metric["utilization"], metric["mass"]))
    assert answer["model"]["nodes"][1]["x"] == 6000


def space_cantilever(*loads):
    request = beam(length=2, families=["RHS"])
    request["model"] |= {
        "dimensions": 3,
        "supports": [{"node": 0, "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}],
        "load_cases": [
            {"id": "G", "action": "permanent", "loads": [{"type": "node", "node": 1, **load} for load in loads]}
        ],
    }
    return request


def test_the_torsion_of_an_open_section_is_refused_unless_it_is_slight():
    open_sections = {"groups": [{"id": "beam", "families": ["HEB"]}]}
    assert refused(PATH, space_cantilever({"fz": -10, "mx": 5}) | open_sections)["code"] == "not-covered"
    slight = space_cantilever({"fz": -10, "mx": 0.001}) | open_sections
    assert "torsion-not-checked" in warning_codes(post(PATH, slight))


@pytest.mark.parametrize("code", ["EN1993-1-1", "AISC360"])
def test_a_closed_section_is_sized_for_its_torque_as_a_check_of_its_forces_would(code):
    request = space_cantilever({"fx": 50, "fz": -3, "mx": 12}) | {"code": code}
    request["model"] |= {"combinations": [{"id": "C", "factors": {"G": 1}}]}
    request["groups"][0] |= {"unbraced_length": 0}
    answer = post(PATH, request)
    member = answer["members"]["b0"]
    given = {"forces": {"N": 50, "Vz": 3, "T": 12, "My": 6}, "unbraced_length": 0}
    selected = post("/v1/sections/select", given | {"code": code, "material": request["material"], "families": ["RHS"]})
    assert member["section"] == selected["selected"]["profile"]
    for name in ("torsion", "shear", "combined"):
        expected = selected["selected"]["checks"][name]["utilization"]
        assert member["checks"][name]["utilization"] == pytest.approx(expected)
    assert "torsion-not-checked" not in warning_codes(answer)


def test_the_worst_biaxial_stress_is_found_between_the_peaks_of_the_moments():
    request = beam(families=None) | {"code": "allowable-stress", "material": "flusseisen"}
    loads = [line_load("b0", -10), {"type": "node", "node": 1, "mz": 3}]
    request["model"] |= {"dimensions": 3, "load_cases": [{"id": "G", "loads": loads}]}
    request["model"]["supports"] = [{"node": 0, "fix": ["ux", "uy", "uz", "rx"]}, {"node": 1, "fix": ["uy", "uz"]}]
    request["model"]["members"][0]["section"] = "IPE300"
    p, stations = find_profile("IPE300"), [6 * i / 5000 for i in range(5001)]
    worst = max(5 * x * (6 - x) / p.Wy + 0.5 * x / p.Wz for x in stations) / 1e3
    assert post(PATH, request)["members"]["b0"]["checks"]["combined"]["demand"] == pytest.approx(worst)


def test_crossed_rods_are_sized_for_tension_alone():
    request = portal()
    request["model"]["members"][1] |= {"release_start": ["my"], "release_end": ["my"]}
    request["model"]["members"] += [
        {"id": start + end, "start": start, "end": end, "type": "tension-only", "group": "rods"}
        for start, end in ("AC", "DB")
    ]
    request["groups"].append({"id": "rods", "families": ["RD"]})
    request["model"]["load_cases"][0]["self_weight"] = False
    checks = post(PATH, request)["members"]["AC"]["checks"]
    assert list(checks) == ["tension"]
    across = 1.5 * 7.5 + (1.35 * 80 + 0.75 * 60) / 200
    # So thin a rod lets the frame sway enough for second order to add a few percent.
    assert 1 < checks["tension"]["demand"] / (across * math.hypot(10, 5) / 10) < 1.06


def changed(request, pointer, value):
    *path, last = (int(token) if token.isdigit() else token for token in pointer.split("/")[1:])
    target = request
    for token in path:
        target = target[token]
    target[last] = value
    return request


@pytest.mark.parametrize(
    ("pointer", "value", "code", "blamed"),
    [
        ("/model", None, "invalid-request", "/model"),
        ("/material", None, "invalid-request", "/material"),
        ("/material", "C24", "not-covered", "/material"),
        ("/groups/0/members", ["lefft"], "invalid-request", "/groups/0/members/0"),
        ("/groups/1/members", ["girder", "left"], "invalid-request", "/groups/1/members"),
        ("/groups/1/id", "columns", "invalid-request", "/groups/1/id"),
        ("/groups/1/families", ["IPF"], "invalid-request", "/groups/1/families/0"),
        ("/groups/1/families", None, "invalid-request", "/model/members/1/section"),
        ("/groups/1/families", ["L"], "not-covered", "/groups/1/families"),
        ("/groups/1/max_depth", 140, "no-section-fits", "/groups/1/families"),
        ("/groups/1/max_depth", 10, "invalid-request", "/groups/1/max_depth"),
        ("/members", [{"id": "nobody"}], "invalid-request", "/members/0/id"),
        ("/model/load_cases/1/action", None, "invalid-request", "/model/load_cases/1/action"),
        ("/model/load_cases", [], "invalid-request", "/model/load_cases"),
        ("/model/members/0/end", "Z", "invalid-request", "/model/members/0/end"),
        (
            "/model/load_cases",
            [{"id": i, "action": "imposed", "group": i // 2} for i in range(60)],
            "limit-exceeded",
            "/model/load_cases",
        ),
        ("/self_weight", False, "invalid-request", "/self_weight"),
        ("/options", {"method": "ASD"}, "invalid-request", "/options/method"),
    ],
)
def test_bad_input_is_refused_where_it_stands(pointer, value, code, blamed):
    problem = refused(PATH, changed(portal(), pointer, value))
    assert (problem["code"], problem["errors"][0]["pointer"]) == (code, blamed)


def test_a_mechanism_is_refused():
    assert refused(PATH, changed(portal(), "/model/supports/1/fix", ["ux"]))["code"] == "unstable-structure"


def test_a_material_that_every_member_overrides_is_not_silently_ignored():
    request = beam(unbraced_length=0)
    assert "field-unused" not in warning_codes(post(PATH, request))
    request["model"]["members"][0]["material"] = "S355"
    assert "field-unused" in warning_codes(post(PATH, request))
    request["model"]["members"][0]["material"] = {"E": 210000}
    assert "own material goes ahead" in refused(PATH, request)["detail"]
