"""Members that fail, what they may carry, their reactions, and columns under characteristic loads."""

import copy
import math
import random

import pytest
from pytest import approx

from tests.support import post, refused, warning_codes
from tragwerk.calculations import CALCULATIONS

SELECT, DESIGN = "/v1/sections/select", "/v1/frames/design"
G = 9.80665e-3
"""kN for each kg."""


def line(value, action=None, **more):
    return {"type": "distributed", "value": value, **({"action": action} if action else {}), **more}


def beam(supports, *loads, length=None):
    return {"length": length or supports[-1], "supports": [{"at": at} for at in supports], "loads": list(loads)}


def steel(**fields):
    return {"code": "EN1993-1-1", "material": "S355", **fields}


def old_floor(dead=456, **fields):
    """NP-I20 has W = 214 cm³ and weighs 26.1 kg/m; the iron is allowed 875 kgf/cm²."""
    floor = beam([0, 4.8], line(dead, "permanent"), line(360, "imposed"))
    return {
        "units": "technical",
        "code": "allowable-stress",
        "material": "flusseisen",
        "profiles": ["NP-I20"],
        "beam": floor,
        **fields,
    }


def test_a_failing_beam_is_refused_unless_its_failure_is_to_be_answered():
    assert refused(SELECT, old_floor())["code"] == "no-section-fits"
    answer = post(SELECT, old_floor(on_failure="answer"))
    assert answer["passes"] is False
    assert answer["alternatives"] == []
    assert answer["selected"]["utilization"] == approx((456 + 360 + 26.1) * 4.8**2 / 8 * 100 / 214 / 875, rel=2e-3)


def test_of_failing_candidates_the_least_utilized_is_answered():
    answer = post(SELECT, old_floor(on_failure="answer", profiles=["NP-I16", "NP-I20", "NP-I18"]))
    assert (answer["selected"]["profile"], answer["selected"]["index"]) == ("NP-I20", 1)


def test_the_capacity_is_what_the_dead_load_leaves():
    answer = post(SELECT, old_floor(capacity_of="imposed"))
    allowed = 214 * 875 / 100 * 8 / 4.8**2
    assert answer["capacity"] == {"factor": approx((allowed - 456 - 26.1) / 360, rel=3e-3), "governing": "bending"}


def test_a_beam_that_fails_under_its_dead_load_has_no_capacity():
    answer = post(SELECT, old_floor(dead=700, capacity_of="imposed"))
    assert answer["capacity"] == {"factor": 0, "governing": "bending"}
    assert "dead-load-exceeds-capacity" in warning_codes(answer)


def test_a_load_that_stands_on_a_support_has_no_limit():
    request = old_floor(capacity_of="imposed")
    request["beam"]["loads"][1] = {"type": "point", "at": 0, "value": 100, "action": "imposed"}
    assert post(SELECT, request)["capacity"] == {"factor": None, "governing": None}


