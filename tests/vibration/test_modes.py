"""Natural modes against closed forms, and against the same structure described in another way."""

import numpy as np
import pytest
from pytest import approx

from tests.frames.models import (
    ALL,
    AREA,
    CLAMPED,
    EI,
    IY,
    MATERIAL,
    PINNED,
    ROLLER,
    SECTION,
    E,
    frame,
    jointed_frame,
    on_member,
    on_node,
)
from tests.support import post, refused, warning_codes

FRAME, BEAM = "/v1/frames/modes", "/v1/beams/modes"
GRAVITY = 9.80665
MASS = 78500 * AREA / GRAVITY
SPAN = {"A": (0, 0), "B": (6, 0)}
SIMPLE = np.pi / 2 / 36 * np.sqrt(EI / MASS)


def frequencies(answer):
    return [mode["frequency"] for mode in answer["modes"]]


def of_beam(supports, modes=3, **more):
    beam = {"length": 6, "supports": supports} | more.pop("beam", {})
    return {"units": "si", "beam": beam, "section": SECTION, "material": MATERIAL, "modes": modes, **more}


@pytest.mark.parametrize(
    ("supports", "roots"),
    [
        ([{"at": 0}, {"at": 6}], np.pi * np.arange(1, 31)),
        ([{"at": 0, "type": "fixed"}], [1.875104069, 4.694091133, 7.854757438]),
        ([{"at": 0, "type": "fixed"}, {"at": 6, "type": "fixed"}], [4.730040745, 7.853204624, 10.99560784]),
    ],
    ids=["simple", "cantilever", "clamped"],
)
def test_a_uniform_beam_has_the_frequencies_of_its_characteristic_equation(supports, roots):
    answer = post(BEAM, of_beam(supports, len(roots)))
    assert frequencies(answer) == approx(SIMPLE * (np.array(roots) / np.pi) ** 2, rel=2e-5)
    assert answer["mass"] == approx(6 * MASS)
    for mode in answer["modes"]:
        assert max(mode["shape"]["deflection"]) == approx(1) == approx(max(map(abs, mode["shape"]["deflection"])))


def test_a_free_beam_on_ground_has_two_equal_rigid_modes():
    answer = post(BEAM, of_beam([], beam={"foundations": [{"stiffness": 4e6}]}))
    rigid = np.sqrt(4e6 / MASS) / (2 * np.pi)
    assert frequencies(answer) == approx([rigid, rigid, np.hypot(rigid, SIMPLE * (4.730040745 / np.pi) ** 2)], rel=2e-5)


def test_a_weightless_beam_has_one_mode_for_each_weight_that_can_move():
    loads = [{"type": "point", "at": at, "value": 1e4} for at in (0, 3, 6)]
    answer = post(BEAM, of_beam([{"at": 0}, {"at": 6}], beam={"loads": loads}, self_weight=False))
    assert frequencies(answer) == approx([np.sqrt(48 * EI / 216 / (1e4 / GRAVITY)) / (2 * np.pi)])
    assert answer["modes"][0]["participation"] == {"Z": approx(1 / 3)}
    request = of_beam([{"at": 0}, {"at": 6}], beam={"loads": loads[::2]}, self_weight=False)
    assert "No mass can move" in refused(BEAM, request)["detail"]


@pytest.mark.parametrize("share", [-0.95, -0.5, 3, 400])
def test_a_normal_force_changes_the_frequency_by_the_root_of_its_share_of_eulers_load(share):
    model = frame(SPAN, ["AB"], {"A": PINNED, "B": ROLLER}, [on_node("B", fx=share * np.pi**2 * EI / 36)])
    model["members"][0]["section"] = SECTION | {"A": 1e4 * AREA}
    answer = post(FRAME, {"model": model, "modes": 2, "stiffening": "L"})
    assert frequencies(answer) == approx([SIMPLE / 100 * n * np.sqrt(n * n + share) for n in (1, 2)], rel=2e-5)
    assert [mode["member"] for mode in answer["modes"]] == ["AB", "AB"]


def test_a_rod_vibrates_along_itself_and_a_bar_stays_straight():
    stiff = {"section": SECTION | {"Iy": 1e6 * IY}}
    rod = post(FRAME, {"model": frame(SPAN, {"AB": stiff}, {"A": CLAMPED}), "modes": 2})
    bar = post(FRAME, {"model": frame(SPAN, {"AB": {"type": "truss"}}, {"A": PINNED, "B": ROLLER}), "modes": 2})
    speed = np.sqrt(E * AREA / MASS)
    assert frequencies(rod) == approx([speed / 24, 3 * speed / 24], rel=2e-5)
    assert frequencies(bar) == approx([np.sqrt(3) * speed / (12 * np.pi)])


