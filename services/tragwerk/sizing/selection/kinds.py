"""Which of its three kinds a selection is: a beam, a member under loads, or one under design forces."""

from tragwerk.codes import Standard
from tragwerk.sizing.candidates import Candidates
from tragwerk.sizing.forces import MemberConditions
from tragwerk.sizing.selection.beam import BeamTrial
from tragwerk.sizing.selection.column import ColumnTrial
from tragwerk.sizing.selection.member import MemberTrial
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.trials import SelectionTrial
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_NOT_WITH_BEAM = [name for name in MemberConditions.__struct_fields__ if name not in ("units", "load_height")]
_ONLY_WITH_BEAM = (
    "shear_deformation",
    "deflection_limit",
    "variable_deflection_limit",
    "minimum_frequency",
    "mass_factors",
    "lateral_restraints",
    "bearing",
    "traffic",
)


def trial_of(request: SelectionRequest, standard: Standard, candidates: Candidates, context: Context) -> SelectionTrial:
    """Refuses the fields that belong to another kind."""
    given = [name for name in ("beam", "forces", "loads") if getattr(request, name) is not None]
    if not given:
        raise invalid("/beam", "Give the 'beam', or the 'loads' or design 'forces' of a column or tie.")
    if len(given) > 1:
        raise invalid(f"/{given[1]}", f"Give either '{given[0]}' or '{given[1]}', not both.")
    if request.length is not None and request.loads is None:
        raise invalid("/length", f"This 'length' belongs to 'loads', and has no effect with '{given[0]}'.")
    if request.beam is None:
        for name in _ONLY_WITH_BEAM:
            if getattr(request, name) not in (None, False):
                raise invalid(f"/{name}", f"'{name}' belongs to a 'beam', and has no effect with '{given[0]}'.")
        if request.loads is not None:
            if request.options and request.options.serviceability:
                context.warn("field-unused", "/options/serviceability has no effect, because no movement is checked.")
            return ColumnTrial(request, request.loads, standard, candidates, context)
        if request.self_weight:
            raise invalid("/self_weight", "'self_weight' belongs to a 'beam' or 'loads'. Design 'forces' include it.")
        assert request.forces is not None
        return MemberTrial(request, request.forces, standard, candidates, context)
    for name in _NOT_WITH_BEAM:
        if getattr(request, name) is not None:
            message = f"'{name}' belongs to 'forces'. A 'beam' has its own, by its spans and 'lateral_restraints'."
            raise invalid(f"/{name}", message)
    if request.options and request.options.net_area_ratio not in (None, 1):
        context.warn("field-unused", "/options/net_area_ratio has no effect, because a beam carries no tension.")
    if request.options and request.options.buckling_safety:
        context.warn("field-unused", "/options/buckling_safety has no effect, because the beam is taken as held.")
    return BeamTrial(request, request.beam, standard, candidates, context)
