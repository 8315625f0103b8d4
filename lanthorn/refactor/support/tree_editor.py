"""Collects changes at several sites, and rebuilds only the nodes above them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, cast

from lanthorn.analysis.scopes import is_function
from lanthorn.analysis.site import Site
from lanthorn.analysis.summary import summarize
from lanthorn.refactor.support.queries import parent_of
from lanthorn.syntax.rewriting import kept, made_for, rebuild, source_of
from lanthorn.syntax.tree import Binding, Expr, Let, Node
from lanthorn.transform.function_forms import values_first


class TreeEditor:
    def __init__(self) -> None:
        self._changes: dict[Node, list[Callable[[Any], Node]]] = defaultdict(list)
        self._changed_children: dict[Node, set[int]] = defaultdict(set)
        self._inserted: dict[Node, Sequence[Binding]] = {}
        self._removed: set[Node] = set()

    def change(self, site: Site, how: Callable[[Any], Node]) -> None:
        """`how` gets the node with the changes inside it already made."""
        self._changes[site.node].append(how)
        self._mark(site)

    def put(self, site: Site, node: Node) -> None:
        self.change(site, lambda _: node)

    def wrap(self, site: Site, bindings: Sequence[Binding], recursive: bool = False) -> None:
        """Put a new group around an expression."""
        self.change(site, lambda body: Let(recursive, bindings, body, made_for(site.node)))

    def insert(self, before: Site, bindings: Sequence[Binding]) -> None:
        """Add to a group, before one of its bindings or its body."""
        self._inserted[before.node] = bindings
        self._mark(before)

    def remove(self, binding: Site) -> None:
        """A group left empty gives way to its body, and one left with only values is a `let`."""
        self._removed.add(binding.node)
        self._mark(binding)

    def result(self, node: Node) -> Any:
        """A node of the old tree, with the changes so far."""
        built = node
        if node in self._changed_children:
            children = list(node.children())
            for index in sorted(self._changed_children[node], reverse=True):
                child = children[index]
                staying = [] if child in self._removed else [self.result(child)]
                children[index : index + 1] = [*self._inserted.get(child, ()), *staying]
            built = _tidied(node, children) if isinstance(node, Let) else rebuild(node, children)
        for how in self._changes.get(node, ()):
            built = how(built)
        return built

    def finished(self, root: Expr) -> Expr:
        return cast(Expr, self.result(root))

    def _mark(self, site: Site) -> None:
        while site.parent and site.index not in self._changed_children[site.parent.node]:
            self._changed_children[site.parent.node].add(site.index)
            site = parent_of(site)


def _tidied(let: Let, children: Sequence[Any]) -> Node:
    *bindings, body = children
    if len(bindings) < len(let.bindings) and not (let.recursive and any(map(is_function, bindings))):
        return Let(False, bindings, body, kept(let)) if bindings else cast(Node, body)
    return rebuild_soundly(let, children)


def rebuild_soundly(node: Node, children: Sequence[Any]) -> Node:
    """As `rebuild`, but safe where inlining has turned a `letrec`'s value into a `fun`.

    That makes it one of the group's functions, with other scope rules. If they would break the program, the
    values move to a `let` of their own.
    """
    if not isinstance(node, Let) or not node.recursive:
        return rebuild(node, children)
    *bindings, body = children
    turned = {binding for binding in bindings if binding.origin and _has_become_function(binding)}
    if not turned or _can_join_functions(turned, bindings):
        return rebuild(node, children)
    values = {binding.name for binding in bindings if binding in turned or not is_function(binding)}
    return values_first(node, bindings, body, values)


def _has_become_function(binding: Binding) -> bool:
    old = source_of(binding)
    return is_function(binding) and isinstance(old, Binding) and not is_function(old)


def _can_join_functions(turned: set[Binding], bindings: Sequence[Binding]) -> bool:
    """As functions they see all the group's names, so must bind none; and no value may use them."""
    hidden, names = {binding.name for binding in turned}, {binding.name for binding in bindings}
    return all(names.isdisjoint(summarize(binding).bound) for binding in turned) and all(
        is_function(binding) or hidden.isdisjoint(summarize(binding).free) for binding in bindings
    )
