"""deploy/nginx.conf in a real nginx, before two real replicas. Only its addresses and its log's place are changed."""

import contextlib
import json
import socket
import subprocess
import tempfile
from pathlib import Path

import httpx
import pytest

from tests.deploy.tools import DEPLOY, tool
from tests.server.probing import open_post
from tests.server.running import running_server, wait_until
from tragwerk_sdk import Client

PATH = "/v1/sections/properties"


def rectangle(width):
    return {"section": {"type": "rectangle", "b": width, "h": 100}}


def site(port, replicas, folder):
    text = (DEPLOY / "nginx.conf").read_text()
    changes = {f"replica-{n}:8000": replica.url.removeprefix("http://") for n, replica in enumerate(replicas, start=1)}
    for old, new in (changes | {"listen 8080": f"listen 127.0.0.1:{port}", "/dev/stdout": f"{folder}/access"}).items():
        assert old in text
        text = text.replace(old, new)
    return text


@contextlib.contextmanager
def running_proxy(replicas):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)  # Started by root, nginx works as nobody.
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
        main = f"daemon off; pid {folder}/pid; events {{}} http {{ {paths}\n{site(port, replicas, folder)} }}"
        (folder / "nginx.conf").write_text(main)
        process = subprocess.Popen([tool("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"])
        try:
            wait_until(lambda: (folder / "pid").exists() or process.poll() is not None)
            assert process.poll() is None
            yield f"http://127.0.0.1:{port}", folder / "access"
        finally:
            process.terminate()
            process.wait()


@pytest.fixture
def replicas(tmp_path):
    tool("nginx")
    with (
        running_server(tmp_path / "1", "--workers", "1") as first,
        running_server(tmp_path / "2", "--workers", "1") as second,
    ):
        yield first, second


def test_the_proxy_passes_on_what_matters_and_answers_its_own_errors_as_problems(server):
    with running_proxy([server, server]) as (url, log), httpx.Client(base_url=url, trust_env=False) as client:
        padded = json.dumps(rectangle(2)).ljust(5_000_000)
        response = client.post(f"{PATH}?format=json", content=padded, headers={"X-Request-ID": "job-7"})
        assert (response.status_code, response.headers["x-request-id"]) == (200, "job-7")
        assert json.loads(wait_until(log.read_text))["request_id"] == "job-7"
        assert "format" not in log.read_text()
        assert client.get("/v1/profiles/IPE%20300").status_code == 200
        for path in ("/metrics", "/metrics/", "//metrics"):
            assert client.get(url + path).json()["code"] == "not-found"
        with open_post(client, "/v1/batch", b"", length=10**10) as connection:
            answer = connection.recv(5000)
        assert answer.startswith(b"HTTP/1.1 413")
        assert json.loads(answer.partition(b"\r\n\r\n")[2])["code"] == "limit-exceeded"
        assert b"access-control-allow-origin: *" in answer.lower()
        own_page = {"Host": "calc.example.org", "Origin": "http://calc.example.org", "User-Agent": "Mozilla/5.0"}
        assert client.post(PATH, json=rectangle(1), headers=own_page).status_code == 200
        foreign_page = own_page | {"Origin": "http://other.example"}
        assert client.post(PATH, json=rectangle(1), headers=foreign_page).status_code == 403


def test_an_sdk_batch_of_10_000_jobs_loses_and_repeats_nothing_while_a_replica_is_killed(replicas):
    doomed, survivor = replicas
    jobs = ({"id": f"R{width}", "path": PATH, "request": rectangle(width)} for width in range(1, 10_001))
    with (
        running_proxy(replicas) as (url, _),
        httpx.Client(trust_env=False) as http,
        Client(url, http_client=http) as client,
    ):
        answers = []
        for result in client.batch(jobs):
            answers.append((result.id, result.response.A))
            if len(answers) > 2000 and doomed.process.poll() is None:
                kill_if_busy(doomed, http)
        assert doomed.process.poll() is not None
        assert answers == [(f"R{width}", pytest.approx(100 * width)) for width in range(1, 10_001)]
        assert all(replica.log(path="/v1/batch", status=200) for replica in replicas)

        assert {http.post(url + PATH, json=rectangle(1)).status_code for _ in range(4)} == {200}
        survivor.process.kill()
        survivor.process.wait()
        nobody = http.post(url + PATH, json=rectangle(1))
        assert (nobody.status_code, nobody.json()["code"], nobody.headers["retry-after"]) == (503, "overloaded", "2")
        assert nobody.headers["access-control-allow-origin"] == "*"
        assert "Retry-After" in nobody.headers["access-control-expose-headers"]
        assert http.options(url + PATH, headers={"Origin": "https://cad.example.org"}).status_code == 204


def kill_if_busy(replica, http):
    """Its workers are suspended first, so that the kill is sure to cut an answer off."""
    workers = replica.workers()
    for worker in workers:
        worker.suspend()
    if 'tragwerk_workers{state="busy"} 1' in http.get(f"{replica.url}/metrics").text:
        replica.process.kill()
        replica.process.wait()
    for worker in workers:
        worker.resume()
