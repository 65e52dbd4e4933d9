"""ZIP archives, which hold workbooks and packed IFC files."""

import io
import zipfile
from collections.abc import Mapping

from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits

SIGNATURE = b"PK\x03\x04"
_ARCHIVE = "a ZIP archive"
_SMALL, _MOST_INFLATION = 5_000_000, 100
_LONG_AGO = (1980, 1, 1, 0, 0, 0)


def open_archive(file: bytes, limits: Limits) -> zipfile.ZipFile:
    """The stated sizes can be trusted as bounds: `zipfile` unpacks no more than an entry states."""
    with damage_expected(_ARCHIVE):
        try:
            archive = zipfile.ZipFile(io.BytesIO(file))
        except zipfile.BadZipFile:
            raise malformed("The file starts as a ZIP archive but does not end as one. It may be cut off.") from None
    size = sum(entry.file_size for entry in archive.infolist())
    limits.require("file_bytes", size)
    if size > max(_SMALL, _MOST_INFLATION * len(file)):
        message = f"The archive unpacks to {size:,} bytes, over {_MOST_INFLATION} times its size, as no model does."
        raise Refusal("limit-exceeded", message)
    # The other methods unpack a block whole, however large it turns out.
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in archive.infolist()):
        raise malformed("The archive is packed with a method other than Deflate.")
    return archive


def unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with damage_expected(_ARCHIVE), archive.open(entry) as stream:
        return stream.read(entry.file_size)


def repacked(archive: zipfile.ZipFile, changed: Mapping[str, bytes | None]) -> bytes:
    """The same archive with some entries replaced or added, and without those that are None."""
    packed, entries = io.BytesIO(), {entry.filename: entry for entry in archive.infolist()}
    with zipfile.ZipFile(packed, "w") as target:
        for name in dict.fromkeys([*entries, *changed]):
            if (content := changed[name] if name in changed else unpacked(archive, entries[name])) is not None:
                target.writestr(zipfile.ZipInfo(name, _LONG_AGO), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def without_dates(file: bytes) -> bytes:
    """The same archive with fixed dates, so that one request always gives the same bytes."""
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        return repacked(archive, {})
