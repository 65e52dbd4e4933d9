"""The table of how each calculation is shown: what writes its report, and what draws it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic

from tragwerk.reports.drawings import Figure
from tragwerk.reports.drawings.beams import beam_figures
from tragwerk.reports.drawings.bridges import influence_figures, moving_load_figures
from tragwerk.reports.drawings.design import design_figures
from tragwerk.reports.drawings.exchange import run_figures
from tragwerk.reports.drawings.fatigue import fatigue_figures
from tragwerk.reports.drawings.frames import frame_figures
from tragwerk.reports.drawings.imports import import_figures
from tragwerk.reports.drawings.rating import rating_figures
from tragwerk.reports.drawings.sections import check_figures, properties_figures
from tragwerk.reports.drawings.selection import brief_selection_figures, selection_figures
from tragwerk.reports.drawings.suspension import suspension_figures
from tragwerk.reports.drawings.trusses import queen_post_figures, truss_figures, vierendeel_figures
from tragwerk.reports.drawings.vibration import beam_mode_figures, comfort_figures, frame_mode_figures
from tragwerk.reports.sheets import (
    beams,
    bridges,
    design,
    details,
    exchange,
    fatigue,
    frames,
    imports,
    rating,
    selection,
    sizing,
    suspension,
    trusses,
    vibration,
)
from tragwerk.reports.sheets.blocks import Findings
from tragwerk.reports.sheets.tables import Sheet
from tragwerk.wire.context import Context
from tragwerk.wire.routes import RequestT, ResponseT


@dataclass(frozen=True)
class Presentation(Generic[RequestT, ResponseT]):
    """The functions take the request and the response in the user's units."""

    write: Callable[[RequestT, ResponseT, Sheet], Findings] | None = None
    """Without one, the report lists the response field by field."""
    draw: Callable[[RequestT, ResponseT, Context], list[Figure]] | None = None
    draw_briefly: Callable[[RequestT, ResponseT, Context], list[Figure]] | None = None
    """The figures of a brief report, where they are others."""


PRESENTATIONS: dict[str, Presentation[Any, Any]] = {
    "beams.analyze": Presentation(beams.analysis, beam_figures),
    "sections.check": Presentation(sizing.check, check_figures),
    "sections.select": Presentation(selection.selection, selection_figures, brief_selection_figures),
    "sections.properties": Presentation(sizing.properties, properties_figures),
    "frames.analyze": Presentation(frames.analysis, frame_figures),
    "frames.design": Presentation(design.design, design_figures),
    "trusses.analyze": Presentation(trusses.truss, truss_figures),
    "trusses.queen_post": Presentation(trusses.queen_post, queen_post_figures),
    "trusses.vierendeel": Presentation(trusses.vierendeel, vierendeel_figures),
    "bridges.influence_lines": Presentation(bridges.influence_lines, influence_figures),
    "bridges.moving_loads": Presentation(bridges.moving_loads, moving_load_figures),
    "bridges.rating": Presentation(rating.rating, rating_figures),
    "bridges.fatigue": Presentation(fatigue.fatigue, fatigue_figures),
    "bridges.suspension": Presentation(suspension.bridge, suspension_figures),
    "frames.modes": Presentation(vibration.modes, frame_mode_figures),
    "beams.modes": Presentation(vibration.modes, beam_mode_figures),
    "bridges.comfort": Presentation(vibration.comfort, comfort_figures),
    "loads.take_off": Presentation(details.take_off),
    "details.bearing_plate": Presentation(details.bearing_plate),
    "details.cantilever_anchorage": Presentation(details.anchorage),
    "details.vault_tie": Presentation(details.vault_tie),
    "details.corrugated_sheet": Presentation(details.corrugated_sheet),
    "details.rivets": Presentation(details.rivets),
    "details.beam_check": Presentation(details.beam_check),
    "exchange.run": Presentation(exchange.run, run_figures),
    **{f"imports.{kind}": Presentation(imports.reading, import_figures) for kind in ("ifc", "saf", "dxf")},
}
"""By the route's name. A calculation needs no row."""
