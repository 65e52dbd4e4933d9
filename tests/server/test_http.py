import gzip
import json
import zlib

import pytest

from tests.server.conftest import KEY
from tests.server.probing import metric, open_post, problem_of
from tests.server.running import wait_until
from tragwerk import __version__

TEXT = json.dumps({"text": "Träger 梁"}, ensure_ascii=False)


def logged(probed, response):
    (entry,) = wait_until(lambda: probed.log(event="request", request_id=response.headers["x-request-id"]))
    return entry


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (TEXT.encode(), {}),
        (TEXT.encode(), {"Content-Type": "application/x-www-form-urlencoded"}),
        (TEXT.encode(), {"Content-Type": "multipart/form-data"}),
        (TEXT.encode(), {"Content-Encoding": "gzip"}),
        (TEXT.encode("utf-8-sig"), {}),
        (TEXT.encode("utf-16"), {}),
        (TEXT.encode("utf-16-be"), {}),
        (gzip.compress(TEXT.encode(), mtime=0), {"Content-Encoding": "gzip"}),
        (gzip.compress(TEXT.encode("utf-16"), mtime=0), {}),
        (gzip.compress(TEXT[:5].encode(), mtime=0) + gzip.compress(TEXT[5:].encode(), mtime=0), {}),
        (zlib.compress(TEXT.encode()), {"Content-Encoding": "deflate"}),
    ],
)
def test_a_body_is_read_however_it_is_sent(client, body, headers):
    assert client.post("/v1/probe", content=body, headers=headers).json()["text"] == "Träger 梁"


@pytest.mark.parametrize(
    ("sending", "cause"),
    [
        ({"content": b""}, "empty"),
        ({"content": b'{\n "text": }'}, "line 2, column 10"),
        ({"content": b"[" * 50_000}, "nested too deeply"),
        ({"content": gzip.compress(TEXT.encode())[:-9]}, "cut short"),
        ({"content": b"\x1f\x8bnonsense"}, "damaged"),
        ({"files": {"file": b"{}"}}, "multipart form"),
    ],
)
def test_a_body_that_cannot_be_read_is_told_why(client, sending, cause):
    assert cause in problem_of(client.post("/v1/probe", **sending), 400, "malformed-request")["detail"]


@pytest.mark.parametrize("path", ["/v1/probe", "/v1/batch"])
def test_an_unsupported_compression_is_told_the_supported_ones(client, path):
    response = client.post(path, content=b"\x0b\x02", headers={"Content-Encoding": "br"})
    problem_of(response, 415, "unsupported-encoding")
    assert "gzip" in response.headers["accept-encoding"]


@pytest.mark.parametrize("path", ["/v1/probes/a", "/metrics", "/openapi.json", "/health", "/docs"])
def test_head_is_answered_wherever_get_is(client, path):
    head, get = client.head(path), client.get(path)
    assert (head.status_code, head.headers["content-type"], head.content) == (200, get.headers["content-type"], b"")
    assert int(head.headers["content-length"]) > 0


def test_the_body_limit_holds_for_declared_chunked_and_compressed_bodies(client):
    fitting = b"{}".ljust(100_000)
    for send in (lambda body: body, lambda body: iter([body[:60_000], body[60_000:]]), gzip.compress):
        assert client.post("/v1/probe", content=send(fitting)).status_code == 200
        problem = problem_of(client.post("/v1/probe", content=send(fitting + b" ")), 413, "limit-exceeded")
        assert "'body_bytes' is 100,000" in problem["detail"]


def test_a_body_that_is_declared_too_large_is_refused_before_it_is_sent(client):
    with open_post(client, "/v1/probe", b"", length=10**12) as connection:
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_an_offer_to_upgrade_to_http2_does_not_lose_the_body(client):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAMAAABkAAQAoAAAAAIAAAAA"}
    for _ in range(2):
        assert client.post("/v1/probe", content=TEXT, headers=offer).json()["text"] == "Träger 梁"


def test_an_address_that_is_not_percent_encoded_gets_a_problem_document_too(client):
    with open_post(client, "/v1/probe?title=Brücke", b"{}") as connection:
        problem = json.loads(connection.recv(5000).partition(b"\r\n\r\n")[2])
    assert problem["code"] == "malformed-request"
    assert "percent-encode" in problem["detail"]


def test_a_large_answer_arrives_whole(client):
    assert client.post("/v1/probe", json={"text": "0123456", "repeat": 10**6}).json()["text"] == "0123456" * 10**6


def test_an_unknown_route_is_answered_with_near_matches(client):
    assert "'/v1/probe'" in problem_of(client.post("/v1/prboe", json={}), 404, "not-found")["detail"]


@pytest.mark.parametrize(
    ("method", "path", "allowed"),
    [("GET", "/v1/probe", "POST"), ("PUT", "/v1/batch", "POST"), ("POST", "/v1/probes/a/b", "GET, HEAD")],
)
def test_a_wrong_method_is_told_the_right_one(client, method, path, allowed):
    response = client.request(method, path)
    problem_of(response, 405, "method-not-allowed")
    assert response.headers["allow"] == f"{allowed}, OPTIONS"


@pytest.mark.parametrize(
    ("address", "pointer"),
    [
        ("/v1/probe?fromat=svg", "/fromat"),
        ("/v1/probe?format=pdf", "/format"),
        ("/v1/probe?format=json&format=svg", "/format"),
        ("/v1/probe?title=Bridge", "/title"),
        ("/v1/probe/export?format=json", "/format"),
        ("/v1/batch?format=svg", "/format"),
    ],
)
def test_a_parameter_is_never_ignored(client, address, pointer):
    assert problem_of(client.post(address, json={}), 422, "invalid-request")["errors"][0]["pointer"] == pointer


