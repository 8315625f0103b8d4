"""Marked source in, edited source or a refusal out. `|` is the cursor, and `[` and `]` bound a selection."""

import re

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import Span, apply_edits
from lanthorn.refactor import (
    drop_parameter,
    extract,
    extract_function,
    extract_occurrences,
    inline,
    lift,
    merge,
    sink,
    split,
)
from lanthorn.refactor.support.offer import edits_for
from lanthorn.syntax.tree import Expr
from tests.oracle import outcome

ON_A_SELECTION = (extract, extract_occurrences, extract_function)
AT_THE_CURSOR = (lift, sink, drop_parameter, inline, split, merge, *ON_A_SELECTION)


def unmarked(marked):
    marks = [found.start() - count for count, found in enumerate(re.finditer(r"[|\[\]]", marked))]
    return Program.of(re.sub(r"[|\[\]]", "", marked)), Span(marks[0], marks[-1])


def edited(program, offer):
    assert offer.rewrite, offer.refusal
    return apply_edits(program.text, edits_for(program, offer.rewrite()))


def after(refactoring, marked):
    """The edited text, which is checked to have the same outcome."""
    program, span = unmarked(marked)
    [offer] = refactoring.offers(program, span)
    text = edited(program, offer)
    if not program.errors:
        assert outcome(text) == outcome(program.root)
    return text


def refusal(refactoring, marked):
    """The reason; or None when the action is not listed at all."""
    offers = refactoring.offers(*unmarked(marked))
    assert not any(offer.rewrite for offer in offers)
    return offers[0].refusal if offers else None


def every_offer(program):
    """Each span and what is offered there: the cursor at each node, and each expression selected."""
    sites = list(program.site.descend(lambda site: True))
    cursors = {Span(site.start, site.start) for site in sites}
    selections = {site.span for site in sites if isinstance(site.node, Expr)}
    for span in sorted(cursors | selections):
        for refactoring in AT_THE_CURSOR if span in cursors else ON_A_SELECTION:
            for offer in refactoring.offers(program, span):
                yield span, offer
