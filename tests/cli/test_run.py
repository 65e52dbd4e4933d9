import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import post
from tragwerk.calculations import CALCULATIONS, ROUTES
from tragwerk.cli import single
from tragwerk.wire.routes import Export, Import

BEAM = {"length": 4, "supports": [{"at": 0}, {"at": 4}], "loads": [{"type": "distributed", "value": 10}]}
CHECK = {"code": "allowable-stress", "section": "NP-I20", "material": "flusseisen", "unbraced_length": 0}


@pytest.mark.parametrize("route", CALCULATIONS.values(), ids=lambda route: route.name)
def test_every_example_runs_as_json_for_a_pipe_and_as_a_table_for_a_terminal(tragwerk, route):
    example = tragwerk("example", route.path).out
    assert json.loads(tragwerk("run", route.name, stdin=example).out) == post(route.path, dict(route.example))
    table = tragwerk("run", route.name, "-", stdin=example, terminal=["stdout"])
    assert (table.err, table.code) in (("", 0), ("", 1))
    assert "Struct" not in table.out
    assert len(table.out.splitlines()) > 1


def test_a_table_has_each_number_with_its_unit(tragwerk):
    done = tragwerk("run", "beams/analyze", "-f", "table", stdin=json.dumps({"units": "us", "beam": BEAM}))
    assert "moment 20 kip·ft 2 0 kip·ft 0 shear 20 kip 0 -20 kip 4" in " ".join(done.out.split())


def test_a_list_of_names_has_no_unit(tragwerk):
    table = tragwerk("run", "trusses.analyze", "-f", "table", stdin=tragwerk("example", "trusses.analyze").out).out
    lines = table.splitlines()
    heading = next(index for index, line in enumerate(lines) if "max_loaded" in line)
    assert len(lines[heading + 1]) < lines[heading].index("max_loaded")


@pytest.mark.parametrize(
    ("route", "body", "code"),
    [
        ("sections.check", {**CHECK, "forces": {"My": 10}}, 0),
        ("sections.check", {**CHECK, "forces": {"My": 100}}, 1),
        ("beams.analyze", {"beam": {**BEAM, "lenght": 4}}, 2),
        ("beams.analyse-it", {}, 2),
        ("profiles.get", {}, 2),
        ("beams.analyze", {"beam": {**BEAM, "hinges": [2]}}, 3),
    ],
)
def test_the_exit_code_tells_a_failed_check_from_bad_input(tragwerk, route, body, code):
    done = tragwerk("run", route, stdin=json.dumps(body))
    assert (done.code, bool(done.err)) == (code, code > 1)


@pytest.mark.parametrize(
    ("plate", "code"), [(None, 1), ({"width": 20, "length": 25}, 1), ({"width": 25, "length": 25}, 0)]
)
def test_a_seat_passes_only_with_a_plate_that_is_large_enough(tragwerk, plate, code):
    seat = {"units": "technical", "force": 5678, "allowable_pressure": 11, "section": "NP-I32", "length": 25}
    assert tragwerk("run", "details.bearing_plate", stdin=json.dumps({**seat, "plate": plate})).code == code


def test_a_fault_of_ours_does_not_exit_like_a_failed_check(tragwerk, monkeypatch):
    monkeypatch.setattr(single, "find_route", lambda name: 1 / 0)
    assert tragwerk("run", "beams.analyze").code == 4


def test_a_refusal_is_a_message_for_people_and_a_problem_for_the_pipe(tragwerk):
    done = tragwerk("run", "beams.analyze", stdin=json.dumps({"beam": {**BEAM, "length": "4"}}))
    assert done.err.startswith("tragwerk: /beam/length: ")
    assert json.loads(done.out)["errors"][0]["pointer"] == "/beam/length"


def test_files_that_cannot_be_used_are_named_and_left_alone(tragwerk):
    Path("beam.json").write_text(json.dumps({"beam": BEAM}), encoding="utf-16")
    assert tragwerk("run", "beams.analyze", "beam.json").code == 0
    assert "missing.json: No such file" in tragwerk("run", "beams.analyze", "missing.json").err
    assert "overwrite the input" in tragwerk("run", "beams.analyze", "beam.json", "-o", "./beam.json").err
    assert "Name a file" in tragwerk("run", "beams.analyze", terminal=["stdin"]).err


@pytest.mark.parametrize(("file", "start"), [("beam.svg", "<svg"), ("beam.html", "<html")])
def test_the_suffix_of_the_output_chooses_a_drawing_or_a_report(tragwerk, file, start):
    done = tragwerk("run", "beams.analyze", "-o", file, "--title", "Lintel L3", stdin=json.dumps({"beam": BEAM}))
    assert done.code == 0
    assert start in Path(file).read_text(encoding="utf-8")
    assert "Lintel L3" in Path(file).read_text(encoding="utf-8")


def test_a_profile_is_found_under_its_usual_spellings(tragwerk):
    assert json.loads(tragwerk("profile", "HE", "200", "B", "--units", "technical").out)["h"] == 20
    assert "h 200 mm" in " ".join(tragwerk("profile", "heb200", terminal=["stdout"]).out.split())
    assert "Did you mean 'IPE300'" in tragwerk("profile", "IPE301").err


