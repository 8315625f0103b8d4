"""The task `steps`: one move in the view `evaluation`, with the steps around where it lands.

Starting a run takes a tenth of a second, so the server keeps these, and answers the next moves itself.
"""

from functools import lru_cache
from time import monotonic
from typing import Any

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import counted
from lanthorn.runtime.tracing.machine import next_reduction
from lanthorn.runtime.tracing.state import REDUCE, State
from lanthorn.views.evaluation.pages import shown_at
from lanthorn.views.evaluation.stepper import Stepper, depth_of_call, is_last, is_shown
from lanthorn_ls.evaluation.job import Move, Window

_AHEAD, _BEHIND = 48, 24
_STEPS_PER_SHOWN = 16  # How far to look for them, when dull ones are skipped.
_MOST_LINKS = 8_000  # In all the pages.
_MOVES_TO_FIND_THE_END = 100_000

# Of the job's time. A step that a search has found must be within reach when it is asked for by number.
_SHARE_FOR_SEARCH, _SHARE_FOR_NUMBER, _SHARE_FOR_NEIGHBOURS = 0.4, 0.75, 0.05


class _OutOfTime(Exception):
    def __init__(self, state: State) -> None:
        self.state = state


@lru_cache(maxsize=1)  # A browser's worker lives on, and so keeps the checkpoints.
def _stepper(text: str, strategy: str | None) -> Stepper:
    return Stepper(Program.of(text), strategy)


def window_for(text: str, details: list[Any], started: float, seconds: float) -> Window:
    asked = Move(*details)
    stepper = _stepper(text, asked.strategy)
    state, note = _landing(stepper, asked, started, seconds)
    deadline = monotonic() + seconds * _SHARE_FOR_NEIGHBOURS
    states = _around(stepper, state, asked.skips_dull, deadline)
    shown = [each for each in states if each.steps in (0, state.steps) or is_shown(each, asked.skips_dull)]
    pages, links = [], 0
    for each in _nearest_first(shown, state.steps):
        pages.append(shown_at(stepper, each, asked.width))
        links += len(pages[-1].page.links)
        if links > _MOST_LINKS:
            break
    moves = _moves(states, asked.skips_dull)
    return Window(state.steps, note, _last_number(stepper, states[-1], deadline), pages, moves)


def _landing(stepper: Stepper, asked: Move, started: float, seconds: float) -> tuple[State, str]:
    deadline = started + seconds * (_SHARE_FOR_SEARCH if asked.step < 0 else _SHARE_FOR_NUMBER)

    def pace(state: State) -> None:
        if monotonic() > deadline and not state.is_over:
            raise _OutOfTime(state)

    stepper.timeline.pace = pace
    try:
        state = start = stepper.at(asked.step)
        if asked.move in ("over", "cursor"):
            deadline = max(
                started + seconds * _SHARE_FOR_SEARCH, monotonic() + seconds * _SHARE_FOR_NEIGHBOURS
            )
        if asked.move:
            state = stepper.moved(start, asked.move, asked.skips_dull, asked.offset)
    except _OutOfTime as stop:
        state = stop.state if stop.state.phase == REDUCE else next_reduction(stop.state)
        return (
            state,
            f"The time allowed ran out after {counted(state.steps, 'step')}, and the program goes on.",
        )
    finally:
        stepper.timeline.pace = lambda state: None
    return (
        state,
        "The run ended without coming to the cursor." if asked.move == "cursor" and state.is_over else "",
    )


def _around(stepper: Stepper, state: State, skips_dull: bool, deadline: float) -> list[State]:
    """Steps that follow one another."""
    stretch = _STEPS_PER_SHOWN if skips_dull else 1
    states = []
    for each in stepper.onward(stepper.at(max(state.steps - _BEHIND * stretch, 0))):
        states.append(each)
        if each.steps >= state.steps + _AHEAD * stretch or (
            each.steps >= state.steps and monotonic() > deadline
        ):
            break
    return states


def _nearest_first(states: list[State], number: int) -> list[State]:
    here = [state.steps for state in states].index(number)
    near = range(max(here - _BEHIND, 0), min(here + _AHEAD + 1, len(states)))
    return [states[at] for at in sorted(near, key=lambda at: at - here if at > here else 2 * (here - at))]


def _moves(states: list[State], skips_dull: bool) -> list[tuple[int, str, int]]:
    """Each move that starts and lands among these steps."""
    moves = []
    waiting: list[tuple[int, str]] = []  # These land on the next step that is shown.
    calls: list[tuple[int, int]] = []  # Those not yet returned from, and their depths.
    previous = 0 if states[0].steps == 0 else None
    for state in states:
        number = state.steps
        while calls and (state.depth < calls[-1][1] or is_last(state)):
            waiting.append((calls.pop()[0], "over"))
        if previous is not None:
            moves.append((number, "previous", previous))
        if is_last(state):
            waiting += [(number, "next"), (number, "over")]
        if is_shown(state, skips_dull):
            moves += [(start, move, number) for start, move in waiting]
            waiting, previous = [], number
        waiting.append((number, "next"))
        if depth := depth_of_call(state):
            calls.append((number, depth))
        else:
            waiting.append((number, "over"))
    return moves


def _last_number(stepper: Stepper, state: State, deadline: float) -> int | None:
    until = state.time + _MOVES_TO_FIND_THE_END
    while not state.is_over and state.time < until and monotonic() < deadline:
        state = stepper.timeline.advance(state)
    return state.steps if state.is_over else None
