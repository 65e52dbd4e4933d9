import contextlib
import errno
import json
import socket
import subprocess
import sys
import time

import httpx
import pytest

from tests.server.probing import (
    batch_of,
    has_ended,
    holds,
    lines_of,
    open_post,
    probe_server,
    problem_of,
    wait_for_idle,
)
from tests.server.running import server_environment, wait_until

unix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM that a process could catch")


@contextlib.contextmanager
def one_worker(folder, *flags, **options):
    with (
        probe_server(folder, "--workers", "1", *flags, **options) as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        yield server, client


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    flags = ("--deadline", "1", "--stall-timeout", "0.5", "--connection-age", "2")
    with one_worker(tmp_path_factory.mktemp("impatient"), *flags) as (_, client):
        yield client


def test_a_calculation_past_its_deadline_answers_504_and_is_stopped(impatient, tmp_path):
    wait_for_idle(impatient, 2)
    with holds(tmp_path, 1) as (hold, threads):
        answer = threads.submit(impatient.post, "/v1/probe", json=hold.request)
        worker = hold.worker()
        assert "deadline of 1 s" in problem_of(answer.result(), 504, "deadline-exceeded")["detail"]
        wait_until(lambda: has_ended(worker))
    assert impatient.post("/v1/probe", json={}).status_code == 200


def test_a_request_that_waits_too_long_for_a_worker_answers_503(impatient, tmp_path):
    wait_for_idle(impatient, 2)
    with holds(tmp_path, 2) as (first, second, threads):
        threads.submit(impatient.post, "/v1/probe", json=first.request)
        first.worker()
        problem_of(impatient.post("/v1/probe", json=second.request), 503, "overloaded")
        assert not second.has_started()


def test_each_line_of_a_batch_has_its_own_deadline(impatient, tmp_path):
    wait_for_idle(impatient, 2)
    with holds(tmp_path, 1) as (hold, _):
        lines = lines_of(impatient.post("/v1/batch", content=batch_of({}, {}, hold.request, {})))
    assert [line["status"] for line in lines] == [200, 200, 504, 200]


def test_an_upload_that_stalls_is_given_up(impatient):
    with open_post(impatient, "/v1/probe", b"{", length=100) as connection:
        assert connection.recv(100).startswith(b"HTTP/1.1 400")


@pytest.mark.parametrize("start", [b"", b"POST /v1/probe HTTP/1.1\r\nHost: te"])
def test_a_client_that_stops_before_the_end_of_its_headers_is_dropped(impatient, start):
    with socket.create_connection((impatient.base_url.host, impatient.base_url.port), timeout=60) as connection:
        connection.sendall(start)
        assert connection.recv(100) == b""


@pytest.mark.parametrize("path", ["/v1/probe", "/v1/batch"])
def test_a_client_that_stops_reading_is_dropped(impatient, path):
    wait_for_idle(impatient, 2)
    request = {"text": "x", "repeat": 12_000_000}
    body = batch_of(request) if path == "/v1/batch" else json.dumps(request).encode()
    with open_post(impatient, path, body) as connection:
        assert wait_until(lambda: connection.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)) == errno.ECONNRESET


def test_a_connection_that_is_merely_idle_outlasts_a_stall_and_is_renewed_by_its_age(impatient):
    """So a client that keeps its connections still comes to meet a new replica."""
    with httpx.Client(base_url=impatient.base_url, trust_env=False) as client:
        ports = set()

        def is_told_to_close():
            response = client.get("/health")
            if response.headers.get("connection") == "close":
                return True
            ports.add(response.extensions["network_stream"].get_extra_info("client_addr"))
            time.sleep(0.9)
            return False

        wait_until(is_told_to_close)
    assert len(ports) == 1


@unix_only
def test_sigterm_to_every_process_drains_and_leaves_no_worker(tmp_path):
    with one_worker(tmp_path) as (server, client), holds(tmp_path, 1) as (hold, threads):
        answer = threads.submit(client.post, "/v1/probe", json=hold.request)
        hold.worker()
        workers = server.workers()
        for process in (server.process, *workers):
            process.terminate()

        def refuses():
            with socket.socket() as connection:
                return connection.connect_ex((client.base_url.host, client.base_url.port)) != 0

        wait_until(refuses)
        hold.release()
        assert answer.result().json()["text"] == "hold0"
        assert server.process.wait(60) == 0
        assert all(has_ended(worker) for worker in workers)


def test_not_even_a_busy_worker_outlives_a_killed_server(tmp_path):
    with (
        one_worker(tmp_path) as (server, client),
        holds(tmp_path, 1) as (hold, _),
        open_post(client, "/v1/probe", json.dumps(hold.request).encode()),
    ):
        hold.worker()
        workers = server.workers()
        server.process.kill()
        wait_until(lambda: all(has_ended(worker) for worker in workers))


def test_a_port_that_is_taken_is_named_without_a_traceback(impatient):
    command = [sys.executable, "-m", "tragwerk", "serve", "--port", str(impatient.base_url.port)]
    ended = subprocess.run(command, env=server_environment(), capture_output=True, text=True, timeout=120)
    assert ended.returncode == 1
    assert json.loads(ended.stderr)["event"] == "cannot listen"


def test_the_service_also_runs_on_the_standard_event_loop_as_on_windows(tmp_path):
    (tmp_path / "uvloop.py").write_text("raise ImportError")
    with one_worker(tmp_path, import_path=[tmp_path]) as (server, client):
        large = "x" * 3_000_000
        assert client.post("/v1/probe", json={"text": large}).json()["text"] == large
        lines = lines_of(client.post("/v1/batch", content=batch_of({}, {"fail": "exit"}, {})))
        assert [line["status"] for line in lines] == [200, 500, 200]
        workers = server.workers()
    wait_until(lambda: all(has_ended(worker) for worker in workers))
    assert {entry["event"] for entry in server.log()} <= {"serving", "request", "worker replaced", "stopped"}
