"""The forms of a draft that both lifting and dropping look for and build."""

import re
from collections.abc import Mapping, Sequence

from lanthorn.analysis.scopes import is_function
from lanthorn.syntax.rewriting import kept, made_for, rebuild
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, Let, Node, Var

Functions = Mapping[str, Fun]

_INVENTED_NAME = re.compile(r"(.*_)?lambda\d*")
_LONGEST_PREFIX = 40


def invented_name(holder: str) -> str:
    """What to call an anonymous function, given the name of the binding that it stands in, if any."""
    return f"{holder}_lambda" if 0 < len(holder) <= _LONGEST_PREFIX else "lambda"


def is_invented(name: str) -> bool:
    return _INVENTED_NAME.fullmatch(name) is not None


def named_functions(root: Expr) -> dict[str, Fun]:
    """Each `fun` that is the whole value of a binding. Those in fewer other functions come first."""
    found = {}
    outermost: list[Node] = [root]
    for body in outermost:
        pending = [body]
        while pending:
            node = pending.pop()
            if isinstance(node, Binding) and isinstance(node.value, Fun):
                found[node.name] = node.value
                outermost.append(node.value.body)
            elif node.height > 1:
                pending += node.children()[::-1]
    return found


def forwarded(fun: Fun, functions: Functions) -> list[Var]:
    """For a forwarding closure, `fun(x, y) -> f(a, b, x, y)`, the names `a` and `b`. For any other, none."""
    call = fun.body
    if not isinstance(call, Call) or not calls_rightly(call, functions):
        return []
    args = [arg for arg in call.args if isinstance(arg, Var)]
    own = [param.name for param in fun.params]
    extra = len(args) - len(own)
    if len(args) < len(call.args) or extra < 0 or [arg.name for arg in args[extra:]] != own:
        return []
    return args[:extra] if set(own).isdisjoint([arg.name for arg in args[:extra]]) else []


def calls_rightly(call: Call, functions: Functions) -> bool:
    """Whether this calls a named function with as many arguments as it takes."""
    return call.callee.name in functions and len(call.args) == len(functions[call.callee.name].params)


def regrouped(let: Let, bindings: Sequence[Binding], body: Expr) -> Expr:
    """A group with what is left of its bindings, or only the body if nothing is."""
    if not bindings:
        return body
    values = {binding.name for binding in let.bindings if not is_function(binding)}
    if not let.recursive or not any([is_function(new) and new.name in values for new in bindings]):
        return rebuild(let, [*bindings, body])
    # A value has become a `fun`. In a `letrec` it would be bound later, out of sight of the other values.
    if functions := [binding for binding in bindings if binding.name not in values]:
        body = Let(True, functions, body, kept(let))
    return Let(False, [binding for binding in bindings if binding.name in values], body, made_for(let))
