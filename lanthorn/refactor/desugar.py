"""Rewrites the innermost `letrec` as a `let`, with legal names, by any strategy.

letrec                         let
  f = fun(x) -> f(x)             f_0 = fun(x, f_1) -> let f = fun(x_1) -> f_1(x_1, f_1) in f(x)
in                               f = fun(x) -> f_0(x, f_0)
  f(1)                         in
                                 f(1)
"""

from functools import cache, partial

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import innermost_letrec
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.desugar.group import FINISHED, Group
from lanthorn.desugar.limits import EDITED, refusal
from lanthorn.desugar.names import Names
from lanthorn.desugar.outline import Outline
from lanthorn.desugar.strategies import STRATEGIES
from lanthorn.diagnostic import Span
from lanthorn.refactor.offer import Offer, refused, replace
from lanthorn.syntax.limits import MAX_CHARACTERS, MAX_DEPTH
from lanthorn.syntax.lines import has_line_break, indent_at
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binding, Expr, Let

_TITLES = {
    "passing": "Desugar letrec",
    "minimal": "Desugar letrec (minimal)",
    "fixpoint": "Desugar letrec (fixpoint)",
}
_SHORTEST_ARGUMENT = len("f$1, ")
_TOO_MANY_ERRORS = 500  # A program lists no more than this, so some may be missing.


def offers(program: Program, span: Span) -> list[Offer]:
    site = innermost_letrec(program.site.at(span.start))
    if not site or not isinstance(site.node, Let) or not site.start <= span.start <= site.end:
        return []
    outline = Outline(site.node)
    error = error_in_bindings(program, site)

    @cache
    def size_of(strategy: str) -> int:
        return STRATEGIES[strategy].size(outline).characters

    found = []
    for strategy, title in _TITLES.items():
        kind = f"refactor.rewrite.desugar.{strategy}"
        reason = (
            error
            or refusal(strategy, EDITED, STRATEGIES, size_of)
            or _past_file_limits(program, site, size_of(strategy), STRATEGIES[strategy].extra_depth(outline))
        )
        rewrite = partial(_rewrite, program, site, outline, strategy)
        found.append(refused(kind, title, reason) if reason else Offer(kind, title, rewrite))
    return found


def error_in_bindings(program: Program, group: Site) -> str:
    """Why a group's bindings cannot be trusted, if they cannot. No other text changes or matters."""
    if not program.parsed.complete:
        return "Part of the file cannot be read; mend its syntax errors first."
    start, end = group.start, group.child(-1).start
    for error in [*program.parsed.errors, *program.errors]:
        if error.start <= end and error.end > start and (error.start < end or error.code == "syntax"):
            return f"Mend the error in this group first: {error.message}"
    if any(guess.start <= end and guess.end >= start for guess in program.parsed.repaired):
        return "A syntax error leaves this group in doubt; mend it first."
    if len(program.errors) >= _TOO_MANY_ERRORS:
        return "The file has too many errors to tell whether this group is sound."
    return ""


def _past_file_limits(program: Program, site: Site, characters: int, extra_depth: int) -> str:
    depth = len([outer for outer in site.outward() if not isinstance(outer.node, Binding)])
    if depth - 1 + site.node.height + extra_depth > MAX_DEPTH:
        return f"The result could be nested deeper than the limit of {MAX_DEPTH:,} levels."
    # At worst each argument gets a line of its own.
    margin = len(indent_at(program.text, site.start)) + 16
    if len(program.text) + characters + characters // _SHORTEST_ARGUMENT * margin > MAX_CHARACTERS:
        return f"The file could grow past the limit of {MAX_CHARACTERS:,} characters."
    return ""


def _rewrite(program: Program, site: Site, outline: Outline, name: str) -> Expr:
    # In broken text the scopes around the group are a guess.
    names = Names(FreshNames.below(program.root) if program.parsed.errors else FreshNames.at(site))
    strategy = STRATEGIES[name]
    let = strategy.rewrite(Group(outline, outline.let), names, FINISHED)
    result = strategy.add_helpers(let, [outline], names, FINISHED)
    if isinstance(result, Let) and not has_line_break(program.text, site.start, site.end):
        # A group on one line has no layout worth keeping, and its result seldom fits there.
        result = Let(False, result.bindings, result.body, made_for(site.node))
    return replace(site, result)
