"""What the tracer's machine holds between two steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lanthorn.syntax.tree import Binder, Binding, Call, Fun, If, Let


class Closure:
    """A function's value. Only a name can be called, so it gets one of its own when it is first bound."""

    __slots__ = ("fun", "name", "scope")

    def __init__(self, fun: Fun, scope: Scope) -> None:
        self.fun = fun
        self.scope = scope
        self.name = ""


Value = int | bool | Closure | str  # A built-in function is its name.


class Scope(NamedTuple):
    """What one call has bound so far. It binds each binder at most once, so this can grow in place."""

    values: dict[Binder, Value]
    outer: Scope | None

    def find(self, binder: Binder) -> Value | None:
        scope: Scope | None = self
        while scope and binder not in scope.values:
            scope = scope.outer
        return scope.values[binder] if scope else None


class Frame:
    """An expression that is partly evaluated."""

    __slots__ = ("bindings", "done", "node", "scope")

    def __init__(self, node: Call | If | Let, scope: Scope, bindings: Sequence[Binding] = ()) -> None:
        self.node = node
        self.scope = scope
        self.bindings = bindings  # For a `let`, in the order in which they are bound.
        self.done: list[Value] = []  # The values of its arguments, its test or its bindings, so far.


class Reduction(NamedTuple):
    """A step that is about to be taken. It holds only until the machine goes on."""

    rule: str
    frames: Sequence[Frame]  # The last is reduced, and the others wait for it.
    bound: int = 0  # For a `let`, how many bindings the step takes: the last that are done.
    named: Sequence[Closure] = ()  # The functions that the step gives names to.
