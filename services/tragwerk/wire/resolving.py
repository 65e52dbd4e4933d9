"""From the sections and materials of a request, already in SI, to those of the catalogue."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

from msgspec import structs

from tragwerk.catalogue import (
    Family,
    Material,
    StrengthStep,
    all_families,
    all_materials,
    family_arrays,
    find_family,
    find_material,
    find_profile,
    self_weight,
    similar_profiles,
)
from tragwerk.sections import CrossSection, SectionArrays, built_up, shapes
from tragwerk.wire.errors import did_you_mean, invalid, quoted
from tragwerk.wire.sections import (
    BoxSection,
    BuiltUpSection,
    CircleSection,
    MaterialSpec,
    PolygonSection,
    PropertiesSection,
    RectangleSection,
    SectionCut,
    SectionPart,
    SectionSpec,
    TeeSection,
    TubeSection,
    WeldedISection,
)


def resolve_section(spec: SectionSpec, pointer: str) -> CrossSection:
    match spec:
        case str():
            return _profile(spec, pointer)
        case PropertiesSection():
            return _by_properties(spec, pointer)
        case RectangleSection():
            return shapes.rectangle(spec.b, spec.h)
        case CircleSection():
            return shapes.circle(spec.d)
        case TubeSection():
            _leave_room(2 * spec.t, spec.d, f"{pointer}/t", "The wall must be thinner than half the diameter 'd'.")
            return shapes.tube(spec.d, spec.t)
        case BoxSection():
            tf, field = (spec.t, "t") if spec.tf is None else (spec.tf, "tf")
            _leave_room(2 * spec.t, spec.b, f"{pointer}/t", "The wall must be thinner than half the width 'b'.")
            _leave_room(2 * tf, spec.h, f"{pointer}/{field}", "The wall must be thinner than half the height 'h'.")
            return shapes.box(spec.b, spec.h, spec.t, tf)
        case WeldedISection():
            _leave_room(spec.tw, spec.b, f"{pointer}/tw", "The web must be thinner than the flange width 'b'.")
            _leave_room(2 * spec.tf, spec.h, f"{pointer}/tf", "A flange must be thinner than half the height 'h'.")
            return shapes.welded_i(spec.b, spec.h, spec.tw, spec.tf)
        case TeeSection():
            _leave_room(spec.tw, spec.b, f"{pointer}/tw", "The stem must be thinner than the flange width 'b'.")
            _leave_room(spec.tf, spec.h, f"{pointer}/tf", "The flange must be thinner than the height 'h'.")
            return replace(shapes.tee(spec.b, spec.h, spec.tw, spec.tf), stocky=spec.stocky)
        case PolygonSection() | BuiltUpSection():
            try:
                return _free_form(spec, pointer)
            except built_up.ImpossibleSection as error:
                raise invalid(pointer + error.field, str(error)) from None


def key_of(spec: SectionSpec | MaterialSpec | None) -> Hashable:
    """A key that equal sections or materials share, so that each is resolved once."""
    if spec is None or isinstance(spec, str):
        return spec
    return type(spec), repr(spec) if isinstance(spec, PolygonSection | BuiltUpSection) else structs.astuple(spec)


def resolve_material(spec: MaterialSpec, pointer: str) -> Material:
    if isinstance(spec, str):
        material = find_material(spec)
        if material is None:
            raise invalid(pointer, unknown_material(spec))
        return material
    if spec.fy is not None and spec.fu is not None and spec.fu < spec.fy:
        raise invalid(f"{pointer}/fu", "The tensile strength cannot be less than the yield strength 'fy'.")
    if spec.kind and (spec.fy or spec.fu):
        raise invalid(f"{pointer}/kind", "This makes it a timber, which has no 'fy' or 'fu'.")
    given = structs.asdict(spec)
    fy, fu = given.pop("fy"), given.pop("fu")
    for name in ("allowable_tension", "allowable_compression"):
        given[name] = given[name] or spec.allowable_stress
    return Material(
        id="custom",
        kind="custom",
        stated_timber=given.pop("kind"),
        strengths=(StrengthStep(math.inf, fy, fu),) if fy or fu else (),
        **given,
    )


def resolve_families(names: Sequence[str], pointer: str) -> SectionArrays:
    """The profiles of the families listed at `pointer`, family by family. One that is named twice counts once."""
    if not names:
        raise invalid(pointer, "Name at least one family.")
    ids = dict.fromkeys(named_family(name, f"{pointer}/{index}").id for index, name in enumerate(names))
    return SectionArrays.join([family_arrays(family) for family in ids])


def named_family(name: str, pointer: str) -> Family:
    family = find_family(name)
    if family is None:
        hint = did_you_mean(name, all_families()) or f" The families are {', '.join(all_families())}."
        raise invalid(pointer, f"The catalogue has no family {quoted(name)}.{hint}")
    return family


def resolve_pressure(spec: float | str, pointer: str) -> float:
    """An allowable pressure, given as a figure or as the name of a bearing material."""
    if not isinstance(spec, str):
        return spec
    material = find_material(spec)
    if material is None or material.allowable_pressure is None:
        names = [name for name, material in all_materials().items() if material.kind == "bearing"]
        hint = did_you_mean(spec, names) or f" Give a figure, or one of {', '.join(names)}."
        raise invalid(pointer, f"The catalogue has no bearing material {quoted(spec)}.{hint}")
    return material.allowable_pressure


def required(value: float | None, pointer: str, name: str, purpose: str) -> float:
    """The property `name` of the section or material at `pointer`. `purpose` is a noun, such as "the deflection"."""
    if value is None:
        raise invalid(pointer, f"'{name}' is needed for {purpose}, and is not known here. Give it as a property.")
    return value


def weight_per_length(
    section: CrossSection,
    material: Material | None,
    section_pointer: str = "/section",
    material_pointer: str = "/material",
) -> float:
    """The self-weight in N/m, by the rule of `catalogue.self_weight`."""
    weight = self_weight(section, material)
    if weight is None:
        required(section.A, section_pointer, "A", "the self-weight")
    return required(weight, material_pointer, "unit_weight", "the self-weight")


def unknown_profile(name: str) -> str:
    similar = " or ".join(quoted(profile.id) for profile in similar_profiles(name))
    hint = f"Did you mean {similar}?" if similar else f"The families are {', '.join(all_families())}."
    return f"The catalogue has no profile {quoted(name)}. {hint}"


def unknown_material(name: str) -> str:
    hint = did_you_mean(name, all_materials()) or " GET /v1/materials lists those that it has."
    return f"The catalogue has no material {quoted(name)}.{hint}"


def _profile(name: str, pointer: str) -> CrossSection:
    profile = find_profile(name)
    if profile is None:
        raise invalid(pointer, unknown_profile(name))
    return profile


def _free_form(spec: PolygonSection | BuiltUpSection, pointer: str) -> CrossSection:
    if isinstance(spec, PolygonSection):
        return built_up.polygon(spec.y, spec.z, spec.It, stocky=spec.stocky)
    parts = [_part(part, f"{pointer}/parts/{index}") for index, part in enumerate(spec.parts)]
    holes, cuts = ([_rectangle(cut) for cut in some] for some in (spec.holes, spec.cuts))
    given = {"It": spec.It, "connector_spacing": spec.connector_spacing}
    return built_up.built_up(parts, holes, cuts, **given, stocky=spec.stocky)


def _part(spec: SectionPart, pointer: str) -> built_up.Part:
    section = resolve_section(spec.section, f"{pointer}/section")
    if section.stocky:
        raise invalid(f"{pointer}/section/stocky", "Say this of the whole built-up section, not of a part.")
    turns = spec.roll if spec.roll % 90 else spec.roll // 90
    return built_up.Part(section, spec.y, spec.z, turns, spec.mirror, spec.loss)


def _rectangle(spec: SectionCut) -> built_up.Part:
    return built_up.Part(shapes.rectangle(spec.b, spec.h), spec.y, spec.z, mirror=spec.mirror)


def _by_properties(spec: PropertiesSection, pointer: str) -> CrossSection:
    Iv, Iu = sorted((spec.Iy, spec.Iz)) if spec.Iy and spec.Iz else (None, None)
    if spec.Iyz:
        Iy, Iz = (required(getattr(spec, name), pointer, name, "a product of inertia") for name in ("Iy", "Iz"))
        _leave_room(abs(spec.Iyz), math.sqrt(Iy) * math.sqrt(Iz), f"{pointer}/Iyz", "No section has Iyz² ≥ Iy Iz.")
        Iu = (Iy + Iz) / 2 + math.hypot((Iy - Iz) / 2, spec.Iyz)
        Iv = (Iy * Iz - spec.Iyz * spec.Iyz) / Iu
    return CrossSection(id="custom", kind="properties", Iu=Iu, Iv=Iv, **structs.asdict(spec))


def _leave_room(part: float, whole: float, pointer: str, message: str) -> None:
    if part >= whole * (1 - 1e-9):
        raise invalid(pointer, message)
