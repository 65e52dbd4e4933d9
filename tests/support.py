"""Calls a route in process, through the same decoding and conversion as the server."""

import json

import msgspec
import pytest

from tragwerk.calculations import CALCULATIONS
from tragwerk.wire.errors import Refusal
from tragwerk.wire.warning_codes import WARNING_CODES


def post(path, request):
    """The route's answer, as plain JSON data."""
    route = CALCULATIONS[path]
    answer = json.loads(route.answer(json.dumps(request).encode()))
    assert warning_codes(answer) <= WARNING_CODES.keys(), "a warning's code is missing from the table"
    return answer


def refused(path, request):
    """The problem document with which the route refuses the request."""
    with pytest.raises(Refusal) as caught:
        post(path, request)
    return msgspec.to_builtins(caught.value.problem())


def resolve(document, pointer):
    for token in pointer.split("/")[1:]:
        key = token.replace("~1", "/").replace("~0", "~")
        document = document[int(key)] if isinstance(document, list) else document[key]
    return document


def warning_codes(response):
    return {warning["code"] for warning in response["warnings"]}
