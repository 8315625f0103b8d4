"""A whole run, in which any moment can be reached: a few states are kept, and the rest are made again."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container

from lanthorn.runtime.tracing.code import Code, Loaded
from lanthorn.runtime.tracing.machine import SLICE, next_reduction, run
from lanthorn.runtime.tracing.state import REDUCE, State, release

MOST_CHECKPOINTS = 32

# Goes on from a state, no further than the next one that could be of interest.
Advance = Callable[[State], State]


class Timeline:
    """`pace` is called every few milliseconds with the state reached. It may raise, to end a search."""

    def __init__(self, loaded: Loaded, pace: Callable[[State], None] = lambda state: None) -> None:
        self.loaded = loaded
        self.pace = pace
        self.first = State.first(loaded)
        self.most_checkpoints = MOST_CHECKPOINTS
        self._checkpoints = [self.first]
        self._times = [0]

    def __del__(self) -> None:
        self.forget()

    def forget(self) -> None:
        """All checkpoints but the first."""
        while self._times[1:]:
            self._times.pop()
            release(self._checkpoints)

    def advance(
        self,
        state: State,
        entering: Container[Code] = (),
        reducing: Container[Code] = (),
        floor: int = -1,
        moves: int = SLICE,
    ) -> State:
        """Like `run`, but it stops at each round time, to keep that state."""
        state = run(state, min(moves, SLICE - state.time % SLICE), entering, reducing, floor)
        if state.time % SLICE == 0:
            self._keep(state)
        self.pace(state)
        return state

    def at_time(self, time: int) -> State:
        state = self._checkpoints[bisect_right(self._times, time) - 1]
        while state.time < time and not state.is_over:
            state = self.advance(state, moves=time - state.time)
        return state

    def at_step(self, steps: int) -> State:
        """About to reduce after so many reductions, or else the last state."""
        state = [self.first, *[kept for kept in self._checkpoints if kept.steps < steps]][-1]
        while state.steps < steps and not state.is_over:
            state = self.advance(state, moves=steps - state.steps)  # A move makes one reduction at most.
        return state if state.phase == REDUCE else next_reduction(state)

    def last_before(self, time: int, advance: Advance, is_wanted: Callable[[State], bool]) -> State | None:
        while time > 0:
            start = state = self._checkpoints[bisect_left(self._times, time) - 1]
            # Only the end of a long stretch is searched at first, as plain running is quicker.
            if time - start.time > 4 * SLICE:
                start = state = self.at_time(time - (time - start.time) // 4)
            found = None
            while state.time < time:
                if is_wanted(state):
                    found = state
                if state.is_over:
                    break
                state = advance(state)
            if found:
                return found
            time = start.time
        return None

    def _keep(self, state: State) -> None:
        """The checkpoints stay close together near this state, and grow apart with their distance from it."""
        times = self._times
        index = bisect_left(times, state.time)
        if times[index : index + 1] != [state.time]:
            times.insert(index, state.time)
            self._checkpoints.insert(index, state)
        while len(times) > self.most_checkpoints:
            losses = [
                (after - before) / (abs(state.time - time) + 1)
                for before, time, after in zip(times, times[1:], times[2:], strict=False)
            ]
            index = losses.index(min(losses)) + 1
            del times[index]
            release(self._checkpoints, index)
