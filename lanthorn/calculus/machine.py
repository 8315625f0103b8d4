"""Normal-order reduction with sharing: an argument is reduced when first needed, and only once.

The normal form is that of `reduce.py`, where copying arguments can take exponentially many steps.
"""

from __future__ import annotations

from typing import Any

from lanthorn.calculus.constants import ARITY, BOOLEANS, FUNCTION, operate
from lanthorn.calculus.limits import too_large, too_many_steps
from lanthorn.calculus.names import distinct, spelling, tagged
from lanthorn.calculus.reduce import constant, number
from lanthorn.calculus.terms import App, Lam, Num, Term, Var

# The variables of one call of a function. Under the key None is the frame that the function was made in.
Frame = dict[str | None, Any]


class Thunk:
    """A term in its frame, and its value once that is known."""

    __slots__ = ("frame", "term", "value")

    def __init__(self, term: Term | None, frame: Frame | None, value: Value | None = None) -> None:
        self.term = term
        self.frame = frame
        self.value = value


class Closure:
    __slots__ = ("frame", "function")

    def __init__(self, function: Lam, frame: Frame) -> None:
        self.function = function
        self.frame = frame


class Stuck:
    """An application that does not reduce, or not yet: a constant may still get its other arguments."""

    __slots__ = ("argument", "function", "missing")

    def __init__(self, function: Value, argument: Thunk, missing: int) -> None:
        self.function = function
        self.argument = argument
        self.missing = missing


# A string is a free variable, or a constant that takes arguments.
Value = int | str | Closure | Stuck


def reduce_with_sharing(term: Term, max_steps: int, room: int) -> Term:
    """The term must have no let."""
    machine = _Machine(max_steps, room)
    return machine.read_back(machine.evaluate(distinct(term), {}))


class _Machine:
    def __init__(self, max_steps: int, room: int) -> None:
        self._max_steps = max_steps
        self._room = room
        self._steps = 0
        self._written = 0
        self._numbers: dict[Num, int] = {}

    def read_back(self, value: Value) -> Term:
        """The normal form of a value. A function is applied to a new variable, to reduce its body."""
        if isinstance(value, Closure):
            name = tagged(value.function.param)
            self._write(len("λ.") + len(spelling(name)))
            frame = {None: value.frame, value.function.param: Thunk(None, None, name)}
            return Lam(name, self.read_back(self.evaluate(value.function.body, frame)))
        if isinstance(value, Stuck):
            self._write(len(" ()"))
            return App(self.read_back(value.function), self.read_back(self._force(value.argument)))
        term = Var(value) if isinstance(value, str) else constant(value)
        self._write(len(spelling(value)) if isinstance(value, str) else term.length)
        return term

    def evaluate(self, term: Term, frame: Frame) -> Value:
        """Reduce at the head. The arguments that wait for a function are on a stack, the first on top."""
        arguments: list[Thunk] = []
        value: Value | Thunk
        while True:
            if isinstance(term, App):
                argument = term.argument
                thunk = (
                    _look_up(argument.name, frame) if isinstance(argument, Var) else Thunk(argument, frame)
                )
                term = term.function
                if isinstance(term, Lam):
                    # This is reached once in a call, and names are distinct, so it needs no frame of its own.
                    self._count(1)
                    frame[term.param] = thunk
                    term = term.body
                else:
                    arguments.append(thunk)
                continue
            if isinstance(term, Var):
                value = self._force(_look_up(term.name, frame))
            else:
                value = Closure(term, frame) if isinstance(term, Lam) else self._number(term)
            while arguments and not isinstance(value, Closure):
                value = self._apply_constant(value, arguments.pop())
            if not (arguments and isinstance(value, Closure)):
                return value
            self._count(1)
            if len(arguments) > self._room:
                raise too_large(self._room)
            term, frame = value.function.body, {None: value.frame, value.function.param: arguments.pop()}

    def _force(self, thunk: Thunk) -> Value:
        if thunk.value is None:
            assert thunk.term and thunk.frame is not None
            thunk.value = self.evaluate(thunk.term, thunk.frame)
            thunk.term = thunk.frame = None
        return thunk.value

    def _apply_constant(self, function: Value, argument: Thunk) -> Value:
        call = Stuck(function, argument, _missing(function) - 1)
        if call.missing:
            return call
        assert isinstance(function, Stuck)
        if isinstance(function.function, Stuck):
            test = self._force(function.function.argument)
            if not isinstance(test, bool):
                return call
            self._count(1)
            return self._force(function.argument if test else argument)
        assert isinstance(function.function, str)
        left, right = self._force(function.argument), self._force(argument)
        result = operate(function.function, _operand(left), _operand(right))
        if result is None:
            return call
        self._count(1 + _extra_steps(function.function, left, right))
        return result

    def _number(self, term: Term) -> int:
        assert isinstance(term, Num)
        if term not in self._numbers:
            self._numbers[term] = number(term)
        return self._numbers[term]

    def _count(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._max_steps:
            raise too_many_steps(self._max_steps)

    def _write(self, characters: int) -> None:
        self._written += characters
        if self._written > self._room:
            raise too_large(self._room, "It may have no normal form.")


def _look_up(name: str, frame: Frame) -> Thunk:
    """The frames on the way remember the answer, so that deep nesting is paid for once."""
    thunk: Thunk | None = frame.get(name)
    if thunk is None:
        outer = frame.get(None)
        thunk = Thunk(None, None, BOOLEANS.get(name, name)) if outer is None else _look_up(name, outer)
        frame[name] = thunk
    return thunk


def _missing(value: Value) -> int:
    """How many more arguments a constant needs. Zero or less for anything else."""
    if isinstance(value, Stuck):
        return value.missing
    return ARITY.get(value, 0) if isinstance(value, str) else 0


def _operand(value: Value) -> object:
    if isinstance(value, int):
        return value
    return FUNCTION if isinstance(value, Closure) or _missing(value) > 0 else None


def _extra_steps(name: str, left: Value, right: Value) -> int:
    """Arithmetic on long numbers counts for more, so that the limit on steps bounds time and memory."""
    if not (isinstance(left, int) and isinstance(right, int)):
        return 0
    first, second = left.bit_length(), right.bit_length()
    return (first + second) // 2**11 + (first * second // 2**22 if name == "mul" else 0)
