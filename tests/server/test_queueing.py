"""Who gets the spare process, on a clock of the test's own."""

from types import SimpleNamespace

import pytest

from tragwerk.server.messages import Lines, Single
from tragwerk.server.queueing import Job, Queue


def job(path="/v1/long", size=100, arrived=0.0):
    task = Single("id", path, {}, "json", "") if path else Lines("id", [1], 0.04)
    return Job(task, [b" " * size], SimpleNamespace(done=lambda: False), arrived)


@pytest.fixture
def queue():
    return Queue(1)


def test_behind_quick_jobs_the_order_of_arrival_holds(queue):
    first, second, _ = queue.waiting[:] = job(), job(size=900), job(size=1)
    assert queue.take([], 0) is first
    assert queue.take([first], 0.5) is None
    assert queue.take([], 0.6) is second


def test_a_short_request_passes_any_number_of_long_ones_after_one_trial(queue):
    held, tried, *_ = queue.waiting[:] = [job(size=10, arrived=number) for number in range(20)]
    assert (queue.take([], 0), queue.take([held], 20)) == (held, tried)
    queue.waiting.append(short := job("/v1/short", size=500, arrived=21))
    assert queue.ends_its_trial([held, tried], 21) is None
    assert queue.ends_its_trial([held, tried], 23) is tried
    queue.put_back(tried)
    assert queue.take([held], 24) is short
    assert queue.take([], 25) is tried


def test_a_request_on_trial_stays_once_a_regular_worker_is_free(queue):
    held, tried = queue.waiting[:] = job(), job()
    queue.take([], 0), queue.take([held], 2)
    assert queue.ends_its_trial([tried], 3) is None
    assert queue.ends_its_trial([tried, job()], 60) is None


def test_behind_a_batch_a_long_request_goes_on_until_another_waits(queue):
    batch, tried = queue.waiting[:] = job(None), job()
    assert (queue.take([], 0), queue.take([batch], 0)) == (batch, tried)
    assert queue.ends_its_trial([batch, tried], 60) is None
    queue.waiting.append(job())
    assert queue.ends_its_trial([batch, tried], 60) is tried
