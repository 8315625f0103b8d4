"""The corners of each refactoring. The manual's own examples are run by `test_manual.py`."""

import pytest

from lanthorn.refactor import drop_parameter, extract, inline, lift, merge, sink, split
from tests.refactor.marked import after, refusal

EDITS = [
    (
        lift,
        "fun(k) -> |fun(x) -> add(k, x)",
        "let lambda = fun(k, x) -> add(k, x) in fun(k) -> fun(x) -> lambda(k, x)",
    ),
    (lift, "fun(k) -> let |f = fun(x) -> k in f", "let f = fun(k, x) -> k in fun(k) -> fun(x) -> f(k, x)"),
    (
        lift,
        "fun(k) -> let |f = fun() -> letrec g = fun() -> k in g() in f()",
        "let f = fun(k) -> letrec g = fun() -> k in g() in fun(k) -> f(k)",
    ),
    (
        lift,
        "add(let |f = fun() -> 1 in f(), let f = 2 in f)",
        "let f2 = fun() -> 1 in add(f2(), let f = 2 in f)",
    ),
    (
        sink,
        "let |a = add(1, 2) in fun(c) -> if c then a else 0",
        "fun(c) -> if c then let a = add(1, 2) in a else 0",
    ),
    (sink, "let |f = fun(x) -> x in fun(x) -> f(x)", "fun(x) -> let f = fun(x2) -> x2 in f(x)"),
    (drop_parameter, "let f = fun(|x,y)->add(x,y) in f(1,2)", "let f = fun(y)->add(1,y) in f(2)"),
    (inline, "let |a = add(1, 2) in mul(a, a)", "mul(add(1, 2), add(1, 2))"),
    (inline, "let a = add(1, 2) in mul(a, |a)", "let a = add(1, 2) in mul(a, add(1, 2))"),
    (inline, "let a = add(1, 2) in mul(|a, 3)", "mul(add(1, 2), 3)"),
    (
        inline,
        "let f = fun(x) -> mul(x, x) in |f(f(2))",
        "let f = fun(x) -> mul(x, x) in let x = f(2) in mul(x, x)",
    ),
    (inline, "letrec f = fun(n) -> add(1, |f(n)) in 1", "letrec f = fun(n) -> add(1, add(1, f(n))) in 1"),
    (
        inline,
        "letrec f = fun(n) -> if n then 1 else f(true) in |f(false)",
        "letrec f = fun(n) -> if n then 1 else f(true) in if false then 1 else f(true)",
    ),
    (inline, "let |f = fun(x) -> x in fun(x) -> f", "fun(x) -> fun(x2) -> x2"),
    (inline, "fun(g) -> let |k = fun(x) -> 1 in k(g())", "fun(g) -> let x = g() in 1"),
    (inline, "let\r\n\t|a = 1\r\n\tb = a\r\nin\r\n\tb", "let\r\n\tb = 1\r\nin\r\n\tb"),
    (
        extract,
        "fun(g) -> if true then 1 else add(1, [g()])",
        "fun(g) -> if true then 1 else let value = g() in add(1, value)",
    ),
    (
        extract,
        "fun(g) -> add(g(1), [g(2)])",
        "fun(g) ->\n  let\n    value = g(1)\n    value2 = g(2)\n  in\n    add(value, value2)",
    ),
    (extract, "let value = 1 in add(value, [2])", "let value = 1 value2 = 2 in add(value, value2)"),
    (split, "|letrec a = 1 f = fun() -> a in f()", "let a = 1 f = fun() -> a in f()"),
    (merge, "let a = |let b = 2 in b in let b = 3 in a", "let b2 = 2 a = b2 in let b = 3 in a"),
    (
        merge,
        "|let f = fun(x) -> x in letrec x = fun() -> x() in f",
        "letrec f = fun(x2) -> x2 x = fun() -> x() in f",
    ),
]

REFUSALS = [
    (lift, "let |f = fun() -> 1 in f()", "already at the top level"),
    (sink, "fun(g) -> let |a = g() in if true then a else 0", "inside a branch it might not run"),
    (sink, "fun(g) -> let |a = g() in fun() -> a", "it would run only on a call"),
    (drop_parameter, "let f = fun(|x) -> x in add(f(1), f(2))", "both `1` and `2`"),
    (drop_parameter, "let f = fun(|x) -> x in f", "used as a value"),
    (drop_parameter, "let f = fun(|x) -> x in let y = 1 in f(y)", "`y`, which is not in scope"),
    (drop_parameter, "let f = fun(|x) -> x(2) in f(1)", "only a name can"),
    (inline, "fun(g) -> let |a = g() in if true then a else 0", "inside a branch it might not run"),
    (inline, "fun(g) -> let |a = g() in 1", "Nothing uses it"),
    (inline, "fun(g) -> let |a = g() in add(g(1), a)", "change places with other work"),
    (inline, "let |f = if true then add else sub in f(1, 2)", "only a name can"),
    (inline, "fun(g) -> let a = g() in add(a, |a)", "do that work again"),
    (inline, "fun(g) -> let a = g() in if true then |a else 0", "inside a branch it might not run"),
    (inline, "let f = fun(x) -> x in add(f(1), |f(1, 2))", "a call gives 2"),
    (inline, "letrec |f = fun() -> f() in 1", "uses itself"),
    (inline, "let |a = 1 in add(a, 2", "Mend the error first"),
    (extract, "add[(1, 2)]", "one whole expression"),
    (extract, "letrec f = [fun() -> f()] in 1", "directly after its name"),
    (split, "|letrec f = fun() -> g() g = fun() -> f() in 1", "all depend on one another"),
    (merge, "|letrec f = fun() -> f() in let a = f in a", "values cannot see its functions"),
]


@pytest.mark.parametrize(("refactoring", "marked", "edited"), EDITS)
def test_an_edit(refactoring, marked, edited):
    assert after(refactoring, marked) == edited


@pytest.mark.parametrize(("refactoring", "marked", "reason"), REFUSALS)
def test_a_refusal(refactoring, marked, reason):
    assert reason in refusal(refactoring, marked)


@pytest.mark.parametrize("marked", ["fun(x) -> |x", "|add(1, 2)", "|nope"])
def test_only_a_binding_has_a_value_to_inline(marked):
    assert refusal(inline, marked) is None


def test_nested_calls_are_inlined_without_new_names_for_each():
    lets = " ".join([f"a{count} = x" for count in range(5)])
    text = after(inline, f"let |f = fun(x) -> let {lets} in x in {'f(' * 30}1{')' * 30}")
    assert text.count("a4 =") >= 24
