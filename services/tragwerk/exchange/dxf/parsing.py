"""From bytes to the entities of a drawing's model space, with those of its blocks in their places."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ezdxf.document import Drawing
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.insert import Insert
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.text import decoded
from tragwerk.wire.errors import quoted

_BYTES_OF_AN_ENTITY = 500
"""What an exploded entity counts against the limit on a file's size: about what one takes once it is read."""
_DEEPEST = 50


@dataclass(frozen=True, slots=True)
class Placed:
    entity: DXFGraphic
    name: str
    """Its handle, after those of the block references that hold it."""
    layer: str
    matrix: Matrix44 | None

    @property
    def label(self) -> str:
        block = f" of block {quoted(self.entity.dxf.name)}" if isinstance(self.entity, Insert) else ""
        return f"{self.entity.dxftype()} #{self.name}{block}"


def parse(file: bytes) -> Drawing:
    if file[:4] == b"AC10":
        raise malformed("This is a DWG file. Save it as DXF.")
    if file.startswith(b"AutoCAD Binary DXF"):
        if not file.rstrip(b"\0\r\n\x1a").endswith(b"EOF"):
            raise malformed("The drawing does not end with EOF. It may be cut off.")
        with by_ezdxf():
            return Drawing.load(binary_tags_loader(file))
    text = decoded(file, lambda: _stated_encoding(file))
    if "SECTION" not in text[:100_000]:
        raise malformed("This is not a DXF file: it has no SECTION.")
    if not text.rstrip("\0\x1a \t\r\n").endswith("EOF"):
        raise malformed("The drawing does not end with EOF. It may be cut off.")
    lines = "".join(f"{line.rstrip()}\n" for line in io.StringIO(text.lstrip("\r\n"), newline=None))
    with by_ezdxf():
        return Drawing.read(io.StringIO(lines))


@contextmanager
def by_ezdxf() -> Iterator[None]:
    """Stands around a call in which ezdxf may meet damage."""
    with damage_expected("a DXF drawing"):
        try:
            yield
        except DXFError as error:
            raise malformed(f"The drawing cannot be parsed: {quoted(str(error).strip())}.") from None


def _stated_encoding(file: bytes) -> str:
    with by_ezdxf():
        return dxf_stream_info(io.StringIO(file.decode("latin-1"), newline=None)).encoding


def placed_entities(drawing: Drawing, explode: bool, draft: Draft) -> Iterator[Placed]:
    if explode:
        count = _exploded_count(drawing.modelspace(), {}, 0)
        draft.context.limits.require("file_bytes", count * _BYTES_OF_AN_ENTITY)
    return _walk(drawing.modelspace(), None, explode, draft)


def _exploded_count(entities: Iterable[DXFGraphic], known: dict[str, int], depth: int) -> int:
    """Counted block by block, before any is copied."""
    if depth > _DEEPEST:
        raise malformed(f"Blocks contain themselves, or are nested more than {_DEEPEST} deep.")
    count = 0
    for entity in entities:
        count += 1 + (len(entity) if isinstance(entity, LWPolyline | Polyline) else 0)
        if isinstance(entity, Insert):
            name = entity.dxf.name.casefold()
            if name not in known:
                known[name] = _exploded_count(entity.block() or (), known, depth + 1)
            copies = abs(entity.dxf.row_count * entity.dxf.column_count) or 1
            count += (1 + known[name]) * copies
    return count


def _walk(entities: Iterable[DXFGraphic], parent: Placed | None, explode: bool, draft: Draft) -> Iterator[Placed]:
    for entity in entities:
        layer = decode_dxf_unicode(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
        placed = Placed(entity, entity.dxf.handle, layer, None)
        if parent:
            # Within a block, layer 0 stands for that of the reference.
            placed = Placed(
                entity, f"{parent.name}/{placed.name}", parent.layer if layer == "0" else layer, parent.matrix
            )
        if not (explode and isinstance(entity, Insert)):
            yield placed
            continue
        block = entity.block()
        if block is None or block.block_record.is_xref:
            draft.findings.left_out(placed.label, "the block is not in this file")
            continue
        with by_ezdxf():
            copies = [copy.matrix44() for copy in (entity.multi_insert() if entity.mcount > 1 else [entity])]
        for index, own in enumerate(copies):
            matrix = own if placed.matrix is None else own @ placed.matrix
            name = f"{placed.name}-{index + 1}" if entity.mcount > 1 else placed.name
            yield from _walk(block, Placed(entity, name, placed.layer, matrix), explode, draft)
