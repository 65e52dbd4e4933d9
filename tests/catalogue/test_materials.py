import numpy as np
import pytest

from tragwerk.catalogue import all_materials, find_material, find_profile, self_weight, self_weights
from tragwerk.sections import SectionArrays
from tragwerk.wire.errors import Refusal
from tragwerk.wire.resolving import resolve_material, weight_per_length
from tragwerk.wire.sections import CustomMaterial

KGF_PER_CM2 = 98066.5


def test_steel_weakens_with_thickness_and_is_unknown_past_its_table():
    steel = find_material("S355")
    thickness = [0.016, 0.04, 0.0401, 0.08, 0.1, 0.2, np.nan]
    assert steel.fy(thickness) / 1e6 == pytest.approx([355, 355, 335, 335, np.nan, np.nan, np.nan], nan_ok=True)
    assert steel.fy(thickness, "EN10025") / 1e6 == pytest.approx([355, 345, 335, 325, 315, np.nan, np.nan], nan_ok=True)
    assert steel.fu(0.05) == 470e6


def test_strengths_that_hold_for_any_thickness_need_none():
    assert find_material("A992").fy(np.nan, "EN10025") == pytest.approx(344.7378647e6)
    custom = resolve_material(CustomMaterial(fy=3e8), "")
    assert custom.fy([0.5]) == [3e8]
    assert np.isnan([custom.fu(0.01), find_material("C24").fy(0.01)]).all()


def test_historic_limits_are_those_of_berlin():
    mild, wrought, cast, timber = map(find_material, ("flusseisen", "schweisseisen", "gusseisen", "holz"))
    limits = [mild.allowable_bending(9), mild.allowable_shear, wrought.allowable_shear, cast.allowable_bending()]
    limits += [cast.allowable_compression, timber.allowable_bending(6), timber.allowable_bending(6.01)]
    assert np.array(limits) / KGF_PER_CM2 == pytest.approx([875, 700, 600, 250, 500, 80, 60])
    assert timber.allowable_shear is None


def test_a_timber_class_is_named_for_its_bending_strength():
    timbers = [m for m in all_materials().values() if m.timber_kind]
    assert (len(all_materials()), len(timbers)) == (67, 33)
    for timber in timbers:
        assert timber.fm_k == int(timber.id.strip("CDGLh")) * 1e6
        assert pytest.approx(0.67 if timber.kind == "solid-timber" else 0.84, abs=0.01) == timber.E05 / timber.E


@pytest.mark.parametrize(
    ("profile", "material", "weight"),
    [
        ("IPE300", None, 42.2 * 9.80665),
        ("IPE300", "S235", 42.2 * 9.80665),
        ("IPE300", CustomMaterial(E=2e11), 42.2 * 9.80665),
        ("IPE300", CustomMaterial(unit_weight=78500), 53.81e-4 * 78500),
        ("IPE300", CustomMaterial(unit_weight=0), 0),
        ("SAWN100x200", "C24", 0.02 * 420 * 9.80665),
    ],
)
def test_a_profile_weighs_what_its_table_says_unless_the_material_says_otherwise(profile, material, weight):
    section, material = find_profile(profile), material and resolve_material(material, "")
    assert self_weight(section, material) == pytest.approx(weight)
    assert self_weights(SectionArrays.of([section]), material) == pytest.approx([weight])


def test_a_weight_that_cannot_be_known_is_refused():
    with pytest.raises(Refusal, match="unit_weight") as caught:
        weight_per_length(find_profile("SAWN100x200"), None)
    assert caught.value.faults[0].pointer == "/material"
