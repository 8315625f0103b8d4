"""From a series of rules on drafts to what callers want: the result alone, or every step."""

from collections import deque
from collections.abc import Iterable

from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.tree import Expr
from lanthorn.transform.depth import require_depth, require_length
from lanthorn.transform.draft import Names
from lanthorn.transform.steps import Step


def result_of(drafts: Iterable[Step], names: Names) -> Expr:
    (last,) = deque(drafts, maxlen=1)
    require_depth(last.tree.height)
    return _program(last.tree, names)


def steps_of(root: Expr, drafts: Iterable[Step], names: Names) -> list[Step]:
    """The steps that change the text. Each is spelled before the next is made, which may rename."""
    require_length(root)
    steps, before = [], pretty(root)
    for draft in drafts:
        tree = _program(draft.tree, names)
        if (text := pretty(tree)) != before:
            steps.append(draft._replace(tree=tree))
            before = text
    if steps:
        require_depth(steps[-1].tree.height)
    return steps


def _program(draft: Expr, names: Names) -> Expr:
    tree = names.spelled(draft)
    require_length(tree)
    return tree
