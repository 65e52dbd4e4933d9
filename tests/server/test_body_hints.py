import json
import shutil
import subprocess

import pytest

from tragwerk.calculations import ROUTES
from tragwerk.server import jobs

BY_PATH = {route.path: route for route in ROUTES}
PROPERTIES = "/v1/sections/properties"


def detail(path, body):
    outcome = jobs.run(BY_PATH[path], body)
    assert outcome.status == 400
    return json.loads(outcome.body)["detail"]


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        (PROPERTIES, b"beam.json", "file's name"),
        (PROPERTIES, b"@beam", "file's name"),
        ("/v1/import/ifc", rb"C:\My models\hall.IFC", "file's name"),
        (PROPERTIES, b"'{section:", "cmd.exe"),
        (PROPERTIES, b"{section: IPE300}", "line 1, column 2. Names need double quotes"),
    ],
)
def test_what_a_shell_did_to_a_body_is_named(path, body, cause):
    assert cause in detail(path, body)


@pytest.mark.parametrize("body", [b'{"section": IPE300}', b'{"section": "a.json', b'{section: "IPE300"}'])
def test_a_typing_error_is_not_blamed_on_the_shell(body):
    assert "--data-binary" not in detail(PROPERTIES, body)


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
@pytest.mark.parametrize("path", [PROPERTIES, "/v1/import/dxf", "/v1/import/saf"])
def test_a_file_that_curl_mangles_gets_the_flag_that_does_not(server_url, path):
    file = '{"section": "IPE300"}'.encode("utf-16") if path == PROPERTIES else BY_PATH[path].example_file()
    command = ["curl", "-s", "--noproxy", "*", server_url + path, "-d", "@-"]
    answer = subprocess.run(command, input=file, capture_output=True, check=True).stdout
    assert "--data-binary" in json.loads(answer)["detail"]
