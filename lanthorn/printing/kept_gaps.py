"""Fits the user's text around the children of a rebuilt node, also when their number has changed."""

from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from lanthorn.printing.fitted_layout import flat_gaps
from lanthorn.printing.source_layout import SourceLayout
from lanthorn.syntax.lines import LINE_BREAK
from lanthorn.syntax.rewriting import is_generated, source_of
from lanthorn.syntax.tree import Binding, Call, Fun, Let, Node


class Template(NamedTuple):
    """A node as the user wrote it: its own text, with places for its children."""

    gaps: list[str]  # Before, between and after the parts.
    parts: Sequence[Node]  # The children, but with untouched bindings joined into series.


def realigned(let: Let, gaps: list[str]) -> list[str]:
    """Bindings that stood under the first one follow it, when `let` becomes `letrec` or the other way."""
    old = source_of(let)
    assert isinstance(old, Let)
    if let.keyword == old.keyword or LINE_BREAK.search(gaps[0]):
        return gaps
    between = [
        (gap + "   " if let.recursive else gap.removesuffix("   "))
        if "\n" in gap and gap.endswith(" ")
        else gap
        for gap in gaps[1:-2]
    ]
    return [gaps[0], *between, *gaps[-2:]]


def template_of(node: Node, source: SourceLayout) -> Template | None:
    """None for a leaf or a new node."""
    old = source_of(node)
    if not _is_users(node) or type(old) is not type(node) or not old.offsets:
        return None
    if node is old:
        return Template(source.gaps(node), node.children())
    source.opened(old)
    if isinstance(node, Let) and isinstance(old, Let):
        return _group_template(node, old, source) if node.bindings and old.bindings else None
    return Template(_fitted_gaps(node, source.gaps(old)), node.children())


def _fitted_gaps(node: Node, gaps: list[str]) -> list[str]:
    parts = len(node.children())
    if parts == len(gaps) - 1:
        return gaps
    if isinstance(node, Fun) and (parts == 1 or len(gaps) == 2):
        head = "fun() ->" if parts == 1 else ") ->"
        return [*flat_gaps(node)[:-2], head + gaps[-2].partition("->")[2], ""]
    if parts == 1 or len(gaps) == 2:
        return flat_gaps(node)
    # Another number of arguments or parameters, parted as the old ones were.
    opening = 2 if isinstance(node, Call) else 1
    closing = 3 - opening
    comma = gaps[opening] if len(gaps) > 3 else "," + (gaps[opening - 1].partition("(")[2] or " ")
    return [*gaps[:opening], *[comma] * (parts - 2), *gaps[-closing:]]


def _group_template(let: Let, old: Let, source: SourceLayout) -> Template:
    first, last = old.bindings[0], old.bindings[-1]
    opening = source.text[source.start(old) + len(old.keyword) : source.start(first)]
    usual = source.between(first, old.bindings[1]) if first is not last else opening
    if lines := list(LINE_BREAK.finditer(usual)):
        usual = usual[lines[-1].start() :]
    index_of: dict[Node, int] = dict(zip(old.bindings, count()))

    def gap_between(one: Binding, other: Binding) -> str:
        is_set_apart = False
        if _is_users(one) and _is_users(other):
            if index_of.get(source_of(one), -2) + 1 == index_of.get(source_of(other)):
                return source.between(source_of(one), source_of(other))
            is_set_apart = source.has_blank_line_below(source_of(one))
        elif _is_users(one):
            is_set_apart = source.has_blank_line_below(source_of(one)) or (
                source_of(one) is last and source.has_blank_line_above(last)
            )
        is_set_apart = is_set_apart or (_is_users(other) and source.has_blank_line_above(source_of(other)))
        return lines[-1][0] + usual if lines and is_set_apart else usual or " "

    series = _untouched_series(let.bindings, index_of)
    gaps = [gap_between(one[-1], other[0]) for one, other in pairwise(series)]
    parts = [source.joined(each) if len(each) > 1 else each[0] for each in series]
    return Template([let.keyword + opening, *gaps, source.between(last, old.body), ""], [*parts, let.body])


def _is_users(node: Node) -> bool:
    return not is_generated(node)


def _untouched_series(bindings: Sequence[Binding], index_of: dict[Node, int]) -> list[Sequence[Binding]]:
    indexes = [index_of.get(binding, -2) for binding in bindings]
    cuts = [at for at, (one, other) in enumerate(pairwise(indexes), 1) if one + 1 != other]
    return [bindings[start:end] for start, end in pairwise([0, *cuts, len(bindings)])]
