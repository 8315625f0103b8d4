"""What a step changed, told from the origins of the nodes before and after it.

The user's code is known from tree to tree by its source. Generated code is known by its source, its kind,
its name and what holds it. A group holds nothing in this sense, so regrouping makes no code new.
"""

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from lanthorn.diagnostic import Span
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Node, Var
from lanthorn.views.page import Pace, Printed, is_generated, joined


class _Seen(NamedTuple):
    node: Node
    parent: Node | None
    identity: object
    owner: Node | None  # The source of the user's nearest node around it, groups aside.
    group: object  # For a binding, the identity of its group.


class Changes:
    def __init__(self, before: Expr, after: Expr, pace: Pace = iter) -> None:
        self._altered: set[Node] = set()  # Their own text is new, whatever is true of their children.
        self._moved: list[Node] = []
        self._sources: set[Node] = set()  # The source's nodes that were rewritten.
        self._numbers: dict[object, int] = {}

        earlier = _rebuilt_nodes(before)
        now = list(pace(self._survey(after, earlier, opens_parsed=False)))
        shared = {seen.node for seen in now if seen.node in earlier or not seen.node.origin}
        then = {seen.identity: seen for seen in pace(self._survey(before, shared, opens_parsed=True))}
        for seen in pace(now):
            self._compare(then.get(seen.identity), seen)
        self._find_overtakers(then.values(), now)

    def spans(self, printed: Printed) -> list[Span]:
        """In the text of the tree after the step."""
        moved = [printed.spans[node] for node in self._moved]
        return joined(printed.text, [*printed.own_text(self._altered), *moved])

    def replaced(self, text: str, starts: Mapping[Node, int]) -> list[Span]:
        """In the source: the heads of what was rewritten, and all of what moved."""
        moved = [source_of(node) for node in self._moved]
        whole = [Span(starts[node], starts[node] + node.width) for node in moved]
        return joined(text, [*whole, *[head_of(node, text, starts[node]) for node in self._sources]])

    def _survey(self, root: Node, closed: Container[Node], opens_parsed: bool) -> Iterator[_Seen]:
        """In the order of the text, without what is inside the closed nodes."""
        numbers, taken = self._numbers, set()
        pending: list[tuple[Node, Node | None, object, Node | None, object]] = [
            (root, None, None, None, None)
        ]
        while pending:
            node, parent, holder, owner, group = pending.pop()
            source, is_new = source_of(node), is_generated(node)
            identity: object = source
            if is_new:
                identity = numbers.setdefault((holder, source, type(node), _name(node)), len(numbers))
                while identity in taken:  # As the second `f` of `f(x, f)`.
                    identity = numbers.setdefault(identity, len(numbers))
                taken.add(identity)
            yield _Seen(node, parent, identity, owner, group)
            if node not in closed and (opens_parsed or node.origin):
                if isinstance(node, Let):
                    pending += [(child, node, holder, owner, identity) for child in node.children()[::-1]]
                else:
                    owner = owner if is_new else source
                    pending += [(child, node, identity, owner, None) for child in node.children()[::-1]]

    def _compare(self, old: _Seen | None, new: _Seen) -> None:
        node = new.node
        if not old or _word(old.node) != _word(node) or _has_lost_items(old.node, node):
            self._altered.add(node)
            # Of new code only the outermost counts, and a new item of a list counts as its list.
            if new.parent not in self._altered or not is_generated(node):
                self._sources.add(source_of(node))
                if isinstance(new.parent, (Call, Fun)) and not old and not node.children():
                    self._sources.add(source_of(new.parent))
        elif old.owner is not new.owner and not is_generated(node):
            self._moved.append(node)
        elif isinstance(node, Binding) and old.group != new.group and new.parent:
            self._altered.add(new.parent)
            self._sources.add(source_of(new.parent))

    def _find_overtakers(self, then: Iterable[_Seen], now: list[_Seen]) -> None:
        """The user's bindings that have come to stand before one that they used to follow."""
        ranks = {
            (seen.identity, seen.owner): rank for rank, seen in enumerate(then) if _is_own_binding(seen.node)
        }
        least_after: dict[Node | None, int] = {}
        for seen in reversed(now):
            if (rank := ranks.get((seen.identity, seen.owner))) is not None:
                least_after[seen.owner] = min(rank, least_after.get(seen.owner, rank))
                if least_after[seen.owner] < rank:
                    self._moved.append(seen.node)


def head_of(node: Node, text: str, start: int) -> Span:
    """The part of a parsed node that names it: a keyword, a name, or `fun` with its parameters."""
    if isinstance(node, Let):
        return Span(start, start + len(node.keyword))
    if isinstance(node, Fun):
        return Span(start, text.find(")", start) + 1)
    return Span(start, start + (node.children()[0] if isinstance(node, (Binding, Call)) else node).width)


def _rebuilt_nodes(root: Node) -> set[Node]:
    found = [root] if root.origin else []
    for node in found:
        found += [child for child in node.children() if child.origin]
    return set(found)


def _is_own_binding(node: Node) -> bool:
    return isinstance(node, Binding) and not is_generated(node)


def _has_lost_items(old: Node, new: Node) -> bool:
    return isinstance(new, (Call, Fun)) and len(new.children()) < len(old.children())


def _name(node: Node) -> str:
    if isinstance(node, Let):
        return node.bindings[-1].name if node.bindings else ""
    return (
        node.name
        if isinstance(node, (Var, Binder, Binding))
        else node.callee.name
        if isinstance(node, Call)
        else ""
    )


def _word(node: Node) -> str:
    """The part of a node's own text that a rewrite can change."""
    return (
        node.name
        if isinstance(node, (Var, Binder))
        else node.keyword
        if isinstance(node, Let)
        else type(node).__name__
    )
