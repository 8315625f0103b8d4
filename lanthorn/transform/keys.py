"""Keyed trees, in which code can be moved anywhere and capture no variable.

Each variable is renamed to a key that is its alone, such as `n#3`. Legal names are chosen at the end.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.scopes import stages
from lanthorn.cpython import allow_deep_recursion
from lanthorn.syntax.rewriting import is_generated, kept, rebuild, source_of
from lanthorn.syntax.tree import Binder, Binding, Expr, Fun, Let, Node, Var
from lanthorn.transform.steps import listed


def stem(key: str) -> str:
    """The name that a variable had at first."""
    return key.partition("#")[0]


class Keys:
    """Turns one well-scoped program into a keyed tree, and rewritings of that back into programs."""

    def __init__(self, root: Expr) -> None:
        allow_deep_recursion()
        self.supply = FreshNames()
        self.renamed: dict[str, str] = {}  # The keys that are no longer to be spelled as their stems.
        self._numbers = count()
        self.root: Expr = _Keying(self).respelled(root)

    def new(self, name: str) -> str:
        self.supply.taken.add(name)
        return f"{name}#{next(self._numbers)}"

    def wanted(self, key: str) -> str:
        return self.renamed.get(key) or stem(key)

    def listed(self, keys: Sequence[str]) -> str:
        return listed(list(dict.fromkeys(map(self.wanted, keys))))

    def spelled(self, keyed: Expr, renamed: Mapping[str, str]) -> Expr:
        """Each variable gets the name that it wants, with a number after it where that would shadow."""
        tree: Expr = _Spelling(FreshNames(self.supply.taken), renamed).respelled(keyed)
        return tree


class _Respelling:
    """Copies a tree, giving each binder and its uses a new spelling."""

    def __init__(self) -> None:
        self._scope: dict[str, list[str]] = {}

    def enter(self, old: str) -> str:
        """The new spelling of a binder that comes into scope."""
        raise NotImplementedError

    def leave(self, old: str) -> None:
        pass

    def named(self, node: Var | Binder, new: str) -> Node:
        return node if new == node.name else type(node)(new, kept(node))

    def joined(self, node: Node, children: Sequence[Node]) -> Node:
        return rebuild(node, children)

    def respelled(self, node: Node) -> Any:
        if isinstance(node, Var):
            spellings = self._scope.get(node.name)
            return self.named(node, spellings[-1] if spellings else node.name)
        if isinstance(node, Fun):
            return self._closed(node, node.params, [self._bound(param) for param in node.params])
        if isinstance(node, Let):
            return self._closed(node, [binding.binder for binding in node.bindings], self._bindings(node))
        children = node.children()
        return self.joined(node, [self.respelled(child) for child in children]) if children else node

    def _closed(self, node: Fun | Let, binders: Sequence[Binder], head: Sequence[Node]) -> Node:
        """Finishes a `fun` or a `let` with its body, after which its binders go out of scope."""
        body = self.respelled(node.body)
        for binder in binders:
            self._scope[binder.name].pop()
            self.leave(binder.name)
        return self.joined(node, [*head, body])

    def _bindings(self, let: Let) -> list[Node]:
        in_order, together = stages(let)
        done: dict[Binding, Node] = {}
        for binding in in_order:
            value = self.respelled(binding.value)
            done[binding] = self.joined(binding, [self._bound(binding.binder), value])
        for binding, binder in [(binding, self._bound(binding.binder)) for binding in together]:
            done[binding] = self.joined(binding, [binder, self.respelled(binding.value)])
        return [done[binding] for binding in let.bindings]

    def _bound(self, binder: Binder) -> Node:
        new = self.enter(binder.name)
        self._scope.setdefault(binder.name, []).append(new)
        return self.named(binder, new)


class _Keying(_Respelling):
    def __init__(self, keys: Keys) -> None:
        super().__init__()
        self._keys = keys

    def enter(self, old: str) -> str:
        return self._keys.new(old)


class _Spelling(_Respelling):
    """Code that comes out as the user wrote it is the parsed node again, which is quick to print."""

    def __init__(self, supply: FreshNames, renamed: Mapping[str, str]) -> None:
        super().__init__()
        self._supply = supply
        self._renamed = renamed
        self._in_scope = Counter[str]()  # How many variables here want each name.
        self._spares: dict[str, list[str]] = {}

    def enter(self, old: str) -> str:
        wanted = self._renamed.get(old) or stem(old)
        rivals = self._in_scope[wanted]
        self._in_scope[wanted] += 1
        if not rivals:
            return wanted
        spares = self._spares.setdefault(wanted, [])
        if len(spares) < rivals:
            spares.append(self._supply.fresh(wanted))
        return spares[rivals - 1]

    def leave(self, old: str) -> None:
        self._in_scope[self._renamed.get(old) or stem(old)] -= 1

    def named(self, node: Var | Binder, new: str) -> Node:
        origin = kept(node)
        parsed = origin.node
        if (
            not origin.generated
            and isinstance(parsed, (Var, Binder))
            and parsed.name == new == stem(node.name)
        ):
            return parsed
        if not origin.note and new != stem(node.name):
            origin = origin._replace(
                note=f"`{new}` is `{stem(node.name)}`, renamed because nothing may shadow."
            )
        return type(node)(new, origin)

    def joined(self, node: Node, children: Sequence[Node]) -> Node:
        parsed = source_of(node)
        if is_generated(node) or tuple(children) != parsed.children():
            return rebuild(node, children)
        is_regrouped = isinstance(node, Let) and isinstance(parsed, Let) and node.keyword != parsed.keyword
        return rebuild(node, children) if is_regrouped else parsed
