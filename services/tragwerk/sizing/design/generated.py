"""What design reads alike from the requests of a truss, a queen-post frame and a Vierendeel girder."""

from collections.abc import Sequence

from msgspec import structs

from tragwerk.codes.combinations import Action, combined_as
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.frames.request import Member
from tragwerk.trusses.loads import LoadedRequest, TrussCase
from tragwerk.trusses.properties import Sections, family_of
from tragwerk.trusses.request import QueenPostRequest, TrussRequest, VierendeelRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed, quoted

GeneratedRequest = TrussRequest | QueenPostRequest | VierendeelRequest


def action_of(case: TrussCase, code: Code, context: Context) -> Action:
    """As given, or from the id; failing that an imposed load, whose factors are the most severe."""
    if case.action is not None:
        return combined_as(case.action)
    name = str(case.id)
    kinds: tuple[Action, ...] = ("snow", "wind")
    action: Action = next((kind for kind in kinds if kind in name.casefold()), "imposed")
    if STANDARDS[code].limit_states and name.casefold() != action:
        context.warn("action-assumed", f"The case {quoted(name)} has no 'action', and was taken as {action}.")
    return action


def labelled(members: Sequence[Member], given: LoadedRequest, sections: Sections) -> list[Member]:
    """With the request's sections and material, and their leading word as their label."""
    return [
        structs.replace(
            member,
            section=None if (key := sections.key(str(member.id))) is None else sections.specs[key],
            material=given.material,
            group=family_of(str(member.id)) or None,
        )
        for member in members
    ]


def warn_of_analysis_fields(given: GeneratedRequest, pointer: str, context: Context) -> None:
    unused = ["influence_lines"] if given.influence_lines else []
    if isinstance(given, TrussRequest):
        unused += ["plan_for"] if given.plan_for != "dead" else []
    elif given.axial == "rigid":
        context.warn(
            "field-unused", f"{pointer}/axial has no effect. In a design the members stretch as their sections do."
        )
    if unused:
        context.warn("field-unused", f"{pointer}: A design has no use for {listed(unused)}.")
