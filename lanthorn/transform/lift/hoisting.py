"""Moves functions that capture nothing into one `letrec` around the program."""

from typing import Any

from lanthorn.analysis.scopes import is_letrec
from lanthorn.syntax.rewriting import kept, made_for, map_children
from lanthorn.syntax.tree import Binding, Expr, Let, Node
from lanthorn.transform.function_forms import Functions


def hoisted(root: Expr, functions: Functions) -> Expr:
    """Each function comes after those that were inside it. The other bindings stay, in plain `let`s."""
    lifted: list[Binding] = []

    def emptied(node: Node) -> Any:
        if node.height == 1:
            return node
        if not isinstance(node, Let):
            return map_children(node, emptied)
        values: list[Binding] = []
        for binding in node.bindings:
            done = emptied(binding)
            (lifted if binding.name in functions else values).append(done)
        body = emptied(node.body)
        return Let(False, values, body, kept(node)) if values else body

    body: Expr = emptied(root)
    return Let(True, lifted, body, kept(root) if is_letrec(root) else made_for(root)) if lifted else body
