"""The size in SI of a file's units. Exporters declare few of them, and some wrongly."""

import math
from typing import Any, NamedTuple

from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.ifc.parsing import Entity, ImpossibleValue, label, reading
from tragwerk.exchange.queries import IfcQuery
from tragwerk.wire.errors import invalid
from tragwerk.wire.units import IN_SI


class Powers(NamedTuple):
    length: int = 0
    force: int = 0
    mass: int = 0
    temperature: int = 0

    def physical(self) -> tuple[int, ...]:
        """Of length, mass, time and temperature."""
        return self.length + self.force, self.mass + self.force, -2 * self.force, self.temperature


_KINDS = {
    "LENGTH": Powers(length=1),
    "FORCE": Powers(force=1),
    "MASS": Powers(mass=1),
    "THERMODYNAMICTEMPERATURE": Powers(temperature=1),
    "PLANEANGLE": Powers(),
    "AREA": Powers(length=2),
    "VOLUME": Powers(length=3),
    "SECTIONMODULUS": Powers(length=3),
    "MOMENTOFINERTIA": Powers(length=4),
    "TORQUE": Powers(1, 1),
    "LINEARFORCE": Powers(-1, 1),
    "LINEARMOMENT": Powers(force=1),
    "LINEARSTIFFNESS": Powers(-1, 1),
    "ROTATIONALSTIFFNESS": Powers(1, 1),
    "PRESSURE": Powers(-2, 1),
    "PLANARFORCE": Powers(-2, 1),
    "MODULUSOFELASTICITY": Powers(-2, 1),
    "SHEARMODULUS": Powers(-2, 1),
    "MASSDENSITY": Powers(-3, mass=1),
    "THERMALEXPANSIONCOEFFICIENT": Powers(temperature=-1),
}
_BASES = ("LENGTH", "FORCE", "MASS", "THERMODYNAMICTEMPERATURE")
_STAND_INS = {"MODULUSOFELASTICITY": ["PRESSURE"], "SHEARMODULUS": ["MODULUSOFELASTICITY", "PRESSURE"]}
_PREFIXES = {"GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1, "DECI": -1, "CENTI": -2, "MILLI": -3}
_PREFIXES |= {"TERA": 12, "MICRO": -6, "NANO": -9, "PICO": -12}
_SUPPLIED = {"LENGTH": ("length_unit", "m"), "FORCE": ("force_unit", "N"), "MASS": ("mass_unit", "kg")}
_SIZES = IN_SI | {"kg": 1.0, "t": 1e3, "lb": 0.45359237}


class FileUnits:
    """A `kind` is a unit type of the schema, without its ending UNIT."""

    def __init__(self, file: Any, query: IfcQuery, findings: Findings) -> None:
        self._findings = findings
        self._scales: dict[str, float] = {}
        self._declared: dict[str, Entity] = {}
        for project in file.by_type("IfcProject")[:1]:
            for unit in project.UnitsInContext.Units if project.UnitsInContext else ():
                self._declared.setdefault(str(getattr(unit, "UnitType", "")).removesuffix("UNIT"), unit)
        for kind, (parameter, _) in _SUPPLIED.items():
            if name := getattr(query, parameter):
                if kind in self._declared and not math.isclose(self.scale(kind), _SIZES[name], rel_tol=1e-4):
                    raise invalid(f"/{parameter}", f"The file declares another unit, in {label(self._declared[kind])}.")
                self._scales[kind] = _SIZES[name]

    def scale(self, kind: str, own: Entity = None) -> float:
        """`own` is a unit that a property states for itself."""
        if own is not None and (size := self._checked(own, kind)):
            return size
        if kind not in self._scales:
            self._scales[kind] = self._stated(kind) or self._derived(kind)
        return self._scales[kind]

    def plausibly(self, value: float, kind: str, own: Entity, bounds: tuple[float, float], thing: str) -> float:
        """A value in SI. With no unit declared, exporters mean either their base units or SI, which differ widely."""
        converted = value * self.scale(kind, own)
        low, high = bounds
        if own is None and not self._stated(kind) and not low <= converted <= high and low <= value <= high:
            self._findings.assumed(thing, f"with no {kind}UNIT in the file, its value makes sense only in SI.")
            return value
        return converted

    def _stated(self, kind: str) -> float | None:
        units = (self._declared[name] for name in (kind, *_STAND_INS.get(kind, ())) if name in self._declared)
        return next(filter(None, (self._checked(unit, kind) for unit in units)), None)

    def _derived(self, kind: str) -> float:
        if kind in _SUPPLIED:
            parameter, name = _SUPPLIED[kind]
            self._findings.assumed(f"{kind}UNIT", f"the file declares none, so it is {name}. Else set '{parameter}'.")
        if kind in _BASES:
            return 1.0
        size = math.prod(self.scale(base) ** power for base, power in zip(_BASES, _KINDS[kind], strict=True) if power)
        if size != 1:
            self._findings.assumed(f"{kind}UNIT", "the file declares none that fits, so its base units make it.")
        return float(size)

    def _checked(self, unit: Entity, kind: str) -> float | None:
        with reading(unit, self._findings) as name:
            size = self._size(unit)
            if not 0 < size < math.inf:
                raise ImpossibleValue(f"its size is {size:g}")
            if _physical(unit) in (_KINDS[kind].physical(), None):
                return size
            self._findings.implausible(name, "this unit has the wrong dimension for its use, and was not used.")
        return None

    def _size(self, unit: Entity) -> float:
        if unit.is_a("IfcDerivedUnit"):
            return float(math.prod(self._size(part.Unit) ** part.Exponent for part in unit.Elements))
        if unit.is_a("IfcConversionBasedUnit"):
            if "fahrenheit" in unit.Name.lower():
                # Programs disagree on which way round this factor is written.
                return 5 / 9
            factor = unit.ConversionFactor
            return float(factor.ValueComponent.wrappedValue) * self._size(factor.UnitComponent)
        exponent = _PREFIXES[unit.Prefix] if unit.Prefix else 0
        power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
        if power > 1 and exponent == -3 * power:
            self._findings.assumed(label(unit), "its prefix is taken to scale the whole unit, making it millimetres.")
            power = 1
        return float(10.0 ** (exponent * power - (3 if unit.Name == "GRAM" else 0)))


def _physical(unit: Entity) -> tuple[int, ...] | None:
    """None for a unit that is made of kinds not known here."""
    if not unit.is_a("IfcDerivedUnit"):
        kind = unit.UnitType.removesuffix("UNIT")
        return (0, 0, 1, 0) if kind == "TIME" else _KINDS[kind].physical() if kind in _KINDS else None
    total = [0, 0, 0, 0]
    for part in unit.Elements:
        powers = _physical(part.Unit)
        if powers is None:
            return None
        total = [sum_ + power * part.Exponent for sum_, power in zip(total, powers, strict=True)]
    return tuple(total)
