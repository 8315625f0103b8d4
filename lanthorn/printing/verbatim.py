"""Long stretches of generated code, kept as text in a tree that is made only to be printed."""

from collections.abc import Sequence
from typing import Self


class Verbatim(str):
    """Stands in place of a `Var`'s or a `Binder`'s name, for one or more whole arguments or parameters.

    A group of n functions passes n names in each of n² calls, which would be far too many nodes. A tree that
    holds one of these prints like the real one, but cannot be resolved or run.
    """

    items: Sequence[str]

    def __new__(cls, items: Sequence[str]) -> Self:
        text = super().__new__(cls, ", ".join(items))
        text.items = items
        return text


def items_of(name: str) -> Sequence[str]:
    """Those that a layout may put on separate lines."""
    return name.items if isinstance(name, Verbatim) else (name,)
