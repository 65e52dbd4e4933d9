"""Dimensions, and the number types through which a wire field declares its own."""

from typing import Annotated, NamedTuple

from msgspec import Meta


class Dimension(NamedTuple):
    """Powers of the five units that a request chooses. `fixed` is a unit that no request can change."""

    length: int = 0
    force: int = 0
    section: int = 0
    stress: int = 0
    displacement: int = 0
    fixed: str = ""

    def label(self, names: dict[str, str] | None = None, times: str = " × ", per: str = " / ") -> str:
        """Spell the dimension out, with `names` in place of the words `length`, `force` and so on."""
        powers = {base: getattr(self, base) for base in ("force", "stress", "length", "section", "displacement")}
        terms = {
            base: (names[base] if names else base) + _SUPERSCRIPTS[abs(power)]
            for base, power in powers.items()
            if power
        }
        above = times.join(term for base, term in terms.items() if powers[base] > 0)
        below = [term for base, term in terms.items() if powers[base] < 0]
        if not terms:
            return self.fixed
        return per.join([above or "1", *below, *([self.fixed] if self.fixed else [])])


_SUPERSCRIPTS = ("", "", "²", "³", "⁴", "⁵", "⁶")

NUMBER = Dimension()
LENGTH = Dimension(length=1)
VOLUME = Dimension(length=3)
FORCE = Dimension(force=1)
MOMENT = Dimension(force=1, length=1)
LINE_LOAD = Dimension(force=1, length=-1)
AREA_LOAD = Dimension(force=1, length=-2)
UNIT_WEIGHT = Dimension(force=1, length=-3)
SPRING = LINE_LOAD
ROTATIONAL_SPRING = Dimension(force=1, length=1, fixed="rad")
SIZE = Dimension(section=1)
AREA = Dimension(section=2)
SECTION_MODULUS = Dimension(section=3)
INERTIA = Dimension(section=4)
WARPING = Dimension(section=6)
STRESS = Dimension(stress=1)
DISPLACEMENT = Dimension(displacement=1)
ROTATION = Dimension(fixed="rad")
ANGLE = Dimension(fixed="degrees")
TEMPERATURE = Dimension(fixed="K")
EXPANSION = Dimension(fixed="1/K")
FREQUENCY = Dimension(fixed="Hz")
TIME = Dimension(fixed="s")
ACCELERATION = Dimension(fixed="m/s²")
MASS = Dimension(fixed="kg")
MASS_PER_LENGTH = Dimension(fixed="kg/m")
DENSITY = Dimension(fixed="kg/m³")


def measured_in(dimension: Dimension) -> Meta:
    """Annotate a float with its dimension, or a Struct with that of the `Quantity` fields within it."""
    return Meta(extra={"dimension": dimension})


POSITIVE = Meta(gt=0)
NON_NEGATIVE = Meta(ge=0)
CONVERTED = Meta(extra={"converted": True})
"""Marks a response field that the calculation has itself converted and checked, as arrays, for speed."""

Quantity = Annotated[float, Meta(extra={"inherits": True})]
"""Takes its dimension from the nearest `measured_in` around it. With none, the calculation converts it itself."""

Number = Annotated[float, measured_in(NUMBER)]
Length = Annotated[float, measured_in(LENGTH)]
PositiveLength = Annotated[Length, POSITIVE]
NonNegativeLength = Annotated[Length, NON_NEGATIVE]
Volume = Annotated[float, measured_in(VOLUME)]
Force = Annotated[float, measured_in(FORCE)]
Moment = Annotated[float, measured_in(MOMENT)]
LineLoad = Annotated[float, measured_in(LINE_LOAD)]
AreaLoad = Annotated[float, measured_in(AREA_LOAD)]
UnitWeight = Annotated[float, measured_in(UNIT_WEIGHT)]
Spring = Annotated[float, measured_in(SPRING)]
RotationalSpring = Annotated[float, measured_in(ROTATIONAL_SPRING)]
Size = Annotated[float, measured_in(SIZE)]
Area = Annotated[float, measured_in(AREA)]
SectionModulus = Annotated[float, measured_in(SECTION_MODULUS)]
Inertia = Annotated[float, measured_in(INERTIA)]
Warping = Annotated[float, measured_in(WARPING)]
Stress = Annotated[float, measured_in(STRESS)]
Displacement = Annotated[float, measured_in(DISPLACEMENT)]
Rotation = Annotated[float, measured_in(ROTATION)]
Angle = Annotated[float, measured_in(ANGLE)]
Temperature = Annotated[float, measured_in(TEMPERATURE)]
Expansion = Annotated[float, measured_in(EXPANSION)]
Frequency = Annotated[float, measured_in(FREQUENCY)]
Time = Annotated[float, measured_in(TIME)]
Acceleration = Annotated[float, measured_in(ACCELERATION)]
Mass = Annotated[float, measured_in(MASS)]
MassPerLength = Annotated[float, measured_in(MASS_PER_LENGTH)]
Density = Annotated[float, measured_in(DENSITY)]
