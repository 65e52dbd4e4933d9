"""The functions behind the routes. The optional libraries are loaded on first use."""

from collections.abc import Iterator
from contextlib import contextmanager

from tragwerk.exchange.damage import malformed
from tragwerk.exchange.draft.assembly import Amend, Imported, assemble
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.queries import DxfQuery, IfcQuery, ImportQuery, ImportResponse, ModelQuery, SafQuery
from tragwerk.frames.request import FrameRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal


def import_file(file: bytes, query: ImportQuery, context: Context) -> ImportResponse:
    return assembled(read_draft(file, query, context), query).response


def read_draft(file: bytes, query: ImportQuery, context: Context) -> Draft:
    """The file is of the format that the query is for."""
    if isinstance(query, IfcQuery):
        with needing("IfcOpenShell"):
            from tragwerk.exchange.ifc.reading import read_ifc
        _admit(file, "an IFC file", context)
        return read_ifc(file, query, context)
    if isinstance(query, SafQuery):
        with needing("openpyxl and defusedxml"):
            # openpyxl refuses XML that expands itself only if this is there.
            import defusedxml  # type: ignore[import-untyped]  # noqa: F401

            from tragwerk.exchange.saf.reading import read_saf
        _admit(file, "a SAF workbook", context)
        return read_saf(file, query, context)
    assert isinstance(query, DxfQuery)
    with needing("ezdxf"):
        from tragwerk.exchange.dxf.reading import read_dxf
    _admit(file, "a DXF drawing", context)
    return read_dxf(file, query, context)


def assembled(draft: Draft, query: ImportQuery, amend: Amend | None = None) -> Imported:
    touching = not isinstance(query, ModelQuery) or (query.connect == "touching" and not draft.physical)
    return assemble(draft, query.tolerance, touching, query.dimensions, amend)


def export_ifc(request: FrameRequest, context: Context) -> bytes:
    with needing("IfcOpenShell"):
        from tragwerk.exchange.ifc.writing import write_ifc
    return write_ifc(request, context)


def export_saf(request: FrameRequest, context: Context) -> bytes:
    with needing("openpyxl"):
        from tragwerk.exchange.saf.writing import write_saf
    try:
        return write_saf(request, context)
    except OSError as error:  # openpyxl writes each sheet to a temporary file.
        message = f"There is no room for the workbook in the temporary folder: {error.strerror}. Try again later."
        raise Refusal("overloaded", message) from None


@contextmanager
def needing(library: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        if (error.name or "").startswith("tragwerk"):
            raise
        message = f"This route needs {library}. Install the extra on the server: pip install 'tragwerk[exchange]'."
        raise Refusal("not-installed", message) from None


def _admit(file: bytes, kind: str, context: Context) -> None:
    if not file:
        raise malformed(f"The body is empty. Send the bytes of {kind}.")
    context.limits.require("file_bytes", len(file))
