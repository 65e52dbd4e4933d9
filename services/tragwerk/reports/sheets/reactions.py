"""The reactions of what was sized: by action or load case, and the sets that a foundation is designed for."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from markupsafe import Markup
from msgspec import structs

from tragwerk.frames.response import NodeReaction
from tragwerk.reports.sheets.blocks import Block, Omission, Subheading
from tragwerk.reports.sheets.frames import REACTIONS
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.tables import AT, Column, Sheet, magnitude
from tragwerk.sizing.combinations.member_cases import NO_ACTION
from tragwerk.sizing.design.response import DesignReactions, SupportReactions
from tragwerk.sizing.selection.response import MemberReaction
from tragwerk.wire.dimensions import FORCE

_LIMIT_STATES = {
    "ultimate": ("For strength", "They include any leans and second-order effects of the members' checks."),
    "service": ("In service", ""),
    "equilibrium": ("For static equilibrium (EQU)", ""),
}
_TOGETHER = "Each row holds components that act at the same time. A negative fz holds the structure down."
_MOST_ROWS = 80


def reaction_blocks(reactions: Mapping[str, SupportReactions], sheet: Sheet) -> Iterator[Block | None]:
    yield Subheading("Reactions")
    by_case = [(node, case, found) for node, support in reactions.items() for case, found in support.cases.items()]
    yield _table("By load case, unfactored", Column("Load case"), [(*row, None) for row in by_case], "", sheet)
    for field, (caption, remark) in _LIMIT_STATES.items():
        sets = {node: found for node, support in reactions.items() if (found := getattr(support, field))}
        rows = [(node, *row) for node, found in sets.items() for row in _governing_sets(found)]
        yield _table(caption, Column("Extreme"), rows, f"{_TOGETHER} {remark}".strip(), sheet)
        if not sets and field != "equilibrium":
            yield Omission(f"{caption}, the reactions are not known: a load case lacks its action, or cannot stand.")


def member_reactions(reactions: Sequence[MemberReaction], sheet: Sheet) -> list[Block | None]:
    """Those of a selected beam or column. An action's least reaction is shown only where it is not simply 0."""

    def differs(action: str) -> bool:
        return any(each.cases[action].min not in (0, each.cases[action].max) for each in reactions)

    sides = [(a, side) for a in (reactions[0].cases if reactions else ()) for side in ("max", "min")[: 1 + differs(a)]]
    columns = [Column("Support"), AT]
    for action, side in sides:
        name = "No action" if action == NO_ACTION else action.capitalize()
        columns.append(Column(f"{name} {side}" if differs(action) else name, FORCE))

    def row(entry: tuple[int, MemberReaction]) -> tuple[Any, ...]:
        number, found = entry
        by_action = (getattr(found.cases[action], side) for action, side in sides)
        # The number is that of a package's references. A full report counts the same supports from 1 elsewhere.
        return (str(number) if sheet.brief else None, found.at, *by_action, found.ultimate.max, found.ultimate.min)

    caption = "Reactions, positive upward: unfactored by action, and their design extremes"
    columns += [Column("Design max", FORCE), Column("Design min", FORCE)]
    forces = sheet.table(caption, columns, list(enumerate(reactions)), row, rank=lambda e: abs(e[1].ultimate.max))
    combinations = sheet.table(
        "Combinations of the design reactions",
        [AT, Column("Greatest"), Column("Least")],
        [each for each in reactions if each.ultimate.max_by is not None and not sheet.brief],
        lambda each: (each.at, each.ultimate.max_by, each.ultimate.min_by),
    )
    return [forces, combinations]


def _governing_sets(extremes: DesignReactions) -> Iterator[tuple[str, NodeReaction, str]]:
    """Each distinct set of components once, with the extremes that it holds, and its combination."""
    held: dict[tuple[tuple[float, ...], str], list[str]] = {}
    for component in REACTIONS:
        bounds = getattr(extremes, component)
        for side in ("max", "min") if bounds.max or bounds.min else ():
            key = structs.astuple(getattr(bounds, f"{side}_with")), getattr(bounds, f"{side}_by")
            held.setdefault(key, []).append(Markup("{} {}").format(side, symbol(component)))
    for (together, combination), names in held.items():
        yield Markup(", ").join(names), NodeReaction(*together), combination


def _table(caption: str, second: Column, rows: list[tuple[Any, ...]], note: str, sheet: Sheet) -> Block | None:
    components = (Column(symbol(name), dimension, optional=name != "fz") for name, dimension in REACTIONS.items())
    return sheet.table(
        caption,
        [Column("Node"), second, *components, Column("Combination")],
        rows,
        lambda row: (*row[:2], *structs.astuple(row[2]), row[3]),
        rank=lambda row: magnitude(*structs.astuple(row[2])[:3]),
        note=note,
        most=_MOST_ROWS,
    )
