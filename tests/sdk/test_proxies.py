"""Which calls go to a proxy. Only mocks on this machine are ever connected to."""

import contextlib
import json
import os
import sys
import threading
import urllib.request
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import tragwerk_sdk as sdk
from tests.sdk.mocks import HEALTH, finished
from tragwerk_sdk import _proxies

clients = pytest.mark.parametrize("client", [sdk.Client, sdk.AsyncClient])


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@contextlib.contextmanager
def mock(status, body):
    """A server that gives one answer to everything, and keeps the paths that it was asked for."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.address = [], f"127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@clients
@pytest.mark.parametrize(("variable", "scheme"), [("HTTP_PROXY", "http"), ("ALL_PROXY", "socks5")])
def test_a_call_to_this_machine_does_not_reach_the_proxy(monkeypatch, client, variable, scheme):
    with mock(200, json.dumps(HEALTH)) as service, mock(503, "") as proxy:
        monkeypatch.setenv(variable, f"{scheme}://{proxy.address}")
        assert finished(client(f"http://{service.address}", retries=0).health()).status == "ok"
    assert (service.asked, proxy.asked) == (["/health"], [])


@clients
@pytest.mark.parametrize(("status", "body"), [(503, ""), (200, "<html>Log in</html>")])
def test_an_error_names_the_proxy_but_not_its_password(monkeypatch, client, status, body):
    monkeypatch.setattr(_proxies, "_is_this_machine", lambda host: False)  # The mock stands in for a remote service.
    with mock(200, json.dumps(HEALTH)) as service, mock(status, body) as proxy:
        monkeypatch.setenv("HTTP_PROXY", f"http://user:secret@{proxy.address}")
        with pytest.raises(sdk.ServiceError, match=f"through the proxy http://{proxy.address};") as caught:
            finished(client(f"http://{service.address}", retries=0).health())
    assert (service.asked, proxy.asked) == ([], [f"http://{service.address}/health"])
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("host", "exceptions", "is_direct"),
    [
        *((host, "", True) for host in ("localhost", "LOCALHOST.", "a.localhost", "127.8.9.1", "127.1", "0.0.0.0")),
        *((host, "", True) for host in ("[::1]", "[::ffff:127.0.0.1]")),
        *((host, "", False) for host in ("localhost.example", "127.0.0.1.example", "192.0.2.7")),
        *(
            ("calc.office.example", entry, True)
            for entry in ("x, .office.example", "x,*", "http://calc.office.example")
        ),
        ("calc.office.example", "calc.office.example:8000", True),
        ("calc.office.example", "fice.example,calc.office.example:9", False),
        ("192.0.2.7", "192.0.2.0/24", True),
        ("[2001:db8::7]", "2001:db8::7", True),
    ],
)
def test_the_proxy_is_chosen_by_address_and_exceptions(monkeypatch, host, exceptions, is_direct):
    monkeypatch.setenv("HTTP_PROXY", "127.0.0.1:1")
    monkeypatch.setenv("NO_PROXY", exceptions)
    assert _proxies.proxy_for(f"http://{host}:8000") == (None if is_direct else "http://127.0.0.1:1")


def test_the_systems_exceptions_count_as_well_as_its_proxy(monkeypatch):
    monkeypatch.setattr(urllib.request, "getproxies", lambda: {"http": "http://127.0.0.1:1"})
    monkeypatch.setattr(urllib.request, "proxy_bypass", lambda host: "." not in host)  # Windows' <local>.
    assert [_proxies.proxy_for(f"http://{host}") for host in ("calc", "calc.example")] == [None, "http://127.0.0.1:1"]


def test_a_proxy_that_cannot_be_used_is_named(monkeypatch):
    monkeypatch.setattr(_proxies, "_is_this_machine", lambda host: False)
    monkeypatch.setitem(sys.modules, "socksio", None)
    monkeypatch.setenv("ALL_PROXY", "socks5://127.0.0.1:1")
    with pytest.raises(sdk.ConnectionFailedError, match=r"socks5://127.0.0.1:1 cannot be used. Install httpx\[socks\]"):
        sdk.Client("http://127.0.0.1:2")
