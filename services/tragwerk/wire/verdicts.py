"""Whether an answer passes, whichever calculation gave it."""

import msgspec

from tragwerk.codes.results import PASSES_UP_TO


class CheckSummary(msgspec.Struct):
    """The parts of any response that say whether its checks pass."""

    passes: bool | None = None
    stable: bool | None = None
    utilization: float | None = None
    plate: "CheckSummary | None" = None
    """A bearing plate, which answers for the seat that it lies on."""

    @property
    def fails(self) -> bool:
        if self.passes is not None:
            return not self.passes
        utilization = (self.plate and self.plate.utilization) or self.utilization or 0.0
        return self.stable is False or utilization > PASSES_UP_TO


def passes(response: object) -> bool:
    """True also where nothing was checked."""
    return not msgspec.convert(response, CheckSummary, from_attributes=True).fails
