"""Reactions as the loads of the member below."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import msgspec

from tragwerk.codes.combinations import EXCEPTIONAL
from tragwerk.codes.standards import STANDARDS
from tragwerk.packages.references import LoadList
from tragwerk.packages.request import CarriedOnBeam, CarriedReaction
from tragwerk.sizing.combinations.member_cases import NO_ACTION
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import MemberReaction, SelectionResponse
from tragwerk.wire.base import Notice, Request
from tragwerk.wire.conversion import units_of
from tragwerk.wire.decoding import decode
from tragwerk.wire.dimensions import FORCE
from tragwerk.wire.errors import Fault, Refusal, invalid, quoted

_ALWAYS_ACT = ("permanent", NO_ACTION)


class Calculated(NamedTuple):
    """An item that was answered. Both are in its own units."""

    request: Any
    response: Any


class Carrier:
    """An item's request with its references written out as loads.

    Each reference gives way to its first load, and the others follow at the end, so that the request's own loads keep
    their pointers and the names of their cases.
    """

    def __init__(self, request: dict[str, Any], above: Mapping[str, Calculated]) -> None:
        """`above` has the items that were answered, by id."""
        self._given = given = LoadList.of(request)
        self._units = units_of(decode(msgspec.json.encode({"units": request.get("units")}), Request))
        code = request.get("code")
        self._standard = next((standard for name, standard in STANDARDS.items() if name == code), None)
        self._relieved = [load.get("action") for load in given.loads if isinstance(load, dict) and _may_relieve(load)]
        self._origins: dict[str, str] = {}
        self._carried_actions: set[str] = set()
        self.warnings: list[Notice] = []
        loads = list(given.loads)
        for index, load in given.references():
            pointer = f"{given.pointer}/{index}"
            try:
                reference = decode(msgspec.json.encode(load), CarriedOnBeam if given.on_beam else CarriedReaction)
                loads[index], *further = self._loads(reference, above)
            except Refusal as refusal:
                raise refusal.within(pointer) from None
            for each in further:
                self._origins[f"{given.pointer}/{len(loads)}"] = pointer
                loads.append(each)
        self.request = given.replaced_in(request, loads) if any(given.references()) else request
        self._warn_of_parted_events(loads)

    def as_given(self, refusal: Refusal) -> Refusal:
        """A refusal of `request`, with its pointers into the request as it was given."""

        def origin(pointer: str) -> str:
            load = "/".join(pointer.split("/")[: self._given.pointer.count("/") + 2])
            return self._origins.get(load, pointer)

        faults = dict.fromkeys(Fault(origin(fault.pointer), fault.message) for fault in refusal.faults)
        return Refusal(refusal.code, refusal.message, faults=list(faults))

    def _loads(self, reference: CarriedReaction, above: Mapping[str, Calculated]) -> Iterator[dict[str, Any]]:
        """There is at least one, since every selection has a permanent reaction."""
        name = quoted(reference.of)
        if (carried := above.get(str(reference.of))) is None:
            raise invalid("/of", f"This item carries {name}, which was refused, so its loads are not known.")
        reaction = _reaction(carried.response, reference)
        if NO_ACTION in reaction.cases and self._standard and self._standard.limit_states:
            raise invalid("/of", f"{self._standard.title} needs each load's 'action', and loads of {name} have none.")
        if left_out := _left_out(carried, reference.support):
            self._warn(f"Only the vertical reaction of {name} was carried, and not {left_out}.")
        scale = carried.response.units.scale(FORCE) / self._units.scale(FORCE)
        origin = f"from {reference.of}" + f", support {reference.support}" * (len(carried.response.reactions) > 1)
        label = (origin if reference.label is None else f"{reference.label} ({origin})")[:200]
        self._carried_actions.update(reaction.cases)
        for action, found in reaction.cases.items():
            parts = [(part.category, part.max, part.min) for part in found.categories] or [(None, found.max, found.min)]
            for category, greatest, least in parts:
                for force, how in self._forces(action, category, greatest * scale, least * scale, name):
                    stated = {"label": label, "action": None if action == NO_ACTION else action, "category": category}
                    if isinstance(reference, CarriedOnBeam):
                        yield {"type": "point", "at": reference.at, "value": force, **stated, **how}
                    else:
                        yield {"N": -force, **stated, **how}

    def _forces(
        self, action: str, category: str | None, greatest: float, least: float, name: str
    ) -> Iterator[tuple[float, dict[str, str]]]:
        """Each downward force, with the `case` and `group` in which it acts.

        All references share these, so that the combinations do not multiply with their number.
        """
        differs = least != greatest and (least < 0 or action in _ALWAYS_ACT)
        if self._standard is None:
            if differs:
                self._warn(f"An analysis sums its loads, so only the greatest {action} reaction of {name} was carried.")
            yield greatest, {}
        elif action in _ALWAYS_ACT or not self._standard.limit_states:
            group = f"carried {action} {category or ''}".strip()
            yield greatest, {"case": "greatest", "group": group} if differs else {}
            if differs:
                yield least, {"case": "least", "group": group}
        else:
            # A variable case may be absent, and on each span by itself, so the two need no group to take turns.
            if greatest > 0:
                yield greatest, {"case": "carried"} if action in self._relieved else {}
            if least < 0:
                yield least, {} if action in EXCEPTIONAL and greatest <= 0 else {"case": "lifting"}

    def _warn_of_parted_events(self, loads: list[Any]) -> None:
        """Only one accidental or seismic case acts at a time, so the loads of two never add up."""
        for action in sorted(self._carried_actions.intersection(EXCEPTIONAL)):
            alike = [load for load in loads if isinstance(load, dict) and load.get("action") == action]
            if len({str((load.get("case"), load.get("group"))) for load in alike}) > 1:
                self._warn(
                    f"The {action} loads, carried and own, are in several cases, of which one acts at a time. If they "
                    "belong to one event, give the reactions as loads of that case."
                )

    def _warn(self, message: str) -> None:
        if (notice := Notice(code="reaction-partly-carried", message=message)) not in self.warnings:
            self.warnings.append(notice)


def _reaction(response: object, reference: CarriedReaction) -> MemberReaction:
    name = quoted(reference.of)
    if not isinstance(response, SelectionResponse) or not response.reactions:
        message = (
            f"{name} has no reactions by action. Only the selection of a 'beam', or of a column with 'loads', has."
        )
        raise invalid("/of", message)
    if response.traffic_positions is not None:
        raise invalid("/of", f"{name} carries 'traffic', whose reactions cannot be handed down as static loads.")
    if reference.support >= (count := len(response.reactions)):
        has = "one support, 0" if count == 1 else f"the supports 0 to {count - 1}, in order of position"
        raise invalid("/support", f"{name} has {has}.")
    return response.reactions[reference.support]


def _left_out(carried: Calculated, support: int) -> str | None:
    """What else the support holds."""
    request: SelectionRequest = carried.request
    # Not by the couple of the loads as given, in which spans and actions may cancel.
    if request.beam and sorted(request.beam.supports, key=lambda each: each.at)[support].type == "fixed":
        return "the couple that clamps it"
    if any(load.Vy or load.Vz or load.T or load.My or load.Mz for load in request.loads or ()):
        return "its moments and shears"
    return None


def _may_relieve(load: dict[str, Any]) -> bool:
    """Whether a load of the request might cancel a downward one in its case, as wind's suction would."""
    lifts = [load.get(name) for name in ("value", "value_end", "total")]
    return (
        load.get("type") == "moment"
        or any(isinstance(size, int | float) and size < 0 for size in lifts)
        or (isinstance(pull := load.get("N"), int | float) and pull > 0)
    )
