"""A rewritten tree as a text to read: the user's own line breaks, and every line within a width."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from lanthorn.diagnostic import Span
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.kept_layout import KeptLayout, Shift
from lanthorn.printing.source_layout import Series, Source
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.parser import Parsed
from lanthorn.syntax.tree import Binder, Expr, If, Node, Var, starts


def kept_text(parsed: Parsed, tree: Expr, width: int) -> str:
    """`tree` is a rewrite of the parsed root, or of a part of it. Lines end in LF, but for the last."""
    return kept_with_spans(parsed, tree, width)[0]


def kept_with_spans(parsed: Parsed, tree: Expr, width: int) -> tuple[str, Mapping[Node, Span]]:
    """The text, and where each node of the tree stands in it."""
    style = Style.of(parsed.text, width)._replace(newline="\n")
    layout = _Reading(Source(parsed, tree, style), style)
    text = layout.text_of(tree)
    return text, _Spans(text, layout)


class _Reading(KeptLayout):
    def __init__(self, source: Source, style: Style) -> None:
        super().__init__(source, style)
        self.marks: dict[Node, tuple[int, int]] = {}  # The pieces of each node that was written.
        self.copies: list[Node] = []

    def write(self, node: Node, after: int = 0) -> None:
        first = len(self.pieces)
        if isinstance(node, (Var, Binder)):
            self.put(node.name)
        else:
            super().write(node, after)
        self.marks[node] = first, len(self.pieces)

    def chain_written(self, arms: Sequence[If], firsts: Sequence[int]) -> None:
        self.marks.update({arm: (first, len(self.pieces)) for arm, first in zip(arms, firsts, strict=True)})

    def copy(self, node: Node, shift: Shift) -> None:
        super().copy(node, shift)
        self.copies.append(node)

    def put_lines(self, text: str) -> None:
        super().put_lines(LINE_BREAK.sub("\n", text) if "\r" in text else text)

    def write_list(self, items: Sequence[Node]) -> None:
        """Names fill their lines: a group that is passed along would otherwise be a screen tall."""
        names = [item.name for item in items if isinstance(item, (Var, Binder))]
        if not items or len(names) < len(items) or not items[-1].origin:
            super().write_list(items)
            return
        margin = self.margin
        self.put("(")
        self.new_line(margin + self.style.indent)
        for index, (item, name) in enumerate(zip(items, names, strict=True)):
            first = None
            for word in name.split(", "):  # A tree made only for printing may hold a list as one name.
                if index or first is not None:
                    self.put(",")
                    if self.column + len(word) + len(" ,") <= self.style.width:
                        self.put(" ")
                    else:
                        self.new_line(margin + self.style.indent)
                first = first or len(self.pieces)
                self.put(word)
            self.marks[item] = first or 0, len(self.pieces)
        self.new_line(margin)
        self.put(")")


class _Spans(Mapping[Node, Span]):
    """The nodes inside copied code are most of a large tree, and are placed only once one is asked for."""

    def __init__(self, text: str, layout: _Reading) -> None:
        bounds = list(accumulate(map(len, layout.pieces), initial=0))
        self._text = text
        self._source = layout.source
        self._unopened = [node for node in layout.copies if node.offsets]
        self._spans = {
            node: Span(bounds[first], bounds[last]) for node, (first, last) in layout.marks.items()
        }
        self._series = {node: self._spans.pop(node) for node in layout.marks if isinstance(node, Series)}

    def __getitem__(self, node: Node) -> Span:
        return self._spans.get(node) or self._all()[node]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())

    def _all(self) -> dict[Node, Span]:
        for node in self._unopened:
            self._open(node, self._series[node] if isinstance(node, Series) else self._spans[node])
        self._unopened = []
        return self._spans

    def _open(self, copied: Node, span: Span) -> None:
        # Only indentation and line endings differ, so a place is as far from its line's end as it was.
        start = self._source.start(copied)
        old_ends = _line_ends(self._source.text, Span(start, start + copied.width))
        moves = [new - old for old, new in zip(old_ends, _line_ends(self._text, span), strict=True)]
        for node, at in starts(copied, start).items():
            if node is not copied:
                end = at + node.width
                self._spans[node] = Span(
                    at + moves[bisect_left(old_ends, at)], end + moves[bisect_left(old_ends, end)]
                )


def _line_ends(text: str, span: Span) -> list[int]:
    return [*[found.start() for found in LINE_BREAK.finditer(text, *span)], span.end]
