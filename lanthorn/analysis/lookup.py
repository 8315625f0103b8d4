"""Scope questions about one place, answered without resolving the whole program."""

from collections.abc import Iterator

from lanthorn.analysis.scopes import is_function, is_letrec, sees, sees_all
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import indexes_of, summarize_segment
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Binder, Binding, Fun, Let, Node, Var


def lookup(site: Site, name: str) -> Site | None:
    """The binder that a name means at a site. None for a built-in, or a name that is not in scope."""
    for inner, parent in inside_binders_of(site, name):
        node = parent.node
        if isinstance(node, Fun):
            for index in reversed(range(min(inner.index, len(node.params)))):
                if node.params[index].name == name:
                    return parent.child(index)
        elif isinstance(node, Let):
            visible = [index for index in indexes_of(node, name) if sees(node, inner.index, index)]
            if visible:
                return parent.child(_in_binding_order(node, visible)[-1]).child(0)
    return None


def inside_binders_of(site: Site, name: str) -> Iterator[tuple[Site, Site]]:
    """Sites with their parents, on the way out. Parents that do not bind the name may be left out."""
    return site.inside(lambda segment: name in summarize_segment(segment).bound)


def _in_binding_order(let: Let, indexes: list[int]) -> list[int]:
    return sorted(indexes, key=lambda index: let.recursive and is_function(let.bindings[index]))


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
    order = _in_binding_order(
        binding.parent.node, sorted({binding.index, *indexes_of(binding.parent.node, name)})
    )
    place = order.index(binding.index)
    return group.child(order[place - 1]).child(0) if place else lookup(group, name)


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


def uses(binder: Site) -> list[Site]:
    """In the order of the text."""
    return list(_uses_below(scope_of(binder), binder.name, binder.node))


def _uses_below(scope: Site, name: str, binder: Node | None) -> Iterator[Site]:
    for site in scope.search(lambda summary: name in summary.used):
        if isinstance(site.node, Var) and site.node.name == name:
            meant = lookup(site, name)
            if (meant and meant.node) is binder:
                yield site


def occurrences(site: Site) -> Iterator[Site]:
    """The binder and the uses of the name at a site; for a built-in, its uses."""
    if binder := definition(site):
        yield binder
        yield from _uses_below(scope_of(binder), binder.name, binder.node)
    elif site.name in BUILTINS:
        *_, root = site.outward()
        yield from _uses_below(root, site.name, None)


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
    return next((outer for outer in site.outward() if is_letrec(outer.node)), None)


def letrecs(site: Site) -> list[Site]:
    return [inner for inner in site.search(lambda summary: summary.has_letrec) if is_letrec(inner.node)]
