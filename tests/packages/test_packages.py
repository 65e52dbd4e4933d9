"""Loads go down by statics, and one item's fault stays with it."""

import itertools
import json
import random

import pytest
from pytest import approx

from tests.frames import models
from tests.packages.floors import PACKAGE, SELECT, beam, item, line, point, reaction, run
from tests.support import post, refused, warning_codes
from tragwerk.calculations import CALCULATIONS
from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits

JOIST = beam("J", [0, 6], line(10, "permanent"), line(5, "imposed"))


def reactions(answer, support, action):
    found = answer["response"]["reactions"][support]["cases"][action]
    return found["max"], found["min"]


def test_a_joist_on_a_girder_on_a_column_follows_statics():
    """IPE330 weighs 49.1 kg/m, IPE400 66.3 and HEA200 42.3."""
    weighed = {"self_weight": True}
    answers = run(
        item(
            "C",
            profiles=["HEA200"],
            length=3.5,
            loads=[{"of": "G", "support": 1}, {"N": -300, "action": "permanent"}],
            **weighed,
        ),
        beam("G", [0, 7.5], reaction("J", 2.5), profiles=["IPE400"], **weighed),
        beam("J", [0, 6], line(14.7, "permanent"), line(9.9, "imposed"), profiles=["IPE330"], **weighed),
    )
    on_column = (14.7 + 0.4815) * 3 / 3 + 0.650 * 3.75
    assert list(answers) == ["C", "G", "J"]
    assert reactions(answers["G"], 1, "permanent")[0] == approx(on_column, rel=1e-3)
    demand = answers["C"]["response"]["selected"]["checks"]["buckling-z"]["demand"]
    assert demand == approx(1.35 * (300 + on_column + 0.415 * 3.5) + 1.5 * 9.9, rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_the_feet_carry_all_loads_whatever_the_items_units_and_order(seed):
    rng = random.Random(seed)
    sizes = {"metric": (1, 1), "us": (0.3048, 4.4482216152605), "technical": (1, 9.80665e-3)}
    items, total, loose = [], 0.0, []
    for number in range(6):
        units = rng.choice(list(sizes))
        metre, kilonewton = (1 / size for size in sizes[units])
        span, load = rng.uniform(4, 8), rng.uniform(1, 5)
        total += span * load
        carried = [loose.pop(rng.randrange(len(loose))) for _ in range(min(len(loose), rng.randrange(3)))]
        loads = [reaction(of, rng.uniform(0, span) * metre, support) for of, support in carried]
        items.append(beam(number, [0, span * metre], line(load * kilonewton / metre, "permanent"), *loads, units=units))
        loose += [(number, 0), (number, 1)]
    items.append(item("upper", length=3, loads=[{"of": of, "support": support} for of, support in loose]))
    items.append(item("lower", length=3, loads=[{"of": "upper"}]))
    rng.shuffle(items)
    assert reactions(run(*items)["lower"], 0, "permanent") == approx((total, total))


def test_every_calculation_answers_in_a_package_as_it_does_alone():
    paths = [
        path for path in CALCULATIONS if path.split("/")[2] in ("beams", "sections", "details", "loads", "trusses")
    ]
    answers = run(*({"id": path, "path": path, "request": CALCULATIONS[path].example} for path in paths))
    assert {path: answers[path]["response"] for path in paths} == {p: post(p, CALCULATIONS[p].example) for p in paths}


def test_a_carrying_item_comes_with_a_request_that_repeats_it():
    answers = run(JOIST, beam("G", [0, 5], reaction("J", 2, label="left bay")))
    assert answers["J"]["request"] is None
    assert post(SELECT, answers["G"]["request"]) == answers["G"]["response"]
    assert {load["label"] for load in answers["G"]["request"]["beam"]["loads"]} == {"left bay (from J, support 0)"}


@pytest.mark.parametrize("code", ["EN1993-1-1", "allowable-stress"])
def test_a_reaction_that_can_lift_is_tried_both_ways(code):
    """The end of two spans takes 7/16 or −1/16 of q L. Twenty such joists must not multiply the combinations."""
    joists = [reaction("J", 0.2 + 0.4 * n) for n in range(20)]
    girder = beam("G", [0, 8], *joists, code=code, material="S355" if code == "EN1993-1-1" else "flusseisen")
    answers = run(beam("J", [0, 4, 8], line(4, "imposed")), girder)
    assert reactions(answers["G"], 0, "imposed") == approx((70, -10))


def test_lifting_joists_on_a_continuous_girder_give_the_worst_of_all_their_choices():
    joist = beam("J", [0, 4], line(10, "imposed"), length=7)
    places = (2, 7)
    answers = run(joist, beam("G", [0, 5, 10], *(reaction("J", at) for at in places)))
    greatest, least = reactions(answers["J"], 0, "imposed")
    assert (greatest, least) == approx((20, -11.25))
    moments = []
    for forces in itertools.product((greatest, least), repeat=2):
        loads = [point(1.5 * force, at, "imposed") for force, at in zip(forces, places, strict=True)]
        found = post("/v1/beams/analyze", {"beam": beam("G", [0, 5, 10], *loads)["request"]["beam"]})["moment"]
        moments += [found["max"], -found["min"]]
    assert answers["G"]["response"]["selected"]["checks"]["bending"]["demand"] == approx(max(moments))


def test_carried_wind_is_not_cancelled_by_the_receivers_own_suction():
    answers = run(beam("J", [0, 4], line(5, "wind")), beam("G", [0, 4], reaction("J", 2), point(-10, 2, "wind")))
    assert reactions(answers["G"], 0, "wind") == approx((5, -5))


def test_a_stores_load_keeps_its_combination_factor_on_the_way_down():
    """ψ0 is 1 for category E, where it would be 0.7."""
    store = beam("J", [0, 4], line(5, "imposed", category="E"), line(50, "snow"))
    column = run(store, item("C", length=3, loads=[{"of": "J"}]))["C"]["response"]
    assert column["selected"]["checks"]["compression"]["demand"] == approx(1.5 * 100 + 1.5 * 10)


def test_a_failing_beam_hands_down_its_reactions_and_fails_the_package():
    weak = beam("J", [0, 6], line(50, "permanent"), profiles=["IPE100"])
    answer = post(PACKAGE, {"items": [weak, beam("G", [0, 2], reaction("J", 1))]})
    assert (answer["passes"], *((each["status"], each["passes"]) for each in answer["items"].values())) == (
        False,
        (200, False),
        (200, True),
    )
    assert reactions(answer["items"]["G"], 0, "permanent")[0] == approx(75)
    weak["request"]["on_failure"] = "refuse"
    assert run(weak)["J"]["response"]["code"] == "no-section-fits"


def test_a_refused_item_spoils_only_those_that_carry_it():
    typo = beam("X", [0, 6], line(1, "snow"), profiles=["IPE999"])
    answers = run(typo, JOIST, beam("G", [0, 5], reaction("J", 1), reaction("X", 2)), item("C", loads=[{"of": "G"}]))
    assert [each["status"] for each in answers.values()] == [422, 200, 422, 422]
    assert answers["G"]["response"]["errors"][0]["pointer"] == "/beam/loads/1/of"
    assert "'X', which was refused" in answers["G"]["response"]["detail"]
    assert "'G', which was refused" in answers["C"]["response"]["detail"]


@pytest.mark.parametrize(
    ("second", "pointer"),
    [
        (beam("G", [0, 5], reaction("J", 1, support=2)), "/beam/loads/0/support"),
        (beam("G", [0, 5], reaction("J", 9)), "/beam/loads/0/at"),
        (beam("G", [0, 5], {"type": "reaction", "of": "J"}), "/beam/loads/0/at"),
        (beam("G", [0, 5], reaction("J", 1, action="snow")), "/beam/loads/0/action"),
        (beam("G", [0, 5], reaction(["J"], 1)), "/beam/loads/0/of"),
        (beam("G", [0, 5], reaction("J", 1), line(1, "rain")), "/beam/loads/1/action"),
        (beam("G", [0, 5], reaction("tie", 1)), "/beam/loads/0/of"),
        (beam("G", [0, 5], reaction("old", 1)), "/beam/loads/0/of"),
        (beam("G", [0, 5], reaction("J", 1), units="cubits"), "/units"),
        (item("G", beam={"length": 5, "supports": [], "loads": {"of": "J"}}), "/beam/loads"),
        (item("G", loads=[{"of": "J", "at": 1}]), "/loads/0/at"),
        ({"id": "G", "path": PACKAGE, "request": {}}, "/path"),
        ({"id": "G", "path": "/v1/sections/selct", "request": {}}, "/path"),
    ],
)
def test_an_items_fault_is_named_in_its_own_request(second, pointer):
    tie = item("tie", loads=[{"N": 5, "action": "permanent"}])
    old = beam("old", [0, 4], line(1, None), code="allowable-stress", material="flusseisen")
    answers = run(JOIST, tie, old, second)
    assert [each["passes"] for each in answers.values()] == [True, True, True, False]
    assert answers["G"]["response"]["errors"][0]["pointer"] == pointer


@pytest.mark.parametrize(
    ("items", "pointer", "words"),
    [
        ([beam("A", [0, 5], reaction("A", 1))], "/items/0/request/beam/loads/0/of", "'A' carries 'A'"),
        (
            [beam(a, [0, 5], reaction(b, 1)) for a, b in ("AB", "BC", "CA")],
            "/items/0/request/beam/loads/0/of",
            "'A' carries 'B', which carries 'C', which carries 'A'",
        ),
        ([JOIST, item("C", loads=[{"of": "j"}])], "/items/1/request/loads/0/of", "Did you mean 'J'"),
        ([JOIST, JOIST], "/items/1/id", "already used"),
    ],
)
def test_a_circle_or_an_unknown_item_refuses_the_package(items, pointer, words):
    problem = refused(PACKAGE, {"items": items})
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("invalid-request", pointer)
    assert words in problem["detail"]


def test_what_is_not_handed_down_is_warned_of():
    cantilever = beam("K", [0], line(2, "permanent"), line(-3, "wind"), length=2)
    cantilever["request"]["beam"]["supports"][0]["type"] = "fixed"
    analysis = {"beam": beam("A", [0, 4], reaction("K", 2))["request"]["beam"]}
    answer = run(cantilever, {"id": "A", "path": "/v1/beams/analyze", "request": analysis})["A"]["response"]
    assert answer["reactions"][0]["force"] == approx(2)
    assert warning_codes(answer) == {"reaction-partly-carried"}
    assert ["couple" in each["message"] for each in answer["warnings"]] == [True, False]


def test_the_packages_units_serve_the_items_that_state_none():
    answers = run(JOIST, beam("G", [0, 5], reaction("J", 2.5), units="metric"), units="us")
    assert answers["J"]["response"]["units"]["force"] == "kip"
    assert reactions(answers["G"], 0, "permanent")[0] == approx(15 * 4.4482216)


@pytest.mark.parametrize("limits", [Limits(items=2), Limits(answer_numbers=1500)])
def test_the_limits_hold_for_all_items_together(limits):
    route = CALCULATIONS[PACKAGE]

    def joists(count):
        return route.decode(json.dumps({"items": [JOIST | {"id": n} for n in range(count)]}).encode())

    assert route.run(joists(1), limits).passes
    with pytest.raises(Refusal, match="The limit"):
        route.run(joists(5), limits)


def test_a_queen_post_frame_that_is_too_soft_fails_its_package():
    path = "/v1/trusses/queen-post"
    example = dict(CALCULATIONS[path].example)
    heavy = example | {"live": [load | {"value": 100 * load["value"]} for load in example["live"]]}
    answer = run({"id": "Q", "path": path, "request": heavy})["Q"]
    assert (answer["response"]["beam"]["deflection_measure"]["passes"], answer["passes"]) == (False, False)


def test_a_frames_offsets_springs_and_links_act_in_a_package():
    """A cantilever of 3 m on a spring k, prolonged by an offset and a link of 0.5 m each.

    Its tip sinks by P (4³ − 1³) / 3 EI + P 4² / k.
    """
    members = {"AB": {"spring_start": {"my": 8e6}, "offset_end": [-0.5, 0, 0]}}
    nodes, links = {"A": (0, 0), "B": (3.5, 0), "C": (4, 0)}, [{"id": 1, "nodes": ["B", "C"]}]
    request = models.frame(nodes, members, {"A": models.CLAMPED}, [models.on_node("C", fz=-1e3)], links=links)
    answers = run(
        {"id": "objects", "path": models.PATH, "request": request},
        {"id": "arrays", "path": "/v1/frames/tables", "request": request | {"encoding": "numbers"}},
    )
    tip = approx(-1e3 * (21 / models.EI + 16 / 8e6))
    assert answers["objects"]["response"]["results"]["L"]["displacements"]["C"]["uz"] == tip
    assert answers["arrays"]["response"]["displacements"]["uz"]["values"][2] == tip


@pytest.mark.parametrize(
    ("own", "moment", "warned"),
    [({}, 18, False), ({"case": "fire"}, 9, True)],
)
def test_an_accident_adds_up_on_the_way_down_or_is_said_to_be_parted(own, moment, warned):
    girder = beam("G", [0, 4], reaction("J", 2), point(9, 2, "accidental", **own))
    answer = run(beam("J", [0, 6], line(3, "accidental")), girder)["G"]["response"]
    assert answer["selected"]["checks"]["bending"]["demand"] == approx(moment)
    assert ("reaction-partly-carried" in warning_codes(answer)) == warned


def test_a_whole_number_names_an_item_however_it_is_written():
    answers = run(beam("G", [0, 4], reaction(1.0, 2)), JOIST | {"id": 1})
    assert reactions(answers["G"], 0, "permanent")[0] == approx(15)


@pytest.mark.parametrize(
    ("code", "end", "reaction_at_end", "warned"),
    [("EN1993-1-1", 12, 7 / 16, False), ("allowable-stress", 12, 3 / 8, True), ("allowable-stress", 6, 7 / 16, False)],
)
def test_reactions_without_their_patterns_are_warned_of(code, end, reaction_at_end, warned):
    material = "flusseisen" if code == "allowable-stress" else "S355"
    answer = run(beam("J", [0, 6, 12], line(10, "imposed", end=end), code=code, material=material))["J"]
    assert reactions(answer, 0, "imposed")[0] == approx(reaction_at_end * 60)
    assert ("imposed-not-patterned" in warning_codes(answer["response"])) == warned


def test_a_couple_that_only_a_pattern_causes_is_warned_of():
    """A canopy on one column: loaded on both sides it has no couple, on one side 20 kN·m."""
    canopy = {"length": 4, "supports": [{"at": 2, "type": "fixed"}], "loads": [line(10, "imposed")]}
    answers = run(item("J", beam=canopy, lateral_restraints="continuous"), item("C", length=3, loads=[{"of": "J"}]))
    assert "reaction-partly-carried" in warning_codes(answers["C"]["response"])
