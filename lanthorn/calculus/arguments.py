"""Which parameters always receive the same term. This is the articles' build-param-lists."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.calculus.derivation import Derivation
from lanthorn.calculus.terms import App, Equation, Lam, Term, Var, as_call, as_function
from lanthorn.calculus.variables import free_names, nameless_form


class Call(NamedTuple):
    """A use of a name. One that is not applied to anything has no arguments."""

    head: Var
    arguments: Sequence[Term]


class Function(NamedTuple):
    """An equation, or the F and λP.B of `(λF.E) (λP.B)`."""

    name: str
    params: Sequence[str]
    place: int  # How many nodes are visited before it.


class Parameter(NamedTuple):
    """One whose arguments are all known."""

    function: Function
    position: int
    callers: Sequence[str]  # The names by which its function is called.
    arguments: Sequence[Term]


class Arguments:
    """The term must come straight from `distinct`, which also gives each use a node of its own."""

    def __init__(self, term: Term, derivation: Derivation) -> None:
        self._derivation = derivation
        self._visited = 0
        self._scopes: dict[str, range] = {}  # The places at which each bound name is in scope.
        self._functions: list[Function] = []
        self._calls: defaultdict[str, list[Call]] = defaultdict(list)
        self._visit(term)
        self.parameters: dict[str, Parameter] = {}
        for function in self._functions:
            self._add_parameters(function)

    def constant_value(self, name: str) -> Term | None:
        """The term that a parameter always receives, if that is in scope where its function is defined."""
        place = self.parameters[name].function.place
        values = {}
        reached, pending = {name}, [name]
        while pending:
            for argument in self.parameters[pending.pop()].arguments:
                self._derivation.spend(argument.length)
                if all([place in self._scopes.get(used, (place,)) for used in free_names(argument)]):
                    values[nameless_form(argument)] = argument
                elif not (isinstance(argument, Var) and argument.name in self.parameters):
                    return None
                elif argument.name not in reached:
                    # A parameter that is only handed on counts as what it receives itself.
                    reached.add(argument.name)
                    pending.append(argument.name)
                if len(values) > 1:
                    return None
        return next(iter(values.values()), None)

    def _visit(self, term: Term) -> None:
        head, arguments = as_call(term)
        place = self._visited
        self._visited += 1
        if isinstance(head, Var):
            self._calls[head.name].append(Call(head, arguments))
        elif isinstance(head, Equation):
            self._functions.append(Function(head.name, as_function(head)[0], place))
        elif isinstance(head, Lam) and isinstance(term, App):
            self._functions.append(Function(head.param, as_function(arguments[0])[0], place))
        for part in head.parts:
            self._visit(part)
        self._scopes.update(dict.fromkeys(head.bound, range(place + 1, self._visited)))
        for argument in arguments:
            self._visit(argument)

    def _callers(self, function: Function) -> list[str]:
        """A function that is passed to itself is also called by the name of that parameter."""
        callers = [function.name]
        for caller in callers:
            for call in self._calls[caller]:
                for param, argument in zip(function.params, call.arguments, strict=False):
                    if _is_one_of(callers, argument) and param not in callers:
                        callers.append(param)
        return callers

    def _add_parameters(self, function: Function) -> None:
        callers = self._callers(function)
        uses = [call for caller in callers for call in self._calls[caller]]
        own = [position for position, param in enumerate(function.params) if param in callers]
        passed = {
            use.arguments[position] for use in uses for position in own if position < len(use.arguments)
        }
        calls = [use for use in uses if use.head not in passed]
        # What a partial application is given later is not known.
        known = min([len(call.arguments) for call in calls], default=0)
        if own and (own[-1] >= known or not all([_is_one_of(callers, argument) for argument in passed])):
            return
        for position, param in enumerate(function.params[:known]):
            arguments = [call.arguments[position] for call in calls]
            self.parameters[param] = Parameter(function, position, callers, arguments)


def _is_one_of(names: Sequence[str], term: Term) -> bool:
    return isinstance(term, Var) and term.name in names
