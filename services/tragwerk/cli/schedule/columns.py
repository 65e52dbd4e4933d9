"""The columns of a schedule, and the headings under which each may appear."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tragwerk.cli.exits import tell
from tragwerk.cli.schedule.numbers import find_unit, is_number
from tragwerk.cli.schedule.sheet import cell_name
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Fault, Refusal, did_you_mean, invalid, quoted

EXAMPLE = """\
mark,span [m],supports,dead [kN/m],live [kN/m],live point [kN],restraints,deflection limit,family,material,code
B1,6,simple,8.5,10,,continuous,300,IPE,S235,EN1993-1-1
B2,4.5+4.5,,12,15,,,300,IPE HEA,S355,EN1993-1-1
B3,4.2,,0.6,1.25,2,continuous,250,SAWN,C24,EN1995-1-1
B4,4.2,,9.8,4.9,,,500,NP-I,flusseisen,allowable-stress
"""
RESULTS = ("profile", "utilization", "governing", "status", "message")
UNREAD = "note"

ACTIONS = {"": None, "dead": "permanent", "live": "imposed", "snow": "snow", "wind": "wind"}
LINE_LOADS = {word or "load": action for word, action in ACTIONS.items()}
POINT_LOADS = {f"{word} point".strip(): action for word, action in ACTIONS.items()}
LOADS = {*LINE_LOADS, *POINT_LOADS}
NUMERIC = {
    *LOADS,
    *("span", "overhang left", "overhang right", "spacing", "point at", "max depth", "overstress", "restraints"),
    *(
        "deflection limit",
        "variable deflection limit",
        "count",
        "service class",
        "bearing length",
        "web bearing length",
    ),
}
_TEXT = (
    *("mark", "supports", "family", "section", "material", "code", "self weight", "load height", "load duration"),
    *("method", UNREAD),
)
_SYNONYMS = {
    "mark": ("id", "name", "beam", "beam mark", "beam id", "pos", "position", "ref", "member", "label", "tag"),
    "span": ("spans", "length"),
    "load": ("udl", "uniform", "distributed", "line", "loads"),
    "dead": ("permanent", "dl", "gk"),
    "live": ("imposed", "ll", "qk"),
    "dead point": ("permanent point", "point dead"),
    "live point": ("imposed point", "point live"),
    "point at": ("at", "point position"),
    "supports": ("support",),
    "spacing": ("tributary width", "load width"),
    "family": ("families",),
    "section": ("sections", "profile", "profiles"),
    "material": ("grade", "steel"),
    "code": ("standard",),
    "restraints": ("restraint", "lateral restraints", "lateral restraint"),
    "variable deflection limit": ("live deflection limit",),
    UNREAD: ("notes", "remark", "remarks", "comment", "comments", "description", "level", "floor", "storey", "grid"),
}
_BRACKETED = re.compile(r"(.*?)[(\[](.*)[)\]]\W*", re.DOTALL)
_TRAILING = re.compile(r"(.*?)(?:[\s_,]+in)?[\s_,]+([^\s_,]+(?:_(?:per_)?(?:m|ft)2?)?)", re.DOTALL)


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    unit: str
    index: int

    def text_in(self, row: Sequence[str]) -> str:
        return row[self.index] if self.index < len(row) else ""


def _folded(heading: str) -> str:
    """So that `Dead Load`, `dead_load` and `dead` are one."""
    letters = re.sub(r"[\W_]", "", heading.casefold())
    return re.sub(r"(?<=.)(load|udl)s?(?=$|at$|position$)", "", letters)


_BY_HEADING = {_folded(heading): name for name in (*NUMERIC, *_TEXT) for heading in (name, *_SYNONYMS.get(name, ()))}


def recognize(heading: str, index: int) -> Column | None:
    """A heading may end in a unit: `span [m]`, `span (m)`, `span in m` or `span_m`."""
    heading = heading.strip()
    if match := _BRACKETED.fullmatch(heading):
        words, unit = match[1], match[2].strip()
    elif (match := _TRAILING.fullmatch(heading)) and find_unit(unit := re.sub("_(per_)?", "/", match[2])):
        words = match[1]
    else:
        words, unit = heading, ""
    name = _BY_HEADING.get(_folded(words))
    return Column(name, heading, "" if unit == "-" else unit, index) if name else None


def names_in(row: list[str]) -> set[str]:
    """The columns that the cells of a row would be, if they were headings."""
    return {column.name for cell in row if len(cell) < 100 and (column := recognize(cell, 0))} - {UNREAD}


def earlier_results(headings: Sequence[str]) -> range:
    """The columns that an earlier run appended."""
    folded = tuple(heading.strip().casefold() for heading in headings)
    start = next((i for i in range(len(folded)) if folded[i : i + len(RESULTS)] == RESULTS), None)
    return range(0) if start is None else range(start, start + len(RESULTS))


def read_headings(headings: Sequence[str], row: int, kept: Sequence[str]) -> list[Column]:
    """Every heading must be known or kept, since a misspelt one would drop a load."""
    columns: list[Column] = []
    faults = []
    for index, heading in enumerate(headings):
        column, where = recognize(heading, index), f"Cell {cell_name(row, index)}"
        if _is_kept(heading, kept) or index in earlier_results(headings):
            columns.append(Column(UNREAD, heading, "", index))
        elif column is None and heading.strip():
            faults.append(Fault(where, f"Unknown column {quoted(heading)}.{near_columns(heading)} {_to_keep(heading)}"))
        elif column is not None:
            twin = next((other for other in columns if other.name == column.name), None)
            if twin and column.name not in ("mark", UNREAD):
                faults.append(
                    Fault(where, f"{quoted(heading)} repeats {quoted(twin.heading)}. Remove one, or --keep it.")
                )
            columns.append(column)
    if faults:
        raise Refusal("invalid-request", faults[0].message, faults=faults)
    return columns


def settle_meanings(known: list[Column], row: int, rows: list[list[str]], kept: Sequence[str]) -> list[Column]:
    """The columns, once their units and cells have shown whether a name or a note is no more than that."""
    settled: list[Column] = []
    for column in known:
        where, heading = f"Cell {cell_name(row, column.index)}", quoted(column.heading.strip())
        texts = [text for cells in rows if (text := column.text_in(cells))]
        if column.name in ("mark", UNREAD) and _looks_like_a_load(column, texts):
            if not _is_kept(column.heading, kept):
                cure = f"Name it dead, live, snow or wind. {_to_keep(column.heading)}"
                raise invalid("", f"{where}: {heading} looks like a load, but its kind is not known. {cure}")
            tell(f"{where}: {heading} looks like a load, and is copied unread. No beam carries it.")
        if column.name == "mark" and _may_place_loads(column, known, texts):
            if not find_unit(column.unit) and (not settled or settled[-1].name not in POINT_LOADS):
                cure = f"Call it 'point at' or 'mark'. {_to_keep(column.heading)}"
                raise invalid("", f"{where}: {heading} may place the point loads, or name the beams. {cure}")
            column = replace(column, name="point at")
        elif column.name == "mark" and any(other.name == "mark" for other in settled):
            tell(f"{where}: {heading} is taken for a second name of the beams, and is copied unread.")
            column = replace(column, name=UNREAD)
        settled.append(column)
    return settled


def _looks_like_a_load(column: Column, texts: list[str]) -> bool:
    """Whether it is a column such as `floor load` or `beam [kN/m]`, whose first word alone would be harmless."""
    numbers = [text for text in texts if is_number(text)]
    units = [column.unit, *re.findall(r"[(\[](.*?)[)\]]", column.heading)]
    # In a mark such as 1N, the letter is no unit.
    units += [unit for text in numbers if len(unit := re.sub(r"^[-+\d\s.,]*", "", text)) > 1]
    is_called_so = re.search(r"(?i)(load|udl)s?(\b|_)", column.heading) is not None
    has_its_unit = any(found[1] != LENGTH for found in map(find_unit, units) if found)
    return bool(numbers) and (is_called_so or (has_its_unit and len(numbers) == len(texts)))


def _may_place_loads(column: Column, known: list[Column], texts: list[str]) -> bool:
    """Whether a column `position` may hold the point loads' distances. One that leads the row is the mark."""
    names = [other.name for other in known]
    if not _folded(column.heading).startswith("pos") or "point at" in names or POINT_LOADS.keys().isdisjoint(names):
        return False
    leads = not any(other.name == "mark" or other.name in NUMERIC for other in known if other.index < column.index)
    return bool(find_unit(column.unit)) or (not leads and any(re.match(r"[.,]?\d", text) for text in texts))


def _is_kept(heading: str, kept: Sequence[str]) -> bool:
    return any(name.strip().casefold() == heading.strip().casefold() for name in kept)


def _to_keep(heading: str) -> str:
    return f"To copy it unread, pass --keep {quoted(heading.strip())}."


def near_columns(heading: str) -> str:
    return did_you_mean(re.split(r"[(\[]", heading)[0].strip(), sorted({*NUMERIC, *_TEXT}))
