"""Runs with a limit on their steps. The compiled code counts none, so these use the tracing machine."""

from collections.abc import Container

from lanthorn.analysis.program import Program
from lanthorn.cpython import allow_deep_recursion, collector_paused
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime import errors
from lanthorn.runtime.tracing.code import Code, Loaded
from lanthorn.runtime.tracing.machine import EVERYTHING, SLICE, Tally, failure_of, run
from lanthorn.runtime.tracing.state import ENTER, FAILED, REDUCE, State
from lanthorn.runtime.values import FUNCTION, Value

MANY_STEPS = 5_000_000  # They take a few seconds.


def evaluate_limited(program: Program, max_steps: int, hint: str = errors.MORE_STEPS) -> Value:
    """Like `evaluate`, but a run of more steps than this, as `trace` counts them, is a `limit` error."""
    allow_deep_recursion()
    loaded = Loaded.of(program)
    try:
        with collector_paused():
            value = run_within(State.first(loaded), max_steps, hint).values[0]
    except errors.Failed as failed:
        raise LanthornError(failed.diagnostic(program.starts)) from None
    return value if isinstance(value, int) else FUNCTION


def run_within(
    state: State,
    max_steps: int,
    hint: str = errors.MORE_STEPS,
    until: Container[Code] = (),
    tally: Tally | None = None,
) -> State:
    """To the end, or until it is about to enter one of some codes. Raises Failed."""
    while not state.is_over and not (state.phase == ENTER and state.code in until):
        if state.steps < max_steps:
            # A move makes one step at most.
            state = run(state, min(SLICE, max_steps - state.steps), entering=until, tally=tally)
        elif state.phase == REDUCE:
            raise errors.Failed(errors.too_many_steps(state.code.node, max_steps, hint), {})
        else:
            state = run(state, entering=until, reducing=EVERYTHING, tally=tally)
    if state.phase == FAILED:
        raise failure_of(state)
    return state
