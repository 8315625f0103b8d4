"""Trees in which code can be moved anywhere without a thought for names.

In a draft each variable is spelled as a key of its own, such as `n#3`. Legal names are chosen at the end.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import TypeVar, cast

from lanthorn.analysis.fresh import FreshNames
from lanthorn.analysis.scopes import stages
from lanthorn.syntax.limits import allow_deep_recursion
from lanthorn.syntax.rewriting import kept, map_children, rebuild
from lanthorn.syntax.tree import Binder, Binding, Expr, Fun, Let, Node, Origin, Var
from lanthorn.transform.steps import listed

N = TypeVar("N", bound=Node)


def stem(key: str) -> str:
    """The name that a variable had at first."""
    return key.partition("#")[0]


class Names:
    """Turns one well-scoped program into a draft, and drafts of it back into programs."""

    def __init__(self, root: Expr) -> None:
        allow_deep_recursion()
        self.supply = FreshNames()
        self.renamed: dict[str, str] = {}  # The keys that are no longer to be spelled as their stems.
        self._numbers = count()
        self._spares: dict[str, list[str]] = {}
        self.draft = _Keying(self).respelled(root)

    def new_key(self, name: str) -> str:
        self.supply.taken.add(name)
        return f"{name}#{next(self._numbers)}"

    def wanted(self, key: str) -> str:
        return self.renamed.get(key) or stem(key)

    def listed(self, keys: Sequence[str]) -> str:
        return listed(list(dict.fromkeys(map(self.wanted, keys))))

    def spelled(self, draft: Expr) -> Expr:
        """Each variable gets the name that it wants, with a number after it where that would shadow."""
        return _Spelling(self).respelled(draft)

    def spare(self, name: str, rank: int) -> str:
        """One of a series of names like this one that the program does not use."""
        spares = self._spares.setdefault(name, [])
        while len(spares) <= rank:
            spares.append(self.supply.fresh(name))
        return spares[rank]


class _Respelling:
    """Copies a tree, giving each binder and its uses a new spelling."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._scope: dict[str, list[str]] = {}

    def enter(self, old: str) -> str:
        """The new spelling of a binder that comes into scope."""
        raise NotImplementedError

    def leave(self, old: str) -> None:
        pass

    def origin(self, node: Var | Binder, new: str) -> Origin:
        return kept(node)

    def respelled(self, node: N) -> N:
        if isinstance(node, Var):
            spellings = self._scope.get(node.name)
            new = spellings[-1] if spellings else node.name
            return cast(N, Var(new, self.origin(node, new)))
        if isinstance(node, Fun):
            return self._closed(node, node.params, [self._bound(param) for param in node.params])
        if isinstance(node, Let):
            return self._closed(node, [binding.binder for binding in node.bindings], self._bindings(node))
        return map_children(node, self.respelled)

    def _closed(self, node: N, binders: Sequence[Binder], head: Sequence[Node]) -> N:
        """Finishes a `fun` or a `let` with its body, after which its binders go out of scope."""
        body = self.respelled(node.children()[-1])
        for binder in binders:
            self._scope[binder.name].pop()
            self.leave(binder.name)
        return rebuild(node, [*head, body])

    def _bindings(self, let: Let) -> list[Binding]:
        in_order, together = stages(let)
        done = {}
        for binding in in_order:
            value = self.respelled(binding.value)
            done[binding] = Binding(self._bound(binding.binder), value, kept(binding))
        for binding, binder in [(binding, self._bound(binding.binder)) for binding in together]:
            done[binding] = Binding(binder, self.respelled(binding.value), kept(binding))
        return [done[binding] for binding in let.bindings]

    def _bound(self, binder: Binder) -> Binder:
        new = self.enter(binder.name)
        self._scope.setdefault(binder.name, []).append(new)
        return Binder(new, self.origin(binder, new))


class _Keying(_Respelling):
    def enter(self, old: str) -> str:
        return self.names.new_key(old)


class _Spelling(_Respelling):
    def __init__(self, names: Names) -> None:
        super().__init__(names)
        self._in_scope = Counter[str]()  # How many variables here want each name.

    def enter(self, old: str) -> str:
        wanted = self.names.wanted(old)
        rivals = self._in_scope[wanted]
        self._in_scope[wanted] += 1
        return self.names.spare(wanted, rivals - 1) if rivals else wanted

    def leave(self, old: str) -> None:
        self._in_scope[self.names.wanted(old)] -= 1

    def origin(self, node: Var | Binder, new: str) -> Origin:
        origin = kept(node)
        if origin.note or new == stem(node.name):
            return origin
        return origin._replace(note=f"`{new}` is `{stem(node.name)}`, renamed because nothing may shadow.")
