import asyncio
import itertools
import json
import random
import threading
from collections import Counter

import httpx
import pytest

import tragwerk_sdk as sdk
from tests.sdk.mocks import Pieces, async_client, finished, problem, refusal, sync_client

PATH = "/v1/later/echo"


def jobs(count):
    return ({"path": PATH, "request": {"n": n, "text": "a\u2028b\x85c"}} for n in range(count))


def lines_of(request):
    return [json.loads(line) for line in request.content.split(b"\n") if line]


def answers(lines, answer=lambda line: (200, line["request"])):
    documents = [dict(zip(("id", "status", "response"), (line["id"], *answer(line)), strict=True)) for line in lines]
    return "".join(json.dumps(document, ensure_ascii=False) + "\n" for document in documents).encode()


def echo(request):
    return httpx.Response(200, stream=Pieces(answers(lines_of(request))))


def numbers(results):
    return [result.unwrap()["n"] for result in finished(results)]


def test_results_come_in_order_under_their_ids_or_positions(connect):
    named = [{**job, "id": "twice"} if job["request"]["n"] < 2 else job for job in jobs(25)]
    results = finished(connect(echo).batch(named, chunk_size=4))
    assert [result.id for result in results] == ["twice", "twice", *range(3, 26)]
    assert [result.response for result in results] == [job["request"] for job in named]
    assert finished(connect(echo).batch([])) == []


def test_answers_cut_off_anywhere_lose_and_repeat_nothing(connect, pauses):
    chance, delivered = random.Random(1), Counter()

    def unreliable(request):
        body = answers(lines_of(request))
        body = body[: chance.randrange(2 * len(body))]
        delivered.update(json.loads(line)["id"] for line in body.split(b"\n")[:-1])
        return httpx.Response(
            200, stream=Pieces(body, chance.choice([None, httpx.ReadError(""), httpx.ReadTimeout("")]))
        )

    assert numbers(connect(unreliable, retries=30).batch(jobs(500), chunk_size=20)) == list(range(500))
    assert pauses
    assert set(delivered.values()) == {1}


def test_a_service_that_never_answers_a_line_ends_the_batch_with_its_position(connect, pauses):
    def stuck(request):
        return httpx.Response(
            200, content=answers(itertools.takewhile(lambda line: line["id"] != 7, lines_of(request)))
        )

    with pytest.raises(sdk.ConnectionFailedError, match="The job at position 7 has no answer"):
        finished(connect(stuck).batch(jobs(10)))


def test_answers_out_of_order_are_never_given_to_the_wrong_job(connect):
    client = connect(lambda request: httpx.Response(200, content=answers(lines_of(request)[1:])))
    with pytest.raises(sdk.UnexpectedAnswerError, match="out of order"):
        finished(client.batch(jobs(3)))


def test_a_bad_job_spoils_no_other(connect):
    def picky(request):
        def answer(line):
            return (422, problem("no-section-fits")) if line["request"]["n"] == 1 else (200, line["request"])

        return httpx.Response(200, content=answers(lines_of(request), answer))

    bad = [{"path": PATH, "request": {"n": float("nan")}}, {"length": 4}, None]
    results = finished(connect(picky).batch([*bad, *jobs(3)]))
    assert [result.ok for result in results] == [False, False, False, True, False, True]
    assert results[0].error.pointers == ["/n"]
    with pytest.raises(sdk.NoSectionFitsError):
        results[4].unwrap()


def test_only_lines_shed_by_a_busy_service_are_sent_again(connect, pauses):
    seen = Counter()

    def answer(line):
        seen[line["id"]] += 1
        shed = line["id"] == 2 or (line["id"] == 3 and seen[3] == 1)
        return (503, problem("overloaded")) if shed else (200, line["request"])

    client = connect(lambda request: httpx.Response(200, content=answers(lines_of(request), answer)), retries=2)
    assert [result.status for result in finished(client.batch(jobs(4)))] == [200, 503, 200, 200]
    assert (seen[1], seen[3], seen[4]) == (1, 2, 1)


def test_chunks_shrink_to_the_size_that_the_service_takes(connect):
    client = connect(lambda request: refusal("limit-exceeded") if len(request.content) > 500 else echo(request))
    results = finished(client.batch([*jobs(20), {"path": PATH, "request": {"n": "x" * 500}}, *jobs(2)]))
    assert [result.status for result in results] == [200] * 20 + [413, 200, 200]


def test_a_refusal_of_the_whole_batch_is_raised(connect):
    with pytest.raises(sdk.UnauthorizedError):
        finished(connect(lambda request: refusal("unauthorized")).batch(jobs(500)))


def test_an_endless_source_is_read_only_a_few_chunks_ahead():
    source = itertools.count()
    endless = ({"path": PATH, "request": {"n": n}} for n in source)
    results = sync_client(echo).batch(endless, chunk_size=10, in_flight=3)
    assert [result.id for result in itertools.islice(results, 95)] == list(range(1, 96))
    results.close()
    assert next(source) <= 100 + 3 * 10


def test_several_chunks_are_in_flight_at_once():
    together = threading.Barrier(3, timeout=30)

    def replica(request):
        together.wait()
        return echo(request)

    assert numbers(sync_client(replica).batch(jobs(12), chunk_size=2, in_flight=3)) == list(range(12))


def test_the_async_client_takes_an_async_source_and_overlaps_its_chunks():
    running, most = set(), []

    async def replica(request):
        running.add(request)
        await asyncio.sleep(0.01)
        most.append(len(running))
        running.remove(request)
        return echo(request)

    async def source():
        for job in jobs(20):
            yield job

    assert numbers(async_client(replica).batch(source(), chunk_size=2, in_flight=3)) == list(range(20))
    assert max(most) == 3


def test_a_result_carries_its_jobs_meta_and_what_it_picks(server_url):
    request = sdk.models.SectionPropertiesRequest(section=sdk.models.RectangleSection(b=10, h=20))
    jobs = [sdk.Job(request, meta={"b": 10}), {"request": request, "meta": 2, "pick": {"area": "/A"}}, {"meta": 3}]
    with sdk.Client(server_url) as client:
        typed, picked, broken = client.batch(jobs)
    assert [result.meta for result in (typed, picked, broken)] == [{"b": 10}, 2, 3]
    assert (typed.response.A, picked.response, broken.ok) == (200, {"area": 200}, False)
