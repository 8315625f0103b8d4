"""Puts the functions that lifting had to name back where they stood."""

from typing import Any

from lanthorn.syntax.rewriting import kept, rebuild
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, Let, Node, Var
from lanthorn.transform.drop.survey import Survey
from lanthorn.transform.function_forms import forwarded, is_invented, regrouped
from lanthorn.transform.keys import stem
from lanthorn.transform.limits import require_depth


def once_anonymous(survey: Survey) -> list[str]:
    """Those with a name such as lifting invents, and one use: as a value, or by a forwarding closure."""
    return [
        key
        for key, uses in survey.uses.items()
        if len(uses) == 1 and not isinstance(uses[0], Call) and key not in survey.held
        if is_invented(stem(key))
    ]


def unnamed(survey: Survey, keys: list[str]) -> Expr:
    """The program with each of these functions in place of its use."""
    result: Expr = _Unnaming(survey, keys).rewritten(survey.root, 0)
    return result


class _Unnaming:
    def __init__(self, survey: Survey, keys: list[str]) -> None:
        self._functions = survey.functions
        self._gone = set(keys)
        self._used_at: dict[Node, Fun] = {survey.uses[key][0]: survey.functions[key] for key in keys}
        self._passed: dict[str, str] = {}  # For each parameter that a closure filled in, its argument.

    def rewritten(self, node: Node, depth: int) -> Any:
        require_depth(depth)
        passed = self._passed
        if fun := self._used_at.get(node):
            given = forwarded(node, self._functions) if isinstance(node, Fun) else []
            for param, var in zip(fun.params, given, strict=False):
                passed[param.name] = passed.get(var.name, var.name)
            return rebuild(fun, [*fun.params[len(given) :], self.rewritten(fun.body, depth + 1)])
        if isinstance(node, Var):
            return Var(passed[node.name], kept(node)) if node.name in passed else node
        if isinstance(node, Let):
            staying = [binding for binding in node.bindings if binding.name not in self._gone]
            depth += bool(staying)
            bindings = [self.rewritten(binding, depth) for binding in staying]
            return regrouped(node, bindings, self.rewritten(node.body, depth))
        depth += not isinstance(node, Binding)
        return rebuild(node, [self.rewritten(child, depth) for child in node.children()])
