"""The candidates for a column or a tie on trial, under given design forces."""

from dataclasses import replace

from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Ints
from tragwerk.sizing.forces import DesignForces, given_states
from tragwerk.sizing.selection.candidates import Candidates
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.search import Assessed
from tragwerk.wire.context import Context


class MemberTrial:
    forces_pointer = "/forces"

    def __init__(
        self,
        request: SelectionRequest,
        forces: DesignForces,
        standard: Standard,
        candidates: Candidates,
        context: Context,
    ) -> None:
        self.standard, self.candidates = standard, candidates
        self.at_once = self.most_at_once = len(candidates)
        states = given_states(request, forces, standard, request.options, context)
        shares = {name: getattr(states, name) / request.count for name in forces.__struct_fields__}
        self._states = replace(states, **shares)

    def assess(self, which: Ints) -> Assessed:
        return Assessed(self.standard.assess(self.candidates.take(which), self._states), self)
