"""Lines found by reciprocity must equal the effects of a unit load that is really put there."""

from dataclasses import replace

import numpy as np
import pytest

from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.influence import Path, influence_lines
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import FORCES, BarModel, local_axes
from tragwerk.mechanics.structure import Structure


def bent_girder(dimensions):
    rng = np.random.default_rng(dimensions)
    coordinates = np.array([[0, 0, 0], [4, 1, 1], [9, -1, 2], [13, 0, 0], [6, 2, -4.0]]) * [1, dimensions - 2, 1]
    ends = np.array([[0, 1], [2, 1], [2, 3], [4, 1], [4, 2]])
    fixed, springs, releases = np.zeros((5, 6), dtype=bool), np.zeros((5, 6)), np.zeros((5, 2, 6), dtype=bool)
    fixed[[0, 4]] = fixed[3, 2] = releases[2, 0, 4] = True
    springs[3, 0] = springs[2, 2] = 40.0
    axes = np.tile(np.eye(3), (5, 1, 1))
    axes[3] = local_axes(np.array([[3.0, 0, 1]]))[0]
    stiffnesses = {name: rng.uniform(50, 500, 5) for name in ("EA", "EIy", "EIz", "GIt", "GAy", "GAz")}
    return BarModel(
        dimensions=dimensions,
        coordinates=coordinates,
        ends=ends,
        fixed=fixed,
        springs=springs,
        support_axes=axes,
        releases=releases,
        pinned=np.arange(5) == 4,
        **stiffnesses,
    )


@pytest.mark.parametrize("rigid", [False, True])
@pytest.mark.parametrize("indirect", [False, True])
@pytest.mark.parametrize("dimensions", [2, 3])
def test_lines_equal_the_effects_of_a_real_unit_load(dimensions, indirect, rigid):
    model = bent_girder(dimensions)
    model = replace(model, EA=np.where(np.arange(5) < 4, np.inf, 100)) if rigid else model
    structure, path = Structure(model), Path(np.arange(3), np.array([False, True, False]), np.full(3, indirect))
    components = model.freedoms.tolist()
    effects = [Effect(kind, node, c) for kind in ("reaction", "displacement") for node in (0, 2, 3) for c in components]
    cuts = [(0, 0.0), (1, 2.2), (1, model.lengths[1]), (2, 1.0), (3, 1.0)]
    effects += [Effect("force", member, c, at) for member, at in cuts for c in components] + [Effect("force", 4, 0)]
    lines = influence_lines(structure, LoadEffects.of(effects), path)

    step, share = np.repeat(np.arange(3), 3), np.tile([0.1, 0.45, 0.9], 3)
    loads = LoadSet(model, 9)
    for case, (member, part) in enumerate(zip(step, share, strict=True)):
        if indirect:
            loads.node(case, path.nodes(model)[member : member + 2], np.outer([1 - part, part], [0, 0, -1, 0, 0, 0]))
        else:
            at = model.lengths[member] * (1 - part if path.backward[member] else part)
            loads.point(case, member, at, [*loads.to_local(member, (0, 0, -1)), 0, 0, 0])
    solution = structure.solve(loads.build())
    positions = path.positions(model)[step] + share * np.diff(path.positions(model))[step]
    for index, (kind, place, component, at) in enumerate(effects):
        if kind == "force":
            expected = solution.force(FORCES[component]).at(place, at)
        else:
            expected = (solution.reactions if kind == "reaction" else solution.displacements)[:, place, component]
        np.testing.assert_allclose(lines.at(index, positions), expected, atol=1e-9)
