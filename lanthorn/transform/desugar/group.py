"""What the strategies share: a group ready to be rewritten, and the shape of a strategy."""

import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Expr, Fun, Let
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline, Size
from lanthorn.transform.steps import Interest, Step

MOST_ROUNDS = 12
SMALLEST_FOLDED = 3  # A group of so many functions repeats itself enough for a view to fold the repeats.


class Stage(NamedTuple):
    """How far a group has got. One function of it gives both the steps and the result."""

    rule: int  # The last one applied, as the strategy numbers them.
    cycles: range = range(sys.maxsize)  # For `minimal`: those before are finished, and those after wait.


FINISHED = Stage(99)


class Rule(NamedTuple):
    stage: Stage
    step: Step


class Layer(NamedTuple):
    """The bindings of one `let` or `letrec`."""

    recursive: bool
    bindings: list[Binding]


class Function(NamedTuple):
    binding: Binding
    fun: Fun

    @property
    def name(self) -> str:
        return self.binding.name


class Group:
    """A `letrec`. `current` is the outline's own, or the same with inner groups already rewritten."""

    def __init__(self, outline: Outline, current: Let) -> None:
        self.outline = outline
        self.let = current
        self.body = current.body
        self.values = [binding for binding in current.bindings if not isinstance(binding.value, Fun)]
        self.functions = [
            Function(binding, binding.value) for binding in current.bindings if isinstance(binding.value, Fun)
        ]

    def rebuilt(self, *layers: Layer) -> Let:
        """These layers, each inside the one before, around the group's body. Its values open the first."""
        body = self.body
        for recursive, bindings in reversed(layers[1:]):
            body = Let(recursive, bindings, body, made_for(self.let))
        recursive, bindings = layers[0]
        return Let(recursive, [*self.values, *bindings], body, kept(self.let))


def rounds(count: int, most: int = MOST_ROUNDS) -> list[range]:
    """So many groups, one to a round. The last round takes all that are left."""
    alone = min(count, most) - 1
    return [*[range(at, at + 1) for at in range(alone)], range(alone, count)] if count else []


def likewise(step: Step, others: int) -> Step:
    """A step that is explained by one group, and does the same to others."""
    if not others:
        return step
    more = "one more group" if others == 1 else f"{others:,} more groups"
    return step._replace(explanation=f"{step.explanation} Likewise for {more}.")


def _unchanged(
    root: Expr, outlines: Sequence[Outline], names: Names, stage: Stage, finished: Sequence[Outline]
) -> Expr:
    return root


class Strategy(NamedTuple):
    rewrite: Callable[[Group, Names, Stage], Let]
    # For groups with functions, taken together. The first is the example.
    rules: Callable[[Sequence[Outline], Names, Interest], list[Rule]]
    size: Callable[[Outline], Size]
    extra_depth: Callable[[Outline], int]  # At most, over the group's own.
    # Given the groups that are at the stage, and those that are finished.
    add_helpers: Callable[[Expr, Sequence[Outline], Names, Stage, Sequence[Outline]], Expr] = _unchanged
