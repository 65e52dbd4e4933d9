"""A frames request as a SAF workbook: its load cases, loads and combinations."""

from dataclasses import dataclass

from tragwerk.codes.combinations import EXCEPTIONAL, Case, En1990, combined_as
from tragwerk.codes.states import DURATIONS
from tragwerk.exchange.draft.geometry import components
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.outgoing import Outgoing
from tragwerk.exchange.saf.sheets import Cell, Sheets
from tragwerk.frames.loading import NODE_FORCES
from tragwerk.frames.loads import (
    FrameLoad,
    MemberLineLoad,
    MemberMomentLoad,
    MemberPointLoad,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import LoadCase
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import quoted

_ALONG: dict[str, Cell] = {"Force action": "On beam", "Coordinate definition": "Relative", "Origin": "From start"}
_LIMIT_STATES = {
    "ultimate": "ULS (Ultimate Limit State)",
    "service": "SLS (Serviceability Limit State)",
    "equilibrium": "Not defined",
}
_USES = {
    "imposed": "Domestic",
    "A": "Domestic",
    "B": "Offices",
    "C": "Congregation",
    "D": "Shopping",
    "E": "Storage",
    "F": "Vehicle < 30kN",
    "G": "Vehicle > 30kN",
    "H": "Roofs",
    "roof-live": "Roofs",
    "snow": "Snow",
    "high": "Snow",
    "wind": "Wind",
}
"""A load group's type of load, by category or action."""


@dataclass
class LoadWriter:
    model: Outgoing
    sheets: Sheets
    supports: dict[int, tuple[str, Floats]]

    def write(self) -> None:
        groups: dict[tuple[bool, bool, str], list[LoadCase]] = {}
        for case in self.model.request.load_cases:
            exclusive = case.group is not None and not _is_permanent(case)
            if case.group is not None and not exclusive:
                text = "SAF has no exclusive permanent loads, so a program that combines the cases adds them all."
                self.model.findings.not_exported(f"The group of {quoted(case.id)}", text)
            name = self.model.text(str(case.group), "Group") if exclusive else _kind(case)
            groups.setdefault((not exclusive, _is_permanent(case), name), []).append(case)
        names = Names()
        group_of: dict[str | int, str] = {}
        for (standard, permanent, wish), cases in sorted(groups.items(), key=lambda item: item[0]):
            name = names.claim(wish)
            self._group(name, cases, standard, permanent)
            group_of |= {case.id: name for case in cases}
        for case in self.model.request.load_cases:
            self._case(case, group_of[case.id])
        for name, combination in zip(self.model.combination_names, self.model.request.combinations, strict=True):
            category = _LIMIT_STATES[combination.limit_state]
            row: dict[str, Cell] = {"Name": name, "Category": category, "Type": "Linear"}
            if combination.limit_state == "equilibrium":
                self.model.findings.not_exported(f"The limit state of {quoted(name)}", "SAF has none for equilibrium.")
            for number, (part, factor) in enumerate(combination.factors.items(), 1):
                row[f"Load factor {number}"], row[f"Multiplier {number}"] = factor, 1
                row[f"Load case name {number}"] = self.model.case_names[part]
            self.sheets.add("StructuralLoadCombination", row)

    def _group(self, name: str, cases: list[LoadCase], standard: bool, permanent: bool) -> None:
        actions = {case.action for case in cases}
        uses = [use for case in cases if (use := _USES.get(case.category or case.action or ""))]
        if any(case.action == "imposed" and case.category is None for case in cases):
            self.model.findings.assumed(f"Load group {quoted(name)}", "SAF needs a category of use, and gets Domestic.")
        if len({use for use in uses if use not in ("Snow", "Wind")}) > 1:
            self.model.findings.not_exported(f"The categories in {quoted(name)}", "a load group of SAF has only one.")
        exceptional = "Seismic" if actions == {"seismic"} else "Accidental" if actions <= set(EXCEPTIONAL) else None
        row: dict[str, Cell] = {
            "Name": name,
            "Load group type": "Permanent" if permanent else exceptional or "Variable",
            "Relation": "Standard" if standard and not exceptional else "Exclusive",
            "Load type": min(uses, key=list(_USES.values()).index, default=None),
        }
        self.sheets.add("StructuralLoadGroup", row)

    def _case(self, case: LoadCase, group: str) -> None:
        name, permanent = self.model.case_names[str(case.id)], _is_permanent(case)
        kind = "Permanent" if permanent else "Accidental" if case.action == "accidental" else "Variable"
        if case.action is None:
            self.model.findings.assumed(f"Load case {quoted(name)}", f"SAF needs a kind of action, and gets {kind}.")
        if case.action == "surfacing":
            self.model.findings.not_exported(
                f"The action of {quoted(name)}", "SAF has no surfacing, and gets Permanent."
            )
        if case.action == "traffic":
            self.model.findings.not_exported(f"The action of {quoted(name)}", "it is written as a variable load.")
        if case.pattern:
            self.model.findings.not_exported(f"The pattern of {quoted(name)}", "in SAF a load case acts whole.")
        if case.category == "high":
            self.model.findings.not_exported(f"The category of {quoted(name)}", "SAF has one kind of snow.")
        duration = DURATIONS[
            En1990().duration(Case(name, combined_as(case.action or "imposed"), category=case.category))
        ]
        load_type = {"snow": "Snow", "wind": "Wind", "seismic": "Seismic"}.get(case.action or "", "Others")
        row: dict[str, Cell] = {"Name": name, "Action type": kind, "Load group": group}
        row |= {
            "Load type": "Self weight" if case.self_weight else load_type,
            "Duration": duration.capitalize() if kind == "Variable" else None,
        }
        self.sheets.add("StructuralLoadCase", row)
        for load in case.loads:
            self._load(load, {"Load case": name})

    def _load(self, load: FrameLoad, row: dict[str, Cell]) -> None:
        match load:
            case NodeLoad():
                row |= {"Force action": "In node", "Reference node": self.model.node_names[self.model.node(load.node)]}
                for field in NODE_FORCES:
                    if value := getattr(load, field):
                        self._concentrated(row, field[1].upper(), value, couple=field[0] == "m")
            case MemberPointLoad() | MemberMomentLoad():
                at = self._share(load.member, self.model.position(load.member, load.at))
                row |= _ALONG | {"Reference member": self._member(load.member), "Position x [m]": at, "Repeat (n)": 1}
                self._concentrated(row, load.direction, load.value, couple=isinstance(load, MemberMomentLoad))
            case MemberLineLoad():
                self._line_load(load, row)
            case MemberTemperatureLoad():
                self._warming(load, row)
            case SupportMovement():
                self._movement(load, row)

    def _member(self, member: str | int) -> str:
        return self.model.member_names[self.model.member(member)]

    def _share(self, member: str | int, at: float) -> float:
        return at / self.model.position(member, None)

    def _concentrated(self, row: dict[str, Cell], direction: str, value: float, *, couple: bool) -> None:
        row = {"Type": "Standard", **row, "Coordinate system": "Global" if direction.isupper() else "Local"}
        if couple:
            row |= {"Direction": f"M{direction.lower()}", "Value [kNm]": value / 1e3}
            self.sheets.add_numbered("StructuralPointMoment", "M", row)
        else:
            row |= {"Direction": direction.upper(), "Value [kN]": value / 1e3}
            self.sheets.add_numbered("StructuralPointAction", "F", row)

    def _line_load(self, load: MemberLineLoad, row: dict[str, Cell]) -> None:
        start, end, first, last, projected = self.model.line_load(load)
        row |= _ALONG | {
            "Type": "Standard",
            "Member": self._member(load.member),
            "Distribution": "Uniform" if first == last else "Trapez",
            "Direction": load.direction.upper(),
            "Value 1 [kN/m]": first / 1e3,
            "Value 2 [kN/m]": None if first == last else last / 1e3,
            "Coordinate system": "Global" if load.direction.isupper() else "Local",
            "Location": "Projection" if projected else "Length",
            "Extent": "Full",
            "Start point [m]": self._share(load.member, start),
            "End point [m]": self._share(load.member, end),
            "Eccentricity ey [mm]": 0,
            "Eccentricity ez [mm]": 0,
        }
        self.sheets.add_numbered("StructuralCurveAction", "LF", row)

    def _warming(self, load: MemberTemperatureLoad, row: dict[str, Cell]) -> None:
        row |= _ALONG | {"Member": self._member(load.member), "Start point [m]": 0, "End point [m]": 1}
        if load.gradient:
            rises = {"L": 0, "R": 0, "T": load.gradient / 2, "B": -load.gradient / 2}
            row |= {"Variation": "Linear", **{f"Temp{side} [°C]": load.uniform + rise for side, rise in rises.items()}}
        else:
            row |= {"Variation": "Constant", "deltaT [°C]": load.uniform}
        self.sheets.add_numbered("StructuralCurveActionThermal", "LT", row)

    def _movement(self, load: SupportMovement, row: dict[str, Cell]) -> None:
        movement = self.model.movement(load)
        if not movement.any():
            return
        support, axes = self.supports[self.model.node(load.node)]
        kinds = (("XYZ", "Translation value [mm]"), (("Rx", "Ry", "Rz"), "Rotation value [mrad]"))
        for vector, (directions, column) in zip(movement @ axes.T, kinds, strict=True):
            for axis, value in components(vector):
                moved: dict[str, Cell] = {"Point support": support, "Direction": directions[axis], column: value * 1e3}
                self.sheets.add_numbered("StructuralPointSupportDef", "D", moved | row)


def _kind(case: LoadCase) -> str:
    """Cases of one kind share a load group, which holds their category."""
    return " ".join(filter(None, (case.action or "other", case.category)))


def _is_permanent(case: LoadCase) -> bool:
    return case.action in ("permanent", "surfacing") or (case.action is None and case.self_weight)
