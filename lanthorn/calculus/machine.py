"""Normal-order reduction with sharing: an argument is reduced when first needed, and only once.

The normal form is that of `reduce.py`, where copying arguments can take exponentially many steps.
Its frames and thunks form reference cycles, so the server does not use it.
"""

from __future__ import annotations

import sys
from typing import Any

from lanthorn.calculus.constants import ARITY, BOOLEANS, FUNCTION, constant, number, operate
from lanthorn.calculus.limits import DEFAULT_STEPS, MAX_OBJECTS, too_large, too_many_steps, too_much_waiting
from lanthorn.calculus.names import distinct, spelling, tagged
from lanthorn.calculus.terms import App, Lam, Num, Term, Var

# The variables of one call of a function. Under the key _OUTER is the frame that the function was made in.
Frame = dict[str, Any]
_OUTER = ""

# Marks on the stack: over a thunk that awaits its value, and over a constant's call that awaits an operand.
_UPDATE, _RESUME = object(), object()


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

# A term is written out head first: None opens an application, and a name an abstraction.
Piece = Term | str | None


def reduce_with_sharing(term: Term, max_steps: int, room: int) -> Term:
    """The term must have no let."""
    return _built(_Machine(term, max_steps, room).read_back(Thunk(distinct(term), {})))


def _built(pieces: list[Piece]) -> Term:
    terms: list[Term] = []
    while pieces:
        piece = pieces.pop()
        if piece is None:
            terms.append(App(terms.pop(), terms.pop()))
        else:
            terms.append(Lam(piece, terms.pop()) if isinstance(piece, str) else piece)
    return terms[0]


class _Machine:
    """It keeps stacks of its own, as Python's would hold on to every frame that it has passed through."""

    def __init__(self, term: Term, max_steps: int, room: int) -> None:
        self._max_steps = max_steps
        self._room = room
        self._steps = self._next_check = self._written = 0
        # One step may make as many thunks as the term has parts.
        self._steps_between_checks = max(1_000_000 // max(term.length, 250), 64)
        self._allowance = MAX_OBJECTS * max(max_steps // DEFAULT_STEPS, 1) + 4 * term.length
        self._most_objects = sys.getallocatedblocks() + self._allowance
        self._numbers: dict[Num, int] = {}

    def read_back(self, start: Thunk) -> list[Piece]:
        """The normal form. A function is applied to a new variable, to reduce its body."""
        pieces: list[Piece] = []
        variables: dict[str, Var] = {}
        pending: list[Value | Thunk] = [start]
        while pending:
            value = self._force(pending.pop())
            if isinstance(value, Closure):
                name = tagged(value.function.param)
                self._write(len("λ.") + len(spelling(name)))
                pieces.append(name)
                frame = {_OUTER: value.frame, value.function.param: Thunk(None, None, name)}
                pending.append(Thunk(value.function.body, frame))
            elif isinstance(value, Stuck):
                self._write(len(" ()"))
                pieces.append(None)
                pending += value.argument, value.function
            elif isinstance(value, str):
                self._write(len(spelling(value)))
                pieces.append(variables.get(value) or variables.setdefault(value, Var(value)))
            else:
                pieces.append(literal := constant(value))
                self._write(literal.length)
        return pieces

    def _force(self, value: Value | Thunk) -> Value:
        """Reduce at the head. The arguments that wait for a function are on the stack, the first on top."""
        stack: list[Any] = []
        while True:
            if isinstance(value, Thunk):
                if value.value is None:
                    term, frame = value.term, value.frame
                    assert term and frame is not None
                    value.term = value.frame = None
                    stack += value, _UPDATE
                    value = self._head(term, frame, stack)
                    continue
                value = value.value
            if not stack:
                return value
            top = stack.pop()
            if top is _UPDATE:
                stack.pop().value = value
            elif top is _RESUME:
                value = self._call_constant(stack.pop(), stack)
            elif isinstance(value, Closure):
                self._count(1)
                function = value.function
                value = self._head(function.body, {_OUTER: value.frame, function.param: top}, stack)
            else:
                value = Stuck(value, top, _missing(value) - 1)
                if not value.missing:
                    value = self._call_constant(value, stack)

    def _head(self, term: Term, frame: Frame, stack: list[Any]) -> Value | Thunk:
        while isinstance(term, App):
            argument = term.argument
            thunk = _look_up(argument.name, frame) if isinstance(argument, Var) else Thunk(argument, frame)
            term = term.function
            if isinstance(term, Lam):
                # This is reached once in a call, and names are distinct, so it needs no frame of its own.
                self._count(1)
                frame[term.param] = thunk
                term = term.body
            else:
                stack.append(thunk)
        if len(stack) > 4 * self._allowance:
            raise too_much_waiting()
        if isinstance(term, Var):
            return _look_up(term.name, frame)
        return Closure(term, frame) if isinstance(term, Lam) else self._number(term)

    def _call_constant(self, call: Stuck, stack: list[Any]) -> Value | Thunk:
        """Its result; or an operand that must be reduced first, and then the call waits on the stack."""
        partial = call.function
        assert isinstance(partial, Stuck)
        head = partial.function
        for operand in (head.argument,) if isinstance(head, Stuck) else (partial.argument, call.argument):
            if operand.value is None:
                stack += call, _RESUME
                return operand
        if isinstance(head, Stuck):
            test = head.argument.value
            if not isinstance(test, bool):
                return call
            self._count(1)
            return partial.argument if test else call.argument
        left, right = partial.argument.value, call.argument.value
        assert isinstance(head, str) and left is not None and right is not None
        result = operate(head, _operand(left), _operand(right))
        if result is None:
            return call
        self._count(1 + _extra_steps(head, left, right))
        return result

    def _number(self, term: Term) -> int:
        assert isinstance(term, Num)
        if term not in self._numbers:
            self._numbers[term] = number(term)
        return self._numbers[term]

    def _count(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._next_check:
            if self._steps > self._max_steps:
                raise too_many_steps(self._max_steps)
            if sys.getallocatedblocks() > self._most_objects:
                raise too_much_waiting()
            self._next_check = min(self._steps + self._steps_between_checks, self._max_steps)

    def _write(self, characters: int) -> None:
        self._written += characters
        if self._written > self._room:
            raise too_large(self._room, "It may have no normal form.")


def _look_up(name: str, frame: Frame) -> Thunk:
    """A few frames on the way remember the answer, so that deep nesting costs little time or memory."""
    thunk: Thunk | None = frame.get(name)
    if thunk is None:
        way = [frame]
        while (outer := way[-1].get(_OUTER)) is not None and (thunk := outer.get(name)) is None:
            way.append(outer)
        thunk = thunk or Thunk(None, None, BOOLEANS.get(name, name))
        distance = 0
        while distance < len(way):
            way[distance][name] = thunk
            distance = 4 * distance + 3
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
