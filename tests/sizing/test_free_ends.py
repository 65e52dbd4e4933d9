"""Lateral-torsional buckling of cantilevers and overhangs, on both sizing routes."""

import numpy as np
import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, point, select, uniform, worst_checks
from tests.mechanics.thin_walled import buckling_factor
from tests.support import post, warning_codes
from tragwerk.catalogue import find_profile

LTB = "lateral-torsional-buckling"
ROOT = {"at": 0, "type": "fixed"}
STEEL = {"code": "EN1993-1-1", "material": "S355"}
TIMBER = {"code": "EN1995-1-1", "material": "GL24h"}


def values(check):
    return {symbol: value["value"] for symbol, value in check["values"].items()}


def selected(given, profile, code=STEEL, restraints=(), **more):
    answer = select(given, profiles=[profile], lateral_restraints=list(restraints), self_weight=False, **code, **more)
    assert "free-end" in warning_codes(answer)
    return answer["selected"]["checks"][LTB]


def designed(given, profile, code=STEEL, cuts=(), **more):
    return worst_checks(design(as_frame(given, cuts=cuts, self_weight=False), profiles=[profile], **code, **more))[LTB]


@pytest.mark.parametrize(
    ("given", "profile", "M_cr"),
    [
        # Kraus, Crisan and Wittor, Stability study of cantilever-beams, 4.3, as the tests of XC quote it.
        (beam(4, [ROOT], uniform(3, "imposed")), "IPE200", 69.93),
        # Thin-walled finite elements and finite differences, which agree.
        (beam(2, [ROOT], point(2, 10, "imposed")), "UB406x140x39", 165.6),
        (beam(2, [ROOT | {"at": 2}], point(0, 10, "imposed")), "UB406x140x39", 165.6),
        (beam(7.5, [0, 6], point(7.5, 10, "imposed")), "UB533x210x82", 419.1),
        (beam(7.5, [1.5, 7.5], point(0, 10, "imposed")), "UB533x210x82", 419.1),
    ],
)
def test_both_routes_find_the_eigenvalue_with_the_load_on_top(given, profile, M_cr):
    for check in (selected(given, profile), designed(given, profile), designed(given, profile, cuts=(0.7,))):
        assert values(check)["M_cr"] == approx(M_cr, rel=0.015)
        assert "eigenvalue" in check["clause"]


@pytest.mark.parametrize(("height", "side"), [("top", 1), ("shear-centre", 0), ("bottom", -1)])
@pytest.mark.parametrize("force", [8, -8])
@pytest.mark.parametrize("restraints", [[], [1.5]])
def test_a_cantilever_buckles_as_finite_differences_say(height, side, force, restraints):
    s, given = find_profile("IPE300"), beam(3, [ROOT], point(3, force, "wind"))
    stiffness = 210e9 * s.Iz, 81e9 * s.It, 210e9 * s.Iw
    P = 1e3 * force
    factor = buckling_factor(3, [0, *restraints], [0], lambda x: P * (x - 3), [(3, P)], 0, *stiffness, side * 0.15, 60)
    holding = {"lateral_restraints": [{"at": restraints}]} if restraints else {}
    for check in (
        selected(given, "IPE300", restraints=restraints, load_height=height),
        designed(given, "IPE300", load_height=height, **holding),
    ):
        assert values(check)["M_cr"] == approx(factor * 24, rel=0.015)


def test_a_loaded_back_span_is_checked_with_the_whole_beams_load_factor():
    s, given = find_profile("IPE300"), beam(8, [1, 7], uniform(4, "permanent"))
    stiffness = 210e9 * s.Iz, 81e9 * s.It, 210e9 * s.Iw

    def moment(x):
        return 1e3 * (-2 * x**2 + 16 * (np.maximum(x - 1, 0) + np.maximum(x - 7, 0)))

    factor = buckling_factor(8, [1, 7], [], moment, [], 4e3, *stiffness, 0.15, 80)
    for check in (selected(given, "IPE300"), designed(given, "IPE300")):
        assert values(check)["M_cr"] == approx(factor * 16, rel=0.015)


