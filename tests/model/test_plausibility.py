"""A value in the wrong unit is warned of on every route, and real materials are not."""

import pytest

from tests.support import post, resolve, warning_codes
from tragwerk.calculations import CALCULATIONS
from tragwerk.catalogue import all_materials
from tragwerk.exchange.draft.materials import tabled_properties
from tragwerk.wire.materials import PLAUSIBLE, implausibility
from tragwerk.wire.sections import CustomMaterial
from tragwerk.wire.units import Units

STEEL = {"E": 210000, "G": 81000, "fy": 235, "fu": 360, "alpha": 1.2e-5, "unit_weight": 78.5}
SOFT = STEEL | {"E": 210}
SPAN = {"length": 6, "supports": [{"at": 0}, {"at": 6}]}
LOADED = SPAN | {"loads": [{"type": "distributed", "value": 20, "action": "permanent"}]}
FRAME = {
    "nodes": [{"id": "A"}, {"id": "B", "x": 6}],
    "members": [{"id": "beam", "start": "A", "end": "B", "section": "IPE300", "material": None}],
    "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
}
UNIFORM = {"type": "distributed", "member": "beam", "direction": "Z", "value": -20}
LOADED_FRAME = FRAME | {"load_cases": [{"id": "G", "action": "permanent", "loads": [UNIFORM]}]}
ON_CHORD = [{"type": "distributed", "chord": "bottom", "value": 10}]
STIFFNESS = {"sections": {"default": "IPE300"}, "material": None}
TRUCK = {"traffic": {"axles": [60, 60], "spacings": [2]}}
PRATT = {"form": "parallel", "span": 24, "panels": 6, "height": 2, "web": "pratt"}
REQUESTS = {
    "beam": ("/v1/beams/analyze", {"beam": LOADED, "section": "IPE300", "material": None}),
    "frame": ("/v1/frames/analyze", LOADED_FRAME),
    "truss": ("/v1/trusses/analyze", {"truss": PRATT, "live": ON_CHORD, **STIFFNESS}),
    "queen post": (
        "/v1/trusses/queen-post",
        {"frame": {"bays": [4, 4, 4], "height": 2}, "dead": [{"type": "distributed", "value": 40}], **STIFFNESS},
    ),
    "Vierendeel girder": (
        "/v1/trusses/vierendeel",
        {"girder": {"span": 12, "panels": 4, "height": 2}, "cases": [{"id": "Q", "loads": ON_CHORD}], **STIFFNESS},
    ),
    "traffic on a beam": ("/v1/bridges/moving-loads", {"beam": SPAN, "section": "IPE300", "material": None, **TRUCK}),
    "traffic on a model": ("/v1/bridges/moving-loads", {"model": FRAME, "path": ["beam"], "members": "all", **TRUCK}),
    "dead state": (
        "/v1/bridges/suspension",
        {
            "span": 240,
            "sag": 24,
            "panels": 8,
            "dead_load": 60,
            "material": "S355",
            "girder": {"section": {"type": "properties", "A": 150000, "Iy": 6e11}},
            "cable": {"section": {"type": "properties", "A": 60000}, "material": None},
        },
    ),
    "selection": (
        "/v1/sections/select",
        {
            "code": "EN1993-1-1",
            "material": None,
            "families": ["IPE"],
            "beam": LOADED,
            "lateral_restraints": "continuous",
        },
    ),
    "design": ("/v1/frames/design", {"code": "EN1993-1-1", "model": LOADED_FRAME}),
}


def made_of(request, material):
    """The request with the material in the place that is left open."""
    if isinstance(request, dict):
        return {key: material if item is None else made_of(item, material) for key, item in request.items()}
    return [made_of(item, material) for item in request] if isinstance(request, list) else request


def implausible(answer):
    """The pointers that the warnings name."""
    return [w["message"].split(":")[0] for w in answer["warnings"] if w["code"] == "implausible-value"]


@pytest.mark.parametrize("name", REQUESTS)
def test_a_structure_too_soft_for_linear_theory_is_warned_of_and_a_steel_one_is_not(name):
    path, request = REQUESTS[name]
    assert "large-displacements" in warning_codes(post(path, made_of(request, SOFT)))
    assert not {"large-displacements", "implausible-value"} & warning_codes(post(path, made_of(request, STEEL)))


@pytest.mark.parametrize("name", REQUESTS)
def test_a_modulus_in_pascals_is_named_once_by_its_pointer(name):
    path, request = REQUESTS[name]
    request = made_of(request, STEEL | {"E": 2.1e11})
    assert [resolve(request, pointer) for pointer in implausible(post(path, request))] == [2.1e11]


@pytest.mark.parametrize("path", ["/v1/sections/check", "/v1/details/beam-check", "/v1/details/vault-tie"])
def test_checks_and_details_warn_of_a_strength_in_the_wrong_unit(path):
    request = dict(CALCULATIONS[path].example)
    scale = 10 if request.get("units") == "technical" else 1
    request["material"] = {"E": 210000 * scale, "G": 81000 * scale, "fy": 235 * scale, "allowable_stress": 1.4e8}
    assert implausible(post(path, request)) == ["/material/allowable_stress"]


def test_every_field_of_a_material_has_a_range_that_holds_the_whole_catalogue():
    assert set(PLAUSIBLE) == set(CustomMaterial.__struct_fields__) - {"kind"}
    for material in all_materials().values():
        for name, value in tabled_properties(material).items():
            assert implausibility(name, value, Units()) is None, material.id


@pytest.mark.parametrize(
    "material",
    [
        {"E": 70000, "G": 27000, "alpha": 2.3e-5, "unit_weight": 27, "fy": 110, "fu": 160},
        {"E": 230000, "alpha": -4e-7, "unit_weight": 17.6, "fu": 4900},
        {"E": 1500, "G": 600, "unit_weight": 5, "allowable_stress": 0.4, "allowable_shear": 0.03},
        {"E": 195000, "fy": 1670, "fu": 1860, "alpha": 0, "unit_weight": 0},
    ],
    ids=["aluminium", "carbon fibre", "aerated masonry", "weightless strand"],
)
def test_real_materials_are_not_warned_of(material):
    assert implausible(post("/v1/beams/analyze", made_of(REQUESTS["beam"][1], material))) == []
