"""What a step changed, told from the origins of its nodes."""

from collections.abc import Mapping

from lanthorn.diagnostic import Span
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Binder, Binding, Let, Node, Var
from lanthorn.views.page import Pace, Printed, is_generated

# The group that holds one of the user's bindings, and whether the binding has overtaken another.
_Place = tuple[object, bool]


class Changes:
    """Follows a source, whose nodes stand at `starts`, through a series of trees.

    The user's code is known from tree to tree by its source. Generated code is known by its source, its
    kind, its name and what holds it.
    """

    def __init__(self, starts: Mapping[Node, int], pace: Pace = iter) -> None:
        self._starts = starts
        self._pace = pace
        self._numbers: dict[object, int] = {}
        self._words: dict[object, str] = {}  # For each node that was rebuilt or generated in the last tree.
        self._places: dict[Node, _Place] = {
            binding: (let, False) for let in starts if isinstance(let, Let) for binding in let.bindings
        }

    def next(self, printed: Printed) -> list[Span]:
        """What is new in this tree since the one before."""
        words: dict[object, str] = {}
        altered: set[Node] = set()
        moved: list[Node] = []
        pending: list[tuple[Node, object]] = [(printed.tree, None)]
        for node, holder in self._pace(pending):
            if not (origin := node.origin):
                continue
            word = _word(node)
            identity: object = origin.node
            if origin.generated:
                name = node.name if isinstance(node, (Var, Binder, Binding)) else ""
                identity = self._numbers.setdefault((holder, identity, type(node), name), len(self._numbers))
            if word != self._words.get(identity, None if origin.generated else _word(origin.node)):
                altered.add(node)
            words[identity] = word
            if isinstance(node, Let):
                moved += self._moved(node, identity)
            pending += [(child, identity) for child in node.children()]
        self._words = words
        return printed.joined([*printed.own_text(altered), *[printed.spans[node] for node in moved]])

    def _moved(self, let: Let, identity: object) -> list[Binding]:
        moved = []
        earliest_after = None
        for binding in reversed(let.bindings):
            source = source_of(binding)
            if not is_generated(binding) and source in self._places:
                start = self._starts[source]
                earliest_after = start if earliest_after is None else min(start, earliest_after)
                place = (identity, earliest_after < start)
                if place != self._places[source]:
                    self._places[source] = place
                    moved.append(binding)
        return moved


def _word(node: Node) -> str:
    """The part of a node's own text that a rewrite can change."""
    return node.name if isinstance(node, (Var, Binder)) else node.keyword if isinstance(node, Let) else ""
