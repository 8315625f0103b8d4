"""The functions that `fixpoint` adds to a program, once.

fix$ = fun(make$) -> let tie$ = fun(self$) -> make$(fun() -> self$(self$)) in tie$(tie$)
pair$ = fun(a$, b$) -> fun(pick$) -> pick$(a$, b$)
first$ = fun(p$) -> p$(fun(a$, b$) -> a$)
second$ = fun(p$) -> p$(fun(a$, b$) -> b$)
"""

from collections.abc import Sequence

from lanthorn.syntax.rewriting import made_for
from lanthorn.syntax.tree import Binding, Call, Expr, Fun, Let, Node
from lanthorn.transform.desugar.names import Name, Names


class Combinators:
    def __init__(self, source: Node, names: Names) -> None:
        self._source = source
        self._names = names
        self._origin = made_for(source)
        self.fix = self._name(
            "fix", "A fixed-point combinator: it calls a function with a way to get that call's own result."
        )
        self.pair = self._name("pair", "Makes a pair: a function that hands its two halves to its argument.")
        self.first = self._name("first", "The first half of a pair.")
        self.second = self._name("second", "The second half of a pair.")

    def fix_bindings(self) -> list[Binding]:
        make = self._name("make", "The function whose fixed point is wanted.")
        tie = self._name("tie", "Applied to itself, it gives the fixed point.")
        itself = self._name("self", f"`{tie.text}`, received as its own argument.")
        delayed = self._fun([], self._call(itself, itself.var()))
        knot = self._bind(tie, self._fun([itself], self._call(make, delayed)))
        body = Let(False, [knot], self._call(tie, tie.var()), self._origin)
        return [self._bind(self.fix, self._fun([make], body))]

    def pair_bindings(self) -> list[Binding]:
        a, b = self._name("a", "The first half."), self._name("b", "The second half.")
        pick, pair = self._name("pick", "Chooses a half."), self._name("p", "A pair.")
        make = self._fun([a, b], self._fun([pick], self._call(pick, a.var(), b.var())))
        return [
            self._bind(self.pair, make, "helper"),
            *[
                self._bind(name, self._fun([pair], self._call(pair, self._fun([a, b], half.var()))), "helper")
                for name, half in ((self.first, a), (self.second, b))
            ],
        ]

    def _name(self, stem: str, note: str) -> Name:
        return Name(self._names.spell(stem), self._source, note)

    def _bind(self, name: Name, value: Expr, kind: str = "") -> Binding:
        return Binding(name.binder(), value, made_for(self._source, kind=kind))

    def _fun(self, params: Sequence[Name], body: Expr) -> Fun:
        return Fun([param.binder() for param in params], body, self._origin)

    def _call(self, callee: Name, *args: Expr) -> Call:
        return Call(callee.var(), args, self._origin)
