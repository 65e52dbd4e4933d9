"""Sections of any outline: one polygon, or parts that are put together, less what holes and corrosion take.

shapely finds whether an outline crosses itself, and unites and cuts outlines. It is imported when it is first needed.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.derived import of_outline
from tragwerk.sections.outlines import outline
from tragwerk.sections.polygons import area_moments
from tragwerk.sections.section import Composition, CrossSection

_SEGMENTS = 24
_OVERLAP = 1e-3
"""The share of a part's area by which it may overlap another."""
_GRID = 1e-9
"""Faces that are closer than this share of the section's size touch."""
_FINEST = 1e-6
_MOST_CORNERS = 30_000
_NEGLIGIBLE = 2e-3
_LEAST_WEB = 0.8
"""The share of the section's height over which a web must run along the z axis."""


class ImpossibleSection(ValueError):
    """The figures make no section. `field` is the path to the cause within the section's description."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Part(NamedTuple):
    """A section in its place. A hole or a cut is a part too: a rectangle that is taken away."""

    section: CrossSection
    y: float | None = None
    """The left edge of its bounding box, once it is turned; None centres it on 0. `z` is the bottom edge."""
    z: float | None = None
    quarter_turns: int = 0
    """The number of quarter turns from y toward z."""
    mirror: Sequence[str] = ()
    """The coordinates, of `y` and `z`, that are negated in copies of it."""
    loss: float = 0.0
    """The loss of thickness by corrosion: every face recedes by half of it."""


def polygon(y: Sequence[float], z: Sequence[float], It: float | None, *, stocky: bool) -> CrossSection:
    """The section within these corners, which run either way round."""
    import shapely

    if len(y) != len(z):
        raise ImpossibleSection("/z", f"There are {len(z)} values here and {len(y)} in 'y'. Each corner needs both.")
    corners = np.column_stack([y, z])
    metal = shapely.Polygon(corners - corners.min(axis=0))
    if not metal.is_valid or metal.area <= _GRID * metal.length**2:
        raise ImpossibleSection("", "The outline crosses or touches itself, or encloses no area.")
    thickness = 2 * shapely.maximum_inscribed_circle(metal).length
    section = _section(metal, metal, None)
    return replace(section, id=f"polygon of {len(y)} corners", It=It, thickness=thickness, stocky=stocky)


def built_up(
    parts: Sequence[Part],
    holes: Sequence[Part],
    cuts: Sequence[Part],
    *,
    It: float | None,
    connector_spacing: float | None,
    stocky: bool,
) -> CrossSection:
    """The parts acting as one. `cuts` are gone from the gross section, and `holes` only from the net one."""
    import shapely

    made_of = next((part.section.made_of for part in parts if part.section.made_of), None)
    for index, part in enumerate(parts):
        if part.section.made_of not in (None, made_of):
            raise ImpossibleSection(f"/parts/{index}", "Steel and timber profiles cannot be parts of one section.")
    _refuse_too_fine(parts=parts, holes=holes, cuts=cuts)
    placed = [(index, copy) for index, part in enumerate(parts) for copy in _copies(part)]
    _refuse_overlaps(placed)
    grid = _GRID * float(np.abs(shapely.total_bounds([copy for _, copy in placed])).max())
    sound = shapely.union_all([copy for _, copy in placed], grid_size=grid)
    gone = _taken_away(cuts, "cuts", sound, grid)
    left = [(parts[index], copy, _corroded(copy, parts[index].loss, index) - gone) for index, copy in placed]
    left = [(part, copy, rest) for part, copy, rest in left if rest.area > _NEGLIGIBLE * copy.area]
    if not left:
        raise ImpossibleSection("/cuts", "The cuts leave nothing of the section.")
    gross = shapely.union_all([rest for _, _, rest in left], grid_size=grid)
    net = gross.difference(_taken_away(holes, "holes", gross, grid), grid_size=grid) if holes else None
    if net is not None and net.area <= _NEGLIGIBLE * gross.area:
        raise ImpossibleSection("/holes", "The holes leave nothing of the section.")

    section = replace(_section(gross, sound, net), kind="built-up", stocky=stocky)
    assert section.composition is not None
    own = [area_moments(_rings(piece)) for _, _, rest in left for piece in _polygons(rest)]
    offsets = np.abs(np.array([(part.z, part.y) for part in own]) - gross.centroid.coords[0][::-1]).max(axis=0)
    apart = offsets > _NEGLIGIBLE * np.array([section.h, section.b])
    composition = replace(
        section.composition,
        part_count=len(own),
        connector_spacing=connector_spacing,
        least_radius=min((part.Iv / part.A) ** 0.5 for part in own),
        misses_parts=(bool(apart.any()),) * 2 if section.is_skew else (bool(apart[0]), bool(apart[1])),
    )
    constants = [_torsion_constant(part.section, copy, rest) for part, copy, rest in left]
    return replace(
        section,
        id=f"built-up section of {len(placed)} part{'s' * (len(placed) > 1)}",
        It=It or (None if None in constants else sum(filter(None, constants))),
        thickness=max(part.section.thickness or 0.0 for part in parts),
        made_of=made_of,
        composition=composition,
    )


def _refuse_too_fine(**lists: Sequence[Part]) -> None:
    """Refuse a figure that round-off would lose beside the others, and more corners than any real section has."""
    every = [part for parts in lists.values() for part in parts]
    reach = max(abs(size or 0.0) for part in every for size in (part.y, part.z, part.section.b, part.section.h))
    for field, parts in lists.items():
        for index, part in enumerate(parts):
            s = part.section
            if min(size for size in (s.thickness, s.tw, s.tf) if size) < _FINEST * reach:
                message = "This is too thin beside the section's other sizes and positions. Check their units."
                raise ImpossibleSection(f"/{field}/{index}", message)
    count = sum(2 ** len({*part.mirror}) * sum(map(len, outline(part.section, _SEGMENTS))) for part in every)
    if count > _MOST_CORNERS:
        raise ImpossibleSection("/parts", f"The outlines have {count:,} corners, and may have {_MOST_CORNERS:,}.")


def _copies(part: Part) -> list[Any]:
    """The part's metal in its place, and its mirror images."""
    import shapely

    rings = [(ring @ (1, 1j)) * 1j ** (part.quarter_turns % 4) for ring in outline(part.section, _SEGMENTS)]
    corner = [
        -(along.min() + along.max()) / 2 if at is None else at - along.min()
        for at, along in ((part.y, rings[0].real), (part.z, rings[0].imag))
    ]
    outside, *bores = (np.column_stack([ring.real, ring.imag]) + corner for ring in rings)
    signs_y, signs_z = ((1, -1) if axis in part.mirror else (1,) for axis in "yz")
    return [shapely.Polygon(outside * (y, z), [bore * (y, z) for bore in bores]) for y in signs_y for z in signs_z]


