"""The groups that open a program, each the body of the one before, and where a lifted function goes in them.

A place is a site. A function goes just before it, and sees what it sees.
"""

from collections.abc import Sequence
from functools import partial

from lanthorn.analysis.lookup import binding_of, function_of, scope_of
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.refactor.support.queries import parent_of
from lanthorn.refactor.support.tree_editor import TreeEditor
from lanthorn.syntax.rewriting import kept, made_for
from lanthorn.syntax.tree import Binding, Let, Node


class TopLevel:
    def __init__(self, code: Site) -> None:
        inward = [*code.outward()][::-1]
        depth = next(at for at, site in enumerate(inward) if site is code or not isinstance(site.node, Let))
        self._groups: set[Node] = {site.node for site in inward[:depth]}
        self.holder = inward[depth]  # The binding, or the last body, that holds the code.

    def binds(self, binder: Site) -> bool:
        return scope_of(binder).node in self._groups

    def place_for(self, used: Sequence[Site], recursive: bool) -> Site:
        """After the top-level functions among the binders `used`, and if it can be, before the values."""
        own = [binder for binder in used if self.binds(binder)]
        last_function = max([binder.start for binder in own if function_of(binder)], default=-1)
        values = [binding_of(binder) for binder in own if not function_of(binder)]
        places = [_before(value) for value in values if value]
        place = min(
            [*[place for place in places if place.start > last_function], self.last_place()],
            key=lambda place: place.start,
        )
        group = place.parent
        if recursive and group and _parts_a_let(place) and group.start > last_function:
            return group
        return place

    def last_place(self) -> Site:
        """Just before the code, where as many top-level names are in scope as can be."""
        return _before(self.holder)

    def add(self, editor: TreeEditor, place: Site, functions: Sequence[Binding], recursive: bool) -> None:
        if place.parent and (is_letrec(place.parent.node) or not recursive):
            editor.insert(place, functions)
        elif _parts_a_let(place):
            editor.change(parent_of(place), partial(_with_letrec_inside, place.index, functions))
        elif place.node in self._groups and place.node is not parent_of(self.holder).node:
            # As a part split off the group, it leaves the rest of a long program at its indentation.
            editor.change(place, lambda group: Let(recursive, functions, group, kept(group)))
        else:
            editor.wrap(place, functions, recursive)


def _before(child: Site) -> Site:
    """A `letrec`'s values cannot see its functions, so one that they need goes before the whole group."""
    group = child.parent
    if (
        group
        and is_letrec(group.node)
        and isinstance(child.node, Binding)
        and not function_of(child.child(0))
    ):
        return group
    return child


def _parts_a_let(place: Site) -> bool:
    return isinstance(place.node, Binding) and not is_letrec(parent_of(place).node)


def _with_letrec_inside(index: int, functions: Sequence[Binding], let: Let) -> Let:
    rest = Let(False, let.bindings[index:], let.body, kept(let))
    return Let(False, let.bindings[:index], Let(True, functions, rest, made_for(let)), kept(let))
