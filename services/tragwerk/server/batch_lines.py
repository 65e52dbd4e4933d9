"""JSON Lines in, JSON Lines out: how a batch is split, and how one line is answered."""

import contextlib
import json
import re
from collections.abc import Iterator, Mapping
from typing import IO, Annotated, Any

import msgspec

from tragwerk.calculations import calculation_at
from tragwerk.server import jobs, picking
from tragwerk.server.jobs import Outcome
from tragwerk.wire.decoding import decode
from tragwerk.wire.errors import Fault, Refusal, invalid
from tragwerk.wire.limits import Limits
from tragwerk.wire.routes import DEFAULT_LIMITS

MEDIA_TYPE = "application/x-ndjson"
_UTF8_MARK = b"\xef\xbb\xbf"
_SHORT_LINE = 1 << 20
_LEADING_ID = re.compile(rb'\{\s*"id"\s*:\s*("(\\.|[^"\\]){0,1200}"|-?\d{1,30})(?=\s*,)')
_BRIEF_LINE = 2_000
_BRIEF_PATH = re.compile(rb'"/v1/(beams/analyze|sections/(check|select)|details/[a-z-]+)"')
_SHAPE = 'Each line is one whole object, such as {"id": "B1", "path": "/v1/sections/select", "request": {...}}.'
_UNREADABLE = (msgspec.DecodeError, ValueError, RecursionError)
_LineId = Annotated[str, msgspec.Meta(max_length=200)] | int | None
_Pick = Annotated[dict[str, str], msgspec.Meta(max_length=1_000)] | None


class LineEnvelope(msgspec.Struct, kw_only=True, omit_defaults=True):
    """What a line holds around its request."""

    id: _LineId = None
    path: str = ""
    meta: Any = None
    pick: _Pick = None


class _Line(LineEnvelope, kw_only=True, forbid_unknown_fields=True):
    path: str
    request: msgspec.Raw


class _LineAroundRequest(LineEnvelope, kw_only=True, forbid_unknown_fields=True):
    """A line without the content of its request, for finding what is wrong around that."""

    path: str
    request: bool


class LineAnswer(msgspec.Struct):
    """The answer to a line, before it is written."""

    id: str | int
    meta: Any
    outcome: Outcome
    """The route's whole answer, or the refusal."""
    pick: Mapping[str, str] | None = None
    """The pointers to which the answer is trimmed, if it is."""
    picked: dict[str, msgspec.Raw] = {}

    def as_line(self) -> Outcome:
        """The outcome whose `body` is the answer's line, with its line feed."""
        meta = b"" if self.meta is None else b'"meta":%b,' % msgspec.json.encode(self.meta)
        head = b'{"id":%b,"status":%d,%b"response":' % (msgspec.json.encode(self.id), self.outcome.status, meta)
        response = self.outcome.body if self.pick is None else msgspec.json.encode(self.picked)
        return msgspec.structs.replace(self.outcome, media_type=MEDIA_TYPE, body=b"".join((head, response, b"}\n")))


_LINE = msgspec.json.Decoder(_Line)
_ENVELOPE = msgspec.json.Decoder(LineEnvelope)


