import pytest

from tragwerk.catalogue import (
    all_families,
    all_materials,
    family_profiles,
    find_family,
    find_material,
    find_profile,
    similar_profiles,
)
from tragwerk.catalogue.tables import read_table

PROFILE_SPELLINGS = {
    "IPE300": ["ipe 300", " IPE-300 ", "IPE300.0", "IPE_300", "ＩＰＥ３００", "IPE\xa0300"],
    "HEB200": ["HE 200 B", "HE200B", "HE-B 200", "IPB 200", "HE 200-B"],
    "IPE80": ["IPE 80 | DIN 1025-5:1994-03; ... | --", "IPE 80 | EN 10365:2017 | ArcelorMittal (2018)"],
    "HEA200": ["HE200A", "IPBl 200"],
    "HEM200": ["he 200 m", "IPBv200"],
    "IPN200": ["INP 200", "I 200"],
    "UPN160": ["UNP160", "U 160"],
    "NP-I25": ["I NP 25", "NP I 25", "I N.P. 25", "I-NP Nr. 25", "NP 25", "I Normalprofil No.25"],
    "NP-I42.5": ["NP I 42 1/2", "NP-I42,5", "I NP 42½"],
    "NP-U6.5": ["U NP 6 1/2", "[ NP 6,5"],
    "GREY25": ["25 B", "Grey 25 B", "Differdinger 25"],
    "NP-H18x24": ["NP-H 18/24", "np h 18 × 24"],
    "W14x48": ["w14X48", "W 14 × 48", "W 14x48 | AISC 15", "W14*48"],
    "W6x8.5": ["W6X8.50"],
    "UB305x165x40": ["305x165x40 UB", "UKB 305x165x40", "305 x 165 UB 40", "UB305/165/40"],
    "L100x100x10": ["L 100x10", "L100/100/10", "100x100x10 EA", "HFLeq100x100x10"],
    "CHS48.3x4": ["CHS 48,3 × 4,0", "CHS48.3/4.0", "RO 48.3x4"],
    "SHS100x5": ["SHS 100x100x5.0", "RHS100x100x5", "SHS100/100/5.0", "QRO 100x5"],
    "HSS8x8x1/4": ["HSS8X8X1/4", "HSS 8x8x.250", "HSS8x8x0.25", "HSS8×8×¼"],
    "HSS8x8x5/16": ["HSS8x8x.313", "HSS8x8x0.3125"],
    "HSS2-1/2x2-1/2x1/8": ["HSS 2 1/2 x 2 1/2 x 1/8", "HSS2.5x2.5x.125", "HSS2_1/2X2_1/2X1/8"],
    "HSS6.000x0.250": ["HSS6X.250", "HSS6x1/4"],
    "RD20": ["Ø 20", "Rd 20 mm"],
    "SAWN60x120": ["KVH 60/120"],
    "HEAA200": ["HE 200 AA", "HE-AA 200"],
    "IPEA300": ["IPE 300 A", "IPE A 300"],
    "PFC200x75x23": ["PFC200*75", "200x75x23 PFC"],
    "CFSHS100x4": ["CFRHS100X100X4", "SHSCF100x4", "SHS 100x4 | EN 10219-2:2006", "RHS 100x100x4 | EN 10219"],
    "CFRHS200x100x6": ["RHSCF200x100x6", "Cold Formed Rectangular Hollow Sections:RHS200x100x6"],
    "CFCHS168.3x5": ["CHS 168.3x5 | EN 10219-2:2006"],
    "UB254x102x28": ["UB-Universal Beams:UB254x102x28", "254UB28"],
    "UC203x203x46": ["203UC46", "203 UKC 46"],
    "W12x26": ["W310X38.7", "M_W-Wide Flange:W310X38.7"],
    "L4x3-1/2x3/8": ["L4X3-1/2X3/8", "L 4 x 3 1/2 x 3/8", "L4x3.5x.375"],
    "L50x50x5": ["L50x50/5", "CAE 50x5", "EQA 50x5", "L 50x50x5 | ČSN EN 10056-1:2003 | Ferona"],
    "L203x203x19": ["L203X203X19"],
    "IPE100": ["IPE 100 | -- | British Steel"],
    "PIPE2-1/2XS": ["Pipe2-1/2XS", "Pipe 2.5 XS"],
    "PIPE10STD": ["Pipe 10 Std."],
    "WT7x34": ["WT7X34"],
    "GLULAM120x240": ["BSH 120x240", "GL 120x240"],
}
MATERIAL_SPELLINGS = {
    "S235": ["s 235", "S 235 JR", "S235JRG2", "S235JR+AR", "Steel S235", "S235 (EN 10025-2)"],
    "S355": ["S355J2H", "S355 K2+N", "S355NL"],
    "A500-B": ["A500", "ASTM A500 Gr. B", "A500GrB46"],
    "A500-B-round": ["A500GrB42"],
    "A500-C": ["A500 Grade C"],
    "A992": ["A992Fy50", "ASTM A992, Grade 50"],
    "A53-B": ["A53 Gr. B", "ASTM A53 Grade B"],
    "A572-50": ["A572 Gr. 50", "ASTM A572 Grade 50"],
    "A1085": ["A1085 Gr. A", "ASTM A1085"],
    "S275NH": ["S275NLH"],
    "S355MH": ["S 355 MLH"],
    "GL24h": ["gl 24 H"],
    "flusseisen": ["Flußeisen", "FLUSSEISEN"],
    "schweisseisen": ["Schweißeisen", "wrought iron"],
    "ziegel-zementmoertel": ["Ziegel-Zementmörtel"],
}


