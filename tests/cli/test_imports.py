"""Loading takes longer than most calculations, so a command loads only what it uses."""

import json
import subprocess
import sys

from tests.server.running import server_environment
from tragwerk import calculations

PROGRAM = """
import json, sys
opened = []
sys.addaudithook(lambda event, arguments: event == "open" and opened.append(str(arguments[0])))
{}
print(json.dumps([list(sys.modules), opened]))
"""


def loaded_by(statements):
    command = [sys.executable, "-c", PROGRAM.format(statements)]
    ended = subprocess.run(command, env=server_environment(), capture_output=True, text=True, timeout=120, check=True)
    modules, opened = json.loads(ended.stdout.splitlines()[-1])
    return set(modules), [name for name in opened if name.endswith(".csv")]


def test_a_beam_loads_no_scipy_no_report_no_other_route_and_no_other_family(tmp_path):
    request, answer = tmp_path / "beam.json", tmp_path / "answer.json"
    request.write_text(json.dumps(calculations.CALCULATIONS["/v1/beams/analyze"].example))
    arguments = ["run", "beams.analyze", str(request), "-o", str(answer)]
    modules, tables = loaded_by(f"from tragwerk.cli import main; main({arguments!r})")
    assert len(json.loads(answer.read_text())["reactions"]) == 3
    assert not modules & {"scipy", "shapely", "jinja2", "litestar", "tragwerk.reports"}
    assert {name for name in modules if name.endswith(".routes")} == {"tragwerk.beams.routes", "tragwerk.wire.routes"}
    assert [name[-7:] for name in tables if "profiles" in name] == ["IPE.csv"]


def test_the_servers_own_process_loads_no_report_no_file_format_and_no_catalogue_file():
    modules, tables = loaded_by("import tragwerk.server.lifecycle, tragwerk.server.app")
    assert "litestar" in modules
    assert not modules & {"tragwerk.reports", "ifcopenshell", "openpyxl", "ezdxf", "shapely"}
    assert not tables


def test_a_search_from_any_package_meets_every_route_once():
    for resource in ("beams", "profiles", "unheard-of"):
        found = [route.name for route in calculations.routes_near(resource)]
        assert sorted(found) == sorted(route.name for route in calculations.ROUTES)
    assert next(calculations.routes_near("profiles")).name == "profiles.list"
