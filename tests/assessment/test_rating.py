"""Load ratings: reloaded as static loads and checked on other routes, against closed forms, and refused."""

import numpy as np
import pytest

from tests.bridges.traffic import LINES, MOVING, as_model, beam, portal, random_beam, random_train, statically
from tests.support import post, refused, warning_codes

RATING, CHECK = "/v1/bridges/rating", "/v1/sections/check"
GIRDER = {"type": "welded-i", "h": 700, "b": 300, "tw": 16, "tf": 25}
METHODS = {
    "EN": ("EN1993-1-1", "S235", 1.35, 1.0),
    "LRFR": ("AISC360", "A36", 1.25, 0.9),
    "allowable-stress": ("allowable-stress", "flusseisen", 1.0, 1.0),
}
AXLE = [{"id": "v", "traffic": {"axles": [100], "impact": 0.2}, "live_factor": 1}]
SIMPLE = {"method": "EN", "beam": beam(10, 0, 10, loads=[{"type": "distributed", "value": 8}]), "vehicles": AXLE}
GIVEN = SIMPLE | {"capacity": {"sagging": 600, "shear": 400}}


def ratings(request):
    return post(RATING, request)["vehicles"]["v"]["members"]


@pytest.mark.parametrize("seed", range(6))
def test_the_vehicle_times_its_factor_and_placed_as_reported_brings_the_check_to_one(seed):
    random, method = np.random.default_rng(seed), list(METHODS)[seed % 3]
    code, material, unfavourable, favourable = METHODS[method]
    described = random_beam(random)
    described["loads"] = [
        {"type": "distributed", "value": 6},
        {"type": "point", "at": random.uniform(0, described["length"]), "value": 25},
    ]
    structure = {"beam": described, "section": GIRDER, "material": material}
    held = {"unbraced_length": float(random.choice([0, 4])), "load_height": "top"}
    vehicles = [{"id": "v", "traffic": random_train(random)}]
    request = {"method": method, "condition": 0.9, "distribution": {"moment": 0.6, "shear": 0.7}, "vehicles": vehicles}
    vehicle = post(RATING, structure | held | request)["vehicles"]["v"]
    effects = {name: found for name, found in vehicle["members"]["beam"].items() if name != "combined"}
    assert vehicle["check"]["utilization"] == pytest.approx(1, rel=1e-5)
    assert {"sagging", "shear"} <= effects.keys()
    for name, found in effects.items():
        kind, force, share = ("shear", "Vz", 0.7) if name == "shear" else ("moment", "My", 0.6)
        sign, utilizations = np.sign(found["placement"]["value"]), []
        for side in ("left", "right"):
            effect = {"id": "E", "type": kind, "at": found["at"], "side": side}
            dead = sign * post(LINES, structure | {"effects": [effect]})["lines"]["E"]["static"]
            live = sign * statically(structure, effect, found["placement"], sign)
            total = max(unfavourable * dead, favourable * dead)
            total += found["rating_factor"] * vehicle["live_factor"] * share * live
            forces = {force: sign * max(total, 1e-3) / 0.9}
            checked = post(CHECK, {"code": code, "section": GIRDER, "material": material, "forces": forces} | held)
            utilizations.append((checked["utilization"], checked["governing"]))
        assert max(utilizations) == (pytest.approx(1, rel=1e-5), found["check"])


@pytest.mark.parametrize("seed", range(3))
def test_no_section_of_a_fine_envelope_rates_lower(seed):
    random = np.random.default_rng(seed + 10)
    described, train = random_beam(random), random_train(random)
    described["loads"] = [{"type": "distributed", "value": 25, "value_end": -10}]
    structure = {"beam": described, "section": GIRDER, "material": "S235"}
    capacity = {"sagging": 2000, "hogging": 1500, "shear": 900}
    found = ratings(structure | {"method": "EN", "capacity": capacity, "vehicles": [{"id": "v", "traffic": train}]})
    request = structure | {"traffic": train, "stations": 120, "combine": {"permanent": 1.35, "traffic": 0}}
    answer = post(MOVING, request)
    for name, effect in found["beam"].items():
        columns = {"sagging": ["moment_max"], "hogging": ["moment_min"], "shear": ["shear_max", "shear_min"]}[name]
        harm = max(
            (1.45 * np.abs(answer["envelope"][column]) / (capacity[name] - sign * np.array(dead))).max()
            for column in columns
            for sign, dead in [(1 if "max" in column else -1, answer["total"]["envelope"][column])]
        )
        assert effect["rating_factor"] == pytest.approx(1 / harm, rel=1e-3)


