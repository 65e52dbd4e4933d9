"""The figures of a hot-finished size if it is cold-formed, with the rounder corners of EN 10219-2."""

from dataclasses import replace
from functools import cache
from typing import Any

from tragwerk.catalogue.profiles import STEEL_DENSITY
from tragwerk.catalogue.search import find_profile
from tragwerk.sections import CrossSection, shapes


def as_cold_formed(section: CrossSection) -> CrossSection:
    """An SHS or RHS, under its own name, with the figures of its cold-formed size. Any other section as it is."""
    return _cold_formed(section.id) if section.family in ("SHS", "RHS") else section


def cold_formed_size(hot: CrossSection) -> CrossSection | None:
    """The catalogue's cold-formed profile with the size of an SHS or RHS, if it has one."""
    return find_profile(f"CF{hot.id}")


@cache
def _cold_formed(name: str) -> CrossSection:
    hot: Any = find_profile(name)
    cold = cold_formed_size(hot)
    if cold is None:
        cold = shapes.cold_formed_hollow(hot.b, hot.h, hot.t)
        cold = replace(cold, mass=STEEL_DENSITY * (cold.A or 0.0), made_of="steel")
    return replace(cold, id=name, family=hot.family)
