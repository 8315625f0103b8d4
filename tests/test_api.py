import subprocess
import sys

import pytest

import lanthorn
from tests.command import lanthorn as command

COUNT_DOWN = "letrec down = fun(n) -> if eq(n, 0) then 7 else down(sub(n, 1)) in down(3)"


def test_the_released_names():
    released = {"Diagnostic", "LanthornError", "check", "desugar_source", "evaluate", "format_source"}
    released |= {"compare", "lift_source"}
    assert released <= set(lanthorn.__all__) <= set(dir(lanthorn))
    assert all(callable(getattr(lanthorn, name)) for name in lanthorn.__all__)
    assert not hasattr(lanthorn, "parse")


def test_check():
    found = lanthorn.check("let a = 1 in b")
    assert [(each.code, each.severity, each.start, each.end) for each in found] == [
        ("unused", "hint", 4, 5),
        ("unbound", "error", 13, 14),
    ]


@pytest.mark.parametrize(
    ("source", "shown"), [(COUNT_DOWN, "7"), ("eq(1, 1)", "True"), ("add", "<<function>>")]
)
def test_evaluate(source, shown):
    assert str(lanthorn.evaluate(source)) == shown


@pytest.mark.parametrize(
    ("function", "source", "message"),
    [
        (lanthorn.evaluate, "add(true, 1)", "Expected number: true"),
        (lanthorn.evaluate, "let a$ = 1 in 2", 'unexpected "\\$"'),
        (lanthorn.desugar_source, "letrec f = in 1", "expected an expression"),
        (lanthorn.format_source, "add(1, 2", "expected `\\)`"),
    ],
)
def test_errors(function, source, message):
    with pytest.raises(lanthorn.LanthornError, match=message) as raised:
        function(source)
    assert raised.value.diagnostics[0].severity == "error"


@pytest.mark.parametrize("strategy", ["passing", "minimal", "fixpoint"])
def test_desugar_source_gives_what_the_command_prints(strategy):
    printed = command("desugar", "--strategy", strategy, "-", stdin=COUNT_DOWN).stdout
    assert lanthorn.desugar_source(COUNT_DOWN, strategy) == printed
    assert lanthorn.evaluate(lanthorn.desugar_source(COUNT_DOWN, strategy, plain_names=True)) == 7


def test_max_steps():
    assert lanthorn.evaluate("add(1, mul(2, 3))", max_steps=2) == 7
    with pytest.raises(lanthorn.LanthornError, match="limit of 1,000 steps") as raised:
        lanthorn.evaluate("letrec f = fun() -> f() in f()", max_steps=1_000)
    assert raised.value.diagnostics[0].code == "limit"


def test_lift_source_gives_what_the_command_prints():
    source = "let k = 2 in let f = fun(n) -> let g = fun(m) -> mul(m, n) in g(k) in f(3)"
    assert lanthorn.lift_source(source) == command("lift", "-", stdin=source).stdout


def test_format_source():
    assert lanthorn.format_source("add( 1,\r\n2 )") == "add(1, 2)\r\n"


def test_the_process_is_left_as_it_was_found():
    script = """
import gc, json, sys, threading, lanthorn
def state(): return sys.getrecursionlimit(), gc.isenabled(), gc.get_threshold(), sys.get_int_max_str_digits()
before = state()
deep = "add(1, " * 3_000 + "1" + ")" * 3_000
def use():
    assert lanthorn.check(deep) == [] and lanthorn.evaluate(deep) == 3_001
    assert lanthorn.desugar_source(deep, "minimal") and lanthorn.format_source(deep)
    try: lanthorn.evaluate("1(")
    except lanthorn.LanthornError: print("done")
threads = [threading.Thread(target=use) for _ in range(2)]
for thread in threads: thread.start()
for thread in threads: thread.join()
assert state() == before
try: json.loads("[" * 200_000)
except RecursionError: print("refused")
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.stdout.count("done"), result.stdout.count("refused"), result.stderr) == (2, 1, "")
