"""The package's row of the table."""

from typing import Any

from tragwerk.packages.request import PackageRequest
from tragwerk.packages.response import PackageResponse
from tragwerk.packages.running import run_package
from tragwerk.wire.routes import Calculation


def _steel(mark: str, note: str, family: str, **fields: Any) -> dict[str, Any]:
    request = {"code": "EN1993-1-1", "material": "S355", "families": [family], **fields}
    return {"id": mark, "path": "/v1/sections/select", "note": note, "request": request}


def _floor_beam(span: float, *loads: dict[str, Any]) -> dict[str, Any]:
    beam = {"length": span, "supports": [{"at": 0}, {"at": span}], "loads": list(loads)}
    return {"beam": beam, "lateral_restraints": "continuous", "deflection_limit": 250}


_JOIST = _floor_beam(
    6,
    {"type": "distributed", "value": 10.5, "action": "permanent", "label": "slab, 2.5 m × 4.2 kN/m²"},
    {"type": "distributed", "value": 7.5, "action": "imposed", "label": "classrooms, 2.5 m × 3 kN/m²"},
)
_GIRDER = _floor_beam(7.5, *({"type": "reaction", "of": "J1", "support": 0, "at": at} for at in (2.5, 5)))
_COLUMN = [{"of": "G1", "support": 1}, {"N": -300, "action": "permanent", "label": "floors above"}]

ROUTES = (
    Calculation(
        path="/v1/packages/run",
        name="packages.run",
        summary="Calculate many items as one package, and hand their loads down",
        description=(
            "An item is any calculation. A beam or column may carry the reactions of other selections, by action. "
            "A member that fails is an answer, and a refused item spoils only those that carry it. The report is one "
            "document, with a cover and a summary."
        ),
        request=PackageRequest,
        response=PackageResponse,
        function=run_package,
        example={
            "project": {"title": "School, first floor", "number": "24-017"},
            "items": [
                _steel("J1", "Joists at 2.5 m", "IPE", **_JOIST),
                _steel("G1", "Girder on axis B", "IPE", **_GIRDER),
                _steel("C1", "Column B/2", "HEA", length=3.5, loads=_COLUMN),
            ],
        },
    ),
)
