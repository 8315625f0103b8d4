"""How far work may move. Unless it surely gives a value, it must run when it did, in the same order."""

from collections.abc import Iterable, Sequence

from lanthorn.analysis.effects import EffectAnalyzer, Risk
from lanthorn.analysis.site import Site
from lanthorn.refactor.support.queries import parent_of
from lanthorn.syntax.tree import Binding, Call, Fun, If, Let, Node


def path_down(outer: Site, inner: Site) -> list[Site]:
    """From a child of `outer` to `inner`."""
    path = []
    while inner.node is not outer.node:
        path.append(inner)
        inner = parent_of(inner)
    return path[::-1]


def is_guarded(site: Site) -> bool:
    """Whether it is a branch or a function's body, and so may not run when its parent does."""
    parent = site.parent and site.parent.node
    return isinstance(parent, Fun) or (isinstance(parent, If) and site.index > 0)


class DelayedWork:
    """A binding's value or an argument, which is to be evaluated later than it is now."""

    def __init__(self, value: Site, analyzer: EffectAnalyzer | None = None) -> None:
        self._analyzer = analyzer or EffectAnalyzer()
        self.risk = self._analyzer.risk(value)
        self._binding = value.parent if value.parent and isinstance(value.parent.node, Binding) else None

    def obstacle(self, child: Site) -> str:
        """Why the work cannot move from just before the child's parent to just before the child, if so."""
        if self.risk is Risk.NONE:
            return ""
        danger = "may fail" if self.risk is Risk.FAILURE else "may fail or never finish"
        if is_guarded(child):
            is_function = isinstance(parent_of(child).node, Fun)
            place = "a function it would run only on a call" if is_function else "a branch it might not run"
            return f"{danger}, and inside {place}"
        if not self.risk.can_swap_with(self._analyzer.risk_of_all(self._work_before(child), child)):
            return f"{danger}, and would change places with other work that may not give a value"
        return ""

    def first_obstacle(self, path: Sequence[Site]) -> str:
        """A branch or a function, if the path enters one: that is the plainer reason."""
        return next(filter(None, map(self.obstacle, [*filter(is_guarded, path), *path])), "")

    def _work_before(self, child: Site) -> Iterable[Node]:
        parent = parent_of(child).node
        if isinstance(parent, Let):
            own = self._binding
            first = own.index + 1 if own and parent_of(own).node is parent else 0
            return (binding.value for binding in parent.bindings[first : child.index])
        return parent.args[: max(child.index - 1, 0)] if isinstance(parent, Call) else ()
