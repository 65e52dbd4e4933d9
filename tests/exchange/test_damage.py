"""A damaged file is refused or read. Any other exception is a fault of ours, and must not pass as the file's."""

import contextlib
import io
import json
import random
import re
import tempfile
import zipfile

import pytest

from tests.exchange.calls import ROWS, import_refusal, imported
from tragwerk.exchange.draft.draft import Draft
from tragwerk.server import jobs
from tragwerk.wire.errors import Refusal

KINDS = ["ifc", "saf", "dxf"]
IFC_VALUE = re.compile(rb"(?<=[(,])(#\d+|\$|\.[A-Z_]+\.|'[^']*'|-?[\d.]+(E[-+]?\d+)?|\([^()]*\))(?=[,)])")
IFC_VALUES = [b"$", b"*", b"0.", b"-1.", b"1.E300", b"7", b"'x'", b".T.", b"()", b"(0.,0.,0.)", b"(1.)", b"#1", b"#9"]
CELL = re.compile(rb"(?<=>)[^<>]+(?=</[vt]>)")
TEXTS = [b"", b"0", b"-1", b"1e300", b"nan", b"x", b";", b"1;2", b"99999", b"<"]


def example(kind):
    return ROWS[f"imports.{kind}"].example_file()


def with_one_replaced(data, pattern, values, rng):
    found = rng.choice(list(pattern.finditer(data)))
    return data[: found.start()] + rng.choice(values) + data[found.end() :]


def damaged(kind, file, rng):
    if kind == "ifc":
        references = rng.sample(re.findall(rb"#\d+", file), 4)
        return with_one_replaced(file, IFC_VALUE, IFC_VALUES + references, rng)
    if kind == "dxf":
        start = file.index(b"ENTITIES") if rng.random() < 0.8 else 0
        end = file.index(b"ENDSEC", start) if start else len(file)
        return file[:start] + with_one_replaced(file[start:end], re.compile(rb"[^\r\n]+"), TEXTS, rng) + file[end:]
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file)) as source, zipfile.ZipFile(packed, "w") as target:
        parts = {name: source.read(name) for name in source.namelist()}
        name = rng.choice([name for name, data in parts.items() if CELL.search(data)])
        for part, data in (parts | {name: with_one_replaced(parts[name], CELL, TEXTS, rng)}).items():
            target.writestr(part, data)
    return packed.getvalue()


@pytest.mark.parametrize(("kind", "count"), [("ifc", 120), ("saf", 25), ("dxf", 40)])
def test_a_file_with_one_wrong_value_is_read_or_refused(kind, count):
    file, rng, read = example(kind), random.Random(1), 0
    for _ in range(count):
        with contextlib.suppress(Refusal):
            imported(kind, damaged(kind, file, rng))
            read += 1
    assert 0 < read < count


@pytest.mark.parametrize("error", [NameError, AttributeError, KeyError])
@pytest.mark.parametrize("kind", KINDS)
def test_a_fault_of_ours_is_logged_and_not_blamed_on_the_file(kind, error, monkeypatch):
    file = example(kind)

    def faulty(*arguments):
        raise error("ours")

    monkeypatch.setattr(Draft, "add_bar", faulty)
    outcome = jobs.run(ROWS[f"imports.{kind}"], file)
    assert (outcome.status, outcome.crash.kind) == (500, error.__name__)


def test_a_refusal_names_the_entity_and_the_attribute_at_fault():
    file = re.sub(rb"(IFCVERTEXPOINT\()#\d+", rb"\1$", example("ifc"), count=1)
    assert re.search(r"IfcVertexPoint #\d+ is missing its VertexGeometry", import_refusal("ifc", file).message)


def test_an_export_without_room_in_the_temporary_folder_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    route = ROWS["exports.saf"]
    outcome = jobs.run(route, json.dumps(route.example).encode())
    assert (outcome.status, b"temporary folder" in outcome.body) == (503, True)
