"""The few combinations on which a large frame's sections can be brought near their final ones."""

import numpy as np

from tragwerk.mechanics.model import BarModel
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.groups import MemberGroups

_SLIGHT = 0.2


def governing_combinations(demands: Demands, groups: MemberGroups, model: BarModel) -> set[str]:
    """The names of those that compress a sized group most, or strain it most one radius of gyration from the axis."""
    rows = demands.cross_sections
    EA, N = (model.EA + np.zeros(model.member_count))[rows.member], rows.columns["N"]
    strain = np.abs(N) / EA
    for name, EI in (("My", model.EIy), ("Mz", model.EIz)):
        strain += np.abs(rows.columns.get(name, 0.0)) / np.sqrt(EA * (EI + np.zeros(model.member_count))[rows.member])
    worst = []
    for group, _ in groups.sized:
        own = rows.of(group.members)
        worst.append(own[strain[own].argmax()])
        if N[own].min() < -_SLIGHT * (strain[own] * EA[own]).max():
            worst.append(own[N[own].argmin()])
    return {demands.combinations[combination] for combination in rows.combination[worst].tolist()}
