import numpy as np
import pytest

from tragwerk.codes.load_factor import greatest_factor

SIZES = 10.0 ** np.arange(-5, 6)


@pytest.mark.parametrize(
    ("utilization", "root"),
    [
        (lambda x: 0.25 + x, 0.75),
        (lambda x: 0.19 + x**2, 0.9),
        (lambda x: np.sqrt(x / 3), 3.0),
        (lambda x: np.maximum(0.9, x / 7), 7.0),
        (lambda x: np.abs(0.8 - x), 1.8),
        (lambda x: np.where(x < 0.3, x, np.inf), 0.3),
        (lambda x: np.where(x < 0.3, 0.1, np.nan), 0.3),
        (lambda x: np.where(x < 2, x / np.maximum(2 - x, 1e-300), np.inf), 1.0),
    ],
)
def test_the_factor_passes_and_is_within_the_tolerance_of_the_root(utilization, root):
    found = greatest_factor(lambda factor: utilization(factor / SIZES), np.ones(len(SIZES)))
    assert found == pytest.approx(root * SIZES, rel=1.1e-6)
    assert (utilization(found / SIZES) <= 1 + 1e-9).all()


def test_a_load_that_never_passes_has_zero_and_one_that_never_fails_infinity():
    dead, live = np.array([1.2, 0.5, 1.5, 0.5]), np.array([1.0, 0.0, -1.0, 1.0])
    found = greatest_factor(lambda factor: np.abs(dead + live * factor), np.ones(4))
    assert found == pytest.approx([0.0, np.inf, 2.5, 0.5], rel=1e-5)


def test_a_linear_utilization_takes_four_calls():
    calls = []
    greatest_factor(lambda factor: calls.append(factor) or 0.4 + factor * np.array([0.1, 5.0]), np.ones(2), 1e-3)
    assert len(calls) == 4
