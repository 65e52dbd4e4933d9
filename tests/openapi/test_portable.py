import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import httpx
import pytest
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from tragwerk.openapi import FORMS, document

PAGE = (Path(__file__).parents[2] / "docs" / "other-languages.md").read_text(encoding="utf-8")
PORTABLE = [path for path in FORMS if path != "/openapi.json"]
MISTAKES = """
// @ts-expect-error
data.selected.profil;
// @ts-expect-error
const wrong = () => client.POST("/v1/sections/properties", { body: { section: { type: "circle" } } });
"""


@pytest.fixture(scope="module", params=PORTABLE)
def form(request, server_url):
    return httpx.get(server_url + request.param, timeout=60).json()


def test_a_form_is_valid_and_has_every_route_and_schema(form):
    validate(form)
    whole = document()
    assert (form["openapi"], list(form["paths"])) == ("3.0.3", list(whole["paths"]))
    assert form["components"]["schemas"].keys() == whole["components"]["schemas"].keys()


def test_a_form_takes_every_example(form):
    bodies = [item["post"]["requestBody"]["content"] for item in form["paths"].values() if "post" in item]
    examples = [body["application/json"] for body in bodies if "application/json" in body]
    assert examples
    for entry in examples:
        OAS30Validator({**entry["schema"], "components": form["components"]}).validate(entry["example"])


def test_the_plain_form_has_nothing_that_breaks_generated_classes():
    schemas = FORMS["/openapi-3.0-plain.json"]()["components"]["schemas"]
    assert not re.search(r'"(anyOf|oneOf|enum)": |"items": false', json.dumps(schemas))
    assert {"Iy", "iy"} & schemas["Profile"]["properties"].keys() == {"Iy"}
    # A class has a value for each field, which must be the service's default and not 0.
    assert schemas["SelectionRequest"]["properties"]["count"]["default"] == 1
    assert schemas["NodeLoad"]["properties"]["type"]["default"] == "node"


@pytest.mark.network
@pytest.mark.skipif(not shutil.which("npm"), reason="the TypeScript client needs Node, and npm is not on the PATH")
def test_a_stock_typescript_client_compiles_strictly_and_calls(server_url, tmp_path):
    page = PAGE.replace("http://127.0.0.1:8000", server_url)
    (tmp_path / "call.ts").write_text(re.search(r"```typescript\n(.*?)```", page, re.DOTALL)[1] + MISTAKES)
    for command in re.split(r"\n| && ", re.search(r"```sh\n(.*?)\n```", page, re.DOTALL)[1]):
        program, *arguments = shlex.split(command.replace("npm install", "npm install --ignore-scripts --no-audit"))
        done = subprocess.run(
            [shutil.which(program), *arguments], cwd=tmp_path, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    assert done.stdout.startswith("IPE300 ")
