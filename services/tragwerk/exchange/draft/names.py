"""Ids that are short enough and do not repeat, and the names of catalogue entries."""

import re
from collections.abc import Callable
from typing import TypeVar

from tragwerk.exchange.draft.findings import Findings

_Entry = TypeVar("_Entry")
_LONGEST = 200
# Only words that change nothing: a "Double angle: L50x5" is no L50x5, nor "Concrete - C30" a timber.
_FAMILY = re.compile(
    r"^(?:(?:metal|steel|stahl|wood|timber|w|ub|uc|shapes|wide|flange|universal|beams?|columns?)[ :_/-]+)+",
    re.IGNORECASE,
)


class Names:
    """Hands out each name once."""

    def __init__(self) -> None:
        self._repeats: dict[str, int] = {}

    def claim(self, wish: str) -> str:
        """`wish`, or with a number after it if it is taken."""
        name = stem = wish[:_LONGEST] or "unnamed"
        while name in self._repeats:
            self._repeats[stem] += 1
            name = f"{stem[: _LONGEST - 10]} ({self._repeats[stem]})"
        self._repeats[name] = 1
        return name


def look_up(names: list[str], find: Callable[[str], _Entry | None], thing: str, findings: Findings) -> _Entry | None:
    """The first entry that one of the names means, if need be without its family, standard or maker."""
    if entry := next(filter(None, map(find, names)), None):
        return entry
    stems = [re.split(r"[|(;]", name)[0] for name in names]
    if entry := next(filter(None, map(find, stems + [_FAMILY.sub("", stem) for stem in stems])), None):
        findings.assumed(thing, "its name is looked up in the catalogue without its prefix or suffix.")
    return entry
