"""What a step changed, told from the origins of its nodes."""

from collections.abc import Hashable, Mapping

from lanthorn.diagnostic import Span
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Binder, Binding, Expr, Let, Node, Var
from lanthorn.views.page import Pace, Printed


class Changes:
    """Follows a source through a series of trees.

    The user's code is known from tree to tree by its source. Generated code is known by its source, its
    kind, its name and what holds it.
    """

    def __init__(self, source: Expr, starts: Mapping[Node, int], pace: Pace = iter) -> None:
        self._starts = starts
        self._pace = pace
        self._numbers: dict[Hashable, int] = {}
        self._before: set[Hashable] = set()
        self._compare(source)

    def next(self, printed: Printed) -> list[Span]:
        """What is new in this tree since the one before."""
        altered, moved = self._compare(printed.tree)
        spans = [span for node in altered for span in printed.own_text(node)]
        return printed.joined([*spans, *[printed.spans[node] for node in moved]])

    def _compare(self, tree: Expr) -> tuple[list[Node], list[Node]]:
        before, now = self._before, set[Hashable]()
        altered: list[Node] = []
        moved: list[Node] = []
        pending: list[tuple[Node, Hashable]] = [(tree, None)]
        for node, holder in self._pace(pending):
            origin = node.origin
            identity: Hashable = origin.node if origin else node
            if origin and origin.generated:
                name = node.name if isinstance(node, (Var, Binder, Binding)) else ""
                identity = self._numbers.setdefault((holder, identity, type(node), name), len(self._numbers))
            state = identity
            if isinstance(node, (Var, Binder)):
                state = (identity, node.name)
            else:
                pending += [(child, identity) for child in node.children()]
            if isinstance(node, Let):
                state = (identity, node.recursive)
                for binding, place in self._places(node, identity):
                    now.add(place)
                    if place not in before:
                        moved.append(binding)
            now.add(state)
            if state not in before:
                altered.append(node)
        self._before = now
        return altered, moved

    def _places(self, let: Let, identity: Hashable) -> list[tuple[Binding, Hashable]]:
        """For each of the user's bindings: its group, and whether it has passed one that it came after."""
        places: list[tuple[Binding, Hashable]] = []
        earliest_after = None
        for binding in reversed(let.bindings):
            source = source_of(binding)
            if not (binding.origin and binding.origin.generated) and source in self._starts:
                start = self._starts[source]
                earliest_after = start if earliest_after is None else min(start, earliest_after)
                places.append((binding, (source, identity, earliest_after < start)))
        return places
