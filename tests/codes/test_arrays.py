"""Many candidates and states at once give what each gives alone."""

import numpy as np
import pytest
from scipy.linalg import eigh

from tragwerk.catalogue import family_profiles, find_material, find_profile
from tragwerk.codes import PASSES_UP_TO, States
from tragwerk.codes.aisc360.standard import Aisc360
from tragwerk.codes.allowable_stress.standard import AllowableStress
from tragwerk.codes.elastic_buckling import torsional_force
from tragwerk.codes.en1993.standard import En1993
from tragwerk.codes.en1995.standard import En1995
from tragwerk.sections import SectionArrays, shapes
from tragwerk.sizing.demands import Demands, Rows
from tragwerk.sizing.design.choosing import choose

STANDARDS = [
    En1993(material=find_material("S355")),
    Aisc360(material=find_material("A500-C")),
    AllowableStress(material=find_material("flusseisen")),
    En1995(material=find_material("C24")),
]


def mixed_sections():
    profiles = [p for family in ("IPE", "UPN", "L", "HSS", "CHS", "RD", "SAWN") for p in family_profiles(family)[5::90]]
    return [*profiles, shapes.welded_i(0.3, 0.9, 0.008, 0.015), shapes.box(0.2, 0.4, 0.01, 0.012), shapes.circle(0.2)]


def random_columns(rng, count, names):
    sizes = {"N": 2e5, "Vy": 1e4, "Vz": 1e5, "My": 4e4, "Mz": 4e3}
    columns = {name: sizes[name] * rng.uniform(-1, 1, count) * rng.integers(0, 2, count) for name in names}
    lengths = ("buckling_y", "buckling_z", "unbraced_length")
    return columns | {name: rng.uniform(1, 6, count) * rng.integers(0, 2, count) for name in lengths}


@pytest.mark.parametrize("names", [["N"], ["N", "Vy", "Vz", "My", "Mz"]])
@pytest.mark.parametrize("standard", STANDARDS, ids=lambda standard: standard.title)
def test_a_table_of_states_and_candidates_equals_the_single_checks(standard, names):
    columns, sections = random_columns(np.random.default_rng(1), 5, names), mixed_sections()
    states = States(**{name: values[:, None] for name, values in columns.items()})
    singles = [States(**{name: float(values[row]) for name, values in columns.items()}) for row in range(5)]
    alone = [max(standard.assess(SectionArrays.of([s]), one).utilization()[0] for one in singles) for s in sections]
    assert standard.assess(SectionArrays.of(sections), states).utilization() == pytest.approx(alone)
    assert np.isfinite(alone).any()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("standard", STANDARDS[:3], ids=lambda standard: standard.title)
def test_choosing_from_a_few_states_finds_what_trying_all_finds(standard, seed):
    columns = random_columns(np.random.default_rng(seed), 120, ["N", "Vz", "My", "Mz"])
    rows = Rows(np.arange(120) // 30, np.arange(120) % 30, columns)
    sections = SectionArrays.of(sorted(family_profiles("RHS") + family_profiles("UB"), key=lambda p: p.mass))
    passing = standard.assess(sections, rows.states(np.arange(120))).utilization() <= PASSES_UP_TO
    verdict = choose(Demands(rows, rows, []), standard, sections, np.arange(4))
    assert (verdict.fits, verdict.chosen) == (True, passing.argmax())


@pytest.mark.parametrize("name", ["L100x100x8", "L100x50x8", "UPN200"])
def test_the_torsional_flexural_force_is_the_lowest_eigenvalue_in_the_sections_own_axes(name):
    s, E, G, length = find_profile(name), 210e9, 81e9, 1.2
    product = np.sqrt(max(s.Iy * s.Iz - s.Iu * s.Iv, 0)) if s.kind == "angle" else 0
    wave = E * (np.pi / length) ** 2
    stiffness = [[wave * s.Iz, -wave * product, 0], [-wave * product, wave * s.Iy, 0], [0, 0, G * s.It + wave * s.Iw]]
    # The shear centre lies at (-y0, -z0).
    geometry = [[1, 0, -s.z0], [0, 1, s.y0], [-s.z0, s.y0, (s.Iy + s.Iz) / s.A + s.y0**2 + s.z0**2]]
    forces = eigh(stiffness, geometry, eigvals_only=True)
    found = torsional_force(SectionArrays.of([s]), States(buckling_y=length, buckling_z=length), E, G)
    assert min(found["N_cr"][0], found["N_cr_v"][0]) == pytest.approx(forces[0], rel=0.01)
    assert np.abs(forces / found["N_cr"][0] - 1).min() < 0.01
