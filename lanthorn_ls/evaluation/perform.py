"""Does a job. The host calls this outside the server, once it has set the job's limits."""

import json
from time import monotonic

from lanthorn.analysis.program import Program
from lanthorn.cpython import allow_deep_recursion
from lanthorn.diagnostic import LanthornError, Span
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.values import show
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory
from lanthorn_ls.evaluation.observations import failed, live_run, names_seen, selection_label
from lanthorn_ls.evaluation.values import NameValues
from lanthorn_ls.evaluation.windows import window_for

_MOVES_FOR_NAMES = 8_000_000  # About two seconds of the tracing machine.
_SHARE_FOR_SEARCH = 0.5  # Of a job's time. The rest is for starting, and for the answer.
_SHARE_BEFORE_NAMES = 0.25


def perform(text: str, job: Job) -> Outcome:
    allow_deep_recursion()
    started = monotonic()
    try:
        if job.task == "quick":
            found = names_seen(Program.of(text), 100_000, started + 1, {})
            if (ending := NameValues(found).ending) and ending.is_over:
                return live_run(Program.of(text), started + 1)
            return Outcome(stopped="It needs a longer run.", found=found)
        if job.task == "live":
            return live_run(Program.of(text), started + job.seconds * _SHARE_BEFORE_NAMES)
        deadline = started + job.seconds * _SHARE_FOR_SEARCH
        if job.task == "names":
            return Outcome(found=names_seen(Program.of(text), _MOVES_FOR_NAMES, deadline, {}))
        if job.task == "selection":
            return Outcome(found=selection_label(Program.of(text), Span(*job.details), deadline))
        if job.task == "steps":
            return Outcome(found=json.dumps(window_for(text, job.details, started, job.seconds)))
        return Outcome(show(evaluate(Program.of(text))))
    except LanthornError as error:
        return failed(error)
    except MemoryError:
        pass  # Only after this block is the memory free again.
    return out_of_memory(job)
