"""The links of a frames request, as the engine's."""

from dataclasses import replace

import numpy as np

from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.links import has_redundant_supports
from tragwerk.mechanics.model import UZ, BarModel, TiedNodes
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.ids import IdIndex

_LEVEL = 1e-6
"""The share of its width by which a diaphragm's nodes may differ in height."""


def with_links(model: BarModel, request: FrameRequest, nodes: IdIndex) -> BarModel:
    """The model with the request's links, which are checked against its nodes and supports."""
    IdIndex((link.id for link in request.links), "/links", "link")
    owners: dict[int, int] = {}
    links = []
    for index, given in enumerate(request.links):
        pointer, tied = f"/links/{index}", []
        for place, name in enumerate(given.nodes):
            tied.append(nodes.find(name, f"{pointer}/nodes/{place}"))
            if tied[-1] in owners:
                message = f"The node {quoted(name)} is in /links/{owners[tied[-1]]} already. A node can be tied once."
                raise invalid(f"{pointer}/nodes/{place}", message)
            owners[tied[-1]] = index
        link = TiedNodes(np.array(tied), given.type == "diaphragm")
        if link.is_diaphragm:
            _check_diaphragm(model, link, nodes, pointer)
        if has_redundant_supports(model, link):
            message = (
                f"The supports hold the link {quoted(given.id)} more than once in one sense. It does not strain, so "
                "nothing decides how they share the load. Free one of them, or give it a spring."
            )
            raise invalid(pointer, message)
        links.append(link)
    return replace(model, links=tuple(links))


def _check_diaphragm(model: BarModel, link: TiedNodes, nodes: IdIndex, pointer: str) -> None:
    points = model.coordinates[link.nodes]
    off_level = np.abs(points[:, UZ] - np.median(points[:, UZ])) > _LEVEL * np.ptp(points, axis=0).max()
    for place in np.flatnonzero(off_level)[:1].tolist():
        message = f"A diaphragm is level, but {quoted(nodes.ids[link.nodes[place]])} is not at the others' height."
        raise invalid(f"{pointer}/nodes/{place}", message)
    if model.support_axes is not None:
        for place in np.flatnonzero(np.abs(model.support_axes[link.nodes, UZ, UZ]) < 1 - 1e-12)[:1].tolist():
            message = "A node of a diaphragm cannot have a support whose axis z is not vertical."
            raise Refusal("not-covered", message, f"{pointer}/nodes/{place}")
