import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from tests.frames.models import (
    ALL,
    CLAMPED,
    EI,
    MATERIAL,
    PATH,
    PINNED,
    ROLLER,
    SECTION,
    frame,
    on_member,
    on_node,
    result,
)
from tests.support import post, refused, warning_codes

BAR, HINGE = {"type": "truss"}, {"release_end": ["my"]}
BAY = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}
SPAN = {"A": (0, 0), "B": (3, 0), "C": (7, 0)}
BALL_ENDS = {"release_start": ["my", "mz"], "release_end": ["my", "mz"]}
XYZ = ["ux", "uy", "uz"]


def stiffer(times):
    return {"material": MATERIAL | {"E": MATERIAL["E"] * times, "G": MATERIAL["G"] * times}}


@pytest.mark.parametrize(
    ("request_", "phrases"),
    [
        (
            frame(BAY, dict.fromkeys(("AB", "BC", "DC"), BAR), {"A": PINNED, "D": PINNED}),
            ["'B' (ux)", "'C' (ux)", "brace"],
        ),
        (frame(SPAN, {"AB": HINGE, "BC": {}}, {"A": PINNED, "C": ROLLER}), ["'B' (uz, ry)", "hinges in 'B'"]),
        (frame(SPAN, ["AB", "BC"], {"A": ROLLER, "C": ROLLER}), ["slides along X"]),
        (frame(SPAN, ["AB", "BC"], {"A": PINNED}), ["turns about Y"]),
        (frame(SPAN, ["AB", "BC"], {}), ["no support"]),
        (frame(SPAN, {"AB": BAR, "BC": BAR}, {"A": PINNED, "C": PINNED}), ["'B' (uz)", "one line"]),
        (frame({"A": (0, 0, 0), "B": (5, 0, 0)}, ["AB"], {"A": XYZ, "B": XYZ}), ["spins about X"]),
        (frame(BAY, ["AB", "CD"], {"A": CLAMPED}), ["'C'", "no support"]),
        (
            frame(SPAN, {"AB": {"release_start": ["n"], "release_end": ["n"]}, "BC": {}}, {"A": CLAMPED, "C": CLAMPED}),
            ["releases of 'AB'"],
        ),
        (frame(SPAN | {"b": (3, 0)}, ["AB", "bC"], {"A": PINNED, "C": ROLLER}), ["'B' and 'b'", "coincide"]),
    ],
)
def test_a_mechanism_is_refused_without_any_load_and_explained(request_, phrases):
    problem = refused(PATH, request_)
    assert problem["code"] == "unstable-structure"
    for phrase in phrases:
        assert phrase in problem["detail"]


@pytest.mark.parametrize("seed", range(25))
def test_a_skew_mechanism_is_found_whatever_the_contrast(seed):
    rng = np.random.default_rng(seed)
    turn = Rotation.from_rotvec([0, rng.uniform(0, 6), 0])
    nodes = {name: turn.apply([x + rng.uniform(-1, 1), 0, z])[::2].tolist() for name, (x, z) in BAY.items()}
    members = {
        name: stiffer(10 ** rng.uniform(0, 8)) | ends for name, ends in (("AB", HINGE), ("BC", {}), ("DC", HINGE))
    }
    problem = refused(PATH, frame(nodes, members, {"A": PINNED, "D": PINNED}, [on_node("B", fz=-1e3)]))
    assert "is a mechanism" in problem["detail"]


@pytest.mark.parametrize("digits", [6, 9, 15])
@pytest.mark.parametrize("angle", [1e-7, 0.3, 1.1])
def test_bars_in_line_are_a_mechanism_although_their_coordinates_were_rounded(angle, digits):
    nodes = {
        name: (round(s * np.cos(angle), digits), round(s * np.sin(angle), digits)) for name, (s, _) in SPAN.items()
    }
    assert "is a mechanism" in refused(PATH, frame(nodes, {"AB": BAR, "BC": BAR}, {"A": PINNED, "C": PINNED}))["detail"]


@pytest.mark.parametrize("contrast", [1e6, 1e9])
@pytest.mark.parametrize("angle", [0, 0.6])
def test_a_stiff_arm_on_a_soft_one_is_no_mechanism(contrast, angle):
    nodes = {name: (s * np.cos(angle), s * np.sin(angle)) for name, (s, _) in SPAN.items()}
    load = on_node("C", fx=1e3 * np.sin(angle), fz=-1e3 * np.cos(angle))
    answer = post(PATH, frame(nodes, {"AB": {}, "BC": stiffer(contrast)}, {"A": CLAMPED}, [load]))
    found = answer["results"]["L"]
    assert found["displacements"]["C"]["uz"] == approx(-np.cos(angle) * 1e3 * (343 - 64 + 64 / contrast) / (3 * EI))
    assert found["members"]["BC"]["My"] == approx([-4e3, 0], abs=1e-5)
    assert warning_codes(answer) == {"implausible-value"}


