"""Quick fixes: for each diagnostic at the cursor, the edits that would mend it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import definition
from lanthorn.analysis.program import Program
from lanthorn.analysis.unbound import hiding_group, nearest_name
from lanthorn.diagnostic import Diagnostic, Edit, Span
from lanthorn.printing.fitted_layout import DEFAULT_WIDTH
from lanthorn.refactor.make_recursive import make_recursive
from lanthorn.refactor.remove_unused import remove_unused
from lanthorn.refactor.rename import renaming_edits
from lanthorn.refactor.support.offer import edits_for

_MOST_DIAGNOSTICS = 10  # A selection may cover thousands.


class QuickFix(NamedTuple):
    title: str
    mends: Diagnostic
    edits: Callable[[], Sequence[Edit]] | None  # None when refused.
    refusal: str = ""


def quick_fixes(program: Program, span: Span, width: int = DEFAULT_WIDTH) -> list[QuickFix]:
    touched = [each for each in program.diagnostics if each.start <= span.end and span.start <= each.end]
    fixes = [_fix(program, diagnostic, width) for diagnostic in touched[:_MOST_DIAGNOSTICS]]
    return [fix for fix in fixes if fix]


def _fix(program: Program, diagnostic: Diagnostic, width: int) -> QuickFix | None:
    if known := diagnostic.fix:
        return QuickFix(known.title, diagnostic, lambda: known.edits)
    if program.parsed.errors and diagnostic.code == "shadowing":
        return None  # The scopes are a guess, and the second binding may be an assignment or a parallel one.
    site = program.site.at(diagnostic.start)
    if diagnostic.code in ("shadowing", "dollar-name") and (binder := definition(site)):
        name = FreshNames.below(program.root).fresh(site.name)
        return QuickFix(f"Rename `{site.name}` to `{name}`", diagnostic, lambda: renaming_edits(binder, name))
    if diagnostic.code == "unbound":
        if hiding_group(site):
            edits = make_recursive(program, site, width)
            return edits and QuickFix("Change `let` to `letrec`", diagnostic, edits)
        if meant := nearest_name(site):
            return QuickFix(f"Change to `{meant}`", diagnostic, lambda: [Edit(site.start, site.end, meant)])
    if diagnostic.code == "unused":
        removal = remove_unused(program, site)
        rewrite = removal.rewrite
        edits = rewrite and (lambda: edits_for(program, rewrite(), width))
        return QuickFix(removal.title, diagnostic, edits, removal.refusal)
    return None
