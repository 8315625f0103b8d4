"""A trace as text: for each step its rule, and the expression with the part to be reduced in brackets."""

from collections.abc import Iterator
from typing import NamedTuple

from lanthorn.analysis.scopes import Resolution
from lanthorn.printing.fitted_layout import Layout, Style
from lanthorn.runtime import errors
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.machine import failure_of, next_reduction
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import FAILED, State
from lanthorn.runtime.tracing.steps import Reduction
from lanthorn.runtime.tracing.terms import VALUE_LENGTH, term_of
from lanthorn.runtime.values import show
from lanthorn.syntax.tree import Expr, Node

DEFAULT_STEPS = 1_000


class Row(NamedTuple):
    number: int
    rule: str
    before: str
    reduced: str
    after: str


class Trace:
    def __init__(
        self, root: Expr, resolution: Resolution, width: int, most_steps: int, skips_dull: bool = False
    ) -> None:
        self._loaded = Loaded(root, resolution)
        self._state = State.first(self._loaded)
        self._style = Style(width)
        self._most_steps = most_steps
        self._skips_dull = skips_dull

    def rows(self) -> Iterator[Row]:
        """Raises Failed after a step that fails, or at a limit. Only the steps shown count towards that."""
        shown = 0
        self._state = next_reduction(self._state)
        while not self._state.is_over:
            step = Reduction.at(self._state)
            if not (self._skips_dull and step.is_dull):
                if shown == self._most_steps:
                    raise errors.Failed(errors.trace_too_long(self._state.code.node, shown), {})
                shown += 1
                yield self._row(step)
            self._state = next_reduction(self._state)
        if self._state.phase == FAILED:
            raise failure_of(self._state)

    def value(self) -> str:
        """Once the rows have run out."""
        return show(self._state.values[0])

    def _row(self, step: Reduction) -> Row:
        term = term_of(step, self._loaded, ValuePrinter(VALUE_LENGTH))
        layout = _MarkingLayout(self._style, term.reduced[0], term.reduced[-1])
        term.write(layout)
        pieces, start, end = layout.pieces, layout.start, layout.end
        before, reduced, after = "".join(pieces[:start]), "".join(pieces[start:end]), "".join(pieces[end:])
        return Row(step.before.steps + 1, step.rule, before, reduced, after)


class _MarkingLayout(Layout):
    def __init__(self, style: Style, first: Node, last: Node) -> None:
        super().__init__(style)
        self._first, self._last = first, last
        self.start = self.end = 0  # In pieces.

    def write(self, node: Node, after: int = 0) -> None:
        if node is self._first:
            self.start = len(self.pieces)
            self.put("[")
        super().write(node, after)
        if node is self._last:
            self.put("]")
            self.end = len(self.pieces)
