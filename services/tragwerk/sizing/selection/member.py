"""The candidates for a column or a tie on trial, under given design forces."""

from dataclasses import replace

from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Ints
from tragwerk.sizing.candidates import Candidates, take
from tragwerk.sizing.forces import DesignForces, given_states
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.trials import Assessed, SelectionTrial
from tragwerk.wire.context import Context


class MemberTrial(SelectionTrial):
    forces_pointer = "/forces"

    def __init__(
        self,
        request: SelectionRequest,
        forces: DesignForces,
        standard: Standard,
        candidates: Candidates,
        context: Context,
    ) -> None:
        super().__init__(candidates, context)
        self.standard = standard
        self.at_once = self.most_at_once = len(candidates)
        states = given_states(request, forces, standard, request.options, context)
        shares = {name: getattr(states, name) / request.count for name in forces.__struct_fields__}
        self._states = replace(states, **shares)

    def check(self, which: Ints) -> Assessed:
        return Assessed(self.standard.assess(take(self.candidates.sections, which), self._states), self)
