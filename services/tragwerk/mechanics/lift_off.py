"""Supports from which the structure may lift.

A support either holds, with a reaction of its sign, or has lifted by a gap. The set that lifts is found by block
principal pivoting (Júdice and Pires, 1994): all supports that are wrong change over, and only the first of them where
that stops helping. Each trial is an ordinary analysis of the model without the lifted supports.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.nonlinear import State, first_order, second_order
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure

_ROUND_OFF = 1e-9
_BLOCK_TRIES = 3
_MOST_TRIALS, _TRIALS_PER_SUPPORT = 30, 4
_TRACES = (1e-6, 1e-9, 1e-12)
"""The shares of its node's stiffness with which a lifted support steadies a trial that is a mechanism."""


def with_lift_off(structure: Structure, loads: Loads, first: State | None = None) -> State:
    """The first-order state of one load case; given that as `first`, the second-order state.

    The solution's model lacks the supports that have lifted. Raises `Unstable` if the structure tips over.
    """
    if structure.model.one_way_supports is None:
        return first_order(structure, loads) if first is None else second_order(first)
    if first is None:
        lifted = np.zeros(structure.model.fixed.shape, dtype=bool)
        return _pivot(structure, loads, lifted, lambda trial: first_order(trial, loads))
    assert first.lifted is not None
    return _pivot(structure, loads, first.lifted.copy(), lambda trial: second_order(first_order(trial, loads)))


def hardly_pressed(model: BarModel, solution: Solution, force: float) -> Flags:
    """The one-way supports against a translation whose reaction is below `force`. Shape: (n, 6)."""
    light = np.abs(_along_supports(solution, solution.reactions[0])) < force
    return np.asarray(light & (_signs(model) != 0) & np.isin(np.arange(6), model.freedoms[: model.dimensions]))


def _along_supports(solution: Solution, values: Floats) -> Floats:
    rotation = solution.assembly.rotation
    return values if rotation is None else np.einsum("nij,nj->ni", rotation[: len(values)], values)


def _pivot(structure: Structure, loads: Loads, lifted: Flags, analyse: Callable[[Structure], State]) -> State:
    model = structure.model
    count = int(np.count_nonzero(_signs(model)))
    fewest, tries = count + 1, _BLOCK_TRIES
    for _ in range(_MOST_TRIALS + _TRIALS_PER_SUPPORT * count):
        try:
            state = analyse(Structure(without_supports(model, lifted)) if lifted.any() else structure)
        except Unstable as error:
            if not lifted.any() or error.cause not in ("mechanism", "slack", "couple", "stray-load"):
                raise
            wrong = _wrong_in_mechanism(structure, loads, lifted)
            if not wrong.any():
                nodes = np.flatnonzero(lifted.any(axis=1)).tolist()
                raise Unstable("lift-off", shape=error.shape, nodes=nodes) from None
        else:
            wrong = _wrong(model, loads, lifted, state.solution)
            if not wrong.any():
                return state._replace(lifted=lifted)
        fewest, tries = (int(wrong.sum()), _BLOCK_TRIES) if wrong.sum() < fewest else (fewest, tries - 1)
        if tries < 0:
            wrong.flat[wrong.argmax() + 1 :] = False
        lifted ^= wrong
    raise NotConverged("The one-way supports did not settle.")


def _signs(model: BarModel) -> Floats:
    assert model.one_way_supports is not None
    return model.one_way_supports


def without_supports(model: BarModel, lifted: Flags, trace: Floats | None = None) -> BarModel:
    """The model without the lifted supports, or with springs of the stiffness `trace` in their place."""
    springs = np.where(lifted, 0.0 if trace is None else trace, 0.0 if model.springs is None else model.springs)
    return replace(model, fixed=model.fixed & ~lifted, springs=springs, one_way_supports=None)


def _wrong(model: BarModel, loads: Loads, lifted: Flags, solution: Solution) -> Flags:
    """The supports that hold with a reaction of the wrong sign, or have lifted and been passed through."""
    reactions, gaps = (_along_supports(solution, each[0]) for each in (solution.reactions, solution.displacements))
    if loads.movement is not None:
        gaps = gaps - loads.movement[0] * model.fixed
    arms = np.repeat([1.0, model.size], 3)
    pulls = _signs(model) * reactions / arms < -_ROUND_OFF * solution.load_size[0]
    passes = _signs(model) * gaps * arms < -_ROUND_OFF * np.abs(gaps * arms).max()
    return np.asarray(np.where(lifted, passes, pulls))


def _wrong_in_mechanism(structure: Structure, loads: Loads, lifted: Flags) -> Flags:
    """The supports to change in a trial that is a mechanism, found as it moves against very soft springs."""
    model, assembly = structure.model, structure.assembly
    diagonal = assembly.diagonal(assembly.blocks(structure.elements.stiffness)) + assembly.springs
    stiffness = np.zeros(model.fixed.shape)
    stiffness[:, model.freedoms] = diagonal.reshape(-1, assembly.width)[: model.node_count]
    stiffness = np.where(stiffness > 0, stiffness, np.median(diagonal[diagonal > 0]) if diagonal.any() else 1.0)
    for share in _TRACES:
        try:
            solution = first_order(Structure(without_supports(model, lifted, share * stiffness)), loads).solution
        except Unstable:
            break
        if (wrong := _wrong(model, loads, lifted, solution) & lifted).any():
            return wrong
    return np.zeros_like(lifted)
