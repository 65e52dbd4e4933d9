import numpy as np
import pytest
from scipy.linalg import eigvals

from tragwerk.catalogue import find_profile
from tragwerk.codes import States
from tragwerk.codes import moment_factors as factors
from tragwerk.codes.elastic_buckling import critical_moment
from tragwerk.sections import SectionArrays

X = factors.FRACTIONS
E, G = 210e9, 81e9


def diagram(start, end, uniform, x=X):
    return start * (1 - x) + end * x + uniform * x * (1 - x) / 2


@pytest.mark.parametrize(
    ("moments", "C1"),
    [
        (diagram(1, 1, 0), 1.0),
        (diagram(1, 0, 0), 1.77),
        (diagram(1, -1, 0), 2.55),
        (diagram(0, 0, 8), 1.127),
        (diagram(-1, -1, 12), 2.578),
        (1 - np.abs(2 * X - 1), 1.348),
    ],
)
def test_c1_is_the_tabulated_one(moments, C1):
    assert factors.critical_moment_factors(moments, np.abs(moments).max(), 0.0)[0] == pytest.approx(C1, rel=5e-3)


@pytest.mark.parametrize(
    ("moments", "least", "most"), [(diagram(0, 0, 8), 0.45, 0.46), (1 - np.abs(2 * X - 1), 0.553, 0.630)]
)
def test_c2_is_within_the_tabulated_ones(moments, least, most):
    assert least < factors.critical_moment_factors(moments, 1.0, 1.0)[1] < most
    assert least < -factors.critical_moment_factors(-moments, 1.0, -1.0)[1] < most


def with_point_load(x, start, end, uniform, force, at):
    return diagram(start, end, uniform, x) + force * np.minimum(x * (1 - at), at * (1 - x))


def ritz_critical_factor(section, length, loads, height):
    """The load factor at which the energy of twelve sines, with warping and the load's height, stops being positive."""
    x, waves = (np.arange(400) + 0.5) / 400, np.arange(1, 13) * np.pi
    stiffness = (G * section.It * (waves / length) ** 2 + E * section.Iw * (waves / length) ** 4) / 2
    *_, uniform, force, at = loads
    shapes, under = np.sin(np.outer(waves, x)) / np.sqrt(stiffness)[:, None], np.sin(waves * at) / np.sqrt(stiffness)
    bending = (shapes * with_point_load(x, *loads) ** 2) @ shapes.T / (400 * E * section.Iz)
    lever = (np.diag(uniform / 2 / stiffness) + force * np.outer(under, under)) * height / length**2
    return 1 / eigvals(np.block([[lever, bending], [np.eye(12), np.zeros((12, 12))]])).real.max()


def found_over_exact(name, length, loads, height):
    section = find_profile(name)
    peak = np.abs(with_point_load(np.append(np.linspace(0, 1, 999), loads[-1]), *loads)).max()
    C1, C2 = factors.critical_moment_factors(with_point_load(X, *loads), peak, height)
    states = States(unbraced_length=length, C1=C1, C2=C2, load_height=height)
    found = critical_moment(SectionArrays.of([section]), states, E, G)["M_cr"][0]
    return found / (peak * ritz_critical_factor(section, length, loads, height * section.h / 2))


@pytest.mark.parametrize("height", [1.0, 0.0, -1.0])
@pytest.mark.parametrize(("uniform", "force"), [(12, 0), (0, 8), (-12, 0), (0, -8)])
def test_the_critical_moment_follows_a_full_eigenvalue_analysis(uniform, force, height):
    rng = np.random.default_rng(1)
    ratios = []
    for _ in range(100):
        ends, share = rng.uniform(-1, 0.6, 2) * np.sign(uniform + force), rng.uniform()
        loads = (*ends, share * uniform, share * force, rng.uniform(0.1, 0.9))
        name = rng.choice(["IPE160", "IPE300", "HEA200", "HEB300", "IPE600"])
        ratios.append(found_over_exact(name, rng.uniform(2, 12), loads, height))
    assert max(ratios) < 1.03
    assert np.percentile(ratios, 5) > 0.7
    assert np.median(ratios) > 0.94


def test_a_point_load_on_top_near_a_hogging_support_is_not_overrated():
    assert 0.7 < found_over_exact("IPE600", 3.7, (-0.83, -0.84, 0, 5.28, 0.71), 1.0) < 1


def test_a_c1_beyond_the_tables_is_used():
    assert found_over_exact("IPE300", 10, (-1, 0, 6.5, 0, 0.5), 0.0) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize(
    ("moments", "Cm"),
    [
        (diagram(1, 0.5, 0), 0.8),
        (diagram(-0.8, 1, 0), 0.4),
        (diagram(0, 0, 8), 0.95),
        (diagram(-100, -100, 8 * 298.8), 0.925),
        (diagram(-1, -1, 12), 0.1 + 0.8 * 0.5),
    ],
)
def test_cm_follows_table_b3(moments, Cm):
    assert factors.equivalent_moment_factor(moments) == pytest.approx(Cm, abs=1e-3)


def test_cb_of_a_uniform_load_and_of_its_middle_third():
    middle = diagram(0, 0, 8, (1 + X) / 3)
    assert factors.aisc_cb(np.array([diagram(0, 0, 8), middle]), np.ones(2)) == pytest.approx([1.136, 1.0135], abs=1e-3)
