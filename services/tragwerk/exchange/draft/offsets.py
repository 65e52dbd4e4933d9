"""Bars whose centre line lies off their nodes: how far a section reaches, and the offsets that follow."""

from typing import Literal

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.geometry import turned
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.draft.sections import match_section, needs_mesh
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import outline
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import area_moments
from tragwerk.wire.resolving import resolve_section

Side = Literal["least", "middle", "centroid", "greatest"]
"""A place across a section, along local y or z: one of its bounds, their middle, or its centroid."""


def centroid_from(bar: Bar, sides: tuple[Side, Side], draft: Draft) -> Floats | None:
    """Local y and z of the centroid, from the point of the section that lies on the bar's line.

    None if the section's shape is not known.
    """
    if sides == ("centroid", "centroid"):
        return np.zeros(2)
    corners = _corners(bar, draft)
    if corners is None:
        return None
    corners = corners @ turned(bar.twist)[1:, 1:]
    low, high = corners.min(axis=0), corners.max(axis=0)
    places = {"least": low, "middle": (low + high) / 2, "centroid": np.zeros(2), "greatest": high}
    return np.array([-places[side][axis] for axis, side in enumerate(sides)])


def shift_across(bar: Bar, first: Floats, last: Floats, draft: Draft) -> None:
    """Move a bar's centre line by local y and z, which run linearly from `first` at its start to `last` at its end."""
    shares = np.array(bar.stations)[:, None] / bar.length
    across = first + (last - first) * shares
    if bar.axes and across.any():
        shifts = [across[segment : segment + 2] @ axes[1:] for segment, axes in enumerate(bar.axes)]
        draft.add_offsets(bar, np.array(shifts))


def _corners(bar: Bar, draft: Draft) -> Floats | None:
    """Points that span the section, from its centroid and in its own axes."""
    stated = bar.section
    if stated is None:
        return None
    if isinstance(stated.geometry, DrawnSection) and stated.geometry.rings:
        moments = area_moments(stated.geometry.rings)
        points: Floats = np.concatenate(stated.geometry.rings) - (moments.y, moments.z)
        return points * (-1 if stated.flipped else 1, 1)
    spec = None if needs_mesh(stated) else match_section(stated, Findings(), draft.context.units)
    if spec is None:
        return None
    section = resolve_section(spec, "")
    if rings := outline(section):
        return np.concatenate(rings)
    return (
        np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) * (section.b, section.h) / 2 if section.b and section.h else None
    )
