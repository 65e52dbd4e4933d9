"""What a worker does: warm up, then answer one task after another."""

import gc
import os
import time
from typing import IO, Any

import msgspec

from tragwerk.calculations import ROUTES
from tragwerk.server import batch_lines, jobs
from tragwerk.server.jobs import Outcome
from tragwerk.server.messages import LENGTHS, Answered, Lines, Ready, Setup, Single, Started, Task, frame_start
from tragwerk.server.unpacking import unpack
from tragwerk.wire.routes import Calculation, Lookup

_BY_PATH = {route.path: route for route in ROUTES}
_TASK: msgspec.msgpack.Decoder[Task] = msgspec.msgpack.Decoder(Task)
_LONG_TASK_SECONDS = 0.1


def serve(tasks: IO[bytes], answers: IO[bytes], setup: Setup) -> None:
    """Returns when the server closes `tasks`."""
    if setup.warms_up:
        _warm_up()
    gc.collect()
    gc.freeze()
    # Large answers are millions of small objects without cycles, which the collector would walk again and again.
    gc.set_threshold(200_000, 50, 50)
    _say(answers, frame_start(Ready(os.getpid())))
    while _take_task(tasks, answers, setup):
        pass


def _warm_up() -> None:
    """Run the examples, so that no caller pays for loading the catalogue or building a decoder."""
    for route in ROUTES:
        if isinstance(route, Calculation) and route.warms_up:
            jobs.run(route, msgspec.json.encode(route.example))
        elif isinstance(route, Lookup):
            jobs.run(route, parameters={name: str(value) for name, value in route.example.items()})


def _take_task(tasks: IO[bytes], answers: IO[bytes], setup: Setup) -> bool:
    lengths = tasks.read(LENGTHS.size)
    if len(lengths) < LENGTHS.size:
        return False
    head_length, body_length = LENGTHS.unpack(lengths)
    _say(answers, frame_start(Started()))
    task, body = _TASK.decode(tasks.read(head_length)), tasks.read(body_length)
    started = time.monotonic()
    if isinstance(task, Lines):
        _answer_lines(task, body, answers, setup)
    else:
        _send(answers, _answer_single(task, body, setup), is_last=True)
        answers.flush()
    gc.collect(2 if time.monotonic() - started > _LONG_TASK_SECONDS else 0)
    return True


def _answer_single(task: Single, body: bytes, setup: Setup) -> Outcome:
    try:
        body = unpack(body, task.content_encoding, setup.body_bytes)
    except Exception as error:
        return jobs.failed(error, task.request_id)
    format: Any = task.format
    route = _BY_PATH[task.path]
    return jobs.run(route, body, task.parameters, format=format, limits=setup.limits, request_id=task.request_id)


def _answer_lines(task: Lines, body: bytes, answers: IO[bytes], setup: Setup) -> None:
    turn_ends = time.monotonic() + task.turn_seconds
    lines = body.split(b"\n")
    brief = [*map(batch_lines.is_brief, lines), False]
    for index, (number, line) in enumerate(zip(task.numbers, lines, strict=True)):
        outcome = batch_lines.answer(line, number, setup.limits, task.request_id)
        is_last = number == task.numbers[-1] or time.monotonic() > turn_ends
        _send(answers, outcome, is_last=is_last)
        # Waking the server for each brief line would cost half as much again as the line itself.
        if is_last or not (brief[index] and brief[index + 1]):
            answers.flush()
        if is_last:
            return


def _send(answers: IO[bytes], outcome: Outcome, *, is_last: bool) -> None:
    summary = msgspec.Raw(msgspec.msgpack.encode(msgspec.structs.replace(outcome, body=b"")))
    answers.write(frame_start(Answered(summary, is_last), len(outcome.body)))
    answers.write(outcome.body)


def _say(answers: IO[bytes], data: bytes) -> None:
    answers.write(data)
    answers.flush()
