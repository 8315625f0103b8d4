"""Which part of a step to show first: the function that the user asked about, or else what the step did."""

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.analysis.lookup import binding_of, definition
from lanthorn.analysis.scopes import is_function, is_letrec
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.syntax.tree import Binding, Var
from lanthorn.transform.steps import Interest
from lanthorn.views.folds import Fold
from lanthorn.views.page import Page

# A window may be this short, so a place further down a long function is revealed instead of its head.
_ROWS_IN_SIGHT = 8
_MOST_IN_EXCERPT = 40  # Changes.


class Subject(NamedTuple):
    """The function that the user asks about."""

    name: str
    source: Span
    binding: Binding
    interest: Interest


class Cursor(NamedTuple):
    offset: int
    subject: Subject | None


class Focus(NamedTuple):
    reveal: Span
    excerpt: Sequence[Span]  # Whole lines, which hold `reveal` and cut no fold.
    subject: Subject | None = None


def subject_at(covered: Site, text: str, cursor: int, prefers_letrec: bool) -> Subject | None:
    """The named function around a cursor; or outside them all, the `letrec` function that it is a use of."""
    cursor = _on_code(text, cursor)
    if not covered.start <= cursor <= covered.end:
        return None
    site = covered.at(cursor)
    around = [outer for _, outer in site.inside(Binding)]
    if isinstance(site.node, Binding):
        around.insert(0, site)
    functions = [binding for binding in around if _is_function_in(binding, covered)]
    if not functions and isinstance(site.node, Var) and (binder := definition(site)):
        used = binding_of(binder)
        functions = [used] if used and _is_function_in(used, covered) and _is_in_letrec(used) else []
    if prefers_letrec:
        functions = list(filter(_is_in_letrec, functions)) or functions
    if not functions:
        return None
    binding = functions[0].node
    assert isinstance(binding, Binding)
    holders = [outer.node for _, outer in functions[0].inside(Binding) if isinstance(outer.node, Binding)]
    return Subject(binding.name, functions[0].span, binding, Interest(binding, holders))


def _is_function_in(binding: Site, covered: Site) -> bool:
    return isinstance(binding.node, Binding) and is_function(binding.node) and binding.start >= covered.start


def _is_in_letrec(binding: Site) -> bool:
    return binding.parent is not None and is_letrec(binding.parent.node)


def _on_code(text: str, cursor: int) -> int:
    """A cursor in a line's indentation, or after its end, means that line's code."""
    start, end = whole_lines(text, Span(cursor, cursor))
    line = text[start:end]
    return min(max(cursor, end - len(line.lstrip())), start + len(line.rstrip())) if line.strip() else cursor


def counterpart(page: Page, source: str, cursor: int) -> int | None:
    """Where the code at a cursor has come to stand in a page."""
    cursor = _on_code(source, cursor)
    around = [link for link in page.links if link.source.start <= cursor <= link.source.end]
    if not around:
        return None
    # Generated copies of a name are linked to it as well, but the user's own code is the widest.
    link = min(around, key=lambda link: (_length(link.source), -_length(link.target)))
    if source.find("\n", link.source.start, cursor) < 0:
        return link.target.start
    # On a keyword such as `else` or `in`, the code that follows is nearer than the start of the whole.
    later = [each for each in page.links if cursor <= each.source.start < link.source.end]
    return min(later, key=lambda each: (each.source.start, -_length(each.target)), default=link).target.start


def _length(span: Span) -> int:
    return span.end - span.start


def on_step(
    text: str,
    folds: Sequence[Fold],
    changed: Sequence[Span],
    subject: Sequence[Span] = (),
    topic: Sequence[Span] = (),
) -> Focus:
    """On the user's function if the step changed it; else on the caption's example; else on the first change.

    Each of the two is given as its counterparts.
    """
    some = changed[:_MOST_IN_EXCERPT]
    # A function that is only carried along in a larger change comes after the example, which tells of that.
    for counterparts, others, may_be_carried in (
        (subject, (), False),
        (topic, some, True),
        (subject, (), True),
    ):
        for span in counterparts:
            inside = [each for each in changed if each.start < span.end and span.start < each.end]
            if inside and (may_be_carried or inside[0].start >= span.start or span in topic):
                return on_function(text, folds, [*counterparts, *others], span, inside[0].start)
    changed = changed or [Span(0, 0)]
    rows = _rows(text, folds, some or changed)
    return Focus(Span(changed[0].start, min(changed[-1].end, rows[0].end)), rows)


def on_function(
    text: str, folds: Sequence[Fold], counterparts: Sequence[Span], chosen: Span, place: int | None
) -> Focus:
    """On the chosen counterpart: from its head, unless that would leave a place in it out of sight."""
    if place is not None and chosen.start < place < chosen.end:
        folded = [fold.span for fold in folds if chosen.start <= fold.span.start and fold.span.end <= place]
        rows = text.count("\n", chosen.start, place) - sum([text.count("\n", *span) for span in folded])
        if rows >= _ROWS_IN_SIGHT:
            chosen = Span(place, chosen.end)
    return Focus(chosen, _rows(text, folds, counterparts))


def on_line(text: str, place: int) -> Focus:
    """With no function to cut the text down to, all of it is the excerpt."""
    return Focus(whole_lines(text, Span(place, place)), [Span(0, len(text.rstrip("\n")))])


def whole_lines(text: str, span: Span) -> Span:
    end = text.find("\n", span.end)
    return Span(text.rfind("\n", 0, span.start) + 1, len(text) if end < 0 else end)


def _rows(text: str, folds: Sequence[Fold], spans: Sequence[Span]) -> list[Span]:
    """The whole lines and folds that hold some spans, in order, as one where a line or less parts them."""
    rows: list[Span] = []
    for start, end in sorted([whole_lines(text, span) for span in spans]):
        for fold in folds:
            if fold.span.start <= end and start <= fold.span.end:
                start, end = whole_lines(text, Span(min(start, fold.span.start), max(end, fold.span.end)))
        if rows and text.count("\n", rows[-1].end, start) <= 2:
            rows[-1] = Span(rows[-1].start, max(end, rows[-1].end))
        else:
            rows.append(Span(start, end))
    return rows