def read_lines(file: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    """The lines of a UTF-8 file that are not blank, with their numbers."""
    return ((number, line) for number, line in numbered_lines(file) if line)


def numbered_lines(file: IO[bytes], longest: int = 2**31) -> Iterator[tuple[int, bytes]]:
    """Every line, stripped. Of one that is too long, only the first `longest` + 1 bytes."""
    for number, line in enumerate(iter(lambda: file.readline(longest + 1), b""), start=1):
        if len(line) > longest and not line.endswith(b"\n"):
            while (rest := file.readline(_SHORT_LINE)) and not rest.endswith(b"\n"):
                pass
            yield number, line
        else:  # Files that were joined end to end have a byte-order mark at the start of each.
            yield number, line.removeprefix(_UTF8_MARK).strip()


def is_brief(line: bytes) -> bool:
    """Whether a line is likely to take a few milliseconds at most. Workers send such answers together."""
    return len(line) <= _BRIEF_LINE and _BRIEF_PATH.search(line) is not None


def answer(line: bytes, number: int, limits: Limits = DEFAULT_LIMITS, request_id: str | None = None) -> Outcome:
    """Answer one line. The outcome's `body` is the answer's line, with its line feed."""
    return calculate(line, number, limits, request_id).as_line()


def refuse(line: bytes, number: int, error: Exception, request_id: str | None = None) -> Outcome:
    """The same for a line that could not be calculated."""
    return refusal(line, number, error, request_id).as_line()


def calculate(
    line: bytes,
    number: int,
    limits: Limits = DEFAULT_LIMITS,
    request_id: str | None = None,
    *,
    also_pick: Mapping[str, str] | None = None,
) -> LineAnswer:
    """The answer to one line. `also_pick` adds to the line's own `pick`."""
    try:
        job = _decode(line)
        pick = {**(job.pick or {}), **also_pick} if also_pick else job.pick
        picking.refuse_malformed(job.pick or {})
        outcome = jobs.run(
            calculation_at(job.path, "A batch"), bytes(job.request), limits=limits, request_id=request_id
        )
        line_id = number if job.id is None else job.id
        if pick is None or outcome.code:
            return LineAnswer(line_id, job.meta, outcome)
        return LineAnswer(line_id, job.meta, outcome, pick, picking.pick_from(outcome.body, pick))
    except Exception as error:
        return refusal(line, number, error, request_id)


def refusal(line: bytes, number: int, error: Exception, request_id: str | None = None) -> LineAnswer:
    """The answer to a line that could not be calculated, with the line's own id and meta if those can be read."""
    envelope = envelope_of(line, number)
    may_be_cut_off = isinstance(error, Refusal) and error.code == "limit-exceeded"
    if may_be_cut_off and (start := _LEADING_ID.match(line)):
        envelope.id = envelope_of(start[0] + b"}", number).id
    assert envelope.id is not None
    return LineAnswer(envelope.id, envelope.meta, jobs.failed(error, request_id))


def envelope_of(line: bytes, number: int) -> LineEnvelope:
    """As much of a line's envelope as can be read. The id is the line's number unless it has its own."""
    try:
        envelope = _ENVELOPE.decode(line)
    except _UNREADABLE:
        envelope = _salvaged(line)
    envelope.id = number if envelope.id is None else envelope.id
    return envelope


def _decode(line: bytes) -> _Line:
    try:
        job = _LINE.decode(line)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        _explain(line)
        raise Refusal("malformed-request", f"The line cannot be read. {_SHAPE}") from None
    # A repeated key would silently drop the first value, and with it a colon.
    if msgspec.json.encode(job).count(b":") != line.count(b":") or b"\\u003" in line:
        _explain(line)
    return job


def _explain(line: bytes) -> None:
    """Refuse the line if anything is wrong with it as JSON, or around its request."""
    try:
        document = decode(line, object)
    except Refusal as refusal:
        if refusal.code != "malformed-request" or refusal.faults[0].pointer:
            faults = [Fault(fault.pointer.replace("/request/", "/", 1), fault.message) for fault in refusal.faults]
            raise Refusal(refusal.code, refusal.message, faults=faults) from None
        joined = " With curl, use --data-binary: -d removes line breaks." if "Extra data" in refusal.message else ""
        cause = refusal.message.replace("The body", "The line").replace("line 1, ", "")
        raise Refusal(refusal.code, f"{cause} {_SHAPE}{joined}") from None
    if not isinstance(document, dict):
        raise invalid("", _SHAPE)
    if "request" in document:
        document["request"] = True
    decode(msgspec.json.encode(document), _LineAroundRequest)


def _salvaged(line: bytes) -> LineEnvelope:
    """The sound fields of a faulty line. The standard library also reads NaN, which Python writes all too readily."""
    envelope = LineEnvelope()
    with contextlib.suppress(*_UNREADABLE):
        fields = json.loads(line[:_SHORT_LINE].decode(errors="replace"))
        for name in LineEnvelope.__struct_fields__:
            with contextlib.suppress(*_UNREADABLE, LookupError, TypeError):
                setattr(envelope, name, getattr(_ENVELOPE.decode(json.dumps({name: fields[name]})), name))
    return envelope
