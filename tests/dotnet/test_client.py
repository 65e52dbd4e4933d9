"""Builds the C# client with warnings as errors, runs `Checks/` once, and judges what that found."""

import base64
import json
import math
import os
import re
import shutil
import subprocess
from pathlib import Path

import httpx
import pytest

from tests.support import post
from tragwerk.calculations import ROUTES
from tragwerk.wire.errors import STATUS_AND_TITLE
from tragwerk.wire.routes import Calculation, Export, Import
from tragwerk_sdk import models
from tragwerk_sdk._errors import from_problem

README = Path(__file__).parents[2] / "sdk" / "dotnet" / "README.md"
QUIET = {"DOTNET_CLI_TELEMETRY_OPTOUT": "1", "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE": "1", "DOTNET_NOLOGO": "1"}
WITHOUT_ICU = {"DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1"}
LATER = {
    "nodes": [{"id": 1, "x": 2.5, "colour": {"a": [1, None]}}],
    "members": [{"id": "m", "start": 1, "end": "2", "type": "a-later-type", "section": {"type": "later", "b": 1}}],
    "load_cases": [{"id": "G", "loads": [{"type": "later"}, {"node": 1, "fz": -1, "type": "node", "fw": 2}]}],
}


def run(*command, cwd, **environment):
    done = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | QUIET | WITHOUT_ICU | environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def found(tmp_path_factory, server_url):
    folder = tmp_path_factory.mktemp("dotnet")
    if not shutil.which("dotnet") or not re.search(r"(?m)^8\.", run("dotnet", "--list-sdks", cwd=folder)):
        pytest.skip("the C# client needs the .NET 8 SDK, and no dotnet on the PATH has it")
    usings, _, statements = re.search(r"```csharp\n(.*?)```", README.read_text("utf-8"), re.DOTALL)[1].partition("\n\n")
    statements = statements.replace("http://127.0.0.1:8000", server_url)
    (folder / "Readme.cs").write_text(
        f"{usings}\nstatic class ReadmeExample {{ public static async Task Run() {{\n{statements}}} }}"
    )
    (folder / "later.json").write_text(json.dumps(LATER))
    (folder / "codes.json").write_text(json.dumps({code: status for code, (status, _) in STATUS_AND_TITLE.items()}))
    for route in ROUTES:
        if isinstance(route, Import):
            (folder / route.name).write_bytes(route.example_file())
    # The only package source is a folder without packages.
    options = [
        "--disable-build-servers",
        "-m:1",
        "-warnaserror",
        "--source",
        folder,
        "--artifacts-path",
        folder / "built",
    ]
    run(
        "dotnet",
        "build",
        Path(__file__).with_name("Checks"),
        *options,
        f"-p:ReadmeExample={folder / 'Readme.cs'}",
        cwd=folder,
    )
    run("dotnet", folder / "built/bin/Checks/debug/Checks.dll", folder, cwd=folder, TRAGWERK_URL=server_url)
    checks = json.loads((folder / "found.json").read_bytes())
    crashes = [check["crashed"] for check in checks.values() if isinstance(check, dict) and "crashed" in check]
    assert not crashes, "\n".join(crashes)
    return checks


def plain_answer(route, url):
    if isinstance(route, Calculation | Export):
        return httpx.post(url + route.path, json=dict(route.example), timeout=60)
    query = {name: value for name, value in route.example.items() if f"{{{name}}}" not in route.path}
    file = route.example_file() if isinstance(route, Import) else None
    return httpx.request(
        "POST" if file else "GET", url + route.path.format(**route.example), params=query, content=file, timeout=60
    )


def test_every_example_is_answered_as_over_plain_http_and_wholly_typed(found, server_url):
    assert list(found["Examples"]) == [route.name for route in ROUTES]
    for route in ROUTES:
        call, plain = found["Examples"][route.name], plain_answer(route, server_url)
        assert call["unknown"] == [], route.name
        if isinstance(route, Export):
            assert base64.b64decode(call["answer"]["Content"])[:4] == plain.content[:4]
            assert call["answer"]["Warnings"] == json.loads(plain.headers.get("Tragwerk-Warnings", "[]"))
        else:  # The Python SDK fills in the defaults that either side leaves out.
            model = getattr(models, route.response.__name__)
            assert model.from_dict(call["answer"]) == model.from_dict(plain.json()), route.name


