"""Roots and extremes of a few polynomials, in plain Python, where NumPy's calls would cost more than the arithmetic.

Terms are in ascending powers, up to the fifth. Tests hold this to `polynomials` and `piecewise`.
"""

from collections.abc import Sequence
from math import copysign, sqrt

MOST_TERMS = 6
_MOST_STEPS = 60
_LAST_STEP = 1e-9
"""After a step of Newton's method as small as this, the error is its square."""


def unit_roots(a: float, b: float = 0.0, c: float = 0.0, d: float = 0.0, e: float = 0.0) -> list[float]:
    """The roots of a + b x + … + e x⁴ between 0 and 1, ascending. One without a change of sign may be missed."""
    if not abs(a) < abs(b) + abs(c) + abs(d) + abs(e):
        return []
    if not (d or e):
        return _quadratic_roots(a, b, c)
    roots, low, at_low = [], 0.0, a
    # Between two turning points there is at most one root.
    for high in (*unit_roots(b, 2 * c, 3 * d, 4 * e), 1.0):
        at_high = a + high * (b + high * (c + high * (d + high * e)))
        if (at_low > 0) != (at_high > 0):
            left, right, x = low, high, low + (high - low) * at_low / (at_low - at_high)
            for _ in range(_MOST_STEPS):
                value, slope = a + x * (b + x * (c + x * (d + x * e))), b + x * (2 * c + x * (3 * d + x * 4 * e))
                if not value:
                    break
                left, right = (x, right) if (value > 0) == (at_low > 0) else (left, x)
                last, x = x, x - value / slope if slope else -1.0
                if not left <= x <= right:
                    x = (left + right) / 2
                elif abs(x - last) < _LAST_STEP:
                    break
            if 0 < x < 1:
                roots.append(x)
        low, at_low = high, at_high
    return roots


def _quadratic_roots(a: float, b: float, c: float) -> list[float]:
    if not c:
        return [x] if 0 < (x := -a / b) < 1 else []
    square = b * b - 4 * c * a
    q = -0.5 * (b + copysign(sqrt(square), b)) if square >= 0 else 0.0
    return sorted([x for x in (a / q, q / c) if 0 < x < 1]) if q else []


def extremes(
    pieces: Sequence[Sequence[float]], starts: Sequence[float], lengths: Sequence[float], equal: float
) -> tuple[float, float, float, float]:
    """Along one line: the greatest value and where it first occurs, then the least. Each piece runs from 0 to 1.

    A piece has `MOST_TERMS` terms. Values within the share `equal` of the largest magnitude are equal.
    """
    values, places, near_ends = [], [], []
    for (a, b, c, d, e, f), start, length in zip(pieces, starts, lengths, strict=True):
        at_end = a + (b + (c + (d + (e + f))))
        values.append(a)
        places.append(start)
        for x in unit_roots(b, 2 * c, 3 * d, 4 * e, 5 * f):
            if x > 0.999:
                near_ends.append((len(values), at_end, start + length))
            values.append(a + x * (b + x * (c + x * (d + x * (e + x * f)))))
            places.append(start + x * length)
        values.append(at_end)
        places.append(start + length)
    greatest, least = max(values), min(values)
    tolerance = equal * max(greatest, -least)
    for point, at_end, end in near_ends:
        if abs(values[point] - at_end) <= 1e-4 * tolerance:
            places[point] = end
    max_at = min_at = places[-1]
    for value, place in zip(values, places, strict=True):
        if place < max_at and greatest - value <= tolerance:
            max_at = place
        if place < min_at and value - least <= tolerance:
            min_at = place
    return greatest, max_at, least, min_at
