"""What a run reports: the value, the values of names or of a selection, and what a rewrite costs."""

from time import monotonic

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.machine import Tally, failure_of, fault_of, run
from lanthorn.runtime.tracing.observing import Ending, Seen, observe_expression, observe_names
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import END, FAILED, State, release
from lanthorn.runtime.values import FUNCTION, show, show_briefly
from lanthorn.syntax.tree import Binder, Expr
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.evaluation.values import NameValues, label, selected

# The machine makes about four million moves a second, and three or so to a step.
_MOVES_WITH_THE_VALUE = 100_000
_MOVES_TO_READ_A_FUNCTION = 2_000_000
_MOST_QUICK_BITS = 20_000


def failed(error: LanthornError) -> Outcome:
    return Outcome(error=error.diagnostics[0]._replace(fix=None))


def quick_run(program: Program, rewrite: Expr | None = None) -> Outcome:
    """The value or the error, if the program is short. It stops itself, without looking at the clock.

    With a value, it has found the number of steps.
    """
    loaded = Loaded.of(program, rewrite)
    state, tally = State.first(loaded), Tally(loaded)
    while not state.is_over and not _is_past_quick(state, tally):
        state = run(state, tally=tally)
    outcome, last = _outcome(program, state), [state]
    if outcome.value:
        outcome = outcome._replace(found=str(state.steps))
    del state
    release(last)
    return outcome


def _is_past_quick(state: State, tally: Tally) -> bool:
    return state.time > _MOVES_WITH_THE_VALUE or tally.widest > _MOST_QUICK_BITS


def live_run(program: Program, deadline: float) -> Outcome:
    """The value, and with it those of the names, as far as they can be had in a moment."""
    outer: dict[Binder, int] = {}
    try:
        outcome = Outcome(show(evaluate(program, outer_values=outer)))
    except LanthornError as error:
        outcome = failed(error)
    # Only the machine's closures can be read.
    moves = _MOVES_TO_READ_A_FUNCTION if outcome.value == show(FUNCTION) else _MOVES_WITH_THE_VALUE
    watched = _watched(program, moves, deadline, outer)
    return watched if watched.value else outcome._replace(found=watched.found)


def names_seen(program: Program, moves: int, deadline: float, outer: dict[Binder, int]) -> str:
    return _watched(program, moves, deadline, outer).found


def _watched(program: Program, moves: int, deadline: float, outer: dict[Binder, int]) -> Outcome:
    known = {program.starts[binder]: Seen(1, [show_briefly(value)]) for binder, value in outer.items()}
    if monotonic() > deadline:
        return Outcome(found=NameValues.encoded(known, None))
    loaded = Loaded.of(program)
    observed, *last = observe_names(loaded, lambda state: state.time > moves or monotonic() > deadline)
    outcome = _outcome(program, last[0])
    seen = {program.starts[binder]: each for binder, each in observed.items()} | known
    return outcome._replace(found=NameValues.encoded(seen, _ending(last)))


def _outcome(program: Program, state: State) -> Outcome:
    if state.phase == END:
        value = state.values[0]
        return Outcome(show(value) if isinstance(value, int) else ValuePrinter().text(value))
    if _has_failed(state):
        return Outcome(error=failure_of(state).diagnostic(program.starts))
    return Outcome(stopped="The program goes on.")


def _has_failed(state: State) -> bool:
    """The machine's own limits are not the program's, which may well go on."""
    return state.phase == FAILED and fault_of(state).code != "limit"


def _ending(last: list[State]) -> Ending:
    """Takes the state from the list, and frees it."""
    error = fault_of(last[0]).message if _has_failed(last[0]) else ""
    ending = Ending(last[0].phase == END or bool(error), last[0].steps, error)
    release(last)
    return ending


def selection_label(program: Program, span: Span, deadline: float) -> str:
    loaded = Loaded.of(program)
    site = selected(program, span)
    if not isinstance(site.node, Binder):
        seen, *last = observe_expression(loaded, site.node, lambda state: monotonic() > deadline)
        return label(seen, _ending(last))
    observed, *last = observe_names(loaded, lambda state: monotonic() > deadline)
    return label(observed.get(site.node, Seen(0, [])), _ending(last), site)
