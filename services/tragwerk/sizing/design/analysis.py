"""A structure to size, and what one analysis of it finds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

from tragwerk.codes import PASSES_UP_TO
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.movements import MovementChecks
from tragwerk.sizing.design.sizable import SizableFrame
from tragwerk.sizing.stability.frame_stability import FrameStability
from tragwerk.sizing.stiffening import Movements
from tragwerk.wire.context import Context
from tragwerk.wire.sections import SectionSpec

Stage = Literal["first-order", "governing", "final"]
"""How thorough an analysis is.

The first leaves out the stability of the whole, so that sections which are still far too light do not buckle. The
second has it, but only for the combinations that governed in the first.
"""


@dataclass(frozen=True)
class Analysis:
    """A structure with one set of sections."""

    model: FrameRequest
    lengths: Floats
    """Of the members."""
    demands: Demands
    design_lengths: DesignLengths
    movements: MovementChecks | None = None
    stability: FrameStability | None = None
    """None for a truss, and in a round of first order."""

    @property
    def holds(self) -> bool:
        """Whether the structure as a whole stands, and keeps its limits on movement."""
        stability, movements = self.stability, self.movements
        stands = stability is None or stability.stands
        limited = [tips.utilizations for tips in self.demands.tips] + ([movements.utilizations] if movements else [])
        return stands and all(utilizations.max() <= PASSES_UP_TO for utilizations in limited)

    @cached_property
    def limits(self) -> Movements | None:
        """The limits that stiffer sections can meet."""
        found = (
            None if self.movements is None else self.movements.guiding(),
            None if self.stability is None else self.stability.least_stiffness(),
            *self.demands.tips,
        )
        parts = [part for part in found if part is not None]
        return Movements.join(parts) if parts else None


class DesignModel(Protocol):
    """A structure to size."""

    groups: MemberGroups
    actions: FrameActions
    drafts: tuple[Stage, ...]
    """The stages that bring the sections near their final ones at less cost."""

    @property
    def frames(self) -> SizableFrame:
        """The structure as a frame."""

    def analyse(self, sections: list[SectionSpec], context: Context, stage: Stage = "final") -> Analysis:
        """With these sections, one for each member."""

    def review(self, analysis: Analysis, context: Context) -> list[str]:
        """Warn of what the final checks do not show, or refuse it. Returns the members that are checked in part."""

    def published(self, analysis: Analysis, governing_label: int) -> FrameRequest:
        """The response's `model`. The label is that of the state in which the most utilized member is."""
