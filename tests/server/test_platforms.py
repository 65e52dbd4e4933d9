"""Logs that cannot be written, other ASGI servers, and what can be simulated of Windows."""

import asyncio
import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import httpx
import psutil
import pytest
import structlog
import uvicorn
from litestar.testing import TestClient

import tragwerk
from tests.server.probing import problem_of, wait_for_idle
from tests.server.running import SERVE, server_environment, wait_until
from tragwerk.server import listening, logs
from tragwerk.server.process import WorkerProcess
from tragwerk.server.settings import Settings

IS_LISTENING = (socket.SOL_SOCKET, socket.SO_ACCEPTCONN)
PROBE = Path(__file__).parent / "probe"
unix_only = pytest.mark.skipif(
    sys.platform == "win32", reason="it stands in for Windows, with a signal that Windows lacks"
)


@contextlib.contextmanager
def piped_server(command):
    """A server whose standard error nobody reads once it has named its address."""
    environment = server_environment([PROBE]) | {"TRAGWERK_WORKERS": "1"}
    with subprocess.Popen([*command, "--port", "0"], env=environment, stderr=subprocess.PIPE) as process:
        try:
            line = next(line for line in process.stderr if b"http://127.0.0.1:" in line).decode()
            port = line.partition("http://127.0.0.1:")[2].replace('"', " ").split()[0]
            with httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=60) as client:
                yield process, client
        finally:
            process.kill()


@unix_only
def test_a_log_that_is_full_and_then_closed_stops_nothing():
    with piped_server(SERVE) as (process, client):
        for _ in range(250):  # Twice what a pipe holds.
            assert client.get("/" + "x" * 200, headers={"X-Request-ID": "y" * 128}).status_code == 404
        process.stderr.close()
        for _ in range(2):
            problem_of(client.post("/v1/probe", json={"fail": "exit"}), 500, "internal-error")
        wait_for_idle(client, 2)
        assert client.post("/v1/probe", json={}).status_code == 200
        process.terminate()
        assert process.wait(60) == 0


def test_dropped_lines_are_counted_once_the_log_works_again(tmp_path, monkeypatch):
    write, failures = os.write, [OSError("full"), OSError("full")]

    def on_a_full_disk(descriptor, data):
        if failures:
            raise failures.pop()
        return write(descriptor, data)

    with (tmp_path / "log").open("w") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", file)
        patch.setattr(logs, "os", SimpleNamespace(write=on_a_full_disk, isatty=os.isatty))
        with logs.configured(Settings()):
            for event in "abc":
                structlog.get_logger().info(event)
            wait_until(lambda: (tmp_path / "log").read_text().count("\n") == 2)
    kept, count = map(json.loads, (tmp_path / "log").read_text().splitlines())
    assert (kept["event"], count["event"], count["lines"]) == ("c", "log lines dropped", 2)


@unix_only
def test_without_a_console_as_under_pythonw_it_serves_and_stops_on_ctrl_break():
    script = (
        "import os, signal, sys, uvicorn.server; from tragwerk.cli import main; from tragwerk.server import lifecycle;"
        "signal.SIGBREAK = signal.SIGUSR1; uvicorn.server.HANDLED_SIGNALS += (signal.SIGBREAK,);"
        "lifecycle._announce = lambda listener, *_: os.write(2, b'http://127.0.0.1:%d\\n' % listener.getsockname()[1]);"
        "sys.stdin = sys.stdout = sys.stderr = None; sys.exit(main())"
    )
    with piped_server([sys.executable, "-c", script, "serve"]) as (process, client):
        assert client.post("/v1/probe", json={}).status_code == 200
        process.send_signal(signal.SIGUSR1)
        assert process.wait(60) == 0


def test_a_listener_that_the_event_loop_closes_as_on_windows_is_opened_again():
    async def app(scope, receive, send):
        await send({"type": "http.response.start", "status": 204})
        await send({"type": "http.response.body"})

    async def scenario():
        listener = listening.bind("127.0.0.1", 0)
        listener.listen()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        server = listening.Server(uvicorn.Config(app, lifespan="off", log_config=None), listener)
        serving = asyncio.create_task(server.serve(server.listeners))
        async with httpx.AsyncClient(trust_env=False, headers={"Connection": "close"}) as client, asyncio.timeout(60):
            assert (await client.get(url)).status_code == 204
            asyncio.get_running_loop().remove_reader(listener)
            listener.close()
            while server.listeners[0] is listener or not server.listeners[0].getsockopt(*IS_LISTENING):
                await asyncio.sleep(0.01)
            assert (await client.get(url)).status_code == 204
        server.should_exit = True
        await serving

    asyncio.run(scenario())


def test_a_worker_that_windows_has_paged_out_still_counts_whole():
    worker = WorkerProcess(None)
    worker._process = SimpleNamespace(memory_info=lambda: SimpleNamespace(rss=1, private=5))
    assert worker.memory() == 5


def test_uvicorn_starts_the_application_from_its_factory():
    with piped_server([sys.executable, "-m", "uvicorn", "--factory", "tragwerk:create_app"]) as (_, client):
        assert client.post("/v1/probe", json={"text": "up"}).json()["text"] == "up"


def test_litestars_test_client_starts_and_ends_the_workers():
    before = set(psutil.Process().children())
    with TestClient(tragwerk.create_app(Settings(workers=1))) as client:
        answer = client.post("/v1/sections/properties", json={"section": {"type": "rectangle", "b": 2, "h": 3}})
        assert answer.json()["A"] == pytest.approx(6)
        assert len(set(psutil.Process().children()) - before) == 2
    assert set(psutil.Process().children()) <= before
