"""`/v1/packages/run`."""

from typing import Any

import msgspec

from tragwerk.calculations import calculation_at
from tragwerk.packages.carrying import Calculated, Carrier
from tragwerk.packages.references import LoadList, from_the_top
from tragwerk.packages.request import PackageItem, PackageRequest
from tragwerk.packages.response import ItemAnswer, PackageResponse
from tragwerk.trusses.response import QueenPostResponse
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.routes import Calculation
from tragwerk.wire.verdicts import passes


def run_package(request: PackageRequest, context: Context) -> PackageResponse:
    context.limits.require("items", len(request.items), "/items")
    ids = IdIndex((item.id for item in request.items), "/items", "item")
    answers: dict[str, ItemAnswer] = {}
    calculated: dict[str, Calculated] = {}
    numbers = 0
    for position in from_the_top(request.items, ids):
        name, item = ids.ids[position], request.items[position]
        try:
            calculated[name] = found = _calculate(request, item, calculated, context)
        except Refusal as refusal:
            answers[name] = ItemAnswer(status=refusal.status, passes=False, response=refusal.problem(), request=None)
            continue
        written_out = found.request if any(LoadList.of(item.request).references()) else None
        answers[name] = ItemAnswer(
            status=200, passes=_passes(found.response), response=found.response, request=written_out
        )
        # Each item keeps within the limit by itself. Nearly every number is followed by a comma.
        numbers += msgspec.json.encode(found.response).count(b",")
        context.limits.require("answer_numbers", numbers, f"/items/{position}")
    return PackageResponse(
        units=context.units,
        warnings=context.warnings,
        passes=all(answer.passes for answer in answers.values()),
        items={name: answers[name] for name in ids.ids},
    )


def with_defaults(package: PackageRequest, item: PackageItem) -> tuple[Calculation[Any, Any], dict[str, Any]]:
    """The item's route, and its request with what the package gives it: its units, and a failure as an answer."""
    route, request = calculation_at(item.path, "A package"), dict(item.request)
    if route.request is PackageRequest:
        raise invalid("/path", "A package cannot hold another. List that one's items here.")
    parts = [request, *(part for part in request.values() if isinstance(part, dict))]
    if package.units is not None and all(part.get("units") is None for part in parts):
        request["units"] = package.units
    if "on_failure" in route.request.__struct_fields__ and request.get("on_failure") is None:
        request["on_failure"] = "answer"
    return route, request


def _calculate(
    package: PackageRequest, item: PackageItem, above: dict[str, Calculated], context: Context
) -> Calculated:
    route, given = with_defaults(package, item)
    carrier = Carrier(given, above)
    try:
        request = route.decode(msgspec.json.encode(carrier.request))
        response = route.run(request, context.limits)
    except Refusal as refusal:
        raise carrier.as_given(refusal) from None
    response.warnings.extend(carrier.warnings)
    return Calculated(request, response)


def _passes(response: object) -> bool:
    """A queen-post frame's measure of stiffness counts here, since its report gives it as the verdict."""
    if isinstance(response, QueenPostResponse) and response.beam.deflection_measure:
        return response.beam.deflection_measure.passes
    return passes(response)
