"""From a frame's diagrams to rows of states."""

import numpy as np

from tragwerk.codes import Standard
from tragwerk.codes.moment_factors import FRACTIONS, usual_c2
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import FORCES
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.sizing.demands import Rows
from tragwerk.sizing.design.lengths import DesignLengths

_NOISE = 1e-8
_SAME_LENGTH = 0.01
_SWAY_CM = 0.9
_INNER_SHARES = (0.25, 0.5, 0.75)
_DEFLECTION_FRACTIONS = np.linspace(0, 1, 97)


class Sampler:
    """Reads one solution, whose load cases are the combinations numbered `combinations`."""

    def __init__(
        self, solution: Solution, cases: Ints, combinations: Ints, runs: PhysicalMembers, holdings: DesignLengths
    ) -> None:
        self.runs, self.holdings, self.combinations = runs, holdings, combinations
        self.diagrams = {name: solution.force(name)[cases] for name in FORCES}
        self.pieces = self.diagrams["N"].pieces
        self.unit = {n: polynomials.scaled(d.coefficients, self.pieces.length) for n, d in self.diagrams.items()}
        arms = {name: 1.0 if name in ("N", "Vy", "Vz") else solution.model.size for name in FORCES}
        sizes = [np.abs(self.unit[name]).max(axis=(0, 2)) / arms[name] for name in FORCES]
        size = np.maximum(np.max(sizes, axis=0), solution.load_size[cases])[:, None]
        # Round-off must not count as a force: a trace of moment would put an angle or a slender web out of cover.
        self.noise = {name: _NOISE * size * arms[name] for name in FORCES}

    def _clean(self, name: str, values: Floats) -> Floats:
        return np.where(np.abs(values) > self.noise[name], values, 0.0)

    def cross_sections(self, Wz_over_Wy: Floats) -> Rows:
        """Both ends of each piece; where it is loaded, also its quarter points and the peaks of moments and stress."""
        My, Mz = self.unit["My"], self.unit["Mz"]
        curved = np.any([self._clean(name, self.unit[name][2:]).any(axis=0) for name in ("My", "Mz")], axis=0)
        peaking = [moment for moment in (My, Mz) if moment.any()]
        if len(peaking) == 2:
            weighted = My * self.pieces.per_piece(Wz_over_Wy)
            peaking += [polynomials.add(weighted, Mz), polynomials.add(weighted, -Mz)]
        inner = [np.full((1, *curved.shape), share) for share in _INNER_SHARES]
        inner += [polynomials.unit_roots(polynomials.derivative(moment)) for moment in peaking]
        shares = np.concatenate(
            [np.zeros((1, *curved.shape)), np.concatenate(inner) * curved, np.ones((1, *curved.shape))]
        )
        wanted = shares > 0
        wanted[0] = True
        case, piece, _ = np.nonzero(wanted.transpose(1, 2, 0))
        share = shares.transpose(1, 2, 0)[wanted.transpose(1, 2, 0)]
        columns = {}
        for name in FORCES:
            values = polynomials.evaluate(self.unit[name][:, case, piece], share)
            columns[name] = np.where(np.abs(values) > self.noise[name][case, 0], values, 0.0)
        member = self.pieces.line[piece]
        at = self.pieces.start[piece] + share * self.pieces.length[piece]
        return Rows(member, self.combinations[case], columns | {"span": self.holdings.system[member]}, at)

    def segments(self, standard: Standard) -> Rows:
        """Each member with the largest forces of its whole run."""
        runs, held = self.runs, self.holdings
        pushed, pulled = self._peaks("N")
        columns = {"N": np.where(pushed > 0, -pushed, pulled)[:, runs.of]}
        shapes = {}
        for name, axis in (("My", 2), ("Mz", 1)):
            peak = np.maximum(*self._peaks(name))
            shapes[name] = runs.sample(self.diagrams[name], FRACTIONS, axis) * (peak > 0)[..., None], peak
            columns[name] = peak[:, runs.of]
        Cmy, Cmz = (standard.equivalent_moment_factor(shapes[name][0])[:, runs.of] for name in ("My", "Mz"))
        moments, peaks = (values[:, runs.of] for values in shapes["My"])
        C1, C2 = standard.moment_factors(moments * runs.signs[:, 2:], peaks, held.load_height)
        forks = np.isclose(held.unbraced, held.system, rtol=_SAME_LENGTH) & ~held.cantilever
        # Between restraints in unknown places the moment counts as uniform, and the load's height only where it harms.
        harmful_C2 = usual_c2(1.0, 1.0) * held.load_height * ((C2 * held.load_height > 0) | held.cantilever)
        columns |= {
            "C1": np.where(np.isnan(held.C1), np.where(forks, C1, 1.0), held.C1),
            "C2": np.where(forks, C2, harmful_C2),
            "CmLT": np.where(forks, np.maximum(Cmy, 0.4), 1.0),
            "Cmy": self._for_length(Cmy, held.y),
            "Cmz": self._for_length(Cmz, held.z),
            "buckling_y": held.y,
            "buckling_z": held.z,
            "buckling_torsional": held.torsional,
            "unbraced_length": held.unbraced,
            "span": held.system,
        }
        columns["load_height"] = held.load_height * (columns["C2"] != 0)
        shape = columns["N"].shape
        case, member = np.indices(shape).reshape(2, -1)
        return Rows(member, self.combinations[case], {n: np.broadcast_to(v, shape).ravel() for n, v in columns.items()})

    def _peaks(self, name: str) -> tuple[Floats, Floats]:
        """The magnitudes of each run's most negative and most positive value."""
        extremes = self.diagrams[name].extremes()
        least, greatest = (np.maximum(self.runs.greatest(values), 0.0) for values in (-extremes.min, extremes.max))
        return self._clean(name, least), self._clean(name, greatest)

    def _for_length(self, Cm: Floats, length: Floats) -> Floats:
        """The run's own factor holds for its own length. A longer one means sway; of a shorter one nothing is known."""
        ratio = length / self.holdings.system
        return np.where(ratio > 1 + _SAME_LENGTH, np.maximum(Cm, _SWAY_CM), np.where(ratio < 1 - _SAME_LENGTH, 1.0, Cm))


def chord_deflections(solution: Solution, cases: Ints, runs: PhysicalMembers) -> Floats:
    """(2, cases, runs): the greatest deflection's parts along y and z, from the chord or from a cantilever's root."""

    def from_chord(moved: Piecewise, axis: int) -> Floats:
        values = runs.sample(moved[cases], _DEFLECTION_FRACTIONS, axis)
        start, end = values[..., :1], values[..., -1:]
        start, end = np.where(runs.free[:, :1], end, start), np.where(runs.free[:, 1:], start, end)
        return np.asarray(values - start - (end - start) * _DEFLECTION_FRACTIONS)

    parts = np.abs([from_chord(solution.local_displacement(axis), axis) for axis in (1, 2)])
    where = np.hypot(*parts).argmax(axis=-1)
    return np.take_along_axis(parts, where[None, ..., None], axis=-1)[..., 0]
