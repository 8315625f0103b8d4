"""Splits a `letrec` by dependency. What is not recursive ends in a plain `let`.

letrec                                      let
  count = fun(n) -> count(next(n))            next = fun(n) -> add(n, 1)
  next = fun(n) -> add(n, 1)                in
in                                            letrec count = fun(n) -> count(next(n)) in count(0)
  count(0)

Every scope shrinks or stays, and the values keep their order, so this is always safe.
"""

from functools import partial
from typing import NamedTuple

from lanthorn.analysis.callgraph import components, dependencies, is_cycle
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_letrec, stages
from lanthorn.analysis.site import Site
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import keyword_at
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, replace
from lanthorn.syntax.limits import MAX_DEPTH
from lanthorn.syntax.rewriting import kept
from lanthorn.syntax.tree import Binding, Expr, Let

KIND, TITLE = "refactor.rewrite.split", "Split letrec by dependency"

_MOST_CHECKED = 300  # Bindings. With more, Split is offered without checking that it changes anything.


class _Group(NamedTuple):
    recursive: bool
    bindings: list[Binding]


def offers(program: Program, span: Span) -> list[Offer]:
    site = keyword_at(program, span)
    if not site or not is_letrec(site.node):
        return []
    return offer(program, site, KIND, TITLE, partial(_plan, program, site, site.node))


def _plan(program: Program, site: Site, let: Let) -> Rewrite:
    if len(let.bindings) <= _MOST_CHECKED and [group.recursive for group in _groups(let)] == [True]:
        alone = len(let.bindings) == 1
        raise Refusal(
            "Its one function is recursive." if alone else "Its functions all depend on one another."
        )
    return partial(_split, site, let, MAX_DEPTH - program.root.height + 1)


def _groups(let: Let) -> list[_Group]:
    """Outermost first."""
    values, functions = stages(let)
    edges = dependencies(functions)
    groups = [_Group(False, list(values))] if values or not functions else []
    for component in components(edges):
        recursive = is_cycle(component, edges)
        if recursive or not groups or groups[-1].recursive:
            groups.append(_Group(recursive, []))
        groups[-1].bindings.extend(component)
    return groups


def _split(site: Site, let: Let, most_groups: int) -> Expr:
    groups = _groups(let)
    if len(groups) > most_groups:
        # Past the limit of nesting, the rest stay together.
        rest = [binding for group in groups[most_groups - 1 :] for binding in group.bindings]
        groups[most_groups - 1 :] = [_Group(True, rest)]
    body = let.body
    for recursive, bindings in reversed(groups):
        body = Let(recursive, bindings, body, kept(let))
    return replace(site, body)
