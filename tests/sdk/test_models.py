import json
import pickle
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import msgspec
import numpy as np
import pytest

from tragwerk_sdk import InvalidRequestError, models
from tragwerk_sdk._decoding import decode
from tragwerk_sdk._encoding import encode

LATER_MODEL = {
    "units": {"length": "m", "force": "daN", "section": "mm", "stress": "MPa", "displacement": "mm"},
    "nodes": [{"id": 1, "x": 1.5}, {"id": "B", "x": 2.5, "mass": None}],
    "members": [{"id": 1, "start": 1, "end": "B", "section": {"type": "circle", "d": 20.5}, "camber": {"z": 0.1}}],
    "supports": [{"node": 1, "axes": {"x": [1.0, 0.0, 1.0]}}],
    "load_cases": [{"id": "G", "loads": [{"type": "node", "node": 1, "fz": -2.5}, {"type": "later", "value": 3}]}],
    "analysis": "modal",
    "damping-ratio": 0.02,
    "to_dict": 1,
}


def test_what_a_later_service_adds_to_a_model_is_sent_back_whole():
    model = decode(json.dumps(LATER_MODEL).encode(), models.FrameRequest)
    assert isinstance(model.members[0], models.Member)
    assert model.members[0].section == models.CircleSection(d=20.5)
    assert (model.members[0].camber, model.analysis) == ({"z": 0.1}, "modal")
    assert pickle.loads(pickle.dumps(model)) == model
    for copy in (model, msgspec.structs.replace(model), model.to_dict()):
        assert json.loads(encode(copy)) == LATER_MODEL


@pytest.mark.parametrize(
    ("answer", "cause"), [({"status": "ok"}, "version is missing"), ({"status": 1}, "status holds")]
)
def test_a_known_field_must_be_there_and_have_its_type(answer, cause):
    with pytest.raises(msgspec.ValidationError, match=cause):
        decode(json.dumps({**answer, "later": 1}).encode(), models.Health)


def test_a_misspelt_field_is_never_dropped_from_a_model():
    with pytest.raises(msgspec.ValidationError, match="unknown field `Z`"):
        models.Node.from_dict({"id": 1, "Z": 3})


def test_numbers_and_containers_of_other_libraries_are_sent_as_json():
    request = {
        "scalars": [np.float64(4.2), np.float32(0.5), np.longdouble(2), np.int64(3), np.bool_(True), np.str_("IPE")],
        "exact": (Decimal("1.5"), Fraction(1, 4)),
        "arrays": [np.eye(2), range(2)],
        "keyed": MappingProxyType({np.int64(1): models.Node(id=np.int32(7), x=np.float64(1))}),
    }
    assert json.loads(encode(request)) == {
        "scalars": [4.2, 0.5, 2, 3, True, "IPE"],
        "exact": [1.5, 0.25],
        "arrays": [[[1, 0], [0, 1]], [0, 1]],
        "keyed": {"1": {"id": 7, "x": 1}},
    }


@pytest.mark.parametrize("number", [float("nan"), float("-inf"), np.float32("nan")])
def test_a_number_that_is_not_finite_is_refused_and_not_sent_as_null(number):
    load = models.MemberLineLoad(member=1, direction="Z", value=1, end=number)
    with pytest.raises(InvalidRequestError) as caught:
        encode({"loads": [load], "a/b": np.array([0, number]), "fine": None})
    assert caught.value.pointers == ["/loads/0/end", "/a~1b/1"]


def test_an_object_that_json_cannot_hold_is_named():
    with pytest.raises(InvalidRequestError, match="A complex cannot be sent as JSON"):
        encode({"length": 1j})
