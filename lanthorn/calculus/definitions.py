"""The equations of the lets that open a term. Reduction keeps their names until it needs their values."""

from collections.abc import Iterable
from functools import partial

from lanthorn.analysis.callgraph import components
from lanthorn.calculus.beta import free_set
from lanthorn.calculus.de_let import de_let
from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.names import spelling
from lanthorn.calculus.terms import Equation, Let, Term, abstracted
from lanthorn.calculus.variables import free_names


class Definitions:
    def __init__(self, term: Term, derivation: Derivation) -> None:
        """The term must come from `distinct`. Its other lets are turned into abstractions."""
        depth = _opening_lets(term)
        term = _de_let_below(depth, derivation, term)
        self.values: dict[str, Term] = {}
        for _ in range(depth):
            assert isinstance(term, Let)
            self.values |= {each.name: abstracted(each.params, each.body) for each in term.equations}
            term = term.body
        self.body = term
        uses = {
            name: [used for used in free_names(value) if used in self.values]
            for name, value in self.values.items()
        }
        groups = components(uses)
        self.in_order = [name for group in groups for name in group]  # Each after those that it uses.
        self.recursive = {name for group in groups for name in group if len(group) > 1 or name in uses[name]}

    def brought_in(self, names: Iterable[str]) -> set[str]:
        """The free names that unfolding these would bring into a term, however far it went."""
        found: set[str] = set()
        pending = list(names)
        while pending:
            if (value := self.values.get(pending.pop())) is not None:
                pending += free_set(value) - found
                found |= free_set(value)
        return found

    def around(self, term: Term) -> Term:
        """The term in a let of the definitions that it still needs."""
        needed = self.brought_in(free_set(term)) | free_set(term)
        equations = [Equation(name, (), value) for name, value in self.values.items() if name in needed]
        return Let(equations, term) if equations else term


def _opening_lets(term: Term) -> int:
    """How many there are before one reuses a name, which could then mean two things."""
    depth = 0
    seen: set[str] = set()
    while isinstance(term, Let) and seen.isdisjoint(map(spelling, term.bound)):
        seen |= {spelling(name) for each in term.equations for name in (each.name, *free_names(each))}
        depth, term = depth + 1, term.body
    return depth


def _de_let_below(depth: int, derivation: Derivation, term: Term) -> Term:
    if depth == 0 or isinstance(term, Equation):
        return de_let(term, derivation)
    return derivation.inside(term, partial(_de_let_below, depth - 1, derivation))
