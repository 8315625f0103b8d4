"""Where each breakpoint falls, and whether it holds at a state."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from lanthorn.runtime.tracing.code import Code
from lanthorn.runtime.tracing.state import ENTER, State
from lanthorn.runtime.tracing.terms import brief
from lanthorn.syntax.tree import Fun
from lanthorn_dap.arguments import Arguments, Refused
from lanthorn_dap.expressions import Expression
from lanthorn_dap.target import Target
from lanthorn_dap.wire import Json


class Breakpoint(NamedTuple):
    id: int
    condition: str
    function: str = ""
    path: str = ""
    line: int = 0
    column: int | None = None


class Breakpoints:
    """A client may set them before it launches, so they are kept as asked for, and placed again then."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.at: dict[Code, list[tuple[Breakpoint, Expression | None]]] = {}
        self._warn = warn
        self._ids = count(1)
        self._asked: dict[str | None, list[Breakpoint]] = {}  # By file; those of functions have none.
        self._answers: dict[int, Json] = {}

    def set_in_file(self, path: str, asked: Sequence[Arguments]) -> list[Breakpoint]:
        self._asked[path] = [
            self._new(each)._replace(
                path=path, line=each.required("line", int), column=each.optional("column", int)
            )
            for each in asked
        ]
        return self._asked[path]

    def set_on_functions(self, asked: Sequence[Arguments]) -> list[Breakpoint]:
        self._asked[None] = [self._new(each)._replace(function=each.required("name", str)) for each in asked]
        return self._asked[None]

    def _new(self, asked: Arguments) -> Breakpoint:
        return Breakpoint(next(self._ids), (asked.optional("condition", str) or "").strip())

    def answers(self, points: Sequence[Breakpoint]) -> list[Json]:
        return [self._answers[point.id] for point in points]

    def leave_unplaced(self, points: Sequence[Breakpoint], why: str, reason: str = "failed") -> None:
        for point in points:
            self._answers[point.id] = {"id": point.id, "verified": False, "message": why, "reason": reason}

    def place(self, target: Target, points: Sequence[Breakpoint] | None = None) -> list[Json]:
        """These alone, or else all. Gives the answers that differ from those given before."""
        if points is None:
            points = [point for asked in self._asked.values() for point in asked]
        earlier = dict(self._answers)
        self.at.clear()
        for point in points:
            try:
                codes = [_code_at(target, point)] if point.path else _bodies(target, point.function.strip())
                conditions = [_condition(point, code) for code in codes]
            except Refused as refusal:
                self.leave_unplaced([point], str(refusal))
                continue
            for code, condition in zip(codes, conditions, strict=True):
                self.at.setdefault(code, []).append((point, condition))
            place = target.place(codes[0].node)
            self._answers[point.id] = {"id": point.id, "verified": True, "source": target.source} | {
                key: place[key] for key in ("line", "column")
            }
        return [answer for key, answer in self._answers.items() if earlier.get(key, answer) != answer]

    def hit(self, state: State, warns: bool = False) -> list[Breakpoint]:
        """A condition that cannot be decided holds, so that the user sees why."""
        found = []
        for point, condition in self.at.get(state.code, ()) if state.phase == ENTER else ():
            try:
                holds = condition.value(state.scope, state) if condition else True
                if not isinstance(holds, bool):
                    raise Refused(f"Expected boolean: {brief(holds)}")
            except Refused as refusal:
                holds = True
                if warns:
                    self._warn(f"The condition `{point.condition}` failed. {refusal}")
            if holds:
                found.append(point)
        return found


def _code_at(target: Target, point: Breakpoint) -> Code:
    if not target.is_at(point.path):
        raise Refused("This file is not the one being debugged.")
    code = target.places.at(target.offset(point.line, point.column))
    if not code:
        raise Refused("There is no expression here, or further on.")
    return code


def _bodies(target: Target, name: str) -> list[Code]:
    """A name of the user's means the user's body, and not also the wrappers that a strategy gives it."""
    funs = [value for value, binding in target.bindings.items() if binding.name == name]
    found = [target.places.code_of[fun.body] for fun in funs if isinstance(fun, Fun)] or [
        routine.body for routine in target.loaded.routines if routine.binding and routine.binding.name == name
    ]
    if not found:
        raise Refused(f"No `fun` is bound to the name `{name}`.")
    return found


def _condition(point: Breakpoint, code: Code) -> Expression | None:
    try:
        return Expression(point.condition, code) if point.condition else None
    except Refused as refusal:
        raise Refused(f"The condition has an error. {refusal}") from None
