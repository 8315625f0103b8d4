"""A trace as text: for each step its rule, and the expression with the part to be reduced in brackets."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lanthorn.analysis.scopes import Resolution
from lanthorn.printing.fitted_layout import Layout, Style
from lanthorn.runtime import errors
from lanthorn.runtime.tracing.machine import Machine
from lanthorn.runtime.tracing.state import Reduction
from lanthorn.runtime.tracing.terms import term_of
from lanthorn.runtime.values import show
from lanthorn.syntax.tree import Expr, Node

DEFAULT_STEPS = 1_000

_WHERE = "where "


class Row(NamedTuple):
    rule: str
    before: str
    reduced: str
    after: str


class Trace:
    def __init__(self, root: Expr, resolution: Resolution, width: int, most_steps: int) -> None:
        self._machine = Machine(root, resolution)
        self._style = Style(width)
        self._most_steps = most_steps

    def rows(self) -> Iterator[Row]:
        """Raises Failed after a step that fails, or at a limit."""
        machine = self._machine
        for count, reduction in enumerate(machine.reductions()):
            frame = reduction.frames[-1]
            if count == self._most_steps:
                raise errors.Failed(errors.too_many_steps(frame.node, count), {})
            if reduction.rule == "mul" and _bits(frame.done) > errors.MAX_TRACED_BITS:
                raise errors.Failed(errors.too_long_to_trace(frame.node), {})
            yield self._row(reduction)

    def value(self) -> str:
        """Once the rows have run out."""
        return show(self._machine.value)

    def _row(self, reduction: Reduction) -> Row:
        root, reduced, definitions = term_of(reduction, self._machine.binder_of)
        layout = _MarkingLayout(self._style, reduced[0], reduced[-1])
        layout.write(root)
        for index, definition in enumerate(definitions):
            layout.new_line(" " * len(_WHERE) if index else "")
            layout.put("" if index else _WHERE)
            layout.margin = " " * len(_WHERE)
            layout.write(definition)
        pieces, start, end = layout.pieces, layout.start, layout.end
        return Row(reduction.rule, "".join(pieces[:start]), "".join(pieces[start:end]), "".join(pieces[end:]))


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


def _bits(operands: Sequence[object]) -> int:
    return sum([operand.bit_length() for operand in operands if isinstance(operand, int)])
