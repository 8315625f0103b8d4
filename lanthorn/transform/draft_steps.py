"""A transformation whose rules work on drafts. Only a program that is asked for gets its names."""

from abc import abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from lanthorn.syntax.tree import Expr
from lanthorn.transform.draft import Keys
from lanthorn.transform.function_forms import reads_alike
from lanthorn.transform.limits import require_depth, require_length
from lanthorn.transform.steps import Step, Transformation


class Drafted(NamedTuple):
    step: Step
    draft: Expr
    renamed: dict[str, str]  # The keys that are no longer spelled as their stems.


class DraftTransformation(Transformation):
    """The source must be well scoped."""

    def __init__(self, source: Expr) -> None:
        self.source = source

    @abstractmethod
    def rules(self, keys: Keys) -> Iterator[Drafted]:
        """Each rule in turn, at least one, starting from `keys.draft`. A rule may change nothing."""

    def result(self) -> Expr:
        keys = Keys(self.source)
        (last,) = deque(self.rules(keys), maxlen=1)
        require_depth(last.draft.height)
        return _program(last, keys)

    def steps(self) -> Sequence[Step]:
        return [drafted.step for drafted in self._plan[1]]

    def after(self, number: int) -> Expr:
        keys, drafts = self._plan
        return _program(drafts[number - 1], keys) if number else self.source

    @cached_property
    def _plan(self) -> tuple[Keys, list[Drafted]]:
        require_length(self.source)
        keys = Keys(self.source)
        drafts = [Drafted(Step("", ""), keys.draft, {})]
        for drafted in self.rules(keys):
            if drafted.renamed != drafts[-1].renamed or not reads_alike(drafted.draft, drafts[-1].draft):
                drafts.append(drafted)
        require_depth(drafts[-1].draft.height)
        return keys, drafts[1:]


def _program(drafted: Drafted, keys: Keys) -> Expr:
    tree = keys.spelled(drafted.draft, drafted.renamed)
    require_length(tree)
    return tree
