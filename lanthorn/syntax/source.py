"""How a parsed text is laid out: where its nodes stand, and the text between them."""

import re
from collections.abc import Sequence

from lanthorn.syntax.lines import Lines
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.tree import Binding, If, Let, Node, starts

_INDENT = re.compile(r"[^\S\r\n]*")


class Source:
    """Looks only at what differs in `new_root`, so that a small change to a large text is quick."""

    def __init__(self, parsed: Parsed, new_root: Node) -> None:
        self.text = parsed.text
        self._parsed = parsed
        self._lines = Lines(parsed.text)
        self._starts: dict[Node, int] = {parsed.root: parsed.start}
        surviving = _outer_nodes(new_root)
        pending: list[Node] = [parsed.root]
        for node in pending:
            pending += [child for child in self.opened(node) if child not in surviving and child.offsets]

    def opened(self, node: Node) -> Sequence[Node]:
        """The children of a node whose start is known; theirs are then known too."""
        children = node.children()
        self._starts.update(zip(children, map(self.start(node).__add__, node.offsets), strict=True))
        return children

    def start(self, node: Node) -> int:
        if node not in self._starts:
            self._starts.update(starts(self._parsed.root, self._parsed.start))
        return self._starts[node]

    def joined(self, first: Node, last: Node) -> Binding:
        """A stand-in for a series of neighbouring bindings."""
        assert isinstance(first, Binding)
        series = Binding(first.binder, first.value, width=self.end(last) - self.start(first))
        self._starts[series] = self.start(first)
        return series

    def end(self, node: Node) -> int:
        return self.start(node) + node.width

    def between(self, one: Node, other: Node) -> str:
        return self.text[self.end(one) : self.start(other)]

    def gaps(self, node: Node) -> list[str]:
        """The text before, between and after the children."""
        start = position = self.start(node)
        gaps = []
        for child, offset in zip(node.children(), node.offsets, strict=True):
            gaps.append(self.text[position : start + offset])
            position = start + offset + child.width
        return [*gaps, self.text[position : start + node.width]]

    @property
    def has_many_lines(self) -> bool:
        return len(self._lines.starts) > 2

    def is_one_line(self, node: Node) -> bool:
        return self._line(node) == self._lines.line_of(self.end(node))

    def line_length(self, node: Node) -> int:
        """Of the line on which it starts."""
        line = self._line(node)
        return self._lines.end_of(line) - self._lines.starts[line]

    def column(self, node: Node) -> int:
        return self.start(node) - self._lines.starts[self._line(node)]

    def indent(self, node: Node) -> int:
        return self._indent_of(self._line(node))

    def is_aligned(self, node: Node) -> bool:
        """Whether its later lines are placed from its own first character, and not from the line's."""
        column, first, last = self.column(node), self._line(node), self._lines.line_of(self.end(node))
        if column == self.indent(node):
            return isinstance(node, (Binding, If, Let))
        return first < last and min(self._indent_of(first + 1), self._indent_of(last)) >= column

    def has_blank_line_above(self, node: Node) -> bool:
        return self.column(node) == self.indent(node) and self._is_blank(self._line(node) - 1)

    def has_blank_line_below(self, node: Node) -> bool:
        line = self._lines.line_of(self.end(node))
        return not self.text[self.end(node) : self._lines.end_of(line)].strip() and self._is_blank(line + 1)

    def _is_blank(self, line: int) -> bool:
        starts = self._lines.starts
        return 0 < line < len(starts) - 1 and starts[line] + self._indent_of(line) == self._lines.end_of(line)

    def _line(self, node: Node) -> int:
        return self._lines.line_of(self.start(node))

    def _indent_of(self, line: int) -> int:
        indent = _INDENT.match(self.text, self._lines.starts[line])
        return len(indent[0]) if indent else 0


def _outer_nodes(root: Node) -> set[Node]:
    """The nodes of a rewritten tree, less those inside a parsed one."""
    found = [root]
    for node in found:
        if node.origin:
            found += node.children()
    return set(found)
