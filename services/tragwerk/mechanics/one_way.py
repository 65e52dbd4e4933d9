"""Members that carry only tension or only compression.

Their state is the minimum of the total potential, which is piecewise quadratic. Newton steps with an exact line search
lower it every time, so the set of slack members cannot cycle. Slack members keep a trace of stiffness in the step's
matrix only: the structure can then sway through its slack, and the equilibrium found is exact all the same.
"""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import ROD, end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.mechanisms import softness
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite

CROSSED_PAIR = 0.5
"""The share of their stiffness that slack members lend a swaying structure: one of each crossed pair engages."""
_TRACE, _LEAST_TRACE = 1e-7, 1e-16
_GREATER_TRACES = (1e-4, 1e-2, CROSSED_PAIR)
_BALANCED = 1e-12
_MOST_STEPS, _STEPS_PER_MEMBER = 300, 10


class Equilibrium(NamedTuple):
    movement: Floats
    end_forces: Floats
    slack: Flags


def slackened(stiffness: Floats, slack: Flags, share: float) -> Floats:
    """With only `share` of the axial stiffness of the slack members."""
    reduced = stiffness.copy()
    reduced[0][np.ix_(np.flatnonzero(slack), ROD, ROD)] *= share
    return reduced


def is_floating(assembly: Assembly, stiffness: Floats, slack: Flags) -> bool:
    """Whether the structure is free to move until a slack member engages."""
    if not slack.any():
        return False
    blocks = assembly.blocks(slackened(stiffness, slack, 0.0))
    try:
        return not softness(assembly, assembly.factorize(blocks), blocks)[0] > 1e-14
    except NotPositiveDefinite:
        return True


def restraining(assembly: Assembly, stiffness: Floats, slack: Flags) -> Flags:
    """The slack members that a floating structure strains as it moves freely. They are the ones that will engage."""
    anyhow = np.random.default_rng(0).standard_normal((assembly.size, 1))
    movement = _free_part(assembly, stiffness, slack, anyhow, _TRACE / 1000)
    stretch = np.abs(assembly.straining(movement)[0, :, 3, 0]) * slack
    strained: Flags = stretch > 1e-5 * stretch.max()
    return strained


def converge(assembly: Assembly, elements: Elements, applied: Floats, movement: Floats, forces: Floats) -> Equilibrium:
    """The equilibrium of one load case, from any `movement` and the end `forces` that two-way members would have."""
    model, stiffness = assembly.model, elements.stiffness
    assert model.one_way is not None
    sense, axial = model.one_way, stiffness[0, :, 3, 3]
    without = slackened(stiffness, sense != 0, 0.0)
    arms = np.where(assembly.is_translation, 1.0, model.size)[:, None]
    scale = max(np.abs(applied / arms).max(), np.abs(forces[0, :, [0, 1, 3, 4]]).max())
    factor, factored, softened, trace = None, sense != 0, False, _TRACE
    steps = _MOST_STEPS + _STEPS_PER_MEMBER * np.count_nonzero(sense)
    for _ in range(steps):
        taut = sense * forces[0, :, 3, 0]
        slack = taut < -_BALANCED * scale
        actual = forces.copy()
        actual[0, taut < 0, ::3] = 0.0
        residual = (applied - assembly.resistance(actual, movement)) * assembly.free[:, None]
        if np.abs(residual / arms).max() <= 10 * _BALANCED * max(scale, np.abs(actual[0, :, 3]).max()):
            return Equilibrium(movement, actual, slack)
        if factor is None or not np.array_equal(slack, factored):
            factor, softened = _factorize(assembly, stiffness, slack, trace)
            factored = slack
        step = assembly.solve(factor, residual)
        straining = assembly.straining(step)
        change = end_forces(stiffness, straining)
        curvature = float((step * assembly.resistance(end_forces(without, straining), step)).sum())
        length = _step_length(float((step * residual).sum()), curvature, taut, sense * change[0, :, 3, 0], axial)
        if length is not None:
            movement, forces = movement + length * step, forces + length * change
            if length > 1.01 and trace > _LEAST_TRACE:
                # The step fell short: even a trace of these members is stiffer than the structure that they bear.
                factor, trace = None, trace / 1000
        # A gap as wide as the whole model: nothing is going to engage.
        if length is None or (-sense * forces[0, :, 3, 0] > axial * model.size).any():
            # Second order starts from a first-order equilibrium, so what runs away now is driven by compression.
            if elements.tension is not None:
                raise Unstable("buckling")
            opening = slack & (sense * change[0, :, 3, 0] < -1e-4 * np.abs(change[0, :, 3, 0]).max())
            shape = assembly.to_components(_free_part(assembly, stiffness, slack, step, _LEAST_TRACE))[0]
            raise Unstable("slack", shape=shape, members=np.flatnonzero(opening).tolist())
    if softened and elements.tension is not None:
        raise Unstable("buckling")
    raise NotConverged(f"The one-way members did not settle in {steps} steps.")


def _free_part(assembly: Assembly, stiffness: Floats, slack: Flags, movement: Floats, trace: float) -> Floats:
    """The part of a movement that strains only slack members, by inverse iteration; its size is arbitrary."""
    factor, _ = _factorize(assembly, stiffness, slack, trace)
    theirs = stiffness - slackened(stiffness, slack, 0.0)
    for _ in range(3):
        movement = assembly.solve(factor, assembly.at_nodes(end_forces(theirs, assembly.straining(movement))))
        movement /= np.abs(movement).max()
    return movement


def _factorize(assembly: Assembly, stiffness: Floats, slack: Flags, trace: float) -> tuple[Factor, bool]:
    """The factor with the least trace that allows one, and whether compression called for more than a trace."""
    for share in sorted({trace, min(1000 * trace, _TRACE), _TRACE, *_GREATER_TRACES}):
        try:
            return assembly.factorize(assembly.blocks(slackened(stiffness, slack, share))), share > _TRACE
        except NotPositiveDefinite:
            continue
    raise Unstable("buckling")


def _step_length(descent: float, curvature: float, taut: Floats, change: Floats, axial: Floats) -> float | None:
    """The first minimum of the potential along a step; None if it falls for ever.

    `curvature` is that of all but the one-way members, each of which adds its own while it is taut.
    """
    moving = change != 0
    taut, change, own = taut[moving], change[moving], change[moving] ** 2 / axial[moving]
    engaged = (taut > 0) | ((taut == 0) & (change > 0))
    switching = np.flatnonzero(taut * change < 0)
    switching = switching[np.argsort(-taut[switching] / change[switching])]
    starts = np.append(0.0, -taut[switching] / change[switching])
    # Summed without subtraction, so that nothing is left once the last member has gone slack.
    coming, going = (np.where(sign * change[switching] > 0, own[switching], 0.0) for sign in (1, -1))
    lasting = own[engaged & (change > 0)].sum()
    curvatures = curvature + lasting + np.append(0.0, coming.cumsum()) + np.append(going[::-1].cumsum()[::-1], 0.0)
    slopes = np.append(0.0, (curvatures[:-1] * np.diff(starts)).cumsum()) - descent
    stretch = int(np.append(slopes[1:] >= 0, True).argmax())
    return float(starts[stretch] - slopes[stretch] / curvatures[stretch]) if curvatures[stretch] > 0 else None
