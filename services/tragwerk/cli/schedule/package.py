"""The members of a schedule as the items of a package, and what became of each."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

import msgspec

from tragwerk.cli.exits import Exit, exit_for
from tragwerk.cli.schedule.carries import Marks, support_of
from tragwerk.cli.schedule.loads import Json
from tragwerk.cli.schedule.members import Member
from tragwerk.cli.schedule.requests import RowRequest
from tragwerk.packages.response import ItemAnswer
from tragwerk.sizing.selection.response import SelectionResponse
from tragwerk.wire.base import Notice
from tragwerk.wire.errors import Problem, Refusal, quoted

_SELECT = "/v1/sections/select"
_LONGEST_MARK, _LONGEST_NOTE = 120, 2000


@dataclass(eq=False)
class Item:
    """A member with its request, or with the refusal of its row. Once it is calculated it has its `response`."""

    member: Member
    id: str
    request: RowRequest | None = None
    refusal: Refusal | None = None
    response: SelectionResponse | None = None

    @property
    def carried(self) -> list[int]:
        return [carried.member for carried, _ in self.request.loads.carried] if self.request else []

    @property
    def status(self) -> str:
        if self.response is None:
            return self.refusal.code if self.refusal else "ok"
        return "ok" if self.response.passes else "no-section-fits"

    @property
    def profile(self) -> str | None:
        """None where no candidate passes, so that nobody takes the nearest for a choice."""
        is_settled = self.response is not None and (self.response.passes or (self.request and self.request.is_a_check))
        return self.response.selected.profile if self.response and is_settled else None

    @property
    def warnings(self) -> list[Notice]:
        return [*self.member.warnings, *(self.response.warnings if self.response else [])]

    @property
    def message(self) -> str:
        """Why it is not `ok`."""
        if self.response is None or self.response.passes:
            return self.refusal.message if self.refusal else ""
        selected = self.response.selected
        which = self.profile or f"No section passes. The nearest, {selected.profile},"
        return f"{self.member.row.name}: {which} fails '{selected.governing}', at {selected.utilization:.3g}."

    def as_json(self) -> Json:
        """A row that was refused stays in the package, with the cause, so that no report lacks it."""
        remarks = [self.refusal.message] if self.refusal else []
        remarks += [*self.member.notes, *(notice.message for notice in self.member.warnings)]
        body = self.request.body if self.request and not self.refusal else {}
        return {"id": self.id, "path": _SELECT, "request": body, "note": " ".join(remarks)[:_LONGEST_NOTE]}

    def take(self, answer: ItemAnswer) -> None:
        if not isinstance(problem := answer.response, Problem):
            self.response = answer.response
        elif self.refusal is None and self.request is not None:
            fault, row = problem.errors[0], self.member.row
            column = self.request.column_at(fault.pointer) if exit_for(problem.code) is Exit.BAD_INPUT else None
            cause = problem.detail.removeprefix(f"{fault.pointer}: ")
            self.refusal = Refusal(problem.code, f"{row.place(column) if column else row.name}: {cause}")


def read_items(members: Sequence[Member]) -> list[Item]:
    marks = Marks([member.mark for member in members])
    items = [Item(member, name) for member, name in zip(members, _ids(members), strict=True)]
    for item in items:
        try:
            if item.member.fault:
                raise item.member.fault
            item.request = RowRequest(item.member.row, marks)
        except Refusal as refusal:
            item.refusal = refusal
    has_live = [False] * len(items)
    for index in _from_the_top(items):
        item = items[index]
        if item.request is not None:
            _refer(item, item.request, items)
            has_live[index] = bool(item.request.loads.imposed) or any(has_live[other] for other in item.carried)
            if has_live[index] and item.request.is_a_check:
                item.request.body["capacity_of"] = "imposed"
    return items


def independent_parts(items: Sequence[Item]) -> list[list[Item]]:
    """Those that hand loads to each other stay together. A long schedule is so not bound by one package's limits."""
    parts = [[item] for item in items]
    part_of = dict(zip(items, parts, strict=True))
    for item in items:
        for other in item.carried:
            smaller, larger = sorted((part_of[item], part_of[items[other]]), key=len)
            if smaller is not larger:
                part_of.update(dict.fromkeys(smaller, larger))
                larger += smaller
                smaller.clear()
    return [part for part in parts if part]


def package_of(items: Iterable[Item], **fields: Any) -> bytes:
    """The body for `/v1/packages/run`."""
    return msgspec.json.encode({**fields, "items": [item.as_json() for item in items]})


def _ids(members: Sequence[Member]) -> list[str]:
    """The marks, with the row where a mark is missing or stands twice."""
    marks = [member.mark[:_LONGEST_MARK] for member in members]
    counts, ids = Counter(marks), []
    for mark, member in zip(marks, members, strict=True):
        name = mark
        while not name or counts[name] > (name == mark):
            name = f"{name} ({member.row.name})" if name else member.row.name
        ids.append(name)
    return ids


def _from_the_top(items: Sequence[Item]) -> list[int]:
    """The items' places, each after all that it carries. Those in a circle are refused, and spoil no others."""
    carried = {index: item.carried for index, item in enumerate(items)}
    while True:
        try:
            return list(TopologicalSorter(carried).static_order())
        except CycleError as error:
            circle = error.args[1][::-1]
            chain = " carries ".join(quoted(items[index].id) for index in circle[:12])
            for index in circle:
                items[index].refusal = items[index].member.row.refusal(
                    "carries", f"Loads go round in a circle: {chain}."
                )
                carried[index] = []


def _refer(item: Item, request: RowRequest, items: Sequence[Item]) -> None:
    for carried, load in request.loads.carried:
        above = items[carried.member]
        support = 0 if above.request is None else support_of(carried, above.request.sides)
        if support is None and above.request is not None:
            message = f"{quoted(above.id)} has no such support, but {', '.join(above.request.sides)}."
            item.refusal = item.member.row.refusal("carries", message)
        load |= {"of": above.id, "support": support}