def test_the_catalogue_is_listed(tragwerk):
    profiles = json.loads(tragwerk("profiles", "IPE", "--set", "max_h=100").out)["profiles"]
    assert [profile["id"] for profile in profiles] == ["IPE80", "IPE100"]
    assert "NP-I" in tragwerk("profiles", "-f", "table").out
    assert "flusseisen" in tragwerk("material", "-f", "table").out
    assert json.loads(tragwerk("material", "s355").out)["fy"] == 355


def test_a_request_cannot_steer_the_terminal(tragwerk):
    done = tragwerk("run", "beams.analyze", stdin=json.dumps({"\x1b[2J": 1}))
    assert "\\x1b[2J" in done.err
    assert "\x1b" not in done.err


@pytest.mark.parametrize("route", [r for r in ROUTES if isinstance(r, Import)], ids=lambda route: route.name)
def test_an_imported_file_becomes_a_frames_request(tragwerk, route):
    options = [f"--set={name}={value}" for name, value in route.example.items()]
    done = tragwerk(
        "import", "--from", route.path.rpartition("/")[2], *options, stdin=tragwerk("example", route.name).bytes
    )
    assert done.code == 0
    assert CALCULATIONS["/v1/frames/analyze"].decode(done.bytes).members


@pytest.mark.parametrize("route", [r for r in ROUTES if isinstance(r, Export)], ids=lambda route: route.name)
def test_the_model_of_an_answer_is_exported_and_read_back_by_suffix(tragwerk, route):
    answer = json.dumps({"model": dict(route.example), "warnings": []})
    assert tragwerk("export", "-o", route.filename, stdin=answer).code == 0
    assert len(json.loads(tragwerk("import", route.filename).out)["members"]) == len(route.example["members"])


def test_an_import_writes_its_report_beside_the_model(tragwerk):
    Path("hall.ifc").write_bytes(tragwerk("example", "imports.ifc").bytes)
    assert json.loads(tragwerk("import", "hall.ifc", "--report", "read.html").out)["members"]
    assert "hall.ifc" in Path("read.html").read_text(encoding="utf-8")
    assert tragwerk("import", "hall.ifc", "--report", "read.pdf").code != 0


def test_help_does_not_wait_for_numpy():
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2] / "services")}
    command = [sys.executable, "-X", "importtime", "-m", "tragwerk", "--help"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert "schedule" in done.stdout
    assert "numpy" not in done.stderr


def test_without_a_command_the_commands_are_listed(tragwerk):
    done = tragwerk()
    assert (done.code, done.out) == (2, "")
    assert "schedule" in done.err


@pytest.mark.parametrize(
    ("command", "file", "advice"),
    [
        ("run beams.analyze", "beam.pdf", ".html"),
        ("profiles IPE", "IPE.csv", ".json"),
        ("schedule", "sized.ODS", ".csv"),
        ("batch", "answers.xlsx", ".csv"),
        ("import --from saf", "model.ifc", ".json"),
        ("export", "model.ifczip", "in .ifc."),
        ("export --to saf", "model.ifc", ".xlsx"),
    ],
)
def test_no_file_is_written_under_the_suffix_of_another_format(tragwerk, command, file, advice):
    done = tragwerk(*command.split(), "-o", file)
    assert (done.code, Path(file).exists()) == (2, False)
    assert "writes no" in done.err
    assert advice in done.err


def test_an_answer_is_piped_into_the_frames_analysis_with_its_warnings(tragwerk):
    truss = {"truss": {"span": 12, "panels": 6, "height": 2}, "dead": [{"type": "node", "node": "B3", "value": 10}]}
    answer = json.loads(tragwerk("run", "trusses.analyze", stdin=json.dumps(truss)).out)
    answer["warnings"] = [{"code": "not-imported", "message": "A slab is left out."}]
    done = tragwerk("run", "frames.analyze", stdin=json.dumps(answer).encode("utf-16"))
    assert json.loads(done.out)["results"]["dead"]["reactions"]["B0"]["fz"] == pytest.approx(5)
    assert "A slab is left out." in done.err


def test_a_package_prints_a_line_for_each_item_and_exits_as_its_worst(tragwerk):
    def run(*forces):
        requests = [CHECK | {"forces": each} for each in forces]
        items = [{"id": f"M{n}", "path": "/v1/sections/check", "request": each} for n, each in enumerate(requests)]
        return tragwerk("run", "packages.run", "-f", "table", stdin=json.dumps({"items": items}))

    done = run({"My": 1}, {"My": 100}, {"Mx": 1})
    assert [(line.split()[0], line.split()[-1]) for line in done.out.splitlines()[1:4]] == [
        ("M0", "passes"),
        ("M1", "fails"),
        ("M2", "refused"),
    ]
    assert "M2: /forces/Mx: Unknown field" in done.out
    assert (done.code, run({"My": 1}, {"My": 100}).code, run({"My": 1}).code) == (2, 1, 0)
