"""Look-up by name. A name finds an entry only if it can mean no other."""

import difflib
import math
from functools import cache, lru_cache
from itertools import zip_longest

from tragwerk.catalogue.grades import all_materials
from tragwerk.catalogue.material import Material
from tragwerk.catalogue.names import FAMILY_SPELLINGS, LONGEST_NAME, material_key, read_profile_name
from tragwerk.catalogue.profiles import Family, all_families, family_profiles
from tragwerk.sections.section import CrossSection


def find_profile(name: str) -> CrossSection | None:
    return _find_profile(name) if len(name) <= LONGEST_NAME else None


def find_material(name: str) -> Material | None:
    return _find_material(name) if len(name) <= LONGEST_NAME else None


def find_family(name: str) -> Family | None:
    letters, sizes, plain = read_profile_name(name)
    # Without a size, these could each be an old family or a new one, or any I or channel.
    if sizes or not plain or letters in ("i", "u", "np", "inp", "unp") or letters not in FAMILY_SPELLINGS:
        return None
    return all_families()[FAMILY_SPELLINGS[letters][0]]


def similar_profiles(name: str, most: int = 3) -> list[CrossSection]:
    """The profiles nearest in size, among the families that the name's letters resemble."""
    letters, sizes, _ = read_profile_name(name)
    if letters == "w" and len(sizes) == 2 and sizes[0] >= 100:  # A metric designation, in mm and kg/m.
        sizes = (sizes[0] / 25.4, sizes[1] / 1.488)
    spellings = [letters] if letters in FAMILY_SPELLINGS else difflib.get_close_matches(letters, FAMILY_SPELLINGS, 5)
    spellings += ["npi" if letters == "i" else "npu"] if letters in ("i", "u") else []
    families = dict.fromkeys(family for spelling in spellings for family in FAMILY_SPELLINGS[spelling])
    entries = [entry for family in families for entry in _by_sizes(family).items()]
    entries.sort(key=lambda entry: min(_distance(sizes, entry[0]), _distance(sizes[1::-1] + sizes[2:], entry[0]) + 0.1))
    return list({profile.id: profile for _, profile in entries}.values())[:most]


@lru_cache(maxsize=4096)
def _find_profile(name: str) -> CrossSection | None:
    letters, sizes, plain = read_profile_name(name)
    families = FAMILY_SPELLINGS.get(letters, ())
    if "RHS" in families and len(sizes) < 3:
        return None
    found = [_by_sizes(family)[sizes] for family in families if sizes in _by_sizes(family)]
    return found[0] if plain and len(found) == 1 else None


@lru_cache(maxsize=1024)
def _find_material(name: str) -> Material | None:
    return _materials_by_key().get(material_key(name))


@cache
def _materials_by_key() -> dict[str, Material]:
    return {material_key(name): material for name, material in all_materials().items()}


@cache
def _by_sizes(family: str) -> dict[tuple[float, ...], CrossSection]:
    index = {}
    for profile in family_profiles(family):
        sizes = read_profile_name(profile.id).sizes
        index[sizes] = profile
        # Equal sides may be written once or twice.
        if family == "SHS" or (family == "L" and sizes[0] == sizes[1]):
            index[sizes[0], sizes[-1]] = index[sizes[0], sizes[0], sizes[-1]] = profile
    return index


def _distance(asked: tuple[float, ...], sizes: tuple[float, ...]) -> float:
    return sum(abs(math.log(a / b)) if a and b else 3.0 for a, b in zip_longest(asked, sizes))
