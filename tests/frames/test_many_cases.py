"""Many load cases of a large model pass between nodes and members by a sparse matrix."""

import pytest

from tests.frames.models import assert_same, jointed_frame, random_frame, result, table
from tragwerk.mechanics.assembly import Assembly


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("model", [random_frame, jointed_frame])
def test_the_sparse_matrix_gives_the_answer_of_the_members_own(model, dimensions, analysis, monkeypatch):
    request = model(5, dimensions) | {"analysis": analysis, "output": ["displacements", "reactions", "members"]}
    expected = result(request)
    monkeypatch.setattr(Assembly, "_is_worth_sparse", lambda *_: True)
    found = result(request)
    for part, fields in (("displacements", ["ux", "uz"]), ("reactions", None), ("members", ["N", "Vz", "My", "Mz"])):
        assert_same(table(found[part], fields), table(expected[part], fields), 1e-7)