def test_every_id_finds_its_own_entry():
    for name, family in all_families().items():
        assert find_family(name.lower()) is family
        assert [p.id for p in family_profiles(name) if find_profile(p.id) is not p] == []
    assert [name for name, material in all_materials().items() if find_material(name) is not material] == []


@pytest.mark.parametrize(("profile", "spellings"), PROFILE_SPELLINGS.items())
def test_usual_spellings_of_profiles_are_found(profile, spellings):
    assert {name: getattr(find_profile(name), "id", None) for name in spellings} == dict.fromkeys(spellings, profile)


@pytest.mark.parametrize(("material", "spellings"), MATERIAL_SPELLINGS.items())
def test_usual_spellings_of_materials_are_found(material, spellings):
    assert {name: getattr(find_material(name), "id", None) for name in spellings} == dict.fromkeys(spellings, material)


@pytest.mark.parametrize(
    "name",
    [
        *[
            "NP 20",
            "HE 200",
            "HEA 200 A",
            "IPE AA 200",
            "IPE O 300",
            "I 20",
            "B25",
            "2 IPE 300",
            "1/2 IPE300",
            "IPE300+",
        ],
        *["2L100x10", "L50x100x6", "RHS100x200x8", "RHS100x5", "CFRHS100x5", "UB305x165", "W14", "IPE300.4"],
        *["200PFC22.9", "250UC72.9", "457UB67", "TCAR 100x5", "TRON 139x6.3", "Pipe 10", "Pipe10x1", "HP200x53"],
        *["SHS 100x5 | -- | Maker", "CFSHS100x5 | EN 10210-2", "L50x50x5 | EN 10162", "I 200 | GOST 8239", "W360x73"],
        *["Double Angle:L50x5", "Castellated Beam:UB254x102x28", "EQA 100x50x6", "2L4x4x1/2", "L4x1/2", "S355"],
        *["", " ", "300", "IPE", "HSS8x8x1/0", "IPE\x00300", "IPE" + "9" * 5000, "IPE300" + " " * 200 + "A"],
    ],
    ids=lambda name: repr(name[:20]),
)
def test_a_name_that_may_mean_another_profile_finds_none(name):
    assert find_profile(name) is None
    assert len(similar_profiles(name)) <= 3


@pytest.mark.parametrize(
    "name", ["C30/37", "GL24", "GL24c", "S275N", "S460M", "S235 JR X", "steel", "St 37", "A53", "A572", ""]
)
def test_a_name_that_may_mean_a_weaker_material_finds_none(name):
    assert find_material(name) is None


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("IPE310", ["IPE300", "IPE330"]),
        ("NP 20", ["NP-I20", "NP-U20"]),
        ("W360X73", ["W14x48"]),
        ("TCAR 100x5", ["SHS100x5", "CFSHS100x5"]),
        ("TRON 139x6.3", ["CHS139.7x6.3", "CFCHS139.7x6.3"]),
        ("457UB67", ["UB457x152x67", "UB457x191x67"]),
        ("Pipe 10", ["PIPE10STD", "PIPE10XS"]),
        ("L4x4x9/16", ["L4x4x1/2", "L4x4x5/8"]),
        ("HEA 200 A", ["HEA200", "HEAA200"]),
        ("IEP300", ["IPE300"]),
        ("RHS100x200x8", ["RHS200x100x8"]),
        ("HE 200", ["HEA200", "HEB200", "HEM200"]),
    ],
)
def test_near_matches_are_the_nearest_in_size(name, nearest):
    assert set(nearest) <= {profile.id for profile in similar_profiles(name)}


def test_families_are_found_by_other_spellings_unless_those_are_ambiguous():
    assert [find_family(name).id for name in ("HE-B", "np i", "IPB", "kvh")] == ["HEB", "NP-I", "HEB", "SAWN"]
    assert [find_family(name) for name in ("INP", "NP", "HE", "IPE300")] == [None] * 4


def test_each_metric_name_finds_a_w_shape_of_that_mass():
    found = {row["alias"]: find_profile(row["alias"]) for row in read_table("metric-names")}
    assert set(found.values()) == set(family_profiles("W"))
    for name, profile in found.items():
        assert profile.mass == pytest.approx(float(name.partition("x")[2]), rel=0.035), name
