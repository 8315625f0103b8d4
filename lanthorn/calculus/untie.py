"""The first half of de-let: leave only lets of one equation that is not recursive.

let f = a g and g = b f in f    ⇒    let f g = a g in let g g = b (f (g g)) in f (g g)
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from lanthorn.analysis.callgraph import components
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.limits import too_large
from lanthorn.calculus.terms import App, Equation, Let, Term, Var, abstracted
from lanthorn.calculus.variables import free_names, substitute

Uses = Mapping[Equation, Sequence[Equation]]

_HINT = "Each call within a mutually recursive group may have to pass most of the group along."


def untie(term: Term, derivation: Derivation) -> Term:
    """No binder may hide a recursive name."""
    return _Untying(derivation, term).convert(term)


class _Untying:
    def __init__(self, derivation: Derivation, term: Term) -> None:
        self._derivation = derivation
        # Substitutions V := V W that wait for each use of V to be reached: for each V, its Ws, oldest first.
        self._waiting: defaultdict[str, list[str]] = defaultdict(list)
        # The length of the result: as far as it is written, and as far as the rules so far foretell it.
        self._written = self._foretold = term.length
        self._group: Term = term

    def convert(self, term: Term) -> Term:
        if isinstance(term, Var):
            return self._use(term) if self._waiting.get(term.name) else term
        if not isinstance(term, Let):
            return self._derivation.inside(term, self.convert)
        if len(term.equations) > 1:
            uses = _uses(term)
            groups = components(uses)
            return self._split(term, groups) if len(groups) > 1 else self._pass_one(term, uses)
        if self._is_recursive(term.equations[0]):
            return self._apply_to_itself(term)
        return self._derivation.inside(term, self.convert)

    def _split(self, let: Let, groups: list[list[Equation]]) -> Term:
        """let E and F in L  ⇒  let E in let F in L, where E does not use F."""
        nested = let.body
        for group in reversed(groups):
            nested = Let(group, nested)
        return self.convert(self._derivation.step("de-let 8 (split)", nested.standing_for(let.origins)))

    def _apply_to_itself(self, let: Let) -> Term:
        """let V = E in L  ⇒  let V V = E[V := V V] in L[V := V V]"""
        name = let.equations[0].name
        with self._passing(name, [name], let) as passed:
            result = Let([_taking(name, passed.equations[0])], passed.body, let.origins)
            return self._derivation.inside(
                self._derivation.step("de-let 9 (recursion)", result), self.convert
            )

    def _pass_one(self, let: Let, uses: Uses) -> Term:
        """let V = E and … and W = F in L  ⇒  (let V W = E and … in let W = F in L)[V := V W, …]"""
        self._group = chosen = _busiest(uses)
        name = chosen.name
        self._foretold += (len(name) + 1) * sum([len(used) for used in uses.values()])
        self._check(self._foretold)
        with self._passing(name, [each.name for each in let.equations if each is not chosen], let) as passed:
            others = [_taking(name, each) for each in passed.equations if each.name != name]
            inner = Let([each for each in passed.equations if each.name == name], passed.body)
            result = Let(others, inner, let.origins)
            return self.convert(self._derivation.step("de-let 10 (mutual recursion)", result))

    @contextmanager
    def _passing(self, argument: str, names: Sequence[str], let: Let) -> Iterator[Let]:
        """Substitute V := V argument in the parts of a let, for each of the names V.

        Doing that at once reads the body again for each equation, so it waits unless the steps are wanted.
        """
        if self._derivation.recording:
            calls = {name: App(Var(name), Var(argument)) for name in names}
            equations = [
                Equation(each.name, (), substitute(abstracted(each.params, each.body), calls))
                for each in let.equations
            ]
            yield Let(equations, substitute(let.body, calls))
            return
        for name in names:
            self._waiting[name].append(argument)
        yield let
        for name in names:
            self._waiting[name].pop()

    def _use(self, variable: Var) -> Term:
        use: Term = variable
        for name in reversed(self._waiting[variable.name]):
            # Only rule 9 can have come to a name after it was passed to the others.
            applied_since = name != variable.name and self._waiting[name][-1:] == [name]
            use = App(use, App(Var(name), Var(name)) if applied_since else Var(name))
        self._written += use.length - variable.length
        self._check(self._written)
        return use

    def _is_recursive(self, equation: Equation) -> bool:
        name = equation.name
        return any([used == name or name in self._waiting.get(used, ()) for used in free_names(equation)])

    def _check(self, length: int) -> None:
        if length > self._derivation.room:
            raise too_large(self._derivation.room, _HINT, self._group.origins)


def _uses(let: Let) -> Uses:
    named = {equation.name: equation for equation in let.equations}
    return {each: [named[name] for name in free_names(each) if name in named] for each in let.equations}


def _busiest(uses: Uses) -> Equation:
    """Any equation would do, but the one on most paths breaks most cycles. Of equals, the last."""
    others = {each: [other for other in used if other is not each] for each, used in uses.items()}
    users = Counter(other for used in others.values() for other in used)
    return max(reversed(others), key=lambda each: users[each] * len(others[each]))


def _taking(param: str, equation: Equation) -> Equation:
    result = Equation(equation.name, [param], abstracted(equation.params, equation.body), equation.origins)
    if equation.free is not None:
        result.free = [name for name in equation.free if name != param]
    return result
