"""Creates the function that a call names. Its body is an unbound name, and so an error until it is written.

letrec                               letrec
  even = fun(n) -> odd(sub(n, 1))      odd = fun(a) -> todo
in                                     even = fun(n) -> odd(sub(n, 1))
  even(4)                            in
                                       even(4)

It joins the innermost `letrec` that holds all the name's uses, where it can call back. Otherwise it goes to
the top level, before the first of them.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from string import ascii_lowercase
from typing import cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import in_scope
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_letrec, sees_all
from lanthorn.analysis.site import Site
from lanthorn.analysis.unbound import PLACEHOLDER
from lanthorn.refactor.support.cursor import quoted
from lanthorn.refactor.support.names import is_bound_from
from lanthorn.refactor.support.new_binding import Slot
from lanthorn.refactor.support.offer import Offer, refused
from lanthorn.refactor.support.queries import call_of, is_letrec_function, parent_of
from lanthorn.refactor.support.top_level import TopLevel
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Var

_KIND = "quickfix"


def create_function(program: Program, use: Site) -> Offer | None:
    """For a name that is not in scope, if it is called."""
    call = call_of(use)
    if not call:
        return None
    title = f"Create function {quoted(use.name)}"
    if program.parsed.errors:
        return refused(_KIND, title, "A syntax error leaves its place in doubt; mend that first.")
    for place in _places(program, use):
        if not is_bound_from(program, place, use.name):
            body = FreshNames.below(program.root).fresh(PLACEHOLDER)
            return Offer(_KIND, title, partial(_create, program, call, place, body), placeholder=body)
    return None


def _places(program: Program, use: Site) -> Iterator[Site]:
    """The best first. The others serve where the name is taken further out, as by a parameter."""
    starts = [
        error.start
        for error in program.errors
        if error.code == "unbound" and program.text[error.start : error.end] == use.name
    ]
    first = program.site.at(min(starts))
    for site in first.outward():
        if is_letrec_function(site) and _all_see_functions(parent_of(parent_of(site)), starts):
            yield parent_of(site)
            break
    top = TopLevel(first).last_place()
    is_hidden = top.parent and is_letrec(top.parent.node) and not _all_see_functions(top.parent, starts)
    yield parent_of(top) if is_hidden else top
    yield Slot(use, use).block


def _all_see_functions(group: Site, offsets: Sequence[int]) -> bool:
    """Whether each offset is in a `letrec`, and in none of its values, which cannot see its functions."""
    letrec = cast(Let, group.node)
    return all(
        offset < group.end and sees_all(letrec, bisect_right(letrec.offsets, offset - group.start) - 1)
        for offset in offsets
    )


def _create(program: Program, call: Site, place: Site, body: str) -> Expr:
    node, origin = cast(Call, call.node), made_for(call.node)
    name = node.callee.name
    taken = [name, body, *[entry.name for entry in in_scope(place)]]
    function = Fun(
        [Binder(param, origin) for param in _parameters(node.args, taken)], Var(body, origin), origin
    )
    editor = TreeEditor()
    bindings = [Binding(Binder(name, origin), function, origin)]
    if place.parent and isinstance(place.parent.node, Let):
        editor.insert(place, bindings)
    else:
        editor.wrap(place, bindings)
    return editor.finished(program.root)


def _parameters(args: Sequence[Expr], taken: Sequence[str]) -> list[str]:
    """An argument that is a local name lends it to its parameter. The others get letters."""
    names = FreshNames(taken)
    lent = [
        names.fresh(arg.name) if isinstance(arg, Var) and arg.name not in names.taken else "" for arg in args
    ]
    letters = (letter for letter in ascii_lowercase if letter not in names.taken)
    return [name or names.fresh(next(letters, "x")) for name in lent]
