"""Scope questions about one place, answered without resolving the whole program."""

from bisect import bisect_left
from collections.abc import Container, Iterator, Set
from operator import attrgetter

from lanthorn.analysis.incremental.summaries import indexes_of, staged_indexes_of, summarize_segment
from lanthorn.analysis.scopes import is_letrec, is_recursive_function, sees, sees_all
from lanthorn.analysis.site import Site
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binder, Binding, Fun, Let, Node, Var

_name = attrgetter("binder.name")


def lookup(site: Site, name: str) -> Site | None:
    """The binder that a name means at a site. None for a built-in, or a name that is not in scope."""
    for inner, parent in inside_binders_of(site, name):
        node = parent.node
        if isinstance(node, Fun):
            for index in reversed(range(min(inner.index, len(node.params)))):
                if node.params[index].name == name:
                    return parent.child(index)
        elif isinstance(node, Let) and (seen := _seen_binding(node, inner.index, name)) is not None:
            return parent.child(seen).child(0)
    return None


def binder_starts(site: Site, names: Set[str]) -> dict[str, int]:
    """Where `lookup` would find each of many names, on one way out. Those not found are left out."""
    wanted = set(names)
    found: dict[str, int] = {}
    binding_head = None
    while wanted:
        if site.head and site.head is not binding_head:
            if wanted.isdisjoint(summarize_segment(site.head.segment).bound):
                site = site.head
                continue
            binding_head = site.head
        if not (parent := site.parent):
            break
        node = parent.node
        if isinstance(node, Fun):
            for index in reversed(range(min(site.index, len(node.params)))):
                if (name := node.params[index].name) in wanted:
                    wanted.remove(name)
                    found[name] = parent.start + node.offsets[index]
        elif isinstance(node, Let):
            is_short = len(node.bindings) < len(wanted)
            for name in wanted.intersection(map(_name, node.bindings)) if is_short else list(wanted):
                if (seen := _seen_binding(node, site.index, name)) is not None:
                    wanted.remove(name)
                    found[name] = parent.start + node.offsets[seen]
        site = parent
    return found


def _seen_binding(let: Let, child: int, name: str) -> int | None:
    """The index of the binding that a name means in one child of a group."""
    indexes = indexes_of(let, name)
    if len(indexes) < 2:
        return indexes[0] if indexes and sees(let, child, indexes[0]) else None
    # The program is in error, and the one bound last wins. There may be hundreds.
    values, functions = staged_indexes_of(let, name)
    if sees_all(let, child):
        return (functions or values)[-1]
    before = bisect_left(values, child)
    return values[before - 1] if before else None


def inside_binders_of(site: Site, name: str) -> Iterator[tuple[Site, Site]]:
    """Sites with their parents, on the way out. Parents that do not bind the name may be left out."""
    binding_head = None
    while True:
        head = site.head
        if head and head is not binding_head:
            if name not in summarize_segment(head.segment).bound:
                site = head
                continue
            binding_head = head
        if not (parent := site.parent):
            return
        yield site, parent
        site = parent


def definition(site: Site) -> Site | None:
    """The binder of a name, at one of its uses or at the binder itself."""
    if not site.name:
        return None
    return site if isinstance(site.node, Binder) else lookup(site, site.name)


def shadowed(binder: Site, name: str) -> Site | None:
    """The earlier binder that this one would hide if it had this name, unless that is a built-in."""
    binding = binding_of(binder)
    if not binding or not binding.parent or not isinstance(binding.parent.node, Let):
        return lookup(binder, name)
    group = binding.parent
    let = binding.parent.node
    values, functions = staged_indexes_of(let, name)
    if is_recursive_function(let, let.bindings[binding.index]):
        earlier = functions[: bisect_left(functions, binding.index)] or values
    else:
        earlier = values[: bisect_left(values, binding.index)]
    return group.child(earlier[-1]).child(0) if earlier else lookup(group, name)


def binding_of(binder: Site) -> Site | None:
    """The binding that a binder names; None for a parameter."""
    return binder.parent if binder.parent and isinstance(binder.parent.node, Binding) else None


def function_of(binder: Site) -> Fun | None:
    """The `fun` that a binder names directly."""
    node = binder.parent and binder.parent.node
    return node.value if isinstance(node, Binding) and isinstance(node.value, Fun) else None


def scope_of(binder: Site) -> Site:
    """The `fun`, `let` or `letrec` that binds it."""
    scope = (binding_of(binder) or binder).parent
    assert scope
    return scope


def uses(binder: Site, backwards: bool = False, skipped: Container[Node] = ()) -> Iterator[Site]:
    """In the order of the text or against it, less those in the `skipped` bindings of the binder's group.

    They are found only as they are asked for, so a question about the first few is quick.
    """
    scope, binding, name = scope_of(binder), binding_of(binder), binder.name
    for child in scope.children_to_search(lambda summary: name in summary.used, backwards):
        is_blind = (
            binding and isinstance(scope.node, Let) and not sees(scope.node, child.index, binding.index)
        )
        if not is_blind and child.node not in skipped:
            yield from _uses_below(child, name, binder.node, backwards)


def _uses_below(scope: Site, name: str, binder: Node | None, backwards: bool = False) -> Iterator[Site]:
    for site in scope.search(lambda summary: name in summary.used, backwards):
        if isinstance(site.node, Var) and site.node.name == name:
            meant = lookup(site, name)
            if (meant and meant.node) is binder:
                yield site


def occurrences(site: Site) -> Iterator[Site]:
    """The binder and the uses of the name at a site; for a built-in, its uses."""
    if binder := definition(site):
        yield binder
        yield from uses(binder)
    elif site.name in BUILTINS:
        yield from _uses_below(site.root, site.name, None)


def in_scope(site: Site) -> Iterator[Binder | Binding]:
    """The parameters and bindings in scope at a site, innermost first."""
    while parent := site.parent:
        node = parent.node
        if isinstance(node, Fun):
            yield from node.params[: site.index]
        elif isinstance(node, Let) and sees_all(node, site.index):
            yield from node.bindings
        elif isinstance(node, Let):
            yield from [node.bindings[at] for at in range(site.index) if sees(node, site.index, at)]
        site = parent


def innermost_letrec(site: Site) -> Site | None:
    while not is_letrec(site.node):
        leaps = site.head and not summarize_segment(site.head.segment).has_letrec
        if not (outer := site.head if leaps else site.parent):
            return None
        site = outer
    return site


def letrecs(site: Site) -> list[Site]:
    return [inner for inner in site.search(lambda summary: summary.has_letrec) if is_letrec(inner.node)]
