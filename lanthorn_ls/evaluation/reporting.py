"""An outcome as the editor shows it."""

from typing import Protocol

from lanthorn.diagnostic import shortened
from lanthorn.runtime.values import abridged
from lanthorn_ls.evaluation.job import Job, Outcome, out_of_memory, out_of_time, time_allowed
from lanthorn_ls.positions import Positions


class _Document(Protocol):
    positions: Positions


def short_label(outcome: Outcome, job: Job) -> str:
    if outcome.value:
        return abridged(outcome.value)
    if outcome.error:
        return f"error: {shortened(outcome.error.message)}"
    if outcome == out_of_time(job):
        return f"no value in {time_allowed(job)}"
    return f"no value in {job.megabytes:,} MB of memory" if outcome == out_of_memory(job) else "no value"


def without_links(message: str) -> str:
    """VS Code makes a link of `[text](target)` in a notification, even one that runs a command."""
    return message.replace("](", "] (")


def failure_text(document: _Document, outcome: Outcome) -> str:
    if not outcome.error:
        return outcome.stopped
    line, column = document.positions.lines.locate(outcome.error.start)
    return f"Line {line}, column {column}: {outcome.error.message}"
