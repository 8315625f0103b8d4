"""The generated lines that only repeat one pattern, which a view shows as one.

A transformation offers a binding, a parameter or an argument for folding by giving its origin a `kind`, such
as "wrapper". Neighbours of one kind fold together.
"""

from bisect import bisect_left
from collections.abc import Container, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from lanthorn.diagnostic import Span, counted
from lanthorn.printing.verbatim import items_of
from lanthorn.syntax.rewriting import is_generated
from lanthorn.syntax.tree import Binder, Binding, Call, Fun, Let, Node, Var
from lanthorn.views.page import Printed

_MOST_NAMED = 8
_FEWEST_CAPTURES = 4


class Fold(NamedTuple):
    span: Span  # Whole lines, less the first one's indentation.
    text: str  # The one line that stands for them.
    hidden: Span  # The part that is left out.
    label: str  # What stands for that part.


def folds(printed: Printed, changed: Sequence[Span], width: int, opened: Container[Node] = ()) -> list[Fold]:
    """In order. `changed` is in order too, and stays open, but for the lists in code that is all new.

    The `opened` bindings stay open as well.
    """
    found = []
    pending: list[Node] = [printed.tree]
    for node in pending:
        children = node.children()
        if isinstance(node, Let):
            for kind, same in groupby(node.bindings, lambda each: "" if each in opened else kind_of(each)):
                run = list(same)
                if kind and (fold := _bindings_fold(printed, node, run, changed, width)):
                    found.append(fold)
                elif printed.is_small or not kind:
                    found += filter(
                        None, [_workers_fold(printed, binding, changed, width) for binding in run]
                    )
        elif (
            isinstance(node, (Fun, Call))
            and printed.is_small
            and (fold := _captures_fold(printed, node, changed))
        ):
            found.append(fold)
        pending += [child for child in children if child.origin and child.height > 1 and not kind_of(child)]
    found.sort()
    # In cramped code a list may open on the line where another ends.
    return [
        fold
        for last, fold in zip([None, *found], found, strict=False)
        if not last or last.span.end < fold.span.start
    ]


def kind_of(node: Node) -> str:
    return node.origin.kind if isinstance(node, Binding) and node.origin else ""


def _bindings_fold(
    printed: Printed, let: Let, run: list[Binding], changed: Sequence[Span], width: int
) -> Fold | None:
    text = printed.text
    span = Span(printed.spans[run[0]].start, printed.spans[run[-1]].end)
    if _overlaps(changed, span):
        return None
    keyword = ""
    if is_generated(let) and len(run) == len(let.bindings):
        whole = Span(printed.spans[let].start, text.index("in", span.end) + len("in"))
        if _is_whole_lines(text, whole) and not _overlaps(changed, whole):
            span, keyword = whole, let.keyword
    if not _is_whole_lines(text, span) or text.find("\n", *span) < 0:
        return None
    label = bindings_label(run, kind_of(run[0]), keyword, width - _column(text, span.start))
    return Fold(span, label, span, label)


def bindings_label(bindings: Sequence[Binding], kind: str, keyword: str, room: int) -> str:
    """With as many of their names as fit. `keyword` is given if they are all of their group."""
    opening, closing = (f"… {keyword} ", " in") if keyword else ("… ", "")
    head = opening + counted(len(bindings), kind)
    for shown in range(min(len(bindings), _MOST_NAMED), 0, -1):
        names = [binding.name for binding in bindings[:shown]] + ["…"] * (shown < len(bindings))
        if len(label := f"{head} ({', '.join(names)}){closing}") <= room:
            return label
    return head + closing


def list_label(count: int, kind: str) -> str:
    return f"… {counted(count, kind)}"


def _column(text: str, offset: int) -> int:
    return len(text[text.rfind("\n", 0, offset) + 1 : offset].expandtabs(4))


