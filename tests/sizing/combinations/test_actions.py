"""Actions, categories, groups and the options of combination, by hand and on both sizing routes."""

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, point, select, uniform, worst_checks
from tests.support import post, refused, warning_codes

BRACED = {"lateral_restraints": "continuous", "self_weight": False}
G = uniform(5, "permanent")
AISC = {"code": "AISC360", "material": "A992"}
WIND_EITHER_WAY = [uniform(2, "wind", group="w"), uniform(-12, "wind", group="w")]


def both_routes(loads, **fields):
    """The checks of a beam of 8 m, for which M is 8 times the load per metre."""
    given, fields = beam(8, [0, 8], *loads), {"profiles": ["IPE500"]} | fields
    selected, designed = select(given, **BRACED, **fields), design(as_frame(given), unbraced_length=0, **fields)
    return [(selected, selected["selected"]["checks"]), (designed, worst_checks(designed))]


@pytest.mark.parametrize(
    ("loads", "fields", "design_load"),
    [
        ([G, uniform(4, "imposed", category="E"), uniform(8, "snow")], {}, 1.35 * 5 + 1.5 * 4 + 1.5 * 8),
        ([G, uniform(9, "imposed"), uniform(2, "snow", category="high")], {}, 1.35 * 5 + 1.5 * 9 + 1.05 * 2),
        (
            [G, uniform(2, "imposed", category="E"), uniform(2, "imposed"), uniform(9, "wind")],
            {},
            1.35 * 5 + 1.5 * 2 + 1.05 * 2 + 1.5 * 9,
        ),
        (
            [G, uniform(4, "imposed", category="E"), uniform(8, "snow")],
            {"options": {"psi0": {"imposed": 0.6}}},
            1.35 * 5 + 0.9 * 4 + 1.5 * 8,
        ),
        ([G, uniform(3, "roof-live"), uniform(2, "snow"), uniform(1, "wind")], {}, 1.35 * 5 + 1.5 * 3),
        ([G, uniform(3, "imposed", category="H"), uniform(2, "snow")], {}, 1.35 * 5 + 1.5 * 3),
        ([G, uniform(3, "roof-live"), uniform(2, "snow"), uniform(1, "wind")], AISC, 1.2 * 5 + 1.6 * 3 + 0.5),
        ([G, uniform(4, "imposed"), uniform(20, "accidental")], {}, 5 + 0.5 * 4 + 20),
        ([G, uniform(4, "imposed", category="E"), uniform(-15, "seismic")], {}, 5 + 0.8 * 4 + 15),
        ([G, uniform(4, "imposed"), uniform(-15, "seismic")], AISC, 1.2 * 5 + 4 + 15),
        ([G, uniform(-15, "seismic")], AISC | {"options": {"method": "ASD"}}, 5 + 0.7 * 15),
        ([G, *WIND_EITHER_WAY], {}, 1.5 * 12 - 5),
        ([uniform(5, "permanent", group="g"), uniform(7, "permanent", group="g")], {}, 1.35 * 7),
        (
            [uniform(6, "permanent"), uniform(8, "imposed"), uniform(3, "wind")],
            {"options": {"annex": "GB", "expression": "6.10ab"}},
            0.925 * 1.35 * 6 + 1.5 * 8 + 1.5 * 0.5 * 3,
        ),
        (
            [G, uniform(8, "imposed"), uniform(1, "roof-live")],
            {"options": {"annex": "GB", "expression": "6.10ab", "xi": 0.9, "psi0": {"snow": 0.1}}},
            0.9 * 1.35 * 5 + 1.5 * 8 + 1.5 * 0.7 * 1,
        ),
    ],
)
def test_the_design_moment_is_that_of_the_worst_combination(loads, fields, design_load):
    for _, checks in both_routes(loads, **fields):
        assert checks["bending"]["demand"] == approx(8 * design_load)


def test_allowable_stress_takes_the_loads_of_a_group_in_turn():
    for _, checks in both_routes(
        [uniform(4, "permanent"), *WIND_EITHER_WAY], code="allowable-stress", material="flusseisen"
    ):
        # The stress of 12 − 4 kN/m, with W = 1928 cm³.
        assert checks["bending"]["demand"] == approx(8 * 8 / 1.928, rel=2e-3)


