"""Numbers that describe a binding, and that no renaming or reordering changes.

Bindings that correspond have the same fingerprints. Others seldom do, but may: fingerprints only say which
pairs are worth trying. The method is colour refinement, as for graphs.
"""

from collections import defaultdict

from lanthorn.analysis.scopes import Resolution
from lanthorn.syntax.tree import Binder, Binding, Expr, Fun, Let, Node, Num, Var

# Round 0 describes a binding's own code. Each later one adds what the last said of the bindings that it uses.
ROUNDS = 5
# From here on, a round also describes where the binding is used. One slip in a program disturbs many of
# these.
_FIRST_ROUND_WITH_USES = 3


def block_at(node: Node) -> tuple[list[Binding], Node]:
    """The bindings of a chain of `let … in` and `letrec … in`, and the body at its end."""
    bindings: list[Binding] = []
    while isinstance(node, Let):
        bindings += node.bindings
        node = node.body
    return bindings, node


class Fingerprints:
    def __init__(self, root: Expr, resolution: Resolution) -> None:
        self._binder_of = resolution.binder_of
        self.of: dict[Binder, list[int]] = {  # One for each round.
            binder: [] for binder, owner in resolution.owner.items() if isinstance(owner, Binding)
        }
        self.letrec_of: dict[Binder, Let] = {}
        self._names: dict[Binder, int] = dict.fromkeys(self.of, 0)  # What stands for each in this round.
        self._values: dict[Binder, int] = {}
        self._uses: dict[Binder, list[int]] = defaultdict(list)
        for number in range(ROUNDS):
            self._uses.clear()
            self.of_program = self._expression(root, 0, 0)
            for binder, earlier in self.of.items():
                latest = self._values[binder]
                if number >= _FIRST_ROUND_WITH_USES:
                    group = len(self.letrec_of[binder].bindings) if binder in self.letrec_of else 0
                    latest = hash((latest, group, *sorted(self._uses[binder])))
                earlier.append(latest)
                self._names[binder] = latest

    def _expression(self, node: Node, path: int, functions: int) -> int:
        """`path` describes the way here from the root, which passes so many `fun`s."""
        if isinstance(node, Var):
            binder = self._binder_of[node]
            self._uses[binder].append(path)
            return self._names[binder] if binder in self._names else hash(binder.name)
        if isinstance(node, Num):
            return hash(node.digits)
        if isinstance(node, Let):
            return self._block(node, path, functions)
        children = node.children()
        if isinstance(node, Fun):
            for index, param in enumerate(node.params):
                self._names[param] = hash((functions, index, "parameter"))
            return hash((len(node.params), self._expression(node.body, hash((path, "fun")), functions + 1)))
        parts = [self._expression(child, hash((path, at)), functions) for at, child in enumerate(children)]
        return hash((type(node).__name__, *parts))

    def _block(self, node: Node, path: int, functions: int) -> int:
        values = []
        while isinstance(node, Let):
            for binding in node.bindings:
                binder = binding.binder
                if node.recursive:
                    self.letrec_of[binder] = node
                inner_path = hash((path, "binding", self._names[binder]))
                self._values[binder] = self._expression(binding.value, inner_path, functions)
                values.append(hash((self._names[binder], self._values[binder])))
            node = node.body
        body = self._expression(node, path, functions)
        return hash(("let", body, *sorted(values))) if values else body
