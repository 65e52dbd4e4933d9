"""How much of its capacity each check or member uses."""

from collections.abc import Mapping, Sequence

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.mechanics.arrays import Ints
from tragwerk.reports.drawings.canvas import BLACK, BLUE, GREY, RED, TINTS, Canvas, Pen, arrange
from tragwerk.reports.drawings.lettering import name, shortened, text_width
from tragwerk.reports.drawings.markup import WIDTH, Figure
from tragwerk.reports.drawings.placement import UP, Label, Need
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.numbers import utilization
from tragwerk.sizing.design.response import FrameDesignResponse

_MOST_ROWS = 30
_ROW = 19.0
_LONGEST_BAR = 2.0
# Each class is broader than the one before, so that they differ without colour too.
_PENS = (Pen("#9aa7b4", 1.2), Pen(BLUE, 2.2), Pen("#c77700", 3.6), Pen(RED, 5.4, "7 2.5"))
_LIMITS, _CLASSES = (0.5, 0.8, PASSES_UP_TO), ("up to 0.5", "up to 0.8", "up to 1", "fails")


def bar_chart(heading: str, values: Mapping[str, float], width: float = WIDTH) -> Canvas:
    """The greatest first, against the limit of 1."""
    rows = sorted(values.items(), key=lambda row: -row[1])[:_MOST_ROWS]
    canvas = Canvas(
        heading + (f"; the {len(rows)} greatest of {len(values)}" if len(rows) < len(values) else ""), width
    )
    if not rows:
        canvas.heading += ": no check applies"
        return canvas
    names = [shortened(text, 0.42 * width, 10.5) for text, _ in rows]
    left = 24 + max(text_width(text, 10.5) for text in names)
    full = (width - left - 84) / float(np.clip(rows[0][1], 1.0, _LONGEST_BAR))
    right = width - 76
    for index, (text, (_, value)) in enumerate(zip(names, rows, strict=True)):
        start, fails = complex(left, _ROW * index), value > PASSES_UP_TO
        length, colour = full * min(value, _LONGEST_BAR), RED if fails else BLUE
        bar = start + np.array([-5.5j, length - 5.5j, length + 5.5j, 5.5j])
        canvas.line(bar, Pen(colour, 0.8), colour if fails else TINTS[BLUE])
        canvas.text(text, start - 6, 1.0, size=10.5)
        canvas.text(
            utilization(value) + (" fails" if fails else ""),
            complex(right, start.imag),
            colour=RED if fails else BLACK,
            size=10.5,
        )
    ends = 1j * np.array([-10, _ROW * len(rows) - 8])
    for value, pen in ((0, Pen(GREY, 0.8)), (1, Pen(BLACK, 1.0, "4 2"))):
        canvas.line(left + value * full + ends, pen)
        canvas.text(str(value), left + value * full + ends[1] + 9j, 0.5, GREY, 10)
    return canvas


def draw_classes(canvas: Canvas, skeleton: Skeleton, classes: Ints) -> None:
    """Each member by its class, from 0 for the least strained to 3 for one that fails. One of class −1 is dotted."""
    own = classes[skeleton.drawn]
    canvas.lines(skeleton.segments[skeleton.drawn[own < 0]], Pen(GREY, 1.5, "1 3"))
    for index, pen in enumerate(_PENS):
        members = skeleton.drawn[own == index]
        canvas.lines(skeleton.segments[members], pen._replace(width=pen.width * max(skeleton.weight, 0.4)))


def draw_legend(canvas: Canvas, classes: Sequence[str]) -> None:
    at = complex(canvas.width / 2 - 200, canvas.bottom + 24)
    for index, (text, pen) in enumerate(zip(classes, _PENS, strict=True)):
        canvas.line(at + 105 * index + np.array([0, 26]), pen)
        canvas.text(text, at + 105 * index + 32, colour=GREY, size=10)


def utilization_figures(response: FrameDesignResponse) -> list[Figure]:
    skeleton = Skeleton(response.model, deepened=True)
    canvas = skeleton.canvas(f"The greatest utilization of each member, by {response.standard}")
    checked = np.array([member in response.members for member in skeleton.members])
    values = np.full(len(checked), -1.0)
    values[checked] = [
        response.members[member].utilization for member in skeleton.members if member in response.members
    ]
    if not response.passes and values.max() <= PASSES_UP_TO:
        canvas.heading += "; the structure as a whole fails: see the warnings"
    classes = np.searchsorted(_LIMITS, values)
    classes[~checked] = -1
    if not checked.all():
        canvas.heading += "; dotted members were not checked"
    draw_classes(canvas, skeleton, classes)
    skeleton.draw_supports(canvas)
    skeleton.draw_hinges(canvas)
    _write_utilizations(canvas, skeleton, response, values)
    draw_legend(canvas, _CLASSES)

    rows = {f"{name(key)}: {group.section or 'various'}": group.utilization for key, group in response.groups.items()}
    alone = {key: member for key, member in response.members.items() if member.group is None}
    rows |= {f"member {name(key)}: {member.section}": member.utilization for key, member in alone.items()}
    return arrange("Utilization by member", [canvas, bar_chart("By group or single member, with its section", rows)])


def _write_utilizations(canvas: Canvas, skeleton: Skeleton, response: FrameDesignResponse, values: np.ndarray) -> None:
    ids, labelled = list(skeleton.members), min(3 if skeleton.crowded else 200, len(response.members))
    for rank, member in enumerate(np.argsort(-values, kind="stable")[:labelled].tolist()):
        (start, end), text = skeleton.segments[member].tolist(), utilization(values[member])
        longer = f"{name(response.members[ids[member]].section)}: {text}"
        text = longer if len(ids) <= 14 and text_width(longer, 10) < 0.8 * abs(end - start) else text
        colour, need = RED if values[member] > PASSES_UP_TO else BLACK, Need.USEFUL if rank else Need.KEY
        if skeleton.crowded:
            canvas.label(Label(f"{text} (member {name(ids[member])})", (start + end) / 2, UP, colour, Need.KEY, 10))
            continue
        canvas.label(Label(text, (start + end) / 2, UP, colour, need, 10, along=end - start, gap=4))
