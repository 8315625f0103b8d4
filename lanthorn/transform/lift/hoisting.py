"""Moves functions that capture nothing into one `letrec` around the program."""

from typing import Any

from lanthorn.analysis.scopes import is_letrec
from lanthorn.syntax.rewriting import kept, made_for, rebuild
from lanthorn.syntax.tree import Binding, Expr, Let, Node
from lanthorn.transform.function_forms import Functions


def hoisted(root: Expr, functions: Functions) -> Expr:
    """Each function comes after those that were inside it. The other bindings stay, in plain `let`s."""
    lifted: list[Binding] = []
    body: Expr = _emptied(root, functions, lifted)
    return Let(True, lifted, body, kept(root) if is_letrec(root) else made_for(root)) if lifted else body


def _emptied(node: Node, functions: Functions, lifted: list[Binding]) -> Any:
    if node.height == 1:
        return node
    if not isinstance(node, Let):
        return rebuild(node, [_emptied(child, functions, lifted) for child in node.children()])
    values: list[Binding] = []
    for binding in node.bindings:
        done = _emptied(binding, functions, lifted)
        (lifted if binding.name in functions else values).append(done)
    body = _emptied(node.body, functions, lifted)
    return Let(False, values, body, kept(node)) if values else body
