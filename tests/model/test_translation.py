"""A translated frame takes other sections as a new request would."""

import msgspec
import numpy as np
import pytest

from tests.frames.models import assert_same, random_frame
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.translation import translate
from tragwerk.mechanics.structure import Structure
from tragwerk.wire.context import Context


@pytest.mark.parametrize("dimensions", [2, 3])
def test_other_sections_bring_their_own_stiffness_weight_and_thermal_curvature(dimensions):
    request = random_frame(1, dimensions) | {"shear_deformation": True, "imperfection": {"sway": 0.01}}
    request["load_cases"][0]["self_weight"] = True
    first = translate(msgspec.convert(request, FrameRequest), Context())
    previous = Structure(first.frame.model)
    sections = np.random.default_rng(0).choice(["IPE300", "HEB200", "IPE500"], len(request["members"])).tolist()
    for member, section in zip(request["members"], sections, strict=True):
        member.update(section=section, material="S355")

    changed = first.with_members(sections, ["S355"] * len(sections))
    expected = translate(msgspec.convert(request, FrameRequest), Context())
    found = Structure(changed.frame.model, like=previous).solve(changed.loads)
    assert_same(found.displacements, Structure(expected.frame.model).solve(expected.loads).displacements, 1e-12)
    assert np.abs(found.displacements - previous.solve(first.loads).displacements).max() > 1e-4
