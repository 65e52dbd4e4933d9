"""Imports a file, applies the rules, chooses sections, and writes them into the file."""

from collections.abc import Collection, Mapping
from typing import Any

from msgspec import structs

from tragwerk.exchange import transfers
from tragwerk.exchange.draft.assembly import Imported
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.queries import DxfQuery, IfcQuery, ImportQuery, SafQuery
from tragwerk.exchange.run.designing import check_loads, design_import, of_the_model
from tragwerk.exchange.run.request import ExchangeRequest, ImportOptions
from tragwerk.exchange.run.response import ExchangeResponse, SectionChange
from tragwerk.exchange.run.rules import RuledModel
from tragwerk.frames.request import FrameRequest, Member
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted, token
from tragwerk.wire.resolving import resolve_material, resolve_section
from tragwerk.wire.sections import SectionSpec

_QUERIES: dict[str, type[ImportQuery]] = {"ifc": IfcQuery, "saf": SafQuery, "dxf": DxfQuery}
_DEFAULTS = {"elements": "auto", "joints": "exact", "surfaces": "loads"}


def run_exchange(request: ExchangeRequest, context: Context) -> ExchangeResponse:
    _check_fields(request, context)
    query, applied, as_read = _query(request), [], {}

    def amend(model: FrameRequest, sources: dict[str, str]) -> FrameRequest:
        as_read.update({sources[str(member.id)]: member for member in model.members})
        ruled = RuledModel(model, sources, context)
        applied.extend(ruled.apply(request.rules))
        return _with_sections(ruled.model, sources, request.sections or {})

    try:
        draft = transfers.read_draft(request.file, query, context)
    except Refusal as refusal:
        raise _of_the_import(refusal) from None
    if not (request.options and request.options.surfaces):  # Physical elements have no use for this default.
        context.warnings[:] = [each for each in context.warnings if not each.message.startswith("/surfaces:")]
    try:
        imported = transfers.assembled(draft, query, amend)
    except Refusal as refusal:
        raise _of_the_import(refusal) from None
    model, sources, design = imported.response.model, imported.response.sources, None
    if request.design is not None:
        check_loads(model, draft, context, accepted=request.accept_left_out)
        design = design_import(request.design, model, sources, context)
        pairs = zip(model.members, design.model.members, strict=True)
        sized = [structs.replace(own, section=new.section, material=new.material) for own, new in pairs]
        model = structs.replace(model, members=sized)
    file, changes = None, []
    if design is not None or request.sections is not None or request.results:
        new = _new_sections(model, sources, as_read)
        resolved = {source: resolve_section(spec, "") for source, spec in new.items()}
        if request.format == "dxf":
            file, written = _exported(design.model if design else model, context), set(new)
        else:
            file, written = _written(request, query, draft, imported, model, resolved)
            _warn_of_differences(model, sources, as_read, written, context)
        changes = [
            SectionChange(source=source, before=as_read[source].section, to=spec, written=source in written)
            for source, spec in new.items()
        ]
    answer = structs.asdict(structs.replace(imported.response, model=design.model if design else model))
    return ExchangeResponse(
        **answer, passes=design.passes if design else None, applied=applied, design=design, changes=changes, file=file
    )


def _check_fields(request: ExchangeRequest, context: Context) -> None:
    if request.design is not None and request.sections is not None:
        raise invalid("/sections", "Give either 'design' or 'sections', not both.")
    if request.results and request.format != "saf":
        raise invalid("/results", "Results are written only into a SAF file.")
    if request.accept_left_out and request.design is None:
        context.warn("field-unused", "/accept_left_out has no effect without a 'design'.")


def _query(request: ExchangeRequest) -> ImportQuery:
    kind = _QUERIES[request.format]
    given = {
        name: value for name, value in structs.asdict(request.options or ImportOptions()).items() if value is not None
    }
    given.pop("units", None)
    for name in given:
        if name not in kind.__struct_fields__:
            raise invalid(f"/options/{name}", f"This is no parameter of the format '{request.format}'.")
    defaults: dict[str, Any] = {name: value for name, value in _DEFAULTS.items() if name in kind.__struct_fields__}
    return kind(**defaults | given)


