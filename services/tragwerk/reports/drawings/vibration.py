"""Natural modes of frames, beams and footbridges."""

from collections.abc import Iterator

from tragwerk.beams.request import Beam
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.vibration import NaturalModes
from tragwerk.reports.drawings.beams import beam_axis, dimension_beam, draw_beam
from tragwerk.reports.drawings.canvas import Canvas, arrange
from tragwerk.reports.drawings.deck_loads import draw_loads
from tragwerk.reports.drawings.frame_states import mode_along_members
from tragwerk.reports.drawings.frames import LARGE, draw_mode, nodal_shape
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.skeleton import MOST_MEMBERS, Skeleton
from tragwerk.reports.drawings.strips import diagram
from tragwerk.reports.drawings.system import system_panel
from tragwerk.reports.numbers import quantity
from tragwerk.vibration.beams import beam_shapes
from tragwerk.vibration.comfort import modes_in_reach, read_footbridge
from tragwerk.vibration.frames import read_model
from tragwerk.vibration.request import BeamModesRequest, ComfortRequest, FrameModesRequest
from tragwerk.vibration.response import BeamModeShape, BeamModesResponse, ComfortResponse, FrameModesResponse
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import from_si, to_si
from tragwerk.wire.units import Units

_MOST_MODES, _MOST_OF_A_LARGE_MODEL = 6, 2


def frame_mode_figures(request: FrameModesRequest, response: FrameModesResponse, context: Context) -> list[Figure]:
    skeleton, members = Skeleton(request.model, width=None), len(request.model.members)
    figures = arrange("System", [system_panel(skeleton, response.units, sections=True)])
    if members > MOST_MEMBERS:
        return figures
    if members <= LARGE:
        given = to_si(request, context.units)
        panels = list(_frame_panels(skeleton, read_model(given, given.model, context).modes(request.modes)))
    else:
        panels = []
        for index, mode in enumerate(response.modes[:_MOST_OF_A_LARGE_MODEL]):
            panels.append(skeleton.canvas(f"{_heading(index, mode.frequency)}, straight between the nodes"))
            draw_mode(panels[-1], skeleton, nodal_shape(skeleton, mode.shape))
    return figures + arrange(_title(len(panels), len(response.modes)), panels)


def beam_mode_figures(request: BeamModesRequest, response: BeamModesResponse, context: Context) -> list[Figure]:
    return _beam_figures(request.beam, [(mode.frequency, mode.shape) for mode in response.modes], response.units)


def comfort_figures(request: ComfortRequest, response: ComfortResponse, context: Context) -> list[Figure]:
    """The lowest modes of the empty bridge, which the answer does not hold."""
    model: FrameRequest | None = request.model
    if model is not None and len(model.members) > MOST_MEMBERS:
        return []
    modes = modes_in_reach(read_footbridge(to_si(request, context.units), context)[0], context)
    if request.beam is not None:
        shapes = (from_si(shape, context.units) for shape in beam_shapes(modes))
        return _beam_figures(request.beam, list(zip(modes.frequencies.tolist(), shapes, strict=True)), response.units)
    assert model is not None
    skeleton = Skeleton(model, width=None)
    panels = [system_panel(skeleton, response.units, sections=True), *_frame_panels(skeleton, modes)]
    return arrange("System, and the lowest modes of the empty bridge", panels)


def _frame_panels(skeleton: Skeleton, modes: NaturalModes) -> Iterator[Canvas]:
    most = _MOST_MODES if len(skeleton.ends) <= LARGE else _MOST_OF_A_LARGE_MODEL
    for index, frequency in enumerate(modes.frequencies[:most].tolist()):
        canvas = skeleton.canvas(_heading(index, frequency))
        draw_mode(canvas, skeleton, mode_along_members(modes.shapes, index))
        yield canvas


def _beam_figures(beam: Beam, modes: list[tuple[float, BeamModeShape]], units: Units) -> list[Figure]:
    axis, canvas = beam_axis(beam), Canvas("System, and the loads of which a share is mass")
    draw_loads(canvas, axis, beam.loads, (0.0, beam.length), units)
    draw_beam(canvas, axis, beam, units)
    dimension_beam(canvas, axis, beam, units)
    panels = [
        diagram(_heading(index, frequency), axis, shape.x, shape.deflection, down=True, exact=[], filled=False)
        for index, (frequency, shape) in enumerate(modes[:_MOST_MODES])
    ]
    return arrange(_title(len(panels), len(modes)), [canvas, *panels])


def _heading(index: int, frequency: float) -> str:
    return f"Mode {index + 1}, {quantity(frequency, 'Hz')}"


def _title(shown: int, total: int) -> str:
    return "Natural modes" + (f" ({shown} of {total} drawn)" if shown < total else "")
