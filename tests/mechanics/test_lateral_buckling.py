import numpy as np
import pytest

from tests.mechanics.thin_walled import buckling_factor
from tragwerk.mechanics.lateral_buckling import ForkedBeam

CANTILEVER = ForkedBeam(np.array([0.0, 1.0]), np.array([False, True]), np.array([True, False]), np.zeros(0))


def of_cantilever(moment, shear, EIw=0.0, height=0.0):
    x = CANTILEVER.x
    return CANTILEVER.load_factors(moment(x) + 0 * x, shear(x) + 0 * x, 1.0, 1.0, EIw, height)


def test_a_narrow_cantilever_buckles_at_prandtls_loads():
    assert of_cantilever(lambda x: x - 1, lambda x: 1) == pytest.approx(4.013, rel=0.01)
    assert of_cantilever(lambda x: -((1 - x) ** 2) / 2, lambda x: 1 - x) == pytest.approx(12.85, rel=0.01)
    assert of_cantilever(lambda x: 1, lambda x: 0) == pytest.approx(np.pi / 2, rel=0.01)


def test_a_beam_between_forks_buckles_at_the_classical_moment():
    beam = ForkedBeam(np.array([2.0, 7.0]), np.zeros(2, bool), np.zeros(2, bool), np.zeros(0))
    found = beam.load_factors(np.ones_like(beam.x), 0 * beam.x, 3.0, 2.0, 11.0, 0.4)
    assert found == pytest.approx(np.pi / 5 * np.sqrt(3 * (2 + 11 * np.pi**2 / 25)), rel=1e-3)


def test_without_a_moment_nothing_buckles():
    assert of_cantilever(lambda x: 0, lambda x: 0, 1.0, 0.3) == np.inf


@pytest.mark.parametrize("seed", range(16))
def test_a_beam_with_free_ends_buckles_as_finite_differences_say(seed):
    rng = np.random.default_rng(seed)
    length, grid = 6.0, np.arange(1, 12) * 0.5
    supports = [0.0] if seed % 2 else sorted(rng.choice([0.0, *grid], 2, replace=False))
    forks = sorted({*supports, *rng.choice(grid, rng.integers(3))})
    built_in = supports if seed % 2 else []
    points, q = [(at, rng.uniform(-0.5, 1)) for at in (length, *rng.choice(grid, 2))], rng.uniform(-0.2, 0.5)
    forces = list(points)
    if not built_in:
        a, b = supports
        forces.append((b, -(sum(P * (at - a) for at, P in points) + q * length * (length / 2 - a)) / (b - a)))
        forces.append((a, -sum(P for _, P in forces) - q * length))

    def moment(x):
        return -sum(P * np.maximum(at - x, 0) for at, P in forces) - q * (length - x) ** 2 / 2

    bounds = np.array(sorted({0.0, *forks, length}))
    beam = ForkedBeam(bounds, ~np.isin(bounds, forks), np.isin(bounds, built_in), np.array([at for at, _ in points]))
    shear = sum(P * (at > beam.x) for at, P in forces) + q * (length - beam.x)
    warping = 10 ** rng.uniform(-0.7, 0.7)
    figures = (20.0, 1.0, warping**2, rng.choice([-1, 0, 1]) * warping / np.sqrt(20))
    expected = buckling_factor(length, forks, built_in, moment, points, q, *figures)
    assert beam.load_factors(moment(beam.x), shear, *figures) == pytest.approx(expected, rel=0.015)

    mirrored = ForkedBeam(-bounds[::-1], ~np.isin(bounds, forks)[::-1], np.isin(bounds, built_in)[::-1], -grid)
    shear = sum(P * (at > -mirrored.x) for at, P in forces) + q * (length + mirrored.x)
    assert mirrored.load_factors(moment(-mirrored.x), -shear, *figures) == pytest.approx(expected, rel=0.015)
