import math

import msgspec
import pytest

from tests.support import post, refused
from tragwerk.lookups.routes import ROUTES
from tragwerk.wire.errors import Refusal

PROPERTIES = "/v1/sections/properties"


def get(path, **parameters):
    route = next(route for route in ROUTES if route.path == path)
    return msgspec.to_builtins(route.run({name: str(value) for name, value in parameters.items()}))


def ids(**parameters):
    return [profile["id"] for profile in get("/v1/profiles", **parameters)["profiles"]]


def test_a_profile_has_its_published_figures():
    profile = get("/v1/profiles/{name}", name="HE 200 B")
    expected = {"id": "HEB200", "family": "HEB", "mass": 61.3, "h": 200, "tw": 9, "Iy": 56960000, "Wpl_y": 642500}
    assert {name: profile[name] for name in expected} == expected
    assert profile["iy"] == pytest.approx(85.4, abs=0.05)


def test_american_figures_come_back_as_published():
    profile = get("/v1/profiles/{name}", name="HSS8x8x1/4", units="us")
    assert [profile[name] for name in ("A", "Iy", "t", "t_nominal")] == [7.1, 70.7, 0.233, 0.25]
    assert profile["weight"] == pytest.approx(0.02582)
    assert len(profile["outline"]) == 2


def test_bounds_are_inclusive_and_in_the_units_asked_for():
    assert ids(family="IPE", min_h=270, max_h=330) == ["IPE270", "IPE300", "IPE330"]
    assert ids(family="np-i", units="technical", min_Wy=244, limit=2) == ["NP-I21", "NP-I22"]


def test_families_are_merged_lightest_first():
    assert ids(family="HEA,IPE,ipe", min_Wy=500000, max_h=300, limit=3) == ["IPE300", "HEA220", "HEA240"]
    assert ids(family="NP-H,IPE", max_h=100) == ["IPE80", "IPE100", "NP-H8x8", "NP-H8x10", "NP-H10x10"]


def test_the_count_ignores_the_limit():
    families = get("/v1/families")["families"]
    assert get("/v1/profiles", limit=1)["count"] == sum(len(family["profiles"]) for family in families)
    assert get("/v1/profiles", min_h=9000)["count"] == 0


def test_materials_are_listed_and_found():
    irons = get("/v1/materials", kind="historic-iron", units="technical")["materials"]
    assert [(iron["allowable_stress"], iron["E"]) for iron in irons] == [(875, 2e6), (750, 2e6), (None, 1e6)]
    steel = get("/v1/materials/{name}", name="S 235 JR")
    assert steel["strengths"] == [{"up_to": 40, "fy": 235, "fu": 360}, {"up_to": 80, "fy": 215, "fu": 360}]
    assert get("/v1/materials/{name}", name="A500", units="us")["strengths"] == [{"up_to": None, "fy": 46, "fu": 58}]


@pytest.mark.parametrize(
    ("path", "parameters", "status", "words"),
    [
        ("/v1/profiles/{name}", {"name": "IPE310"}, 404, "'IPE300'"),
        ("/v1/materials/{name}", {"name": "fluseisen"}, 404, "'flusseisen'"),
        ("/v1/profiles", {"family": "IPX"}, 422, "'IPE'"),
        ("/v1/profiles", {"family": ""}, 422, "no family"),
        ("/v1/profiles", {"min_h": 300, "max_h": 200}, 422, "max_h"),
        ("/v1/profiles", {"min_wy": 1}, 422, "'min_Wy'"),
        ("/v1/profiles", {"min_h": "nan"}, 422, ""),
    ],
)
def test_bad_look_ups_are_refused_with_a_hint(path, parameters, status, words):
    with pytest.raises(Refusal, match=words or None) as caught:
        get(path, **parameters)
    assert caught.value.status == status


def test_a_shape_has_its_properties_and_weight():
    tube = post(PROPERTIES, {"section": {"type": "tube", "d": 100, "t": 10}, "material": "S235"})
    assert tube["Iy"] == pytest.approx(math.pi * (100**4 - 80**4) / 64)
    assert tube["mass"] == pytest.approx(math.pi * 900e-6 * 7850)
    assert max(tube["outline"][1]["z"]) == pytest.approx(40)


def test_given_properties_are_not_added_to():
    given = post(PROPERTIES, {"section": {"type": "properties", "A": 4, "Iy": 36, "h": 10}})
    assert (given["iy"], given["Wy"], given["weight"], given["outline"]) == (3, None, None, [])


@pytest.mark.parametrize(
    ("section", "field"),
    [
        ({"type": "tube", "d": 100, "t": 50}, "t"),
        ({"type": "box", "b": 100, "h": 200, "t": 50}, "t"),
        ({"type": "box", "b": 200, "h": 100, "t": 50}, "t"),
        ({"type": "box", "b": 100, "h": 200, "t": 5, "tf": 100}, "tf"),
        ({"type": "welded-i", "b": 100, "h": 200, "tw": 101, "tf": 10}, "tw"),
        ({"type": "welded-i", "b": 100, "h": 200, "tw": 6, "tf": 100}, "tf"),
    ],
)
def test_an_impossible_dimension_is_named(section, field):
    assert refused(PROPERTIES, {"section": section})["errors"][0]["pointer"] == f"/section/{field}"


def test_the_further_families_come_last_unless_families_are_named():
    listed = ids(min_h=295, max_h=300)
    assert listed.index("HEB300") < listed.index("IPEA300")
    assert ids(min_h=295, max_h=300, family="HEB,IPEA") == ["IPEA300", "HEB300"]
