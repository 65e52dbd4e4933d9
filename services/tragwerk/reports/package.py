"""A package as one document: a cover, a summary, the method once, and then each item."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import msgspec

from tragwerk.packages.references import LoadList
from tragwerk.packages.request import PackageItem, PackageRequest
from tragwerk.packages.response import ItemAnswer, PackageResponse
from tragwerk.packages.running import with_defaults
from tragwerk.packages.summary import summary_of
from tragwerk.reports.chapters import chapter_of, figures_of
from tragwerk.reports.drawings import Figure
from tragwerk.reports.sheets import checks
from tragwerk.reports.sheets.blocks import Block, Cell, Fact, Verdict
from tragwerk.reports.sheets.page import Chapter, page
from tragwerk.reports.sheets.tables import UTILIZATION, Column, Sheet, joined
from tragwerk.sizing.selection.response import SelectionResponse
from tragwerk.wire.limits import Limits
from tragwerk.wire.routes import Calculation, Presentable

_MOST_DRAWN = 300
"""Items with their figures, which take most of a report's time and size."""


class Entry(NamedTuple):
    """An item of the document."""

    id: str
    item: PackageItem
    answer: ItemAnswer
    chapter: Chapter | None
    """None if it was refused."""


def package_figures(request: PackageRequest, response: PackageResponse, limits: Limits, *, brief: bool) -> list[Figure]:
    limits = msgspec.structs.replace(limits, items=min(limits.items, _MOST_DRAWN))
    limits.require("items", len(request.items), "/items")
    return [
        replace(figure, title=f"{item.id}: {figure.title}")
        for item, answer in zip(request.items, response.items.values(), strict=True)
        if answer.status == 200
        for figure in figures_of(*_calculation(request, item, answer, limits), limits, brief=brief)
    ]


def package_report(
    route: Presentable,
    request: PackageRequest,
    response: PackageResponse,
    title: str | None,
    limits: Limits,
    *,
    brief: bool,
) -> str:
    entries: list[Entry] = []
    for item, (name, answer) in zip(request.items, response.items.items(), strict=True):
        chapter = None
        if answer.status == 200:
            calculation = _calculation(request, item, answer, limits)
            figures = figures_of(*calculation, limits, brief=brief) if len(entries) < _MOST_DRAWN else []
            chapter = chapter_of(*calculation, figures, brief=brief)
        entries.append(Entry(name, item, answer, chapter))
    project = request.project
    stated = {"Project": project.title, "Number": project.number, "Prepared by": project.author, "Date": project.date}
    return page(
        "package.html",
        route,
        request,
        title or project.title or "Structural calculations",
        brief=brief,
        running_title=" · ".join(filter(None, [project.number, title or project.title])),
        particulars=[Fact(label, text) for label, text in stated.items()],
        verdict=_verdict(entries),
        summary=_summary(entries, Sheet(response.units)),
        method=list(_method(entries)),
        entries=entries,
        carries=any(entry.answer.request for entry in entries),
        undrawn=f"Only the first {_MOST_DRAWN} items are drawn." * (len(entries) > _MOST_DRAWN),
    )


def _calculation(
    package: PackageRequest, item: PackageItem, answer: ItemAnswer, limits: Limits
) -> tuple[Calculation[Any, Any], Any, Any]:
    route, given = with_defaults(package, item)
    request = answer.request or route.decode(msgspec.json.encode(given))
    return route, request, route.for_people(request, answer.response, limits)


def _outcome(entry: Entry) -> Cell:
    if entry.chapter is None:
        return Cell("✗\u00a0refused", fails=True)
    verdict = entry.chapter.findings.verdict
    if entry.answer.passes and (verdict is None or verdict.reserved):
        return Cell("⚠\u00a0reservations" if verdict else "no check")
    return checks.verdict_cell(entry.answer.passes and (verdict is None or verdict.passes))


def _verdict(entries: list[Entry]) -> Verdict:
    refused = [entry.id for entry in entries if entry.chapter is None]
    failing = [entry.id for entry in entries if entry.chapter and _outcome(entry).fails]
    verdicts = {entry.id: entry.chapter.findings.verdict for entry in entries if entry.chapter}
    reserved = [name for name, verdict in verdicts.items() if verdict and verdict.passes and verdict.reserved]
    groups = {
        "Failing": failing,
        "Refused, and so not checked": refused,
        "With reservations": reserved,
        "Calculated without a check": [name for name, verdict in verdicts.items() if verdict is None],
        "With warnings": [entry.id for entry in entries if entry.chapter and entry.chapter.warnings],
    }
    text = [f"{len(entries)} item{'s' * (len(entries) > 1)}."]
    text += [f"{what}: {joined(names)}." for what, names in groups.items() if names]
    return Verdict(not (failing or refused), " ".join(text), reserved=bool(reserved) or not any(verdicts.values()))


def _summary(entries: list[Entry], sheet: Sheet) -> Block | None:
    def row(entry: Entry) -> tuple[Any, ...]:
        carried = dict.fromkeys(str(load.get("of")) for _, load in LoadList.of(entry.item.request).references())
        note = entry.item.note or (entry.chapter.route.name if entry.chapter and not _is_member(entry) else "")
        warnings = len(entry.chapter.warnings) if entry.chapter else 0
        described = (note if len(note) <= 60 else f"{note[:59]}…") or None, joined(carried, most=6) or None
        return (entry.id, *described, *_governing(entry.answer.response), _outcome(entry), str(warnings or "") or None)

    columns = [Column("Item"), Column("Description"), Column("Carries"), Column("Section"), Column("Governed by")]
    return sheet.table("", [*columns, UTILIZATION, Column(""), Column("Warnings")], entries, row, most=len(entries))


def _is_member(entry: Entry) -> bool:
    return isinstance(entry.answer.response, SelectionResponse)


def _governing(response: object) -> tuple[str | None, str | None, float | None]:
    sections, check, member, utilization = summary_of(response)
    return joined(sections, most=3) or None, check and checks.named(check) + f" in {member}" * bool(member), utilization


def _method(entries: list[Entry]) -> Iterator[tuple[str, list[str]]]:
    """Each sentence once, under the items for which it holds. Those that hold most widely come first."""
    answered = [entry.id for entry in entries if entry.chapter]
    holds_for: dict[str, dict[str, None]] = {}
    for entry in entries:
        for sentence in entry.chapter.findings.method if entry.chapter else ():
            holds_for.setdefault(sentence, {})[entry.id] = None
    by_items: dict[tuple[str, ...], list[str]] = {}
    for sentence, names in holds_for.items():
        by_items.setdefault(tuple(names), []).append(sentence)
    for items, sentences in sorted(by_items.items(), key=lambda each: -len(each[0])):
        others = [name for name in answered if name not in holds_for[sentences[0]]]
        if not others:
            yield "All items", sentences
        else:
            yield f"All but {', '.join(others)}" if 2 * len(others) < len(items) else ", ".join(items), sentences
