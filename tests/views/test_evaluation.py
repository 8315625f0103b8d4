"""Stepping through a run, in the view and in the debugger, on generated programs."""

import json
import random
from itertools import islice

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing import timeline
from lanthorn.runtime.tracing.state import Closure
from lanthorn.transform.desugar.strategies import STRATEGIES
from lanthorn.views.evaluation.pages import shown_at
from lanthorn.views.evaluation.stepper import Stepper
from lanthorn_ls.evaluation.job import Job
from lanthorn_ls.evaluation.perform import perform
from lanthorn_ls.evaluation.windows import Move, Window
from tests.nesting import SHAPES
from tests.oracle import LOOPS, outcome
from tests.programs import program
from tests.runtime.test_evaluate import compiled

WAYS = [None, *STRATEGIES]


def finishing(count):
    for seed in range(count):
        text = program(seed, 40, hazards=seed % 3 == 0)
        if outcome(text, 300) != LOOPS:
            yield seed, text, WAYS[seed // 3 % len(WAYS)]


def test_the_last_step_is_the_outcome_of_eval():
    rules = set()
    for _, text, strategy in finishing(72):
        source = Program.of(text)
        stepper = Stepper(source, strategy)
        last, expected = shown_at(stepper, stepper.at(-1), 60), compiled(source)
        rules.add(last.rule)
        if last.rule == "value":
            assert last.page.text == f"{expected}\n", text
        else:
            assert (last.rule, last.replaced) == ("error", [expected[:2]]), text
            assert last.explanation.startswith(expected[2])
        assert last.count == last.number
    assert rules == {"value", "error"}


def test_going_back_shows_what_was_seen_there(monkeypatch):
    monkeypatch.setattr(timeline, "SLICE", 7)
    monkeypatch.setattr(timeline, "MOST_CHECKPOINTS", 5)
    for seed, text, strategy in finishing(16):
        stepper, skips = Stepper(Program.of(text), strategy), bool(seed % 2)
        state = stepper.at(0)
        seen = [shown_at(stepper, state, 60)]
        while len(seen) < 25 and seen[-1].count is None:
            state = stepper.moved(state, "next", skips)
            seen.append(shown_at(stepper, state, 60))
        stepper.at(-1)  # Scopes now hold values from the future.
        for earlier in reversed(seen[:-1]):
            state = stepper.moved(state, "previous", skips)
            assert shown_at(stepper, state, 60) == earlier, text


def test_the_moves_that_come_with_a_window_are_those_of_the_stepper():
    for seed, text, strategy in finishing(12):
        skips, stepper = bool(seed % 2), Stepper(Program.of(text), strategy)
        asked = Move(
            "evaluation", strategy, 60, skips, random.Random(seed).randrange(60), wants_neighbours=True
        )
        window = Window(*json.loads(perform(text, Job(1_000, 0, task="steps", details=asked)).found))
        assert window.moves
        for start, move, end in random.Random(seed).sample(window.moves, min(len(window.moves), 60)):
            assert stepper.moved(stepper.at(start), move, skips).steps == end, (text, start, move)


def test_a_loop_that_passes_a_new_function_each_time_keeps_none_of_the_old():
    state = Stepper(Program.of("letrec go = fun(f, n) -> go(fun() -> n, add(n, 1)) in go(add, 0)")).at(1_000)
    latest = state.scope[1]
    assert isinstance(latest, Closure)
    assert latest.scope[1:] == [None, state.scope[2] - 1]


def test_a_step_of_the_deepest_program_is_short():
    stepper = Stepper(Program.of(SHAPES["calls"](3_990)))
    for state in islice(stepper.onward(stepper.at(0)), 3):
        assert len(shown_at(stepper, state, 80).page.text) < 5_000
    assert shown_at(stepper, stepper.at(-1), 80).page.text == "7\n"
