"""Moves each function into the smallest scope that holds its uses.

That is the scope through which every chain of uses reaches it: its immediate dominator. Making a closure
cannot fail or loop, so a function may go anywhere. The other bindings stay, in their order.
"""

from collections import defaultdict
from typing import Any, NamedTuple

from lanthorn.analysis.callgraph import components, is_cycle
from lanthorn.analysis.scopes import is_function
from lanthorn.syntax.rewriting import kept, made_for, rebuild
from lanthorn.syntax.tree import Binding, Expr, Let, Node, Origin, Var, walk
from lanthorn.transform.drop.dominators import immediate_dominators
from lanthorn.transform.drop.survey import Scope, Survey
from lanthorn.transform.limits import require_depth


class _Group(NamedTuple):
    recursive: bool
    bindings: list[Binding]


class Sinking:
    def __init__(self, survey: Survey) -> None:
        dominators = immediate_dominators(survey.edges, survey.root)
        self._home = {key: dominators[fun.body] for key, fun in survey.functions.items()}
        self.moved = [key for key, home in self._home.items() if home is not survey.defined_in[key]]
        self._residents: defaultdict[Scope, list[Binding]] = defaultdict(list)
        for node in walk(survey.root):
            if isinstance(node, Binding) and is_function(node):
                self._residents[self._home[node.name]].append(node)
        self._uses: dict[str, list[str]] = {}  # For each function, those of the same scope that it uses.
        self._inside: dict[Scope, str] = {}  # Which of a scope's functions is being rebuilt.
        self.tree: Expr = self._rebuilt(survey.root, 0)

    def _rebuilt(self, node: Node, depth: int) -> Any:
        if not isinstance(node, Let) and node not in self._residents:
            return self._rebuilt_below(node, depth)
        require_depth(depth)
        groups: list[_Group] = []
        origins: dict[str, Origin] = {}
        self._add_functions(node, groups, depth + 1)
        has_values = False
        while isinstance(node, Let):
            origins.update(dict.fromkeys([binding.name for binding in node.bindings], kept(node)))
            values = [binding for binding in node.bindings if not is_function(binding)]
            if values and has_values:
                groups.append(_Group(False, []))  # Values that were in separate groups stay so.
            has_values = has_values or bool(values)
            for binding in values:
                _add_in_order(self._rebuilt_below(binding, depth + 1), groups)
                self._add_functions(binding, groups, depth + 1)
            node = node.body
        body = self._rebuilt_below(node, depth + len(groups))
        for recursive, bindings in reversed(groups):
            stayed = [origins[binding.name] for binding in bindings if binding.name in origins]
            body = Let(recursive, bindings, body, stayed[-1] if stayed else made_for(bindings[0]))
        return body

    def _rebuilt_below(self, node: Node, depth: int) -> Any:
        if isinstance(node, Var):
            if node.name in self._home and (user := self._inside.get(self._home[node.name])):
                self._uses[user].append(node.name)
            return node
        depth += not isinstance(node, Binding)
        return rebuild(node, [self._rebuilt(child, depth) for child in node.children()])

    def _add_functions(self, scope: Scope, groups: list[_Group], depth: int) -> None:
        """In a plain `let` as far as the first that is recursive, and the rest in one `letrec`."""
        if scope not in self._residents:
            return
        built = {}
        for binding in self._residents[scope]:
            self._inside[scope] = binding.name
            self._uses[binding.name] = []
            built[binding.name] = self._rebuilt_below(binding, depth)
        del self._inside[scope]
        uses = {key: self._uses.pop(key) for key in built}
        for component in components(uses):
            if is_cycle(component, uses):
                groups.append(_Group(True, list(built.values())))
                return
            _add_in_order(built.pop(component[0]), groups)


def _add_in_order(binding: Binding, groups: list[_Group]) -> None:
    if not groups or groups[-1].recursive:
        groups.append(_Group(False, []))
    groups[-1].bindings.append(binding)