def test_a_model_rates_as_the_same_beam():
    common = {"method": "LFR", "vehicles": [{"id": "v", "traffic": {"model": "SU7"}}], "unbraced_length": 4}
    described = beam(26, 0, 12, 26, loads=[{"type": "distributed", "value": 20}])
    stretches = [{"id": 0, "end": 12}, {"id": 1, "start": 12}]
    expected = ratings(common | {"beam": described, "section": GIRDER, "material": "A36", "members": stretches})
    found = ratings(common | as_model([0, 12, 26], 20, GIRDER, "A36"))
    assert {member: effects.keys() for member, effects in found.items()} == {m: e.keys() for m, e in expected.items()}
    for member, effects in expected.items():
        for name, effect in effects.items():
            assert found[member][name]["rating_factor"] == pytest.approx(effect["rating_factor"], rel=1e-4)


def on_portal(**more):
    return portal() | {"method": "EN", "vehicles": AXLE, **more}


def test_combined_forces_bring_the_interaction_of_a_column_to_one():
    answer = post(RATING, on_portal(buckling_length={"y": 9}))
    column = answer["vehicles"]["v"]["members"]["left"]
    found = column["combined"]
    lengths = {"buckling_length": {"y": 9, "z": 4}, "unbraced_length": 4, "load_height": "top"}
    request = {"code": "EN1993-1-1", "section": "HEB400", "material": "S235", "forces": found["forces"]}
    checked = post(CHECK, request | lengths)
    assert (checked["utilization"], checked["governing"]) == (pytest.approx(1, rel=1e-5), found["check"])
    assert found["at"] == 4
    assert "buckling-length-assumed" in warning_codes(answer)
    assert found["rating_factor"] < min(each["rating_factor"] for name, each in column.items() if name != "combined")


def test_with_given_capacities_combined_is_the_linear_sum():
    column = ratings(on_portal(capacity={"sagging": 700, "hogging": 700, "shear": 900, "compression": 3000}))["left"]
    forces = column["combined"]["forces"]
    assert abs(forces["N"]) / 3000 + abs(forces["My"]) / 700 == pytest.approx(1, rel=1e-5)
    assert forces["N"] == pytest.approx(-1.35 * 6 * 1.523 - 120 * column["combined"]["rating_factor"], rel=1e-3)


def test_shear_lowers_the_bending_of_a_short_cantilever_by_6_2_8():
    section = {"type": "welded-i", "h": 400, "b": 200, "tw": 10, "tf": 20}
    described = {"length": 1, "supports": [{"at": 0, "type": "fixed"}]}
    found = ratings(SIMPLE | {"beam": described, "section": section, "material": "S235", "unbraced_length": 0})["beam"]
    force = 120 * found["combined"]["rating_factor"]
    rho = (2 * force / (3600 * 0.235 / 3**0.5) - 1) ** 2
    assert force == pytest.approx(0.235e-3 * (200 * 20 * 380 + (1 - rho) * 10 * 360**2 / 4), rel=1e-5)
    assert found["combined"]["check"] == "bending-shear"
    assert "sagging" not in found
    long = ratings(SIMPLE | {"section": section, "material": "S235", "unbraced_length": 0})
    assert "combined" not in long["beam"]


def test_a_stretch_takes_what_its_own_capacity_leaves_out_from_the_request():
    weak = {"id": "weak", "start": 2, "end": 3, "capacity": {"sagging": 400}, "condition": 0.9}
    found = ratings(GIVEN | {"members": [weak]})
    assert found["weak"]["sagging"]["rating_factor"] == pytest.approx((360 - 1.35 * 84) / (120 * 2.1))
    assert found["weak"]["shear"]["rating_factor"] == pytest.approx((360 - 1.35 * 24) / (120 * 0.8))
    assert found["beam"]["sagging"]["rating_factor"] == pytest.approx((600 - 135) / 300)


def test_a_stretch_takes_what_its_own_distribution_leaves_out_from_the_request():
    end = {"id": "end", "end": 3, "distribution": {"moment": 1.2}}
    found = ratings(GIVEN | {"distribution": {"shear": 1.4}, "members": [end]})
    assert found["end"]["shear"]["live"] == pytest.approx(1.4 * 120)
    assert found["end"]["sagging"]["live"] == pytest.approx(1.2 * 120 * 2.1)
    assert found["beam"]["sagging"]["live"] == pytest.approx(300)


def test_a_dead_factor_below_the_methods_favourable_one_is_honoured():
    assert ratings(GIVEN | {"factors": {"dead": 0.8}})["beam"]["sagging"]["dead"] == pytest.approx(80)


