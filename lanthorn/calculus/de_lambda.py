"""From abstractions to lets.

λf.(λx.f (x x)) (λy.f (y y))    ⇒    let p f = let x y = f (y y) in f (x x) in p
"""

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.names import function_names
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, as_function


def de_lambda(term: Term, derivation: Derivation) -> Term:
    names = function_names(term)
    step, inside = derivation.step, derivation.inside

    def convert(term: Term) -> Term:
        match term:
            case Equation(name, _, Lam()):
                # F = λP.E  ⇒  F P = E
                params, body = as_function(term)
                return convert(step("de-lambda 3 (parameter)", Equation(name, params, body)))
            case App(Lam(name, body), value):
                # (λF.E) L  ⇒  let F = L in E
                let = step("de-lambda 5 (application)", Let([Equation(name, (), value)], body))
                return combine(inside(let, convert))
            case Lam(param, body):
                # λF.E  ⇒  let V F = E in V
                name = next(names)
                let = step("de-lambda 6 (abstraction)", Let([Equation(name, [param], body)], Var(name)))
                return inside(let, convert)
            case _:
                # Rules 1, 2 and 4 only go into the parts.
                return inside(term, convert)

    def combine(term: Term) -> Term:
        match term:
            case Let(outer, Let(inner, body)):
                # let E in let F in G  ⇒  let E and F in G
                derivation.spend(len(inner))
                return step("let-combine", Let([*outer, *inner], body))
            case _:
                return term

    return convert(term)
