"""Rewrites the innermost `letrec` as a `let`, with legal names, by any strategy.

letrec                         let
  f = fun(x) -> f(x)             f_0 = fun(x, f_1) -> let f = fun(x_1) -> f_1(x_1, f_1) in f(x)
in                               f = fun(x) -> f_0(x, f_0)
  f(1)                         in
                                 f(1)
"""

from functools import partial

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Diagnostic, LanthornError, Span
from lanthorn.refactor.support.cursor import is_on_keyword
from lanthorn.refactor.support.offer import Offer, error_in_bindings, refused, replace
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH
from lanthorn.syntax.lines import has_line_break, indent_at
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binding, Expr, Let
from lanthorn.transform.desugar.names import Names
from lanthorn.transform.desugar.outline import Outline
from lanthorn.transform.desugar.strategies import STRATEGIES, desugar_group
from lanthorn.transform.limits import EDITED, refusal

_TITLES = {
    "passing": "Desugar letrec: pass each function its whole group",
    "minimal": "Desugar letrec: pass functions only where they recur",
    "fixpoint": "Desugar letrec: use a fixed-point combinator",
}
_SHORTEST_ARGUMENT = len("f$1, ")

# To estimate a result's size needs the group's call graph. In a larger group that waits until it is chosen.
MOST_SIZED_AT_ONCE = 250
_SURELY_TOO_LARGE = (
    "`passing` grows with the cube of a group, and this one has {:,} functions; try `minimal` or `fixpoint`"
)


def offers(program: Program, span: Span) -> list[Offer]:
    site = innermost_letrec(program.site.at(span.start))
    if not site or not isinstance(site.node, Let) or not site.start <= span.start <= site.end:
        return []
    reasons = dict.fromkeys(_TITLES, error_in_bindings(program, site))
    if not reasons["passing"]:
        outline = Outline(site.node)
        if len(outline.names) <= MOST_SIZED_AT_ONCE:
            reasons = {strategy: _too_large(program, site, outline, strategy) for strategy in _TITLES}
        else:
            reasons["passing"] = _SURELY_TOO_LARGE.format(len(outline.names))

    found = []
    for strategy, reason in reasons.items():
        kind, title = f"refactor.rewrite.desugar.{strategy}", f"{_TITLES[strategy]} ({strategy})"
        rewrite = partial(_rewrite, program, site, site.node, strategy)
        added = partial(_added, site.node, strategy)
        each = refused(kind, title, reason) if reason else Offer(kind, title, rewrite, added=added)
        found.append(each._replace(only_if_asked=not is_on_keyword(site, span)))
    return found


def _added(letrec: Let, strategy: str) -> int:
    return STRATEGIES[strategy].size(Outline(letrec)).characters


def _too_large(program: Program, site: Site, outline: Outline, strategy: str) -> str:
    def size_of(name: str) -> int:
        return STRATEGIES[name].size(outline).characters

    if reason := refusal(strategy, EDITED, STRATEGIES, size_of):
        return reason
    depth = len([outer for outer in site.outward() if not isinstance(outer.node, Binding)])
    if depth - 1 + site.node.height + STRATEGIES[strategy].extra_depth(outline) > MAX_DEPTH:
        return f"The result could be nested deeper than the limit of {MAX_DEPTH:,} levels."
    # At worst each argument gets a line of its own.
    margin = len(indent_at(program.text, site.start)) + 16
    characters = size_of(strategy)
    if len(program.text) + characters + characters // _SHORTEST_ARGUMENT * margin > MAX_CHARACTERS:
        return f"The file could grow past the limit of {MAX_CHARACTERS:,} characters."
    return ""


def _rewrite(program: Program, site: Site, letrec: Let, name: str) -> Expr:
    outline = Outline(letrec)
    if reason := _too_large(program, site, outline, name):
        raise LanthornError(Diagnostic("limit", site.start, site.start + len("letrec"), reason))
    # In broken text the scopes around the group are a guess.
    names = Names(FreshNames.below(program.root) if program.parsed.errors else FreshNames.at(site))
    result = desugar_group(outline, name, names)
    if isinstance(result, Let) and not has_line_break(program.text, site.start, site.end):
        # A group on one line has no layout worth keeping, and its result seldom fits there.
        result = Let(False, result.bindings, result.body, made_for(site.node))
    return replace(site, result)
