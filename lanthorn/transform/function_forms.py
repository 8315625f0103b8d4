"""The forms that lifting and dropping look for and build, in a whole program and at the cursor."""

import re
from collections.abc import Collection, Mapping, Sequence

from lanthorn.analysis.scopes import is_function
from lanthorn.syntax.rewriting import kept, made_for, rebuild
from lanthorn.syntax.tree import Binder, Binding, Call, Expr, Fun, Let, Node, Num, Origin, Var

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


def forwarder(callee: Var, captured: Sequence[Var], params: Sequence[str], origin: Origin) -> Fun:
    """A lifted function as a value. There is no partial application, so a closure passes what it captured."""
    call = Call(callee, [*captured, *[Var(param, origin) for param in params]], origin)
    return Fun([Binder(param, origin) for param in params], call, origin)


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


def passed_text(argument: Node) -> str:
    """The name or the digits of an argument that could take its parameter's place. Empty for any other."""
    return (
        argument.name if isinstance(argument, Var) else argument.digits if isinstance(argument, Num) else ""
    )


def in_place_of(use: Node, text: str) -> Expr:
    """What `passed_text` found, where a dropped parameter was used."""
    return Num(text, kept(use)) if text.isdigit() else Var(text, kept(use))


def regrouped(let: Let, bindings: Sequence[Binding], body: Expr) -> Expr:
    """A group with what is left of its bindings, or only the body if nothing is."""
    if not bindings:
        return body
    values = {binding.name for binding in let.bindings if not is_function(binding)}
    if not let.recursive or not any([is_function(new) and new.name in values for new in bindings]):
        return rebuild(let, [*bindings, body])
    return values_first(let, bindings, body, values)


def values_first(let: Let, bindings: Sequence[Binding], body: Expr, values: Collection[str]) -> Let:
    """For a `letrec` whose value has become a `fun`, and so would be bound out of the other values' sight."""
    first = [binding for binding in bindings if binding.name in values]
    functions = [binding for binding in bindings if binding.name not in values]
    if not functions:
        return Let(False, first, body, kept(let))
    return Let(False, first, Let(True, functions, body, kept(let)), made_for(let))


def reads_alike(first: Node, second: Node) -> bool:
    """Whether two trees would print the same."""
    pending = [(first, second)]
    while pending:
        one, other = pending.pop()
        if one is not other:
            children, others = one.children(), other.children()
            if type(one) is not type(other) or len(children) != len(others) or _word(one) != _word(other):
                return False
            pending += zip(children, others, strict=True)
    return True


def _word(node: Node) -> str:
    if isinstance(node, (Var, Binder)):
        return node.name
    return node.digits if isinstance(node, Num) else node.keyword if isinstance(node, Let) else ""
