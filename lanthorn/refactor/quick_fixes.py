"""Quick fixes: for each diagnostic at the cursor, the edits that would mend it."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import definition
from lanthorn.analysis.program import Program
from lanthorn.analysis.unbound import hiding_group, nearest_name
from lanthorn.diagnostic import Diagnostic, Edit, Span
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH
from lanthorn.refactor.create_function import create_function
from lanthorn.refactor.make_recursive import make_recursive
from lanthorn.refactor.remove_unused import remove_unused
from lanthorn.refactor.rename import renaming_edits
from lanthorn.refactor.support.offer import Offer, edits_for

_MOST_DIAGNOSTICS = 10  # A selection may cover thousands.


class QuickFix(NamedTuple):
    title: str
    mends: Diagnostic
    edits: Callable[[], Sequence[Edit]] | None  # None when refused.
    refusal: str = ""
    placeholder: str = ""  # A name that it writes once, for the user to type over.


def quick_fixes(program: Program, span: Span, width: int = DEFAULT_WIDTH) -> list[QuickFix]:
    touched = [each for each in program.diagnostics if each.start <= span.end and span.start <= each.end]
    return [fix for diagnostic in touched[:_MOST_DIAGNOSTICS] for fix in _fixes(program, diagnostic, width)]


def _fixes(program: Program, diagnostic: Diagnostic, width: int) -> Iterator[QuickFix]:
    def from_offer(offer: Offer) -> QuickFix:
        rewrite = offer.rewrite
        edits = (lambda: edits_for(program, rewrite(), width)) if rewrite else None
        return QuickFix(offer.title, diagnostic, edits, offer.refusal, offer.placeholder)

    if known := diagnostic.fix:
        yield QuickFix(known.title, diagnostic, lambda: known.edits)
        return
    if program.parsed.errors and diagnostic.code == "shadowing":
        return  # The scopes are a guess, and the second binding may be an assignment or a parallel one.
    site = program.site.at(diagnostic.start)
    if diagnostic.code in ("shadowing", "dollar-name") and (binder := definition(site)):
        name = FreshNames.below(program.root).fresh(site.name)
        yield QuickFix(f"Rename `{site.name}` to `{name}`", diagnostic, lambda: renaming_edits(binder, name))
    elif diagnostic.code == "unbound" and hiding_group(site):
        if recursion := make_recursive(program, site, width):
            yield QuickFix("Change `let` to `letrec`", diagnostic, recursion)
    elif diagnostic.code == "unbound":
        if not _may_be_bound_in_unread_text(program, site.name) and (meant := nearest_name(site)):
            yield QuickFix(f"Change to `{meant}`", diagnostic, lambda: [Edit(site.start, site.end, meant)])
        if creation := create_function(program, site):
            yield from_offer(creation)
    elif diagnostic.code == "unused":
        yield from_offer(remove_unused(program, site))


def _may_be_bound_in_unread_text(program: Program, name: str) -> bool:
    """Recovery may have dropped a binder where it found no reading. A name written once had none."""
    if all([error.fix for error in program.parsed.errors]):
        return False
    return len(re.findall(rf"(?<!\w){re.escape(name)}(?!\w)", program.text)) > 1
