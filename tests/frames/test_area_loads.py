"""An area load reaches the members with its resultant where it was."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import Delaunay
from scipy.spatial.transform import Rotation

from tests.frames.models import ALL, PATH, coordinates, frame, result
from tests.support import post, refused, warning_codes


def floor(points, pairs, load, turn=None, offsets=None):
    """Members between clamped nodes in a level plane, which `turn` tilts."""
    turn, names = turn or Rotation.identity(), [chr(ord("a") + index) for index in range(len(points))]
    nodes = dict(zip(names, turn.apply(np.pad(np.array(points, dtype=float), ((0, 0), (0, 1)))).tolist(), strict=True))
    members = {names[first] + names[second]: dict(offsets() if offsets else {}) for first, second in pairs}
    return frame(nodes, members, dict.fromkeys(names, ALL), [{"type": "area", "direction": "Z", "value": -1e3, **load}])


def assert_balanced(request, corners):
    """The reactions against the polygon's area and centroid, by triangles from its first corner."""
    doubled = np.cross(corners[1:-1] - corners[0], corners[2:] - corners[0])
    areas = doubled @ (doubled.sum(axis=0) / np.linalg.norm(doubled.sum(axis=0))) / 2
    force = np.array([0, 0, 1e3 * areas.sum()])
    centroid = areas @ (corners[0] + corners[1:-1] + corners[2:]) / (3 * areas.sum())
    points, reactions = coordinates(request), result(request)["reactions"]
    values = {node: np.array(list(reaction.values())) for node, reaction in reactions.items()}
    assert sum(six[:3] for six in values.values()) == approx(force, abs=1e-8 * force[2])
    moment = sum(six[3:] + np.cross(points[node] - centroid, six[:3]) for node, six in values.items())
    assert moment == approx([0, 0, 0], abs=1e-7 * force[2])


@pytest.mark.parametrize("seed", range(6))
def test_a_concave_polygon_on_skew_joists_keeps_its_resultant(seed):
    rng = np.random.default_rng(seed)
    points = [(2.0 * joist + rng.uniform(-0.7, 0.7), y + rng.uniform(-0.4, 0.4)) for joist in range(5) for y in (-6, 6)]
    angles, turn = np.linspace(0, 2 * np.pi, 8)[:-1], Rotation.from_rotvec(rng.uniform(-0.5, 0.5, 3))
    corners = turn.apply([4, 0, 0] + rng.uniform(1.5, 4.8, (7, 1)) * np.c_[np.cos(angles), np.sin(angles), 0 * angles])
    load = {"corners": corners.tolist(), "span": turn.apply([1, 0.03, 0.4]).tolist()}

    def offsets():
        return {name: rng.uniform(-0.3, 0.3, 3).tolist() for name in ("offset_start", "offset_end")}

    assert_balanced(
        floor(points, [(2 * j, 2 * j + 1) for j in range(5)], load, turn, offsets if seed % 2 else None), corners
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_slab_on_a_random_grid_of_triangles_keeps_its_resultant(seed):
    rng = np.random.default_rng(seed)
    points = np.vstack([[(0, 0), (9, 0), (10, 7), (-1, 6)], rng.uniform(1, 5.5, (5, 2)) * [1.4, 1]])
    pairs = {
        tuple(sorted(pair)) for a, b, c in Delaunay(points).simplices.tolist() for pair in ((a, b), (b, c), (c, a))
    }

    def offsets():
        return {name: rng.uniform(-0.05, 0.05, 3).tolist() for name in ("offset_start", "offset_end")}

    turn = Rotation.from_rotvec(rng.uniform(-0.5, 0.5, 3))
    request = floor(points, sorted(pairs), {"corners": list("abcd")}, turn, offsets if seed % 2 else None)
    assert_balanced(request, np.array([coordinates(request)[name] for name in "abcd"]))


RECTANGLE, EDGES = [(0, 0), (6, 0), (6, 4), (0, 4)], [(0, 1), (1, 2), (2, 3), (3, 0)]


def carried(request):
    return {name: member["Vz"][0] - member["Vz"][-1] for name, member in result(request)["members"].items()}


def test_members_that_cross_or_end_on_others_cut_the_slab_where_they_meet():
    """Four panels of 3 by 2 m: a long side takes 2 m², and a short one 1 m²."""
    request = floor([*RECTANGLE, (3, 0), (3, 4), (0, 2), (6, 2)], [*EDGES, (4, 5), (6, 7)], {"corners": list("abcd")})
    assert carried(request) == approx({"ab": 4e3, "cd": 4e3, "bc": 2e3, "da": 2e3, "ef": 4e3, "gh": 8e3})


def test_corners_that_were_rounded_still_find_their_carriers():
    corners = [[0, -0.001, 0], [6, -0.001, 0.002], [6, 4.001, 0], [0, 4.001, 0]]
    for more in ({}, {"span": [1, 0, 0]}):
        assert sum(carried(floor(RECTANGLE, EDGES, {"corners": corners, **more})).values()) == approx(6 * 4002)


def test_a_joist_that_runs_askew_takes_what_the_lever_rule_gives_at_each_point():
    """The strip from x = 0 to 2 lies between joists at x = 0 and x = 3 + y, so the second takes 2 / (3 + y)."""
    load = {"corners": [[0, 0, 0], [2, 0, 0], [2, 4, 0], [0, 4, 0]], "span": [1, 0, 0]}
    found = carried(floor([(0, 0), (0, 4), (3, 0), (7, 4)], [(0, 1), (2, 3)], load))
    assert found["cd"] == approx(2e3 * np.log(7 / 3), rel=1e-5)


@pytest.mark.parametrize(
    ("points", "pairs", "load", "words"),
    [
        ([(3, 0), (3, 2)], [(4, 5)], {}, "convex"),
        ([(2, 1), (4, 1), (3, 3)], [(4, 5), (5, 6), (6, 4)], {}, "convex"),
        ([], [], {"corners": [[0, 0, 0], [6, 4, 0], [6, 0, 0], [0, 3, 0]]}, "crosses"),
        ([], [], {"corners": ["a", "b", "c", [0, 4, 0.1]]}, "one plane"),
        ([], [], {"corners": ["a", "b", [3, 0, 0]]}, "no area"),
        ([], [], {"span": [0, 0, 1]}, "direction"),
        ([], [], {"corners": ["a", "b", "z"]}, "no node"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_area_that_the_rules_do_not_fit_is_refused(points, pairs, load, words):
    problem = refused(PATH, floor(RECTANGLE + points, EDGES + pairs, {"corners": list("abcd")} | load))
    assert problem["errors"][0]["pointer"].startswith("/load_cases/0/loads/0")
    assert words in problem["detail"]


@pytest.mark.parametrize(("height", "is_missed"), [(0.002, False), (0.02, True), (0.2, False)])
def test_a_joist_that_just_misses_the_plane_is_warned_of(height, is_missed):
    nodes = {"A": (0, 0, 0), "B": (6, 0, 0), "C": (6, 4, 0), "D": (0, 4, 0), "E": (0, 2, height), "F": (6, 2, height)}
    deck = {"type": "area", "corners": list("ABCD"), "direction": "Z", "value": -1, "span": [0, 1, 0]}
    answer = post(PATH, frame(nodes, ["AB", "CD", "EF"], dict.fromkeys(nodes, ALL), [deck]))
    assert ("carrier-off-plane" in warning_codes(answer)) == is_missed
