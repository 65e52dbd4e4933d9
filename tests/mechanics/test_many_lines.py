"""The fast path for envelopes gives the lines of reciprocity, and its solves do not grow with the structure."""

from collections import Counter

import numpy as np
import pytest

from tests.benchmarks.scaling import suspension_bridge, vierendeel_girder
from tests.support import post
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.effects import Effect, LoadEffects, deflection, member_force
from tragwerk.mechanics.influence import Path, influence_lines
from tragwerk.mechanics.many_lines import ManyLines
from tragwerk.mechanics.mixed_method import MixedMethod
from tragwerk.mechanics.model import IN_PLANE, RY, UX, UZ, BarModel, Couplings
from tragwerk.mechanics.structure import Structure

PANELS = 12


def ladder(seed, *, rigid, pinned_ends=False):
    """An uneven girder with posts and some diagonals, a hinge, a spring and a taut string."""
    random, count = np.random.default_rng(seed), PANELS + 1
    x = np.tile(random.uniform(2, 4, count).cumsum(), 2)
    z = np.repeat([0.0, 3.0], count) + random.uniform(-0.4, 0.4, 2 * count)
    ends = [(first + i, first + i + 1) for first in (0, count) for i in range(PANELS)]
    ends += [(count + i, i) if i % 2 else (i, count + i) for i in range(count)]
    bars = [(i, count + i + 1) for i in range(0, PANELS, 1 if pinned_ends else 3)]
    members = len(ends) + len(bars)
    fixed, springs = np.zeros((2 * count, 6), dtype=bool), np.zeros((2 * count, 6))
    fixed[0, [UX, UZ, RY]] = fixed[PANELS, UZ] = True
    fixed[PANELS, UX], springs[5, UZ] = pinned_ends, 1e7
    releases = np.zeros((members, 2, 6), dtype=bool)
    releases[3, 1, RY] = True
    return BarModel(
        dimensions=2,
        coordinates=np.column_stack([x, 0 * x, z]),
        ends=np.array(ends + bars),
        fixed=fixed,
        springs=springs,
        EA=np.full(members, np.inf) if rigid else random.uniform(1e8, 1e9, members),
        EIy=random.uniform(1e6, 1e7, members),
        GAz=random.uniform(1e7, 1e8, members),
        pinned=np.arange(members) >= len(ends),
        releases=releases,
        couplings=Couplings(np.array(ends[PANELS : 2 * PANELS]), UZ, np.full(PANELS, 1e5)),
    )


def all_effects(model):
    cuts = [(member, at) for member, length in enumerate(model.lengths) for at in (0.0, length)]
    effects = [member_force(member, name, at) for member, at in cuts for name in ("N", "Vz", "My")]
    effects += [Effect(kind, n, c) for kind in ("reaction", "displacement") for n in (0, 5, PANELS) for c in IN_PLANE]
    stress = [(member_force(2, "N"), 3.0), (member_force(2, "My"), -2.0)]
    return LoadEffects([*([(effect, 1.0)] for effect in effects), stress, [deflection(3), deflection(7, -1)]])


@pytest.mark.parametrize(("seed", "rigid"), [(1, False), (2, False), (3, True)])
def test_unit_loads_give_the_lines_of_reciprocity(seed, rigid):
    model = ladder(seed, rigid=rigid)
    structure, effects, deck = Structure(model), all_effects(model), np.arange(PANELS)
    rows, method = np.arange(len(effects)), MixedMethod.of(structure, effects)
    assert method is not None
    found = ManyLines(structure, effects).lines(deck, rows, of=len(rows))
    expected = influence_lines(structure, effects, Path.direct(deck))
    nodes = Path.direct(deck).positions(model)
    x = np.append(nodes, np.linspace(0, nodes[-1], 50))
    size = np.abs(expected.at(rows[:, None], x)).max(axis=1, keepdims=True) + 1e-30
    for side in ("left", "right"):
        difference = found.at(rows[:, None], x, side) - expected.at(rows[:, None], x, side)
        assert np.abs(difference / size).max() < 1e-7
    on_end_nodes = method.ordinates(np.array([0, PANELS]))
    ends = np.column_stack([expected.at(rows, 0.0, "left"), expected.at(rows, nodes[-1])])
    assert np.abs((on_end_nodes - ends) / size).max() < 1e-7


def test_redundant_rigid_members_and_cuts_within_members_are_left_to_the_stiffness_method():
    model = ladder(4, rigid=True, pinned_ends=True)
    assert MixedMethod.of(Structure(model), all_effects(model)) is None
    assert MixedMethod.of(Structure(ladder(4, rigid=False)), LoadEffects.of([member_force(1, "My", 1.0)])) is None


def test_the_stress_of_a_sum_has_the_line_of_its_terms_though_only_one_is_cut_within_a_member():
    structure, path = Structure(ladder(5, rigid=False)), Path.direct(np.arange(PANELS))
    terms = [(member_force(2, "N"), 3.0), (member_force(2, "My", 0.7), -2.0), (member_force(6, "Vz", 1.1), 0.5)]
    x = np.linspace(0, path.positions(structure.model)[-1], 200)
    apart = influence_lines(structure, LoadEffects.of(effect for effect, _ in terms), path)
    expected = [factor for _, factor in terms] @ apart.at(np.arange(3)[:, None], x)
    assert influence_lines(structure, LoadEffects([terms]), path).at(0, x) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("path", "request_of"),
    [("/v1/bridges/suspension", suspension_bridge), ("/v1/trusses/vierendeel", vierendeel_girder)],
)
def test_an_envelope_s_solves_and_roots_grow_no_faster_than_its_answer(path, request_of, monkeypatch):
    work, solve, roots = Counter(), Structure.solve, polynomials.unit_roots

    def counted_solve(structure, loads):
        work["members solved"] += loads.case_count * structure.model.member_count
        return solve(structure, loads)

    def counted_roots(coefficients):
        work["polynomials solved"] += coefficients[0].size
        return roots(coefficients)

    monkeypatch.setattr(Structure, "solve", counted_solve)
    monkeypatch.setattr(polynomials, "unit_roots", counted_roots)
    post(path, request_of(0, 20))
    small = dict(work)
    work.clear()
    post(path, request_of(0, 100))
    assert len(small) == 2
    assert {name: work[name] / count for name, count in small.items() if work[name] > 6.5 * count} == {}