def _refuse_overlaps(placed: list[tuple[int, Any]]) -> None:
    import shapely

    metal = [copy for _, copy in placed]
    for later, earlier in shapely.STRtree(metal).query(metal).T.tolist():
        one, other = metal[later], metal[earlier]
        if earlier < later and (one & other).area > _OVERLAP * min(one.area, other.area):
            (index, _), (first, _) = placed[later], placed[earlier]
            what = "its own mirror image" if index == first else f"part {first}"
            message = f"This part overlaps {what}. 'y' and 'z' place the lower left corner of its bounding box."
            raise ImpossibleSection(f"/parts/{index}", message)


def _corroded(metal: Any, loss: float, index: int) -> Any:
    rest = metal.buffer(-loss / 2, join_style="mitre") if loss else metal
    if rest.area <= _NEGLIGIBLE * metal.area:
        raise ImpossibleSection(f"/parts/{index}/loss", "This loss of thickness leaves nothing of the part.")
    return rest


def _taken_away(rectangles: Sequence[Part], field: str, metal: Any, grid: float) -> Any:
    import shapely

    copies = [_copies(rectangle) for rectangle in rectangles]
    for index, (first, *_) in enumerate(copies):
        if (first & metal).area <= grid * first.length:
            message = "This rectangle meets no metal. 'y' and 'z' place its lower left corner."
            raise ImpossibleSection(f"/{field}/{index}", message)
    return shapely.union_all([copy for some in copies for copy in some])


def _torsion_constant(section: CrossSection, whole: Any, rest: Any) -> float | None:
    """It of what is left of a part: it falls with a closed wall's thickness, and with the cube of an open one's."""
    closed = len(whole.interiors) > 0
    if section.It is None or (closed and not any(piece.interiors for piece in _polygons(rest))):
        return None
    return float(section.It * (rest.area / whole.area) ** (1 if closed else 3))


def _section(gross: Any, sound: Any, net: Any) -> CrossSection:
    """The section whose metal is `gross`. `sound` is the metal before corrosion, in which the parts still touch."""
    import shapely

    (y, z), (_, bottom, _, top) = gross.centroid.coords[0], sound.bounds
    symmetric = (gross ^ shapely.transform(gross, lambda at: at * (-1, 1) + (2 * y, 0))).area < _NEGLIGIBLE * gross.area
    on_axis = (sound & shapely.LineString([(y, bottom), (y, top)])).length
    lost = sound - gross
    composition = Composition(
        rings=[ring - (y, z) for ring in _rings(gross)],
        net=None if net is None else area_moments([ring - (y, z) for ring in _rings(net)]),
        lost_rings=[ring - (y, z) for ring in _rings(lost)] if lost.area > _FINEST * sound.area else [],
        net_rings=[] if net is None else [ring - (y, z) for ring in _rings(net)],
        has_central_web=bool(symmetric and on_axis >= _LEAST_WEB * (top - bottom)),
    )
    return of_outline(composition)


def _polygons(metal: Any) -> list[Any]:
    """The pieces of a geometry that have an area."""
    import shapely

    return [piece for piece in shapely.get_parts(metal) if piece.area > _GRID * metal.area]


def _rings(metal: Any) -> list[Floats]:
    """Each piece's outside, anticlockwise, and then its holes, clockwise."""
    import shapely

    pieces = [shapely.orient_polygons(piece) for piece in _polygons(metal)]
    return [np.array(ring.coords)[:-1] for piece in pieces for ring in (piece.exterior, *piece.interiors)]
