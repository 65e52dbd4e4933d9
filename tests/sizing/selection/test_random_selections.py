"""Seeded selections, against brute force and against themselves."""

import json

import numpy as np
import pytest
from pytest import approx

from tests.beams.macaulay import both_sides, random_beam
from tests.sizing.selection.brute_force import BruteForce
from tests.support import post, refused
from tragwerk.catalogue import GRAVITY, family_profiles, find_material, find_profile
from tragwerk.codes import States
from tragwerk.codes.moment_factors import FRACTIONS
from tragwerk.sections import SectionArrays
from tragwerk.sizing.standards import resolve_standard
from tragwerk.wire.errors import Refusal

SELECT = "/v1/sections/select"
CODES = [
    ("allowable-stress", "flusseisen", ["NP-I"]),
    ("EN1993-1-1", "S355", ["IPE", "HEA", "UB"]),
    ("AISC360", "A992", ["W"]),
    ("EN1995-1-1", "GL24h", ["GLULAM"]),
]


def loaded_beam(rng, **kind):
    beam = random_beam(rng, **kind)
    actions = ["imposed", *rng.choice(["permanent", "imposed", "snow"], len(beam["loads"]) - 1)]
    return beam | {"loads": [load | {"action": str(a)} for load, a in zip(beam["loads"], actions, strict=True)]}


def random_request(seed, **kind):
    rng = np.random.default_rng(seed)
    code, material, families = CODES[seed % len(CODES)]
    beam = loaded_beam(rng, most_spans=3, **kind)
    request = {"units": "si", "code": code, "material": material, "families": families, "beam": beam}
    request |= {"count": int(rng.choice([1, 1, 2])), "deflection_limit": 300}
    if code != "allowable-stress":
        request |= {"lateral_restraints": [], "shear_deformation": bool(rng.random() < 0.3)}
    return request | ({"bearing": {"length": 0.25}} if code == "EN1995-1-1" else {})


def alone(request, profile):
    return {key: value for key, value in request.items() if key != "families"} | {"profiles": [profile]}


@pytest.mark.parametrize("seed", range(30))
def test_the_few_patterns_find_what_all_patterns_do(seed):
    rng = np.random.default_rng(seed)
    beam, sheared = loaded_beam(rng, most_spans=4, moving=seed % 3 > 0), seed % 5 == 0
    section, steel = find_profile("IPE550"), find_material("S355")
    request = {"units": "si", "code": "EN1993-1-1", "material": "S355", "profiles": [section.id], "beam": beam}
    request |= {"deflection_limit": 10, "lateral_restraints": [0, beam["length"]], "shear_deformation": sheared}
    checks = post(SELECT, request)["selected"]["checks"]

    oracle = BruteForce(beam, section.mass * GRAVITY, steel.E * section.Iy, steel.G * section.Az if sheared else np.inf)
    assert checks["bending"]["demand"] == approx(oracle.greatest("moment"), rel=2e-4)
    assert checks["shear"]["demand"] == approx(oracle.greatest("shear"), rel=2e-4)
    if not beam["hinges"] or seed % 3 == 0:
        assert checks["deflection"]["utilization"] == approx(10 * oracle.deflection_ratio(), rel=3e-4)

    standard, factors, worst = resolve_standard("EN1993-1-1", None, steel), oracle.design_factors(), 0.0
    for start, end in oracle.spans:
        peak = np.abs(oracle.sampled("moment", both_sides(start, end), factors)).max(axis=1)
        x = np.minimum(start + (end - start) * FRACTIONS + 1e-9, end - 1e-9)
        c1, c2 = standard.moment_factors(oracle.sampled("moment", x, factors), peak, 1.0)
        member = States(My=peak[:, None], C1=c1[:, None], C2=c2[:, None], unbraced_length=end - start, load_height=1.0)
        worst = max(worst, standard.assess(SectionArrays.of([section]), member).utilization()[0])
    assert checks.get("lateral-torsional-buckling", checks["bending"])["utilization"] == approx(worst, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_selected_section_passes_alone_and_every_lighter_one_fails(seed):
    request = random_request(seed)
    answer = post(SELECT, request)
    selected = answer["selected"]
    assert post(SELECT, alone(request, selected["profile"]))["selected"]["utilization"] == approx(
        selected["utilization"]
    )
    profiles = [profile for family in request["families"] for profile in family_profiles(family)]
    order = sorted(profiles, key=lambda profile: (round(profile.mass or profile.A, 9), profile.h))
    names = [profile.id for profile in order]
    for name in names[: names.index(selected["profile"])][-40:]:
        assert refused(SELECT, alone(request, name))["code"] in ("no-section-fits", "not-covered")
    for alternative in answer["alternatives"]:
        own = post(SELECT, alone(request, alternative["profile"]))["selected"]
        assert (own["governing"], own["utilization"]) == (alternative["governing"], approx(alternative["utilization"]))


def scaled(request, factor):
    loads = [
        load | {key: load[key] * factor for key in ("value", "value_end") if key in load}
        for load in request["beam"]["loads"]
    ]
    return request | {"beam": request["beam"] | {"loads": loads}}


@pytest.mark.parametrize("seed", range(20, 32))
def test_greater_loads_never_lower_the_utilization_or_the_weight(seed):
    request = random_request(seed, moving=False) | {"self_weight": False}
    chosen = [post(SELECT, scaled(request, factor))["selected"] for factor in (0.3, 0.6, 1.0)]
    assert chosen[0]["mass"] <= chosen[1]["mass"] <= chosen[2]["mass"]
    passes = []
    for factor in (0.3, 0.6, 0.9, 1.5, 3, 30):
        try:
            passes.append(post(SELECT, alone(scaled(request, factor), chosen[1]["profile"]))["selected"]["utilization"])
        except Refusal:
            passes.append(np.inf)
    assert passes == sorted(passes)
    assert passes[1] <= 1 < passes[-1]


@pytest.mark.parametrize("seed", range(40, 52))
def test_the_analysis_is_that_of_the_beam_route(seed):
    request = random_request(seed, moving=seed % 3 == 0) | {"count": 1}
    answer = post(SELECT, request)
    shared = {key: request[key] for key in ("units", "beam", "material", "shear_deformation") if key in request}
    expected = post("/v1/beams/analyze", shared | {"section": answer["selected"]["profile"], "self_weight": True})

    def numbers(analysis):
        found = []
        json.loads(json.dumps(analysis), parse_float=lambda text: found.append(float(text)))
        return found

    assert numbers(answer["analysis"]) == approx(numbers(expected), rel=1e-7, abs=1e-9)
