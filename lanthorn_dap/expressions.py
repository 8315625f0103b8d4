"""Expressions that the user gives: watches, the console's, and breakpoints' conditions."""

from time import monotonic

from lanthorn.analysis.scopes import Resolution
from lanthorn.runtime.tracing.code import Code, Loaded, in_scope
from lanthorn.runtime.tracing.machine import fault_of, run
from lanthorn.runtime.tracing.state import ENTER, FAILED, Scope, State, Value, look_up
from lanthorn.syntax.parser import parse
from lanthorn_dap.arguments import Refused

MOST_SECONDS = 3


class Expression:
    """Its names are those in scope at a code. Raises Refused if it is wrong, or when it fails."""

    def __init__(self, text: str, within: Code) -> None:
        parsed = parse(text)
        if parsed.errors:
            raise Refused(parsed.errors[0].message)
        visible = in_scope(within.visible)
        resolution = Resolution(parsed.root, [variable.binder for variable in visible])
        if resolution.unbound:
            raise Refused(f"Not in scope: {resolution.unbound[0].name}")
        self._within = within
        self._main = Loaded(parsed.root, resolution, within).main
        self._used = [variable for variable in visible if resolution.uses.get(variable.binder)]

    def value(self, scope: Scope, now: State) -> Value:
        for variable in self._used:
            if look_up(variable, self._within.routine, scope) is None:
                raise Refused(f"`{variable.name}` is a function that this closure did not capture.")
        own = [scope, *self._main.blanks]
        state = run(State(0, 0, ENTER, self._main.body, own, (), None, 0, None, now.numbers, now.top))
        deadline = monotonic() + MOST_SECONDS
        while not state.is_over:
            if monotonic() > deadline:
                raise Refused(f"It gave no value in {MOST_SECONDS} seconds.")
            state = run(state)
        if state.phase == FAILED:
            raise Refused(fault_of(state).message)
        return state.values[0]
