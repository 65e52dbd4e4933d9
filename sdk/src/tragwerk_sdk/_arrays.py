"""Views of an answer that comes as arrays. None needs NumPy, and only `to_pandas` needs pandas."""

import builtins
import math
import struct
from collections.abc import Iterator
from importlib import import_module
from itertools import product
from typing import TYPE_CHECKING, Any, Optional

from tragwerk_sdk._model import Answer, Model
from tragwerk_sdk._tables import Row

_AXES = {
    "displacements": ("node", "nodes"),
    "reactions": ("node", "supports"),
    "forces": ("member", "members"),
    "foundation": ("member", "founded_members"),
    "extremes": ("member", "members"),
}
"""For each part, the name of its second axis, and the field that has the ids along it."""


class Array(Model):
    """`numpy.asarray` takes it, without a copy, and so gives an array that is read-only."""

    if TYPE_CHECKING:
        shape: list[int]
        bytes: Optional[builtins.bytes] = None
        values: Optional[list[Optional[float]]] = None

    @property
    def __array_interface__(self) -> dict[str, Any]:
        return {"version": 3, "typestr": "<f8", "shape": tuple(self.shape), "data": self._buffer()}

    def tolist(self) -> list[Any]:
        """The numbers as nested lists, with None where there is no value."""
        nested: list[Any] = self._flat()
        for axis in range(len(self.shape) - 1, 0, -1):
            length = self.shape[axis]
            nested = [nested[row * length : (row + 1) * length] for row in range(math.prod(self.shape[:axis]))]
        return nested

    def _buffer(self) -> builtins.bytes:
        numbers = (math.nan if value is None else value for value in self.values or ())
        buffer = struct.pack(f"<{len(self.values or ())}d", *numbers) if self.bytes is None else self.bytes
        if len(buffer) != 8 * math.prod(self.shape):
            raise ValueError(f"The array has {len(buffer)} bytes, which do not fill the shape {self.shape}.")
        return buffer

    def _flat(self) -> list[Optional[float]]:
        return [None if math.isnan(value) else value for (value,) in struct.iter_unpack("<d", self._buffer())]


class ArrayTable(Model, dict=True):
    """Arrays along the same axes, whose ids it has from the answer that holds it."""

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a column for each array, indexed by `case`, `node` or `member`, and `station`."""
        numpy, pandas = import_module("numpy"), import_module("pandas")
        axes = self._axes()
        shape = [len(ids) for ids in axes.values()]
        columns = {name: numpy.broadcast_to(array, shape).ravel() for name, array in self._columns("")}
        return pandas.DataFrame(columns, pandas.MultiIndex.from_product(list(axes.values()), names=list(axes)))

    def _rows(self) -> list[Row]:
        axes = self._axes()
        keys = list(product(*axes.values()))
        flat = {name: array._flat() for name, array in self._columns("")}
        # The stations are the same in every case.
        columns = [values * (len(keys) // max(len(values), 1)) for values in flat.values()]
        return [dict(zip([*axes, *flat], (*key, *values))) for key, values in zip(keys, zip(*columns))]

    def _label(self, ids: dict[str, list[str]]) -> None:
        self.__dict__["_ids"] = ids
        for name in self.__struct_fields__:
            if isinstance(inner := getattr(self, name), ArrayTable):
                inner._label(ids)

    def _axes(self) -> dict[str, list[Any]]:
        if "_ids" not in self.__dict__:
            raise ValueError("This table was copied out of its answer, which has its ids. Take it from the answer.")
        shape = max((array.shape for _, array in self._columns("")), key=len)
        return {**self.__dict__["_ids"], **({"station": list(range(shape[2]))} if len(shape) > 2 else {})}

    def _columns(self, prefix: str) -> Iterator[tuple[str, Array]]:
        for name in self.__struct_fields__:
            value = getattr(self, name)
            if isinstance(value, ArrayTable):
                yield from value._columns(f"{prefix}{name}_")
            elif isinstance(value, Array):
                yield prefix + name, value


class ArrayAnswer(Answer):
    """A response whose parts are tables of arrays."""

    if TYPE_CHECKING:
        results: list[str]

    def __post_init__(self) -> None:
        for name, part in self._parts().items():
            axis, ids = _AXES[name]
            part._label({"case": self.results, axis: getattr(self, ids)})

    def table(self, name: str) -> list[Row]:
        """A part of the answer as flat rows with the same keys: those of its `to_pandas()`, without pandas.

        Args:
            name: `displacements`, `reactions`, `forces`, `foundation` or `extremes`. Raises `ValueError` if the answer
                has no such part.
        """
        parts = self._parts()
        if name not in parts:
            raise ValueError(f"This answer has no table {name!r}. It has: {', '.join(parts) or 'none'}.")
        return parts[name]._rows()

    def _parts(self) -> dict[str, ArrayTable]:
        return {name: part for name in _AXES if isinstance(part := getattr(self, name), ArrayTable)}