def _of_the_import(refusal: Refusal) -> Refusal:
    """An import's refusal points at its parameter, or at nothing where the file is at fault."""
    pointer = refusal.faults[0].pointer
    if pointer.startswith(("/rules", "/sections/")):
        return refusal
    return refusal.within("/options" if pointer else "/file")


def _with_sections(model: FrameRequest, sources: dict[str, str], sections: dict[str, SectionSpec]) -> FrameRequest:
    known = dict.fromkeys(sources.values())
    for source, spec in sections.items():
        pointer = f"/sections/{token(source)}"
        if source not in known:
            hint = f" That member's source is {quoted(sources[source])}." if source in sources else ""
            hint = hint or did_you_mean(source, list(known)[:5000])
            raise invalid(pointer, f"No member has the source {quoted(source)}.{hint}")
        resolve_section(spec, pointer)
    members = [
        structs.replace(each, section=sections.get(sources[str(each.id)], each.section)) for each in model.members
    ]
    return structs.replace(model, members=members)


def _new_sections(model: FrameRequest, sources: dict[str, str], as_read: dict[str, Member]) -> dict[str, SectionSpec]:
    """By source, each section that is not the imported one. A profile has its name in the catalogue."""
    final: dict[str, SectionSpec | None] = {}
    for member in model.members:
        source, spec = sources[str(member.id)], member.section
        spec = resolve_section(spec, "").id if isinstance(spec, str) else spec
        if final.setdefault(source, spec) != spec:
            message = f"The pieces of {quoted(source)} get different sections, and the file can hold only one."
            raise invalid("/rules", f"{message} Give them one section and one 'group'.")
    return {source: spec for source, spec in final.items() if spec is not None and spec != as_read[source].section}


def _exported(model: FrameRequest, context: Context) -> bytes:
    try:
        return transfers.export_saf(model, context)
    except Refusal as refusal:
        raise of_the_model(refusal) from None


def _written(
    request: ExchangeRequest,
    query: ImportQuery,
    draft: Draft,
    imported: Imported,
    model: FrameRequest,
    sections: Mapping[str, CrossSection],
) -> tuple[bytes, set[str]]:
    """The user's file with these sections by source, and the sources that it could be given them for."""
    if not sections and not request.results:
        return request.file, set()
    context, findings = draft.context, Findings()
    if isinstance(query, IfcQuery):
        from tragwerk.exchange.ifc.resizing import resize_ifc

        file, written = resize_ifc(request.file, sections, query, context, findings)
    else:
        from tragwerk.exchange.saf.resizing import SafFile
        from tragwerk.exchange.saf.results import write_results

        book = SafFile(request.file, context, findings)
        book.resize(sections, results_stay=not request.results)
        if request.results:
            try:
                write_results(book, model, draft, imported.skeleton)
            except Refusal as refusal:
                raise of_the_model(refusal) from None
        if request.results and request.rules:
            findings.assumed("The results", "they are those of the model with the rules, which the file does not hold.")
        file, written = book.to_bytes(), set(sections)
    findings.hand_to(context)
    return file, written


def _warn_of_differences(
    model: FrameRequest, sources: dict[str, str], as_read: dict[str, Member], written: Collection[str], context: Context
) -> None:
    """Between the model that was sized, and the one that the written file holds."""
    findings = Findings(8)
    for member in model.members:
        source = sources[str(member.id)]
        old, new = (each.material and resolve_material(each.material, "") for each in (as_read[source], member))
        if old != new:
            text = (
                "it has another material in the model than in the file, and only sections are written. Change it there."
            )
            findings.not_exported(quoted(source), text)
        if source in written and (member.offset_start or member.offset_end):
            text = (
                "it keeps its offsets in the model, though they may follow from its old section. Run the new file too."
            )
            findings.approximated(quoted(source), text)
    findings.hand_to(context)
