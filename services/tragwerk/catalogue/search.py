"""Look-up by name. A name finds an entry only if it can mean no other."""

import difflib
import math
from collections import Counter
from dataclasses import replace
from functools import cache, lru_cache
from itertools import zip_longest

from tragwerk.catalogue.further_names import (
    COLD_FORMED_FAMILY,
    EQUAL_ANGLES,
    FORMS,
    FURTHER_SPELLINGS,
    UNSTATED_FINISH,
    read_qualified_name,
)
from tragwerk.catalogue.grades import COLD_FORMED_FU, all_materials
from tragwerk.catalogue.material import Material
from tragwerk.catalogue.names import (
    FAMILY_SPELLINGS,
    LONGEST_NAME,
    ProfileName,
    material_key,
    plain_material_name,
    read_profile_name,
)
from tragwerk.catalogue.profiles import Family, all_families, family_profiles
from tragwerk.catalogue.tables import read_table
from tragwerk.sections import CrossSection

_Sizes = tuple[float, ...]
_BRITISH_SHORT_FORMS = {"#ub#": "UB", "#ukb#": "UB", "#uc#": "UC", "#ukc#": "UC"}
_LEAST_METRIC_DEPTH = 100


def find_profile(name: str) -> CrossSection | None:
    """The profile that the name means, in any spelling that the catalogue knows."""
    return find_basic_profile(name) or (_find_further(name) if len(name) <= LONGEST_NAME else None)


def find_basic_profile(name: str) -> CrossSection | None:
    """The profile that the name means without the further families and spellings."""
    return _find_basic(name) if len(name) <= LONGEST_NAME else None


def find_material(name: str) -> Material | None:
    return _find_material(name) if len(name) <= LONGEST_NAME else None


def find_family(name: str) -> Family | None:
    return _find_family(name) if len(name) <= LONGEST_NAME else None


@lru_cache(maxsize=256)
def _find_family(name: str) -> Family | None:
    letters, sizes, plain, _ = read_profile_name(name)
    families = FAMILY_SPELLINGS.get(letters) or FURTHER_SPELLINGS.get(letters)
    # Without a size, these could each be an old family or a new one, any I or channel, or a part of a family.
    if sizes or not plain or letters in ("i", "u", "np", "inp", "unp", *EQUAL_ANGLES) or not families:
        return None
    return all_families()[families[0]]


def similar_profiles(name: str, most: int = 3) -> list[CrossSection]:
    """The profiles nearest in size, among the families that the name's letters resemble."""
    qualified = read_qualified_name(name[:LONGEST_NAME])
    letters, sizes, _, form = read_profile_name(qualified.stem)
    if letters == "w" and sizes[:1] >= (_LEAST_METRIC_DEPTH,):
        entries = list(_metric_names().items())
    elif form in _BRITISH_SHORT_FORMS and len(sizes) == 2:
        entries = _short_names(_BRITISH_SHORT_FORMS[form])
    else:
        families = _resembling(letters)
        if qualified.cold:
            families = [COLD_FORMED_FAMILY.get(family, family) for family in families]
        entries = [entry for family in families for entry in _by_sizes(family).items()]
    entries.sort(key=lambda entry: min(_distance(sizes, entry[0]), _distance(sizes[1::-1] + sizes[2:], entry[0]) + 0.1))
    return list({profile.id: profile for _, profile in entries}.values())[:most]


def _resembling(letters: str) -> list[str]:
    """The families that these letters may be meant for."""
    tables = (FAMILY_SPELLINGS, FURTHER_SPELLINGS, UNSTATED_FINISH)
    known = [spelling for table in tables for spelling in table]
    spellings = [letters] if letters in known else difflib.get_close_matches(letters, known, 5)
    spellings += {"i": ["npi"], "u": ["npu"], "heaa": ["hea"]}.get(letters, [])
    return list(dict.fromkeys(family for each in spellings for table in tables for family in table.get(each, ())))


