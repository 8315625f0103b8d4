"""A rewritten tree as a text to read: the user's own line breaks, and every line within a width."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat

from lanthorn.diagnostic import Span
from lanthorn.printing.fitted_layout import Style
from lanthorn.printing.kept_layout import KeptLayout
from lanthorn.printing.shifts import Shift
from lanthorn.printing.source_layout import BindingSeries, SourceLayout
from lanthorn.printing.spans import SpanRecorder
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.parsed import Parsed
from lanthorn.syntax.rewriting import is_generated
from lanthorn.syntax.tree import Binder, Binding, Expr, If, Let, Node, Var

_OUTLINED = (Binding, Let)


def kept_text(parsed: Parsed, tree: Expr, width: int) -> str:
    """`tree` is a rewrite of the parsed root, or of a part of it. Lines end in LF, but for the last."""
    return kept_with_spans(parsed, tree, width)[0]


def kept_with_spans(
    parsed: Parsed, tree: Expr, width: int, in_outline: bool = False
) -> tuple[str, Mapping[Node, Span]]:
    """The text, and where each node of the tree stands in it.

    `in_outline` saves memory: inside copied code or a generated binding, it places little but groups and
    bindings.
    """
    style = Style.of(parsed.text, width)._replace(newline="\n")
    layout = _PreviewLayout(SourceLayout(parsed, tree, style), style, in_outline)
    text = layout.text_of(tree)
    return text, _LazySpans(text, layout)


class _PreviewLayout(KeptLayout):
    def __init__(self, source: SourceLayout, style: Style, in_outline: bool) -> None:
        super().__init__(source, style)
        self.in_outline = in_outline
        self.recorder = SpanRecorder(self.pieces)
        self.copies: list[Node] = []
        self._records_all = True  # False inside a generated binding of an outline.

    def write(self, node: Node, after: int = 0) -> None:
        first = len(self.pieces)
        if type(node) is Var or type(node) is Binder:
            self.put(node.name)
        elif (
            self.in_outline and isinstance(node, Binding) and is_generated(node) and is_generated(node.value)
        ):
            outside, self._records_all = self._records_all, False
            super().write(node, after)
            self._records_all = outside
            self._widths.pop(node.value, None)
        else:
            super().write(node, after)
            # To save memory: only a node's parent asks about it once it is written.
            for child in node.children() if self.in_outline else ():
                self._widths.pop(child, None)
                self._templates.pop(child, None)
        if self._records_all or isinstance(node, _OUTLINED):
            self.recorder.record(node, first)

    def chain_written(self, arms: Sequence[If], firsts: Sequence[int]) -> None:
        if self._records_all:
            for arm, first in zip(arms, firsts, strict=True):
                self.recorder.record(arm, first)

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
            if self._records_all:
                self.recorder.record(item, first or 0)
        self.new_line(margin)
        self.put(")")


class _LazySpans(Mapping[Node, Span]):
    """The nodes inside copied code are most of a large tree, and are placed only once one is asked for."""

    def __init__(self, text: str, layout: _PreviewLayout) -> None:
        self._text = text
        self._source_text = layout.source.text
        self._wanted = _OUTLINED if layout.in_outline else (Node,)
        self._unopened = {node: layout.source.start(node) for node in layout.copies if node.offsets}
        self._spans = spans = layout.recorder.finish()
        self._series = {
            node: spans.pop(node) for node in [node for node in spans if type(node) is BindingSeries]
        }

    def __getitem__(self, node: Node) -> Span:
        try:
            return self._spans[node]
        except KeyError:
            return self._all()[node]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())

    def _all(self) -> Mapping[Node, Span]:
        for node, start in self._unopened.items():
            self._open(
                node, start, self._series[node] if isinstance(node, BindingSeries) else self._spans[node]
            )
        self._unopened = {}
        return self._spans

    def _open(self, copied: Node, start: int, span: Span) -> None:
        # A copy differs only in indentation and line endings, so each node moves as the end of its line does.
        old_ends = _line_ends(self._source_text, Span(start, start + copied.width))
        moves = [new - old for old, new in zip(old_ends, _line_ends(self._text, span), strict=True)]
        pending = [(copied, start, False)]
        while pending:
            node, at, is_in_group = pending.pop()
            if node.offsets:
                places = map(at.__add__, node.offsets)
                pending += zip(node.children(), places, repeat(isinstance(node, Let)), strict=False)
            if node is not copied and (is_in_group or isinstance(node, self._wanted)):
                end = at + node.width
                at, end = at + moves[bisect_left(old_ends, at)], end + moves[bisect_left(old_ends, end)]
                self._spans.add(node, at, end)


def _line_ends(text: str, span: Span) -> list[int]:
    return [*[found.start() for found in LINE_BREAK.finditer(text, *span)], span.end]
