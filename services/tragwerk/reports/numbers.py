"""Numbers as an engineer writes them: few digits, a true minus, and round-off as 0."""

import math

MINUS = "−"
ROUND_OFF = 1e-9
_THIN_SPACE = "\u202f"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 4, *, scale: float = 0.0, signed: bool = False) -> str:
    """`value` to `digits` significant digits, without trailing zeros; whole numbers below ten million keep all theirs.

    `scale` is the largest magnitude among the values that it stands with: what is only round-off of that is 0.
    """
    if not math.isfinite(value):
        return "–" if math.isnan(value) else f"{MINUS if value < 0 else ''}∞"
    if abs(value) <= ROUND_OFF * abs(scale):
        return "0"
    sign = MINUS if value < 0 else "+" if signed else ""
    # Twelve digits first, so that 2.6749999999999998 and 2.675 round alike.
    size = float(f"{abs(value):.12g}") * (1 + 1e-14)
    mantissa, _, power = f"{min(size, 1e308):.{digits - 1}e}".partition("e")
    exponent = int(power)
    if not -4 <= exponent < 7:
        return f"{sign}{_trimmed(mantissa)}·10{str(exponent).translate(_SUPERSCRIPTS)}"
    grouping = "," if exponent >= 4 else ""
    return sign + _trimmed(f"{size:{grouping}.{max(digits - 1 - exponent, 0)}f}").replace(",", _THIN_SPACE)


def rounded_down(value: float, digits: int = 3) -> str:
    """A positive capacity, which print must not raise."""
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return number(math.floor(value / step * (1 + ROUND_OFF)) * step, digits)


def quantity(value: float, unit: str, digits: int = 4, *, scale: float = 0.0, signed: bool = False) -> str:
    """A number with its unit, which may be empty."""
    return f"{number(value, digits, scale=scale, signed=signed)} {unit}".rstrip()


def utilization(value: float) -> str:
    """Two decimals, and more where two would show a failing check as 1.00."""
    if not math.isfinite(value) or value >= 1000:
        return number(value, 3)
    decimals = 2
    while value > 1 + ROUND_OFF and round(value, decimals) <= 1:
        decimals += 1
    return f"{value:.{decimals}f}"


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def rating_factor(value: float) -> str:
    """With three decimals; one that falls short of 1 never reads as 1."""
    return f"{min(value, 0.999) if value < 1 else value:.3f}" if value < 1000 else number(value)
