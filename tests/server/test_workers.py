import json
from concurrent.futures import as_completed

import pytest

from tests.server.probing import batch_of, has_ended, holds, lines_of, metric, open_post, problem_of, wait_for_idle
from tests.server.running import wait_until


@pytest.fixture(autouse=True)
def _whole_pool(client):
    wait_for_idle(client)


def test_a_killed_worker_fails_only_its_own_request_and_is_replaced(client, tmp_path):
    with holds(tmp_path, 2) as (doomed, bystander, threads):
        answers = [threads.submit(client.post, "/v1/probe", json=hold.request) for hold in (doomed, bystander)]
        bystander.worker()
        doomed.worker().kill()
        problem_of(answers[0].result(), 500, "internal-error")
        assert client.post("/v1/probe", json={}).status_code == 200
        bystander.release()
        assert answers[1].result().json()["text"] == "hold1"
    wait_for_idle(client)


def test_a_request_that_reaches_a_dying_worker_goes_to_another(client, probed, tmp_path):
    workers = probed.workers()
    for worker in workers:
        worker.suspend()
    with holds(tmp_path, 0) as (threads,):
        answer = threads.submit(client.post, "/v1/probe", json={"text": "unharmed"})
        wait_until(lambda: metric(client, "tragwerk_workers", state="busy") == 1)
        for worker in workers:
            worker.kill()
        assert answer.result().json()["text"] == "unharmed"


def test_a_worker_past_its_memory_cap_is_stopped_and_the_limit_is_named(client, tmp_path):
    with holds(tmp_path, 1) as (hold, _):
        problem = problem_of(client.post("/v1/probe", json=hold.request | {"hold_mb": 400}), 413, "limit-exceeded")
    assert "'worker_memory_mb' is 400" in problem["detail"]
    assert metric(client, "tragwerk_workers_replaced_total", reason="memory") >= 1


def test_a_worker_that_keeps_much_memory_is_replaced_before_the_next_request_suffers(client):
    first = client.post("/v1/probe", json={"leak_mb": 250}).json()["pid"]
    wait_until(lambda: metric(client, "tragwerk_workers_replaced_total", reason="bloated"))
    assert client.post("/v1/probe", json={"hold_mb": 200}).json()["pid"] != first


@pytest.mark.parametrize("path", ["/v1/probe", "/v1/batch"])
def test_a_calculation_is_stopped_when_its_client_has_gone(client, probed, tmp_path, path):
    with holds(tmp_path, 1) as (hold, _):
        body = batch_of(hold.request) if path == "/v1/batch" else json.dumps(hold.request).encode()
        with open_post(client, path, body):
            worker = hold.worker()
        wait_until(lambda: has_ended(worker))
    assert probed.log(event="request", path=path, status=499)


def test_a_full_queue_answers_503_while_health_answers_and_nothing_accepted_is_lost(client, tmp_path):
    """Two workers, the spare process and a queue of two have no room for a sixth."""
    with holds(tmp_path, 6) as (*held, threads):
        answers = [threads.submit(client.post, "/v1/probe", json=hold.request) for hold in held]
        refused = next(as_completed(answers)).result()
        problem_of(refused, 503, "overloaded")
        assert int(refused.headers["retry-after"]) >= 1
        assert client.get("/health").status_code == 200
    accepted = {
        n: answer.result().json()["text"] for n, answer in enumerate(answers) if answer.result().status_code != 503
    }
    assert len(accepted) >= 4
    assert all(text == f"hold{number}" for number, text in accepted.items())


def test_bodies_in_memory_are_limited_together(client, tmp_path):
    large = {"text": "x" * 90_000, "repeat": 0}
    with holds(tmp_path, 1) as (hold, threads):
        first = threads.submit(client.post, "/v1/probe", json=hold.request | large)
        hold.worker()
        problem_of(client.post("/v1/probe", json=large), 503, "overloaded")
        assert client.post("/v1/probe", json={}).status_code == 200
    assert first.result().status_code == client.post("/v1/probe", json=large).status_code == 200


def test_a_batch_uses_every_worker_and_still_a_single_request_is_answered(client, tmp_path):
    with holds(tmp_path, 3) as (*held, threads):
        batch = threads.submit(client.post, "/v1/batch", content=batch_of(*(hold.request for hold in held)))
        assert held[0].worker() != held[1].worker()
        assert client.post("/v1/probe", json={"text": "single"}).json()["text"] == "single"
        assert not held[2].has_started()
    assert [line["response"]["text"] for line in lines_of(batch.result())] == ["hold0", "hold1", "hold2"]


def test_short_requests_get_through_behind_long_ones_which_lose_nothing(client, tmp_path):
    with holds(tmp_path, 3) as (*held, threads):
        answers = []
        for hold in held:
            answers.append(threads.submit(client.post, "/v1/probe", json=hold.request))
            on_trial = hold.worker()
        assert client.post("/v1/probe", json={"text": "short"}).json()["text"] == "short"
        assert client.get("/v1/probes/look-up").json()["text"] == "look-up"
        wait_until(lambda: has_ended(on_trial))
        assert not any(answer.done() for answer in answers)
    assert [answer.result().json()["text"] for answer in answers] == ["hold0", "hold1", "hold2"]


def test_too_many_batches_answer_503(client, tmp_path):
    with holds(tmp_path, 2) as (*held, threads):
        for hold in held:
            threads.submit(client.post, "/v1/batch", content=batch_of(hold.request))
            hold.worker()
        problem_of(client.post("/v1/batch", content=batch_of({})), 503, "overloaded")


def test_a_line_that_kills_its_worker_spoils_no_other(client):
    requests = [{"text": str(number), "fail": "exit" if number == 150 else None} for number in range(1, 301)]
    lines = lines_of(client.post("/v1/batch", content=batch_of(*requests)))
    assert [line["id"] for line in lines] == list(range(1, 301))
    assert [line["id"] for line in lines if line["status"] != 200] == [150]
    assert all(line["response"]["text"] == str(line["id"]) for line in lines if line["status"] == 200)


def test_the_configured_limits_reach_single_requests_and_lines(client):
    assert (
        "'stations' is 7" in problem_of(client.post("/v1/probe", json={"stations": 8}), 413, "limit-exceeded")["detail"]
    )
    lines = lines_of(client.post("/v1/batch", content=batch_of({"stations": 7}, {"stations": 8})))
    assert [line["status"] for line in lines] == [200, 413]
