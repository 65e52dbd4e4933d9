"""The functions behind the routes. The optional libraries are loaded on first use."""

from collections.abc import Iterator
from contextlib import contextmanager

from tragwerk.exchange.archives import malformed
from tragwerk.exchange.draft.assembly import assemble
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.queries import DxfQuery, IfcQuery, ImportQuery, ImportResponse, SafQuery
from tragwerk.frames.request import FrameRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted


def import_ifc(file: bytes, query: IfcQuery, context: Context) -> ImportResponse:
    with needing("IfcOpenShell"):
        from tragwerk.exchange.ifc.reading import read_ifc
    with _parsing(file, "an IFC file", context):
        draft = read_ifc(file, query, context)
    return _answer(draft, query, query.connect == "touching")


def import_saf(file: bytes, query: SafQuery, context: Context) -> ImportResponse:
    with needing("openpyxl and defusedxml"):
        # openpyxl refuses XML that expands itself only if this is there.
        import defusedxml  # type: ignore[import-untyped]  # noqa: F401

        from tragwerk.exchange.saf.reading import read_saf
    with _parsing(file, "a SAF workbook", context):
        draft = read_saf(file, context)
    return _answer(draft, query, query.connect == "touching")


def import_dxf(file: bytes, query: DxfQuery, context: Context) -> ImportResponse:
    with needing("ezdxf"):
        from tragwerk.exchange.dxf.reading import read_dxf
    with _parsing(file, "a DXF drawing", context):
        draft = read_dxf(file, query, context)
    return _answer(draft, query, True)


def export_ifc(request: FrameRequest, context: Context) -> bytes:
    with needing("IfcOpenShell"):
        from tragwerk.exchange.ifc.writing import write_ifc
    return write_ifc(request, context)


def export_saf(request: FrameRequest, context: Context) -> bytes:
    with needing("openpyxl"):
        from tragwerk.exchange.saf.writing import write_saf
    return write_saf(request, context)


@contextmanager
def needing(library: str) -> Iterator[None]:
    try:
        yield
    except ImportError:
        message = f"This route needs {library}. Install the extra on the server: pip install 'tragwerk[exchange]'."
        raise Refusal("not-installed", message) from None


@contextmanager
def _parsing(file: bytes, kind: str, context: Context) -> Iterator[None]:
    """The libraries answer a damaged file with whatever exception it happens to cause."""
    if not file:
        raise malformed(f"The body is empty. Send the bytes of {kind}.")
    context.limits.require("file_bytes", len(file))
    try:
        yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:
        cause = quoted(str(error).strip() or type(error).__name__)
        raise malformed(f"The body cannot be read as {kind}; it may be damaged. The cause: {cause}.") from error


def _answer(draft: Draft, query: ImportQuery, touching: bool) -> ImportResponse:
    model = assemble(draft, query.tolerance, touching, query.dimensions)
    draft.findings.hand_to(draft.context)
    return ImportResponse(units=draft.context.units, warnings=draft.context.warnings, model=model)
