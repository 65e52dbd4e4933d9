"""The geometry of cross-sections, in SI: their dimensions, outlines and properties. No names and no materials."""

from tragwerk.sections.arrays import SectionArrays
from tragwerk.sections.outlines import outline
from tragwerk.sections.section import CrossSection, SectionKind

__all__ = ["CrossSection", "SectionArrays", "SectionKind", "outline"]
