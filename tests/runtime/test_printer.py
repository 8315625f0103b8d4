"""How values are written."""

import random
import re

import pytest

from lanthorn.analysis.program import Program
from lanthorn.runtime.tracing import machine
from lanthorn.runtime.tracing.code import CALL, FUN, NAME, Loaded
from lanthorn.runtime.tracing.limited import run_within
from lanthorn.runtime.tracing.observing import observe_expression
from lanthorn.runtime.tracing.printer import ValuePrinter
from lanthorn.runtime.tracing.state import State
from lanthorn.syntax.lexer import is_name
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program

PRELUDE = """\
let
  nil = fun(onNil, onCons) -> onNil()
  cons = fun(head, tail) -> fun(onNil, onCons) -> onCons(head, tail)
  adder = fun(n) -> fun(x) -> add(x, n)
  curried = fun(a) -> fun(b) -> fun(c) -> a(b, c)
  keep = fun(used, unused) -> fun() -> used
in
"""


def value_of(text):
    source = Program.of(text).require_no_errors()
    return run_within(State.first(Loaded(source.root, source.resolution)), 100_000).values[0]


@pytest.mark.parametrize(
    ("body", "written"),
    [
        ("cons(4, cons(add(2, 3), nil))", "cons(4, cons(5, nil))"),
        ("let three = adder(3) in three", "adder(3)"),
        ("let same = adder in same", "adder"),
        ("cons(sub(1, 5), cons(mul, true))", "cons(sub(0, 4), cons(mul, true))"),
        ("keep(1, adder(2))", "keep(1, adder(2))"),
        ("let pick = fun(b) -> if b then fun() -> 1 else nil in pick(true)", "pick(true)"),
        ("let count = fun(k) -> letrec go = fun() -> go(k) in go in count(2)", "count(2)"),
        ("let outer = fun(k) -> let mk = fun(j) -> fun() -> add(j, k) in mk(5) in outer(1)", "mk(5)"),
        ("let k = 3 in fun(y) -> cons(y, k)", "fun(y) -> cons(y, 3)"),
        ("let one = curried(mul) in one(2)", "fun(c) -> mul(2, c)"),
        ("let one = curried(adder(1)) in one(nil)", "let a = adder(1) in fun(c) -> a(nil, c)"),
        ("let one = curried(7) in one(2)", "let a = 7 in fun(c) -> a(2, c)"),
        ("let c = fun() -> 1 one = curried(c) in one(2)", "fun(c_1) -> c(2, c_1)"),
        (
            "let w = fun(k) -> letrec p = fun() -> q() q = fun() -> p(k) r = fun() -> 0 "
            "in keep(p, 0) in w(1)",
            "keep(letrec p = fun() -> q() q = fun() -> p(1) in p, 0)",
        ),
    ],
)
def test_a_closure_is_written_as_what_made_it(body, written):
    assert ValuePrinter().text(value_of(PRELUDE + body)) == written


def test_a_long_run_lets_go_of_unused_arguments_and_writes_the_fun(monkeypatch):
    monkeypatch.setattr(machine, "_MOVES_KEEPING_ARGUMENTS", 0)
    assert ValuePrinter().text(value_of(PRELUDE + "keep(1, adder(2))")) == "fun() -> 1"


@pytest.mark.parametrize(
    "step", ["cons(n, v)", "cons(v, v)", "cons(v, n)", "let w = v in keep(fun(y) -> v(w(y)), 0)"]
)
def test_long_deep_and_shared_values_are_cut_to_any_length(step):
    value = value_of(
        f"{PRELUDE} letrec go = fun(n, v) -> if eq(n, 0) then v else go(sub(n, 1), {step}) in go(500, nil)"
    )
    for length in range(1, 120, 3):
        text = ValuePrinter(length).text(value)
        assert "…" in text and len(text) <= length
    assert text.count("(") > 3


def test_a_cut_fun_still_shows_what_it_captured():
    value = value_of("let k = 3 in fun(y) -> " + "add(y, " * 20 + "k" + ")" * 20)
    assert ValuePrinter(40).text(value) == "let k = 3 in fun(y) -> add(y, add(y, …"


def with_value_in_place(text, code, loaded, source):
    """None unless the expression gives one function, whose text is whole and has its names in scope there."""
    seen, _ = observe_expression(loaded, code.node, lambda state: False, length=2_000)
    if seen.times != 1 or "(" not in seen.values[0] or "…" in seen.values[0]:
        return None
    start = source.starts[code.node]
    edited = Program.of(text[:start] + seen.values[0] + text[start + code.node.width :])
    return None if edited.resolution.unbound else edited


def test_a_value_can_stand_for_the_expression_that_gave_it():
    kinds = set()
    for seed in range(150):
        text = program(seed, 45)
        expected, source = outcome(text, 200), Program.of(text)
        if expected in (FAILS, LOOPS):
            continue
        loaded = Loaded(source.root, source.resolution)
        codes = [code for code in loaded.codes if code.kind in (NAME, CALL, FUN)]
        for code in random.Random(seed).sample(codes, min(len(codes), 12)):
            if edited := with_value_in_place(text, code, loaded, source):
                assert not edited.errors and outcome(edited.text, 2_000) == expected, (text, edited.text)
                word = re.match(r"\w+", edited.text[source.starts[code.node] :])[0]
                kinds.add("call" if is_name(word) else word)
    assert kinds == {"call", "fun", "let", "letrec"}
