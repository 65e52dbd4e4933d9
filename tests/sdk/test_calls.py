"""The kinds of call that are not JSON to JSON, against a real server."""

import io
import json

import httpx
import pytest

from tests.sdk.mocks import finished, in_turn
from tragwerk.calculations import CALCULATIONS
from tragwerk_sdk import Client, NotFoundError, models

FRAME = CALCULATIONS["/v1/frames/analyze"].example


@pytest.fixture(scope="module")
def client(server_url):
    with Client(server_url) as client:
        yield client


def test_a_profile_is_found_whatever_its_name_holds(client):
    assert client.profiles.get("HSS8x8x1/4").id == "HSS8x8x1/4"
    assert client.profiles.get("HE 200 B", units="technical").h == 20
    with pytest.raises(NotFoundError, match=r"IPE300\?units=us#") as caught:
        client.profiles.get("IPE300?units=us#")
    assert caught.value.request_id


def test_lists_and_numbers_reach_the_query(client):
    found = client.profiles.list(family=["IPE", "HEA"], max_h=100.0)
    assert {profile.id for profile in found.profiles} == {"IPE80", "IPE100", "HEA100"}


@pytest.mark.parametrize("format", ["svg", "html"])
def test_a_drawing_or_report_comes_as_text_under_its_title(client, format):
    page = client.frames.analyze(FRAME, format=format, title="Halle Süd")
    assert f"<{format}" in page
    assert "Halle Süd" in page


def test_an_exported_file_is_imported_from_a_path_from_bytes_and_from_a_stream(client, tmp_path):
    exported = client.exports.ifc(FRAME)
    exported.save(tmp_path / "frame.ifc")
    files = (tmp_path / "frame.ifc", str(tmp_path / "frame.ifc"), exported.content, io.BytesIO(exported.content))
    assert [len(client.imports.ifc(file).model.members) for file in files] == [len(FRAME["members"])] * 4


def test_an_import_in_a_format_is_text(client):
    assert "Hall 2" in client.imports.ifc(client.exports.ifc(FRAME).content, format="html", title="Hall 2")


def test_the_warnings_of_an_export_come_from_its_header(connect):
    header = json.dumps([{"code": "not-exported", "message": "Stütze", "later": 1}])
    service = in_turn(httpx.Response(200, content=b"file", headers={"Tragwerk-Warnings": header}))
    exported = finished(connect(service).exports.saf(FRAME))
    assert isinstance(exported.warnings[0], models.Notice)
    assert (exported.content, exported.warnings[0].message) == (b"file", "Stütze")


@pytest.mark.parametrize("name", ["", " ", ".", "..", "/"])
def test_a_blank_name_is_not_found(client, name):
    with pytest.raises(NotFoundError):
        client.profiles.get(name)
