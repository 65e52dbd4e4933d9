"""Arrays of numbers, as responses give them."""

from typing import Any, Literal

import numpy as np
from msgspec import field

from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.base import Output
from tragwerk.wire.dimensions import Quantity

Encoding = Literal["base64", "numbers"]


class NumberArray(Output, kw_only=True, omit_defaults=True):
    """Numbers along several axes, with the last index running fastest. It has `bytes` or `values`, by `encoding`."""

    shape: list[int]
    """The length of each axis."""
    packed: bytes | None = field(default=None, name="bytes")
    """The numbers as little-endian float64, in base64. NaN stands for no value."""
    values: list[Quantity | None] | None = None
    """The numbers as one flat list. Null stands for no value."""


def number_array(values: Floats, encoding: Encoding) -> NumberArray:
    if encoding == "base64":
        return NumberArray(shape=list(values.shape), packed=values.astype("<f8", copy=False).tobytes())
    listed: list[Any] = values.ravel().tolist()
    for place in np.flatnonzero(np.isnan(values)).tolist():
        listed[place] = None
    return NumberArray(shape=list(values.shape), values=listed)