@pytest.mark.parametrize(
    ("serviceability", "service_load"),
    [
        (None, 5 + 4 + 8),
        ("characteristic", 5 + 0.7 * 4 + 8),
        ("frequent", 5 + 0.6 * 4 + 0.2 * 8),
        ("quasi-permanent", 5 + 0.6 * 4),
    ],
)
def test_the_deflection_is_that_of_the_chosen_service_combination(serviceability, service_load):
    loads = [G, uniform(4, "imposed", category="C"), uniform(8, "snow"), uniform(10, "accidental")]
    for _, checks in both_routes(loads, deflection_limit=100, options={"serviceability": serviceability}):
        assert checks["deflection"]["demand"] == approx(5 * service_load * 8000**4 / (384 * 210e3 * 48200e4), rel=1e-3)


@pytest.mark.parametrize(
    ("serviceability", "instantaneous"), [("full", 1 + 1.5 + 2), ("frequent", 1 + 0.8 * 1.5 + 0.2 * 2)]
)
def test_timber_creeps_under_the_quasi_permanent_part(serviceability, instantaneous):
    loads = [uniform(1, "permanent"), uniform(1.5, "imposed", category="E"), uniform(2, "snow")]
    timber = {"code": "EN1995-1-1", "material": "GL24h", "profiles": [{"type": "rectangle", "b": 200, "h": 600}]}
    options = {"serviceability": serviceability, "service_class": 2}
    plain = both_routes([uniform(1, "wind")], deflection_limit=100, **timber)
    for (_, checks), (_, unit) in zip(
        both_routes(loads, deflection_limit=100, options=options, **timber), plain, strict=True
    ):
        final = instantaneous + 0.8 * (1 + 0.8 * 1.5)
        assert checks["deflection"]["demand"] == approx(final * unit["deflection"]["demand"])


def test_a_seismic_or_accidental_load_acts_on_all_spans_at_once():
    given = beam(12, [0, 6, 12], uniform(20, "accidental", end=6), uniform(-20, "accidental", start=6))
    bending = select(given, **BRACED)["selected"]["checks"]["bending"]
    assert (bending["demand"], bending["combination"]) == (approx(20 * 36 / 8), "1 G + 1 A")


def test_a_selection_names_the_load_of_a_group_that_governs():
    given = beam(12, [0, 6, 12], uniform(1, "permanent"), *WIND_EITHER_WAY)
    assert select(given, **BRACED)["selected"]["checks"]["bending"]["combination"] == "1 G + 1.5 W[2]"


@pytest.mark.parametrize(
    ("winds", "warned"),
    [
        ([uniform(2, "wind"), uniform(-3, "wind")], True),
        ([uniform(-3, "wind"), uniform(2, "wind", start=5)], True),
        ([uniform(-3, "wind"), point(3, 2, "wind")], True),
        ([uniform(2, "wind", end=3), uniform(-3, "wind", start=3)], False),
        ([uniform(2, "wind"), uniform(3, "wind")], False),
        (WIND_EITHER_WAY, False),
    ],
)
def test_wind_loads_that_cancel_are_warned_of(winds, warned):
    assert ("opposed-loads-summed" in warning_codes(select(beam(6, [0, 6], G, *winds)))) == warned


def test_an_analysis_says_that_it_sums_the_loads_of_a_group():
    analysed = post("/v1/beams/analyze", {"beam": beam(6, [0, 6], *WIND_EITHER_WAY)})
    assert analysed["reactions"][0]["force"] == approx(-30)
    assert "field-unused" in warning_codes(analysed)


@pytest.mark.parametrize(
    ("loads", "fields", "code"),
    [
        ([G, uniform(1, "seismic")], {}, "seismic-detailing-not-checked"),
        ([G], {"options": {"annex": "DE"}}, "annex-partial"),
        ([G, uniform(1, "imposed", category="E")], AISC, "field-unused"),
    ],
)
def test_what_was_left_out_is_said_on_both_routes(loads, fields, code):
    for (response, _), (plain, _) in zip(both_routes(loads, **fields), both_routes([G]), strict=True):
        assert code in warning_codes(response) - warning_codes(plain)


