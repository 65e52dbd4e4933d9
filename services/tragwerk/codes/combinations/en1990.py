"""The combinations of EN 1990:2002, with the recommended values of its Annex A1."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tragwerk.codes.combinations.actions import EXCEPTIONAL, Action, Case, Combination, Kind
from tragwerk.codes.combinations.rules import PERMANENT, Factors, Rules

Serviceability = Literal["full", "characteristic", "frequent", "quasi-permanent"]

PSI: dict[Kind, tuple[float, float, float]] = {
    Kind("imposed", "A"): (0.7, 0.5, 0.3),  # dwellings
    Kind("imposed", "B"): (0.7, 0.5, 0.3),  # offices
    Kind("imposed", "C"): (0.7, 0.7, 0.6),  # congregation
    Kind("imposed", "D"): (0.7, 0.7, 0.6),  # shops
    Kind("imposed", "E"): (1.0, 0.9, 0.8),  # storage
    Kind("imposed", "F"): (0.7, 0.7, 0.6),  # vehicles up to 30 kN
    Kind("imposed", "G"): (0.7, 0.5, 0.3),  # vehicles up to 160 kN
    Kind("roof-live"): (0.0, 0.0, 0.0),  # category H
    Kind("snow", "high"): (0.7, 0.5, 0.2),  # above 1000 m, and in the Nordic countries
    Kind("snow"): (0.5, 0.2, 0.0),
    Kind("wind"): (0.6, 0.2, 0.0),
    Kind("traffic"): (0.8, 0.8, 0.0),  # rail, after Table A2.3; those of roads are less
}
"""ψ0, ψ1 and ψ2 of Table A1.1: a variable action's combination, frequent and quasi-permanent value, as shares."""


@dataclass(frozen=True, kw_only=True)
class En1990(Rules):
    """Table A1.2(B) for strength, A1.3 for accidents and earthquakes, A1.4 for service and A1.2(A) for equilibrium.

    Each variable action leads in turn, with all its cases. `psi0` and `psi2` go ahead of the table, by action.
    """

    exceptional = EXCEPTIONAL
    uses_categories = True
    has_annexes = True
    permanent_spread = 0.1

    expression: Literal["6.10", "6.10ab"] = "6.10"
    gamma_G: float = 1.35
    gamma_G_favourable: float = 1.0
    gamma_Q: float = 1.5
    gamma_traffic: float | None = 1.35
    xi: float = 0.85
    psi0: Mapping[str, float] = field(default_factory=dict, hash=False)
    psi2: Mapping[str, float] = field(default_factory=dict, hash=False)
    serviceability: Serviceability = "full"

    def equilibrium(self, cases: Sequence[Case]) -> Iterator[Combination]:
        return self._combine(cases, self._equilibrium)

    @property
    def service_name(self) -> str:
        return "characteristic" if self.serviceability == "full" else self.serviceability

    def lasting_share(self, case: Case) -> float:
        kind = self.kind(case)
        return self._quasi_permanent(kind) if kind in PSI else super().lasting_share(case)

    def kind(self, case: Case) -> Kind:
        if case.action == "roof-live" or case.category == "H":
            return Kind("roof-live")
        return Kind(case.action, case.category or ("A" if case.action == "imposed" else None))

    def _coincide(self, actions: set[Action]) -> bool:
        """EN 1991-1-1, 3.3.2(1)."""
        return "roof-live" not in actions or actions.isdisjoint(("snow", "wind"))

    def _ultimate(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        if any(kind.action in EXCEPTIONAL for kind in acting):
            yield from self._exceptional(acting)
            return
        split = self.expression == "6.10ab"
        if split or not acting:
            yield {PERMANENT: self.gamma_G, **self._led_by(None, acting, self.gamma_Q, self._traffic)}
        if not acting:
            yield {PERMANENT: self.gamma_G_favourable}
        for leading in _actions(acting):
            for permanent in (round(self.gamma_G * (self.xi if split else 1), 12), self.gamma_G_favourable):
                yield {PERMANENT: permanent, **self._led_by(leading, acting, self.gamma_Q, self._traffic)}

    def _exceptional(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        """(6.11b), with the frequent value of the leading action; and (6.12b), in which none leads."""
        variable = [kind for kind in acting if kind in PSI]
        for leading in [None] if Kind("seismic") in acting else _actions(variable) or [None]:
            yield {**dict.fromkeys([PERMANENT, *acting], 1.0), **self._frequently_led_by(leading, variable)}

    def _service(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        """(6.14b), (6.15b) or (6.16b)."""
        if self.serviceability == "full" or not acting:
            yield from super()._service(acting)
        elif self.serviceability == "quasi-permanent":
            yield {PERMANENT: 1.0, **self._frequently_led_by(None, acting)}
        else:
            frequent = self.serviceability == "frequent"
            for leading in _actions(acting):
                shares = (
                    self._frequently_led_by(leading, acting) if frequent else self._led_by(leading, acting, 1.0, 1.0)
                )
                yield {PERMANENT: 1.0, **shares}

    def _equilibrium(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        for leading in _actions(acting) or [None]:
            yield {PERMANENT: 1.0, **self._led_by(leading, acting, self.gamma_Q, self._traffic)}

    def _led_by(self, leading: Action | None, acting: Sequence[Kind], factor: float, traffic: float) -> Factors:
        """`factor`, or that of `traffic`, on the leading action, and ψ0 times as much on the others."""
        whole = {kind: traffic if kind.action == "traffic" else factor for kind in acting}
        return {
            kind: own if kind.action == leading else round(own * self.psi0.get(kind.action, PSI[kind][0]), 12)
            for kind, own in whole.items()
        }

    def _frequently_led_by(self, leading: Action | None, acting: Sequence[Kind]) -> Factors:
        """ψ1 on the leading action, but no less than its ψ2, which the others get."""
        return {
            kind: max(PSI[kind][1] if kind.action == leading else 0.0, self._quasi_permanent(kind)) for kind in acting
        }

    def _quasi_permanent(self, kind: Kind) -> float:
        return self.psi2.get(kind.action, PSI[kind][2])


def _actions(kinds: Sequence[Kind]) -> list[Action | None]:
    return list(dict.fromkeys(kind.action for kind in kinds))
