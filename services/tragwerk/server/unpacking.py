"""Undoes what clients do to a body on its way: compression and UTF-16. Always within a limit."""

import codecs
import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from typing import IO

from tragwerk.wire.errors import Refusal, quoted

_GZIP_MARK = b"\x1f\x8b"
_GZIP_OR_ZLIB = 32 + zlib.MAX_WBITS
_PIECE = 1 << 16
_FORM = re.compile(rb"--[^\r\n]{1,100}\r?\ncontent-(disposition|type):", re.IGNORECASE)


def too_large(name: str, limit: int, state: str = "") -> Refusal:
    return Refusal("limit-exceeded", f"The limit '{name}' is {limit:,}, and this body is larger{state}.")


def is_compressed(start: bytes, content_encoding: str) -> bool:
    """Judge by the first bytes, since proxies inflate a body and leave the header, and curl users forget it."""
    encoding = content_encoding.strip().lower()
    if encoding in ("br", "zstd", "compress"):
        raise Refusal("unsupported-encoding", f"Content-Encoding {quoted(encoding)} is not supported. Use gzip.")
    return start.startswith(_GZIP_MARK) or (encoding == "deflate" and not start.lstrip().startswith(b"{"))


def unpack(body: bytes, content_encoding: str, limit: int) -> bytes:
    """A whole body, as the client had it before sending."""
    if is_compressed(body[:16], content_encoding):
        body = b"".join(_inflated(_pieces(io.BytesIO(body)), "body_bytes", limit))
    _refuse_form(body)
    return body


def is_plain_text(start: bytes, content_encoding: str) -> bool:
    """Whether a file that starts so can be read line by line as it is."""
    _refuse_form(start)
    return not is_compressed(start, content_encoding) and json.detect_encoding(start).startswith("utf-8")


def plain_text(file: IO[bytes], content_encoding: str, limit: int) -> Iterator[bytes]:
    """A batch, piece by piece, as uncompressed UTF-8."""
    compressed = is_compressed(file.read(16), content_encoding)
    file.seek(0)
    pieces = _inflated(_pieces(file), "batch_bytes", limit) if compressed else _pieces(file)
    first = next(pieces, b"")
    encoding = json.detect_encoding(first)
    if encoding.startswith("utf-8"):
        yield first
        yield from pieces
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(first).encode()
        yield from (decoder.decode(piece).encode() for piece in pieces)
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError:
        message = f"The body starts like {encoding.upper()} text, but does not go on as such."
        raise Refusal("malformed-request", message) from None


def _refuse_form(start: bytes) -> None:
    if _FORM.match(start):
        message = "The body is a multipart form. Send the file itself; with curl, --data-binary @file in place of -F."
        raise Refusal("malformed-request", message)


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(_PIECE), b"")


def _inflated(pieces: Iterable[bytes], limit_name: str, limit: int) -> Iterator[bytes]:
    inflater, size = zlib.decompressobj(_GZIP_OR_ZLIB), 0
    for data in pieces:
        while data:
            if inflater.eof:  # Files that were joined end to end are one gzip stream.
                inflater = zlib.decompressobj(_GZIP_OR_ZLIB)
            try:
                piece = inflater.decompress(data, 16 * _PIECE)
            except zlib.error:
                raise _damaged() from None
            size += len(piece)
            if size > limit:
                raise too_large(limit_name, limit, " once it is unpacked")
            yield piece
            data = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
    yield inflater.flush()
    if not inflater.eof:
        raise _damaged()


def _damaged() -> Refusal:
    message = "The compressed body is damaged or cut short. With curl, send it with --data-binary, not -d."
    return Refusal("malformed-request", message)
