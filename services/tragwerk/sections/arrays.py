"""Many cross-sections as columns, so that a formula runs on all candidates at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.section import CrossSection


@dataclass(frozen=True, eq=False)
class SectionArrays:
    """The fields of `CrossSection` as read-only arrays, with NaN for None. `kind` is an array of strings."""

    sections: tuple[CrossSection, ...]
    kind: NDArray[np.str_]
    table: Floats
    """All the arrays below, as rows."""
    mass: Floats
    h: Floats
    b: Floats
    tw: Floats
    tf: Floats
    t: Floats
    t_nominal: Floats
    r1: Floats
    r2: Floats
    r_out: Floats
    r_in: Floats
    flange_slope: Floats
    tf_at: Floats
    k: Floats
    thickness: Floats
    A: Floats
    Iy: Floats
    Iz: Floats
    It: Floats
    Iw: Floats
    Wy: Floats
    Wz: Floats
    Wpl_y: Floats
    Wpl_z: Floats
    Wt: Floats
    Iu: Floats
    Iv: Floats
    cy: Floats
    cz: Floats
    y0: Floats
    z0: Floats
    Ay: Floats
    Az: Floats
    shear_stress_area: Floats
    shear_stress_area_y: Floats

    @classmethod
    def of(cls, sections: Iterable[CrossSection]) -> "SectionArrays":
        sections = tuple(sections)
        rows = np.array([_numbers(section) for section in sections], dtype=float).reshape(-1, len(NUMERIC_FIELDS))
        return cls._of_table(sections, np.array([section.kind for section in sections], dtype=str), rows.T.copy())

    @classmethod
    def join(cls, parts: Sequence["SectionArrays"]) -> "SectionArrays":
        """The sections of one or more parts, one after the other."""
        if len(parts) == 1:
            return parts[0]
        sections = tuple(section for part in parts for section in part.sections)
        return cls._of_table(sections, np.concatenate([p.kind for p in parts]), np.hstack([p.table for p in parts]))

    @classmethod
    def _of_table(cls, sections: tuple[CrossSection, ...], kind: NDArray[np.str_], table: Floats) -> "SectionArrays":
        # A family's arrays are shared between requests.
        table.flags.writeable = kind.flags.writeable = False
        return cls(sections, kind, table, *table)

    def __len__(self) -> int:
        return len(self.sections)

    @property
    def ids(self) -> list[str]:
        return [section.id for section in self.sections]

    @cached_property
    def cold_formed(self) -> NDArray[np.bool_]:
        return np.array([section.cold_formed for section in self.sections], dtype=bool)

    @cached_property
    def is_skew(self) -> NDArray[np.bool_]:
        if not (self.is_free_form | (self.kind == "properties")).any():
            return np.asarray(self.kind == "angle")
        return np.array([section.is_skew for section in self.sections])

    @cached_property
    def is_free_form(self) -> NDArray[np.bool_]:
        """Whether each is a polygon or a built-up section."""
        return np.asarray((self.kind == "polygon") | (self.kind == "built-up"))

    @cached_property
    def is_stocky(self) -> NDArray[np.bool_]:
        return np.array([section.stocky for section in self.sections], dtype=bool)

    def take(self, which: NDArray[Any] | Sequence[int] | slice) -> "SectionArrays":
        """A subset, by mask, positions or slice. Positions may repeat."""
        positions = np.arange(len(self))[which]
        sections = tuple(self.sections[position] for position in positions.tolist())
        return self._of_table(sections, self.kind[positions], self.table.take(positions, axis=1))


NUMERIC_FIELDS = tuple(field.name for field in fields(SectionArrays))[3:]
_numbers = attrgetter(*NUMERIC_FIELDS)
