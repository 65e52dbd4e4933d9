"""Changes entities of a user's IFC file in its text, so that every other byte stays as it was."""

import codecs
import re
from collections.abc import Iterator
from typing import Any

from tragwerk.exchange.archives import SIGNATURE, open_archive, repacked, unpacked
from tragwerk.exchange.damage import malformed
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.ifc.builder import seeded_guid
from tragwerk.exchange.ifc.parsing import Entity, parse, step_entry
from tragwerk.wire.context import Context

_COMMENT, _STRING = r"/\*.*?\*/", r"'[^']*+'"
_BLANK = rf"(?:\s++|{_COMMENT})*+"
_STATEMENT = re.compile(rf"{_BLANK}(?P<all>(?:#(?P<number>\d+))?(?:[^';/]++|{_STRING}|{_COMMENT}|/)*+;)", re.DOTALL)
_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|[(),]", re.DOTALL)


class EditedFile:
    """A parsed file that remembers what is added to it and set in it."""

    def __init__(self, content: bytes, context: Context) -> None:
        self._content, self._limits = content, context.limits
        # The import has said all that reading it again would find.
        self.file: Any = parse(content, Draft(context))
        self._added: dict[int, Entity] = {}
        self._set: dict[int, set[int]] = {}

    def add(self, kind: str, *values: object, **named: object) -> Entity:
        entity = self.file.create_entity(kind, *values, **named)
        self._added[entity.id()] = entity
        return entity

    def rooted(self, kind: str, like: Entity, **named: object) -> Entity:
        """A new entity with a GlobalId, which has the owner of the one that it is `like`."""
        entity = self.add(kind, OwnerHistory=like.OwnerHistory, **named)
        entity.GlobalId = seeded_guid(f"{like.GlobalId} {entity.id()}".encode())
        return entity

    def copy(self, entity: Entity, **changes: object) -> Entity:
        values = {name: value for name, value in _attributes(entity).items() if value is not None} | changes
        if "GlobalId" in values:
            return self.rooted(entity.is_a(), entity, **{n: v for n, v in values.items() if n not in _IDENTITY})
        return self.add(entity.is_a(), **values)

    def set(self, entity: Entity, **changes: object) -> Entity:
        for name, value in changes.items():
            setattr(entity, name, value)
            self._set.setdefault(entity.id(), set()).add(list(_attributes(entity)).index(name))
        return entity

    def to_bytes(self) -> bytes:
        if not self._added and not self._set:
            return self._content
        if not self._content.startswith(SIGNATURE):
            return self._edited(self._content)
        archive = open_archive(self._content, self._limits)
        entry = step_entry(archive)
        return repacked(archive, {entry.filename: self._edited(unpacked(archive, entry))})

    def _edited(self, step: bytes) -> bytes:
        """Latin-1 gives back every byte, whatever the file's encoding. All that is new is ASCII."""
        wide = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
        encoding = wide.get(step[:2], "latin-1")
        return "".join(self._pieces(step.decode(encoding, "replace"))).encode(encoding)

    def _pieces(self, text: str) -> Iterator[str]:
        kept, position, last, waiting = 0, 0, 0, self._set.keys() - self._added.keys()
        while statement := _STATEMENT.match(text, position):
            position = statement.end()
            if statement["number"]:
                last = position
                if (number := int(statement["number"])) in waiting:
                    waiting.remove(number)
                    yield text[kept : statement.start("all")]
                    yield _with_values(statement["all"], _spelled(self.file.by_id(number)), self._set[number])
                    kept = position
        if waiting:
            raise malformed(f"The IFC file's text is damaged near #{min(waiting)}, and cannot be changed there.")
        newline = "\r\n" if "\r\n" in text[:1000] else "\n"
        yield text[kept:last]
        yield from (f"{newline}{_spelled(entity)};" for entity in self._added.values())
        yield text[last:]


_IDENTITY = ("GlobalId", "OwnerHistory")


def _attributes(entity: Entity) -> dict[str, Any]:
    return {entity.attribute_name(index): entity[index] for index in range(len(entity))}


def _spelled(entity: Entity) -> str:
    return str(entity.to_string(True))


def _commas(statement: str) -> list[int]:
    """Where the brackets around an entity's values stand, and the commas between them."""
    places, depth = [], 0
    for token in _TOKEN.finditer(statement):
        depth += token[0] == "("
        if depth == 1 and token[0] in "(),":
            places.append(token.start())
        depth -= token[0] == ")"
    return places


def _with_values(old: str, new: str, changed: set[int]) -> str:
    """The `old` statement with some values of the `new` one."""
    here, there = _commas(old), _commas(new)
    if len(here) <= max(changed) + 1:
        return f"{new};"
    for index in sorted(changed, reverse=True):
        old = old[: here[index] + 1] + new[there[index] + 1 : there[index + 1]] + old[here[index + 1] :]
    return old
