"""A transformation told as a series of named rules, each of which gives a program."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from lanthorn.diagnostic import shortened
from lanthorn.syntax.tree import Binding, Expr, Node, walk

T = TypeVar("T")

_MOST_AROUND = 4
_MOST_LISTED = 4
_ROOM_FOR_EACH = 10  # In characters of names, on average, as a caption has about three lines.
_LONGEST_NAME = 40


class Step(NamedTuple):
    rule: str
    explanation: str  # A sentence or two, in the user's own names. Code stands between backticks.
    opens_group: bool = False  # It is the first step about some group.
    topic: Node | None = None  # The parsed function or group that the explanation takes for its example.


class Interest:
    """The function that the user asks about, which an explanation takes for its example where it can."""

    def __init__(self, function: Binding | None = None, around: Sequence[Binding] = ()) -> None:
        """`around` are the bindings that hold it, innermost first."""
        self._choices: list[set[Node]] = []
        if function:
            self._choices = [{function, function.value}, set(walk(function))]
            self._choices += [{binding, binding.value} for binding in around[:_MOST_AROUND]]

    def first(self, items: Sequence[T], nodes_of: Callable[[T], Iterable[Node]]) -> list[T]:
        """The items, turned to start at the one with this function, or else with one inside or around it."""
        for wanted in self._choices:
            for at, item in enumerate(items):
                if not wanted.isdisjoint(nodes_of(item)):
                    return [*items[at:], *items[:at]]
        return list(items)

    def first_of(self, bindings: Sequence[Binding]) -> list[Binding]:
        return self.first(bindings, lambda binding: [binding])


NO_INTEREST = Interest()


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


def listed(names: Sequence[str], most: int = _MOST_LISTED) -> str:
    """Names for a sentence, such as "`a`, `b` and `c`". A long list is cut."""
    shown = names if len(names) <= most else names[: most - 1]
    while len(shown) > 1 and len("".join(shown)) > _ROOM_FOR_EACH * most:
        shown = shown[:-1]
    parts = [f"`{shortened(name, _LONGEST_NAME)}`" for name in shown]
    if len(shown) < len(names):
        parts.append(f"{len(names) - len(shown):,} more")
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 1 else parts)


def plain(sentence: str) -> str:
    """For a place that shows no markup."""
    return sentence.replace("`", "")
