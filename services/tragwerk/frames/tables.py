"""`/v1/frames/tables`: the analysis of a frame, answered as arrays."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from tragwerk.frames.analysis import FrameAnalysis
from tragwerk.frames.readings import Readings, station_positions
from tragwerk.frames.results import states_of
from tragwerk.frames.table_fields import (
    DisplacementTable,
    ExtremeArrays,
    ExtremesTable,
    ForceTable,
    FoundationTable,
    FrameTablesRequest,
    FrameTablesResponse,
    ReactionTable,
)
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.arrays import NumberArray, number_array
from tragwerk.wire.context import Context


def tabulate_frame(request: FrameTablesRequest, context: Context) -> FrameTablesResponse:
    analysis = FrameAnalysis(request, context)
    frame, results = analysis.frame, []
    blocks: dict[str, list[Floats]] = defaultdict(list)
    fields: dict[str, Any] = defaultdict(dict)
    for solved, readings in analysis.solved():
        results += solved.ids
        for part, values in _parts(analysis, readings, request.stations):
            blocks[part].append(values)
        for name, state in states_of(solved, readings).items():
            fields[name].update(dict.fromkeys(solved.ids, state))
    parts = {part: np.concatenate(some) for part, some in blocks.items()}

    def arrays(values: Floats) -> list[NumberArray]:
        """One for each component, which is the second axis."""
        return [number_array(component, request.encoding) for component in values.swapaxes(0, 1)]

    for part, table in (
        ("displacements", DisplacementTable),
        ("reactions", ReactionTable),
        ("foundation", FoundationTable),
    ):
        if part in parts:
            fields[part] = table(*arrays(parts[part]))
    if "forces" in parts:
        x = number_array(station_positions(frame, request.stations, context.units), request.encoding)
        fields["forces"] = ForceTable(x, *arrays(parts["forces"]))
    if "extremes" in parts:
        fields["extremes"] = ExtremesTable(*(ExtremeArrays(*arrays(each)) for each in parts["extremes"].swapaxes(0, 1)))
    if frame.ground_axes is not None:
        fields["founded_members"] = [frame.members.ids[member] for member in frame.founded]
    return FrameTablesResponse(
        units=context.units,
        warnings=context.warnings,
        results=results,
        nodes=frame.nodes.ids,
        supports=[frame.nodes.ids[node] for node in frame.supported],
        members=frame.members.ids,
        equilibrium_residual=number_array(parts["residual"], request.encoding),
        envelope=analysis.envelope(),
        **fields,
    )


def _parts(analysis: FrameAnalysis, readings: Readings, stations: int) -> Iterator[tuple[str, Floats]]:
    """The parts that are asked for, each as (results, components, …), with NaN where there is no value."""
    frame, output = analysis.frame, analysis.output
    yield "residual", readings.solution.equilibrium_residual
    if "displacements" in output:
        missing = readings.solution.indefinite.copy()
        missing[:, :3] = False
        missing[frame.is_absent(readings.solution.indefinite)] = True
        yield "displacements", np.where(missing, np.nan, readings.displacements).swapaxes(1, 2)
    if "reactions" in output:
        yield "reactions", readings.reactions.swapaxes(1, 2)
    if "members" in output:
        yield "forces", readings.forces_at(stations)
        if frame.ground_axes is not None:
            given = frame.ground_axes[frame.founded].T[..., None]
            yield "foundation", np.where(given, readings.ground_forces(stations), np.nan)
    if "extremes" in output:
        yield "extremes", readings.extremes
