"""Warnings about the things in a file, gathered by cause so that one message names many."""

from collections.abc import Iterator
from contextlib import contextmanager

from tragwerk.wire.context import Context


class Unsupported(Exception):
    """The thing being read cannot go into a bar model. The argument says why, as a clause."""


class Findings:
    """A `thing` is named as the file names it; a `text` is what holds for it, and for others like it."""

    def __init__(self, in_a_message: int = 50) -> None:
        self._in_a_message = in_a_message
        self._things: dict[tuple[str, str], dict[str, None]] = {}

    def add(self, code: str, thing: str, text: str) -> None:
        self._things.setdefault((code, text), {})[thing] = None

    def left_out(self, thing: str, reason: str) -> None:
        self.add("not-imported", thing, f"left out, as {reason}.")

    def approximated(self, thing: str, text: str) -> None:
        self.add("approximated", thing, text)

    def assumed(self, thing: str, text: str) -> None:
        self.add("assumed", thing, text)

    def implausible(self, thing: str, text: str) -> None:
        self.add("implausible-value", thing, text)

    def incomplete(self, thing: str, text: str) -> None:
        self.add("incomplete-model", thing, text)

    def not_exported(self, thing: str, text: str) -> None:
        self.add("not-exported", thing, text)

    @contextmanager
    def attempt(self, thing: str) -> Iterator[None]:
        """Read a thing, or report why it is left out."""
        try:
            yield
        except Unsupported as reason:
            self.left_out(thing, str(reason))

    def omissions(self) -> list[str]:
        """A sentence for each cause of leaving things out, the commonest first."""
        causes = [(list(things), text) for (code, text), things in self._things.items() if code == "not-imported"]
        causes.sort(key=lambda cause: -len(cause[0]))
        return [f"{things[0]}{f' and {len(things) - 1} more' * (len(things) > 1)}: {text}" for things, text in causes]

    def hand_to(self, context: Context) -> None:
        for (code, text), named in self._things.items():
            things = list(named)
            for first in range(0, len(things), self._in_a_message):
                context.warn(code, f"{', '.join(things[first : first + self._in_a_message])}: {text}")
