"""The combinations of ASCE 7-16, each also with any of its variable loads absent."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tragwerk.codes.combinations.actions import Action, Kind
from tragwerk.codes.combinations.rules import PERMANENT, Factors, Rules

_Row = Mapping[str, float]
"""Factors by action. `roof` is the standard's "Lr or S"."""


@dataclass(frozen=True, kw_only=True)
class _Asce7(Rules, ABC):
    exceptional = ("seismic",)

    gamma_traffic: float | None = None

    @abstractmethod
    def _rows(self) -> list[_Row]:
        """The combinations, as the standard lists them."""

    def _with_traffic(self, rows: list[_Row]) -> list[_Row]:
        """The standard has no traffic. It goes with the live load, in proportion, and meets the least dead load."""
        live = [row for row in rows if "imposed" in row]
        leading = max(row["imposed"] for row in live)
        relieved = {"permanent": min(row["permanent"] for row in rows), "traffic": self._traffic}
        return [*({**row, "traffic": round(self._traffic * row["imposed"] / leading, 12)} for row in live), relieved]

    def _coincide(self, actions: set[Action]) -> bool:
        return not {"roof-live", "snow"} <= actions

    def _ultimate(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        """The rows that hold all acting loads, but for those that only lessen the variable load of another row."""
        rows = [
            {"snow": row["roof"], "roof-live": row["roof"], **row} if "roof" in row else row for row in self._rows()
        ]
        kinds, quake = [PERMANENT, *acting], Kind("seismic") in acting
        if Kind("traffic") in acting:
            rows = self._with_traffic(rows)
        fitting = [
            {kind: row[kind.action] for kind in kinds}
            for row in rows
            if ("seismic" in row) == quake and all(kind.action in row for kind in acting)
        ]
        for row in fitting:
            same_dead = [other for other in fitting if other != row and other[PERMANENT] == row[PERMANENT]]
            # A single lessened load lies between that load in full and its absence, and both of those are tried.
            if not (len(acting) == 1 and any(other[acting[0]] > row[acting[0]] for other in same_dead)):
                yield row


@dataclass(frozen=True, kw_only=True)
class Asce7Strength(_Asce7):
    """2.3.1, combinations 1 to 5, and 2.3.6, combinations 6 and 7."""

    dead_factor: float = 1.2
    live_factor: float = 1.6
    snow_factor: float = 1.6
    wind_factor: float = 1.0
    companion_live_factor: float = 1.0

    def _rows(self) -> list[_Row]:
        dead, live = self.dead_factor, self.companion_live_factor
        return [
            {"permanent": max(1.4, dead)},
            {"permanent": dead, "imposed": self.live_factor, "roof": 0.5},
            {"permanent": dead, "roof": self.snow_factor, "imposed": live},
            {"permanent": dead, "roof": self.snow_factor, "wind": 0.5 * self.wind_factor},
            {"permanent": dead, "wind": self.wind_factor, "imposed": live, "roof": 0.5},
            {"permanent": 0.9, "wind": self.wind_factor},
            {"permanent": dead, "seismic": 1.0, "imposed": live, "snow": 0.2},
            {"permanent": 0.9, "seismic": 1.0},
        ]


@dataclass(frozen=True, kw_only=True)
class Asce7Allowable(_Asce7):
    """2.4.1, combinations 1 to 7, and 2.4.5, combinations 8 to 10."""

    wind_factor: float = 0.6

    def _rows(self) -> list[_Row]:
        return [
            {"permanent": 1.0, "imposed": 1.0},
            {"permanent": 1.0, "roof": 1.0},
            {"permanent": 1.0, "wind": self.wind_factor},
            {"permanent": 1.0, "imposed": 0.75, "roof": 0.75, "wind": round(0.75 * self.wind_factor, 12)},
            {"permanent": 0.6, "wind": self.wind_factor},
            {"permanent": 1.0, "seismic": 0.7},
            {"permanent": 1.0, "seismic": 0.525, "imposed": 0.75, "snow": 0.75},
            {"permanent": 0.6, "seismic": 0.7},
        ]
