"""No request gets a 5xx or an answer outside the OpenAPI document. FUZZ_SEED and FUZZ_EXAMPLES widen the search."""

import copy
import os
import random

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, reject, seed, settings, strategies
from schemathesis.checks import not_a_server_error
from schemathesis.core.errors import UnsupportedSchema
from schemathesis.specs.openapi import checks

from tests.server.running import running_server
from tragwerk.calculations import ROUTES
from tragwerk.openapi import document
from tragwerk.wire.routes import Import

SEED = int(os.environ.get("FUZZ_SEED", "1"))
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "8"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
DOCUMENT = document()
OPERATIONS = [(path, method) for path, methods in DOCUMENT["paths"].items() for method in methods]
WITH_JSON_BODY = [route for route in ROUTES if hasattr(route, "request")]
ODD_NUMBERS = [0, -1, 1, 2, 1e-9, 1e9, 1e-300, 5e-324, 1e150, 1e300, -1e300, 1.7e308, 2**63, 10**30]
ODD_TEXTS = ["", " ", "0", "<&\"'>", "\x00\n", "梁/~", "x" * 200]


@schemathesis.serializer("application/x-ndjson")
def as_lines(_context, value):
    return value if isinstance(value, bytes) else str(value).encode(errors="surrogatepass")


@pytest.fixture(scope="module")
def schema():
    return schemathesis.openapi.from_dict(DOCUMENT)


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    """Sends a case and checks the answer. The limits are low, so that no answer takes long to validate."""
    folder = tmp_path_factory.mktemp("fuzzed")
    flags = ("--workers", "1", "--limit-answer-numbers", "300000", "--log-level", "debug")
    with running_server(folder, *flags) as server, requests.Session() as session:
        session.trust_env = False

        def send_and_check(case):
            response = case.call(base_url=server.url, session=session, timeout=150)
            if response.status_code >= 500:
                logged = server.log(request_id=response.json()["request_id"])
                pytest.fail(f"{response.status_code} for {case.query} {case.path_parameters} {case.body}\n{logged}")
            case.validate_response(response, checks=CHECKS)
            return response

        yield send_and_check


@strategies.composite
def against_the_schema(draw, operation):
    """Schemathesis negates a part of the schema at random, and now and then cannot draw from what it has made."""
    try:
        return draw(operation.as_strategy(generation_mode=schemathesis.GenerationMode.NEGATIVE))
    except UnsupportedSchema:
        reject()


@pytest.mark.parametrize(("path", "method"), OPERATIONS)
def test_requests_generated_from_the_schema_are_answered_within_it(schema, check, path, method):
    operation = schema[path][method]
    cases = operation.as_strategy()
    if operation.body or operation.query:
        cases |= against_the_schema(operation)

    @seed(SEED)
    @settings(
        max_examples=EXAMPLES, phases=[Phase.generate], deadline=None, database=None, suppress_health_check=HealthCheck
    )
    @given(cases)
    def search(case):
        check(case)

    search()


@pytest.mark.parametrize("route", WITH_JSON_BODY, ids=lambda route: route.path)
def test_an_example_with_odd_values_is_answered_within_the_schema(schema, check, route):
    """Generated requests are nearly all refused at the door. These get into the calculation, and into its drawing."""
    operation, chance = schema[route.path]["post"], random.Random(f"{SEED}{route.path}")
    formats = ["json"] * 6 + ["svg", "html"] if hasattr(route, "response") else []
    assert check(operation.Case(body=dict(route.example), media_type="application/json")).status_code == 200
    for _ in range(5 * EXAMPLES):
        body = copy.deepcopy(dict(route.example))
        for _ in range(chance.choice([1, 1, 2, 3])):
            spoil(body, chance)
        query = {"format": chance.choice(formats)} if formats else {}
        check(operation.Case(body=body, query=query, media_type="application/json"))


@pytest.mark.parametrize("route", [row for row in ROUTES if isinstance(row, Import)], ids=lambda route: route.path)
def test_a_damaged_file_is_answered_within_the_schema(schema, check, route):
    operation, chance, file = schema[route.path]["post"], random.Random(f"{SEED}{route.path}"), route.example_file()
    for _ in range(2 * EXAMPLES):
        start = chance.randrange(len(file))
        damaged = (
            file[:start] + chance.choice([b"", b"0", b"-", b"\xff"]) + file[start + chance.choice([1, 40, 10**9]) :]
        )
        check(operation.Case(body=damaged, query=dict(route.example), media_type="application/octet-stream"))


def spoil(body, chance):
    places = list(places_in(body))
    if not places:
        return
    holder, key = chance.choice(places)
    value = holder[key]
    if chance.random() < 0.15:
        del holder[key]
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, int | float):
        others = [other[name] for other, name in places if type(other[name]) in (int, float)]
        holder[key] = chance.choice([chance.choice(ODD_NUMBERS), chance.choice(others), -value, value * 1000])
    elif isinstance(value, str):
        others = [other[name] for other, name in places if isinstance(other[name], str)]
        holder[key] = chance.choice(chance.choice([ODD_TEXTS, others]))
    elif isinstance(value, list):
        holder[key] = copy.deepcopy(chance.choice([[], value[:1], value[::-1], value + value[:1]]))


def places_in(value):
    for key, child in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from places_in(child)
