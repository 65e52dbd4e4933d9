"""The governing patterns of a design, held against all patterns written out."""

import random

import numpy as np
import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, select, uniform, worst_checks
from tests.sizing.combinations.frames import PATH, checked, line, storeys, written_out
from tests.support import post, refused, warning_codes
from tragwerk.sizing.combinations import patterns
from tragwerk.sizing.combinations.covering import cover

SAGGING = {"groups": [{"id": "beams", "deflection_limit": 300}]}


def utilizations(designed):
    return {
        (member, name): check["utilization"]
        for member, report in designed["members"].items()
        for name, check in report["checks"].items()
    }


def bounds(designed, kind):
    return {
        (node, component, side): support[kind][component][side]
        for node, support in designed["reactions"].items()
        for component in ("fx", "fz", "my")
        for side in ("max", "min")
    }


@pytest.mark.parametrize(("seed", "analysis"), [(0, "linear"), (1, "linear"), (2, "second-order")])
def test_the_governing_patterns_give_the_checks_and_reactions_of_all_patterns(seed, analysis):
    model = storeys(random.Random(seed), 3, 2) | {"analysis": analysis}
    chosen, every = checked(model, **SAGGING), checked(written_out(model), **SAGGING)
    assert len(chosen["combinations"]) < 6 * 2**6 / 2
    found, expected = utilizations(chosen), utilizations(every)
    for key, value in expected.items():
        if key[1] in ("bending", "shear", "compression", "deflection"):
            assert found[key] == approx(value, rel=2e-3, abs=1e-3), key
    for member, report in every["members"].items():
        assert chosen["members"][member]["utilization"] == approx(report["utilization"], rel=0.01), member
    for kind in ("ultimate", "service"):
        assert bounds(chosen, kind) == approx(bounds(every, kind), rel=0.01, abs=0.05)


def test_patterns_that_are_joined_stay_on_the_safe_side_and_say_so(monkeypatch):
    model = storeys(random.Random(3), 3, 2)
    exact = checked(model)
    monkeypatch.setattr(patterns, "_MOST_PATTERNS", 20)
    joined = checked(model)
    assert "patterns-condensed" in warning_codes(joined) - warning_codes(exact)
    assert len(joined["combinations"]) < len(exact["combinations"])
    for member, report in exact["members"].items():
        for name in ("bending", "shear"):
            ratio = joined["members"][member]["checks"][name]["demand"] / report["checks"][name]["demand"]
            assert 1 - 1e-9 <= ratio <= 1.031, (member, name)


def test_the_cover_reaches_each_effect_within_its_slack():
    contributions = np.random.default_rng(0).normal(size=(200, 12)) * 0.4 ** np.arange(12)
    slack = np.full(200, 0.01)
    acting = cover(contributions, slack)
    assert len(acting) < 200
    assert ((contributions @ acting.T).max(axis=1) >= contributions.clip(min=0).sum(axis=1) - slack).all()
    assert cover(contributions, slack, most=len(acting) - 1) is None


TWELVE_SPANS = beam(60, range(0, 61, 5), uniform(4, "permanent"), uniform(9, "imposed"), uniform(2, "snow"))


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
def test_twelve_spans_with_one_imposed_case_each_are_sized_as_in_a_selection(analysis):
    model = as_frame(TWELVE_SPANS, pattern=True, self_weight=True) | {"analysis": analysis}
    permanent, imposed, snow = model["load_cases"]
    each = [{"id": f"Q{n}", "action": "imposed", "loads": [load]} for n, load in enumerate(imposed["loads"])]
    designed = design(model | {"load_cases": [permanent, *each, snow]}, unbraced_length=0, deflection_limit=300)
    selected = select(TWELVE_SPANS, lateral_restraints="continuous", deflection_limit=300)["selected"]
    assert designed["groups"]["beam"]["section"] == selected["profile"]
    for name in ("bending", "shear", "deflection"):
        assert worst_checks(designed)[name]["demand"] == approx(selected["checks"][name]["demand"], rel=1e-3)
    assert len(designed["combinations"]) < 200
    assert "imposed-not-patterned" not in warning_codes(designed)
    assert post("/v1/frames/analyze", designed["model"] | {"analysis": "linear"})["envelope"]


def test_every_combination_that_the_answer_cites_can_be_rebuilt_from_it():
    model = storeys(random.Random(4), 3, 2, braced=True)
    designed = checked(model)
    check = designed["members"]["b1.1"]["checks"]["bending"]
    factors, loaded = designed["combinations"][check["combination"]], designed["patterns"][check["combination"]]["Q"]
    model["load_cases"][1]["loads"] = [load for load in model["load_cases"][1]["loads"] if load["member"] in loaded]
    members = [member | {"material": "S355"} for member in model["members"]]
    again = post("/v1/frames/analyze", model | {"members": members, "combinations": [{"id": "C", "factors": factors}]})
    moment = again["results"]["C"]["members"]["b1.1"]["extremes"]["My"]
    assert max(moment["max"], -moment["min"]) == approx(check["demand"], rel=0.01)
    for support in designed["reactions"].values():
        for kind in ("ultimate", "service", "equilibrium"):
            name = support[kind]["fz"]["min_by"]
            assert "(" not in name or name in designed["patterns"].keys() & designed["combinations"].keys()


TWO_SPANS = beam(12, [0, 6, 12], uniform(2, "permanent"), uniform(10, "imposed"))


