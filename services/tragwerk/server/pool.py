"""Runs tasks in worker processes, and replaces a worker that overruns, outgrows or dies.

There is one process more than `workers`. It stands in at once for a worker that was lost, and `queueing` lends it to
short requests.
"""

import asyncio
import itertools
import os
from collections.abc import Sequence
from typing import Self

import structlog
from msgspec import structs

from tragwerk.server.messages import Answered, Ready, Report, Setup, Task
from tragwerk.server.metrics import Metrics
from tragwerk.server.process import WorkerProcess
from tragwerk.server.queueing import Job, Queue, Result
from tragwerk.server.settings import Settings, usable_cores
from tragwerk.wire.errors import Refusal

_GRACE_SECONDS = 0.25
"""How long a task that nobody waits for may run on. Most end sooner than a new worker could start."""
_CHECK_SECONDS = 0.05
_CHECKS_TO_ONE_OF_THE_IDLE = 10
_RESTART_PAUSE_SECONDS = 1.0
log = structlog.get_logger()


def overloaded(cause: str) -> Refusal:
    return Refusal("overloaded", f"{cause} Nothing was calculated; send the request again shortly.")


class Pool:
    def __init__(self, settings: Settings, metrics: Metrics) -> None:
        self.size = settings.workers or usable_cores()
        self._settings = settings
        self._metrics = metrics
        self._starting: set[WorkerProcess] = set()
        self._idle: list[WorkerProcess] = []
        self._busy: dict[WorkerProcess, Job] = {}
        self._living: set[WorkerProcess] = set()
        self._queue = Queue(self.size)
        self._chores: set[asyncio.Task[None]] = set()
        self._is_closed = True
        metrics.watch(lambda: len(self._idle), lambda: len(self._busy), lambda: len(self._queue.waiting), self._memory)

    @property
    def can_calculate(self) -> bool:
        return bool(self._idle or self._busy)

    async def __aenter__(self) -> Self:
        self._loop = asyncio.get_running_loop()
        self._warm: asyncio.Future[bool] = self._loop.create_future()
        self._is_closed = False
        self._chores.add(asyncio.create_task(self._watch()))
        for _ in range(self.size):
            await self._spawn()
        return self

    async def warmed_up(self) -> bool:
        """Wait for the first workers. False if one of them failed to start."""
        return await self._warm

    async def __aexit__(self, *exception: object) -> None:
        self._is_closed = True
        for chore in self._chores:
            chore.cancel()
        await asyncio.gather(*self._chores, return_exceptions=True)
        for worker in self._living:
            worker.kill()
        await asyncio.gather(*(worker.exited.wait() for worker in self._living))
        for ended in (self._starting, self._idle, self._busy, self._chores):
            ended.clear()

    async def run(self, task: Task, body: Sequence[bytes]) -> Result:
        """Have a task calculated. Cancelling this stops the calculation."""
        if self._is_closed:
            return Result(failure=overloaded("No worker runs outside the application's lifespan."))
        job = Job(task, body, self._loop.create_future(), self._loop.time())
        self._queue.waiting.append(job)
        self._dispatch()
        if job.worker is None and not job.is_batch:
            if sum(not other.is_batch for other in self._queue.waiting) > self._settings.queue:
                self._queue.waiting.remove(job)
                return Result(failure=overloaded("Every worker is busy, and the queue is full."))
            self._limit_wait(job)
        try:
            return await job.done
        except asyncio.CancelledError:
            self._give_up(job, "abandoned")
            raise

    def on_report(self, worker: WorkerProcess, report: Report, body: list[bytes]) -> None:
        if isinstance(report, Ready):
            self._starting.remove(worker)
            if not self._starting and not self._warm.done():
                self._warm.set_result(True)
                self._spawn_soon(0)  # The spare would only have delayed the others, which have a core each.
            self._idle.insert(0, worker)
            self._dispatch()
            return
        job = self._busy[worker]
        if not isinstance(report, Answered):
            job.started = self._loop.time()
            return
        if not job.done.done():
            job.result.answers.append((report.outcome, body))
            job.result.seconds = self._loop.time() - (job.started or job.arrived)
            if not report.is_last:
                self._set_deadline(job, self._loop.time())
        if report.is_last:
            job.finish()
            del self._busy[worker]
            job.worker = None
            self._idle.append(worker)
            self._dispatch()

    def on_exit(self, worker: WorkerProcess) -> None:
        self._living.discard(worker)
        if self._is_closed:
            return
        if worker in self._starting:
            self._failed_to_start(worker, exit_code=worker.exit_code)
        elif worker in self._idle or worker in self._busy:
            self._replace(worker, "died", Refusal("internal-error", "The worker that calculated this request died."))

    def _dispatch(self) -> None:
        while self._idle and (job := self._queue.take(self._busy.values(), self._loop.time())):
            job.worker = self._idle.pop()
            self._busy[job.worker] = job
            self._set_deadline(job, self._loop.time() if job.is_batch else job.arrived)
            job.worker.send(job.task, job.body)

    def _limit_wait(self, job: Job) -> None:
        """A request that starts just before its deadline would only cost a worker, so it waits for half at most."""
        refusal = overloaded("No worker became free in time.")
        job.timer = self._loop.call_at(job.arrived + self._settings.deadline / 2, self._give_up, job, "", refusal)

    def _set_deadline(self, job: Job, start: float) -> None:
        if job.timer:
            job.timer.cancel()
        job.timer = self._loop.call_at(start + self._settings.deadline, self._overran, job)

    def _overran(self, job: Job) -> None:
        message = f"The calculation was stopped at the deadline of {self._settings.deadline:g} s. Split it into parts."
        self._give_up(job, "deadline", Refusal("deadline-exceeded", message))

    def _give_up(self, job: Job, reason: str, failure: Refusal | None = None) -> None:
        job.finish(failure)
        if job.worker is not None:
            job.timer = self._loop.call_later(_GRACE_SECONDS, self._replace, job.worker, reason)
        elif job in self._queue.waiting:
            self._queue.waiting.remove(job)

    def _replace(self, worker: WorkerProcess, reason: str, failure: Refusal | None = None) -> None:
        worker.kill()
        if worker in self._idle:
            self._idle.remove(worker)
        if job := self._busy.pop(worker, None):
            job.worker = None
            if (job.started is None or reason == "long") and not job.done.done():
                self._requeue(job)
            else:
                job.finish(failure)
        self._spawn_soon(0)
        self._dispatch()
        self._metrics.count_replacement(reason)
        request_id = job.task.request_id if job else None
        log.warning("worker replaced", reason=reason, exit_code=worker.exit_code, request_id=request_id)

    def _requeue(self, job: Job) -> None:
        assert job.timer is not None
        job.timer.cancel()
        self._queue.put_back(job)
        if not job.is_batch:
            self._limit_wait(job)

    def _spawn_soon(self, pause: float) -> None:
        if not self._is_closed:
            chore = asyncio.create_task(self._spawn(pause))
            self._chores.add(chore)
            chore.add_done_callback(self._chores.discard)

    async def _spawn(self, pause: float = 0) -> None:
        await asyncio.sleep(pause)
        worker = WorkerProcess(self)
        self._starting.add(worker)
        try:
            settings = self._settings
            limits = structs.replace(settings.limits, deadline=settings.deadline)
            await worker.start(Setup(os.getpid(), limits, settings.body_bytes, not self._warm.done()))
        except OSError as error:
            self._failed_to_start(worker, error=str(error))
        else:
            if not worker.exited.is_set():
                self._living.add(worker)

    def _failed_to_start(self, worker: WorkerProcess, **cause: object) -> None:
        self._starting.discard(worker)
        log.error("worker failed to start", **cause)
        if not self._warm.done():
            self._warm.set_result(False)
        self._spawn_soon(_RESTART_PAUSE_SECONDS)

    def _memory(self) -> int:
        return sum(worker.memory() for worker in self._living)

    async def _watch(self) -> None:
        cap = self._settings.worker_memory_mb
        message = f"The limit 'worker_memory_mb' is {cap:,}, and this calculation needs more. Split it into parts."
        for check in itertools.count():
            await asyncio.sleep(_CHECK_SECONDS)
            if (job := self._queue.ends_its_trial(self._busy.values(), self._loop.time())) and job.worker:
                self._replace(job.worker, "long")
            self._dispatch()
            for worker in [worker for worker in self._busy if worker.memory() > cap << 20]:
                self._replace(worker, "memory", Refusal("limit-exceeded", message))
            # What one request left behind must not push the next over the cap.
            for worker in list(self._idle) if check % _CHECKS_TO_ONE_OF_THE_IDLE == 0 else ():
                if worker in self._idle and worker.keeps_more_than(cap << 19):
                    self._replace(worker, "bloated")