@pytest.mark.parametrize("seed", range(8))
def test_a_beam_passes_at_its_capacity_and_fails_a_thousandth_above(seed):
    rng = random.Random(seed)
    code, material, profile = [
        ("EN1993-1-1", "S235", "IPE300"),
        ("AISC360", "S355", "IPE270"),
        ("EN1995-1-1", "C24", {"type": "rectangle", "b": 160, "h": 360}),
        ("allowable-stress", "flusseisen", "NP-I30"),
    ][seed % 4]
    supports = [0, rng.uniform(3, 5), 9][: 2 + seed // 4]

    def request(factor):
        point = {"type": "point", "at": 2, "value": 7 * factor, "action": "imposed"}
        loads = [line(2, "permanent"), line(1, "snow"), line(3 * factor, "imposed", value_end=factor), point]
        fields = {"code": code, "material": material, "profiles": [profile], "deflection_limit": 300}
        return fields | {"beam": beam(supports, *loads), "on_failure": "answer"}

    capacity = post(SELECT, request(1) | {"capacity_of": "imposed"})["capacity"]
    above = post(SELECT, request(capacity["factor"] * 1.001))
    assert post(SELECT, request(capacity["factor"]))["passes"]
    assert not above["passes"]
    assert above["selected"]["governing"] == capacity["governing"]


def test_a_capacity_needs_loads_of_its_action():
    assert refused(SELECT, old_floor(capacity_of="snow"))["errors"][0]["pointer"] == "/capacity_of"
    forces = steel(profiles=["HEA200"], forces={"N": 10}, capacity_of="imposed")
    assert refused(SELECT, forces)["errors"][0]["pointer"] == "/capacity_of"


def test_reactions_of_two_spans_follow_the_three_moment_equation():
    """A load q on one of two equal spans gives 7/16, 10/16 and −1/16 of q L."""
    two = beam([0, 5, 10], line(4, "permanent"), line(12, "imposed"))
    end, middle, _ = post(SELECT, steel(families=["HEB"], self_weight=False, beam=two))["reactions"]
    assert end["cases"] == {
        "permanent": {"max": approx(7.5), "min": approx(7.5), "categories": []},
        "imposed": {"max": approx(26.25), "min": approx(-3.75), "categories": []},
    }
    assert end["ultimate"] == {
        "max": approx(1.35 * 7.5 + 1.5 * 26.25),
        "max_by": "1.35 G + 1.5 Q (span 1)",
        "min": approx(7.5 - 1.5 * 3.75),
        "min_by": "1 G + 1.5 Q (span 2)",
    }
    assert (middle["at"], middle["cases"]["imposed"]["max"], middle["cases"]["imposed"]["min"]) == approx((5, 75, 0))


def test_reactions_under_allowable_stress_keep_their_actions_apart():
    request = old_floor(on_failure="answer", count=2)
    request["beam"]["loads"].append(line(100))
    answer = post(SELECT, request)
    left, weight = answer["reactions"][0], 2 * answer["selected"]["mass"]
    assert {action: found["max"] for action, found in left["cases"].items()} == approx(
        {"permanent": (456 + weight) * 2.4, "none": 240, "imposed": 864}
    )
    assert left["ultimate"]["max"] == left["ultimate"]["min"] == approx((916 + weight) * 2.4)


def test_reactions_take_a_group_in_turn_and_tell_categories_apart():
    wind = [line(2, "wind", group="w", case="in"), line(1, "wind", group="w", case="in"), line(-4, "wind", group="w")]
    loads = [*wind, line(5, "imposed", category="E"), line(1, "imposed")]
    cases = post(SELECT, steel(families=["HEA"], beam=beam([0, 4], *loads)))["reactions"][0]["cases"]
    assert (cases["wind"]["max"], cases["wind"]["min"], cases["imposed"]["max"]) == approx((6, -8, 12))
    assert {part["category"]: part["max"] for part in cases["imposed"]["categories"]} == approx({"E": 10, None: 2})


def test_a_column_is_checked_as_under_the_forces_combined_by_hand():
    loads = [
        {"N": -300, "action": "permanent"},
        {"N": -200, "My": 12, "action": "imposed"},
        {"N": -80, "action": "snow"},
    ]
    answer = post(SELECT, steel(profiles=["HEA200"], length=3.5, loads=loads))
    dead = 300 + 3.5 * answer["selected"]["mass"] * G
    forces = {"N": -(1.35 * dead + 1.5 * 200 + 1.5 * 0.5 * 80), "My": 18}
    lengths = {"buckling_length": 3.5, "unbraced_length": 3.5}
    by_hand = post("/v1/sections/check", steel(section="HEA200", forces=forces, **lengths))
    checks = answer["selected"]["checks"]
    assert {n: c["utilization"] for n, c in checks.items()} == approx(
        {n: c["utilization"] for n, c in by_hand["checks"].items()}
    )
    assert checks["buckling-z"]["combination"] == "1.35 G + 1.5 Q + 0.75 S"
    (foot,) = answer["reactions"]
    assert (foot["cases"]["permanent"]["max"], foot["ultimate"]["max"]) == approx((dead, -forces["N"]))


def test_a_timber_post_may_be_governed_by_its_permanent_load():
    """kmod is 0.6 for it alone, and 0.9 with snow."""
    loads = [{"N": -100, "action": "permanent"}, {"N": -10, "action": "snow"}]
    post_ = {"code": "EN1995-1-1", "material": "C24", "profiles": [{"type": "rectangle", "b": 160, "h": 160}]}
    check = post(SELECT, post_ | {"loads": loads, "buckling_length": 0})["selected"]["checks"]["compression"]
    assert check["combination"] == "1.35 G"
    assert check["utilization"] == approx(135e3 / 160**2 / (0.6 * 21 / 1.3))


def test_the_weight_of_a_tie_adds_to_its_tension():
    answer = post(SELECT, steel(profiles=["HEA100"], length=5, loads=[{"N": 100, "action": "imposed"}]))
    assert list(answer["selected"]["checks"]) == ["tension"]
    assert answer["reactions"] == []
    assert answer["selected"]["checks"]["tension"]["demand"] == approx(150 + 1.35 * 5 * answer["selected"]["mass"] * G)


def test_wind_can_pull_a_column():
    loads = [{"N": -20, "action": "permanent"}, {"N": 100, "action": "wind"}]
    answer = post(SELECT, steel(profiles=["HEA100"], length=3, loads=loads))
    assert answer["selected"]["checks"]["tension"]["demand"] == approx(130)
    assert "uplift" in warning_codes(answer)


def test_a_column_may_carry_its_buckling_resistance():
    loads = [{"N": -300, "action": "permanent"}, {"N": -100, "action": "imposed"}]
    answer = post(SELECT, steel(profiles=["HEA200"], length=3.5, self_weight=False, loads=loads, capacity_of="imposed"))
    slenderness = 3500 / 49.8 / (math.pi * math.sqrt(210_000 / 355))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    resistance = 5383 * 0.355 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert answer["capacity"] == {"factor": approx((resistance - 405) / 150, rel=4e-3), "governing": "buckling-z"}


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"loads": [{"N": -1}], "length": 3}, "/loads/0/action"),
        ({"loads": [{"N": -1, "action": "snow"}]}, "/buckling_length"),
        ({"loads": [{"N": 1, "action": "snow"}], "self_weight": True}, "/length"),
        ({"loads": [{"N": 1, "action": "snow"}], "deflection_limit": 300}, "/deflection_limit"),
        ({"loads": [{"N": 1, "action": "snow"}], "forces": {"N": 1}}, "/loads"),
        ({"forces": {"N": 1}, "length": 3}, "/length"),
    ],
)
def test_a_columns_misfitting_fields_are_refused(fields, pointer):
    assert refused(SELECT, steel(families=["HEA"], **fields))["errors"][0]["pointer"] == pointer


