"""What the strategies share: a group ready to be rewritten, and the shape of a strategy."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lanthorn.syntax.rewriting import kept
from lanthorn.syntax.tree import Binding, Expr, Fun, Let
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline, Size

FINISHED = 99  # The stage after a strategy's last rule.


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

    def rebuilt(self, bindings: Sequence[Binding], recursive: bool = False) -> Let:
        """The group's values, then these bindings, around its body."""
        return Let(recursive, [*self.values, *bindings], self.body, kept(self.let))


class Rule(NamedTuple):
    stage: int
    name: str
    explanation: str


def _unchanged(root: Expr, outlines: Sequence[Outline], names: Names, stage: int) -> Expr:
    return root


class Strategy(NamedTuple):
    """A stage counts the rules applied so far, so one function gives both the steps and the result."""

    rewrite: Callable[[Group, Names, int], Let]
    rules: Callable[[Sequence[Outline], Names], list[Rule]]  # Those that change any of these groups.
    size: Callable[[Outline], Size]
    extra_depth: Callable[[Outline], int]  # At most, over the group's own.
    add_helpers: Callable[[Expr, Sequence[Outline], Names, int], Expr] = _unchanged