@pytest.mark.parametrize(
    ("options", "same_as"),
    [
        ({"annex": "DE"}, {"gamma_M1": 1.1}),
        ({"annex": "DE", "gamma_M1": 1.05}, {"gamma_M1": 1.05}),
        ({"annex": "GB", "net_area_ratio": 0.7}, {"gamma_M2": 1.1, "strength_table": "EN10025", "net_area_ratio": 0.7}),
    ],
)
@pytest.mark.parametrize("force", [-900, 900])
def test_an_annex_sets_defaults_that_other_options_override(options, same_as, force):
    request = {
        "code": "EN1993-1-1",
        "section": "HEB300",
        "material": "S355",
        "forces": {"N": force},
        "buckling_length": 5,
    }
    by_annex, by_hand = (post("/v1/sections/check", request | {"options": each}) for each in (options, same_as))
    assert by_annex["checks"] == by_hand["checks"]
    assert "annex-partial" in warning_codes(by_annex)


@pytest.mark.parametrize(
    ("load", "fields", "code", "field"),
    [
        (uniform(1, "accidental"), AISC, "not-covered", "action"),
        (uniform(1, "seismic"), {"code": "allowable-stress", "material": "flusseisen"}, "not-covered", "action"),
        (uniform(1, "wind", category="A"), {}, "invalid-request", "category"),
        (uniform(1, "snow", category="H"), {}, "invalid-request", "category"),
        (uniform(1, "imposed", category="high"), {}, "invalid-request", "category"),
    ],
)
def test_an_action_or_category_that_does_not_fit_is_refused_where_it_stands(load, fields, code, field):
    given, common = beam(6, [0, 6], G, load), {"code": "EN1993-1-1", "material": "S355", "families": ["IPE"]} | fields
    for path, structure, pointer in (
        ("/v1/sections/select", {"beam": given}, "/beam/loads/1"),
        ("/v1/frames/design", {"model": as_frame(given)}, "/model/load_cases/1"),
    ):
        problem = refused(path, common | structure)
        assert (problem["code"], problem["errors"][0]["pointer"]) == (code, f"{pointer}/{field}")


@pytest.mark.parametrize("options", [{"annex": "GB"}, {"serviceability": "frequent"}])
def test_the_options_of_the_eurocodes_are_refused_under_another_code(options):
    request = AISC | {"families": ["W"], "beam": beam(6, [0, 6], G), "options": options}
    assert refused("/v1/sections/select", request)["errors"][0]["pointer"] == f"/options/{next(iter(options))}"


def test_timber_says_when_a_missing_action_decides_its_strength():
    model = as_frame(beam(4, [0, 4], uniform(4, "permanent"), uniform(0.6, "snow")))
    model["combinations"] = [{"id": "U", "factors": {"permanent": 1.35}}]
    timber = {"code": "EN1995-1-1", "material": "C24", "profiles": [{"type": "rectangle", "b": 100, "h": 280}]}
    known = design(model, unbraced_length=0, options={"load_duration": "short"}, **timber)
    del model["load_cases"][0]["action"]
    assumed = design(model, unbraced_length=0, options={"load_duration": "short"}, **timber)
    assert "action-assumed" in warning_codes(assumed) - warning_codes(known)
    assert known["utilization"] / assumed["utilization"] == approx(0.9 / 0.6)


def test_two_dozen_wind_loads_of_one_group_act_as_the_worst_of_them_alone():
    winds = [uniform(value, "wind", group="w", start=abs(value) / 4) for value in range(-12, 12) if value]

    def bending(*loads):
        selected = select(beam(18, [0, 6, 12, 18], G, uniform(3, "imposed"), *loads), profiles=["IPE400"], **BRACED)
        return selected["selected"]["checks"]["bending"]["demand"]

    assert bending(*winds) == approx(max(map(bending, winds)))


def test_accidents_that_cancel_on_a_beam_are_warned_of():
    opposed = beam(4, [0, 4], uniform(1, "permanent"), uniform(20, "accidental"), uniform(-20, "accidental"))
    assert "opposed-loads-summed" in warning_codes(select(opposed))


def test_a_case_or_an_option_that_given_combinations_leave_out_is_named():
    model = as_frame(beam(6, [0, 6], uniform(10, "permanent"), uniform(5, "imposed")))
    model["combinations"] = [
        {"id": "strength", "factors": {"permanent": 1.35}},
        {"id": "sag", "limit_state": "service", "factors": {"permanent": 1, "imposed": 1}},
    ]
    answer = design(model, options={"serviceability": "frequent"}, deflection_limit=200)
    assert {"load-case-unused", "field-unused"} <= warning_codes(answer)
