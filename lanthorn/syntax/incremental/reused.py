"""Tokens that each stand for a long part of an earlier tree.

REUSED            a binding, or a run of them
ARGUMENTS         a run of arguments
WHOLE             an expression
PREFIX            a segment that ends where its core does, such as part of a chain of `let … in`
OPENING, CLOSING  the text before and after the core of any other segment
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any

from lanthorn.diagnostic import Span
from lanthorn.syntax.incremental.segments import WIDE, segment_from
from lanthorn.syntax.lexer import Token
from lanthorn.syntax.tree import Call, Expr, Let, Node


class _Word(str):
    """The word of such a token. It is a string so that recovery can treat all tokens alike."""

    part: Any


class Reuser:
    """Finds the largest parts of a tree that touch no dirty span."""

    def __init__(self, dirty: Sequence[Span], pairs: bool, expects_error: bool) -> None:
        """The spans are in order and apart. `pairs` allows OPENING and CLOSING."""
        self._starts = [span.start for span in dirty]
        self._ends = [span.end for span in dirty]
        self._pairs = pairs
        self._expects_error = expects_error
        self._opened: set[Node] = set()  # The spines of segments that are not clean.
        self.tokens: list[Token] = []  # In order, and placed in the old text.

    def visit(self, node: Node, start: int) -> None:
        if node.width < WIDE or not node.offsets:
            return
        if isinstance(node, Expr):
            if self._is_clean(start, start + node.width):
                self._add("WHOLE", node, start, start + node.width)
                return
            if node not in self._opened and self._visit_segment(node, start):
                return
        if isinstance(node, Let):
            self._visit_bindings(node, start)
            self.visit(node.body, start + node.offsets[-1])
        elif isinstance(node, Call) and node.runs:
            self._visit_arguments(node, start)
        else:
            for child, offset in zip(node.children(), node.offsets, strict=True):
                self.visit(child, start + offset)

    def _visit_segment(self, head: Expr, start: int) -> bool:
        if not (cut := segment_from(head)):
            return False
        segment, core = cut
        core_start = start + segment.lead
        core_end, end = core_start + core.width, start + head.width
        closes = segment.is_prefix or (self._pairs and self._is_clean(core_end, end))
        # Recovery needs to see the construct around an error. If the text had an error, it probably still
        # has: read the innermost enclosing segment again now, and spare the retry.
        if closes and not segment.is_prefix and self._expects_error:
            closes = self._has_enclosing_level(core, core_start)
        if not closes or not self._is_clean(start, core_start):
            self._opened.update(segment.spine(head))
            return False
        self._add("PREFIX" if segment.is_prefix else "OPENING", segment, start, core_start)
        self.visit(core, core_start)
        if not segment.is_prefix:
            self._add("CLOSING", segment, core_end, end)
        return True

    def _has_enclosing_level(self, core: Expr, start: int) -> bool:
        """False if only prefix segments, which enclose nothing, lie between here and the dirty text."""
        while core.segment and core.segment[0].is_prefix:
            segment, core = core.segment
            if not self._is_clean(start, start + segment.lead):
                return False
            start += segment.lead
        return True

    def _visit_bindings(self, let: Let, start: int) -> None:
        if let.in_offset < WIDE:
            return
        first = 0
        for run in let.runs:
            run_start = start + let.offsets[first]
            run_end = run_start + run.offsets[-1] + run.bindings[-1].width
            first += len(run.bindings)
            if self._is_clean(run_start, run_end):
                self._add("REUSED", run, run_start, run_end)
                continue
            for binding, offset in zip(run.bindings, run.offsets, strict=True):
                at = run_start + offset
                if self._is_clean(at, at + binding.width):
                    self._add("REUSED", binding, at, at + binding.width)
                else:
                    self.visit(binding, at)

    def _visit_arguments(self, call: Call, start: int) -> None:
        first = 1
        for run in call.runs:
            run_start = start + call.offsets[first]
            run_end = run_start + run.offsets[-1] + run.args[-1].width
            first += len(run.args)
            if self._is_clean(run_start, run_end):
                self._add("ARGUMENTS", run, run_start, run_end)
                continue
            for arg, offset in zip(run.args, run.offsets, strict=True):
                self.visit(arg, run_start + offset)

    def _is_clean(self, start: int, end: int) -> bool:
        return bisect_left(self._ends, start) == bisect_right(self._starts, end)

    def _add(self, kind: str, part: object, start: int, end: int) -> None:
        word = _Word("…")
        word.part = part
        self.tokens.append(Token(kind, word, start, end))
