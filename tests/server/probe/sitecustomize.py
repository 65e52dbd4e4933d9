"""On a server's import path, this gives the server and its workers a table of routes that misbehave on demand."""

import os
import sys
import time
from pathlib import Path
from types import ModuleType

from tragwerk import calculations
from tragwerk.wire.base import Input, Request, Response
from tragwerk.wire.routes import Calculation, Export, Lookup

LEAKED = []


class ProbeRequest(Request, kw_only=True):
    text: str = ""
    repeat: int = 1
    announce: str | None = None
    """A file into which the worker writes its process id before anything else."""
    until: str | None = None
    """A file for which the worker waits."""
    stations: int = 0
    hold_mb: int = 0
    leak_mb: int = 0
    fail: str | None = None
    warnings: int = 0


class ProbeQuery(Input, kw_only=True):
    name: str
    repeat: int = 1


class ProbeResponse(Response, kw_only=True):
    text: str
    pid: int


def probe(request, context):
    context.limits.require("stations", request.stations)
    if request.announce:
        Path(request.announce).write_text(str(os.getpid()))
    if request.leak_mb:
        LEAKED.append(b"x" * (request.leak_mb << 20))
    held = b"x" * (request.hold_mb << 20)
    while request.until and not Path(request.until).exists():
        time.sleep(0.005)
    del held
    print("noise", request.text)
    if request.fail == "exit":
        os._exit(7)
    if request.fail:
        raise {"exception": KeyError, "memory": MemoryError}[request.fail](request.text)
    return ProbeResponse(units=context.units, warnings=[], text=request.text * request.repeat, pid=os.getpid())


def look_up(query, context):
    return ProbeResponse(units=context.units, warnings=[], text=query.name * query.repeat, pid=os.getpid())


def export(request, context):
    for number in range(request.warnings):
        context.warn("common" if number < request.warnings - 1 else "rare", f"{number}: {request.text}")
    return b"\x00file\xff"


ROW = {"summary": "Probe", "example": {}}
PROBE = Calculation(
    path="/v1/probe", name="probe.run", request=ProbeRequest, response=ProbeResponse, function=probe, **ROW
)
# The real routes are left out, so that a worker starts without loading them.
calculations._PACKAGES = {"probe": ()}
routes = sys.modules["tragwerk.probe.routes"] = ModuleType("tragwerk.probe.routes")
routes.ROUTES = (
    PROBE,
    Lookup(
        path="/v1/probes/{name}", name="probe.get", query=ProbeQuery, response=ProbeResponse, function=look_up, **ROW
    ),
    Export(
        path="/v1/probe/export",
        name="probe.export",
        request=ProbeRequest,
        function=export,
        media_type="application/x-step",
        filename="probe.ifc",
        **ROW,
    ),
)
