"""The generated lines that only repeat one pattern, which a view shows as one.

A transformation offers a binding for folding by naming its kind, such as "wrapper", in its origin's note.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby

from lanthorn.diagnostic import Span, counted
from lanthorn.syntax.rewriting import is_generated
from lanthorn.syntax.tree import Binding, Let, Node
from lanthorn.views.page import Note, Printed

_MOST_NAMED = 8


def folds(printed: Printed, changed: Sequence[Span], width: int) -> list[Note]:
    """In order, less those that hold a change. `changed` is in order too."""
    found = []
    pending: list[Node] = [printed.tree]
    for node in pending:
        children = node.children()
        if isinstance(node, Let):
            for kind, same in groupby(node.bindings, _kind):
                if kind and (fold := _fold(printed, node, list(same), changed, width)):
                    found.append(fold)
        pending += [child for child in children if child.origin and child.height > 1 and not _kind(child)]
    return sorted(found)


def _kind(node: Node) -> str:
    return node.origin.note if isinstance(node, Binding) and node.origin else ""


def _fold(printed: Printed, let: Let, run: list[Binding], changed: Sequence[Span], width: int) -> Note | None:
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
    head = opening + counted(len(run), _kind(run[0]))
    for shown in range(min(len(run), _MOST_NAMED), 0, -1):
        names = [binding.name for binding in run[:shown]] + ["…"] * (shown < len(run))
        if len(label := f"{head} ({', '.join(names)}){closing}") <= room:
            return Note(span, label)
    return Note(span, head + closing)


def _is_whole_lines(text: str, span: Span) -> bool:
    return text[span.end] == "\n" and not text[text.rfind("\n", 0, span.start) + 1 : span.start].strip()


def _overlaps(spans: Sequence[Span], span: Span) -> bool:
    before = bisect_left(spans, (span.end,))
    return before > 0 and spans[before - 1].end > span.start
