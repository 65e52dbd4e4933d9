"""The functions behind the routes. The optional libraries are loaded on first use."""

from collections.abc import Iterator
from contextlib import contextmanager

from tragwerk.exchange.damage import malformed
from tragwerk.exchange.draft.assembly import assemble
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.queries import DxfQuery, IfcQuery, ImportQuery, ImportResponse, SafQuery
from tragwerk.frames.request import FrameRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal


def import_ifc(file: bytes, query: IfcQuery, context: Context) -> ImportResponse:
    with needing("IfcOpenShell"):
        from tragwerk.exchange.ifc.reading import read_ifc
    _admit(file, "an IFC file", context)
    draft = read_ifc(file, query, context)
    return _answer(draft, query, query.connect == "touching" and not draft.physical)


def import_saf(file: bytes, query: SafQuery, context: Context) -> ImportResponse:
    with needing("openpyxl and defusedxml"):
        # openpyxl refuses XML that expands itself only if this is there.
        import defusedxml  # type: ignore[import-untyped]  # noqa: F401

        from tragwerk.exchange.saf.reading import read_saf
    _admit(file, "a SAF workbook", context)
    draft = read_saf(file, query, context)
    return _answer(draft, query, query.connect == "touching")


def import_dxf(file: bytes, query: DxfQuery, context: Context) -> ImportResponse:
    with needing("ezdxf"):
        from tragwerk.exchange.dxf.reading import read_dxf
    _admit(file, "a DXF drawing", context)
    draft = read_dxf(file, query, context)
    return _answer(draft, query, True)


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


def _answer(draft: Draft, query: ImportQuery, touching: bool) -> ImportResponse:
    return assemble(draft, query.tolerance, touching, query.dimensions)
