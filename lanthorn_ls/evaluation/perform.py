"""Does a job. The host calls this outside the server, once it has set the job's limits."""

import json
from time import monotonic

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.runtime.errors import runnable
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.observing import Seen, observe_expression, observe_names
from lanthorn.runtime.values import show, show_briefly
from lanthorn.syntax.limits import allow_deep_recursion
from lanthorn.syntax.tree import Binder
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory
from lanthorn_ls.evaluation.values import NameValues, label, selected

# The machine makes about four million moves a second, and three or so to a step.
_MOVES_WITH_THE_VALUE = 100_000
_MOVES_FOR_NAMES = 8_000_000
_SHARE_FOR_SEARCH = 0.5  # Of a job's time. The rest is for starting, and for the answer.
_SHARE_BEFORE_NAMES = 0.25


def perform(text: str, job: Job) -> Outcome:
    allow_deep_recursion()
    started = monotonic()
    try:
        if job.task == "live":
            return _live(Program.of(text), started + job.seconds * _SHARE_BEFORE_NAMES)
        deadline = started + job.seconds * _SHARE_FOR_SEARCH
        if job.task == "names":
            return Outcome(found=_names(Program.of(text), _MOVES_FOR_NAMES, deadline, {}))
        if job.task == "selection":
            return Outcome(found=_selection(Program.of(text), Span(*job.details), deadline))
        if job.task == "steps":
            from lanthorn_ls.evaluation.windows import window_for

            return Outcome(found=json.dumps(window_for(text, job.details, started, job.seconds)))
        return Outcome(show(evaluate(Program.of(text))))
    except LanthornError as error:
        return _failed(error)
    except MemoryError:
        pass  # Only after this block is the memory free again.
    return out_of_memory(job)


def _failed(error: LanthornError) -> Outcome:
    return Outcome(error=error.diagnostics[0]._replace(fix=None))


def _live(program: Program, deadline: float) -> Outcome:
    """The value, and with it those of the names, as far as they can be had in a moment."""
    outer: dict[Binder, int] = {}
    try:
        outcome = Outcome(show(evaluate(program, outer_values=outer)))
    except LanthornError as error:
        outcome = _failed(error)
    return outcome._replace(found=_names(program, _MOVES_WITH_THE_VALUE, deadline, outer))


def _names(program: Program, moves: int, deadline: float, outer: dict[Binder, int]) -> str:
    seen = {program.starts[binder]: Seen(1, [show_briefly(value)]) for binder, value in outer.items()}
    if monotonic() > deadline:
        return NameValues.encoded(seen, None)
    loaded = Loaded(program.root, runnable(program, program.root))
    observed, ending = observe_names(loaded, lambda state: state.time > moves or monotonic() > deadline)
    return NameValues.encoded(
        {program.starts[binder]: each for binder, each in observed.items()} | seen, ending
    )


def _selection(program: Program, span: Span, deadline: float) -> str:
    loaded = Loaded(program.root, runnable(program, program.root))
    site = selected(program, span)
    if not isinstance(site.node, Binder):
        return label(*observe_expression(loaded, site.node, lambda state: monotonic() > deadline))
    seen, ending = observe_names(loaded, lambda state: monotonic() > deadline)
    return label(seen.get(site.node, Seen(0, [])), ending, site)