@lru_cache(maxsize=4096)
def _find_basic(name: str) -> CrossSection | None:
    read = read_profile_name(name)
    return _only_match(read, FAMILY_SPELLINGS.get(read.letters, ()))


@lru_cache(maxsize=4096)
def _find_further(name: str) -> CrossSection | None:
    stem, cold, hot, has_standard = read_qualified_name(name)
    read = read_profile_name(stem)
    families = FAMILY_SPELLINGS.get(read.letters, ())
    if families and families[0] in COLD_FORMED_FAMILY:
        if cold and not hot:
            return _only_match(read, tuple(COLD_FORMED_FAMILY[family] for family in families))
        return None if cold or (has_standard and not hot) else _only_match(read, families)
    # Every country's standard has an "I 200" and a "U 160" of its own.
    if has_standard and read.letters in ("i", "u"):
        return None
    found = _only_match(read, families) or _by_further_spelling(read)
    if found and found.kind in ("round-hollow", "rectangular-hollow"):
        return None if hot and found.cold_formed else found
    return None if cold else found


def _by_further_spelling(read: ProfileName) -> CrossSection | None:
    letters, sizes, plain, form = read
    if not plain or form not in FORMS.get(letters, (form,)):
        return None
    if letters == "w":
        return _metric_names().get(sizes)
    if form in _BRITISH_SHORT_FORMS:
        found = [profile for short, profile in _short_names(_BRITISH_SHORT_FORMS[form]) if short == sizes]
        return found[0] if len(found) == 1 else None
    profile = _only_match(read, FURTHER_SPELLINGS.get(letters, ()))
    return None if profile and letters in EQUAL_ANGLES and profile.h != profile.b else profile


def _only_match(read: ProfileName, families: tuple[str, ...]) -> CrossSection | None:
    if not read.plain or (len(read.sizes) < 3 and {"RHS", "CFRHS"}.intersection(families)):
        return None
    found = [_by_sizes(family)[read.sizes] for family in families if read.sizes in _by_sizes(family)]
    return found[0] if len(found) == 1 else None


@lru_cache(maxsize=1024)
def _find_material(name: str) -> Material | None:
    material = _materials_by_key().get(material_key(name))
    if material and (fu := COLD_FORMED_FU.get(plain_material_name(name))):
        return replace(material, cold_formed_fu=fu)
    return material


@cache
def _materials_by_key() -> dict[str, Material]:
    return {material_key(name): material for name, material in all_materials().items()}


@cache
def _by_sizes(family: str) -> dict[_Sizes, CrossSection]:
    index = {read_profile_name(profile.id).sizes: profile for profile in family_profiles(family)}
    outsides = Counter(sizes[:2] for sizes in index)
    for sizes, profile in list(index.items()):
        # Equal sides may be written once or twice, and a British channel may lack its mass.
        if family in ("SHS", "CFSHS") or (family == "L" and sizes[0] == sizes[1]):
            index[sizes[0], sizes[-1]] = index[sizes[0], sizes[0], sizes[-1]] = profile
        elif family == "PFC" and outsides[sizes[:2]] == 1:
            index[sizes[:2]] = profile
    return index


def _short_names(family: str) -> list[tuple[_Sizes, CrossSection]]:
    """A British family's profiles by depth and mass, as in 203UC46. Some of these names fit two."""
    return [((depth, mass), profile) for (depth, _, mass), profile in _by_sizes(family).items()]


@cache
def _metric_names() -> dict[_Sizes, CrossSection]:
    """The W shapes by the depth in mm and the mass in kg/m of their metric names."""
    by_id = {profile.id: profile for profile in family_profiles("W")}
    return {read_profile_name(row["alias"]).sizes: by_id[row["id"]] for row in read_table("metric-names")}


def _distance(asked: _Sizes, sizes: _Sizes) -> float:
    return sum(abs(math.log(a / b)) if a and b else 3.0 for a, b in zip_longest(asked, sizes))
