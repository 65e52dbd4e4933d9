"""What a package asks for."""

from typing import Annotated, Any

from msgspec import Meta, field

from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.loads import Load

Line = Annotated[str, Meta(max_length=200)]


class Project(Input, kw_only=True):
    """What the cover of the report says."""

    title: Line = ""
    """The project's name."""
    number: Line = ""
    """The project's number."""
    author: Line = ""
    """The person who prepared the calculation."""
    date: Line = ""
    """The date, as it is to be printed. The service adds none of its own."""


class PackageItem(Input, kw_only=True):
    """One calculation of a package."""

    id: Id
    """The item's mark, by which others refer to it."""
    path: Line
    """The calculation's route, such as `/v1/sections/select`."""
    request: dict[str, Any]
    """The request to that route. A load of a beam may be `{"type": "reaction", "of": "B1", "support": 0, "at": 2.5}`,
    and one of a column `{"of": "B1", "support": 1}`: a reaction of another selection, by action."""
    note: Annotated[str, Meta(max_length=2000)] = ""
    """A remark that the report prints with the item."""


class PackageRequest(Request, kw_only=True):
    """Calculations that belong together. Its `units` are those of the items that state none."""

    project: Project = field(default_factory=Project)
    """The particulars for the report's cover."""
    items: Annotated[list[PackageItem], NOT_EMPTY]
    """The calculations, in the order in which the report prints them. One may carry any other."""


class CarriedReaction(Load, kw_only=True, tag="reaction"):
    """A load on a column that is the reaction of another item."""

    of: Id
    """The item that is carried."""
    support: Annotated[int, Meta(ge=0)] = 0
    """Its support, from 0 in order of position."""


class CarriedOnBeam(CarriedReaction, kw_only=True, tag="reaction"):
    """A point load on a beam that is the reaction of another item."""

    at: float
    """The distance from the left end, in the carrying item's units."""
