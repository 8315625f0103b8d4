"""What the cursor is on."""

from collections.abc import Sequence

from lanthorn.analysis.lookup import binding_of
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span, shortened
from lanthorn.syntax.tree import Binder, Expr, Fun, Let, Var


def binder_at(program: Program, span: Span) -> Site | None:
    site = program.site.at(span.start)
    return site if isinstance(site.node, Binder) and site.name and span.end <= site.end else None


def use_at(program: Program, span: Span) -> Site | None:
    site = program.site.at(span.start)
    return site if isinstance(site.node, Var) and site.name and span.end <= site.end else None


def binding_at(program: Program, span: Span) -> Site | None:
    """The binding whose name is under the cursor, or which is selected."""
    binder = binder_at(program, Span(span.start, span.start))
    binding = binder and binding_of(binder)
    return binding if binding and span.end <= binding.end else None


def keyword_at(program: Program, span: Span) -> Site | None:
    """The `fun`, `let` or `letrec` in whose keyword the cursor or the selection starts."""
    site = program.site.at(span.start)
    return site if isinstance(site.node, (Fun, Let)) and is_on_keyword(site, span) else None


def selected_expression(program: Program, span: Span) -> Site | None:
    """The selection may take in white space around it."""
    selected = program.text[span.start : span.end]
    start, end = span.end - len(selected.lstrip()), span.start + len(selected.rstrip())
    if start < end:
        for site in program.site.at(start).outward():
            if site.span == (start, end) and isinstance(site.node, Expr):
                return site
    return None


def is_on_keyword(site: Site, span: Span) -> bool:
    keyword = site.node.keyword if isinstance(site.node, Let) else "fun"
    return site.start <= span.start <= site.start + len(keyword)


def quoted(name: str) -> str:
    return f"`{shortened(name, 40)}`"


def names_of(bindings: Sequence[Site]) -> str:
    """For a title."""
    first, *others = [quoted(binding.child(0).name) for binding in bindings]
    if not others:
        return first
    return f"{first} and {others[0] if len(others) == 1 else f'{len(others)} others'}"
