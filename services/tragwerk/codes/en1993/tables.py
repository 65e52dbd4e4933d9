"""The tables of EN 1993-1-1:2005 with AC:2009, laid out as they are printed."""

from collections.abc import Mapping

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats

# fmt: off
#                  class 1  class 2  class 3
BENDING_LIMITS =  (72.0,    83.0,    124.0)  # an internal part in bending
INTERNAL_LIMITS = (33.0,    38.0,    42.0)   # an internal part in compression
OUTSTAND_LIMITS = (9.0,     10.0,    14.0)   # an outstand flange in compression
TUBE_LIMITS =     (50.0,    70.0,    90.0)   # a round tube, as d / (t ε²)
"""The largest c / (t ε) of each class. Table 5.2."""

ANGLE_LIMITS = (15.0, 11.5)
"""The largest h / (t ε), and (b + h) / (2 t ε), of an angle of class 3. Table 5.2, sheet 3."""

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""The factor α of each buckling curve. Tables 6.1 and 6.3."""

FLEXURAL_CURVES = {
    #                                          S235 to S420   S460
    #                                          y-y   z-z      y-y   z-z
    "rolled I, h/b > 1.2, tf ≤ 40":           ("a",  "b",     "a0", "a0"),
    "rolled I, h/b > 1.2, 40 < tf ≤ 100":     ("b",  "c",     "a",  "a"),
    "rolled I, h/b ≤ 1.2, tf ≤ 100":          ("b",  "c",     "a",  "a"),
    "rolled I, tf > 100":                     ("d",  "d",     "c",  "c"),
    "welded I, tf ≤ 40":                      ("b",  "c",     "b",  "c"),
    "welded I, tf > 40":                      ("c",  "d",     "c",  "d"),
    "hollow, hot-finished":                   ("a",  "a",     "a0", "a0"),
    "hollow, cold-formed":                    ("c",  "c",     "c",  "c"),
    "welded box":                             ("b",  "b",     "b",  "b"),
    "channel, tee or solid":                  ("c",  "c",     "c",  "c"),
    "angle":                                  ("b",  "b",     "b",  "b"),
}
"""The curve for flexural buckling, with tf in mm. Table 6.2, without its row for a box with thick welds."""

BOWS = {"a0": 1 / 200, "a": 1 / 200, "b": 1 / 125, "c": 1 / 100, "d": 1 / 65}
"""By curve, the angle of `Standard.bow_imperfections`. This is no table of the standard."""

LTB_CURVES = {
    #                       general      rolled
    #                       (Table 6.4)  (Table 6.5)
    "rolled I, h/b ≤ 2":   ("a",         "b"),
    "rolled I, h/b > 2":   ("b",         "c"),
    "welded I, h/b ≤ 2":   ("c",         "c"),
    "welded I, h/b > 2":   ("d",         "d"),
    "other":               ("d",         "d"),
}
"""The curve for lateral-torsional buckling. Table 6.5 has no row for other sections, which keep that of Table 6.4."""
# fmt: on


def imperfection_factors(table: Mapping[str, tuple[str, ...]], rows: Mapping[str, Flags], column: int) -> Floats:
    """Each candidate's factor α from a table of curves. `rows` says which candidates each row holds."""
    factors = np.full(len(next(iter(rows.values()))), np.nan)
    for row, where in rows.items():
        factors[where] = IMPERFECTION_FACTORS[table[row][column]]
    return factors
