"""The generated lines that only repeat one pattern, which a view shows as one.

A transformation offers a binding, a parameter or an argument for folding by giving its origin a `kind`, such
as "wrapper". Neighbours of one kind fold together.
"""

from bisect import bisect_left
from collections.abc import Container, Sequence
from itertools import groupby
from typing import NamedTuple

from lanthorn.diagnostic import Span, counted
from lanthorn.printing.verbatim import items_of
from lanthorn.syntax.rewriting import is_generated
from lanthorn.syntax.tree import Binder, Binding, Call, Fun, Let, Node, Var
from lanthorn.views.page import Printed

_MOST_NAMED = 8


class Fold(NamedTuple):
    span: Span  # Whole lines, less the first one's indentation.
    text: str  # The one line that stands for them.
    hidden: Span  # The part that is left out.
    label: str  # What stands for that part.


def folds(printed: Printed, changed: Sequence[Span], width: int, opened: Container[Node] = ()) -> list[Fold]:
    """In order. They hide none of `changed`, which is in order too, and none of the `opened` bindings."""
    found = []
    pending: list[Node] = [printed.tree]
    for node in pending:
        children = node.children()
        if isinstance(node, Let):
            for kind, same in groupby(node.bindings, lambda each: "" if each in opened else kind_of(each)):
                run = list(same)
                if kind and (fold := _fold(printed, node, run, changed, width)):
                    found.append(fold)
                elif printed.is_small or not kind:
                    found += filter(None, [_list_fold(printed, binding, changed, width) for binding in run])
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


def _list_fold(printed: Printed, binding: Binding, changed: Sequence[Span], width: int) -> Fold | None:
    """Puts on one line the parameters of a function, or the arguments that it only forwards."""
    fun = binding.value
    if not binding.origin or not isinstance(fun, Fun):
        return None
    forwards = is_generated(fun) and isinstance(fun.body, Call)
    items = fun.body.children()[1:] if forwards else fun.params
    if not items or not (kind := items[-1].origin and items[-1].origin.kind):
        return None
    text, whole = printed.text, printed.spans[binding]
    opening = text.rindex("(", *whole) if forwards else text.index("(", whole.start)
    hidden = Span(opening + 1, text.index(")", opening))
    # The step that adds the list shows it, but a binding that is all new would be mostly the list.
    if text[hidden.start] != "\n" or (_overlaps(changed, hidden) and not _covers(changed, whole)):
        return None
    names = [
        (item.name, item.origin and item.origin.kind) for item in items if isinstance(item, (Var, Binder))
    ]
    own = [name for name, its_kind in names if not its_kind]
    count = sum([len(items_of(name)) for name, its_kind in names if its_kind])
    line, end = text.rfind("\n", 0, opening) + 1, text.index("\n", hidden.end)
    before, after = text[line : hidden.start], text[hidden.end : end]
    for rest in (f"… {counted(count, kind)}", "…"):
        label = ", ".join([*own, rest])
        if len(folded := before + label + after) <= width:
            return Fold(Span(hidden.start - len(before.lstrip()), end), folded.lstrip(), hidden, label)
    return None


def _covers(spans: Sequence[Span], span: Span) -> bool:
    before = bisect_left(spans, (span.start + 1,))
    return before > 0 and spans[before - 1].end >= span.end


def _is_whole_lines(text: str, span: Span) -> bool:
    return text[span.end] == "\n" and not text[text.rfind("\n", 0, span.start) + 1 : span.start].strip()


def _overlaps(spans: Sequence[Span], span: Span) -> bool:
    before = bisect_left(spans, (span.end,))
    return before > 0 and spans[before - 1].end > span.start
