"""What the server asks of a child, and what it gets back. Both travel as JSON."""

import json
from typing import NamedTuple

from lanthorn.diagnostic import Diagnostic, Related


class Job(NamedTuple):
    seconds: float
    megabytes: int
    # It gives way to all other work, so where possible `seconds` counts only its time on the processor.
    in_background: bool = False


class Outcome(NamedTuple):
    """A printed value, or an error in the program, or else the reason why the run was stopped."""

    value: str = ""
    error: Diagnostic | None = None
    stopped: str = ""

    @classmethod
    def from_json(cls, data: bytes) -> "Outcome":
        value, fields, stopped = json.loads(data)
        error = Diagnostic(*fields) if fields else None
        return cls(value, error and error._replace(related=tuple(map(Related._make, error.related))), stopped)


def out_of_time(job: Job) -> Outcome:
    unit = "second" if job.seconds == 1 else "seconds"
    return Outcome(stopped=f"The program did not finish in {job.seconds:g} {unit}.")


def out_of_memory(job: Job) -> Outcome:
    return Outcome(stopped=f"The program needs more than {job.megabytes:,} MB of memory.")