def test_a_greater_contrast_is_warned_of_and_then_refused():
    def cantilever(contrast):
        return frame(SPAN, {"AB": {}, "BC": stiffer(contrast)}, {"A": CLAMPED}, [on_node("C", fz=-1e3)])

    assert warning_codes(post(PATH, cantilever(1e13))) == {"lost-precision", "implausible-value"}
    assert "no digit" in refused(PATH, cantilever(1e18))["detail"]


def test_a_cantilever_of_a_thousand_members_keeps_its_digits():
    request = frame({"A": (0, 0)}, [], {0: CLAMPED}, [on_node(1000, fz=-1e3)], output=["displacements"])
    request["nodes"] = [{"id": index, "x": index / 100} for index in range(1001)]
    common = {"section": SECTION, "material": MATERIAL}
    request["members"] = [{"id": index, "start": index, "end": index + 1, **common} for index in range(1000)]
    assert result(request)["displacements"]["1000"]["uz"] == approx(-1e6 / (3 * EI), rel=1e-8)


@pytest.mark.parametrize("ends", [BAR, BALL_ENDS, {name: ["t", "my", "mz"] for name in BALL_ENDS}])
def test_a_tripod_needs_no_rotational_supports_but_cannot_take_a_couple(ends):
    nodes = {"A": (3, 0, 0), "B": (-1.5, 1.5 * 3**0.5, 0), "C": (-1.5, -1.5 * 3**0.5, 0), "T": (0, 0, 4)}
    members, held = dict.fromkeys(("AT", "BT", "CT"), ends), dict.fromkeys("ABC", XYZ)
    found = result(frame(nodes, members, held, [on_node("T", fz=-1200)]))
    assert found["members"]["BT"]["N"] == approx([-500, -500])
    assert [found["displacements"]["T"][name] for name in ("rx", "ry", "rz")] == [None] * 3
    problem = refused(PATH, frame(nodes, members, held, [on_node("T", mz=1)]))
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("unstable-structure", "/nodes/3")


def test_a_skew_hinge_in_space_passes_torsion_and_leaves_one_rotation_open():
    nodes = {"A": (0, 0, 0), "B": (3, 4, 0), "C": (6, 8, 0)}
    members = {"AB": HINGE, "BC": {"release_start": ["my"]}}
    twist = {"type": "moment", "member": "AB", "at": 2.5, "direction": "x", "value": 400}
    found = result(frame(nodes, members, {"A": ALL, "C": ALL}, [twist, on_node("B", fz=-1e3)]))
    assert found["members"]["BC"]["T"] == approx([-100, -100])
    assert found["members"]["AB"]["My"] == approx([-2500, 0], abs=1e-6)
    assert (found["displacements"]["B"]["ry"], found["displacements"]["B"]["rz"]) == (None, approx(0))


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
@pytest.mark.parametrize("ends", [BAR, {"release_start": ["t"], "release_end": ["t"]}])
def test_a_torque_on_a_member_that_can_spin_is_refused(ends, analysis):
    twist = {"type": "moment", "member": "AB", "at": 1, "direction": "x", "value": 5}
    nodes, held, push = {"A": (0, 0, 0), "B": (5, 0, 0)}, {"A": ALL, "B": ALL[1:]}, on_node("B", fx=-2e6)
    assert "twisted" in refused(PATH, frame(nodes, {"AB": ends}, held, [twist], analysis=analysis))["detail"]
    assert result(frame(nodes, {"AB": ends}, held, [push], analysis=analysis))["members"]["AB"]["N"][0] == approx(-2e6)


def test_a_stray_node_is_warned_of_and_its_load_is_not_dropped():
    answer = post(PATH, frame(SPAN, ["AB"], {"A": CLAMPED}))
    assert (warning_codes(answer), list(answer["results"]["L"]["displacements"])) == ({"loose-parts"}, ["A", "B"])
    assert "no member reaches" in refused(PATH, frame(SPAN, ["AB"], {"A": CLAMPED}, [on_node("C", fz=-1)]))["detail"]


