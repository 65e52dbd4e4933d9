"""Supports and point loads press a beam alike in a selection, a design and a check of the forces found by hand."""

import random

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, point, random_beam, select, uniform, worst_checks
from tests.support import post, refused, warning_codes
from tragwerk.wire.errors import Refusal

STEELS = {"EN 1993": {"code": "EN1993-1-1", "material": "S355"}, "AISC": {"code": "AISC360", "material": "A992"}}
steel = pytest.mark.parametrize("code", STEELS.values(), ids=STEELS)
ONE = {"profiles": ["IPE400"]}


def on_both_routes(given, length=100, cuts=(), **fields):
    """The checks of a braced beam without weight, from a selection and from a design."""
    bearing = {"length": length} if length else None
    selected = select(given, lateral_restraints="continuous", self_weight=False, bearing=bearing, **fields)
    designed = design(as_frame(given, cuts=cuts, pattern=True), unbraced_length=0, bearing_length=length, **fields)
    assert designed["groups"]["beam"]["section"] == selected["selected"]["profile"]
    return selected, designed


def checks_on_both_routes(given, *args, **fields):
    selected, designed = on_both_routes(given, *args, **fields)
    return selected["selected"]["checks"], worst_checks(designed)


def checked(code, force, length, overhang, moment=0):
    bearing = {"force": force, "length": length, "overhang": overhang}
    request = {"section": "IPE400", "forces": {"My": moment}, "unbraced_length": 0, "bearing": bearing, **code}
    return post("/v1/sections/check", request)["checks"]


def factor(code):
    return 1.35 if code["code"] == "EN1993-1-1" else 1.4


@steel
@pytest.mark.parametrize("sign", [1, -1])
def test_an_end_support_is_flush_with_the_end(code, sign):
    expected = checked(code, factor(code) * 60, 100, 0)["web-bearing"]["utilization"]
    for checks in checks_on_both_routes(beam(4, [0, 4], uniform(sign * 30, "permanent")), **code, **ONE):
        assert checks["web-bearing"]["utilization"] == approx(expected)
        assert "web-bearing-bending" not in checks


@steel
@pytest.mark.parametrize("cuts", [(), (2,), (1,)])
def test_a_point_load_meets_the_moment_under_it(code, cuts):
    force = factor(code) * 200
    expected = checked(code, force, 400, 1800, force)
    for checks in checks_on_both_routes(beam(4, [0, 4], point(2, 200, "permanent")), 400, cuts, **code, **ONE):
        assert checks.keys() >= expected.keys()
        if "web-bearing-bending" in expected:
            assert checks["web-bearing-bending"]["utilization"] == approx(
                expected["web-bearing-bending"]["utilization"]
            )
        at_end = checked(code, force / 2, 400, 0)["web-bearing"]["utilization"]
        assert checks["web-bearing"]["utilization"] == approx(max(at_end, expected["web-bearing"]["utilization"]))


def test_an_inner_support_takes_both_spans_loaded_with_its_hogging_moment():
    code, given = STEELS["EN 1993"], beam(10, [0, 5, 10], uniform(40, "imposed"))
    expected = checked(code, 1.25 * 60 * 5, 100, 4950, 60 * 25 / 8)
    selected, designed = checks_on_both_routes(given, **code, **ONE)
    for name in ("web-bearing", "web-bearing-bending"):
        assert [selected[name]["utilization"], designed[name]["utilization"]] == approx(
            [expected[name]["utilization"]] * 2
        )
        assert (selected[name]["at"], selected[name]["combination"]) == (5, "1.35 G + 1.5 Q")


@steel
def test_loads_close_together_act_as_one_on_their_whole_extent(code):
    given = beam(4, [1, 3], point(1.97, 100, "permanent"), point(2.03, 100, "permanent"))
    expected = checked(code, factor(code) * 200, 50 + 60, 1945)["web-bearing"]["utilization"]
    for checks in checks_on_both_routes(given, 50, **code, **ONE):
        assert checks["web-bearing"]["utilization"] == approx(expected)


