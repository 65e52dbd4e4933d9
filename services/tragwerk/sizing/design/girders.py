"""A queen-post frame, a Vierendeel girder or a truss with continuous chords as the model of a design.

Their members bend, so each is written as a frames request and sized as any frame is.
"""

import re

from msgspec import structs

from tragwerk.frames.request import FrameRequest
from tragwerk.sizing.combinations.spans import SpanPart
from tragwerk.sizing.design.frame import FrameDesign
from tragwerk.sizing.design.generated import GeneratedRequest, action_of, labelled, warn_of_analysis_fields
from tragwerk.sizing.design.groups import Scope
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.trusses.actions import Actions
from tragwerk.trusses.equivalent import frame_loads, loaded_frame
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loading import live_parts
from tragwerk.trusses.properties import Sections
from tragwerk.trusses.queen_post import read_queen_post
from tragwerk.trusses.request import QueenPostRequest, TrussRequest, VierendeelRequest
from tragwerk.trusses.truss import read_truss
from tragwerk.trusses.vierendeel import read_vierendeel
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Fault, Refusal, invalid

_IN_THE_MODEL = re.compile(r"^/model(?:/load_cases/(?P<case>\d+))?(?P<rest>(?:/\w+)*)")


class Girder:
    """The structure that a design request gives in its field `field`."""

    def __init__(self, request: FrameDesignRequest, field: str) -> None:
        self._request, self._pointer = request, f"/{field}"
        self._given: GeneratedRequest = getattr(request, field)
        self._weighs = request.self_weight is not False
        acting = {"dead": self._given.dead or self._weighs, "live": self._given.live}
        self._first_cases = [name for name, acts in acting.items() if acts]

    def design(self, scope: Scope, context: Context) -> FrameDesign:
        given = self._given
        warn_of_analysis_fields(given, self._pointer, context)
        try:
            layout, actions = _read(given, context)
            model = self._model(layout, actions, context)
        except Refusal as refusal:
            raise refusal.within(self._pointer) from None
        parts = None
        if given.live and not isinstance(given, TrussRequest) and given.loading == "cross-beams":
            # The model has only each joint's whole share, which overstates what a load that ends in a panel does.
            live = self._first_cases.index("live")
            parts = [
                SpanPart(live, place, frame_loads(action, layout), stretch)
                for place, action, stretch in live_parts(given, layout, context)
            ]
        design = FrameDesign(structs.replace(self._request, self_weight=self._weighs), model, scope, context, parts)
        context.warnings[:] = [
            structs.replace(each, message=self._in_request(each.message)) for each in context.warnings
        ]
        return design

    def refusal(self, of_model: Refusal) -> Refusal:
        """The refusal, pointing into the request in place of the model that was written for it."""
        faults = [Fault(self._in_request(fault.pointer), fault.message) for fault in of_model.faults]
        return Refusal(of_model.code, of_model.message, faults=faults)

    def _model(self, layout: Layout, actions: Actions, context: Context) -> FrameRequest:
        given = self._given
        model, sections = loaded_frame(given, layout, actions), Sections(given, layout.members.ids)
        sections.warn_of_unused(layout.members.ids, context)
        dead, live, *cases = model.load_cases
        dead.self_weight = self._weighs
        for case, own in zip(cases, given.cases, strict=True):
            case.action = action_of(own, self._request.code, context)
        return structs.replace(
            model,
            members=labelled(model.members, given, sections),
            load_cases=[*(case for case in (dead, live) if case.id in self._first_cases), *cases],
            shear_deformation=None,
        )

    def _in_request(self, text: str) -> str:
        def pointer(found: re.Match[str]) -> str:
            rest, index = found["rest"], int(found["case"] or -1) - len(self._first_cases)
            if 0 <= index < len(self._given.cases):
                return f"{self._pointer}/cases/{index}{rest if rest in ('/action', '/category') else ''}"
            if re.match(r"/sections|/members/\d+/section", rest):
                return f"{self._pointer}/sections"
            return self._pointer + "/material" * ("/material" in rest)

        return _IN_THE_MODEL.sub(pointer, text)


def _read(given: GeneratedRequest, context: Context) -> tuple[Layout, Actions]:
    match given:
        case QueenPostRequest():
            return read_queen_post(given, context)
        case VierendeelRequest():
            return read_vierendeel(given, context)
        case TrussRequest():
            if given.truss.counters:
                message = "Counters are placed in a pin-jointed truss. With continuous chords, design it as a 'model'"
                raise invalid("/truss/counters", f"{message} whose diagonals are one-way members.")
            return read_truss(given, context, continuous=True)
