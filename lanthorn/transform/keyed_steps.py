"""A transformation whose rules work on keyed trees. Only a program that is asked for gets its names."""

from abc import abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Expr
from lanthorn.transform.function_forms import Functions, reads_alike
from lanthorn.transform.keys import Keys
from lanthorn.transform.limits import require_depth, require_length
from lanthorn.transform.steps import NO_INTEREST, Interest, Step, Transformation


class KeyedStep(NamedTuple):
    step: Step
    tree: Expr
    renamed: dict[str, str]  # The keys that are no longer spelled as their stems.


class KeyedTransformation(Transformation):
    """The source must be well scoped."""

    def __init__(self, source: Expr, interest: Interest = NO_INTEREST) -> None:
        self.source = source
        self.interest = interest

    def in_order(self, keys: Sequence[str], functions: Functions) -> list[str]:
        """Some of the functions, for an explanation: from the one that the user asks about."""
        return self.interest.first(keys, lambda key: [source_of(functions[key])])

    @abstractmethod
    def rules(self, keys: Keys) -> Iterator[KeyedStep]:
        """Each rule in turn, at least one, starting from `keys.root`. A rule may change nothing."""

    def result(self) -> Expr:
        keys = Keys(self.source)
        (last,) = deque(self.rules(keys), maxlen=1)
        require_depth(last.tree.height)
        return _program(last, keys)

    def steps(self) -> Sequence[Step]:
        return [keyed.step for keyed in self._plan[1]]

    def after(self, number: int) -> Expr:
        keys, planned = self._plan
        return _program(planned[number - 1], keys) if number else self.source

    @cached_property
    def _plan(self) -> tuple[Keys, list[KeyedStep]]:
        require_length(self.source)
        keys = Keys(self.source)
        planned = [KeyedStep(Step("", ""), keys.root, {})]
        for keyed in self.rules(keys):
            if keyed.renamed != planned[-1].renamed or not reads_alike(keyed.tree, planned[-1].tree):
                planned.append(keyed)
        require_depth(planned[-1].tree.height)
        return keys, planned[1:]


def _program(keyed: KeyedStep, keys: Keys) -> Expr:
    tree = keys.spelled(keyed.tree, keyed.renamed)
    require_length(tree)
    return tree
