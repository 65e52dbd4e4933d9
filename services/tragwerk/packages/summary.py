"""What a summary's line says of an item's answer."""

from typing import NamedTuple

from tragwerk.sizing.check import SectionCheckResponse
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.sizing.selection.response import SelectionResponse


class Summary(NamedTuple):
    """As far as the answer has them."""

    sections: list[str]
    governing: str | None = None
    """The check's name."""
    member: str | None = None
    """Of a structure, the member in which it governs."""
    utilization: float | None = None


def summary_of(response: object) -> Summary:
    match response:
        case SelectionResponse(selected=selected):
            return Summary([selected.counted], selected.governing, None, selected.utilization)
        case SectionCheckResponse():
            return Summary([response.section], response.governing, None, response.utilization)
        case FrameDesignResponse(members=members, utilization=utilization) if members:
            name, worst = max(members.items(), key=lambda member: member[1].utilization)
            sections = list(dict.fromkeys(member.section for member in members.values()))
            if worst.utilization >= utilization:
                return Summary(sections, worst.governing, name, utilization)
            limits = (limit for limit, check in response.checks.items() if check.utilization >= utilization)
            return Summary(sections, next(limits, "stability"), None, utilization)
    return Summary([], utilization=getattr(response, "utilization", None))
