"""Writes a rewritten tree so that the user's code keeps its layout, and only new code gets ours.

A parsed node is copied from the source, indented to its new place. A node rebuilt from one of its own kind
keeps the text between its children. Anything else is laid out afresh.
"""

import re
from collections.abc import Mapping

from lanthorn.syntax.layout import NEVER_FLAT, Layout, Style, flat_gaps
from lanthorn.syntax.lexer import continues_name
from lanthorn.syntax.lines import LINE_BREAK, has_line_break, indent_at
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.tree import Call, Expr, Fun, If, Let, Node

_LINE_OPENING = re.compile(r"(\r\n?|\n)([^\S\r\n]*)(?![^\S\r\n]*[\r\n])")


class Relayout(Layout):
    def __init__(self, source: str, starts: Mapping[Node, int], style: Style) -> None:
        super().__init__(style)
        self.source = source
        self.starts = starts
        self.copied: dict[int, int] = {}  # For each piece that is the source's, unchanged: where it stood.
        self._last_character = " "
        self._gaps: dict[Node, list[str] | None] = {}

    def put(self, text: str) -> None:
        if not text:
            return
        # `f(x)in` needs no space, but once `y` replaces the call it does.
        if continues_name(self._last_character) and continues_name(text[0]):
            super().put(" ")
        super().put(text)
        self._last_character = text[-1]

    def new_line(self, margin: str) -> None:
        super().new_line(margin)
        self._last_character = " "

    def continues_chain(self, node: Expr) -> bool:
        return self._kept_gaps(node) is None and node.origin is not None

    def measure(self, node: Node) -> int:
        if node.origin is None:
            start = self.starts[node]
            return NEVER_FLAT if has_line_break(self.source, start, start + node.width) else node.width
        gaps = self._kept_gaps(node)
        if gaps is None:
            return super().measure(node)
        if LINE_BREAK.search("".join(gaps)):
            return NEVER_FLAT
        return sum(map(len, gaps)) + sum([self.flat_width(child) for child in node.children()])

    def write(self, node: Node, after: int = 0) -> None:
        if node.origin is None:
            self._copy(node)
        elif (gaps := self._kept_gaps(node)) is None:
            super().write(node, after)
        elif isinstance(node, Let) and self._outgrew_its_line(node, gaps):
            self._write_unfolded(node, gaps, after)
        else:
            self._write_between(node, gaps, after)

    def _copy(self, node: Node) -> None:
        start = self.starts[node]
        text = self.source[start : start + node.width]
        moved = self._moved(text, start, self.margin)
        self._put_lines(moved)
        if moved == text:
            self.copied[len(self.pieces) - 1] = start

    def _moved(self, text: str, start: int, margin: str) -> str:
        """Source text from a line at `start`, for a place where that line is indented by `margin`."""
        if not LINE_BREAK.search(text) or (old := indent_at(self.source, start)) == margin:
            return text

        def shifted(opening: re.Match[str]) -> str:
            indent = opening[2]
            return opening[1] + (
                margin + indent[len(old) :] if len(indent) >= len(old) else margin[: len(indent) - len(old)]
            )

        return _LINE_OPENING.sub(shifted, text)

    def _put_lines(self, text: str) -> None:
        self.put(text)
        if last_break := max(text.rfind("\n"), text.rfind("\r")) + 1:
            last_line = text[last_break:]
            self.margin = last_line[: len(last_line) - len(last_line.lstrip())]
            self.column = self.columns(last_line)

    def _write_between(self, node: Node, gaps: list[str], after: int) -> None:
        start, margin = self.starts[source_of(node)], self.margin
        for gap, child, next_gap in zip(gaps, node.children(), gaps[1:], strict=False):
            following = len(LINE_BREAK.split(next_gap)[0]) if next_gap else after
            self.column += len(gap)
            starts_below = self._wants_own_line(child, gap, following)
            self.column -= len(gap)
            if starts_below:
                self.put(gap.rstrip())
                self.new_line(self.margin + self.style.indent)
            else:
                self._put_lines(self._moved(gap, start, margin))
            self.write(child, following)
        self._put_lines(self._moved(gaps[-1], start, margin))

    def _wants_own_line(self, child: Node, gap: str, after: int) -> bool:
        """A new `let` or `if` that needs several lines reads badly from the middle of one."""
        if not isinstance(child, (Let, If)) or child.origin is None or LINE_BREAK.search(gap):
            return False
        return self._kept_gaps(child) is None and not self.fits(child, after)

    def _outgrew_its_line(self, let: Let, gaps: list[str]) -> bool:
        if LINE_BREAK.search("".join(gaps[: len(let.bindings)])):
            return False
        old = source_of(let)
        if isinstance(old, Let) and [source_of(binding) for binding in let.bindings] == list(old.bindings):
            return False
        width = len(gaps[0]) + sum([self.flat_width(binding) + 1 for binding in let.bindings])
        return self.column + width > self.style.width

    def _write_unfolded(self, let: Let, gaps: list[str], after: int) -> None:
        margin = self.margin
        self.put(let.keyword)
        self.write_bindings(let, margin)
        before_body = gaps[-2].partition("in")[2]
        if LINE_BREAK.search(before_body) or self.flat_width(let.body) >= NEVER_FLAT:
            self._put_lines(self._moved(before_body, self.starts[source_of(let)], margin))
            self.write(let.body, after)
        else:
            self.write_below(let.body, margin, after)

    def _kept_gaps(self, node: Node) -> list[str] | None:
        """The source's text around the children of a rebuilt node; None for a leaf or a new node."""
        if node not in self._gaps:
            origin = node.origin
            is_kept = (
                origin and not origin.generated and type(origin.node) is type(node) and origin.node.offsets
            )
            self._gaps[node] = self._fitted_gaps(node, source_of(node)) if is_kept else None
        return self._gaps[node]

    def _fitted_gaps(self, node: Node, old: Node) -> list[str] | None:
        start = position = self.starts[old]
        gaps = []
        for child, offset in zip(old.children(), old.offsets, strict=True):
            gaps.append(self.source[position : start + offset])
            position = start + offset + child.width
        gaps.append(self.source[position : start + old.width])
        count = len(node.children())
        if isinstance(node, Let) and isinstance(old, Let):
            return self._group_gaps(node, old, gaps) if node.bindings and old.bindings else None
        if count == len(gaps) - 1:
            return gaps
        if isinstance(node, Fun) and (count == 1 or len(gaps) == 2):
            return [
                *flat_gaps(node)[:-2],
                ("fun() ->" if count == 1 else ") ->") + gaps[-2].partition("->")[2],
                "",
            ]
        if count == 1 or len(gaps) == 2:
            return flat_gaps(node)
        # Another number of arguments or parameters, parted as the old ones were.
        opening = 2 if isinstance(node, Call) else 1
        closing = 3 - opening
        comma = gaps[opening] if len(gaps) > 3 else "," + (gaps[opening - 1].partition("(")[2] or " ")
        return [*gaps[:opening], *[comma] * (count - 2), *gaps[-closing:]]

    def _group_gaps(self, let: Let, old: Let, gaps: list[str]) -> list[str]:
        opening = gaps[0].removeprefix(old.keyword)
        between = gaps[1:-2]
        usual = min(between, key=len) if between else opening
        own: dict[Node, str] = dict(zip(old.bindings[1:], between, strict=True))
        fitted = [own.pop(source_of(binding), usual or " ") for binding in let.bindings[1:]]
        return [let.keyword + opening, *fitted, *gaps[-2:]]
