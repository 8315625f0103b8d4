"""The generated lines that only repeat one pattern, which a view shows as one.

A transformation offers a binding, a parameter or an argument for folding by giving its origin a `kind`, such
as "wrapper". Neighbours of one kind fold together.
"""

from bisect import bisect_left
from collections.abc import Container, Sequence
from itertools import groupby
from typing import NamedTuple

from lanthorn.diagnostic import Span, counted
from lanthorn.syntax.rewriting import is_generated
from lanthorn.syntax.tree import Binding, Let, Node
from lanthorn.views.page import Printed

_MOST_NAMED = 8


class Fold(NamedTuple):
    span: Span  # Whole lines, less the first one's indentation.
    text: str  # The one line that stands for them.
    hidden: Span  # The part that is left out.
    label: str  # What stands for that part.


def folds(printed: Printed, changed: Sequence[Span], width: int, opened: Container[Node] = ()) -> list[Fold]:
    """In order. They hide none of `changed`, which is in order too, and none of the `opened` bindings."""

    def kind(node: Node) -> str:
        return "" if node in opened else kind_of(node)

    found = []
    pending: list[Node] = [printed.tree]
    for node in pending:
        children = node.children()
        if isinstance(node, Let):
            for name, same in groupby(node.bindings, kind):
                if name and (fold := _fold(printed, node, list(same), changed, width)):
                    found.append(fold)
        pending += [child for child in children if child.origin and child.height > 1 and not kind_of(child)]
    return sorted(found)


def kind_of(node: Node) -> str:
    return node.origin.note if isinstance(node, Binding) and node.origin else ""


def _fold(printed: Printed, let: Let, run: list[Binding], changed: Sequence[Span], width: int) -> Fold | None:
    text = printed.text
    span = Span(printed.spans[run[0]].start, printed.spans[run[-1]].end)
    if _overlaps(changed, span):
        return None
    opening, closing = "… ", ""
    if is_generated(let) and len(run) == len(let.bindings):
        whole = Span(printed.spans[let].start, text.index("in", span.end) + len("in"))
        if _is_whole_lines(text, whole) and not _overlaps(changed, whole):
            span, opening, closing = whole, f"… {let.keyword} ", " in"
    if not _is_whole_lines(text, span) or text.find("\n", *span) < 0:
        return None

    room = width - len(text[text.rfind("\n", 0, span.start) + 1 : span.start].expandtabs(4))
    head = opening + counted(len(run), kind_of(run[0]))
    for shown in range(min(len(run), _MOST_NAMED), 0, -1):
        names = [binding.name for binding in run[:shown]] + ["…"] * (shown < len(run))
        if len(label := f"{head} ({', '.join(names)}){closing}") <= room:
            return Fold(span, label, span, label)
    return Fold(span, head + closing, span, head + closing)


def _is_whole_lines(text: str, span: Span) -> bool:
    return text[span.end] == "\n" and not text[text.rfind("\n", 0, span.start) + 1 : span.start].strip()


def _overlaps(spans: Sequence[Span], span: Span) -> bool:
    before = bisect_left(spans, (span.end,))
    return before > 0 and spans[before - 1].end > span.start
