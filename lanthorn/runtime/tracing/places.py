"""From a place in the user's text to the code that runs there, in the source or in a rewrite of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping

from lanthorn.runtime.tracing.code import Code, Loaded
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Call, Fun, If, Let, Node


class Places:
    """The expressions at which a run can stop. A `fun` is not one: to stop there is to stop in its body."""

    def __init__(self, loaded: Loaded, starts: Mapping[Node, int]) -> None:
        self.code_of = {
            source_of(node): code for node, code in loaded.code_of.items() if not is_generated(node)
        }
        self._nodes = sorted(
            [node for node in self.code_of if not isinstance(node, Fun)], key=starts.__getitem__
        )
        self._starts = [starts[node] for node in self._nodes]

    def worth_offering(self, start: int, end: int) -> list[Node]:
        """Those that start in a span, less the names and numbers that are operands of others there."""
        nodes = self._nodes[bisect_left(self._starts, start) : bisect_left(self._starts, end)]
        operands = {part for node in nodes for part in self.code_of[node].parts}
        return [node for node in nodes if node.children() or self.code_of[node] not in operands]

    def at(self, offset: int) -> Code | None:
        """The expression whose first word is there, or else the next."""
        index = bisect_right(self._starts, offset) - 1
        if index < 0 or self._starts[index] + _first_word(self._nodes[index]) <= offset:
            index += 1
        return self.code_of[self._nodes[index]] if index < len(self._nodes) else None


def _first_word(node: Node) -> int:
    if isinstance(node, Call):
        return node.callee.width
    if isinstance(node, Let):
        return len(node.keyword)
    return len("if") if isinstance(node, If) else node.width
