"""A package on a terminal: a line for each item."""

from tragwerk.cli.exits import Exit, exit_for, exit_of
from tragwerk.cli.tables import aligned, wrapped
from tragwerk.packages.response import PackageResponse

_MOST_SECTIONS = 3


def render(response: PackageResponse) -> str:
    from tragwerk.packages.summary import summary_of  # On use, since it loads all of sizing.

    rows, notes = [["item", "section", "governing", "utilization", "result"]], []
    for name, answer in response.items.items():
        if answer.status != 200:
            rows.append([name, "", "", "", "refused"])
            notes.append(f"{name}: {answer.response.detail} ({answer.response.code})")
            continue
        sections, check, member, utilization = summary_of(answer.response)
        listed = ", ".join(sections[:_MOST_SECTIONS]) + ", ..." * (len(sections) > _MOST_SECTIONS)
        result = "fails" if not answer.passes else "calculated" if utilization is None else "passes"
        governing = " in ".join(filter(None, [check, member]))
        rows.append([name, listed, governing, "" if utilization is None else f"{utilization:.5g}", result])
        notes += [f"Warning: {name}: {notice.message} ({notice.code})" for notice in answer.response.warnings]
    notes.append("Only --format json and --format html have the items' answers.")
    return "\n\n".join(["\n".join(aligned(rows, [False, False, False, True, False])), *map(wrapped, notes)])


def exit_of_items(response: PackageResponse) -> Exit:
    """That of a failed check or of a refusal, whichever is highest."""
    refusals = [exit_for(each.response.code) for each in response.items.values() if each.status != 200]
    return max([exit_of(response), *refusals])
