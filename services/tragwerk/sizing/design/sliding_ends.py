"""The refusal of a compressed beam whose end can slide across it, on a soft shear spring or a release.

Lengths and the sway factor go by the nodes, and do not see a member's end move away from its node.
"""

import numpy as np

from tragwerk.mechanics.model import UY, UZ
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.stability.sway import Sway
from tragwerk.wire.errors import Refusal, quoted

_SLIGHT = 0.1
"""A force below this share of a critical one is harmless."""


def refuse_sliding_ends(groups: MemberGroups, lengths: DesignLengths, sway: Sway) -> None:
    """The critical force is k L on springs, and a cantilever's Euler load on a release. A given length covers both."""
    model, chords = sway.structure.model, sway.chords
    length, critical = chords.lengths[chords.of], np.full(chords.of.shape, np.inf)
    if model.end_springs is not None:
        flexibility = (1 / np.where(model.end_springs > 0, model.end_springs, np.inf)).sum(axis=1)
        across = model.by_plane(flexibility[:, UZ], flexibility[:, UY])
        np.divide(length, across, out=critical, where=across > 0)
    if model.releases is not None:
        releases = model.releases.sum(axis=1, dtype=float)
        euler = np.pi**2 * model.by_plane(model.EIy, model.EIz) / (2 * length) ** 2
        critical = np.where(model.by_plane(releases[:, UZ], releases[:, UY]), np.minimum(critical, euler), critical)
    slides = sway.compression.max(axis=1)[chords.of] > _SLIGHT * critical
    slides &= groups.checked & (model.by_plane(*lengths.given) == 0)
    for member in np.flatnonzero(slides.any(axis=0))[:1].tolist():
        message = (
            f"Not covered: an end of the compressed member {quoted(groups.ids.ids[member])} can slide across it, on a "
            "soft spring or a release of its shear, so its node does not hold it. Give its 'buckling_length', or put "
            "the spring into a support."
        )
        raise Refusal("not-covered", message, f"{groups.pointer}/members/{member}")
