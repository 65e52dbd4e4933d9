"""Where a design's defaults could be unsafe: they are mended, or a warning says so."""

import math

import pytest

from tests.sizing.frames import CLAMP, CLAMP_IN_SPACE, FORK, PATH, PIN, ROLLER, at, checked, frame, on, request_for
from tests.support import post, refused, warning_codes

SLIDING_FORK = ["uy", "uz", "rx"]
LTB = "lateral-torsional-buckling"


def doubted(answer):
    return "restraint-not-verified" in warning_codes(answer)


def cambered(rise, *, in_space):
    nodes = {"A": (0, 0, 0), "B": (5, 0, rise), "C": (10, 0, 0)}
    supports = {"A": FORK, "C": SLIDING_FORK} if in_space else {"A": PIN, "C": ROLLER}
    nodes = nodes if in_space else {name: place[::2] for name, place in nodes.items()}
    return frame(nodes, "AB BC", supports, on("AB", -4), on("BC", -4))


def test_a_camber_holds_no_beam_in_space():
    straight, kinked = (checked(cambered(rise, in_space=True))["members"]["AB"] for rise in (0, 0.1))
    assert kinked["unbraced_length"] == pytest.approx(2 * math.hypot(5, 0.1))
    assert kinked["checks"][LTB]["capacity"] == pytest.approx(straight["checks"][LTB]["capacity"], rel=0.005)
    assert not kinked["passes"]


def test_a_plane_model_names_a_bare_kink_unless_it_is_said_to_be_held():
    assert doubted(checked(cambered(0.1, in_space=False)))
    assert not doubted(checked(cambered(0, in_space=False)))
    assert not doubted(checked(cambered(0.1, in_space=False), lateral_restraints=[{"spacing": 5}]))


@pytest.mark.parametrize(("section", "push", "buckles"), [("IPE300", 10, True), ("SHS200x10", 10, False)])
def test_a_plane_model_names_a_compressed_arm_that_buckles_in_space(section, push, buckles):
    nodes, load = {"A": (0, 0, 0), "B": (0, 0, 4), "C": (2, 0, 4)}, at("C", fx=-push)
    plane = checked(frame({n: p[::2] for n, p in nodes.items()}, "AB BC", {"A": CLAMP}, load, section=section))
    space = checked(frame(nodes, "AB BC", {"A": CLAMP_IN_SPACE}, load, section=section))
    assert (doubted(plane), space["passes"]) == (buckles, not buckles)


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_spring_holds_a_beam_with_twice_the_ideal_stiffness_of_its_flange(share):
    flange, own = 1.35 * 4 * 10**2 / 8 / 0.3, 48 * 210e6 * 603.8e-8 / 10**3
    needed = 2 * (2 * flange / 5)  # Winter
    model = cambered(0, in_space=True)
    model["supports"].append({"node": "B", "springs": {"uy": share * needed - own}})
    assert doubted(checked(model)) == (share < 1)


