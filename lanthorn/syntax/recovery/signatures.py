"""What a name stands for, as far as a first guess at the tree shows.

`f a b` is one call or two, and `g(f a)` lacks a comma or parentheses, by how many arguments each takes.
"""

from bisect import bisect_right
from math import inf
from typing import NamedTuple

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.tree import Call, Expr, Fun, Let, Node, Num, Var

_LONGEST_ALIAS = 8


class Signature(NamedTuple):
    arities: tuple[int, ...] = ()  # Of the function, of the function that it returns, and so on.
    ends: bool = False  # Whether what is left after those calls is surely no function.
    bound_at: int | None = None
    unbound: bool = False

    @property
    def is_plain_value(self) -> bool:
        return self.ends and not self.arities


_UNKNOWN = Signature()


class Signatures:
    """Without a tree it knows only the built-ins, and notes that it was asked more."""

    def __init__(self, root: Expr | None = None, start: int = 0) -> None:
        self.asked = False
        self.steps = 0  # Taken through the tree, which counts as work.
        self._answers: dict[tuple[str, int], Signature] = {}
        # The way down to the place last asked about, which is mostly near the next.
        self._path: list[tuple[Node, int, float]] = [(root, start, inf)] if root else []
        self._scopes: list[tuple[int, Fun | Let, int, dict[str, int]]] = []
        self._indexes: dict[Node, dict[str, int]] = {}

    def of(self, name: str, offset: int) -> Signature:
        if not name:
            return _UNKNOWN
        if not self._path and name not in BUILTINS:
            self.asked = True
            return _UNKNOWN
        if (name, offset) not in self._answers:
            self._answers[name, offset] = self._look_up(name, offset, _LONGEST_ALIAS)
        return self._answers[name, offset]

    def is_use(self, name: str, offset: int) -> bool:
        """Whether the name is a variable there, and not a binder or a word in a comment."""
        if not self._path:
            self.asked = True
            return False
        self._go_to(offset)
        node, start, _ = self._path[-1]
        return isinstance(node, Var) and node.name == name and start == offset

    def _look_up(self, name: str, offset: int, aliases: int) -> Signature:
        if builtin := BUILTINS.get(name):
            return Signature((len(builtin.params),) if builtin.params else (), True, 0)
        self._go_to(offset)
        for _, node, start, indexes in reversed(self._scopes):
            if (index := indexes.get(name)) is not None:
                at = start + node.offsets[index]
                if isinstance(node, Fun):
                    return Signature(bound_at=at)
                binding = node.bindings[index]
                return self._of_value(binding.value, at + binding.offsets[1], aliases)._replace(bound_at=at)
        return Signature(unbound=True)

    def _of_value(self, value: Expr, offset: int, aliases: int) -> Signature:
        if isinstance(value, Var) and value.name and aliases:
            return self._look_up(value.name, offset, aliases - 1)._replace(unbound=False)
        arities = []
        while isinstance(value, (Fun, Let)):
            arities += [len(value.params)] if isinstance(value, Fun) else []
            value = value.body
        ends = isinstance(value, Num) or (isinstance(value, Call) and value.callee.name in BUILTINS)
        return Signature(tuple(arities), ends)

    def _go_to(self, offset: int) -> None:
        """A node reaches up to the next, as a word that the first guess left out may belong to it."""
        path, scopes = self._path, self._scopes
        while len(path) > 1 and not path[-1][1] <= offset < path[-1][2]:
            path.pop()
        while scopes and scopes[-1][0] >= len(path):
            scopes.pop()
        node, start, limit = path[-1]
        while index := bisect_right(node.offsets, offset - start):
            if isinstance(node, (Fun, Let)):
                scopes.append((len(path), node, start, self._names_of(node)))
            limit = start + node.offsets[index] if index < len(node.offsets) else limit
            node, start = node.children()[index - 1], start + node.offsets[index - 1]
            path.append((node, start, limit))
            self.steps += 1

    def _names_of(self, node: Fun | Let) -> dict[str, int]:
        if node not in self._indexes:
            binders = node.params if isinstance(node, Fun) else [each.binder for each in node.bindings]
            self._indexes[node] = {binder.name: index for index, binder in enumerate(binders)}
        return self._indexes[node]
