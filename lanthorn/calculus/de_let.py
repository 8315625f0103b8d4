"""From lets to abstractions.

let x = f x in x    ⇒    (λx.x x) (λx.f (x x))
"""

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, abstracted
from lanthorn.calculus.untie import untie


def de_let(term: Term, derivation: Derivation) -> Term:
    return de_plain_let(untie(term, derivation), derivation)


def de_plain_let(term: Term, derivation: Derivation) -> Term:
    """Each let must have one equation, which is not recursive."""
    return _PlainLets(derivation).convert(term)


class _PlainLets:
    """Not a nested function: one that calls itself is a cycle, which would keep the terms in memory."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation

    def convert(self, term: Term) -> Term:
        match term:
            case Var():
                return term
            case Let([Equation(name, params, value) as equation], body) if params:
                # V P = E  ⇒  V = λP.E
                equation = Equation(name, (), abstracted(params, value), equation.origins)
                return self.convert(
                    self._derivation.step("get-lambda", Let([equation], body, term.origins), [equation])
                )
            case Let([Equation(name, _, value)], Var() as body) if body.name == name:
                # let V = E in V  ⇒  E
                return self.convert(
                    self._derivation.step("de-let 6 (value)", value.standing_for(term.origins + body.origins))
                )
            case Let([Equation(name, _, value) as equation], body):
                # let V = E in L  ⇒  (λV.L) E
                application = App(Lam(name, body, equation.origins), value, term.origins)
                return self.convert(self._derivation.step("de-let 7 (application)", application))
            case _:
                # Rules 3, 4 and 5 only go into the parts.
                return self._derivation.inside(term, self.convert)
