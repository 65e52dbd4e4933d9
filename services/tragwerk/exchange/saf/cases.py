"""The sheets of load groups, load cases and combinations."""

from tragwerk.codes.combinations import Action
from tragwerk.exchange.draft.geometry import DOWN
from tragwerk.exchange.draft.parts import Case, WeightAction
from tragwerk.exchange.saf.combinations import Role, read_combination
from tragwerk.exchange.saf.vocabulary import category_of
from tragwerk.exchange.saf.workbook import Row, Workbook, by_name, key
from tragwerk.wire.errors import quoted

_IMPOSED = ("domestic", "office", "congregation", "shopping", "storage", "vehicle", "roof", "cat", "imposed", "live")
_LONGER_THAN_USUAL = {"imposed": ("long",), "snow": ("long", "medium"), "wind": ("long", "medium")}


class Cases:
    """Reads the load cases into the draft, and makes those that only a load names."""

    def __init__(self, book: Workbook) -> None:
        draft = book.draft
        groups = by_name(book.rows("StructuralLoadGroup"))
        self._book = book
        self._roles: dict[str, Role] = {}
        for name, row in by_name(book.rows("StructuralLoadCase")).items():
            group = groups.get(row.text("Load group"))
            exclusive = group is not None and key(group.text("Relation")) == "exclusive"
            case = draft.add_case(Case(name, _action(row, group), row.text("Load group") if exclusive else None))
            kind = key(group.text("Load group type")) if group else ""
            ordinary = key(row.text("Action type")) == "variable" and kind in ("variable", "")
            uses = [key(found.text("Load type")) for found in (group, row) if found and ordinary]
            if case.action == "imposed" and (category := next(filter(None, map(category_of, uses)), None)) != "A":
                case.category = category
            self._roles[name] = Role(case, row.text("Load group") or name, uses)
            if key(row.text("Duration")) in _LONGER_THAN_USUAL.get(case.action or "", ()) and case.category != "E":
                reason = "a case has none, and design takes a shorter one. For timber, set its option 'load_durations'"
                draft.findings.left_out(f"The duration of {row.label}", reason)
            if case.action != "permanent" and group and key(group.text("Relation")) == "together":
                draft.findings.left_out(f"The relation of {group.label}", "cases cannot be tied to act together")
            if key(row.text("Load type")) == "selfweight":
                draft.add_action(case, WeightAction(row.label, None, DOWN))
            elif key(row.text("Load type")) in ("dynamic", "seismic", "moving", "prestress"):
                draft.findings.approximated(row.label, "only the static loads that the file lists for it are read.")

    def of(self, load: Row) -> Case:
        """The case that a load acts in."""
        name, draft = load.text("Load case"), self._book.draft
        if not name:
            return draft.unassigned(load.label)
        if name not in self._roles:
            self._roles[name] = Role(draft.add_case(Case(name)), name, [])
            text = "loads name it, but the file does not list it. It is made, without an 'action'."
            draft.findings.add("faulty-file", f"Load case {quoted(name)}", text)
        return self._roles[name].case

    def read_combinations(self) -> None:
        for row in self._book.rows("StructuralLoadCombination"):
            with self._book.draft.attempt_combination(row.name, row.label):
                read_combination(row, self._roles)


def _action(row: Row, group: Row | None) -> Action | None:
    kind, uses = (
        key(row.text("Action type")),
        (key(row.text("Load type")), key(group.text("Load type")) if group else ""),
    )
    if kind == "permanent":
        return "permanent"
    for use in uses if kind == "variable" else ():
        if use.startswith(("snow", "wind")):
            return "snow" if use.startswith("snow") else "wind"
        if use.startswith(_IMPOSED):
            return "imposed"
    return None