@steel
def test_a_load_that_stands_over_a_support_presses_through_the_web(code):
    given = beam(8, [0, 4, 8], uniform(1, "permanent"), point(4, 100, "permanent"))
    for checks in checks_on_both_routes(given, **code, **ONE):
        assert checks["web-bearing"]["demand"] == approx(factor(code) * 105)
        through = checks.get("web-compression-buckling", {}).get("demand")
        assert (through or checks["web-bearing"]["values"]["F_opp"]["value"]) == approx(factor(code) * 100)


@steel
def test_a_force_that_lifts_the_beam_at_a_support_does_not_relieve_its_web(code):
    given = beam(4, [0, 4], uniform(30, "permanent"), point(0, -40, "permanent"), point(4, -40, "permanent"))
    for checks in checks_on_both_routes(given, **code, **ONE):
        assert checks["web-bearing"]["demand"] == approx(factor(code) * 60)
        assert "web-compression-buckling" not in checks


@pytest.mark.parametrize("reverse", [False, True])
def test_a_post_on_a_girder_over_a_column_presses_through_its_web(reverse):
    model = as_frame(beam(8, [0, 8], uniform(1, "permanent")), cuts=[4])
    model["nodes"] += [{"id": "foot", "x": 4, "z": -3}, {"id": "head", "x": 4, "z": 1}]
    stiff = {"section": {"type": "rectangle", "b": 900, "h": 900}}
    model["members"] += [
        {"id": "column", "start": "foot", "end": "n1", **stiff},
        {"id": "post", "start": "n1", "end": "head", **stiff},
    ]
    model["supports"].append({"node": "foot", "fix": ["ux", "uz"]})
    model["load_cases"][0]["loads"].append({"type": "node", "node": "head", "fz": -100})
    for member in model["members"][1:] if reverse else ():
        member["start"], member["end"] = member["end"], member["start"]
    found = worst_checks(design(model, material={"fy": 355, "E": 210e3}, unbraced_length=0, bearing_length=100, **ONE))
    assert found["web-bearing"]["demand"] == approx(1.35 * 105, rel=2e-3)
    assert found["web-bearing"]["values"]["F_opp"]["value"] == approx(135, rel=2e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_continuous_beam_gets_the_same_bearing_check(seed):
    code, given = (
        list(STEELS.values())[seed % 2],
        random_beam(random.Random(seed), "permanent", "imposed", springs=seed > 3),
    )
    selected, designed = checks_on_both_routes(given, 20, **code, **ONE)
    assert designed["web-bearing"]["utilization"] == approx(selected["web-bearing"]["utilization"], rel=1e-6)


@steel
def test_bearing_can_call_for_a_heavier_section(code):
    given = beam(1.2, [0, 1.2], point(0.6, 200, "permanent"))
    lighter, heavier = (on_both_routes(given, length, **code)[0]["selected"] for length in (None, 10))
    assert heavier["mass"] > lighter["mass"]
    assert heavier["governing"].startswith("web-bearing")


@steel
@pytest.mark.parametrize(("share", "warned"), [(0.99, False), (1.01, True)])
def test_a_force_that_would_fail_on_no_length_is_warned_of(code, share, warned):
    capacity = checked(code, 1, 1e-9, 0)["web-bearing"]["capacity"]
    given = beam(2, [0, 2], uniform(share * capacity / factor(code), "permanent"))
    for answer in on_both_routes(given, None, **code, **ONE):
        assert ("web-bearing-not-checked" in warning_codes(answer)) == warned
    for answer in (*on_both_routes(given, 100, **code, **ONE), *on_both_routes(given, None, **code, families=["RHS"])):
        assert "web-bearing-not-checked" not in warning_codes(answer)


def test_the_profiles_of_a_pair_share_the_force():
    given, asked = beam(4, [0, 4], point(2, 100, "permanent")), {"bearing": {"length": 100}, "self_weight": False}
    one, two = (select(given, count=count, **asked, **ONE)["selected"]["checks"] for count in (1, 2))
    for name in ("web-bearing", "web-bearing-bending"):
        assert two[name]["utilization"] == approx(one[name]["utilization"] / 2)


def test_timber_bears_on_its_supports_alike():
    timber = {"code": "EN1995-1-1", "material": "C24", "profiles": [{"type": "rectangle", "b": 160, "h": 300}]}
    given = beam(7, [0.5, 4, 7], uniform(3, "permanent"), uniform(2, "imposed"), point(3.7, 2, "snow"))
    selected, designed = checks_on_both_routes(given, **timber)
    assert designed["bearing"]["utilization"] == approx(selected["bearing"]["utilization"])


def test_a_beam_between_connections_has_no_bearing_and_says_so():
    model = as_frame(beam(4, [0, 4], uniform(5, "permanent")))
    model["nodes"] += [{"id": f"foot{i}", "x": 4 * i, "z": -3} for i in (0, 1)]
    model["members"] += [{"id": f"c{i}", "start": f"foot{i}", "end": f"n{i}", "section": "HEB200"} for i in (0, 1)]
    model["supports"] = [{"node": f"foot{i}", "fix": ["ux", "uz", "ry"]} for i in (0, 1)]
    designed = design(model, bearing_length=100, **ONE)
    assert "web-bearing" not in worst_checks(designed)
    assert any(warning["message"].startswith("'bearing_length' has no effect") for warning in designed["warnings"])


def test_what_has_no_check_of_bearing_is_refused():
    given = beam(4, [0, 4], uniform(5, "permanent"))
    historic = {"code": "allowable-stress", "material": "flusseisen", "families": ["NP-I"]}
    request = historic | {"beam": given, "bearing": {"length": 100}}
    assert refused("/v1/sections/select", request)["errors"][0]["pointer"] == "/bearing/length"
    with pytest.raises(Refusal, match="Bearing is not checked"):
        design(as_frame(given), bearing_length=100, **historic)
    with pytest.raises(Refusal, match="I-sections only"):
        design(as_frame(given), bearing_length=100, families=["RHS"])
    with pytest.raises(Refusal, match="I-sections only"):
        select(given, bearing={"length": 100}, families=["RHS"])


@pytest.mark.parametrize("share", [0.97, 1.03])
def test_every_route_names_sidesway_buckling_of_the_web_beyond_its_strength(share):
    # W18x35 over 20 ft by AISC 360 (J10-7), in kips and inches.
    h, tw, tf, bf, span = 17.7 - 2 * 0.827, 0.3, 0.425, 6.0, 6.096
    force = share * 0.85 * 960_000 * tw**3 * tf / h**2 * 0.4 * (h / tw / (240 / bf)) ** 3 * 4.44822
    steel, loaded = {"code": "AISC360", "material": "A992"}, beam(span, [0, span], point(1.2, force / 1.4, "permanent"))
    bearing = {"force": force, "length": 150, "overhang": 1125}
    check = steel | {"section": "W18x35", "forces": {}, "unbraced_length": span, "bearing": bearing}
    steel["profiles"] = ["W18x35"]
    for answer in (
        post("/v1/sections/check", check),
        select(loaded, **steel, lateral_restraints="continuous", bearing={"length": 150}),
        design(as_frame(loaded), **steel, unbraced_length=0, bearing_length=150),
    ):
        assert ("web-sidesway-not-checked" in warning_codes(answer)) == (share > 1)


def test_a_span_of_absurd_length_fails_its_checks():
    model = as_frame(beam(1e9, [0, 1e9], uniform(10, "permanent")))
    members = [member | {"section": "IPE400"} for member in model["members"]]
    request = STEELS["EN 1993"] | {"model": model | {"members": members}}
    assert post("/v1/frames/design", request)["passes"] is False
