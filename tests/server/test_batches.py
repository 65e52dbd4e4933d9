import gzip
import json

import psutil
import pytest

from tests.server.probing import batch_of, holds, lines_of, metric, open_post, problem_of, wait_for_idle
from tests.server.running import wait_until
from tragwerk.server.batch_lines import is_brief

GOOD = '{"id": "Träger", "path": "/v1/probe", "request": {"text": "a:b"}}'


def test_ids_are_kept_and_a_missing_one_is_the_lines_number_counting_blank_lines(client):
    named = [json.dumps({"id": line_id, "path": "/v1/probe", "request": {}}) for line_id in (0, "0", "", 'a"\n:', None)]
    body = "\r\n".join([*named, "", "  \t", '{"path": "/v1/probe", "request": {}}', GOOD, GOOD])
    lines = lines_of(client.post("/v1/batch", content=body))
    assert [line["id"] for line in lines] == [0, "0", "", 'a"\n:', 5, 8, "Träger", "Träger"]
    assert {line["status"] for line in lines} == {200}


@pytest.mark.parametrize(
    ("line", "line_id", "status", "pointer", "cause"),
    [
        ("nonsense", 2, 400, "", "at column 1"),
        (GOOD + GOOD, 2, 400, "", "--data-binary"),
        (GOOD[:-3], 2, 400, "", "not valid JSON"),
        ("[" * 50_000, 2, 400, "", "nested too deeply"),
        (f"[{GOOD}]", 2, 422, "", "one whole object"),
        ('{"id": "x", "path": "/v1/probe", "request": {"repeat": NaN}}', "x", 400, "/repeat", "NaN"),
        ('{"id": "x", "path": "/v1/probe", "request": {"text": "\udce4"}}', "x", 400, "", "not UTF-8"),
        ('{"id": "x", "path": "/v1/probe"}', "x", 422, "/request", "required"),
        ('{"id": "x", "path": "/v1/probe", "request": {}, "units": "us"}', "x", 422, "/units", "Unknown"),
        ('{"id": "x", "path": "/v1/probe", "request": {}, "request": {}}', "x", 422, "/request", "twice"),
        ('{"id": "x", "path": "/v1/probe", "request": {"text": "", "text": ""}}', "x", 422, "/text", "twice"),
        ('{"id": "x", "path": "/v1/probe", "request": {"txet": ""}}', "x", 422, "/txet", "'text'"),
        ('{"id": "x", "path": "/v1/prboe", "request": {}}', "x", 404, "/path", "'/v1/probe'"),
        ('{"id": "x", "path": "/v1/batch", "request": {}}', "x", 422, "/path", "only calculations"),
        ('{"id": "x", "path": "/v1/probe/export", "request": {}}', "x", 422, "/path", "only calculations"),
        ('{"id": "x", "path": "/v1/probe?format=svg", "request": {}}', "x", 422, "/path", "only JSON"),
        ('{"id": [1], "path": "/v1/probe", "request": {}}', 2, 422, "/id", "string"),
        ('{"id": "x", "path": "/v1/probe", "request": {"fail": "exception"}}', "x", 500, "", "ours"),
        (f'{{"id": "x", "path": "/v1/probe", "request": {{"text": "{"a" * 300_000}"}}}}', "x", 413, "", "body_bytes"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_bad_line_gets_its_own_problem_and_spoils_no_other(client, line, line_id, status, pointer, cause):
    body = f"{GOOD}\n{line}\n{GOOD}".encode(errors="surrogateescape")
    before, bad, after = lines_of(client.post("/v1/batch", content=body))
    assert before["response"]["text"] == after["response"]["text"] == "a:b"
    assert (bad["id"], bad["status"], bad["response"]["errors"][0]["pointer"]) == (line_id, status, pointer)
    assert cause in bad["response"]["detail"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_batch_is_read_however_it_is_sent(client, encoding, pack):
    body = pack((f"{GOOD}{' ' * 30_000}\r\n" * 5).encode(encoding))
    assert [line["id"] for line in lines_of(client.post("/v1/batch", content=body))] == ["Träger"] * 5


@pytest.mark.parametrize("body", [b"", b"\n\r\n", b"\n" * 5000])
def test_an_empty_batch_has_an_empty_answer(client, body):
    assert lines_of(client.post("/v1/batch", content=body)) == []


def test_what_spoils_a_whole_batch_is_refused_before_any_line_is_answered(client):
    problem_of(client.post("/v1/batch", content=gzip.compress(batch_of({}) * 99)[:-20]), 400, "malformed-request")
    problem_of(client.post("/v1/batch", content=GOOD.encode("utf-16")[:-1]), 400, "malformed-request")
    swelling = gzip.compress(batch_of({}).ljust(20_000_001), compresslevel=1)
    assert "batch_bytes" in problem_of(client.post("/v1/batch", content=swelling), 413, "limit-exceeded")["detail"]


def test_among_brief_lines_only_the_one_that_kills_its_worker_is_refused(client):
    brief = {"text": "/v1/beams/analyze"}
    assert is_brief(batch_of(brief))
    lines = lines_of(client.post("/v1/batch", content=batch_of(*[brief] * 40, brief | {"fail": "exit"}, *[brief] * 9)))
    assert [line["status"] for line in lines] == [200] * 40 + [500] + [200] * 9
    wait_for_idle(client)


def test_answers_are_streamed_while_later_lines_still_run(client, tmp_path):
    with (
        holds(tmp_path, 1) as (hold, _),
        client.stream("POST", "/v1/batch", content=batch_of({"text": "early"}, hold.request)) as response,
    ):
        lines = response.iter_lines()
        assert json.loads(next(lines))["response"]["text"] == "early"
        hold.release()
        assert [json.loads(line)["id"] for line in lines] == [2]


def test_a_client_that_does_not_read_holds_up_its_own_batch_and_not_our_memory(client):
    wait_for_idle(client)
    before = metric(client, "tragwerk_batch_lines_total")
    with open_post(client, "/v1/batch", batch_of({"text": "x", "repeat": 1_000_000}) * 2000):
        wait_until(lambda: metric(client, "tragwerk_batch_lines_total") > before)
        wait_for_idle(client)
        assert metric(client, "tragwerk_batch_lines_total") - before < 500


def test_100_000_lines_come_back_in_order_in_constant_memory(client, probed):
    wait_for_idle(client)
    server = psutil.Process(probed.process.pid)
    upload = (batch_of(*({"text": f"{start + n:0100}"} for n in range(1, 1001))) for start in range(0, 100_000, 1000))
    before, peak, workers = server.memory_info().rss, 0, set()
    with client.stream("POST", "/v1/batch", content=upload) as response:
        for number, text in enumerate(response.iter_lines(), start=1):
            line = json.loads(text)
            assert line["id"] == int(line["response"]["text"]) == number
            workers.add(line["response"]["pid"])
            if number % 5000 == 1:
                peak = max(peak, server.memory_info().rss)
    assert number == 100_000
    assert len(workers) >= 2
    assert peak - before < 12e6, "the upload has 15 MB, and the answer 28 MB"
