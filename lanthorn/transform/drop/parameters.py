"""Drops each parameter that always receives the same variable or constant.

Draw an arrow from each argument to its parameter. If every path to a parameter passes through one variable,
it can only ever hold that variable's value. Sinking has then put its function inside that variable's scope,
as every chain of calls to the function passes there too.
"""

from collections import defaultdict
from typing import Any

from lanthorn.syntax.rewriting import map_children, rebuild
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, Node, Var
from lanthorn.transform.drop.dominators import immediate_dominators
from lanthorn.transform.drop.survey import Survey, Use
from lanthorn.transform.function_forms import Functions, calls_rightly, forwarded, in_place_of, passed_text

_UNKNOWN = ""


def needless_parameters(survey: Survey) -> dict[str, str]:
    """For each, the key or the digits to write in its place."""
    arrows: defaultdict[str, list[str]] = defaultdict(list)
    for key, fun in survey.functions.items():
        calls = [args for use in survey.uses[key] if (args := _arguments(use, survey.functions)) is not None]
        if key not in survey.held and len(calls) == len(survey.uses[key]):
            for args in calls:
                for binder, argument in zip(fun.params, args, strict=True):
                    arrows[argument].append(binder.name)
    params = {param for targets in arrows.values() for param in targets}
    arrows[_UNKNOWN] += [source for source in list(arrows) if source not in params]
    same: dict[str, str] = {}
    for param, source in immediate_dominators(arrows, _UNKNOWN).items():
        value = same.get(source, source)
        # Only a name can be called.
        if value != _UNKNOWN and not (value.isdigit() and param in survey.called):
            same[param] = value
    return same


def _arguments(use: Use, functions: Functions) -> list[str] | None:
    """None for a use that needs the parameters as they are: as a value, or in a call that must still fail."""
    if isinstance(use, Fun):
        return [var.name for var in forwarded(use, functions)] + [_UNKNOWN] * len(use.params)
    if isinstance(use, Var) or not calls_rightly(use, functions):
        return None
    return [passed_text(arg) or _UNKNOWN for arg in use.args]


class ParameterRemoval:
    """Removes parameters and their arguments, and the forwarding closures that then have nothing to add."""

    def __init__(self, root: Expr, same: dict[str, str], functions: Functions) -> None:
        self.unwrapped: list[str] = []
        self._same = same
        self._functions = functions
        self.tree: Expr = self._rewritten(root)

    def _rewritten(self, node: Node) -> Any:
        if isinstance(node, Var):
            if value := self._same.get(node.name):
                return in_place_of(node, value)
            return node
        if isinstance(node, Call) and calls_rightly(node, self._functions):
            pairs = zip(self._functions[node.callee.name].params, node.args, strict=True)
            args = [self._rewritten(arg) for param, arg in pairs if param.name not in self._same]
            return rebuild(node, [node.callee, *args])
        if isinstance(node, Binding) and isinstance(fun := node.value, Fun):
            params = [param for param in fun.params if param.name not in self._same]
            return rebuild(node, [node.binder, rebuild(fun, [*params, self._rewritten(fun.body)])])
        if isinstance(node, Fun) and isinstance(call := node.body, Call) and self._adds_nothing(node, call):
            self.unwrapped.append(call.callee.name)
            return call.callee
        return map_children(node, self._rewritten)

    def _adds_nothing(self, closure: Fun, call: Call) -> bool:
        if not (passed := forwarded(closure, self._functions)):
            return False
        dropped = [param.name in self._same for param in self._functions[call.callee.name].params]
        return dropped == [True] * len(passed) + [False] * len(closure.params)
