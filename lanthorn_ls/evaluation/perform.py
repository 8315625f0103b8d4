"""Does a job. The host calls this outside the server, once it has set the job's limits."""

import json
from time import monotonic
from typing import assert_never

from lanthorn.analysis.program import Program
from lanthorn.cpython import allow_deep_recursion, collector_paused
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.tracing.costs import MOST_STEPS_COMPARED, cost_label, steps_of
from lanthorn.runtime.values import show
from lanthorn.transform.desugar.strategies import desugar_program
from lanthorn_ls.evaluation.job import Job, Outcome, Source, out_of_memory
from lanthorn_ls.evaluation.observations import (
    failed,
    live_run,
    names_seen,
    quick_run,
    selection_label,
)
from lanthorn_ls.evaluation.windows import window_for

_MOVES_FOR_NAMES = 8_000_000  # About two seconds of the tracing machine.
_SHARE_FOR_SEARCH = 0.5  # Of a job's time. The rest is for starting, and for the answer.
_SHARE_BEFORE_NAMES = 0.25
_MOST_STEPS_OF_A_REWRITE = 500_000


def perform(text: str, job: Job) -> Outcome:
    allow_deep_recursion()
    try:
        return _outcome(text, job)
    except LanthornError as error:
        return failed(error)
    except MemoryError:
        pass  # Only after this block is the memory free again.
    return out_of_memory(job)


def _outcome(text: str, job: Job) -> Outcome:
    started = monotonic()
    deadline = started + job.seconds * _SHARE_FOR_SEARCH
    match job.task:
        case "value":
            return Outcome(show(evaluate(Program.of(text))))
        case "quick":
            return _quick(text, strategy=job.details)[1]
        case "live":
            return live_run(Program.of(text), started + job.seconds * _SHARE_BEFORE_NAMES)
        case "names":
            return Outcome(found=names_seen(Program.of(text), _MOVES_FOR_NAMES, deadline, {}))
        case "selection":
            return Outcome(found=selection_label(Program.of(text), Span(*job.details), deadline))
        case "step value":
            return _step_value(text, job.details and Source(*job.details))
        case "steps":
            return Outcome(found=json.dumps(window_for(text, job.details, started, job.seconds)))
        case _:
            assert_never(job.task)


def _quick(text: str, strategy: str | None = None) -> tuple[Program, Outcome]:
    """It stops itself before it has made much garbage, so the collector can wait."""
    with collector_paused():
        program = Program.of(text)
        return program, quick_run(program, desugar_program(program, strategy) if strategy else None)


def _step_value(text: str, source: Source | None) -> Outcome:
    """A function stays `<<function>>`, since each step would spell it differently."""
    step, outcome = _quick(text)
    if outcome.error:
        return outcome
    value = outcome.printed or show(evaluate(step))
    return Outcome(value, found=_cost(step, int(outcome.found or 0), source) if source else "")


def _cost(rewrite: Program, steps: int, source: Source) -> str:
    """Such as `1.5× the steps`. It is empty if either runs too long to be counted in a moment."""
    source_steps = source.steps or steps_of(Program.of(source.text), MOST_STEPS_COMPARED)
    counted = source_steps and (steps or steps_of(rewrite, _MOST_STEPS_OF_A_REWRITE))
    return cost_label(counted, source_steps) if counted and source_steps else ""
