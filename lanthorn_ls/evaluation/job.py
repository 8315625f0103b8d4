"""What the server asks of a runner, and what it gets back. Both travel as JSON."""

import json
import re
from typing import Any, Literal, NamedTuple

from lanthorn.diagnostic import Diagnostic, Related
from lanthorn.runtime.values import FUNCTION, show

_LITERAL = re.compile(r"-?[0-9]+|true|false")

Task = Literal["value", "quick", "live", "names", "selection", "step value", "steps"]  # See perform.py.


class Job(NamedTuple):
    seconds: float
    megabytes: int
    # It gives way to all other work, so where possible `seconds` counts only its time on the processor.
    in_background: bool = False
    task: Task = "value"
    details: Any = None


class Source(NamedTuple):
    """The details of the task `step value`, if it is to compare a rewrite's cost with its source's."""

    text: str
    steps: int  # 0 if they have not been counted.


class Outcome(NamedTuple):
    """A printed value, or an error in the program, or else the reason why the run was stopped."""

    value: str = ""
    error: Diagnostic | None = None
    stopped: str = ""
    found: str = ""  # What the job's task asked for.

    @property
    def printed(self) -> str:
        """The value as `lanthorn eval` prints it, where a function is not spelled out."""
        return self.value if _LITERAL.fullmatch(self.value) else self.value and show(FUNCTION)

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
