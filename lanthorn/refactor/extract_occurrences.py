"""Gives one name to the selected expression and to the others that mean the same.

if isNil(rest(xs)) then xs       let value = rest(xs) in
else sort(rest(xs))              if isNil(value) then xs else sort(value)

The binding goes where Extract would put it for one of the occurrences, so that one runs when it did, and the
later ones could only have repeated its work. What surely gives a value may also go further out.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial

from lanthorn.analysis.effects import is_total
from lanthorn.analysis.lookup import binder_starts, lookup, scope_of
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import selected_expression
from lanthorn.refactor.support.new_binding import Slot, with_new_names
from lanthorn.refactor.support.offer import Offer, Refusal, refused, require_no_errors, require_room
from lanthorn.refactor.support.queries import is_letrec_function
from lanthorn.syntax.tree import Binder, Expr, Node, Num, Var, walk

KIND = "refactor.extract.occurrences"

_MOST_OCCURRENCES = 200  # More could not be checked at each change of the selection.


def offers(program: Program, span: Span) -> list[Offer]:
    selected = selected_expression(program, span)
    if not selected or isinstance(selected.node, Var) or is_letrec_function(selected):
        return []
    found = _occurrences(program, selected)
    if len(found) < 2:
        return []
    title = f"Extract all occurrences ({len(found)})"
    try:
        if len(found) > _MOST_OCCURRENCES:
            title = "Extract all occurrences"
            raise Refusal(f"It occurs more than {_MOST_OCCURRENCES} times.")
        require_no_errors(program, selected)
        require_room(program, levels=1)
        slot, value, shared = _best_slot(selected, found)
    except Refusal as refusal:
        return [refused(KIND, title, str(refusal))]
    if len(shared) < len(found):
        title = f"Extract occurrences ({len(shared)} of {len(found)})"
    *ahead, named = with_new_names(program, [*slot.work_ahead(), value])
    named = named._replace(copies=[site for site in shared if site is not value])
    return [Offer(KIND, title, partial(slot.filled, program, [*ahead, named]), new_name=named.name)]


def _occurrences(program: Program, selected: Site) -> list[Site]:
    """In the order of the text. Each name in them has the binder that it has in the selection."""
    node, free = selected.node, summarize(selected.node).free
    binders = binder_starts(selected, free)
    innermost = lookup(selected, max(binders, key=binders.__getitem__)) if binders else None
    scope = scope_of(innermost) if innermost else program.site
    form = _form(node)
    found = []
    for site in scope.search(lambda summary: free <= summary.used):
        is_alike = (
            type(site.node) is type(node) and site.node.height == node.height and _form(site.node) == form
        )
        if is_alike and binder_starts(site, free) == binders and not is_letrec_function(site):
            found.append(site)
            if len(found) > _MOST_OCCURRENCES:
                break
    return found


def _form(root: Node) -> list[object]:
    """Equal for expressions that differ only in layout, and in the names that they bind themselves."""
    nodes = walk(root)
    numbers: dict[str, int] = {}
    for node in nodes:
        if isinstance(node, Binder):
            numbers.setdefault(node.name, len(numbers))
    form: list[object] = []
    for node in nodes:
        if isinstance(node, (Var, Binder)):
            form.append(numbers.get(node.name, node.name))
        elif isinstance(node, Num):
            form.append(node.digits)
        else:
            form.append((getattr(node, "keyword", type(node)), len(node.offsets)))
    return form


def _best_slot(selected: Site, found: Sequence[Site]) -> tuple[Slot, Site, list[Site]]:
    """The slot that serves the most occurrences; the one that moves into it; and all that it serves."""
    starts = [site.start for site in found]

    def in_scope_of(slot: Slot) -> Sequence[Site]:
        return found[bisect_left(starts, slot.scope.start) : bisect_left(starts, slot.scope.end)]

    def preference(choice: tuple[Slot, Site]) -> tuple[int, int]:
        start, end = choice[0].scope
        return -len(in_scope_of(choice[0])), end - start

    choices = [
        each for each in _slots(selected, found) if each[0].scope.start <= selected.start < each[0].scope.end
    ]
    free = summarize(selected.node).free
    binders = binder_starts(selected, free)
    for slot, value in sorted(choices, key=preference):
        if len(in_scope_of(slot)) < 2:
            break
        # Work that keeps its place ahead gets an earlier binding, which cannot see the new one.
        ahead = slot.work_ahead()
        shared = [
            site
            for site in in_scope_of(slot)
            if not any(each.start <= site.start < each.end for each in ahead)
        ]
        has_selection = any(site.node is selected.node for site in shared)
        if len(shared) > 1 and has_selection and binder_starts(slot.block, free) == binders:
            return slot, value, shared
    if is_total(selected):
        raise Refusal("No place before them sees all the names that it uses.")
    raise Refusal("It may fail or never finish, and no occurrence is sure to have run before another.")


def _slots(selected: Site, found: Sequence[Site]) -> Iterator[tuple[Slot, Site]]:
    """Each with the occurrence that would move into it."""
    may_move_out = is_total(selected)
    seen: set[Node] = set()
    for occurrence in found:
        for site in occurrence.outward() if may_move_out else [occurrence]:
            if site.node in seen:
                break
            seen.add(site.node)
            if isinstance(site.node, Expr) and not is_letrec_function(site):
                yield Slot(site, occurrence), occurrence
