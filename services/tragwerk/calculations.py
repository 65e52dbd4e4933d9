"""The table of everything that the service does. HTTP, batches, the command line, OpenAPI and the SDK follow it."""

from tragwerk.beams import routes as beams
from tragwerk.bridges import routes as bridges
from tragwerk.details import routes as details
from tragwerk.exchange import routes as exchange
from tragwerk.frames import routes as frames
from tragwerk.lookups import routes as lookups
from tragwerk.sizing import routes as sizing
from tragwerk.trusses import routes as trusses
from tragwerk.vibration import routes as vibration
from tragwerk.wire.routes import Calculation, Route

ROUTES: tuple[Route, ...] = (
    *beams.ROUTES,
    *sizing.ROUTES,
    *frames.ROUTES,
    *trusses.ROUTES,
    *bridges.ROUTES,
    *vibration.ROUTES,
    *details.ROUTES,
    *lookups.ROUTES,
    *exchange.ROUTES,
)
CALCULATIONS = {route.path: route for route in ROUTES if isinstance(route, Calculation)}