def test_a_fixed_support_that_is_not_the_root_is_a_fork():
    fixed = selected(beam(7.5, [ROOT, 6], point(7.5, 10, "imposed")), "IPE300")
    s = find_profile("IPE300")

    def moment(x):
        return np.where(x < 6, 0.75 - 0.375 * x, x - 7.5)

    factor = buckling_factor(7.5, [0, 6], [], moment, [(7.5, 1)], 0, 210e9 * s.Iz, 81e9 * s.It, 210e9 * s.Iw, 0.15, 75)
    assert values(fixed)["M_cr"] == approx(factor * 1.5e-3, rel=0.015)


def test_many_restraints_cut_the_beam_without_raising_its_critical_moment():
    s, given, forks = find_profile("IPE200"), beam(14, [0, 12], point(14, 2, "imposed")), list(range(1, 12))
    stiffness = 210e9 * s.Iz, 81e9 * s.It, 210e9 * s.Iw

    def moment(x):
        return np.where(x < 12, -x / 6, x - 14)

    exact = 2e-3 * buckling_factor(14, [0, *forks, 12], [], moment, [(14, 1)], 0, *stiffness, 0.1, 140)
    assert 0.98 < values(selected(given, "IPE200", restraints=forks))["M_cr"] / exact < 1.01


@pytest.mark.parametrize("sign", [1, -1])
def test_a_post_has_no_top_face_so_its_load_harms_either_way(sign):
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "z": 2}],
        "members": [{"id": "post", "start": "A", "end": "B", "section": "UB406x140x39"}],
        "supports": [{"node": "A", "fix": ["ux", "uz", "ry"]}],
        "load_cases": [{"id": "W", "action": "wind", "loads": [{"type": "node", "node": "B", "fx": 10 * sign}]}],
    }
    answer = post("/v1/frames/design", STEEL | {"model": model, "groups": [], "self_weight": False})
    assert values(answer["members"]["post"]["checks"][LTB])["M_cr"] == approx(165.6, rel=0.015)


def test_a_given_length_or_moment_factor_keeps_the_closed_form():
    given = beam(2, [ROOT], point(2, 10, "imposed"))
    assert values(designed(given, "IPE300", unbraced_length=5))["L"] == 5
    assert [values(designed(given, "IPE300", moment_factor=1.3))[name] for name in ("L", "C1")] == [4, 1.3]


@pytest.mark.parametrize(
    ("given", "share"),
    [
        (beam(4, [ROOT], uniform(3, "imposed")), 0.5),
        (beam(4, [ROOT], point(4, 3, "imposed")), 0.8),
        (beam(4, [ROOT | {"at": 4}], point(0, 3, "imposed")), 0.8),
    ],
)
@pytest.mark.parametrize(("height", "depths"), [("top", 2), ("shear-centre", 0)])
def test_a_timber_cantilever_has_the_effective_length_of_table_6_1(given, share, height, depths):
    plank = {"type": "rectangle", "b": 80, "h": 480}
    for route in (selected, designed):
        assert values(route(given, plank, TIMBER, load_height=height))["l_ef"] == approx(4 * share + 0.48 * depths)


@pytest.mark.parametrize("overhang", [1e-4, 1e-2])
def test_a_vanishing_overhang_leaves_the_critical_moment_of_the_span(overhang):
    load = uniform(3, "permanent")
    span = select(beam(6, [0, 6], load), profiles=["IPE300"], self_weight=False, **STEEL)["selected"]["checks"][LTB]
    found = selected(beam(6 + overhang, [0, 6], load), "IPE300", restraints=[6 + overhang / 2])
    assert values(found)["M_cr"] == approx(values(span)["M_cr"], rel=0.03)