def test_many_equal_frequencies_are_all_found():
    nodes = {name: (index // 2, 0, 6 * (index % 2)) for index, name in enumerate("ABCDEFGHIJ")}
    members = {name: {"section": SECTION | {"Iz": IY}} for name in ("AB", "CD", "EF", "GH", "IJ")}
    answer = post(FRAME, {"model": frame(nodes, members, dict.fromkeys("ACEGI", ALL)), "modes": 11})
    assert frequencies(answer) == approx(
        [SIMPLE * (root / np.pi) ** 2 for root in [1.875104069] * 10 + [4.694091133]], rel=2e-5
    )
    assert sum(mode["participation"]["X"] for mode in answer["modes"][:10]) == approx(0.6131, abs=1e-4)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_the_modes_of_weights_on_a_jointed_frame_are_those_of_its_static_flexibility(dimensions):
    model, masses = jointed_frame(2, dimensions), {"B": 900.0, "E": 400.0, "L": 1500.0}
    places = [(node, axis) for node in masses for axis in ("xyz" if dimensions == 3 else "xz")]
    request = {"model": model, "modes": 4, "self_weight": False}
    answer = post(FRAME, request | {"masses": [{"node": node, "mass": mass} for node, mass in masses.items()]})
    cases = [{"id": index, "loads": [on_node(node, **{f"f{axis}": 1})]} for index, (node, axis) in enumerate(places)]
    results = post("/v1/frames/analyze", model | {"load_cases": cases, "output": ["displacements"]})["results"].values()
    flexibility = np.array([[case["displacements"][node][f"u{axis}"] for node, axis in places] for case in results])
    roots = np.sqrt([masses[node] for node, _ in places])
    expected = 1 / (2 * np.pi * np.sqrt(np.linalg.eigvalsh(roots * flexibility * roots[:, None])[::-1][:4]))
    assert frequencies(answer) == approx(expected, rel=1e-6)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_the_first_frequency_of_a_jointed_frame_falls_to_zero_at_its_buckling_load(dimensions):
    model = jointed_frame(1, dimensions)
    for member in model["members"]:
        member["section"] = {
            key: value
            for key, value in member["section"].items()
            if member.get("type") != "truss" or key in ("type", "A")
        }
    factor = post("/v1/frames/analyze", model | {"buckling_modes": 1})["results"]["L"]["buckling"][0]["factor"]
    model["combinations"] = [{"id": share, "factors": {"L": share / 1000 * factor}} for share in (998, 999, 1001)]
    near, nearer = (
        frequencies(post(FRAME, {"model": model, "modes": 1, "stiffening": name}))[0] for name in (998, 999)
    )
    assert (near / nearer) ** 2 == approx(2, rel=0.1)
    assert refused(FRAME, {"model": model, "stiffening": 1001})["code"] == "unstable-structure"


def test_a_beam_and_its_frame_have_the_same_modes():
    loads = [
        {"type": "distributed", "value": 4e3, "value_end": 0, "start": 1},
        {"type": "point", "at": 2.5, "value": 6e3},
    ]
    beam = of_beam(
        [{"at": 0, "type": "fixed"}, {"at": 6, "type": "spring", "stiffness": 3e6}],
        2,
        beam={"loads": loads},
        shear_deformation=True,
    )
    point = {"type": "point", "member": "AB", "at": 2.5, "direction": "z", "value": -6e3}
    supports = {"A": CLAMPED, "B": {"fix": ["ux"], "springs": {"uz": 3e6}}}
    model = frame(SPAN, ["AB"], supports, [on_member("AB", -4e3, value_end=0, start=1), point], shear_deformation=True)
    ours, theirs = post(BEAM, beam), post(FRAME, {"model": model, "modes": 2, "mass_factors": {"L": 1}})
    assert ours["mass"] == approx(theirs["mass"]) == approx(6 * MASS + 16e3 / GRAVITY)
    for one, other in zip(ours["modes"], theirs["modes"], strict=True):
        assert (one["frequency"], one["modal_mass"]) == approx((other["frequency"], other["modal_mass"]), rel=1e-4)


def test_a_lifted_support_has_no_stiffness_and_one_that_is_not_asked_holds():
    supports = {"A": CLAMPED, "B": {"fix": ["uz"], "one_way": {"uz": "positive"}}}
    request = {"model": frame(SPAN, ["AB"], supports, [on_node("B", fz=1e3)]), "modes": 1, "mass_factors": {"L": 0}}
    held, lifted = post(FRAME, request), post(FRAME, request | {"stiffening": "L"})
    assert frequencies(held) + frequencies(lifted) == approx(
        [SIMPLE * (r / np.pi) ** 2 for r in (3.926602, 1.875104)], rel=2e-5
    )
    assert (warning_codes(held), warning_codes(lifted)) == ({"one-way-held"}, set())


@pytest.mark.parametrize(
    ("more", "loads", "pointer"),
    [
        ({"mass_factors": {"Q": 1}}, [], "/mass_factors/Q"),
        (
            {"mass_factors": {"L": 1}},
            [on_member("AB", -9), on_member("AB", -5, "z", value_end=2)],
            "/model/load_cases/0/loads/1",
        ),
        ({"masses": [{"node": "Z", "mass": 1}]}, [], "/masses/0/node"),
        ({"stiffening": "Q"}, [], "/stiffening"),
        ({"stiffening": "L"}, [on_node("B", fx=-1e8)], "/stiffening"),
        ({"modes": 51}, [], "/modes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_pointer(more, loads, pointer):
    assert (
        refused(FRAME, {"model": frame(SPAN, ["AB"], {"A": CLAMPED}, loads), **more})["errors"][0]["pointer"] == pointer
    )


def test_a_bar_on_a_soft_spring_moves_with_its_own_ends():
    bar = {"AB": {"type": "truss", "spring_start": {"n": 1e5}}}
    model = frame({"A": (0, 0), "B": (6, 0)}, bar, {"A": PINNED, "B": ["uz"]})
    answer = post("/v1/frames/modes", {"model": model})
    assert answer["modes"][0]["frequency"] == approx(np.sqrt(1e5 / answer["mass"]) / (2 * np.pi), rel=2e-4)
