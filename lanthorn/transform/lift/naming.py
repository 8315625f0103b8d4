"""Gives every function a name that it can keep at the top level."""

from typing import Any

from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.rewriting import made_for, rebuild
from lanthorn.syntax.tree import Binder, Binding, Expr, Fun, Let, Node, Var
from lanthorn.transform.function_forms import Functions, forwarded, invented_name, named_functions
from lanthorn.transform.keys import Keys, stem


def name_anonymous(root: Expr, keys: Keys) -> tuple[Expr, list[str]]:
    """Turn `fun…` into `let lambda = fun… in lambda`. Also gives the new keys."""
    naming = _Naming(named_functions(root), keys)
    return naming.named(root, ""), naming.invented


class _Naming:
    def __init__(self, functions: Functions, keys: Keys) -> None:
        self.invented: list[str] = []
        self._functions = functions
        self._keys = keys

    def named(self, node: Node, holder: str) -> Any:
        """`holder` is the name of the binding that the node stands in."""
        if node.height == 1:
            return node
        if isinstance(node, Binding):
            holder = stem(node.name)
            if isinstance(fun := node.value, Fun):
                return rebuild(node, [node.binder, rebuild(fun, [*fun.params, self.named(fun.body, holder)])])
        if not isinstance(node, Fun) or self._is_lifted_already(node):
            return rebuild(node, [self.named(child, holder) for child in node.children()])
        name = self._keys.supply.fresh(invented_name(holder))
        self.invented.append(key := self._keys.new(name))
        origin = made_for(node, f"`{name}` names a function that had no name, so that it can be lifted.")
        value = rebuild(node, [*node.params, self.named(node.body, holder)])
        return Let(False, [Binding(Binder(key, origin), value, made_for(node))], Var(key, origin), origin)

    def _is_lifted_already(self, fun: Fun) -> bool:
        passed = forwarded(fun, self._functions)
        return bool(passed) and not any(
            [var.name in self._functions or var.name in BUILTINS for var in passed]
        )


def rename_apart(functions: list[str], variables: list[str], keys: Keys) -> list[str]:
    """Leave each name of a function to the first function that has it. Gives the keys that lose theirs."""
    taken = set()
    for key in functions:
        if stem(key) in taken:
            keys.renamed[key] = keys.supply.fresh(stem(key))
        taken.add(stem(key))
    # Variables of one name are never in scope together, so they can share the new one too.
    shared: dict[str, str] = {}
    for key in variables:
        if (name := stem(key)) in taken:
            keys.renamed[key] = shared[name] = shared.get(name) or keys.supply.fresh(name)
    return list(keys.renamed)
