import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tragwerk.calculations import ROUTES
from tragwerk.wire.routes import Import

ROOT = Path(__file__).parents[2]
ALONE = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PIP_CONSTRAINT")}


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, env=ALONE, capture_output=True, text=True, timeout=300)


def find_python_39():
    """From `TRAGWERK_PYTHON39`, the PATH or pyenv."""
    pyenv = run("pyenv", "root").stdout.strip() if shutil.which("pyenv") else os.environ.get("PYENV_ROOT")
    versions = Path(pyenv or Path.home() / ".pyenv") / "versions"
    candidates = [os.environ.get("TRAGWERK_PYTHON39"), shutil.which("python3.9"), *versions.glob("3.9*/bin/python")]
    return next((c for c in candidates if c and run(c, "--version").stdout.startswith("Python 3.9.")), None)


def install_from_git(interpreter, folder):
    """An environment with nothing but the SDK, from a repository of the working tree's `sdk`."""
    repository = folder / "repository"
    shutil.copytree(ROOT / "sdk", repository / "sdk", ignore=shutil.ignore_patterns("__pycache__", ".*"))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "SDK"]):
        run("git", *command, cwd=repository).check_returncode()
    run(interpreter, "-m", "venv", folder / "venv").check_returncode()
    python = folder / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pip = [python, "-m", "pip", "--disable-pip-version-check", "--retries=1"]
    installed = run(*pip, "install", "--no-compile", f"git+{repository.as_uri()}#subdirectory=sdk")
    if installed.returncode and run(*pip, "download", "--no-deps", "httpx", cwd=folder).returncode:
        pytest.skip("pip reaches no package index")
    assert installed.returncode == 0, installed.stderr
    return python


@pytest.mark.network
@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_sdk_installed_alone_on_python_39_calls_every_example(server_url, tmp_path):
    python_39 = find_python_39()
    python = install_from_git(python_39 or sys.executable, tmp_path)
    assert "No module named 'numpy'" in run(python, "-c", "import numpy").stderr
    assert list(tmp_path.glob("venv/**/tragwerk_sdk/py.typed"))
    for route in ROUTES:
        if isinstance(route, Import):
            (tmp_path / route.name).write_bytes(route.example_file())
    done = run(python, Path(__file__).with_name("call_every_route.py"), server_url, tmp_path, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == [route.name for route in ROUTES]
    if not python_39:
        pytest.skip("passed on this Python only: there is no 3.9 on the PATH, in pyenv or in TRAGWERK_PYTHON39")
