"""The response of `/v1/exchange/run`."""

from msgspec import field

from tragwerk.exchange.queries import ImportResponse
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.wire.base import Output
from tragwerk.wire.sections import SectionSpec


class SectionChange(Output, kw_only=True):
    """A member of the file that gets another section."""

    source: str
    """The member's GlobalId, SAF name or DXF handle."""
    before: SectionSpec | None = field(name="from")
    """The section that was imported; null if there was none."""
    to: SectionSpec
    """The new section."""
    written: bool
    """Whether the answer's file has it. If not, the warning `not-exported` says why."""


class ExchangeResponse(ImportResponse, kw_only=True):
    """An import's answer, whose `model` has the rules and the new sections, and the file with those sections."""

    passes: bool | None
    """Whether the design passes; null without a `design`. It says nothing of members that were not checked."""
    applied: list[list[str]]
    """The ids of the members, the nodes or else the load case that each rule changed."""
    design: FrameDesignResponse | None
    """The answer of `/v1/frames/design`; null without a `design`."""
    changes: list[SectionChange]
    """The sources whose sections differ from those imported."""
    file: bytes | None
    """The request's file with the new sections, in Base64; for a drawing, a SAF workbook of the whole model. It is
    null without `design`, `sections` or `results`."""