def test_the_format_parameter_wins_over_accept(client):
    response = client.post("/v1/probe?format=json", json={}, headers={"Accept": "text/html"})
    assert response.headers["content-type"] == "application/json"
    assert "Accept" in response.headers["vary"]


@pytest.mark.parametrize(
    ("sent", "name"), [("L%2050x5", "L 50x5"), ("1/2%2F3.5", "1/2/3.5"), ("a+%C3%A4%2525", "a+ä%25")]
)
def test_a_name_in_the_path_arrives_unchanged(client, sent, name):
    assert client.get(f"/v1/probes/{sent}?repeat=2").json()["text"] == name * 2


def test_an_address_that_is_not_utf8_is_malformed(client):
    problem_of(client.get("/v1/probes/%E4"), 400, "malformed-request")


def test_an_export_carries_its_warnings_in_a_bounded_ascii_header(client):
    hostile = 'ä\r\nSet-Cookie: "\x7f'
    few = client.post("/v1/probe/export", json={"warnings": 1, "text": hostile})
    assert (few.content, few.headers["content-type"]) == (b"\x00file\xff", "application/x-step")
    assert few.headers["content-disposition"] == 'attachment; filename="probe.ifc"'
    assert json.loads(few.headers["tragwerk-warnings"]) == [{"code": "rare", "message": f"0: {hostile}"}]
    header = client.post("/v1/probe/export", json={"warnings": 500, "text": hostile}).headers["tragwerk-warnings"]
    *shown, last = json.loads(header)
    assert header.isascii()
    assert len(header) <= 3000
    assert {warning["code"] for warning in shown} == {"common", "rare"}
    assert last["message"].startswith(f"{500 - len(shown)} more")


@pytest.mark.parametrize("path", ["/v1/probe", "/v1/batch", "//v1//probe/", "/v1/probe/export"])
@pytest.mark.parametrize(
    "headers", [{}, {"X-API-Key": KEY[:-1]}, {"Authorization": f"Basic {KEY}"}, {b"X-API-Key": b"\xe4"}]
)
def test_without_a_valid_key_nothing_is_calculated(client, probed, path, headers):
    del client.headers["X-API-Key"]
    response = client.post(probed.url + path, json={}, headers=headers)
    problem_of(response, 401, "unauthorized")
    assert response.headers["www-authenticate"] == "Bearer"


def test_a_bearer_key_serves_too_and_only_health_and_the_description_are_open(client):
    del client.headers["X-API-Key"]
    assert client.post("/v1/probe", json={}, headers={"Authorization": "bearer other"}).status_code == 200
    assert client.get("/health").json() == {"status": "ok", "version": __version__}
    assert client.head("/health").status_code == client.get("/openapi.json").status_code == 200
    assert client.get("/metrics").status_code == client.get("/v1/probes/a").status_code == 401


def test_only_the_listed_origins_may_call_from_a_page(client, server_url):
    origin = "https://cad.example.org"
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
    del client.headers["X-API-Key"]
    preflight = client.options("/v1/probe", headers={"Origin": origin, **asking})
    assert (preflight.status_code, preflight.headers["access-control-allow-origin"]) == (204, origin)
    assert "authorization" in preflight.headers["access-control-allow-headers"].lower()
    for path, key in [("/v1/probe", KEY), ("/v1/batch", KEY), ("/v1/probe", "wrong"), ("/v1/none", KEY)]:
        response = client.post(path, json={}, headers={"Origin": origin, "X-API-Key": key})
        assert response.headers["access-control-allow-origin"] == origin
        assert "X-Request-ID" in response.headers["access-control-expose-headers"]
    for address, other in [("/health", "https://other.example.org"), (f"{server_url}/health", origin)]:
        assert "access-control-allow-origin" not in client.get(address, headers={"Origin": other}).headers


def test_an_answer_to_a_listed_origin_still_varies_by_its_format(client):
    response = client.post("/v1/probe", json={}, headers={"Origin": "https://cad.example.org"})
    assert response.headers["vary"] == "Accept, Origin"


def test_a_callers_request_id_is_echoed_unless_it_is_unfit(client):
    assert client.get("/health", headers={"X-Request-ID": "job-7"}).headers["x-request-id"] == "job-7"
    for unfit in ('a" b', "x" * 129):
        assert client.get("/health", headers={"X-Request-ID": unfit}).headers["x-request-id"].isalnum()
        assert client.get("/health", headers={"X-Request-ID": unfit}).headers["x-request-id"] != unfit


def test_a_fault_of_ours_is_logged_with_its_place_but_neither_log_nor_answer_holds_too_much(client, probed):
    response = client.post(
        "/v1/probe?format=html&title=Confidential", json={"fail": "exception", "text": "Confidential"}
    )
    problem_of(response, 500, "internal-error")
    assert "KeyError" not in response.text
    entry = logged(probed, response)
    assert (entry["level"], entry["status"], entry["exception"]) == ("error", 500, "KeyError")
    assert entry["frames"][-1].endswith(" probe")
    log = probed.log_file.read_text()
    assert "Confidential" not in log
    assert KEY not in log
    assert all(json.loads(line) for line in log.splitlines())


def test_a_failed_allocation_is_a_limit(client):
    problem_of(client.post("/v1/probe", json={"fail": "memory"}), 413, "limit-exceeded")


def test_metrics_count_by_route_and_never_by_what_a_caller_typed(client, probed):
    before = metric(client, "tragwerk_requests_total", route="/v1/probes/{name}", status="200")
    logged(probed, client.get("/v1/probes/typed"))
    logged(probed, client.get("/v1/typed"))
    assert metric(client, "tragwerk_requests_total", route="/v1/probes/{name}", status="200") == before + 1
    assert "typed" not in client.get("/metrics").text
