"""Moving among a run's steps. Step n is the state after n reductions, so the last is the value, or fails."""

from collections.abc import Iterator
from functools import cached_property

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing.code import BIND, CALL, CONSTANT, IF, Code, Loaded
from lanthorn.runtime.tracing.machine import EVERYTHING, next_reduction
from lanthorn.runtime.tracing.places import Places
from lanthorn.runtime.tracing.state import ENTER, REDUCE, State
from lanthorn.runtime.tracing.steps import Reduction, is_generated
from lanthorn.runtime.tracing.timeline import Timeline
from lanthorn.syntax.lines import Lines
from lanthorn.syntax.rewriting import source_of
from lanthorn.transform.desugar.strategies import desugar_program

MOVES = ("next", "previous", "over", "cursor", "start")


class Stepper:
    """Its states are about to reduce, or are over. A search ends only if the timeline's `pace` ends it."""

    def __init__(self, program: Program, strategy: str | None = None) -> None:
        self.program = program
        self.strategy = strategy
        self.root = program.require_no_errors().root
        if strategy:
            self.root = desugar_program(program, strategy)
        self.loaded = Loaded.of(program, self.root)
        self.timeline = Timeline(self.loaded)

    def at(self, number: int) -> State:
        """-1 is the end."""
        return self.timeline.at_step(number if number >= 0 else 1 << 62)

    def moved(self, state: State, move: str, skips_dull: bool, offset: int = 0) -> State:
        if move == "previous":
            return self._previous(state, skips_dull)
        if move == "start":
            return self._past_outermost_lets()
        if move == "cursor":
            return self._to_cursor(state, offset)
        if move == "over" and (depth := depth_of_call(state)):
            state = self.timeline.advance(state, moves=1)
            while state.depth >= depth and not state.is_over:
                state = self.timeline.advance(state, floor=depth - 1)
        return self._next(state, skips_dull)

    def onward(self, state: State) -> Iterator[State]:
        """This step and each after it."""
        yield state
        while not is_last(state):
            state = next_reduction(state)
            yield state

    @cached_property
    def _notable(self) -> set[Code]:
        """Those whose steps may be other than dull."""
        return {
            code
            for code in self.loaded.codes
            if not is_generated(code) and not (code.kind == CALL and code.callee.kind == CONSTANT)
        }

    def _next(self, state: State, skips_dull: bool) -> State:
        while True:
            state = self.timeline.advance(state, reducing=self._notable if skips_dull else EVERYTHING)
            if is_shown(state, skips_dull):
                return state

    def _previous(self, state: State, skips_dull: bool) -> State:
        if not skips_dull:
            return self.at(max(state.steps - 1, 0))
        found = self.timeline.last_before(
            state.time,
            lambda earlier: self.timeline.advance(earlier, reducing=self._notable),
            lambda earlier: earlier.steps < state.steps and is_shown(earlier, skips_dull),
        )
        return found or self.at(0)

    def _past_outermost_lets(self) -> State:
        state, core = self.timeline.first, self.loaded.core
        while not state.is_over and state.code is not core:
            state = self.timeline.advance(state, entering=(core,))
        return next_reduction(state)

    def _to_cursor(self, start: State, offset: int) -> State:
        """To the next reduction of the expression there; for a name or number, the one that leads to it."""
        code = self._code_at(offset)
        users = [user for user in self.loaded.codes if code in user.parts]
        if code.kind not in (CALL, IF, BIND) and users:
            code = users[0]
        is_reduced = code.kind in (CALL, IF, BIND)
        state = start
        while not state.is_over:
            if is_reduced:
                state = self.timeline.advance(state, reducing=(code,))
                if state.phase == REDUCE and state.code is code:
                    break
            else:
                state = self.timeline.advance(state, entering=(code,))
                if state.phase == ENTER and state.code is code and state.steps > start.steps + 1:
                    return self.at(state.steps - 1)
        return state

    def _code_at(self, offset: int) -> Code:
        """Where no expression follows on its line, a cursor stands for the line."""
        places, lines = Places(self.loaded, self.program.starts), Lines(self.program.text)
        line = lines.line_of(offset)
        code = places.at(offset)
        if not code or self.program.starts[source_of(code.node)] > lines.end_of(line):
            code = places.at(lines.starts[line])
        return code or self.loaded.main.body


def is_last(state: State) -> bool:
    return state.is_over or Reduction.at(state).fails


def is_shown(state: State, skips_dull: bool) -> bool:
    return state.is_over or (state.phase == REDUCE and not (skips_dull and Reduction.at(state).is_dull))


def depth_of_call(state: State) -> int:
    """At which the function runs that a step calls. It is 0 for any other step."""
    if state.is_over:
        return 0
    step = Reduction.at(state)
    return step.after.depth if step.rule == "call" and not step.fails else 0