def girder(live=20, **fields):
    cases = [
        {"id": name, "action": action, "loads": [line(-value, member="b", direction="Z")]}
        for name, action, value in [("G", "permanent", 10), ("office", "imposed", live), ("walls", "imposed", 2)]
    ]
    model = {
        "dimensions": 2,
        "nodes": [{"id": "A", "x": 0}, {"id": "B", "x": 6}],
        "members": [{"id": "b", "start": "A", "end": "B"}],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
        "load_cases": cases,
    }
    groups = [{"id": "b", "profiles": ["IPE200", "IPE240"], "unbraced_length": 0}]
    return steel(model=model, groups=groups, self_weight=False, **fields)


def test_a_failing_design_is_answered_with_its_nearest_sections():
    assert refused(DESIGN, girder())["code"] == "no-section-fits"
    answer = post(DESIGN, girder(on_failure="answer"))
    assert (answer["passes"], answer["groups"]["b"]["section"]) == (False, "IPE240")
    assert answer["utilization"] == approx((13.5 + 33) * 4.5 / (366.6 * 0.355), rel=1e-3)


@pytest.mark.parametrize(("name", "rest", "scaled"), [("imposed", 0, 22), ("office", 2, 20)])
def test_a_design_has_a_capacity_for_an_action_or_one_case(name, rest, scaled):
    capacity = post(DESIGN, girder(capacity_of=name))["capacity"]
    factor = ((366.6 * 0.355 / 4.5 - 13.5) / 1.5 - rest) / scaled
    assert (capacity["factor"], capacity["governing"], capacity["member"]) == (approx(factor, rel=2e-3), "bending", "b")
    assert refused(DESIGN, girder(capacity_of="ofice"))["errors"][0]["pointer"] == "/capacity_of"


def test_a_swaying_portal_passes_at_its_capacity_and_fails_a_thousandth_above():
    def portal(factor, **fields):
        nodes = [{"id": n, "x": x, "z": z} for n, x, z in [("A", 0, 0), ("B", 0, 5), ("C", 6, 5), ("D", 6, 0)]]
        members = [{"id": a + b, "start": a, "end": b, "section": "HEA160"} for a, b in ["AB", "BC", "DC"]]
        snow = [{"type": "node", "node": node, "fz": -100 * factor} for node in "BC"]
        cases = [
            {"id": "S", "action": "snow", "loads": snow},
            {"id": "W", "action": "wind", "loads": [{"type": "node", "node": "B", "fx": 4}]},
        ]
        feet = [{"node": node, "fix": ["ux", "uz"]} for node in "AD"]
        model = {"dimensions": 2, "nodes": nodes, "members": members, "supports": feet, "load_cases": cases}
        return post(DESIGN, steel(model=model, self_weight=True, **fields))

    factor = portal(1, capacity_of="S")["capacity"]["factor"]
    assert portal(factor)["passes"]
    assert not portal(1.001 * factor)["passes"]


def test_a_truss_has_the_capacity_of_its_weakest_bar():
    truss = copy.deepcopy(dict(CALCULATIONS["/v1/trusses/analyze"].example))
    truss.pop("sections", None), truss.pop("material", None)

    def design(factor, **fields):
        live = [load | {"value": load["value"] * factor} for load in truss["live"]]
        groups = [{"id": name, "profiles": ["HEB300"]} for name in ("top", "bottom", "diagonal", "vertical")]
        return post(DESIGN, steel(truss=truss | {"live": live}, groups=groups, on_failure="answer", **fields))

    capacity = design(1, capacity_of="live")["capacity"]
    above = design(1.001 * capacity["factor"])
    assert design(capacity["factor"])["passes"]
    assert not above["members"][capacity["member"]]["passes"]
