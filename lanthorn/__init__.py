"""Chris Pressey's Lanthorn language. The names in `__all__` are the API; all else is internal."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lanthorn.api import check, compare, desugar_source, evaluate, format_source, lift_source
    from lanthorn.diagnostic import Diagnostic, LanthornError

__all__ = [
    "Diagnostic",
    "LanthornError",
    "check",
    "compare",
    "desugar_source",
    "evaluate",
    "format_source",
    "lift_source",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that each command imports only what it needs.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("lanthorn.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
