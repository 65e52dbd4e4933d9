"""Elastic critical forces and moments, on which every standard builds. A length of 0 gives an infinite one."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tragwerk.codes.free_forms import lateral_stiffness, with_connectors
from tragwerk.codes.results import Picked
from tragwerk.codes.states import LoadedBeam, Mask, States, Values, present
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays

PI_SQUARED = np.pi**2
EULER = "N_cr = pi^2 * E * I / L_cr^2"
CRITICAL_MOMENT = (
    "M_cr = C1 * pi^2 * E * Iz / L^2 * (sqrt(Iw / Iz + L^2 * G * It / (pi^2 * E * Iz) + (C2 * z_g)^2) - C2 * z_g)"
)


def euler_force(E: float, I: Floats, length: Values) -> Floats:
    """The Euler load π² E I / L² of a pin-ended bar."""
    return np.asarray(PI_SQUARED * E * I / np.square(length))


def principal_axes(sections: SectionArrays, states: States) -> dict[str, tuple[Floats, Values]]:
    """The second moment and the buckling length about y and about z.

    A skew section, such as an angle, buckles about its principal axes, and a restraint along y or z does not hold the
    weaker of them. So y stands for u, and z for v with the longer length.
    """
    axes = {"y": (sections.Iy, states.buckling_y), "z": (sections.Iz, states.buckling_z)}
    if (skew := sections.is_skew).any():
        longer = np.where(skew, np.maximum(states.buckling_y, states.buckling_z), states.buckling_z)
        axes = {
            "y": (np.where(skew, sections.Iu, sections.Iy), states.buckling_y),
            "z": (np.where(skew, sections.Iv, sections.Iz), longer),
        }
    if not sections.is_free_form.any():
        return axes
    return {name: (I, with_connectors(sections, "yz".index(name), I, length)) for name, (I, length) in axes.items()}


def may_buckle_laterally(sections: SectionArrays, states: States) -> Mask:
    """Where My acts on an unbraced length, unless the section is known to be as stiff sideways as in its plane."""
    return np.asarray((states.unbraced_length > 0) & (states.My != 0) & ~(sections.Iz >= sections.Iy))


def critical_moment(sections: SectionArrays, states: States, E: float, G: float) -> dict[str, Any]:
    """The elastic critical moment M_cr, with the other symbols of `CRITICAL_MOMENT`.

    The segment lies between forks, and the section is symmetric about y. z_g is the height of the load above the shear
    centre. ENV 1993-1-1, Annex F.
    """
    Iz, Iw = lateral_stiffness(sections, states)
    z_g = states.load_height * sections.h / 2 if present(states.load_height) else 0.0
    lever = states.C2 * z_g
    lateral = euler_force(E, Iz, states.unbraced_length)
    stiffness = Iw / Iz + G * sections.It / lateral
    # The difference of root and lever, rewritten where it would cancel.
    root = np.sqrt(stiffness + np.square(lever))
    arm = np.where(lever > 0, stiffness / (root + lever), root - lever)
    M_cr = np.where(states.unbraced_length > 0, states.C1 * lateral * arm, np.inf)
    scope = {"E": E, "G": G, "Iz": Iz, "It": sections.It, "Iw": Iw, "L": states.unbraced_length}
    scope |= {"C1": states.C1, "C2": states.C2, "z_g": z_g, "M_cr": M_cr, "alpha_cr": np.nan}
    if states.whole_beam is not None:
        moment, factor = (
            np.abs(states.My),
            _whole_beam_factors(states, E * Iz, G * sections.It, E * Iw, sections.h),
        )
        scope |= {"alpha_cr": factor, "M_Ed": moment, "M_cr": np.where(factor * moment > 0, factor * moment, M_cr)}
    return scope


def _whole_beam_factors(states: States, EIz: Floats, GIt: Floats, EIw: Floats, h: Floats) -> Floats:
    """The factor αcr on its loads at which each row's `whole_beam` buckles; NaN for a row without one."""
    assert states.whole_beam is not None
    assert states.loading is not None
    rows: dict[LoadedBeam, list[int]] = {}
    for row, loaded in enumerate(states.whole_beam[:, 0].tolist()):
        if loaded is not None:
            rows.setdefault(loaded, []).append(row)
    factors = np.full((len(states.whole_beam), len(h)), np.nan)
    known = np.flatnonzero(np.isfinite(EIz * GIt * h))
    for loaded, some in rows.items():
        loadings, of_row = np.unique(states.loading[some, 0], return_inverse=True)
        columns = known if loaded.moments.shape[1] > 1 else slice(None)
        moments, shears = loaded.moments[loadings][:, columns], loaded.raised_shears[loadings][:, columns]
        faces = np.array([0.5, -0.5] if loaded.either_face else [0.5])[:, None, None]
        found = loaded.beam.load_factors(moments, shears, EIz[known], GIt[known], EIw[known], faces * h[known])
        factors[np.array(some)[:, None], known] = found.min(axis=0)[of_row]
    return factors


