"""The compiled program, the tracer, the plain interpreter and each desugaring all agree."""

import pytest

from lanthorn.analysis.program import Program
from lanthorn.diagnostic import LanthornError
from lanthorn.runtime.evaluate import evaluate
from lanthorn.runtime.tracing.code import Loaded
from lanthorn.runtime.tracing.machine import failure_of
from lanthorn.runtime.tracing.state import FAILED
from lanthorn.runtime.tracing.timeline import Timeline
from lanthorn.runtime.values import integer, show
from lanthorn.transform.desugar.strategies import STRATEGIES, desugar
from tests.oracle import FAILS, LOOPS, outcome
from tests.programs import program
from tests.refactor.tangles import tangle
from tests.transform.desugar.groups import AWKWARD, ring


def described(error):
    return error.start, error.end, error.message


def compiled(source, root=None):
    try:
        return show(evaluate(source, root))
    except LanthornError as error:
        return described(error.diagnostics[0])


def traced(source):
    state = Timeline(Loaded(source.root, source.resolution)).at_time(10**7)
    assert state.is_over
    if state.phase == FAILED:
        return described(failure_of(state).diagnostic(source.starts))
    return show(state.values[0])


def check(text):
    """Gives the outcome."""
    expected = outcome(text, 3_000)
    if expected != LOOPS:
        source = Program.of(text)
        result = compiled(source)
        assert (FAILS if isinstance(result, tuple) else result) == expected, text
        assert traced(source) == result, text
        for strategy in STRATEGIES:
            assert compiled(source, desugar(source.root, strategy)) == result, (strategy, text)
    return expected


def test_all_agree_on_generated_programs():
    texts = [*AWKWARD, *[program(seed, 50, seed % 2) for seed in range(150)], *map(tangle, range(250))]
    outcomes = [check(text) for text in texts]
    assert len(texts) / 5 < outcomes.count(FAILS) < len(texts) / 2


def many_callees(count):
    """More functions reach one call than the compiler keeps track of."""
    functions = " ".join(f"f{at} = fun(x) -> add(x, k{at})" for at in range(count))
    values = " ".join(f"k{at} = add(n, {at})" for at in range(count))
    calls = "".join(f"apply(f{at}, " for at in range(count)) + "apply(fun(y) -> y, 0" + ")" * (count + 1)
    main = f"main = fun(n) -> let {values} in letrec {functions} in {calls}"
    return f"let apply = fun(g, v) -> g(v) {main} in main(1)"


def far_captures(depth):
    functions = "".join(f"let f{at} = fun(x{at}) -> " for at in range(depth))
    calls = "".join(f" in f{at}({at + 1})" for at in reversed(range(depth)))
    return f"{functions}add(x0, mul(x{depth // 2}, x{depth - 1})){calls}"


def deep_branches(depth):
    tests = "".join(f"add(1, if eq(n, {at}) then 0 else " for at in range(depth))
    return f"let f = fun(n) -> {tests}true{')' * depth} in add(f({depth - 2}), f(N))"


@pytest.mark.parametrize(
    "text",
    [
        many_callees(30),
        far_captures(30),
        *[deep_branches(120).replace("N", n) for n in ("3", "120")],
        ring(20),
    ],
    ids=["many callees", "far captures", "deep branches", "failing deep branches", "ring"],
)
def test_all_agree_past_the_compilers_thresholds(text):
    assert check(text) != LOOPS


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("eq(1, true)", "false"),
        ("eq(add, add)", "false"),
        (
            "let same = fun(a, b) -> eq(a, b) in if same(0, 0) then same(0, false) else same(same, same)",
            "false",
        ),
        ("let f = fun() -> 1 in eq(f, f)", "false"),
        ("sub(3, 007)", "-4"),
        ("let import = 1 None = 2 é = 3 in add(import, mul(None, é))", "7"),
        ("mul", "<<function>>"),
    ],
)
def test_values(text, value):
    assert check(text) == value


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("if [1] then 2 else 3", "Expected boolean: 1"),
        ("let f = 1 in [f](2)", "Expected function: 1"),
        ("let plus = add in plus(1, [true])", "Expected number: true"),
        ("let f = fun(x) -> x in [f(1, 2)]", "`f` takes 1 argument, but is given 2"),
        ("let unused = add([add], 1) in 2", "Expected number: <<function>>"),
    ],
)
def test_errors_point_at_their_expression(marked, message):
    text = marked.replace("[", "").replace("]", "")
    assert check(text) == FAILS
    assert compiled(Program.of(text)) == (marked.index("["), marked.index("]") - 1, message)


def test_long_numbers_are_read_and_printed_whole():
    digits = "1234567890" * 2_000
    assert integer(digits) % 10**10 == 1234567890
    assert compiled(Program.of(f"sub(0, mul({digits}, 10))")) == f"-{digits}0"


@pytest.mark.parametrize("opening", ["add(1, ", "plus(1, ", "next("])
def test_calls_nest_to_the_stated_depth(opening):
    text = f"let plus = add next = fun(n) -> add(n, 1) in {opening * 3_990}0{')' * 3_990}"
    assert compiled(Program.of(text)) == "3990"
