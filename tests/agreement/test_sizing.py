"""A beam gets the same section, checks and warnings from a selection, a design and a check of its forces."""

import random

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, point, random_beam, select, uniform, worst_checks
from tests.support import post, warning_codes

BRACED = {"lateral_restraints": "continuous"}
FLOOR = (uniform(5, "permanent"), uniform(10, "imposed"))
CODES = {
    "EN 1993": {"code": "EN1993-1-1", "material": "S355"},
    "EN 1993, 6.10ab": {"code": "EN1993-1-1", "material": "S355", "options": {"expression": "6.10ab"}},
    "LRFD": {"code": "AISC360", "material": "A992"},
    "ASD": {"code": "AISC360", "material": "A992", "options": {"method": "ASD"}},
}
TIMBER = {
    "code": "EN1995-1-1",
    "material": "GL24h",
    "profiles": [{"type": "rectangle", "b": 160, "h": h} for h in range(200, 900, 40)],
}


def assert_same(selected, designed, *names, rel=1e-6):
    assert designed["groups"]["beam"]["section"] == selected["selected"]["profile"]
    checks = worst_checks(designed)
    for name in names:
        assert checks[name]["utilization"] == approx(selected["selected"]["checks"][name]["utilization"], rel=rel), name


@pytest.mark.parametrize("code", CODES.values(), ids=CODES)
@pytest.mark.parametrize("cuts", [(), (2.5,)], ids=["whole", "split"])
def test_a_simple_beam_between_forks_gets_the_same_section_and_checks(code, cuts):
    given = beam(7, [0, 7], *FLOOR, uniform(3, "snow"), uniform(-4, "wind"), point(2, 15, "imposed"))
    selected = select(given, deflection_limit=300, **code)
    designed = design(as_frame(given, cuts=cuts, self_weight=True), deflection_limit=300, **code)
    assert_same(selected, designed, *selected["selected"]["checks"], rel=1e-3)


def test_a_timber_beam_gets_the_same_section_with_the_same_durations_and_creep():
    given = beam(6, [0, 6], uniform(6, "permanent"), uniform(2, "imposed"), uniform(1, "snow"))
    selected = select(given, deflection_limit=250, **BRACED, **TIMBER)
    designed = design(as_frame(given, self_weight=True), deflection_limit=250, unbraced_length=0, **TIMBER)
    assert_same(selected, designed, "bending", "shear", "deflection", rel=1e-4)


@pytest.mark.parametrize("code", CODES.values(), ids=CODES)
def test_the_forces_of_a_selection_pass_a_check_at_the_same_utilization(code):
    selected = select(beam(6, [0, 6], *FLOOR), **BRACED, **code)["selected"]
    forces = {"My": selected["checks"]["bending"]["demand"]}
    request = {"section": selected["profile"], "forces": forces, "unbraced_length": 0, **code}
    checked = post("/v1/sections/check", request)["checks"]
    assert checked["bending"]["utilization"] == approx(selected["checks"]["bending"]["utilization"])


@pytest.mark.parametrize("code", CODES.values(), ids=CODES)
def test_a_column_gets_the_same_section_from_its_forces_as_in_a_frame(code):
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "z": 4}],
        "members": [{"id": "column", "start": "A", "end": "B", "group": "beam"}],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["ux"]}],
        "load_cases": [{"id": "P", "loads": [{"type": "node", "node": "B", "fz": -600}]}],
        "combinations": [{"id": "design", "factors": {"P": 1}}],
    }
    given = {"forces": {"N": -600}, "buckling_length": 4, **code}
    selected = post("/v1/sections/select", given | {"families": ["HEA"]})
    designed = design(model, families=["HEA"], **code)
    checked = post("/v1/sections/check", given | {"section": selected["selected"]["profile"]})
    assert_same(selected, designed, "buckling-z", rel=1e-4)
    assert checked["utilization"] == approx(selected["selected"]["utilization"])


def test_a_post_that_stands_on_a_girder_does_not_shorten_the_span_of_its_deflection():
    given = beam(10, [0, 10], uniform(8, "permanent"))
    model = as_frame(given, cuts=[5], self_weight=True)
    model["nodes"].append({"id": "head", "x": 5, "z": 0.5})
    model["members"].append({"id": "post", "start": "n1", "end": "head", "section": "IPE100"})
    selected = select(given, material="S355", deflection_limit=300, **BRACED)
    designed = design(model, material="S355", deflection_limit=300, unbraced_length=0)
    assert selected["selected"]["profile"] == "IPE360"
    assert_same(selected, designed, "deflection", rel=2e-3)


TWO_SPANS = beam(12, [0, 6, 12], uniform(2, "permanent"), uniform(10, "imposed"))


def test_an_imposed_case_with_patterns_is_sized_as_in_a_selection():
    selected = select(TWO_SPANS, deflection_limit=400, **BRACED)
    designed = design(as_frame(TWO_SPANS, pattern=True, self_weight=True), deflection_limit=400, unbraced_length=0)
    assert selected["selected"]["profile"] == "IPE270"
    assert_same(selected, designed, "bending", "shear", "deflection", rel=1e-3)
    assert "imposed-not-patterned" not in warning_codes(designed)


