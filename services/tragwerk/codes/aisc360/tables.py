"""The tables and factors of ANSI/AISC 360-16, laid out to be held against the printed ones."""

from typing import NamedTuple

from tragwerk.codes.states import Values


class Factors(NamedTuple):
    """The resistance factor φ of LRFD, and the safety factor Ω of ASD."""

    phi: Values
    omega: Values


# fmt: off
#                               φ     Ω
USUAL =                 Factors(0.90, 1.67)  # D2(a), E1, F1, G1, H3.1 and J10.5
RUPTURE =               Factors(0.75, 2.00)  # D2(b)
STOCKY_WEB_IN_SHEAR =   Factors(1.00, 1.50)  # G2.1(a)
WEB_LOCAL_YIELDING =    Factors(1.00, 1.50)  # J10.2
WEB_LOCAL_CRIPPLING =   Factors(0.75, 2.00)  # J10.3
WEB_SIDESWAY_BUCKLING = Factors(0.85, 1.76)  # J10.4

COMPRESSED_ELEMENTS = {
    #                       flange        web or stem
    #                       λr    c1      λr    c1       cases of Table B4.1a
    "i":                   (0.56, 0.22,   1.49, 0.18),   # 1 and 5
    "welded-i":            (0.64, 0.22,   1.49, 0.18),   # 2, times √kc, and 5
    "channel":             (0.56, 0.22,   1.49, 0.18),   # 1 and 5
    "tee":                 (0.56, 0.22,   0.75, 0.22),   # 1 and 4
    "angle":               (0.45, 0.22,   0.45, 0.22),   # 3
    "rectangular-hollow":  (1.40, 0.20,   1.40, 0.20),   # 6
    "box":                 (1.49, 0.18,   1.49, 0.18),   # 8
}
"""By kind of section: the limit λr / √(E / Fy) of Table B4.1a, and the imperfection factor c1 of Table E7.1."""

BENT_ELEMENTS = {
    #                       flange        web
    #                       λp    λr      λp    λr       cases of Table B4.1b
    "i":                   (0.38, 1.00,   3.76, 5.70),   # 10 and 15
    "welded-i":            (0.38, 0.95,   3.76, 5.70),   # 11, with λr times √(kc Fy / FL), and 15
    "channel":             (0.38, 1.00,   3.76, 5.70),   # 10 and 15
    "rectangular-hollow":  (1.12, 1.40,   2.42, 5.70),   # 17 and 19
    "box":                 (1.12, 1.49,   2.42, 5.70),   # 21 and 19
}
"""By kind of section: the limits of compact and of noncompact elements in flexure, over √(E / Fy). Table B4.1b."""

MINOR_AXIS_FLANGE = (0.38, 1.00)
"""The same two limits for the flanges of an I or a channel that is bent about its minor axis. Case 13."""
BENT_TUBE = (0.07, 0.31)
"""The same for a round tube, as D / t over E / Fy. Case 20."""
COMPRESSED_TUBE = 0.11
"""The largest D / t of a nonslender round tube in compression, over E / Fy. Table B4.1a, case 9."""
THINNEST_TUBE = 0.45
"""The D / t over E / Fy from which the specification no longer covers a round tube. E7.2 and F8."""

SHEAR_BUCKLING = {
    #                       along the web  along the flanges
    "i":                   (5.34,          1.2),   # G2.1(b) and G6
    "welded-i":            (5.34,          1.2),
    "channel":             (5.34,          1.2),
    "rectangular-hollow":  (5.0,           5.0),   # G4
    "box":                 (5.0,           5.0),
}
"""By kind of section: the plate buckling coefficient kv, without stiffeners."""
# fmt: on
