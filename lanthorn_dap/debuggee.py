"""One run under the debugger: where it stands, and what the client is told when that changes."""

from collections.abc import Callable
from time import monotonic

from lanthorn.memory import peak_megabytes
from lanthorn.runtime.errors import Failed, Fault, out_of_memory
from lanthorn.runtime.tracing.machine import fault_of
from lanthorn.runtime.tracing.state import END, FAILED, State
from lanthorn.runtime.tracing.timeline import Timeline
from lanthorn.runtime.values import show
from lanthorn_dap.arguments import Refused
from lanthorn_dap.breakpoints import Breakpoints
from lanthorn_dap.inspection import Inspection
from lanthorn_dap.moves import Moves
from lanthorn_dap.target import Target
from lanthorn_dap.wire import Wire

THREAD = 1
MOST_MEGABYTES = 2_000

_SECONDS_BETWEEN_LOOKS = 0.05
_FEWEST_CHECKPOINTS = 4


class _Interrupted(Exception):
    def __init__(self, state: State) -> None:
        self.state = state


class Debuggee:
    """While the program runs, `serve_waiting` is called now and then, to answer the client."""

    def __init__(
        self,
        target: Target,
        breakpoints: Breakpoints,
        wire: Wire,
        serve_waiting: Callable[[], None],
        stops: bool,
    ) -> None:
        self.target = target
        self.has_ended = False
        self.wants_pause = False
        self.repeats_next_stop = False
        self.fault: Fault | None = None  # Why it cannot go on from where it has stopped.
        self._breakpoints = breakpoints
        self._wire = wire
        self._serve_waiting = serve_waiting
        self._stops = stops
        self._timeline = Timeline(target.loaded, self._pace)
        self._moves = Moves(self._timeline, breakpoints)
        self._state = self._timeline.first
        self._inspection: Inspection | None = None
        self._trail: list[int] = []  # The time from which each step since the last longer run was taken.
        self._passed: State | None = None  # How far a forward move has come.
        self._has_started = False
        self._next_look = 0.0
        self._most_megabytes = MOST_MEGABYTES

    @property
    def is_stopped(self) -> bool:
        return self._inspection is not None

    @property
    def inspection(self) -> Inspection:
        if not self._inspection:
            raise self.not_stopped()
        return self._inspection

    def not_stopped(self) -> Refused:
        return Refused("The program has ended." if self.has_ended else "The program is running.")

    def start(self, stops_on_entry: bool) -> None:
        self._has_started = True
        self._wire.event("thread", reason="started", threadId=THREAD)  # nvim-dap cannot pause without it.
        self._breakpoints.passed(self._state, self._state)
        if stops_on_entry and self._stops:
            self._stop("entry")
        elif self._breakpoints.hit(self._state):
            self._arrive()
        else:
            self.move("continue")

    def move(self, command: str) -> None:
        moves, start = self._moves, self._state
        is_backward = command in ("stepBack", "reverseContinue")
        if self.fault and not is_backward:
            self._fail(self.fault)
            return
        self._inspection, self.fault, self.wants_pause = None, None, False
        self._passed = None if is_backward else start
        self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
        steps = {"next": moves.over, "stepIn": moves.into, "stepOut": moves.out}
        try:
            if command in steps:
                self._trail.append(start.time)
                self._state = steps[command](start)
            elif command == "stepBack":
                self._state = self._timeline.at_time(self._trail.pop()) if self._trail else moves.back(start)
            else:
                self._trail.clear()
                self._state = moves.backward(start) if is_backward else moves.onward(start)
        except _Interrupted as interruption:
            self._next_look = float("inf")
            if is_backward:
                self._trail.clear()
                self.fault = fault_of(start) if start.phase == FAILED else None
            elif not self.has_ended:
                reached = interruption.state
                self._state = reached if moves.is_stop(reached) else moves.into(reached)
            if not self.has_ended:
                self._arrive("pause")
        except MemoryError:
            self.fault = out_of_memory(start.code.node)
            self._timeline.forget()
            self._arrive()
        else:
            self._arrive("entry" if command == "reverseContinue" else "step")

    def end(self, exit_code: int | None = None) -> None:
        self._inspection = None
        if not self.has_ended:
            self.has_ended = True
            if self._has_started:
                self._wire.event("thread", reason="exited", threadId=THREAD)
            if exit_code is not None:
                self._wire.event("exited", exitCode=exit_code)
            self._wire.event("terminated")

    def _pace(self, state: State) -> None:
        if self._passed:
            if self._breakpoints.follows_the_run:
                self._breakpoints.passed(self._passed, state)
            self._passed = state
        if monotonic() < self._next_look:
            return
        self._serve_waiting()
        self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
        megabytes = peak_megabytes()
        if megabytes > MOST_MEGABYTES // 2:
            self._timeline.most_checkpoints = _FEWEST_CHECKPOINTS  # Each may hold a deep stack of its own.
        if megabytes > self._most_megabytes:
            self._most_megabytes = (
                megabytes + MOST_MEGABYTES // 20
            )  # A peak never falls, and one may go back.
            message = f"the program needs more than the debugger's limit of {MOST_MEGABYTES:,} MB of memory"
            self.fault = Fault(state.code.node, message, "", "limit")
        if self.fault or self.wants_pause or self.has_ended:
            raise _Interrupted(state)

    def _arrive(self, reason: str = "step") -> None:
        state = self._state
        if state.phase == FAILED:
            self.fault = fault_of(state)
        if state.phase == END:
            self._wire.event("output", category="stdout", output=show(state.values[0]) + "\n")
            self.end(0)
        elif self.fault and self._stops:
            self._stop("exception", description="Paused on a run-time error", text=self.fault.message)
        elif self.fault:
            self._fail(self.fault)
        elif reason != "pause" and (hit := self._breakpoints.hit(state, warns=True)):
            kind = "breakpoint" if any([point.path for point in hit]) else "function breakpoint"
            self._stop(kind, hitBreakpointIds=[point.id for point in hit])
        else:
            self._stop(reason)

    def _stop(self, reason: str, **more: object) -> None:
        self._inspection = Inspection(self.target, self._state)
        for _ in range(2 if self.repeats_next_stop else 1):
            self._wire.event("stopped", reason=reason, threadId=THREAD, allThreadsStopped=True, **more)
        self.repeats_next_stop = False

    def _fail(self, fault: Fault) -> None:
        text = self.target.described(Failed(fault, {}).diagnostic(self.target.program.starts))
        place = self.target.place(fault.node)
        where = {"source": self.target.source, "line": place["line"], "column": place["column"]}
        self._wire.event("output", category="stderr", output=text + "\n", **where)
        self.end(1)
