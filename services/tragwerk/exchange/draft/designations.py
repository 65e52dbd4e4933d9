"""Names that the catalogue lacks, but that say enough themselves: sizes in mm, or a yield strength."""

import re

from tragwerk.catalogue import family_profiles, find_basic_profile, find_profile
from tragwerk.catalogue.further_names import is_cold_formed
from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.sections import CrossSection
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.shapes import corner_radii
from tragwerk.wire.sections import CircleSection, RectangleSection, TubeSection

_SIZE = r"(\d{1,4}(?:[.,]\d{1,2})?)"
_SIZED = re.compile(rf"([a-z]+)[ _-]*{_SIZE}(?: *[x×*/] *{_SIZE})?(?: *[x×*/] *{_SIZE})? *(?:$|[|(;])")
_GRADE = re.compile(r"\bs ?(235|275|355|420|460) ?(?:nl?h?|ml?h?|(?:j[02]|k2)?w|mc|nc)\b", re.IGNORECASE)
# A metric W shape's nominal depth in mm, and that in inches.
_DEPTHS = {100: 4, 130: 5, 150: 6, 200: 8, 250: 10, 310: 12, 360: 14, 410: 16, 460: 18, 530: 21, 610: 24, 690: 27}
_DEPTHS |= {760: 30, 840: 33, 920: 36, 1000: 40, 1100: 44}
_POUNDS_PER_FOOT = 1.48816


def profile_named(name: str) -> CrossSection | None:
    """A basic profile of the catalogue, also by a W shape's metric name, whose mass is rounded."""
    letters, sizes = _read(name)
    if letters != "w" or len(sizes) != 2 or sizes[0] not in _DEPTHS:
        return find_basic_profile(name)
    start = f"W{_DEPTHS[int(sizes[0])]}x"
    misses = {
        profile.id: abs(float(profile.id.removeprefix(start)) * _POUNDS_PER_FOOT - sizes[1])
        for profile in family_profiles("W")
        if profile.id.startswith(start)
    }
    nearest = min(misses, key=misses.__getitem__, default="")
    return find_basic_profile(nearest) if nearest and misses[nearest] <= max(0.7, 0.01 * sizes[1]) else None


def cold_formed_profile(name: str) -> CrossSection | None:
    """The catalogue's cold-formed hollow section of the size that the name gives, whatever make the name says."""
    named = find_profile(name)
    if named is None or named.cold_formed:
        return named
    return find_profile(f"CF{named.id}") if named.family in ("SHS", "RHS", "CHS") else None


def geometry_named(name: str, *, cold_formed: bool = False) -> Shape | DrawnSection | None:
    """The hollow section, flat or round bar whose sizes the name gives, with the height first."""
    letters, stated = _read(name)
    kind, sizes = re.sub("^[ch]f(?=[crs]hs)", "", letters), [size / 1000 for size in stated]
    # Such names are also written in inches, which gives smaller numbers than any in mm.
    if not sizes or max(stated) < (6 if kind == "rd" else 20) or not min(sizes):
        return None
    if kind in ("shs", "qro") and len(sizes) == 2:
        sizes.insert(0, sizes[0])
    match kind, sizes:
        case "chs" | "ro", [d, t] if 2 * t < d:
            return TubeSection(d=d, t=t)
        case "shs" | "rhs" | "qro" | "rro", [h, b, t] if 6 * t <= min(h, b):
            return shapes.hollow_rectangle(h, b, t, *corner_radii(t, cold_formed=cold_formed or is_cold_formed(name)))
        case "fl", [h, b]:
            return RectangleSection(b=b, h=h)
        case "rd", [d]:
            return CircleSection(d=d)
    return None


def steel_named(name: str) -> str | None:
    """The grade with the same yield strength as a fine-grained or weathering steel."""
    found = _GRADE.search(name[:200])
    return f"S{found[1]}" if found else None


def _read(name: str) -> tuple[str, list[float]]:
    found = _SIZED.match(name[:200].strip().casefold())
    return (found[1], [float(size.replace(",", ".")) for size in found.groups()[1:] if size]) if found else ("", [])
