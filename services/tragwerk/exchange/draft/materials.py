"""From what a file says of a material to a catalogue name or properties."""

import math
import re
from dataclasses import dataclass, field

from tragwerk.catalogue import Material, find_material
from tragwerk.exchange.draft.designations import steel_named
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.names import look_up
from tragwerk.wire.materials import implausibility, shown
from tragwerk.wire.sections import CustomMaterial, MaterialSpec
from tragwerk.wire.units import Units

UNEXCHANGED = ("kind", "allowable_tension", "allowable_compression")
"""The fields of `CustomMaterial` that no file holds."""
_TOLERANCE = 0.03
_SAME_GRADE = 0.1
"""How far E may differ before the name says nothing of the material."""
_MAIN_STRENGTHS = ("fy", "fm_k")
_CONSTANTS = ("E", "G", "unit_weight", "alpha")


@dataclass(eq=False)
class StatedMaterial:
    label: str
    names: list[str] = field(default_factory=list)
    category: str = ""
    properties: dict[str, float] = field(default_factory=dict)
    """By the field names of `CustomMaterial`. Files write 0 for what they do not know."""
    poisson: float | None = None


def match_material(stated: StatedMaterial, findings: Findings, units: Units, *, warmed: bool) -> MaterialSpec | None:
    """A grade's name if the file's figures agree with it. Expansion counts only in a model that is `warmed`."""
    given = _given(stated, findings, units)
    grade = _grade(stated, findings)
    if grade and grade.further and not _takes_further(grade, given, stated):
        text = f"the file's figures are used. For those of the catalogue, write '{grade.id}' as its 'material'."
        findings.assumed(stated.label, text)
        grade = None
    kind = None
    if grade:
        clash = _clash(grade, given, warmed=warmed)
        if clash is None:
            _report_greater_fu(grade, given, stated, findings, units)
            return grade.id
        tabled = tabled_properties(grade)
        one, other = (shown(clash, values[clash], units) for values in (given, tabled))
        text = f"the file's {clash} is {one}, against {other} for {grade.id}. The file's figures are used"
        if abs(given.get("E", tabled["E"]) / tabled["E"] - 1) <= _SAME_GRADE:
            text += f", and the grade's for the rest{', as of thin plates' * (len(grade.strengths) > 1)}"
            given, kind = _completed(_with_shear_modulus(given, stated), tabled), grade.timber_kind
        findings.add("name-contradicted", stated.label, f"{text}.")
    elif like := find_material(next(filter(None, map(steel_named, stated.names)), "")):
        text = "this quality gets steel's constants and the yield strength in its name, which"
        findings.assumed(stated.label, f"{text} holds for thin plates. Fill in 'fu', and a lower 'fy' for thick ones.")
        given = {name: value for name, value in tabled_properties(like).items() if name != "fu"} | given
        if given.get("fu", math.inf) < given["fy"]:
            del given["fu"]
    given = _with_shear_modulus(given, stated)
    if not given:
        text = "neither the catalogue nor the file gives its properties. Fill in 'material' for its members."
        findings.add("unknown-material", stated.label, text)
        return None
    needed = ("E", "G", "unit_weight", "alpha") if warmed else ("E", "G", "unit_weight")
    if missing := [f"'{name}'" for name in needed if name not in given]:
        findings.incomplete(stated.label, f"the file gives no {', '.join(missing)}. Fill in what the analysis needs.")
    return CustomMaterial(kind=kind, **given)


def unit_weight(stated: StatedMaterial | None) -> float | None:
    """The weight per volume that the file states, or else that of the grade that it names."""
    if stated is None:
        return None
    if 0 < stated.properties.get("unit_weight", 0.0) < 1e20:
        return stated.properties["unit_weight"]
    grade = _grade(stated, Findings())
    return grade.unit_weight if grade else None


def _clash(grade: Material, given: dict[str, float], *, warmed: bool) -> str | None:
    """The first figure of the file that contradicts the grade. A greater `fu` does not: standards differ in it."""
    tabled = tabled_properties(grade)
    for name, value in given.items():
        if name in tabled and (warmed or name != "alpha"):
            excess = value / tabled[name] - 1
            if excess < -_TOLERANCE or (excess > _TOLERANCE and name != "fu"):
                return name
    return None


