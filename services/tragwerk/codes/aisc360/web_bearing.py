"""The strength of an I-section's unstiffened web under a force across its flange. AISC 360-16, J10."""

from typing import Any

import numpy as np

from tragwerk.codes.aisc360 import tables
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes, either
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Bearings

_CRIPPLING = "R_n = {} * tw^2 * (1 + {} * (tw / tf)^1.5) * sqrt(E * Fy * tf / tw)"
_SIDESWAY_STRESS = 6.6e12
"""Cr of J10.4, 960,000 ksi. It is half as much once the flanges yield."""


def bearing_check(sections: Shapes, bearings: Bearings, method: Method) -> Check:
    """The force against the lesser of web local yielding (J10.2) and web local crippling (J10.3).

    The distance from the member's end is measured to the edge of the bearing, which errs on the safe side.
    """
    d, tw, tf, Fy, length = sections.h, sections.tw, sections.tf, sections.fy, bearings.length
    near_end, at_end = bearings.overhang <= d, bearings.overhang < d / 2
    yielding = Fy * tw * (np.where(near_end, 2.5, 5.0) * sections.k + length)
    long = at_end & (length / d > 0.2)
    spread = np.where(long, 4 * length / d - 0.2, 3 * length / d)
    crippling = (
        np.where(at_end, 0.4, 0.8) * tw**2 * (1 + spread * (tw / tf) ** 1.5) * np.sqrt(sections.E * Fy * tf / tw)
    )

    by_yielding, _ = method.available(yielding, tables.WEB_LOCAL_YIELDING)
    by_crippling, _ = method.available(crippling, tables.WEB_LOCAL_CRIPPLING)
    cripples = by_crippling < by_yielding
    nominal = np.where(cripples, crippling, yielding)
    capacity, scope = method.available(nominal, either(cripples, tables.WEB_LOCAL_CRIPPLING, tables.WEB_LOCAL_YIELDING))
    scope |= _dimensions(sections, bearings) | {"R_r": bearings.force, "R_n": nominal, "R_c": capacity}

    def text(values: Picked) -> Formula:
        if not values.of(cripples):
            equation, spread = ("J10-3", 2.5) if values.of(near_end) else ("J10-2", 5)
            clause, step = f"J10.2 ({equation})", f"R_n = Fy * tw * ({spread} * k_des + l_b)"
        elif values.of(long):
            clause, step = "J10.3 (J10-5b)", _CRIPPLING.format(0.4, "(4 * l_b / d - 0.2)")
        elif values.of(at_end):
            clause, step = "J10.3 (J10-5a)", _CRIPPLING.format(0.4, "3 * l_b / d")
        else:
            clause, step = "J10.3 (J10-4)", _CRIPPLING.format(0.8, "3 * l_b / d")
        return Formula(f"{CODE}, {clause}", [step, *method.steps("R")], ["c_end"])

    return Check("web-bearing", bearings.force, capacity, "force", scope, text)


def compression_buckling_check(sections: Shapes, bearings: Bearings, method: Method) -> Check:
    """The pair of forces that presses both flanges at one place, against the buckling of the web between. J10.5."""
    at_end = bearings.overhang < sections.h / 2
    nominal = np.where(at_end, 12, 24) * sections.tw**3 * np.sqrt(sections.E * sections.fy) / sections.web_flat
    capacity, scope = method.available(nominal)
    scope |= _dimensions(sections, bearings) | {"R_r": bearings.opposed, "R_n": nominal, "R_c": capacity}

    def text(values: Picked) -> Formula:
        step = f"R_n = {12 if values.of(at_end) else 24} * tw^3 * sqrt(E * Fy) / h"
        return Formula(f"{CODE}, J10.5", [step, *method.steps("R")], ["c_end"])

    return Check("web-compression-buckling", bearings.opposed, capacity, "force", scope, text)


def remark_on_sidesway(found: Assessment, sections: Shapes, bearings: Bearings, method: Method) -> None:
    """Warn where a load exceeds (J10-7), the strength of a web whose flanges may both move and turn.

    It is no check, since a request does not say how each flange is held at the load.
    """
    ratio = sections.web_flat / sections.tw * sections.b / bearings.unbraced_length
    elastic = method.alpha * np.abs(bearings.My) < sections.fy * sections.Wy
    nominal = np.where(elastic, 1.0, 0.5) * _SIDESWAY_STRESS * sections.tw**3 * sections.tf / sections.web_flat**2
    capacity, _ = method.available(nominal * 0.4 * ratio**3, tables.WEB_SIDESWAY_BUCKLING)
    message = (
        "Sidesway web buckling was not checked, and a concentrated load exceeds its strength by AISC 360 (J10-7). "
        "Hold both flanges sideways at the loads, or check J10.4."
    )
    found.remark("web-sidesway-not-checked", message, (ratio <= 1.7) & (bearings.force > capacity))


def _dimensions(sections: Shapes, bearings: Bearings) -> dict[str, Any]:
    """The symbols that the formulas of J10 share."""
    scope = {"d": sections.h, "h": sections.web_flat, "tw": sections.tw, "tf": sections.tf, "k_des": sections.k}
    return scope | {"E": sections.E, "Fy": sections.fy, "l_b": bearings.length, "c_end": bearings.overhang}
