"""A transformation told as a series of named rules, each of which gives a program."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.diagnostic import shortened
from lanthorn.syntax.tree import Expr

_MOST_LISTED = 4
_LONGEST_LIST = 40  # In characters of names, as a caption has about three lines.


class Step(NamedTuple):
    rule: str
    explanation: str  # A sentence or two, in the user's own names. Code stands between backticks.
    opens_group: bool = False  # It is the first step about some group.


class Transformation(ABC):
    """Steps count from 1. Each changes the text, stays well scoped, and keeps the source's outcome."""

    source: Expr
    nothing_to_do: str  # What to say when there are no steps.

    @abstractmethod
    def result(self) -> Expr:
        """Plans no steps. Raises LanthornError if the result would pass a limit."""

    @abstractmethod
    def steps(self) -> Sequence[Step]:
        """Builds none of their programs."""

    @abstractmethod
    def after(self, number: int) -> Expr:
        """The program after so many steps: the source after 0, and the result after all."""


def listed(names: Sequence[str]) -> str:
    """Names for a sentence, such as "`a`, `b` and `c`". A long list is cut."""
    shown = names if len(names) <= _MOST_LISTED else names[: _MOST_LISTED - 1]
    while len(shown) > 1 and len("".join(shown)) > _LONGEST_LIST:
        shown = shown[:-1]
    parts = [f"`{shortened(name, _LONGEST_LIST)}`" for name in shown]
    if len(shown) < len(names):
        parts.append(f"{len(names) - len(shown):,} more")
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)


def plain(sentence: str) -> str:
    """For a place that shows no markup."""
    return sentence.replace("`", "")
