"""Each rule of a selection, on a beam whose answer has a closed form. Units are kN, m and mm."""

import pytest
from pytest import approx

from tests.beams.builders import beam, couple, fixed, point, spring, uniform
from tests.support import post, refused, warning_codes

SELECT = "/v1/sections/select"
IRON = {"code": "allowable-stress", "material": "flusseisen", "families": ["NP-I"], "self_weight": False}
STEEL = {"code": "EN1993-1-1", "material": "S235", "families": ["IPE"], "self_weight": False}
TIMBER = {"code": "EN1995-1-1", "material": "C24", "families": ["SAWN"], "self_weight": False}
KNOWN = IRON | {
    "material": {"E": 2e5, "allowable_stress": 1e4},
    "families": None,
    "profiles": [{"type": "properties", "Iy": 8e7, "Wy": 5e5}],
    "deflection_limit": 10,
}
EI = 16e3
SIMPLE = beam(4, [0, 4], uniform(5, action="imposed"))
COLUMN = {"forces": {"N": -900}, "buckling_length": 4, "families": ["HEB", "SHS"], "self_weight": None}


def select(base, loaded, **more):
    return post(SELECT, base | {"beam": loaded} | more)


def check(name, base, loaded, **more):
    return select(base, loaded, **more)["selected"]["checks"][name]


def test_own_weight_is_that_of_each_candidate():
    answer = select(IRON, beam(12, [0, 12]), self_weight=True, count=3)
    weight = 3 * answer["selected"]["mass"] * 9.80665e-3
    assert answer["required"]["W"] == approx(weight * 18 * 1e6 / (875 * 0.0980665))
    assert answer["analysis"]["moment"]["max"] == approx(weight * 18)


def test_settlement_stresses_a_deeper_profile_more_so_only_shallow_ones_pass():
    answer = select(IRON, beam(8, [0, {"at": 4, "settlement": 40}, 8]))
    stress_per_height = 3 * 196133 * 40 / 4000**2 / 2
    assert answer["selected"]["checks"]["bending"]["demand"] == approx(stress_per_height * 80, rel=5e-3)
    assert [other["h"] for other in answer["alternatives"]] == [90, 100, 110]
    assert (
        refused(
            SELECT,
            IRON | {"families": None, "profiles": ["NP-I12"], "beam": beam(8, [0, {"at": 4, "settlement": 40}, 8])},
        )["code"]
        == "no-section-fits"
    )


def test_a_tip_may_sink_by_twice_its_overhang_and_rise_by_the_next_span():
    sinking = check("deflection", KNOWN, beam(7, [0, 6], point(10, 7)))
    assert (sinking["demand"], sinking["capacity"], sinking["at"]) == approx((1e3 * 10 * 7 / (3 * EI), 200, 7))
    rising = check("deflection", KNOWN, beam(7, [3, 7], uniform(10, 3, 7)))
    assert (rising["demand"], rising["capacity"], rising["at"]) == approx((1e3 * 10 * 64 * 3 / (24 * EI), 400, 0))


@pytest.mark.parametrize(
    ("rigid", "moving", "hinges"),
    [
        ([1, 7], [spring(1, 300), {"at": 7, "settlement": 50}], []),
        ([fixed(0)], [fixed(0, settlement=50)], []),
        ([0, 3, 9], [spring(0, 100), {"at": 3, "settlement": 50}, spring(9, 80)], [4]),
    ],
)
def test_rigid_movement_does_not_count_as_deflection(rigid, moving, hinges):
    still, moved = (check("deflection", KNOWN, beam(9, held, uniform(4), hinges=hinges)) for held in (rigid, moving))
    assert (moved["demand"], moved["at"]) == approx((still["demand"], still["at"]))


@pytest.mark.parametrize(("span", "limit"), [(6, 80), (6.1, 60)])
def test_historic_timber_is_allowed_less_beyond_six_metres(span, limit):
    answer = select(IRON, beam(span, [0, span], uniform(300)), units="technical", material="holz", families=["NP-H"])
    assert answer["required"]["W"] == approx(300 * span**2 / 8 * 100 / limit)
    assert {"shear-not-checked", "held-sideways", "deflection-not-checked"} <= warning_codes(answer)


