"""Some choices of the Eurocodes' national annexes, as values of the request's options."""

from collections.abc import Mapping
from typing import Any, Literal

Annex = Literal["DE", "GB"]

ANNEXES: dict[Annex, Mapping[str, Any]] = {
    "DE": {"gamma_M1": 1.1},
    "GB": {"gamma_M2": 1.1, "strength_table": "EN10025", "psi0": {"wind": 0.5, "roof-live": 0.7}, "xi": 0.925},
}
