"""Sinking: each definition `(λV.B) Y` moves into the smallest part of B that holds all uses of V.

(λp.λf.p f (p f)) Y    ⇒    λf.(λp.p f (p f)) Y
"""

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, subterms


def sink(term: Term, derivation: Derivation) -> Term:
    """Innermost definitions first."""
    return _sink_if_definition(derivation.inside(term, lambda part: sink(part, derivation)), derivation)


def _sink_if_definition(term: Term, derivation: Derivation) -> Term:
    match term:
        case App(Lam(name, body), value):
            derivation.spend(body.length)
            return _Sinking(name, value, _holding(name, body), derivation).descend(term)
        case _:
            return term


class _Sinking:
    """Takes one definition down."""

    def __init__(self, name: str, value: Term, holding: set[Term], derivation: Derivation) -> None:
        self._name = name
        self._value = value
        self._holding = holding
        self._derivation = derivation

    def descend(self, term: Term) -> Term:
        if isinstance(term, Equation):
            return self._derivation.inside(term, self.descend)
        assert isinstance(term, App) and isinstance(term.function, Lam)
        body = term.function.body
        match body, [index for index, part in enumerate(body.parts) if part in self._holding]:
            case _ if body not in self._holding:
                # (λV.B) Y  ⇒  B
                return self._derivation.step("sink (unused)", body)
            case Var(), _:
                # (λV.V) Y  ⇒  Y
                return self._derivation.step("sink (variable)", self._value)
            case Lam(), _:
                # (λV.λW.B) Y  ⇒  λW.(λV.B) Y
                return self._into("sink (abstraction)", body, 0)
            case App(), [0]:
                # (λV.G H) Y  ⇒  (λV.G) Y H
                return self._into("sink (function)", body, 0)
            case App(), [1]:
                # (λV.G H) Y  ⇒  G ((λV.H) Y), which is a definition again if G is an abstraction.
                return _sink_if_definition(self._into("sink (argument)", body, 1), self._derivation)
            case Let(), [index]:
                # Likewise into the one equation of a let that uses V, or into its body.
                return self._into("sink (let)", body, index)
            case _:
                return term

    def _into(self, rule: str, body: Term, index: int) -> Term:
        """Move the definition into one part of the body, and go on from there."""
        parts = list(body.parts)
        part = parts[index]
        self._derivation.spend(body.length - part.length)
        if isinstance(part, Equation):
            parts[index] = part.rebuilt(part.params, [App(Lam(self._name, part.body), self._value)])
        else:
            parts[index] = App(Lam(self._name, part), self._value)
        moved = self._derivation.step(rule, body.rebuilt(body.bound, parts))
        return self._derivation.inside(moved, self.descend, only=index)


def _holding(name: str, term: Term) -> set[Term]:
    """The subterms in which a name occurs."""
    found: set[Term] = set()
    for node in reversed(subterms(term)):
        if node.name == name if isinstance(node, Var) else not found.isdisjoint(node.parts):
            found.add(node)
    return found
