"""Warnings as a reader wants them: one of each kind."""

from collections.abc import Iterable

from tragwerk.wire.base import Notice

_MOST_JOINED = 12


def one_of_each_kind(notices: Iterable[Notice]) -> list[Notice]:
    """The messages of one code joined, in the place of the first. Of very many, the rest are counted."""
    by_code: dict[str, dict[str, None]] = {}
    for notice in notices:
        by_code.setdefault(notice.code, {})[notice.message] = None
    joined = []
    for code, messages in by_code.items():
        more = len(messages) - _MOST_JOINED
        rest = [f"There {'is 1' if more == 1 else f'are {more}'} more of this kind."] if more > 0 else []
        joined.append(Notice(code=code, message=" ".join([*list(messages)[:_MOST_JOINED], *rest])))
    return joined
