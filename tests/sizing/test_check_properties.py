"""What holds for every check, tried on seeded random members under each standard."""

import math
import random
import re

import pytest

from tests.support import post
from tragwerk.catalogue import family_profiles, find_material
from tragwerk.wire.errors import Refusal

PATH = "/v1/sections/check"
N_MM = {"length": "mm", "force": "N", "section": "mm", "stress": "MPa"}
STEEL = ["IPE", "HEA", "HEM", "IPN", "W", "UPN", "C", "L", "CHS", "RHS", "HSS", "RD", "WT", "CFRHS"]
CODES = {
    "EN1993-1-1": (["S235", "S355", "S460"], STEEL),
    "AISC360": (["A36", "A992", "A500-C"], STEEL),
    "EN1995-1-1": (["C24", "GL28h"], ["SAWN", "GLULAM"]),
    "allowable-stress": (["flusseisen", "gusseisen", "kiefer"], ["NP-I", "NP-U", "L", "CHS", "WT"]),
}


def random_section(rng, code, material):
    """A section for the request, with its area, moduli and depth in mm."""
    if rng.random() < 0.25:
        b, h = rng.uniform(100, 400), rng.uniform(150, 1000)
        shapes = [{"type": "rectangle", "b": b / 3, "h": h / 2}, {"type": "circle", "d": b}]
        if code != "EN1995-1-1":
            plates = {"b": b, "h": h, "tf": rng.uniform(5, 30)}
            shapes += [{"type": "welded-i", "tw": rng.uniform(4, 12), **plates}] * 3
            shapes += [{"type": "box", "t": rng.uniform(4, 12), **plates}, {"type": "tube", "d": h, "t": b / 60}]
            web, flange = ({"type": "rectangle", "b": w, "h": d} for w, d in ((10, h), (b, plates["tf"])))
            parts = [{"section": web, "z": 0}, {"section": flange, "z": h}]
            holes = [{"b": b / 5, "h": 5, "z": h, "y": 10, "mirror": ["y"]}]
            shapes += [
                {"type": "tee", "tw": 10, "stocky": True, **plates},
                {"type": "built-up", "parts": parts, "holes": holes, "connector_spacing": 100, "stocky": True},
            ]
        return rng.choice(shapes), b * h / 10, b * h * h / 30, b * b * h / 60, h
    families = ["NP-H"] if material == "kiefer" else CODES[code][1]
    profile = rng.choice(family_profiles(rng.choice(families)))
    return profile.id, profile.A * 1e6, profile.Wy * 1e9, profile.Wz * 1e9, profile.h * 1e3


def random_request(rng, code):
    material = rng.choice(CODES[code][0])
    section, A, Wy, Wz, h = random_section(rng, code, material)
    stress = 8 if "timber" in find_material(material).kind or material[:2] == "GL" else 150
    sizes = {"N": A, "Vz": A / 2, "Vy": A / 3, "My": Wy, "Mz": Wz}
    acting = ["N"] if str(section).startswith(("L", "WT")) else rng.sample(sorted(sizes), rng.randint(1, 4))
    closed = re.search("HS|box|tube", str(section))
    if closed and rng.random() < 0.5:
        sizes["T"] = Wz
        acting.append("T")
    bearing = None
    if re.match("IP|HE|W\\d|.*welded", str(section)) and code != "allowable-stress" and rng.random() < 0.5:
        overhang = rng.choice([0, 0.1, 0.7, 5]) * h
        bearing = {"force": A * stress / 5, "length": rng.uniform(0.05, 0.5) * h, "overhang": overhang}
    connection = rng.choice(["concentric", "one-leg"])
    options = {
        "EN1993-1-1": {"ltb_method": rng.choice(["general", "rolled"]), "angle_connection": connection},
        "AISC360": {"method": rng.choice(["LRFD", "ASD"]), "angle_connection": connection},
        "EN1995-1-1": {"load_duration": rng.choice(["permanent", "short"]), "k_sys": rng.choice([1, 1.1])},
        "allowable-stress": {"column_formula": rng.choice(["euler", "euler", "tetmajer", "rankine"])},
    }[code]
    lengths = [rng.choice([0, 1, 1, 1]) * rng.uniform(1, 40) * h for _ in range(4)]
    return {
        "units": N_MM,
        "code": code,
        "section": section,
        "material": material,
        "forces": {name: sizes[name] * stress * rng.uniform(-1, 0.7) for name in acting},
        "bearing": bearing,
        "buckling_length": {"y": lengths[0], "z": lengths[1], "torsional": rng.choice([None, lengths[2]])},
        "unbraced_length": lengths[3],
        "moment_factor": rng.uniform(1, 2.5),
        "load_height": rng.choice(["top", "bottom", "shear-centre"]),
        "uniform_moment_factors": {"y": rng.uniform(0.4, 1), "z": rng.uniform(0.4, 1), "LT": rng.uniform(0.4, 1)},
        "options": options | {"net_area_ratio": rng.choice([1, 0.8])},
        "overstress": rng.choice([0, 0.03]) if code == "allowable-stress" else 0,
    }


def covered_requests(code, count, seed):
    rng = random.Random(seed)
    while count:
        request = random_request(rng, code)
        try:
            yield request, post(PATH, request)
            count -= 1
        except Refusal as refusal:
            if refusal.code != "not-covered":
                raise


def scaled(request, factor):
    return request | {"forces": {name: factor * value for name, value in request["forces"].items()}}


def assert_repeatable(check):
    values = {symbol: value["value"] for symbol, value in check["values"].items()}
    values["utilization"] = check["utilization"]
    for step in check["formula"].split("; "):
        symbol, expression = step.split(" = ")
        assert re.fullmatch(r"[\w .,()+*/^-]+", expression)
        result = eval(expression.replace("^", "**"), {"sqrt": math.sqrt, "pi": math.pi}, values)
        assert result == pytest.approx(values[symbol], rel=1e-6), step
    assert check["demand"] / check["capacity"] == pytest.approx(check["utilization"])


@pytest.mark.parametrize("code", CODES)
def test_each_formula_gives_its_result_from_the_values_beside_it(code):
    for _, answer in covered_requests(code, 400, seed=1):
        for check in answer["checks"].values():
            assert_repeatable(check)


@pytest.mark.parametrize("code", CODES)
def test_greater_loads_never_lower_the_utilization(code):
    for request, _ in covered_requests(code, 40, seed=2):
        found = [post(PATH, scaled(request, factor))["utilization"] for factor in (0.2, 0.5, 0.8, 1, 1.5, 2.5, 9, 1e6)]
        assert found == sorted(found), request


@pytest.mark.parametrize("code", CODES)
def test_the_signs_of_shears_and_moments_do_not_matter(code):
    for request, answer in covered_requests(code, 30, seed=3):
        mirrored = {name: value if name == "N" else -value for name, value in request["forces"].items()}
        assert post(PATH, request | {"forces": mirrored})["checks"] == answer["checks"]
