"""Structural calculations as a stateless REST service, and as a library.

The names in `__all__` are public. Every module of the package is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tragwerk.library import calculate
    from tragwerk.server.app import create_app
    from tragwerk.wire.errors import Refusal

__version__ = "0.1.0"
__all__ = ["Refusal", "__version__", "calculate", "create_app"]
_HOMES = {"calculate": "tragwerk.library", "create_app": "tragwerk.server.app", "Refusal": "tragwerk.wire.errors"}


def __getattr__(name: str) -> object:
    """Loads a public name on first use, so that reading the version loads neither NumPy nor Litestar."""
    if name not in _HOMES:
        raise AttributeError(f"module 'tragwerk' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
