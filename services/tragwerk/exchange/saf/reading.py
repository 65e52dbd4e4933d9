"""A SAF workbook as a draft."""

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.surfaces import NO_SURFACES
from tragwerk.exchange.queries import SafQuery
from tragwerk.exchange.saf.cases import Cases
from tragwerk.exchange.saf.links import read_links
from tragwerk.exchange.saf.loads import read_loads
from tragwerk.exchange.saf.structure import StructureReader
from tragwerk.exchange.saf.workbook import Workbook, key
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted

_WITHOUT_BEARING = ("project", "result", "structuralstorey", "structuralproxyelement")
# By the start of a sheet's key; the first that fits counts.
_REASONS = {
    "structuralsurface": NO_SURFACES,
    "structuraledgeconnection": NO_SURFACES,
    "relconnectssurfaceedge": NO_SURFACES,
    "structuralcurvemembervarying": "members are prismatic",
    "structuralcurveconnection": "supports along a line cannot be held",
    "relconnectsrigidmember": "rigid members cannot be held",
    "relconnectsrigid": "rigid links and crosses are held only if 'joints' is 'exact'",
}


def read_saf(file: bytes, query: SafQuery, context: Context) -> Draft:
    draft = Draft.asked(query, context)
    book = Workbook(file, draft)
    if not book.has("StructuralPointConnection"):
        raise invalid("", "This workbook is not a SAF model: it has no sheet 'StructuralPointConnection'.")
    version = book.settings.get("safversion", "")
    if version and not version.startswith(("1", "2")):
        draft.findings.assumed("Sheet Model", "its SAF version is neither 1 nor 2, and is read as 2.")
    for ignored in filter(None, map(book.settings.get, ("ignoredobjects", "ignoredgroups"))):
        draft.findings.incomplete("Sheet Model", f"its sender ignored {quoted(ignored)}, so the file may lack these.")
    structure = StructureReader(book)
    if draft.exact:
        read_links(structure)
    cases = Cases(book)
    read_loads(structure, cases)
    cases.read_combinations()
    for sheet in book.unread():
        if not key(sheet).startswith(_WITHOUT_BEARING):
            known = (reason for start, reason in _REASONS.items() if key(sheet).startswith(start))
            reason = next(known, "its sheet is not read")
            for row in book.rows(sheet, read=False):
                draft.findings.left_out(row.label, reason)
                if row.text("Load case"):
                    cases.of(row).unmeasured.append(row.label)
    return draft
