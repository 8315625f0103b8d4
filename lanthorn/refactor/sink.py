"""Moves a binding into the smallest scope that holds its uses.

letrec                                    letrec
  twice = fun(n) -> add(n, n)               main = fun(x) ->
  main = fun(x) -> twice(twice(x))            let twice = fun(n) -> add(n, n) in twice(twice(x))
in                                        in
  main(1)                                   main(1)

A scope is a group, a function's body, a branch or a binding's value. Work that may fail or loop stops at the
first thing it may not pass. Functions that are mutually recursive move together if one alone cannot.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from typing import cast

from lanthorn.analysis.lookup import uses
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_function, is_letrec
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.diagnostic import Span
from lanthorn.refactor.support.cursor import binding_at, names_of
from lanthorn.refactor.support.motion import DelayedWork, is_guarded, path_down
from lanthorn.refactor.support.names import without_clashes
from lanthorn.refactor.support.offer import Offer, Refusal, Rewrite, offer, require_room
from lanthorn.refactor.support.queries import cycle_of, is_recursive, parent_of, values_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.tree import Binding, Expr, Fun, Let

KIND = "refactor.inline.sink"


def offers(program: Program, span: Span) -> list[Offer]:
    binding = binding_at(program, span)
    if not binding:
        return []
    moving, path = [binding], _path_to_uses([binding])
    if path == [] and len(cycle := cycle_of(binding)) > 1:
        moving, path = cycle, _path_to_uses(cycle)
    title = f"Sink {names_of(moving)} into the smallest scope"
    return offer(program, parent_of(binding), KIND, title, partial(_plan, program, moving, path))


def _path_to_uses(moving: Sequence[Site]) -> list[Site] | None:
    """From the group down to the smallest expression that holds all outside uses; None if there are none.

    If that is another group, the path goes on to the first of its children to have a use.
    """
    own = {binding.node for binding in moving}
    ends = [
        use
        for binding in moving
        for backwards in (False, True)
        if (use := next(uses(binding.child(0), backwards, own), None))
    ]
    if not ends:
        return None
    first, end = min(ends, key=lambda use: use.start), max(use.end for use in ends)
    path = path_down(parent_of(moving[0]), first)
    shared = sum(site.end >= end for site in path)
    return path[: shared + 1] if shared and isinstance(path[shared - 1].node, Let) else path[:shared]


def _plan(program: Program, moving: Sequence[Site], path: list[Site] | None) -> Rewrite:
    if path is None:
        raise Refusal("Nothing else uses it.")
    recursive = len(moving) > 1 or is_recursive(moving[0])
    require_room(program, levels=max(binding.node.height for binding in moving) + 1)
    work = DelayedWork(moving[0].child(1))
    reachable = list(takewhile(lambda site: not work.obstacle(site), path))
    for site in reversed(reachable[1:]):  # The first is a child of the group that it is in now.
        if _can_join_before(site, moving, recursive):
            return partial(_sink, program, moving, site, TreeEditor.insert)
        if _is_scope(site):
            return partial(_sink, program, moving, site, partial(TreeEditor.wrap, recursive=recursive))
    if any(_is_scope(site) for site in path[max(len(reachable), 1) :]):
        raise Refusal(f"Its value {work.obstacle(path[len(reachable)])}.")
    raise Refusal("It is already in the smallest scope that holds its uses.")


def _can_join_before(child: Site, moving: Sequence[Site], recursive: bool) -> bool:
    let = parent_of(child).node
    if not is_letrec(let):
        return isinstance(let, Let) and not recursive
    names = {binding.child(0).name for binding in moving}
    return (
        isinstance(child.node, Binding)
        and isinstance(moving[0].child(1).node, Fun)
        and all(names.isdisjoint(summarize(value).used) for value in values_of(let))
    )


def _is_scope(site: Site) -> bool:
    parent = parent_of(site).node
    if isinstance(parent, Binding):
        return not is_function(parent)
    is_body = isinstance(parent, Let) and site.node is parent.body
    return is_body or is_guarded(site) or isinstance(site.node, Let)


def _sink(
    program: Program,
    moving: Sequence[Site],
    place: Site,
    put: Callable[[TreeEditor, Site, list[Binding]], None],
) -> Expr:
    editor = TreeEditor()
    for binding in moving:
        editor.remove(binding)
    put(editor, place, [without_clashes(cast(Binding, binding.node), place) for binding in moving])
    return editor.finished(program.root)
