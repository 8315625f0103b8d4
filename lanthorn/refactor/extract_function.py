"""Makes the selected expression a function at the top level, whose parameters are the local names it uses.

let                                          let
  area = fun(r) -> mul(3, mul(r, r))           extracted = fun(r) -> mul(r, r)
in                                             area = fun(r) -> mul(3, extracted(r))
  area(2)                                    in
                                               area(2)

The call runs just when the expression did, so no work moves. To code in a function, the values at the top
level are constants, and stay in reach. To the code around them they are local, and are passed if they can be.
"""

from functools import partial
from typing import cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import binder_starts
from lanthorn.analysis.program import Program
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import selected_expression
from lanthorn.refactor.support.offer import (
    Offer,
    Refusal,
    Rewrite,
    offer,
    refused_selection,
    require_movable,
    require_room,
)
from lanthorn.refactor.support.queries import call_of
from lanthorn.refactor.support.top_level import TopLevel
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Var

KIND, TITLE = "refactor.extract.function", "Extract to a function"


def offers(program: Program, span: Span) -> list[Offer]:
    site = selected_expression(program, span)
    if not site:
        return refused_selection(program, span, KIND, TITLE)
    name = FreshNames.below(program.root).fresh("extracted")
    return offer(program, site, KIND, TITLE, partial(_plan, program, site, name), new_name=name)


def _plan(program: Program, site: Site, name: str) -> Rewrite:
    require_movable(site)
    if call_of(site):
        raise Refusal("It is called, and only a name can stand before the arguments.")
    require_room(program, levels=2)
    return partial(_extract, program, site, name)


def _extract(program: Program, site: Site, name: str) -> Expr:
    top = TopLevel(site)
    used = binder_starts(site, summarize(site.node).free)
    if any([isinstance(outer.node, Fun) for outer in site.outward()]):
        place = top.last_place()
    else:
        place = top.place_for([program.site.at(start) for start in used.values()], recursive=False)
    in_reach = binder_starts(place, used.keys())
    params = sorted(used.keys() - in_reach.keys(), key=used.__getitem__)

    origin = made_for(site.node)
    function = Fun([Binder(param, origin) for param in params], cast(Expr, site.node), origin)
    editor = TreeEditor()
    editor.put(site, Call(Var(name, origin), [Var(param, origin) for param in params], origin))
    top.add(editor, place, [Binding(Binder(name, origin), function, origin)], recursive=False)
    return editor.finished(program.root)
