"""The size and direction of a load, as all sheets of loads state them."""

import numpy as np

from tragwerk.exchange.saf.units import Measure
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.mechanics.arrays import Floats

_AXES = {prefix + name: axis for axis, name in enumerate("xyz") for prefix in ("", "m")}


def stated_vector(row: Row, suffix: str, measure: Measure, column: str = "Value") -> Floats:
    """A force, moment or intensity, in the row's own coordinate system."""
    if key(row.text("Direction")) != "vector":
        return np.roll([row.number(f"{column}{suffix}", measure), 0, 0], row.choice("Direction", _AXES))
    values = row.numbers(f"Vector{suffix}", measure)
    if len(values) != 3:
        raise row.fault(f"Vector{suffix}", "Three numbers are needed here, as (X;Y;Z).")
    return np.array(values)


def line_values(row: Row, measure: Measure) -> tuple[Floats, Floats]:
    """A line load's first and last intensity."""
    varies = row.choice("Distribution", {"uniform": False, "trapez": True, "trapezoidal": True}, "Uniform")
    first = stated_vector(row, " 1", measure)
    return first, stated_vector(row, " 2", measure) if varies else first


def is_projected(row: Row) -> bool:
    return row.choice("Location", {"length": False, "projection": True}, "Length")
