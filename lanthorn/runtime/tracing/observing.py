"""The values that names and expressions take in a run: the first few, and how many there were."""

from collections.abc import Callable, Container
from typing import NamedTuple

from lanthorn.runtime.tracing.code import BIND, PROBE, Code, Loaded, Variable
from lanthorn.runtime.tracing.machine import Tally, fault_of, run
from lanthorn.runtime.tracing.state import ENTER, FAILED, REDUCE, State, release
from lanthorn.runtime.tracing.terms import brief
from lanthorn.syntax.tree import Call, Node

FEW = 5

# Whether a run that has come to a state should go no further.
IsSpent = Callable[[State], bool]


class Seen(NamedTuple):
    times: (
        int  # How often its evaluation began. For a name that is bound to a `fun`, how often that is called.
    )
    values: list[str]


class Ending(NamedTuple):
    is_over: bool
    steps: int
    error: str = ""


def observe_names(loaded: Loaded, is_spent: IsSpent) -> tuple[dict[Node, Seen], Ending]:
    """By binder, for those that the run came to."""
    # Names have their values once the code after them is entered: a function's body, or the rest of a `let`.
    waiting: dict[Code, list[Variable]] = {routine.body: list(routine.params) for routine in loaded.routines}
    counters = {param: routine.body for routine in loaded.routines for param in routine.params}
    for code in loaded.codes:
        if code.kind == BIND:
            waiting[code.then] = list(code.variables)
            bodies = [function.body for function in code.functions]
            counters.update(zip(code.variables, bodies or [code], strict=False))
    waiting = {code: variables for code, variables in waiting.items() if variables}
    values: dict[Variable, list[str]] = {variable: [] for variable in counters}

    def note(state: State) -> State:
        if state.phase == ENTER and (variables := waiting.get(state.code)):
            for variable in variables:
                values[variable].append(brief(state.scope[variable.slot]))
            if len(values[variables[0]]) == FEW:
                del waiting[state.code]
        return state

    entries, ending = _watch(loaded, waiting, (), note, is_spent)
    seen = {
        variable.binder: Seen(entries[code.index], values[variable]) for variable, code in counters.items()
    }
    return {binder: each for binder, each in seen.items() if each.times or each.values}, ending


def observe_expression(loaded: Loaded, node: Node, is_spent: IsSpent) -> tuple[Seen, Ending]:
    """For any expression but a `fun` that a `let` binds. The values are in the order in which they began."""
    calls = [code for code in loaded.codes if isinstance(code.node, Call) and code.node.callee is node]
    watched = calls[0] if calls else loaded.code_of[node]
    waiting = {watched}
    probes: dict[Code, str] = {}

    def note(state: State) -> State:
        if state.phase == ENTER and state.code in waiting:
            probe = Code(PROBE, node, watched.routine, None, watched.index)
            probes[probe] = brief(state.callee()) if calls else ""
            if len(probes) == FEW:
                waiting.clear()
            if not calls:
                return state._replace(frames=(probe, state.scope, (), state.frames))
        elif state.phase == REDUCE and state.code in probes:
            probes[state.code] = brief(state.values[0])
        return state

    entries, ending = _watch(loaded, waiting, probes, note, is_spent)
    return Seen(entries[watched.index], [value for value in probes.values() if value]), ending


def _watch(
    loaded: Loaded,
    entering: Container[Code],
    reducing: Container[Code],
    note: Callable[[State], State],
    is_spent: IsSpent,
) -> tuple[list[int], Ending]:
    tally = Tally(loaded)
    now = [State.first(loaded)]
    while not now[0].is_over and not is_spent(now[0]):
        now[0] = run(note(now[0]), entering=entering, reducing=reducing, tally=tally)
    ending = _ending(now[0])
    release(now)
    return tally.entries, ending


def _ending(state: State) -> Ending:
    if state.phase != FAILED:
        return Ending(state.is_over, state.steps)
    # The machine's own limits are not the program's, which may well go on.
    fault = fault_of(state)
    return Ending(False, state.steps) if fault.code == "limit" else Ending(True, state.steps, fault.message)