def _workers_fold(printed: Printed, binding: Binding, changed: Sequence[Span], width: int) -> Fold | None:
    """Puts on one line a worker's parameters, or the arguments that a wrapper or a rebinding forwards."""
    fun = binding.value
    if not binding.origin or not isinstance(fun, Fun):
        return None
    forwards = is_generated(fun) and isinstance(fun.body, Call)
    items = fun.body.children()[1:] if forwards else fun.params
    if not items or not items[-1].origin or (kind := items[-1].origin.kind) != "worker":
        return None
    text, whole = printed.text, printed.spans[binding]
    opening = text.rindex("(", *whole) if forwards else text.index("(", whole.start)
    hidden = Span(opening + 1, text.index(")", opening))
    if text[hidden.start] != "\n" or _is_added(printed, changed, hidden, whole):
        return None
    names = [
        (item.name, item.origin and item.origin.kind) for item in items if isinstance(item, (Var, Binder))
    ]
    own = [name for name, its_kind in names if not its_kind]
    count = sum([len(items_of(name)) for name, its_kind in names if its_kind])
    line, end = text.rfind("\n", 0, opening) + 1, text.index("\n", hidden.end)
    before, after = text[line : hidden.start], text[hidden.end : end]
    for rest in (list_label(count, kind), "…"):
        label = ", ".join([*own, rest])
        if len(folded := before + label + after) <= width:
            return Fold(Span(hidden.start - len(before.lstrip()), end), folded.lstrip(), hidden, label)
    return _tail_fold(text, hidden, len(own), list_label(count, kind), width)


def _tail_fold(text: str, names: Span, kept: int, label: str, width: int) -> Fold | None:
    """For a list too wide to join its parentheses: it keeps its lines, and all but its first names fold."""
    tail = text[names.start : names.end].split(",", kept)[-1].lstrip()
    start = names.end - len(tail)
    hidden = Span(start, start + len(tail.rstrip()))
    before = text[text.rfind("\n", 0, start) + 1 : start]
    span = Span(start - len(before.lstrip()), hidden.end)
    if text.find("\n", *span) < 0 or not _is_whole_lines(text, span):
        return None
    if len(before + label) > width:
        label = "…"
    return Fold(span, before.lstrip() + label, hidden, label)


def _captures_fold(printed: Printed, node: Fun | Call, changed: Sequence[Span]) -> Fold | None:
    """The captured variables that lifting passes first, where they take a line each."""
    items = node.params if isinstance(node, Fun) else node.args
    if not items or not items[0].origin or (kind := items[0].origin.kind) != "capture":
        return None
    run = list(takewhile(lambda item: item.origin and item.origin.kind == kind, items))
    text = printed.text
    hidden = Span(printed.spans[run[0]].start, printed.spans[run[-1]].end)
    span = Span(hidden.start, hidden.end + text.startswith(",", hidden.end))
    if text.count("\n", *span) + 1 < max(len(run), _FEWEST_CAPTURES) or not _is_whole_lines(text, span):
        return None
    if _is_added(printed, changed, hidden, printed.spans[node]):
        return None
    label = list_label(len(run), kind)
    return Fold(span, label + text[hidden.end : span.end], hidden, label)


def _is_added(printed: Printed, changed: Sequence[Span], items: Span, around: Span) -> bool:
    """The step that adds a list shows it, unless all the code around it is new too, and so the point."""
    before = bisect_left(changed, (around.start + 1,))
    # A large page marks a binding whole, however little of it is new.
    is_all_new = printed.is_small and before > 0 and changed[before - 1].end >= around.end
    return _overlaps(changed, items) and not is_all_new


def _is_whole_lines(text: str, span: Span) -> bool:
    return text[span.end] == "\n" and not text[text.rfind("\n", 0, span.start) + 1 : span.start].strip()


def _overlaps(spans: Sequence[Span], span: Span) -> bool:
    before = bisect_left(spans, (span.end,))
    return before > 0 and spans[before - 1].end > span.start
