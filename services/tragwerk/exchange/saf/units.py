"""The units of a workbook's columns."""

import math
from typing import NamedTuple

from tragwerk.wire.units import GRAVITY, IN_SI

_DEGREE = math.pi / 180
_LENGTHS = {name: IN_SI[name] for name in ("m", "cm", "mm", "ft", "in")} | {"inch": IN_SI["in"]}
_FORCES = {name.lower(): IN_SI[name] for name in ("N", "kN", "MN", "kip", "lbf")}
_MOMENTS = {force + length: _FORCES[force] * _LENGTHS[length] for force in _FORCES for length in _LENGTHS}
_ANGLES = {"deg": _DEGREE, "°": _DEGREE, "rad": 1.0, "mrad": 1e-3}
_KELVINS = {"°c": 1.0, "c": 1.0, "k": 1.0, "°f": 5 / 9, "f": 5 / 9}


class Measure(NamedTuple):
    """The unit that each system prescribes, and the size in SI of those that a header may state."""

    metric: str
    imperial: str
    sizes: dict[str, float]


def _per(above: dict[str, float], below: dict[str, float]) -> dict[str, float]:
    return {f"{top}/{bottom}": above[top] / below[bottom] for top in above for bottom in below}


def _power(power: int) -> dict[str, float]:
    return {f"{name}{power}": size**power for name, size in _LENGTHS.items()}


LENGTH = Measure("m", "ft", _LENGTHS)
SIZE = Measure("mm", "in", _LENGTHS)
AREA = Measure("m2", "ft2", _power(2))
INERTIA = Measure("m4", "ft4", _power(4))
ANGLE = Measure("deg", "deg", _ANGLES)
ROTATION = Measure("mrad", "deg", _ANGLES)
FORCE = Measure("kn", "kip", _FORCES)
MOMENT = Measure("knm", "kipft", _MOMENTS)
LINE_LOAD = Measure("kn/m", "kip/ft", _per(_FORCES, _LENGTHS))
LINE_MOMENT = Measure("knm/m", "kipft/ft", _per(_MOMENTS, _LENGTHS))
PRESSURE = Measure("kn/m2", "kip/ft2", _per(_FORCES, _power(2)) | {"kpa": 1e3})
SPRING = Measure("mn/m", "kip/ft", _per(_FORCES, _LENGTHS))
ROTATIONAL_SPRING = Measure("mnm/rad", "kipft/deg", _per(_MOMENTS, _ANGLES))
STRESS = Measure("mpa", "ksi", {name.lower(): IN_SI[name] for name in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi")})
WEIGHT = Measure("kg/m3", "lb/ft3", _per({"kg": GRAVITY, "t": 1e3 * GRAVITY, "lb": IN_SI["lbf"]}, _power(3)))
TEMPERATURE = Measure("°c", "°f", _KELVINS)
EXPANSION = Measure("1/k", "1/°f", _per({"1": 1.0}, _KELVINS))
