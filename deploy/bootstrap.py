"""Installs the pinned dependencies into `.venv`, then serves, tests or benchmarks. It needs only Python itself.

python deploy/bootstrap.py serve [flags of tragwerk serve]
python deploy/bootstrap.py test [arguments of pytest]
python deploy/bootstrap.py benchmark [workloads]
python deploy/bootstrap.py install
"""

import compileall
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "deploy" / "constraints.txt"
OLDEST_PYTHON = (3, 11)
EXTRAS_AND_ARGUMENTS = {
    "serve": ("exchange", ["-m", "tragwerk", "serve"]),
    "test": ("exchange,test", ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]),
    "benchmark": ("exchange,benchmark", ["-m", "tests.benchmarks"]),
    "install": ("exchange,test", []),
}


def install(extras: str) -> None:
    """Does nothing if these extras were installed from the same pins before."""
    inputs = [CONSTRAINTS, ROOT / "pyproject.toml", ROOT / "sdk" / "pyproject.toml"]
    fingerprint = hashlib.sha256(b"".join([bytes(ROOT), *(path.read_bytes() for path in inputs)])).hexdigest()
    stamps = [ENVIRONMENT / f"installed-{extra}" for extra in extras.split(",")]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == fingerprint for stamp in stamps):
        return
    print(f"Installing into {ENVIRONMENT}; this takes a minute or two, once.", file=sys.stderr)
    # Creating it again would overwrite the interpreter, which Windows forbids while the service runs on it.
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-c", str(CONSTRAINTS), "-e", f".[{extras}]", "-e", "sdk"], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above.")
    # pip compiles no editable package, and where Python may not write bytecode every worker would do it again.
    for source in ("services", "sdk/src"):
        compileall.compile_dir(ROOT / source, quiet=1)
    for stamp in stamps:
        stamp.write_text(fingerprint)


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("tragwerk needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    task, *arguments = sys.argv[1:] or [""]
    if task not in EXTRAS_AND_ARGUMENTS:
        sys.exit(__doc__)
    extras, command = EXTRAS_AND_ARGUMENTS[task]
    install(extras)
    if not command:
        return
    if task != "serve":
        os.chdir(ROOT)
    command = [str(PYTHON), *command, *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    # Replacing this process lets signals reach the service itself.
    os.execv(PYTHON, command)


if __name__ == "__main__":
    main()
