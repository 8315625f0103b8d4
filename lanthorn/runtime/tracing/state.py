"""All that the machine knows at one moment.

A state never changes, and shares nearly everything with the next, so keeping one costs nothing. Only a scope
is filled in place. It may thus hold values from the future, but each slot is always given the same value.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lanthorn.runtime.tracing.code import ACTIVE_CALL, AT_TOP, CONSTANT, Code, Loaded, Routine, Variable

# The phases. The code is about to be evaluated; has its operands and is about to be reduced; is a call that
# has just returned; has given the program its value; or could not be reduced.
ENTER, REDUCE, RETURN, END, FAILED = range(5)

# The scope around the function, and then what one call of it binds, by slot.
Scope = list[Any]

# Code that waits for a value, its scope, the operands that it has so far, and the frame that waits for it.
# An ACTIVE_CALL waits for a function's body. In place of operands it has nothing, or else how many tail calls
# have taken its place and the last of them. A PROBE only passes a value on, in a step that can be watched.
Frame = tuple[Code, Scope, Any, "Frame | None"]


class Closure:
    """A function's value."""

    __slots__ = ("born", "number", "routine", "scope")

    def __init__(self, routine: Routine, scope: Scope, born: int, number: int = 0) -> None:
        self.routine = routine
        self.scope = scope
        self.born = born  # In steps. With its routine, this tells it from all others, in any replay.
        self.number = number  # Among the closures with its name, unless there can be no other.

    @property
    def name(self) -> str:
        """That of the binding whose `fun` it is, if there is one."""
        return self.routine.variable.name if self.routine.variable else ""

    @property
    def label(self) -> str:
        return f"{self.name}#{self.number}" if self.number else self.name

    def captured(self) -> list[tuple[Variable, Value]]:
        routine, scope = self.routine, [self.scope]
        return [
            (each, _outer(scope, routine.level - each.routine.level)[each.slot])
            for each in routine.captured()
        ]


Value = int | bool | Closure | str  # A built-in function is its name.


class State(NamedTuple):
    time: int  # In moves of the machine, several of which make a step.
    steps: int  # How many reductions have been made.
    phase: int
    code: Code
    scope: Scope
    values: tuple[Value, ...]  # The operands; in RETURN and END, the result.
    frames: Frame | None
    depth: int  # How many calls are unfinished.
    returned: tuple[Code, Value] | None  # The last call to return, until the next one starts.
    numbers: Mapping[str, int]  # How many closures have had each name.
    top: Scope

    @classmethod
    def first(cls, loaded: Loaded) -> State:
        top = [None, *loaded.main.blanks]
        return cls(0, 0, ENTER, loaded.main.body, top, (), None, 0, None, {}, top)

    @property
    def is_over(self) -> bool:
        return self.phase >= END

    def callee(self) -> Value:
        name = self.code.callee
        if name.kind == CONSTANT:
            value: Value = name.value
        else:
            value = (self.top if name.hops == AT_TOP else _outer(self.scope, name.hops))[name.slot]
        return value

    def waiting(self) -> Iterator[Frame]:
        """The frames, innermost first."""
        frame = self.frames
        while frame:
            yield frame
            frame = frame[3]

    def calls(self) -> Iterator[Frame]:
        return (frame for frame in self.waiting() if frame[0].kind == ACTIVE_CALL)


def release(holder: list[State], index: int = -1) -> None:
    """Takes a state from a list, and frees the frames that only it has, one at a time.

    Freeing a long chain at once recurses in C, and a browser cannot.
    """
    frame = holder.pop(index).frames
    alone = [None]
    while frame and sys.getrefcount(frame) <= sys.getrefcount(alone):
        frame = frame[3]


def look_up(variable: Variable, routine: Routine, scope: Scope) -> Value | None:
    """From a scope of that routine. There is nothing if a closure has let go of it: see `machine._kept`."""
    value: Value | None = _outer(scope, routine.level - variable.routine.level)[variable.slot]
    return value


def _outer(scope: Scope, hops: int) -> Scope:
    for _ in range(hops):
        scope = scope[0]
    return scope
