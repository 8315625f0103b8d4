import signal
import subprocess
import sys

import pytest

from tests.command import lanthorn

SUM = "letrec sum = fun(n) -> if eq(n, 0) then BASE else add(n, sum(sub(n, 1))) in sum(COUNT)"
LOOPS = [
    "letrec a = fun(n) -> if eq(n, 0) then 7 else b(sub(n, 1)) b = fun(n) -> a(n) in a(2000000)",
    "let go = fun(self, n) -> if eq(n, 0) then 7 else self(self, sub(n, 1)) in go(go, 2000000)",
]


def capped(megabytes):
    """Windows has no such limit, so there only the value is checked."""
    if sys.platform == "win32":
        return None
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


def summing(count, base="0"):
    return SUM.replace("COUNT", str(count)).replace("BASE", base)


@pytest.mark.parametrize("strategy", [None, "passing", "minimal", "fixpoint"])
@pytest.mark.parametrize("text", LOOPS, ids=["mutual", "through a parameter"])
def test_tail_calls_take_no_space(text, strategy):
    if strategy:
        text = lanthorn("desugar", "--plain-names", "--strategy", strategy, "-", stdin=text).stdout
    assert lanthorn("eval", "-", stdin=text, preexec_fn=capped(120)).stdout == "7\n"


def test_recursion_goes_a_million_deep():
    assert lanthorn("eval", "-", stdin=summing(10**6), preexec_fn=capped(400)).stdout == "500000500000\n"


def test_endless_recursion_is_an_error():
    result = lanthorn("eval", "-", stdin="letrec f = fun(n) -> add(1, f(n)) in f(0)")
    assert result.returncode == 1
    assert "error[limit]: the recursion is deeper than the limit of 1,250,000 calls" in result.stderr


def test_an_error_shows_its_calls_with_repeats_folded():
    notes = [
        line for line in lanthorn("eval", "-", stdin=summing(500, "true")).stderr.split("\n") if "<" in line
    ]
    assert notes == [
        "<stdin>:1:58: error[runtime]: Expected number: true",
        "<stdin>:1:58: note: in this call of `sum`, 499 times",
        "<stdin>:1:77: note: in this call of `sum`",
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_stops_cleanly():
    command = [sys.executable, "-u", "-m", "lanthorn", "trace", "--max-steps", str(10**9), "-"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes
    ) as run:
        run.stdin.write(b"letrec f = fun() -> f() in f()")
        run.stdin.close()
        run.stdout.readline()
        run.send_signal(signal.SIGINT)
        run.stdout.read()
        assert (run.wait(60), run.stderr.read().strip()) == (130, b"lanthorn: interrupted")


def test_a_trace_ends_at_its_limit_or_at_the_step_that_fails():
    endless = lanthorn("trace", "--max-steps", 3, "-", stdin="letrec f = fun() -> f() in f()")
    assert (endless.returncode, endless.stdout.count("\n")) == (1, 3)
    assert "limit of 3 steps" in endless.stderr
    failing = lanthorn("trace", "-", stdin="add(1, if 0 then 1 else 2)")
    assert failing.stdout == "   1  if      add(1, [if 0 then 1 else 2])\n"
    assert "Expected boolean: 0" in failing.stderr


def test_a_trace_can_skip_dull_steps_but_not_one_that_fails():
    result = lanthorn("trace", "--skip-dull", "-", stdin="let a = add(1, 2) in mul(a, true)")
    assert result.stdout == "   2  let     let [a = 3] in mul(3, true)\n   3  mul     [mul(3, true)]\n"
