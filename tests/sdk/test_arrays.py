import copy
import gc
import json
import pickle

import msgspec
import numpy as np
import pytest

from tests.sdk.test_tables import CANTILEVER, client
from tragwerk_sdk import models
from tragwerk_sdk._decoding import decode

MOMENTS = [[[-40, -20, 0]], [[-20, -10, 0]]]
"""−F (l − x) for each case, member and station."""


@pytest.fixture(params=["base64", "numbers"])
def answer(request):
    stray = {"nodes": [*CANTILEVER["nodes"], {"id": 3, "z": 5}]}
    return client.frames.tables(CANTILEVER | stray | {"encoding": request.param})


def test_an_array_is_taken_by_numpy_and_gives_lists_without_it(answer):
    assert np.asarray(answer.forces.My) == pytest.approx(np.array(MOMENTS), abs=1e-9)
    assert answer.forces.My.tolist() == np.asarray(answer.forces.My).tolist()
    assert answer.displacements.ux.tolist() == [[0, 0, None]] * 2
    assert np.isnan(answer.displacements.ux).tolist() == [[False, False, True]] * 2


def test_a_part_is_a_data_frame_with_the_answers_ids(answer):
    forces = answer.forces.to_pandas()
    assert forces.index.names == ["case", "member", "station"]
    assert forces.loc[("Q", "0", 1), ["x", "My"]].tolist() == pytest.approx([2, -10])
    assert answer.reactions.to_pandas().loc[("G", "1"), "fz"] == pytest.approx(10)
    assert answer.extremes.to_pandas()["My_min"].tolist() == pytest.approx([-40, -20])
    assert answer.extremes.My.to_pandas().loc[("Q", "0"), "min"] == pytest.approx(-20)
    for name in ("forces", "reactions", "extremes"):
        assert answer.table(name) == getattr(answer, name).to_pandas().reset_index().to_dict("records")
    with pytest.raises(ValueError, match="It has: displacements, reactions, forces, extremes"):
        answer.table("foundation")


def test_the_views_outlive_copying_and_a_later_services_fields(answer):
    later = answer.to_dict()
    later["forces"]["My"]["note"] = later["forces"]["warping"] = later["more"] = 1
    kind = models.FrameTablesResponse
    copies = pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer), kind.from_dict(answer.to_dict())
    for other in (*copies, decode(json.dumps(later).encode(), kind)):
        assert other.table("forces") == answer.table("forces")


def test_the_request_of_an_analysis_serves():
    assert client.frames.tables(models.FrameRequest.from_dict(CANTILEVER)).results == ["G", "Q"]


def test_bytes_that_do_not_fill_the_shape_are_never_read():
    with pytest.raises(ValueError, match="do not fill"):
        np.asarray(models.NumberArray(shape=[2, 3], bytes=bytes(40)))


@pytest.mark.parametrize("enabled", [True, False])
def test_decoding_a_large_answer_runs_no_collection_and_leaves_the_collector_as_it_was(enabled):
    body, runs = json.dumps([[1.5]] * 50_000).encode(), []
    gc.callbacks.append(lambda phase, _: phase == "start" and runs.append(phase))
    try:
        (gc.enable if enabled else gc.disable)()
        decode(body, list[list[float]])
        assert len(runs) <= 2
        with pytest.raises(msgspec.DecodeError):
            decode(body[:-1], list[list[float]])
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
        gc.callbacks.pop()
