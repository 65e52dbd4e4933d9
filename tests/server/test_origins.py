"""A foreign web page cannot put a service without keys to work. Programs, its own pages and proxies can."""

import httpx
import pytest

from tests.server.probing import probe_server, problem_of
from tragwerk.server.origins import refuse_foreign_page
from tragwerk.wire.errors import Refusal

BROWSER = {"user-agent": "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0"}
FOREIGN = BROWSER | {"origin": "https://other.example", "sec-fetch-site": "cross-site"}
REBOUND = BROWSER | {"host": "other.example:8000"}
PROXIED = BROWSER | {"host": "calc.example.org", "origin": "http://calc.example.org"}
LISTED = "https://cad.example.org"


def is_admitted(headers, **scope):
    pairs = [(name.encode(), value.encode()) for name, value in ({"host": "127.0.0.1:8000"} | headers).items()]
    scope = {"method": "POST", "http_version": "1.1", "server": ("127.0.0.1", 8000), "headers": pairs} | scope
    try:
        refuse_foreign_page(scope, lambda origin: origin in (LISTED, "http://alias:8000"))
    except Refusal:
        return False
    return True


@pytest.mark.parametrize(
    ("headers", "scope"),
    [
        (FOREIGN, {}),
        (FOREIGN, {"server": ("192.0.2.1", 8000)}),
        (FOREIGN, {"http_version": "1.0"}),
        (FOREIGN | {"sec-fetch-dest": "document"}, {}),
        ({"sec-fetch-site": "cross-site", "sec-fetch-dest": "image"}, {"method": "GET"}),
        ({"origin": "http://127.0.0.1:3000", "sec-fetch-site": "same-site"}, {}),
        ({"origin": "http://127.0.0.1:3000"}, {}),
        ({"origin": "https://other.example"}, {}),
        ({"origin": "null"}, {}),
        ({"origin": "http://[bad"}, {}),
        (REBOUND, {"method": "GET"}),
        (REBOUND | {"origin": "http://other.example:8000"}, {}),
        (REBOUND | {"x-forwarded-for": "192.0.2.1"}, {}),
        (REBOUND | {"host": "localhost.other.example:8000"}, {}),
        (REBOUND | {"host": "other.example", "x-request-id": "1"}, {"server": ("::1", 80)}),
    ],
)
def test_a_foreign_page_is_refused(headers, scope):
    assert not is_admitted(headers, **scope)


@pytest.mark.parametrize(
    ("headers", "scope"),
    [
        ({}, {}),
        ({"host": "alias.example:8000", "user-agent": "curl/8"}, {}),
        ({"host": "alias.example:8000", "user-agent": "Mozilla/5.0 (Windows NT) WindowsPowerShell/5.1"}, {}),
        (FOREIGN | {"origin": LISTED}, {}),
        (BROWSER | {"host": "alias:8000"}, {"method": "GET"}),
        (BROWSER | {"origin": "http://127.0.0.1:8000", "sec-fetch-site": "same-origin"}, {}),
        (BROWSER | {"host": "localhost:8000", "origin": "http://localhost:8000"}, {}),
        (BROWSER | {"host": "[::1]:8000", "sec-fetch-site": "none"}, {"method": "GET"}),
        (BROWSER | {"sec-fetch-site": "cross-site", "sec-fetch-dest": "document"}, {"method": "GET"}),
        (PROXIED, {"server": ("192.0.2.1", 8000)}),
        (PROXIED | {"x-forwarded-for": "192.0.2.1"}, {}),
        (PROXIED | {"origin": "http://calc.example.org:8080", "x-real-ip": "192.0.2.1"}, {}),
        (PROXIED | {"origin": "https://calc.example.org", "sec-fetch-site": "same-origin"}, {}),
        (PROXIED | {"host": "127.0.0.1:8000", "x-forwarded-host": "calc.example.org"}, {}),
        (PROXIED | {"host": "127.0.0.1:8000"}, {"http_version": "1.0"}),
    ],
)
def test_programs_own_pages_listed_origins_and_proxies_are_served(headers, scope):
    assert is_admitted(headers, **scope)


def test_every_route_that_works_or_tells_is_guarded(tmp_path):
    with (
        probe_server(tmp_path, "--workers", "1", "--cors-origins", LISTED) as server,
        httpx.Client(base_url=server.url, trust_env=False, timeout=120) as client,
    ):
        rebound = BROWSER | {"Host": f"other.example:{client.base_url.port}"}
        for method, path in [
            ("POST", "/v1/probe"),
            ("POST", "/v1/batch"),
            ("GET", "/v1/probes/a"),
            ("GET", "/metrics"),
        ]:
            for headers in (FOREIGN, rebound):
                problem_of(client.request(method, path, json={}, headers=headers), 403, "forbidden")
            assert client.request(method, path, json={}, headers=FOREIGN | {"origin": LISTED}).status_code == 200
