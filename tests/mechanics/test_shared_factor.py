"""Second order on one factor, held to the general path, which subdivides and solves each load case by itself."""

import json

import numpy as np
import pytest

from tests.frames.models import FORCES, PATH, PINNED, assert_same, frame, on_node, random_frame
from tragwerk.calculations import CALCULATIONS
from tragwerk.frames.translation import translate
from tragwerk.mechanics import nonlinear, polynomials
from tragwerk.mechanics.buckling import buckling_modes
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.nonlinear import first_order, second_order, solve_cases
from tragwerk.mechanics.shared_factor import solve_together
from tragwerk.mechanics.structure import Structure
from tragwerk.wire.context import Context


def built(request):
    translation = translate(CALCULATIONS[PATH].decode(json.dumps(request).encode()), Context())
    return Structure(translation.frame.model), translation.loads


def loaded_to(structure, loads, shares):
    """One load case for each share of the buckling load, of the loads themselves or, if negative, of their reverse."""
    never = np.full(structure.model.member_count, np.inf)
    critical = {
        sign: buckling_modes(first_order(structure, loads.take([0], sign)), 1, never)[0].factor for sign in (1, -1)
    }
    return loads.take([0] * len(shares), np.array([share * critical[np.sign(share)] for share in shares]))


def mixed_frame(seed, dimensions, **fields):
    """Hinges, bars, axial and torsional releases, springs and every kind of load, but little bending."""
    request = random_frame(seed, dimensions) | fields
    for member in request["members"]:
        if "vz" in member.get("release_end", ()):
            member["release_end"] = ["t"]
    for member in request["members"][:6]:
        request["load_cases"][0]["loads"].append({"type": "temperature", "member": member["id"], "uniform": 300})
    return request


def assert_same_solution(found, case, expected, tolerance):
    assert_same(found.displacements[case], expected.displacements[0], tolerance)
    assert_same(found.reactions[case], expected.reactions[0], tolerance)
    members = np.arange(found.model.member_count)[:, None]
    x = found.model.lengths[:, None] * np.linspace(0, 1, 7)
    for read in (lambda s: [s.force(name) for name in FORCES], lambda s: [s.local_displacement(k) for k in (0, 1, 2)]):
        assert_same(
            [d[case].at(members, x) for d in read(found)], [d[0].at(members, x) for d in read(expected)], tolerance
        )


@pytest.mark.parametrize("shear", [False, True])
@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_all_cases_on_one_factor_agree_with_each_by_itself(seed, dimensions, shear):
    structure, loads = built(mixed_frame(seed, dimensions, shear_deformation=shear))
    loads = loaded_to(structure, loads, [0.01, 0.15, -0.1])
    together = solve_together(structure, structure.solve(loads))
    assert together.solved.all()
    for case in range(3):
        alone = second_order(first_order(structure, loads.take([case]))).solution
        assert_same_solution(together.solution, case, alone, 1e-7)


def portal(**girder):
    nodes = {"A": (0, 0), "B": (0, 5), "C": (8, 5), "D": (8, 0)}
    loads = [on_node("B", fz=-1e5, fx=100), on_node("C", fz=-1e5)]
    return frame(nodes, {"AB": {}, "BC": girder, "DC": {}}, {"A": PINNED, "D": PINNED}, loads)


def test_a_case_past_buckling_is_left_to_the_general_path_and_spoils_no_other():
    structure, loads = built(portal())
    critical = buckling_modes(first_order(structure, loads), 1, np.full(3, np.inf))[0].factor
    loads = loads.take([0] * 4, critical * np.array([0.5, 1.02, 0.97, 30]))
    together = solve_together(structure, structure.solve(loads))
    assert together.solved.tolist() == [True, False, True, False]
    assert_same_solution(together.solution, 2, second_order(first_order(structure, loads.take([2]))).solution, 1e-6)
    with pytest.raises(Unstable) as caught:
        list(solve_cases(structure, loads, deflected=True))
    assert caught.value.case == 1


@pytest.mark.parametrize(("share", "stands"), [(0.98, True), (1.02, False)])
@pytest.mark.parametrize(("hinges", "kl"), [(["start", "end"], np.pi), (["end"], 4.4934)])
def test_a_hinged_member_that_buckles_between_held_nodes_is_not_taken_for_stable(hinges, kl, share, stands):
    member = {f"release_{end}": ["my"] for end in hinges}
    held = {"A": ["ux", "uz", "ry"], "B": ["ux", "ry"]}
    structure, loads = built(frame({"A": (0, 0), "B": (0, 9)}, {"AB": member}, held, [on_node("B", fz=-1)]))
    loads = loads.take([0], share * structure.model.EIy[0] * (kl / 9) ** 2)
    assert solve_together(structure, structure.solve(loads)).solved[0] == stands


@pytest.mark.parametrize("general", [False, True])
def test_a_shallow_truss_flattens_and_snaps_through_as_von_mises_found(general, monkeypatch):
    """P = EA θ³ x (1 − x) (2 − x) for the apex's sag x times the rise, which is greatest at 0.385 EA θ³."""
    if general:
        monkeypatch.setattr(nonlinear, "solve_together", lambda *_: None)
    bars, slope = {"AB": {"type": "truss"}, "BC": {"type": "truss"}}, 0.02
    nodes = {"A": (0, 0), "B": (5, 5 * (slope + 0.005)), "C": (10, 0)}
    structure, loads = built(frame(nodes, bars, {"A": PINNED, "C": PINNED}, [on_node("B", fz=-1)]))
    unit, bow = structure.model.EA[0] * slope**3, np.array([[[-0.005], [0.005]]])
    ((_, solution),) = solve_cases(structure, loads.take([0], unit * 0.3 * 0.7 * 1.7), deflected=True, bow=bow)
    assert -solution.displacements[0, 1, 2] == pytest.approx(0.3 * 5 * slope, rel=5e-3)
    for share in (0.4, 0.6, 1.2, 3):
        with pytest.raises(Unstable):
            list(solve_cases(structure, loads.take([0], unit * share), deflected=True, bow=bow))


def test_many_polynomials_have_the_roots_from_which_they_were_made():
    roots = np.random.default_rng(0).uniform(-1, 2, (300, 5))
    found = polynomials.unit_roots(np.array([np.poly(row)[::-1] for row in roots]).T)
    for row, column in zip(roots, found.T, strict=True):
        assert np.sort(column[column > 0]) == pytest.approx(np.sort(row[(row > 0) & (row < 1)]), abs=1e-7)