@pytest.mark.parametrize(
    ("request_", "codes"),
    [
        (
            frame(SPAN | {"b": (3, 1e-5)}, ["AB", "bC"], {"A": CLAMPED, "C": CLAMPED}),
            {"coincident-nodes", "loose-parts"},
        ),
        (frame(SPAN | {"D": (3, 2)}, ["AC", "BD", "CD"], {"A": CLAMPED}), {"node-on-member"}),
        (frame(SPAN, ["AB", "BA", "BC"], {"A": CLAMPED}), {"doubled-members"}),
        (frame(SPAN, ["AB", "BC"], {"A": CLAMPED}, [on_node("C", fz=-1e6)]), {"large-displacements"}),
        (frame(SPAN, ["AB", "BC"], dict.fromkeys("ABC", CLAMPED), [on_member("BC", -1e8)]), {"large-displacements"}),
        (frame(SPAN, {"AB": BAR, "BC": {}}, {"A": PINNED, "C": CLAMPED}, [on_member("AB", -1)]), {"load-across-bar"}),
        (frame(SPAN, ["AB", "BC"], {"A": CLAMPED}, [on_member("AB", 1, "X", projected=True)]), {"field-unused"}),
        (frame(SPAN, ["AB", "BC"], {"A": CLAMPED}, [on_member("AB", 1, end=3.002)]), {"position-moved"}),
        (frame(SPAN, {"AB": {"section": "L100x100x10"}, "BC": {}}, {"A": CLAMPED}), {"unsymmetric-bending"}),
        (frame(BAY, ["AB", "BC", "DC", "AC", "DB"], {"A": PINNED, "D": ROLLER}, [on_node("B", fx=1e4)]), set()),
    ],
)
def test_warnings(request_, codes):
    assert warning_codes(post(PATH, request_)) == codes


def test_nodes_on_a_long_member_are_found_among_many():
    request = frame({"A": (0, 0), "B": (100, 0)}, ["AB"], {"A": CLAMPED})
    request["nodes"] += [{"id": index, "x": index / 3, "z": 0.0 if index == 77 else 0.5} for index in range(1, 300)]
    messages = [
        warning["message"] for warning in post(PATH, request)["warnings"] if warning["code"] == "node-on-member"
    ]
    assert "it: '77' on 'AB'." in messages[0]


@pytest.mark.parametrize(
    ("top", "section", "direction", "warned"),
    [
        ((0, 0.005, 4), "IPE300", "Y", True),
        ((0.005, -0.005, 4), "IPE300", "Y", True),
        ((-0.005, 0, 4), "IPE300", "z", True),
        ((-0.005, 0, 4), "IPE300", "Y", False),
        ((0.005, 0, 4), "IPE300", "z", False),
        ((0, 0.003, 4), "IPE300", "z", False),
        ((0, 1, 4), "IPE300", "z", False),
        ((0, 0.005, 4), {"type": "circle", "d": 0.2}, "Y", False),
    ],
)
def test_a_slight_lean_is_warned_of_where_it_turns_a_section_or_a_load(top, section, direction, warned):
    request = frame(
        {"A": (0, 0, 0), "B": top}, {"AB": {"section": section}}, {"A": ALL}, [on_member("AB", 100, direction)]
    )
    assert warning_codes(post(PATH, request)) == ({"out-of-plumb"} if warned else set())


@pytest.mark.parametrize(
    ("section", "load", "dimensions", "warned"),
    [
        ("IPE300", {"fz": -1e4, "fx": -100}, 3, True),
        ("IPE300", {"fz": -1e4}, 3, True),
        ("IPE300", {"fy": -1e3, "fx": -1e4}, 3, False),
        ({"type": "tube", "d": 0.2, "t": 0.01}, {"fz": -1e4, "fx": -100}, 3, False),
        (SECTION | {"It": 1e-9}, {"fx": -1e3}, 3, True),
        ("IPE300", {"fz": -1e3, "fx": -100}, 2, False),
        ("IPE300", {"fz": -5e4, "fx": -100}, 2, True),
    ],
)
def test_a_buckling_factor_says_so_where_a_beam_may_twist_first(section, load, dimensions, warned):
    request = frame({"A": (0, 0, 0), "B": (4, 0, 0)}, {"AB": {"section": section}}, {"A": ALL}, [on_node("B", **load)])
    answer = post(PATH, request | {"buckling_modes": 1, "dimensions": dimensions})
    assert ("torsional-buckling-left-out" in warning_codes(answer)) == warned
