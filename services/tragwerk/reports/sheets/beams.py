"""The report of a beam."""

from collections.abc import Iterator
from typing import Any

from tragwerk.beams.request import BeamRequest
from tragwerk.beams.response import BeamResponse, BeamSpan
from tragwerk.reports.sheets.blocks import Block, Fact, Findings
from tragwerk.reports.sheets.tables import AT, Column, Sheet, magnitude
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, MOMENT
from tragwerk.wire.extremes import Extremes

SIGNS = (
    "Loads and deflections are positive downward, reactions upward and moments sagging; shear is dM/dx. Positions "
    "count from the left end, and a distributed load without a start or end runs to the beam's end."
)
UNFACTORED = "Loads are summed as given, without factors. No strength or stability is checked."


def analysis(request: BeamRequest, response: BeamResponse, sheet: Sheet) -> Findings:
    method = [
        f"Linear elastic, first-order analysis of a straight beam of one section; {theory(request.shear_deformation)}.",
        f"{UNFACTORED} The beam's own weight is {'added' if request.self_weight else 'not added'}.",
        "Supports hold the beam down as well as up. Extremes are exact, not the largest of a sample.",
        SIGNS,
    ]
    if response.foundation:
        method.append("Elastic ground (Winkler) pulls as it pushes. Its force is not among the reactions.")
    if response.deflection is None:
        method.append("No deflections are given, since the section or the material is not.")
    return Findings(method=method, summary=list(summary(response, sheet)), results=tables(response, sheet))


def theory(shear_deformation: bool | None) -> str:
    if shear_deformation:
        return "shear deformation is included (Timoshenko)"
    return "shear deformation is neglected (Euler–Bernoulli)"


def summary(response: Any, sheet: Sheet) -> Iterator[Fact]:
    for label, name, dimension in (
        ("Bending moment", "moment", MOMENT),
        ("Shear force", "shear", FORCE),
        ("Deflection", "deflection", DISPLACEMENT),
    ):
        if found := getattr(response, name, None):
            yield sheet.extremes(label, found, dimension)
    if ground := getattr(response, "foundation", None):
        yield Fact("Force of the ground", sheet.show(ground.force, FORCE))
        yield sheet.extremes("Pressure of the ground", ground.pressure, LINE_LOAD)


def tables(response: BeamResponse, sheet: Sheet) -> list[Block | None]:
    reactions = sheet.table(
        "Reactions",
        [
            Column("Support"),
            AT,
            Column("Force", FORCE),
            Column("Fixing couple, clockwise", MOMENT, optional=True),
            Column("Moment in the beam", MOMENT, optional=True),
        ],
        list(enumerate(response.reactions, 1)),
        lambda entry: (str(entry[0]), entry[1].at, entry[1].force, entry[1].moment, entry[1].beam_moment),
        rank=lambda entry: abs(entry[1].force),
        last_row=("Sum", None, sum(reaction.force for reaction in response.reactions), None, None),
    )
    place = [Column("From", LENGTH), Column("To", LENGTH)]
    forces = sheet.table(
        "Moments and shear forces by span",
        [
            *place,
            Column("max M", MOMENT),
            AT,
            Column("min M", MOMENT),
            AT,
            Column("max V", FORCE),
            Column("min V", FORCE),
        ],
        response.spans,
        lambda span: (span.start, span.end, *extreme_cells(span.moment), span.shear.max, span.shear.min),
        rank=lambda span: magnitude(span.moment.max, span.moment.min),
    )

    def deflection_row(span: BeamSpan) -> tuple[Any, ...]:
        return (span.start, span.end, *extreme_cells(span.deflection))

    deflections = sheet.table(
        "Deflections by span",
        [*place, Column("max w", DISPLACEMENT), AT, Column("min w", DISPLACEMENT), AT],
        [span for span in response.spans if span.deflection],
        deflection_row,
        rank=lambda span: magnitude(*extreme_cells(span.deflection)[::2]),
        note="They include the movement of the supports.",
    )
    return [reactions, forces, deflections]


def extreme_cells(found: Extremes | None) -> tuple[float | None, ...]:
    return (found.max, found.max_at, found.min, found.min_at) if found else (None,) * 4
