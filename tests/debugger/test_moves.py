"""The debugger's moves on generated programs, with checkpoints so few and close that replay is needed."""

import random

import pytest

from lanthorn.runtime.tracing import timeline
from lanthorn_dap import debuggee as debuggee_module
from lanthorn_dap.arguments import Arguments
from lanthorn_dap.breakpoints import Breakpoints
from lanthorn_dap.debuggee import Debuggee
from lanthorn_dap.target import Numbering, Target
from tests.runtime.test_evaluate import compiled
from tests.views.test_evaluation import finishing


class Events(list):
    def event(self, name, **body):
        self.append({"event": name, **body})


@pytest.fixture(autouse=True)
def few_checkpoints(monkeypatch):
    monkeypatch.setattr(timeline, "SLICE", 7)
    monkeypatch.setattr(timeline, "MOST_CHECKPOINTS", 5)


def started(text, strategy=None, lines=()):
    target, breakpoints, events = Target("p", text, Numbering(), strategy), Breakpoints(print), Events()
    breakpoints.set_in_file("p", [Arguments({"line": line}) for line in lines])
    breakpoints.place(target)
    debuggee = Debuggee(target, breakpoints, events, lambda: None, stops=True)
    debuggee.start(stops_on_entry=True)
    return debuggee, events


def view(debuggee):
    """All that a client can see, with closures unfolded once."""
    inspection = debuggee.inspection
    frames = inspection.stack(0, 3)["stackFrames"]
    scopes = [scope for frame in frames for scope in inspection.scopes(frame["id"])]
    seen = [*frames]
    for _ in range(2):
        references = [each["variablesReference"] for each in scopes if each["variablesReference"]]
        scopes = [variable for reference in references for variable in inspection.variables(reference, 0, 0)]
        seen += scopes
    return seen


def failing_last(text):
    """The session would be over once the program had its value. This keeps it open."""
    return f"add(true,\n{text})"


def test_going_back_n_steps_gives_what_was_seen_there():
    for seed, text, strategy in finishing(24):
        choices = random.Random(seed).choices(["stepIn", "next", "stepOut"], [12, 3, 1], k=25)
        lines = range(2, text.count("\n") + 3)
        for moves, backward, marked in [
            (choices, "stepBack", ()),
            (["continue"] * 25, "reverseContinue", lines),
        ]:
            debuggee, _ = started(failing_last(text), strategy, marked)
            seen = [view(debuggee)]
            for move in moves:
                if not debuggee.fault:
                    debuggee.move(move)
                    seen.append(view(debuggee))
            assert len(seen) > 1
            for earlier in reversed(seen[:-1]):
                debuggee.move(backward)
                assert view(debuggee) == earlier, text


def test_back_from_the_end_meets_each_stop_of_stepping_in():
    for _, text, strategy in finishing(16):
        stepped, _ = started(failing_last(text), strategy)
        seen = []
        while not stepped.fault:
            seen.append(view(stepped))
            stepped.move("stepIn")
        debuggee, _ = started(failing_last(text), strategy)
        debuggee.move("continue")
        for earlier in seen[::-1][:20]:
            debuggee.move("stepBack")
            assert view(debuggee) == earlier, text


def test_the_outcome_is_that_of_eval():
    for _, text, strategy in finishing(36):
        debuggee, events = started(text, strategy)
        while not debuggee.has_ended:
            debuggee.move("next")
        expected, output = compiled(debuggee.target.program), events[-4]["output"]
        assert output == f"{expected}\n" if isinstance(expected, str) else expected[2] in output, text


def test_a_program_that_hoards_memory_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(debuggee_module, "peak_megabytes", lambda: debuggee_module.MOST_MEGABYTES + 1)
    debuggee, events = started("letrec keep = fun(f) -> keep(fun() -> f()) in keep(add)")
    debuggee.move("continue")
    assert events[-1]["reason"] == "exception" and "2,000 MB" in events[-1]["text"]
    debuggee.move("stepBack")
    assert events[-1]["reason"] == "step"