def test_an_imposed_case_without_patterns_acts_whole_and_says_so():
    designed = design(as_frame(TWO_SPANS, self_weight=True), deflection_limit=400, unbraced_length=0)
    assert designed["groups"]["beam"]["section"] == "IPE240"
    assert "imposed-not-patterned" in warning_codes(designed)


@pytest.mark.parametrize("seed", range(8))
def test_a_continuous_beam_has_the_same_worst_patterns(seed):
    code = list(CODES.values())[seed % 4]
    given = random_beam(random.Random(seed), "permanent", "imposed", "snow", springs=seed > 5)
    selected = select(given, **BRACED, **code)
    designed = design(as_frame(given, pattern=True, self_weight=True), unbraced_length=0, **code)
    assert_same(selected, designed, "bending", "shear")


HISTORIC = {"code": "allowable-stress", "material": "flusseisen", "families": ["NP-I"]}


def test_allowable_stress_gives_a_held_beam_the_same_section():
    given = beam(6, [0, 6], *FLOOR)
    selected = select(given, **HISTORIC)
    assert selected["selected"]["profile"] == "NP-I34"
    assert_same(selected, design(as_frame(given, self_weight=True), unbraced_length=0, **HISTORIC), "bending")


def test_allowable_stress_takes_a_beam_as_held_in_a_selection_and_as_free_in_a_design_and_both_say_so():
    given = beam(6, [0, 6], *FLOOR)
    designed = design(as_frame(given, self_weight=True), **HISTORIC)
    assert designed["groups"]["beam"]["section"] == "NP-I45"
    assert "unbraced-length-assumed" in warning_codes(designed)
    assert "held-sideways" in warning_codes(select(given, **HISTORIC))


def test_a_cantilever_with_a_free_tip_gets_the_same_section():
    given = beam(3, [{"at": 0, "type": "fixed"}], *FLOOR)
    designed = design(as_frame(given, self_weight=True))
    assert_same(select(given, lateral_restraints=[]), designed, "lateral-torsional-buckling", rel=1e-3)


HELD_AT_MIDSPAN = beam(8, [0, 8], point(4, 20, "permanent"), point(4, 40, "imposed"))


def test_a_restraint_at_midspan_gives_the_same_moment_factor():
    selected = select(HELD_AT_MIDSPAN, lateral_restraints=[4])
    designed = design(as_frame(HELD_AT_MIDSPAN, self_weight=True), lateral_restraints=[{"at": [4]}])
    assert selected["selected"]["profile"] == "IPE360"
    assert_same(selected, designed, "lateral-torsional-buckling", rel=1e-3)


def test_an_unbraced_length_in_an_unknown_place_takes_the_moment_as_uniform():
    designed = design(as_frame(HELD_AT_MIDSPAN, self_weight=True), unbraced_length=4)
    assert designed["groups"]["beam"]["section"] == "IPE450"
    assert worst_checks(designed)["lateral-torsional-buckling"]["values"]["C1"]["value"] == 1


def test_an_overhang_that_rises_has_the_same_limit():
    given = beam(9, [0, 8], uniform(10, "permanent"))
    selected = select(given, deflection_limit=250, **BRACED)
    assert selected["selected"]["profile"] == "IPE300"
    designed = design(as_frame(given, self_weight=True), deflection_limit=250, unbraced_length=0)
    assert_same(selected, designed, "deflection", rel=1e-3)


@pytest.mark.parametrize(
    "code",
    [
        "uplift",
        "hogging-flange-unrestrained",
        "deflection-not-checked",
    ],
)
def test_both_routes_warn_of_what_suction_does(code):
    for wind, expected in ((-3, True), (1, code == "deflection-not-checked")):
        given = beam(6, [0, 6], uniform(0.5, "permanent"), uniform(wind, "wind"))
        selected = select(given, **BRACED)
        designed = design(as_frame(given, self_weight=True), unbraced_length=0)
        assert (code in warning_codes(selected), code in warning_codes(designed)) == (expected, expected)


def test_a_hot_finished_size_that_is_said_to_be_cold_formed_is_the_cold_formed_one():
    given, names = beam(9, [0, 4, 9], *FLOOR), ("bending", "shear", "deflection")
    cold = select(given, profiles=["CFRHS200x100x8"], deflection_limit=200, **BRACED)["selected"]
    said = {"profiles": ["RHS200x100x8"], "options": {"cold_formed": True}, "deflection_limit": 200}
    assert select(given, **said, **BRACED)["selected"]["checks"] == cold["checks"]
    simple = beam(4, [0, 4], *FLOOR)
    assert_same(
        select(simple, **said, **BRACED), design(as_frame(simple, self_weight=True), unbraced_length=0, **said), *names
    )
