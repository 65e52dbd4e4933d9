"""A file that was read, completed and sized."""

from msgspec import structs

from tragwerk.exchange.run.designing import design_request
from tragwerk.exchange.run.request import ExchangeRequest
from tragwerk.exchange.run.response import ExchangeResponse
from tragwerk.reports.drawings.design import design_figures
from tragwerk.reports.drawings.imports import doubt_figures, import_figures
from tragwerk.reports.drawings.markup import Figure
from tragwerk.wire.context import Context


def run_figures(request: ExchangeRequest, response: ExchangeResponse, context: Context) -> list[Figure]:
    if request.design is None or response.design is None:
        return import_figures(request, response, context)
    # An import is upright and of first order. Design adds the lean and the theory again.
    upright = structs.replace(response.model, imperfection=None, analysis="linear")
    sized = design_figures(design_request(request.design, upright, response.sources), response.design, context)
    return sized + doubt_figures(structs.replace(response, model=upright))
