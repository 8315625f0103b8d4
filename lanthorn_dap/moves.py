"""The ways to move through a run. Each gives the state at which to stop."""

from collections.abc import Callable

from lanthorn.runtime.tracing.code import BIND, CALL, CONSTANT, IF, Code, Loaded
from lanthorn.runtime.tracing.state import ENTER, RETURN, State
from lanthorn.runtime.tracing.timeline import Timeline
from lanthorn_dap.breakpoints import Breakpoints


class Moves:
    def __init__(self, timeline: Timeline, breakpoints: Breakpoints) -> None:
        self._timeline = timeline
        self._breakpoints = breakpoints
        self._stops = _stops(timeline.loaded)

    def onward(self, state: State) -> State:
        return self._until_depth(state, -1)

    def out(self, state: State) -> State:
        return self._until_depth(state, state.depth - 1)

    def into(self, state: State) -> State:
        """To the next expression worth a stop, or the next return."""
        return self._until(state, self.is_stop)

    def over(self, start: State) -> State:
        """To the next stop in this call, past the whole of a call that is about to be made."""
        is_call = start.phase == ENTER and start.code.kind == CALL
        first = start.code.end if is_call else 0
        state = start
        while True:
            calls = state.steps
            state = self._next_move(state)
            if self._is_hit(state) or state.depth < start.depth:
                return state
            if state.steps > calls and state.phase == ENTER and state.code is state.code.routine.body:
                # A tail call takes this call's place, so it returns to the caller.
                state = self.out(state)
                if state.phase != RETURN or state.depth < start.depth:
                    return state
            elif state.phase == ENTER and state.code in self._stops and state.code.index >= first:
                return state

    def back(self, state: State) -> State:
        found = self._timeline.last_before(state.time, self._next_move, self.is_stop)
        return found or self._timeline.first

    def backward(self, state: State) -> State:
        """To the last breakpoint, or else the start."""
        timeline, marks = self._timeline, self._breakpoints.at
        if not marks:
            return timeline.first
        found = timeline.last_before(state.time, lambda at: timeline.advance(at, marks), self._is_hit)
        return found or timeline.first

    def _next_move(self, state: State) -> State:
        return self._timeline.advance(state, moves=1)

    def _until(self, state: State, is_wanted: Callable[[State], bool]) -> State:
        state = self._next_move(state)
        while not is_wanted(state):
            state = self._next_move(state)
        return state

    def _until_depth(self, state: State, depth: int) -> State:
        while True:
            state = self._timeline.advance(state, self._breakpoints.at, floor=depth)
            if state.depth <= depth or self._is_hit(state):
                return state

    def _is_hit(self, state: State) -> bool:
        return state.is_over or bool(self._breakpoints.hit(state))

    def is_stop(self, state: State) -> bool:
        return (
            state.phase == RETURN
            or (state.phase == ENTER and state.code in self._stops)
            or self._is_hit(state)
        )


def _stops(loaded: Loaded) -> set[Code]:
    """All but operands that call no function, and the later steps of a `let`, whose values are stops."""
    plain: set[Code] = set()
    stops = set(loaded.code_of.values())
    for code in reversed(loaded.codes):
        if code.kind in (CALL, IF):
            stops -= plain.intersection(code.parts)
        is_built_in = code.kind == CALL and code.callee.kind == CONSTANT
        if code.kind not in (CALL, IF, BIND) or (is_built_in and plain.issuperset(code.parts)):
            plain.add(code)
    return stops
