"""Substitution for reduction, where the renaming that avoids capture is a step of its own.

(λx.λy.x y) y    ⇒    (λx.λy2.x y2) y    ⇒    λy2.y y2

The terms have no lets. Each node remembers its free names, so a step skips what it does not change.
"""

from collections.abc import Collection

from lanthorn.calculus.names import respelled, spelling, spellings, tagged, variant
from lanthorn.calculus.terms import App, Lam, Term, Var


def free_set(term: Term) -> frozenset[str]:
    if not isinstance(term, (App, Lam)):
        return frozenset([term.name] if isinstance(term, Var) else [])
    if term.free is None:
        if isinstance(term, Lam):
            term.free = free_set(term.body) - {term.param}
        else:
            left, right = free_set(term.function), free_set(term.argument)
            term.free = left if right <= left else right if left <= right else left | right
    return term.free


class Substitution:
    def __init__(self, start: Term, is_shown: bool) -> None:
        self.nodes_built = 0
        self.renamed: dict[Term, str] = {}  # Each abstraction that was just renamed, and its name before.
        self._is_shown = is_shown
        self._written = spellings(start)
        self._stems: dict[str, str] = {}  # For each spelling that was made up, the one that the user wrote.

    def replaced(self, term: Term, name: str, value: Term) -> Term:
        """No binder in the term may capture part of the value."""
        if isinstance(term, Var):
            return value if term.name == name else term
        if name not in free_set(term):
            return term
        self.nodes_built += 1
        if isinstance(term, Lam):
            return Lam(term.param, self.replaced(term.body, name, value))
        assert isinstance(term, App)
        return App(self.replaced(term.function, name, value), self.replaced(term.argument, name, value))

    def made_safe(self, term: Term, name: str, exposed: Collection[str]) -> Term:
        """Rename each binder above a use of the name that has one of the `exposed` spellings."""
        if isinstance(term, Var) or name not in free_set(term):
            return term
        if isinstance(term, Lam):
            body = self.made_safe(term.body, name, exposed)
            term = term if body is term.body else Lam(term.param, body)
            return self.rename(term, exposed) if spelling(term.param) in exposed else term
        assert isinstance(term, App)
        function = self.made_safe(term.function, name, exposed)
        argument = self.made_safe(term.argument, name, exposed)
        return term if function is term.function and argument is term.argument else App(function, argument)

    def rename(self, function: Lam, exposed: Collection[str]) -> Lam:
        new = old = spelling(function.param)
        if self._is_shown:
            stem = self._stems.get(old, old)
            new = variant(stem, {*self._written, *exposed, *spellings(function)})
            self._stems[new] = stem
        param = Var(tagged(new))
        result = Lam(param.name, self.replaced(function.body, function.param, param))
        self.renamed[result] = old
        return result

    def as_written(self, result: Term) -> Term:
        """With the user's names again, so that showing the steps does not change the result."""
        return respelled(result, self._stems) if self._stems else result
