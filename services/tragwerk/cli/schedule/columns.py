"""Reads a row of headings as the columns of a schedule."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tragwerk.cli.schedule.numbers import PER_AREA, find_unit, is_number
from tragwerk.cli.schedule.sheet import cell_name
from tragwerk.cli.schedule.vocabulary import (
    FURTHER_RESULTS,
    LOADS,
    NAMES,
    NUMERIC,
    OF_LOADS,
    POINT_LOADS,
    RESULTS,
    SYNONYMS,
    UNREAD,
)
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Fault, Refusal, did_you_mean, invalid, quoted

_BRACKETED = re.compile(r"(.*?)[(\[](.*)[)\]]\W*", re.DOTALL)
_TRAILING = re.compile(r"(.*?)(?:[\s_,]+in)?[\s_,]+([^\s_,]+(?:_(?:per_)?(?:m|ft)2?)?)", re.DOTALL)
_LAST_BRACKET = re.compile(r"(.*)[(\[](.*?)[)\]]\W*", re.DOTALL)
_GREEK = str.maketrans({"γ": "gamma", "ψ": "psi", "ξ": "xi", "η": "eta", "λ": "lambda", "β": "beta"})


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    unit: str
    index: int
    label: str = ""
    is_result: bool = False
    """Whether an earlier run wrote it."""
    is_unread_load: bool = False
    """Whether it is kept, though it looks like a load."""

    @property
    def key(self) -> str:
        """What tells it from the other columns that are read."""
        return f"{self.name}: {self.label.casefold()}" if self.label else self.name

    def text_in(self, row: Sequence[str]) -> str:
        return row[self.index] if self.index < len(row) else ""


def _folded(heading: str) -> str:
    """So that `Dead Load`, `dead_load` and `dead` are one."""
    letters = re.sub(r"[\W_]", "", heading.casefold().translate(_GREEK))
    return re.sub(r"(?<=.)(load|udl)s?(?=$|at$|position$)", "", letters)


_BY_HEADING = {_folded(heading): name for name in NAMES for heading in (name, *SYNONYMS.get(name, ()))}


def recognize(heading: str, index: int) -> Column | None:
    """A heading may end in a unit, and that of a load may have a label: `dead: wall [kN/m]`."""
    heading = heading.strip()
    words, unit = (heading, "") if _folded(heading) in _BY_HEADING else _without_unit(heading, _BRACKETED)
    if (name := _BY_HEADING.get(_folded(words))) and not re.search(r"[)\]]\s*:\s*\w", heading):
        return Column(name, heading, unit, index)
    before, _, after = (part.strip() for part in heading.partition(":"))
    (words, unit), (label, last) = _without_unit(before, _BRACKETED), _without_unit(after, _LAST_BRACKET)
    label, unit = (after, unit) if unit else (label.strip(), last)
    name = _BY_HEADING.get(_folded(words))
    if name in OF_LOADS and _BY_HEADING.get(_folded(label)) in LOADS:
        label = _BY_HEADING[_folded(label)]
    return Column(name, heading, unit, index, label) if label and name and (name in LOADS or name in OF_LOADS) else None


def _without_unit(heading: str, bracketed: re.Pattern[str]) -> tuple[str, str]:
    """The words and the unit of `span [m]`, `span (m)`, `span in m` or `span_m`."""
    if match := bracketed.fullmatch(heading):
        return match[1], "" if match[2].strip() == "-" else match[2].strip()
    if (match := _TRAILING.fullmatch(heading)) and find_unit(unit := re.sub("_(per_)?", "/", match[2])):
        return match[1], unit
    return heading, ""


def names_in(row: list[str]) -> set[str]:
    """The columns that the cells of a row would be, if they were headings. A title, too, may say `Live: offices`."""
    found = [column for cell in row if len(cell) < 100 and (column := recognize(cell, 0))]
    has_span = any(column.name == "span" for column in found)
    return {column.name for column in found if has_span or not column.label} - {UNREAD}


def _earlier_results(headings: Sequence[str], kept: Sequence[str]) -> set[int]:
    """The columns that an earlier run appended."""
    folded = tuple(heading.strip().casefold() for heading in headings)
    start = next((i for i in range(len(folded)) if folded[i : i + len(RESULTS)] == RESULTS), len(folded))
    return {
        index
        for index, heading in enumerate(folded[start:], start)
        if index < start + len(RESULTS)
        or (re.fullmatch(FURTHER_RESULTS, heading) and not (_is_kept(heading, kept) and folded.index(heading) == index))
    }


def read_headings(headings: Sequence[str], row: int, kept: Sequence[str]) -> list[Column]:
    """Every heading must be known or kept, since a misspelt one would drop a load."""
    columns: list[Column] = []
    faults, earlier = [], _earlier_results(headings, kept)
    for index, heading in enumerate(headings):
        column, where = recognize(heading, index), f"Cell {cell_name(row, index)}"
        if _is_kept(heading, kept) or index in earlier:
            columns.append(Column(UNREAD, heading, "", index, is_result=index in earlier))
        elif column is None and heading.strip():
            faults.append(Fault(where, f"Unknown column {quoted(heading)}.{near_columns(heading)} {_to_keep(heading)}"))
        elif column is not None:
            twin = next((other for other in columns if other.key == column.key), None)
            if twin and column.name not in ("mark", UNREAD):
                cure = "Remove one, or --keep it."
                if column.name in LOADS:
                    cure = f"To add them up, give each a label of its own, as in '{column.name}: wall'."
                faults.append(Fault(where, f"{quoted(heading)} repeats {quoted(twin.heading)}. {cure}"))
            if _has_unit_in_label(column):
                cure = "Put the unit last, in brackets, as in 'dead: slab [kN/m2]'."
                faults.append(
                    Fault(where, f"{quoted(heading)} has no unit at its end, but its label names one. {cure}")
                )
            columns.append(column)
    if faults:
        raise Refusal("invalid-request", faults[0].message, faults=faults)
    return columns


def _has_unit_in_label(column: Column) -> bool:
    """Whether a unit would pass for words of the label, and leave the cells in the default unit.

    A load's label may name a length, as `dead: 200 mm slab` does.
    """
    if column.unit:
        return False
    names = re.findall(r"[(\[](.*?)[)\]]", column.label)
    if column.name not in LOADS:
        return any(found[1] == LENGTH for found in map(find_unit, names) if found)
    names += re.findall(r"[^\W\d_]+ ?/ ?[^\W_]+|[^\W\d_]{2,}", column.label)
    names_a_load = any(found[1] != LENGTH for found in map(find_unit, names) if found)
    return names_a_load or PER_AREA.search(column.label) is not None


def settle_meanings(
    known: list[Column], row: int, rows: list[list[str]], kept: Sequence[str], tell: Callable[[str], None]
) -> list[Column]:
    """The columns, once their units and cells have shown whether a name or a note is no more than that."""
    settled: list[Column] = []
    for column in known:
        where, heading = f"Cell {cell_name(row, column.index)}", quoted(column.heading.strip())
        texts = [text for cells in rows if (text := column.text_in(cells))]
        if column.name in ("mark", UNREAD) and not column.is_result and _looks_like_a_load(column, texts):
            if not _is_kept(column.heading, kept):
                cure = f"Name it dead, live, snow or wind. {_to_keep(column.heading)}"
                raise invalid("", f"{where}: {heading} looks like a load, but its kind is not known. {cure}")
            tell(f"{where}: {heading} looks like a load, and is copied unread. No member carries it.")
            column = replace(column, is_unread_load=True)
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
    numbers = [text for text in texts if all(map(is_number, text.split(";")))]
    units = [
        column.unit,
        _without_unit(column.heading.strip(), _LAST_BRACKET)[1],
        *re.findall(r"[(\[](.*?)[)\]]", column.heading),
    ]
    # In a mark such as 1N, the letter is no unit.
    units += [unit for text in numbers if len(unit := re.sub(r"^[-+\d\s.,]*", "", text)) > 1]
    is_called_so = re.search(r"(?i)(load|udl)s?(\b|_)", column.heading) is not None
    is_called_so |= getattr(recognize(column.heading, 0), "name", "") in LOADS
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
    """Keeping a further load would drop it, so that is not the first advice."""
    found = find_unit(_without_unit(heading.strip(), _LAST_BRACKET)[1])
    as_load = f"If it is a load, say of which kind, as in {quoted(f'dead: {heading.strip()}')}. "
    return as_load * bool(found and found[1] != LENGTH) + f"To copy it unread, pass --keep {quoted(heading.strip())}."


def near_columns(heading: str) -> str:
    return did_you_mean(re.split(r"[(\[]", heading)[0].strip(), sorted(NAMES))
