"""The limits on a run's steps and on its depth."""

import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime import errors
from lanthorn.runtime import evaluate as compiled
from lanthorn.runtime.tracing.limited import evaluate_limited
from lanthorn.runtime.tracing.rows import Trace
from lanthorn.runtime.values import show
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program


def refusal(run, text, *more):
    with pytest.raises(LanthornError) as raised:
        run(Program.of(text), *more)
    return raised.value.diagnostics[0]


def test_the_limit_counts_the_steps_that_trace_prints():
    for text in [program(seed, 25) for seed in range(20)]:
        expected, source = outcome(text, 200), Program.of(text)
        if expected not in (LOOPS, FAILS):
            steps = len(list(Trace(source.root, source.resolution, 80, 10_000).rows()))
            assert show(evaluate_limited(source, steps)) == expected
            assert not steps or refusal(evaluate_limited, text, steps - 1).code == "limit"


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("letrec f = fun(n) -> f(n) in f(0)", "limit", "limit of 1,000 steps"),
        ("letrec f = fun(n) -> f(mul(n, n)) in f(2)", "limit", "1,000,000 bits"),
        ("add(1, true)", "runtime", "Expected number: true"),
    ],
)
def test_a_limited_run_says_why_it_stopped(text, code, words):
    error = refusal(evaluate_limited, text, 1_000)
    assert error.code == code and words in error.message


@pytest.mark.parametrize(
    "text",
    [
        "letrec f = fun(n) -> add(1, f(n)) in f(0)",
        "letrec f = fun(n) -> add(1, g(n)) g = fun(n) -> mul(2, f(n)) in f(0)",
        "letrec via = fun(h, n) -> h(n) f = fun(n) -> add(1, via(f, n)) in f(0)",
    ],
)
def test_the_depth_error_counts_as_many_calls_as_its_limit(text, monkeypatch):
    for module in (errors, compiled):
        monkeypatch.setattr(module, "MAX_CALL_DEPTH", 2_000)
    error = refusal(compiled.evaluate, text)
    counts = [re.search(r"([\d,]+) times|$", note.message)[1] or "1" for note in error.related]
    assert "limit of 2,000 calls" in error.message
    assert sum(int(count.replace(",", "")) for count in counts) == 2_000