@pytest.mark.parametrize("tie", ["truss", "beam"])
def test_two_beams_hold_each_other_by_a_rigid_cross_beam_and_not_by_a_tie(tie):
    nodes = {name: (5 * (n % 3), 2 * (n // 3), 0) for n, name in enumerate("ABCDEF")}
    beams = ["AB", "BC", "DE", "EF"]
    supports = {"A": FORK, "C": SLIDING_FORK, "D": FORK, "F": SLIDING_FORK}
    model = frame(nodes, {**{b: {} for b in beams}, "BE": {"type": tie}}, supports, *(on(b, -4) for b in beams))
    assert doubted(checked(model)) == (tie == "truss")


@pytest.mark.parametrize("supports", [{"A": PIN, "B": ROLLER}, {"A": CLAMP}])
def test_loads_stand_on_the_upper_face_of_a_beam_that_is_rolled_over(supports):
    def resistance(roll, **holding):
        model = frame({"A": (0, 0), "B": (5, 0)}, {"AB": {"roll": roll}}, supports, on("AB", -5))
        return checked(model, **holding)["members"]["AB"]["checks"][LTB]["capacity"]

    assert resistance(180) == pytest.approx(resistance(0, load_height="top"))
    assert resistance(180, load_height="top") == pytest.approx(resistance(0, load_height="bottom"))


@pytest.mark.parametrize(("wind", "fails"), [(10, False), (12, True)])
def test_a_column_that_passes_only_by_the_way_it_points_is_named(wind, fails):
    up, down = (
        checked(frame({"A": (0, 0), "B": (0, 6)}, name, {"A": PIN, "B": ["ux"]}, on(name, wind, "X")))
        for name in ("AB", "BA")
    )
    assert (up["passes"], down["passes"]) == (not fails, True)
    assert ("load-height-assumed" in warning_codes(down)) == fails
    assert "load-height-assumed" not in warning_codes(up)


def test_a_twisted_group_takes_a_closed_section_if_it_is_offered_one():
    model = frame({"A": (0, 0, 0), "B": (2, 0, 0)}, "AB", {"A": CLAMP_IN_SPACE}, at("B", fz=-30, mx=2))
    mixed, closed = (checked(model, families=offer, unbraced_length=0) for offer in (["IPE", "SHS"], ["SHS"]))
    assert mixed["groups"] == closed["groups"]
    assert mixed["members"]["AB"]["checks"]["torsion"]["demand"] == pytest.approx(1.35 * 2)
    assert "candidates-skipped" in warning_codes(mixed)


def test_the_model_of_a_cold_formed_design_deflects_as_it_was_checked():
    model = frame({"A": (0, 0), "B": (5, 0)}, "AB", {"A": PIN, "B": ROLLER}, on("AB", -3), section="RHS200x100x10")
    request = request_for(model, deflection_limit=200) | {"options": {"cold_formed": True}}
    answer = post(PATH, request)
    assert answer["model"]["members"][0]["section"] == "CFRHS200x100x10"
    again = post(PATH, request | {"model": answer["model"], "options": None})
    assert again["members"]["AB"]["checks"]["deflection"] == answer["members"]["AB"]["checks"]["deflection"]


def test_one_flange_holds_no_bar():
    model = frame({"A": (0, 0), "B": (5, 0)}, {"AB": {"type": "truss"}}, {"A": PIN, "B": ROLLER}, at("B", fx=-50))
    answer = checked(model, lateral_restraints=[{"spacing": 1, "flange": "top"}])
    assert answer["members"]["AB"]["buckling_length"]["z"] == 5
    assert "field-unused" in warning_codes(answer)


@pytest.mark.parametrize("name", ["AB", "BA"])
@pytest.mark.parametrize(("flange", "counts"), [("bottom", True), ("top", False), ("both", False)])
def test_a_cantilever_that_relies_on_its_compressed_flange_is_named(name, flange, counts):
    model = frame({"A": (0, 0), "B": (5, 0)}, name, {"A": CLAMP}, on(name, -8))
    assert doubted(checked(model, lateral_restraints=[{"spacing": 0, "flange": flange}])) == counts


def on_piers(section, pier_material):
    nodes, pier = {"A": (0, 0), "B": (0, 3), "C": (6, 3), "D": (6, 0)}, {"material": pier_material}
    members = {"AB": pier, "DC": pier, "BC": {"release_start": ["my"], "release_end": ["my"]}}
    load = {"type": "point", "member": "BC", "at": 3, "direction": "Z", "value": -4}
    return frame(nodes, members, {"A": CLAMP, "D": CLAMP}, on("BC", -10), load, section=section)


def test_a_beam_bears_on_piers_that_are_not_checked_and_is_connected_to_columns_that_are():
    def designed(material):
        request = request_for(on_piers("IPE400", material), "BC", unbraced_length=0, bearing_length=10)
        return post(PATH, request | {"other_materials": "keep"})

    piers, columns = designed({"E": 30_000}), designed("S355")
    assert piers["members"]["BC"]["checks"]["web-bearing"]["demand"] == pytest.approx(1.35 * (10 * 3 + 2))
    assert columns["members"]["BC"]["checks"]["web-bearing"]["demand"] == pytest.approx(1.35 * 4)
    assert "web-bearing-not-checked" in warning_codes(columns) - warning_codes(piers)


def test_the_model_of_a_timber_beam_on_concrete_can_be_analysed():
    request = request_for(
        on_piers({"type": "rectangle", "b": 200, "h": 600}, {"E": 30_000}), "BC", deflection_limit=200
    )
    answer = post(PATH, request | {"code": "EN1995-1-1", "material": "GL24h", "other_materials": "keep"})
    reactions = post("/v1/frames/analyze", answer["model"])["results"]["G"]["reactions"]
    assert reactions["A"]["fz"] == pytest.approx(10 * 3 + 2)


def test_a_drift_that_the_sized_groups_cannot_keep_is_refused():
    # Even under a rigid girder the pinned columns drift by H h³ / 6 E I = 12.2 mm.
    nodes = {"A": (0, 0), "B": (0, 4), "C": (8, 4), "D": (8, 0)}
    request = request_for(frame(nodes, "AB BC DC", {"A": PIN, "D": PIN}, at("B", fx=20)), "AB DC", drift_limit=400)
    assert refused(PATH, request | {"families": ["IPE"]})["code"] == "no-section-fits"
    assert not post(PATH, request)["passes"]


@pytest.mark.parametrize("roll", [0, 180])
def test_a_timber_cantilever_has_two_depths_more_for_a_load_on_its_upper_face(roll):
    section = {"type": "rectangle", "b": 80, "h": 500}
    model = frame({"A": (0, 0), "B": (4, 0)}, {"AB": {"roll": roll}}, {"A": CLAMP}, at("B", fz=-2), section=section)
    answer = post(PATH, request_for(model) | {"code": "EN1995-1-1", "material": "GL24h"})
    assert answer["members"]["AB"]["checks"][LTB]["values"]["l_ef"]["value"] == pytest.approx(
        0.8 * 4 + 2 * 0.5, rel=0.01
    )


@pytest.mark.parametrize(
    ("releases", "far_support", "twists"),
    [
        ({}, SLIDING_FORK, False),
        ({"release_end": ["my", "mz"]}, [*SLIDING_FORK, "ry", "rz"], False),
        ({"release_start": ["t"], "release_end": ["t"]}, SLIDING_FORK, True),
        ({"release_end": ["t"]}, SLIDING_FORK, True),
        ({}, ["uy", "uz"], True),
    ],
    ids=["forks", "hinge", "released twice", "released once", "ball joint"],
)
def test_an_end_that_can_twist_is_a_doubtful_fork(releases, far_support, twists):
    model = frame({"A": (0, 0, 0), "B": (6, 0, 0)}, {"AB": releases}, {"A": FORK, "B": far_support}, on("AB", -4))
    assert doubted(checked(model)) == twists
    assert not doubted(checked(model, lateral_restraints=[{"at": [0, 6]}]))
    assert doubted(checked(model, lateral_restraints=[{"at": [3]}])) == twists
