"""Where each node stands in a printed text. Every printer that must say so records it here."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from lanthorn.diagnostic import Span
from lanthorn.printing.fitted_layout import Layout, Style
from lanthorn.syntax.tree import If, Node

# A start and an end are packed into one integer, as pairs would be half the memory of a large preview.
_BITS = 30
_LOW = (1 << _BITS) - 1


class Spans(Mapping[Node, Span]):
    def __init__(self, packed: dict[Node, int]) -> None:
        self._packed = packed

    def __getitem__(self, node: Node) -> Span:
        packed = self._packed[node]
        return tuple.__new__(Span, (packed >> _BITS, packed & _LOW))

    def __iter__(self) -> Iterator[Node]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)

    def add(self, node: Node, start: int, end: int) -> None:
        self._packed[node] = start << _BITS | end

    def pop(self, node: Node) -> Span:
        span = self[node]
        del self._packed[node]
        return span


class SpanRecorder:
    """Follows a printer that adds to a list of strings. It counts in those pieces until the text is done."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self._pieces = pieces
        self._packed: dict[Node, int] = {}

    def record(self, node: Node, first_piece: int) -> None:
        """Call this just after the node's last piece."""
        self._packed[node] = first_piece << _BITS | len(self._pieces)

    def finish(self) -> Spans:
        """In characters. Children come before their parents."""
        offsets = array("i", accumulate(map(len, self._pieces), initial=0))
        packed, self._packed = self._packed, {}
        for node, pieces in packed.items():
            packed[node] = offsets[pieces >> _BITS] << _BITS | offsets[pieces & _LOW]
        return Spans(packed)


class RecordingLayout(Layout):
    """Our layout, with the span of every node: write the nodes, then call `recorder.finish()`."""

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.recorder = SpanRecorder(self.pieces)

    def write(self, node: Node, after: int = 0) -> None:
        first = len(self.pieces)
        super().write(node, after)
        self.recorder.record(node, first)

    def chain_written(self, arms: Sequence[If], firsts: Sequence[int]) -> None:
        for arm, first in zip(arms[::-1], firsts[::-1], strict=True):
            self.recorder.record(arm, first)
