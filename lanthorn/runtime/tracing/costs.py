"""What a run costs, for comparing a program with its rewrites."""

from typing import NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.tracing.code import BIND, FUN, Loaded
from lanthorn.runtime.tracing.limited import run_within
from lanthorn.runtime.tracing.machine import Tally
from lanthorn.runtime.tracing.state import State

MOST_STEPS_COMPARED = 100_000  # Of a source. Counting them takes a tenth of a second.


class Cost(NamedTuple):
    steps: int
    calls: int  # Of closures. A built-in's work is a step but not a call.
    closures: int
    depth: int  # The most calls that are unfinished at once. A tail call takes its caller's place.


def cost_of(loaded: Loaded, max_steps: int) -> Cost:
    """Raises Failed."""
    tally = Tally(loaded)
    steps, entries = run_within(State.first(loaded), max_steps, tally=tally).steps, tally.entries
    calls = sum([entries[routine.body.index] for routine in loaded.routines])
    makers = [code for code in loaded.codes if code.kind in (FUN, BIND)]
    return Cost(
        steps, calls, sum([entries[code.index] * len(code.functions) for code in makers]), tally.deepest
    )


def ratio(steps: int, source_steps: int) -> str:
    """Such as `1.5×`. With no steps in the source, there are none in a rewrite."""
    times = steps / source_steps if source_steps else 1
    return f"{times:,.2f}×" if 0.95 <= times < 1.05 and times != 1 else f"{times:,.1f}×"


def cost_label(steps: int, source_steps: int) -> str:
    return f"{ratio(steps, source_steps)} the steps"


def compared_with_source(steps: int, source: Program) -> str:
    """For a rewrite that took so many steps: `1.5× the source's steps`. It is empty for a long source."""
    source_steps = steps_of(source, MOST_STEPS_COMPARED)
    return "" if source_steps is None else f"{ratio(steps, source_steps)} the source's steps"


def steps_of(program: Program, most: int) -> int | None:
    """None if it fails, or takes more."""
    try:
        return run_within(State.first(Loaded.of(program)), most).steps
    except Failed:
        return None
