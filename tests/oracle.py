"""A plain interpreter, written straight from the language's rules, that other code is compared with."""

import operator

from lanthorn.analysis.scopes import Resolution
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import Call, Fun, If, Num, Var

FAILS, LOOPS = "fails", "does not finish"

_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}


class _Stop(Exception):
    pass


def outcome(program, calls=20_000):
    """The printed value of a text or a tree, FAILS, or LOOPS after so many calls. It must be well scoped."""
    if isinstance(program, str):
        parsed = parse(program)
        assert not parsed.errors, (parsed.errors, program)
        program = parsed.root
    resolution = Resolution(program)
    assert resolution.well_scoped, [node.name for node in resolution.unbound + resolution.shadowing]
    scope = {"true": True, "false": False, "eq": "eq", **{name: name for name in _ARITHMETIC}}
    try:
        value = _evaluate(program, scope, [calls])
    except _Stop as stop:
        return stop.args[0]
    return str(value).lower() if isinstance(value, int) else "<<function>>"


def _evaluate(node, scope, calls_left):
    while True:
        if isinstance(node, Var):
            return scope[node.name]
        if isinstance(node, Num):
            return int(node.digits)
        if isinstance(node, Fun):
            return node, scope
        if isinstance(node, If):
            test = _evaluate(node.test, scope, calls_left)
            _require(isinstance(test, bool))
            node = node.then if test else node.otherwise
        elif isinstance(node, Call):
            callee = scope[node.callee.name]
            args = [_evaluate(arg, scope, calls_left) for arg in node.args]
            if isinstance(callee, str):
                return _builtin(callee, args)
            _require(isinstance(callee, tuple) and len(callee[0].params) == len(args))
            calls_left[0] -= 1
            if calls_left[0] < 0:
                raise _Stop(LOOPS)
            fun, closed_over = callee
            node, scope = fun.body, closed_over | {p.name: a for p, a in zip(fun.params, args, strict=True)}
        else:
            together = [b for b in node.bindings if node.recursive and isinstance(b.value, Fun)]
            scope = dict(scope)
            for binding in [b for b in node.bindings if not (node.recursive and isinstance(b.value, Fun))]:
                scope[binding.name] = _evaluate(binding.value, scope, calls_left)
            scope.update({binding.name: (binding.value, scope) for binding in together})
            node = node.body


def _builtin(name, args):
    _require(len(args) == 2)
    left, right = args
    if name == "eq":
        return type(left) is type(right) and isinstance(left, int) and left == right
    _require(type(left) is int and type(right) is int)
    return _ARITHMETIC[name](left, right)


def _require(condition):
    if not condition:
        raise _Stop(FAILS)
