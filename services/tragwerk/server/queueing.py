"""Decides which waiting job gets a worker.

Jobs take the regular workers in the order of their arrival. One spare process keeps short requests moving while those
are held by batches or by long calculations. Nothing tells beforehand how long a request will take, so it is tried
there, and goes back into the queue if it proves long.
"""

import asyncio
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import msgspec

from tragwerk.server.messages import Lines, Single, Task
from tragwerk.server.process import WorkerProcess
from tragwerk.wire.errors import Refusal

_HELD_SECONDS = 1.0
"""Workers that have all had their jobs for this long are not about to become free."""
_TRIAL_SECONDS = 2.0


@dataclass
class Result:
    """The answers that a task got, and if it was cut short, why the next one is missing."""

    answers: list[tuple[msgspec.Raw, list[bytes]]] = field(default_factory=list)
    failure: Refusal | None = None
    seconds: float = 0.0
    """The time in the worker."""


@dataclass(eq=False)
class Job:
    task: Task
    body: Sequence[bytes]
    done: asyncio.Future[Result]
    arrived: float
    result: Result = field(default_factory=Result)
    timer: asyncio.TimerHandle | None = None
    worker: WorkerProcess | None = None
    dispatched: float = 0.0
    started: float | None = None
    is_on_trial: bool = False
    """Whether it runs beyond the number of regular workers."""
    is_long: bool = False
    """Whether it has outlasted a trial."""

    @property
    def is_batch(self) -> bool:
        return isinstance(self.task, Lines)

    @property
    def path(self) -> str | None:
        return self.task.path if isinstance(self.task, Single) else None

    def finish(self, failure: Refusal | None = None) -> None:
        if self.timer:
            self.timer.cancel()
        if not self.done.done():
            self.result.failure = failure
            self.done.set_result(self.result)


class Queue:
    def __init__(self, regular_workers: int) -> None:
        self._size = regular_workers
        self.waiting: list[Job] = []
        """In the order of arrival."""

    def put_back(self, job: Job) -> None:
        job.started, job.is_on_trial = None, False
        self.waiting.insert(sum(other.arrived < job.arrived for other in self.waiting), job)

    def take(self, running: Collection[Job], now: float) -> Job | None:
        """The job for an idle process, if one may start."""
        job: Job | None
        if len(running) < self._size:
            job = self.waiting[0] if self.waiting else None
        elif any(other.is_batch for other in running) or all(now - o.dispatched > _HELD_SECONDS for o in running):
            job = self._likeliest_to_be_short()
        else:
            job = None
        if job:
            self.waiting.remove(job)
            job.dispatched, job.is_on_trial = now, len(running) >= self._size
        return job

    def ends_its_trial(self, running: Collection[Job], now: float) -> Job | None:
        """The job that must leave the spare process. One for which a regular worker has become free stays for good."""
        for job in (job for job in running if job.is_on_trial):
            job.is_on_trial = len(running) > self._size
            # Batches give way to a single request of any length, as long as no other waits.
            is_in_the_way = not any(other.is_batch for other in running) or self._likeliest_to_be_short()
            if job.is_on_trial and now - job.dispatched > _TRIAL_SECONDS and is_in_the_way and not job.done.done():
                job.is_long = True
                return job
        return None

    def _likeliest_to_be_short(self) -> Job | None:
        """The smallest request, on the route whose waiting requests have proved long least often."""
        long_ones = Counter(job.path for job in self.waiting if job.is_long)
        untried = (job for job in self.waiting if not job.is_batch and not job.is_long)
        return min(untried, key=lambda job: (long_ones[job.path], sum(map(len, job.body))), default=None)
