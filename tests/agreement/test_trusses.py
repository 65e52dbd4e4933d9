"""A truss is sized alike from its dimensions and from its own model."""

from pytest import approx

from tests.support import post

CHORD = {"type": "distributed", "chord": "bottom"}
PRATT = {"truss": {"span": 24, "panels": 6, "height": 3}, "dead": [CHORD | {"value": 10}]}
STEEL = {"code": "EN1993-1-1", "material": "S235"}


def both_designs(truss):
    """Each bar gets a section of its own."""
    model = post("/v1/trusses/analyze", truss | {"material": "S235"})["model"]
    model["load_cases"][0]["self_weight"] = True
    groups = [{"id": member["id"], "families": ["SHS"]} for member in model["members"]]
    return [
        post("/v1/frames/design", STEEL | {"groups": groups} | given) for given in ({"truss": truss}, {"model": model})
    ]


def assert_same(of_truss, of_model):
    for name, bar in of_truss["members"].items():
        assert of_model["members"][name]["section"] == bar["section"], name
        # A model's imperfections load its idle bars, and its posts carry their own weight along their length.
        if bar["utilization"] > 0.2:
            assert of_model["members"][name]["utilization"] == approx(bar["utilization"], abs=0.02), name


def test_a_truss_under_dead_load_and_snow_gets_the_same_bars_as_its_model():
    snow = {"id": "snow", "action": "snow", "loads": [CHORD | {"value": 12}]}
    assert_same(*both_designs(PRATT | {"cases": [snow]}))


def test_a_truss_under_a_travelling_load_gets_the_same_bars_as_its_model():
    of_truss, of_model = both_designs(PRATT | {"live": [CHORD | {"value": 20}]})
    assert of_truss["members"]["diagonal3"]["section"] == "SHS80x3.6"
    assert_same(of_truss, of_model)
