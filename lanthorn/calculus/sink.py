"""Sinking: each definition `(λV.B) Y` moves into the smallest part of B that holds all uses of V.

(λp.λf.p f (p f)) Y    ⇒    λf.(λp.p f (p f)) Y
"""

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.terms import App, Equation, Lam, Let, Term, Var, subterms


def sink(term: Term, derivation: Derivation) -> Term:
    step, inside = derivation.step, derivation.inside

    def innermost_first(term: Term) -> Term:
        return sink_if_definition(inside(term, innermost_first))

    def sink_if_definition(term: Term) -> Term:
        match term:
            case App(Lam(name, body), _):
                derivation.spend(body.length)
                return descend(term, _holding(name, body))
            case _:
                return term

    def descend(term: Term, holding: set[Term]) -> Term:
        assert isinstance(term, App) and isinstance(term.function, Lam)
        name, body, value = term.function.param, term.function.body, term.argument

        def into(rule: str, index: int) -> Term:
            """Move the definition into one part of the body, and go on from there."""
            parts = list(body.parts)
            part = parts[index]
            derivation.spend(body.length - part.length)
            if isinstance(part, Equation):
                parts[index] = part.rebuilt(part.params, [App(Lam(name, part.body), value)])
            else:
                parts[index] = App(Lam(name, part), value)
            return inside(step(rule, body.rebuilt(body.bound, parts)), go_on, only=index)

        def go_on(part: Term) -> Term:
            return inside(part, go_on) if isinstance(part, Equation) else descend(part, holding)

        match body, [index for index, part in enumerate(body.parts) if part in holding]:
            case _ if body not in holding:
                # (λV.B) Y  ⇒  B
                return step("sink (unused)", body)
            case Var(), _:
                # (λV.V) Y  ⇒  Y
                return step("sink (variable)", value)
            case Lam(), _:
                # (λV.λW.B) Y  ⇒  λW.(λV.B) Y
                return into("sink (abstraction)", 0)
            case App(), [0]:
                # (λV.G H) Y  ⇒  (λV.G) Y H
                return into("sink (function)", 0)
            case App(), [1]:
                # (λV.G H) Y  ⇒  G ((λV.H) Y), which is a definition again if G is an abstraction.
                return sink_if_definition(into("sink (argument)", 1))
            case Let(), [index]:
                # Likewise into the one equation of a let that uses V, or into its body.
                return into("sink (let)", index)
            case _:
                return term

    return innermost_first(term)


def _holding(name: str, term: Term) -> set[Term]:
    """The subterms in which a name occurs."""
    found: set[Term] = set()
    for node in reversed(subterms(term)):
        if node.name == name if isinstance(node, Var) else not found.isdisjoint(node.parts):
            found.add(node)
    return found
