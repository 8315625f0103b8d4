"""What the server asks of a runner, and what it gets back. Both travel as JSON."""

import json
from typing import Any, NamedTuple

from lanthorn.diagnostic import Diagnostic, Related


class Job(NamedTuple):
    seconds: float
    megabytes: int
    # It gives way to all other work, so where possible `seconds` counts only its time on the processor.
    in_background: bool = False
    task: str = ""  # With none, it is to find the program's value. See `perform`.
    details: Any = None


class Outcome(NamedTuple):
    """A printed value, or an error in the program, or else the reason why the run was stopped."""

    value: str = ""
    error: Diagnostic | None = None
    stopped: str = ""
    found: str = ""  # What the job's task asked for.

    @classmethod
    def from_json(cls, data: bytes) -> "Outcome":
        return cls.from_fields(json.loads(data))

    @classmethod
    def from_fields(cls, fields: list[Any]) -> "Outcome":
        outcome = cls(*fields)
        if not outcome.error:
            return outcome
        error = Diagnostic(*outcome.error)
        return outcome._replace(error=error._replace(related=tuple(map(Related._make, error.related))))


def out_of_time(job: Job) -> Outcome:
    return Outcome(stopped=f"The program did not finish in {time_allowed(job)}.")


def time_allowed(job: Job) -> str:
    return f"{job.seconds:g} {'second' if job.seconds == 1 else 'seconds'}"


def out_of_memory(job: Job) -> Outcome:
    return Outcome(stopped=f"The program needs more than {job.megabytes:,} MB of memory.")


class Move(NamedTuple):
    """The details of the task `steps`."""

    strategy: str | None
    width: int | None
    skips_dull: bool
    step: int
    move: str | None = None
    offset: int = 0  # The cursor's.


class Window(NamedTuple):
    """What the task `steps` finds."""

    landing: int
    note: str  # Why the move landed short of its aim, if it did.
    last: int | None
    pages: list[Any]  # Each is a `Shown`, which JSON makes a list of.
    moves: list[tuple[int, str, int]]  # From which step, by which move, to which.
