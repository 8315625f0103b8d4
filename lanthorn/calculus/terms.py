"""Terms. They never change once built, compare by identity, and may be shared."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Self, cast

Origins = tuple[object, ...]


class Term:
    """A node binds the names in `bound` over all of its `parts`."""

    __slots__ = ("length", "origins")
    length: int  # In characters, when printed on one line.
    origins: Origins  # What it stands for. Conversions hand these on, and never look inside.

    @property
    def bound(self) -> Sequence[str]:
        return ()

    @property
    def parts(self) -> Sequence[Term]:
        return ()

    def rebuilt(self, bound: Sequence[str], parts: Sequence[Term]) -> Term:
        return self

    def standing_for(self, origins: Origins) -> Self:
        if not origins:
            return self
        twin = copy(self)
        twin.origins += origins
        return twin


class Var(Term):
    __slots__ = __match_args__ = ("name",)

    def __init__(self, name: str, origins: Origins = ()) -> None:
        self.name = name
        self.origins = origins
        self.length = len(name)


class Num(Term):
    __slots__ = __match_args__ = ("text",)

    def __init__(self, text: str, origins: Origins = ()) -> None:
        self.text = text  # With no leading zeros.
        self.origins = origins
        self.length = len(text)


class Lam(Term):
    __match_args__ = ("param", "body")
    __slots__ = ("body", "free", "param")

    def __init__(self, param: str, body: Term, origins: Origins = ()) -> None:
        self.param = param
        self.body = body
        self.origins = origins
        self.length = len("λ.") + len(param) + body.length
        self.free: frozenset[str] | None = None  # A cache that belongs to `free_set`.

    @property
    def bound(self) -> Sequence[str]:
        return (self.param,)

    @property
    def parts(self) -> Sequence[Term]:
        return (self.body,)

    def rebuilt(self, bound: Sequence[str], parts: Sequence[Term]) -> Term:
        return Lam(bound[0], parts[0], self.origins)


class App(Term):
    __match_args__ = ("function", "argument")
    __slots__ = ("argument", "free", "function")

    def __init__(self, function: Term, argument: Term, origins: Origins = ()) -> None:
        self.function = function
        self.argument = argument
        self.origins = origins
        parentheses = reaches_right(function) + (not is_atom(argument))
        self.length = function.length + 1 + argument.length + 2 * parentheses
        self.free: frozenset[str] | None = None  # A cache that belongs to `free_set`.

    @property
    def parts(self) -> Sequence[Term]:
        return self.function, self.argument

    def rebuilt(self, bound: Sequence[str], parts: Sequence[Term]) -> Term:
        return App(parts[0], parts[1], self.origins)


class Equation(Term):
    """Stands only in a `Let`, which binds its name."""

    __match_args__ = ("name", "params", "body")
    __slots__ = ("body", "free", "name", "params")

    def __init__(self, name: str, params: Sequence[str], body: Term, origins: Origins = ()) -> None:
        self.name = name
        self.params = tuple(params)
        self.body = body
        self.origins = origins
        self.length = len(" ".join((name, *params))) + len(" = ") + body.length
        self.free: Sequence[str] | None = None  # A cache that belongs to `free_names`.

    @property
    def bound(self) -> Sequence[str]:
        return self.params

    @property
    def parts(self) -> Sequence[Term]:
        return (self.body,)

    def rebuilt(self, bound: Sequence[str], parts: Sequence[Term]) -> Term:
        return Equation(self.name, bound, parts[0], self.origins)


class Let(Term):
    """Its equations are mutually recursive."""

    __match_args__ = ("equations", "body")
    __slots__ = ("__weakref__", "body", "equations")

    def __init__(self, equations: Sequence[Equation], body: Term, origins: Origins = ()) -> None:
        self.equations = tuple(equations)
        self.body = body
        self.origins = origins
        self.length = sum([len("and  ") + each.length for each in equations]) + len("in ") + body.length

    @property
    def bound(self) -> Sequence[str]:
        return [equation.name for equation in self.equations]

    @property
    def parts(self) -> Sequence[Term]:
        return (*self.equations, self.body)

    def rebuilt(self, bound: Sequence[str], parts: Sequence[Term]) -> Term:
        equations = [
            each if each.name == name else Equation(name, each.params, each.body, each.origins)
            for name, each in zip(bound, cast(Sequence[Equation], parts[:-1]), strict=True)
        ]
        return Let(equations, parts[-1], self.origins)


def is_atom(term: Term) -> bool:
    """Whether it needs no parentheses as an argument. A bare `and` might seem to join two equations."""
    return term.name != "and" if isinstance(term, Var) else isinstance(term, Num) and term.text[0] != "-"


def reaches_right(term: Term) -> bool:
    return isinstance(term, (Lam, Let))


def abstracted(params: Sequence[str], body: Term) -> Term:
    for param in reversed(params):
        body = Lam(param, body)
    return body


def applied(function: Term, arguments: Sequence[Term]) -> Term:
    for argument in arguments:
        function = App(function, argument)
    return function


def as_function(term: Term) -> tuple[list[str], Term]:
    """The parameters of an equation and of the abstractions that open a term, and the body below them."""
    params: list[str] = []
    while isinstance(term, (Lam, Equation)):
        params += term.bound
        term = term.body
    return params, term


def as_call(term: Term) -> tuple[Term, list[Term]]:
    """The head of a series of applications, and its arguments."""
    arguments = []
    while isinstance(term, App):
        arguments.append(term.argument)
        term = term.function
    return term, arguments[::-1]


def subterms(term: Term) -> list[Term]:
    """Each after the term that holds it."""
    found = [term]
    for each in found:
        found += each.parts
    return found
