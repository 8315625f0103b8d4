"""From abstractions to lets.

λf.(λx.f (x x)) (λy.f (y y))    ⇒    let p f = let x y = f (y y) in f (x x) in p
"""

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.names import function_names
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, as_function


def de_lambda(term: Term, derivation: Derivation) -> Term:
    return _DeLambda(term, derivation).convert(term)


class _DeLambda:
    def __init__(self, term: Term, derivation: Derivation) -> None:
        self._names = function_names(term)
        self._derivation = derivation

    def convert(self, term: Term) -> Term:
        match term:
            case Equation(name, _, Lam()):
                # F = λP.E  ⇒  F P = E
                params, body = as_function(term)
                return self.convert(
                    self._derivation.step("de-lambda 3 (parameter)", Equation(name, params, body))
                )
            case App(Lam(name, body), value):
                # (λF.E) L  ⇒  let F = L in E
                let = self._derivation.step(
                    "de-lambda 5 (application)", Let([Equation(name, (), value)], body)
                )
                return self._combine(self._derivation.inside(let, self.convert))
            case Lam(param, body):
                # λF.E  ⇒  let V F = E in V
                name = next(self._names)
                let = self._derivation.step(
                    "de-lambda 6 (abstraction)", Let([Equation(name, [param], body)], Var(name))
                )
                return self._derivation.inside(let, self.convert)
            case _:
                # Rules 1, 2 and 4 only go into the parts.
                return self._derivation.inside(term, self.convert)

    def _combine(self, term: Term) -> Term:
        match term:
            case Let(outer, Let(inner, body)):
                # let E in let F in G  ⇒  let E and F in G
                self._derivation.spend(len(inner))
                return self._derivation.step("let-combine", Let([*outer, *inner], body))
            case _:
                return term
