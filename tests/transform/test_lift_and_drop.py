from itertools import pairwise

import pytest

from lanthorn.analysis.scopes import BUILTIN_BINDERS, Resolution, is_function, is_letrec
from lanthorn.diagnostic import LanthornError
from lanthorn.printing.original_layout import pretty
from lanthorn.syntax.parser import parse
from lanthorn.syntax.tree import Call, Fun, Var, walk
from lanthorn.transform.drop import Dropping, drop
from lanthorn.transform.lift import Lifting, lift
from tests.oracle import outcome
from tests.programs import program
from tests.refactor.tangles import tangle
from tests.transform.desugar.groups import AWKWARD

CALLS = 3_000
SUM = (
    "letrec sum = fun(n) -> if eq(n, 1) then 1 else let f = fun(x) -> add(n, x) in f(sum(sub(n, 1))) "
    "in sum(100)"
)
PROGRAMS = [*AWKWARD, *[program(seed, 40, seed % 2) for seed in range(100)], *map(tangle, range(100))]


def after(transform, text):
    return " ".join(pretty(transform(parse(text).root)).split())


def assert_is_lifted(root):
    functions = root.bindings if is_letrec(root) else ()
    assert all(map(is_function, functions))
    top = [binding.binder for binding in functions]
    for binding in functions:
        assert Resolution(binding.value, top).well_scoped
    for code in [*[binding.value.body for binding in functions], root.body if functions else root]:
        for node in walk(code):
            assert not is_letrec(node)
            if isinstance(node, Fun):
                assert isinstance(node.body, Call) and all(isinstance(arg, Var) for arg in node.body.args)
                assert node.body.callee.name in {binder.name for binder in top} - set(BUILTIN_BINDERS)


def check(text):
    before = outcome(text, CALLS)
    lifted = parse(after(lift, text)).root
    assert_is_lifted(lifted)
    root = parse(text).root
    for transformation in [Lifting(root), Dropping(root), Dropping(lifted)]:
        texts = [pretty(transformation.after(number)) for number in range(len(transformation.steps()) + 1)]
        assert texts[-1] == pretty(transformation.result()), text
        assert all(one != other for one, other in pairwise(texts)), text
        for each in texts[1:]:
            assert outcome(each, CALLS) == before, (text, each)


def test_each_step_of_lifting_and_dropping_keeps_the_outcome():
    for text in PROGRAMS:
        check(text)


def test_lifting_and_dropping_the_sum_example_gives_it_back():
    assert after(drop, after(lift, SUM)) == SUM


@pytest.mark.parametrize(
    ("text", "lifted"),
    [
        (
            "let a = 1 b = 2 in letrec f = fun() -> g(a) g = fun(x) -> if x then f() else b in f()",
            "letrec f = fun(a, b) -> g(a, b, a) g = fun(a, b, x) -> if x then f(a, b) else b "
            "in let a = 1 b = 2 in f(a, b)",
        ),
        (
            "let k = 1 f = fun(x) -> add(k, x) in f",
            "letrec f = fun(k, x) -> add(k, x) in let k = 1 in fun(x) -> f(k, x)",
        ),
        (
            "add(let f = fun() -> 1 in f(), let f = fun() -> 2 in f())",
            "letrec f = fun() -> 1 f2 = fun() -> 2 in add(f(), f2())",
        ),
        ("letrec a = 1 in a", "let a = 1 in a"),
    ],
)
def test_lifting(text, lifted):
    assert after(lift, text) == lifted


@pytest.mark.parametrize(
    ("text", "dropped"),
    [
        (
            "letrec f = fun(k, n) -> g(k, add(n, 1)) g = fun(j, m) -> f(j, add(m, j)) in f(7, 0)",
            "letrec f = fun(n) -> let g = fun(m) -> f(add(m, 7)) in g(add(n, 1)) in f(0)",
        ),
        ("let f = fun(x) -> x in add(f(1), f(2))", None),
        ("let f = fun(g) -> g() in f(1)", None),
        ("let f = fun(x) -> x in add(f(1), f(1, 1))", None),
    ],
)
def test_dropping(text, dropped):
    assert after(drop, text) == (dropped or text)


def test_a_result_that_would_be_huge_is_refused():
    count = range(3_000)
    values = " ".join(f"v{at} = {at}" for at in count)
    ring = " ".join(f"f{at} = fun() -> add(v{at}, f{(at + 1) % len(count)}())" for at in count)
    with pytest.raises(LanthornError, match="more than the limit"):
        lift(parse(f"let {values} in letrec {ring} in 1").root)
