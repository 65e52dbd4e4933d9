"""This package's rows of the table."""

from base64 import b64encode
from collections.abc import Callable
from itertools import chain
from typing import Any

import msgspec

from tragwerk.exchange import transfers
from tragwerk.exchange.queries import DxfQuery, IfcQuery, ImportResponse, SafQuery
from tragwerk.exchange.run.request import ExchangeRequest
from tragwerk.exchange.run.response import ExchangeResponse
from tragwerk.exchange.run.run import run_exchange
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.routes import PORTAL
from tragwerk.wire.routes import Calculation, Export, Import, Route

_MODEL = {name: value for name, value in PORTAL.items() if name != "stations"}
_WARNS = "Whatever bears on the result and is not in the model is named in a warning."

_EXPORT_IFC = Export(
    path="/v1/export/ifc",
    name="exports.ifc",
    summary="Write a frames model as IFC",
    description="An IFC4 structural analysis model with its profiles, materials, supports, loads and combinations.",
    request=FrameRequest,
    function=transfers.export_ifc,
    media_type="application/x-step",
    filename="model.ifc",
    example=_MODEL,
)
_EXPORT_SAF = Export(
    path="/v1/export/saf",
    name="exports.saf",
    summary="Write a frames model as SAF",
    description="A metric SAF 2.2 workbook with its cross-sections, materials, supports, loads and combinations.",
    request=FrameRequest,
    function=transfers.export_saf,
    media_type="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    filename="model.xlsx",
    example=_MODEL,
)


def _exported(row: Export[Any]) -> Callable[[], bytes]:
    return lambda: row.run(row.decode(msgspec.json.encode(row.example)))[0]


def _drawing() -> bytes:
    """A king-post truss, in the fewest group codes that make a drawing."""
    lines = [("tie", 0, 0, 8, 0), ("rafters", 0, 0, 4, 2), ("rafters", 4, 2, 8, 0), ("post", 4, 0, 4, 2)]
    entities = (zip((0, 8, 10, 20, 11, 21), ("LINE", *line), strict=True) for line in lines)
    tags = [(0, "SECTION"), (2, "ENTITIES"), *chain(*entities), (0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code}\n{value}\n" for code, value in tags).encode()


RUN = Calculation(
    path="/v1/exchange/run",
    name="exchange.run",
    summary="Size the members of an IFC, SAF or DXF file",
    description="Imports a file, completes its model by rules, sizes it, and writes the new sections into the same "
    "file, which is otherwise untouched. A model that has lost loads of the file is not sized.",
    request=ExchangeRequest,
    response=ExchangeResponse,
    function=run_exchange,
    example={
        "file": b64encode(_drawing()).decode(),
        "format": "dxf",
        "options": {"length_unit": "m", "material": "S235", "member_type": "truss"},
        "rules": [
            {"members": {}, "set": {"section": "SHS100x100x5"}},
            {"nodes": ["N1"], "support": {"fix": ["ux", "uz"]}},
            {"nodes": ["N2"], "support": {"fix": ["uz"]}},
            {"case": "G", "set": {"action": "permanent", "self_weight": True}},
            {"case": "G", "nodes": ["N3"], "load": {"type": "node", "fz": -80}},
        ],
        "design": {"code": "EN1993-1-1"},
    },
    warms_up=False,
)
ROUTES: tuple[Route, ...] = (
    Import(
        path="/v1/import/ifc",
        name="imports.ifc",
        summary="Read an IFC model",
        description="The bars of an IFC2X3, IFC4 or IFC4X3 file's analysis model, or its physical beams and columns, "
        f"as a frames request. {_WARNS}",
        query=IfcQuery,
        response=ImportResponse,
        function=transfers.import_file,
        example={"units": "metric"},
        example_file=_exported(_EXPORT_IFC),
    ),
    Import(
        path="/v1/import/saf",
        name="imports.saf",
        summary="Read a SAF workbook",
        description=f"The bars of a SAF 1.0 to 2.x workbook, metric or imperial, as a frames request. {_WARNS}",
        query=SafQuery,
        response=ImportResponse,
        function=transfers.import_file,
        example={"units": "metric"},
        example_file=_exported(_EXPORT_SAF),
    ),
    Import(
        path="/v1/import/dxf",
        name="imports.dxf",
        summary="Read a DXF line drawing",
        description=f"A drawing's lines, polylines and arcs, joined where they touch, as a frames request. {_WARNS}",
        query=DxfQuery,
        response=ImportResponse,
        function=transfers.import_file,
        example={"length_unit": "m", "material": "C24"},
        example_file=_drawing,
    ),
    _EXPORT_IFC,
    _EXPORT_SAF,
    RUN,
)
