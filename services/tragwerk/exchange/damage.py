"""Tells a damaged file from a fault of ours, which must reach the log and never be blamed on the file."""

from collections.abc import Iterator
from contextlib import contextmanager

from tragwerk.wire.errors import Refusal, quoted


def malformed(message: str) -> Refusal:
    return Refusal("malformed-request", message)


@contextmanager
def damage_expected(kind: str) -> Iterator[None]:
    """Stands around a library's calls alone: they answer a damaged file with whatever exception it happens to cause."""
    try:
        yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:
        cause = quoted(str(error).strip() or type(error).__name__)
        raise malformed(f"The body cannot be read as {kind}; it may be damaged. The cause: {cause}.") from error
