"""The report of a file that was read, completed and sized."""

from dataclasses import replace

from tragwerk.exchange.run.request import ExchangeRequest
from tragwerk.exchange.run.response import ExchangeResponse, SectionChange
from tragwerk.reports.sheets import imports
from tragwerk.reports.sheets.blocks import Cell, Fact, Findings, Subheading
from tragwerk.reports.sheets.design import design
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.tables import Column, Sheet, joined

_RULES = "The rules then changed the model, in their order. They are in neither the balance nor the written file."
_OF_THE_FILE = {
    "loads-left-out": "The model lacks loads or combinations of the file.",
    "not-exported": "The written file differs from the model that was checked.",
}


def run(request: ExchangeRequest, response: ExchangeResponse, sheet: Sheet) -> Findings:
    read, text = imports.reading(request, response, sheet), Listing(sheet).text

    def change(each: SectionChange) -> tuple[object, ...]:
        before = "none" if each.before is None else text(each.before)
        return each.source, before, text(each.to), Cell("yes" if each.written else "no", not each.written)

    changes = sheet.table(
        "New sections", [Column(label) for label in ("Source", "From", "To", "Written")], response.changes, change
    )
    applied = sheet.table(
        "What the rules changed",
        [Column("Rule"), Column("Count"), Column("Members, nodes or case")],
        list(enumerate(response.applied, 1)),
        lambda row: (row[0], len(row[1]), joined(row[1], most=6)),
    )
    summary = [
        *read.summary,
        *[Fact("Elements with a new section", f"{len(response.changes):,}")] * bool(response.file),
    ]
    method = [*imports.HOW_IT_IS_READ, *[_RULES] * bool(request.rules)]
    if request.design is None or response.design is None:
        return Findings(
            method=[*method, "No member was checked."], summary=summary, results=[changes, applied, *read.results]
        )
    sized, codes = design(request.design, response.design, sheet), {notice.code for notice in response.warnings}
    verdict = sized.verdict
    if verdict and (doubts := [sentence for code, sentence in _OF_THE_FILE.items() if code in codes]):
        verdict = verdict._replace(text=" ".join([*doubts, verdict.text]), reserved=verdict.passes)
    results = [changes, *sized.results, Subheading("The imported model"), applied, *read.results]
    return replace(
        sized,
        method=[*method, *sized.method],
        verdict=verdict,
        summary=[*summary, *sized.summary],
        results=results,
        materials=[member.material for member in response.model.members],
    )
