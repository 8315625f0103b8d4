"""One reduction, as people are told of it."""

from typing import NamedTuple

from lanthorn.runtime.tracing.code import BIND, CALL, IF, Code
from lanthorn.runtime.tracing.machine import run
from lanthorn.runtime.tracing.state import FAILED, REDUCE, State, Value
from lanthorn.syntax import rewriting
from lanthorn.syntax.tree import Let


class Reduction(NamedTuple):
    before: State  # About to reduce.
    after: State  # One move later.

    @classmethod
    def at(cls, state: State) -> "Reduction":
        """A state that has failed stands for the step that did."""
        if state.phase == FAILED:
            return cls(state._replace(phase=REDUCE, time=state.time - 1), state)
        return cls(state, run(state, 1))

    @property
    def fails(self) -> bool:
        return self.after.phase == FAILED

    @property
    def rule(self) -> str:
        code = self.before.code
        if isinstance(code.node, Let):
            return code.node.keyword
        if code.kind == IF:
            return "if"
        callee = self.before.callee()
        return callee if isinstance(callee, str) else "call"

    @property
    def operands(self) -> list[Value]:
        """What it works on or binds."""
        code = self.before.code
        if code.kind == BIND:
            return [self.after.scope[variable.slot] for variable in code.variables]
        return list(self.before.values)

    @property
    def is_dull(self) -> bool:
        """Arithmetic, or the work of code that a strategy made."""
        code = self.before.code
        is_arithmetic = code.kind == CALL and isinstance(self.before.callee(), str)
        return not self.fails and (is_arithmetic or is_generated(code))


def is_generated(code: Code) -> bool:
    if code.kind == BIND and code.bindings:
        return all([rewriting.is_generated(binding) for binding in code.bindings])
    return rewriting.is_generated(code.node)
