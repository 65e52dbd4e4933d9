"""The families of profiles."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from tragwerk.catalogue.tables import read_table
from tragwerk.sections import shapes
from tragwerk.sections.arrays import SectionArrays
from tragwerk.sections.derived import completed
from tragwerk.sections.section import CrossSection

STEEL_DENSITY = 7850.0
_LENGTH_AND_MASS = {"mm": (1e-3, 1.0), "in": (0.0254, 0.45359237 / 0.3048)}
_POWERS = {"flange_slope": 0, "A": 2, "Iy": 4, "Iz": 4, "Iu": 4, "Iv": 4, "It": 4, "Iw": 6}
_POWERS |= dict.fromkeys(("Wy", "Wz", "Wpl_y", "Wpl_z"), 3)


@dataclass(frozen=True, kw_only=True)
class Family:
    """A range of profiles, with a data file of its own."""

    id: str
    made_of: str
    unit: str
    """The unit of its data file: `mm` with kg/m, or `in` with lb/ft."""
    description: str
    standard: str | None = None
    cold_formed: bool = False
    further: bool = False
    """Whether it is one of the further families, which are listed last and never replace a file's own figures."""


@cache
def all_families() -> dict[str, Family]:
    families = {}
    for table in ("families", "further-families"):
        for row in read_table(table):
            flags = {"cold_formed": "cold_formed" in row, "further": table != "families"}
            known: dict[str, Any] = {**row, **flags}
            families[row["id"]] = Family(**known)
    return families


@cache
def family_profiles(family: str) -> tuple[CrossSection, ...]:
    """The profiles of the family with this exact id: lightest first, and of equal weights the shallowest."""
    profiles = [_profile(row, all_families()[family]) for row in read_table(f"profiles/{family}")]
    return tuple(sorted(profiles, key=lambda profile: (round(profile.mass or profile.A or 0.0, 12), profile.h)))


@cache
def family_arrays(family: str) -> SectionArrays:
    """`family_profiles` as arrays."""
    return SectionArrays.of(family_profiles(family))


def _profile(row: dict[str, str], family: Family) -> CrossSection:
    length, mass = _LENGTH_AND_MASS[family.unit]
    known: dict[str, Any] = {"id": row.pop("id"), "kind": row.pop("kind"), "family": family.id}
    known |= {"made_of": family.made_of, "cold_formed": family.cold_formed}
    for name, cell in row.items():
        known[name] = float(cell) * (mass if name == "mass" else length ** _POWERS.get(name, 1))
    if known["kind"] == "rectangle":
        return replace(shapes.rectangle(known["b"], known["h"]), **known)
    if known["kind"] == "circle":
        bar = shapes.circle(known["h"])
        return replace(bar, mass=STEEL_DENSITY * (bar.A or 0.0), **known)
    return completed(CrossSection(**known))
