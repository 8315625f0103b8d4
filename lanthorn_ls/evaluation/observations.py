"""What a run reports: the value, and the values of names or of a selection."""

from time import monotonic

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.runtime.errors import runnable
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.observing import Seen, observe_expression, observe_names
from lanthorn.runtime.values import show, show_briefly
from lanthorn.syntax.tree import Binder
from lanthorn_ls.evaluation.job import Outcome
from lanthorn_ls.evaluation.values import NameValues, label, selected

# The machine makes about four million moves a second, and three or so to a step.
_MOVES_WITH_THE_VALUE = 100_000


def failed(error: LanthornError) -> Outcome:
    return Outcome(error=error.diagnostics[0]._replace(fix=None))


def live_run(program: Program, deadline: float) -> Outcome:
    """The value, and with it those of the names, as far as they can be had in a moment."""
    outer: dict[Binder, int] = {}
    try:
        outcome = Outcome(show(evaluate(program, outer_values=outer)))
    except LanthornError as error:
        outcome = failed(error)
    return outcome._replace(found=names_seen(program, _MOVES_WITH_THE_VALUE, deadline, outer))


def names_seen(program: Program, moves: int, deadline: float, outer: dict[Binder, int]) -> str:
    seen = {program.starts[binder]: Seen(1, [show_briefly(value)]) for binder, value in outer.items()}
    if monotonic() > deadline:
        return NameValues.encoded(seen, None)
    loaded = Loaded(program.root, runnable(program, program.root))
    observed, ending = observe_names(loaded, lambda state: state.time > moves or monotonic() > deadline)
    return NameValues.encoded(
        {program.starts[binder]: each for binder, each in observed.items()} | seen, ending
    )


def selection_label(program: Program, span: Span, deadline: float) -> str:
    loaded = Loaded(program.root, runnable(program, program.root))
    site = selected(program, span)
    if not isinstance(site.node, Binder):
        return label(*observe_expression(loaded, site.node, lambda state: monotonic() > deadline))
    seen, ending = observe_names(loaded, lambda state: monotonic() > deadline)
    return label(seen.get(site.node, Seen(0, [])), ending, site)
