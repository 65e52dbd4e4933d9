"""Warnings as a reader wants them: one of each kind."""

from collections.abc import Iterable
from itertools import accumulate

from tragwerk.wire.base import Notice

_LONGEST = 1200
"""The characters beyond which no further message is joined."""


def one_of_each_kind(notices: Iterable[Notice]) -> list[Notice]:
    """The messages of one code joined, in the place of the first. Of very many, the rest are counted."""
    by_code: dict[str, dict[str, None]] = {}
    for notice in notices:
        by_code.setdefault(notice.code, {})[notice.message] = None
    joined = []
    for code, messages in by_code.items():
        kept = 1 + sum(length < _LONGEST for length in accumulate(map(len, messages)))
        more = len(messages) - kept
        rest = [f"There {'is 1' if more == 1 else f'are {more}'} more of this kind."] if more > 0 else []
        joined.append(Notice(code=code, message=" ".join([*list(messages)[:kept], *rest])))
    return joined
