"""What names, expressions and calls give in a run: the first few of each, and how many there were."""

from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from lanthorn.runtime.tracing.code import BIND, PROBE, Code, Loaded, Routine
from lanthorn.runtime.tracing.machine import Tally, run
from lanthorn.runtime.tracing.printer import CUT, DEFAULT_LENGTH, Place, ValuePrinter
from lanthorn.runtime.tracing.state import ENTER, REDUCE, State
from lanthorn.syntax.tree import Call, Node

FEW = 5
MOST_CALLS = 16  # Enough to see a recursion on a short list through.
_MOST_CALLS_LOOKED_AT = 200

# Whether a run that has come to a state should go no further.
IsSpent = Callable[[State], bool]


class Seen(NamedTuple):
    times: int  # How often its evaluation began. For a name bound to a `fun`, how often that is called.
    values: list[str]
    # The first distinct ones, each with its result, or "" if it has none.
    calls: Sequence[Sequence[str]] = ()
    has_more_calls: bool = False


class Ending(NamedTuple):
    is_over: bool
    steps: int
    error: str = ""


class _Calls:
    """Those of one function, in the order in which they began."""

    def __init__(self) -> None:
        self.results: dict[tuple[str, int], list[str]] = {}
        self.looked_at = 0


class _NameWatch:
    def __init__(self, loaded: Loaded) -> None:
        self._printer = ValuePrinter()
        self._values: dict[Node, list[str]] = {}
        self._calls = {routine: _Calls() for routine in loaded.routines if routine.variable}
        self._functions = {routine.body: routine for routine in loaded.routines}
        # A name has its value once the code after it is entered: a function's body, or the rest of a `let`.
        self._lets = {code.then: code for code in loaded.codes if code.kind == BIND and code.variables}
        self.entering = {*self._functions, *self._lets}
        self.probes: dict[Code, list[str]] = {}  # Each waits for the result of a call.

    def note(self, state: State) -> State:
        code = state.code
        if state.phase == REDUCE and code in self.probes:
            self.probes.pop(code)[1] = self._printer.text(state.values[0])
        elif state.phase == ENTER and code in self.entering:
            if code in self._lets:
                self._note_binding(self._lets[code], state)
            else:
                return self._note_call(self._functions[code], state)
        return state

    def _note_binding(self, let: Code, state: State) -> None:
        printer = ValuePrinter(place=Place(let, state.scope))
        for variable in let.variables:
            values = self._values.setdefault(variable.binder, [])
            values.append(variable.name if let.functions else printer.text(state.scope[variable.slot]))
        if let.functions or len(values) == FEW:
            self.entering.remove(state.code)

    def _note_call(self, routine: Routine, state: State) -> State:
        arguments, wants_values = state.scope[1 : 1 + len(routine.params)], False
        for param, argument in zip(routine.params, arguments, strict=True):
            values = self._values.setdefault(param.binder, [])
            if len(values) < FEW:
                values.append(self._printer.text(argument))
            wants_values = len(values) < FEW
        calls = self._calls.get(routine)
        if not calls or not routine.variable:
            if not wants_values:
                self.entering.remove(state.code)
            return state
        text = self._printer.call(routine.variable.name, arguments)
        # One text may stand for calls with different results: if it is cut, or the function is an inner one.
        key = text, calls.looked_at if routine.level > 1 or CUT in text else 0
        if key not in calls.results:
            if len(calls.results) == MOST_CALLS:
                self.entering.remove(state.code)
                return state
            probe = Code(PROBE, routine.node, routine, None, state.code.index)
            self.probes[probe] = calls.results[key] = [text, ""]
            state = state._replace(frames=(probe, state.scope, (), state.frames))
        calls.looked_at += 1
        if calls.looked_at == _MOST_CALLS_LOOKED_AT:
            self.entering.remove(state.code)
        return state

    def seen(self, entries: Sequence[int]) -> dict[Node, Seen]:
        found: dict[Node, Seen] = {}
        for let in self._lets.values():
            if not let.functions:
                binder = let.variables[0].binder
                found[binder] = Seen(entries[let.index], self._values.get(binder, []))
        for body, routine in self._functions.items():
            times = entries[body.index]
            for param in routine.params:
                found[param.binder] = Seen(times, self._values.get(param.binder, []))
            if variable := routine.variable:
                calls = self._calls[routine]
                distinct = list(dict.fromkeys(map(tuple, calls.results.values())))
                values = self._values.get(variable.binder, [])
                found[variable.binder] = Seen(times, values, distinct, times > calls.looked_at)
        return {binder: seen for binder, seen in found.items() if seen.times or seen.values}


def observe_names(loaded: Loaded, is_spent: IsSpent) -> tuple[dict[Node, Seen], State]:
    """By binder, for those that the run came to; and the state in which it was left."""
    watch = _NameWatch(loaded)
    entries, state = _watch(loaded, watch.entering, watch.probes, watch.note, is_spent)
    return watch.seen(entries), state


def observe_expression(
    loaded: Loaded, node: Node, is_spent: IsSpent, length: int = DEFAULT_LENGTH
) -> tuple[Seen, State]:
    """For any expression but a `fun` that a `let` binds. The values are in the order in which they began."""
    calls = [code for code in loaded.codes if isinstance(code.node, Call) and code.node.callee is node]
    watched = calls[0] if calls else loaded.code_of[node]
    waiting = {watched}
    probes: dict[Code, str] = {}

    def note(state: State) -> State:
        printer = ValuePrinter(length, Place(watched, state.scope))
        if state.phase == ENTER and state.code in waiting:
            probe = Code(PROBE, node, watched.routine, None, watched.index)
            probes[probe] = printer.text(state.callee()) if calls else ""
            if len(probes) == FEW:
                waiting.clear()
            if not calls:
                return state._replace(frames=(probe, state.scope, (), state.frames))
        elif state.phase == REDUCE and state.code in probes:
            probes[state.code] = printer.text(state.values[0])
        return state

    entries, state = _watch(loaded, waiting, probes, note, is_spent)
    return Seen(entries[watched.index], [value for value in probes.values() if value]), state


def _watch(
    loaded: Loaded,
    entering: Container[Code],
    reducing: Container[Code],
    note: Callable[[State], State],
    is_spent: IsSpent,
) -> tuple[list[int], State]:
    tally, state = Tally(loaded), State.first(loaded)
    while not state.is_over and not is_spent(state):
        state = run(note(state), entering=entering, reducing=reducing, tally=tally)
    return tally.entries, state
