"""Building new trees from old ones, so that each new node remembers where it came from."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from lanthorn.syntax.tree import Binder, Binding, Call, Fun, Hole, If, Let, Node, Num, Origin, Var

N = TypeVar("N", bound=Node)


def source_of(node: Node) -> Node:
    """The parsed node behind this one: itself, if no rewrite built it."""
    return node.origin.node if node.origin else node


def is_generated(node: Node) -> bool:
    return node.origin is not None and node.origin.generated


def kept(node: Node) -> Origin:
    """The origin of a node that takes this one's place and is the same code."""
    return node.origin or Origin(node, generated=False)


def made_for(node: Node, note: str = "", kind: str = "") -> Origin:
    """The origin of a node that a rewrite invents because of this one."""
    return Origin(source_of(node), True, note, kind)


def rebuild(node: N, children: Sequence[Node]) -> N:
    """The node with other children, or the node itself when they are the same."""
    return node if tuple(children) == node.children() else _like(node, children)


def map_children(node: N, rewrite: Callable[[Any], Node]) -> N:
    return rebuild(node, [rewrite(child) for child in node.children()])


def copy(node: N) -> N:
    """An equal tree of new nodes, for code that is to stand in a second place."""
    return _like(node, [copy(child) for child in node.children()])


def substitute(node: N, replacements: Mapping[Node, Node]) -> N:
    """Swap nodes, found by identity. A replacement is not searched in turn."""
    if node in replacements:
        return cast(N, replacements[node])
    return rebuild(node, [substitute(child, replacements) for child in node.children()])


def _like(node: N, children: Sequence[Any]) -> N:
    origin = kept(node)
    built: Node
    match node:
        case Var():
            built = Var(node.name, origin)
        case Binder():
            built = Binder(node.name, origin)
        case Num():
            built = Num(node.digits, origin)
        case Call():
            built = Call(children[0], children[1:], origin)
        case If():
            built = If(children[0], children[1], children[2], origin)
        case Fun():
            built = Fun(children[:-1], children[-1], origin)
        case Binding():
            built = Binding(children[0], children[1], origin)
        case Let():
            built = Let(node.recursive, children[:-1], children[-1], origin)
        case _:
            built = Hole(origin)
    return cast(N, built)
