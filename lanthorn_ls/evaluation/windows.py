"""The task `steps`: one move in the view `evaluation` or `closures`, and the steps around where it lands.

A run must replay every step up to that one, so the server keeps these, and answers the next moves itself.
"""

from time import monotonic
from typing import Any, NamedTuple

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing.machine import next_reduction
from lanthorn.runtime.tracing.state import REDUCE, State
from lanthorn.views.evaluation.closure_pages import closures_at
from lanthorn.views.evaluation.pages import shown_at
from lanthorn.views.evaluation.stepper import Stepper, depth_of_call, is_last, is_shown

_PAGE_MAKERS = {"evaluation": shown_at, "closures": closures_at}

_AHEAD, _BEHIND = 48, 24
_STEPS_PER_SHOWN = 16  # How far to look for them, when dull ones are skipped.
_MOST_LINKS = 8_000  # In all the pages.
_MOVES_TO_FIND_THE_END = 100_000
_MOVES_WORTH_KEEPING = 200_000  # An earlier step is quickly made again, so it comes without its neighbours.

# Of the job's time. A step that a search has found must be within reach when it is asked for by number.
_SHARE_FOR_SEARCH, _SHARE_FOR_LONG_SEARCH, _SHARE_FOR_NUMBER = 0.1, 0.4, 0.75
_SHARE_FOR_NEIGHBOURS = 0.02


class Move(NamedTuple):
    """The details of the task."""

    view: str
    strategy: str | None
    width: int | None
    skips_dull: bool
    step: int = 0
    move: str | None = None
    offset: int = 0  # The cursor's.
    wants_neighbours: bool = False
    is_patient: bool = False  # Whether a search has run out of time before.


class Window(NamedTuple):
    """What the task finds."""

    landing: int
    is_out_of_time: bool
    last: int | None
    pages: list[Any]  # Each is a `Shown`, which JSON makes a list of.
    moves: list[tuple[int, str, int]]  # From which step, by which move, to which.


class _OutOfTime(Exception):
    def __init__(self, state: State) -> None:
        self.state = state


def window_for(text: str, details: list[Any], started: float, seconds: float) -> Window:
    asked = Move(*details)
    stepper, page_at = Stepper(Program.of(text), asked.strategy), _PAGE_MAKERS[asked.view]
    state, is_out_of_time = _landing(stepper, asked, started, seconds)
    deadline = monotonic() + seconds * _SHARE_FOR_NEIGHBOURS
    states = [state]
    if asked.wants_neighbours or state.time > _MOVES_WORTH_KEEPING:
        states = _around(stepper, state, asked.skips_dull, deadline)
    last = _last_number(stepper, states[-1], deadline)
    shown = [each for each in states if each.steps in (0, state.steps) or is_shown(each, asked.skips_dull)]
    pages, links = [], 0
    for each in _nearest_first(shown, state.steps):
        pages.append(page_at(stepper, each, asked.width))
        links += len(pages[-1].page.links)
        if links > _MOST_LINKS or monotonic() > deadline:
            break
    return Window(state.steps, is_out_of_time, last, pages, _moves(states, asked.skips_dull))


def _landing(stepper: Stepper, asked: Move, started: float, seconds: float) -> tuple[State, bool]:
    """And whether that is short of the aim, as time ran out."""
    search = seconds * (_SHARE_FOR_LONG_SEARCH if asked.is_patient else _SHARE_FOR_SEARCH)
    deadline = latest = started + seconds * _SHARE_FOR_NUMBER
    if asked.step < 0:
        deadline = min(monotonic() + search, latest)

    def pace(state: State) -> None:
        if monotonic() > deadline and not state.is_over:
            raise _OutOfTime(state)

    stepper.timeline.pace = pace
    try:
        state = stepper.at(asked.step)
        if asked.move:
            deadline = latest if asked.move == "previous" else min(monotonic() + search, latest)
            state = stepper.moved(state, asked.move, asked.skips_dull, asked.offset)
    except _OutOfTime as stop:
        return stop.state if stop.state.phase == REDUCE else next_reduction(stop.state), True
    finally:
        stepper.timeline.pace = lambda state: None
    return state, False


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