def test_a_bare_node_in_a_span_makes_no_further_pattern():
    whole, split = (design(as_frame(TWO_SPANS, cuts=cuts, pattern=True)) for cuts in ((), (2, 9)))
    assert len(split["combinations"]) == len(whole["combinations"])
    assert split["utilization"] == approx(whole["utilization"], rel=1e-3)


def test_a_given_combination_takes_the_patterns_too_and_the_answers_model_keeps_them():
    model = as_frame(TWO_SPANS, pattern=True) | {"combinations": [{"id": "U", "factors": {"imposed": 2}}]}
    designed = design(model, unbraced_length=0)
    # One span of two under q lifts the far end by q l / 16.
    assert designed["reactions"]["n0"]["ultimate"]["fz"]["min"] == approx(-2 * 10 * 6 / 16)
    assert designed["reactions"]["n0"]["ultimate"]["fz"]["min_by"] == "U: 2 imposed (m1)"
    assert design(designed["model"], unbraced_length=0)["reactions"] == designed["reactions"]


def test_a_pattern_with_one_way_members_is_solved_exactly():
    chord = {"type": "distributed", "chord": "bottom"}
    truss = {
        "truss": {"form": "trapezoidal", "span": 24, "panels": 6, "height": 4, "counters": "tension"},
        "dead": [chord | {"value": 6}],
        "live": [chord | {"value": 25}],
        "sections": {"default": "SHS150x8", "diagonal": {"type": "circle", "d": 40}},
        "material": "S355",
    }
    common = {"code": "EN1993-1-1", "self_weight": False}
    of_truss = post(PATH, common | {"truss": truss})
    of_model = post(PATH, common | {"model": post("/v1/trusses/analyze", truss)["model"]})
    expected = of_truss["members"]["counter3"]["checks"]["tension"]["demand"]
    assert of_model["members"]["counter3"]["checks"]["tension"]["demand"] == approx(expected, rel=0.02)
    assert "patterns-incomplete" in warning_codes(of_model)


@pytest.mark.parametrize(
    ("path", "structure"),
    [
        ("/v1/trusses/vierendeel", {"girder": {"span": 16, "panels": 4, "height": 2}}),
        ("/v1/trusses/analyze", {"truss": {"span": 16, "panels": 4, "height": 2}}),
    ],
)
def test_the_model_of_a_girder_keeps_its_travelling_load(path, structure):
    live = [{"type": "distributed", "chord": "bottom", "value": 20}]
    given = structure | {"live": live, "sections": {"default": "HEB300"}, "material": "S355"}
    model = post(path, given)["model"]
    patterned = checked(model)
    model["load_cases"][1]["pattern"] = False
    whole = checked(model)
    assert "imposed-not-patterned" in warning_codes(whole) - warning_codes(patterned)
    # The middle post carries nothing under a symmetric load.
    assert (
        max(patterned["members"][m]["utilization"] - whole["members"][m]["utilization"] for m in whole["members"])
        > 0.005
    )


def test_simple_beams_side_by_side_and_loads_on_columns_need_no_pattern():
    model = storeys(random.Random(0), 2, 1)
    model["load_cases"][1] |= {"pattern": False}
    assert "imposed-not-patterned" in warning_codes(checked(model))
    for member in model["members"][3:]:
        member |= {"release_start": ["my"], "release_end": ["my"]}
    model["load_cases"][1]["loads"] += [{"type": "node", "node": f"n{i}.1", "fz": -50} for i in range(3)]
    assert "imposed-not-patterned" not in warning_codes(checked(model))


@pytest.mark.parametrize(
    ("case", "pointer"),
    [
        ({"action": "permanent"}, "pattern"),
        ({"action": "seismic"}, "pattern"),
        ({"self_weight": True}, "pattern"),
        ({"loads": [line("b0.1", -1), line("nothing", -1)]}, "loads/1/member"),
        ({"loads": [line("b0.1", -1), line("b1.1", -1) | {"end": 99}]}, "loads/1/end"),
    ],
)
def test_a_fault_in_a_case_with_a_pattern_is_refused_where_it_stands(case, pointer):
    model = storeys(random.Random(0), 2, 1)
    model["load_cases"][1] |= case
    problem = refused(PATH, {"code": "EN1993-1-1", "material": "S355", "model": model})
    assert problem["errors"][0]["pointer"] == f"/model/load_cases/1/{pointer}"


def test_a_warning_of_a_load_names_its_place_in_the_request_only():
    model = as_frame(TWO_SPANS, pattern=True)
    model["load_cases"][1]["loads"][1]["end"] = 6.001
    (message,) = [each["message"] for each in design(model)["warnings"] if each["code"] == "position-moved"]
    assert message.count("/load_cases/") == message.count("/load_cases/1/loads/1/end") == 1


def test_a_limit_between_two_distant_nodes_finds_its_own_pattern():
    model = storeys(random.Random(5), 3, 2)
    limit = {"id": "tilt", "node": "n3.2", "relative_to": "n0.1", "component": "uz", "limit": 5}
    chosen, every = (
        checked(each, displacement_limits=[limit])["checks"]["tilt"] for each in (model, written_out(model))
    )
    assert chosen["demand"] == approx(every["demand"])


def test_loads_on_the_joints_of_a_vierendeel_girder_need_a_pattern():
    live = [{"type": "node", "node": f"T{n}", "value": 20} for n in range(5)]
    girder = {"girder": {"span": 16, "panels": 4, "height": 2}, "live": live, "sections": {"default": "HEB300"}}
    model = post("/v1/trusses/vierendeel", girder | {"material": "S355"})["model"]
    model["load_cases"][1]["pattern"] = False
    assert "imposed-not-patterned" in warning_codes(checked(model))
