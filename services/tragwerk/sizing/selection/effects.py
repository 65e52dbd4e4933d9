"""What each load case does to each candidate.

On rigid supports one solve serves all candidates: forces follow from it by the candidate's weight, and those of a
settlement by its EI. Redundant springs and shear deformation change the diagrams' shapes. Then the candidates are
solved together, as separate beams in one model.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tragwerk.beams.analysis import settlement_bends
from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.stiffness import Stiffness, redundant_spring
from tragwerk.beams.structure import BeamResults, BeamStructure
from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.candidates import Candidates
from tragwerk.sizing.combinations.beam_cases import SETTLEMENT, WEIGHT, BeamCases
from tragwerk.sizing.deflection import Knots, without_rigid_movement
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.wire.context import Context
from tragwerk.wire.resolving import required


@dataclass(frozen=True)
class SolvedCases:
    """The solved cases, of one beam or of one for each candidate, and their factors (cases, candidates)."""

    results: BeamResults
    bending: Piecewise
    """The deflection without the rigid movement that the supports' own causes."""
    to_forces: Floats
    """Gives the forces in all profiles together."""
    to_deflections: Floats

    @property
    def reactions(self) -> Floats:
        """(cases, supports, candidates)."""
        reactions: Floats = self.results.reactions[0].swapaxes(1, 2) * self.to_forces[:, None]
        return reactions


class BeamEffects:
    def __init__(
        self,
        request: SelectionRequest,
        layout: BeamLayout,
        cases: BeamCases,
        candidates: Candidates,
        standard: Standard,
        context: Context,
    ) -> None:
        self.layout, self.cases, self.context, material = layout, cases, context, standard.material
        self.springs_share = redundant_spring(layout) is not None
        self.proportional = not (self.springs_share or request.shear_deformation)
        self._settling = SETTLEMENT if any(support.settlement for support in layout.supports) else None
        self._settlement_bends = not self.proportional or settlement_bends(layout, context)
        if purpose := self._needs_stiffness(request):
            required(material.E, "/material", "E", purpose)
            candidates.require("Iy", purpose)
        self.EI = request.count * (material.E or np.nan) * candidates.sections.Iy
        self.GA = np.full(len(candidates), np.inf)
        if request.shear_deformation:
            candidates.require("Az", "shear deformation")
            shear_modulus = required(material.G, "/material", "G", "shear deformation")
            self.GA = request.count * shear_modulus * candidates.sections.Az
        self.service_GA: Floats | None = None
        """The shear stiffness where only the checked deflections count it; None where they are like the forces."""
        limited = request.deflection_limit or request.variable_deflection_limit
        if limited and request.shear_deformation is None and standard.deflects_in_shear:
            self.service_GA = np.nan_to_num(request.count * material.timber_G * candidates.sections.Az, nan=np.inf)
        self.weights = np.zeros(len(candidates))
        if request.self_weight is not False:
            candidates.require_weights(material)
            self.weights = request.count * candidates.weights

    def of(self, which: Ints) -> SolvedCases:
        factors = np.ones((self.cases.count, len(which)))
        factors[WEIGHT] = self.weights[which]
        if self.proportional:
            to_forces, to_deflections = factors.copy(), factors / self.EI[which]
            to_deflections[SETTLEMENT] = 1.0
            to_forces[SETTLEMENT] = self.EI[which] if self._settlement_bends else 0.0
            solved = SolvedCases(*self._unit_beam, to_forces, to_deflections)
        else:
            solved = SolvedCases(*self._solve(Stiffness(self.EI[which], self.GA[which])), factors, factors)
        if self.service_GA is None:
            return solved
        _, bending = self._solve(Stiffness(self.EI[which], self.service_GA[which]))
        return replace(solved, bending=bending, to_deflections=factors)

    @property
    def solves_each(self) -> bool:
        """Whether each candidate is solved as a beam of its own."""
        return not self.proportional or self.service_GA is not None

    @cached_property
    def reference(self) -> SolvedCases:
        """Those of the first candidate, which show how much work each one is."""
        return self.of(np.arange(1))

    def stiffness(self, candidate: int) -> Stiffness | None:
        bending = float(self.EI[candidate])
        return Stiffness(bending, float(self.GA[candidate])) if bending > 0 else None

    def _needs_stiffness(self, request: SelectionRequest) -> str | None:
        if request.deflection_limit or request.variable_deflection_limit:
            return "the deflection"
        if request.minimum_frequency:
            return "the natural frequency"
        if request.shear_deformation:
            return "shear deformation"
        if self.springs_share:
            return "the share of the load that a spring takes"
        return "the bending that the settlement causes" if self._settlement_bends else None

    @cached_property
    def _unit_beam(self) -> tuple[BeamResults, Piecewise]:
        return self._solve(None)

    def _solve(self, stiffness: Stiffness | None) -> tuple[BeamResults, Piecewise]:
        structure = BeamStructure(self.layout, stiffness, self.context)
        results = structure.solve(self.cases.loading, self.cases.count, self._settling)
        if any(support.settlement or support.stiffness for support in self.layout.supports):
            return results, _bending(results.deflection, self.layout)
        return results, results.deflection


def _bending(deflection: Piecewise, layout: BeamLayout) -> Piecewise:
    """The spans' deflection without the rigid movement of the whole beam."""
    spans, count = deflection.pieces, len(layout.nodes)
    carried, clamped, hinged = np.zeros((3, count), dtype=bool)
    for support in layout.supports:
        carried[support.node], clamped[support.node] = True, support.type == "fixed"
    hinged[layout.hinges] = True
    knots = Knots(np.zeros(count, dtype=np.intp), np.array(layout.nodes), carried, clamped, hinged)
    whole = Piecewise(Pieces(np.zeros_like(spans.line), spans.start, spans.length), deflection.coefficients)
    return Piecewise(spans, without_rigid_movement(whole, knots).coefficients)
