"""Parameter dropping: a parameter that always receives the same term is replaced by that term.

λf.(λp.p f (p f)) (λg.λx.g (x x))    ⇒    λf.(λp.p p) (λx.f (x x))
"""

from collections import defaultdict
from collections.abc import Mapping

from lanthorn.calculus.arguments import Arguments
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.names import distinct, spelling
from lanthorn.calculus.terms import App, Equation, Lam, Term, Var, applied, as_call, subterms
from lanthorn.diagnostic import shortened


def drop_params(term: Term, derivation: Derivation) -> Term:
    """Dropping one parameter may free another, so it goes on until none is left to drop."""
    term = distinct(term)
    # Copies that dropping itself makes are left alone, or it might never end.
    candidates = {name for node in subterms(term) for name in node.bound}
    while True:
        derivation.spend(term.length)
        arguments = Arguments(term, derivation)
        values = {
            name: value
            for name in arguments.parameters
            if name in candidates and (value := arguments.constant_value(name))
        }
        if not values:
            return term
        dropping = _Dropping(values, arguments)
        rule = f"drop-params ({shortened(', '.join([spelling(name) for name in values]), 20)})"
        term = distinct(derivation.step(rule, dropping.convert(term), dropping.changed))


class _Dropping:
    def __init__(self, values: Mapping[str, Term], arguments: Arguments) -> None:
        self.changed: list[Term] = []
        self._values = values
        self._converted: dict[str, Term] = {}
        self._positions: defaultdict[str, set[int]] = defaultdict(set)
        for name in values:
            parameter = arguments.parameters[name]
            for caller in parameter.callers:
                self._positions[caller].add(parameter.position)

    def convert(self, term: Term) -> Term:
        match term:
            case Var(name) if name in self._values:
                # P  ⇒  A
                if name not in self._converted:
                    self._converted[name] = self.convert(self._values[name])
                return self._converted[name]
            case Lam(param, body) if param in self._values:
                # λP.B  ⇒  B
                return self._changed(self.convert(body))
            case Equation(name, params, body) if any([param in self._values for param in params]):
                # F P = B  ⇒  F = B
                kept = [param for param in params if param not in self._values]
                return self._changed(Equation(name, kept, self.convert(body)))
            case App():
                # F A  ⇒  F
                head, arguments = as_call(term)
                dropped = self._positions.get(head.name, ()) if isinstance(head, Var) else ()
                left = [self.convert(each) for at, each in enumerate(arguments) if at not in dropped]
                call = applied(self.convert(head), left)
                return self._changed(call) if dropped else call
            case _:
                return term.rebuilt(term.bound, [self.convert(part) for part in term.parts])

    def _changed(self, term: Term) -> Term:
        self.changed.append(term)
        return term
