"""The verdict on a sized structure, which is a plain pass only if nothing casts doubt on it."""

from tragwerk.codes import PASSES_UP_TO
from tragwerk.reports.numbers import utilization
from tragwerk.reports.sheets import checks
from tragwerk.reports.sheets.blocks import Verdict
from tragwerk.reports.sheets.tables import joined, tied
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.wire.warning_codes import WARNING_CODES

STATE_THE_METHOD = frozenset(
    {
        "annex-partial",
        "bracing-forces-added",
        "buckling-length-assumed",
        "buckling-safety-assumed",
        "candidates-skipped",
        "cases-not-grouped",
        "cold-formed-size-not-listed",
        "concentric-force-assumed",
        "deflection-not-checked",
        "field-unused",
        "free-end",
        "imperfection-raised",
        "order-assumed",
        "patterns-condensed",
        "position-moved",
        "second-order-applied",
        "sections-not-settled",
        "shear-centre-assumed",
        "torsion-not-checked",
        "unbraced-length-assumed",
        "very-slender",
    }
)
"""The warnings that only say what was asked for or assumed. Any other is a reservation, as is one added later."""
_MOST_SPELLED_OUT = 3


def design_verdict(response: FrameDesignResponse) -> Verdict:
    members = response.members
    name, worst = max(members.items(), key=lambda entry: tied(entry[1].utilization))
    text = [f"Member {name} ({worst.section}) is worst: {checks.governed(worst.utilization, worst.governing)}."]
    missed = [limit for limit, check in response.checks.items() if check.utilization > PASSES_UP_TO]
    if response.checks:
        limit, nearest = max(response.checks.items(), key=lambda entry: entry[1].utilization)
        text.append(f"The limit {limit} on movement is at {utilization(nearest.utilization)}.")
    doubts = list(dict.fromkeys(each.code for each in response.warnings if each.code not in STATE_THE_METHOD))
    if not response.passes:
        failing = sum(not member.passes for member in members.values())
        causes = [f"{failing} of {len(members)} members fail."] if failing else []
        causes += [f"The structure moves too far: {joined(missed)}."] if missed else []
        causes += ["The structure as a whole is not shown to stand."] if "sway-sensitive" in doubts else []
        return Verdict(False, " ".join([*causes, *text]))
    if doubts:
        meanings = [WARNING_CODES[code].replace("`", "'") for code in doubts[:_MOST_SPELLED_OUT]]
        more = [f"There are {len(doubts)} reservations in all."] if len(doubts) > len(meanings) else []
        text = ["The checks that were made pass, but that is not the whole answer.", *meanings, *more, *text]
    return Verdict(True, " ".join(text), reserved=bool(doubts))
