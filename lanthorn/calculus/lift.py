"""Lambda lifting: each function becomes an equation of one outermost let, and takes what it used.

λf.(λx.f (x x)) (λx.f (x x))    ⇒    let p f x = f (x x) and q p f = p f (p f) in q p
"""

from collections.abc import Sequence

from lanthorn.calculus.constants import CONSTANTS
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.names import function_names
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, applied, as_function
from lanthorn.calculus.variables import NamelessForm, free_names, nameless_form, substitute


def lift(term: Term, derivation: Derivation, named: bool = False) -> Term:
    """With `named`, a function that an abstraction is applied to takes that abstraction's name."""
    body = _Lifting(derivation, term, named).convert(term)
    equations, derivation.lifted = derivation.lifted, []
    return Let(equations, body) if equations else body


class _Lifting:
    """Goes from the inside out and from left to right, which is the order of lift-choice."""

    def __init__(self, derivation: Derivation, term: Term, named: bool) -> None:
        self._derivation = derivation
        self._named = named
        self._names = function_names(term)
        self._calls: dict[NamelessForm, Term] = {}  # What replaced each function that was lifted.

    def convert(self, term: Term) -> Term:
        inside = self._derivation.inside
        match term:
            case App(Lam(), Lam()) if self._named:
                term = inside(term, lambda binder: inside(binder, self.convert), only=0)
                return self._lift_named(inside(term, lambda value: inside(value, self._below), only=1))
            case Lam():
                term = self._below(term)
                return self._lift_anonymous(term) if isinstance(term, Lam) else term
            case Let():
                return self._merge(inside(self._close(term), self.convert))
            case Equation():
                return inside(term, self._below)
            case _:
                return inside(term, self.convert)

    def _below(self, term: Term) -> Term:
        """Convert what is below the opening abstractions, which are one function of several parameters."""
        if not isinstance(term, Lam):
            return self.convert(term)
        term = self._derivation.inside(term, self._below)
        if self._calls:
            self._derivation.spend(term.length)
            if call := self._calls.get(nameless_form(term)):
                return self._derivation.step("lambda-lift (same function)", call)
        return term

    def _lift_anonymous(self, function: Lam) -> Term:
        """L  ⇒  let G = S in L[S := G], where G is a new name applied to the free variables of S."""
        equation, call = self._define(next(self._names), function)
        self._calls[nameless_form(function)] = call
        return self._derivation.step("lambda-lift (anonymous)", call, [equation, call])

    def _lift_named(self, term: Term) -> Term:
        """L  ⇒  let G = S in L[(λV.E) S := E[V := G]], where G is V applied to the free variables of S."""
        assert isinstance(term, App) and isinstance(term.function, Lam)
        name, body = term.function.param, term.function.body
        equation, call = self._define(name, term.argument)
        result = substitute(body, {name: call})
        self._derivation.spend(result.length)
        return self._derivation.step("lambda-lift (named)", result, [equation, result])

    def _close(self, let: Let) -> Term:
        """let V = E and … in L  ⇒  (let V X = E and … in L)[V := V X, …], for the free variables X."""
        free = _variables(Let(let.equations, Var(let.equations[0].name)))
        if not free:
            return let
        self._derivation.spend(let.length + len(free) * len(let.equations))
        calls = {name: _make_call(name, free) for name in let.bound}
        equations = [
            Equation(each.name, [*free, *each.params], substitute(each.body, calls)) for each in let.equations
        ]
        return self._derivation.step("lambda-lift (let)", Let(equations, substitute(let.body, calls)))

    def _merge(self, let: Term) -> Term:
        """let E in … (let F in G) …  ⇒  let E and F in … G …"""
        assert isinstance(let, Let)
        equations = [Equation(each.name, *as_function(each)) for each in let.equations]
        self._derivation.lifted += equations
        return self._derivation.step("merge-let", let.body, equations)

    def _define(self, name: str, function: Term) -> tuple[Equation, Term]:
        free = _variables(function)
        params, body = as_function(function)
        equation = Equation(name, [*free, *params], body)
        self._derivation.spend(equation.length)
        self._derivation.lifted.append(equation)
        return equation, _make_call(name, free)


def _variables(term: Term) -> list[str]:
    return [name for name in free_names(term) if name not in CONSTANTS]


def _make_call(name: str, variables: Sequence[str]) -> Term:
    return applied(Var(name), [Var(variable) for variable in variables])
