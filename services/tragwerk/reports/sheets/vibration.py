"""The reports of natural modes and of a footbridge's comfort."""

from collections.abc import Iterator, Sequence

from tragwerk.reports.numbers import number
from tragwerk.reports.sheets import beams
from tragwerk.reports.sheets.blocks import Block, Fact, Findings
from tragwerk.reports.sheets.tables import Column, Sheet
from tragwerk.vibration.request import BeamModesRequest, ComfortRequest, FrameModesRequest
from tragwerk.vibration.response import (
    BeamMode,
    BeamModesResponse,
    ComfortMode,
    ComfortResponse,
    FrameMode,
    FrameModesResponse,
)
from tragwerk.wire.dimensions import ACCELERATION, FREQUENCY, MASS, NUMBER, TIME

_SCALING = (
    "A mode is scaled so that its greatest translation is 1. Its modal mass is ∫ φ² dm, and its participation is its "
    "effective mass as a share of the whole."
)


def modes(
    request: FrameModesRequest | BeamModesRequest, response: FrameModesResponse | BeamModesResponse, sheet: Sheet
) -> Findings:
    found: Sequence[FrameMode | BeamMode] = response.modes
    table = sheet.table(
        "Natural modes",
        [
            Column("Mode"),
            Column("Frequency", FREQUENCY),
            Column("Period", TIME),
            Column("Modal mass", MASS),
            *(Column(f"Participation {axis}", NUMBER, optional=True) for axis in "XYZ"),
        ],
        list(enumerate(found, 1)),
        lambda entry: (
            str(entry[0]),
            entry[1].frequency,
            entry[1].period,
            entry[1].modal_mass,
            *(round(getattr(entry[1].participation, axis) or 0.0, 4) for axis in "XYZ"),
        ),
    )
    summary = [
        Fact("First frequency", sheet.show(found[0].frequency, FREQUENCY)),
        Fact("Whole mass", sheet.show(response.mass, MASS)),
    ]
    return Findings(method=[*_method(request), _SCALING], summary=summary, results=[table])


def comfort(request: ComfortRequest, response: ComfortResponse, sheet: Sheet) -> Findings:
    method = [
        "A stream of pedestrians by the harmonic method of the HIVOSS guideline. Each mode below 5 Hz resonates alone: "
        "a = P ψ n′ / S × width × ∫ |φ| ds × max |φ| / (2 ξ m), with P = 280 N vertically and 35 N laterally.",
        "The bridge is solved empty, and occupied by 70 kg a person. Joggers and lengthwise sway are not covered.",
        *_method(request),
    ]
    summary = [
        Fact("Comfort class", response.comfort_class),
        Fact("Vertical acceleration", sheet.show(response.acceleration.vertical, ACCELERATION)),
        Fact(
            "Lateral acceleration",
            "not checked" if (sway := response.acceleration.lateral) is None else sheet.show(sway, ACCELERATION),
        ),
        Fact(
            "Pedestrians",
            f"{number(response.pedestrians)}, who act as {number(response.equivalent_pedestrians)} in step",
        ),
    ]
    results = [
        _resonances(f"Modes below 5 Hz, {state}", getattr(response, state), sheet) for state in ("empty", "occupied")
    ]
    if not response.occupied:
        summary.append(Fact("Modes below 5 Hz", "none"))
    return Findings(method=method, summary=summary, results=results)


def _method(request: FrameModesRequest | BeamModesRequest | ComfortRequest) -> Iterator[str]:
    model = getattr(request, "model", None)
    sheared = getattr(model or request, "shear_deformation", False)
    yield f"Undamped free vibration of elastic bars without rotary inertia; {beams.theory(sheared)}."
    yield (
        f"The structure's own mass {'counts' if request.self_weight else 'does not count'}. Downward loads count as "
        "mass by their factors, which by default are 1 for permanent loads and 0 for the others."
    )
    if (stiffening := getattr(request, "stiffening", None)) is not None:
        yield f"The first-order normal forces of {stiffening} stiffen or soften the structure."


def _resonances(caption: str, found: list[ComfortMode], sheet: Sheet) -> Block | None:
    columns = [Column("Frequency", FREQUENCY), Column("Modal mass", MASS)]
    for direction in ("vertical", "lateral"):
        columns += [
            Column(f"ψ, {direction}", NUMBER, optional=direction == "lateral"),
            Column(f"a, {direction}", ACCELERATION, optional=direction == "lateral"),
        ]
    return sheet.table(
        caption,
        columns,
        found,
        lambda mode: (
            mode.frequency,
            mode.modal_mass,
            mode.psi.vertical,
            mode.acceleration.vertical,
            mode.psi.lateral,
            mode.acceleration.lateral,
        ),
    )
