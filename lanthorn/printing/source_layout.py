"""How a parsed text is laid out: where its nodes stand, and the text between them."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from lanthorn.printing.fitted_layout import Style
from lanthorn.syntax.lines import LINE_BREAK, Lines
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.tree import Binding, If, Let, Node, starts

_NEXT_INDENT = re.compile(r"[\r\n]([^\S\r\n]*)\S")
_ENDS_IN = re.compile(r"\bin\s*$")
_BEFORE_FIRST_BINDING = re.compile(r"\s*(?:in +)?let(?:rec)? +")


class BindingSeries(Node):
    """Neighbouring bindings that a rewrite left alone, so that thousands can be copied as one."""

    __slots__ = ("bindings", "offsets")

    def __init__(self, bindings: Sequence[Binding], offsets: Sequence[int]) -> None:
        self.bindings = bindings
        self.offsets = offsets
        self.origin = None
        self.width = offsets[-1] + bindings[-1].width

    def children(self) -> Sequence[Node]:
        return self.bindings


class Anchor(NamedTuple):
    """The column from which a node's later lines are indented."""

    column: int
    is_own: bool  # They are aligned with the node's first character, wherever that stands.


class SourceLayout:
    """Looks only at what differs in `new_root`, so that a small change to a large text is quick."""

    def __init__(self, parsed: Parsed, new_root: Node, style: Style) -> None:
        self.text = parsed.text
        self._parsed = parsed
        self._style = style
        self._lines = Lines(parsed.text)
        self._starts: dict[Node, int] = {parsed.root: parsed.start}
        surviving = _outer_nodes(new_root)
        pending: list[Node] = [parsed.root]
        for node in pending:
            pending += [child for child in self.opened(node) if child not in surviving and child.offsets]

    def opened(self, node: Node) -> Sequence[Node]:
        """The children of a node whose start is known; theirs are then known too."""
        children = node.children()
        start, known = self.start(node), self._starts
        for index, offset in enumerate(node.offsets):
            known[children[index]] = start + offset
        return children

    def start(self, node: Node) -> int:
        if node not in self._starts:
            self._starts.update(starts(self._parsed.root, self._parsed.start))
        return self._starts[node]

    def has_placed(self, node: Node) -> bool:
        """True of the nodes around a rewrite's changes, and of their children."""
        return node in self._starts

    def joined(self, bindings: Sequence[Binding]) -> BindingSeries:
        start = self.start(bindings[0])
        series = BindingSeries(bindings, [self.start(binding) - start for binding in bindings])
        self._starts[series] = start
        return series

    def end(self, node: Node) -> int:
        return self.start(node) + node.width

    def between(self, one: Node, other: Node) -> str:
        return self.text[self.end(one) : self.start(other)]

    def gaps(self, node: Node) -> list[str]:
        """The text before, between and after the children."""
        start = position = self.start(node)
        gaps = []
        for child, offset in zip(self.opened(node), node.offsets, strict=True):
            gaps.append(self.text[position : start + offset])
            position = start + offset + child.width
        return [*gaps, self.text[position : start + node.width]]

    @property
    def has_many_lines(self) -> bool:
        return len(self._lines.starts) > 2

    def is_one_line(self, node: Node) -> bool:
        start = self.start(node)
        return self._lines.line_of(start) == self._lines.line_of(start + node.width)

    def line_length(self, node: Node) -> int:
        """The length of the line on which it starts."""
        return self._lengths[self.line(node)]

    def first_line_width(self, node: Node) -> int:
        return min(node.width, self._lines.end_of(self.line(node)) - self.start(node))

    def later_line_lengths(self, node: Node) -> list[int]:
        """The last is measured to the node's end."""
        end = self.end(node)
        last = self._lines.line_of(end)
        beyond = self._lines.end_of(last) - end
        return [*self._lengths[self.line(node) + 1 : last], self._lengths[last] - beyond]

    def column(self, node: Node) -> int:
        return self.start(node) - self._lines.starts[self.line(node)]

    def margin(self, node: Node) -> str:
        """The indentation of the line on which it starts."""
        return self._lines.margin_of(self.line(node))

    def place(self, node: Node) -> tuple[int, str]:
        """Its column and its margin."""
        line = self._lines.line_of(start := self.start(node))
        return start - self._lines.starts[line], self._lines.margin_of(line)

    def opens_line(self, node: Node) -> bool:
        column, margin = self.place(node)
        return column == len(margin)

    def _line_above(self, node: Node) -> int:
        """The last before the node's that holds any text."""
        line = self.line(node) - 1
        while self._is_blank(line):
            line -= 1
        return max(line, 0)

    def is_level(self, node: Node) -> bool:
        """Whether it opens a line no further in than the one above, as the links of a flat chain do."""
        if not self.opens_line(node) or not self.line(node):
            return False
        return self._depth(self.margin(node)) <= self._depth(self._lines.margin_of(self._line_above(node)))

    def is_link(self, node: Node) -> bool:
        """Whether it is a body that stands level with its group, in a flat chain."""
        if not self.has_placed(node) or not self.is_level(node):
            return False
        above = self._line_above(node)
        return bool(_ENDS_IN.search(self.text, self._lines.starts[above], self._lines.end_of(above)))

    def line_count(self, node: Node) -> int:
        return self._lines.line_of(self.end(node)) - self.line(node) + 1

    def _depth(self, margin: str) -> int:
        return len(margin.expandtabs(self._style.tab_size))

    def follows_else(self, node: Node) -> bool:
        return self.text.endswith("else ", 0, self.start(node))

    def anchor(self, node: Node) -> Anchor:
        """Guesses whether a node's later lines are aligned with its start, or indented from its margin."""
        column, margin = self.place(node)
        if column == (indent := len(margin)):
            return Anchor(column, isinstance(node, (Binding, BindingSeries)))
        second = _NEXT_INDENT.search(self.text, self.start(node))
        least = min(
            second[1] if second else "", self._lines.margin_of(self._lines.line_of(self.end(node))), key=len
        )
        if least.endswith(" "):
            keyword = self.keyword_indent(node)
            if keyword is not None and keyword >= column:
                return Anchor(column, True)
            # One step in from the line may land under the node by chance, as under `fun` in `f = fun`.
            is_one_step = len(least) <= indent + len(self._style.indent)
            is_under = len(least) >= column + (not isinstance(node, (BindingSeries, If, Let)))
            if is_under and (isinstance(node, BindingSeries) or not is_one_step):
                return Anchor(column, True)
            group = _BEFORE_FIRST_BINDING.match(self.text, self.start(node) - column, self.start(node))
            if group and len(least) > len(group[0]):
                return Anchor(len(group[0]), False)
        return Anchor(indent, False)

    def keyword_indent(self, node: Node) -> int | None:
        """The indentation of the node's own `else` or `in`, if that opens a line."""
        if not isinstance(node, (If, Let)) or len(node.offsets) < 2:
            return None
        *_, before, last = self.opened(node)
        gap = _NEXT_INDENT.search(self.between(before, last))
        return len(gap[1]) if gap else None

    def has_blank_line_above(self, node: Node) -> bool:
        return self.opens_line(node) and self._is_blank(self.line(node) - 1)

    def has_blank_line_below(self, node: Node) -> bool:
        line = self._lines.line_of(self.end(node))
        return not self.text[self.end(node) : self._lines.end_of(line)].strip() and self._is_blank(line + 1)

    @cached_property
    def _lengths(self) -> list[int]:
        return list(map(len, LINE_BREAK.split(self.text.expandtabs(self._style.tab_size))))

    def _is_blank(self, line: int) -> bool:
        starts = self._lines.starts
        is_inner = 0 < line < len(starts) - 1
        return is_inner and starts[line] + len(self._lines.margin_of(line)) == self._lines.end_of(line)

    def line(self, node: Node) -> int:
        return self._lines.line_of(self.start(node))


def _outer_nodes(root: Node) -> set[Node]:
    """The parsed nodes of a rewritten tree, less those inside another."""
    found = set()
    pending = [root]
    while pending:
        node = pending.pop()
        if node.origin:
            pending += node.children()
        else:
            found.add(node)
    return found