def critical_moment_formula(values: Picked) -> tuple[str, Sequence[str]]:
    """The step of a formula that gives M_cr, and the further symbols on which it depends."""
    if np.isnan(values["alpha_cr"]):
        return CRITICAL_MOMENT, ()
    return "M_cr = alpha_cr * M_Ed", ("E", "G", "Iz", "It", "Iw", "z_g", "L")


def may_twist(sections: SectionArrays, states: States) -> Mask:
    """Where torsional buckling can govern: in open sections, but for an I that twists no more freely than it sways."""
    kind = sections.kind
    unsymmetric: Mask = (kind == "channel") | (kind == "angle")
    if (tee := kind == "tee").any():
        unsymmetric = unsymmetric | tee & ~sections.is_stocky
    if states.buckling_torsional is None:
        return unsymmetric & (states.buckling_z > 0)
    free = ((kind == "i") | (kind == "welded-i")) & (states.buckling_torsional > states.buckling_z)
    return np.asarray((unsymmetric | free) & (states.buckling_torsional > 0))


def torsional_force(sections: SectionArrays, states: States, E: float, G: float) -> dict[str, Any]:
    """The elastic critical force N_cr of torsional or torsional-flexural buckling, with the symbols of its formula.

    u is the major principal axis and v the minor one. u0 and v0 locate the shear centre, and i0 is the polar radius of
    gyration about it. Timoshenko and Gere, Theory of Elastic Stability, chapter 5.
    """
    (Iu, length_u), (Iv, length_v) = principal_axes(sections, states).values()
    turn = np.where(
        sections.kind == "angle", np.arccos(np.clip((sections.Iy - sections.Iz) / (Iu - Iv), -1, 1)) / 2, 0.0
    )
    y0, z0, Iw = (np.where(np.isnan(values), 0.0, values) for values in (sections.y0, sections.z0, sections.Iw))
    u0, v0 = y0 * np.cos(turn) + z0 * np.sin(turn), np.abs(z0 * np.cos(turn) - y0 * np.sin(turn))
    v0 = np.where(v0 < 1e-6 * u0, 0.0, v0)
    i0 = np.sqrt((Iu + Iv) / sections.A + u0**2 + v0**2)
    length = states.torsional_length
    N_T = (G * sections.It + np.where(length > 0, euler_force(E, Iw, length), np.inf)) / i0**2
    N_u, N_v = euler_force(E, Iu, length_u), euler_force(E, Iv, length_v)
    a, b, c = np.where(u0 > 0, 1 / N_u, 0.0), np.where(v0 > 0, 1 / N_v, 0.0), 1 / N_T
    N_cr = 1 / _largest_eigenvalue(a, b, c, a * c * (u0 / i0) ** 2, b * c * (v0 / i0) ** 2)
    scope = {
        "E": E,
        "G": G,
        "It": sections.It,
        "Iw": Iw,
        "L_T": length,
        "u0": u0,
        "v0": v0,
        "i0": i0,
        "H": 1 - (u0 / i0) ** 2,
    }
    return scope | {"N_cr_T": N_T, "N_cr_u": N_u, "N_cr_v": N_v, "N_cr": N_cr}


def _largest_eigenvalue(a: Floats, b: Floats, c: Floats, pp: Floats, qq: Floats) -> Floats:
    """The largest eigenvalue of the symmetric matrix with diagonal a, b, c, whose last row starts with √pp, √qq."""
    mean = (a + b + c) / 3
    a, b, c = a - mean, b - mean, c - mean
    spread = np.sqrt((a * a + b * b + c * c + 2 * (pp + qq)) / 6)
    cosine = np.where(spread > 0, (a * b * c - b * pp - a * qq) / (2 * spread**3), 1.0)
    return np.asarray(mean + 2 * spread * np.cos(np.arccos(np.clip(cosine, -1, 1)) / 3))


def torsional_steps(values: Picked) -> list[str]:
    """The steps of the formula for `torsional_force`, in the simplest form that the symmetry allows."""
    steps = ["N_cr_T = (G * It + pi^2 * E * Iw / L_T^2) / i0^2"]
    if values["v0"] > 0 and np.isfinite(values["N_cr_v"]):
        about_u = "N_cr * (u0 / i0)^2 / (N_cr_u - N_cr) + " if np.isfinite(values["N_cr_u"]) else ""
        return [*steps, f"N_cr = N_cr_T / (1 + {about_u}N_cr * (v0 / i0)^2 / (N_cr_v - N_cr))"]
    if values["u0"] == 0 or np.isinf(values["N_cr_u"]):
        return [*steps, "N_cr = N_cr_T"]
    root = "sqrt((N_cr_u + N_cr_T)^2 - 4 * H * N_cr_u * N_cr_T)"
    return [*steps, "H = 1 - (u0 / i0)^2", f"N_cr = (N_cr_u + N_cr_T - {root}) / (2 * H)"]
