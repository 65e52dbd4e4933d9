"""Follows the Dockerfile's own instructions in an empty folder, as far as that goes without a container engine."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from tests.deploy.tools import DEPLOY
from tests.server.running import ROOT, running_server
from tragwerk.calculations import CALCULATIONS

DOCKERFILE = (DEPLOY / "Dockerfile").read_text().replace("\\\n", " ")


def instructions(name):
    return re.findall(rf"^{name} (.*)", DOCKERFILE, re.MULTILINE)


def build(folder):
    source, prefix = folder / "src", folder / "opt"
    source.mkdir()
    admitted = (DEPLOY / "Dockerfile.dockerignore").read_text().split()
    for *names, target in (line.split() for line in instructions("COPY") if not line.startswith("--from")):
        for name in names:
            assert f"!{name}" in admitted
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, source / target)
    arguments = {name: value.strip('"') for name, value in (line.split("=") for line in instructions("ARG"))}
    bare_python = folder / "base"
    subprocess.run([sys.executable, "-m", "venv", bare_python], check=True)
    environment = os.environ | arguments | {"PATH": f"{bare_python}/bin:/usr/bin:/bin", "PYTHONPATH": ""}
    for line in instructions("RUN"):
        subprocess.run(line.replace("/opt/tragwerk", str(prefix)), shell=True, cwd=source, env=environment, check=True)
    shutil.rmtree(source)
    return prefix / "bin"


@pytest.mark.network
def test_the_images_steps_install_a_service_that_works_and_passes_its_health_check(tmp_path):
    programs = build(tmp_path)
    (program,), arguments = json.loads(instructions("ENTRYPOINT")[0]), json.loads(instructions("CMD")[0])
    python, *health_check = json.loads(instructions("HEALTHCHECK")[0].partition("CMD")[2])
    command = [programs / program, *arguments]
    with (
        running_server(tmp_path, "--workers", "1", command=command, environment={"PYTHONPATH": ""}) as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        assert all(Path(worker.cmdline()[0]).parent == programs for worker in server.workers())
        for path, route in CALCULATIONS.items():
            assert client.post(path, json=route.example).status_code == 200, path
        assert client.get("/openapi.json").status_code == 200
        port = {"TRAGWERK_PORT": str(client.base_url.port)}
        assert subprocess.run([programs / python, *health_check], env=port).returncode == 0