def test_symbols_keep_their_case_and_numbers_their_point_in_any_culture(found):
    symbols = found["Symbols"]
    # Profile tables give 8356 cm⁴ and 12.46 cm.
    assert (symbols["inertia"], symbols["radius"]) == pytest.approx((8356e4, 124.6), rel=1e-3)
    assert (symbols["listed"], symbols["sent"]) == (["IPE80", "HEA100"], '{"N":-1.5}')


def test_a_returned_model_is_a_request_and_a_report_is_text(found):
    assert found["ReportAndReturnedModel"]["fz"] == pytest.approx(8 * 3 / 4)
    assert "Träger &amp; Co" in found["ReportAndReturnedModel"]["report"]


def test_arrays_read_alike_in_both_encodings(found):
    moments = {"all": pytest.approx([-40, -20, 0, -20, -10, 0], abs=1e-9), "one": pytest.approx(-10), "missing": True}
    assert found["Arrays"] == [moments | {"packed": True}, moments | {"packed": False}]


def test_a_batch_keeps_its_order_and_a_bad_request_spoils_no_other(found):
    refused = [None, "InvalidRequestException", "/section/b"]
    assert found["Batch"] == [[n, *(refused if n in (2, 4) else [10 * (n + 1), None, None])] for n in range(7)]


def test_a_broken_batch_repeats_only_what_is_unanswered_and_halves_what_is_too_large(found):
    assert found["BrokenBatch"]["sent"] == [[0, 1, 2, 3, 4, 5], [2, 3, 4, 5], [2, 3], [4, 5]]
    assert found["BrokenBatch"]["codes"] == [f"of-{n}" for n in range(6)]


def test_each_code_throws_what_the_python_sdk_raises(found):
    for code, (status, _) in STATUS_AND_TITLE.items():
        problem = models.Problem(type="", title="", status=status, code=code, detail="", errors=[], version="")
        assert found["Codes"][code] == type(from_problem(problem, None)).__name__.replace("Error", "Exception")
    kind, message = found["Refusal"]
    assert (kind, message.startswith("/material: "), "request " in message) == ("InvalidRequestException", True, True)


def test_only_what_may_pass_is_tried_again(found):
    assert found["Retries"] == {"Status": "ok", "Keys": ["Bearer key"] * 3}
    assert {name: (case["error"][0], case["attempts"]) for name, case in found["Failures"].items()} == {
        "proxy": ("DeadlineExceededException", 1),
        "page": ("UnexpectedAnswerException", 1),
        "incomplete": ("UnexpectedAnswerException", 1),
        "gone": ("ConnectionFailedException", 2),
        "later": ("RefusedException", 1),
        "long-wait": ("OverloadedException", 1),
    }


def test_a_timeout_is_told_from_a_cancellation(found):
    assert found["Silence"] == {"timeout": "TimedOutException", "cancelled": "cancelled"}


def test_what_a_later_service_adds_is_sent_back_unchanged(found):
    assert found["LaterService"] == {"kinds": ["JsonElement", "NodeLoad"], "sent": LATER}


def test_a_call_to_this_machine_asks_for_no_proxy(found):
    assert found["PastTheProxy"] == {"Status": "ok", "Asked": 0}


def test_the_readme_prints_what_it_says(found):
    assert f"prints `{found['Readme'].splitlines()[0]}`" in README.read_text("utf-8")


def test_the_sample_sizes_a_truss_without_needing_the_thread_that_waits(found):
    sample = found["Sample"]
    assert (sample["message"], sample["Posts"]) == ("", 0)
    section, utilization = re.search(r"5000000000: (\S+) at (\S+)", sample["Shown"]).groups()
    # By the triangle of forces, a rafter carries 5/6 of the load at the apex; own weight adds about 1 %.
    column = {"code": "EN1993-1-1", "material": "S355", "section": section, "buckling_length": math.hypot(4, 3)}
    rafter = post("/v1/sections/check", {**column, "forces": {"N": -5 / 6 * (1.35 * 100 + 1.5 * 150)}})
    assert float(utilization.replace(",", ".")) == pytest.approx(rafter["utilization"], rel=0.02)
