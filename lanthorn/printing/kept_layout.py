"""Writes a rewritten tree so that the user's code keeps its layout, and only new code gets ours.

A parsed node is copied from the source, indented to its new place. A node rebuilt from one of its own kind
keeps the text between its children, unless they have outgrown it. Anything else is laid out afresh.
"""

import re

from lanthorn.printing.fitted_layout import NEVER_FLAT, Layout, Style
from lanthorn.printing.kept_gaps import Frame, frame_of
from lanthorn.syntax.lexer import continues_name
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.rewriting import source_of
from lanthorn.syntax.source import Source
from lanthorn.syntax.tree import Expr, If, Let, Node

_LINE_OPENING = re.compile(r"(\r\n?|\n)([^\S\r\n]*)(?![^\S\r\n]*[\r\n])")

_SLACK = 10  # A line of the user's may run this far past the width before it is broken.
_LONGEST_STAIRCASE = 5  # More groups than this, made from one, are not indented further.
_MOST_LINE_EDITS = 1_000


class Relayout(Layout):
    def __init__(self, source: Source, style: Style) -> None:
        super().__init__(style)
        self.source = source
        self.copied: dict[int, int] = {}  # For each piece that is the source's, unchanged: where it stood.
        self._last_character = " "
        self._frames: dict[Node, Frame | None] = {}
        self._level_groups: set[Node] = set()

    def put(self, text: str) -> None:
        if not text:
            return
        # `f(x)in` needs no space, but once `y` replaces the call it does.
        if continues_name(self._last_character) and continues_name(text[0]):
            super().put(" ")
        super().put(text)
        self._last_character = text[-1]
        if last_break := max(text.rfind("\n"), text.rfind("\r")) + 1:
            last_line = text[last_break:]
            self.margin = last_line[: len(last_line) - len(last_line.lstrip())]
            self.column = self.columns(last_line)

    def new_line(self, margin: str) -> None:
        # Without an end to it, the indentation of deep new code would grow with the square of its depth.
        super().new_line(margin[: 3 * self.style.width])
        self._last_character = " "

    def continues_chain(self, node: Expr) -> bool:
        old = source_of(node)
        if not node.origin:
            self.source.opened(node)
        return self.source.is_one_line(old) or bool(node.origin and not self._frame(node))

    def measure(self, node: Node) -> int:
        if not node.origin:
            return node.width if self.source.is_one_line(node) else NEVER_FLAT
        frame = self._frame(node)
        if not frame:
            return super().measure(node)
        if LINE_BREAK.search("".join(frame.gaps)) or (isinstance(node, Let) and self._should_unfold(node)):
            return NEVER_FLAT
        return sum(map(len, frame.gaps)) + sum([self.flat_width(part) for part in frame.parts])

    def fits(self, node: Node, after: int = 0) -> bool:
        if isinstance(node, Let) and self._is_on_long_line(source_of(node)):
            return self.flat_width(node) <= source_of(node).width + self.style.width
        return super().fits(node, after)

    def write(self, node: Node, after: int = 0) -> None:
        frame = self._frame(node)
        if node.origin and not frame:
            super().write(node, after)
        elif self._has_outgrown_its_line(node, after):
            self.source.opened(source_of(node))
            super().write(node, after)
        elif not frame:
            self._copy(node)
        elif isinstance(node, Let) and self._should_unfold(node):
            self._write_unfolded(node, frame, after)
        elif self._is_crowded(node, frame):
            super().write(node, after)
        else:
            self._write_framed(node, frame, after)

    def _frame(self, node: Node) -> Frame | None:
        if node not in self._frames:
            self._frames[node] = frame_of(node, self.source)
        return self._frames[node]

    def _is_on_long_line(self, old: Node) -> bool:
        """Whoever wrote such a line does not want it broken."""
        return self.source.is_one_line(old) and self.source.line_length(old) > self.style.width

    def _has_outgrown_its_line(self, node: Node, after: int) -> bool:
        old = source_of(node)
        if not old.offsets or not self.source.is_one_line(old):
            return False
        if self._is_on_long_line(old):
            return self.flat_width(node) >= NEVER_FLAT and self.source.line_length(old) < 2 * self.style.width
        return not super().fits(node, after - _SLACK)

    def _is_crowded(self, node: Node, frame: Frame) -> bool:
        """Whether a child now takes several lines, with more of its parent straight after it."""
        old = source_of(node)
        if isinstance(node, Let) or self.source.is_one_line(old) or len(frame.parts) != len(old.offsets):
            return False
        return any(
            gap.strip(" \t,)")[:1] not in ("\r", "\n")
            and gap
            and self.flat_width(part) >= NEVER_FLAT
            and self.source.is_one_line(was)
            for part, was, gap in zip(frame.parts, self.source.opened(old), frame.gaps[1:], strict=True)
        )

    def _should_unfold(self, let: Let) -> bool:
        """Whether other bindings than before would be too much for the keyword's line."""
        old, frame = source_of(let), self._frame(let)
        if not isinstance(old, Let) or not frame or LINE_BREAK.search("".join(frame.gaps[:-2])):
            return False
        if len(let.bindings) <= len(old.bindings) and source_of(let.bindings[-1]) in old.bindings:
            return False
        width = sum([self.flat_width(binding) + 1 for binding in frame.parts[:-1]])
        if self._is_on_long_line(old):
            return width > old.width + self.style.width
        is_no_longer_alone = len(old.bindings) == 1 < len(let.bindings) and self.source.has_many_lines
        return is_no_longer_alone or self.source.column(old) + len(frame.gaps[0]) + width > self.style.width

    def _write_unfolded(self, let: Let, frame: Frame, after: int) -> None:
        shift, margin = self._shift(source_of(let)), self.margin
        self.put(let.keyword)
        self.write_bindings(let, margin)
        before_body = frame.gaps[-2].partition("in")[2]
        if LINE_BREAK.search(before_body) or self.flat_width(let.body) >= NEVER_FLAT:
            self.put(_shifted(before_body, *shift))
            self.write(let.body, after)
        else:
            self.write_below(let.body, margin, after)

    def _write_framed(self, node: Node, frame: Frame, after: int) -> None:
        shift, gaps = self._shift(source_of(node)), frame.gaps
        if isinstance(node, Let):
            gaps = self._group_gaps(node, gaps)
        for gap, part, next_gap in zip(gaps, frame.parts, gaps[1:], strict=False):
            following, *more_lines = LINE_BREAK.split(next_gap)
            room = len(following) + (0 if more_lines or next_gap is not gaps[-1] else after)
            if not LINE_BREAK.search(gap) and self._wants_own_line(node, part, room + len(gap)):
                self.put(_shifted(gap.rstrip(), *shift))
                self.new_line(self.margin + self.style.indent)
            else:
                self.put(_shifted(gap, *shift))
            self.write(part, room)
        self.put(_shifted(gaps[-1], *shift))

    def _group_gaps(self, let: Let, gaps: list[str]) -> list[str]:
        old = source_of(let)
        assert isinstance(old, Let)
        if let.keyword != old.keyword and not LINE_BREAK.search(gaps[0]):
            # Bindings that stood under the first one follow it.
            longer = let.recursive
            between = [gap + "   " if longer else gap.removesuffix("   ") for gap in gaps[1:-2]]
            between = [new if "\n" in new else gap for new, gap in zip(between, gaps[1:], strict=False)]
            gaps = [gaps[0], *between, *gaps[-2:]]
        inner: Node = let
        for _ in range(_LONGEST_STAIRCASE):
            inner = inner.body if isinstance(inner, Let) else inner
        if isinstance(inner, Let) and source_of(inner) is old:
            self._level_groups.add(old)
        if old in self._level_groups and source_of(let.body) is old:
            closing = gaps[-2].partition("in")[0]
            return [*gaps[:-2], f"{closing}in{closing or ' '}", ""]
        return gaps

    def _wants_own_line(self, parent: Node, child: Node, room: int) -> bool:
        """A `let` or an `if` that comes to need several lines reads badly from the middle of one."""
        if not isinstance(child, (Let, If)):
            return False
        is_users = not child.origin or self._frame(child)
        if self.fits(child, room - _SLACK if is_users else room):
            return False
        if isinstance(parent, If) and isinstance(child, If) and child is parent.otherwise:
            return False
        old = source_of(child)
        if not is_users:
            return True
        if self.source.is_one_line(old):
            return self.flat_width(child) >= NEVER_FLAT or not self._is_on_long_line(old)
        return old not in source_of(parent).children()

    def _copy(self, node: Node) -> None:
        position = self.source.start(node)
        text = self.source.text[position : position + node.width]
        shift = self._shift(node)
        moved = _shifted(text, *shift)
        if moved == text:
            self._put_copied(text, position)
        elif moved.count("\n") > _MOST_LINE_EDITS:
            self.put(moved)
        else:
            # Line by line, so that the edits touch only the indentation.
            done = 0
            for opening in _LINE_OPENING.finditer(text):
                self._put_copied(text[done : opening.start()], position + done)
                self.put(_shifted(opening[0], *shift))
                done = opening.end()
            self._put_copied(text[done:], position + done)

    def _put_copied(self, text: str, start: int) -> None:
        if text:
            self.put(text)
            self.copied[len(self.pieces) - 1] = start

    def _shift(self, old: Node) -> tuple[int, str]:
        """For a node to be written here: how much indentation its later lines lose, and what they gain."""
        if self.source.is_one_line(old):
            return 0, ""
        if self.source.is_aligned(old):
            return self.source.column(old), self.margin + " " * (self.column - self.columns(self.margin))
        return self.source.indent(old), self.margin


def _shifted(text: str, lost: int, gained: str) -> str:
    if lost == len(gained):
        return text

    def shifted(opening: re.Match[str]) -> str:
        indent = opening[2]
        return opening[1] + (gained + indent[lost:] if len(indent) >= lost else gained[: len(indent) - lost])

    return _LINE_OPENING.sub(shifted, text)