def test_cast_iron_is_held_to_its_limit_in_tension():
    loaded = beam(4, [0, 4], uniform(300))
    assert check("bending", IRON, loaded, units="technical", material="gusseisen")["capacity"] == approx(250)


def test_shear_governs_a_short_beam():
    selected = select(IRON, beam(1, [0, 1], point(200, 0.05)))["selected"]
    assert (selected["governing"], selected["checks"]["shear"]["capacity"]) == ("shear", approx(700 * 0.0980665))


def test_of_equal_weights_the_shallowest_is_chosen():
    profiles = [{"type": "rectangle", "b": b, "h": h} for b, h in ((50, 200), (100, 100), (80, 125))]
    answer = select(IRON, SIMPLE, families=None, profiles=profiles)
    assert [entry["index"] for entry in (answer["selected"], *answer["alternatives"])] == [1, 2, 0]


def test_max_depth_leaves_a_heavier_shallow_profile():
    free, bounded = (select(STEEL, SIMPLE, families=["IPE", "HEB"], max_depth=h)["selected"] for h in (None, 100))
    assert (free["h"] > 100, bounded["profile"]) == (True, "HEB100")


def test_two_spans_get_the_textbook_patterns():
    loaded = beam(12, [0, 6, 12], uniform(10, action="imposed"))
    checks = select(STEEL, loaded, variable_deflection_limit=300, lateral_restraints="continuous")["selected"]["checks"]
    bending = checks["bending"]
    assert (bending["demand"], bending["at"], bending["combination"]) == (approx(67.5), 6, "1.35 G + 1.5 Q")
    assert checks["variable-deflection"]["combination"] == "1 Q (span 1)"


def test_forty_spans_need_no_more_than_their_few_patterns():
    loaded = beam(200, list(range(0, 201, 5)), uniform(10, action="imposed"))
    # Tables give 0.120 q l² at the second support of five spans or more.
    assert check("bending", STEEL, loaded)["demand"] == approx(0.120 * 15 * 25, rel=3e-3)


def test_wind_uplift_meets_the_favourable_permanent_load():
    answer = select(STEEL, beam(4, [0, 4], uniform(2, action="permanent"), uniform(-6, action="wind")))
    bending = answer["selected"]["checks"]["bending"]
    assert (bending["demand"], bending["combination"]) == (approx(14), "1 G + 1.5 W")
    assert "uplift" in warning_codes(answer)


def test_permanent_load_alone_can_govern_timber():
    bending = check("bending", TIMBER, beam(4, [0, 4], uniform(3, action="permanent"), uniform(0.3, action="wind")))
    assert (bending["combination"], bending["values"]["k_mod"]["value"]) == ("1.35 G", 0.6)


def test_timber_bearing_takes_each_supports_worst_reaction():
    loaded = beam(8, [0, 4, 8], uniform(4, action="imposed"))
    bearing = check("bearing", TIMBER, loaded, bearing={"length": 100})
    values = {name: entry["value"] for name, entry in bearing["values"].items()}
    assert (bearing["at"], values["F_Ed"], values["l_c"]) == approx((4, 1.25 * 6 * 4, 160))
    assert "bearing-not-checked" in warning_codes(select(TIMBER, loaded))


def test_masonry_seats_take_working_loads_in_their_worst_pattern():
    answer = select(STEEL, beam(8, [0, 4, 8], uniform(16, action="imposed")), bearing={"allowable_pressure": 1})
    assert [seat["required_area"] for seat in answer["bearings"]] == approx([28e3, 80e3, 28e3])


def test_a_load_on_top_is_worse_than_one_below():
    top, centre, bottom = (
        check("lateral-torsional-buckling", STEEL, SIMPLE, families=None, profiles=["IPE200"], load_height=height)
        for height in (None, "shear-centre", "bottom")
    )
    assert top["capacity"] < centre["capacity"] < bottom["capacity"]


@pytest.mark.parametrize(
    ("loaded", "length"),
    [
        (beam(3, [fixed(0)], point(9, 3, "imposed")), 3),
        (beam(3, [fixed(0)], couple(30, 3, "imposed")), 6),
        (beam(5, [3, 5], point(9, 0, "imposed")), 6),
    ],
)
def test_under_aisc_a_free_end_gets_an_effective_length(loaded, length):
    answer = select(STEEL | {"code": "AISC360"}, loaded, lateral_restraints=[])
    assert answer["selected"]["checks"]["lateral-torsional-buckling"]["values"]["L_b"]["value"] == approx(length)
    assert "free-end" in warning_codes(answer)


