"""A step of the `lambda` view as a Lanthorn program, so that the evaluator can run it.

(λf.f 1) (add 2)    ⇒    let v2$ = fun(v1$) -> v1$(1) in v2$(add$(2))
"""

from collections import defaultdict
from itertools import count

from lanthorn.calculus.terms import App, Equation, Lam, Let, Num, Term, Var, abstracted
from lanthorn.syntax import tree
from lanthorn.syntax.builtins import BUILTINS

_OPERATORS = [name for name, builtin in BUILTINS.items() if builtin.params]


def as_program(term: Term) -> tree.Expr:
    """For a term that `curried` made of a program, or a step of its conversion."""
    return tree.Let(False, [_curried(name) for name in _OPERATORS], _Translation().expression(term))


def _curried(operator: str) -> tree.Binding:
    call = tree.Call(tree.Var(operator), [tree.Var("a"), tree.Var("b")])
    function = tree.Fun([tree.Binder("a")], tree.Fun([tree.Binder("b")], call))
    return tree.Binding(tree.Binder(f"{operator}$"), function)


class _Translation:
    """A term may shadow and a program may not, so every variable is numbered."""

    def __init__(self) -> None:
        self._numbers = count(1)
        self._scope = defaultdict(list, {name: [f"{name}$"] for name in _OPERATORS})

    def expression(self, term: Term) -> tree.Expr:
        match term:
            case Var(name):
                return tree.Var((self._scope[name] or [name])[-1])
            case Num(digits):
                return tree.Num(digits)
            case App(App(App(Var("if"), test), then), otherwise):
                return tree.If(self.expression(test), self.expression(then), self.expression(otherwise))
            case App(function, argument):
                callee, args = self.expression(function), [self.expression(argument)]
                if isinstance(callee, tree.Var):
                    return tree.Call(callee, args)
                binding = tree.Binding(self._binder(), callee)  # Only a name can be called.
                return tree.Let(False, [binding], tree.Call(tree.Var(binding.name), args))
        binders = [self._binder() for _ in term.bound]
        for name, binder in zip(term.bound, binders, strict=True):
            self._scope[name].append(binder.name)
        parts = [
            self.expression(abstracted(part.params, part.body) if isinstance(part, Equation) else part)
            for part in term.parts
        ]
        for name in term.bound:
            self._scope[name].pop()
        if isinstance(term, Lam):
            return tree.Fun(binders, parts[0])
        assert isinstance(term, Let)
        return tree.Let(True, [tree.Binding(*pair) for pair in zip(binders, parts, strict=False)], parts[-1])

    def _binder(self) -> tree.Binder:
        return tree.Binder(f"v{next(self._numbers)}$")