def _report_greater_fu(
    grade: Material, given: dict[str, float], stated: StatedMaterial, findings: Findings, units: Units
) -> None:
    tabled = tabled_properties(grade)
    if given.get("fu", 0.0) > tabled.get("fu", math.inf) * (1 + _TOLERANCE):
        one, other = (shown("fu", values["fu"], units) for values in (given, tabled))
        findings.assumed(stated.label, f"the file's fu is {one}. It is taken as {grade.id}, which has only {other}.")


def _completed(given: dict[str, float], tabled: dict[str, float]) -> dict[str, float]:
    """The file's figures, with the grade's where it has none. A weaker material does not get the grade's strengths."""
    weaker = any(given.get(name, math.inf) < tabled.get(name, 0.0) * (1 - _TOLERANCE) for name in _MAIN_STRENGTHS)
    completed = {name: value for name, value in tabled.items() if name in _CONSTANTS or not weaker} | given
    if completed.get("fu", math.inf) < completed.get("fy", 0.0):
        del completed["fy" if "fu" in given else "fu"]
    return completed


def _with_shear_modulus(given: dict[str, float], stated: StatedMaterial) -> dict[str, float]:
    if "E" in given and "G" not in given and stated.poisson and 0 < stated.poisson <= 0.5:
        return given | {"G": given["E"] / (2 * (1 + stated.poisson))}
    return given


def tabled_properties(material: Material) -> dict[str, float]:
    """By the field names of `CustomMaterial`, with the strengths of the thinnest plates."""
    thinnest = material.strengths[0] if material.strengths else None
    figures = [name for name in CustomMaterial.__struct_fields__ if name not in UNEXCHANGED]
    sources = {name: thinnest if name in ("fy", "fu") else material for name in figures}
    return {name: value for name, source in sources.items() if (value := getattr(source, name, None)) is not None}


def _given(stated: StatedMaterial, findings: Findings, units: Units) -> dict[str, float]:
    given = {}
    for name, value in stated.properties.items():
        usable = 1e-20 < value < 1e20
        finding = implausibility(name, value, units)
        if finding or (value and not usable):
            fate = "It is kept as written: check its unit." if usable else "It was not used."
            findings.implausible(stated.label, f"{finding or f'{name} is negative.'} {fate}")
        if usable:
            given[name] = value
    if given.get("fu", math.inf) < given.get("fy", 0):
        del given["fu"]
        findings.implausible(stated.label, "its tensile strength is below its yield strength, and was not used.")
    if stated.properties.get("unit_weight") == 0:
        given["unit_weight"] = 0.0
        findings.implausible(stated.label, "its density is 0, so its members weigh nothing.")
    return given


def _takes_further(grade: Material, given: dict[str, float], stated: StatedMaterial) -> bool:
    """Whether a further material changes nothing that the file says: it has no figures, or exactly the grade's."""
    if not given:
        return not any(map(steel_named, stated.names))
    tabled = tabled_properties(grade)
    same = all(math.isclose(value, tabled.get(name, 0)) for name, value in given.items())
    return same and {"E", "G", "unit_weight"} <= given.keys() and not given.keys().isdisjoint(("fu", "fm_k"))


def _grade(stated: StatedMaterial, findings: Findings) -> Material | None:
    # C30 is a timber, and in many programs a concrete.
    if re.search("concrete|beton|masonry|alumin", stated.category.casefold()):
        return None
    grade = look_up(stated.names, _basic_material, stated.label, findings)
    grade = grade or look_up(stated.names, find_material, stated.label, findings)
    if grade and grade.kind == "solid-timber" and not stated.properties.get("E") and not _is_timber(stated):
        findings.assumed(stated.label, "by its name alone it is taken as a timber, though it could be a concrete.")
    return grade if grade and grade.E else None


def _basic_material(name: str) -> Material | None:
    material = find_material(name)
    return None if material and material.further else material


def _is_timber(stated: StatedMaterial) -> bool:
    return bool(re.search("timber|wood|holz|338", " ".join([stated.category, *stated.names]).casefold()))
