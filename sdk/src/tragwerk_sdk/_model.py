"""The base of all generated models."""

from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any, TypeVar

import msgspec

from tragwerk_sdk._tables import table_of

ModelT = TypeVar("ModelT", bound="Model")


class Model(msgspec.Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A request, a response or a part of one.

    Unknown fields are forbidden so that none is ever dropped: `_decoding` keeps those that a later service sends.
    """

    @classmethod
    def from_dict(cls: type[ModelT], data: Mapping[str, Any]) -> ModelT:
        """Build the model from JSON data. Raises `msgspec.ValidationError` if the data does not fit."""
        return msgspec.convert(msgspec.to_builtins(data, enc_hook=as_builtin), cls)

    def to_dict(self) -> dict[str, Any]:
        """The model as JSON data, without the fields that have their default."""
        data: dict[str, Any] = msgspec.to_builtins(self, enc_hook=as_builtin)
        return data


class Answer(Model):
    """A whole response."""

    def table(self, name: str) -> list[dict[str, Any]]:
        """A part of the answer as flat rows with the same keys, such as `pandas.DataFrame` and `csv.DictWriter` take.

        Args:
            name: `members`, `reactions`, `checks`, `stations`, or another field that holds many objects, such as
                `displacements` or `groups`. Raises `ValueError` if the answer has no such part.
        """
        return table_of(self.to_dict(), name)


def as_builtin(value: Any) -> Any:
    """The nearest JSON type of what CAD scripts and notebooks put into requests, such as NumPy's numbers."""
    if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):
        return plain
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, int):
        return int(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Collection):
        return list(value)
    raise TypeError(f"A {type(value).__name__} cannot be sent as JSON")
