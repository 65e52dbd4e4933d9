"""Profiles and materials by name, in SI. The data files are read when they are first needed."""

from tragwerk.catalogue.cold_forming import as_cold_formed, cold_formed_size
from tragwerk.catalogue.grades import all_materials
from tragwerk.catalogue.material import Material, StrengthStep, StrengthTable
from tragwerk.catalogue.profiles import Family, all_families, family_arrays, family_profiles
from tragwerk.catalogue.search import find_basic_profile, find_family, find_material, find_profile, similar_profiles
from tragwerk.catalogue.weight import GRAVITY, self_weight, self_weights

__all__ = [
    "GRAVITY",
    "Family",
    "Material",
    "StrengthStep",
    "StrengthTable",
    "all_families",
    "all_materials",
    "as_cold_formed",
    "cold_formed_size",
    "family_arrays",
    "family_profiles",
    "find_basic_profile",
    "find_family",
    "find_material",
    "find_profile",
    "self_weight",
    "self_weights",
    "similar_profiles",
]
