"""An IFC file's analysis model as a draft."""

from typing import Any

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Findings, Unsupported
from tragwerk.exchange.draft.parts import ThermalAction
from tragwerk.exchange.ifc.actions import ActionReader, item_of
from tragwerk.exchange.ifc.cases import Grouping
from tragwerk.exchange.ifc.elements import read_elements
from tragwerk.exchange.ifc.parsing import Entity, checked_on_failure, in_order, label, parse, reading
from tragwerk.exchange.ifc.placing import Placer
from tragwerk.exchange.ifc.properties import Library
from tragwerk.exchange.ifc.structure import StructureReader
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.queries import IfcQuery
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted


def read_ifc(content: bytes, query: IfcQuery, context: Context) -> Draft:
    draft = Draft.asked(query, context)
    file = parse(content, draft)
    with checked_on_failure("The file", lambda: filter(_is_framework, file)):
        (read_elements if _is_physical(file, query, context) else _read_model)(file, query, draft)
    return draft


def _is_physical(file: Any, query: IfcQuery, context: Context) -> bool:
    """Whether the physical elements are read. A parameter that is only for the other way has no effect."""
    modelled = file.by_type("IfcStructuralAnalysisModel") and file.by_type("IfcStructuralCurveMember")
    physical = query.elements == "physical" or (query.elements == "auto" and not modelled)
    given = {"analysis_model": query.analysis_model, "connect": None if query.connect == "touching" else query.connect}
    given["surfaces"] = None if query.surfaces == "skip" else query.surfaces
    for name, value in (given if physical else {"gap": query.gap}).items():
        if value is not None:
            read = "physical elements are" if physical else "analysis model is"
            context.warn("field-unused", f"/{name}: It has no effect, as the file's {read} read.")
    return physical


def _read_model(file: Any, query: IfcQuery, draft: Draft) -> None:
    findings = draft.findings
    owned = {model: _items_of(model) for model in file.by_type("IfcStructuralAnalysisModel")}
    model = _choose(owned, query, file, findings)
    assigned = set().union(*owned.values())
    foreign = assigned - owned[model]
    items = [item for item in in_order(file, "IfcStructuralItem") if item not in foreign]
    for item in items:
        if item not in assigned:
            findings.assumed(label(item), "it belongs to no analysis model, and is taken as part of this one.")
    units = FileUnits(file, query, findings)
    with reading(model, findings):
        try:
            placer = Placer(units.scale("LENGTH"), _shared_placement(model, items, file.schema))
        except Unsupported as reason:
            raise invalid("", f"{label(model)} cannot be read, as {reason}.") from None
    structure = StructureReader(draft, units, placer, Library(file, units, findings))
    structure.read(items, by_guid=query.ids == "guid")
    grouping = Grouping(draft, placer.shared.axes)
    groups = in_order(file, "IfcStructuralLoadGroup")
    grouping.read([group for group in groups if not group.LoadGroupFor or model in group.LoadGroupFor])
    actions = [action for action in in_order(file, "IfcStructuralAction") if item_of(action) not in foreign]
    _read_actions(actions, structure, grouping)
    draft.plane = model.PredefinedType == "IN_PLANE_LOADING_2D"
    if model.PredefinedType == "OUT_PLANE_LOADING_2D":
        findings.assumed(label(model), "a grillage is read as a space model, which needs supports in its plane too.")
    for result in model.HasResults or ():
        if result.TheoryType not in ("FIRST_ORDER_THEORY", "NOTDEFINED"):
            findings.assumed(label(result), "these results are not of first order, but 'analysis' is left linear.")


def _is_framework(entity: Entity) -> bool:
    """Whether it is read outside any one member, load or unit."""
    kinds = ("IfcProject", "IfcGroup", "IfcRelationship", "IfcStructuralItem", "IfcStructuralActivity", "IfcElement")
    return "Properties" in entity.is_a() or any(map(entity.is_a, kinds))


def _items_of(model: Entity) -> set[Entity]:
    """With those of its sub-models, and the parts of its varying members."""
    found, waiting = set(), [model]
    while waiting:
        entity = waiting.pop()
        if entity not in found:
            found.add(entity)
            grouped = getattr(entity, "IsGroupedBy", None) or ()
            relations = [*(grouped if isinstance(grouped, tuple) else [grouped]), *entity.IsDecomposedBy]
            waiting += [part for relation in relations for part in relation.RelatedObjects]
    return {entity for entity in found if entity.is_a("IfcStructuralItem")}


def _choose(owned: dict[Entity, set[Entity]], query: IfcQuery, file: Any, findings: Findings) -> Entity:
    if not owned:
        count = len(file.by_type("IfcElement"))
        physical = f", only {count} physical elements" if count else ""
        cure = "Set 'elements' to 'physical' to read its beams and columns." if count else "Export an analysis view."
        message = f"The file holds no IfcStructuralAnalysisModel{physical}. {cure}"
        raise invalid("", message)
    bars = {model: sum(item.is_a("IfcStructuralCurveMember") for item in items) for model, items in owned.items()}
    options = [model for model in owned if query.analysis_model in (None, model.Name, model.GlobalId)]
    if not options:
        names = listed([model.Name or model.GlobalId for model in owned])
        raise invalid(
            "/analysis_model", f"The file has no analysis model {quoted(query.analysis_model)}: only {names}."
        )
    chosen = max(options, key=lambda model: (bars[model], -model.id()))
    for model, items in owned.items():
        if items - owned[chosen]:
            findings.left_out(label(model), "one analysis model is read at a time. Choose it with 'analysis_model'")
    return chosen


def _shared_placement(model: Entity, items: list[Entity], schema: str) -> Entity:
    """What fixes the global axes of loads. IFC2X3 has none; later files that omit it share one all the same."""
    if schema == "IFC2X3" or model.SharedPlacement:
        return getattr(model, "SharedPlacement", None)
    placements = {item.ObjectPlacement for item in items}
    return placements.pop() if len(placements) == 1 else None


def _read_actions(actions: list[Entity], structure: StructureReader, grouping: Grouping) -> None:
    draft = structure.draft
    for action in actions:
        with reading(action, draft.findings) as name:
            shares = grouping.shares.get(action.id())
            if not shares and ActionReader(structure, action, name, 1.0).read():
                shares = [(draft.unassigned(name), 1.0)]
            for case, factor in shares or ():
                with draft.attempt_load(name, case):
                    for found in ActionReader(structure, action, name, factor).read():
                        if isinstance(found, ThermalAction):
                            draft.add_warming(case, found)
                        else:
                            draft.add_action(case, found)
