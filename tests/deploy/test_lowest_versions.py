"""The service on the lowest version of every dependency that pyproject.toml admits."""

import os
import subprocess
import sys
import tomllib

import httpx
import pytest
from packaging.requirements import Requirement

from tests.server.running import ROOT, running_server
from tragwerk.calculations import ROUTES
from tragwerk.wire.routes import Calculation, Export, Import, Lookup

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIREMENTS = [Requirement(line) for line in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["exchange"]]
IN_A_TERMINAL = """
import structlog
from tragwerk.server import logs
from tragwerk.server.settings import Settings
with logs.configured(Settings(log_format="console")):
    structlog.get_logger().info("serving")
"""


def lowest(requirement):
    (bound,) = (specifier.version for specifier in requirement.specifier if specifier.operator == ">=")
    return f"{requirement.name}=={bound}"


def call(client, route):
    if isinstance(route, Lookup):
        parameters = dict(route.example)
        path = route.path.format_map(parameters)
        return client.get(path, params={k: v for k, v in parameters.items() if f"{{{k}}}" not in route.path})
    if isinstance(route, Import):
        return client.post(route.path, params=route.example, content=route.example_file())
    assert isinstance(route, Calculation | Export)
    return client.post(
        route.path, json=route.example, params={"format": "html"} if isinstance(route, Calculation) else {}
    )


@pytest.mark.network
def test_the_lowest_versions_start_the_service_and_answer_every_example(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True)
    python = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pins = [lowest(required) for required in REQUIREMENTS if not required.marker or required.marker.evaluate()]
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-compile", "--only-binary=:all:"]
    subprocess.run([*pip, *pins], env=os.environ | {"PIP_CONSTRAINT": ""}, check=True)
    flags = ("--workers", "1", "--cors-origins", "https://app.example.org")
    command = (python, "-m", "tragwerk", "serve")
    with (
        running_server(tmp_path, *flags, command=command, environment={"PYTHONDONTWRITEBYTECODE": ""}) as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        for route in ROUTES:
            assert call(client, route).status_code == 200, route.path
        for path in ("/", "/docs", "/static/swagger-ui-bundle.js", "/openapi.json", "/metrics"):
            assert client.get(path).status_code == 200, path
        assert (
            "access-control-allow-origin"
            not in client.get("/health", headers={"Origin": "https://app-example.org"}).headers
        )
    logged = subprocess.run([python, "-c", IN_A_TERMINAL], cwd=ROOT / "services", capture_output=True, text=True)
    assert (logged.returncode, "serving" in logged.stderr) == (0, True), logged.stderr