def test_continuous_restraint_warns_only_under_hogging():
    sagging, hogging = (
        warning_codes(select(STEEL, loaded, lateral_restraints="continuous"))
        for loaded in (SIMPLE, beam(5, [0, 4], uniform(5, action="imposed")))
    )
    assert hogging - sagging >= {"hogging-flange-unrestrained"}


def test_a_column_is_the_lightest_that_passes_the_check_route():
    selected = post(SELECT, STEEL | COLUMN)["selected"]
    request = {"code": "EN1993-1-1", "material": "S235", "forces": {"N": -900}, "buckling_length": 4}
    assert selected["checks"] == post("/v1/sections/check", request | {"section": selected["profile"]})["checks"]
    pair = post(SELECT, STEEL | COLUMN | {"forces": {"N": -1800}, "count": 2})["selected"]
    assert pair["profile"] == selected["profile"]


def test_a_tie_needs_its_force_over_the_yield_strength():
    answer = post(SELECT, STEEL | {"forces": {"N": 100}, "families": ["RD"]})
    assert (answer["required"], answer["analysis"]) == ({"W": None, "I": None, "A": approx(1e5 / 235)}, None)
    assert answer["selected"]["profile"] == "RD24"


def test_a_candidate_that_is_not_covered_is_skipped_and_alone_is_refused():
    answer = select(STEEL, SIMPLE, families=None, profiles=["L100x100x10", "IPE300"])
    assert (answer["selected"]["profile"], "candidates-skipped" in warning_codes(answer)) == ("IPE300", True)
    assert refused(SELECT, STEEL | {"beam": SIMPLE, "families": ["L"]})["code"] == "not-covered"


def test_when_nothing_fits_the_nearest_candidate_and_its_check_are_named():
    loaded = beam(12, [0, 6, 12], uniform(2000, action="imposed"))
    problem = refused(SELECT, STEEL | {"beam": loaded, "families": ["HEA", "IPE"], "lateral_restraints": "continuous"})
    assert problem["code"] == "no-section-fits"
    assert "The nearest, 'HEA1000', fails the check '" in problem["detail"]


@pytest.mark.parametrize(
    ("request_", "pointer"),
    [
        (STEEL, "/beam"),
        (STEEL | {"beam": SIMPLE, "forces": {"N": 1}}, "/forces"),
        (STEEL | {"beam": SIMPLE, "families": None}, "/families"),
        (STEEL | {"beam": SIMPLE, "profiles": ["IPE200"]}, "/profiles"),
        (STEEL | {"beam": SIMPLE, "families": None, "profiles": []}, "/profiles"),
        (STEEL | {"beam": SIMPLE, "unbraced_length": 2}, "/unbraced_length"),
        (STEEL | {"beam": SIMPLE, "overstress": 0.03}, "/overstress"),
        (STEEL | {"beam": SIMPLE, "lateral_restraints": [9]}, "/lateral_restraints/0"),
        (STEEL | {"beam": SIMPLE, "bearing": {"length": 9000}}, "/bearing/length"),
        (STEEL | {"beam": SIMPLE, "bearing": {}}, "/bearing/allowable_pressure"),
        (STEEL | {"beam": beam(4, [0, 4], uniform(1))}, "/beam/loads/0/action"),
        (STEEL | {"beam": beam(4, [0, 3], uniform(1, action="snow"))}, "/lateral_restraints"),
        (STEEL | COLUMN | {"deflection_limit": 300}, "/deflection_limit"),
        (IRON | {"beam": SIMPLE, "material": "S235"}, "/material"),
        (KNOWN | {"beam": SIMPLE, "self_weight": True}, "/profiles/0"),
        (KNOWN | {"beam": SIMPLE, "max_depth": 200}, "/profiles/0"),
        (KNOWN | {"beam": SIMPLE, "material": {"allowable_stress": 100}}, "/material"),
        (KNOWN | {"beam": SIMPLE, "profiles": ["IPE200", {"type": "properties", "Iy": 1e7}]}, "/profiles/1"),
    ],
)
def test_bad_input_is_refused_at_its_field(request_, pointer):
    problem = refused(SELECT, request_)
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("invalid-request", pointer)