def test_surfacing_has_its_own_factors_and_counts_as_permanent_in_a_selection():
    loads = [{"type": "distributed", "value": 8, "action": "surfacing"}]
    found = ratings(GIVEN | {"method": "LRFR", "beam": beam(10, 0, 10, loads=loads)})
    assert found["beam"]["sagging"]["dead"] == pytest.approx(150)
    request = {"code": "EN1993-1-1", "material": "S235", "families": ["IPE"], "self_weight": False}
    selected = post("/v1/sections/select", request | {"beam": beam(10, 0, 10, loads=loads)})["selected"]
    assert selected["checks"]["bending"]["demand"] == pytest.approx(135)


@pytest.mark.parametrize(
    ("traffic", "weight"),
    [({"model": "EN15528", "category": "D4"}, 90 * 9.80665), ({"model": "HS20"}, 320.272), ({"model": "SW/2"}, None)],
)
def test_the_weight_is_that_of_one_wagon_or_of_the_truck(traffic, weight):
    answer = post(RATING, GIVEN | {"vehicles": [{"id": "v", "traffic": traffic | {"factor": 1.2}}]})
    assert answer["vehicles"]["v"]["weight"] == pytest.approx(weight)


def test_the_rating_is_the_same_in_other_units():
    factor = post(RATING, GIVEN)["rating_factor"]
    millimetres = {
        "units": {"length": "mm"},
        "beam": beam(1e4, 0, 1e4, loads=[{"type": "distributed", "value": 0.008}]),
        "capacity": {"sagging": 6e5, "shear": 400},
    }
    assert post(RATING, GIVEN | millimetres)["rating_factor"] == pytest.approx(factor) == 1.55


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"capacity": {"sagging": 600}}, "not-rated"),
        ({"beam": beam(10, 0, 10)}, "no-dead-load"),
        ({"unbraced_length": 0}, "field-unused"),
        ({"vehicles": [{"id": "v", "traffic": {"model": "FLM3"}}]}, "no-dynamic-allowance"),
        ({"capacity": {"sagging": 130, "shear": 400}}, "dead-load-exceeds-capacity"),
        (
            {"method": "LFR", "capacity": None, "section": GIRDER, "material": "A36", "unbraced_length": 0},
            "capacity-not-aashto",
        ),
    ],
)
def test_what_a_rating_leaves_open_is_warned_of(change, code):
    assert warning_codes(post(RATING, GIVEN | change)) == {code}


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"capacity": None, "unbraced_length": 0}, "/section"),
        ({"capacity": None, "section": GIRDER, "material": "S235"}, "/unbraced_length"),
        ({"capacity": None, "section": "L100x100x10", "material": "S235", "unbraced_length": 0}, "/section"),
        ({"capacity": {"tension": 5}}, "/capacity"),
        ({"members": [{"id": "a", "end": 5}, {"id": "b", "start": 4}]}, "/members/1/start"),
        ({"members": [{"id": "beam", "end": 5}]}, "/members/0/id"),
        ({"members": [{"id": "a", "start": 5, "end": 5}]}, "/members/0/end"),
        ({"vehicles": [{"id": "v", "traffic": {"axles": [1]}, "level": "legal"}]}, "/vehicles/0/level"),
        ({"vehicles": [*AXLE, {"id": "w", "traffic": {"axles": [1, 2]}}]}, "/vehicles/1/traffic/spacings"),
        ({"vehicles": AXLE * 2}, "/vehicles/1/id"),
    ],
)
def test_a_rating_that_cannot_be_made_is_refused_with_its_pointer(change, pointer):
    assert refused(RATING, GIVEN | change)["errors"][0]["pointer"] == pointer


def test_a_member_that_is_reversed_or_rolled_over_finds_the_same_peak():
    request = {"method": "EN", "vehicles": [{"id": "v", "traffic": {"model": "SU4"}}], "unbraced_length": 0}
    upright, turned = as_model([0, 12, 26], 20), as_model([0, 12, 26], 20)
    turned["model"]["members"][0] |= {"roll": 180}
    turned["model"]["members"][1] |= {"start": 2, "end": 1}
    expected, found = ratings(request | upright), ratings(request | turned)
    assert found["0"]["hogging"]["rating_factor"] == pytest.approx(expected["0"]["sagging"]["rating_factor"], rel=1e-5)
    assert found["1"]["sagging"]["rating_factor"] == pytest.approx(expected["1"]["sagging"]["rating_factor"], rel=1e-5)
    assert found["1"]["sagging"]["at"] == pytest.approx(14 - expected["1"]["sagging"]["at"], abs=0.05)
