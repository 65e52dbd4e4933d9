"""Calls the import and export routes in process."""

import json
from base64 import b64decode, b64encode

import msgspec
import pytest

from tests.support import post
from tragwerk.exchange.routes import ROUTES
from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits

ROWS = {row.name: row for row in ROUTES}
RUN = "/v1/exchange/run"


def imported(kind, file, limits=None, **query):
    answer = ROWS[f"imports.{kind}"].run(file, {name: str(value) for name, value in query.items()}, limits or Limits())
    return json.loads(msgspec.json.encode(answer))


def import_refusal(kind, file, limits=None, **query):
    with pytest.raises(Refusal) as caught:
        imported(kind, file, limits, **query)
    return caught.value


def exported(kind, model):
    """The file, and the warnings in the form that an answer has them."""
    row = ROWS[f"exports.{kind}"]
    file, warnings = row.run(row.decode(json.dumps(model).encode()))
    return file, {"warnings": msgspec.to_builtins(warnings)}


def warned(answer, code, *words):
    """Whether one warning of this code has all these words."""
    messages = [warning["message"] for warning in answer["warnings"] if warning["code"] == code]
    return any(all(word in message for word in words) for message in messages)


def by_id(things):
    return {thing["id"]: thing for thing in things}


def places(model):
    return {node["id"]: pytest.approx((node["x"], node["y"], node["z"]), abs=1e-9) for node in model["nodes"]}


def ran(kind, file, **fields):
    """The answer of /v1/exchange/run, with its file as bytes."""
    answer = post(RUN, {"file": b64encode(file).decode(), "format": kind, **fields})
    return answer | {"file": answer["file"] and b64decode(answer["file"])}


def run_refusal(kind, file, **fields):
    with pytest.raises(Refusal) as caught:
        ran(kind, file, **fields)
    return caught.value


def by_source(answer, field="section"):
    return {answer["sources"][member["id"]]: member.get(field) for member in answer["model"]["members"]}
