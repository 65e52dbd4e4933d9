"""Users' ids: `1` and `"1"` are one id, none may repeat, and a reference must name one."""

from collections.abc import Iterable

from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted


class IdIndex:
    """The positions of the things in the request's list at `pointer`, by id. `kind` names them in messages."""

    def __init__(self, ids: Iterable[str | int], pointer: str, kind: str) -> None:
        self.pointer, self.kind = pointer, kind
        self.ids = [str(name) for name in ids]
        self.positions = {name: position for position, name in enumerate(self.ids)}
        if len(self.positions) < len(self.ids):
            first: dict[str, int] = {}
            for position, name in enumerate(self.ids):
                if first.setdefault(name, position) != position:
                    message = f"The {kind} id {quoted(name)} is already used by {pointer}/{first[name]}."
                    raise invalid(f"{pointer}/{position}/id", message)

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, name: str | int, pointer: str) -> int:
        """The position of the thing that the field at `pointer` refers to."""
        position = self.positions.get(str(name))
        if position is None:
            raise self.unknown(name, pointer)
        return position

    def unknown(self, name: str | int, pointer: str) -> Refusal:
        return invalid(pointer, f"There is no {self.kind} {quoted(name)}.{did_you_mean(name, self.ids[:5000])}")
