"""Renaming inside code that moves.

This goes by spelling. Nothing may shadow, so a name that a piece of code binds anywhere is never also one
that it takes from outside.
"""

from collections.abc import Iterable, Mapping, Set
from typing import TypeVar, cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.lookup import binder_starts, in_scope
from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import is_letrec
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize
from lanthorn.refactor.support.tree_editor import rebuild_soundly
from lanthorn.syntax.rewriting import kept, rebuild
from lanthorn.syntax.tree import Binder, Binding, Expr, Let, Node, Num, Var

N = TypeVar("N", bound=Node)


def substituted(node: N, meanings: Mapping[str, str | Expr]) -> N:
    """Give names other spellings, or put in their place a number, or an expression if there is one use."""
    if isinstance(node, (Var, Binder)):
        meaning = meanings.get(node.name, node)
        if isinstance(meaning, str):
            return cast(N, node if meaning == node.name else type(node)(meaning, kept(node)))
        return cast(N, Num(meaning.digits, kept(node)) if isinstance(meaning, Num) else meaning)
    if isinstance(node, Binding) and node.name not in meanings:
        summary = summarize(node)
        if meanings.keys().isdisjoint(summary.used) and meanings.keys().isdisjoint(summary.bound):
            return node
    return cast(N, rebuild_soundly(node, [substituted(child, meanings) for child in node.children()]))


def new_spellings(
    names: Iterable[str], code: Node, place: Site, taken: Set[str] = frozenset()
) -> dict[str, str]:
    """For those of the names that are in scope at a place, or taken: others that `code` could bind there."""
    wanted = set(names)
    return other_spellings((wanted & taken) | in_scope_among(place, wanted), code, place, taken)


def other_spellings(names: Set[str], code: Node, place: Site, taken: Set[str]) -> dict[str, str]:
    if not names:
        return {}
    fresh = FreshNames.below(code, taken)
    spellings = {name: fresh.fresh(name) for name in sorted(names)}
    if in_scope_among(place, set(spellings.values())):
        fresh = FreshNames.below(code, [*taken, *[entry.name for entry in in_scope(place)]])
        spellings = {name: fresh.fresh(name) for name in spellings}
    return spellings


def in_scope_among(place: Site, names: Set[str]) -> set[str]:
    return set(binder_starts(place, names))


def is_bound_from(program: Program, place: Site, name: str, but: Node | None = None) -> bool:
    """Whether a binder other than `but` has the name, where a function put at `place` would be in scope."""
    group = place.parent if place.parent and isinstance(place.parent.node, Let) else None
    start, end = group.start if group and is_letrec(group.node) else place.start, (group or place).end
    binders = []
    for site in program.site.search(lambda summary: name in summary.bound):
        if isinstance(site.node, Let):
            binders += [site.child(index).child(0) for index in indexes_of(site.node, name)]
        elif isinstance(site.node, Binder) and site.name == name:
            binders.append(site)
    return any(start <= binder.start < end and binder.node is not but for binder in binders)


def without_clashes(code: N, place: Site, taken: Set[str] = frozenset()) -> N:
    """The code, binding no name that is in scope at a place, or taken. A binding keeps its own name."""
    if isinstance(code, Binding):
        return cast(N, rebuild(code, [code.binder, without_clashes(code.value, place, taken)]))
    spellings = new_spellings(summarize(code).bound, code, place, taken)
    return substituted(code, spellings) if spellings else code
