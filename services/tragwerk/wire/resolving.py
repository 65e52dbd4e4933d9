"""From the sections and materials of a request, already in SI, to those of the catalogue."""

import math
from collections.abc import Sequence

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
from tragwerk.sections import CrossSection, SectionArrays, shapes
from tragwerk.wire.errors import did_you_mean, invalid, quoted
from tragwerk.wire.sections import (
    BoxSection,
    CircleSection,
    MaterialSpec,
    PropertiesSection,
    RectangleSection,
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
            return _by_properties(spec)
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
            return shapes.tee(spec.b, spec.h, spec.tw, spec.tf)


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
    return Material(
        id="custom",
        kind="custom",
        stated_timber=given.pop("kind"),
        strengths=(StrengthStep(math.inf, fy, fu),) if fy or fu else (),
        allowable_tension=spec.allowable_stress,
        allowable_compression=spec.allowable_stress,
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


def _by_properties(spec: PropertiesSection) -> CrossSection:
    Iv, Iu = sorted((spec.Iy, spec.Iz)) if spec.Iy and spec.Iz else (None, None)
    return CrossSection(id="custom", kind="properties", Iu=Iu, Iv=Iv, **structs.asdict(spec))


def _leave_room(part: float, whole: float, pointer: str, message: str) -> None:
    if part >= whole * (1 - 1e-9):
        raise invalid(pointer, message)
