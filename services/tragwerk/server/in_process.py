"""Answers an HTTP request without a server or a worker. The SDK's `Client.local()` calls `answer`, and nothing else."""

import io
import logging
import threading
from collections.abc import Iterable, Iterator

from tragwerk import __version__
from tragwerk.calculations import ROUTES
from tragwerk.server import addresses, batch_lines, jobs
from tragwerk.server.headers import headers_of
from tragwerk.server.jobs import Outcome
from tragwerk.wire.routes import Route

# The SDK's batches call from several threads, and the libraries that read files keep global state.
_ONE_AT_A_TIME = threading.Lock()


def answer(target: bytes, body: bytes) -> tuple[int, dict[str, str], Iterable[bytes]]:
    """The status, headers and body of the answer. `target` is the path with its query, as in the request line."""
    raw_path, _, query = target.partition(b"?")
    path, route = raw_path.decode("latin-1"), None
    if path == addresses.BATCH:
        return 200, {"Content-Type": batch_lines.MEDIA_TYPE, "Tragwerk-Version": __version__}, _lines(body)
    try:
        if path == "/health":
            outcome = jobs.HEALTHY
        else:
            route = _route(path)
            parameters = addresses.parameters(raw_path, query, route.path)
            with _ONE_AT_A_TIME:
                outcome = jobs.run(route, body, parameters)
    except Exception as error:
        outcome = jobs.failed(error)
    return outcome.status, headers_of(outcome, route) | {"Tragwerk-Version": __version__}, [_logged(outcome).body]


def _route(path: str) -> Route:
    for route in ROUTES:
        prefix, takes_a_name, _ = route.path.partition("{")
        if path.startswith(prefix) if takes_a_name else path == prefix:
            return route
    raise addresses.unknown_path(path)


def _lines(body: bytes) -> Iterator[bytes]:
    for number, line in batch_lines.read_lines(io.BytesIO(body)):
        with _ONE_AT_A_TIME:
            outcome = batch_lines.answer(line, number)
        yield _logged(outcome).body


def _logged(outcome: Outcome) -> Outcome:
    if crash := outcome.crash:
        logging.getLogger("tragwerk").error("%s: %s\n%s", crash.kind, crash.message, "\n".join(crash.frames))
    return outcome
