"""The catalogue's profiles and their families."""

from typing import Annotated

import numpy as np
from msgspec import Meta

from tragwerk.catalogue import all_families, family_profiles, find_profile
from tragwerk.lookups.properties import Profile, SectionPropertiesResponse, describe_section, profile_fields
from tragwerk.lookups.queries import CatalogueQuery, EntryQuery
from tragwerk.sections import SectionArrays
from tragwerk.wire.base import NOT_EMPTY, Output, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Area, Inertia, MassPerLength, SectionModulus, Size, Warping
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.resolving import named_family, resolve_families, unknown_profile

# A bound that is copied from an answer must keep the profile that it came from.
_ROUNDING = 1e-9


class ProfilesQuery(CatalogueQuery, kw_only=True):
    """Which profiles to list. Bounds are inclusive, and leave out profiles that lack the property."""

    family: Annotated[list[str], NOT_EMPTY] | None = None
    """The families, separated by commas. The default is all: first the basic families, and then the further ones."""
    limit: Annotated[int, Meta(ge=1)] | None = None
    """The greatest number of profiles to list, from the start of their order."""
    min_mass: MassPerLength | None = None
    """The least mass."""
    max_mass: MassPerLength | None = None
    """The greatest mass."""
    min_h: Size | None = None
    """The least height."""
    max_h: Size | None = None
    """The greatest height."""
    min_b: Size | None = None
    """The least width."""
    max_b: Size | None = None
    """The greatest width."""
    min_A: Area | None = None
    """The least area."""
    max_A: Area | None = None
    """The greatest area."""
    min_Iy: Inertia | None = None
    """The least second moment of area about y."""
    max_Iy: Inertia | None = None
    """The greatest second moment of area about y."""
    min_Wy: SectionModulus | None = None
    """The least elastic modulus about y."""
    max_Wy: SectionModulus | None = None
    """The greatest elastic modulus about y."""
    min_Wpl_y: SectionModulus | None = None
    """The least plastic modulus about y."""
    max_Wpl_y: SectionModulus | None = None
    """The greatest plastic modulus about y."""
    min_Iz: Inertia | None = None
    """The least second moment of area about z."""
    max_Iz: Inertia | None = None
    """The greatest second moment of area about z."""
    min_Wz: SectionModulus | None = None
    """The least elastic modulus about z."""
    max_Wz: SectionModulus | None = None
    """The greatest elastic modulus about z."""
    min_Wpl_z: SectionModulus | None = None
    """The least plastic modulus about z."""
    max_Wpl_z: SectionModulus | None = None
    """The greatest plastic modulus about z."""
    min_Iv: Inertia | None = None
    """The least value of the lesser principal second moment of area."""
    max_Iv: Inertia | None = None
    """The greatest value of the lesser principal second moment of area."""
    min_It: Inertia | None = None
    """The least torsion constant."""
    max_It: Inertia | None = None
    """The greatest torsion constant."""
    min_Iw: Warping | None = None
    """The least warping constant."""
    max_Iw: Warping | None = None
    """The greatest warping constant."""


_BOUNDED = [name.removeprefix("min_") for name in ProfilesQuery.__struct_fields__ if name.startswith("min_")]


class ProfilesResponse(Response, kw_only=True):
    """The profiles that match."""

    count: int
    """The number of profiles that match, whatever the `limit`."""
    profiles: list[Profile]
    """The profiles: steel and iron by mass, then timber by area; of equal weights the shallowest first."""


class ProfileFamily(Output, kw_only=True):
    """A range of profiles to choose from."""

    id: str
    """The family's name in `families` and `family`."""
    description: str
    """A description of its profiles."""
    standard: str | None
    """The standard that lays down its sizes; null for usual trade sizes."""
    made_of: str
    """The profiles' material: `steel`, which includes iron, or `timber`."""
    further: bool
    """Whether it is one of the further families, which `GET /v1/profiles` lists last."""
    profiles: list[str]
    """The ids of its profiles, lightest first."""


class FamiliesResponse(Response, kw_only=True):
    """The catalogue's families."""

    families: list[ProfileFamily]
    """Every family."""


def list_profiles(query: ProfilesQuery, context: Context) -> ProfilesResponse:
    ids = [named_family(name, "/family").id for name in query.family or all_families()]
    profiles = resolve_families(ids, "/family")
    profiles = profiles.take(_within_bounds(profiles, query))
    last = [query.family is None and all_families()[profile.family or ""].further for profile in profiles.sections]
    timber_area = np.where(np.isnan(profiles.mass), profiles.A.round(12), 0.0)
    order = np.lexsort((profiles.h, timber_area, profiles.mass, np.array(last, dtype=float)))
    return ProfilesResponse(
        count=len(profiles),
        profiles=[Profile(**profile_fields(profiles.sections[index])) for index in order.tolist()[: query.limit]],
        units=context.units,
        warnings=context.warnings,
    )


def get_profile(query: EntryQuery, context: Context) -> SectionPropertiesResponse:
    profile = find_profile(query.name)
    if profile is None:
        raise Refusal("not-found", unknown_profile(query.name), "/name")
    return describe_section(profile, context)


def list_families(query: CatalogueQuery, context: Context) -> FamiliesResponse:
    families = [
        ProfileFamily(
            id=family.id,
            description=family.description,
            standard=family.standard,
            made_of=family.made_of,
            further=family.further,
            profiles=[profile.id for profile in family_profiles(family.id)],
        )
        for family in all_families().values()
    ]
    return FamiliesResponse(families=families, units=context.units, warnings=context.warnings)


def _within_bounds(profiles: SectionArrays, query: ProfilesQuery) -> list[int]:
    keep = np.ones(len(profiles), dtype=bool)
    for name in _BOUNDED:
        least, greatest = getattr(query, f"min_{name}"), getattr(query, f"max_{name}")
        if least is not None and greatest is not None and least > greatest:
            raise invalid(f"/min_{name}", f"This is more than max_{name}, so nothing can match.")
        if least is not None:
            keep &= getattr(profiles, name) >= least * (1 - _ROUNDING)
        if greatest is not None:
            keep &= getattr(profiles, name) <= greatest * (1 + _ROUNDING)
    return [int(index) for index in np.flatnonzero(keep)]
