"""A structure with its masses, as the routes of vibration solve it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.masses import Masses
from tragwerk.mechanics.nonlinear import State
from tragwerk.mechanics.structure import Structure
from tragwerk.mechanics.vibration import NaturalModes, natural_modes
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, listed, quoted, token

UPWARD = "An upward force cannot count as mass. Give its load a factor of 0 in 'mass_factors'."


@dataclass(frozen=True)
class VibratingStructure:
    """A frame or a beam, factorised, with its masses."""

    frame: Frame
    structure: Structure
    masses: Masses
    is_beam: bool = False
    """Whether it is a beam, which moves only vertically."""
    stiffening: State | None = None
    stiffened_by: str = ""
    """The result whose normal forces act, in words."""

    def modes(self, count: int) -> NaturalModes:
        """The `count` lowest modes, or fewer where there are no more."""
        try:
            modes = natural_modes(self.structure, self.masses, count, self.stiffening, axial=not self.is_beam)
        except (Unstable, NotConverged) as error:
            raise self.refusal(error) from None
        if modes is None:
            message = "No mass can move. Count the own weight or some loads, or put masses where no support holds them."
            raise invalid("/self_weight", message)
        return modes

    def refusal(self, error: Unstable | NotConverged) -> Refusal:
        """A failure of the engine. It is laid to `stiffening` where no node or member is at fault."""
        refusal = self.frame.refusal(error, self.stiffened_by)
        if refusal.faults[0].pointer:
            return refusal.within("/model")
        return Refusal(refusal.code, refusal.message, "/stiffening" if self.stiffened_by else "")


def mass_factors(
    given: Mapping[str, float],
    known: Collection[str],
    permanent: Collection[str],
    loaded: Collection[str],
    context: Context,
) -> dict[str, float]:
    """The factor of each of the `known` load cases or actions. Those that are `loaded` and left out are warned of."""
    for name in given:
        if name not in known:
            hint = did_you_mean(name, known) or f" There are {listed(list(known)) or 'none'}."
            raise invalid(f"/mass_factors/{token(name)}", f"There are no loads called {quoted(name)}.{hint}")
    if ignored := [name for name in loaded if name not in given and name not in permanent]:
        message = (
            f"The loads of {listed(ignored)} are not permanent, and add no mass. 'mass_factors' can count a share."
        )
        context.warn("loads-ignored", message)
    return {name: given.get(name, float(name in permanent)) for name in known}
