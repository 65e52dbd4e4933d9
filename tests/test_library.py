"""`tragwerk.calculate` and the SDK's local client give what the service gives."""

import asyncio
import pickle
import subprocess
import sys

import httpx
import msgspec
import numpy as np
import pytest

import tragwerk
from tests.server.running import server_environment
from tragwerk.calculations import CALCULATIONS
from tragwerk_sdk import AsyncClient, Client, InvalidRequestError, NotFoundError

BEAM = {"length": 6, "supports": [{"at": 0}, {"at": 6}], "loads": [{"type": "distributed", "value": 10}]}
REQUEST = {"beam": BEAM, "section": {"type": "properties", "Iy": 8e7}, "material": {"E": 200_000}}
SAG_IN_MM = 5 * 10 * 6000**4 / (384 * 200_000 * 8e7)


def test_every_example_gets_the_answer_of_the_service(server_url):
    with httpx.Client(base_url=server_url, trust_env=False, timeout=120) as http:
        for path, route in CALCULATIONS.items():
            served = http.post(path, json=route.example).json()
            assert approximately(tragwerk.calculate(route.name, route.example)) == approximately(served), path
        query = {"family": ["IPE", "HEA"], "max_h": 100, "units": "technical"}
        listed = http.get("/v1/profiles", params=query | {"family": "IPE,HEA"}).json()
        assert tragwerk.calculate("profiles.list", query) == listed
        assert listed["profiles"]


def approximately(value):
    """The workers' BLAS has one thread, and may round otherwise."""
    if isinstance(value, dict):
        return {key: approximately(item) for key, item in value.items()}
    if isinstance(value, list):
        return [approximately(item) for item in value]
    return float(f"{round(value, 6):.6g}") if isinstance(value, float) else value


@pytest.mark.parametrize("name", ["beams.analyze", "/v1/beams/analyze"])
def test_an_answer_is_in_the_units_that_it_states(name):
    answer = tragwerk.calculate(name, REQUEST)
    assert (answer["deflection"]["max"], answer["units"]["displacement"]) == (pytest.approx(SAG_IN_MM), "mm")


def test_numpy_values_may_stand_in_a_request():
    beam = BEAM | {"length": np.float32(6), "hinges": np.array([])}
    assert tragwerk.calculate("beams.analyze", {"beam": beam})["moment"]["max"] == pytest.approx(45)


@pytest.mark.parametrize(
    ("name", "request_", "code", "pointer"),
    [
        ("beams.analyse", REQUEST, "not-found", ""),
        ("beams.analyze", {"beam": BEAM | {"length": -1}}, "invalid-request", "/beam/length"),
        ("beams.analyze", REQUEST | {"material": {"E": float("nan")}}, "malformed-request", "/material/E"),
        ("beams.analyze", {"beam": {1, 2}}, "malformed-request", ""),
        ("imports.ifc", {}, "invalid-request", ""),
    ],
)
def test_a_refusal_has_its_code_and_pointer_even_from_another_process(name, request_, code, pointer):
    with pytest.raises(tragwerk.Refusal) as caught:
        tragwerk.calculate(name, request_)
    refusal = pickle.loads(pickle.dumps(caught.value))
    assert (refusal.code, refusal.faults[0].pointer) == (code, pointer)
    assert str(refusal).startswith(pointer)


def test_importing_the_package_loads_nothing_heavy_and_calculating_loads_no_server():
    script = (
        "import sys, tragwerk; assert 'numpy' not in sys.modules;"
        "tragwerk.calculate('profiles.get', {'name': 'IPE80'});"
        "assert not {'litestar', 'uvicorn'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], env=server_environment()).returncode == 0


def test_the_local_client_does_all_that_a_remote_one_does(server_url):
    frame = CALCULATIONS["/v1/frames/analyze"].example | {"buckling_modes": 1}
    with Client.local() as local, Client(server_url) as remote:
        assert local.health() == remote.health()
        assert local.beams.analyze(REQUEST).deflection.max == pytest.approx(SAG_IN_MM)
        assert local.profiles.get("L 50x50/5", units="us") == remote.profiles.get("L 50x50/5", units="us")
        report = {"format": "html", "title": "Träger & Co"}
        assert local.beams.analyze(REQUEST, **report) == remote.beams.analyze(REQUEST, **report)
        file = local.exports.ifc(frame)
        assert file.warnings == remote.exports.ifc(frame).warnings != []
        assert local.imports.ifc(file.content, units="si") == remote.imports.ifc(file.content, units="si")
        with pytest.raises(NotFoundError):
            local.profiles.get("IPE305")
        with pytest.raises(InvalidRequestError, match="/beam/length"):
            local.beams.analyze({"beam": BEAM | {"length": -1}})


def test_a_local_batch_answers_each_job_in_order_also_under_asyncio():
    jobs = [{"path": "/v1/beams/analyze", "request": {"beam": BEAM | {"length": length}}} for length in (6, -1, 6)]

    async def through_asyncio():
        async with AsyncClient.local() as client:
            return [result async for result in client.batch(jobs, chunk_size=2)]

    for results in (list(Client.local().batch(jobs, chunk_size=1)), asyncio.run(through_asyncio())):
        assert [result.status for result in results] == [200, 422, 200]
        assert msgspec.to_builtins(results[2].unwrap())["moment"]["max"] == pytest.approx(45)


def test_without_the_services_package_the_local_client_says_what_it_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "tragwerk.server.in_process", None)
    with pytest.raises(ImportError, match="needs the package 'tragwerk'"):
        Client.local()
