"""The refusal of a model's fields by a route that cannot honour them. No route may pass over one."""

from collections.abc import Collection, Iterator

from tragwerk.frames.request import FrameRequest
from tragwerk.wire.errors import Refusal

_OF_MEMBERS = ("offset_start", "offset_end", "spring_start", "spring_end", "section_end", "foundation")


def refuse_fields(request: FrameRequest, fields: Collection[str], who: str, pointer: str = "") -> None:
    """Refuse the model at `pointer` as `not-covered` if it uses one of the `fields`.

    They are fields of members, `one_way` of supports, `links`, or types of load. `who` begins the message.
    """
    for field, place in _uses(request, fields):
        raise Refusal("not-covered", f"{who} does not cover '{field}'. /v1/frames/analyze does.", pointer + place)


def _uses(request: FrameRequest, fields: Collection[str]) -> Iterator[tuple[str, str]]:
    for field in (field for field in _OF_MEMBERS if field in fields):
        yield from ((field, f"/members/{i}/{field}") for i, m in enumerate(request.members) if getattr(m, field))
    if "one_way" in fields:
        yield from (("one_way", f"/supports/{i}/one_way") for i, s in enumerate(request.supports) if s.one_way)
    if "links" in fields and request.links:
        yield "links", "/links/0"
    for case, given in enumerate(request.load_cases):
        for index, load in enumerate(given.loads):
            if (kind := load.__struct_config__.tag) in fields:
                yield str(kind), f"/load_cases/{case}/loads/{index}"
